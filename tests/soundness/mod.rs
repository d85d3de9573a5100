//! "Proved" is true of the code that runs.
//!
//! Generated programs go through the macro, and each claim that it proves is run on all its inputs: on the emitted
//! functions, and on the same text as plain Rust with overflow checks. [`verified`] does the like for `#[stlc::verify]`.
//!
//! | variable | meaning |
//! |---|---|
//! | `STLC_PROGRAMS` | how many programs, or modules |
//! | `STLC_SEED` | the seed of the first. A finding shows its own, which gives that program again |
//! | `STLC_CHECKOUT` | the directory of another checkout whose `stlc!` is tested |

#[path = "../common"]
#[allow(dead_code)]
mod common {
    pub mod random;
    pub mod scratch;
    pub mod size;
}
mod compiler;
mod generator;
mod program;
mod rustc;
mod types;
mod verified;

use std::collections::BTreeMap;

use common::size::scaled;
use compiler::Compiler;
use program::{Claim, Program, Relation, Side};
use rustc::Diagnostic;

/// The programs in one call of rustc.
const BATCH: usize = 100;
/// From this many programs on, optimizing the macro takes less time than it saves.
const WORTH_OPTIMIZING: usize = 2000;

#[derive(Default)]
struct Report {
    claims: usize,
    /// The claims that were proved, and so were run.
    proved: usize,
    inputs: u64,
    /// The proved claims that plain Rust contradicts, with a warning that allows it.
    warned: usize,
    /// How often each error came, by its headline, and the first place that it came from.
    errors: BTreeMap<String, (usize, String)>,
    findings: Vec<String>,
}

/// The seeds that the environment asks for.
fn seeds(default_count: usize) -> Vec<u64> {
    let setting = |name, default: usize| std::env::var(name).map_or(default, |value| value.parse().unwrap());
    (setting("STLC_SEED", 0) as u64..).take(setting("STLC_PROGRAMS", default_count)).collect()
}

/// Whether the floors on the shares of verdicts apply. They do to the default seeds, in the short form too. Other seeds
/// must number at least `enough`, since a few, as when one is tried again, say nothing about shares.
fn has_floors(seeds: &[u64], enough: usize) -> bool {
    seeds.len() >= enough || ["STLC_SEED", "STLC_PROGRAMS"].iter().all(|name| std::env::var_os(name).is_none())
}

#[test]
fn proved_claims_hold_on_every_input() {
    let seeds = seeds(scaled(300));
    let count = seeds.len();
    let (compiler, mut report) = (Compiler::new(count >= WORTH_OPTIMIZING), Report::default());
    for seeds in seeds.chunks(BATCH) {
        let mut programs: Vec<Program> = seeds.iter().map(|&seed| generator::generate(seed)).collect();
        report.claims += programs.iter().map(|program| program.claims.len()).sum::<usize>();
        build_what_is_proved(&compiler, &mut programs, &mut report);
        judge(&compiler.run(), &programs, &mut report);
    }
    let Report { claims, proved, inputs, warned, errors, findings } = report;
    println!("{count} programs, {claims} claims: {proved} proved and run on {inputs} inputs, {warned} with a warning");
    errors.iter().for_each(|(error, (times, example))| println!("{times:6} {error}\n       {example}"));
    assert!(findings.is_empty(), "{}\n{} findings", findings.join("\n"), findings.len());
    if has_floors(&seeds, BATCH) {
        assert!(proved * 3 >= claims, "too few claims were proved and run");
        assert!(proved * 10 <= claims * 9, "too few claims were refuted");
        assert!(warned * 5 <= proved, "too many claims were excused by a warning");
    }
}

/// Removes what the macro does not prove, until the rest builds.
fn build_what_is_proved(compiler: &Compiler, programs: &mut Vec<Program>, report: &mut Report) {
    let mut diagnostics = compiler.expand(programs);
    loop {
        programs.retain_mut(|program| survives(program, &diagnostics, report));
        diagnostics = compiler.build(programs);
        if !diagnostics.iter().any(|diagnostic| diagnostic.is_error) {
            break;
        }
    }
    for program in programs {
        let own = diagnostics.iter().filter(|warning| warning.seed == program.seed);
        program.warnings = own.map(|warning| warning.message.clone()).collect();
    }
}

/// Takes the claims that failed out of `program`, and says whether anything is left to run.
fn survives(program: &mut Program, diagnostics: &[Diagnostic], report: &mut Report) -> bool {
    let errors: Vec<&Diagnostic> = diagnostics.iter().filter(|it| it.is_error && it.seed == program.seed).collect();
    let mut tally = |headline: &str, error: &Diagnostic| {
        report.errors.entry(headline.into()).or_insert_with(|| (0, format!("seed {}: {}", error.seed, error.line))).0 +=
            1
    };
    if let Some(error) = errors.iter().find(|error| error.side == Side::Plain) {
        tally(&format!("not Rust: {}", error.message), error);
        return false;
    }
    let mut failed = Vec::new();
    for error in &errors {
        let headline = error.message.lines().next().unwrap();
        let is_blamed = |claim: &&mut Claim| {
            headline.ends_with(&format!(": claim {}", claim.id))
                || error.line.contains(&format!("\"claim {}\"", claim.id))
        };
        tally(headline.split(": claim ").next().unwrap(), error);
        let Some(claim) = program.claims.iter_mut().find(is_blamed) else {
            if errors.iter().all(|error| error.has_code) {
                let what = format!("the macro accepts it, and rustc rejects what is emitted: {}", error.message);
                report.findings.push(finding(program, &what));
            }
            return false;
        };
        let value = error.message.split_once("the left side gives `").and_then(|(_, rest)| rest.split_once('`'));
        match (&claim.relation, value) {
            (Relation::Guess(term, _), Some((value, _))) => {
                claim.relation = Relation::Equal(term.clone(), value.into())
            }
            _ => failed.push(claim.id),
        }
    }
    program.claims.retain(|claim| !failed.contains(&claim.id));
    !program.claims.is_empty()
}

/// Reads what the driver printed. On the emitted functions a proved claim must give `true`. As plain Rust it must too,
/// unless the program got a warning that accounts for the difference.
fn judge(output: &str, programs: &[Program], report: &mut Report) {
    let lines: Vec<Vec<&str>> = output.lines().map(|line| line.split(' ').collect()).collect();
    let claims = programs.iter().flat_map(|program| program.claims.iter().map(move |claim| (program, claim)));
    for (index, (program, claim)) in claims.enumerate() {
        let warns_of = |word| program.warnings.iter().any(|warning| warning.contains(word));
        let is_allowed = |line: &[&str]| match line[2..] {
            ["true", "panic"] => warns_of("panic") || warns_of("`nat`"),
            ["true", "false"] => warns_of("`nat`"),
            _ => false,
        };
        let own: Vec<&Vec<&str>> = lines.iter().filter(|line| line[0].parse() == Ok(index)).collect();
        if let Some(line) = own.iter().find(|line| !is_allowed(line)) {
            let (id, input, emitted, plain) = (claim.id, claim.show(line[1].parse().unwrap()), line[2], line[3]);
            let what = format!("claim {id} is proved, but on {input}: emitted {emitted}, plain Rust {plain}");
            report.findings.push(finding(program, &what));
        } else if !own.is_empty() {
            report.warned += 1;
        }
        report.proved += 1;
        report.inputs += claim.size();
    }
}

fn finding(program: &Program, what: &str) -> String {
    let Program { seed, warnings, .. } = program;
    format!("seed {seed}: {what}\nwarnings: {warnings:?}\n{}", program.text(Side::Emitted, false))
}
