//! What is not modelled is refused once, at its token.

use stlc_verify::ProblemKind::{Panics, Refused};

use crate::{assert_proved, problem};

#[track_caller]
fn assert_refused(cases: &[(&str, &str, &str)]) {
    for (items, at, words) in cases {
        assert!(problem(items, Refused, at, words).help.is_some(), "{items}");
    }
}

#[test]
fn names_from_outside_are_refused_where_they_are_used() {
    assert_proved("use crate::other::helper; use std::fmt; fn f(fmt: u8) -> u8 { fmt }");
    assert_refused(&[
        ("use crate::helper; fn f() { helper() }", "helper", "not defined in the verified code"),
        ("use crate::Option; fn f(it: Option<u8>) {}", "Option", "not defined"),
        ("use crate::limit; fn f(n: u8) { match n { limit => {} _ => panic!() } }", "limit", "not defined"),
        ("fn f(n: u8) { match n { LIMIT => {} _ => panic!() } }", "LIMIT", "not defined"),
        ("use super::*; fn f() {}", "*", "a glob from outside"),
        ("#[cfg(test)] use crate::Some; fn f() { Some(1); }", "Some", "not defined"),
        ("use crate::assert; fn f() { assert!(true) }", "assert", "the macro `assert!`"),
        ("fn f() { println!() }", "println", "the macro `println!`"),
        ("#[stlc::skip] fn g() {} fn f() { g() }", "g", "left out"),
        ("fn f() -> usize { core::mem::align_of_val(&1) }", "align_of_val", "not modelled"),
    ]);
}

#[test]
fn attributes_that_may_change_the_code_are_refused() {
    assert_proved("/// Text.\n#[inline] #[rustfmt::skip] fn f() { #[allow(unused)] let a = 1; }");
    assert_refused(&[
        ("#[trace] fn f() {}", "trace", "may rewrite"),
        ("#[cfg(unix)] fn f() {}", "cfg", "under a `cfg`"),
        ("fn f(n: u8) { #[cfg(unix)] return; }", "cfg", "under a `cfg`"),
        ("type P<#[cfg(unix)] A, B> = B;", "cfg", "under a `cfg`"),
        ("const A: [u8; { #[cfg(unix)] let n = 1; 1 }] = [0];", "cfg", "under a `cfg`"),
        ("struct S; impl From<[u8; { #[cfg(unix)] let n = 1; 1 }]> for S {}", "cfg", "under a `cfg`"),
        ("struct S { #[cfg(unix)] a: u8 }", "cfg", "under a `cfg`"),
        ("enum E { #[cfg_attr(unix, cfg(any()))] A, B }", "cfg", "under a `cfg`"),
        ("#[cfg_attr(unix, requires(false))] fn f() {}", "requires", "directly on a function"),
    ]);
}

#[test]
fn a_trait_is_used_only_where_the_module_shows_its_impl() {
    let max = "#[derive(PartialEq, Eq, PartialOrd, Ord)] struct S; impl S { fn max(&self, _: S) -> S { S } }";
    assert_proved(&format!("{max} fn f() -> S {{ S::max(&S, S) }}"));
    assert_refused(&[
        ("struct S; fn f() -> bool { S == S }", "==", "`PartialEq`"),
        (
            "struct S; #[derive(PartialEq)] struct T(S); fn f(a: T, b: T) -> bool { a != b }",
            "!=",
            "`S` has no such `impl`",
        ),
        ("#[derive(PartialEq)] struct S; fn f() -> bool { S < S }", "<", "`PartialOrd`"),
        ("struct S; fn f() -> S { S + S }", "+", "`Add`"),
        ("struct S; fn f() -> S { S.clone() }", "clone", "derive `Clone`"),
        (
            "struct S; #[stlc::skip] impl From<u8> for S { fn from(_: u8) -> S { S } } fn f() -> S { 1.into() }",
            "into",
            "left out",
        ),
        ("struct S; #[stlc::skip] impl Drop for S { fn drop(&mut self) { panic!() } }", "Drop", "`Drop`"),
        (
            "struct S; impl PartialEq for S { fn eq(&self, _: &S) -> bool { true } fn ne(&self, _: &S) -> bool { true } }",
            "ne",
            "overrides",
        ),
        (&format!("{max} fn f() -> S {{ S.max(S) }}"), "max", "`S::max(…)`"),
    ]);
}

