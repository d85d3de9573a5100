//! What goes by the structure of a type: fields, elements, invariants, `Clone` and `Default`.

use super::characters::is_character;
use super::durations::BILLION;
use super::{Answer, Dispatch, Receiver, Reliance, answer, refuse};
use crate::arrays;
use crate::program::Cause;
use crate::ty::{Head, Ty, construct, numbered, tuple};

/// What holds of each value `a0` of one of `core`'s types, though not of each of its struct in the calculus.
fn validity(head: Head) -> Option<String> {
    match head {
        Head::Char => Some(is_character("a0.0")),
        Head::Duration => Some(format!("a0.1 < {BILLION}")),
        Head::NonZero => Some("a0.0 != 0".to_owned()),
        _ => None,
    }
}

impl Dispatch<'_> {
    /// The constructors of `ty` in the calculus, each with the number of its fields.
    pub(super) fn variants(&self, ty: &Ty) -> Vec<(String, usize)> {
        let variants =
            |counts: &[usize]| counts.iter().enumerate().map(|(at, &count)| (ty.head.variant(at), count)).collect();
        let only = |count| vec![(ty.head.to_string(), count)];
        match ty.head {
            Head::Tuple => vec![(String::new(), ty.parts.len())],
            Head::Array(length) => only(length.min(2)),
            Head::Char | Head::Str | Head::NonZero => only(1),
            Head::Duration | Head::Range | Head::RangeInclusive => only(2),
            Head::TryFromIntError => only(0),
            Head::Option => variants(&[0, 1]),
            Head::Result => variants(&[1, 1]),
            Head::Ordering => variants(&[0, 0, 0]),
            Head::Data(id) => {
                let counts: Vec<_> = self.model.types[id].variants.iter().map(|variant| variant.fields.len()).collect();
                if self.model.types[id].is_enum { variants(&counts) } else { only(counts[0]) }
            }
            _ => Vec::new(),
        }
    }

    /// Reads a field, or else `sets` it.
    pub(super) fn field(&self, ty: &Ty, name: &str, sets: bool) -> Answer {
        let position = match ty.head {
            Head::Unknown => return Ok(None),
            Head::Tuple => name.parse().ok().filter(|&position| position < ty.parts.len()),
            Head::Range => ["start", "end"].iter().position(|field| *field == name),
            Head::Data(id) if !self.model.types[id].is_enum => {
                self.model.types[id].variants[0].fields.iter().position(|(field, _)| field == name)
            }
            _ => None,
        };
        let Some(position) = position else {
            return refuse(&format!("`{name}`, which is no field of {}", self.quoted(ty)), "correct the name");
        };
        if !sets {
            return answer(format!("|a0| a0.{position}"));
        }
        let (constructor, count) = self.variants(ty).remove(0);
        let mut fields: Vec<_> = (0..count).map(|at| format!("a0.{at}")).collect();
        fields[position] = "a1".to_owned();
        answer(format!("|(a0, a1)| {}", construct(&constructor, &fields)))
    }

    /// Reads an element, or else `sets` it.
    pub(super) fn index(&self, ty: &Ty, sets: bool) -> Answer {
        let (size, value) = (self.model.size(), if sets { ", a2" } else { "" });
        match ty.head {
            Head::Unknown => Ok(None),
            Head::Array(length) => answer(format!(
                "|(a0, a1{value})| if (a1: {size}) < {length} {{ {}{length}(a0, a1, 0{value}) }} else {{ {} }}",
                if sets { "set" } else { "get" },
                Cause::Index(length)
            )),
            _ => refuse(&format!("an index into {}", self.quoted(ty)), "index an array"),
        }
    }

    pub(super) fn ends(&self, ty: &Ty, first: usize, last: usize) -> Answer {
        match ty.head {
            Head::Array(length) if first + last <= length => {
                let elements = numbered("element", length);
                let ends = [&elements[..first], &elements[length - last..]].concat();
                answer(format!("|{}| {}", arrays::of(&elements), tuple(&ends)))
            }
            _ => self.not_modelled("this pattern", ty),
        }
    }

    /// `copy_from_slice`, which gives the new value of `target`.
    pub(super) fn copy(&self, target: &Ty, source: &Ty) -> Answer {
        match (target.head, source.head) {
            (_, Head::Unknown) => Ok(None),
            (Head::Array(room), Head::Array(length)) if room != length => {
                answer(format!("|(a0, _)| alike(a0, panic!(\"{length} elements are copied to an array of {room}\")).1"))
            }
            _ => answer("|(a0, a1)| alike(a0, a1).1"),
        }
    }

    /// What the `method` `sum` or `product` starts from.
    pub(super) fn neutral(&self, method: &str, ty: &Ty) -> Answer {
        match ty.head {
            Head::Unknown => Ok(None),
            _ if ty.is_integer() => answer(if method == "sum" { "|()| 0" } else { "|()| 1" }),
            _ => refuse(&format!("a `{method}` that gives {}", self.quoted(ty)), "write a `for` loop"),
        }
    }

    /// What a `for` asks: an array's length and its iterator, whether a range is of integers, and the next number of a `step_by`.
    pub(super) fn iteration(&self, question: &str, ty: &Ty) -> Answer {
        match (question, ty.head) {
            ("elements", Head::Array(length)) => answer(format!("|_| ({length}: {})", self.model.size())),
            ("iter" | "iter_mut", Head::Array(_)) => {
                self.rely_on(Reliance::Inherent(ty.clone(), question.to_owned(), Receiver::Slice));
                answer("|_| ()")
            }
            // The question for its length is refused.
            ("iter" | "iter_mut", _) => answer("|_| ()"),
            ("integer", _) if ty.is_integer() => answer("|a0| a0"),
            ("stride", _) if !ty.is_inferred() => Ok(None),
            ("stride", _) => answer(format!(
                "|(current, end, stride, is_inclusive)| {{ let (room, wanted) = (current.abs_diff(end) as u128, stride as u128); \
                 if room > wanted || (is_inclusive && room == wanted) {{ (true, current.wrapping_add(stride as {})) }} \
                 else {{ (false, current) }} }}",
                ty.parts[0]
            )),
            _ => refuse(
                &format!("a `for` over {}", self.quoted(ty)),
                "write a range of integers after `in`, or loop over an array",
            ),
        }
    }

    /// Whether each invariant within a value holds, if `question` is `valid`. The other two panic where one does not.
    pub(super) fn invariants(&self, question: &str, ty: &Ty) -> Answer {
        let own = |head| if let Head::Data(id) = head { self.model.types[id].invariants.clone() } else { 0..0 };
        let heads = self.heads_within(ty);
        if heads.contains(&Head::Unknown) {
            return Ok(None);
        }
        if question == "valid" && heads.contains(&Head::RangeInclusive) {
            return refuse("a parameter that holds a `RangeInclusive`, which may be used up", "pass its two ends");
        }
        if !heads.iter().any(|&head| !own(head).is_empty() || (question == "valid" && validity(head).is_some())) {
            return answer("|_| true");
        }
        if let Some(condition) = validity(ty.head) {
            return answer(format!("|a0| {condition}"));
        }
        self.admit_unfolding(ty)?;
        // An invariant may rely on those of its fields.
        let arm = |(name, count): &(String, usize)| {
            let fields = numbered("field", *count);
            let each: String = fields.iter().map(|field| format!("Host::{question}({field}) && ")).collect();
            format!("{} => {each}true, ", construct(name, &fields))
        };
        let mut text = format!("|a0| (match a0 {{ {} }})", self.variants(ty).iter().map(arm).collect::<String>());
        for number in own(ty.head) {
            text += &match question {
                "valid" => format!(" && invariant{number}_(a0)"),
                "passes" => format!(" && (invariant{number}_(a0) || {})", Cause::Passes(number)),
                _ => format!(" && (invariant{number}_(a0) || {})", Cause::Returns(number)),
            };
        }
        answer(text)
    }

    pub(super) fn clone_of(&self, ty: &Ty) -> Answer {
        match self.is_structural(ty, "Clone") {
            _ if ty.holds(&|head| head == Head::Unknown) => Ok(None),
            true => answer("|a0| a0"),
            false => refuse(&format!("a clone of {}", self.quoted(ty)), "derive `Clone` for each type in it"),
        }
    }

    pub(super) fn default(&self, ty: &Ty) -> Answer {
        let variant = match ty.head {
            Head::Unknown => return Ok(None),
            Head::Integer(_) | Head::SomeInteger => return answer("|()| 0"),
            Head::Bool => return answer("|()| false"),
            Head::Char | Head::Str | Head::Tuple | Head::Array(_) | Head::Option | Head::Duration | Head::Range => {
                Some(0)
            }
            // The written one is for a reference, or for an instance that the derived one leaves out.
            Head::Data(_) if self.derives(ty.head, "Default") && !self.impls("Default", ty, ty).is_empty() => {
                return if ty.is_inferred() { self.ambiguous("Default", ty) } else { Ok(None) };
            }
            Head::Data(id) if self.derives(ty.head, "Default") => {
                self.rely_on_impl("Default", ty, ty, false);
                self.model.types[id].default_variant
            }
            _ => None,
        };
        let Some(variant) = variant else { return self.by_impl("Default", [ty, ty], "()", "") };
        let (name, count) = self.variants(ty).swap_remove(variant);
        answer(format!("|()| {}", construct(&name, &vec!["Host::default(())".to_owned(); count])))
    }
}
