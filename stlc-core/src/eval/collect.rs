//! Frees the bindings that nothing can reach, when memory runs short. This changes no result.
//!
//! A closure or a `let` moves all the arguments of the running call to the heap, used or not, and most are garbage once
//! the call returns. So a long loop could reach the `memory` limit while it holds next to nothing.
//!
//! This is a mark-and-compact collector for the one arena of bindings. No value moves, so no [`Value`] that is held
//! outside the machine changes. Every application and form is taken to be in use.

use super::environment::{Binding, Environment};
use super::heap::{Heap, PARTS, halves};
use super::machine::Machine;
use super::readback::Task;
use super::value::{Kind, Value};
use crate::limits::Limit;

impl Machine {
    /// Whether a collection is due, or would be with `more` bytes in the heap, of which some are `more_bindings`.
    ///
    /// One is due when half of the memory is used, and enough bindings were made since the last to pay for a pass over
    /// the heap. So all collections together take time in proportion to the steps.
    pub(super) fn needs_collection(&self, more: usize, more_bindings: usize) -> bool {
        let limit = self.budget.limits.get(Limit::Memory);
        let new = self.heap.bindings.0.len() + more_bindings - self.survivors;
        (new * size_of::<Binding>()) as u64 > limit / 16
            && new > self.survivors / 2
            && self.bytes().saturating_add(more) as u64 > limit / 2
    }

    /// Collects, and returns the new place of `running`, which must be the only environment held outside the machine.
    pub(super) fn collect(&mut self, running: Environment) -> Environment {
        let places = self.heap.bindings.compact(&self.mark_reachable(running));
        let moved = |environment: Environment| places[environment.0 as usize];
        for closure in &mut self.heap.closures {
            closure.environment = moved(closure.environment);
        }
        for caller in &mut self.callers {
            caller.frame.scope.outer = moved(caller.frame.scope.outer);
        }
        for value in &mut self.stack {
            if let Kind::Forced(binding) = value.kind() {
                *value = Value::new(Kind::Forced(moved(binding)));
            }
        }
        // The memo table knows calls by where their bindings were.
        self.memo.clear();
        self.survivors = self.heap.bindings.0.len();
        moved(running)
    }

    /// For each binding, whether it can still be looked up.
    fn mark_reachable(&self, running: Environment) -> Vec<bool> {
        let heap = &self.heap;
        let mut marker = Marker { heap, is_reachable: vec![false; heap.bindings.0.len()], todo: Vec::new() };
        marker.is_reachable[Environment::EMPTY.0 as usize] = true;
        marker.environment(running);
        marker.value(self.held);
        for caller in &self.callers {
            marker.environment(caller.frame.scope.outer);
        }
        marker.values(&self.stack);
        for task in &self.output.todo {
            if let Task::Read(value, _) = *task {
                marker.value(value);
            }
        }
        for &application in heap.applications.iter() {
            // An application that was read back holds a position instead of its parts.
            if let parts @ [function, _] = halves(application)
                && function != Value::NONE
            {
                marker.values(&parts);
            }
        }
        let mut form = 0;
        while form < heap.forms.len() {
            marker.values(heap.parts(form));
            form += PARTS + heap.parts(form).len();
        }
        marker.is_reachable
    }
}

struct Marker<'a> {
    heap: &'a Heap,
    is_reachable: Vec<bool>,
    todo: Vec<Environment>,
}

impl Marker<'_> {
    fn values(&mut self, values: &[Value]) {
        for &value in values {
            self.value(value);
        }
    }

    fn value(&mut self, value: Value) {
        if let Some(environment) = self.environment_of(value) {
            self.environment(environment);
        }
    }

    fn environment_of(&self, value: Value) -> Option<Environment> {
        match value.kind() {
            Kind::Closure(_) => Some(self.heap.opened(value).1),
            Kind::Forced(binding) => Some(binding),
            _ => None,
        }
    }

    /// Marks the bindings of `root`, and those of the closures that they hold.
    fn environment(&mut self, root: Environment) {
        self.todo.push(root);
        while let Some(mut environment) = self.todo.pop() {
            while !std::mem::replace(&mut self.is_reachable[environment.0 as usize], true) {
                let Binding { value, parent, .. } = self.heap.bindings[environment];
                if let Some(captured) = self.environment_of(value) {
                    self.todo.push(captured);
                }
                environment = parent;
            }
        }
    }
}