#[test]
fn no_second_name_for_a_mutable_place_can_arise() {
    assert_refused(&[
        ("fn f(mut n: u8) { let r = (&mut n, 1); *r.0 = 1; }", "&", "a `&mut` here"),
        ("fn f(mut n: u8) { let mut r = &mut n; }", "mut", "a plain name"),
        ("fn f(mut n: u8) { let r = &mut n; let q = Some(r); }", "r", "moved or stored"),
        ("fn f() { let r = &mut 1; *r = 0; }", "1", "an assignment to this"),
        ("fn f(mut a: [u8; 2]) { for pair in a.iter_mut().enumerate() {} }", "pair", "within a tuple"),
        (
            "struct S; impl<T> core::ops::Add<T> for S { type Output = T; fn add(self, it: T) -> T { it } }
             fn f(p: &mut (u8, u8)) { let mut q = S + p; q.0 = 1; }",
            "p",
            "moved or stored",
        ),
        ("fn f(p: &mut (u8, u8)) { let mut q = Some(p); }", "p", "moved or stored"),
        ("fn f(p: &mut (u8, u8)) { let mut q = p; q.0 = 1; }", "q", "through a pattern"),
        ("fn id<T>(it: T) -> T { it } fn f(p: &mut (u8, u8)) { let mut q = id(p); q.0 = 1; }", "id", "may give back"),
        ("fn f(p: &mut Result<u8, u8>) { let (Ok(n) | Err(n)) = p; *n = 1 }", "*", "through a pattern"),
        ("fn f(p: &mut (u8, u8, u8)) { let (.., n) = p; *n = 1 }", "*", "through a pattern"),
        ("fn f(p: &mut Option<u8>) { if let Some(mut n) = p { n = 1 } }", "n", "through a pattern"),
        (
            "struct S(u8); impl S { fn take(&self) {} }
             fn f(p: &mut Option<&(S,)>) { if let Some((it,)) = p { *p = Some(&(S(1),)); it.take() } }",
            "take",
            "what a pattern binds",
        ),
        ("fn f(mut p: [u8; 2]) { let [ref mut a, _] = p; }", "ref", "`ref mut`"),
        ("fn f(mut n: u8) { let mut g = || n = 1; g(); }", "n", "captures"),
        ("fn f(mut n: Option<u8>) { let mut g = || n.take(); g(); }", "take", "cannot be assigned here"),
        ("fn f(p: &mut (u8, u8)) -> Option<&mut u8> { None }", "&", "not a whole parameter"),
        ("fn g(p: &mut (u8, u8)) -> &mut u8 { &mut p.0 } fn f() { g(&mut (1, 2)); }", "g", "gives back a `&mut`"),
        ("fn f(mut n: u8) { debug_assert!({ n = 1; true }); }", "debug_assert", "release build"),
    ]);
}

