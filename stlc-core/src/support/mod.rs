//! Tools that know nothing of the language. Each lets some pass take input of any depth.

pub mod ancestry;
pub mod shared;
pub mod stack;
