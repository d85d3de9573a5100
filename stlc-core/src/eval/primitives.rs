//! The evaluator's rules for data and numbers. Each gives a neutral when it cannot go on.

use super::code::{Address, MAX_ARGUMENTS};
use super::fuel::pay;
use super::machine::{Frame, Machine, PICKED};
use super::spare::bytes_of;
use super::value::{Kind, Value};
use crate::error::Result;
use crate::flat::node::{Index, Node, Word};
use crate::flat::pattern::{Goal, Outcome, Seen, Subjects};
use crate::flat::symbol::SymbolId;
use crate::numbers::operation::Operation;
use crate::numbers::{Number, Numeric, exact};
use crate::support::loops::MapBoth;

/// The work lists of `match`, of `==`, and of building the host's data.
#[derive(Clone, Default)]
pub(super) struct Scratch {
    goals: Vec<Goal<Value>>,
    pairs: Vec<(Value, Value)>,
    pub(super) fields: Vec<Value>,
}

impl Scratch {
    pub(super) fn footprint(&self) -> usize {
        bytes_of(&self.goals) + bytes_of(&self.pairs) + bytes_of(&self.fields)
    }
}

impl Machine {
    #[inline(always)]
    pub(super) fn field(&mut self, at: Address, field: u32) -> Result<()> {
        let data = *self.top();
        let Some(value) = self.heap.field(data, field as usize) else { return self.form(at, 0, 1) };
        *self.top() = value;
        self.count_step()
    }

    #[inline(always)]
    pub(super) fn field_of_variable(&mut self, frame: &mut Frame, index: Index, field: u32) -> Result<()> {
        let Some(value) = self.local(frame.scope, index).and_then(|data| self.heap.field(data, field as usize)) else {
            return self.variable(frame, index);
        };
        self.stack.push(value);
        frame.next = self.code[frame.next].next;
        self.count_step()
    }

    #[inline(always)]
    pub(super) fn equal(&mut self, at: Address) -> Result<()> {
        let [left, right] = self.two_operands();
        let is_equal = match self.heap.equal_atoms(left, right) {
            Some(is_equal) => is_equal,
            None => self.equal_data(left, right, self.code.word(at))?,
        };
        self.settle_two(is_equal);
        self.count_step()
    }

    #[inline(always)]
    pub(super) fn compute_number(&mut self, at: Address, operation: Operation) -> Result<()> {
        // A unary operation has its operand on both sides.
        let slot = self.height() - operation.primitive.arity() as u32;
        let (left, right) = (self.stack[slot as usize], *self.top());
        let result = match left.compare_small(operation.primitive, right) {
            Some(holds) => holds,
            None => self.operate(operation, at, [left, right])?,
        };
        self.settle(slot, result);
        self.count_step()
    }

    /// Builds data or a neutral, according to the node at `at`.
    #[inline(never)]
    pub(super) fn form(&mut self, at: Address, variant: u32, operands: u32) -> Result<()> {
        let (node, first) = (self.code.word(at), self.stack.len() - operands as usize);
        let form = self.heap.form(node, variant, &self.stack[first..]);
        if let Node::Panic(_) = Node::unpack(node) {
            self.heap.first_failure.get_or_insert(form);
        }
        self.stack.truncate(first);
        self.stack.push(form);
        self.count_step()
    }

    /// One round of an `iter`, which comes back to this instruction with one less to count.
    #[inline(never)]
    pub(super) fn repeat(&mut self, mut frame: Frame, at: Address) -> Result<Frame> {
        let [.., count, function, state] = self.stack[..] else { unreachable!("operands are computed first") };
        let top = self.height() - 1;
        if count.is_neutral() {
            return self.form(at, 0, 3).map(|()| frame);
        }
        self.count_steps_in(&mut frame, 3)?;
        match self.heap.as_nat(count) {
            Some(0) => {
                self.settle(top - 2, state);
                Ok(frame)
            }
            Some(count) => {
                self.stack[top as usize - 2] = self.heap.nat(count - 1);
                self.apply_from(Frame { next: at, ..frame }, function, top, top)
            }
            // The count is past `u64::MAX`.
            None => Err(self.budget.exhausted()),
        }
    }

    /// `match`, as [`Action::Select`](super::code::Action::Select) describes it.
    #[inline(never)]
    pub(super) fn select(&mut self, mut frame: Frame, at: Address, of: Address) -> Result<Frame> {
        let Node::Match(patterns) = Node::unpack(self.code.word(of)) else {
            unreachable!("the instruction is made of this node")
        };
        self.count_step_in(&mut frame)?;
        let (first, scrutinee) = (self.height(), *self.top());
        let Some(arm) = self.first_match(scrutinee, patterns)? else { return Ok(frame) };
        self.stack[first as usize - 1] = PICKED;
        frame.next = self.code[at + arm].next;
        if self.height() == first {
            return Ok(frame);
        }
        // The arm is written as one λ for each of its pattern's variables, so its first instruction is that of a λ.
        self.count_step()?;
        let function = self.close(frame.next, &mut frame.scope);
        let mut inside = self.apply_from(Frame { next: at + arm + 1, ..frame }, function, first, first)?;
        if inside.scope.locals as usize > MAX_ARGUMENTS {
            self.capture(&mut inside.scope);
        }
        Ok(inside)
    }

