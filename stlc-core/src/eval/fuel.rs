//! How the machine keeps within the limits. It takes steps from the budget a slice at a time, and looks at its memory then.

use std::mem;

use super::code::WIDE;
use super::environment::Environment;
use super::machine::{Frame, Machine};
use super::value::Value;
use crate::error::Result;
use crate::limits::interrupt::Interrupts;
use crate::limits::{Budget, Limit, Limits};

/// The most steps that are taken between two looks at the limits.
pub(super) const SLICE: u32 = 1024;
/// The stack may grow by this many bytes between two looks, however low the `memory` limit is.
const UNSEEN_BYTES: u64 = 16 << 20;

/// The steps between two looks at the limits, for a term of so many `nodes`.
///
/// Pushing a variable is not a step, so one call may push about as many operands as the term has nodes before it makes the
/// next. A large term therefore gets a shorter slice, in which the stack cannot grow by more than the `memory` limit.
pub(super) fn slice_for(nodes: usize, limits: Limits) -> u32 {
    let (allowed, per_step) = (limits.get(Limit::Memory).max(UNSEEN_BYTES), (nodes * size_of::<Value>()) as u64);
    if per_step * u64::from(SLICE) <= allowed { SLICE } else { (allowed / per_step).max(1) as u32 }
}

/// Pays for work that is not counted step by step. The fuel makes up what the budget lacks, so that an operation fails
/// only if it needs more steps than the limit.
#[inline]
pub(super) fn pay(budget: &mut Budget, fuel: &mut i32, steps: usize) -> Result<()> {
    if steps as u64 <= budget.left() { budget.spend(steps) } else { pay_with_fuel(budget, fuel, steps) }
}

#[cold]
fn pay_with_fuel(budget: &mut Budget, fuel: &mut i32, steps: usize) -> Result<()> {
    let from_fuel = (steps as u64 - budget.left()).min(u64::try_from(*fuel).unwrap_or(0));
    *fuel -= from_fuel as i32;
    budget.spend(steps - from_fuel as usize)
}

impl Machine {
    /// Gives the machine the whole of its limits again.
    #[inline]
    pub fn renew_budget(&mut self) -> Result<()> {
        self.budget = Budget::new(self.budget.limits, Limit::Steps);
        (self.fuel, self.interrupts, self.other_bytes) = (0, Interrupts::so_far(), 0);
        (self.memo.to_watch, self.survivors) = (0, 0);
        self.take_fuel()
    }

    #[inline(always)]
    pub(super) fn count_step(&mut self) -> Result<()> {
        self.count_steps(1)
    }

    #[inline(always)]
    pub(super) fn count_steps(&mut self, steps: i32) -> Result<()> {
        self.fuel -= steps;
        if self.fuel < 0 { self.refuel() } else { Ok(()) }
    }

    /// Counts a step at a point where `frame` holds the only environment outside the machine, so that bindings may be
    /// [collected](super::collect).
    #[inline(always)]
    pub(super) fn count_step_in(&mut self, frame: &mut Frame) -> Result<()> {
        self.count_steps_in(frame, 1)
    }

    #[inline(always)]
    pub(super) fn count_steps_in(&mut self, frame: &mut Frame, steps: i32) -> Result<()> {
        self.fuel -= steps;
        if self.fuel < 0 {
            frame.scope.outer = self.collect_and_refuel(frame.scope.outer)?;
        }
        Ok(())
    }

    #[cold]
    fn collect_and_refuel(&mut self, running: Environment) -> Result<Environment> {
        let running = if self.needs_collection(0, 0) { self.collect(running) } else { running };
        self.refuel().map(|()| running)
    }

    #[cold]
    fn refuel(&mut self) -> Result<()> {
        self.interrupts.refuse_new()?;
        self.admit_memory()?;
        if self.needs_collection(0, 0) {
            // With no fuel to spare, the next step that may collect does.
            return self.budget.spend(mem::take(&mut self.fuel).unsigned_abs() as usize);
        }
        self.memo.sample(self.heap.cursor());
        while self.fuel < 0 {
            self.take_fuel()?;
        }
        Ok(())
    }

    #[inline(always)]
    fn take_fuel(&mut self) -> Result<()> {
        // Taking only half makes the slices of a small budget short, so its memory is looked at too.
        let fuel = (self.budget.left() / 2).min(self.slice.into()).max(1) as i32;
        self.budget.spend(fuel as usize).map(|()| self.fuel += fuel)
    }

    /// The steps that are left.
    pub(super) fn clock(&self) -> u64 {
        self.budget.left() + self.fuel as u64
    }

    pub(super) fn pay_for_fields(&mut self, fields: u32) -> Result<()> {
        pay(&mut self.budget, &mut self.fuel, fields as usize).and_then(|()| self.admit_memory())
    }

    /// Whether the budget can pay `steps` at once, and still keep a slice.
    pub(super) fn can_spend(&self, steps: usize) -> bool {
        steps as u64 + u64::from(SLICE) <= self.budget.left()
    }

    pub(super) fn admit_memory(&self) -> Result<()> {
        self.admit_more(0)
    }

    /// Fails if `more` further bytes in the heap would pass the `memory` limit.
    pub(super) fn admit_more(&self, more: usize) -> Result<()> {
        if self.heap.is_nearly_full(more / size_of::<Value>() + SLICE as usize * 2 * WIDE)
            || self.stack.len() > i32::MAX as usize
        {
            return Err(self.budget.limits.reached(Limit::Memory));
        }
        self.budget.limits.admit(Limit::Memory, self.bytes().saturating_add(more))
    }

    /// The memory that counts toward the limit.
    pub fn bytes(&self) -> usize {
        let stacks = size_of_val(&self.stack[..]) + size_of_val(&self.callers[..]);
        self.heap.bytes() + stacks + self.memo.bytes() + self.other_bytes
    }
}
