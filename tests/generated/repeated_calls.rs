//! Large normal forms, whose calls the machine may copy instead of running them.

use stlc::{Limits, Term};
use stlc_explain::{Bounds, normal_form_by_the_paper};

use crate::common::random::Random;
use crate::common::size::scaled;

const HELPERS: &str = "
    let two = |s, z| s(s(z));
    let three = |s, z| s(s(s(z)));
    let times = |a, b, s, z| a(b(s), z);
    let many = times(three, times(two, times(two, three)));";

/// A value of the one base type. `f`, `g` and `h` are neutral, and take one value, two values and a function.
fn value(random: &mut Random, values: &[String], functions: &[String], depth: usize) -> String {
    let name = format!("v{}", values.len());
    let more = [values, std::slice::from_ref(&name)].concat();
    let part = |random: &mut Random, values: &[String]| value(random, values, functions, depth - 1);
    match if depth == 0 { 0 } else { random.below(9) } {
        0 => random.pick(values),
        1 => format!("g({}, {})", part(random, values), part(random, values)),
        2 => format!("{{ let {name} = {}; {} }}", part(random, values), part(random, &more)),
        3 => format!("h(|{name}| {})", part(random, &more)),
        4 => format!("(if c {{ {} }} else {{ {} }})", part(random, values), part(random, values)),
        5 => format!("many(f, {})", part(random, values)),
        _ => format!("{}({})", random.pick(functions), part(random, values)),
    }
}

/// Functions that use each other, and hold the very values that they are given. Each takes its argument once, so that the
/// normal form stays small enough to be written out.
fn program(random: &mut Random) -> String {
    let (mut values, mut functions) = (vec!["x".to_owned(), "y".to_owned()], vec!["f".to_owned()]);
    let mut text = String::new();
    for index in 0..4 {
        let (held, inner) = (value(random, &values, &functions, 1), random.pick(&functions));
        values.push(format!("held{index}"));
        let beside = value(random, &values, &["f".to_owned()], 1);
        let body = match random.below(9) {
            0 => format!("times(two, three, {inner})"),
            1 => format!("|z| g({beside}, many(f, {inner}(z)))"),
            2 => format!("(|w, z| many(g(w), z))({beside})"),
            3 => format!("|z| many(f, h(|w| g({inner}(z), w)))"),
            4 => format!("|z| many(f, if c {{ z }} else {{ {beside} }})"),
            5 => format!("|z| {{ let own = {inner}(z); many(f, own) }}"),
            6 => format!("{{ let late = many(f, {beside}); |z| g(z, late) }}"),
            _ => format!("|z| many(f, g(z, {}))", random.pick(&values)),
        };
        text += &format!("let held{index} = {held}; let step{index} = {body}; ");
        functions.push(format!("step{index}"));
    }
    let calls = (0..6).map(|_| value(random, &values, &functions[1..], 2));
    let whole = calls.fold("x".to_owned(), |whole, call| format!("g({whole}, {call})"));
    format!("|f: A -> A, g: A -> A -> A, h: (A -> A) -> A, c: bool, x: A, y: A| {{ {text} {whole} }}")
        .replace('A', "base")
}

/// The body of a function that is called many times. With `builds_cells` it also makes closures, data and stuck forms.
fn body(random: &mut Random, values: &[String], builds_cells: bool, depth: usize) -> String {
    let name = format!("v{}", values.len());
    let more = [values, std::slice::from_ref(&name)].concat();
    let choice = if depth == 0 { 0 } else { random.below(if builds_cells { 9 } else { 4 }) };
    let mut part = |values: &[String]| body(random, values, builds_cells, depth - 1);
    match choice {
        0 => random.pick(values),
        1 | 2 => format!("g({}, {})", part(values), part(values)),
        3 => format!("{{ let {name} = f({}); {} }}", part(values), part(&more)),
        4 | 5 => format!("h(|{name}| {})", part(&more)),
        6 => format!("(if c {{ {} }} else {{ {} }})", part(values), part(values)),
        7 => format!("k(({}, |{name}| {}))", part(values), part(&more)),
        // A long environment, so that a lookup takes its jumps.
        _ => format!("(|_, _, {name}, _| h(|_| g({}, {name})))(w, w, {}, w)", part(&more), part(values)),
    }
}

