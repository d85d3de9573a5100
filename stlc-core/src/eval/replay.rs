//! A call that is made again is copied, not run. This changes no result, and no count of steps.
//!
//! The machine never looks inside a neutral. So a function that is given other neutrals than last time does just what it
//! did then, with the new ones in place of the old. What it built lies side by side in the heap, and a copy of that stretch
//! is what running it would build. Only a call whose result is a neutral application is copied. Nothing can then reach a
//! `let` in the stretch and compute it, so the stretch stays as the call left it.
//!
//! A small term has a large normal form only because it calls its functions many times, so such calls are often most of the work.

use std::mem;
use std::ops::Range;

use super::code::MAX_ARGUMENTS;
use super::environment::Environment;
use super::heap::{Pair, halves};
use super::machine::Machine;
use super::spare::bytes_of;
use super::stretch::{Arguments, Cursor, Moved};
use super::value::{Kind, Value};
use crate::error::Result;
use crate::support::hash::FxHashSet;

/// A call is memoized if it built at least this many neutral applications.
const WORTH: usize = 32;
/// The size of the memo table. It is direct-mapped: a call replaces any earlier one that hashes to its slot.
const SLOTS: usize = 64;
/// How many calls in a row are watched, at the start of a slice of steps and after a replay. Watching all would slow
/// a term in which no call repeats.
const SAMPLE: usize = 32;

/// What the memo table makes of a call.
pub(super) enum Recall {
    /// The call need not run, and this is its result.
    Replayed(Value),
    /// The call is to be [memoized](Machine::memoize) when it returns.
    Watched,
    Ignored,
}

/// A running call that is watched, with the machine's state when it began.
#[derive(Clone, Copy)]
struct Start {
    function: Value,
    arguments: Arguments,
    cursor: Cursor,
    /// [`MemoTable::oldest_let`] of the watched call around this one.
    oldest_let: u32,
    /// The steps that were left.
    clock: u64,
}

/// A memoized call: one that has returned, and what it built.
#[derive(Clone)]
struct MemoEntry {
    function: Value,
    arguments: Arguments,
    built: Range<usize>,
    result: Value,
    steps: usize,
    /// The heap before the call, and after it.
    cursors: [Cursor; 2],
    /// This is worked out when the function is called again.
    plan: Option<Plan>,
}

/// How a call is replayed.
#[derive(Clone, Copy)]
struct Plan {
    /// Which arguments may differ.
    holes: [bool; MAX_ARGUMENTS],
    /// Whether its applications hold closures or forms that it built. If not, those were garbage, and are not copied.
    holds_cells: bool,
}

/// The memo table of one run. Readback overwrites the arena, so the table does not last to the next run.
#[derive(Clone, Default)]
pub(super) struct MemoTable {
    slots: Vec<Option<MemoEntry>>,
    /// The watched calls that are running.
    starts: Vec<Start>,
    /// How many of the next calls are to be watched.
    pub(super) to_watch: usize,
    /// The oldest binding of a `let` that was computed during the innermost watched call.
    oldest_let: u32,
    /// How many values were looked at for nothing. Bounding this keeps a deep nest of calls from costing its square.
    wasted: usize,
    replays: usize,
}

#[inline(always)]
fn slot(function: Value) -> usize {
    (function.0.wrapping_mul(0x9e37_79b9) >> (32 - SLOTS.ilog2())) as usize
}

impl MemoTable {
    #[inline(always)]
    pub(super) fn clear(&mut self) {
        self.slots.clear();
        self.starts.clear();
        self.wasted = 0;
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.starts[..])
    }

    pub(super) fn footprint(&self) -> usize {
        bytes_of(&self.starts) + bytes_of(&self.slots)
    }

    /// Watches the next calls, once the evaluation has built enough applications for one to be worth memoizing.
    pub(super) fn sample(&mut self, cursor: Cursor) {
        self.to_watch = if cursor.made() >= WORTH { SAMPLE } else { 0 };
    }

    #[inline(always)]
    pub(super) fn is_interested_in(&self, function: Value) -> bool {
        self.to_watch > 0 || self.has(function)
    }

    #[inline(always)]
    fn has(&self, function: Value) -> bool {
        !self.slots.is_empty() && matches!(&self.slots[slot(function)], Some(entry) if entry.function.0 == function.0)
    }

    #[inline]
    pub(super) fn let_was_computed(&mut self, binding: Environment) {
        self.oldest_let = self.oldest_let.min(binding.0);
    }
}

impl Machine {
    /// How many calls this machine has replayed.
    pub fn replays(&self) -> usize {
        self.memo.replays
    }

    /// Looks at a call that is about to run, whose arguments are on the stack from `first` on.
    #[inline(never)]
    pub(super) fn recall(&mut self, function: Value, first: usize) -> Result<Recall> {
        let (given, mut arguments) = (&self.stack[first..], [Value::NONE; MAX_ARGUMENTS]);
        let Some(room) = arguments.get_mut(..given.len()) else { return Ok(Recall::Ignored) };
        room.copy_from_slice(given);
        if self.memo.has(function)
            && let Some(result) = self.replay(function, arguments)?
        {
            (self.memo.to_watch, self.memo.replays) = (SAMPLE, self.memo.replays.wrapping_add(1));
            return Ok(Recall::Replayed(result));
        }
        if self.memo.to_watch > 0 {
            self.memo.to_watch -= 1;
            let oldest_let = mem::replace(&mut self.memo.oldest_let, u32::MAX);
            let start = Start { function, arguments, cursor: self.heap.cursor(), oldest_let, clock: self.clock() };
            self.memo.starts.push(start);
            return Ok(Recall::Watched);
        }
        Ok(Recall::Ignored)
    }

