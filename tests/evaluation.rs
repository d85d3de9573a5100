//! What terms mean.

mod common;

use common::{assert_fails, hostile, normal, term};
use stlc::{Context, ErrorKind, Limits, Term};

/// The paper reads a closure's body back at `n`, not `n + 1`. That gives `λ λ 0` here.
#[test]
fn readback_gives_nested_functions_different_variables() {
    assert_eq!(term("λx. λy. x").normalize().unwrap().de_bruijn().to_string(), "λ λ 1");
}

#[test]
fn normalizing_does_beta_and_nothing_else() {
    for text in
        ["|f, x| f(x)", "|b| if b { true } else { false }", "|c, f, g, x| (if c { f } else { g })(x)", "|n| n + 0"]
    {
        assert_eq!(normal(text), text);
    }
}

#[test]
fn a_term_keeps_its_type_when_its_normal_form_has_a_wider_one() {
    assert_eq!(term("|x| (|y| x)(!x)").normalize().unwrap().ty().to_string(), "bool -> bool");
}

#[test]
fn let_is_generic_and_a_parameter_is_not() {
    assert_eq!(normal("{ let id = |x| x; (id(1), id(true)) }"), "(1, true)");
    assert_eq!(
        normal("let (id, none) = (|x| x, None); (id(1), id(true), none == Some(1), none == Some(()))"),
        "(1, true, false, false)"
    );
    assert_fails("|id| (id(1), id(true))", ErrorKind::Type, "expected `nat`, found `bool`");
    assert_fails("|x| { let y = x; (y + (1: nat), y && true) }", ErrorKind::Type, "expected `bool`, found `nat`");
    assert_fails("|x| { let f<A>: A -> A = |y| x; f }", ErrorKind::Type, "`A` means nothing outside");
}

#[test]
fn let_is_computed_at_most_once_and_never_if_unused() {
    let context = Context::with_limits(Limits::default().with_steps(10_000));
    let run =
        |body: &str| context.parse(&format!("let slow = iter(1000, |n| n + 1, 0); {body}")).unwrap().extract::<u64>();
    assert_eq!(run("iter(100, |n| n + slow, 0)").unwrap(), 100_000);
    assert_eq!(run(&format!("{{ let never = {}; 1 }}", hostile::huge_iter())).unwrap(), 1);
}

#[test]
fn weak_head_fills_in_what_a_closure_captured() {
    let weak_head = |text| term(text).weak_head().unwrap().to_string();
    assert_eq!(weak_head("(|a, b, c| (|x| x)((a, b, c)))(1 + 1, |y| !y)"), "|c| (|x| x)((2, |y| !y, c))");
    assert_eq!(weak_head("{ let a = 1 + 1; if a == 2 { |_| a } else { |n| n } }"), "|_| 1 + 1");
}

#[test]
fn eta_long_expands_functions_and_tuples_also_in_stuck_branches() {
    let eta = |text| term(text).eta_long().unwrap().de_bruijn().to_string();
    assert_eq!(eta("|p: (bool, bool -> bool)| p"), "λ (0.0, λ 1.1 0)");
    assert_eq!(
        eta("|c, f: (nat -> nat) -> nat, g| (if c { f } else { f })(g)"),
        "λ λ λ (if 2 then λ 2 (λ 1 0) else λ 2 (λ 1 0)) (λ 1 0)"
    );
}

#[test]
fn closed_data_prints_as_rust_writes_it() {
    let data = "enum Role { Guest, Admin } struct Pair<A> { first: A, second: nat }";
    assert_eq!(
        normal(&format!("{data} {{ let second = 2; Pair {{ second, first: Some(Role::Admin) }} }}")),
        "Pair { first: Some(Role::Admin), second: 2 }"
    );
    assert_eq!(normal("((|f, x| f(x))(Ok, ()), (1,), 2 - 3)"), "(Ok(()), (1,), 0)");
}

#[test]
fn patterns_take_data_apart() {
    let data = "enum Id { Of(nat, bool) } struct Point { x: nat, y: nat }";
    for (text, result) in [
        ("(|Point { y, .. }, (a, (_, b))| (y, a, b))(Point { x: 1, y: 2 }, (3, (4, 5)))", "(2, 3, 5)"),
        ("{ let Id::Of(n, ..) = Id::Of(7, true); n }", "7"),
        ("(|(Ok(n) | Err(n))| n)(Err(4))", "4"),
        ("match (1, 2, 3) { (.., 2) => 0, (a, .., c) => a + c }", "4"),
        ("match (Some(1), 5) { (Some(0), n) | (Some(n), 5) => n, _ => 9 }", "1"),
    ] {
        assert_eq!(normal(&format!("{data} {text}")), result);
    }
}

