//! Vectors that one operation leaves to the next on its thread. For a small term, allocating them is much of the work.

use std::cell::Cell;
use std::thread::LocalKey;

/// What has room for more items than this is freed instead.
pub(super) const SMALL: usize = 4096;

pub(super) type Spare<T> = LocalKey<Cell<Option<T>>>;

#[inline]
pub(super) fn take<T: Default>(spare: &'static Spare<T>) -> T {
    spare.try_with(Cell::take).ok().flatten().unwrap_or_default()
}

/// A thread that is ending has nowhere to keep it.
#[inline]
pub(super) fn keep<T>(spare: &'static Spare<T>, emptied: T) {
    _ = spare.try_with(|place| place.set(Some(emptied)));
}
