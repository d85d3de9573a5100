//! Assignment and jumps, as values.
//!
//! An assignment is a `let` that hides the variable's earlier one. A branch gives a tuple of its value and of the variables
//! that any branch assigns, and the `let` around the branches binds them anew:
//!
//! ```text
//! if c { x = 1; }        let (t, x) = if c { let x = 1; ((), x) } else { ((), x) };
//! ```
//!
//! A block that may be left early gives a `Result`. `Ok` is that tuple, and `Err` is a jump on its way out. No text of the
//! user's is copied.

use std::collections::BTreeSet;
use std::mem;

use proc_macro2::Span;

use super::Translator;
use super::places::Variable;
use crate::report::Result;
use crate::ty::{Head, Ty};

/// The name of a `let`, or `()`, `true` or `false`.
pub(super) type Atom = String;

pub(super) const UNIT: &str = "()";

/// The state of a function's body, a closure's, or a constant's.
#[derive(Default)]
pub(super) struct Body {
    pub(super) block: Block,
    /// The variables in scope, innermost last.
    pub(super) variables: Vec<Variable>,
    /// The variables with a lower number are captured, and cannot be assigned.
    pub(super) floor: usize,
    /// The loops and labelled blocks around, innermost last.
    pub(super) targets: Vec<Target>,
    /// The type of the result, where it is written.
    pub(super) result: Option<Ty>,
    /// The `&mut` parameters, which are given back with the result.
    pub(super) lent: Vec<usize>,
    /// Each assignment so far by its variable, and `None` for each jump.
    pub(super) effects: Vec<Option<usize>>,
    /// The address of the last expression, if it gives a `&mut` to the caller, and the parameter that holds what the
    /// caller assigns through it.
    pub(super) lent_result: Option<(usize, Option<Atom>)>,
    pub(super) old: Old,
    /// A literal that is cast, by its address, and the type that it therefore has.
    pub(super) cast_literal: Option<(usize, Ty)>,
}

/// Whether `old(…)` has a meaning here.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Old {
    #[default]
    Unknown,
    /// Within an `ensures`.
    Available,
    Entered,
}

/// What `break` and `continue` refer to.
pub(super) struct Target {
    pub(super) id: usize,
    pub(super) label: Option<String>,
    pub(super) is_loop: bool,
    pub(super) has_break: bool,
    /// Whether a jump goes past it.
    pub(super) is_left: bool,
}

#[derive(Default)]
pub(super) struct Block {
    text: String,
    /// How many `match`es on a possible jump the rest of the block is within.
    open: usize,
    pub(super) assigned: BTreeSet<usize>,
    /// Whether its end is never reached, by rustc's rule.
    pub(super) diverges: bool,
}

pub(super) struct Branch {
    pub(super) block: Block,
    pub(super) value: Atom,
}

impl Block {
    pub(super) fn has_jumps(&self) -> bool {
        self.open > 0
    }

    /// The block as a term that ends in `last`, which is put in an `Ok` if `is_result`.
    pub(super) fn close(&self, last: &str, is_result: bool) -> String {
        let last = if is_result { format!("Ok({last})") } else { last.to_owned() };
        format!("{{ {}{last}{} }}", self.text, " } }".repeat(self.open))
    }

    /// The block as a term, where its jumps carry a value of the same type as `last`.
    pub(super) fn close_catching(&self, last: &str) -> String {
        match self.has_jumps() {
            true => format!("match ({}) {{ Ok(value) => value, Err(value) => value }}", self.close(last, true)),
            false => self.close(last, false),
        }
    }
}

/// `value` together with these variables, as a term or as a pattern.
pub(super) fn with_variables<'a>(value: &str, variables: impl IntoIterator<Item = &'a usize>) -> String {
    let names: String = variables.into_iter().map(|id| format!(", v{id}")).collect();
    if names.is_empty() { value.to_owned() } else { format!("({value}{names})") }
}

