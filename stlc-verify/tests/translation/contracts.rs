//! Contracts, loops that must end, and counterexamples.

use stlc_verify::ProblemKind::{BreaksContract, Panics, Refused, Undecided, Vacuous};

use crate::{assert_proved, problem, verify};

#[test]
fn a_requires_is_assumed_within_and_proved_at_each_call() {
    let down = "#[requires(n > 0)] fn down(n: u8) -> u8 { n - 1 }";
    assert_proved(&format!("{down} fn f(n: u8) -> u8 {{ down(n | 1) }}"));
    problem(&format!("{down} fn f(n: u8) -> u8 {{ down(n) }}"), BreaksContract, "down", "in the call `f(0)`");
    problem(&format!("{down} fn f(n: Option<u8>) {{ n.map(down); }}"), BreaksContract, "down", "`f(Some(0))`");
    problem("#[requires(n > 3)] #[requires(n < 2)] fn f(n: u8) {}", Vacuous, "n", "no input meets");
    problem("#[requires(9 / n > 0)] fn f(n: u8) {}", Panics, "/", "divides by zero");
}

#[test]
fn an_ensures_sees_arguments_on_entry_and_what_was_lent_on_return() {
    assert_proved("#[ensures(|it| *it == n / 2)] fn f(mut n: u8) -> u8 { n /= 2; n }");
    assert_proved("#[ensures(|_| *n == old(*n) / 2)] fn f(n: &mut u8) { *n /= 2; }");
    problem(
        "#[ensures(|_| *n == 0)] fn f(n: &mut u8) { if *n == 7 { return } *n = 0 }",
        BreaksContract,
        "|",
        "f(&mut 7)",
    );
}

#[test]
fn an_invariant_is_proved_wherever_a_value_leaves_a_function() {
    let even =
        "#[invariant(self.is_even())] struct Even(u8); impl Even { fn is_even(&self) -> bool { self.0 % 2 == 0 } }";
    let with = |function: &str| format!("{even} {function}");
    assert_proved(&with("fn f(all: Option<[Even; 2]>) -> u8 { match all { Some([_, it]) => it.0 + 1, None => 0 } }"));
    assert_proved(&with("fn f(it: &mut Even) { it.0 += 1; it.0 -= 1; }"));
    problem(&with("fn f() -> (u8, Option<Even>) { (0, Some(Even(1))) }"), BreaksContract, "self", "`f` breaks");
    problem(&with("fn f(it: &mut Even) { it.0 += 1; }"), BreaksContract, "self", "`f` breaks");
    problem(&with("fn f() -> bool { Even(1).is_even() }"), BreaksContract, "is_even", "is given a `Even`");
    problem("#[derive(Default)] #[invariant(self.0 > 0)] struct N(u8);", BreaksContract, "self", "`N::default()`");
}

#[test]
fn a_loop_must_end_within_its_rounds() {
    assert_proved("fn f() { for _ in 0..256 {} }");
    problem("fn f() { for _ in 0..257 {} }", Undecided, "for", "after 256 rounds");
    assert_proved("#[unwind(300)] fn f() { for _ in 0..300 {} }");
    problem(
        "#[unwind(3)] fn f(n: u8) { let mut i = 0; while i < n % 5 { i += 1 } }",
        Undecided,
        "while",
        "after 3 rounds",
    );
    problem("fn f(stays: bool) { loop { if !stays { break } } }", Undecided, "loop", "`f(true)`");
    problem("fn f() { let mut n = 100u8; for _ in 0..200 { n -= 1 } }", Panics, "-=", "`0 - 1` overflows");
}

#[test]
fn usize_is_proved_at_both_widths() {
    assert_eq!(problem("fn f(n: u32) -> usize { n as usize + 1 }", Panics, "+", "32 bits").width, Some(32));
    assert_eq!(problem("fn f(n: usize) { u32::try_from(n).unwrap(); }", Panics, "unwrap", "64 bits").width, Some(64));
    assert_eq!(problem("fn f(a: [u8; 2], n: usize) -> u8 { a[n] }", Panics, "[n]", "out of bounds").width, None);
    assert_eq!(problem("fn f(n: usize) -> usize { n + 1 }", Panics, "+", "f(18446744073709551615)").width, None);
    let apart = "fn f() { assert!(usize::BITS == 32); assert_eq!(usize::BITS, 64) }";
    assert_eq!(problem(apart, Panics, "assert", "64 bits").width, Some(64));
    assert_eq!(problem("fn f(n: u8) -> u8 { n + 1 } fn g(n: usize) {}", Panics, "+", "f(255)").width, None);
}

