//! Finding a term, inferring a type and untyped steps, each against an account of its own.

mod find;
mod generate;
mod infer;
#[allow(dead_code)]
#[path = "../../../tests/common/random.rs"]
mod random;
#[path = "../../../tests/common/size.rs"]
mod size;
mod types;
mod untyped;
