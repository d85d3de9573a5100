//! From a value back to a term.
//!
//! ```text
//! read(n, ⟨λt, δ⟩) = λ read(n + 1, a)    where δ, level n ⊢ t ⇓ a
//! read(n, level k) = n − k − 1
//! ```
//!
//! Every other form reads back its parts at `n`. A value is read once: readback marks it, which uses up the heap, and
//! writes [`Node::Again`] when it meets it later.

use std::mem;
use std::sync::Arc;

use super::close::Closer;
use super::environment::Scope;
use super::fuel::pay;
use super::heap::{halves, pair};
use super::machine::Machine;
use super::prefetch::Prefetcher;
use super::spare::bytes_of;
use super::value::{Kind, Value};
use crate::error::Result;
use crate::flat::node::{Level, MAX_PAYLOAD, Node, Word};
use crate::flat::symbol::{Assumption, Symbol, Symbols};
use crate::flat::{FlatTerm, Words};
use crate::limits::{Limit, meter};
use crate::numbers::Numeric;
use crate::passes::sharing::{Sharing, insert_lets};
use crate::support::arena::Arena;
use crate::types::ty::{Head, Type};

/// A term of up to so many nodes is copied out of the machine.
const MOST_COPIED: usize = 16 << 10;

/// The normal form of `value`.
pub fn read_back(machine: &mut Machine, value: Value, sharing: Sharing) -> Result<FlatTerm> {
    Reader::new(machine, None).finish(value, sharing)
}

/// `value` as a term, with nothing reduced under a λ. `flat` is the machine's term.
pub fn read_weak_head(machine: &mut Machine, flat: &FlatTerm, value: Value) -> Result<FlatTerm> {
    Reader::new(machine, Some(&mut Closer::new(flat))).finish(value, Sharing::WhereLarge)
}

#[derive(Clone, Copy)]
pub(super) enum Task {
    /// Reads back a value, under this many binders.
    Read(Value, Level),
    Write(Word),
}

/// What readback has written, and what it has still to write.
#[derive(Clone, Default)]
pub(super) struct Output {
    pub(super) todo: Vec<Task>,
    words: Arena<4>,
    /// The arena that the last term took with it. If that term is dropped in time, the next is written there.
    lent: Option<Arc<Arena<4>>>,
}

impl Output {
    pub(super) fn footprint(&self) -> usize {
        bytes_of(&self.todo) + self.words.footprint() + self.lent.as_ref().map_or(0, |lent| lent.footprint())
    }

    fn start(&mut self) {
        if let Some(returned) = self.lent.take().and_then(Arc::into_inner) {
            self.words = returned;
        }
        self.words.clear();
    }

    /// The words that were written. A term takes the arena with it only if it is large, and fills half of the arena.
    fn finish(&mut self) -> Words {
        if self.words.len() <= MOST_COPIED || 2 * size_of_val(&self.words[..]) < self.words.footprint() {
            return Words::Shared(self.words[..].into());
        }
        Words::Large(self.lent.insert(mem::take(&mut self.words).into()).clone())
    }
}

struct Reader<'a, 'term> {
    machine: &'a mut Machine,
    closer: Option<&'a mut Closer<'term>>,
    prefetcher: Prefetcher,
    /// How many words the limits are known to allow.
    admitted: usize,
    symbols: Arc<Symbols>,
    has_sharing: bool,
}

impl<'a, 'term> Reader<'a, 'term> {
    fn new(machine: &'a mut Machine, closer: Option<&'a mut Closer<'term>>) -> Reader<'a, 'term> {
        let symbols = machine.symbols.clone();
        Reader { machine, closer, prefetcher: Prefetcher::default(), admitted: 0, symbols, has_sharing: false }
    }

    fn finish(mut self, value: Value, sharing: Sharing) -> Result<FlatTerm> {
        self.machine.output.start();
        self.machine.output.todo.push(Task::Read(value, Level(0)));
        while let Some(task) = self.machine.output.todo.pop() {
            match task {
                Task::Read(value, depth) => self.read(value, depth)?,
                Task::Write(word) => self.write(word)?,
            }
        }
        meter::charge(self.machine.output.words.len())?;
        let flat = FlatTerm { words: self.machine.output.finish(), symbols: self.symbols };
        if self.has_sharing { insert_lets(&flat, sharing, &self.machine.budget.limits) } else { Ok(flat) }
    }

    /// Writes the start of `value` as far as a leaf, and pushes tasks for the rest.
    #[inline(always)]
    fn read(&mut self, mut value: Value, mut depth: Level) -> Result<()> {
        loop {
            let position = self.machine.output.words.len();
            match value.kind() {
                Kind::Variable(level) => return self.variable(level, depth),
                Kind::Application(place) => match self.machine.heap.applied(place) {
                    [Value::NONE, earlier] => return self.again(earlier.0),
                    _ if position + 2 > self.admitted => self.grow()?,
                    _ => match self.applications(value, depth) {
                        Some(rest) => value = rest,
                        None => return Ok(()),
                    },
                },
                Kind::Closure(_) => {
                    self.machine.count_step()?;
                    match (self.machine.heap.mark(value, position), &mut self.closer) {
                        (Some(earlier), _) => return self.again(earlier),
                        (None, Some(closer)) => return closer.close(self.machine, value),
                        (None, None) => value = self.function(value, &mut depth)?,
                    }
                }
                Kind::Data(form) | Kind::Stuck(form) => {
                    self.machine.count_step()?;
                    let Machine { heap, output, .. } = &mut *self.machine;
                    match heap.mark(value, position) {
                        Some(earlier) if !heap.parts(form).is_empty() => return self.again(earlier),
                        _ => heap.parts(form).iter().rev().for_each(|&part| output.todo.push(Task::Read(part, depth))),
                    }
                    return self.write(self.machine.heap.word(form));
                }
                Kind::Bool(value) => return self.write(Node::Bool(value).pack()),
                _ => return self.number(value),
            }
        }
    }

