//! The one evaluator: normalization by evaluation.
//!
//! The [`machine`] evaluates a term to a [`value`] in an [`environment`], and [`readback`] makes a term of that again.
//! Nothing is substituted, and nothing recurses: every stack is a vector.

pub(crate) mod close;
mod code;
mod collect;
pub mod convert;
pub(crate) mod definitions;
pub(crate) mod environment;
pub(crate) mod failure;
mod fuel;
pub(crate) mod heap;
pub mod host;
pub mod machine;
pub(crate) mod prefetch;
pub(crate) mod primitives;
pub mod readback;
mod replay;
mod spare;
mod stretch;
mod threading;
pub mod value;

use crate::error::{Error, ErrorKind, Result};
use crate::flat::FlatTerm;
use crate::limits::Limits;
use crate::passes::by_value::by_value;
use crate::passes::sharing::Sharing;
use machine::Machine;
use spare::with_machine;

/// The β-normal form: evaluate, then read back.
pub fn normalize(flat: &FlatTerm, limits: Limits, sharing: Sharing) -> Result<FlatTerm> {
    with_machine(flat, limits, |machine| {
        let value = machine.evaluate(0)?;
        readback::read_back(machine, value, sharing)
    })
}

/// The weak head normal form: evaluate, then close.
pub fn weak_head(flat: &FlatTerm, limits: Limits) -> Result<FlatTerm> {
    let machine = &mut Machine::new(flat, limits)?;
    let value = machine.evaluate(0)?;
    readback::read_weak_head(machine, flat, value)
}

/// The normal form with every failure left in it, also one that is reached. A proof decides what those mean.
pub fn normalize_leniently(flat: &FlatTerm, limits: Limits) -> Result<FlatTerm> {
    let machine = &mut Machine::new(flat, limits)?;
    let value = machine.evaluate_leniently(0)?;
    readback::read_back(machine, value, Sharing::Always)
}

/// The normal form if no `nat` ever overflows. It is only for comparing and showing: a number past `u64::MAX` is
/// written as a free variable whose name is its digits.
pub fn normalize_exactly(flat: &FlatTerm, limits: Limits) -> Result<FlatTerm> {
    let machine = &mut Machine::new(flat, limits)?;
    machine.heap.huge = Some(Vec::new());
    let value = machine.evaluate(0)?;
    readback::read_back(machine, value, Sharing::WhereLarge)
}

/// The first failure that Rust's order of evaluation reaches in a closed term, whether or not the value needs it.
pub fn first_failure(flat: &FlatTerm, limits: Limits, is_exact: bool) -> Result<Option<Error>> {
    let mut machine = Machine::new(&by_value(flat), limits)?;
    machine.heap.huge = is_exact.then(Vec::new);
    let value = machine.evaluate_leniently(0);
    let Some(failure) = machine.heap.first_failure else { return value.map(|_| None) };
    match machine.refuse_failure(failure) {
        Err(error) if error.kind() == ErrorKind::Limit => Err(error),
        described => Ok(described.err()),
    }
}
