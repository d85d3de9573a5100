//! The evaluator: `γ ⊢ t ⇓ v`, by value. It is a stack machine, in the manner of Landin's SECD.
//!
//! | rule | where |
//! |---|---|
//! | `γ ⊢ i ⇓ γ(i)` | [`Machine::variable`] |
//! | `γ ⊢ λt ⇓ ⟨λt, γ⟩` | [`Machine::close`] |
//! | `γ ⊢ r s ⇓ b` when `r ⇓ f`, `s ⇓ a` and `f · a ⇓ b` | [`Machine::apply`] |
//! | `⟨λt, δ⟩ · a` | [`Machine::apply_closure`] |
//! | `e · a` for a neutral `e` | [`Machine::apply_neutral`] |
//! | `if` | [`Machine::test`] |
//! | `let` | [`Machine::bind_let`] and [`Machine::force`] |
//! | data, `match` and numbers | [`primitives`](super::primitives) |
//!
//! What mentions [`MemoTable`] only saves work, and can be skipped on a first reading.

use std::mem;
use std::sync::Arc;

use super::code::{Action, Address, Code, Instruction};
use super::environment::{Environment, Scope};
use super::fuel::{SLICE, slice_for};
use super::heap::Heap;
use super::primitives::Scratch;
use super::readback::Output;
use super::replay::{MemoTable, Recall};
use super::value::{Kind, Value};
use crate::error::Result;
use crate::flat::FlatTerm;
use crate::flat::node::{Index, Level};
use crate::flat::symbol::Symbols;
use crate::limits::interrupt::Interrupts;
use crate::limits::{Budget, Limit, Limits, meter};

/// Stands on the stack in the place of a scrutinee that has picked its branch.
pub(super) const PICKED: Value = Value::NONE;

/// Where the machine is: the next instruction, and its variables.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    pub(super) next: Address,
    pub(super) scope: Scope,
}

/// A frame that waits for a call to return.
#[derive(Clone, Copy)]
pub(super) struct Caller {
    pub(super) frame: Frame,
    /// The place on the stack for the result.
    slot: u32,
    /// How many of the call's arguments the function did not take. The result is applied to them.
    surplus: u16,
    is_watched: bool,
}

#[derive(Clone)]
pub struct Machine {
    pub(super) code: Code,
    pub(super) symbols: Arc<Symbols>,
    pub(super) heap: Heap,
    /// The operands that are computed so far, and the arguments of the running calls.
    pub(super) stack: Vec<Value>,
    pub(super) callers: Vec<Caller>,
    pub(super) memo: MemoTable,
    pub(super) scratch: Scratch,
    pub(super) output: Output,
    pub(super) budget: Budget,
    /// Steps that were taken from the budget and are not used yet.
    pub(super) fuel: i32,
    /// The most fuel that is taken at once.
    pub(super) slice: u32,
    pub(super) interrupts: Interrupts,
    /// Bytes that the operation holds outside the machine.
    pub(super) other_bytes: usize,
    /// A value that the operation will need after the current run, so that a [collection](super::collect) must spare it.
    pub(super) held: Value,
    /// The pairs that a [comparison](super::convert) has put off. A collection spares them too.
    pub(super) to_compare: Vec<([Value; 2], Level)>,
    /// How many bindings the last collection left.
    pub(super) survivors: usize,
}

impl Machine {
    /// A machine with no term.
    pub(super) fn empty() -> Machine {
        Machine {
            code: Code::default(),
            symbols: Arc::default(),
            heap: Heap::default(),
            stack: Vec::new(),
            callers: Vec::new(),
            memo: MemoTable::default(),
            scratch: Scratch::default(),
            output: Output::default(),
            budget: Budget::new(Limits::NONE, Limit::Steps),
            fuel: 0,
            slice: SLICE,
            interrupts: Interrupts::so_far(),
            other_bytes: 0,
            held: Value::NONE,
            to_compare: Vec::new(),
            survivors: 0,
        }
    }

    pub fn new(flat: &FlatTerm, limits: Limits) -> Result<Machine> {
        let mut machine = Machine { symbols: flat.symbols.clone(), ..Machine::empty() };
        machine.load(flat, limits).map(|()| machine)
    }

    /// Takes the nodes of `flat` as the code, and forgets every value.
    pub(super) fn load(&mut self, flat: &FlatTerm, limits: Limits) -> Result<()> {
        limits.admit(Limit::Memory, flat.len().saturating_mul(Code::BYTES_PER_NODE))?;
        meter::charge(2 * flat.len())?;
        self.heap.clear();
        self.held = Value::NONE;
        self.to_compare.clear();
        self.code.load(flat, &mut self.heap);
        self.heap.keep_as_constants();
        (self.budget.limits, self.slice) = (limits, slice_for(flat.len(), limits));
        self.renew_budget()
    }

    /// The value of the first term in the code, or of the second.
    pub fn evaluate(&mut self, root: usize) -> Result<Value> {
        self.evaluate_leniently(root).and_then(|value| self.refuse_failure(value))
    }

