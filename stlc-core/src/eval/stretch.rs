//! The stretches of the arenas that a call built, and copying them, for [`replay`](super::replay).

use std::ops::Range;

use super::code::MAX_ARGUMENTS;
use super::environment::{Binding, Environment};
use super::heap::{Closure, Heap, PART_COUNT, PARTS, Pair};
use super::value::{Kind, Value};
use crate::support::loops::MapBoth;

/// The arguments of one call, padded with `NONE`.
pub(super) type Arguments = [Value; MAX_ARGUMENTS];

fn words(pairs: &[Pair]) -> &[[u8; 4]] {
    pairs.as_flattened().as_chunks().0
}

#[inline(always)]
fn word(bytes: [u8; 4]) -> Value {
    Value(u32::from_le_bytes(bytes))
}

/// Where the next value of each kind goes.
#[derive(Clone, Copy)]
pub(super) struct Cursor {
    /// The place of the next application if it is the one that is [expected](Heap::expected), and so is reused.
    expected: u32,
    /// The place of the next application otherwise.
    fresh: u32,
    closures: u32,
    pub(super) bindings: u32,
    forms: u32,
}

impl Cursor {
    /// A counter that goes up by one for each application that is built or reused.
    pub(super) fn made(self) -> usize {
        (self.expected + self.fresh) as usize
    }

    /// Whether `value` is a closure or a form that was built after this point.
    #[inline]
    pub(super) fn precedes(self, value: Value) -> bool {
        match value.kind() {
            Kind::Closure(place) => place >= self.closures as usize,
            Kind::Data(place) | Kind::Stuck(place) => place >= self.forms as usize,
            _ => false,
        }
    }

    /// The bytes of the closures, bindings and forms from here to `end`.
    pub(super) fn bytes_until(self, end: Cursor) -> usize {
        (end.closures - self.closures) as usize * size_of::<Closure>()
            + (end.bindings - self.bindings) as usize * size_of::<Binding>()
            + (end.forms - self.forms) as usize * size_of::<Value>()
    }
}

impl Heap {
    #[inline]
    pub(super) fn cursor(&self) -> Cursor {
        Cursor {
            expected: self.expected.start as u32,
            fresh: self.applications.len() as u32,
            closures: self.closures.len() as u32,
            bindings: self.bindings.0.len() as u32,
            forms: self.forms.len() as u32,
        }
    }

    /// The applications that were made since `start`, if they lie side by side.
    pub(super) fn built_since(&self, start: Cursor) -> Option<Range<usize>> {
        let met = start.expected as usize..self.expected.start;
        let fresh = start.fresh as usize..self.applications.len();
        if met.is_empty() { Some(fresh) } else { fresh.is_empty().then_some(met) }
    }

    /// Like [`repeat`](Self::repeat), for applications that hold some of the closures and forms from `start` to `end`. All
    /// of those are made again too.
    pub(super) fn repeat_all(
        &mut self,
        source: Range<usize>,
        [start, end]: [Cursor; 2],
        moved: impl Fn(usize) -> Moved,
    ) -> usize {
        let (now, moved) = (self.cursor(), moved(self.applications.len()));
        let value = |old: Value| match old.kind() {
            _ if !start.precedes(old) => moved.value(old),
            Kind::Closure(_) => old.further(now.closures - start.closures),
            _ => old.further(now.forms - start.forms),
        };
        let environment = |Environment(old)| {
            Environment(if old < start.bindings { old } else { old - start.bindings + now.bindings })
        };
        self.closures.extend_from_within(start.closures as usize..end.closures as usize);
        for closure in &mut self.closures[now.closures as usize..] {
            closure.environment = environment(closure.environment);
        }
        self.bindings.0.extend_from_within(start.bindings as usize..end.bindings as usize);
        for binding in &mut self.bindings.0[now.bindings as usize..] {
            (binding.value, binding.parent, binding.jump) =
                (value(binding.value), environment(binding.parent), environment(binding.jump));
        }
        self.forms.extend_from_within(start.forms as usize..end.forms as usize);
        let mut form = now.forms as usize;
        while form < self.forms.len() {
            let parts = form + PARTS..form + PARTS + self.forms[form + PART_COUNT].0 as usize;
            form = parts.end;
            self.forms[parts].iter_mut().for_each(|part| *part = value(*part));
        }
        self.copy(source, value)
    }

    /// Makes the applications at `source` again, and returns where they start. `moved` is given that place.
    pub(super) fn repeat(&mut self, source: Range<usize>, moved: impl Fn(usize) -> Moved) -> usize {
        let (count, expected, fresh) = (source.len(), self.expected.start, self.applications.len());
        if count <= self.expected.len() {
            let (moved, [old, new]) =
                (moved(expected), [source.start, expected].map_both(|at| &self.applications[at..][..count]));
            // Stopping only between blocks lets each be compared at once.
            let is_same = |(old, new): (&[[u8; 4]], &[[u8; 4]])| {
                old.iter().zip(new).fold(true, |is_same, (&old, &new)| is_same & (moved.value(word(old)) == word(new)))
            };
            if words(old).chunks(64).zip(words(new).chunks(64)).all(is_same) {
                self.expected.start += count;
                return expected;
            }
        }
        let moved = moved(fresh);
        self.copy(source, |old| moved.value(old))
    }

    /// Appends the applications at `source`, with `value` of each part, and returns where they start.
    #[inline(always)]
    fn copy(&mut self, source: Range<usize>, value: impl Fn(Value) -> Value) -> usize {
        let (count, fresh) = (source.len(), self.applications.len());
        self.applications.reserve(count);
        let (old, room) = self.applications.room().split_at_mut(fresh);
        for (&old, new) in words(&old[source]).iter().zip(room.as_flattened_mut().as_chunks_mut().0) {
            *new = value(word(old)).0.to_le_bytes();
        }
        self.applications.set_len(fresh + count);
        fresh
    }
}

/// What becomes of each value when a stretch of applications is copied.
#[derive(Clone, Copy)]
pub(super) struct Moved {
    first: Value,
    distance: u32,
    old: Arguments,
    new: Arguments,
}

impl Moved {
    pub(super) fn new(from: usize, to: usize, old: Arguments, new: Arguments) -> Moved {
        let [first, target] = [from, to].map_both(|place| Value::new(Kind::Application(place)));
        Moved { first, distance: target.0.wrapping_sub(first.0), old, new }
    }

    /// The copy of `value`. This has no branches, so that a loop over it is vectorized.
    #[inline(always)]
    pub(super) fn value(&self, value: Value) -> Value {
        let is_inside = value.is_application() & (value.0 >= self.first.0);
        let mut moved = if is_inside { value.0.wrapping_add(self.distance) } else { value.0 };
        let mut index = 0;
        while index < MAX_ARGUMENTS {
            moved = if value.0 == self.old[index].0 { self.new[index].0 } else { moved };
            index += 1;
        }
        Value(moved)
    }
}
