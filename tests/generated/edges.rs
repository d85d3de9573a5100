//! Near `u64::MAX`, where one part of a term overflows and another does not.

use std::fmt::Write;

use stlc::{Term, Verdict};

use crate::common::random::Random;
use crate::common::scratch::Scratch;

const EDGES: [u64; 7] = [0, 1, 5, 1 << 32, 1 << 62, u64::MAX - 1, u64::MAX];

/// One number, spelled in two ways.
fn sum(random: &mut Random, variables: &[&str], depth: usize) -> [String; 2] {
    if depth == 0 {
        let leaf =
            if random.below(3) == 0 { random.pick(&EDGES).to_string() } else { random.pick(variables).to_owned() };
        return [leaf.clone(), leaf];
    }
    let (other, operator) = (random.below(depth), random.pick(&["+", "+", "*"]));
    let ([a, c], [b, d]) = (sum(random, variables, depth - 1), sum(random, variables, other));
    [format!("({a} {operator} {b})"), format!("({d} {operator} {c})")]
}

/// Two pairs whose first parts are one function that may overflow, and whose second parts may differ at one edge.
/// `second` is a function or a number, and `call` is what makes a number of it.
fn no_call_contradicts_a_verdict(second: fn(u64, u64) -> String, call: &str) {
    let (mut random, mut equal) = (Random::new(6), 0);
    for _ in 0..150 {
        let [first, twin] = sum(&mut random, &["a", "n"], 2);
        let (edge, value) = (random.pick(&EDGES), random.below(2) as u64);
        let (open, between, close, fields) =
            random.pick(&[("(", "", ")", [".0", ".1"]), ("P { x: ", "y: ", " }", [".x", ".y"])]);
        let side =
            |first: &str, value| format!("|a: nat| {open}|n: nat| {first}, {between}{}{close}", second(edge, value));
        let sides = [side(&first, 0), side(&format!("{twin} + 0"), value)];
        let parse = |text: &str| Term::parse(&format!("struct P<A, B> {{ x: A, y: B }} {text}")).unwrap();
        if !matches!(parse(&sides[0]).equivalent(&parse(&sides[1])), Ok(Verdict::Equal)) {
            continue;
        }
        equal += 1;
        for (field, call) in fields.into_iter().zip(["(n)", call]) {
            let mut calls = sides.each_ref().map(|side| {
                parse(&format!("|(a, n)| (({side})(a){field}){call}")).prepare::<(u64, u64), u64>().unwrap()
            });
            for point in EDGES.iter().flat_map(|&a| EDGES.map(|n| (a, n))) {
                if let [Ok(left), Ok(right)] = calls.each_mut().map(|call| call.call(&point)) {
                    assert_eq!(left, right, "{sides:?} at {point:?}");
                }
            }
        }
    }
    assert!(equal >= 50, "{equal}");
}

#[test]
fn an_overflow_in_a_function_hides_no_number_beside_it() {
    no_call_contradicts_a_verdict(|edge, value| format!("if a == {edge} {{ {value} }} else {{ 0 }}"), "");
}

#[test]
fn functions_inside_data_are_each_compared_everywhere() {
    no_call_contradicts_a_verdict(|edge, value| format!("|n: nat| if n == {edge} {{ {value} }} else {{ 0 }}"), "(n)");
}

#[test]
fn a_loop_whose_state_is_partly_unused_gives_what_the_evaluator_gives() {
    let (mut random, mut block, mut table) = (Random::new(8), String::new(), String::new());
    for index in 0..60 {
        let mut part = |variables: &[&str]| {
            let depth = random.below(2);
            sum(&mut random, variables, depth)[0].clone()
        };
        let (step, start) =
            ([(); 3].map(|()| part(&["a", "b", "c"])).join(", "), [(); 3].map(|()| part(&["x"])).join(", "));
        let body = format!("iter(n, |(a, b, c)| ({step}), ({start})).{}", index % 3);
        writeln!(block, "fn f{index}(n: nat, x: nat) -> nat {{ {body} }}").unwrap();
        write!(table, "(f{index} as fn(u64, u64) -> u64, {body:?}),").unwrap();
    }
    let main = format!(
        r#"stlc::stlc! {{ {block} }}
        fn main() {{
            std::panic::set_hook(Box::new(|_| {{}}));
            for (emitted, body) in [{table}] {{
                let mut evaluator = stlc::Term::parse(&format!("|(n, x)| {{body}}")).unwrap().prepare::<(u64, u64), u64>().unwrap();
                for (n, x) in [0, 1, 2, 3, 64, 93].into_iter().flat_map(|n| {EDGES:?}.map(|x: u64| (n, x))) {{
                    if let Ok(value) = evaluator.call(&(n, x)) {{
                        let is_same = std::panic::catch_unwind(|| emitted(n, x)).ok() == Some(value);
                        if is_same {{ print!(".") }} else {{ eprintln!("{{body}} at {{n}}, {{x}}") }}
                    }}
                }}
            }}
        }}"#
    );
    assert!(Scratch::new("loops").run(&main).len() >= 1_000);
}
