//! Rust's expressions: they mean what they mean to rustc.

#[path = "../common/mod.rs"]
mod common;

mod everyday;
mod forms;
mod operators;
mod oracle;
mod programs;
mod refusals;
mod rules;