#[test]
fn other_forms_are_refused_by_name() {
    assert_refused(&[
        ("fn f(s: &mut str) {}", "str", "the type `str`"),
        ("fn f(s: &str) -> usize { s.len() }", "len", "`len` on `&str`"),
        ("fn f(s: &str) -> bool { s < \"b\" }", "<", "an order on `&str`"),
        ("fn f(s: &str) -> bool { Some(s) < None }", "<", "not derived throughout"),
        ("fn f() { 1.5; }", "1.5", "floating-point"),
        ("fn f() { 1f32; }", "1f32", "floating-point"),
        ("fn f(s: &[u8]) {}", "[u8]", "a slice"),
        ("fn f(a: [u8; 257]) {}", "257", "257 elements"),
        ("fn f() { unsafe {} }", "unsafe", "`unsafe`"),
        ("fn f(n: u8) -> u8 { f(n) }", "f", "recursion"),
        ("fn f(a: [u8; 2]) { a.iter().max(); }", "iter", "`for` loop"),
        ("fn f(a: [u8; 2]) { for _ in a.iter().filter(|_| true).enumerate() {} }", "enumerate", "on this iterator"),
        ("fn f(a: [u8; 2]) { for _ in a.iter().map(|n| 1 / n).step_by(2) {} }", "step_by", "on this iterator"),
        ("fn f(a: Option<u8>) -> u8 { a.iter().sum() }", "sum", "over `Option<u8>`"),
        ("fn f(a: [u8; 2], mut n: u8) { a.iter().all(|_| { n = 1; true }); }", "n", "captures"),
        ("fn f(n: u16) { n.to_ne_bytes(); }", "to_ne_bytes", "order of the target"),
        ("fn f(p: (u8, u8)) { let ((a, 0) | _) = p; }", "((a, 0) | _)", "a variable is not bound"),
        ("fn f(a: Option<u8>) { for _ in a.iter() {} }", "in", "a `for` over"),
        ("fn f(mut a: Option<u8>) { for it in a.iter_mut() { *it = 0 } }", "in", "a `for` over"),
        ("static mut N: u8 = 1;", "N", "a `static mut`"),
        ("fn f() -> usize { 5_000_000_000 }", "5_000_000_000", "32 bits"),
    ]);
}

#[test]
fn nothing_that_decides_the_type_of_a_literal_is_dropped() {
    let variant = "enum E<T> { V { x: T } } fn f() { let E::V { x } = E::V::<u8> { x: 255 }; x + 1; }";
    problem(variant, Panics, "+", "`255 + 1`");
    problem("type P<T> = (T, T); fn f() { let p: P<u8> = (1, 255); p.1 + 1; }", Panics, "+", "`255 + 1`");
    assert_refused(&[
        ("fn f() { TryInto::<u8>::try_into(255i32).unwrap_or(0) + 1; }", ":", "generic arguments"),
        ("fn f() { let n = 255; let _: i32 = From::<u8>::from(n); n + 1; }", ":", "generic arguments"),
        ("fn f() { for n in [255].iter().copied::<u8>() { n + 1; } }", ":", "generic arguments"),
        ("type P<T> = (T, T); fn f() { let p: P<_> = (1u8, 255); p.1 + 1; }", "P", "repeats a type"),
        (
            "struct W<A, B> { a: A, b: B } type P<T> = W<T, T>; fn f() { P { a: 1u8, b: 255 }.b + 1; }",
            "P",
            "repeats a type",
        ),
    ]);
}

#[test]
fn a_written_try_from_is_not_taken_for_the_one_that_comes_with_from() {
    let with = |from: &str, try_from: &str, argument: &str| {
        format!(
            "struct S; impl From<{from}> for S {{ fn from(_: {from}) -> S {{ S }} }}
             impl TryFrom<{try_from}> for S {{ type Error = (); fn try_from(_: {try_from}) -> Result<S, ()> {{ Err(()) }} }}
             fn f() {{ assert!(S::try_from({argument}).is_err()) }}"
        )
    };
    assert_proved(&with("i32", "u8", "5u8"));
    assert_refused(&[
        (&with("i32", "u8", "5"), "try_from", "`TryFrom<i32>`"),
        (&with("u8", "&u8", "5u8"), "try_from", "in two ways"),
        (&with("u8", "&S", "S"), "try_from", "in two ways"),
    ]);
}

#[test]
fn a_guard_is_tried_on_each_alternative_or_is_refused() {
    let with = |pattern: &str| format!("fn f() {{ match [(1, 0)] {{ {pattern} if x == 0 => panic!(), _ => {{}} }} }}");
    problem(&with("[(x, _) | (_, x)]"), Panics, "panic", "is reached");
    assert_proved(&with("[(x, 0 | 1), ..]"));
    assert_refused(&[(&with("[(x, _) | (_, x), ..]"), "[(x, _) | (_, x), ..]", "a guard on a pattern")]);
}