#[test]
fn match_and_equality_are_stuck_on_a_neutral() {
    assert_eq!(
        normal("|o| match o { Some(n) => (|x| x)(n), None => 1 + 1 }"),
        "|o| match o { Some(n) => n, None => 2 }"
    );
    assert_eq!(normal("|x| match (true, x) { (false, _) => 0, (true, n) => n }"), "|x| x");
    assert_eq!(normal("|x: nat| (x, 1) == (x, 1)"), "|x| ((x, 1): (nat, nat)) == (x, 1)");
}

#[test]
fn a_closure_argument_learns_its_type_from_the_other_arguments() {
    assert_eq!(normal("iter(10, |p| (p.1, p.0 + p.1), (0, 1)).0"), "55");
}

#[test]
fn iter_unrolls_when_its_count_is_known_and_waits_when_it_is_not() {
    assert_eq!(normal("|x: nat| iter(3, |y| y * x, 1)"), "|x| 1 * x * x * x");
    let stuck = term("|n: nat| iter(n, |b| !b, true)").normalize().unwrap();
    assert_eq!(stuck.to_string(), "|n| iter(n, |b| !b, true)");
    assert!(!stuck.apply(&Term::from(5)).unwrap().extract::<bool>().unwrap());
    assert_eq!(normal("{ let thrice = iter(3); thrice(|n| n + 2, 1) }"), "7");
}

#[test]
fn an_overflow_is_an_error_only_where_it_is_reached() {
    assert_fails("18446744073709551615 + 1", ErrorKind::Overflow, "`18446744073709551615 + 1` overflows");
    assert_fails("(true, Some(4294967296 * 4294967296 < 1))", ErrorKind::Overflow, "4294967296 * 4294967296");
    assert_eq!(normal("(|_| 1)(18446744073709551615 + 1)"), "1");
    let guarded = term("|b| if b { 18446744073709551615 + 1 } else { 0 }").normalize().unwrap();
    assert_eq!(guarded.apply(&false.into()).unwrap().extract::<u64>().unwrap(), 0);
    assert_eq!(guarded.apply(&true.into()).unwrap().eval().unwrap_err().kind(), ErrorKind::Overflow);
}

#[test]
fn the_prelude_computes() {
    let list = "cons(1, cons(2, cons(3, nil)))";
    for (text, result) in [
        (
            "(S(K, I, 1), B(not, not, true), C(K, 1, 2), W(xor, true), twice(swap, (1, 2)))".to_owned(),
            "(1, true, 2, false, (1, 2))",
        ),
        (
            "(and(true, or(false, implies(false, false))), curry(fst, 1, 2), uncurry(constant, (3, 4)), snd((5, 6)))"
                .into(),
            "(true, 1, 3, 6)",
        ),
        (
            "(to_nat(add(one, mul(two, three))), to_nat(pow(two, three)), to_nat(pred(from_nat(5))), is_zero(zero))"
                .into(),
            "(7, 8, 4, true)",
        ),
        (
            "(to_bool(church_and(tru, church_not(fls))), to_bool(church_or(fls, from_bool(false))))".into(),
            "(true, false)",
        ),
        (
            format!("let xs = {list}; (sum(map(|n| n * n, xs)), length(append(xs, filter(|n| n > 1, xs))), head(xs))"),
            "(14, 5, Some(1))",
        ),
        (format!("let xs = {list}; (all(|n| n > 1, xs), any(|n| n > 1, xs))"), "(false, true)"),
        ("let id = 7; type Church; id".into(), "7"),
    ] {
        assert_eq!(normal(&format!("use prelude; {text}")), result, "{text}");
    }
}

/// A large normal form borrows the evaluator's memory, which the next one reuses if it can.
#[test]
fn a_large_normal_form_outlasts_later_ones_and_gets_nothing_of_earlier_ones() {
    let repeated = |count: usize, name: &str| term(&format!("|f, g, x| iter({count}, {name}, x)")).normalize().unwrap();
    let calls = |normal: &Term, index: char| normal.de_bruijn().to_string().matches(index).count();
    let kept = repeated(40_000, "f");
    drop(repeated(50_000, "g"));
    let (larger, smaller) = (repeated(60_000, "f"), repeated(10_000, "g"));
    drop(repeated(60_000, "g"));
    let smallest = repeated(9_000, "f");
    assert_eq!([&kept, &larger, &smallest].map(|normal| calls(normal, '2')), [40_000, 60_000, 9_000]);
    assert_eq!([&smaller, &smallest].map(|normal| calls(normal, '1')), [10_000, 0]);
}
