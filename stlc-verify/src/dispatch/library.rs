//! The functions and methods of `core`. Most are those of the calculus, which are tested against rustc.

use stlc_core::check::rust::host::built_in_arity;
use stlc_core::error::Result;
use stlc_core::numbers::Numeric;
use stlc_core::types::table::{Table, TypeId};

use super::calls::Target;
use super::{Dispatch, Receiver, Reliance, characters, durations, refuse};
use crate::arrays;
use crate::names::{Meaning, Namespace, in_prelude};
use crate::report::SKIP;
use crate::translate::TRAITS;
use crate::ty::{Head, Ty, numbered};

/// The call of a trait's method, which is dispatched as its operator is.
fn trait_method(name: &str) -> Option<Target> {
    Some(match name {
        "into" => Target::moving(1, "Host::from(a0)"),
        "try_into" => Target::moving(1, "(Host::try_from(a0): Result<_, _>)"),
        "clone" => Target::pure(1, "alike(a0, Host::clone(a0)).1"),
        "min" | "max" => Target::moving(2, format!("alike(a0, Host::{name}(alike(a0, a1))).1")),
        "clamp" => Target::moving(
            3,
            "if Host::le(alike(a1, a2)) { alike(a0, Host::min(alike(Host::max(alike(a0, a1)), a2))).1 } \
             else { panic!(\"the lower bound of `clamp` is above the upper one\") }",
        ),
        "eq" | "ne" | "lt" | "le" | "gt" | "ge" | "cmp" | "partial_cmp" => {
            Target { borrowed: vec![0, 1], ..Target::pure(2, format!("Host::{name}(alike(a0, a1))")) }
        }
        "neg" | "not" => Target::pure(1, format!("Host::{name}(a0)")),
        "from" | "try_from" | "default" => return None,
        _ if !TRAITS.iter().any(|&(_, function)| function == name) => return None,
        _ if name.ends_with("_assign") => Target::changing(2, &[0], format!("((), Host::{name}((a0, a1)))")),
        _ => Target::pure(2, format!("Host::{name}((a0, a1))")),
    })
}

/// Whether `name` is the function of a trait in `core::ops`.
fn is_operator(name: &str) -> bool {
    let is_in_prelude = |owner| in_prelude(owner, Namespace::Type) != Meaning::Outside;
    TRAITS.iter().any(|&(owner, function)| function == name && !is_in_prelude(owner))
}

/// The methods that the calculus lacks, or has with another meaning.
fn own_method(name: &str, ty: &Ty, size: Head) -> Option<Target> {
    let unwrap = |good, bad| format!("match a0 {{ {good}(value) => value, _ => {bad} }}");
    Some(match (ty.head, name) {
        (Head::Option, "expect") => Target::pure(2, unwrap("Some", "panic!(\"`expect` is called on a `None`\")")),
        (Head::Result, "expect") => Target::pure(2, unwrap("Ok", "panic!(\"`expect` is called on an `Err`\")")),
        (Head::Option, "unwrap_or_default") => Target::pure(1, unwrap("Some", "Host::default(())")),
        (Head::Result, "unwrap_or_default") => Target::pure(1, unwrap("Ok", "Host::default(())")),
        (Head::Option | Head::Result, "cloned") => {
            Target::pure(1, "a0.map(|value| alike(value, Host::clone(value)).1)")
        }
        (Head::Option, "take") => Target::changing(1, &[0], "alike(a0, None)"),
        (Head::Option, "replace") => Target::changing(2, &[0], "alike(a0, Some(a1))"),
        (Head::Range, "contains") => Target::pure(2, "Host::le(alike(a0.0, a1)) && Host::lt(alike(a1, a0.1))"),
        (Head::Range, "is_empty") => Target::pure(1, "!(Host::lt((a0.0, a0.1)): bool)"),
        (Head::Range, "len") => {
            Target::pure(1, format!("if a0.0 < a0.1 {{ (a0.1 as {size}).wrapping_sub(a0.0 as {size}) }} else {{ 0 }}"))
        }
        (Head::RangeInclusive, "contains") => Target::pure(2, "Host::le(alike(a0.0, a1)) && Host::le(alike(a1, a0.1))"),
        (Head::RangeInclusive, "is_empty") => Target::pure(1, "!(Host::le((a0.0, a0.1)): bool)"),
        (Head::RangeInclusive, "start") => Target::pure(1, "a0.0"),
        (Head::RangeInclusive, "end") => Target::pure(1, "a0.1"),
        (Head::Duration, _) => return durations::method(name),
        (Head::NonZero, "get") => Target::pure(1, "a0.0"),
        (Head::Array(length), "len") => Target::pure(1, format!("({length}: {size})")),
        (Head::Array(_), "is_empty") => Target::pure(1, "false"),
        (Head::Array(length), "get") => {
            Target::pure(2, format!("if (a1: {size}) < {length} {{ Some(get{length}(a0, a1, 0)) }} else {{ None }}"))
        }
        (Head::Array(length), "first") => Target::pure(1, format!("Some(get{length}(a0, 0, 0))")),
        (Head::Array(length), "last") => Target::pure(1, format!("Some(get{length}(a0, {}, 0))", length - 1)),
        (Head::Array(length), "contains") => {
            let elements = numbered("element", length);
            let any: String = elements.iter().map(|element| format!("Host::eq(alike({element}, a1)) || ")).collect();
            Target::pure(2, format!("match a0 {{ {} => {any}false }}", arrays::of(&elements)))
        }
        (Head::Array(length), "map") => {
            let elements = numbered("element", length);
            let results: Vec<_> = elements.iter().map(|element| format!("a1({element})")).collect();
            Target::pure(2, format!("match a0 {{ {} => {} }}", arrays::of(&elements), arrays::of(&results)))
        }
        (Head::Array(length), "reverse") => {
            let elements = numbered("element", length);
            let reversed: Vec<_> = elements.iter().rev().cloned().collect();
            Target::changing(
                1,
                &[0],
                format!("match a0 {{ {} => ((), {}) }}", arrays::of(&elements), arrays::of(&reversed)),
            )
        }
        (Head::Array(_), "copy_from_slice") => {
            Target { borrowed: vec![0, 1], ..Target::changing(2, &[0], "((), alike(a0, Host::copy((a0, a1))).1)") }
        }
        (Head::Array(length), "fill") => {
            Target::changing(2, &[0], format!("((), alike(a0, fill{length}(Host::clone(a1))).1)"))
        }
        (Head::Array(length), "swap") => Target::changing(
            3,
            &[0],
            format!("((), set{length}(set{length}(a0, a1, 0, Host::index((a0, a2))), a2, 0, Host::index((a0, a1))))"),
        ),
        (Head::Integer(number), "to_be_bytes" | "to_le_bytes") => {
            let bytes: Vec<_> = shifts(number, name).map(|shift| format!("(a0 >> {shift}) as u8")).collect();
            Target::pure(1, arrays::of(&bytes))
        }
        _ => return characters::method(name, ty.head, size),
    })
}

