//! Panics that Rust reaches, though the value of a claim does not need them.
//!
//! The normal form of `Some(a + b).is_some()` is `true`, so these are looked for in the claim as it was written.

use stlc_core::error::{Error, Result};
use stlc_core::eval;
use stlc_core::flat::outline::Outline;
use stlc_core::flat::symbol::Keyword;
use stlc_core::limits::{Budget, Limit};
use stlc_core::node_types::NodeTypes;
use stlc_core::passes::declarations;
use stlc_core::typed::TypedTerm;
use stlc_core::types::table::{Table, TypeId};

use super::confirm::Arguments;
use super::counterexample::Counterexample;
use super::inputs::Inputs;
use super::strict::Computed;
use super::witness::Witness;
use super::{Outcome, in_doubt, is_impossible, lower_unreduced, search};
use crate::circuit::Circuit;
use crate::circuit::failure::Reading;
use crate::circuit::symbolic::{Lowering, Symbolic};

/// How a claim is run.
#[derive(Clone, Copy)]
pub(crate) enum Run<'a> {
    /// All of it is plain Rust. The claim's value is known never to fail.
    PlainRustWithTotalValue,
    /// All of it is plain Rust, and nothing is known of it.
    PlainRust,
    /// It calls the emitted functions. The term starts with a `let` for each of these definitions.
    AsCaller(&'a [Keyword]),
}

/// `Equal` if no input makes `term` panic. A counterexample has the panic as its result.
pub(crate) fn find_panic(term: &TypedTerm, run: Run<'_>, reading: Reading) -> Result<Outcome> {
    // With no input there is one run, and the evaluator is far quicker at it.
    if !term.ty.holds_function() && declarations::assumptions(&term.flat.symbols)?.is_empty() {
        match (eval::first_failure(&term.flat, term.limits, reading == Reading::Exact)?, run) {
            (None, _) => return Ok(Outcome::Equal),
            (Some(failure), Run::PlainRustWithTotalValue | Run::PlainRust) => {
                return Ok(panicking(Arguments::default(), failure));
            }
            (Some(_), Run::AsCaller(_)) => {}
        }
    }
    let outcome = lower_unreduced(term, reading, &mut |lowering| {
        let outcome = search_for_panic(lowering, term, run);
        in_doubt(outcome, lowering.world.doubt)
    })?;
    let is_open = matches!(outcome, Outcome::Unknown(_)) && !matches!(run, Run::PlainRust);
    Ok(if is_open && no_run_panics(term, run, reading).unwrap_or(false) { Outcome::Equal } else { outcome })
}

/// Whether nothing panics, whatever the loops and the unknown functions of functions give.
fn no_run_panics(term: &TypedTerm, run: Run<'_>, reading: Reading) -> Result<bool> {
    let outline = Outline::within(&term.flat, &term.limits)?;
    let NodeTypes { table, types, .. } = NodeTypes::of(term, &outline, &|_, _| Table::NAT)?;
    let budget = Budget::new(term.limits, Limit::SolverEffort);
    let mut lowering = Lowering::new(Inputs::default(), &outline, (table, types), reading, budget);
    lowering.world.overapproximates = true;
    let (result, _) = on_unknowns(&mut lowering, run)?;
    let goal = lowering.circuit.fails(result.effect);
    is_impossible(&mut lowering, goal)
}

/// Runs the term on unknown arguments, which are returned too.
fn on_unknowns(lowering: &mut Lowering<'_, Inputs>, run: Run<'_>) -> Result<(Computed, Vec<(Symbolic, TypeId)>)> {
    let mut result = match run {
        Run::PlainRustWithTotalValue => lowering.as_plain_rust()?,
        Run::PlainRust => lowering.strictly()?,
        Run::AsCaller(definitions) => lowering.as_caller(definitions)?,
    };
    let ((params, ty), mut unknowns) = (lowering.table.uncurry(lowering.types[0]), Vec::new());
    for ty in params {
        let unknown = lowering.unknown(ty)?;
        result = lowering.call(result.value, unknown).map(|next| lowering.following(result.effect, next))?;
        unknowns.push((unknown, ty));
    }
    let later = lowering.any_use(result.value, ty)?;
    result.effect = lowering.circuit.and(result.effect, later);
    Ok((result, unknowns))
}

fn search_for_panic(lowering: &mut Lowering<'_, Inputs>, term: &TypedTerm, run: Run<'_>) -> Result<Outcome> {
    let (result, unknowns) = on_unknowns(lowering, run)?;
    let mut goal = lowering.circuit.fails(result.effect);
    if let Run::PlainRustWithTotalValue = run {
        // This spares the solver from showing again that the operations which the value needs do not fail.
        let whole = lowering.whole(result.value)?;
        let value_fails = lowering.circuit.fails(whole);
        goal = lowering.circuit.branch(value_fails, Circuit::FALSE, goal);
    }
    let (translation, answer) = search(lowering, goal)?;
    let Some(model) = answer? else { return Ok(Outcome::Equal) };
    let is_exact = lowering.circuit.reading == Reading::Exact;
    let arguments = Arguments::of(&mut Witness::new(lowering, translation, model), &unknowns, &[term])?;
    Ok(match eval::first_failure(&arguments.given_to(term)?, term.limits, is_exact)? {
        Some(failure) => panicking(arguments, failure),
        None => Outcome::Unknown("a function that it gives, or passes to an unknown function, may panic when called"),
    })
}

fn panicking(Arguments { passed, assumed }: Arguments, failure: Error) -> Outcome {
    let results = [Err(failure.clone()), Err(failure)];
    Outcome::Different(Box::new(Counterexample { arguments: passed, assumptions: assumed, results, outgrown: None }))
}
