//! A shared pointer whose chains are dropped without deep recursion.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::mem::{self, ManuallyDrop};
use std::ops::Deref;
use std::sync::Arc;

/// How many drops may be nested before the rest is postponed.
const MAX_DEPTH: u32 = 32;

thread_local! {
    static DEPTH: Cell<u32> = const { Cell::new(0) };
    // Empty between drops. It has no destructor, so it still works while the thread's other locals are dropped.
    static POSTPONED: RefCell<ManuallyDrop<Vec<Box<dyn Any>>>> = const { RefCell::new(ManuallyDrop::new(Vec::new())) };
}

/// An [`Arc`] for recursive types. The option is empty only during `drop`.
pub struct Shared<T: 'static>(ManuallyDrop<Option<Arc<Allocation<T>>>>);

struct Allocation<T: 'static> {
    value: T,
    /// Always [`release`]. Calling it through a pointer compiles the drop glue of `T` only in the crate that makes a `T`,
    /// and not again in each crate that holds one.
    release: fn(Arc<Allocation<T>>),
}

impl<T> Shared<T> {
    #[inline(never)]
    pub fn new(value: T) -> Self {
        Shared(ManuallyDrop::new(Some(Arc::new(Allocation { value, release }))))
    }

    /// A key that tells this allocation from every other live one.
    pub(crate) fn address(&self) -> usize {
        std::ptr::from_ref::<T>(self).addr()
    }
}

impl<T> Clone for Shared<T> {
    fn clone(&self) -> Self {
        Shared(self.0.clone())
    }
}

impl<T> Deref for Shared<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0.as_ref().expect("present until dropped").value
    }
}

impl<T> Drop for Shared<T> {
    #[inline(never)]
    fn drop(&mut self) {
        if let Some(allocation) = self.0.take() {
            (allocation.release)(allocation);
        }
    }
}

fn release<T>(allocation: Arc<Allocation<T>>) {
    let Some(Allocation { value, .. }) = Arc::into_inner(allocation) else { return };
    let depth = DEPTH.get();
    if depth == MAX_DEPTH {
        return postpone(Box::new(value));
    }
    DEPTH.set(depth + 1);
    drop(value);
    if depth == 0 {
        drop_postponed();
    }
    DEPTH.set(depth);
}

fn postpone(value: Box<dyn Any>) {
    POSTPONED.with_borrow_mut(|postponed| postponed.push(value));
}

fn drop_postponed() {
    while !POSTPONED.with_borrow_mut(|postponed| mem::take(&mut **postponed)).is_empty() {}
}
