//! How text is read and printed.

mod common;

use common::{assert_fails, normal, term};
use stlc::{Context, ErrorKind, Expr};

#[test]
fn the_spellings_mean_the_same() {
    for same in [
        &[
            "|x, y| x",
            "|x| |y| x",
            "|x||y| x",
            "λx y. x",
            "λx.λy.x",
            r"\x. \y. x",
            r"\x y -> x",
            "ƛx ⇒ ƛy → x",
            "λ(x: bool) _. x",
        ][..],
        &[
            "|f, a| f(a, a)",
            "|f, a| f(a)(a)",
            "λf a. f a a",
            "λf a. f · a · a",
            "λf a. f (a) (a)",
            "λf a. f(a) a",
            "λf a'. f·a'·a'",
        ],
        &["|c| if c { 1 } else { 2 }", "λc. if c then 1 else 2", "|c| -> nat { if c { 0x1 } else { 0b1_0u64 } }"],
        &["|a| !a", "|a| if a { false } else { true }", "|a| /* a /* nested */ note */ !a // end", "|a| !a -- end"],
        &["|a, b| a && b", "|a, b| if a { b } else { false }"],
        &["|a, b| a || b", "|a, b| if a { true } else { b }"],
        &["{ let x = 1; x }", "let x = 1 in x", "let x: nat = 1; x", "1", "(1: nat)"],
        &["|f| f()", "|f| f(())", "λf. f ()"],
        &["λf. f λx. x", "|f| f(|x| x)"],
        &["λf x. !f x", "|f, x| !(f(x))"],
        &["λf (p: (_, _)). f p.0", "|f, p: (_, _)| f(p.0)"],
        &["|a, b, c| a || b && c", "|a, b, c| a || (b && c)"],
        &["|a, b| !a == b", "|a, b| (!a) == b"],
        &["|a, b, c| a - b - c * 2 < 1", "|a, b, c| ((a - b) - (c * 2)) < 1"],
        &["|r#type| r#type", "|größe| größe", "{ let x: Option<nat>= None; |y| y }"],
    ] {
        for text in same {
            assert_eq!(term(text), term(same[0]), "{text}");
        }
    }
}

#[test]
fn ambiguous_mixtures_offer_both_readings() {
    assert_fails("|f, a, b| f (a, b)", ErrorKind::Syntax, "`f(a, b)` to pass each in turn\nhelp: write `f((a, b))`");
    assert_fails(
        "|f, g, x| f g(x)",
        ErrorKind::Syntax,
        "`f(g(x))` to pass the result of the call\nhelp: write `f(g, x)`",
    );
    assert_fails(
        "|f, g, p| f (g p).0",
        ErrorKind::Syntax,
        "`f(g(p)).0` for a field of the result\nhelp: write `f(g(p).0)`",
    );
}

#[test]
fn some_forms_are_no_argument_without_brackets() {
    for text in
        ["|f| f !true", "|f| f |x| x", "|f| f { true }", "|f| f if true then 1 else 2", "|f| f match 1 { _ => 1 }"]
    {
        assert_eq!(common::error(text).kind(), ErrorKind::Syntax, "{text}");
    }
}

#[test]
fn terms_print_with_few_brackets() {
    for (rust, textbook) in [
        ("|f, x| f(f(x))", "λf x. f (f x)"),
        ("|f| f(|x| x, |y| y)", "λf. f (λx. x) λy. y"),
        ("|a, b, c| (a || b) && !c || a", "λa b c. (a || b) && !c || a"),
        ("|a, b| (a + b) * 2 - (a - 1) >= b", "λa b. (a + b) * 2 - (a - 1) >= b"),
        ("|a, b| if a { 1 } else if b { 2 } else { 3 }", "λa b. if a then 1 else if b then 2 else 3"),
        ("{ let a = 1; let b = a; (b,) }", "let a = 1 in let b = a in (b,)"),
        ("|f| f((1, Some(2)), Some(()))", "λf. f ((1, Some(2))) (Some(()))"),
        ("|f, p: ((_, _), _)| f(p.0.1)", "λf (p: ((_, _), _)). f p.0.1"),
        ("|n| n != 3", "λn. n != 3"),
        (
            "|o| match o { Some(0 | 1) => 1, Some(n) => n, None => 0 }",
            "λo. match o { Some(0 | 1) => 1, Some(n) => n, None => 0 }",
        ),
    ] {
        assert_eq!((term(textbook).to_string(), format!("{:#}", term(rust))), (rust.into(), textbook.into()));
    }
}