#[test]
fn a_function_of_some_instances_does_not_hide_a_traits_from_the_others() {
    let with = |head: &str| {
        format!(
            "#[derive(Default)] struct W<T>(u8, Option<T>); #[derive(Default)] struct S;
             {head} {{ fn default() -> Self {{ W(1, None) }} }} fn f() -> u8 {{ 1 / W::<S>::default().0 }}"
        )
    };
    assert_refused(&[
        (&with("impl W<&S>"), "default", "this generic type"),
        (&with("impl<T: Copy> W<T>"), "default", "this generic type"),
    ]);
}

#[test]
fn an_import_hides_no_name_of_another_namespace() {
    assert_proved("use core::u8; fn f() -> u8 { u8::MAX }");
    assert_refused(&[
        ("use core::u16 as u8; fn f() { let n: u8 = 255; n + 1; }", "u16", "another meaning"),
        (
            "const mem: u8 = 0; fn f(n: u8) { use core::mem; match n { mem => {} _ => panic!() } }",
            "mem",
            "another meaning",
        ),
        ("enum E { A, B } use self::E as X; fn f() { match E::B { X => panic!(), _ => {} } }", "X", "name of a type"),
    ]);
}

#[test]
fn attributes_are_read_as_rustc_reads_them() {
    problem("#[repr(r#u8)] enum E { A = !0 } fn f() { assert!(E::A as i32 == -1) }", Panics, "assert", "fails");
    assert_refused(&[
        ("enum E { #[r#cfg(any())] A, B }", "r#cfg", "under a `cfg`"),
        ("#[stlc::skip] #[macro_use] mod macros {}", "macro_use", "may hide any macro"),
        ("#[cfg_attr(unix, derive(Default))] #[invariant(self.0 > 0)] struct N(u8);", "cfg_attr", "may break"),
    ]);
}

#[test]
fn an_imported_variant_with_braces_is_no_value() {
    let with = |pattern: &str| {
        format!("enum E {{ X {{}}, B }} use E::*; fn f() {{ match B {{ {pattern} => panic!(), _ => {{}} }} }}")
    };
    assert_proved(&with("X {}"));
    assert_refused(&[(&with("X"), "X", "without its braces")]);
}

#[test]
fn each_rival_impl_in_the_module_is_seen() {
    assert_refused(&[
        (
            "#[derive(Default)] struct S(u8); impl Default for &S { fn default() -> Self { &S(255) } }
             fn f() { let it: &S = Default::default(); it.0 + 1; }",
            "default",
            "in two ways",
        ),
        (
            "#[derive(Default)] struct W<T>(u8, Option<T>); struct S;
             impl Default for W<S> { fn default() -> Self { W(255, None) } } fn f() { W::<S>::default().0 + 1; }",
            "default",
            "in two ways",
        ),
        (
            "#[derive(PartialEq)] struct S; fn f() { assert!([S] == [&S]) }
             #[stlc::skip] impl PartialEq<&S> for S { fn eq(&self, _: &&S) -> bool { false } }",
            "==",
            "in two ways",
        ),
        (
            "use core::ops::Neg; struct S; impl Neg for S { type Output = (); fn neg(self) {} }
             #[stlc::skip] impl Neg for &mut S { type Output = (); fn neg(self) { panic!() } } fn f(it: &mut S) { it.neg() }",
            "neg",
            "in two ways",
        ),
    ]);
}

#[test]
fn a_derived_clone_keeps_the_invariant_or_is_refused() {
    let with = |derive: &str, field: &str| {
        format!(
            "struct Inner(u8); impl Clone for Inner {{ fn clone(&self) -> Inner {{ Inner(0) }} }}
             #[{derive}] #[invariant(self.1[0].0 > 0)] struct Outer<'a>(&'a u8, [{field}; 1]);"
        )
    };
    assert_proved(&with("derive(Clone)", "&'a Inner"));
    assert_refused(&[
        (&with("derive(Clone)", "Inner"), "Outer", "that of `Inner` is not derived"),
        (&with("cfg_attr(unix, derive(Clone))", "Inner"), "Outer", "that of `Inner` is not derived"),
    ]);
}

