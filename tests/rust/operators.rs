//! Every operator and method on `u8` and `i8`, against Rust: its value or its panic, in the evaluator, as emitted, and as the
//! prover encodes it.
//!
//! By default the operands are those near an edge. With `STLC_ALL_PAIRS=1` they are all 65,536 pairs.
#![allow(clippy::all, unused_parens, unused_variables, unused_comparisons)]

use std::fmt::Write;
use std::panic;

use stlc::{Term, Verdict};

use crate::common::size::is_full;

struct Case {
    ty: &'static str,
    text: &'static str,
    rust: fn(u8, u8) -> u64,
    emitted: fn(u8, u8) -> u64,
}

macro_rules! cases {
    ($types:tt $a:ident $b:ident: $([$($text:tt)*])*) => { [$(cases!(@each $types $a $b [$($text)*])),*].into_iter().flatten() };
    (@each [$($ty:ident)*] $a:ident $b:ident $text:tt) => { [$(cases!(@one $ty $a $b $text)),*] };
    (@one $ty:ident $a:ident $b:ident [$($text:tt)*]) => {{
        stlc::stlc! { fn emitted($a: $ty, $b: $ty) -> u64 { ($($text)*) as u64 } }
        fn rust($a: $ty, $b: $ty) -> u64 { ($($text)*) as u64 }
        Case { ty: stringify!($ty), text: stringify!($($text)*), rust: |a, b| rust(a as $ty, b as $ty), emitted: |a, b| emitted(a as $ty, b as $ty) }
    }};
}

fn cases() -> impl Iterator<Item = Case> {
    let both = cases!([u8 i8] a b:
        [a + b] [a - b] [a * b] [a / b] [a % b] [a & b] [a | b] [a ^ b] [a << b] [a >> b] [!a]
        [a < b] [a <= b] [a > b] [a >= b] [a == b] [a != b] [a as i8] [a as u8] [a as u16] [a as i128 >> 60] [i16::from(a)]
        [u8::try_from(a).ok().map_or(999, |n| n as u32)] [i8::try_from(a).map_or(999, |n| n as u32)] [u128::try_from(a).is_ok()]
        [a.min(b)] [a.max(b)] [a.clamp(b, 100)] [a.abs_diff(b)] [a.pow(b as u32 % 16)] [a.div_euclid(b)] [a.rem_euclid(b)]
        [a.swap_bytes()] [a.count_ones()] [a.count_zeros()] [a.leading_zeros()] [a.leading_ones()] [a.trailing_zeros()] [a.trailing_ones()] [a.ilog2()]
        [a.rotate_left(b as u32)] [a.rotate_right(b as u32)] [(3..=b).contains(&a)] [(b..100).contains(&a)]
        [a.wrapping_add(b)] [a.wrapping_sub(b)] [a.wrapping_mul(b)] [a.wrapping_div(b)] [a.wrapping_rem(b)] [a.wrapping_neg()]
        [a.wrapping_pow(b as u32 % 16)] [a.wrapping_shl(b as u32)] [a.wrapping_shr(b as u32)] [a.wrapping_div_euclid(b)] [a.wrapping_rem_euclid(b)]
        [a.saturating_add(b)] [a.saturating_sub(b)] [a.saturating_mul(b)] [a.saturating_div(b)] [a.saturating_pow(b as u32 % 16)]
        [a.overflowing_add(b).1] [a.overflowing_sub(b).0] [a.overflowing_mul(b).1] [a.overflowing_pow(b as u32 % 16).0]
        [a.checked_add(b).unwrap()] [a.checked_sub(b).unwrap()] [a.checked_mul(b).unwrap()] [a.checked_neg().unwrap()]
        [a.checked_div(b).map_or(999, |n| n as u32)] [a.checked_rem(b).map_or(999, |n| n as u32)]
        [a.checked_div_euclid(b).map_or(999, |n| n as u32)] [a.checked_rem_euclid(b).map_or(999, |n| n as u32)]
        [a.checked_pow(b as u32 % 16).map_or(999, |n| n as u32)] [a.checked_shl(b as u32).map_or(999, |n| n as u32)]
        [a.checked_shr(b as u32).map_or(999, |n| n as u32)] [a.checked_ilog2().unwrap_or(999)]
        [a.cmp(&b) as i8] [a.partial_cmp(&b).unwrap().reverse() as i8] [(a / 64).cmp(&(b / 64)).then(b.cmp(&a)) as i8]
        [(a / 64, b).cmp(&(b / 64, a)).then_with(|| a.cmp(&7)).is_ge()] [a.cmp(&b).is_le() != a.cmp(&7).is_ne()]
        [a.eq(&b)] [a.ne(&b)] [a.lt(&b)] [a.le(&b)] [a.gt(&b)] [a.ge(&b)]
        [a.reverse_bits()] [a.isqrt()] [a.midpoint(b)] [a.ilog10()] [a.ilog(b)] [a.checked_ilog10().unwrap_or(999)] [a.checked_ilog(b).unwrap_or(999)]
        [(a < 5) & (b < 5)] [(a < 5) | (b < 5)] [(a < 5) ^ (b < 5)] [(a < 5) < (b < 5)] [(a < 5) >= (b < 5)]
        [(a / 64, b) < (b / 64, a)] [a.checked_add(b) <= b.checked_mul(a)]
    );
    let unsigned = cases!([u8] a b:
        [a.div_ceil(b)] [a.is_multiple_of(b)] [a.next_multiple_of(b)] [a.is_power_of_two()] [a.checked_next_multiple_of(b).map_or(999, |n| n as u32)]
        [a.wrapping_add_signed(b as i8)] [a.saturating_add_signed(b as i8)] [a.checked_add_signed(b as i8).map_or(999, |n| n as u32)]
        [a.cast_signed()] [a.next_power_of_two()] [a.checked_next_power_of_two().map_or(999, |n| n as u32)]
        [a.is_ascii()] [a.is_ascii_digit()] [a.is_ascii_alphanumeric()] [a.is_ascii_hexdigit()] [a.is_ascii_whitespace()]
        [a.to_ascii_lowercase()] [a.to_ascii_uppercase()]
    );
    let signed = cases!([i8] a b:
        [-a] [a.abs()] [a.signum()] [a.unsigned_abs()] [a.is_negative()] [a.is_positive()] [a.wrapping_abs()] [a.saturating_abs()]
        [a.saturating_neg()] [a.checked_abs().map_or(999, |n| n as u32)] [a.wrapping_add_unsigned(b as u8)] [a.wrapping_sub_unsigned(b as u8)]
        [a.cast_unsigned()] [a.checked_isqrt().map_or(999, |n| n as u32)]
        [a.saturating_add_unsigned(b as u8)] [a.saturating_sub_unsigned(b as u8)]
        [a.checked_add_unsigned(b as u8).map_or(999, |n| n as u32)] [a.checked_sub_unsigned(b as u8).map_or(999, |n| n as u32)]
    );
    both.chain(unsigned).chain(signed)
}

