//! The machine that one operation leaves to the next on its thread.
//!
//! For a small term, allocating the machine's vectors would be much of the work. For a large one, it is the first touch of
//! each fresh page.

use std::cell::Cell;
use std::mem;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::machine::Machine;
use crate::error::Result;
use crate::flat::FlatTerm;
use crate::limits::Limits;

/// Each thread may keep a machine of this many bytes.
const SMALL: usize = 256 << 10;
/// The larger machines of all threads together keep no more than this.
const MOST: usize = 256 << 20;

static KEPT: AtomicUsize = AtomicUsize::new(0);

thread_local!(static SPARE: Cell<Option<Box<Spare>>> = const { Cell::new(None) });

struct Spare {
    machine: Machine,
    /// This machine's part of [`KEPT`].
    share: usize,
}

impl Spare {
    /// Whether the machine may be kept, now that it has grown.
    fn fits(&mut self) -> bool {
        let bytes = self.machine.footprint();
        if bytes <= SMALL.max(self.share) {
            return true;
        }
        let more = bytes - mem::replace(&mut self.share, bytes);
        KEPT.fetch_add(more, Ordering::Relaxed).saturating_add(more) <= MOST
    }
}

impl Drop for Spare {
    fn drop(&mut self) {
        KEPT.fetch_sub(self.share, Ordering::Relaxed);
    }
}

impl Machine {
    /// The memory that the machine holds, whether in use or not.
    fn footprint(&self) -> usize {
        let stacks =
            bytes_of(&self.stack) + bytes_of(&self.callers) + bytes_of(&self.to_compare) + self.scratch.footprint();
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
    SPARE.try_with(Cell::take).ok().flatten().unwrap_or_else(|| Box::new(Spare { machine: Machine::empty(), share: 0 }))
}

fn keep(mut spare: Box<Spare>) {
    if spare.fits() {
        // If the thread is ending, the machine is dropped.
        _ = SPARE.try_with(|place| place.set(Some(spare)));
    }
}
