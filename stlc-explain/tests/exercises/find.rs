//! `find`, against a table, against Dyckhoff's calculus, and on the types of generated terms.

use stlc_explain::{Bounds, Error, Inhabitation, find};
use stlc_runtime::{Context, ErrorKind, Limits, Spelling, Type, TypeView};

use crate::generate::{self, LOGICAL, PURE};
use crate::random::Random;
use crate::size::scaled;

#[path = "../../../tests/common/pigeonhole.rs"]
mod pigeonhole;

fn ask(text: &str, limits: Limits) -> Result<Inhabitation, Error> {
    find(&[], &Context::textbook().parse_type(text)?, limits, Bounds::default())
}

/// The term as the command prints it.
fn term_of(text: &str) -> Option<String> {
    let Inhabitation::Term(term) = ask(text, Limits::default()).unwrap() else { return None };
    let shown = term.subterm().unwrap().expr().spelled(Spelling::default().following("λ ×")).to_string();
    let again = Context::textbook().parse(&format!("({shown} : {text})")).unwrap();
    assert!(again.is_normal() && again.free_variables().is_empty(), "{shown} : {text}");
    Some(shown)
}

#[test]
fn each_row_of_the_table_gets_its_answer() {
    let table =
        std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/conformance/types.tsv")).unwrap();
    for (text, expected) in table.lines().skip(1).map(|row| row.split_once('\t').unwrap()) {
        let answer = match ask(text, Limits::default()).unwrap() {
            Inhabitation::Term(_) => term_of(text).map_or("", |_| "inhabited"),
            Inhabitation::Classical => "classical",
            _ => "empty",
        };
        assert_eq!(answer, expected, "{text}");
    }
}

#[test]
fn the_usual_exercises_get_the_usual_answers() {
    for (text, term) in [
        ("A → B → A", "λx y. x"),
        ("(A → B) → A → B", "λf. f"),
        ("(A → A) → A → A", "λf. f"),
        ("(A → B → C) → (A → B) → A → C", "λf g x. f x (g x)"),
        ("A → (A → B × C) → B × C", "λx f. f x"),
        ("A × B → B × A", "λp. ⟨snd p, fst p⟩"),
        ("A + B → C → C", "λs x. x"),
        ("A + B → B + A", "λs. case s of inl x => inr x | inr x => inl x"),
        ("(((A → ⊥) → ⊥) → ⊥) → A → ⊥", "λf x. f λg. g x"),
        ("(Bool → A) → A × Unit × Nat", "λf. ⟨f true, ⟨unit, 0⟩⟩"),
    ] {
        assert_eq!(term_of(text).as_deref(), Some(term), "{text}");
    }
}

#[test]
fn the_type_of_each_closed_term_has_a_term() {
    let (context, mut random) = (Context::textbook(), Random::new(2));
    let texts = (0..).map(|index| generate::term(&mut random, 0, 4 + index % 24, [PURE, LOGICAL][index / 24 % 2]));
    for term in texts.filter_map(|text| context.parse(&text).ok()).take(scaled(1_000)) {
        let found = find(&[], &term.ty(), Limits::default(), Bounds::default()).unwrap();
        let Inhabitation::Term(found) = found else { panic!("{term:?}") };
        assert_eq!(found.ty().to_string(), term.ty().to_string());
    }
}

/// Dyckhoff's contraction-free sequent calculus.
fn is_provable(context: &[Type], goal: &Type) -> bool {
    let with = |at: usize, added: &[Type]| [&context[..at], &context[at + 1..], added].concat();
    for (at, formula) in context.iter().enumerate() {
        match formula.view() {
            _ if formula == goal => return true,
            TypeView::Empty => return true,
            TypeView::Tuple(parts) => return is_provable(&with(at, &parts), goal),
            TypeView::Sum(a, b) => return [a, b].into_iter().all(|side| is_provable(&with(at, &[side]), goal)),
            TypeView::Arrow(from, to) => {
                let simpler = match from.view() {
                    _ if context.contains(&from) => vec![to],
                    TypeView::Tuple(parts) => vec![parts.into_iter().rfold(to, |to, part| Type::arrow(part, to))],
                    TypeView::Sum(a, b) => vec![Type::arrow(a, to.clone()), Type::arrow(b, to)],
                    _ => continue,
                };
                return is_provable(&with(at, &simpler), goal);
            }
            _ => {}
        }
    }
    let by_nested_arrow = |(at, formula): (usize, &Type)| {
        let TypeView::Arrow(from, to) = formula.view() else { return false };
        let TypeView::Arrow(_, middle) = from.view() else { return false };
        is_provable(&with(at, &[Type::arrow(middle, to.clone())]), &from) && is_provable(&with(at, &[to]), goal)
    };
    match goal.view() {
        TypeView::Arrow(from, to) => is_provable(&[context, &[from]].concat(), &to),
        TypeView::Tuple(parts) => parts.iter().all(|part| is_provable(context, part)),
        TypeView::Sum(a, b) if is_provable(context, &a) || is_provable(context, &b) => true,
        _ => context.iter().enumerate().any(by_nested_arrow),
    }
}