/// A panic here is an answer, and is not printed.
fn outcome(function: fn(u8, u8) -> u64, a: u8, b: u8) -> Option<u64> {
    thread_local!(static IS_EXPECTED: std::cell::Cell<bool> = const { std::cell::Cell::new(false) });
    static HOOK: std::sync::Once = std::sync::Once::new();
    HOOK.call_once(|| {
        let usual = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            if !IS_EXPECTED.get() {
                usual(info)
            }
        }));
    });
    IS_EXPECTED.set(true);
    let outcome = panic::catch_unwind(|| function(a, b)).ok();
    IS_EXPECTED.set(false);
    outcome
}

/// A table from `b` to an outcome. One arm takes each stretch that is a straight line, which keeps the proofs short.
fn arms(mut row: &[(i64, Option<i64>)]) -> String {
    let mut arms = String::new();
    while let [(first, start), rest @ ..] = row {
        let slope = rest.first().and_then(|next| Some(next.1? - (*start)?)).unwrap_or(0);
        let is_on_line = |&(step, &point): &(i64, &(i64, Option<i64>))| {
            point == (first + step, start.map(|start| start + step * slope))
        };
        let more = (1..).zip(rest).take_while(is_on_line).count();
        let value =
            start.map_or("panic!()".to_owned(), |start| format!("{start} + (b as u8 as i64 - {first}) * {slope}"));
        write!(arms, "{first}..={} => {value},", first + more as i64).unwrap();
        row = &rest[more..];
    }
    arms
}

#[test]
fn each_agrees_with_rust() {
    assert_eq!(outcome(|a, b| (a + b).into(), 255, 1), None, "this test needs overflow checks");
    // Values are then compared on all pairs, and the prover's encoding for every so manyth `a`, with all `b`.
    let stride: Option<u8> = std::env::var("STLC_ALL_PAIRS").ok().map(|stride| stride.parse().unwrap());
    let is_thorough = stride.is_some();
    let operands: Vec<u8> =
        if is_thorough { (0..=255).collect() } else { vec![0, 1, 2, 7, 8, 57, 97, 127, 128, 129, 254, 255] };
    for Case { ty, text, rust, emitted } in cases() {
        let term =
            Term::parse(&format!("|(a, b): (u64, u64)| {{ let (a, b) = (a as {ty}, b as {ty}); ({text}) as u64 }}"))
                .unwrap();
        println!("{ty}: {text}");
        let normal = term.normalize().unwrap();
        assert_eq!(Term::parse(&normal.to_string()).unwrap().normalize().unwrap(), normal, "{normal}");
        let mut prepared = term.prepare::<(u64, u64), u64>().unwrap();
        for &a in &operands {
            let mut row = Vec::new();
            for &b in &operands {
                let wanted = outcome(rust, a, b);
                assert_eq!(outcome(emitted, a, b), wanted, "emitted `{text}` on {ty} at {a}, {b}");
                assert_eq!(prepared.call(&(a.into(), b.into())).ok(), wanted, "`{text}` on {ty} at {a}, {b}");
                row.push((i64::from(b), wanted.map(|value| value as i64)));
            }

            if stride.is_some_and(|stride| a % stride == 0) || a == 128 || (a == 7 && is_full()) {
                let listed = if is_thorough {
                    "_".to_owned()
                } else {
                    operands.iter().map(u8::to_string).collect::<Vec<_>>().join(" | ")
                };
                let side = |body: &str| {
                    Term::parse(&format!(
                        "|a: {ty}, b: {ty}| if a as u8 == {a} && matches!(b as u8, {listed}) {{ {body} }} else {{ 0 }}"
                    ))
                    .unwrap()
                };
                let verdict = side(&format!("({text}) as u64"))
                    .equivalent(&side(&format!("match b as u8 as i64 {{ {} _ => 0i64 }} as u64", arms(&row))))
                    .unwrap();
                assert!(matches!(verdict, Verdict::Equal), "the encoding of `{text}` on {ty} at {a}: {verdict:?}");
            }
        }
    }
}
