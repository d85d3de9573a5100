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

#[test]
fn no_call_contradicts_a_verdict_on_functions_inside_data() {
    let (mut random, mut equal) = (Random::new(6), 0);
    for _ in 0..200 {
        let [first, twin] = sum(&mut random, &["a", "n"], 2);
        let [edge, other] = [(); 2].map(|()| random.pick(&EDGES));
        let (variable, other) = (random.pick(&["a", "n"]), if random.below(2) == 0 { edge } else { other });
        let data = random.pick(&[("(", "", ")", [".0", ".1"]), ("P { x: ", "y: ", " }", [".x", ".y"])]);
        let side = |first: &str, edge: u64| {
            format!(
                "|a: nat| {}|n: nat| {first}, {}|n: nat| if {variable} == {edge} {{ 1 }} else {{ 0 }}{}",
                data.0, data.1, data.2
            )
        };
        let sides = [side(&first, edge), side(&twin, other)];
        let parse = |text: &str| Term::parse(&format!("struct P<A> {{ x: A, y: A }} {text}")).unwrap();
        if !matches!(parse(&sides[0]).equivalent(&parse(&sides[1])), Ok(Verdict::Equal)) {
            continue;
        }
        equal += 1;
        for field in data.3 {
            let mut calls = sides
                .each_ref()
                .map(|side| parse(&format!("|(a, n)| (({side})(a){field})(n)")).prepare::<(u64, u64), u64>().unwrap());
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
