//! Recursion that cannot overflow the stack.
//!
//! A parser or a type checker reads best as recursive functions. They call themselves through [`descend`], which
//! moves the work to a thread with a large stack when the current one runs low. The caller waits, so nothing runs
//! in parallel, and the system commits only the pages that are touched.

use std::cell::Cell;
use std::sync::LazyLock;
use std::thread;

use crate::error::{Error, ErrorKind, Result};
use crate::limits::meter::METER;

/// How much of the caller's stack, whose size is unknown, a pass may use.
const BORROWED: usize = 256 << 10;
/// The sizes to try for a new stack. The first holds any input that the default limits admit.
const SIZES: [usize; 3] = [1 << 30, 128 << 20, 16 << 20];
/// The address space that a large stack must leave for the heap, where the system rations it.
const LEFT_FOR_HEAP: usize = 3 << 29;
/// What is left unused of a new stack, for the calls between two checks.
const MARGIN: usize = 1 << 20;
/// An estimate of the stack that one level of a pass takes, for passes that the `nesting` limit does not bound.
pub const BYTES_PER_CALL: usize = 512;
/// The size of input, in tokens or nodes, that is not worth a thread.
pub(crate) const SMALL: usize = 500;

#[derive(Clone, Copy)]
struct Room {
    start: usize,
    size: usize,
}

thread_local! {
    static ROOM: Cell<Option<Room>> = const { Cell::new(None) };
}

fn address() -> usize {
    let marker = 0_u8;
    (&raw const marker).addr()
}

/// Starts a recursive pass over input of the given size.
///
/// Large input moves to a new stack at once. Otherwise a wide node at just the depth where the room ends would
/// start one thread for each of its children.
pub fn with_room<T: Send>(size: usize, work: impl FnOnce() -> T + Send) -> T {
    let outer = ROOM.get();
    let mut work = Some(work);
    let mut result = None;
    let mut run = || result = work.take().map(|work| work());
    let roomy = outer.is_some_and(|room| room.size > BORROWED);
    if size <= SMALL || roomy || !on_new_stack(&mut run) {
        let _restore = Restore(outer);
        ROOM.set(outer.or(Some(Room { start: address(), size: BORROWED })));
        run();
    }
    result.expect("the work ran on one stack or the other")
}

/// Makes one recursive call, within a pass that [`with_room`] started.
pub fn descend<T: Send>(work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
    if has_room() { work() } else { relocate(work) }
}

fn has_room() -> bool {
    ROOM.get().is_some_and(|room| room.start.abs_diff(address()) < room.size)
}

#[cold]
#[inline(never)]
fn relocate<T: Send>(work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
    let mut work = Some(work);
    let mut result = None;
    on_new_stack(&mut || result = work.take().map(|work| work()));
    result.unwrap_or_else(|| {
        Err(Error::new(ErrorKind::Limit, "the input is nested deeply, and the system gave no stack for it"))
    })
}

/// Returns whether `work` ran.
fn on_new_stack(work: &mut (dyn FnMut() + Send)) -> bool {
    static LARGEST: LazyLock<usize> = LazyLock::new(|| {
        let starts =
            |size| thread::Builder::new().stack_size(size).spawn(|| ()).is_ok_and(|thread| thread.join().is_ok());
        SIZES
            .into_iter()
            .find(|&size| starts(size + LEFT_FOR_HEAP.min(size.saturating_mul(6))))
            .unwrap_or(SIZES[SIZES.len() - 1])
    });
    let mut meter = METER.get();
    let has_run = SIZES.into_iter().filter(|&size| size <= *LARGEST).any(|size| {
        thread::scope(|scope| {
            let thread = thread::Builder::new().stack_size(size).spawn_scoped(scope, || {
                ROOM.set(Some(Room { start: address(), size: size - MARGIN }));
                METER.set(meter);
                work();
                meter = METER.get();
            });
            thread.is_ok()
        })
    });
    METER.set(meter);
    has_run
}

struct Restore(Option<Room>);

impl Drop for Restore {
    fn drop(&mut self) {
        ROOM.set(self.0);
    }
}