    /// Writes applications and variables, which are most of a large normal form, for as long as nothing else comes and there
    /// is room. Returns the value that it stopped at, if that is not written.
    #[inline(never)]
    fn applications(&mut self, mut value: Value, depth: Level) -> Option<Value> {
        let (applications, mut length) = (&mut *self.machine.heap.applications, self.machine.output.words.len());
        let words = &mut self.machine.output.words.room()[..self.admitted];
        let variable = |level: Level| Node::Var(level.index_at(depth)).pack();
        let rest = loop {
            let Some([first, second]) = words.get_mut(length..).and_then(|room| room.first_chunk_mut()) else {
                break Some(value);
            };
            match value.kind() {
                Kind::Variable(level) => {
                    (*first, length) = (variable(level), length + 1);
                    match self.machine.output.todo.last() {
                        Some(&Task::Read(next, at)) if at == depth => value = next,
                        _ => break None,
                    }
                    self.machine.output.todo.pop();
                }
                Kind::Application(place) => {
                    self.prefetcher.before_reading(applications, place);
                    let [function, argument] = halves(applications[place]);
                    if function == Value::NONE {
                        break Some(value);
                    }
                    // The machine never looks inside a neutral, so the mark can take the place of its parts.
                    applications[place] = pair([Value::NONE, Value(length as u32)]);
                    *first = Node::App.pack();
                    if let Kind::Variable(level) = function.kind() {
                        (*second, length, value) = (variable(level), length + 2, argument);
                    } else {
                        self.machine.output.todo.push(Task::Read(argument, depth));
                        (length, value) = (length + 1, function);
                    }
                }
                _ => break Some(value),
            }
        };
        self.machine.output.words.set_len(length);
        rest
    }

    /// `read(n, level k) = n − k − 1`
    #[inline(always)]
    fn variable(&mut self, level: Level, depth: Level) -> Result<()> {
        self.write(Node::Var(level.index_at(depth)).pack())
    }

    /// `read(n, ⟨λt, δ⟩) = λ read(n + 1, a)`, for all the λs that the function starts with. Returns the last `a`.
    ///
    /// The paper reads the body at `n`. Then two nested functions get the same level for their variables, and
    /// `λx. λy. x` comes back as `λx. λy. y`.
    #[inline(always)]
    fn function(&mut self, function: Value, depth: &mut Level) -> Result<Value> {
        let (lam, outer) = self.machine.heap.opened(function);
        let ((params, body), mut scope) = (self.machine.code.function_at(lam), Scope::of(outer));
        let older_bindings = self.machine.heap.bindings.0.len();
        self.machine.stack.clear();
        for at in lam..lam + params {
            self.write(self.machine.code.word(at))?;
            self.machine.bind(&mut scope, Value::new(Kind::Variable(*depth)));
            *depth = depth.next();
        }
        // A body that starts at its own root is a leaf, and most leaves are not worth a run.
        if body == lam + params
            && let Some(value) = self.machine.at_once(body, scope)
        {
            // No closure holds the parameters' bindings, and without a run no collection would free them.
            self.machine.heap.bindings.0.truncate(older_bindings);
            return self.machine.count_step().map(|()| value);
        }
        self.machine.run(body, scope)
    }

    #[inline(never)]
    fn number(&mut self, value: Value) -> Result<()> {
        self.machine.count_step()?;
        let heap = &self.machine.heap;
        let (node, symbol): (fn(_) -> Node, _) = match (heap.as_number(value), heap.as_huge(value)) {
            (Some(number), _) => (Node::Number, Symbol::Number(number)),
            (_, huge) => {
                let digits = huge.expect("only numbers are left").to_string();
                pay(&mut self.machine.budget, &mut self.machine.fuel, digits.len())?;
                let ty = Type::applied(Head::Number(Numeric::Nat), &[]);
                (Node::Free, Symbol::Assumption(Arc::new(Assumption::new(digits.into(), ty))))
            }
        };
        self.machine.other_bytes += size_of::<Symbol>();
        let symbol = Arc::make_mut(&mut self.symbols).add(symbol);
        self.write(node(symbol).pack())
    }

    fn again(&mut self, position: u32) -> Result<()> {
        self.has_sharing = true;
        self.write(Node::Again(position).pack())
    }

    #[inline(always)]
    fn write(&mut self, word: Word) -> Result<()> {
        if self.machine.output.words.len() == self.admitted {
            self.grow()?;
        }
        self.machine.output.words.push(word);
        Ok(())
    }

    /// Makes room for the applications that the heap holds by now, which is most of what is left to write.
    #[cold]
    fn grow(&mut self) -> Result<()> {
        let expected = 2 * self.machine.heap.applications.len() + 64;
        let more =
            expected.saturating_sub(self.machine.output.words.len()).max(self.machine.output.words.len() / 2 + 2);
        if self.machine.output.words.len() + more >= MAX_PAYLOAD {
            return Err(self.machine.budget.limits.reached(Limit::Memory));
        }
        self.machine.other_bytes += more * size_of::<Word>();
        self.machine.admit_memory()?;
        self.machine.output.words.reserve(more);
        self.admitted = self.machine.output.words.len() + more;
        Ok(())
    }
}
