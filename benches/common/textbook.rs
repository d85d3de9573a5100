//! Normalization by evaluation as a textbook has it: recursive, with `Rc` environments and a boxed result.

use std::rc::Rc;

use stlc::{Expr, ExprView};

pub enum Term {
    Var(usize),
    Lam(Box<Term>),
    App(Box<Term>, Box<Term>),
    Bool(bool),
    If(Box<[Term; 3]>),
}

#[derive(Clone)]
enum Value<'a> {
    Level(usize),
    Closure(&'a Term, Environment<'a>),
    App(Rc<[Value<'a>; 2]>),
    Bool(bool),
    If(Rc<[Value<'a>; 3]>),
}

type Environment<'a> = Option<Rc<Binding<'a>>>;

struct Binding<'a>(Value<'a>, Environment<'a>);

fn eval<'a>(term: &'a Term, environment: &Environment<'a>) -> Value<'a> {
    match term {
        Term::Var(index) => {
            let binding = (0..*index).fold(environment, |binding, _| &binding.as_ref().unwrap().1);
            binding.as_ref().unwrap().0.clone()
        }
        Term::Lam(body) => Value::Closure(body, environment.clone()),
        Term::App(function, argument) => apply(eval(function, environment), eval(argument, environment)),
        Term::Bool(value) => Value::Bool(*value),
        Term::If(parts) => match eval(&parts[0], environment) {
            Value::Bool(value) => eval(&parts[if value { 1 } else { 2 }], environment),
            neutral => Value::If(Rc::new([neutral, eval(&parts[1], environment), eval(&parts[2], environment)])),
        },
    }
}

fn apply<'a>(function: Value<'a>, argument: Value<'a>) -> Value<'a> {
    match function {
        Value::Closure(body, environment) => eval(body, &Some(Rc::new(Binding(argument, environment)))),
        neutral => Value::App(Rc::new([neutral, argument])),
    }
}

fn read(depth: usize, value: &Value<'_>) -> Term {
    match value {
        Value::Level(level) => Term::Var(depth - level - 1),
        Value::Closure(..) => Term::Lam(Box::new(read(depth + 1, &apply(value.clone(), Value::Level(depth))))),
        Value::App(parts) => Term::App(Box::new(read(depth, &parts[0])), Box::new(read(depth, &parts[1]))),
        Value::Bool(value) => Term::Bool(*value),
        Value::If(parts) => Term::If(Box::new(parts.each_ref().map(|part| read(depth, part)))),
    }
}

impl Term {
    pub fn normalize(&self) -> Term {
        read(0, &eval(self, &None))
    }

    pub fn of(term: &stlc::Term) -> Term {
        Term::from_expr(&term.to_expr(), &mut Vec::new())
    }

    fn from_expr<'a>(expr: &'a Expr, scope: &mut Vec<&'a str>) -> Term {
        let mut function = |name: Option<&'a str>, body| {
            scope.extend(name);
            let body = Term::from_expr(body, scope);
            scope.pop();
            Term::Lam(Box::new(body))
        };
        match expr.view() {
            ExprView::Lam { param, body, .. } => function(param.name(), body),
            ExprView::Let { pattern, value, body, .. } => {
                Term::App(Box::new(function(pattern.name(), body)), Box::new(Term::from_expr(value, scope)))
            }
            ExprView::Var(name) => Term::Var(scope.iter().rev().position(|&bound| bound == name).unwrap()),
            ExprView::App(f, a) => Term::App(Box::new(Term::from_expr(f, scope)), Box::new(Term::from_expr(a, scope))),
            ExprView::Bool(value) => Term::Bool(value),
            ExprView::Cond(c, a, b) => Term::If(Box::new([c, a, b].map(|part| Term::from_expr(part, scope)))),
            other => panic!("not in the paper's calculus: {other:?}"),
        }
    }
}