#[test]
fn a_constant_under_a_name_in_lower_case_is_no_variable() {
    let with = |items: &str| format!("{items} fn f(it: Option<u8>) {{ match it {{ mem => {{}} _ => panic!() }} }}");
    assert_proved(&with("use core::mem;"));
    assert_refused(&[
        (&with("use core::prelude::v1::None as mem;"), "mem", "not modelled"),
        (&with("enum E { mem } use E::*; use core::mem;"), "mem", "not modelled"),
        (&with("const C: Option<u8> = None; use self::C as mem; use core::mem;"), "mem", "not defined"),
        ("fn f() { let self = 1; }", "self", "as a pattern"),
    ]);
}

#[test]
fn a_path_from_self_does_not_lead_into_the_prelude() {
    assert_proved("use core::option::Option; fn f(_: self::Option<::core::primitive::u8>) {}");
    assert_refused(&[
        ("fn f(_: self::u64) {}", "self", "not defined"),
        ("fn f() { self::Some(1); }", "self", "not defined"),
    ]);
}

#[test]
fn a_method_that_only_a_trait_from_outside_could_give_is_refused() {
    assert_proved("use core::ops::Sub; fn f() -> u8 { 2u8.sub(1) }");
    assert_refused(&[
        ("use crate::Ext; fn f() -> u8 { 2u8.sub(1) }", "sub", "write the operator"),
        ("fn f(a: [u8; 2]) -> usize { <[u8; 2]>::len(&a) }", "len", "as a method"),
        ("fn f(a: [u8; 2]) { for _ in a.rev() {} }", "rev", "no iterator"),
        ("fn f() { (..).contains(&1); }", ".", "no end"),
    ]);
}

#[test]
fn old_is_not_taken_of_what_had_no_value_on_entry() {
    assert_proved(
        "#[ensures(|_| { for i in 0..2 { assert!(old(a[i]) == a[1 - i]) } true })] fn f(a: &mut [u8; 2]) { a.swap(0, 1) }",
    );
    assert_refused(&[
        ("#[ensures(|n| *n == *old(n))] fn f(n: &u8) -> u8 { 0 }", "n", "reads no parameter"),
        ("#[ensures(|_| { let it = *n; old(it) == *n })] fn f(n: &mut u8) { *n = 0 }", "it", "reads no parameter"),
    ]);
}

#[test]
fn a_where_clause_takes_the_bounds_that_a_parameter_does() {
    assert_proved("fn twice<'a, T>(it: &'a T) -> (T, T) where T: Copy + 'a, 'a: 'a { (*it, *it) }");
    assert_refused(&[
        ("fn f<T>(_: T) where T: Into<u8> {}", "Into", "this bound"),
        ("fn f<T>(_: T) where u8: From<T> {}", "From", "this bound"),
        ("fn f<T>(_: T) where Option<T>: Copy {}", "Option", "not a plain name"),
    ]);
}

#[test]
fn an_unknown_attribute_of_a_type_belongs_to_its_derive() {
    assert_proved(
        "#[cfg_attr(unix, derive(Archive))] #[cfg_attr(unix, archive(check), repr(C))] struct S { #[cfg_attr(unix, with(Box))] a: u8 }
         #[derive(Debug, thiserror::Error)] #[error(\"full\")] struct Full; fn f(it: S) -> u8 { it.a }",
    );
    assert_refused(&[
        ("#[derive(Archive)] #[self] struct S;", "self", "may rewrite"),
        ("#[derive(Clone)] #[bitfield] struct S;", "bitfield", "may rewrite"),
        ("#[derive(Archive)] #[macros::bitfield] struct S;", "macros", "may rewrite"),
        ("#[derive(Archive)] #[cfg_attr(unix, repr(u8))] enum E { A }", "repr", "may rewrite"),
        ("#[derive(Default)] enum E { #[cfg_attr(unix, default)] A }", "default", "may rewrite"),
    ]);
}

