//! The last pass: proves each claim, at each width of `usize` on which it depends.

use std::collections::HashSet;

use proc_macro2::Span;
use stlc_core::error::{Error, ErrorKind};
use stlc_core::flat::symbol::Symbol;
use stlc_core::typed::TypedTerm;
use stlc_prover::assertion::find_any_panic;
use stlc_prover::equivalence::Outcome;

use crate::checked::Checked;
use crate::counterexample;
use crate::module::Module;
use crate::program::Cause;
use crate::report::{Problem, ProblemKind, SKIP, Verdict};

/// How many rounds of a loop are tried first. The number is doubled while an input can take more.
const FIRST_ROUNDS: u32 = 8;

#[derive(Default)]
pub(crate) struct Findings {
    pub(crate) verdicts: Vec<Verdict>,
    /// The name of each verdict's function.
    pub(crate) names: Vec<syn::Ident>,
    pub(crate) problems: Vec<Problem>,
}

/// What is to be proved.
#[derive(Clone, Copy, PartialEq)]
enum Subject {
    Function(usize),
    /// That the derived `Default` of a type keeps its invariant.
    Default(usize),
    /// That a constant keeps the invariants within it, and the contracts of what it calls.
    Constant(usize),
}

struct Failure {
    subject: Subject,
    /// The mark of the operation that failed, and the function that it is in.
    site: Option<(usize, Option<usize>)>,
    problem: Problem,
}

/// The proofs at one width.
struct Prover<'a> {
    module: &'a Module<'a>,
    checked: &'a Checked,
    /// How far each loop is unrolled by now.
    rounds: Vec<u32>,
}

/// Proves the module, which is checked at 64 bits, and then at 32 if it depends on the width.
pub(crate) fn module(module: &Module<'_>, widths: &[Checked]) -> Findings {
    let (mut findings, mut seen) =
        (Findings { problems: module.problems.clone(), ..Findings::default() }, HashSet::new());
    let mut refused = Vec::new();
    for (index, checked) in widths.iter().enumerate() {
        // A function with a problem at 64 bits often has the same one at 32, in other words.
        let is_new = |it: &&Problem| {
            (index == 0 || !refused.contains(&it.function)) && seen.insert(format!("{:?}{}", it.place, it.message))
        };
        let width = (index > 0).then_some(checked.program.model.width);
        findings
            .problems
            .extend(checked.program.problems.iter().filter(is_new).map(|it| Problem { width, ..it.clone() }));
        refused = findings.problems.iter().map(|problem| problem.function.clone()).collect();
    }
    let is_understood = !refused.contains(&None);
    let mut provers: Vec<_> = widths.iter().map(|checked| Prover::new(module, checked)).collect();
    let mut failures = Vec::new();
    for (id, function) in module.functions.iter().enumerate().filter(|(_, function)| !function.is_skipped) {
        let is_proved = at_each_width(&mut provers, Subject::Function(id), &mut failures) && is_understood;
        let contracts = function.attributes.iter().flat_map(|it| it.requires.iter().chain(&it.ensures));
        let contracts = contracts.map(|contract| contract.text.clone()).collect();
        findings.verdicts.push(Verdict { function: widths[0].program.model.path_of(id), is_proved, contracts });
        findings.names.push(function.signature.ident.clone());
    }
    (0..module.types.len()).for_each(|id| _ = at_each_width(&mut provers, Subject::Default(id), &mut failures));
    for &id in widths[0].program.claimed_constants.keys() {
        at_each_width(&mut provers, Subject::Constant(id), &mut failures);
    }
    findings.problems.extend(without_echoes(&failures));
    if let (Some(at), true) = (findings.verdicts.iter().position(|it| !it.is_proved), findings.problems.is_empty()) {
        let problem =
            Problem::new(ProblemKind::Undecided, [findings.names[at].span(); 2], "this function could not be checked");
        findings.problems.push(problem.help(SKIP));
    }
    findings
}

