//! When a failure is an error.
//!
//! The machine leaves `u64::MAX + 1` and `panic!()` stuck, like a neutral. So one that nothing uses disappears, and one
//! under a λ or in a stuck branch stays in the normal form, to fail if it is ever reached. Any other is an error.

use super::fuel::pay;
use super::machine::Machine;
use super::value::{Kind, Value};
use crate::error::{Error, ErrorKind, Result, brief};
use crate::flat::node::Node;
use crate::numbers::Numeric;
use crate::numbers::operation::{Operation, Primitive};
use crate::passes::normal::reached_parts;
use crate::support::hash::FxHashSet;
use crate::support::loops::{CollectVec, PushAll};
use crate::syntax::quotation::Phrase;

impl Machine {
    #[inline]
    pub(super) fn refuse_failure(&mut self, value: Value) -> Result<Value> {
        if self.heap.first_failure.is_some() { self.search_for_failure(value) } else { Ok(value) }
    }

    fn search_for_failure(&mut self, value: Value) -> Result<Value> {
        let (heap, symbols) = (&self.heap, &self.symbols);
        let (mut todo, mut seen) = (vec![value], FxHashSet::default());
        while let Some(next) = todo.pop() {
            // A set costs far more for each value than an instruction does.
            pay(&mut self.budget, &mut self.fuel, 8)?;
            match next.kind() {
                Kind::Application(place) if seen.insert(next) => {
                    todo.push_all(heap.applied(place).iter().rev().copied())
                }
                Kind::Data(form) | Kind::Stuck(form) if seen.insert(next) => {
                    match (heap.node(form), heap.parts(form)) {
                        (Node::Panic(panic), _) => {
                            let (message, site) = symbols.panic(panic);
                            return Err(
                                Error::new(ErrorKind::Panic, format!("panicked: {}", brief(message))).blaming(site)
                            );
                        }
                        (Node::Compute(operation), parts) if parts.iter().all(|part| !part.is_neutral()) => {
                            let (operation, site) = symbols.operation(operation);
                            let shown = |&part: &Value| match heap.as_huge(part) {
                                Some(huge) => brief(huge),
                                None => heap.as_number(part).map_or_else(String::new, |number| number.to_string()),
                            };
                            return Err(no_result(operation, &parts.iter().map(shown).collect_vec()).blaming(site));
                        }
                        // The first operand comes first, as in Rust.
                        (node, parts) => todo.push_all(parts.iter().take(reached_parts(node)).rev().copied()),
                    }
                }
                _ => {}
            }
        }
        Ok(value)
    }
}

fn no_result(Operation { primitive, ty, .. }: Operation, operands: &[String]) -> Error {
    let (a, b, name) = (&operands[0], &operands[operands.len() - 1], ty.name());
    let written = match primitive {
        Primitive::Neg => format!("`-({a})`"),
        Primitive::Pow => format!("`({a}).pow({b})`"),
        _ => format!("`{a} {} {b}`", primitive.symbol()),
    };
    let error = |what: &str| {
        Error::new(ErrorKind::Overflow, format!("{written} {what}"))
            .saying_at_site(format!("this `{}` {what}: it is {written}", primitive.symbol()))
    };
    match primitive {
        Primitive::Div | Primitive::Rem if b == "0" => error("divides by zero"),
        Primitive::Shl | Primitive::Shr if !b.parse().is_ok_and(|distance: u32| distance < ty.bits()) => {
            error("shifts too far").note(format!("`{name}` is shifted by 0 to {} bits", ty.bits() - 1))
        }
        _ if ty == Numeric::Nat => {
            error("overflows").note(format!("the largest {} is `u64::MAX`, {}", Phrase::Nat, u64::MAX))
        }
        _ => error("overflows").note(format!("`{name}` holds {} to {}", ty.min(), ty.max())),
    }
}
