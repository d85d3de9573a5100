//! What `#[stlc::verify]` says of a module is true of the same text as plain Rust.
//!
//! Each batch of generated modules goes through rustc twice. The first run surveys what each function computes, and
//! [`pins`] makes contracts of that. The module is then verified, and the second run tries every verdict.

mod generator;
mod module;
mod pins;
mod trial;

use std::collections::BTreeMap;

use stlc_verify::ProblemKind;

use crate::common::random::Random;
use crate::common::scratch::Scratch;
use crate::common::size::scaled;
use module::Module;
use trial::{Observed, Trial};

/// The modules in one call of rustc.
const BATCH: usize = 100;
const FULL_COUNT: usize = 30;
/// The short form has at least this many modules, so that one function does not decide a floor.
const LEAST_COUNT: usize = 10;

/// What a trial must show.
enum Expected {
    /// The function of this number is proved, so no call fails.
    Proved(usize),
    /// No input meets its `requires`.
    Vacuous(usize),
    /// This counterexample ends in this way.
    Fails(String, &'static str),
    /// This derived `Default` keeps its invariant.
    Valid(String),
}

#[derive(Default)]
struct Report {
    functions: usize,
    proved: usize,
    /// The proved functions that were run on every input, and not on samples.
    exhausted: usize,
    /// The calls of proved functions that met the `requires`.
    calls: u64,
    counterexamples: usize,
    /// The problems that give nothing to run, by their message: how many, and the first seed.
    open: BTreeMap<String, (usize, u64)>,
    findings: Vec<String>,
}

#[test]
fn proved_functions_never_fail_and_counterexamples_do() {
    let seeds = crate::seeds(scaled(FULL_COUNT).max(LEAST_COUNT));
    let (scratch, mut report) = (Scratch::new(&format!("soundness-verified-{}", seeds[0])), Report::default());
    for seeds in seeds.chunks(BATCH) {
        let modules = pinned(&scratch, seeds, &mut report);
        let (batch, expected): (Vec<_>, Vec<_>) = modules
            .iter()
            .map(|module| {
                let (trials, expected): (Vec<_>, Vec<_>) = verify(module, &mut report).into_iter().unzip();
                ((module, trials), expected)
            })
            .unzip();
        for ((module, expected), observed) in modules.iter().zip(expected).zip(trial::run(&scratch, &batch)) {
            match observed {
                Ok(observed) => expected.iter().zip(observed).for_each(|(it, seen)| report.judge(module, it, seen)),
                Err(error) => report.add_finding(module, &format!("a pin or a counterexample is not Rust: {error}")),
            }
        }
    }
    let Report { functions, proved, exhausted, calls, counterexamples, open, findings } = report;
    println!("{} modules, {functions} functions: {proved} proved, {counterexamples} counterexamples", seeds.len());
    println!("{exhausted} proved functions were run on all inputs and the others on samples, in {calls} calls");
    open.iter().for_each(|(message, (times, seed))| println!("{times:6} {message} (seed {seed})"));
    assert!(findings.is_empty(), "{}\n{} findings", findings.join("\n"), findings.len());
    if crate::has_floors(&seeds, FULL_COUNT) {
        assert!(proved * 2 >= functions, "too few functions were proved");
        assert!(exhausted * 2 >= proved, "too few proved functions were run on all inputs");
        assert!(counterexamples * 5 >= functions, "too few functions were refuted");
        assert!(open.values().map(|it| it.0).sum::<usize>() * 25 <= functions, "too many were refused or undecided");
    }
}

/// The modules of these seeds, with contracts that pin what their functions compute.
fn pinned(scratch: &Scratch, seeds: &[u64], report: &mut Report) -> Vec<Module> {
    let modules: Vec<Module> = seeds.iter().map(|&seed| generator::generate(seed)).collect();
    let surveys = modules.iter().map(|module| (module, (0..module.functions.len()).map(Trial::Survey).collect()));
    let observed = trial::run(scratch, &surveys.collect::<Vec<_>>());
    let pin = |(mut module, observed): (Module, Result<Vec<Observed>, String>)| {
        let observed = observed.map_err(|error| report.add_finding(&module, &format!("not Rust: {error}"))).ok()?;
        let mut random = Random::new(!module.seed);
        module.functions.iter_mut().zip(&observed).for_each(|(function, seen)| pins::add(function, seen, &mut random));
        Some(module)
    };
    modules.into_iter().zip(observed).filter_map(pin).collect()
}

/// Verifies `module`, and gives a trial for each thing that the verifier says of it.
fn verify(module: &Module, report: &mut Report) -> Vec<(Trial, Expected)> {
    let text = module.with_contracts();
    report.functions += module.functions.len();
    let Ok(stlc_verify::Report { verdicts, problems, .. }) =
        std::panic::catch_unwind(|| stlc_verify::verify(text.parse().unwrap()))
    else {
        report.add_finding(module, "the verifier panics");
        return Vec::new();
    };
    let proved = (0..verdicts.len()).filter(|&id| verdicts[id].is_proved);
    let mut trials: Vec<_> = proved.map(|id| (Trial::Sweep(id), Expected::Proved(id))).collect();
    // A derived `Default` has no verdict, and no body in which to check the invariant.
    let derived = module.types.iter().filter(|it| it.derives.contains(&"Default"));
    let mut defaults: BTreeMap<String, Trial> = derived
        .map(|it| (format!("{}::default()", it.ty.text()), module.validity(&it.ty, "value")))
        .filter(|(_, validity)| validity != "true")
        .map(|(call, validity)| (call.clone(), Trial::Call(format!("let value = {call}; crate::check({validity})"))))
        .collect();
    for problem in &problems {
        let id = verdicts.iter().position(|verdict| Some(&verdict.function) == problem.function.as_ref());
        match (problem.kind, problem.call.clone(), id) {
            (ProblemKind::Panics | ProblemKind::BreaksContract, Some(call), _) => {
                let end = if problem.kind == ProblemKind::Panics { "panics" } else { "breaks a contract" };
                let trial = defaults.remove(&call).unwrap_or(Trial::Call(call));
                trials.push((trial, Expected::Fails(problem.to_string(), end)));
            }
            (ProblemKind::Vacuous, _, Some(id)) => trials.push((Trial::Sweep(id), Expected::Vacuous(id))),
            _ => {
                let message = problem.message.split_once("` could be ").map_or(&*problem.message, |(_, rest)| rest);
                report.open.entry(message.into()).or_insert((0, module.seed)).0 += 1;
            }
        }
    }
    // A problem elsewhere can stand for a default's, so only silence about all else is a claim.
    if problems.iter().all(|problem| verdicts.iter().any(|it| Some(&it.function) == problem.function.as_ref()))
        && verdicts.iter().all(|verdict| verdict.is_proved || !verdict.function.ends_with("::default"))
    {
        trials.extend(defaults.into_iter().map(|(call, trial)| (trial, Expected::Valid(call))));
    }
    trials
}

impl Report {
    fn judge(&mut self, module: &Module, expected: &Expected, Observed { failure, returned, .. }: Observed) {
        let name = |id: &usize| &module.functions[*id].path;
        let contradiction = match expected {
            Expected::Proved(id) => {
                self.proved += 1;
                self.exhausted += usize::from(trial::is_exhaustive(&module.functions[*id]));
                self.calls += returned;
                failure.map(|(end, input)| format!("`{}` is proved, but it {end} on {input}", name(id)))
            }
            Expected::Vacuous(id) => (returned > 0 || failure.is_some())
                .then(|| format!("an input meets the `requires` of `{}`, which is said to have none", name(id))),
            Expected::Fails(problem, expected) => {
                self.counterexamples += 1;
                let end = failure.map_or("returns".into(), |(end, _)| end);
                (end != *expected).then(|| format!("the counterexample {end}, where the error is: {problem}"))
            }
            Expected::Valid(call) => failure.map(|(end, _)| format!("`{call}` has no error, but it {end}")),
        };
        contradiction.inspect(|what| self.add_finding(module, what));
    }

    fn add_finding(&mut self, module: &Module, what: &str) {
        self.findings.push(format!("seed {}: {what}\n{}", module.seed, module.with_contracts()));
    }
}
