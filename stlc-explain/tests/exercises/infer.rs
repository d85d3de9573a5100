//! `infer` and the failing derivation, against the checker.

use stlc_explain::{Bounds, Derivation, Error, Inference, Judgement, failing_typing, infer};
use stlc_runtime::{Context, ErrorKind, Limits, Spelling};

use crate::generate::{self, ALL, LOGICAL, PURE};
use crate::random::Random;
use crate::size::scaled;

fn spelling() -> Spelling {
    Spelling::default().following("λ ×")
}

fn judgement(context: &Context, text: &str) -> Judgement {
    Judgement::read(context, &context.entries(text).unwrap()[0]).unwrap().unwrap()
}

fn inferred(context: &Context, text: &str) -> Result<Inference, Error> {
    infer(context, &judgement(context, text), spelling(), Bounds::default())
}

fn failures(derivation: &Derivation) -> Vec<(&'static str, String)> {
    let own = derivation.failure.clone().map(|reason| (derivation.rule, reason));
    own.into_iter().chain(derivation.premises.iter().flat_map(failures)).collect()
}

/// A type with its letters numbered in order of first appearance.
fn shape(ty: &str) -> String {
    let mut seen = Vec::new();
    let word = |word: &str| {
        let name = word.trim_end_matches(|c: char| !c.is_alphanumeric()).to_owned();
        if name.chars().filter(|c| c.is_alphabetic()).count() != 1 {
            return word.to_owned();
        }
        seen.extend((!seen.contains(&name)).then(|| name.clone()));
        word.replace(&name, &seen.iter().position(|own| *own == name).unwrap().to_string())
    };
    ty.split_inclusive(|c: char| !c.is_alphanumeric()).map(word).collect()
}

#[test]
fn it_agrees_with_the_checker_on_terms_with_a_type_and_without() {
    let (context, mut random, mut typable) = (Context::textbook(), Random::new(4), 0);
    for index in 0..scaled(3_000) {
        let text = generate::term(&mut random, 0, 2 + index % 14, [PURE, LOGICAL, ALL][index % 3]);
        let inference = inferred(&context, &text).unwrap_or_else(|error| panic!("{text}: {error}"));
        let checked = context.parse(&text).map(|term| shape(&term.ty().spelled(spelling()).to_string()));
        assert_eq!(inference.solution.ok().map(|ty| shape(&ty)), checked.clone().ok(), "{text}");
        let tree = failing_typing(&context, &judgement(&context, &text), spelling(), Bounds::default()).unwrap();
        assert_eq!(tree.map(|tree| failures(&tree).len()), checked.is_err().then_some(1), "{text}");
        typable += usize::from(checked.is_ok());
    }
    assert!((scaled(500)..scaled(2_500)).contains(&typable), "{typable}");
}

#[test]
fn a_definition_and_a_let_are_generic_and_a_parameter_is_not() {
    let mut context = Context::textbook();
    context.load("id := λx. x").unwrap();
    let ty = |text| inferred(&context, text).unwrap().solution.ok();
    assert_eq!(ty("⟨id 0, id true⟩").as_deref(), Some("Nat × Bool"));
    assert_eq!(ty("let f = id in ⟨f 0, f true⟩").as_deref(), Some("Nat × Bool"));
    assert_eq!(ty("λg. let f = g in ⟨f 0, f true⟩"), None);
}

#[test]
fn the_first_rule_that_fails_says_why() {
    let context = Context::textbook();
    for (text, rule, reason) in [
        ("λf:A → B. λx:B. f x", "T-App", "`f` takes an argument of type `A`, but `x` has type `B`"),
        ("⟨true 0, succ true⟩", "T-App", "`true` is applied, but has type `Bool`, which is no function type"),
        ("λx. succ true", "T-Succ", "`true` has type `Bool`, but the rule needs `Nat`"),
        ("if true then 0 else false", "T-If", "`false` has type `Bool`, but the first branch has type `Nat`"),
        ("(0 : Bool)", "T-Ascribe", "`0` has type `Nat`, but its annotation says `Bool`"),
    ] {
        let tree =
            failing_typing(&context, &judgement(&context, text), spelling(), Bounds::default()).unwrap().unwrap();
        assert_eq!(failures(&tree), [(rule, reason.to_owned())], "{text}");
    }
    let tree = failing_typing(&Context::new(), &judgement(&Context::new(), "|x| x(y)"), spelling(), Bounds::default());
    assert_eq!(failures(&tree.unwrap().unwrap()), [("T-Var", "`y` is not in the context".to_owned())]);
}

#[test]
fn what_the_algorithm_does_not_cover_is_refused() {
    let mut context = Context::textbook();
    context.set_limits(Limits::default().with_steps(200_000));
    assert!(matches!(inferred(&context, "λn: u8. n + 1"), Err(Error::NoRule(_))));
    assert!(matches!(inferred(&context, "λn. match n { 0 => true, _ => false }"), Err(Error::NoRule(_))));
    let doubling = format!("let f = λx. ⟨x, x⟩ in {} f", "let f = λx. f (f x) in ".repeat(30));
    assert!(matches!(inferred(&context, &doubling), Err(Error::Term(error)) if error.kind() == ErrorKind::Limit));
}
