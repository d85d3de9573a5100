//! What a term means: a value of Rust, in which a function is a Rust closure. Arithmetic wraps, so every term has one.

use std::rc::Rc;

use crate::common::hash;
use crate::model::{Pat, Tm, Ty};

#[derive(Clone)]
pub enum Meaning {
    /// A number, a boolean as 0 or 1, or a value of the opaque type.
    Scalar(u64),
    Data(String, Vec<Meaning>),
    Function(Rc<dyn Fn(Meaning) -> Meaning>),
}

use Meaning::{Data, Function, Scalar};

pub type Environment = Vec<(String, Meaning)>;

impl Meaning {
    pub fn call(&self, argument: Meaning) -> Meaning {
        let Function(function) = self else { panic!("not a function") };
        function(argument)
    }

    fn number(&self) -> u64 {
        let Scalar(number) = self else { panic!("not a scalar") };
        *number
    }

    fn field(&self, index: usize) -> Meaning {
        let Data(_, fields) = self else { panic!("not data") };
        fields[index].clone()
    }

    fn equals(&self, other: &Meaning) -> bool {
        match (self, other) {
            (Data(f, xs), Data(g, ys)) => f == g && xs.iter().zip(ys).all(|(x, y)| x.equals(y)),
            _ => self.number() == other.number(),
        }
    }
}

pub fn compare(symbol: &str, a: u64, b: u64) -> bool {
    match symbol {
        "<" => a < b,
        "<=" => a <= b,
        ">" => a > b,
        _ => a >= b,
    }
}

fn extended(environment: &Environment, bindings: impl IntoIterator<Item = (String, Meaning)>) -> Environment {
    environment.iter().cloned().chain(bindings).collect()
}

pub fn denote(term: &Tm, environment: &Environment) -> Meaning {
    let here = |term| denote(term, environment);
    match term {
        Tm::Var(name) => environment.iter().rfind(|(other, _)| other == name).unwrap().1.clone(),
        Tm::Bool(value) => Scalar(u64::from(*value)),
        Tm::Nat(value) => Scalar(*value),
        Tm::Lam(name, _, body) => {
            let (name, body, environment) = (name.clone(), body.clone(), environment.clone());
            Function(Rc::new(move |argument| denote(&body, &extended(&environment, [(name.clone(), argument)]))))
        }
        Tm::App(function, argument) => here(function).call(here(argument)),
        Tm::If(_, parts) => here(&parts[if here(&parts[0]).number() == 1 { 1 } else { 2 }]),
        Tm::Let(name, _, value, body) => denote(body, &extended(environment, [(name.clone(), here(value))])),
        Tm::Split(names, _, value, body) => {
            let pair = here(value);
            denote(body, &extended(environment, names.iter().cloned().zip([pair.field(0), pair.field(1)])))
        }
        Tm::Con(path, fields, _) => Data(path.clone(), fields.iter().map(here).collect()),
        Tm::Field(of, _, index) => here(of).field(*index),
        Tm::Match(of, arms) => {
            let value = here(of);
            arms.iter()
                .find_map(|(pattern, body)| Some(denote(body, &extended(environment, bind(pattern, &value)?))))
                .unwrap()
        }
        Tm::Op(symbol, _, operands) => {
            let [a, b] = operands.each_ref().map(here);
            Scalar(match &**symbol {
                "==" | "!=" => u64::from(a.equals(&b) == (symbol == "==")),
                "+" => a.number().wrapping_add(b.number()),
                "*" => a.number().wrapping_mul(b.number()),
                "-" => a.number().saturating_sub(b.number()),
                _ => u64::from(compare(symbol, a.number(), b.number())),
            })
        }
        Tm::Iter(parts) => {
            let [count, step, start] = parts.each_ref().map(here);
            (0..count.number()).fold(start, |state, _| step.call(state))
        }
    }
}

