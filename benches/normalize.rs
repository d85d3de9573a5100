//! Normalization and conversion, against GHC, a textbook evaluator and `lambda_calculus`. Freeing is included.

mod common;

use std::hint::black_box;
use std::process::Command;

use common::ghc::Ghc;
use common::{WORKLOADS, race, seconds, textbook, workloads};
use stlc::{Context, Term};

/// A time is the mean of so many runs in one process: `STLC_RUNS`, or 20 as in the peer's own benchmark.
fn runs() -> usize {
    std::env::var("STLC_RUNS").map_or(20, |runs| runs.parse().unwrap())
}

fn main() {
    // The others recurse once for each node of a numeral.
    std::thread::Builder::new().stack_size(8 << 30).spawn(run).unwrap().join().unwrap();
}

fn run() {
    let context = workloads();
    if let [_, flag, contestant, name] = &std::env::args().collect::<Vec<_>>()[..]
        && flag == "--child"
    {
        return print!("{}", mean_time(&context, contestant, name));
    }
    small_terms("conformance", include_str!("../tests/conformance/accepted.tsv"));
    if let Some(path) = std::env::var_os("STLC_LAMBDA_N_WAYS") {
        small_terms("lambda-n-ways", &std::fs::read_to_string(path).unwrap());
    }
    if std::env::args().any(|argument| argument == "small") {
        return;
    }
    let ghc = Ghc::build();
    println!("\n| workload | `normalize` | over GHC | `convertible` | over GHC |\n|---|---|---|---|---|");
    for name in WORKLOADS.map(|(name, _)| name).into_iter().chain(["threes", "bush", "successors", "binders"]) {
        println!(
            "| `{name}` | {} |",
            ["normalize", "convertible"].map(|operation| large_term(operation, name, ghc.as_ref())).join(" | ")
        );
    }
    println!("\n| workload | textbook | `normalize` | speed-up |\n|---|---|---|---|");
    for name in ["numeral_5m", "tree_2m"] {
        let [plain, ours] = ["textbook", "normalize"].map(|contestant| in_child(contestant, name));
        println!("| `{name}` | {:.0} ms | {:.0} ms | {:.0}× |", plain * 1e3, ours * 1e3, plain / ours);
    }
    first_difference(&context);
    println!("\n| workload | `lambda_calculus` | `normalize` | speed-up |\n|---|---|---|---|");
    for source in ["times(hundred, ten)", "times(hundred, hundred)", "tree(ten)", "tree_2m"] {
        let term = context.parse(source).unwrap();
        let theirs = untyped(&textbook::Term::of(&term));
        let mut reduce = || drop(black_box(lambda_calculus::beta(theirs.clone(), lambda_calculus::NOR, 0)));
        let [reduce, ours] = race(3, [&mut reduce, &mut || normalize(&term)]);
        println!("| `{source}` | {:.2} ms | {:.3} ms | {:.0}× |", reduce * 1e3, ours * 1e3, reduce / ours);
    }
}

fn normalize(term: &Term) {
    drop(black_box(term.normalize().unwrap()));
}

/// Each turn has a process of its own, or the allocator would tidy up after one contestant in the time of the next.
fn in_child(contestant: &str, name: &str) -> f64 {
    let output = Command::new(std::env::current_exe().unwrap()).args(["--child", contestant, name]).output().unwrap();
    String::from_utf8(output.stdout).unwrap().parse().unwrap()
}

fn large_term(operation: &str, name: &str, ghc: Option<&Ghc>) -> String {
    let (ours, theirs) = (in_child(operation, name), ghc.map_or(0.0, |ghc| ghc.seconds(operation, name, runs())));
    format!("{:.0} ms | {}", ours * 1e3, ghc.map_or(String::new(), |_| format!("{:.1}×", theirs / ours)))
}

fn mean_time(context: &Context, contestant: &str, name: &str) -> f64 {
    let (term, twin) = (context.parse(name).unwrap(), context.parse(&format!("{name}_twin")).unwrap());
    let plain = textbook::Term::of(&term);
    let (runs, run): (usize, &dyn Fn()) = match contestant {
        "textbook" => (4, &|| drop(black_box(plain.normalize()))),
        "normalize" => (runs(), &|| normalize(&term)),
        _ => (runs(), &|| assert!(term.convertible(&twin).unwrap())),
    };
    seconds(|| (0..runs).for_each(|_| run())) / runs as f64
}

fn first_difference(context: &Context) {
    let [left, right] =
        ["|f, g| f(numeral_10m)", "|f, g| g(numeral_10m_twin)"].map(|text| context.parse(text).unwrap());
    let [ours, convert] = race(5, [&mut || normalize(&left), &mut || assert!(!left.convertible(&right).unwrap())]);
    println!(
        "\nA difference above `numeral_10m` is found in {:.0} µs, {:.0}× as fast as `normalize`.",
        convert * 1e6,
        ours / convert
    );
}

/// Those in the first column of `table` that have a type.
fn small_terms(name: &str, table: &str) {
    let terms: Vec<Term> = table.lines().skip(1).filter_map(|row| Term::parse(row.split('\t').next()?).ok()).collect();
    let plain: Vec<textbook::Term> = terms.iter().map(textbook::Term::of).collect();
    let mut theirs = || plain.iter().for_each(|term| drop(black_box(term.normalize())));
    let [theirs, ours] =
        race(201, [&mut theirs, &mut || terms.iter().for_each(normalize)]).map(|all| all * 1e6 / terms.len() as f64);
    println!("A {name} term: textbook {theirs:.2} µs, `normalize` {ours:.2} µs, speed-up {:.2}×.", theirs / ours);
}

fn untyped(term: &textbook::Term) -> lambda_calculus::Term {
    match term {
        textbook::Term::Var(index) => lambda_calculus::Var(index + 1),
        textbook::Term::Lam(body) => lambda_calculus::abs(untyped(body)),
        textbook::Term::App(function, argument) => lambda_calculus::app(untyped(function), untyped(argument)),
        _ => panic!("the workloads have no booleans"),
    }
}
