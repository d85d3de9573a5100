//! Input that is deep or large gives an answer, and overflows no stack.

use stlc_verify::ProblemKind;

use crate::{assert_proved, verify};

/// Ways to nest: what goes before the innermost `n`, and what after.
const NESTINGS: [(&str, &str); 10] = [
    ("(", ")"),
    ("{ ", " }"),
    ("!", ""),
    ("", " ^ n"),
    ("", ".min(n)"),
    ("", " as u8"),
    ("return ", ""),
    ("if n == 0 { n } else { ", " }"),
    ("match n { _ => ", " }"),
    ("loop { break ", " }"),
];

#[test]
fn each_depth_is_proved_or_refused() {
    // Less than rustc gives a macro.
    let thread = std::thread::Builder::new().stack_size(4 << 20).spawn(|| {
        for (before, after) in NESTINGS {
            for depth in [12, 26, 38, 50, 76, 150, 5_000] {
                let report =
                    verify(&format!("fn f(n: u8) -> u8 {{ {}n{} }}", before.repeat(depth), after.repeat(depth)));
                let is_too_deep =
                    |it: &stlc_verify::Problem| it.kind == ProblemKind::Refused && it.message.contains("nested");
                assert!(report.problems.iter().all(is_too_deep), "{before} {after} {depth}: {:?}", report.problems);
                assert!(depth > 12 || report.problems.is_empty(), "{before} {after}");
            }
        }
    });
    thread.unwrap().join().unwrap();
}

#[test]
fn length_is_no_depth() {
    let arms: String = (0..200).map(|n| format!("{n} => {{ sum ^= 1 }} ")).collect();
    let statements = "if n < 3 { return 0 } sum ^= n; ".repeat(200);
    assert_proved(&format!("fn f(n: u8) -> u8 {{ let mut sum = 0; match n {{ {arms} _ => {{}} }} {statements} sum }}"));
    let fields: String = (0..200).map(|n| format!("field{n}: Option<u8>, ")).collect();
    assert_proved(&format!("struct S {{ {fields} }} fn f(n: u8) {{ [{}]; }}", "n | 1 << 2, ".repeat(200)));
}

#[test]
fn commas_and_colons_hide_no_depth() {
    for items in [
        format!("use {}b;", "a::".repeat(30_000)),
        format!("type T = {}u8{}>;", "A<<B as C>::D, ".repeat(5_000), ">, u8".repeat(4_999)),
        format!("type T = {}u8{}>;", "A<fn() -> u8, ".repeat(5_000), ">, u8".repeat(4_999)),
        format!("fn f() {{ {}0; }}", "move |a, b| a > ".repeat(5_000)),
    ] {
        assert!(verify(&items).problems[0].message.contains("nested"));
    }
}

#[test]
fn a_type_that_doubles_is_refused() {
    let aliases: String = (0..40).map(|n| format!("type T{} = (T{n}, T{n});", n + 1)).collect();
    let lets = "let n = (n, n);".repeat(40);
    for items in [format!("type T0 = u8; {aliases} fn f(_: T40) {{}}"), format!("fn f(n: u8) {{ {lets} n == n; }}")] {
        assert_eq!(Vec::from_iter(verify(&items).problems.iter().map(|it| it.kind)), [ProblemKind::Refused]);
    }
}

#[test]
fn a_struct_that_doubles_is_not_taken_apart() {
    let derive = "#[derive(Default, PartialEq, PartialOrd)]";
    let structs: String = (0..40).map(|n| format!("{derive} struct S{}(S{n}, S{n});", n + 1)).collect();
    for (first, body) in [("", "S40::default();"), ("", "it < it;"), ("#[invariant(self.0 < 3)]", "")] {
        let report = verify(&format!("{derive} {first} struct S0(u8); {structs} fn f(it: &S40) {{ {body} }}"));
        assert!(report.problems[0].message.contains("more than 20000 parts"), "{:?}", report.problems);
    }
}

#[test]
fn a_long_chain_of_borrows_is_refused() {
    assert_proved(&format!("fn f(it: &mut u8) {{ {} *it = 1; }}", "let it = it;".repeat(20)));
    for link in ["let it = it;", "let it = &mut it.0;"] {
        let report = verify(&format!("fn f(it: &mut u8) {{ {} *it = 1; }}", link.repeat(1_000)));
        assert!(report.problems[0].message.contains("so many others"), "{:?}", report.problems);
    }
}