/// Whether `subject` is proved. If it is not, and has no error of another kind, that is added to `failures`.
fn at_each_width(provers: &mut [Prover<'_>], subject: Subject, failures: &mut Vec<Failure>) -> bool {
    let name = match subject {
        Subject::Function(id) => format!("claim{id}_"),
        Subject::Default(id) => format!("default{id}_"),
        Subject::Constant(id) => format!("valid{id}_"),
    };
    let Some(claims) = provers.iter().map(|prover| prover.checked.term(&name)).collect::<Option<Vec<_>>>() else {
        return false;
    };
    let depends_on_width =
        matches!(&claims[..], [wide, narrow] if !matches!((wide, narrow), (Ok(a), Ok(b)) if is_same(a, b)));
    let widths = provers.iter_mut().zip(claims).take(1 + usize::from(depends_on_width));
    let mut outcomes = widths.map(|(prover, claim)| (prover.checked.program.model.width, prover.prove(subject, claim)));
    let Some((width, mut failure)) = outcomes.find_map(|(width, failure)| Some((width, failure?))) else { return true };
    let fault = |it: &Failure| format!("{:?}{:?}", it.problem.kind, it.problem.place);
    // A search that ran out of effort is not worth a second one.
    let has_given_up = failure.problem.kind == ProblemKind::Undecided && failure.site.is_none();
    let is_at_both = !has_given_up && outcomes.any(|(_, other)| other.is_some_and(|it| fault(&it) == fault(&failure)));
    failure.problem.width = (depends_on_width && !is_at_both).then_some(width);
    failures.push(failure);
    false
}

/// Whether two terms are the same node for node. Equal normal forms would not do, since they drop what can panic.
fn is_same(a: &TypedTerm, b: &TypedTerm) -> bool {
    let same_symbol = |pair: (&Symbol, &Symbol)| match pair {
        (Symbol::Name(_), Symbol::Name(_)) | (Symbol::Panic(..), Symbol::Panic(..)) => true,
        (Symbol::Number(a), Symbol::Number(b)) => a == b,
        (Symbol::Operation(a, _), Symbol::Operation(b, _)) => a == b,
        (Symbol::Assumption(a), Symbol::Assumption(b)) => a == b,
        (Symbol::Constructor(a), Symbol::Constructor(b)) => a == b,
        (Symbol::Field(a, left), Symbol::Field(b, right)) => a == b && left == right,
        (Symbol::Patterns(_, a), Symbol::Patterns(_, b)) => a == b,
        (Symbol::Type(a), Symbol::Type(b)) => a == b,
        _ => false,
    };
    let (left, right) = (&a.flat.symbols.0, &b.flat.symbols.0);
    a.ty == b.ty
        && a.flat.nodes().eq(b.flat.nodes())
        && left.len() == right.len()
        && left.iter().zip(right).all(same_symbol)
}

/// The problems, less those that only repeat the failure of a callee.
fn without_echoes(failures: &[Failure]) -> Vec<Problem> {
    let has_failed = |id| {
        failures.iter().any(|it| it.subject == Subject::Function(id) && it.site.is_none_or(|site| site.1 == Some(id)))
    };
    let mut marks = HashSet::new();
    let is_own = |failure: &&Failure| match failure.site {
        Some((_, Some(id))) if failure.subject != Subject::Function(id) && has_failed(id) => false,
        Some((mark, _)) => marks.insert(mark),
        None => true,
    };
    failures.iter().filter(is_own).map(|failure| failure.problem.clone()).collect()
}

impl<'a> Prover<'a> {
    fn new(module: &'a Module<'a>, checked: &'a Checked) -> Prover<'a> {
        Prover {
            module,
            checked,
            rounds: checked.program.loops.iter().map(|it| it.most_rounds.min(FIRST_ROUNDS)).collect(),
        }
    }

    /// Looks for a panic, and unrolls further each loop that turns out not to have ended.
    fn search(&mut self, claim: &TypedTerm) -> Result<Outcome, Error> {
        loop {
            let outcome = find_any_panic(&self.checked.unrolled(claim, &|id| self.rounds[id])?)?;
            match cause_of(&outcome) {
                Some(Cause::Unfinished(id)) if self.rounds[id] < self.checked.program.loops[id].most_rounds => {
                    self.rounds[id] = self.rounds[id].saturating_mul(2).min(self.checked.program.loops[id].most_rounds);
                }
                _ => return Ok(outcome),
            }
        }
    }

    fn prove(&mut self, subject: Subject, claim: Result<TypedTerm, Error>) -> Option<Failure> {
        let model = &self.checked.program.model;
        let (name, place) = match subject {
            Subject::Function(id) => (model.path_of(id), [self.module.functions[id].signature.ident.span(); 2]),
            Subject::Default(id) => {
                (format!("{}::default", model.types[id].name), [self.module.types[id].name.span(); 2])
            }
            Subject::Constant(id) => {
                let (name, span) = &self.checked.program.claimed_constants[&id];
                (name.clone(), [*span; 2])
            }
        };
        let undecided = |reason: &str| {
            let problem = Problem::new(
                ProblemKind::Undecided,
                place,
                format!("`{name}` could be neither proved nor refuted: {reason}"),
            );
            problem
                .help(format!("narrow its inputs with `#[requires(…)]`, use smaller types or fewer rounds, or {SKIP}"))
        };
        let (site, problem) = match claim.and_then(|claim| self.search(&claim)) {
            Ok(Outcome::Different(found)) => {
                let failure = found.failure().expect("the counterexample panics");
                let mark = self.checked.mark_of(failure);
                let mut problem = self.explain(failure, mark.and_then(|(_, mark)| mark.place).unwrap_or(place), &name);
                problem.call = match subject {
                    Subject::Function(id) => Some(counterexample::call(model, id, &found.arguments)),
                    Subject::Default(_) => Some(format!("{name}()")),
                    Subject::Constant(_) => None,
                };
                let assigns = problem.call.as_ref().is_some_and(|call| call.starts_with('*'));
                let breaks_invariant = matches!(Cause::of(failure.headline()), Some(Cause::Returns(_)));
                if breaks_invariant && matches!(subject, Subject::Constant(_)) {
                    problem = problem.help("give the constant a value that meets it");
                } else if matches!(
                    (subject, Cause::of(failure.headline())),
                    (Subject::Constant(_), Some(Cause::Requires(_)))
                ) {
                    problem = problem.help(format!("let `{name}` pass arguments that meet it"));
                } else if breaks_invariant && assigns {
                    problem.message =
                        format!("`{name}` gives back a `&mut` through which this `invariant` can be broken");
                    problem = problem.help("take the new value as a parameter, and check it before it is assigned");
                }
                (mark.map(|(number, mark)| (number, mark.function)), problem)
            }
            Ok(Outcome::Unknown(reason)) => (None, undecided(reason)),
            Err(error) => (None, undecided(error.headline())),
            Ok(Outcome::Equal) => {
                let Subject::Function(id) = subject else { return None };
                match self.checked.term(&format!("vacuous{id}_"))?.and_then(|claim| self.search(&claim)) {
                    Ok(Outcome::Different(_)) => return None,
                    Ok(Outcome::Equal) => (None, self.vacuous(id, place)),
                    Ok(Outcome::Unknown(reason)) => (None, undecided(reason)),
                    Err(error) => (None, undecided(error.headline())),
                }
            }
        };
        Some(Failure { subject, site, problem: Problem { function: Some(name), ..problem } })
    }

    fn vacuous(&self, id: usize, name: [Span; 2]) -> Problem {
        let requires =
            self.module.functions[id].attributes.iter().flat_map(|attributes| &attributes.requires).next_back();
        let (place, what) =
            requires.map_or((name, "the invariants of these parameters"), |it| (it.place, "this `requires`"));
        let problem =
            Problem::new(ProblemKind::Vacuous, place, format!("no input meets {what}, so nothing would be proved"));
        problem.help("look for a mistake in the conditions")
    }

    /// What to say of a `failure` at `place`, in the proof of `function`.
    fn explain(&self, failure: &Error, place: [Span; 2], function: &str) -> Problem {
        let (program, headline) = (&self.checked.program, failure.headline());
        let panics = |message: String| {
            Problem::new(ProblemKind::Panics, place, message)
                .help("handle this input, or rule it out with `#[requires(…)]`")
        };
        let breaks = |place, message: String| Problem::new(ProblemKind::BreaksContract, place, message);
        match Cause::of(headline).filter(|_| failure.kind() == ErrorKind::Panic) {
            Some(Cause::Said(message)) => panics(program.messages[message].clone()),
            Some(Cause::Index(length)) => panics(format!("this index is out of bounds: the length is {length}")),
            Some(Cause::Requires(id)) => {
                breaks(place, format!("this breaks the `requires` of `{}`", program.model.path_of(id)))
                    .help("check the condition before the call, or ask for it with a `#[requires(…)]` on this function")
            }
            Some(Cause::Ensures) => breaks(place, format!("`{function}` breaks this `ensures`"))
                .help("mend the function or the `ensures`, or rule this input out with `#[requires(…)]`"),
            Some(Cause::Passes(id)) => {
                breaks(place, format!("this is given a `{}` that breaks its `invariant`", program.invariants[id].1))
                    .help("restore the invariant before the value is passed on")
            }
            Some(Cause::Returns(id)) => {
                breaks(program.invariants[id].0, format!("`{function}` breaks this `invariant`")).help(
                    "restore the invariant before the function returns, or rule this input out with `#[requires(…)]`",
                )
            }
            Some(Cause::Unfinished(id)) => {
                let message = format!("this loop has not ended after {} rounds", program.loops[id].most_rounds);
                let help = "bound it with `#[requires(…)]`, or allow more rounds with `#[unwind(n)]` on its function";
                Problem::new(ProblemKind::Undecided, place, message).help(help)
            }
            Some(Cause::Met) | None => panics(format!("this panics: {}", headline.trim_start_matches("panicked: "))),
        }
    }
}

fn cause_of(outcome: &Outcome) -> Option<Cause> {
    let Outcome::Different(found) = outcome else { return None };
    Cause::of(found.failure()?.headline())
}
