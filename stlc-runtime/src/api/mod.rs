//! The public types that stand over the stages.

pub(crate) mod context;
pub(crate) mod data;
pub(crate) mod prepared;
pub(crate) mod term;
pub(crate) mod value;
pub(crate) mod verdict;
