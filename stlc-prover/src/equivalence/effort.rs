//! Counts the SAT solver's work, and stops it when the budget is spent.
//!
//! The solver has no count that follows its running time, so one is made from two of its hooks. That for theories
//! sees every assignment and every conflict, and the callbacks see every clause that is learnt or forgotten.

use std::cell::Cell;
use std::rc::Rc;

use batsat::{Callbacks, ClauseKind, Lit, Theory, TheoryArg};
use stlc_core::limits::Budget;

/// What a conflict costs, beside assigning one literal.
const CONFLICT_COST: usize = 48;
/// Each conflict takes time for a share of all the learnt clauses too: one unit for this many of their literals.
const LEARNT_LITERALS_PER_UNIT: usize = 48;

#[derive(Clone, Default)]
pub(super) struct Watch(Rc<Observed>);

#[derive(Default)]
struct Observed {
    is_spent: Cell<bool>,
    learnt_literals: Cell<usize>,
}

pub(super) struct Effort {
    pub(super) budget: Budget,
    watch: Watch,
    /// How many literals were assigned when each decision was made, and how many are now.
    levels: Vec<usize>,
    assigned: usize,
}

impl Effort {
    pub(super) fn new(budget: Budget, watch: Watch) -> Effort {
        Effort { budget, watch, levels: Vec::new(), assigned: 0 }
    }

    fn spend(&mut self, amount: usize) {
        if self.budget.spend(amount).is_err() {
            self.watch.0.is_spent.set(true);
        }
    }
}

impl Theory for Effort {
    fn partial_check(&mut self, state: &mut TheoryArg<'_>) {
        let before = std::mem::replace(&mut self.assigned, state.model().len());
        self.spend(1 + self.assigned.saturating_sub(before));
    }

    fn final_check(&mut self, _: &mut TheoryArg<'_>) {}

    fn create_level(&mut self) {
        self.levels.push(self.assigned);
    }

    fn pop_levels(&mut self, count: usize) {
        self.assigned = self.levels.drain(self.levels.len() - count..).next().unwrap_or(self.assigned);
        self.spend(CONFLICT_COST + self.watch.0.learnt_literals.get() / LEARNT_LITERALS_PER_UNIT);
    }

    fn n_levels(&self) -> usize {
        self.levels.len()
    }

    fn explain_propagation(&mut self, _: Lit) -> &[Lit] {
        unreachable!("this theory propagates nothing")
    }
}

impl Callbacks for Watch {
    fn on_new_clause(&mut self, clause: &[Lit], _: ClauseKind) {
        self.0.learnt_literals.update(|count| count + clause.len());
    }

    fn on_delete_clause(&mut self, clause: &[Lit]) {
        self.0.learnt_literals.update(|count| count.saturating_sub(clause.len()));
    }

    fn stop(&self) -> bool {
        self.0.is_spent.get()
    }
}