fn is_true(ty: &Type, atom: &dyn Fn(&str) -> bool) -> bool {
    match ty.view() {
        TypeView::Base(name) => atom(name),
        TypeView::Arrow(from, to) => !is_true(&from, atom) || is_true(&to, atom),
        TypeView::Tuple(parts) => parts.iter().all(|part| is_true(part, atom)),
        TypeView::Sum(a, b) => is_true(&a, atom) || is_true(&b, atom),
        _ => false,
    }
}

fn formula(random: &mut Random, size: usize) -> Type {
    if size == 0 {
        return random.pick(
            &["A", "B", "C", "A", "B", ""].map(|name| if name.is_empty() { Type::empty() } else { Type::base(name) }),
        );
    }
    let left = random.below(size);
    let (a, b) = (formula(random, left), formula(random, size - 1 - left));
    match random.below(6) {
        0 => Type::tuple([a, b]),
        1 => Type::sum(a, b),
        _ => Type::arrow(a, b),
    }
}

#[test]
fn it_agrees_with_dyckhoffs_calculus_and_with_truth_tables() {
    let (mut random, mut counts) = (Random::new(3), [0; 3]);
    for index in 0..3_000 {
        let (given, ty) = (formula(&mut random, index % 7), formula(&mut random, 1 + index % 11));
        let whole = Type::arrow(given.clone(), ty.clone());
        let holds_in = |row: u8| is_true(&whole, &|name| row >> (name.as_bytes()[0] - b'A') & 1 == 1);
        let found = find(&[("x".into(), given)], &ty, Limits::default(), Bounds::default()).unwrap();
        assert_eq!(matches!(found, Inhabitation::Term(_)), is_provable(&[], &whole), "{whole}");
        let (kind, is_right) = match found {
            Inhabitation::Term(term) => (0, term.is_normal() && term.ty() == ty),
            Inhabitation::Falsified(values) => (
                1,
                [false, true].iter().all(|&rest| {
                    !is_true(&whole, &|name| values.iter().find(|own| own.0 == name).map_or(rest, |own| own.1))
                }),
            ),
            _ => (2, (0..8).all(holds_in)),
        };
        assert!(is_right, "{whole}");
        counts[kind] += 1;
    }
    assert!(counts.iter().all(|&count| count > 100), "{counts:?}");
}

#[test]
fn records_and_variants_count_as_pairs_and_sums() {
    fn labelled(ty: &Type) -> String {
        match ty.view() {
            TypeView::Arrow(from, to) => format!("({} → {})", labelled(&from), labelled(&to)),
            TypeView::Tuple(parts) => format!("{{a:{}, b:{{{}, Unit}}}}", labelled(&parts[0]), labelled(&parts[1])),
            TypeView::Sum(left, right) => format!("<l:{}, none:⊥, r:{} >", labelled(&left), labelled(&right)),
            _ => ty.to_string(),
        }
    }
    let mut random = Random::new(7);
    for index in 0..300 {
        let ty = formula(&mut random, 3 + index % 10);
        assert_eq!(term_of(&labelled(&ty)).is_some(), is_provable(&[], &ty), "{ty}");
    }
}

#[test]
fn independent_hypotheses_cost_little() {
    let limits = Limits::default().with_steps(1_000_000);
    let each = |piece: fn(usize) -> String| (0..30).map(piece).collect::<String>();
    assert!(matches!(
        ask(&(each(|n| format!("((A{n} → B{n}) → C{n}) → ")) + "D"), limits),
        Ok(Inhabitation::Falsified(_))
    ));
    assert!(matches!(ask(&(each(|n| format!("A{n} + B{n} → ")) + "D + D → D"), limits), Ok(Inhabitation::Term(_))));
}

#[test]
fn what_is_too_hard_or_too_large_ends_at_a_limit() {
    assert!(term_of(&pigeonhole::formula(2)).is_some());
    let hard = ask(&pigeonhole::formula(12), Limits::default().with_steps(1_000_000));
    assert!(matches!(hard, Err(Error::Term(error)) if error.kind() == ErrorKind::Limit));
    let doubling: String = (0..70).map(|n| format!("(A{n} → A{n} → A{}) → ", n + 1)).collect();
    assert!(matches!(ask(&format!("{doubling} A0 → A70"), Limits::default()), Err(Error::LargeTerm)));
    let nested = |depth| {
        ask(&format!("{}A{}", "(".repeat(depth), " → A)".repeat(depth)), Limits::default().with_steps(1_000_000))
    };
    assert!(matches!(nested(101), Ok(Inhabitation::Term(_))));
    assert!(matches!(nested(20_000), Err(Error::Term(error)) if error.kind() == ErrorKind::Limit));
}
