//! Normalization by evaluation, as Suárez Acevedo and Weirich give it in *Making Logical Relations More Relatable*.
//!
//! A term is evaluated in an environment, so nothing is ever substituted. A function's value is a closure. To look inside
//! one, readback applies it to a variable that has no value, a *neutral*, and evaluation carries that along.

use std::rc::Rc;

/// A variable is a de Bruijn *index*: how many `λ`s lie between it and its own.
#[derive(Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Term {
    Var(usize),
    Lam(Rc<Term>),
    App(Rc<Term>, Rc<Term>),
    Bool(bool),
    If(Rc<Term>, Rc<Term>, Rc<Term>),
}

/// The innermost variable is last.
pub type Environment = Vec<Rc<Value>>;

/// What a term evaluates to. The last three are the neutrals.
#[derive(Debug)]
pub enum Value {
    /// `true` or `false`.
    Bool(bool),
    /// `⟨λt, γ⟩`
    Closure(Rc<Term>, Environment),
    /// A variable, as a de Bruijn *level*: how many `λ`s lie outside its own. That stays the same under more of them.
    Level(usize),
    /// A neutral, applied.
    App(Rc<Value>, Rc<Value>),
    /// A choice on a neutral.
    If(Rc<Value>, Rc<Value>, Rc<Value>),
}

/// What a rule concludes.
pub enum Judgment<'a> {
    /// `γ ⊢ t ⇓ v`
    Evaluates(&'a [Rc<Value>], &'a Term, &'a Value),
    /// `f · a ⇓ b`
    Applies(&'a Value, &'a Value, &'a Value),
    /// `read(n, v) = t`
    Reads(usize, &'a Value, &'a Term),
}

/// Is told of each rule: first that one starts, then of its premises, then of its conclusion.
pub trait Observer {
    /// `None` stops the work.
    fn start(&mut self) -> Option<()>;
    /// The rule that started last is done.
    fn conclude(&mut self, rule: &'static str, judgment: Judgment<'_>);
}

/// `γ ⊢ t ⇓ v`, for a well-typed term.
pub fn eval(environment: &[Rc<Value>], term: &Term, observer: &mut dyn Observer) -> Option<Rc<Value>> {
    observer.start()?;
    let mut eval = |term| eval(environment, term, observer);
    let (rule, value) = match term {
        Term::Var(index) => ("Var", environment[environment.len() - 1 - index].clone()),
        Term::Lam(body) => ("Lam", Value::Closure(body.clone(), environment.to_vec()).into()),
        Term::App(function, argument) => ("App", apply(eval(function)?, eval(argument)?, observer)?),
        Term::Bool(value) => ("Bool", Value::Bool(*value).into()),
        Term::If(condition, yes, no) => match eval(condition)? {
            known if matches!(*known, Value::Bool(true)) => ("If-True", eval(yes)?),
            known if matches!(*known, Value::Bool(false)) => ("If-False", eval(no)?),
            neutral => ("If-Neutral", Value::If(neutral, eval(yes)?, eval(no)?).into()),
        },
    };
    observer.conclude(rule, Judgment::Evaluates(environment, term, &value));
    Some(value)
}

/// `f · a ⇓ b`
pub fn apply(function: Rc<Value>, argument: Rc<Value>, observer: &mut dyn Observer) -> Option<Rc<Value>> {
    observer.start()?;
    let (rule, value) = match &*function {
        Value::Closure(body, outer) => ("Apply-Closure", eval(&extended(outer, argument.clone()), body, observer)?),
        _ => ("Apply-Neutral", Value::App(function.clone(), argument.clone()).into()),
    };
    observer.conclude(rule, Judgment::Applies(&function, &argument, &value));
    Some(value)
}

/// The normal term for `value`, under `depth` binders.
///
/// The paper reads the body of a function at `depth` again. That would give nested functions one variable, so here it is
/// read at `depth + 1`.
pub fn read(depth: usize, value: &Value, observer: &mut dyn Observer) -> Option<Rc<Term>> {
    observer.start()?;
    let mut part = |value| read(depth, value, observer);
    let (rule, term) = match value {
        Value::Bool(value) => ("Read-Bool", Term::Bool(*value)),
        Value::Level(level) => ("Read-Var", Term::Var(depth - level - 1)),
        Value::App(function, argument) => ("Read-App", Term::App(part(function)?, part(argument)?)),
        Value::If(condition, yes, no) => ("Read-If", Term::If(part(condition)?, part(yes)?, part(no)?)),
        Value::Closure(body, outer) => {
            let result = eval(&extended(outer, Value::Level(depth).into()), body, observer)?;
            ("Read-Lam", Term::Lam(read(depth + 1, &result, observer)?))
        }
    };
    observer.conclude(rule, Judgment::Reads(depth, value, &term));
    Some(term.into())
}

fn extended(environment: &[Rc<Value>], value: Rc<Value>) -> Environment {
    environment.iter().cloned().chain([value]).collect()
}