#[test]
fn a_range_that_is_a_value_is_not_run_as_an_iterator() {
    problem("fn f(r: &core::ops::Range<u8>) { assert!(r.start != 1 || r.end != 2) }", Panics, "assert", "f(&(1..2))");
    assert_refused(&[
        ("fn f() { assert!(!(0..0).eq(1..1)) }", "eq", "`eq` on `Range"),
        ("use crate::Len; fn f() { (0..1u64).len(); }", "len", "a trait from outside"),
        ("fn f() { (0..0).max(); }", "max", "`max` on `Range"),
        ("fn f() { let mut r = 0..2; for _ in &mut r {} }", "in", "a `for` over"),
        ("fn f(r: core::ops::RangeInclusive<u8>) {}", "f", "may be used up"),
        ("fn f(a: [u8; 4]) { &a[1..2]; }", "1", "a slice of an array"),
    ]);
}

#[test]
fn the_functions_of_any_trait_are_proved_but_few_can_be_called() {
    let next = "struct S(u8); impl Iterator for S { type Item = u8; fn next(&mut self) -> Option<Self::Item> { self.0 += 1; None } }";
    problem(next, Panics, "+=", "<S as Iterator>::next(&mut S(255))");
    let equal = "struct S; impl PartialEq<u8> for S { fn eq(&self, n: &u8) -> bool { 1 / *n == 1 } }";
    problem(equal, Panics, "/", "<S as PartialEq<u8>>::eq(&S, &0)");
    problem("trait Neg { fn f(); } impl Neg for u8 { fn f() { panic!() } }", Panics, "panic", "<u8 as self::Neg>::f()");
    let with = |head: &str, implemented: &str, ty: &str| {
        format!(
            "struct S; {head} {{ fn abs(self); }} impl {implemented} {{ fn abs(self) {{}} }} fn f(it: {ty}) {{ it.abs(); }}"
        )
    };
    assert_proved(&with("trait A", "A for S", "S"));
    assert_refused(&[
        (&with("trait A", "A for u32", "u32"), "abs", "another `impl`"),
        (&with("trait A", "A for &S", "S"), "abs", "another `impl`"),
        (&with("trait A<T>", "A<u8> for S", "S"), "abs", "another `impl`"),
        (&with("#[stlc::skip] trait A", "A for S", "S"), "abs", "another `impl`"),
        ("trait A { fn f(&self) {} }", "f", "default method"),
        ("trait A { #[requires(false)] fn f(); }", "requires", "directly on a function"),
        ("struct S; impl core::fmt::Debug for S { fn fmt(&self) {} }", "core", "code that formats"),
        ("struct S; impl PartialEq<&S> for S { fn eq(&self, _: &&S) -> bool { true } }", "PartialEq", "only in a `&`"),
    ]);
}

#[test]
fn a_method_of_some_instances_is_not_taken_for_that_of_a_trait() {
    let with = |head: &str, call: &str| {
        format!(
            "struct W<T>(T); struct Owned; {head} {{ fn one(&self) -> u8 {{ 1 }} }}
             trait One {{ fn one(&self) -> u8; }} impl<T> One for W<T> {{ fn one(&self) -> u8 {{ 0 }} }}
             fn f() -> u8 {{ 1 / {call} }}"
        )
    };
    assert_proved(&with("impl<T> W<T>", "W(Owned).one()"));
    for (head, call) in [
        ("impl<T: Copy> W<T>", "W(Owned).one()"),
        ("impl<T> W<T> where T: Copy", "W::one(&W(Owned))"),
        ("impl W<&Owned>", "W(Owned).one()"),
    ] {
        assert_refused(&[(&with(head, call), "one", "a trait of this generic type has too")]);
    }
}

