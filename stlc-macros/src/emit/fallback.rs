//! What stands in for an item that failed, so that the Rust code which uses it raises no further error.

use std::collections::BTreeSet;

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use stlc_runtime::__private::{DeclKind, RustItemKind, RustMember};

use super::data::Layout;
use super::{Item, Refusal};

impl Item<'_> {
    /// `error` is one that is reported anyway, and rustc shows equal errors once. A type that depends on it is in
    /// error too, and rustc accepts every use of such a type in silence.
    pub(super) fn stand_in(self, error: &TokenStream) -> Result<TokenStream, Refusal> {
        let (conditions, visibility) = (self.conditions()?, self.visibility(&self.rust.preamble)?);
        let (name, generics, stlc) = (self.ident(&self.rust.name)?, self.generics().unwrap_or_default(), &self.site.stlc);
        let any_type = |generics: &[_]| quote!(<[(#(#generics,)*); #error] as ::core::ops::Deref>::Target);
        let (start, any) = (quote!(#conditions #[allow(dead_code, nonstandard_style)] #visibility), any_type(&[]));
        let (is_struct, members) = match &self.rust.kind {
            RustItemKind::Constant(_) | RustItemKind::Failed("const", _) => return Ok(quote!(#start const #name: #stlc::Term = #error;)),
            RustItemKind::Function(..) | RustItemKind::Failed("fn", _) => return Ok(quote!(#start const #name: #any = #error;)),
            RustItemKind::Data(decl, members, _) => (decl.kind() == DeclKind::Struct, Some(members)),
            RustItemKind::Failed(keyword, members) => (*keyword == "struct", members.as_ref()),
        };
        // A real type is better where its members can be had, since the user may have written an `impl` for it.
        let (alias, any) = (format_ident!("__Failed{name}"), any_type(&generics));
        let field_type = quote!(#alias<#(#generics),*>);
        let is_distinct = |members: &&Vec<RustMember>| {
            members.iter().map(|member| &member.name.name).collect::<BTreeSet<_>>().len() == members.len()
        };
        let layout = members.filter(is_distinct).map(|members| Layout { is_struct, members, field_type: Some(&field_type) });
        Ok(match layout.and_then(|layout| self.definition(layout, [true; 3], &[]).ok()) {
            Some(definition) => quote!(#start type #field_type = #any; #definition),
            None => quote!(#start type #name<#(#generics),*> = #any;),
        })
    }
}