    /// Like [`evaluate`](Self::evaluate), but a failure is left in the value.
    pub(super) fn evaluate_leniently(&mut self, root: usize) -> Result<Value> {
        self.stack.clear();
        // Most terms are functions, and making the closure is not worth a run.
        if let (0, Action::Close { .. }) = (root, self.code[0].action) {
            return Ok(self.heap.closure(0, Environment::EMPTY));
        }
        self.run(self.code.root(root), Scope::of(Environment::EMPTY))
    }

    /// `function · argument`, for callers outside a running term.
    #[inline(always)]
    pub(super) fn call(&mut self, function: Value, argument: Value) -> Result<Value> {
        if function.is_neutral() {
            return Ok(self.heap.application(function, argument));
        }
        let (lam, outer) = self.heap.opened(function);
        let ((params, body), mut scope) = (self.code.function_at(lam), Scope::of(outer));
        self.stack.clear();
        self.bind(&mut scope, argument);
        if params > 1 { Ok(self.close(lam + 1, &mut scope)) } else { self.run(body, scope) }
    }

    /// Runs the code from `entry` on until it returns.
    pub(super) fn run(&mut self, entry: Address, scope: Scope) -> Result<Value> {
        let frame = &mut Frame { next: entry, scope };
        self.count_step_in(frame)?;
        self.memo.clear();
        loop {
            let at = frame.next;
            let Instruction { ref action, next } = self.code[at];
            frame.next = next;
            match *action {
                Action::Variable(index) => self.variable(frame, index)?,
                Action::FieldOfVariable { index, field } => self.field_of_variable(frame, index, field)?,
                Action::Close { .. } => {
                    self.count_step_in(frame)?;
                    let closure = self.close(at, &mut frame.scope);
                    self.stack.push(closure);
                }
                Action::Apply { arguments } => {
                    self.count_step_in(frame)?;
                    let slot = self.height() - arguments - 1;
                    self.apply(frame, self.stack[slot as usize], slot + 1, slot)?;
                }
                Action::Return => {
                    let value = *self.top();
                    let Some(caller) = self.callers.pop() else { return Ok(value) };
                    self.resume(frame, caller, value)?;
                }
                Action::Constant(value) => {
                    self.count_step_in(frame)?;
                    self.stack.push(value);
                }
                Action::Test => self.test(frame, at)?,
                Action::EndBranch { of } => self.end_branch(frame, of)?,
                Action::Bind { body } => self.bind_let(frame, body),
                Action::Remember => self.remember(),
                Action::Select { of } => *frame = self.select(*frame, at, of)?,
                Action::Iter => *frame = self.repeat(*frame, at)?,
                Action::Wide(fields) => self.pay_for_fields(fields)?,
                Action::Field(field) => self.field(at, field)?,
                Action::Equal => self.equal(at)?,
                Action::Compute(operation) => self.compute_number(at, operation)?,
                Action::Construct { variant, fields } => self.form(at, variant, fields)?,
                Action::Stuck { operands } => self.form(at, 0, operands)?,
            }
        }
    }

    #[inline(always)]
    pub(super) fn height(&self) -> u32 {
        self.stack.len() as u32
    }

    #[inline(always)]
    pub(super) fn top(&mut self) -> &mut Value {
        let [.., top] = &mut self.stack[..] else { unreachable!("operands are computed first") };
        top
    }

    /// Puts `value` in the place of all that is on the stack from `slot` on, which is at least one value.
    #[inline(always)]
    pub(super) fn settle(&mut self, slot: u32, value: Value) {
        self.stack[slot as usize] = value;
        self.stack.truncate(slot as usize + 1);
    }

    /// Puts `value` in the place of two operands.
    #[inline(always)]
    pub(super) fn settle_two(&mut self, value: Value) {
        self.stack.pop();
        *self.top() = value;
    }

    /// `γ ⊢ i ⇓ γ(i)`
    #[inline(always)]
    pub(super) fn variable(&mut self, frame: &mut Frame, index: Index) -> Result<()> {
        if let Some(value) = self.local(frame.scope, index) {
            self.stack.push(value);
            return Ok(());
        }
        let binding = self.heap.bindings.skip(frame.scope.outer, index.0 - frame.scope.locals);
        let value = self.heap.bindings[binding].value;
        if value.is_suspended() {
            return self.force(frame, binding);
        }
        self.stack.push(value);
        Ok(())
    }

    /// The value of the node at `at`, if it is a constant, or a variable that needs no computing.
    #[inline(always)]
    pub(super) fn at_once(&self, at: Address, scope: Scope) -> Option<Value> {
        match self.code[at].action {
            Action::Constant(value) => Some(value),
            Action::Variable(index) => self.local(scope, index).or_else(|| {
                let value = self.heap.bindings[self.heap.bindings.skip(scope.outer, index.0 - scope.locals)].value;
                if value.is_suspended() { None } else { Some(value) }
            }),
            _ => None,
        }
    }

    /// `γ ⊢ λt ⇓ ⟨λt, γ⟩`
    #[inline(always)]
    pub(super) fn close(&mut self, lam: Address, scope: &mut Scope) -> Value {
        let environment = self.capture(scope);
        self.heap.closure(lam, environment)
    }

