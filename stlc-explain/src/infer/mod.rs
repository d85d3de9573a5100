//! Type inference as a textbook has it: [`rules`] collects equations between types, and [`unify`] solves them.
//!
//! The checker of `stlc` gets the same result in another order, and with more forms. Each result here is compared with its.

mod failure;
mod notation;
mod rules;
mod unify;

use std::collections::{BTreeSet, HashMap, HashSet};

use stlc_runtime::{Context, ErrorKind, Spelling, Term, Type, TypeView};

pub use self::failure::failing_typing;
use self::notation::Notation;
use self::rules::Solver;
use self::unify::Action;
use crate::bounds::{Bound, Bounds, Error, brief, expr_depth, with_stack};
use crate::judgement::{Judgement, Turnstile};

/// A level of [`rules`] takes as much stack as this many of a plainer recursion.
const LEVELS_PER_RULE: usize = 3;

/// How the type of a term is inferred. Type variables are Greek letters.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Inference {
    /// The term.
    pub term: String,
    /// The type that the rules give it, before the constraints are solved.
    pub ty: String,
    /// Each part of the term that got new variables, as in `f x : γ`, and each generic `let`.
    pub unknowns: Vec<String>,
    /// What the rules need, in the order in which it is solved.
    pub constraints: Vec<Equation>,
    /// Each step. Its equation has all earlier bindings put in.
    pub unification: Vec<Equation>,
    /// [`ty`](Self::ty) with the solution put in, or else the sentence that says why there is none.
    pub solution: Result<String, String>,
    /// The term with its principal type as the checker names it, after its free variables if it has any.
    pub principal: Option<String>,
    /// The bounds that it was cut at.
    pub cuts: BTreeSet<Bound>,
}

/// A line of an [`Inference`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Equation {
    /// The constraint that it is or comes from, counted from 1.
    pub number: usize,
    /// The two types.
    pub sides: [String; 2],
    /// The typing rule of a constraint. For a step: `drop`, `bind`, `decompose`, `occurs` or `clash`.
    pub rule: &'static str,
    /// The term that a constraint's rule is for, or the `α ↦ T` of a `bind`.
    pub detail: Option<String>,
}

/// Infers the principal type of a term, or finds the constraint that has no solution.
///
/// ```
/// # use stlc_explain::{Bounds, infer};
/// # use stlc_runtime::{Context, Expr, Spelling};
/// let term: Expr = "|f, x| f(f(x))".parse()?;
/// let inference = infer(&Context::new(), &term.into(), Spelling::default(), Bounds::default())?;
/// assert_eq!(inference.constraints[1].sides, ["α", "γ -> δ"]);
/// assert_eq!(inference.solution.as_deref(), Ok("(δ -> δ) -> δ -> δ"));
/// # Ok::<(), stlc_explain::Error>(())
/// ```
///
/// # Errors
/// The checker's, if it refuses the term for another reason than a clash. [`Error::NoRule`] for a form of Rust's.
pub fn infer(context: &Context, judgement: &Judgement, spelling: Spelling, bounds: Bounds) -> Result<Inference, Error> {
    let (mut solver, checked) = solve(context, judgement, spelling, bounds)?;
    if let Some(node) = solver.unbound {
        return Err(Error::Unbound(brief(&solver.nodes[node].term)));
    }
    let notation = Notation::new(&solver, spelling, bounds);
    let sides = |sides: [&Type; 2]| sides.map(|side| notation.ty(side));
    let unknowns = solver.unknowns.iter().take(bounds.rules);
    let constraints = solver.constraints.iter().zip(1..).take(bounds.rules).map(|(constraint, number)| {
        let node = &solver.nodes[constraint.node];
        let is_claim = judgement.ty.is_some() && number == solver.constraints.len();
        let (rule, detail) = if is_claim { ("claim", None) } else { (node.rule, Some(notation.term(&node.term))) };
        Equation { number, sides: sides([&constraint.found, &constraint.wanted]), rule, detail }
    });
    let unification = solver.steps.iter().take(bounds.steps).map(|step| {
        let (rule, detail) = match &step.action {
            Action::Drop => ("drop", None),
            Action::Bind(variable, ty) => ("bind", Some(sides([&Type::var(*variable), ty]).join(" ↦ "))),
            Action::Decompose => ("decompose", None),
            Action::Occurs(..) => ("occurs", None),
            Action::Clash => ("clash", None),
        };
        Equation { number: step.constraint + 1, sides: sides(step.sides.each_ref()), rule, detail }
    });
    let mut inference = Inference {
        term: notation.term(&judgement.term),
        ty: notation.ty(&solver.nodes[0].ty),
        unknowns: unknowns
            .map(|(term, scheme)| format!("{} : {}", notation.term(term), notation.scheme(scheme)))
            .collect(),
        constraints: constraints.collect(),
        unification: unification.collect(),
        solution: match solver.steps.last().filter(|_| solver.has_failed) {
            Some(last) => Err(format!("Constraint {} fails: {}.", last.constraint + 1, notation.clash(last))),
            None => Ok(notation.ty(&solver.solution.apply(&solver.nodes[0].ty, &mut solver.budget)?)),
        },
        principal: checked.map(|term| {
            let free = judgement.assumptions.clone().unwrap_or_else(|| term.free_variables());
            let (turnstile, ty) = (Turnstile(&free, spelling), term.ty().spelled(spelling));
            notation.text(&format_args!("{turnstile}{} : {ty}", judgement.term.spelled(spelling)))
        }),
        cuts: BTreeSet::new(),
    };
    let has_more_rules = solver.unknowns.len().max(solver.constraints.len()) > bounds.rules;
    inference.cuts.extend(has_more_rules.then_some(Bound::Rules));
    inference.cuts.extend((solver.steps.len() > bounds.steps).then_some(Bound::Steps));
    inference.cuts.extend(notation.has_cut.get().then_some(Bound::Length));
    Ok(inference)
}

