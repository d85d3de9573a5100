//! Normalization and conversion, against a textbook evaluator and `lambda_calculus`. Freeing is included.

mod common;

use std::hint::black_box;
use std::process::Command;

use common::{WORKLOADS, medians, race, seconds, textbook, workloads};
use stlc::{Context, Term};

fn main() {
    // The others recurse once for each node of a numeral.
    std::thread::Builder::new().stack_size(8 << 30).spawn(run).unwrap().join().unwrap();
}

fn run() {
    let context = workloads();
    if let [_, flag, contestant, name] = &std::env::args().collect::<Vec<_>>()[..]
        && flag == "--child"
    {
        return print!("{}", run_once(&context, contestant, name).min(run_once(&context, contestant, name)));
    }
    small_terms();
    println!(
        "\n| workload | textbook | `normalize` | speed-up | `convertible` | over `normalize` |\n|---|---|---|---|---|---|"
    );
    for (name, _) in WORKLOADS {
        large_term(name);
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

/// Each contestant has a process of its own, or the allocator would tidy up after one in the time of the next. It runs
/// twice there and the better time counts, which spares the textbook evaluator the first touch of its huge stack.
fn large_term(name: &str) {
    let run = |contestant: &str| -> f64 {
        let output =
            Command::new(std::env::current_exe().unwrap()).args(["--child", contestant, name]).output().unwrap();
        String::from_utf8(output.stdout).unwrap().parse().unwrap()
    };
    let [plain, ours, convert] = medians(5, || ["textbook", "normalize", "convertible"].map(run));
    let (speed_up, share) = (plain / ours, convert / ours);
    println!(
        "| `{name}` | {:.0} ms | {:.0} ms | {speed_up:.1}× | {:.0} ms | {share:.2}× |",
        plain * 1e3,
        ours * 1e3,
        convert * 1e3
    );
}

fn run_once(context: &Context, contestant: &str, name: &str) -> f64 {
    let (term, twin) = (context.parse(name).unwrap(), context.parse(&format!("{name}_twin")).unwrap());
    let plain = textbook::Term::of(&term);
    match contestant {
        "textbook" => seconds(|| drop(black_box(plain.normalize()))),
        "normalize" => seconds(|| normalize(&term)),
        _ => seconds(|| assert!(term.convertible(&twin).unwrap())),
    }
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

fn small_terms() {
    let rows = include_str!("../tests/conformance/accepted.tsv").lines().skip(1);
    let terms: Vec<Term> = rows.map(|row| Term::parse(row.split('\t').next().unwrap()).unwrap()).collect();
    let plain: Vec<textbook::Term> = terms.iter().map(textbook::Term::of).collect();
    let mut theirs = || plain.iter().for_each(|term| drop(black_box(term.normalize())));
    let [theirs, ours] =
        race(201, [&mut theirs, &mut || terms.iter().for_each(normalize)]).map(|all| all * 1e6 / terms.len() as f64);
    println!("A conformance term: textbook {theirs:.2} µs, `normalize` {ours:.2} µs, speed-up {:.2}×.", theirs / ours);
}

fn untyped(term: &textbook::Term) -> lambda_calculus::Term {
    match term {
        textbook::Term::Var(index) => lambda_calculus::Var(index + 1),
        textbook::Term::Lam(body) => lambda_calculus::abs(untyped(body)),
        textbook::Term::App(function, argument) => lambda_calculus::app(untyped(function), untyped(argument)),
        _ => panic!("the workloads have no booleans"),
    }
}
