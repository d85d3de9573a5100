//! Brings the arena of applications into the cache, a block at a time. This changes no result.
//!
//! Evaluation builds a tree from its leaves, and readback reads it from its root. The processor cannot foresee that
//! order, and would wait for each cache line in turn. Loads in a plain sweep wait together.

use std::hint::black_box;

use super::heap::Pair;

/// The applications in a block, and in a cache line.
const BLOCK: usize = 1024;
const LINE: usize = 8;

#[derive(Default)]
pub(super) struct Prefetcher {
    last_block: usize,
    /// No block is swept twice, so the whole cost is one pass over the arena.
    is_swept: Vec<bool>,
}

impl Prefetcher {
    #[inline(always)]
    pub(super) fn before_reading(&mut self, applications: &[Pair], place: usize) {
        if place / BLOCK != self.last_block {
            self.enter(applications, place / BLOCK);
        }
    }

    #[inline(never)]
    fn enter(&mut self, applications: &[Pair], block: usize) {
        self.last_block = block;
        self.is_swept.resize(self.is_swept.len().max(block + 1), false);
        if !std::mem::replace(&mut self.is_swept[block], true) {
            let lines = applications[block * BLOCK..].iter().take(BLOCK).step_by(LINE);
            black_box(lines.fold(0, |sum, pair| sum ^ pair[0]));
        }
    }
}
