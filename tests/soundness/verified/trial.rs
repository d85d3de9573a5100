//! Runs functions and counterexamples as plain Rust, a batch of modules in one call of rustc.

use std::collections::BTreeMap;
use std::fmt::Write;

use super::module::{Function, Module};
use crate::common::scratch::Scratch;
use crate::program::Side;
use crate::rustc;

/// How many outcomes of a function are pinned.
pub const ROWS: usize = 7;
/// The most inputs of a function on which all are tried.
const MOST_INPUTS: u64 = 1 << 16;
/// How many inputs are tried of a function that has more, and how many in a survey.
const SAMPLES: u64 = 4096;
const SURVEYED: u64 = 400;

pub enum Trial {
    /// Runs the function of this number on some inputs, to learn its outcomes.
    Survey(usize),
    /// Runs it on all inputs, or on samples if there are too many.
    Sweep(usize),
    /// Computes this expression within the module.
    Call(String),
}

#[derive(Default)]
pub struct Observed {
    /// Inputs on which the function returns, each with its outcome.
    pub rows: Vec<(String, String)>,
    /// How the first call that failed ended, and its input.
    pub failure: Option<(String, String)>,
    /// How many calls met the `requires` and returned.
    pub returned: u64,
}

fn inputs(function: &Function) -> u64 {
    function.parameters.iter().fold(1, |total, parameter| total.saturating_mul(parameter.ty.size()))
}

/// Whether a [`Trial::Sweep`] tries every input that there is.
pub fn is_exhaustive(function: &Function) -> bool {
    inputs(function) <= MOST_INPUTS && !function.parameters.iter().any(|parameter| parameter.ty.is_sampled())
}

/// For each module, what its trials show, or else rustc's error.
pub fn run(scratch: &Scratch, batch: &[(&Module, Vec<Trial>)]) -> Vec<Result<Vec<Observed>, String>> {
    let mut errors = BTreeMap::new();
    loop {
        let (mut texts, mut table) = (Vec::new(), String::new());
        for (module, trials) in batch.iter().filter(|(module, _)| !errors.contains_key(&module.seed)) {
            let items = trials.iter().enumerate().map(|(at, trial)| prepare(module, at, trial, &mut table));
            texts.push((module.seed, module.with_checks(&items.collect::<String>())));
        }
        scratch.write("random.rs", include_str!("../../common/random.rs"));
        let main =
            format!("{}\nmod plain; mod random;\nconst TRIALS: &[Trial] = &[{table}];", include_str!("driver.rs"));
        let diagnostics = rustc::compile(scratch, &main, &[(Side::Plain, texts)], &["-Cdebug-assertions=on"]);
        if !diagnostics.iter().any(|diagnostic| diagnostic.is_error) {
            break;
        }
        for error in diagnostics.iter().filter(|diagnostic| diagnostic.is_error) {
            errors.entry(error.seed).or_insert_with(|| format!("{}\n{}", error.message, error.line));
        }
    }
    let mut observed = read(&rustc::run(scratch)).into_iter();
    let of_module = |(module, trials): &(&Module, Vec<Trial>)| match errors.remove(&module.seed) {
        Some(error) => Err(error),
        None => Ok(observed.by_ref().take(trials.len()).collect()),
    };
    batch.iter().map(of_module).collect()
}

/// Adds the trial to the driver's `table`, and gives the item that it needs in the module.
fn prepare(module: &Module, at: usize, trial: &Trial, table: &mut String) -> String {
    let (item, name, sizes, count, rows) = match trial {
        Trial::Survey(id) | Trial::Sweep(id) => {
            let (function, all) = (&module.functions[*id], inputs(&module.functions[*id]));
            let (count, rows) = match trial {
                Trial::Survey(_) => (all.min(SURVEYED), ROWS),
                _ => (if all <= MOST_INPUTS { all } else { SAMPLES }, 0),
            };
            let sizes = function.parameters.iter().map(|parameter| parameter.ty.size()).collect();
            (function.runner(*id), format!("run{id}"), sizes, count, rows)
        }
        Trial::Call(call) => {
            (format!("pub fn call{at}(_: &[u64], _: crate::Show) {{ {call}; }}\n"), format!("call{at}"), vec![], 1, 0)
        }
    };
    let seed = module.seed;
    writeln!(table, "Trial {{ run: plain::m{seed}::{name}, sizes: &{sizes:?}, count: {count}, rows: {rows} }},")
        .unwrap();
    item
}

/// Escapes the `char`s in a value that are not ASCII, since a contract takes `«`, `¦` and `»` for its own marks.
fn ascii(value: &str) -> String {
    value.chars().map(|it| if it.is_ascii() { it.to_string() } else { it.escape_unicode().to_string() }).collect()
}

/// Reads what the driver printed. Each trial ends with a count.
fn read(output: &str) -> Vec<Observed> {
    let (mut all, mut observed) = (Vec::new(), Observed::default());
    for line in output.lines() {
        match line.split('\t').collect::<Vec<_>>()[..] {
            ["count", count, _] => {
                all.push(Observed { returned: count.parse().unwrap(), ..std::mem::take(&mut observed) })
            }
            ["returns", input, outcome] => observed.rows.push((ascii(input), ascii(outcome))),
            [end, input, _] => observed.failure = Some((end.into(), ascii(input))),
            _ => panic!("the driver printed {line:?}"),
        }
    }
    all
}
