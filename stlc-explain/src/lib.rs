//! Shows the work: each reduction of a term, the derivation of its type and of its value, how its type is [`infer`](infer())red, and
//! a term that has a given type ([`find()`]). Each answer is data, which a [`Format`] writes as text, LaTeX or HTML.
//!
//! To learn the algorithms, start with [`checker`] for typing and [`paper`] for normalization by evaluation. Each is the
//! whole algorithm, with one arm for each rule. This crate sees terms only through the public API of `stlc`.
//!
//! ```
//! use stlc_explain::{Bounds, Strategy, steps};
//!
//! let term = stlc_runtime::Term::parse("(λf. f true) (λb. b)")?;
//! let mut lines = Vec::new();
//! for step in steps(&term, Strategy::Normal, Bounds::default())? {
//!     let step = step?;
//!     lines.push(format!("{:#} by {}", step.after().expr(), step.rule()));
//! }
//! assert_eq!(lines, ["(λb. b) true by β", "true by β"]);
//! # Ok::<(), stlc_explain::Error>(())
//! ```

#![forbid(unsafe_code)]

mod bounds;
mod by_hand;
pub mod checker;
mod constants;
mod derivation;
mod evaluation;
mod find;
mod infer;
mod judgement;
mod nameless;
pub mod paper;
mod reduction;
mod render;
#[cfg(feature = "sheet")]
#[doc(hidden)]
pub mod sheet;
mod steps;
mod typing;
mod untyped;

pub use bounds::{Bound, Bounds, Error, cut};
#[doc(hidden)]
pub use by_hand::Redex;
pub use derivation::Derivation;
pub use evaluation::{evaluation, normal_form_by_the_paper};
pub use find::{Inhabitation, find};
pub use infer::{Equation, Inference, failing_typing, infer};
pub use judgement::Judgement;
pub use reduction::{Ending, Line, Reduction, StepOptions};
pub use render::{Figure, Format};
pub use steps::{Step, Steps, Strategy, steps};
pub use typing::{natural_deduction, typing};
