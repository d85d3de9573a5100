//! A vector for the two lists that can get huge: the neutral applications, and the nodes of a normal form.
//!
//! The first touch of each page of fresh memory costs a fault, and for a large normal form that was half of all the time.
//! So past a few megabytes the items move to a mapping of their own. It asks for huge pages, and it is so much larger than
//! is needed that it rarely moves again. What is never touched takes no memory.
//!
//! That holds only on Unix. Windows commits the whole of a mapping and WebAssembly has none, so there the items stay in a vector.

use std::ops::{Deref, DerefMut};

use memmap2::{MmapMut, MmapOptions};

/// The most bytes that are left to the allocator.
const SMALL: usize = 2 << 20;
/// A new mapping has room for this many times what is asked for.
const HEADROOM: usize = 64;
const MOST_HEADROOM: usize = 1 << 30;

/// A growable list of items of `N` bytes each.
#[derive(Default)]
pub struct Arena<const N: usize> {
    storage: Storage,
    len: usize,
    /// The greatest length before the last [`clear`](Self::clear).
    peak: usize,
}

enum Storage {
    Allocated(Vec<u8>),
    Mapped(MmapMut),
}

impl Default for Storage {
    fn default() -> Storage {
        Storage::Allocated(Vec::new())
    }
}

fn mapped(bytes: usize) -> Option<MmapMut> {
    let size = bytes.saturating_mul(HEADROOM).min(bytes.saturating_add(MOST_HEADROOM).max(bytes.saturating_mul(2)));
    let mapping = MmapOptions::new().len(size).no_reserve_swap().map_anon().ok()?;
    // This is only advice.
    #[cfg(target_os = "linux")]
    drop(mapping.advise(memmap2::Advice::HugePage));
    Some(mapping)
}

impl<const N: usize> Arena<N> {
    /// The items, and the room after them.
    #[inline(always)]
    pub(crate) fn room(&mut self) -> &mut [[u8; N]] {
        match &mut self.storage {
            Storage::Allocated(bytes) => bytes.as_chunks_mut().0,
            Storage::Mapped(bytes) => bytes.as_chunks_mut().0,
        }
    }

    #[inline]
    pub(crate) fn clear(&mut self) {
        (self.peak, self.len) = (self.peak.max(self.len), 0);
    }

    /// The memory that the arena holds, whether in use or not.
    pub(crate) fn footprint(&self) -> usize {
        match &self.storage {
            Storage::Allocated(bytes) => bytes.capacity(),
            Storage::Mapped(_) => self.peak.max(self.len) * N,
        }
    }

    /// Sets the length, to include items that were written to the [`room`](Self::room).
    #[inline(always)]
    pub(crate) fn set_len(&mut self, len: usize) {
        self.len = len;
    }

    #[inline(always)]
    pub(crate) fn len(&self) -> usize {
        self.len
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, item: [u8; N]) {
        let len = self.len;
        match self.room().get_mut(len) {
            Some(place) => *place = item,
            None => self.grow_and_push(item),
        }
        self.len = len + 1;
    }

    #[cold]
    #[inline(never)]
    fn grow_and_push(&mut self, item: [u8; N]) {
        let len = self.len;
        self.reserve(1);
        self.room()[len] = item;
    }

    #[inline]
    pub(crate) fn reserve(&mut self, more: usize) {
        if self.len + more > self.room().len() {
            self.grow((self.len + more).max(2 * self.len).max(32) * N);
        }
    }

    fn grow(&mut self, bytes: usize) {
        match ((cfg!(unix) && bytes > SMALL).then(|| mapped(bytes)).flatten(), &mut self.storage) {
            (Some(mut mapping), _) => {
                mapping[..self.len * N].copy_from_slice(self.as_flattened());
                self.storage = Storage::Mapped(mapping);
            }
            (None, Storage::Allocated(vector)) => vector.resize(bytes, 0),
            (None, Storage::Mapped(_)) => {
                let mut vector = self.as_flattened().to_vec();
                vector.resize(bytes, 0);
                self.storage = Storage::Allocated(vector);
            }
        }
    }
}

impl<const N: usize> Deref for Arena<N> {
    type Target = [[u8; N]];

    #[inline(always)]
    fn deref(&self) -> &[[u8; N]] {
        let bytes: &[u8] = match &self.storage {
            Storage::Allocated(bytes) => bytes,
            Storage::Mapped(bytes) => bytes,
        };
        &bytes.as_chunks().0[..self.len]
    }
}

impl<const N: usize> DerefMut for Arena<N> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [[u8; N]] {
        let len = self.len;
        &mut self.room()[..len]
    }
}

impl<const N: usize> Clone for Arena<N> {
    fn clone(&self) -> Arena<N> {
        Arena { storage: Storage::Allocated(self.as_flattened().to_vec()), len: self.len, peak: 0 }
    }
}
