//! Ctrl-C, for the `stlc` command. Under limits that were raised, an evaluation could go on to take all the memory.

use std::sync::atomic::{AtomicUsize, Ordering};

use crate::error::{Error, ErrorKind, Result};

static INTERRUPTS: AtomicUsize = AtomicUsize::new(0);

/// Makes every evaluation that is running fail, on all threads. Later ones are not affected.
pub fn interrupt() {
    INTERRUPTS.fetch_add(1, Ordering::Relaxed);
}

/// How many interrupts there had been when an evaluation began.
#[derive(Clone, Copy)]
pub(crate) struct Interrupts(usize);

impl Interrupts {
    #[inline(always)]
    pub(crate) fn so_far() -> Interrupts {
        Interrupts(INTERRUPTS.load(Ordering::Relaxed))
    }

    pub(crate) fn refuse_new(self) -> Result<()> {
        if self.0 == Interrupts::so_far().0 { Ok(()) } else { Err(Error::new(ErrorKind::Limit, "interrupted")) }
    }
}
