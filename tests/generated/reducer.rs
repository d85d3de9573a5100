//! The reference: β-reduction by substitution, in normal order. Each substitution renames every binder it passes.

use std::cell::Cell;

use crate::model::{Pat, Tm, app, cond, not};

thread_local! {
    static NEXT_NAME: Cell<usize> = const { Cell::new(0) };
}

fn fresh() -> String {
    format!("r{}", NEXT_NAME.replace(NEXT_NAME.get() + 1))
}

type Substitution = Vec<(String, Tm)>;

/// New names for `names`, and `substitution` extended to give them.
fn under(names: &[String], substitution: &Substitution) -> (Vec<String>, Substitution) {
    let new: Vec<String> = names.iter().map(|_| fresh()).collect();
    let renamings = names.iter().cloned().zip(new.iter().cloned().map(Tm::Var));
    let extended = renamings.chain(substitution.iter().cloned()).collect();
    (new, extended)
}

fn substitute(term: &Tm, substitution: &Substitution) -> Tm {
    match term {
        Tm::Var(name) => substitution.iter().find(|(other, _)| other == name).map_or(term, |(_, value)| value).clone(),
        Tm::Lam(name, ty, body) => {
            let (mut new, inner) = under(std::slice::from_ref(name), substitution);
            Tm::Lam(new.remove(0), ty.clone(), Box::new(substitute(body, &inner)))
        }
        Tm::Match(of, arms) => {
            let arm = |(pattern, body): &(Pat, Tm)| {
                let old = pattern.variables();
                let (new, inner) = under(&old, substitution);
                let rename = |name: &str| new[old.iter().position(|other| other == name).unwrap()].clone();
                (pattern.renamed(&rename), substitute(body, &inner))
            };
            Tm::Match(Box::new(substitute(of, substitution)), arms.iter().map(arm).collect())
        }
        _ => term.map(&mut |child| substitute(child, substitution)),
    }
}

/// The term without `let` and `!=`, which abbreviate.
fn expand(term: &Tm) -> Tm {
    match term.map(&mut expand) {
        Tm::Let(name, _, value, body) => substitute(&body, &vec![(name, *value)]),
        Tm::Split(names, ty, value, body) => {
            let fields = (0..).map(|index| Tm::Field(value.clone(), Some(ty.clone()), index));
            substitute(&body, &names.into_iter().zip(fields).collect())
        }
        Tm::Op(symbol, ty, operands) if symbol == "!=" => not(Tm::Op("==".into(), ty, operands)),
        other => other,
    }
}

/// The normal form, or `None` if an overflow is reached.
pub fn normalize(term: &Tm) -> Option<Tm> {
    Some(reduce(&expand(term))).filter(|normal| !overflows(normal))
}

/// Reduces the head until it is a value's or a neutral's.
fn head(term: &Tm) -> Tm {
    match term {
        Tm::App(function, argument) => match head(function) {
            Tm::Lam(name, _, body) => head(&substitute(&body, &vec![(name, *argument.clone())])),
            neutral => app(neutral, *argument.clone()),
        },
        Tm::If(style, parts) => match head(&parts[0]) {
            Tm::Bool(value) => head(&parts[if value { 1 } else { 2 }]),
            neutral => cond(style, [neutral, parts[1].clone(), parts[2].clone()]),
        },
        Tm::Field(of, ty, index) => match head(of) {
            Tm::Con(_, fields, _) => head(&fields[*index]),
            neutral => Tm::Field(Box::new(neutral), ty.clone(), *index),
        },
        Tm::Iter(parts) => match head(&parts[0]) {
            Tm::Nat(count) => head(&(0..count).fold(parts[2].clone(), |state, _| app(parts[1].clone(), state))),
            neutral => Tm::Iter(Box::new([neutral, parts[1].clone(), parts[2].clone()])),
        },
        Tm::Op(symbol, ty, operands) => match operands.each_ref().map(reduce) {
            [a, b] if symbol == "==" && is_data(&a) && is_data(&b) => Tm::Bool(same_data(&a, &b)),
            [Tm::Nat(a), Tm::Nat(b)] if compute(symbol, a, b).is_some() => compute(symbol, a, b).unwrap(),
            operands => Tm::Op(symbol.clone(), ty.clone(), Box::new(operands)),
        },
        Tm::Match(of, arms) => {
            let of = reduce(of);
            let is_neutral = !matches!(of, Tm::Lam(..) | Tm::Con(..) | Tm::Bool(_) | Tm::Nat(_));
            for (pattern, body) in arms.iter().filter(|_| !is_neutral) {
                let mut bindings = Vec::new();
                match matches(pattern, &of, &mut bindings) {
                    Some(true) => return head(&substitute(body, &bindings)),
                    Some(false) => {}
                    None => break,
                }
            }
            Tm::Match(Box::new(of), arms.clone())
        }
        _ => term.clone(),
    }
}

