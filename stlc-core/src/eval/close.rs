//! Closing a closure, for weak head normal forms: its λ, with each captured variable replaced by its value.
//!
//! This is the only substitution there is. The values are closed, so no index needs shifting. A `let` abbreviates,
//! so a captured one is replaced by its definition, whether or not that was computed.

use super::environment::Environment;
use super::fuel::pay;
use super::machine::Machine;
use super::readback::Task;
use super::value::Value;
use crate::error::Result;
use crate::flat::FlatTerm;
use crate::flat::node::{Level, Node};
use crate::flat::outline::Outline;
use crate::support::hash::FxHashMap;

pub(super) struct Closer<'a> {
    outline: Outline<'a>,
    /// How many variables are in scope at each position.
    depths: Vec<u32>,
    /// The closure of each `let`'s definition, made once so that readback sees it shared.
    definitions: FxHashMap<Environment, Value>,
}

impl<'a> Closer<'a> {
    pub(super) fn new(flat: &'a FlatTerm) -> Closer<'a> {
        let (outline, mut depths) = (Outline::new(flat), vec![0; flat.len()]);
        for at in 0..flat.len() {
            for child in outline.children(at) {
                let is_body = matches!((flat.node(at), child > at + 1), (Node::Lam(_), _) | (Node::Let(_), true));
                depths[child] = depths[at] + u32::from(is_body);
            }
        }
        Closer { outline, depths, definitions: FxHashMap::default() }
    }

    /// Pushes the tasks that write `closure` as a closed term.
    pub(super) fn close(&mut self, machine: &mut Machine, closure: Value) -> Result<()> {
        let (start, environment) = machine.heap.opened(closure);
        let start = start as usize;
        let positions = start..self.outline.end(start);
        pay(&mut machine.budget, &mut machine.fuel, positions.len())?;
        for at in positions.rev() {
            let task = match self.outline.node(at) {
                Node::Var(_) if self.outline.binder(at) < start => {
                    let binder = self.outline.binder(at);
                    let binding = machine.heap.bindings.skip(environment, self.depths[start] - 1 - self.depths[binder]);
                    Task::Read(self.captured(machine, binder, binding), Level(0))
                }
                node => Task::Write(node.pack()),
            };
            machine.output.todo.push(task);
        }
        Ok(())
    }

    /// What stands for the variable that the node at `binder` bound in `binding`.
    fn captured(&mut self, machine: &mut Machine, binder: usize, binding: Environment) -> Value {
        let bound = machine.heap.bindings[binding];
        if matches!(self.outline.node(binder), Node::Lam(_)) || matches!(self.outline.node(binder + 1), Node::Lam(_)) {
            return bound.value;
        }
        if let Some(&closure) = self.definitions.get(&binding) {
            return closure;
        }
        let closure = machine.heap.closure(binder as u32 + 1, bound.parent);
        self.definitions.insert(binding, closure);
        closure
    }
}
