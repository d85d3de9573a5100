//! Programs and stored text of the third release. See `released/README.md` before changing anything.

#[path = "released/third/mod.rs"]
mod third;
