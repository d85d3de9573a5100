//! `Duration`, which is whole seconds and fewer than a billion nanoseconds.

use super::calls::Target;

pub(super) const BILLION: u32 = 1_000_000_000;
const OR_OVERFLOW: &str = ".unwrap_or_else(|()| panic!(\"the `Duration` overflows\"))";

/// How many of a unit make a second.
fn per_second(unit: &str) -> Option<u32> {
    [("millis", 1_000), ("micros", 1_000_000), ("nanos", BILLION)].into_iter().find(|it| it.0 == unit).map(|it| it.1)
}

/// The `Option` of `a0` plus or minus `a1`, for the `operation` `add` or `sub`.
fn checked(operation: &str) -> String {
    let (carries, nanos, carried) = match operation {
        "add" => (format!("a0.1 + a1.1 >= {BILLION}"), "a0.1 + a1.1", format!("a0.1 + a1.1 - {BILLION}")),
        _ => ("a0.1 < a1.1".to_owned(), "a0.1 - a1.1", format!("a0.1 + {BILLION} - a1.1")),
    };
    format!(
        "({{ let (a0, a1) = ((a0: Duration), (a1: Duration)); a0.0.checked_{operation}(a1.0).and_then(|secs: u64| if {carries} {{
            secs.checked_{operation}(1).map(|secs| Duration(secs, {carried})) }} else {{ Some(Duration(secs, {nanos})) }}) }})"
    )
}

/// The answer for `+` or `-`.
pub(super) fn operator(operation: &str) -> String {
    format!("|(a0, a1)| {}{OR_OVERFLOW}", checked(operation))
}

pub(super) fn method(name: &str) -> Option<Target> {
    Some(match name.split_once('_')? {
        ("is", "zero") => Target::pure(1, "a0 == Duration(0, 0)"),
        ("as", "secs") => Target::pure(1, "a0.0"),
        ("as", unit) => {
            let count = per_second(unit)?;
            Target::pure(1, format!("a0.0 as u128 * {count} + (a0.1 / {}) as u128", BILLION / count))
        }
        ("subsec", unit) => Target::pure(1, format!("a0.1 / {}", BILLION / per_second(unit)?)),
        ("checked", operation @ ("add" | "sub")) => Target::pure(2, checked(operation)),
        ("saturating", "add") => {
            Target::pure(2, format!("{}.unwrap_or(Duration(u64::MAX, {BILLION} - 1))", checked("add")))
        }
        ("saturating", "sub") => Target::pure(2, format!("{}.unwrap_or(Duration(0, 0))", checked("sub"))),
        _ => return None,
    })
}

/// The functions that take no `self`.
pub(super) fn function(name: &str) -> Option<Target> {
    let (arity, secs, nanos) = match name {
        "new" => (
            2,
            format!("(a0: u64).checked_add(((a1: u32) / {BILLION}) as u64){OR_OVERFLOW}"),
            format!("a1 % {BILLION}"),
        ),
        "from_secs" => (1, "a0".to_owned(), "0".to_owned()),
        _ => {
            let count = per_second(name.strip_prefix("from_")?)?;
            (1, format!("a0 / {count}"), format!("(a0 % {count}) as u32 * {}", BILLION / count))
        }
    };
    Some(Target::moving(arity, format!("like(key, Duration({secs}, {nanos}))")))
}
