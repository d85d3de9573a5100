//! Logic gates and binary arithmetic as clauses for the SAT solver (the Tseitin encoding).

use batsat::{Lit, SolverInterface, SolverOpts, lbool};
use rustc_hash::FxHashMap;
use stlc_core::error::Result;
use stlc_core::limits::Budget;

use super::effort::{Effort, Watch};

/// What making a gate costs, beside assigning one literal.
const GATE_COST: usize = 24;

pub(super) struct Gates {
    solver: batsat::Solver<Watch>,
    effort: Effort,
    pub(super) truth: Lit,
    known: FxHashMap<[Lit; 3], Lit>,
    /// Gates that are not paid for yet.
    unpaid: usize,
}

impl Gates {
    pub(super) fn new(budget: Budget) -> Gates {
        let watch = Watch::default();
        let mut solver = batsat::Solver::new(SolverOpts::default(), watch.clone());
        let truth = Lit::new(solver.new_var_default(), true);
        solver.add_clause_reuse(&mut vec![truth]);
        Gates { solver, effort: Effort::new(budget, watch), truth, known: FxHashMap::default(), unpaid: 0 }
    }

    pub(super) fn pay(&mut self) -> Result<()> {
        self.effort.budget.spend(1 + std::mem::take(&mut self.unpaid) * GATE_COST)
    }

    /// Whether all of `wanted` can be true at once. If so, [`value`](Self::value) tells how.
    pub(super) fn solve(&mut self, wanted: &[Lit]) -> Result<bool> {
        let answer = self.solver.solve_limited_th(&mut self.effort, wanted);
        if answer == lbool::UNDEF {
            return Err(self.effort.budget.exhausted());
        }
        Ok(answer == lbool::TRUE)
    }

    pub(super) fn value(&self, bit: Lit) -> bool {
        self.solver.value_lit(bit) == lbool::TRUE
    }

    pub(super) fn constant(&self, value: bool) -> Lit {
        if value { self.truth } else { !self.truth }
    }

    pub(super) fn input(&mut self) -> Lit {
        self.unpaid += 1;
        Lit::new(self.solver.new_var_default(), true)
    }

    /// `if c { a } else { b }`, which every other gate is a case of.
    pub(super) fn select(&mut self, c: Lit, a: Lit, b: Lit) -> Lit {
        let (yes, no) = (self.truth, !self.truth);
        // Within a branch the condition is known.
        let given = |bit: Lit, value: Lit| {
            if bit == c {
                value
            } else if bit == !c {
                !value
            } else {
                bit
            }
        };
        match (given(a, yes), given(b, no)) {
            _ if c == yes => a,
            _ if c == no => b,
            (a, b) if a == b => a,
            (a, b) if a == yes && b == no => c,
            (a, b) if a == no && b == yes => !c,
            // The forms below are canonical, so that one function of the same bits is one gate.
            (a, b) if b == no => self.gate([c.min(a), c.max(a), no]),
            (a, b) if b == yes => !self.select(c, !a, no),
            (a, b) if a == yes || a == no => self.select(!c, b, a),
            (a, b) if !c.sign() => self.select(!c, b, a),
            (a, b) if !a.sign() => !self.select(c, !a, !b),
            (a, b) if a == !b => self.gate([c.min(a), c.max(a), !c.max(a)]),
            (a, b) => self.gate([c, a, b]),
        }
    }

    fn gate(&mut self, [c, a, b]: [Lit; 3]) -> Lit {
        if let Some(&out) = self.known.get(&[c, a, b]) {
            return out;
        }
        let out = self.input();
        let clauses: &[[Lit; 3]] = if b == !self.truth {
            &[[!c, !a, out], [c, b, !out], [a, b, !out]]
        } else {
            // The last two follow from the others, and let the solver go on before it knows the condition.
            &[[!c, !a, out], [!c, a, !out], [c, !b, out], [c, b, !out], [!a, !b, out], [a, b, !out]]
        };
        for clause in clauses {
            self.solver.add_clause_reuse(&mut clause.to_vec());
        }
        self.known.insert([c, a, b], out);
        out
    }

    pub(super) fn and(&mut self, a: Lit, b: Lit) -> Lit {
        self.select(a, b, !self.truth)
    }

    fn or(&mut self, a: Lit, b: Lit) -> Lit {
        self.select(a, self.truth, b)
    }

    fn xor(&mut self, a: Lit, b: Lit) -> Lit {
        self.select(a, !b, b)
    }

    /// Numbers are lists of bits, the lowest first.
    pub(super) fn equal(&mut self, a: &[Lit], b: &[Lit]) -> Lit {
        a.iter().zip(b).fold(self.truth, |all, (&a, &b)| {
            let differ = self.xor(a, b);
            self.and(all, !differ)
        })
    }

    /// The highest bit that differs decides.
    pub(super) fn less(&mut self, a: &[Lit], b: &[Lit]) -> Lit {
        a.iter().zip(b).fold(!self.truth, |lower, (&a, &b)| {
            let differ = self.xor(a, b);
            self.select(differ, b, lower)
        })
    }

    /// The wrapped sum, and the carry out of it.
    pub(super) fn add(&mut self, a: &[Lit], b: &[Lit], mut carry: Lit) -> (Vec<Lit>, Lit) {
        let mut sum = Vec::with_capacity(a.len());
        for (&a, &b) in a.iter().zip(b) {
            let differ = self.xor(a, b);
            sum.push(self.xor(differ, carry));
            carry = self.select(differ, carry, a);
        }
        (sum, carry)
    }

    /// `a - b`, or zero.
    pub(super) fn subtract(&mut self, a: &[Lit], b: &[Lit]) -> Vec<Lit> {
        let (difference, fits) = self.add(a, &b.iter().map(|&bit| !bit).collect::<Vec<_>>(), self.truth);
        difference.into_iter().map(|bit| self.and(bit, fits)).collect()
    }

    /// The wrapped product, and whether it overflows.
    pub(super) fn multiply(&mut self, a: &[Lit], b: &[Lit]) -> (Vec<Lit>, Lit) {
        let (width, no) = (a.len(), !self.truth);
        let (mut product, mut overflows, mut shifted_out) = (vec![no; width], no, no);
        for (shift, &factor) in b.iter().enumerate() {
            if shift > 0 {
                shifted_out = self.or(shifted_out, a[width - shift]);
            }
            let row: Vec<Lit> = a[..width - shift].iter().map(|&bit| self.and(bit, factor)).collect();
            let (sum, carry) = self.add(&product[shift..], &row, no);
            product[shift..].copy_from_slice(&sum);
            let lost = self.and(shifted_out, factor);
            let lost = self.or(lost, carry);
            overflows = self.or(overflows, lost);
        }
        (product, overflows)
    }
}