    /// Arithmetic that fails is stuck too. [`failure`](super::failure) decides whether that is an error.
    #[inline(never)]
    fn operate(&mut self, operation: Operation, at: Address, operands: [Value; 2]) -> Result<Value> {
        let heap = &mut self.heap;
        if let (Some(a), Some(b)) = (heap.as_number(operands[0]), heap.as_number(operands[1]))
            && let Some(bits) = operation.compute(a.bits(), b.bits())
        {
            return Ok(self.result_of(operation, bits));
        }
        let has_failed = !operands[0].is_neutral() && !operands[1].is_neutral();
        if has_failed && let Some(value) = self.operate_exactly(operation, operands)? {
            return Ok(value);
        }
        let stuck = self.heap.stuck(self.code.word(at), &operands[..operation.primitive.arity()]);
        if has_failed {
            self.heap.first_failure.get_or_insert(stuck);
        }
        Ok(stuck)
    }

    #[inline]
    fn result_of(&mut self, operation: Operation, bits: u128) -> Value {
        operation.result().map_or(Value::new(Kind::Bool(bits == 1)), |ty| self.heap.number(Number::new(ty, bits)))
    }

    #[cold]
    fn operate_exactly(&mut self, operation: Operation, operands: [Value; 2]) -> Result<Option<Value>> {
        let heap = &mut self.heap;
        if heap.huge.is_none() || operation.ty != Numeric::Nat {
            return Ok(None);
        }
        let exact = |value| heap.as_number(value).map(|number| number.bits().into()).or(heap.as_huge(value).cloned());
        let [a, b] = operands.map_both(|operand| exact(operand).expect("an operand that is not neutral is a number"));
        pay(&mut self.budget, &mut self.fuel, exact::cost(operation, &a, &b))?;
        let Some(result) = exact::compute(operation, &a, &b) else { return Ok(None) };
        match (u128::try_from(&result), &mut heap.huge) {
            (_, Some(huge)) if operation.result() == Some(Numeric::Nat) && result.bits() > 64 => {
                huge.push(result);
                Ok(Some(Value::new(Kind::HugeNat(huge.len() - 1))))
            }
            (bits, _) => Ok(bits.ok().map(|bits| self.result_of(operation, bits))),
        }
    }

    /// `==` has an answer when neither side holds a neutral.
    fn equal_data(&mut self, left: Value, right: Value, node: Word) -> Result<Value> {
        let (heap, pairs) = (&mut self.heap, &mut self.scratch.pairs);
        pairs.clear();
        pairs.push((left, right));
        let mut is_equal = true;
        while let Some((a, b)) = pairs.pop() {
            let seen = [heap.see(a), heap.see(b)];
            if seen[0] == Seen::Nothing || seen[1] == Seen::Nothing {
                return Ok(heap.stuck(node, &[left, right]));
            }
            is_equal &= seen[0] == seen[1] && heap.as_huge(a) == heap.as_huge(b);
            if let Seen::Variant(_) = seen[0] {
                let (xs, ys) = (heap.parts(a.place()), heap.parts(b.place()));
                pay(&mut self.budget, &mut self.fuel, 4 * (xs.len() + ys.len()))?;
                if seen[0] == seen[1] {
                    pairs.extend(xs.iter().copied().zip(ys.iter().copied()));
                } else {
                    // The answer is known, but a neutral in either variant still keeps it back.
                    xs.iter().for_each(|&part| pairs.push((part, part)));
                    ys.iter().for_each(|&part| pairs.push((part, part)));
                }
            }
        }
        Ok(Value::new(Kind::Bool(is_equal)))
    }

    /// The first arm that matches. The values of its variables are pushed onto the stack.
    fn first_match(&mut self, scrutinee: Value, patterns: SymbolId) -> Result<Option<u32>> {
        if scrutinee.is_neutral() {
            return Ok(None);
        }
        let height = self.stack.len();
        for (arm, pattern) in self.symbols.patterns(patterns).iter().enumerate() {
            pay(&mut self.budget, &mut self.fuel, 4 * pattern.nodes.len())?;
            self.stack.resize(height + pattern.variables, Value::NONE);
            let bind = |variable: usize, value| self.stack[height + variable] = value;
            match pattern.test(&self.heap, scrutinee, &mut self.scratch.goals, bind) {
                Outcome::Matches => return Ok(Some(arm as u32)),
                Outcome::Stuck => break,
                Outcome::Fails => {}
            }
        }
        self.stack.truncate(height);
        Ok(None)
    }
}
