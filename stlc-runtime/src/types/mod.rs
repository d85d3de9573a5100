//! Types: finished ones ([`ty`]), declared ones ([`decl`]), and those being inferred ([`table`], [`unify`]).

pub(crate) mod convert;
pub(crate) mod decl;
pub(crate) mod table;
pub(crate) mod ty;
pub(crate) mod unify;
