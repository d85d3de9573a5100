//! What each assertion claims, and what is said when it does not hold.

use stlc_core::error::{Error, ErrorKind, Result};
use stlc_core::flat::node::Node;
use stlc_core::flat::symbol::{Keyword, Symbol};
use stlc_core::load::assertions::Statement;
use stlc_core::numbers::Numeric;
use stlc_core::numbers::operation::{Mode, Primitive};
use stlc_core::passes::link::Linker;
use stlc_core::support::loops::{CollectVec, PushAll};
use stlc_core::support::stack;
use stlc_core::syntax::item::{Claim, Relation};
use stlc_core::syntax::quotation::Phrase;
use stlc_core::typed::TypedTerm;
use stlc_core::types::table::Table;
use stlc_core::types::ty::Type;
use stlc_core::warning::Warning;

use crate::circuit::OnFailure;
use crate::circuit::failure::Reading;
use crate::equivalence::panics::{Run, find_panic};
use crate::equivalence::{Counterexample, Outcome, Sides, vacuity};

/// Succeeds if the claim is proved.
pub fn prove(claim: &Claim<Statement>) -> Result<Vec<Warning>> {
    stack::with_room(usize::MAX, || {
        let (statements, sides) = match &claim.relation {
            Relation::Holds => (vec![&claim.left], Sides::new(&claim.left.term, &always_true(&claim.left.term)?)?),
            Relation::IsTotal => (vec![&claim.left], Sides::new(&claim.left.term, &claim.left.term)?),
            Relation::Equals(right) | Relation::DiffersFrom(right) => {
                (vec![&claim.left, right], Sides::new(&claim.left.term, &right.term)?)
            }
        };
        let mut warnings = Vec::new();
        warnings.push_all(prove_value(claim, &sides)?);
        for &statement in &statements {
            mind_unseen_overflows(claim, statement, &sides.0[0].ty)?;
            warnings.push_all(mind_panics(claim, statement, &sides.0[0].ty)?);
        }
        if matches!(claim.relation, Relation::Holds) && vacuity::has_unmet_precondition(&claim.left) {
            let warning = Warning::new("no input meets the precondition of this claim")
                .note("so its conclusion is never tested, and the claim would hold with `false` in that place");
            warnings.push(warning.help("look for a mistake in the precondition"));
        }
        Ok(warnings)
    })
}

/// `Equal` if no input makes `term` panic when it is run as plain Rust. A counterexample has the first panic as its failure.
pub fn find_any_panic(term: &TypedTerm) -> Result<Outcome> {
    stack::with_room(usize::MAX, || find_panic(term, Run::PlainRust, Reading::Bounded))
}

/// Succeeds if the sides give the values that are claimed. Warns if that is proved only where nothing overflows.
fn prove_value(claim: &Claim<Statement>, sides: &Sides) -> Result<Option<Warning>> {
    let judge = |outcome| judge(claim, &claim.relation, outcome).map(|()| None);
    if let Relation::IsTotal = claim.relation {
        return judge(sides.compare(Reading::Bounded, OnFailure::Refutes)?);
    }
    let denies = matches!(claim.relation, Relation::DiffersFrom(_));
    // A failure refutes `assert_ne!` too, so one difference is not enough to look for.
    for side in sides.0.iter().filter(|side| denies && Reading::Exact.finds_risk_in(&side.flat)) {
        let alone = Sides([side.clone(), side.clone()]);
        self::judge(claim, &Relation::IsTotal, alone.compare(Reading::Exact, OnFailure::Refutes)?)?;
    }
    let outcome = sides.compare(Reading::Exact, OnFailure::Refutes);
    let is_open = outcome
        .as_ref()
        .map_or_else(|error| error.kind() == ErrorKind::Limit, |outcome| matches!(outcome, Outcome::Unknown(_)));
    if is_open && may_leave_overflow_out(sides) {
        match sides.compare(Reading::Bounded, OnFailure::Excuses) {
            Ok(Outcome::Equal) if !denies && vacuity::always_overflows(sides).unwrap_or(false) => {
                return Err(failure(claim, "could not be decided")
                    .note("on every input a `nat` passes `u64::MAX`, and exact arithmetic gave no answer")
                    .help("state the claim for smaller numbers"));
            }
            Ok(Outcome::Equal) if !denies => return Ok(Some(only_without_overflow())),
            Ok(different @ Outcome::Different(_)) => return judge(different),
            _ => {}
        }
    }
    judge(outcome?)
}

