//! A term of a given type. By Curry and Howard, that is a proof of the type read as a proposition.

mod formula;
mod proof;
mod search;
mod write;

use std::collections::HashSet;
use std::fmt::Display;

use stlc_runtime::__private::{Budget, Limit, with_room};
use stlc_runtime::{Context, Limits, Spelling, Term, Type};

use self::formula::Formulas;
use self::search::Search;
use crate::bounds::{Bounds, Error, cut};
use crate::judgement::Turnstile;
use crate::render::Figure;

/// Whether a type has a term.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Inhabitation {
    /// A small normal term, which the checker has accepted at that type. It need not be the smallest.
    Term(Term),
    /// There is no term, though the type is a tautology of classical logic.
    Classical,
    /// There is no term, and the type is false when base types have these truth values.
    Falsified(Vec<(String, bool)>),
}

/// Decides whether some term has the type `ty` and no free variables but `assumptions`. A variable in `ty` counts as a base type.
///
/// ```
/// # use stlc_explain::{Bounds, Inhabitation, find};
/// # use stlc_runtime::Limits;
/// let ask = |text: &str| find(&[], &text.parse()?, Limits::default(), Bounds::default());
/// let Inhabitation::Term(term) = ask("(A -> B) -> (B -> C) -> A -> C")? else { panic!("there is one") };
/// assert_eq!(format!("{term:#}"), "λf g x. g (f x)");
/// assert!(matches!(ask("((A -> B) -> A) -> A")?, Inhabitation::Classical));
/// # Ok::<(), stlc_explain::Error>(())
/// ```
///
/// # Errors
/// If the search reaches the `steps` or the `memory` limit, the term has more than [`Bounds::nodes`], a type mentions a struct or an enum,
/// or an assumption is generic.
pub fn find(assumptions: &[(String, Type)], ty: &Type, limits: Limits, bounds: Bounds) -> Result<Inhabitation, Error> {
    // With `∀` among the assumptions, no procedure decides the question.
    if let Some((name, _)) = assumptions.iter().find(|(_, ty)| ty.variable_count() > 0) {
        return Err(Error::NoRule(format!("{name}: ∀…")));
    }
    let (assumptions, ty) = with_base_types(assumptions, ty);
    let mut formulas = Formulas::default();
    let hypotheses = assumptions.iter().map(|(_, ty)| formulas.add(ty)).collect::<Result<Vec<_>, _>>()?;
    let goal = formulas.add(&ty)?;
    let mut search = Search::new(&formulas.all, Budget::new(limits, Limit::Steps));
    let text = with_room(formulas.all.len(), || {
        let mut given = Vec::new();
        for ((name, _), &id) in assumptions.iter().zip(&hypotheses) {
            given.push((search.assume(id)?, name.clone()));
        }
        match search.prove(goal)? {
            Some(proof) if search.proofs.size(proof) > bounds.nodes => Err(Error::LargeTerm),
            proof => Ok(proof.map(|proof| write::term(proof, &search.proofs, &formulas.all, given)).transpose()?),
        }
    })?;
    let Some(text) = text else {
        let falsified = formulas.falsify(&hypotheses, goal, &mut search.budget)?;
        return Ok(falsified.map_or(Inhabitation::Classical, Inhabitation::Falsified));
    };
    // Here no definition of the user's hides `fst` or `inl`.
    let mut context = Context::textbook();
    context.set_limits(limits);
    Ok(Inhabitation::Term(context.__check_judgment(&assumptions, &context.parse_expr(&text)?, Some(&ty))?))
}

/// The assumptions that no later one hides, and the type, with a base type for each variable. It has the variable's name.
fn with_base_types(assumptions: &[(String, Type)], ty: &Type) -> (Vec<(String, Type)>, Type) {
    let all = Type::tuple(assumptions.iter().map(|(_, ty)| ty.clone()).chain([ty.clone()]));
    let names: Vec<_> = all.variable_names().take(all.variable_count()).collect();
    let mut seen = HashSet::new();
    let mut visible: Vec<_> =
        assumptions.iter().rev().filter(|(name, _)| name != "_" && seen.insert(name)).cloned().collect();
    visible.reverse();
    (visible, ty.substitute(|number| Some(Type::base(&names[number]))))
}

impl Inhabitation {
    /// The answer to show, for the `assumptions` and the type that were asked about.
    ///
    /// # Errors
    /// If the term's types are too large.
    pub fn figure(
        &self,
        assumptions: &[(String, Type)],
        ty: &Type,
        spelling: Spelling,
        bounds: Bounds,
    ) -> Result<Figure, Error> {
        let shown = |value: &dyn Display| cut(value, bounds.length).0;
        let (turnstile, ty) = (shown(&Turnstile(assumptions, spelling)), shown(&ty.spelled(spelling)));
        let (lack, it) = match assumptions {
            [] => (format!("No closed term has type `{ty}`."), "It"),
            _ => (format!("No term completes `{turnstile}_ : {ty}`."), "As an implication, it"),
        };
        Ok(Figure::Remark(match self {
            Inhabitation::Term(term) => {
                return Ok(Figure::Answer(format!("{turnstile}{} : {ty}", term.subterm()?.expr().spelled(spelling))));
            }
            Inhabitation::Classical => format!("{lack} {it} is a classical tautology, but has no constructive proof."),
            Inhabitation::Falsified(values) => {
                let values: Vec<String> = values.iter().map(|(name, value)| format!("`{name}` is {value}")).collect();
                let when = if values.is_empty() { String::new() } else { format!(" when {}", values.join(" and ")) };
                format!("{lack} {it} is not a classical tautology: it is false{when}.")
            }
        }))
    }
}