impl Translator<'_> {
    /// Adds `let pattern = term;`.
    pub(super) fn bind_to(&mut self, place: [Span; 2], pattern: &str, term: &str) {
        let mark = self.mark(place);
        self.body.block.text += &format!("{mark}let {pattern} = {term};\n");
    }

    /// Adds a `let` for `term`.
    pub(super) fn bind(&mut self, span: Span, term: &str) -> Atom {
        let atom = format!("t{}", self.fresh());
        self.bind_to([span; 2], &atom, term);
        atom
    }

    /// Binds the value and the `changed` variables that `term` gives. If it `may_jump`, it is a `Result`.
    pub(super) fn bind_outcome(&mut self, span: Span, term: &str, changed: &BTreeSet<usize>, may_jump: bool) -> Atom {
        let atom = format!("t{}", self.fresh());
        let pattern = with_variables(&atom, changed);
        if may_jump {
            let mark = self.mark([span; 2]);
            self.body.block.text += &format!("{mark}match ({term}) {{ Err(jump) => Err(jump), Ok({pattern}) => {{\n");
            self.body.block.open += 1;
        } else {
            self.bind_to([span; 2], &pattern, term);
        }
        self.body.block.assigned.extend(changed);
        atom
    }

    /// Translates into a block of its own, with a scope of its own.
    pub(super) fn branch(&mut self, work: impl FnOnce(&mut Self) -> Result<Atom>) -> Result<Branch> {
        let (outer, variables, first) = (mem::take(&mut self.body.block), self.body.variables.len(), self.names + 1);
        let value = work(self)?;
        let mut block = mem::replace(&mut self.body.block, outer);
        self.body.variables.truncate(variables);
        block.assigned.retain(|&id| id < first);
        Ok(Branch { block, value })
    }

    /// Binds the term that `choose` makes of the branches' terms. Exactly one branch must run.
    pub(super) fn join(&mut self, span: Span, branches: &[Branch], choose: impl FnOnce(&[String]) -> String) -> Atom {
        let mut changed: BTreeSet<usize> = branches.iter().flat_map(|it| &it.block.assigned).copied().collect();
        // The variables of an arm's pattern end with the arm.
        changed.retain(|&id| self.body.variables.iter().any(|variable| variable.id == id));
        let may_jump = branches.iter().any(|branch| branch.block.has_jumps());
        let close = |branch: &Branch| branch.block.close(&with_variables(&branch.value, &changed), may_jump);
        let term = choose(&branches.iter().map(close).collect::<Vec<_>>());
        self.body.block.diverges |= branches.iter().all(|branch| branch.block.diverges);
        self.bind_outcome(span, &term, &changed, may_jump)
    }

    /// Jumps with `payload` past all but the outermost `kept` targets. The atom has any type, and is never reached.
    pub(super) fn jump(&mut self, span: Span, kept: usize, mut payload: String) -> Atom {
        for target in &mut self.body.targets[kept..] {
            target.is_left = true;
            payload = format!("Step::Leave({payload})");
        }
        self.body.effects.push(None);
        self.body.block.diverges = true;
        self.bind_outcome(span, &format!("Err({payload})"), &BTreeSet::new(), true)
    }

    pub(super) fn return_value(&mut self, span: Span, value: &str) -> Atom {
        let payload = self.outcome(value);
        self.jump(span, 0, payload)
    }

    /// What the body gives when its result is `value`.
    fn outcome(&self, value: &str) -> String {
        let ty = self.body.result.clone().unwrap_or(Head::Unknown.into());
        with_variables(&format!("({value}: {ty})"), &self.body.lent)
    }

    /// The term for a body that no jump leaves. It can read the variables in scope.
    pub(super) fn closed(
        &mut self,
        place: [Span; 2],
        result: Option<Ty>,
        work: impl FnOnce(&mut Self) -> Result<Atom>,
    ) -> Result<String> {
        let (variables, count) = (mem::take(&mut self.body.variables), self.names + 1);
        let (outer_count, old) = (variables.len(), self.body.old);
        let outer = mem::replace(&mut self.body, Body { variables, floor: count, result, old, ..Body::default() });
        let value = work(self)?;
        let last = self.mark(place) + &self.outcome(&value);
        let mut inner = mem::replace(&mut self.body, outer);
        inner.variables.truncate(outer_count);
        self.body.variables = inner.variables;
        Ok(inner.block.close_catching(&last))
    }

    /// Runs `work`, and also says whether what it translated assigns to an outer variable or jumps.
    pub(super) fn watching<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T>) -> Result<(T, bool)> {
        let (before, first) = (self.body.effects.len(), self.names + 1);
        let result = work(self)?;
        Ok((result, self.body.effects[before..].iter().any(|effect| effect.is_none_or(|id| id < first))))
    }
}
