//! A verified module in a user's crate: under `no_std`, rustfmt and clippy, and beside code that its proof rules out.

use std::fs;
use std::process::Command;

use crate::common::scratch::Scratch;

const OTHER_TRAIT: &str = "StlcVerifyAssumesThatNoOtherTraitHasThisMethod";

/// It has each kind of guard, and none may fail or warn.
const LIBRARY: &str = r#"
#![no_std]
#![forbid(warnings, unsafe_code)]

#[stlc::verify]
#[requires(n > 0)]
pub fn alone(n: u8, mut rest: Option<usize>, cells: [u8; 2], _: (char, &str)) -> Result<u8, u8> {
    assert!(n != 0);
    debug_assert_eq!(cells.len(), 2);
    assert!(cells.map(|cell| cell / 2).iter().all(|cell| *cell < 128));
    for cell in cells.iter().rev() {
        if (1..9).contains(cell) && cell.cmp(&n).is_lt() && cells.first().copied() == Some(u8::MAX) {
            return Ok(Default::default());
        }
    }
    match (rest.take(), n) {
        (_, 0) => panic!("no {n}"),
        (Some(_), _) if rest.is_some() => unreachable!(),
        (None, _) if matches!(n, 1..9) && n.is_ascii() => Ok(core::cmp::min(n, 9).pow(2)),
        _ => Err(n),
    }
}

#[stlc::verify]
pub mod money {
    //! Inner attributes stay first.
    use core::ops::{Mul, Neg, Shl};

