//! The procedural macro behind `stlc::stlc!`. Depend on the `stlc` crate, not on this one.
//!
//! Rust tokens go in, `stlc-core` checks and normalizes them, and constants and Rust items come out. No rule of the
//! language lives here.

#![forbid(unsafe_code)]

// In the order in which data flows.
mod native;

mod expand;

mod tokens;

mod diagnostics;
mod emit;

use proc_macro2::TokenStream;

/// Takes the path of the `stlc` crate as one token, and then the user's input.
#[doc(hidden)]
#[proc_macro]
pub fn expand(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    let mut input = TokenStream::from(input).into_iter();
    let stlc = input.next().into_iter().collect();
    let (input, originals) = tokens::read(input.collect());
    let root = std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default();
    let expansion = expand::expand(input, root.into());
    let names = emit::Names::new(&originals.words, &expansion);
    emit::emit(expansion, &emit::Call { stlc, originals, names }).into()
}
