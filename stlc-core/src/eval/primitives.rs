//! The evaluator's rules for data and numbers. Each gives a neutral when it cannot go on.

use super::machine::{Frame, Machine};
use super::program::{Instruction, Register};
use super::value::{Kind, Value};
use crate::error::Result;
use crate::flat::node::{Level, Node};
use crate::flat::pattern::{Outcome, Seen, Subjects};
use crate::flat::symbol::SymbolId;
use crate::syntax::expr::Operator;

impl Machine<'_> {
    /// Runs one instruction, and returns the address of the next. Keeping these out of the machine's loop leaves the
    /// processor's registers to application.
    #[inline(never)]
    pub(super) fn primitive(&mut self, frame: Frame, instruction: &Instruction) -> Result<usize> {
        let frame = &frame;
        let (to, value) = match *instruction {
            Instruction::Nat { to, number } => (to, self.memory.heap.nat(number)),
            Instruction::Form { to, node, variant, parts } => {
                self.before_cell(parts.count as usize)?;
                let form = self.memory.heap.start_form(node, variant, parts.count as usize);
                for &part in &self.program.operands[parts.start as usize..(parts.start + parts.count) as usize] {
                    self.memory.heap.push(self.get(frame, Register(part)));
                }
                (to, form)
            }
            Instruction::Field { to, of, field, symbol } => (to, self.field(self.get(frame, of), field, symbol)),
            Instruction::Binary { to, operator, left, right } => {
                (to, self.binary(operator, self.get(frame, left), self.get(frame, right)))
            }
            Instruction::Equal { to, left, right, symbol } => {
                (to, self.equal(self.get(frame, left), self.get(frame, right), symbol)?)
            }
            Instruction::CountDown { counter, target } => match self.memory.heap.as_nat(self.get(frame, counter)) {
                Some(count @ 1..) => (counter, self.memory.heap.nat(count - 1)),
                _ => return Ok(target as usize),
            },
            Instruction::Select { scrutinee, patterns, test, arms } => {
                if let Some(arm) =
                    self.select(self.get(frame, scrutinee), patterns, frame.base + test.0 as usize + 1)?
                {
                    self.set(frame, test, Value::TRUE);
                    return Ok(self.program.operands[arms as usize + arm] as usize);
                }
                (test, Value::new(Kind::Variable(Level(0))))
            }
            _ => unreachable!("the machine's loop runs the other instructions"),
        };
        self.set(frame, to, value);
        Ok(frame.next)
    }

    fn field(&mut self, of: Value, field: u32, symbol: SymbolId) -> Value {
        match of.kind() {
            Kind::Data(form) => self.memory.heap.parts(form)[field as usize],
            _ => self.memory.heap.stuck(Node::Field(symbol), &[of]),
        }
    }

    /// Arithmetic that overflows is stuck too. [`overflow`](super::overflow) decides whether that is an error.
    fn binary(&mut self, operator: Operator, left: Value, right: Value) -> Value {
        let heap = &mut self.memory.heap;
        if let (Some(a), Some(b)) = (heap.as_nat(left), heap.as_nat(right)) {
            match operator.compute(a, b) {
                Some(truth) if operator.is_comparison() => return Value::new(Kind::Bool(truth == 1)),
                Some(number) => return heap.nat(number),
                None => heap.has_overflow = true,
            }
        }
        heap.stuck(Node::Binary(operator), &[left, right])
    }

    /// `==` has an answer when neither side holds a neutral.
    fn equal(&mut self, left: Value, right: Value, symbol: SymbolId) -> Result<Value> {
        let (heap, pairs) = (&mut self.memory.heap, &mut self.memory.pairs);
        pairs.clear();
        pairs.push((left, right));
        let mut is_equal = true;
        while let Some((a, b)) = pairs.pop() {
            let seen = [heap.see(a), heap.see(b)];
            if seen[0] == Seen::Nothing || seen[1] == Seen::Nothing {
                return Ok(heap.stuck(Node::Equal(symbol), &[left, right]));
            }
            is_equal &= seen[0] == seen[1];
            if let Seen::Variant(_) = seen[0] {
                let (xs, ys) = (heap.parts(a.place()), heap.parts(b.place()));
                self.budget.spend(4 * (xs.len() + ys.len()))?;
                if seen[0] == seen[1] {
                    pairs.extend(xs.iter().copied().zip(ys.iter().copied()));
                } else {
                    // The answer is known, but a neutral in either variant still keeps it back.
                    pairs.extend(xs.iter().chain(ys).map(|&part| (part, part)));
                }
            }
        }
        Ok(Value::new(Kind::Bool(is_equal)))
    }

    /// The first arm that matches, with its variables stored on the stack from `variables` on.
    fn select(&mut self, scrutinee: Value, patterns: SymbolId, variables: usize) -> Result<Option<usize>> {
        if scrutinee.is_neutral() {
            return Ok(None);
        }
        let memory = &mut self.memory;
        for (arm, pattern) in self.program.flat.symbols.patterns(patterns).iter().enumerate() {
            self.budget.spend(4 * pattern.nodes.len())?;
            let bind = |variable: usize, value| memory.stack[variables + variable] = value;
            match pattern.test(&memory.heap, scrutinee, &mut memory.goals, bind) {
                Outcome::Matches => return Ok(Some(arm)),
                Outcome::Stuck => break,
                Outcome::Fails => {}
            }
        }
        Ok(None)
    }
}
