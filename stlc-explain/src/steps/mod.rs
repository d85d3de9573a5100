//! Reduction, one redex at a time.

mod contract;
mod eta;
mod substitute;

use std::sync::Arc;

use stlc_runtime::{Context, Form, Part, Subterm, Term};

use crate::bounds::{Bounds, Error, depth, with_stack};
use crate::constants;
use contract::contract;

/// Which redex comes next.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Strategy {
    /// The leftmost of the outermost. It ends in the normal form.
    #[default]
    Normal,
    /// The leftmost of the innermost. It ends in the normal form too.
    Applicative,
    /// Call by name: an argument is passed as it is, and nothing is done under a binder, in a branch or inside data.
    Name,
    /// Call by value: an argument is reduced first, and nothing is done under a binder or in a branch.
    Value,
}

/// One reduction.
#[derive(Clone, Debug)]
pub struct Step {
    before: Subterm,
    path: Vec<usize>,
    rule: &'static str,
    after: Subterm,
    declarations: Arc<Context>,
}

impl Step {
    /// The whole term before it.
    #[must_use]
    pub fn before(&self) -> &Subterm {
        &self.before
    }

    /// The way to the redex: which of [`Subterm::parts`] to take at each level.
    #[must_use]
    pub fn path(&self) -> &[usize] {
        &self.path
    }

    /// `β`, `let`, `if-true`, `if-false`, `case`, `projection`, `δ`, `iter-zero`, `iter-step` or `η`. The textbook's own
    /// forms have TAPL's names, such as `E-PredSucc`, `E-PairBeta1` and `E-CaseInl`.
    #[must_use]
    pub fn rule(&self) -> &'static str {
        self.rule
    }

    /// The whole term after it.
    #[must_use]
    pub fn after(&self) -> &Subterm {
        &self.after
    }

    /// [`after`](Self::after), checked anew.
    ///
    /// # Errors
    /// If it is past the default limits.
    pub fn term(&self) -> Result<Term, Error> {
        Ok(self.declarations.check(self.after.expr())?)
    }
}

/// The iterator that [`steps`] gives. It computes each step when it is asked for, and ends after an error.
#[derive(Clone, Debug)]
pub struct Steps {
    term: Option<Subterm>,
    strategy: Strategy,
    has_eta: bool,
    bounds: Bounds,
    declarations: Arc<Context>,
}

/// The reductions of `term`. An operation that has no result, such as `1 / 0`, is no redex.
///
/// # Errors
/// If the term or its types are too large.
pub fn steps(term: &Term, strategy: Strategy, bounds: Bounds) -> Result<Steps, Error> {
    // A definition brings the types and the free variables of its term with it.
    let mut declarations = Context::new();
    declarations.define("explained′", term)?;
    Ok(Steps { term: Some(term.subterm()?), strategy, has_eta: false, bounds, declarations: declarations.into() })
}

impl Iterator for Steps {
    type Item = Result<Step, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let before = self.term.take()?;
        let found = depth(&before, self.bounds)
            .and_then(|depth| with_stack(depth, || self.step(&before, false)))
            .transpose()?;
        Some(found.and_then(|(mut path, rule, after)| {
            depth(&after, self.bounds)?;
            path.reverse();
            let after = self.retyped(&before, &path, after)?;
            self.term = Some(after.clone());
            Ok(Step { before, path, rule, after, declarations: self.declarations.clone() })
        }))
    }
}