fn bind(pattern: &Pat, value: &Meaning) -> Option<Environment> {
    match (pattern, value) {
        (Pat::Any, _) => Some(Vec::new()),
        (Pat::Bind(name), _) => Some(vec![(name.clone(), value.clone())]),
        (Pat::Bool(wanted), _) => (u64::from(*wanted) == value.number()).then(Vec::new),
        (Pat::Nat(wanted), _) => (*wanted == value.number()).then(Vec::new),
        (Pat::Or(alternatives), _) => alternatives.iter().find_map(|pattern| bind(pattern, value)),
        (Pat::Con(wanted, patterns), Data(path, fields)) if wanted == path => Some(
            patterns
                .iter()
                .zip(fields)
                .map(|(pattern, field)| bind(pattern, field))
                .collect::<Option<Vec<_>>>()?
                .concat(),
        ),
        (Pat::Con(..), _) => None,
    }
}

/// A value of `ty` that depends on `seed`. A function's result depends on all that can be seen of its argument.
pub fn sample(ty: &Ty, seed: u64) -> Meaning {
    match ty {
        Ty::Bool => Scalar(seed % 2),
        Ty::Nat => Scalar(seed % 6),
        Ty::Base => Scalar(seed),
        Ty::Arrow(from, to) => {
            let (from, to) = (from.clone(), to.clone());
            let points = move |ty: &Ty| vec![sample(ty, hash(&(seed, 0)))];
            Function(Rc::new(move |argument| sample(&to, hash(&(seed, observe(&argument, &from, &points))))))
        }
        Ty::Data(..) => {
            let (path, fields) = ty.constructors().swap_remove(seed as usize % ty.constructors().len());
            Data(path, fields.iter().zip(0..).map(|(field, index)| sample(field, hash(&(seed, index)))).collect())
        }
    }
}

/// All that can be seen of `value`, when functions are called at `points`.
pub fn observe(value: &Meaning, ty: &Ty, points: &dyn Fn(&Ty) -> Vec<Meaning>) -> Vec<u64> {
    match (value, ty) {
        (_, Ty::Arrow(from, to)) => {
            points(from).into_iter().flat_map(|point| observe(&value.call(point), to, points)).collect()
        }
        (Data(path, fields), _) => {
            let (_, types) = ty.constructors().into_iter().find(|(other, _)| other == path).unwrap();
            fields.iter().zip(&types).flat_map(|(field, ty)| observe(field, ty, points)).chain([hash(path)]).collect()
        }
        _ => vec![value.number()],
    }
}

/// Every value of a finite type.
pub fn all_values(ty: &Ty) -> Vec<Meaning> {
    let product = |choices: Vec<Vec<Meaning>>| {
        choices.iter().fold(vec![Vec::new()], |rows: Vec<Vec<Meaning>>, values| {
            rows.iter()
                .flat_map(|row| values.iter().map(|value| [&row[..], std::slice::from_ref(value)].concat()))
                .collect()
        })
    };
    match ty {
        Ty::Bool => vec![Scalar(0), Scalar(1)],
        Ty::Arrow(from, to) => {
            let keys: Vec<Vec<u64>> = all_values(from).iter().map(|point| observe(point, from, &all_values)).collect();
            let table = |results: Vec<Meaning>| {
                let (keys, from) = (keys.clone(), from.clone());
                Function(Rc::new(move |argument| {
                    let seen = observe(&argument, &from, &all_values);
                    results[keys.iter().position(|key| *key == seen).unwrap()].clone()
                }))
            };
            product(vec![all_values(to); keys.len()]).into_iter().map(table).collect()
        }
        Ty::Data(..) => {
            let variant = |(path, fields): (String, Vec<Ty>)| {
                product(fields.iter().map(all_values).collect())
                    .into_iter()
                    .map(move |fields| Data(path.clone(), fields))
            };
            ty.constructors().into_iter().flat_map(variant).collect()
        }
        Ty::Nat | Ty::Base => panic!("not a finite type"),
    }
}