/// Runs the algorithm and the checker. They agree: the checked term is there just if the solver has not failed.
fn solve<'a>(
    context: &'a Context,
    judgement: &Judgement,
    spelling: Spelling,
    bounds: Bounds,
) -> Result<(Solver<'a>, Option<Term>), Error> {
    let levels = LEVELS_PER_RULE * expr_depth(&judgement.term, bounds)?;
    let mut solver = with_stack(levels, || Solver::run(context, judgement, spelling))?;
    let checked = match judgement.check(context) {
        _ if solver.unbound.is_some() => None,
        Err(error) if solver.has_failed && error.kind() == ErrorKind::Type => None,
        Err(error) => return Err(error.into()),
        Ok(term) if !solver.has_failed && has_same_types(&mut solver, &term)? => Some(term),
        Ok(_) => return Err(Error::NoRule(brief(&judgement.term.spelled(spelling)))),
    };
    Ok((solver, checked))
}

/// Whether the term and its free variables have the solver's types, but for the names of variables. The checker makes a
/// base type of a variable in the type of a free variable.
fn has_same_types(solver: &mut Solver<'_>, term: &Term) -> Result<bool, Error> {
    let (mut todo, free) =
        (vec![(solver.nodes[0].ty.clone(), term.ty())], HashMap::<_, _>::from_iter(term.free_variables()));
    let visible: HashMap<&String, &Type> = solver.free.iter().map(|(name, scheme)| (name, &scheme.ty)).collect();
    todo.extend(visible.into_iter().filter_map(|(name, ty)| Some((ty.clone(), free.get(name)?.clone()))));
    let (mut renaming, mut seen) = (HashMap::new(), HashSet::new());
    while let Some((ours, theirs)) = todo.pop() {
        let ours = solver.solution.apply(&ours, &mut solver.budget)?;
        let fits = match (ours.view(), theirs.view()) {
            _ if !seen.insert((ours.clone(), theirs.clone())) => continue,
            (TypeView::Var(_), TypeView::Base(name)) if solver.base_types.contains(name) => false,
            (TypeView::Var(variable), TypeView::Var(_) | TypeView::Base(_)) => {
                renaming.insert(variable, theirs.clone()).is_none()
            }
            _ => ours.has_head_of(&theirs),
        };
        if !fits {
            return Ok(false);
        }
        todo.extend(ours.parts().into_iter().zip(theirs.parts()));
    }
    Ok(renaming.values().collect::<HashSet<_>>().len() == renaming.len())
}