/// Two programs that call one function of up to four parameters `CALLS` times, and differ in at most one late argument.
///
/// The machine watches no call during its first 1,024 steps, and copies none that builds fewer than 32 applications. So
/// the function is padded to that size, and called until well past that point.
fn calls_of_one_function(random: &mut Random, builds_cells: bool) -> [String; 2] {
    const CALLS: usize = 48;
    let params: Vec<String> = (0..1 + random.below(4)).map(|index| format!("p{index}")).collect();
    let mut values = params.clone();
    if random.one_in(3) {
        values.push("w".to_owned());
    }
    let (open, close) = ("f(".repeat(32), ")".repeat(32));
    let parts = [(); 2].map(|()| body(random, &values, builds_cells, 3)).join(", ");
    let step = format!("|{}| {open}g({parts}){close}", params.join(", "));
    let mut argument = || random.pick(&["w", "x", "y", "f(x)", "f(y)", "g(x, y)", "g(y, x)"]);
    let mut calls: Vec<Vec<&str>> = (0..CALLS).map(|_| params.iter().map(|_| argument()).collect()).collect();
    [(); 2].map(|()| {
        calls[CALLS - 2][random.below(params.len())] = random.pick(&["x", "y"]);
        let whole = calls.iter().fold("x".to_owned(), |whole, call| format!("g({whole}, step({}))", call.join(", ")));
        let neutrals = "f: A -> A, g: A -> A -> A, h: (A -> A) -> A, k: (A, A -> A) -> A, c: bool, w: A";
        // A copy replaces only arguments that the function cannot reach by itself, so `x` and `y` are out of its scope.
        format!("|{neutrals}| (|step| (|new| new)(|x: A, y: A| {whole}))({step})").replace('A', "base")
    })
}

fn parsed(text: &str) -> Term {
    Term::parse(&format!("{{ {HELPERS} {text} }}")).unwrap()
}

/// The paper's evaluator shares nothing, and the machine's result is written out without its `let`s.
fn agree_with_the_paper(text: &str, other: &str) {
    let by_the_paper = |term: &Term| normal_form_by_the_paper(term, Bounds::default()).unwrap();
    let (term, other) = (parsed(text), parsed(other));
    let (expected, normal) = (by_the_paper(&term), term.normalize().unwrap());
    assert_eq!(by_the_paper(&normal), expected, "{text}");
    assert!(term.convertible(&term).unwrap() && normal.convertible(&term).unwrap(), "{text}");
    assert_eq!(term.convertible(&other).unwrap(), by_the_paper(&other) == expected, "{text}");
}

#[test]
fn they_are_what_the_papers_evaluator_gives() {
    let mut random = Random::new(16);
    for _ in 0..scaled(100) {
        let text = program(&mut random);
        agree_with_the_paper(&text, &text.replacen("(x)", "(y)", 1));
    }
}

#[test]
fn copies_of_applications_are_what_the_papers_evaluator_gives() {
    let mut random = Random::new(17);
    for _ in 0..scaled(96) {
        let [text, other] = calls_of_one_function(&mut random, false);
        agree_with_the_paper(&text, &other);
    }
}

#[test]
fn copies_of_closures_and_data_are_what_running_the_call_gives() {
    let mut random = Random::new(18);
    for _ in 0..scaled(96) {
        let [text, other] = calls_of_one_function(&mut random, true);
        // The paper has no data. Here each call is of a new closure, so none is copied.
        let by_running = |text: &str| {
            let text = text.replace("step(", "step(x)(").replace("(|p0", "(|_| (|new| new)(|p0") + ")";
            parsed(&text).normalize().unwrap()
        };
        let (term, expected) = (parsed(&text), by_running(&text));
        assert!(term.normalize().unwrap() == expected, "{text}");
        assert!(term.convertible(&term).unwrap() && expected.convertible(&term).unwrap(), "{text}");
        assert_eq!(term.convertible(&parsed(&other)).unwrap(), by_running(&other) == expected, "{text}");
    }
}

#[test]
fn an_argument_that_the_function_holds_too_is_replaced_only_where_it_was_passed() {
    let term = parsed("|f, g, x, y| (|step| g(step(y), g(step(x), step(y))))(|z| many(f, g(z, x)))");
    let expected = parsed("|f, g, x, y| g(many(f, g(y, x)), g(many(f, g(x, x)), many(f, g(y, x))))");
    assert_eq!(term.normalize().unwrap(), expected.normalize().unwrap());
}

/// The fewest steps with which `term` is normalized.
fn steps(term: &Term) -> usize {
    let fails = |&steps: &u64| term.clone().with_limits(Limits::default().with_steps(steps)).normalize().is_err();
    (0..100_000).collect::<Vec<u64>>().partition_point(fails)
}

#[test]
fn a_copied_call_costs_the_steps_of_one_that_is_run() {
    let [few, more, most] = [100, 200, 300].map(|count| steps(&parsed(&format!("|f, x| iter({count}, many(f), x)"))));
    assert!(more - few > 100 * 36, "{few} {more}");
    assert!((most - more).abs_diff(more - few) < 1024, "{few} {more} {most}");
}

/// The first call builds `late`, and the others find it built. A copy of the first would build it again.
#[test]
fn a_let_that_a_call_computes_stays_shared() {
    // The copies of `many(e)` leave the machine watching the calls that follow.
    let text = "|e, f, g, x| { let late = iter(1000, f, x); iter(4, |z| g(z, late), iter(50, many(e), x)) }";
    assert_eq!(parsed(text).normalize().unwrap().to_string().matches("f(").count(), 1000);
}
