//! The same text must not mean something else here, with no word said.

use stlc::{Context, ErrorKind, Term, Verdict, stlc};

use crate::common::{assert_fails, normal, term};

stlc! {
    const ROOT: nat = 0;
    fn is_root(u: nat) -> bool { match u { ROOT => true, _ => false } }

    fn fibonacci(n: nat) -> nat { iter(n, |(a, b)| (b, a + b), (0, 1)).0 }
    assert_eq!(fibonacci(93), 12200160415121876738);
    fn forgets(n: nat, x: nat) -> nat { iter(n, |_| 0, x * x) }
    fn overflows(a: nat) -> nat {
        a
            + 1
    }
}
const LINE_OF_THE_SUM: u32 = line!() - 3;

#[test]
fn a_constant_in_a_pattern_is_compared() {
    assert_eq!((is_root(0), is_root(1000)), (true, false));
    assert_eq!(
        normal("const P = (1, Some(true)); (matches!((1, Some(true)), P), matches!((1, None), P))"),
        "(true, false)"
    );
    assert_fails("const F = |x| x; |g| match g { F => 1 }", ErrorKind::Type, "cannot be a pattern");
}

#[test]
fn a_capitalized_name_must_not_hide_later_arms() {
    assert_fails("|u| match u { ROOT => true, _ => false }", ErrorKind::Scope, "hides the arms below");
    assert_fails(
        "enum Role { Guest, Admin } |r| match r { Admn => true, Role::Guest => false }",
        ErrorKind::Scope,
        "`Role::Admin`",
    );
    assert!(term("|n| match n { _ => 1, 0 => 2 }").warnings()[0].to_string().contains("never reached"));
}

#[test]
fn a_cfg_cannot_choose_a_meaning() {
    assert_fails("let limit = 10; #[cfg(test)] let limit = 1000; limit", ErrorKind::Scope, "whole macro call");
    assert_fails("#[cfg(a)] fn f() {} #[cfg(not(a))] fn f() {} f", ErrorKind::Scope, "whole macro call");
    assert!(term("#[cfg(test)] assert!(true); 1").warnings()[0].to_string().contains("no effect"));
}

#[test]
fn a_proof_about_what_hides_an_item_is_warned_of() {
    let mut context = Context::new();
    context.load("fn allow(x: nat) -> bool { true } let allow = |x: nat| false; assert!(|x| !allow(x));").unwrap();
    assert!(context.warnings()[0].to_string().contains("hides the `fn` `allow`"));
}

#[test]
fn an_overflow_in_one_part_hides_no_other() {
    let differ = |a: &str, b: &str| matches!(term(a).equivalent(&term(b)).unwrap(), Verdict::Different(_));
    assert!(differ("|a| (|n| n + a + 1, a == 18446744073709551615)", "|a| (|n| n + 1 + a, false)"));
    assert!(differ(
        "struct P<A> { a: A, b: A } P { a: |n| n * 4611686018427387904, b: |n| if n == 5 { 1 } else { 0 } }",
        "struct P<A> { a: A, b: A } P { a: |n| n * 4611686018427387904 + 0, b: |n| 0 }",
    ));
}

#[test]
fn an_emitted_loop_gives_what_the_evaluator_gives() {
    assert_eq!((fibonacci(93), forgets(1, u64::MAX)), (12200160415121876738, 0));
}

#[test]
fn a_panic_names_the_line_of_its_operation() {
    static LINE: std::sync::atomic::AtomicU32 = std::sync::atomic::AtomicU32::new(0);
    let usual = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |info| {
        LINE.store(info.location().unwrap().line(), std::sync::atomic::Ordering::SeqCst);
        usual(info);
    }));
    assert!(std::panic::catch_unwind(|| overflows(u64::MAX)).is_err());
    assert_eq!(LINE.load(std::sync::atomic::Ordering::SeqCst), LINE_OF_THE_SUM);
}

#[test]
fn the_equation_that_has_no_solution_is_the_real_one() {
    assert_fails("λp q. p q p", ErrorKind::Type, "`A = B -> A -> C`");
}

#[test]
fn no_printed_name_meets_one_of_the_users() {
    let mut context = Context::new();
    context.load("enum E { result, z } enum F { x1 }").unwrap();
    let parse = |text: &str| context.parse(text).unwrap();
    assert!(matches!(parse("|e: E| e").equivalent(&parse("|e: E| E::z")).unwrap(), Verdict::Different(_)));
    let renamed: Term =
        parse("|x: nat, o: Option<nat>| (|y| match o { Some(x) => x + y, None => y })(x)").normalize().unwrap();
    assert_eq!(parse(&renamed.to_string()), renamed);
}

#[test]
fn a_subtraction_that_rust_would_make_signed_is_warned_of() {
    assert!(term("(1 - 2) as i64").warnings()[0].to_string().contains("`nat`"));
    assert!(term("1 - 2").warnings().is_empty());
}
