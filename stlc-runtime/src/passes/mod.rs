//! Passes over flat terms. None of them evaluates.

pub(crate) mod alpha;
pub(crate) mod declarations;
pub(crate) mod link;
pub(crate) mod normal;
pub(crate) mod sharing;