fn reduce(term: &Tm) -> Tm {
    head(term).map(&mut reduce)
}

/// `None` if the pattern, read from left to right, asks about a neutral.
fn matches(pattern: &Pat, term: &Tm, bindings: &mut Substitution) -> Option<bool> {
    match (pattern, term) {
        (Pat::Any, _) => Some(true),
        (Pat::Bind(name), _) => {
            bindings.insert(0, (name.clone(), term.clone()));
            Some(true)
        }
        (Pat::Or(alternatives), _) => alternatives
            .iter()
            .map(|pattern| matches(pattern, term, bindings))
            .find(|&outcome| outcome != Some(false))
            .unwrap_or(Some(false)),
        (Pat::Bool(wanted), Tm::Bool(value)) => Some(wanted == value),
        (Pat::Nat(wanted), Tm::Nat(value)) => Some(wanted == value),
        (Pat::Con(wanted, _), Tm::Con(path, ..)) if wanted != path => Some(false),
        (Pat::Con(_, patterns), Tm::Con(_, fields, _)) => {
            let mut outcomes = patterns.iter().zip(fields).map(|(pattern, field)| matches(pattern, field, bindings));
            outcomes.find(|&outcome| outcome != Some(true)).unwrap_or(Some(true))
        }
        _ => None,
    }
}

fn compute(symbol: &str, a: u64, b: u64) -> Option<Tm> {
    Some(match symbol {
        "+" => Tm::Nat(a.checked_add(b)?),
        "*" => Tm::Nat(a.checked_mul(b)?),
        "-" => Tm::Nat(a.saturating_sub(b)),
        _ => Tm::Bool(crate::denotation::compare(symbol, a, b)),
    })
}

fn is_data(term: &Tm) -> bool {
    matches!(term, Tm::Bool(_) | Tm::Nat(_)) || matches!(term, Tm::Con(_, fields, _) if fields.iter().all(is_data))
}

fn same_data(a: &Tm, b: &Tm) -> bool {
    match (a, b) {
        (Tm::Con(f, xs, _), Tm::Con(g, ys, _)) => f == g && xs.iter().zip(ys).all(|(x, y)| same_data(x, y)),
        _ => a == b,
    }
}

/// Whether arithmetic on two literals is left, other than in a body or a branch.
fn overflows(normal: &Tm) -> bool {
    match normal {
        Tm::Op(_, _, operands) => matches!(**operands, [Tm::Nat(_), Tm::Nat(_)]) || operands.iter().any(overflows),
        Tm::App(function, argument) => overflows(function) || overflows(argument),
        Tm::If(_, parts) => overflows(&parts[0]),
        Tm::Field(of, ..) | Tm::Match(of, _) => overflows(of),
        Tm::Con(_, fields, _) => fields.iter().any(overflows),
        Tm::Iter(parts) => parts.iter().any(overflows),
        _ => false,
    }
}
