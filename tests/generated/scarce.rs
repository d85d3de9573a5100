//! Evaluation near its limits.

use stlc::{ErrorKind, Limits, Term};

fn parsed(text: &str) -> Term {
    Term::parse(text).unwrap()
}

fn with_memory(term: &Term, bytes: u64) -> Term {
    term.clone().with_limits(Limits::default().with_memory(bytes))
}

/// `waste(x)` is `x`, and leaves 160 KB of unreachable bindings.
const WASTE: &str = "
    let first = |a, b, c, d| { let t = a; t };
    let waste = |x| iter(2000, |y| first(y, y, y, y), x);";

#[test]
fn the_arguments_of_calls_that_have_returned_do_not_count_as_memory() {
    let count = parsed("{ let next = |a, b, c, d| { let t = a + 1; t }; iter(25_000, |x| next(x, x, x, x), 0) }");
    assert_eq!(with_memory(&count, 200_000).normalize().unwrap(), parsed("25_000"));
}

/// Each normal form takes under 1 MB to write, and the bindings of its parameters would take 1.3 MB more.
#[test]
fn the_parameters_of_functions_that_were_read_back_do_not_count_as_memory() {
    let parameters: String = (0..40).map(|index| format!("a{index}, ")).collect();
    for body in ["a0", "last", "x", "true", "7", "a0(last)"] {
        let term = parsed(&format!("|h, x: base| iter(2000, |z| h(|{parameters}last| {body}, z), x)"));
        assert_eq!(with_memory(&term, 1_200_000).normalize().unwrap(), term.normalize().unwrap(), "{body}");
    }
}

/// Each round drops a closure inside another value. The closures' variables would take 1.3 MB.
#[test]
fn the_variables_of_a_closure_in_a_dropped_value_do_not_count_as_memory() {
    let (parameters, arguments): (String, _) = ((0..40).map(|index| format!("a{index}, ")).collect(), "n, ".repeat(40));
    for holder in ["(|q: nat| q, a0)", "h(|q: nat| q)", "if b { |q: nat| q } else { |q| q }"] {
        let term = parsed(&format!(
            "|h: (nat -> nat) -> nat, b: bool| {{
                let make = |{parameters}| {holder};
                iter(2000, |n| (|_| n + 1)(make({arguments})), 0)
            }}"
        ));
        assert_eq!(with_memory(&term, 600_000).normalize().unwrap(), term.normalize().unwrap(), "{holder}");
    }
}

/// Each program holds a closure in another place while garbage is collected, and uses it afterwards.
#[test]
fn a_collection_changes_no_result() {
    let bodies = [
        "(|p, q| g(p(q), p(x)))(add(y), waste(x))",
        "waste(add(y))(x)",
        "{ let late = waste(add(y)); g(late(x), late(y)) }",
        "(|z| { let late = g(z, x); g(waste(y), late) })(y)",
        "(|(p, q), z| g(p(z), q(z)))((add(x), add(y)), waste(x))",
        "g(h(add(y)), waste(x))",
        "g(h(|z| waste(g(z, y))), h(add(x)))",
        "h(|z| g(h(add(z)), h(|w| waste(g(w, z)))))",
        "iter(3, |p| { let z = waste(y); |w| g(p(w), z) }, add(x))(y)",
        "iter(6, |z| iter(40, |w| h(add(w)), waste(z)), x)",
        "k(h(|z| waste(z)), add(y))",
        "(|step| iter(2, |z| step(waste(iter(8, step, z))), x))(|z| iter(40, |w| h(add(w)), z))",
        "(|p: (_, _, _)| k(p))((|z: base| waste(z), (add(y), h(add(x))), add(x)))",
        "match (add(y), x) { (p, z) => p(waste(z)) }",
    ];
    for body in bodies {
        let program = |last: &str| {
            parsed(&format!(
                "{{ {WASTE} |g: base -> base -> base, h: (base -> base) -> base, k, x: base, y: base| {{
                    let add = |a, b| g(a, b);
                    (|result, _| |z: base| (waste(result), {last}))({body}, waste(x))
                }} }}"
            ))
        };
        let (term, other) = (program("g(z, x)"), program("g(z, y)"));
        let (scarce, expected) = (with_memory(&term, 250_000), term.normalize().unwrap());
        assert_eq!(scarce.normalize().unwrap().to_string(), expected.to_string(), "{body}");
        assert!(scarce.convertible(&term).unwrap() && scarce.convertible(&expected).unwrap(), "{body}");
        assert!(!scarce.convertible(&other).unwrap(), "{body}");
    }
}

#[test]
fn bindings_that_are_in_use_count_as_memory() {
    let wide = "|k: nat -> nat| (|a, b, c, d| |x| k(x + a + b + c + d))(1, 1, 1, 1)";
    let chain = parsed(&format!("(|_| true)(iter(10_000, {wide}, |x| x))"));
    assert_eq!(with_memory(&chain, 500_000).normalize().unwrap_err().kind(), ErrorKind::Limit);
    assert!(with_memory(&chain, 2_000_000).normalize().is_ok());
}

/// Each further round takes the same number of steps, wherever the machine's last slice of steps began.
#[test]
fn a_program_passes_with_just_the_steps_that_it_takes() {
    let steps = |rounds: u64| {
        let term = parsed(&format!("{{ let t = ({}); (iter({rounds}, |k| k + 1, 0), t == t) }}", "1, ".repeat(100)));
        let fails = |&steps: &u64| term.clone().with_limits(Limits::default().with_steps(steps)).normalize().is_err();
        (0..8192).collect::<Vec<u64>>().partition_point(fails) as u64
    };
    let base = steps(500);
    for more in [1, 50, 100, 150] {
        assert_eq!(steps(500 + more), base + (steps(501) - base) * more);
    }
}
