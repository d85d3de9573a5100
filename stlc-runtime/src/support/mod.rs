//! Tools that know nothing of the language. Each lets some pass take input of any depth.

pub(crate) mod ancestry;
pub(crate) mod shared;
pub(crate) mod stack;
