//! Plain data on its way between Rust and the machine.

use std::mem;

use super::code::Action;
use super::environment::{Environment, Scope};
use super::machine::Machine;
use super::value::{Kind, Value};
use crate::error::{Error, ErrorKind, Result};
use crate::flat::node::Node;
use crate::flat::symbol::SymbolId;
use crate::numbers::{Number, Numeric};

/// One node of a piece of data. A whole piece is a list of these in prefix order.
#[derive(Clone, Copy)]
pub enum Datum {
    /// `bool`
    Bool(bool),
    /// `nat` or `u64`
    Nat(u64),
    /// Another integer, by the low and the high half of its [bits](Number::bits).
    Integer(Numeric, [u64; 2]),
    /// A tuple, a struct or a variant. Its fields follow.
    Data {
        /// Which of its type's variants it is.
        variant: u32,
        /// How many fields it has.
        fields: u32,
    },
}

impl Datum {
    #[inline]
    pub fn of(number: Number) -> Datum {
        match (number.ty(), number.bits()) {
            (Numeric::Nat, bits) => Datum::Nat(bits as u64),
            (ty, bits) => Datum::Integer(ty, [bits as u64, (bits >> 64) as u64]),
        }
    }

    #[inline]
    pub fn integer(ty: Numeric, [low, high]: [u64; 2]) -> Number {
        Number::new(ty, u128::from(high) << 64 | u128::from(low))
    }
}

impl Machine {
    /// Evaluates the term, applies it to the data in `buffer` if there is any, and leaves the result there.
    ///
    /// Each call has the whole of the limits, and forgets the values of the last.
    pub fn compute(&mut self, buffer: &mut Vec<Datum>) -> Result<()> {
        self.heap.clear_all_but_constants();
        self.renew_budget()?;
        let argument = if buffer.is_empty() { None } else { Some(self.admit(buffer)) };
        let result = match (self.code[0].action, argument) {
            (_, None) => self.evaluate_leniently(0)?,
            // Evaluating the term would only make the closure, and calling that would only set up this scope.
            (Action::Close { params: 1, body }, Some(argument)) => {
                let mut scope = Scope::of(Environment::EMPTY);
                self.stack.clear();
                self.bind(&mut scope, argument);
                self.run(body, scope)?
            }
            (_, Some(argument)) => self.evaluate(0).and_then(|function| self.call(function, argument))?,
        };
        let mut next = self.refuse_failure(result).map(Some)?;
        buffer.clear();
        self.stack.clear();
        while let Some(value) = next {
            buffer.push(self.release(value)?);
            next = self.stack.pop();
        }
        Ok(())
    }

    /// Frees what a failed call has built, which may be as large as the limits allow.
    pub fn free_values(&mut self) {
        self.heap.clear_all_but_constants();
        let (code, symbols, heap) = (mem::take(&mut self.code), self.symbols.clone(), self.heap.clone());
        *self = Machine { code, symbols, heap, budget: self.budget, slice: self.slice, ..Machine::empty() };
    }

    /// Builds a piece of data from its last node to its first.
    #[inline(always)]
    fn admit(&mut self, data: &[Datum]) -> Value {
        if self.scratch.fields.len() < data.len() {
            self.scratch.fields.resize(data.len(), Value::NONE);
        }
        let (heap, stack, mut top) = (&mut self.heap, &mut self.scratch.fields[..data.len()], data.len());
        for datum in data.iter().rev() {
            let value = match *datum {
                Datum::Bool(value) => Value::new(Kind::Bool(value)),
                Datum::Nat(number) => heap.nat(number),
                Datum::Integer(ty, halves) => heap.number(Datum::integer(ty, halves)),
                Datum::Data { variant, fields } => {
                    // Only readback looks at the symbol, and this value is never read back.
                    let data =
                        heap.form(Node::Construct(SymbolId(0)).pack(), variant, &stack[top..][..fields as usize]);
                    top += fields as usize;
                    data
                }
            };
            top -= 1;
            stack[top] = value;
        }
        stack[top]
    }

    /// The [`Datum`] for the outermost node of `value`. Its fields are pushed onto the stack.
    #[inline]
    fn release(&mut self, value: Value) -> Result<Datum> {
        let heap = &self.heap;
        match value.kind() {
            Kind::Bool(value) => Ok(Datum::Bool(value)),
            Kind::Data(form) => {
                self.stack.extend(heap.parts(form).iter().rev());
                Ok(Datum::Data { variant: heap.variant(form) as u32, fields: heap.parts(form).len() as u32 })
            }
            _ => heap.as_number(value).map(Datum::of).ok_or_else(|| {
                Error::new(ErrorKind::Type, "the result depends on an assumed variable, so it has no value in Rust")
            }),
        }
    }
}
