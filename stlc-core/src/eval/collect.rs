//! Frees the bindings that nothing can reach, when memory runs short. This changes no result.
//!
//! A closure or a `let` moves all the arguments of the running call to the heap, used or not, and most are garbage once
//! the call returns. So a long loop could reach the `memory` limit while it holds next to nothing.
//!
//! This is a mark-and-compact collector for the one arena of bindings. No value moves, so no [`Value`] that is held
//! outside the machine changes.

use std::mem;

use super::environment::{Binding, Environment};
use super::heap::Heap;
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
        let mut marker = Marker::new(&self.heap);
        marker.environment(running);
        marker.value(self.held);
        for caller in &self.callers {
            marker.environment(caller.frame.scope.outer);
        }
        marker.values(&self.stack);
        for (pair, _) in &self.to_compare {
            marker.values(pair);
        }
        for task in &self.output.todo {
            if let Task::Read(value, _) = *task {
                marker.value(value);
            }
        }
        marker.finish()
    }
}

/// What is known to be reachable, for each place in the arenas.
struct Marker<'a> {
    heap: &'a Heap,
    bindings: Vec<bool>,
    applications: Vec<bool>,
    forms: Vec<bool>,
    /// The reachable values whose contents are not marked yet.
    todo: Vec<Value>,
}

impl Marker<'_> {
    fn new(heap: &Heap) -> Marker<'_> {
        let mut bindings = vec![false; heap.bindings.0.len()];
        bindings[Environment::EMPTY.0 as usize] = true;
        let (applications, forms) = (vec![false; heap.applications.len()], vec![false; heap.forms.len()]);
        Marker { heap, bindings, applications, forms, todo: Vec::new() }
    }

    fn values(&mut self, values: &[Value]) {
        for &value in values {
            self.value(value);
        }
    }

    fn value(&mut self, value: Value) {
        let needs_visit = match value.kind() {
            Kind::Closure(_) | Kind::Forced(_) => true,
            Kind::Application(place) => !mem::replace(&mut self.applications[place], true),
            Kind::Data(form) | Kind::Stuck(form) => !mem::replace(&mut self.forms[form], true),
            _ => false,
        };
        if needs_visit {
            self.todo.push(value);
        }
    }

    fn environment(&mut self, mut environment: Environment) {
        while !mem::replace(&mut self.bindings[environment.0 as usize], true) {
            let Binding { value, parent, .. } = self.heap.bindings[environment];
            self.value(value);
            environment = parent;
        }
    }

    /// Marks all that the marked values hold, and returns the marks of the bindings.
    fn finish(mut self) -> Vec<bool> {
        let heap = self.heap;
        while let Some(value) = self.todo.pop() {
            match value.kind() {
                Kind::Closure(_) => self.environment(heap.opened(value).1),
                Kind::Forced(binding) => self.environment(binding),
                Kind::Application(place) => match heap.applied(place) {
                    // An application that was read back holds a position instead of its parts.
                    [Value::NONE, _] => {}
                    parts => self.values(&parts),
                },
                _ => self.values(heap.parts(value.place())),
            }
        }
        self.bindings
    }
}
