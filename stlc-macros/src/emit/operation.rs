//! Operations on numbers as Rust.

use proc_macro2::TokenStream;
use quote::quote;
use stlc_core::syntax::expr::Operator;

/// Arithmetic is checked in every profile.
pub(super) fn binary(operator: Operator, left: &TokenStream, right: &TokenStream) -> TokenStream {
    let nat = quote!(::core::primitive::u64);
    match operator {
        Operator::Add => quote!(#nat::checked_add(#left, #right).expect("attempt to add with overflow")),
        Operator::Mul => quote!(#nat::checked_mul(#left, #right).expect("attempt to multiply with overflow")),
        Operator::Sub => quote!(#nat::saturating_sub(#left, #right)),
        comparison => {
            let symbol: TokenStream = comparison.to_string().parse().expect("an operator is a token");
            quote!((#left #symbol #right))
        }
    }
}