/// The path to a redex from the inside out, its rule, and what the term becomes.
type Reduced = Option<(Vec<usize>, &'static str, Subterm)>;

impl Steps {
    /// With the rule `η` too: `λx. f x` becomes `f`, if `x` is not free in `f`.
    ///
    /// ```
    /// # use stlc_explain::{Bounds, Strategy, steps};
    /// let term = stlc_runtime::Term::parse("λf x. f x")?;
    /// let step = steps(&term, Strategy::Normal, Bounds::default())?.with_eta().next().unwrap()?;
    /// assert_eq!(step.rule(), "η");
    /// # Ok::<(), stlc_explain::Error>(())
    /// ```
    #[must_use]
    pub fn with_eta(self) -> Steps {
        Steps { has_eta: true, ..self }
    }

    /// The rule and the result, if `term` is a redex.
    fn contract(&self, term: &Subterm) -> Result<Option<(&'static str, Subterm)>, Error> {
        let eta = || Some(("η", self.has_eta.then(|| eta::contract(term))??));
        Ok(contract(term, &self.declarations)?.or_else(eta).map(|(rule, result)| (rule, result.in_place_of(term))))
    }

    /// The rule and the whole result, if `term` has a redex at `path`, whatever the strategy.
    pub(crate) fn contract_at(&self, term: &Subterm, path: &[usize]) -> Result<Option<(&'static str, Subterm)>, Error> {
        let Some((rule, result)) = self.contract(part_at(term, path))? else { return Ok(None) };
        Ok(Some((rule, self.retyped(term, path, with_part_at(term, path, result))?)))
    }

    /// `after` a step at `path`. Each copy of a generic definition has types of its own, which the checker finds.
    fn retyped(&self, before: &Subterm, path: &[usize], after: Subterm) -> Result<Subterm, Error> {
        let is_generic = !part_at(before, path).generics().is_empty();
        Ok(if is_generic { self.declarations.check(after.expr())?.subterm()? } else { after })
    }

    /// `is_inspected` says that a `match` or an operation waits for this term's data.
    fn step(&self, term: &Subterm, is_inspected: bool) -> Result<Reduced, Error> {
        let here = || Ok(self.contract(term)?.map(|(rule, result)| (Vec::new(), rule, result)));
        let is_outermost_first = matches!(self.strategy, Strategy::Normal | Strategy::Name);
        if is_outermost_first && let Some(found) = here()? {
            return Ok(Some(found));
        }
        for (index, part) in term.parts().iter().enumerate().take(self.reach(term, is_inspected)) {
            let is_inspected = matches!(term.form(), Form::Match | Form::Operation | Form::Data) || is_injection(term);
            if let Some((mut path, rule, result)) = self.step(&part.term, is_inspected)? {
                path.push(index);
                return Ok(Some((path, rule, with_part(term, index, &result))));
            }
        }
        if is_outermost_first { Ok(None) } else { here() }
    }

    /// How many of its first parts the strategy looks into.
    fn reach(&self, term: &Subterm, is_inspected: bool) -> usize {
        match (self.strategy, term.form()) {
            (Strategy::Normal | Strategy::Applicative, _) => usize::MAX,
            (_, Form::Lam) => 0,
            (Strategy::Name, Form::App) if is_injection(term) && !is_inspected => 0,
            // The other constants wait for their last argument.
            (Strategy::Name, Form::App) if constants::applied(term).is_some() => 2,
            (_, Form::If | Form::Match | Form::Let) | (Strategy::Name, Form::App | Form::Iter) => 1,
            (Strategy::Name, Form::Data) if !is_inspected => 0,
            _ => usize::MAX,
        }
    }
}

fn is_injection(term: &Subterm) -> bool {
    matches!(constants::word(term), "inl" | "inr")
}

pub(crate) fn part_at<'a>(term: &'a Subterm, path: &[usize]) -> &'a Subterm {
    path.iter().fold(term, |term, &index| &term.parts()[index].term)
}

pub(crate) fn with_part_at(term: &Subterm, path: &[usize], new: Subterm) -> Subterm {
    match path.split_first() {
        Some((&index, rest)) => with_part(term, index, &with_part_at(&term.parts()[index].term, rest, new)),
        None => new,
    }
}

pub(crate) fn with_part(term: &Subterm, index: usize, new: &Subterm) -> Subterm {
    term.map_parts(
        |at, part| if at == index { Part { binds: part.binds.clone(), term: new.clone() } } else { part.clone() },
    )
}
