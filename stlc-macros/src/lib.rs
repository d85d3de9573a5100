//! The procedural macros of the `stlc` crate. Depend on that, unless you have no `std` or need no terms at run time:
//! then [`stlc!`] here is all that you need, and nothing of this project is built for your target.
//!
//! Rust tokens go in, `stlc-core` checks and normalizes them, and constants and Rust items come out. No rule of the
//! language lives here.

#![forbid(unsafe_code)]

// In the order in which data flows.
mod blocks;
mod manifest;

mod tokens;

mod expand;

mod native;

mod diagnostics;
mod emit;

mod manual;

use proc_macro::TokenStream;

/// Takes the path of the `stlc` crate as one token, and then the user's input.
#[doc(hidden)]
#[proc_macro]
pub fn expand(input: TokenStream) -> TokenStream {
    let mut input = proc_macro2::TokenStream::from(input).into_iter();
    let stlc = input.next().into_iter().collect();
    blocks::start(blocks::CratePath::with_runtime(stlc), input.collect()).into()
}

/// Goes on with a call that had to wait for the definitions of another.
#[doc(hidden)]
#[proc_macro]
pub fn resume(input: TokenStream) -> TokenStream {
    blocks::resume(input.into()).into()
}

/// Takes the name of a page of the manual, and gives its text for `#[doc = …]`.
#[doc(hidden)]
#[proc_macro]
pub fn manual_page(name: TokenStream) -> TokenStream {
    manual::page(&name.to_string())
}

/// `stlc::stlc!` with no run-time part. It emits types and functions that need only `core`, proves assertions, and
/// refuses what needs a `Term`.
///
/// ```
/// stlc_macros::stlc! {
///     pub fn middle(a: u8, b: u8) -> u8 { ((a as u16 + b as u16) / 2) as u8 }
///     assert!(|a: u8, b: u8| middle(a, b) >= a.min(b));
/// }
///
/// assert_eq!(middle(250, 254), 252);
/// ```
#[proc_macro]
pub fn stlc(input: TokenStream) -> TokenStream {
    blocks::start(blocks::CratePath::without_runtime(), proc_macro2::TokenStream::from(input).into_iter().collect())
        .into()
}

/// Lets blocks `use` a struct or an enum. In a crate that depends on `stlc`, it implements `stlc::Data` too.
///
/// | attribute | on | says |
/// |---|---|---|
/// | `#[stlc(crate = path)]` | the type | where the `stlc` crate is, if another crate re-exports it |
/// | `#[stlc(as = Type)]` | a field | what the field's type stands for, if it is or holds an alias |
#[proc_macro_derive(Data, attributes(stlc))]
pub fn derive_data(input: TokenStream) -> TokenStream {
    blocks::derive(input.into()).into()
}

/// Proves, while the crate compiles, that no function of an inline `mod` can panic or break its contract. It also goes on a
/// `fn` that stands alone. The code that runs is the code as written, and nothing is checked at run time.
///
/// ```
/// # use stlc_macros as stlc;
/// #[stlc::verify]
/// mod calendar {
///     const DAYS: [u8; 12] = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
///
///     #[requires(month < 12)]
///     #[ensures(|days| *days >= 28)]
///     pub fn days_in(month: usize) -> u8 {
///         DAYS[month]
///     }
/// }
///
/// assert_eq!(calendar::days_in(1), 28);
/// ```
///
/// | attribute | on | says |
/// |---|---|---|
/// | `#[requires(c)]` | a function | `c` is assumed on entry, and proved at each call within the module |
/// | `#[ensures(\|result\| c)]` | a function | `c` is proved on return. `old(e)` is `e` on entry |
/// | `#[unwind(n)]` | a function | its loops may take `n` rounds, and not only 256 |
/// | `#[invariant(c)]` | a type | `c`, about `self`, is assumed of parameters, and proved of what is given back or passed on |
/// | `#[stlc::skip]` | an item | it is left out, and what uses it is refused |
///
/// It needs the feature `verify`. The manual's `verify.md` lists what is accepted.
#[cfg(feature = "verify")]
#[proc_macro_attribute]
pub fn verify(arguments: TokenStream, item: TokenStream) -> TokenStream {
    let stlc_verify::Report { mut item, problems, .. } = stlc_verify::verify(item.into());
    if !arguments.is_empty() {
        let arguments = proc_macro2::TokenStream::from(arguments);
        item.extend(diagnostics::raise(syn::Error::new_spanned(arguments, "`verify` takes no arguments")));
    }
    item.extend(problems.iter().map(|problem| diagnostics::error_between(problem.place, problem)));
    item.into()
}
