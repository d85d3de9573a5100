//! Untyped steps, against the `lambda_calculus` crate and against the typed steps.

use lambda_calculus::reduction::Order;
use lambda_calculus::{Term, abs, app};
use stlc_explain::{Bounds, Ending, Reduction, StepOptions, Strategy};
use stlc_runtime::{Context, Expr, ExprView, Limits, Spelling};

use crate::generate::{self, LOGICAL, PURE};
use crate::random::Random;
use crate::size::scaled;

const STRATEGIES: [(Strategy, Order); 4] = [
    (Strategy::Normal, Order::NOR),
    (Strategy::Applicative, Order::APP),
    (Strategy::Name, Order::CBN),
    (Strategy::Value, Order::CBV),
];

fn reduce(text: &str, options: StepOptions) -> Reduction {
    let (term, mut bounds) = (Context::textbook().parse_expr(text).unwrap(), Bounds::default());
    (bounds.steps, bounds.nodes, bounds.length) = (25, 400, usize::MAX);
    Reduction::untyped(&term, options, Spelling::default().following("λ ×"), Limits::default(), bounds).unwrap()
}

fn theirs(term: &Expr, names: &mut Vec<String>) -> Term {
    match term.view() {
        ExprView::Var(name) => Term::Var(1 + names.iter().rev().position(|own| own == name).unwrap()),
        ExprView::App(function, argument) => app(theirs(function, names), theirs(argument, names)),
        ExprView::Lam { param, body, .. } => {
            names.push(param.to_string());
            let body = theirs(body, names);
            names.pop();
            abs(body)
        }
        other => panic!("{other:?}"),
    }
}

#[test]
fn each_step_is_that_of_the_lambda_calculus_crate() {
    let (context, mut random, mut endless) = (Context::textbook(), Random::new(5), 0);
    let read = |text: &str| theirs(&context.parse_expr(text).unwrap(), &mut Vec::new());
    for index in 0..scaled(400) {
        let [function, argument] = [(); 2].map(|()| generate::term(&mut random, 0, 2 + index % 9, PURE));
        let text =
            format!("{} {function} {argument}", ["", "(λx. x x)", "(λf. (λx. f (x x)) (λx. f (x x)))"][index % 3]);
        for (strategy, order) in STRATEGIES {
            let (reduction, mut expected) = (reduce(&text, strategy.into()), read(&text));
            for line in &reduction.lines[1..] {
                assert_eq!(expected.reduce(order, 1), 1, "{text} by {strategy:?}");
                assert_eq!(read(&line.text), expected, "{text} by {strategy:?}");
            }
            let more = match reduction.ending.unwrap() {
                Ending::Done => 0,
                Ending::Stopped => continue,
                _ => 12,
            };
            assert_eq!(expected.reduce(order, 12), more, "{text} by {strategy:?}");
            endless += usize::from(more > 0);
        }
    }
    assert!(endless > scaled(100), "{endless}");
}

#[test]
fn a_term_with_a_type_ends_as_it_does_with_a_check() {
    let (context, mut random) = (Context::textbook(), Random::new(6));
    let texts = (0..).map(|index| generate::term(&mut random, 0, 5 + index % 12, LOGICAL));
    for (text, term) in texts
        .filter_map(|text| context.parse(&text).ok().map(|term| (text, term)))
        .filter(|(_, term)| !term.is_normal())
        .take(scaled(200))
    {
        let mut options = StepOptions::default();
        options.eta = text.len() % 2 == 0;
        let typed =
            Reduction::with_options(&term, options, Spelling::default().following("λ ×"), Bounds::default()).unwrap();
        let [typed, untyped] =
            [typed, reduce(&text, options)].map(|own| context.parse(&own.lines.last().unwrap().text).unwrap());
        assert_eq!(typed.de_bruijn().to_string(), untyped.de_bruijn().to_string(), "{text}");
    }
}

#[test]
fn a_term_that_comes_back_or_grows_ends_at_once() {
    for (text, steps, ending) in [
        ("(λx.xx)(λy.yy)", 1, Ending::Cycle(0)),
        ("(λx. (λy. y) x x) (λx. (λy. y) x x)", 2, Ending::Cycle(0)),
        ("(λf. (λx. f (x x)) (λx. f (x x))) f", 3, Ending::Growth(1)),
        ("(λx. x x x) (λx. x x x)", 2, Ending::Growth(0)),
        ("(λx. true) ((λx. x x) (λx. x x))", 1, Ending::Done),
    ] {
        let reduction = reduce(text, StepOptions::default());
        assert_eq!((reduction.lines.len() - 1, reduction.ending), (steps, Some(ending)), "{text}");
    }
}

#[test]
fn constants_reduce_unless_they_are_bound_and_are_never_captured() {
    for (text, last) in [
        ("rec 0 (λn r. succ (succ r)) 2", "succ (succ (succ (succ 0)))"),
        ("if iszero (pred (succ 0)) then fst ⟨1 + 2, true 0⟩ else 0", "3"),
        ("λpred. pred 0", "λpred. pred 0"),
        ("(λf. λpred. f pred) (λn. pred 1)", "λpred'. 0"),
        ("(λy. λs. case s of inl x => y | inr y => y) x", "λs. case s of inl x' => x | inr y => y"),
    ] {
        assert_eq!(reduce(text, StepOptions::default()).lines.last().unwrap().text, last);
    }
}
