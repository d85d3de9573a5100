//! Single forms, at run time.

use stlc::{Context, ErrorKind, Term, Verdict, stlc};

use crate::common::{assert_fails, normal, term, verdict};

#[test]
fn types_are_inferred_as_in_rust_and_default_to_nat() {
    for (text, ty) in [
        ("|a: u8| 1 + a", "u8 -> u8"),
        ("|a, b: i16| { let c = a * 2; c < b }", "i16 -> i16 -> bool"),
        ("-1", "i32"),
        ("!0 as u16", "u16"),
        ("|a| -a", "i32 -> i32"),
        ("|a: u64| a + 3u64", "u64 -> u64"),
        ("|a, b| a & b", "nat -> nat -> nat"),
        ("|a: u8, n| a << n", "u8 -> nat -> u8"),
        ("|a, b| a.min(b) / 2", "nat -> nat -> nat"),
        ("(b'a', b' ', u64::MAX, i8::BITS)", "(u8, u8, u64, u32)"),
        ("|a: i64| a.abs_diff(1)", "i64 -> u64"),
        ("|a: u8| { let wide: i32 = a.into(); wide }", "u8 -> i32"),
    ] {
        assert_eq!(term(text).ty().to_string(), ty, "{text}");
    }
}

#[test]
fn normal_forms_print_as_rust_and_read_back() {
    for (text, printed) in [
        (
            "(200u8 as i8, -128i8, 340282366920938463463374607431768211455 as u128)",
            "(-56i8, -128i8, 340282366920938463463374607431768211455u128)",
        ),
        ("|a: u8| a + 1", "|a| a + 1u8"),
        ("|a: u64| a - 1", "|a: u64| a - 1"),
        ("|a: i8, b: u32| -(-a) >> b", "|a: i8, b: u32| -(-a) >> b"),
        ("|a: u8| (a as u32) < 3", "|a: u8| (a as u32) < 3u32"),
        (
            "|n: i8| match n { ..0 => 0, m @ 1..=9 => m, _ => 1 }",
            "|n| match n { -128i8..=-1i8 => 0i8, m @ 1i8..=9i8 => m, _ => 1i8 }",
        ),
        ("|n: u64| match n { 0..10 => true, 10..=u64::MAX => false }", "|n| match n { 0..=9 => true, 10.. => false }"),
        (
            "|b| { if b { return 1; } assert!(!b, r#\"\"a\"\"#); 2 }",
            "|b| if b { 1 } else if !b { 2 } else { panic!(r#\"\"a\"\"#) }",
        ),
        ("|o: Option<nat>| Some(o? + 1)", "|o| match o { Some(x1) => Some(x1 + 1), _ => None }"),
    ] {
        assert_eq!(normal(text), printed);
        assert_eq!(normal(printed), printed);
        assert_eq!(term(&term(text).annotated().to_string()).ty(), term(text).ty());
    }
    assert_eq!(
        normal("struct A(u8); struct B; enum C { D { e: B } } (A(1), C::D { e: B })"),
        "(A(1u8), C::D { e: B })"
    );
}

#[test]
fn a_guard_is_tried_for_each_way_to_bind() {
    assert_eq!(normal("match (1, 5) { (x, _) | (_, x) if x > 2 => x, _ => 0 }"), "5");
    assert_eq!(normal("matches!((1, 5), (x, _) | (_, x) if x > 2)"), "true");
}

#[test]
fn guards_and_returns_in_a_row_stay_linear() {
    let rows: [fn(usize) -> String; 3] = [
        |n| {
            format!(
                "|o: Option<u32>| match o {{ {} _ => 0 }}",
                (0..n).map(|i| format!("Some(x) if x % 999 == {i} => x, ")).collect::<String>()
            )
        },
        |n| {
            format!(
                "|x: u32| {{ {} 0 }}",
                (0..n).map(|i| format!("if x > {i} {{ if x % 999 == {i} {{ return x; }} }} ")).collect::<String>()
            )
        },
        |n| format!("|x: u32| {{ {} Some(x) }}", "let x = if x > 9 { x.checked_add(1)? } else { x };".repeat(n)),
    ];
    for row in rows {
        let [few, many] = [20, 200].map(|n| normal(&row(n)).len());
        assert!(many < few * 13, "{few} and {many}: {}", row(1));
    }
}

