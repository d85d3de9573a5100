//! Passes over flat terms. None of them evaluates.

pub mod alpha;
pub(crate) mod by_value;
pub mod bytes;
pub mod declarations;
pub mod link;
pub mod normal;
pub mod sharing;
mod unfold;
