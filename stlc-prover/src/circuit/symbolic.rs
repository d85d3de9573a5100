//! What a subterm stands for while it is lowered, and how that is taken apart.

use rustc_hash::FxHashMap;
use stlc_core::error::{Error, ErrorKind, Result};
use stlc_core::flat::outline::Outline;
use stlc_core::flat::symbol::Assumption;
use stlc_core::limits::{Budget, Limit};
use stlc_core::support::ancestry::Ancestry;
use stlc_core::support::stack;
use stlc_core::syntax::expr::Operator;
use stlc_core::types::decl::Constructor;
use stlc_core::types::table::{Table, TypeId};
use stlc_core::types::ty::Head;
use stlc_core::typing::Typing;

use super::{Circuit, Op, Wire};

/// What one step of lowering costs, beside one of the evaluator: it hashes, allocates and recurses.
const STEP_COST: usize = 16;
/// An estimate of what a wire, a form or a remembered answer takes.
const BYTES_PER_ENTRY: usize = 160;

/// A [`Form`]. Equal forms are one symbolic value.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Symbolic(usize);

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Form {
    /// Known only when the code runs. Every boolean and number is one.
    Wire(Wire),
    /// The `Lam` at a position, and its environment.
    Closure(usize, usize),
    Data(Constructor, Vec<Symbolic>),
    /// The first if the wire is true, else the second.
    Choice(Wire, Symbolic, Symbolic),
    /// A function of the [`World`], and the arguments that it has so far.
    Foreign(usize, Vec<Symbolic>),
}

/// At which arguments two functions are compared.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Points {
    /// At each: the answer is whether they are equal.
    All,
    /// At one unknown argument: the answer can be false if and only if they differ.
    Any,
}

