//! The language behind the `stlc` crate: its parser, type checker, evaluator and prover. That crate
//! re-exports all of this one and adds the `stlc!` macro, so depend on it unless you only read terms at run time.
//!
//! ```
//! use stlc_runtime::Term;
//!
//! let term = Term::parse("(λf x. f (f x)) (λn. n + 21) 0")?;
//! assert_eq!(term.extract::<u64>()?, 42);
//! # Ok::<(), stlc_runtime::Error>(())
//! ```

#![forbid(unsafe_code)]

// In the order in which data flows. A group of modules uses only the groups above it.
mod error;
mod limits;
mod source;
mod support;

mod syntax;

mod types;

mod flat;

mod passes;

mod print;

mod check;
mod eval;

mod typed;

mod circuit;
mod eta;

mod equivalence;
mod native;

mod load;

mod api;
mod expand;

pub use api::context::Context;
pub use api::data::Data;
pub use api::prepared::Prepared;
pub use api::term::Term;
pub use api::value::Value;
pub use api::verdict::{Difference, Verdict};
pub use error::{Error, ErrorKind};
pub use limits::Limits;
pub use syntax::builders::ExprView;
pub use syntax::expr::{Expr, Operator};
pub use syntax::pattern::Pattern;
pub use types::ty::Type;

/// What the macro and the code that it emits need. Not public API: any release may change it.
#[doc(hidden)]
pub mod __private {
    pub use crate::api::data::{Reader, StaticDecl, WIDEST_TUPLE, Writer};
    pub use crate::api::term::Repr;
    pub use crate::circuit::{Op, Wire};
    pub use crate::expand::{
        Constant, Diagnostic, Expansion, Input, RustItem, RustItemKind, RustMember, expand, not_rust,
    };
    pub use crate::native::shape::Shape;
    pub use crate::native::{NativeFunction, too_large};
    pub use crate::source::{Source, Span};
    pub use crate::syntax::item::Preamble;
    pub use crate::syntax::name::{Ident, Written};
    pub use crate::syntax::token::{Gap, INVISIBLE, Tokens};
    pub use crate::types::decl::{Constructor, Decl, DeclKind};
}
