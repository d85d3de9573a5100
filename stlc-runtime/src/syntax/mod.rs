//! The notation: text → tokens → [`expr::Expr`], and back to text. Names are not resolved here.

pub(crate) mod builders;
pub(crate) mod expr;
pub(crate) mod item;
pub(crate) mod lexer;
pub(crate) mod name;
pub(crate) mod parser;
pub(crate) mod pattern;
pub(crate) mod print;
pub(crate) mod token;
pub(crate) mod type_expr;
