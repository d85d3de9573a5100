//! When an overflow is an error.
//!
//! The machine leaves `u64::MAX + 1` stuck, like a neutral. So an overflow that nothing uses disappears, and one
//! under a λ or in a stuck branch stays in the normal form, to fail if it is ever reached. Any other is an error.

use rustc_hash::FxHashSet;

use super::machine::Machine;
use super::value::{Kind, Value};
use crate::error::{Error, ErrorKind, Result};
use crate::flat::node::Node;
use crate::passes::normal::reached_parts;

impl Machine<'_> {
    pub(super) fn refuse_overflow(&mut self, value: Value) -> Result<Value> {
        let heap = &self.memory.heap;
        if !heap.has_overflow {
            return Ok(value);
        }
        let (mut todo, mut seen) = (vec![value], FxHashSet::default());
        while let Some(next) = todo.pop() {
            // A set costs far more for each value than an instruction does.
            self.budget.spend(8)?;
            match next.kind() {
                Kind::Application(place) if seen.insert(next) => todo.extend(heap.applications[place]),
                Kind::Data(form) | Kind::Stuck(form) if seen.insert(next) => {
                    let (node, parts) = (heap.node(form), heap.parts(form));
                    if let Node::Binary(operator) = node
                        && let (Some(a), Some(b)) = (heap.as_nat(parts[0]), heap.as_nat(parts[1]))
                    {
                        let error =
                            Error::new(ErrorKind::Overflow, format!("`{a} {} {b}` overflows", operator.symbol()));
                        return Err(error.note(format!("the largest `nat` is `u64::MAX`, {}", u64::MAX)));
                    }
                    todo.extend(parts.iter().take(reached_parts(node)));
                }
                _ => {}
            }
        }
        Ok(value)
    }
}
