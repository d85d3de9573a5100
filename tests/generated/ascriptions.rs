//! A printed term has only the annotations that the printer expects the checker to need. These terms, over Rust's
//! integers, keep that prediction in step with the checker. `theorems` does so for data and `nat`.

use proptest::prop_assert_eq;
use stlc::Term;

use crate::common::size::scaled;
use crate::for_all;
use crate::generate::Choices;

const TYPES: [&str; 4] = ["u8", "i32", "u64", "nat"];

/// A term of type `ty`, with every type written out. Each type `t` has a variable `x_t`, and a pair `p_t`.
fn number(choices: &mut Choices, ty: &str, depth: usize) -> String {
    let (form, other) = (choices.below(if depth == 0 { 3 } else { 13 }), choices.pick(&TYPES));
    let (operator, comparison) = (choices.pick(&["+", "-", "*", "/", "&", "^"]), choices.pick(&["==", "!=", "<"]));
    let mut part = |ty: &str| number(choices, ty, depth - 1);
    match form {
        0 => format!("x_{ty}"),
        1 => format!("(1: {ty})"),
        2 => format!("p_{ty}.0"),
        3 => format!("({} {operator} {})", part(ty), part(ty)),
        4 => format!("({} >> {})", part(ty), part(other)),
        5 => format!("({} as {ty})", part(other)),
        6 if ty != "nat" => format!("{}.wrapping_add({})", part(ty), part(ty)),
        7 if ty != "nat" => format!("(!{})", part(ty)),
        8 => format!("(if {} {comparison} {} {{ {} }} else {{ {} }})", part(other), part(other), part(ty), part(ty)),
        9 => format!("({{ let x_{other}: {other} = {}; {} }})", part(other), part(ty)),
        10 => format!("(|x_{other}: {other}| {})({})", part(ty), part(other)),
        11 => format!("(match Some({}) {{ Some(x_{other}) => {}, None => {} }})", part(other), part(ty), part(ty)),
        _ => format!("({}, {}).1", part(other), part(ty)),
    }
}

#[test]
fn a_printed_term_over_integers_reads_back() {
    let params = TYPES.map(|ty| format!("x_{ty}: {ty}, p_{ty}: ({ty}, bool)")).join(", ");
    for_all(scaled(400), |mut choices| {
        let ty = choices.pick(&TYPES);
        let term = Term::parse(&format!("|{params}| {}", number(&mut choices, ty, 3)))?;
        // A normal form is missing where the arithmetic on literals overflows.
        for term in [Some(term.clone()), term.normalize().ok()].into_iter().flatten() {
            for text in [format!("{term}"), format!("{term:#}"), term.annotated().to_string()] {
                prop_assert_eq!(Term::parse(&text).map_err(|error| error.report()), Ok(term.clone()), "{}", text);
            }
        }
        Ok(())
    });
}