/// A claim over `nat` is judged in exact arithmetic. But whoever calls a `fn` with no `nat` in its signature did not ask
/// for that, so an overflow that is found within such a function refutes the claim.
fn mind_unseen_overflows(claim: &Claim<Statement>, statement: &Statement, ty: &Type) -> Result<()> {
    if !statement.written.failures().outgrows_unseen || matches!(claim.relation, Relation::IsTotal) {
        return Ok(());
    }
    let ((term, definitions), mut keywords) = (statement.as_emitted(ty)?, Vec::new());
    for definition in definitions {
        // The calls of a constant are not counted.
        let is_left_out = definition.keyword == Keyword::Fn && !definition.hides_an_overflow();
        keywords.push(if is_left_out { Keyword::Const } else { definition.keyword });
    }
    match find_panic(&term, Run::AsCaller(&keywords), Reading::Bounded) {
        Ok(found @ Outcome::Different(_)) => judge(claim, &Relation::IsTotal, found),
        _ => Ok(()),
    }
}

/// Fails if an emitted function panics when the statement calls it. Warns if only the same text as plain Rust does.
fn mind_panics(claim: &Claim<Statement>, statement: &Statement, ty: &Type) -> Result<Option<Warning>> {
    let reading = if let Relation::IsTotal = claim.relation { Reading::Bounded } else { Reading::Exact };
    if !reading.finds_risk_in(&statement.written) {
        return Ok(None);
    }
    let in_plain_rust =
        statement.as_written(ty).and_then(|term| find_panic(&term, Run::PlainRustWithTotalValue, reading));
    if let Ok(Outcome::Equal) = in_plain_rust {
        return Ok(None);
    }
    let (term, definitions) = statement.as_emitted(ty)?;
    let keywords = definitions.iter().map(|definition| definition.keyword).collect_vec();
    if keywords.contains(&Keyword::Fn) && reading.finds_risk_in(&term.flat) {
        let why = "an emitted function computes its whole result, and all that it passes to a callback";
        judge(claim, &Relation::IsTotal, find_panic(&term, Run::AsCaller(&keywords), reading)?)
            .map_err(|error| error.note(why))?;
    }
    let undecided = Warning::new("this claim holds, but the same text as plain Rust may panic");
    let dropped = "Rust computes every argument, field and `let`; here one whose value is not needed is dropped";
    Ok(Some(match in_plain_rust {
        Ok(Outcome::Different(found)) => {
            let warning = Warning::new("the claim holds, but the same text as plain Rust would panic");
            let warning = found.circumstances().into_iter().fold(warning, Warning::note);
            let warning = found.failure().into_iter().fold(warning, Warning::because_of);
            warning.note(dropped).help("compute it only where it is needed: in an `if`, or in `then(|| …)`")
        }
        Ok(Outcome::Unknown(reason)) => undecided.note(reason).note(dropped),
        Err(error) => undecided.note(error.headline()).note(dropped),
        Ok(Outcome::Equal) => unreachable!("there is nothing to warn of"),
    }))
}

/// Whether a claim may be proved only for the inputs on which no `nat` overflows. Released programs rely on that for
/// claims whose only numbers are `nat`s, and whose only operations are `+`, `-`, `*` and comparisons.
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

fn failure(claim: &Claim<Statement>, what: &str) -> Error {
    let own_words = claim.message.as_ref().map_or_else(String::new, |message| format!(": {message}"));
    Error::new(ErrorKind::Assertion, format!("assertion {what}{own_words}"))
}

fn judge(claim: &Claim<Statement>, relation: &Relation<Statement>, outcome: Outcome) -> Result<()> {
    let failure = |what| failure(claim, what);
    Err(match (outcome, relation) {
        (Outcome::Equal, Relation::DiffersFrom(_)) => {
            failure("failed").note("the two sides give the same answer for all arguments")
        }
        (Outcome::Equal, _) | (Outcome::Different(_), Relation::DiffersFrom(_)) => return Ok(()),
        (Outcome::Unknown(reason), _) => failure("could not be decided").note(reason).help(format!(
            "give each {} a literal count, and each argument a type made of numbers and finite types",
            Phrase::Loop
        )),
        (Outcome::Different(found), relation) => refutation(failure("failed"), &found, relation),
    })
}

fn refutation(mut error: Error, found: &Counterexample, relation: &Relation<Statement>) -> Error {
    error = found.circumstances().into_iter().fold(error, Error::note);
    let [left, right] = found.outcomes();
    error = match (found.failure(), relation) {
        (Some(failure), _) if found.inputs().is_empty() => return error.because_of(failure),
        (Some(failure), _) => {
            return error.because_of(failure).help("handle this input, or leave it out of the claim with an `if`");
        }
        (None, Relation::Holds) => error.note(format!("it {left}")),
        (None, _) => error.note(format!("the left side {left}")).note(format!("the right side {right}")),
    };
    found.outgrown().into_iter().fold(error, Error::note)
}
