//! The notation: text → tokens → [`expr::Expr`], and back to text. Names are not resolved here.

pub mod builders;
pub mod expr;
pub mod item;
pub(crate) mod lexer;
pub mod name;
pub mod parser;
pub mod pattern;
pub(crate) mod print;
pub mod token;
pub(crate) mod type_expr;