/// What lies outside the term, which is where the two uses of lowering differ.
pub trait World: Sized + Send {
    fn assumption(lowering: &mut Lowering<'_, Self>, assumption: &Assumption) -> Result<Symbolic>;
    /// The result of a [`Form::Foreign`], if these are all its arguments.
    fn call(lowering: &mut Lowering<'_, Self>, function: usize, arguments: &[Symbolic]) -> Result<Option<Symbolic>>;
    /// An `iter`, with its step and its start.
    fn repeat(lowering: &mut Lowering<'_, Self>, count: Wire, parts: [Symbolic; 2], state: TypeId) -> Result<Symbolic>;
    fn points(lowering: &mut Lowering<'_, Self>, function: TypeId, points: Points) -> Result<Vec<Symbolic>>;
}

/// A question about a symbolic value. Answers are remembered, so what is shared is lowered once.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Question {
    Apply(Symbolic),
    Is(usize),
    Part(usize, usize),
    Equal(Symbolic, TypeId, Points),
    /// For the world's own use.
    AtType(TypeId),
}

pub struct Lowering<'a, W> {
    pub(crate) world: W,
    pub circuit: Circuit,
    pub table: Table,
    pub budget: Budget,
    pub(super) outline: &'a Outline<'a>,
    /// The type of each node.
    pub types: Vec<TypeId>,
    /// Environments are the nodes of a tree, each with the value of one variable.
    pub(super) environments: Ancestry,
    pub(super) variables: Vec<Symbolic>,
    forms: Vec<Form>,
    known: FxHashMap<Form, Symbolic>,
    answers: FxHashMap<(Symbolic, Question), Option<Symbolic>>,
    fields: FxHashMap<(TypeId, usize), Vec<TypeId>>,
}

/// A wire is never a function, unless an `iter` passed it on.
pub fn function_in_loop() -> Error {
    Error::new(ErrorKind::Type, "an `iter` whose count is not known has a function in its state")
        .note("a Rust loop cannot build ever larger functions without allocating")
        .help("repeat on the function's result instead, or make the count a literal")
}

impl<'a, W: World> Lowering<'a, W> {
    /// The outline and the typing are those of an [`Exact`](stlc_core::typing::Exact) term.
    pub fn new(world: W, outline: &'a Outline<'a>, Typing { table, types, .. }: Typing, budget: Budget) -> Self {
        Lowering {
            world,
            circuit: Circuit::new(),
            table,
            types,
            budget,
            outline,
            environments: Ancestry::new(),
            variables: vec![Symbolic(0)],
            forms: Vec::new(),
            known: FxHashMap::default(),
            answers: FxHashMap::default(),
            fields: FxHashMap::default(),
        }
    }

    /// Makes one recursive call.
    pub(crate) fn step<T: Send>(&mut self, work: impl FnOnce(&mut Self) -> Result<T> + Send) -> Result<T> {
        self.spend(1)?;
        stack::descend(|| work(self))
    }

    pub(crate) fn spend(&mut self, steps: usize) -> Result<()> {
        self.budget.spend(steps.saturating_mul(STEP_COST))?;
        let entries = self.circuit.ops.len() + self.forms.len() + self.answers.len();
        self.budget.limits.admit(Limit::Memory, entries.saturating_mul(BYTES_PER_ENTRY))
    }

    pub(crate) fn remember(
        &mut self,
        value: Symbolic,
        question: Question,
        answer: &(dyn Fn(&mut Self, Form) -> Result<Option<Symbolic>> + Sync),
    ) -> Result<Option<Symbolic>> {
        if let Some(&known) = self.answers.get(&(value, question)) {
            return self.budget.spend(2).map(|()| known);
        }
        let answer = self.step(|lowering| answer(lowering, lowering.form(value).clone()))?;
        self.answers.insert((value, question), answer);
        Ok(answer)
    }

    /// [`remember`](Self::remember), for an answer that is a wire.
    pub fn remember_wire(
        &mut self,
        value: Symbolic,
        question: Question,
        answer: &(dyn Fn(&mut Self, Form) -> Result<Wire> + Sync),
    ) -> Result<Wire> {
        let known = self.remember(value, question, &|lowering, form| {
            answer(lowering, form).map(|wire| Some(lowering.make(Form::Wire(wire))))
        })?;
        let Some(&Form::Wire(wire)) = known.map(|known| self.form(known)) else {
            unreachable!("the answer was a wire")
        };
        Ok(wire)
    }

    pub(crate) fn form(&self, value: Symbolic) -> &Form {
        &self.forms[value.0]
    }

    pub fn make(&mut self, form: Form) -> Symbolic {
        *self.known.entry(form).or_insert_with_key(|form| {
            self.forms.push(form.clone());
            Symbolic(self.forms.len() - 1)
        })
    }

    /// The types of a constructor's fields. They are made once, so that they can be part of a question.
    pub fn fields(&mut self, ty: TypeId, constructor: &Constructor) -> Result<Vec<TypeId>> {
        let key = (self.table.resolve(ty), constructor.index());
        self.budget.spend(constructor.arity())?;
        if !self.fields.contains_key(&key) {
            self.fields.insert(key, self.table.fields(ty, constructor)?);
        }
        Ok(self.fields[&key].clone())
    }

    /// The wire of a boolean or a number.
    pub(crate) fn scalar(&self, value: Symbolic) -> Wire {
        let Form::Wire(wire) = *self.form(value) else { unreachable!("a choice of wires is a wire") };
        wire
    }

    pub(crate) fn choice(&mut self, condition: Wire, yes: Symbolic, no: Symbolic) -> Result<Symbolic> {
        let form = match (condition, self.form(yes), self.form(no)) {
            (Circuit::FALSE, ..) => return Ok(no),
            _ if condition == Circuit::TRUE || yes == no => return Ok(yes),
            (_, &Form::Wire(yes), &Form::Wire(no)) => Form::Wire(self.circuit.branch(condition, yes, no)),
            _ => Form::Choice(condition, yes, no),
        };
        Ok(self.make(form))
    }

    /// A choice in which a side may be impossible.
    pub(super) fn either(
        &mut self,
        condition: Wire,
        yes: Option<Symbolic>,
        no: Option<Symbolic>,
    ) -> Result<Option<Symbolic>> {
        match (yes, no) {
            (Some(yes), Some(no)) => self.choice(condition, yes, no).map(Some),
            _ => Ok(yes.or(no)),
        }
    }

    pub fn apply(&mut self, function: Symbolic, argument: Symbolic) -> Result<Symbolic> {
        let result = self.remember(function, Question::Apply(argument), &|lowering, form| match form {
            Form::Closure(at, environment) => {
                let inner = lowering.extend(environment, argument);
                lowering.term(at + 1, inner).map(Some)
            }
            Form::Choice(condition, yes, no) => {
                let (yes, no) = (lowering.apply(yes, argument)?, lowering.apply(no, argument)?);
                lowering.choice(condition, yes, no).map(Some)
            }
            Form::Foreign(function, mut arguments) => {
                arguments.push(argument);
                lowering.budget.spend(arguments.len())?;
                let result = W::call(lowering, function, &arguments)?;
                Ok(result.or_else(|| Some(lowering.make(Form::Foreign(function, arguments)))))
            }
            Form::Wire(_) | Form::Data(..) => Ok(None),
        })?;
        result.ok_or_else(function_in_loop)
    }

    /// Whether `constructor` made `value`.
    pub(crate) fn is(&mut self, value: Symbolic, constructor: &Constructor) -> Result<Wire> {
        if constructor.siblings() == 1 {
            return Ok(Circuit::TRUE);
        }
        self.remember_wire(value, Question::Is(constructor.index()), &|lowering, form| match form {
            Form::Wire(wire) => Ok(lowering.circuit.add(Op::Is(constructor.clone(), wire), Table::BOOL)),
            Form::Choice(condition, yes, no) => {
                let (yes, no) = (lowering.is(yes, constructor)?, lowering.is(no, constructor)?);
                Ok(lowering.circuit.branch(condition, yes, no))
            }
            form => Ok(Circuit::bool(matches!(form, Form::Data(made_by, _) if made_by == *constructor))),
        })
    }

    /// A field of `value`, to be used only where `constructor` made it. `None` if that is nowhere.
    pub(crate) fn part(
        &mut self,
        value: Symbolic,
        constructor: &Constructor,
        field: usize,
    ) -> Result<Option<Symbolic>> {
        if let Form::Data(made_by, fields) = self.form(value) {
            return Ok((made_by == constructor).then(|| fields[field]));
        }
        self.remember(value, Question::Part(constructor.index(), field), &|lowering, form| match form {
            Form::Wire(wire) => {
                let ty = lowering.fields(lowering.circuit.types[wire.0], constructor)?[field];
                let part = lowering.circuit.add(Op::Part(constructor.clone(), field, wire), ty);
                Ok(Some(lowering.make(Form::Wire(part))))
            }
            Form::Choice(condition, yes, no) => {
                let (yes, no) = (lowering.part(yes, constructor, field)?, lowering.part(no, constructor, field)?);
                lowering.either(condition, yes, no)
            }
            _ => Ok(None),
        })
    }

    /// Whether two values of type `ty` are equal. Only the prover compares functions.
    pub(crate) fn equal(&mut self, a: Symbolic, b: Symbolic, ty: TypeId, points: Points) -> Result<Wire> {
        if a == b {
            return Ok(Circuit::TRUE);
        }
        self.remember_wire(a, Question::Equal(b, ty, points), &|lowering, _| match lowering.table.head(ty) {
            Some(Head::Bool) => {
                let (a, b) = (lowering.scalar(a), lowering.scalar(b));
                let not_b = lowering.circuit.not(b);
                Ok(lowering.circuit.branch(a, b, not_b))
            }
            Some(Head::Arrow) => {
                let (mut all, result) = (Circuit::TRUE, lowering.table.parts(ty)[1]);
                for point in W::points(lowering, ty, points)? {
                    let (a, b) = (lowering.apply(a, point)?, lowering.apply(b, point)?);
                    let same = lowering.equal(a, b, result, points)?;
                    all = lowering.circuit.and(all, same);
                }
                Ok(all)
            }
            _ => lowering.equal_data(a, b, ty, points),
        })
    }

    fn equal_data(&mut self, a: Symbolic, b: Symbolic, ty: TypeId, points: Points) -> Result<Wire> {
        let constructors = self.table.constructors(ty);
        if constructors.is_empty() {
            let operands = [self.scalar(a), self.scalar(b)];
            return Ok(self.circuit.binary(Operator::Eq, operands));
        }
        let mut any = Circuit::FALSE;
        for constructor in &constructors {
            let (a_is, b_is) = (self.is(a, constructor)?, self.is(b, constructor)?);
            let mut all = self.circuit.and(a_is, b_is);
            for (field, ty) in self.fields(ty, constructor)?.into_iter().enumerate() {
                if let (Some(a), Some(b)) = (self.part(a, constructor, field)?, self.part(b, constructor, field)?) {
                    let same = self.equal(a, b, ty, points)?;
                    all = self.circuit.and(all, same);
                }
            }
            any = self.circuit.or(any, all);
        }
        Ok(any)
    }
}