/// The functions of a type that take no `self`.
fn own_function(name: &str, ty: &Ty) -> Option<Target> {
    Some(match (ty.head, name) {
        (_, "from") => Target::moving(1, "like(key, Host::from(a0))"),
        (_, "try_from") => Target::moving(1, "(Host::try_from(a0): Result<_, _>).map(like(key))"),
        (_, "default") => Target::moving(0, "like(key, Host::default(()))"),
        (Head::Char, _) => return characters::function(name),
        (Head::RangeInclusive, "new") => Target::moving(2, "like(key, RangeInclusive(a0, a1))"),
        (Head::Duration, _) => return durations::function(name),
        (Head::NonZero, "new") => {
            Target::moving(1, "if a0 > 0 || a0 < 0 { Some(like(key, NonZero(a0))) } else { None }")
        }
        (Head::Integer(_), "min_value") => Target::moving(0, format!("like(key, {ty}::MIN)")),
        (Head::Integer(_), "max_value") => Target::moving(0, format!("like(key, {ty}::MAX)")),
        (Head::Integer(number), "from_be_bytes" | "from_le_bytes") => {
            let bytes = numbered("byte", number.bits() as usize / 8);
            // A sum is easier on the solver than an `|`. It is taken with no sign, and so cannot overflow.
            let terms = bytes.iter().zip(shifts(number, name));
            let terms: Vec<_> = terms
                .map(|(byte, shift)| format!("({byte}: u8) as u{} * {}", number.bits(), 1_u128 << shift))
                .collect();
            Target::moving(
                1,
                format!("match a0 {{ {} => like(key, ({}) as {ty}) }}", arrays::of(&bytes), terms.join(" + ")),
            )
        }
        _ => return None,
    })
}

/// How far each byte of a number is from its low end, in the order that the method `name` has them.
fn shifts(number: Numeric, name: &str) -> impl Iterator<Item = u32> {
    let is_big_endian = name.contains("_be_");
    (0..number.bits()).step_by(8).map(move |shift| if is_big_endian { number.bits() - 8 - shift } else { shift })
}