#[test]
fn a_name_changes_only_to_avoid_capture() {
    assert_eq!(format!("{:#}", term("assume y: base; (λx. λy. x) y").normalize().unwrap()), "λy1. y");
    assert_eq!(normal("|x, x| x"), "|x, x| x");
    assert_eq!(normal("|x, x1| (|y, x| (y, x, x1))(x)"), "|x, x1, x2| (x, x2, x1)");
    assert_eq!(normal("|n| (|f, iter| f(iter))(|x| iter(n, |b| !b, x))"), "|n, iter1| iter(n, |b| !b, iter1)");
}

#[test]
fn a_free_variable_cannot_be_mistaken_for_the_built_in_iter() {
    assert_fails("assume iter: nat; 1", ErrorKind::Scope, "`iter` is built in");
}

#[test]
fn any_name_from_code_prints_as_one_that_parses() {
    for name in ["", "two words", "if", "self", "λ", "1", "a`b", "Role"] {
        let term = Context::new().check(&Expr::lam(name, Expr::var(name))).unwrap();
        assert_eq!(common::term(&term.to_string()), term, "{name:?}");
    }
}

#[test]
fn type_variables_skip_declared_names_and_go_on_after_z() {
    assert_eq!(term("type A; |x, y: A| x").ty().to_string(), "B -> A -> B");
    assert_eq!(term("type A; |x| x").ty(), term("|x| x").ty());
    assert!(term(&format!("{} true", "|_| ".repeat(28))).ty().to_string().ends_with("Z -> A1 -> B1 -> bool"));
}

#[test]
fn de_bruijn_shows_free_names_and_numbers() {
    let open = term("assume f: nat -> (bool -> bool) -> bool; |n| f(n + 3, |b| !b)");
    assert_eq!(open.de_bruijn().to_string(), "λ f (0 + #3) (λ if 0 then false else true)");
}

#[test]
fn an_error_has_a_line_a_column_and_an_excerpt() {
    let error = common::error("let größe = 1;\r\n\tλb. größe && b");
    assert_eq!(error.span(), Some(24..31));
    assert!(
        error.to_string().starts_with("line 2, column 6: mismatched types: expected `bool`, found `nat`"),
        "{error}"
    );
    assert!(error.report().contains("2 |     λb. größe && b\n  |         ^^^^^\n"), "{}", error.report());
}

#[test]
fn a_report_shows_every_independent_mistake_in_order() {
    let report = common::error("let a = one; let b = a(1); struct S { x: Two } let c = ; (b, c, three)").report();
    let titles: Vec<&str> = report.lines().filter(|line| line.starts_with("error")).collect();
    assert_eq!(titles.len(), 4, "{report}");
    assert!(
        titles.iter().zip(["`one`", "`Two`", "`;`", "`three`"]).all(|(title, word)| title.contains(word)),
        "{report}"
    );
}

#[test]
fn text_that_is_no_program_is_a_syntax_error() {
    for text in [
        "",
        " ",
        "let x = 1;",
        "(",
        ")",
        "|x",
        "λ.",
        "/* open",
        "\"open",
        "#[open",
        "true \0",
        "a ? b",
        "#[x] true",
        "1.",
    ] {
        assert_eq!(common::error(text).kind(), ErrorKind::Syntax, "{text:?}");
        assert!(!common::error(text).report().is_empty());
    }
}

#[test]
fn an_annotated_term_has_every_parameters_type() {
    for (text, annotated) in [
        ("λx: bool. x", "|x: bool| x"),
        ("|f: (nat -> nat) -> bool| f(|n| n)", "|f: (nat -> nat) -> bool| f(|n: nat| n)"),
        ("(None: Option<bool>)", "(None: Option<bool>)"),
        (
            "|o: Option<nat>| match o { Some(n) => n, None => 0 }",
            "|o: Option<nat>| match o { Some(n) => n, None => 0 }",
        ),
        ("type A; |a: A, x| x", "{ let term<B> = |a: A, x: B| x; term }"),
        ("{ let id = |x| x; id(1) }", "{ let id<A> = |x: A| x; (id(1): nat) }"),
    ] {
        assert_eq!(term(text).annotated().to_string(), annotated);
    }
    let kept = term("|x, y| (|_| x)(if true { x } else { y })").normalize().unwrap();
    assert_eq!(term(&kept.annotated().to_string()).ty().to_string(), "A -> A -> A");
}
