//! Plain data on its way between Rust and the machine.

use super::machine::Machine;
use super::value::{Kind, Value};
use crate::error::{Error, ErrorKind, Result};
use crate::flat::node::Node;
use crate::flat::symbol::SymbolId;
use crate::numbers::{Number, Numeric};

/// How much of an earlier call's stack is kept. All that is kept counts toward the `memory` limit.
const KEPT_STACK: usize = 256;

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

impl Machine<'_> {
    /// Evaluates the program, applies it to the data in `buffer` if there is any, and leaves the result there.
    ///
    /// `values` is scratch space. The machine's memory may come from an earlier call, whose values are forgotten.
    pub fn compute(&mut self, buffer: &mut Vec<Datum>, values: &mut Vec<Value>) -> Result<()> {
        self.memory.heap.clear();
        self.memory.stack.truncate(KEPT_STACK);
        values.clear();
        let mut result = match self.program.flat.node(0) {
            // This is all that running the program would do.
            Node::Lam(_) => {
                self.make_room(0)?;
                self.memory.heap.start_closure(1, 1, Value::NONE)
            }
            _ => self.evaluate(0)?,
        };
        while let Some(datum) = buffer.pop() {
            let value = self.admit(datum, values);
            values.push(value);
        }
        if let Some(argument) = values.pop() {
            result = self.call(result, argument).and_then(|result| self.refuse_failure(result))?;
        }
        values.push(result);
        while let Some(value) = values.pop() {
            buffer.push(self.release(value, values)?);
        }
        Ok(())
    }

    /// Takes the fields of `datum` from the top of `values`.
    #[inline]
    fn admit(&mut self, datum: Datum, values: &mut Vec<Value>) -> Value {
        let heap = &mut self.memory.heap;
        match datum {
            Datum::Bool(value) => Value::new(Kind::Bool(value)),
            Datum::Nat(number) => heap.nat(number),
            Datum::Integer(ty, halves) => heap.number(Datum::integer(ty, halves)),
            Datum::Data { variant, fields } => {
                // Only readback looks at the symbol, and this value is never read back.
                let data = heap.start_form(Node::Construct(SymbolId(0)), variant, fields as usize);
                values.drain(values.len() - fields as usize..).rev().for_each(|field| heap.push(field));
                data
            }
        }
    }

    /// Puts the fields of `value` on top of `values`.
    fn release(&self, value: Value, values: &mut Vec<Value>) -> Result<Datum> {
        let heap = &self.memory.heap;
        match value.kind() {
            Kind::Bool(value) => Ok(Datum::Bool(value)),
            Kind::Data(form) => {
                values.extend(heap.parts(form).iter().rev());
                Ok(Datum::Data { variant: heap.variant(form) as u32, fields: heap.parts(form).len() as u32 })
            }
            _ => heap.as_number(value).map(Datum::of).ok_or_else(|| {
                Error::new(ErrorKind::Type, "the result depends on an assumed variable, so it has no value in Rust")
            }),
        }
    }
}
