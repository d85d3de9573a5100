//! `as`, `From`, `TryFrom`, and the conversion in `?`.

use stlc_core::numbers::Numeric;

use super::{Answer, Dispatch, answer, refuse};
use crate::ty::{Head, Ty};

const FROM_BYTE: &str = "|a0: u8| Char(a0 as u32)";

fn is_lossless(from: Numeric, to: Numeric) -> bool {
    from == to || (from.bits() < to.bits() && (to.is_signed() || !from.is_signed()))
}

impl Dispatch<'_> {
    /// `as`. It decides neither type, so an `as _` waits for the code around it.
    pub(super) fn cast(&self, ty: &Ty, target: &Ty) -> Answer {
        match ty.head {
            _ if matches!(target.head, Head::Unknown | Head::SomeInteger) => Ok(None),
            Head::Char if target.head == Head::Char => answer("|a0| a0"),
            _ if target.head == Head::Char => answer(FROM_BYTE),
            _ if !target.is_integer() => refuse(&format!("a cast to {}", self.quoted(target)), "remove it"),
            Head::Data(id) if self.model.types[id].is_enum => answer(format!("|a0| discriminant{id}_(a0) as {target}")),
            Head::Char => answer(format!("|a0| a0.0 as {target}")),
            head if ty.is_scalar() || head == Head::Ordering => answer(format!("|a0| a0 as {target}")),
            _ => self.not_modelled("`as`", ty),
        }
    }

    /// `From`. As in Rust, the choice waits until only one `impl` can fit, and then decides the rest of the types.
    pub(super) fn convert(&self, source: &Ty, target: &Ty) -> Answer {
        let mut fitting = Vec::new();
        match target.head {
            Head::Unknown | Head::SomeInteger => return Ok(None),
            Head::Integer(to) => {
                let integers = Numeric::ALL[1..].iter().filter(|&&from| from != to && is_lossless(from, to));
                let sources = integers.map(|&from| Ty::from(Head::Integer(from))).chain([Head::Bool.into()]);
                fitting.extend(
                    sources.filter(|from| from.may_be(source)).map(|from| format!("|a0: {from}| a0 as {target}")),
                );
                fitting.extend(
                    Ty::new(Head::NonZero, vec![target.clone()]).may_be(source).then(|| "|a0| a0.0".to_owned()),
                );
                let takes_char = !to.is_signed() && to.bits() >= 32 && source.may_be(&Head::Char.into());
                fitting.extend(takes_char.then(|| format!("|a0: Char| a0.0 as {target}")));
            }
            Head::Char if source.may_be(&Head::Integer(Numeric::U8).into()) => fitting.push(FROM_BYTE.to_owned()),
            Head::Option if target.parts[0].may_be(source) => fitting.push("|a0| Some(a0)".to_owned()),
            _ => {}
        }
        fitting.extend(source.may_be(target).then(|| "|a0| a0".to_owned()));
        match (&fitting[..], self.impls("From", target, source).len()) {
            ([], _) => self.by_impl("From", [target, source], "a0", ""),
            ([only], 0) => {
                if source.holds(&|head| matches!(head, Head::Data(_))) {
                    self.rely_on_impl("From", target, source, false);
                }
                answer(only)
            }
            _ if source.is_inferred() && target.is_inferred() => self.ambiguous("From", target),
            _ => Ok(None),
        }
    }

    /// `TryFrom`
    pub(super) fn try_convert(&self, source: &Ty, target: &Ty) -> Answer {
        match (source.head, target.head) {
            (Head::Integer(_), Head::Integer(_)) => {
                answer(format!("|a0| {target}::try_from(a0).map_err(|_| TryFromIntError)"))
            }
            (Head::Integer(_), Head::NonZero) => {
                answer("|a0| if a0 == 0 { Err(TryFromIntError) } else { Ok(NonZero(a0)) }")
            }
            (_, Head::Unknown | Head::SomeInteger) => Ok(None),
            _ if self.may_convert(source, target) && !self.impls("TryFrom", target, source).is_empty() => {
                if source.is_inferred() && target.is_inferred() { self.ambiguous("TryFrom", target) } else { Ok(None) }
            }
            _ => self.by_impl("TryFrom", [target, source], "a0", ""),
        }
    }

    /// Whether a `From` may fit a type of the module. `core` makes a `TryFrom` of each, which is a rival of a written one.
    fn may_convert(&self, source: &Ty, target: &Ty) -> bool {
        source.may_be(target)
            || (target.head == Head::Option && target.parts[0].may_be(source))
            || !self.impls("From", target, source).is_empty()
    }

    /// `branch` parts a value into its output and its residual, and `from_residual` makes the function's result of that.
    pub(super) fn question_mark(&self, question: &str, ty: &Ty) -> Answer {
        answer(match (question, ty.head) {
            ("branch", Head::Option) => "|a0| match a0 { Some(output) => Ok(output), None => Err((None: Option<()>)) }",
            ("branch", Head::Result) => "|a0| match a0 { Ok(output) => Ok(output), Err(error) => Err((error,)) }",
            ("branch", _) => {
                return refuse(&format!("`?` on {}", self.quoted(ty)), "use it on an `Option` or a `Result`");
            }
            (_, Head::Option) => "|_| None",
            _ => "|(error,)| Err(Host::from(error))",
        })
    }
}
