//! Passes over flat terms. None of them evaluates.

pub mod alpha;
pub mod declarations;
pub mod link;
pub mod normal;
pub mod sharing;
