//! Each piece of advice is followed here.

use stlc::{Context, Term};

use crate::common::error;

#[test]
fn following_the_first_help_mends_the_text() {
    for (wrong, advice, mended) in [
        ("λx: ℕ. x + 1", "`nat`", "λx: nat. x + 1"),
        ("λx: Unit. x", "`()`", "λx: (). x"),
        ("λx: 𝔹. x", "`bool`", "λx: bool. x"),
        ("assume y: A -> A; y", "`type A;`", "type A; assume y: A -> A; y"),
        ("S K K", "`use prelude;`", "use prelude; S K K"),
        ("λx. fst x", "`use prelude;`", "use prelude; λx. fst x"),
        ("use prelude; fst (1, true)", "`fst((1, true))`", "use prelude; fst((1, true))"),
        ("λxyz.xz(yz)", "`λx y z. x z (y z)`", "λx y z. x z (y z)"),
        ("let a = |x| b(x); let b = |x| a(x); a", "`iter(n, f, x)`", "iter(3, |x| x, 1)"),
    ] {
        let message = error(wrong).to_string();
        assert!(
            message.lines().find(|line| line.starts_with("help: ")).is_some_and(|help| help.contains(advice)),
            "{message}"
        );
        Term::parse(mended).unwrap();
    }
}

#[test]
fn an_unknown_type_is_one_error() {
    assert_eq!(error(&("let f = |x: Missing| x; ".repeat(10) + "1")).report().matches("error:").count(), 1);
}

#[test]
fn the_switch_is_offered_only_for_a_word_that_the_textbook_has() {
    for text in ["lambda x. x", "fun x -> x", "fn x => x", "function x -> x"] {
        assert_eq!(error(text).report().contains("#![textbook]"), Context::textbook().parse(text).is_ok(), "{text}");
    }
}