#[test]
fn a_bound_that_only_the_trait_has_is_not_overlooked() {
    let with = |signature: &str| {
        format!(
            "struct S; trait Small {{}} impl Small for u8 {{}} trait Same {{ {signature}; }}
             impl Same for S {{ fn same<T>(it: T) -> T {{ it }} }} fn f() -> bool {{ S::same(200) + 100 > 0 }}"
        )
    };
    assert_proved(&with("fn same<T>(it: T) -> T"));
    assert_proved(&with("fn same<T>(it: T) -> T").replace("<T>", "<T: Copy>"));
    for signature in ["fn same<T: Small>(it: T) -> T", "fn same<T>(it: T) -> T where T: Small"] {
        assert_refused(&[(&with(signature), "same", "whose bounds in the trait")]);
    }
}

#[test]
fn a_jump_that_stays_within_its_loop_is_no_effect() {
    assert_proved(
        "fn f(a: [u8; 2], counts: &mut [usize; 2]) {
            debug_assert!(a.iter().all(|n| *n / 2 < 128));
            counts[0] ^= a.iter().filter(|n| **n > 0).count();
        }",
    );
    assert_refused(&[("fn f() { debug_assert!(loop { return }); }", "debug_assert", "release build")]);
}

#[test]
fn errors_do_not_speak_of_the_translation() {
    assert_refused(&[
        ("const Z: char = 'z'; fn f(c: char) -> bool { matches!(c, 'a'..=Z) }", "'a'..=Z", "this constant as the end"),
        ("fn f(a: [Option<u8>; 2]) -> Option<u8> { a.into_iter().sum() }", "sum", "a `sum` that gives `Option<u8>`"),
        ("fn f(c: char) -> &'static str { c }", "f", "expected `&str`, found `char`"),
    ]);
    let copy = "fn f(a: &mut [u8; 2], b: [u8; 3]) { a.copy_from_slice(&b) }";
    problem(copy, Panics, "copy_from_slice", "3 elements are copied to an array of 2");
    problem("fn f(n: u32) { core::time::Duration::new(u64::MAX, n); }", Panics, "new", "the `Duration` overflows");
}

#[test]
fn an_old_cannot_go_back_from_a_part_of_the_last_value() {
    let clear = |condition: &str| {
        format!(
            "#[requires(i < 2)] #[ensures(|_| {condition})] fn f(rows: &mut [[u8; 2]; 2], i: usize) {{ rows[0][i] = 0 }}"
        )
    };
    problem(&clear("rows.iter().all(|row| row[i] == old(row[i]))"), Refused, "row", "an `old` of `row`");
    assert_proved(&clear("(1..2).all(|at| rows[at][i] == old(rows[at][i]))"));
    assert_proved(
        "#[ensures(|new| (1..2).all(|i| new[i] == old(a[i])))] fn f(mut a: [u8; 2]) -> [u8; 2] { a[0] = 0; a }",
    );
}

#[test]
fn an_assignment_is_not_blamed_for_another_mistake() {
    assert_refused(&[
        ("fn f(a: &mut Option<u8>) { if let Some(it) = a.as_mut() { *it = 0 } }", "as_mut", "match on `&mut"),
        ("fn f(a: &mut [u8; 2]) { if let Some(it) = a.get_mut(1) { *it = 0 } }", "get_mut", "index the array"),
        ("fn f(a: &mut [u8; 2]) { a.iter_mut().for_each(|it| *it = 0) }", "iter_mut", "a `for` loop"),
        ("fn f(a: &mut Option<u8>) { *a.get_or_insert(0) = 1 }", "get_or_insert", "assign a `Some`"),
        ("#[requires(n = 0)] fn f(n: u8) {}", "=", "compare with `==`"),
        ("#[ensures(|n| *n = 0)] fn f() -> u8 { 0 }", "=", "compare with `==`"),
        ("#[invariant(self.0 > 0 && self.1 = 0)] struct S(u8, u8);", "=", "compare with `==`"),
    ]);
}
