//! What Rust has and the language does not gets one error, with a reason and a way round.

use crate::common::error;

#[test]
fn each_refused_form_says_why_and_what_to_do() {
    for (item, words) in [
        ("fn f(a: u8) -> u8 { let mut b = a; b += 1; b }", "`mut`"),
        ("fn f(mut a: u8) -> u8 { a }", "`mut`"),
        ("fn f(a: u8) -> u8 { a = 1; a }", "assignment"),
        ("fn f(a: u8) -> u8 { a <<= 1; a }", "assignment"),
        ("fn f(a: &mut u8) {}", "`&mut`"),
        ("struct S; impl S { fn f(&mut self) {} fn g(self) {} }", "`&mut`"),
        ("fn f() { for i in 0..3 {} }", "`for`"),
        ("fn f() { while true {} }", "`while`"),
        ("fn f() -> u8 { loop { break 1; } }", "`loop`"),
        ("fn f(a: [u8; 2]) -> u8 { a[0] }", "arrays"),
        ("const T: &[u8] = &[1, 2];", "arrays"),
        ("fn f(a: Vec<u8>, b: Vec<u8>) {}", "arrays"),
        ("fn f(a: &str) {}", "strings"),
        ("fn f() -> bool { \"a\" == \"b\" }", "strings"),
        ("fn f(c: char) {}", "`char`"),
        ("fn f(c: u8) -> bool { c == 'a' as u8 }", "`char`"),
        ("fn f(a: f64) -> f64 { a }", "fractional"),
        ("fn f() -> u8 { 1.5 as u8 }", "fractional"),
        ("fn f() -> u8 { 1e3 as u8 }", "fractional"),
        ("fn f(a: usize) -> isize { a as isize }", "`usize`"),
        ("fn f<'a>(a: &'a u8) {}", "lifetimes"),
        ("trait T { fn f(self); }", "traits"),
        ("struct S; impl Default for S { fn default() -> S { S } }", "traits"),
        ("fn f<T: Ord>(a: T) {}", "traits"),
        ("fn f(n: u8) -> u8 { f(n) }", "recursion"),
        ("struct S; impl S { fn f(self) { self.g() } fn g(self) { self.f() } }", "recursion"),
    ] {
        let report = error(&format!("{item} ()")).report();
        assert_eq!(report.matches("error").count(), 1, "{report}");
        assert!(
            [words, "note:", "help:"].iter().all(|part| report.contains(part)) && !report.contains("expected"),
            "{report}"
        );
    }
}

#[test]
fn mistakes_in_new_forms_speak_of_what_was_written() {
    for (text, words) in [
        ("256u8", "`256u8` does not fit in `u8`"),
        ("|a: u8| a + 300", "`300` does not fit in `u8`"),
        ("|a: u8| -a", "a signed integer"),
        ("|a: u8, b: u32| a + b", "`as u8`"),
        ("|a: u32| u8::from(a)", "not every `u32` is a `u8`"),
        ("|a: u8| a.abs()", "`u8` has no method `abs`"),
        ("|a: u8| a.saturating_ad(1)", "did you mean `saturating_add`"),
        ("|a: nat| a.wrapping_add(1)", "`nat` has no method"),
        ("enum E { A, B } E::A < E::B", "derive(PartialOrd)"),
        ("enum E { A = 1, B = 0, C } ()", "like that of another"),
        ("fn f(o: Option<u8>) -> u8 { o? } ()", "may return `None`"),
        ("fn f(b: bool) -> u8 { if b { return true; } 1 } ()", "expected `u8`, found `bool`"),
        ("fn f(b: bool) -> u8 { if b { 1 } } ()", "no `else`"),
        ("fn f(o: Option<u8>) -> u8 { let Some(x) = o else { 0 }; x } ()", "must leave"),
        ("return 1", "not in one"),
        ("|o: Option<u8 -> u8>, g: u8 -> u8| Some(o? g(1))", "write `o?(g(1))`"),
        ("|f, o: Option<u8>| f (o?, 1)", "write `f(o?, 1)`"),
        ("|f, p: (u8, u8)| f (return 1).0", "write `f(return 1).0`"),
        ("|x: u8| { const A: u8 = 1; matches!(x, 0..=A) }", "cannot stand in a pattern"),
        ("const B: u8 = 1; { const A: u8 = B; const B: u8 = 2; A }", "only those above it"),
        ("|x: u8| std::mem::size_of_val(&x)", "standard library"),
        ("|f| f |x| x", "needs brackets"),
        ("|a| a.wrapping_add(1)", "width of an integer"),
        ("|x: u8| matches!(x, LIMIT)", "new variable"),
        ("|o, b| if let Some(x) = o && b || x { 1 } else { 2 }", "`||` cannot join"),
        ("|f: (nat -> nat) -> nat| f |x| x", "needs brackets"),
    ] {
        assert!(error(text).report().contains(words), "{text}: {:?}", error(text));
    }
}
