//! From what the runtime found to Rust tokens. Emitted code names only `::core` and the `stlc` crate, by full paths.

mod attributes;
mod body;
mod constant;
mod data;
mod fallback;
mod function;
mod names;
mod operation;
mod types;

use proc_macro2::TokenStream;
use quote::quote;
use stlc_core::error::Error;
use stlc_core::source;

use crate::diagnostics;
use crate::expand::{Diagnostic, Expansion, RustItem, RustItemKind};
use crate::tokens::Originals;
pub(crate) use names::Names;

/// The macro call.
pub(crate) struct Call {
    /// The path of the `stlc` crate, whatever the user has named it.
    pub(crate) stlc: TokenStream,
    pub(crate) originals: Originals,
    pub(crate) names: Names,
}

/// One item of the call.
#[derive(Clone, Copy)]
struct Item<'a> {
    call: &'a Call,
    rust: &'a RustItem,
}

/// A mistake that shows only in Rust, and its place.
type Refusal = (Error, source::Span);

pub(crate) fn emit(mut expansion: Expansion, call: &Call) -> TokenStream {
    let (mut output, mut failed) = (Vec::new(), Vec::new());
    for rust in &expansion.items {
        let item = Item { call, rust };
        match item.emit() {
            Ok(Some(tokens)) => output.push(tokens),
            Ok(None) => failed.push(item),
            Err((error, span)) => {
                expansion.diagnostics.push(rust.diagnostic(error, span));
                failed.push(item);
            }
        }
    }
    let to_tokens = |diagnostic: &Diagnostic| diagnostics::compile_error(diagnostic, &call.originals);
    let errors: Vec<TokenStream> = expansion.diagnostics.iter().map(to_tokens).collect();
    if !errors.is_empty() && expansion.items.is_empty() {
        return diagnostics::nested(&errors);
    }
    if !errors.is_empty() {
        let failures = fallback::with_stand_ins(&errors, &failed);
        return quote!(#failures #(#output)*);
    }
    // Including a file is how stable Rust learns that the crate depends on it.
    let files = expansion.files.iter().filter_map(|path| path.to_str());
    let dependencies = quote!(#(const _: &[::core::primitive::u8] = ::core::include_bytes!(#files);)*);
    match expansion.term.map(|term| constant::expression(&term.bytes, call)) {
        Some(term) if dependencies.is_empty() => term,
        Some(term) => quote!({ #dependencies #term }),
        None => quote!(#dependencies #(#output)*),
    }
}

impl Item<'_> {
    fn emit(self) -> Result<Option<TokenStream>, Refusal> {
        match &self.rust.kind {
            RustItemKind::Constant(constant) => self.constant(constant).map(Some),
            RustItemKind::Function(function, params) => self.function(function, params).map(Some),
            RustItemKind::Data(decl, members, bytes) => self.data(decl, members, bytes).map(Some),
            RustItemKind::Failed(..) => Ok(None),
        }
    }

    /// All that comes before the keyword. `own` follows the user's attributes.
    ///
    /// An item that only other definitions use is inlined into them, and must not seem dead for that.
    fn head(self, own: &TokenStream) -> Result<TokenStream, Refusal> {
        let (inherited, attributes) = (self.inherited_conditions()?, self.attributes(&self.rust.preamble)?);
        let visibility = self.visibility(&self.rust.preamble)?;
        Ok(quote!(#(#inherited)* #(#attributes)* #own #[allow(dead_code)] #visibility))
    }
}
