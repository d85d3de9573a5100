//! Whether two terms give the same answer for all arguments.
//!
//! Equal normal forms settle it, and so do different η-long forms in the pure calculus. Otherwise both terms are
//! lowered to one circuit over unknown [`inputs`], and the [`solver`] looks for values on which they differ. What it
//! finds is made into terms again by [`witness`], and is believed only if the evaluator agrees.

mod effort;
mod gates;
mod inputs;
mod solver;
mod witness;

use std::fmt;

use stlc_core::error::{ErrorKind, Result, quoted};
use stlc_core::eta::eta_long;
use stlc_core::flat::FlatTerm;
use stlc_core::flat::node::Node;
use stlc_core::flat::outline::Outline;
use stlc_core::flat::symbol::Symbol;
use stlc_core::limits::{Budget, Limit};
use stlc_core::passes::alpha;
use stlc_core::passes::declarations::Declarations;
use stlc_core::passes::link::Linker;
use stlc_core::passes::sharing::Sharing;
use stlc_core::support::stack;
use stlc_core::syntax::name::{Name, Written};
use stlc_core::typed::TypedTerm;
use stlc_core::types::decl::Constructor;
use stlc_core::types::table::Table;
use stlc_core::types::ty::{Head, Type};
use stlc_core::typing::Exact;

use crate::circuit::symbolic::{Form, Lowering, Points};
use inputs::Inputs;
use solver::{Search, Solver};

pub enum Outcome {
    Equal,
    Different(Box<Counterexample>),
    /// With the reason.
    Unknown(&'static str),
}

#[derive(Clone)]
pub struct Counterexample {
    /// With the name of the parameter, where a side has one.
    pub arguments: Vec<(Option<Name>, TypedTerm)>,
    pub assumptions: Vec<(Name, TypedTerm)>,
    /// What each side gives. With no arguments or assumptions, these are normal forms.
    pub(crate) results: [TypedTerm; 2],
}

impl Counterexample {
    fn without_inputs(results: [TypedTerm; 2]) -> Box<Counterexample> {
        Box::new(Counterexample { arguments: Vec::new(), assumptions: Vec::new(), results })
    }

    /// A line for each input.
    pub(crate) fn inputs(&self) -> Vec<String> {
        let assumed =
            self.assumptions.iter().map(|(name, value)| (format!("the assumed {}", quoted(&Written(name))), value));
        let passed = self.arguments.iter().zip(1..).map(|((name, value), number)| match name {
            Some(name) => (quoted(&Written(name)), value),
            None => (format!("argument {number}"), value),
        });
        assumed.chain(passed).map(|(what, value)| format!("{what} is {}", witness::shown(value))).collect()
    }
}

impl fmt::Display for Counterexample {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (inputs, [left, right]) = (self.inputs(), &self.results);
        if !inputs.is_empty() {
            write!(f, "when {}, ", inputs.join(" and "))?;
        }
        write!(f, "the left side gives {} and the right side gives {}", left.quoted(), right.quoted())
    }
}

pub fn decide(left: &TypedTerm, right: &TypedTerm) -> Result<Outcome> {
    left.join(right, Linker::default())?;
    let (ty, limits) = (right.unify_type(&left.ty)?, left.limits);
    let at_type = |side: &TypedTerm| TypedTerm { flat: side.flat.clone(), ty: ty.clone(), limits };
    let sides = [at_type(left).normalize(Sharing::Always)?, at_type(right).normalize(Sharing::Always)?];
    if alpha::equal(&sides[0].flat, &sides[1].flat) {
        return Ok(Outcome::Equal);
    }
    let mut linker = Linker::default();
    let pair = linker.symbol(Symbol::Constructor(Constructor::Tuple(2)));
    linker.push(Node::Construct(pair));
    let (both, declarations) = sides[0].join(&sides[1], linker)?;
    let is_pure = ty.is_pure()
        && declarations.assumptions.values().all(|assumption| assumption.ty.is_pure())
        && both
            .nodes()
            .skip(1)
            .all(|node| matches!(node, Node::Var(_) | Node::Lam(_) | Node::App | Node::Let(_) | Node::Free(_)));
    match eta_long(&sides[0]).and_then(|left| Ok([left, eta_long(&sides[1])?])) {
        Ok([left, right]) if alpha::equal(&left.flat, &right.flat) => Ok(Outcome::Equal),
        Ok(results) if is_pure => Ok(Outcome::Different(Counterexample::without_inputs(results))),
        Err(error) if is_pure => Err(error),
        _ => stack::with_room(usize::MAX, || search(&sides, &both, &declarations)),
    }
}

/// `both` is the pair of the two sides.
fn search(sides: &[TypedTerm; 2], both: &FlatTerm, declarations: &Declarations) -> Result<Outcome> {
    let ty = Type::applied(Head::Tuple, &[sides[0].ty.clone(), sides[0].ty.clone()]);
    // Nothing can be done with a value of a variable type but pass it on, so numbers serve as well as any type.
    let Exact { flat, typing } =
        Exact::of(&TypedTerm { flat: both.clone(), ty, limits: sides[0].limits }, &|_, _| Table::NAT)?;
    let outline = Outline::new(&flat);
    let mut lowering =
        Lowering::new(Inputs::default(), &outline, typing, Budget::new(sides[0].limits, Limit::SolverEffort));
    match (refute(&mut lowering, sides, declarations), lowering.world.doubt) {
        (Err(error), Some(doubt)) if error.kind() == ErrorKind::Limit => Ok(Outcome::Unknown(doubt)),
        (Ok(Outcome::Equal), Some(doubt)) => Ok(Outcome::Unknown(doubt)),
        (outcome, _) => outcome,
    }
}

fn refute(lowering: &mut Lowering<'_, Inputs>, sides: &[TypedTerm; 2], declarations: &Declarations) -> Result<Outcome> {
    let ty = lowering.table.parts(lowering.types[0])[0];
    let pair = lowering.root()?;
    let Form::Data(_, mut results) = lowering.form(pair).clone() else { unreachable!("the sides were put in a pair") };
    let (params, result_type) = lowering.table.uncurry(ty);
    let mut arguments = Vec::new();
    for ty in params {
        let argument = lowering.unknown(ty)?;
        results = vec![lowering.apply(results[0], argument)?, lowering.apply(results[1], argument)?];
        arguments.push((argument, ty));
    }
    let same = lowering.equal(results[0], results[1], result_type, Points::Any)?;
    let goal = lowering.circuit.not(same);
    let goal = lowering.circuit.and(lowering.world.bounds, goal);
    let mut solver = Solver::new(&lowering.circuit, goal, lowering.budget)?;
    let question = witness::Question { sides, declarations, arguments, left: (results[0], result_type) };
    if let Some(model) = solver.search(Search::SmallInputs)?
        && let Ok(found) = witness::confirm(lowering, &question, model)?
    {
        return Ok(Outcome::Different(found));
    }
    match solver.search(Search::WithoutOverflow)? {
        Some(model) => {
            Ok(witness::confirm(lowering, &question, model)?.map_or_else(Outcome::Unknown, Outcome::Different))
        }
        // Calls of an unknown function are compared with one another, also with those that are not reached. To rule
        // out overflow in their arguments rules out too much, so the proof must hold with wrapping arithmetic.
        None if lowering.world.has_functions() && solver.search(Search::Wrapping)?.is_some() => {
            Ok(Outcome::Unknown("arithmetic that may overflow meets an unknown function"))
        }
        None => Ok(Outcome::Equal),
    }
}