#[test]
fn a_counterexample_is_a_call_in_rust() {
    let items = "enum E { A, B { r#type: (i8,) } } struct S(E, [bool; 3]);
        impl core::ops::Not for &S { type Output = u8; fn not(self) -> u8 {
            if let S(E::B { r#type: (-3,) }, [false, true, false]) = self { panic!(\"no\") } 0 } }";
    let call = "<&S as core::ops::Not>::not(&S(E::B { r#type: (-3,) }, [false, true, false]))";
    assert_eq!(problem(items, Panics, "panic", "is reached: no").call.as_deref(), Some(call));
}

#[test]
fn a_mistake_in_a_callee_is_reported_once_and_proves_no_caller() {
    for callee in ["fn g(n: u8) -> u8 { n + 1 }", "fn g(n: u8) -> u8 { outside(n) }"] {
        let report = verify(&format!("fn f(n: u8) -> u8 {{ g(n) }} {callee} fn h() {{}}"));
        assert_eq!(Vec::from_iter(report.problems.iter().map(|it| it.function.as_deref())), [Some("g")]);
        assert_eq!(Vec::from_iter(report.verdicts.iter().map(|it| it.is_proved)), [false, false, true]);
    }
}

#[test]
fn the_item_is_given_back_without_contracts_and_with_documentation() {
    let item =
        verify("#[requires(n > 0)] pub const fn f(n: u8) -> u8 { n - 1 } #[stlc::skip] fn g() {}").item.to_string();
    assert!(
        item.contains(r#"" #[requires(n > 0)]"] # [doc = " ```"] pub const fn f (n : u8) -> u8 { n - 1 } fn g () { }"#),
        "{item}"
    );
    let unfinished = verify("#[requires(n > 0)] fn f(n: u8) { n. }").item.to_string();
    assert_eq!(unfinished, "mod verified { fn f (n : u8) { n . } }");
}

#[test]
fn a_constant_keeps_its_invariants() {
    let with = |item: &str| format!("#[invariant(self.0 > 0)] struct N(u8); fn f(n: N) -> u8 {{ 1 / n.0 }} {item}");
    assert_proved(&with("const ONE: N = N(1); const COUNT: usize = 2;"));
    problem(&with("const ALL: [N; 2] = [N(1), N(0)];"), BreaksContract, "self", "`ALL` breaks");
    problem(&with("impl N { const ZERO: Self = N(0); }"), BreaksContract, "self", "`ZERO` breaks");
}

#[test]
fn a_string_is_one_of_those_that_are_written_or_any_other() {
    problem(r#"fn f(s: &str) { assert!(s != "on") }"#, Panics, "assert", r#"f("on")"#);
    let other = problem(r#"fn f(s: &str) { assert!(matches!(s, "" | "on")) }"#, Panics, "assert", r#"f(""#);
    assert!(![r#"f("")"#, r#"f("on")"#].contains(&&*other.call.unwrap()));
}

#[test]
fn a_function_that_gives_back_a_mutable_reference_is_proved() {
    assert_proved(
        "struct S(u8); impl S { #[ensures(|it| it.0 == n && self.0 == n)] fn set(&mut self, n: u8) -> &mut Self { self.0 = n; self } }",
    );
    problem("fn f(a: &mut [u8; 2], at: usize) -> &mut u8 { &mut a[at] }", Panics, "[at]", "out of bounds");
}

#[test]
fn the_size_of_a_type_is_known_where_rust_fixes_it() {
    let sizes = (size_of::<[[u16; 3]; 2]>(), size_of::<char>(), size_of::<bool>());
    assert_proved(&format!(
        "use core::mem::size_of;
         fn f() {{ assert!((size_of::<[[u16; 3]; 2]>(), size_of::<char>(), size_of::<bool>()) == {sizes:?}) }}"
    ));
    problem("fn f() { assert!(core::mem::size_of::<usize>() == 8) }", Panics, "assert", "32 bits");
    for ty in ["&u8", "(u8, u16)"] {
        problem(
            &format!("fn f() {{ core::mem::size_of::<{ty}>(); }}"),
            stlc_verify::ProblemKind::Refused,
            "core",
            "may choose",
        );
    }
}

#[test]
fn a_duration_has_less_than_a_second_of_nanoseconds() {
    assert_proved("fn f(it: core::time::Duration) { assert!(it.subsec_millis() < 1000) }");
    let longest = "fn f(it: core::time::Duration) { it + core::time::Duration::from_nanos(1); }";
    problem(longest, Panics, "+", "f(core::time::Duration::new(18446744073709551615, 999999999))");
    problem("fn f() { core::time::Duration::new(u64::MAX, 1_000_000_000); }", Panics, "new", "overflows");
}

#[test]
fn no_invariant_can_be_broken_through_a_mutable_reference_that_is_given_back() {
    let stack = "#[invariant(self.len < 2)] struct S { cells: [u8; 2], len: u8 }";
    assert_proved(&format!(
        "{stack} impl S {{
            #[ensures(|it| self.cells[self.len as usize] == **it)] fn top(&mut self) -> &mut u8 {{ &mut self.cells[self.len as usize] }}
            fn whole(&mut self) -> &mut S {{ self }}
        }}"
    ));
    for body in ["&mut it.len", "let S { len, .. } = it; len", "let len = &mut it.len; len"] {
        let items = format!("{stack} fn f(it: &mut S) -> &mut u8 {{ {body} }}");
        let call = problem(&items, BreaksContract, "self", "`f` gives back a `&mut` through which").call.unwrap();
        assert!(call.starts_with("*f(&mut S {") && call.contains("}) = "), "{call}");
    }
}

#[test]
fn the_default_constant_of_a_trait_keeps_the_invariants() {
    let with = |members: &str| format!("#[invariant(self.0 != 0)] struct S(u8); fn f() {{}} trait {members}");
    assert_proved(&with("Start { const FIRST: S = S(1); const N: u8; const NEXT: u8 = Self::N + 1; }"));
    problem(&with("Start { const FIRST: Option<S> = Some(S(0)); }"), BreaksContract, "self", "`FIRST` breaks");
    problem(&with("Start { const FIRST: S = S(0); }"), BreaksContract, "self", "give the constant a value");
    problem(&with("Start<T> { const FIRST: S = S(1); }"), Refused, "FIRST", "a generic trait's default constant");
}

#[test]
fn the_call_of_a_trait_function_names_only_what_is_in_scope() {
    for (head, param, path) in [
        ("impl<T> Take<T> for S", "T", "<S as Take<_>>::take("),
        ("impl<'a> Take<&'a Self> for S", "&'a S", "<S as Take<&'_ S>>::take("),
        ("impl Take<u8> for core::time::Duration", "u8", "<core::time::Duration as Take<u8>>::take("),
    ] {
        let items =
            format!("struct S; trait Take<T> {{ fn take(it: T); }} {head} {{ fn take(_: {param}) {{ panic!() }} }}");
        problem(&items, Panics, "panic", path);
    }
}

#[test]
fn a_constant_meets_the_requires_of_what_it_calls() {
    for item in [
        "pub const C: u8 = small(N);",
        "pub static C: u8 = small(N);",
        "const _: u8 = small(N);",
        "struct S; impl S { const C: u8 = small(N); }",
        "trait T { const C: u8 = small(N); }",
        "enum E { A = small(N) as isize }",
        "const C: u8 = small(N); fn f(n: u8) -> bool { matches!(n, C) }",
        "fn f(n: u8) -> bool { const C: u8 = small(N); matches!(n, C) }",
    ] {
        let with = |n| format!("#[requires(n < 3)] const fn small(n: u8) -> u8 {{ n }} {}", item.replace('N', n));
        assert_proved(&with("2"));
        problem(&with("3"), BreaksContract, "small", "the `requires` of `small`");
    }
    let local = "#[invariant(self.0 > 0)] struct S(u8); fn f() { const ZERO: S = S(0); }";
    problem(local, BreaksContract, "self", "`ZERO` breaks");
}

#[test]
fn a_later_condition_of_a_chain_can_lend_an_element() {
    let with = |last: &str| {
        format!(
            "fn f(a: &mut [Option<u8>; 2]) {{
                let mut i = 0;
                while i < 2 && let Some(it) = &mut a[i] {{ i += 1; *it = 7; }}
                assert!({last});
            }}"
        )
    };
    assert_proved(&with("i < 2 || *a == [Some(7); 2]"));
    problem(&with("a[1].is_none_or(|it| it == 7)"), Panics, "assert", "f(&mut [None, Some(");
}

#[test]
fn a_method_of_the_module_can_have_the_name_of_an_iterators() {
    let with = |ty: &str| {
        format!(
            "struct S([u8; 2]); impl S {{
                fn map(&self) -> [u8; 2] {{ self.0 }}
                fn sum(&self) -> {ty} {{ self.map().iter().map(|&it| it as {ty}).sum() }}
            }}"
        )
    };
    assert_proved(&with("u16"));
    problem(&with("u8"), Panics, "sum", "overflows");
    let rival = "trait Sum { fn sum(self) -> u8; } impl Sum for u8 { fn sum(self) -> u8 { 0 } }";
    problem(&format!("{rival} fn f(a: [u8; 1]) -> u8 {{ a.iter().sum() }}"), Refused, "iter", "an iterator");
}

#[test]
fn a_for_runs_over_a_mutable_reference_to_an_array() {
    let clear = "fn f(rows: &mut [[u8; 2]; 2]) { for row in rows { for cell in row { *cell = 0 } } }";
    assert_proved(&format!("#[ensures(|_| *rows == [[0; 2]; 2])] {clear}"));
    problem(&format!("#[ensures(|_| *rows == old(*rows))] {clear}"), BreaksContract, "|", "breaks this `ensures`");
}
