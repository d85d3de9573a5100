//! `Term::equivalent` and the assertions. `generated/equivalence.rs` checks them against brute force.

mod common;

use common::{assert_fails, hostile, term};
use stlc::{Difference, ErrorKind, Term, Verdict};

fn verdict(left: &str, right: &str) -> Verdict {
    term(left).equivalent(&term(right)).unwrap()
}

#[track_caller]
fn difference(left: &str, right: &str) -> Difference {
    let Verdict::Different(difference) = verdict(left, right) else { panic!("{left} and {right} should differ") };
    difference
}

stlc::stlc! {
    assert_eq!(|a, b| !(a && b), |a, b| !a || !b);
    assert_eq!(|a, b| !(a || b), |a, b| !a && !b);
    assert_eq!(|f: bool -> bool, b| f(f(f(b))), |f, b| f(b));
    assert_ne!(|f: bool -> bool, b| f(f(b)), |f, b| f(b));
}

#[test]
fn laws_are_proved() {
    for (left, right) in [
        ("|f| f", "|f, x| f(x)"),
        ("|p| p", "|(a, b)| (a, b)"),
        ("|u: ()| u", "|_| ()"),
        ("|f: bool -> bool, b| iter(1001, f, b)", "|f, b| f(b)"),
        ("|h: (bool -> bool) -> bool| h(|b| !!b)", "|h| h(|b| b)"),
        ("|k: (((bool -> bool) -> bool) -> bool) -> bool| k(|h| h(|b| b && b))", "|k| k(|h| h(|b| b))"),
        ("|a, b, c| a < b && b < c && c <= a", "|_, _, _| false"),
        ("|a| a <= 18446744073709551615 && a >= 0", "|_| true"),
        ("|a, b| a > 7 && a < b && b < 9", "|_, _| false"),
        ("|f: nat -> bool, a: nat, b| a == b && f(a)", "|f, a: nat, b| a == b && f(b)"),
        ("|c, x, y| if c { x } else { y }", "|c, x, y| if !c { y } else { x }"),
        ("|a, b| a * b + a", "|a, b| a + b * a"),
        ("|a| a + 1 > a", "|_| true"),
        ("assume p: bool; p || !p", "true"),
    ] {
        assert_eq!(verdict(left, right), Verdict::Equal, "{left} and {right}");
    }
}

#[test]
fn a_difference_comes_with_the_values_that_show_it() {
    let numbers =
        |left, right| difference(left, right).arguments().iter().map(|n| n.extract().unwrap()).collect::<Vec<u64>>();
    assert_eq!(numbers("|a, b| a > 7 && a < b && b < 10", "|_, _| false"), [8, 9]);
    assert_eq!(numbers("|a| a > 18446744073709551614", "|_| false"), [u64::MAX]);
    assert_eq!(numbers("|a| a * 3 == 1000002", "|_| false"), [333_334]);
    assert_eq!(numbers("|n| iter(n, |k| k + 2, 0) == 6", "|_| false"), [3]);
    let open = difference("assume p: bool; assume n: nat; |b| p && n == 4 && b", "|_| false");
    assert_eq!(
        open.to_string(),
        "when the assumed `p` is `true` and the assumed `n` is `4` and `b` is `true`, the left side gives `true` and the right side gives `false`"
    );
}

#[test]
fn a_function_can_be_the_value_that_shows_it() {
    for (left, right) in [
        ("|f: nat -> nat| f(1) == f(2)", "|_| true"),
        ("|h: (bool -> bool) -> nat| h(|b| h(|c| b && c) == 1)", "|h| h(|b| b)"),
        ("|f, x, c| if c { f(x) } else { x }", "|f, x, c| x"),
    ] {
        let why = difference(left, right);
        let result = |side| {
            why.arguments().iter().try_fold(term(side), |f, argument| f.apply(argument)).unwrap().normalize().unwrap()
        };
        assert_ne!(result(left), result(right), "{why}");
    }
}

#[test]
fn in_the_pure_calculus_the_normal_forms_decide() {
    let why = difference("assume f: base -> base; |x| f(f(x))", "assume f: base -> base; f");
    assert!(why.arguments().is_empty() && why.assumptions().is_empty());
    assert_eq!(why.to_string(), "the left side gives `|x| f(f(x))` and the right side gives `|x| f(x)`");
}

#[test]
fn what_cannot_be_shown_is_unknown_and_never_a_guess() {
    for (left, right) in [
        ("|n| iter(n, |k| k + 1, 0) == 100", "|_| false"),
        ("|h: (nat -> bool) -> bool| h(|n| n == 100)", "|h| h(|_| false)"),
        ("|c, x: base, y| if c { x } else { y }", "|c, x, y| x"),
    ] {
        assert_eq!(verdict(left, right), Verdict::Unknown, "{left} and {right}");
    }
    assert_fails("assert_ne!(|n| iter(n, |k| k + 1, 0), |n| n); true", ErrorKind::Assertion, "could not be decided");
}

/// The call in the first branch is not reached at `u64::MAX`, so its overflow must not excuse the difference there.
#[test]
fn an_overflow_that_is_not_reached_hides_no_difference() {
    let left = "|f: nat -> bool, x| if x < 10 { f(x + 1) } else { f(x) && x != 18446744073709551615 }";
    assert_ne!(verdict(left, "|f, x| if x < 10 { f(x + 1) } else { f(x) }"), Verdict::Equal);
}

#[test]
fn types_that_do_not_unify_are_an_error() {
    assert_eq!(term("|b| !b").equivalent(&term("|n| n + 1")).unwrap_err().kind(), ErrorKind::Type);
}

#[test]
fn rules_over_64_booleans_are_decided() {
    let ([a, b], [left, right]) = (hostile::needle(), hostile::parity());
    assert_eq!(difference(&a, &b).arguments(), vec![Term::from(true); 64]);
    assert_eq!(verdict(&left, &right), Verdict::Equal);
    let main = format!(
        "stlc::stlc! {{ assert_ne!({a}, {b}); assert_eq!({left}, {right}); }} fn main() {{ print!(\"built\"); }}"
    );
    assert_eq!(common::scratch::Scratch::new("sixty_four").run(&main), "built");
}
