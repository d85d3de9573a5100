//! The methods of `char`, and those that `u8` shares with it. Those that need Unicode's tables are left out, since the
//! tables change with the version of Rust.

use stlc_core::numbers::Numeric;

use super::calls::Target;
use crate::ty::Head;

const LOWERCASE: &str = "b'a'..=b'z'";
const UPPERCASE: &str = "b'A'..=b'Z'";

/// Whether the `u32` called `code` is a Unicode scalar value.
pub(super) fn is_character(code: &str) -> String {
    format!("{code} < 0xD800 || (0xE000 <= {code} && {code} <= 0x10FFFF)")
}

/// The pattern of the bytes for which the method `name` is true.
fn ascii_class(name: &str) -> Option<&'static str> {
    Some(match name.strip_prefix("is_ascii")? {
        "" => "0..=127",
        "_alphabetic" => "b'a'..=b'z' | b'A'..=b'Z'",
        "_alphanumeric" => "b'0'..=b'9' | b'a'..=b'z' | b'A'..=b'Z'",
        "_control" => "0..=31 | 127",
        "_digit" => "b'0'..=b'9'",
        "_graphic" => "b'!'..=b'~'",
        "_hexdigit" => "b'0'..=b'9' | b'a'..=b'f' | b'A'..=b'F'",
        "_lowercase" => LOWERCASE,
        "_punctuation" => "b'!'..=b'/' | b':'..=b'@' | b'['..=b'`' | b'{'..=b'~'",
        "_uppercase" => UPPERCASE,
        "_whitespace" => "9 | 10 | 12 | 13 | 32",
        _ => return None,
    })
}

pub(super) fn method(name: &str, head: Head, size: Head) -> Option<Target> {
    if !matches!(head, Head::Char | Head::Integer(Numeric::U8)) {
        return None;
    }
    let code = |it: &str| if head == Head::Char { format!("({it}: Char).0") } else { format!("(({it}: u8) as u32)") };
    let is_in = |it: &str, class: &str| format!("({0} < 128 && matches!({0} as u8, {class}))", code(it));
    let with_case = |it: &str, other: &str, sign: char| {
        let changed = format!("if {} {{ {1} {sign} 32 }} else {{ {1} }}", is_in(it, other), code(it));
        if head == Head::Char { format!("Char({changed})") } else { format!("(({changed}) as u8)") }
    };
    let lower = |it: &str| with_case(it, UPPERCASE, '+');
    let digit = || {
        let (own, letter) = (code("a0"), code(&lower("a0")));
        format!(
            "if (a1: u32) < 2 || a1 > 36 {{ panic!(\"the radix is not from 2 to 36\") }} else {{
                let digit = if 48 <= {own} && {own} <= 57 {{ {own} - 48 }} else if {letter} >= 97 {{ {letter} - 87 }} else {{ 36 }};
                if digit < a1 {{ Some(digit) }} else {{ None }} }}"
        )
    };
    let units = |limits: &[u32]| {
        let more: String = limits.iter().map(|limit| format!(" + (({} >= {limit}) as {size})", code("a0"))).collect();
        format!("(1: {size}){more}")
    };
    Some(match (head, name) {
        (_, "to_ascii_lowercase") => Target::pure(1, lower("a0")),
        (_, "to_ascii_uppercase") => Target::pure(1, with_case("a0", LOWERCASE, '-')),
        (_, "eq_ignore_ascii_case") => Target::pure(2, format!("{} == {}", lower("a0"), lower("a1"))),
        (Head::Char, "is_control") => Target::pure(1, format!("matches!({}, 0..=31 | 127..=159)", code("a0"))),
        (Head::Char, "len_utf8") => Target::pure(1, units(&[0x80, 0x800, 0x1_0000])),
        (Head::Char, "len_utf16") => Target::pure(1, units(&[0x1_0000])),
        (Head::Char, "to_digit") => Target::pure(2, digit()),
        (Head::Char, "is_digit") => Target::pure(2, format!("(({}): Option<u32>).is_some()", digit())),
        _ => Target::pure(1, is_in("a0", ascii_class(name)?)),
    })
}

/// The functions of `char` that take no `self`.
pub(super) fn function(name: &str) -> Option<Target> {
    Some(match name {
        "from_u32" => {
            Target::moving(1, format!("if {} {{ Some(like(key, Char(a0))) }} else {{ None }}", is_character("a0")))
        }
        "from_digit" => Target::moving(
            2,
            "if (a1: u32) > 36 { panic!(\"the radix is above 36\") } \
             else if a0 < a1 { Some(like(key, Char(a0 + if a0 < 10 { 48 } else { 87 }))) } else { None }",
        ),
        _ => return None,
    })
}
