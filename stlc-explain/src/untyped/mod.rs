//! Reduction with no type check, one redex at a time. It need not end.

mod contract;
#[cfg(feature = "sheet")]
pub(crate) mod definitions;
mod endless;
mod substitute;

use stlc_runtime::__private::{Budget, Limit};
use stlc_runtime::{Expr, ExprView, Limits, Spelling};

pub(crate) use self::contract::spine;
use self::contract::{contract, needs_argument};
use self::endless::History;
use self::substitute::STEPS_PER_NODE;
use crate::bounds::{Bound, Bounds, Error, brief, cut, expr_depth, with_stack};
use crate::nameless::{Scope, nameless};
use crate::reduction::{BLANK, Ending, Reduction, StepOptions};
use crate::steps::Strategy;

/// The path to a redex from the inside out, its rule, and what the term becomes.
type Reduced = Option<(Vec<usize>, &'static str, Expr)>;

impl Reduction {
    /// The steps of a term that need not have a type. Its annotations are ignored.
    /// [`Context::parse_expr`](stlc_runtime::Context::parse_expr) reads such a term.
    ///
    /// ```
    /// # use stlc_explain::{Bounds, Ending, Reduction, StepOptions};
    /// # use stlc_runtime::{Limits, Spelling};
    /// let omega = "(|x| x(x))(|x| x(x))".parse()?;
    /// let (options, spelling) = (StepOptions::default(), Spelling::default());
    /// let reduction = Reduction::untyped(&omega, options, spelling, Limits::default(), Bounds::default())?;
    /// assert_eq!((reduction.lines.len(), reduction.ending), (2, Some(Ending::Cycle(0))));
    /// # Ok::<(), stlc_explain::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the term is too large to start with, has a form that only types give a meaning, or has a first step past the `steps` limit.
    pub fn untyped(
        term: &Expr,
        options: StepOptions,
        spelling: Spelling,
        limits: Limits,
        bounds: Bounds,
    ) -> Result<Reduction, Error> {
        let (budget, spelling) = (&mut Budget::new(limits, Limit::Steps), options.spelling(spelling));
        let (mut reduction, mut history, mut growth) = (Reduction::empty(), History::default(), None);
        let mut depth = expr_depth(term, bounds)?;
        let (mut term, mut rule) = (with_stack(depth, || erased(term, spelling))?, None);
        let ending = loop {
            let step = reduction.lines.len();
            let found = with_stack(depth, || {
                let shown = if options.de_bruijn { nameless(&term) } else { term.clone() };
                reduction.push(cut(&shown.spelled(spelling), bounds.length), rule);
                let Some((mut path, rule, after)) = reduce(&term, options, &mut Scope::default(), budget)? else {
                    return Ok(None);
                };
                path.reverse();
                let texts = [blanked(&shown, &path), shown].map(|term| term.spelled(spelling).to_string());
                budget.spend(texts[1].len())?;
                Ok(Some((history.notice(step, &term, &path, budget)?, texts, rule, after)))
            });
            if step > 0 && budget.left() == 0 {
                reduction.cuts.insert(Bound::Work);
                break growth.unwrap_or(Ending::Stopped);
            }
            let Some((noticed, [without, whole], next_rule, after)) = found? else { break Ending::Done };
            growth = growth.or(noticed);
            match noticed {
                Some(cycle @ Ending::Cycle(_)) => break cycle,
                Some(growth) if !options.follows_growth => break growth,
                _ => {}
            }
            match expr_depth(&after, bounds) {
                Ok(next) if step < bounds.steps => (term, depth, rule) = (after, next, Some(next_rule)),
                outcome => {
                    reduction.cuts.insert(if outcome.is_ok() { Bound::Steps } else { Bound::Nodes });
                    break growth.unwrap_or(Ending::Stopped);
                }
            }
            reduction.mark_redex(&whole, &without);
        };
        Ok(Reduction { ending: Some(ending), ..reduction })
    }
}

/// `term` without its ascriptions, if each of its forms has a rule.
pub(crate) fn erased(term: &Expr, spelling: Spelling) -> Result<Expr, Error> {
    if let Some(inner) = term.ascribed() {
        return erased(inner, spelling);
    }
    let has_rule = match term.view() {
        ExprView::Lam { param: pattern, .. } | ExprView::Let { pattern, .. } => pattern.name().is_some(),
        ExprView::Match(_, arms) => arms.iter().all(|(pattern, _)| pattern.variant().is_some()),
        ExprView::Var("iter") | ExprView::Integer { .. } | ExprView::Neg(_) | ExprView::Cast(_) => false,
        _ => true,
    };
    if !has_rule {
        return Err(Error::NoRule(brief(&term.spelled(spelling))));
    }
    let mut parts = Vec::new();
    for part in term.children() {
        parts.push(erased(part, spelling)?);
    }
    Ok(term.with_children(parts))
}

fn reduce(term: &Expr, options: StepOptions, scope: &mut Scope, budget: &mut Budget) -> Result<Reduced, Error> {
    budget.spend(STEPS_PER_NODE)?;
    let here = |scope: &Scope, budget: &mut Budget| {
        Ok(contract(term, scope, options.eta, budget)?.map(|(rule, result)| (Vec::new(), rule, result)))
    };
    let is_outermost_first = matches!(options.strategy, Strategy::Normal | Strategy::Name);
    if is_outermost_first && let Some(found) = here(scope, budget)? {
        return Ok(Some(found));
    }
    for (index, part) in term.children().into_iter().enumerate().take(reach(term, options.strategy, scope)) {
        let found = scope.within(&term.binders(index), |scope| reduce(part, options, scope, budget))?;
        if let Some((mut path, rule, result)) = found {
            path.push(index);
            return Ok(Some((path, rule, with_part(term, index, result))));
        }
    }
    if is_outermost_first { Ok(None) } else { here(scope, budget) }
}

/// The rule and the whole result, if `term` has a redex at `path`, whatever the strategy.
pub(crate) fn contract_at(
    term: &Expr,
    path: &[usize],
    has_eta: bool,
    scope: &mut Scope,
    budget: &mut Budget,
) -> Result<Option<(&'static str, Expr)>, Error> {
    let Some((&index, rest)) = path.split_first() else { return Ok(contract(term, scope, has_eta, budget)?) };
    let part = term.children()[index];
    let found = scope.within(&term.binders(index), |scope| contract_at(part, rest, has_eta, scope, budget))?;
    Ok(found.map(|(rule, result)| (rule, with_part(term, index, result))))
}

/// How many of its first parts the strategy looks into.
fn reach(term: &Expr, strategy: Strategy, scope: &Scope) -> usize {
    match (strategy, term.view()) {
        (Strategy::Normal | Strategy::Applicative, _) => usize::MAX,
        (_, ExprView::Lam { .. }) | (Strategy::Name, ExprView::Tuple(_) | ExprView::Struct(..)) => 0,
        (_, ExprView::Cond(..) | ExprView::Match(..) | ExprView::Let { .. }) => 1,
        (Strategy::Name, ExprView::App(..)) if !needs_argument(term, scope) => 1,
        _ => usize::MAX,
    }
}

fn with_part(term: &Expr, index: usize, new: Expr) -> Expr {
    let mut parts: Vec<Expr> = term.children().into_iter().cloned().collect();
    parts[index] = new;
    term.with_children(parts)
}

pub(crate) fn blanked(term: &Expr, path: &[usize]) -> Expr {
    match path.split_first() {
        Some((&index, rest)) => with_part(term, index, blanked(term.children()[index], rest)),
        None => Expr::var(BLANK),
    }
}