    /// Memoizes the innermost watched call, which is returning `result`, if that is worth while.
    #[inline(never)]
    pub(super) fn memoize(&mut self, result: Value) {
        let Some(Start { function, arguments, cursor, oldest_let, clock }) = self.memo.starts.pop() else {
            return;
        };
        // A second call would find a `let` that is older than the call computed already, and so would build less.
        let computed_an_older_let = self.memo.oldest_let < cursor.bindings;
        self.memo.oldest_let = self.memo.oldest_let.min(oldest_let);
        let Some(built) = self.heap.built_since(cursor) else { return };
        let is_built = matches!(result.kind(), Kind::Application(place) if built.contains(&place));
        if built.len() >= WORTH && is_built && !computed_an_older_let {
            let steps = usize::try_from(clock - self.clock()).unwrap_or(usize::MAX / 2);
            self.memo.slots.resize(SLOTS, None);
            self.memo.slots[slot(function)] = Some(MemoEntry {
                function,
                arguments,
                built,
                result,
                steps,
                cursors: [cursor, self.heap.cursor()],
                plan: None,
            });
        }
    }

    /// The result of calling a function that [is memoized](MemoTable::has), if its earlier call can be replayed.
    fn replay(&mut self, function: Value, arguments: Arguments) -> Result<Option<Value>> {
        let Some(mut entry) = self.memo.slots[slot(function)].take() else { return Ok(None) };
        let (old, new) = (entry.arguments, arguments);
        let differs = |index: &usize| old[*index] != new[*index];
        if !self.can_spend(entry.steps)
            || !(0..MAX_ARGUMENTS).filter(differs).all(|index| old[index].is_neutral() && new[index].is_neutral())
        {
            return Ok(None);
        }
        let wasted = self.memo.wasted;
        entry.plan = entry.plan.or_else(|| self.plan(&entry));
        let Some(plan) = entry.plan.filter(|plan| (0..MAX_ARGUMENTS).filter(differs).all(|index| plan.holes[index]))
        else {
            return Ok(None);
        };
        let (built, [start, end]) = (entry.built.clone(), entry.cursors);
        let (cells, bindings) =
            if plan.holds_cells { (start.bytes_until(end), end.bindings - start.bindings) } else { (0, 0) };
        let bytes = built.len() * size_of::<Pair>() + cells;
        // Garbage is collected only while a call runs.
        if self.needs_collection(bytes, bindings as usize) {
            return Ok(None);
        }
        self.memo.wasted = wasted;
        self.budget.spend(entry.steps)?;
        self.admit_more(bytes)?;
        let moved = |copy| Moved::new(entry.built.start, copy, old, new);
        let copy = if plan.holds_cells {
            self.heap.repeat_all(built, entry.cursors, moved)
        } else {
            self.heap.repeat(built, moved)
        };
        let result = moved(copy).value(entry.result);
        self.memo.slots[slot(function)] = Some(entry);
        Ok(Some(result))
    }

    /// `None` if too much work has gone into plans that failed.
    fn plan(&mut self, entry: &MemoEntry) -> Option<Plan> {
        if self.memo.wasted > self.heap.cursor().made() {
            return None;
        }
        self.memo.wasted += entry.built.len();
        let holds_cell = |pair: &Pair| halves(*pair).into_iter().any(|value| entry.cursors[0].precedes(value));
        Some(Plan {
            holes: self.holes(entry),
            holds_cells: self.heap.applications[entry.built.clone()].iter().any(holds_cell),
        })
    }

    /// The arguments that a replay may replace: the neutral ones that the function had no other way to reach, so that each
    /// occurrence in what it built is a use of the argument. The search gives up before it costs as much as the call did.
    fn holes(&self, entry: &MemoEntry) -> [bool; MAX_ARGUMENTS] {
        let is_alone = |value: Value| entry.arguments.iter().filter(|&&argument| argument == value).count() == 1;
        let mut holes = entry.arguments.map(|value| value.is_neutral() && is_alone(value));
        let (mut todo, mut seen) = (vec![entry.function], FxHashSet::default());
        let mut seen_bindings = FxHashSet::default();
        todo.extend(entry.arguments.iter().filter(|value| !value.is_neutral()));
        let mut effort = entry.built.len() + WORTH;
        while let Some(value) = todo.pop() {
            if let Some(index) = entry.arguments.iter().position(|&argument| argument == value) {
                holes[index] = false;
            }
            let before = todo.len();
            match value.kind() {
                Kind::Closure(_) => {
                    let mut environment = self.heap.opened(value).1;
                    while environment != Environment::EMPTY
                        && todo.len() - before <= effort
                        && seen_bindings.insert(environment.0)
                    {
                        todo.push(self.heap.bindings[environment].value);
                        environment = self.heap.bindings[environment].parent;
                    }
                }
                Kind::Data(form) if seen.insert(value.0) => todo.extend(self.heap.parts(form).iter().take(effort + 1)),
                _ => {}
            }
            let Some(left) = effort.checked_sub(todo.len() - before) else { return [false; MAX_ARGUMENTS] };
            effort = left;
        }
        holes
    }
}
