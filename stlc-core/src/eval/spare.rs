//! The machine that one operation leaves to the next on its thread.
//!
//! For a small term, allocating the machine's vectors would be much of the work.

use std::cell::Cell;
use std::mem;

use super::machine::Machine;
use crate::error::Result;
use crate::flat::FlatTerm;
use crate::limits::Limits;

/// Each thread may keep a machine of this many bytes.
const SMALL: usize = 256 << 10;

thread_local!(static SPARE: Cell<Option<Box<Spare>>> = const { Cell::new(None) });

struct Spare {
    machine: Machine,
}

impl Machine {
    /// The memory that the machine holds, whether in use or not.
    fn footprint(&self) -> usize {
        let stacks = bytes_of(&self.stack) + bytes_of(&self.callers) + self.scratch.footprint();
        self.code.footprint() + self.heap.footprint() + stacks + self.memo.footprint() + self.output.footprint()
    }
}

pub(super) fn bytes_of<T>(vector: &Vec<T>) -> usize {
    vector.capacity() * size_of::<T>()
}

/// Does `work` with a machine that has `flat` loaded. A machine that failed is not kept.
pub(super) fn with_machine<T>(
    flat: &FlatTerm,
    limits: Limits,
    work: impl FnOnce(&mut Machine) -> Result<T>,
) -> Result<T> {
    let mut spare = take();
    let no_symbols = mem::replace(&mut spare.machine.symbols, flat.symbols.clone());
    spare.machine.load(flat, limits)?;
    let result = work(&mut spare.machine)?;
    spare.machine.symbols = no_symbols;
    keep(spare);
    Ok(result)
}

fn take() -> Box<Spare> {
    SPARE.try_with(Cell::take).ok().flatten().unwrap_or_else(|| Box::new(Spare { machine: Machine::empty() }))
}

fn keep(spare: Box<Spare>) {
    if spare.machine.footprint() <= SMALL {
        // If the thread is ending, the machine is dropped.
        _ = SPARE.try_with(|place| place.set(Some(spare)));
    }
}
