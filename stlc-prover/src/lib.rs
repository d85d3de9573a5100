//! The prover behind the `stlc` crate. Depend on `stlc`, not on this crate, which any release may change.

#![forbid(unsafe_code)]
#![allow(missing_docs, rustdoc::private_intra_doc_links)]

// A module uses only those above it.
pub mod circuit;

pub mod equivalence;

pub mod assertion;