impl Dispatch<'_> {
    pub(super) fn library_function(&self, path: &str) -> Result<Target> {
        Ok(match path {
            "cmp::min" | "cmp::Ord::min" => trait_method("min").expect("it is `Ord`'s"),
            "cmp::max" | "cmp::Ord::max" => trait_method("max").expect("it is `Ord`'s"),
            "cmp::Ord::cmp" => trait_method("cmp").expect("it is `Ord`'s"),
            "convert::From::from" | "convert::Into::into" => trait_method("into").expect("it is `Into`'s"),
            "convert::TryFrom::try_from" | "convert::TryInto::try_into" => {
                trait_method("try_into").expect("it is `TryInto`'s")
            }
            "convert::identity" => Target::moving(1, "a0"),
            "default::Default::default" => Target::moving(0, "Host::default(())"),
            "mem::swap" => Target::changing(2, &[0, 1], "((), alike(a0, a1).1, a0)"),
            "mem::replace" => Target::changing(2, &[0], "alike(a0, a1)"),
            "mem::take" => Target::changing(1, &[0], "alike(a0, Host::default(()))"),
            _ => {
                return refuse(
                    &format!("`core::{path}`, which is not modelled"),
                    &format!("write it in other terms, or {SKIP}"),
                );
            }
        })
    }

    /// The function `name` of `ty`, which the module does not define. Only a function with no `self` mentions `key`.
    pub(super) fn library_member(
        &self,
        name: &str,
        ty: &Ty,
        is_method: bool,
        table: &Table,
        id: TypeId,
    ) -> Result<Option<Target>> {
        let is_range = matches!(ty.head, Head::Range | Head::RangeInclusive);
        // `eq`, `max` and their kin are an iterator's methods too.
        if is_range && trait_method(name).is_some() && !matches!(name, "clone" | "into" | "try_into") {
            return self.not_modelled(&format!("`{name}`"), ty);
        }
        // Only the ranges of some integers have it from `core`.
        if is_range && name == "len" && self.model.may_see_traits {
            return refuse("`len` on a range, which a trait from outside may give", "subtract its ends");
        }
        if let Some(target) = own_function(name, ty).filter(|_| !is_method).or_else(|| trait_method(name)) {
            // The traits of the operators are not in the prelude, so any other trait could have the only such method.
            if self.model.may_see_traits && is_operator(name) {
                let what = format!("a call of `{name}`, which a trait from outside may have too");
                return refuse(&what, "write the operator");
            }
            if is_method && self.model.may_see_traits && target.borrowed.contains(&0) {
                self.rely_on(Reliance::Inherent(ty.clone(), name.to_owned(), Receiver::OfTrait));
            }
            // A function with no `self` of this name leaves no room for such a method outside.
            let is_taken = self.model.functions.iter().any(|it| {
                it.name == name
                    && it.implements.is_none()
                    && it.owner.as_ref().is_some_and(|owner| owner.erased().substituted(&[]).may_be(ty))
            });
            if matches!(ty.head, Head::Data(_)) && !is_taken {
                self.rely_on(Reliance::NotInherent(ty.clone(), name.to_owned()));
            }
            return Ok(Some(target));
        }
        if ty.head == Head::SomeInteger {
            return Ok(None);
        }
        let is_built_in = (ty.is_scalar() || matches!(ty.head, Head::Option | Head::Result | Head::Ordering))
            && !matches!(name, "from" | "try_from" | "default");
        let target = match (own_method(name, ty, self.model.size()), built_in_arity(table, id, name)) {
            (Some(target), _) => target,
            (None, Some(arity)) if is_built_in => {
                Target::pure(arity, format!("a0.{name}({})", numbered("a", arity)[1..].join(", ")))
            }
            _ if matches!(ty.head, Head::Data(_)) => {
                let what = format!("`{name}`, which this module does not define for {}", self.quoted(ty));
                return refuse(&what, &format!("define it in an `impl` within the module, or {SKIP}"));
            }
            _ if name.ends_with("_ne_bytes") => {
                return refuse("bytes in the order of the target", "name the order, with `be` or `le`");
            }
            _ => return self.not_modelled(&format!("`{name}`"), ty),
        };
        if !is_method && matches!(ty.head, Head::Array(_)) {
            return refuse(&format!("`{name}` by an array's path"), "call it as a method");
        }
        // The calculus gives these to more types than Rust does, or than its older versions do.
        if ty.is_integer() || matches!(name, "copied" | "cloned" | "flatten") {
            self.rely_on(Reliance::Provided(ty.clone(), name.to_owned()));
        }
        let is_shared =
            matches!(name, "is_some" | "is_none" | "is_ok" | "is_err" | "as_ref") || name.contains("_ascii");
        let receiver = match ty.head {
            Head::Array(_) if name != "map" => Receiver::Slice,
            Head::Duration if target.arity == 1 => Receiver::Shared,
            _ if !target.lent.is_empty() => Receiver::Exclusive,
            _ if is_shared || is_range => Receiver::Shared,
            _ => Receiver::Value,
        };
        if is_method {
            self.rely_on(Reliance::Inherent(ty.clone(), name.to_owned(), receiver));
        }
        Ok(Some(target))
    }
}
