//! Environments: the values of the variables in scope, innermost first, so that a de Bruijn index counts along them.
//!
//! An environment is a linked list, and closures share its tail. Two refinements keep it fast:
//!
//! - A function's arguments stay on the machine's stack until a closure needs them. So most calls allocate nothing.
//! - Each binding also links to one further out, as in Myers's applicative random-access stack. So a lookup takes
//!   logarithmic time.

use std::ops::{Index, IndexMut};

use super::code::MAX_ARGUMENTS;
use super::machine::Machine;
use super::value::Value;
use crate::flat::node;

/// A list of bindings, by the place of the innermost in [`Bindings`].
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Environment(pub(super) u32);

impl Environment {
    pub(super) const EMPTY: Environment = Environment(0);
}

#[derive(Clone, Copy)]
pub(super) struct Binding {
    pub(super) value: Value,
    pub(super) parent: Environment,
    /// The environment that is `distance` bindings further out.
    pub(super) jump: Environment,
    distance: u32,
}

/// The bindings, in the order in which they were made. The first stands for the empty environment.
#[derive(Clone, Default)]
pub(super) struct Bindings(pub(super) Vec<Binding>);

impl Bindings {
    #[inline]
    pub(super) fn clear(&mut self) {
        self.0.clear();
        self.0.push(Binding { value: Value::NONE, parent: Environment::EMPTY, jump: Environment::EMPTY, distance: 0 });
    }

    /// `γ, a`
    #[inline(always)]
    pub(super) fn extend(&mut self, parent: Environment, value: Value) -> Environment {
        let near = self[parent];
        let far = self[near.jump];
        // Two jumps of one length, and the step to the first, make a longer jump. So the lengths are 1, 3, 7, 15, …
        let (jump, distance) =
            if near.distance == far.distance { (far.jump, 2 * far.distance + 1) } else { (parent, 1) };
        self.0.push(Binding { value, parent, jump, distance });
        Environment(self.0.len() as u32 - 1)
    }

    /// `environment` without its innermost `count` bindings.
    #[inline(always)]
    pub(super) fn skip(&self, mut environment: Environment, mut count: u32) -> Environment {
        while count > 0 {
            let Binding { parent, jump, distance, .. } = self[environment];
            (environment, count) = if distance <= count { (jump, count - distance) } else { (parent, count - 1) };
        }
        environment
    }

    /// Drops the bindings that are not `kept`, and returns the new place of each. That of a dropped one is `EMPTY`.
    pub(super) fn compact(&mut self, kept: &[bool]) -> Vec<Environment> {
        let (mut places, mut count) = (vec![Environment::EMPTY; self.0.len()], 0);
        for old in (0..self.0.len()).filter(|&old| kept[old]) {
            // A binding links only to earlier ones, which have moved already.
            let binding = self.0[old];
            let (parent, jump) = (places[binding.parent.0 as usize], places[binding.jump.0 as usize]);
            (self.0[count], places[old]) = (Binding { parent, jump, ..binding }, Environment(count as u32));
            count += 1;
        }
        self.0.truncate(count);
        places
    }
}

impl Index<Environment> for Bindings {
    type Output = Binding;

    #[inline(always)]
    fn index(&self, environment: Environment) -> &Binding {
        &self.0[environment.0 as usize]
    }
}

impl IndexMut<Environment> for Bindings {
    fn index_mut(&mut self, environment: Environment) -> &mut Binding {
        &mut self.0[environment.0 as usize]
    }
}

/// The `γ` of the running term: the `locals` values below `top` on the stack, and then those of `outer`.
#[derive(Clone, Copy)]
pub(super) struct Scope {
    pub(super) outer: Environment,
    pub(super) top: u32,
    pub(super) locals: u32,
}

impl Scope {
    #[inline(always)]
    pub(super) fn of(outer: Environment) -> Scope {
        Scope { outer, top: 0, locals: 0 }
    }
}

impl Machine {
    /// The value of a variable, if it is on the stack.
    #[inline(always)]
    pub(super) fn local(&self, scope: Scope, node::Index(index): node::Index) -> Option<Value> {
        if index < scope.locals { Some(self.stack[(scope.top - 1 - index) as usize]) } else { None }
    }

    /// Moves the locals of `scope` to the heap, where they can outlive the call.
    #[inline(always)]
    pub(super) fn capture(&mut self, scope: &mut Scope) -> Environment {
        while scope.locals > 0 {
            scope.outer = self.heap.bindings.extend(scope.outer, self.stack[(scope.top - scope.locals) as usize]);
            scope.locals -= 1;
        }
        scope.outer
    }

    /// Makes `value` the innermost variable of `scope`, whose locals must be at the top of the stack.
    #[inline(always)]
    pub(super) fn bind(&mut self, scope: &mut Scope, value: Value) {
        if scope.locals as usize == MAX_ARGUMENTS {
            self.capture(scope);
        }
        self.stack.push(value);
        (scope.top, scope.locals) = (self.stack.len() as u32, scope.locals + 1);
    }
}
