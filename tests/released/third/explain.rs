//! The exercises of `stlc-explain`. The globs show that no name of one crate clashes with one of the other's that is used here.

use stlc::*;
use stlc_explain::{Error, *};

fn read(text: &str) -> (Context, Judgement) {
    let context = Context::textbook();
    let read = Judgement::read(&context, &context.entries(text).unwrap()[0]).unwrap().unwrap();
    (context, read)
}

#[test]
fn inference_shows_its_work() {
    let (context, asked) = read("f: A → B ⊢ λx. f x : A → B");
    let Judgement { assumptions: Some(assumptions), term, ty: Some(ty), .. } = asked.clone() else { panic!("whole") };
    assert_eq!(assumptions, [("f".to_owned(), ty)]);
    assert!(Judgement::from(term).assumptions.is_none());
    let inference: Inference = infer(&context, &asked, Spelling::default(), Bounds::default()).unwrap();
    let Inference { term, ty, unknowns, constraints, unification, solution, principal, cuts, .. } = inference.clone();
    assert!([term, ty, unknowns.concat(), solution.unwrap(), principal.unwrap()].iter().all(|text| !text.is_empty()));
    let Equation { number, sides: [left, right], rule, detail, .. } = constraints[0].clone();
    assert!(number == 1 && rule == "T-App" && left != right && detail.is_some() && cuts.is_empty());
    assert!(unification.iter().any(|step| step.rule == "bind"));
    assert!(matches!(Figure::Inference(inference.clone()), Figure::Inference(held) if held == inference));

    let (context, open) = read("⊢ y");
    let unbound = infer(&context, &open, Spelling::default(), Bounds::default());
    assert!(matches!(unbound, Err(Error::Unbound(name)) if name == "y"));
}

#[test]
fn derivations_fail_and_prove() {
    let (context, asked) = read("true 1");
    let tree = failing_typing(&context, &asked, Spelling::default(), Bounds::default()).unwrap().unwrap();
    assert!(tree.rule == "T-App" && tree.failure.is_some());
    let proof = natural_deduction(&Term::parse("|x| x").unwrap(), Spelling::default(), Bounds::default()).unwrap();
    assert_eq!((proof.rule, proof.failure), ("→I", None::<String>));
}

#[test]
fn terms_are_found() {
    let ty = |text| Context::textbook().parse_type(text).unwrap();
    let ask = |text, bounds| find(&[], &ty(text), Limits::default(), bounds);
    let mut bounds = Bounds::default();
    let found = ask("A → A", bounds).unwrap();
    assert!(matches!(&found, Inhabitation::Term(term) if term.de_bruijn().to_string() == "λ 0"));
    assert!(matches!(found.figure(&[], &ty("A → A"), Spelling::default(), bounds), Ok(Figure::Answer(_))));
    let classical = ask("A ∨ ¬A", bounds).unwrap();
    assert!(matches!(classical, Inhabitation::Classical));
    assert!(matches!(classical.figure(&[], &ty("A ∨ ¬A"), Spelling::default(), bounds), Ok(Figure::Remark(_))));
    assert!(matches!(ask("A", bounds), Ok(Inhabitation::Falsified(values)) if values == [("A".to_owned(), false)]));
    let generic = find(&[("f".to_owned(), Type::var(0))], &ty("A"), Limits::default(), bounds);
    assert!(matches!(generic, Err(Error::NoRule(_))));
    bounds.nodes = 1;
    assert!(matches!(ask("A → B → B × A", bounds), Err(Error::LargeTerm)));
}

#[test]
fn steps_take_options_and_need_no_type() {
    let (term, spelling, mut bounds) = (Term::parse("λf x. f x").unwrap(), Spelling::default(), Bounds::default());
    assert_eq!(steps(&term, Strategy::Normal, bounds).unwrap().with_eta().count(), 1);
    let mut options = StepOptions::from(Strategy::Normal);
    assert!(options == StepOptions::default() && options.strategy == Strategy::Normal);
    (options.eta, options.de_bruijn) = (true, true);
    let reduction = Reduction::with_options(&term, options, spelling, bounds).unwrap();
    assert_eq!((&*reduction.lines[1].text, reduction.ending), ("λ 0", None));

    bounds.steps = 5;
    let untyped = |text, options| {
        let term = Context::textbook().parse_expr(text).unwrap();
        let reduction = Reduction::untyped(&term, options, spelling, Limits::default(), bounds).unwrap();
        assert!(!reduction.cuts.contains(&Bound::Work));
        (reduction.ending.unwrap(), reduction.lines.len())
    };
    assert_eq!(untyped("(λx. x x) y", options), (Ending::Done, 2));
    assert_eq!(untyped("(λx. x x) (λx. x x)", options), (Ending::Cycle(0), 2));
    assert!(matches!(untyped("(λx. x x x) (λx. x x x)", options), (Ending::Growth(0), ..6)));
    assert_eq!(untyped("1 + 1 + 1 + 1 + 1 + 1 + 1 + 1", options), (Ending::Stopped, 6));
    options.follows_growth = true;
    assert_eq!(untyped("(λx. x x x) (λx. x x x)", options), (Ending::Growth(0), 6));
}

#[test]
fn a_failure_is_a_figure() {
    let figure = Figure::Failure { entry: "asked".to_owned(), report: "refused".to_owned() };
    assert!(Format::Html.render(&[figure]).contains("refused"));
}

#[test]
fn the_textbooks_checker_has_these_forms_and_no_others() {
    use stlc_explain::checker::{Term, Type, TypeError, type_of};

    let (unit, sum) = (|| Box::new(Term::Unit), Type::Sum(Type::Unit.into(), Type::Unit.into()));
    let (name, var) = (|| "x".to_owned(), || Box::new(Term::Var("x".to_owned())));
    let (identity, pair) = (Term::Lam(name(), Type::Unit, var()), Term::Pair(unit(), unit()));
    for term in [
        Term::App(identity.clone().into(), unit()),
        Term::Let(name(), unit(), var()),
        Term::If(Term::Bool(true).into(), unit(), unit()),
        Term::Fst(pair.clone().into()),
        Term::Snd(pair.into()),
        Term::Case(Term::Inl(unit(), sum.clone()).into(), (name(), var()), (name(), unit())),
        Term::Case(Term::Inr(unit(), sum).into(), (name(), unit()), (name(), var())),
    ] {
        let (Term::Var(_)
        | Term::Lam(..)
        | Term::App(..)
        | Term::Let(..)
        | Term::Bool(_)
        | Term::If(..)
        | Term::Unit
        | Term::Pair(..)
        | Term::Fst(_)
        | Term::Snd(_)
        | Term::Inl(..)
        | Term::Inr(..)
        | Term::Case(..)) = term;
        assert_eq!(type_of(&[], &term), Ok(Type::Unit));
    }
    let ty = type_of(&[("x", &Type::Bool)], &identity).unwrap();
    let (Type::Bool | Type::Unit | Type::Arrow(..) | Type::Product(..) | Type::Sum(..)) = ty;
    let error = type_of(&[], &Term::Fst(unit())).unwrap_err();
    let (TypeError::Unbound(_)
    | TypeError::Mismatch { expected: _, found: _ }
    | TypeError::NotAFunction(_)
    | TypeError::NotAProduct(_)
    | TypeError::NotASum(_)) = error;
    assert_eq!(error, TypeError::NotAProduct(Type::Unit));
}
