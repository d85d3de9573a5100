//! What each assertion claims, and what is said when it does not hold.

use stlc_core::error::{Error, ErrorKind, Result};
use stlc_core::flat::node::Node;
use stlc_core::flat::symbol::Symbol;
use stlc_core::numbers::Numeric;
use stlc_core::numbers::operation::{Mode, Primitive};
use stlc_core::passes::link::Linker;
use stlc_core::syntax::item::{Claim, Relation};
use stlc_core::typed::TypedTerm;
use stlc_core::types::table::Table;
use stlc_core::warning::Warning;

use crate::circuit::OnFailure;
use crate::circuit::failure::Reading;
use crate::equivalence::{Counterexample, Outcome, Sides};

/// Succeeds if the claim is proved. With a warning, it is proved only where nothing overflows.
pub fn prove(claim: &Claim<TypedTerm>) -> Result<Option<Warning>> {
    let sides = match &claim.relation {
        Relation::Holds => Sides::new(&claim.left, &always_true(&claim.left)?)?,
        Relation::IsTotal => Sides::new(&claim.left, &claim.left)?,
        Relation::Equals(right) | Relation::DiffersFrom(right) => Sides::new(&claim.left, right)?,
    };
    if let Relation::IsTotal = claim.relation {
        return judge(claim, sides.compare(Reading::Bounded, OnFailure::Refutes)?).map(|()| None);
    }
    let denies = matches!(claim.relation, Relation::DiffersFrom(_));
    // A failure refutes `assert_ne!` too, so one difference is not enough to look for.
    for side in sides.0.iter().filter(|side| denies && Reading::Exact.finds_risk_in(&side.flat)) {
        let alone = Claim { relation: Relation::IsTotal, left: side.clone(), message: claim.message.clone() };
        judge(&alone, Sides([side.clone(), side.clone()]).compare(Reading::Exact, OnFailure::Refutes)?)?;
    }
    let outcome = sides.compare(Reading::Exact, OnFailure::Refutes);
    let is_open = outcome
        .as_ref()
        .map_or_else(|error| error.kind() == ErrorKind::Limit, |outcome| matches!(outcome, Outcome::Unknown(_)));
    if is_open && may_leave_overflow_out(&sides) {
        match sides.compare(Reading::Bounded, OnFailure::Excuses) {
            Ok(Outcome::Equal) if !denies => return Ok(Some(only_without_overflow())),
            Ok(different @ Outcome::Different(_)) => return judge(claim, different).map(|()| None),
            _ => {}
        }
    }
    judge(claim, outcome?).map(|()| None)
}

/// The first release left out the inputs on which a `nat` overflows, and the claims that it could state must still pass.
/// Those are the ones with no other type of number, and no operation but these.
fn may_leave_overflow_out(sides: &Sides) -> bool {
    let is_released = |side: &TypedTerm| {
        side.flat.nodes().all(|node| match node {
            Node::Compute(operation) => {
                let (operation, _) = side.flat.symbols.operation(operation);
                let is_basic = matches!(operation.primitive, Primitive::Add | Primitive::Sub | Primitive::Mul);
                (operation.ty, operation.mode) == (Numeric::Nat, Mode::Checked)
                    && (is_basic || operation.primitive.is_comparison())
            }
            node => !matches!(node, Node::Panic(_)),
        })
    };
    sides.0.iter().all(is_released) && sides.0.iter().any(|side| Reading::Bounded.finds_risk_in(&side.flat))
}

fn only_without_overflow() -> Warning {
    Warning::new("this claim is proved only where nothing overflows")
        .note("for the inputs on which a `nat` passes `u64::MAX`, it could be neither proved nor refuted")
        .help("rule those inputs out in the claim, or show with `assert_total!` that there are none")
}

/// The term that takes the arguments of `property`, and gives `true`.
fn always_true(property: &TypedTerm) -> Result<TypedTerm> {
    let mut table = property.table();
    let ty = table.import(&property.ty)?;
    let (params, result) = table.uncurry(ty);
    table.unify(result, Table::BOOL)?;
    let mut linker = Linker::default();
    let unused = linker.symbol(Symbol::Name("_".into()));
    params.iter().for_each(|_| linker.push(Node::Lam(unused)));
    linker.push(Node::Bool(true));
    Ok(TypedTerm { flat: linker.into_flat(), ty: table.export(ty)?, limits: property.limits })
}

fn judge(claim: &Claim<TypedTerm>, outcome: Outcome) -> Result<()> {
    let failure = |what: &str| {
        let own_words = claim.message.as_ref().map_or_else(String::new, |message| format!(": {message}"));
        Error::new(ErrorKind::Assertion, format!("assertion {what}{own_words}"))
    };
    Err(match (outcome, &claim.relation) {
        (Outcome::Equal, Relation::DiffersFrom(_)) => {
            failure("failed").note("the two sides give the same answer for all arguments")
        }
        (Outcome::Equal, _) | (Outcome::Different(_), Relation::DiffersFrom(_)) => return Ok(()),
        (Outcome::Unknown(reason), _) => failure("could not be decided")
            .note(reason)
            .help("give each `iter` a literal count, and each argument a type made of numbers and finite types"),
        (Outcome::Different(found), relation) => refutation(failure("failed"), &found, relation),
    })
}

fn refutation(mut error: Error, found: &Counterexample, relation: &Relation<TypedTerm>) -> Error {
    for (index, input) in found.inputs().into_iter().enumerate() {
        error = error.note(format!("{} {input}", if index == 0 { "when" } else { "and" }));
    }
    let [left, right] = found.outcomes();
    error = match (found.results.iter().find_map(|result| result.as_ref().err()), relation) {
        (Some(failure), _) if found.inputs().is_empty() => return error.because_of(failure),
        (Some(failure), _) => {
            return error.because_of(failure).help("handle this input, or leave it out of the claim with an `if`");
        }
        (None, Relation::Holds) => error.note(format!("it {left}")),
        (None, _) => error.note(format!("the left side {left}")).note(format!("the right side {right}")),
    };
    found.outgrown().into_iter().fold(error, Error::note)
}
