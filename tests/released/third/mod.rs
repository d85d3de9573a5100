//! What users wrote and stored with the third release.

// A later release may warn of these programs, and a warning of the macro is this lint.
#![allow(deprecated)]

mod api;
mod command;
mod explain;
mod macro_calls;