    #[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
    #[cfg_attr(test, derive(Archive), archive(check))]
    pub struct Cents(u8);
    pub struct Tagged<'a, T: Copy>(T, pub &'a u8);

    impl<T: Copy> Tagged<'_, T> {
        fn get(&self) -> T { self.0 }
        fn set(&mut self, value: T) { self.0 = value }
    }
    impl<T: Copy> Neg for Tagged<'_, T> { type Output = T; fn neg(self) -> T { self.0 } }
    impl Neg for &Cents { type Output = Cents; fn neg(self) -> Cents { *self } }
    impl Mul<usize> for Cents { type Output = Cents; fn mul(self, _: usize) -> Cents { self } }
    impl<T> Shl<T> for Cents { type Output = Cents; fn shl(self, _: T) -> Cents { self } }
    impl From<(u8, u8)> for Cents { fn from(pair: (u8, u8)) -> Cents { Cents(pair.0) } }
    impl From<Cents> for u32 { fn from(cents: Cents) -> u32 { cents.0.into() } }

    pub trait Unit { fn unit(&self) -> (char, &'static str); }
    impl Unit for Cents { fn unit(&self) -> (char, &'static str) { ('c', "cent") } }

    pub fn label(cents: Cents, field: core::ops::Range<usize>) -> bool {
        cents.unit().0.is_ascii() && cents.unit().0.len_utf8() < field.end && field.contains(&1) && !field.is_empty()
    }

    pub fn total(cents: Cents) -> u32 {
        let mut tagged = Tagged(cents, &0);
        tagged.set(Cents::default().max(cents * 2) << 1 << (2, 3) << Cents::from((1, 2)));
        if tagged.get() == cents || cents.lt(&cents) { u32::from(-&cents) } else { -Tagged(0, &0) }
    }
}
"#;

#[test]
fn it_builds_with_the_macros_alone_and_no_std() {
    let scratch = Scratch::verifying("verify_bare");
    scratch.write("src/lib.rs", LIBRARY);
    scratch.succeed(&["clippy"]);
    assert_eq!(scratch.succeed(&["tree", "--edges", "normal,no-proc-macro"]).lines().count(), 1);
}

#[test]
fn rustfmt_formats_it_and_clippy_lints_it() {
    let scratch = Scratch::verifying("verify_tools");
    scratch.write("src/lib.rs", "#[stlc::verify] pub mod m { #[requires(n > 0)] pub fn f(n:u8)->u8{return n-1;} }");
    let path = scratch.root.join("src/lib.rs");
    assert!(Command::new("rustfmt").arg(&path).status().unwrap().success());
    let formatted = "    #[requires(n > 0)]\n    pub fn f(n: u8) -> u8 {\n        return n - 1;\n    }\n";
    assert!(fs::read_to_string(&path).unwrap().contains(formatted));
    scratch.assert_reports(&["clippy"], &["needless_return", "src/lib.rs:5:9"]);
}

/// Each line is valid Rust with no `#[stlc::verify]`, and would panic though its own tokens are proved.
#[test]
fn code_outside_that_would_make_a_proof_false_does_not_build() {
    let ordered = "#[derive(PartialEq, Eq, PartialOrd, Ord)] pub struct S;";
    let add = "impl core::ops::Add for S { type Output = S; fn add(self, _: S) -> S { S } }";
    let own = "pub struct S; pub trait Run { fn run(&self); } impl Run for S { fn run(&self) {} }";
    let scratch = Scratch::verifying("verify_guards");
    for (verified, outside, words) in [
        (
            "mod m { pub struct S; fn f(_: S) {} }",
            "impl Drop for m::S { fn drop(&mut self) { panic!() } }",
            "`impl Drop for S`",
        ),
        (
            &*format!("mod m {{ {ordered} fn f() -> S {{ S.max(S) }} }}"),
            "impl m::S { fn max(self, _: Self) -> Self { panic!() } }",
            "StlcVerifyAssumesThatNoImplOutsideHasThisMethod",
        ),
        (
            &format!("mod m {{ pub struct S; {add} fn f() -> S {{ S + &S }} }}"),
            "impl core::ops::Add<&m::S> for m::S { type Output = Self; fn add(self, _: &Self) -> Self { panic!() } }",
            "`impl Add<&S> for S`",
        ),
        (
            &format!("mod m {{ {ordered} fn f() -> bool {{ S.eq(S) }} }}"),
            "impl Iterator for m::S { type Item = u8; fn next(&mut self) -> Option<u8> { panic!() } }",
            "`impl Iterator for S`",
        ),
        (
            "fn f(cells: [u8; 2]) -> usize { cells.len() }",
            "trait Len: Sized { fn len(self) -> usize { panic!() } } impl Len for [u8; 2] {}",
            OTHER_TRAIT,
        ),
        (
            "fn f(n: u8) { match n { limit => {} _ => panic!() } }",
            "const limit: u8 = 3;",
            "StlcVerifyTakesThisForAVariable",
        ),
        (
            "fn f() -> u8 { Default::default() }",
            "struct Default; impl Default { fn default() -> u8 { panic!() } }",
            "`Default` is ambiguous",
        ),
        ("fn f() -> u8 { 1 / u8::MAX }", "mod u8 { pub const MAX: u8 = 0; }", "`u8` is ambiguous"),
        (
            "fn f(n: u8) -> u8 { use core::cmp::min; min(n, 3) + 1 }",
            "mod core { pub mod cmp { pub use ::core::cmp::max as min; } }",
            "`core` is ambiguous",
        ),
        ("fn f() { let it: Result<u8, u8> = Ok(1); it.unwrap(); }", "use Result::Err as Ok;", "`Ok` is ambiguous"),
        (
            "fn f() { let it: Result<u8, u16> = Err(255); it.unwrap_err() + 1; }",
            "type Result<T, E> = core::result::Result<E, T>;",
            "E0308",
        ),
        (
            "fn f(a: [usize; 2]) { a.first().unwrap(); }",
            "trait X { fn first(&self) -> Option<u8> { None } } impl X for [usize; 2] {}",
            OTHER_TRAIT,
        ),
        (
            "fn f() -> usize { [1, 2].len() - 1 }",
            "trait X { fn len(&self) -> usize { 0 } } impl X for [i32; 2] {}",
            OTHER_TRAIT,
        ),
        (
            "mod m { #[derive(Clone)] pub struct W<T>(pub T); fn f() { W(1).clone(); } }",
            "impl m::W<i32> { fn clone(&self) { panic!() } }",
            "StlcVerifyAssumesThatNoImplOutsideHasThisMethod",
        ),
        (
            "mod m { #[derive(Clone)] pub struct W<T>(pub T); fn f(w: W<u16>) -> u16 { (*w).0 } }",
            "impl core::ops::Deref for m::W<u16> { type Target = Self; fn deref(&self) -> &Self { panic!() } }",
            "NoInstanceImplementsDeref",
        ),
        (
            "mod m { #[derive(Clone)] pub struct W<T>(pub T); impl<T> From<u8> for W<Option<T>> { fn from(_: u8) -> Self { W(None) } } fn f() -> W<Option<bool>> { W::from(1) } }",
            "impl From<i32> for m::W<Option<bool>> { fn from(_: i32) -> Self { panic!() } }",
            "`impl From<i32> for W<Option<bool>>`",
        ),
        (
            "mod m { pub struct S; impl From<(u8, u8)> for S { fn from(_: (u8, u8)) -> S { S } } fn f() { S::from((1u8, 2)); } }",
            "impl From<(u8, i32)> for m::S { fn from(_: (u8, i32)) -> Self { panic!() } }",
            "`impl From<(u8, i32)> for S`",
        ),
        (
            "mod m { #[derive(Default)] pub struct S; fn f() { let _: &S = Default::default(); } }",
            "impl Default for &m::S { fn default() -> Self { panic!() } }",
            "`impl Default for &S`",
        ),
        (
            "fn f(n: i32) -> i32 { n.div_ceil(8) }",
            "trait X: Sized { fn div_ceil(self, _: i32) -> i32 { panic!() } } impl X for i32 {}",
            OTHER_TRAIT,
        ),
        (
            "fn f(n: Option<usize>) { n.copied(); }",
            "trait X: Sized { fn copied(self) { panic!() } } impl X for Option<usize> {}",
            OTHER_TRAIT,
        ),
        (
            "fn f() { for _ in [1u8].iter() {} }",
            "trait X { fn iter(&self) -> [u8; 1] { panic!() } } impl X for [u8; 1] {}",
            OTHER_TRAIT,
        ),
        ("fn f() { 1.lt(&2); }", "trait X: Sized { fn lt(self, _: &u8) { panic!() } } impl X for u8 {}", OTHER_TRAIT),
        (
            "fn f() { (0..9).contains(&1); }",
            "trait X: Sized { fn contains(self, _: &u8) { panic!() } } impl X for core::ops::Range<u8> {}",
            OTHER_TRAIT,
        ),
        (
            "mod m { use crate::archive; #[cfg_attr(test, derive(Archive), archive)] struct S; }",
            "use core::prelude::v1::test as archive;",
            "`archive` is ambiguous",
        ),
        (
            &format!("mod m {{ {own} fn f() {{ S.run() }} }}"),
            "impl m::S { fn run(&self) { panic!() } }",
            "StlcVerifyAssumesThatNoImplOutsideHasThisMethod",
        ),
        (
            &format!("mod m {{ {own} fn f(it: &&S) {{ it.run() }} }}"),
            "impl m::Run for &m::S { fn run(&self) { panic!() } }",
            OTHER_TRAIT,
        ),
        (
            "fn f(a: [u8; 2]) { a.iter().map(|n| *n).any(|_| true); }",
            "trait X: Sized { fn any(self, _: fn(u8) -> bool) { panic!() } } impl<I, F> X for core::iter::Map<I, F> {}",
            OTHER_TRAIT,
        ),
        (
            "mod m { pub struct S; impl From<S> for u8 { fn from(_: S) -> u8 { 1 } } fn f(it: &S) -> u8 { it.into() } }",
            "impl Into<u8> for &m::S { fn into(self) -> u8 { panic!() } }",
            "`impl Into<u8> for &S`",
        ),
        (
            "mod m { pub struct S; pub trait Run { fn run(&mut self); } impl Run for S { fn run(&mut self) {} } fn f(mut it: &S) { it.run() } }",
            "impl m::Run for &m::S { fn run(&mut self) { panic!() } }",
            OTHER_TRAIT,
        ),
        (
            "mod m { pub struct S; impl S { fn len(&self) -> usize { 0 } fn f(&mut self) -> usize { self.len() } } }",
            "impl Iterator for m::S { type Item = u8; fn next(&mut self) -> Option<u8> { None } } impl ExactSizeIterator for m::S {}",
            OTHER_TRAIT,
        ),
        ("fn f(n: u8) -> u16 { n as u16 + 1 }", "type u16 = u8;", "E0308"),
        ("mod m { fn f() { assert!(true) } }", "macro_rules! assert { ($e:expr) => { panic!() } }", "E0659"),
    ] {
        let messages = scratch.messages(&format!("{outside}\n#[stlc::verify] {verified}\nfn main() {{}}"));
        assert!(messages.contains(words), "{verified}: {messages}");
    }
}

#[test]
fn names_from_two_expansions_are_not_taken_for_one() {
    let main = "macro_rules! define { ($n:ident) => { #[stlc::verify] fn f($n: u8) -> u8 { let n = 0; $n + 1 + n } } }
        define!(n);
        fn main() {}";
    assert!(Scratch::verifying("verify_hygiene").messages(main).contains("a name that two macro expansions use"));
}

#[test]
fn fragments_of_a_macro_are_read_through_their_invisible_brackets() {
    let main = "macro_rules! define { (#[$contract:meta] $ty:ty, $body:block) => {
            #[stlc::verify] fn f() -> u8 $body
            #[stlc::verify] mod m { pub struct S; impl $ty { const N: u8 = 1; } #[$contract] pub fn g() -> u8 { S::N } }
        } }
        define!(#[ensures(|it| *it == 1)] S, { 1 });
        fn main() { assert_eq!(f(), m::g()) }";
    let scratch = Scratch::verifying("verify_hygiene_fragments");
    scratch.write("src/main.rs", main);
    scratch.succeed(&["check"]);
}
