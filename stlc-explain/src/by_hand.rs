//! Reduction with no strategy: the reader chooses each redex. It serves the playground, and has no stable API.

use std::ops::Range;

use stlc_runtime::__private::{Budget, Limit};
use stlc_runtime::{Expr, Limits, Spelling, Subterm, Term};

use crate::bounds::{Bound, Bounds, Error, cut, depth, expr_depth, with_stack};
use crate::nameless::{Scope, nameless, nameless_subterm};
use crate::reduction::{self, Reduction, StepOptions};
use crate::steps::{Steps, part_at};
use crate::untyped;

/// A redex in the last line of a [`Reduction::by_hand`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Redex {
    /// Its place in the text of the line.
    pub bytes: Range<usize>,
    /// The rule that contracts it.
    pub rule: &'static str,
}

#[doc(hidden)]
impl Reduction {
    /// Contracts the chosen redexes in turn, and lists those of the result, outermost first and from the left.
    ///
    /// Each choice is an index into the list that the choices before it give. One that is past its list ends the
    /// reduction. The strategy of `options` plays no part, and a redex past the end of a line that is cut is not listed.
    ///
    /// ```
    /// # use stlc_explain::{Bounds, Reduction, StepOptions};
    /// # use stlc_runtime::{Spelling, Term};
    /// let term = Term::parse("(|n| n * n)(1 + 2)")?;
    /// let after = |choices| Reduction::by_hand(&term, choices, StepOptions::default(), Spelling::default(), Bounds::default());
    /// let (start, redexes) = after(&[])?;
    /// assert_eq!(&start.lines[0].text[redexes[1].bytes.clone()], "1 + 2");
    /// assert_eq!(after(&[1, 0])?.0.lines[2].text, "3 * 3");
    /// # Ok::<(), stlc_explain::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the term or its types are too large to start with.
    pub fn by_hand(
        term: &Term,
        choices: &[usize],
        options: StepOptions,
        spelling: Spelling,
        bounds: Bounds,
    ) -> Result<(Reduction, Vec<Redex>), Error> {
        let start = Typed { term: term.subterm()?, rules: &options.steps(term, bounds)? };
        follow(start, choices, options, spelling, bounds, &mut Budget::new(Limits::default(), Limit::Steps))
    }

    /// As [`by_hand`](Self::by_hand), for a term that need not have a type.
    ///
    /// # Errors
    /// As for [`untyped`](Self::untyped).
    pub fn untyped_by_hand(
        term: &Expr,
        choices: &[usize],
        options: StepOptions,
        spelling: Spelling,
        limits: Limits,
        bounds: Bounds,
    ) -> Result<(Reduction, Vec<Redex>), Error> {
        let term = with_stack(expr_depth(term, bounds)?, || untyped::erased(term, spelling))?;
        let start = Untyped { term, has_eta: options.eta };
        follow(start, choices, options, spelling, bounds, &mut Budget::new(limits, Limit::Steps))
    }
}

/// A term with its rules of reduction. A path says which part to take at each level.
trait Reducible: Sized + Send + Sync {
    fn depth(&self, bounds: Bounds) -> Result<usize, Error>;
    fn count_parts(&self, path: &[usize]) -> usize;
    /// The rule and the whole result, if there is a redex at `path`.
    fn contract(&self, path: &[usize], budget: &mut Budget) -> Result<Option<(&'static str, Self)>, Error>;
    /// The term as it is shown, perhaps with a blank in the place of one part.
    fn shown(&self, de_bruijn: bool, blank: Option<&[usize]>) -> Expr;
}

fn follow<T: Reducible>(
    mut term: T,
    choices: &[usize],
    options: StepOptions,
    spelling: Spelling,
    bounds: Bounds,
    budget: &mut Budget,
) -> Result<(Reduction, Vec<Redex>), Error> {
    let (mut reduction, mut rule, mut choices) = (Reduction::empty(), None, choices.iter());
    loop {
        let (choice, mut redexes) = (choices.next(), Vec::new());
        let next = with_stack(term.depth(bounds)?, || {
            let text = |blank: Option<&[usize]>| {
                term.shown(options.de_bruijn, blank).spelled(options.spelling(spelling)).to_string()
            };
            let (whole, mut paths) = (text(None), vec![Vec::new()]);
            reduction.push(cut(&whole, bounds.length), rule);
            let line = reduction.lines.len() - 1;
            while let Some(path) = paths.pop() {
                paths.extend((0..term.count_parts(&path)).rev().map(|index| [&path[..], &[index]].concat()));
                let Some((rule, after)) = term.contract(&path, budget)? else { continue };
                let Some(bytes) = reduction.lines[line].difference(&whole, &text(Some(&path))) else { break };
                if choice == Some(&redexes.len()) {
                    if after.depth(bounds).and_then(|depth| with_stack(depth, || Ok(()))).is_ok() {
                        reduction.lines[line].redex = Some(bytes);
                        return Ok(Some((rule, after)));
                    }
                    reduction.cuts.insert(Bound::Nodes);
                }
                redexes.push(Redex { bytes, rule });
            }
            Ok(None)
        })?;
        let Some((next_rule, after)) = next else { return Ok((reduction, redexes)) };
        (rule, term) = (Some(next_rule), after);
    }
}

struct Typed<'a> {
    term: Subterm,
    rules: &'a Steps,
}

impl Reducible for Typed<'_> {
    fn depth(&self, bounds: Bounds) -> Result<usize, Error> {
        depth(&self.term, bounds)
    }

    fn count_parts(&self, path: &[usize]) -> usize {
        part_at(&self.term, path).parts().len()
    }

    fn contract(&self, path: &[usize], _: &mut Budget) -> Result<Option<(&'static str, Self)>, Error> {
        Ok(self.rules.contract_at(&self.term, path)?.map(|(rule, term)| (rule, Typed { term, rules: self.rules })))
    }

    fn shown(&self, de_bruijn: bool, blank: Option<&[usize]>) -> Expr {
        let term = if de_bruijn { nameless_subterm(&self.term) } else { self.term.clone() };
        blank.map_or_else(|| term.clone(), |path| reduction::blanked(&term, path)).expr().clone()
    }
}

struct Untyped {
    term: Expr,
    has_eta: bool,
}

impl Reducible for Untyped {
    fn depth(&self, bounds: Bounds) -> Result<usize, Error> {
        expr_depth(&self.term, bounds)
    }

    fn count_parts(&self, path: &[usize]) -> usize {
        path.iter().fold(&self.term, |term, &index| term.children()[index]).children().len()
    }

    fn contract(&self, path: &[usize], budget: &mut Budget) -> Result<Option<(&'static str, Self)>, Error> {
        let contracted = untyped::contract_at(&self.term, path, self.has_eta, &mut Scope::default(), budget)?;
        Ok(contracted.map(|(rule, term)| (rule, Untyped { term, has_eta: self.has_eta })))
    }

    fn shown(&self, de_bruijn: bool, blank: Option<&[usize]>) -> Expr {
        let term = if de_bruijn { nameless(&self.term) } else { self.term.clone() };
        blank.map_or_else(|| term.clone(), |path| untyped::blanked(&term, path))
    }
}
