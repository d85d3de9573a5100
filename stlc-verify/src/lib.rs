//! The translation behind `#[stlc::verify]`. Depend on `stlc`, not on this crate, which any release may change.
//!
//! `syn` reads plain Rust, which is rewritten into a program of the calculus. The core's checker infers its types, and
//! the prover looks for an input on which it panics. Only what is modelled is rewritten, and the rest is refused.
//!
//! ```
//! let report = stlc_verify::verify("fn next(n: u8) -> u8 { n + 1 }".parse().unwrap());
//! assert_eq!(report.problems[0].call.as_deref(), Some("next(255)"));
//! ```

#![forbid(unsafe_code)]

// In the order in which data flows. A module uses only those above it.
mod report;

mod nesting;

mod attributes;
mod ty;

mod names;

mod module;

mod arrays;
mod program;

mod translate;

mod dispatch;

mod checked;
mod counterexample;

mod prove;

mod guards;

mod emit;

use proc_macro2::TokenStream;

use checked::Checked;
use module::Module;
use prove::Findings;
pub use report::{Problem, ProblemKind, Report, Verdict};

/// Proves that no function of `item`, an inline `mod` or a `fn`, can panic or break its contract.
pub fn verify(item: TokenStream) -> Report {
    let (findings, guards) = examine(&item)
        .unwrap_or_else(|problem| (Findings { problems: vec![*problem], ..Findings::default() }, TokenStream::new()));
    Report { item: emit::item(item, &findings, guards), verdicts: findings.verdicts, problems: findings.problems }
}

/// What is found, and the [`guards`] on which it rests.
fn examine(item: &TokenStream) -> report::Result<(Findings, TokenStream)> {
    nesting::admit(item)?;
    let parsed = syn::parse2(item.clone())?;
    let module = Module::read(&parsed)?;
    let mut widths = vec![Checked::new(&module, 64)];
    if widths[0].program.depends_on_width {
        widths.push(Checked::new(&module, 32));
    }
    let findings = prove::module(&module, &widths);
    let guards = findings.problems.is_empty().then(|| guards::guards(&module, &widths));
    Ok((findings, guards.unwrap_or_default()))
}
