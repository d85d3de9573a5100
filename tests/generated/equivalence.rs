//! `equivalent` against brute force.

use std::cell::Cell;

use proptest::{prop_assert, prop_assert_eq, prop_assert_ne};
use stlc::{Context, Term, Verdict};

use crate::common::hash;
use crate::common::size::scaled;
use crate::denotation::{all_values, denote, observe, sample};
use crate::for_all;
use crate::generate::{Choices, Fragment, Generator};
use crate::model::{DATA, Tm, Ty, app, arrow, cond, not};
use crate::spelling::{Spelling, from_expr};

/// Rewrites some `if`s by laws that keep the meaning. With `slip`, a rewrite now and then is wrong.
fn rewrite(term: &Tm, choices: &mut Choices, slip: bool) -> Tm {
    let term = term.map(&mut |child| rewrite(child, choices, slip));
    let Tm::If(_, parts) = &term else { return term };
    let [c, a, b] = *parts.clone();
    match choices.below(6) {
        0 => cond("if", [not(c), b, a]),
        1 => cond("if", [c.clone(), cond("if", [c, a, b.clone()]), b]),
        2 => cond("if", [Tm::Op("!=".into(), Some(Ty::Bool), Box::new([c, Tm::Bool(false)])), a, b]),
        3 if slip => cond("if", [c, b, a]),
        _ => term,
    }
}

/// Two terms of type `ty`: unrelated, the same in another shape, or nearly that.
fn pair(generator: &mut Generator, ty: &Ty) -> [Tm; 2] {
    let (relation, size) = (generator.choices.below(4), 8 + generator.choices.below(32));
    let left = generator.term(ty, size);
    let right =
        if relation == 0 { generator.term(ty, size) } else { rewrite(&left, &mut generator.choices, relation == 1) };
    [left, right]
}

fn checked(model: &Tm, ty: &Ty) -> Term {
    Context::new().parse(&format!("{DATA} ({}: {ty})", Spelling::Inferred.of(model))).unwrap()
}

/// What `term` gives for `arguments`, and its type.
fn applied(term: &Tm, ty: &Ty, arguments: &[Term]) -> (Tm, Ty) {
    arguments.iter().fold((term.clone(), ty.clone()), |(term, ty), argument| {
        let Ty::Arrow(_, result) = ty else { panic!("too many arguments") };
        (app(term, from_expr(&argument.to_expr())), *result)
    })
}

#[test]
fn over_finite_types_it_agrees_with_brute_force() {
    let data = |name, parts: &[Ty]| Ty::Data(name, parts.to_vec());
    let (role, predicate) = (data("Role", &[]), arrow(Ty::Bool, Ty::Bool));
    let types = [
        Ty::Bool,
        Ty::Bool,
        role.clone(),
        predicate.clone(),
        data("", &[Ty::Bool, Ty::Bool]),
        data("Option", &[Ty::Bool]),
        data("Result", &[role.clone(), data("", &[])]),
        arrow(role, Ty::Bool),
        arrow(predicate.clone(), Ty::Bool),
        data("Option", std::slice::from_ref(&predicate)),
        data("Both", &[predicate, Ty::Bool]),
    ];
    let (total, reshaped, different) = (Cell::new(0), Cell::new(0), Cell::new(0));
    for_all(scaled(600), |choices| {
        let mut generator = Generator::new(choices, Fragment::Finite);
        let [first, second, result] = [(); 3].map(|()| generator.choices.pick(&types));
        let ty = arrow(first, arrow(second, result));
        let models = pair(&mut generator, &ty);
        let table = |(model, ty): (Tm, Ty)| observe(&denote(&model, &Vec::new()), &ty, &all_values);
        let tables = |arguments: &[Term]| models.each_ref().map(|model| table(applied(model, &ty, arguments)));
        let [left, right] = models.each_ref().map(|model| checked(model, &ty));
        total.update(|count| count + 1);
        match left.equivalent(&right)? {
            Verdict::Equal => {
                let [a, b] = tables(&[]);
                prop_assert_eq!(a, b, "{} and {}", left, right);
                reshaped.update(|count| count + usize::from(left.eta_long().unwrap() != right.eta_long().unwrap()));
            }
            Verdict::Different(difference) => {
                let [a, b] = tables(difference.arguments());
                prop_assert_ne!(a, b, "{} and {}: {}", left, right, difference);
                different.update(|count| count + 1);
            }
            verdict => prop_assert!(false, "{verdict:?} for {left} and {right}"),
        }
        Ok(())
    });
    let (total, reshaped, different) = (total.get(), reshaped.get(), different.get());
    println!("of {total} pairs, {reshaped} are equal in different shapes and {different} are different");
    assert!(reshaped * 5 >= total && different * 5 >= total);
}

#[test]
fn with_numbers_no_sample_contradicts_it() {
    let (equal, different) = (Cell::new(0), Cell::new(0));
    for_all(scaled(300), |choices| {
        let mut generator = Generator::new(choices, Fragment::Closed);
        let ty = arrow(generator.ty(1), arrow(Ty::Nat, generator.plain_ty(1)));
        let models = pair(&mut generator, &ty);
        let [left, right] = models.each_ref().map(|model| checked(model, &ty));
        let points = |ty: &Ty| (0..6).map(|seed| sample(ty, hash(&(seed, ty.to_string())))).collect();
        let table = |(model, ty): (Tm, Ty)| observe(&denote(&model, &Vec::new()), &ty, &points);
        let tables = |arguments: &[Term]| models.each_ref().map(|model| table(applied(model, &ty, arguments)));
        // The samples are small, so only a large literal can overflow, and then nothing is promised.
        let may_overflow =
            format!("{left} {right}").split(|c: char| !c.is_ascii_digit()).any(|digits| digits.len() > 6);
        match left.with_limits(stlc::Limits::default().with_solver_effort(500_000)).equivalent(&right) {
            Ok(Verdict::Equal) if !may_overflow => {
                let [a, b] = tables(&[]);
                prop_assert_eq!(a, b, "{} and {}", left, right);
                equal.update(|count| count + 1);
            }
            Ok(Verdict::Different(difference)) => {
                let [a, b] = tables(difference.arguments());
                prop_assert_ne!(a, b, "{} and {}: {}", left, right, difference);
                different.update(|count| count + 1);
            }
            Err(error) => {
                prop_assert!(matches!(error.kind(), stlc::ErrorKind::Limit | stlc::ErrorKind::Overflow), "{error}")
            }
            Ok(_) => {}
        }
        Ok(())
    });
    println!("{} equal, {} different", equal.get(), different.get());
    assert!(equal.get() >= scaled(100) && different.get() >= scaled(30));
}
