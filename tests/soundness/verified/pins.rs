//! Contracts that pin what a function computes. They are made from calls that rustc's code has answered.
//!
//! A wrong value in the translation then refutes a true pin with a call that does not fail, or proves a false pin.

use super::module::{Function, Mode, tuple};
use super::trial::{Observed, ROWS};
use crate::common::random::Random;

/// Adds contracts to `function`, which are true or nearly so. A value's `Debug` text serves as its pattern.
pub fn add(function: &mut Function, observed: &Observed, random: &mut Random) {
    let Observed { rows, failure, .. } = observed;
    if rows.is_empty() {
        return;
    }
    let entry = |is_in_ensures: bool| {
        tuple(function.parameters.iter().enumerate().map(|(at, parameter)| match parameter.mode {
            Mode::Lent if is_in_ensures => format!("«old(*{})¦p{at}»", parameter.name),
            _ => format!("«{}¦p{at}»", parameter.value()),
        }))
    };
    let lent = function.lent().map(|(at, parameter)| format!("«*{}¦q{at}»", parameter.name));
    let exit = tuple(["«*¦»result".into()].into_iter().chain(lent));

    let denied = random.one_in(5).then(|| random.below(rows.len()));
    let arms = rows.iter().enumerate().map(|(at, (input, outcome))| {
        format!("    {input} => {}matches!({exit}, {outcome}),\n", if denied == Some(at) { "!" } else { "" })
    });
    // With few outcomes, these may be all, and that is a claim about every input.
    let outcomes: Vec<&str> = rows.iter().map(|(_, outcome)| &**outcome).collect();
    let others = if rows.len() < ROWS { format!("matches!({exit}, {})", outcomes.join(" | ")) } else { "true".into() };
    let ensures = format!("match {} {{\n{}    _ => {others} }}", entry(true), arms.collect::<String>());

    // One panic hides all else. So mostly admit only the inputs that return, and at times one that does not.
    if let Some((_, failing)) = failure.as_ref().filter(|_| !function.is_callable && !random.one_in(5)) {
        let inputs = rows.iter().map(|(input, _)| &**input).chain(random.one_in(4).then_some(&**failing));
        let requires = format!("matches!({}, {})", entry(false), inputs.collect::<Vec<_>>().join(" | "));
        function.requires.push(requires);
    }
    function.ensures.push(ensures);
}