    /// `function · a · b · …`, for the arguments on the stack from `first` on. The result goes to `slot`.
    #[inline(always)]
    fn apply(&mut self, frame: &mut Frame, function: Value, first: u32, slot: u32) -> Result<()> {
        if !function.is_neutral() {
            return self.apply_closure(frame, function, first, slot);
        }
        let neutral = self.apply_neutral(function, first as usize);
        self.settle(slot, neutral);
        Ok(())
    }

    /// [`apply`](Self::apply), compiled once for the rarer instructions that call a function.
    #[inline(never)]
    pub(super) fn apply_from(&mut self, mut frame: Frame, function: Value, first: u32, slot: u32) -> Result<Frame> {
        self.apply(&mut frame, function, first, slot).map(|()| frame)
    }

    /// `e · a` is the neutral `e · a`.
    #[inline(always)]
    fn apply_neutral(&mut self, mut neutral: Value, mut next: usize) -> Value {
        while next < self.stack.len() {
            neutral = self.heap.application(neutral, self.stack[next]);
            next += 1;
        }
        neutral
    }

    /// `⟨λt, δ⟩ · a ⇓ b` when `δ, a ⊢ t ⇓ b`. A run of λs takes several arguments at once.
    #[inline(always)]
    fn apply_closure(&mut self, frame: &mut Frame, function: Value, first: u32, slot: u32) -> Result<()> {
        let (lam, outer) = self.heap.opened(function);
        let (given, (params, body)) = (self.height() - first, self.code.function_at(lam));
        if given < params {
            let rest = self.close(lam + given, &mut Scope { outer, top: first + given, locals: given });
            self.settle(slot, rest);
            return Ok(());
        }
        let mut caller = Caller { frame: *frame, slot, surplus: (given - params) as u16, is_watched: false };
        if self.memo.is_interested_in(function) && given == params {
            match self.recall(function, first as usize)? {
                Recall::Replayed(result) => {
                    self.settle(slot, result);
                    return Ok(());
                }
                Recall::Watched => caller.is_watched = true,
                Recall::Ignored => {}
            }
        }
        self.count_step()?;
        self.callers.push(caller);
        *frame = Frame { next: body, scope: Scope { outer, top: first + params, locals: params } };
        Ok(())
    }

    /// Gives `caller` the result of its call.
    #[inline(always)]
    fn resume(&mut self, frame: &mut Frame, caller: Caller, result: Value) -> Result<()> {
        if caller.surplus > 0 {
            let first = frame.scope.top;
            self.stack.truncate(first as usize + caller.surplus as usize);
            return self.apply_from(caller.frame, result, first, caller.slot).map(|next| *frame = next);
        }
        if caller.is_watched {
            self.memoize(result);
        }
        *frame = caller.frame;
        self.settle(caller.slot, result);
        Ok(())
    }

    /// Runs `callee` as a call with no arguments, whose result takes the place of the top of the stack.
    #[inline(always)]
    fn enter(&mut self, frame: &mut Frame, callee: Frame) {
        self.callers.push(Caller { frame: *frame, slot: self.height() - 1, surplus: 0, is_watched: false });
        *frame = callee;
    }

    /// Runs the `body` of a `let`, whose variable stands for the top of the stack.
    #[inline(always)]
    fn bind_let(&mut self, frame: &mut Frame, body: Address) {
        let (outer, value) = (self.capture(&mut frame.scope), *self.top());
        let scope = Scope::of(self.heap.bindings.extend(outer, value));
        self.enter(frame, Frame { next: body, scope });
    }

    /// Runs the definition of a `let`, at the first use of its variable. The binding waits on the stack for the value.
    #[inline(always)]
    fn force(&mut self, frame: &mut Frame, binding: Environment) -> Result<()> {
        self.count_steps(3)?;
        let suspended = self.heap.bindings[binding];
        self.stack.push(Value::new(Kind::Forced(binding)));
        self.enter(frame, Frame { next: suspended.value.place() as Address, scope: Scope::of(suspended.parent) });
        Ok(())
    }

    fn remember(&mut self) {
        let [forced, value] = self.two_operands();
        let binding = Environment(forced.place() as u32);
        self.heap.bindings[binding].value = value;
        self.memo.let_was_computed(binding);
    }

    #[inline(always)]
    pub(super) fn two_operands(&self) -> [Value; 2] {
        let [.., left, right] = self.stack[..] else { unreachable!("operands are computed first") };
        [left, right]
    }

    /// `if`, as [`Action::Test`] describes it.
    #[inline(always)]
    fn test(&mut self, frame: &mut Frame, at: Address) -> Result<()> {
        self.count_step()?;
        let condition = self.top();
        if !condition.is_neutral() && mem::replace(condition, PICKED).is_false() {
            frame.next = self.code[at + 1].next;
        }
        Ok(())
    }

    #[inline(always)]
    fn end_branch(&mut self, frame: &mut Frame, of: Address) -> Result<()> {
        self.count_step()?;
        if let [PICKED, value] = self.two_operands() {
            self.settle_two(value);
            frame.next = self.code[of].next;
        }
        Ok(())
    }
}