#[test]
fn ranges_are_covered_as_rustc_covers_them() {
    assert_fails("|n: u8| match n { 0..=9 => 1, 11.. => 2 }", ErrorKind::Type, "does not cover `10`");
    assert_fails("|n: i8| match n { 0.. => 1 }", ErrorKind::Type, "does not cover `-128..=-1`");
    assert_fails("|n: u8| match n { _ if n > 0 => 1, 0 => 2 }", ErrorKind::Type, "guard");
    assert_fails("|n: nat| match n { 0..=18446744073709551615 => 1 }", ErrorKind::Type, "does not cover");
    assert_fails("|n: u8| match n { 5..5 => 1, _ => 2 }", ErrorKind::Type, "empty");
    assert!(term("|n| (match n { ..=127 => 1, 128..=255 => 2 }, n == 1u8)").warnings().is_empty());
    assert_eq!(term("|n: u8| match n { 0..=9 => 1, 5..=20 => 2, 7..15 => 3, _ => 4 }").warnings().len(), 1);
}

#[test]
fn a_reachable_panic_refutes_a_claim() {
    for (claim, wanted) in [
        ("|a: u8| a + 1 > a", "refuted"),
        ("|a: u8| a == 255 || a + 1 > a", "proved"),
        ("|a: i32, b: i32| b == 0 || a / b <= a.saturating_abs()", "refuted"),
        ("|a: u32, n: u32| a >> n <= a", "refuted"),
        ("|a: u8| { assert!(a != 77); true }", "refuted"),
        ("|a: u8| match a % 2 { 0 | 1 => true, _ => unreachable!() }", "proved"),
        ("|o: Option<bool>| o.unwrap() || true", "refuted"),
        ("|a: u128| a as u8 as u128 == a & 255", "proved"),
        ("|a: i64| a.rem_euclid(7) >= 0", "proved"),
    ] {
        assert_eq!(verdict(claim), wanted, "{claim}");
    }
    assert_eq!(verdict("{ let check = |a: u8| { assert!(a != 7); }; |a| { check(a); true } }"), "refuted");
    assert!(matches!(term("|a: u8| a + 1").equivalent(&term("|a: u8| 1 + a")).unwrap(), Verdict::Equal));
    assert_fails("assert_eq!(|a: u8| a + 1, |a: u8| 1 + a); ()", ErrorKind::Assertion, "overflows");
    assert_fails("255u8 + 1", ErrorKind::Overflow, "overflows");
    assert_fails("(None: Option<u8>).expect(\"a port\")", ErrorKind::Panic, "a port");
}

#[test]
fn a_rust_u64_crosses_as_either_type() {
    assert_eq!(term("|a: u64| a + 1").apply(&Term::from(3)).unwrap().extract::<u64>().unwrap(), 4);
    assert_eq!(term("|(a, b): (u64, nat)| a as nat + b").prepare::<_, u64>().unwrap().call(&(1, 2)).unwrap(), 3);
    let mut context = Context::new();
    context.define("n", &Term::from(Some(3))).unwrap();
    context.load("assert!(|a: u64, b: nat| n != Some(a) || n != Some(b) || a as nat == b);").unwrap();
}

stlc! {
    pub type Port = u16;
    pub const FIRST: Port = 1 << 10;
    pub const PAIR: (i8, Option<u128>) = (-1, Some(u128::MAX));
    pub struct Range<T>(pub T, pub T);
    pub struct Sample { pub low: i128, pub ports: Range<Port>, pub flag: Option<u8> }

    impl<T> Range<T> {
        pub fn flipped(&self) -> Self { Self(self.1, self.0) }
    }

    pub fn pick(first: Option<&Port>, (a, b): (&u8, Port)) -> Port { *first.unwrap_or(&b) + *a as Port }
}

#[test]
fn items_are_emitted_as_they_were_written() {
    const SECOND: Port = pick(Some(&FIRST), (&1, 0));
    assert_eq!((SECOND, PAIR), (1025, (-1, Some(u128::MAX))));
    let sample = Sample { low: i128::MIN, ports: Range(1, 2).flipped(), flag: Some(9) };
    assert_eq!(Term::from(sample).extract::<Sample>().unwrap(), Sample { ports: Range(2, 1), ..sample });
}

#[test]
fn a_constant_of_a_block_holds_throughout_it() {
    let text = "const A: u8 = 1; { let a = A; const A: u8 = 2; core::cmp::max(a, 0) }";
    assert_eq!(stlc::Term::parse(text).unwrap().normalize().unwrap().to_string(), "2u8");
}

#[test]
fn a_call_of_a_function_below_is_no_warning() {
    let term = stlc::Term::parse("fn f(n: u8) -> u8 { g(n) } fn g(n: u8) -> u8 { n } f").unwrap();
    assert!(term.warnings().is_empty());
}
