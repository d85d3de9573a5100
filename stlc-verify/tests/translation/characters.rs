//! The methods of `char` and the ASCII methods of `u8`, against `core`'s.

use stlc_verify::ProblemKind::{Panics, Refused};

use crate::{assert_proved, problem};

/// Proves that `call` gives on each `c` what `expected` does, for all `c` of `inputs`, which are in order.
fn assert_agrees(ty: &str, inputs: &[u32], call: &str, expected: &dyn Fn(u32) -> u32) {
    // Each run of inputs is one arm, if their results are equal or are at one distance from the input.
    let distance =
        |code: u32| if call.contains("to_ascii") { expected(code).wrapping_sub(code) } else { expected(code) };
    let runs = inputs.chunk_by(|&a, &b| a + 1 == b && distance(a) == distance(b));
    let arms: String =
        runs.map(|run| format!("{}..={} => {}, ", run[0], run[run.len() - 1], distance(run[0]))).collect();
    let base = if call.contains("to_ascii") { "c as u32" } else { "0" };
    assert_proved(&format!(
        "fn f(c: {ty}) {{ assert!((({call}) as u32).wrapping_sub({base}) == match c as u32 {{ {arms} _ => return }}) }}"
    ));
}

macro_rules! agree {
    ($ty:ident, $inputs:expr, $make:expr, $c:ident: $($call:expr),*) => {
        let inputs: Vec<u32> = $inputs.map(u32::from).collect();
        $(assert_agrees(stringify!($ty), &inputs, stringify!($call), &|code| { let $c: $ty = $make(code); $call as u32 });)*
    };
}

macro_rules! agree_on_ascii {
    ($ty:ident, $inputs:expr, $make:expr) => {
        agree!($ty, $inputs, $make, c: c.is_ascii(), c.is_ascii_alphabetic(), c.is_ascii_alphanumeric(), c.is_ascii_control(),
            c.is_ascii_digit(), c.is_ascii_graphic(), c.is_ascii_hexdigit(), c.is_ascii_lowercase(), c.is_ascii_punctuation(),
            c.is_ascii_uppercase(), c.is_ascii_whitespace(), c.to_ascii_lowercase(), c.to_ascii_uppercase(),
            c.eq_ignore_ascii_case(&$ty::from(b'K')));
    };
}

#[test]
fn each_method_agrees_on_every_byte() {
    agree_on_ascii!(u8, 0..=u8::MAX, |code| code as u8);
}

#[test]
fn each_method_agrees_on_the_characters_around_each_edge() {
    let inputs = || {
        ('\0'..'\u{900}').chain('\u{D700}'..'\u{E100}').chain('\u{FF00}'..'\u{10100}').chain('\u{10FF00}'..=char::MAX)
    };
    let make = |code| char::from_u32(code).unwrap();
    agree_on_ascii!(char, inputs(), make);
    agree!(char, inputs(), make, c: c.is_control(), c.len_utf8(), c.len_utf16(), c.is_digit(11),
        c.to_digit(2).unwrap_or(99), c.to_digit(36).unwrap_or(99));
}

#[test]
fn a_character_is_no_surrogate() {
    assert_proved("fn f(it: [Option<char>; 2]) { if let Some(c) = it[1] { char::from_u32(c as u32).unwrap(); } }");
    let next = "#[requires(c < char::MAX)] fn f(c: char) -> char { char::from_u32(c as u32 + 1).unwrap() }";
    problem(next, Panics, "unwrap", r"f('\u{d7ff}')");
}

#[test]
fn what_needs_the_tables_of_unicode_is_refused() {
    problem("fn f(c: char) -> bool { c.is_alphabetic() }", Refused, "is_alphabetic", "on `char`");
}

#[test]
fn a_match_need_not_cover_the_numbers_that_are_no_char() {
    assert_proved(r"fn f(c: char) -> u8 { match c { '\0'..='\u{D7FF}' => 1, '\u{E000}'..=char::MAX => 0 } }");
}
