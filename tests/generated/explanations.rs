//! Steps and derivations, against the machine, a checker of their own, and the `lambda_calculus` crate.

use lambda_calculus::DeBruijn;
use lambda_calculus::reduction::Order;
use proptest::{prop_assert, prop_assert_eq};
use stlc::{Context, Spelling, Term};
use stlc_explain::{Bounds, Derivation, Error, Strategy, normal_form_by_the_paper, steps, typing};

use crate::common::random::Random;
use crate::common::size::scaled;
use crate::theorems::{CONTEXT, for_all_normal_forms};

const STRATEGIES: [(Strategy, Order); 4] = [
    (Strategy::Normal, Order::NOR),
    (Strategy::Applicative, Order::APP),
    (Strategy::Name, Order::CBN),
    (Strategy::Value, Order::CBV),
];

#[test]
fn each_step_keeps_the_type_and_the_strong_strategies_reach_the_normal_form() {
    for_all_normal_forms(|case, normal| {
        for (strategy, _) in STRATEGIES {
            let mut last = Some(case.term.clone());
            for (index, step) in steps(&case.term, strategy, Bounds::default())?.enumerate() {
                if index == 40 || matches!(step, Err(Error::TooLarge)) {
                    last = None;
                    break;
                }
                last = Some(step?.term()?);
                prop_assert_eq!(last.as_ref().map(Term::ty), Some(case.term.ty()), "{}", case.text);
            }
            match (last, strategy) {
                (Some(last), Strategy::Normal | Strategy::Applicative) => {
                    prop_assert_eq!(&last, normal, "{}", case.text)
                }
                (Some(last), _) => prop_assert_eq!(&last.normalize()?, normal, "{}", case.text),
                (None, _) => {}
            }
        }
        Ok(())
    });
}

#[test]
fn steps_cover_rusts_forms() {
    let mut context = Context::new();
    context.load(include_str!("../rust/rules/calendar.txt").split_once("// refuted").unwrap().0).unwrap();
    for text in [
        "days_in_month(2, 1900)",
        "|y| days_in_month(4, y)",
        "(3u64 - u64::MIN).checked_sub(4)",
        "(Some(-1i8), 2) < (None, 3)",
    ] {
        let term = context.parse(text).unwrap();
        let last = steps(&term, Strategy::Normal, Bounds::default()).unwrap().last().unwrap().unwrap();
        assert_eq!(last.term().unwrap(), term.normalize().unwrap(), "{text}");
    }
}

fn pure_term(random: &mut Random, depth: usize, size: usize, has_booleans: bool) -> String {
    let mut part = |depth, size| pure_term(random, depth, size, has_booleans);
    match size {
        _ if depth == 0 && size % 3 != 2 => format!("(λx0. {})", part(1, size.saturating_sub(1))),
        0 if has_booleans => {
            random.pick(&["true".to_owned(), "false".to_owned(), format!("x{}", depth - 1), "x0".to_owned()])
        }
        0 => format!("x{}", random.below(depth)),
        _ => match (random.below(if has_booleans { 7 } else { 6 }), random.below(size)) {
            (0..3, _) => format!("(λx{depth}. {})", pure_term(random, depth + 1, size - 1, has_booleans)),
            (3..6, left) => format!(
                "({} {})",
                pure_term(random, depth, left, has_booleans),
                pure_term(random, depth, size - 1 - left, has_booleans)
            ),
            _ => {
                let [condition, yes, no] = [(); 3].map(|()| pure_term(random, depth, size / 3, has_booleans));
                format!("(if {condition} then {yes} else {no})")
            }
        },
    }
}

/// Those random terms that have a type and a redex.
fn typable_terms(has_booleans: bool) -> Vec<Term> {
    let mut random = Random::new(15);
    let texts = (0..).map(|index| pure_term(&mut random, 0, 6 + index % 16, has_booleans));
    texts.filter_map(|text| Term::parse(&text).ok()).filter(|term| !term.is_normal()).take(scaled(400)).collect()
}

#[test]
fn step_counts_are_those_of_the_lambda_calculus_crate() {
    for term in typable_terms(false) {
        // Its indices start at 1, and each is one hexadecimal digit.
        let digit = |word: &str| {
            word.replace(
                word.trim_matches(['(', ')', 'λ']),
                &word
                    .trim_matches(['(', ')', 'λ'])
                    .parse::<u8>()
                    .map_or(String::new(), |index| format!("{:X}", index + 1)),
            )
        };
        let theirs =
            lambda_calculus::parse(&term.de_bruijn().to_string().split(' ').map(digit).collect::<String>(), DeBruijn)
                .unwrap();
        for (strategy, order) in STRATEGIES {
            assert_eq!(
                steps(&term, strategy, Bounds::default()).unwrap().count(),
                theirs.clone().reduce(order, 0),
                "{term:#} by {strategy:?}"
            );
        }
    }
}

#[test]
fn the_papers_evaluator_agrees_with_the_machine() {
    for term in [false, true].into_iter().flat_map(typable_terms) {
        assert_eq!(
            normal_form_by_the_paper(&term, Bounds::default()).unwrap(),
            term.normalize().unwrap().de_bruijn().to_string()
        );
    }
}

/// `Γ ⊢ t : T`, as its text.
struct Judgment<'a> {
    context: &'a str,
    term: &'a str,
    ty: &'a str,
}

fn judgment(derivation: &Derivation) -> Judgment<'_> {
    let (context, rest) = derivation.conclusion.split_once("⊢ ").unwrap();
    let (term, ty) = rest.rsplit_once(" : ").unwrap();
    Judgment { context: context.trim_end(), term, ty }
}

/// The names and types of a context.
fn bindings(context: &str) -> Vec<(&str, &str)> {
    let starts: Vec<usize> =
        context.match_indices(": ").map(|(at, _)| context[..at].rfind(' ').map_or(0, |space| space + 1)).collect();
    let ends = starts.iter().skip(1).map(|start| start - 2).chain([context.len()]);
    starts.iter().zip(ends).map(|(&start, end)| context[start..end].split_once(": ").unwrap()).collect()
}

/// The variables and the type of `∀A B. T`, or of a plain `T`.
fn scheme(text: &str) -> (Vec<&str>, &str) {
    let quantified = text.strip_prefix('∀').and_then(|rest| rest.split_once(". "));
    quantified.map_or((Vec::new(), text), |(variables, ty)| (variables.split(' ').collect(), ty))
}

/// Checks each rule from the text alone. The rules of functions are checked by their shape. For the others, whose premises
/// depend on declarations, a function from the premises to the conclusion must have a type.
fn check(derivation: &Derivation) -> Result<(), String> {
    let (own, premises) = (judgment(derivation), derivation.premises.iter().map(judgment).collect::<Vec<_>>());
    let added: Vec<_> =
        premises.iter().map(|premise| bindings(premise.context).split_off(bindings(own.context).len())).collect();
    let arrow = |from: &str, to: &str| [format!("{from} -> {to}"), format!("({from}) -> {to}")];
    let bound = bindings(own.context).into_iter().rfind(|(name, _)| *name == own.term).map(|(_, ty)| scheme(ty).1);
    let follows = match (derivation.rule, &premises[..]) {
        ("T-Var", []) => bound == Some(own.ty),
        ("T-Inst", []) => bound.is_some_and(|general| {
            has_type(&[general, own.ty], &format!("let g<#>: {general} = panic!(); let h<#>: {} = g;", own.ty))
        }),
        ("T-True" | "T-False", []) => own.ty == "bool",
        ("T-Num", []) => own.ty == "nat",
        ("T-Abs", [body]) => matches!(added[0][..], [(_, param)] if arrow(param, body.ty).contains(&own.ty.to_owned())),
        ("T-App", [function, argument]) => arrow(argument.ty, own.ty).contains(&function.ty.to_owned()),
        ("T-Let", [value, body]) => {
            let [(_, bound)] = added[1][..] else { return Err(derivation.conclusion.clone()) };
            let ((generics, ty), context) = (scheme(bound), bindings(own.context));
            let is_free = |variable: &str, (generics, ty): (Vec<&str>, &str)| {
                ty.split(|c: char| !c.is_alphanumeric()).any(|word| word == variable) && !generics.contains(&variable)
            };
            let may_generalize = |variable: &&str| context.iter().all(|(_, ty)| !is_free(variable, scheme(ty)));
            ty == value.ty && body.ty == own.ty && generics.iter().all(may_generalize)
        }
        ("T-If", [condition, yes, no]) => [condition.ty, yes.ty, no.ty] == ["bool", own.ty, own.ty],
        ("T-Case", [_, arms @ ..]) => arms.iter().all(|arm| arm.ty == own.ty),
        ("T-Iter", [count, step, start]) => {
            [count.ty, start.ty] == ["nat", own.ty] && arrow(own.ty, own.ty).contains(&step.ty.to_owned())
        }
        ("T-Op", [left, right]) => left.ty == right.ty && (own.ty == "bool" || own.ty == left.ty),
        ("T-Unit" | "T-Tuple", parts) => {
            own.ty
                == format!(
                    "({}{})",
                    parts.iter().map(|part| part.ty).collect::<Vec<_>>().join(", "),
                    if parts.len() == 1 { "," } else { "" }
                )
        }
        ("T-Proj", [whole]) => has_type(
            &[whole.ty],
            &format!("let f<#> = |x: {}| (x.{}: {});", whole.ty, own.term.rsplit('.').next().unwrap(), own.ty),
        ),
        ("T-Con", fields) => {
            let name = own.term.split(['(', ' ']).next().unwrap();
            let (params, labels) = (
                fields.iter().zip(0..).map(|(field, at)| format!("x{at}: {},", field.ty)).collect::<String>(),
                crate::model::field_names(name),
            );
            let values: String = (0..fields.len())
                .map(|at| format!("{}x{at},", labels.get(at).map_or(String::new(), |label| format!("{label}: "))))
                .collect();
            let made = match (fields, labels) {
                ([], _) => name.to_owned(),
                (_, []) => format!("{name}({values})"),
                _ => format!("{name} {{ {values} }}"),
            };
            has_type(&[own.ty], &format!("let f<#> = |{params}| ({made}: {});", own.ty))
        }
        _ => false,
    };
    let keeps_context = premises.iter().all(|premise| premise.context.starts_with(own.context));
    if !(follows && keeps_context) {
        return Err(format!("{}: {}", derivation.rule, derivation.conclusion));
    }
    derivation.premises.iter().try_for_each(check)
}

/// Whether `text` checks, with the variables of `types` for its `#`s.
fn has_type(types: &[&str], text: &str) -> bool {
    let words = types.iter().flat_map(|ty| ty.split(|c: char| !c.is_alphanumeric()));
    let variables: std::collections::BTreeSet<&str> =
        words.filter(|word| word.trim_end_matches(char::is_numeric).len() == 1).collect();
    CONTEXT.parse(&format!("{} ()", text.replace('#', &Vec::from_iter(variables).join(", ")))).is_ok()
}

#[test]
fn a_separate_checker_accepts_every_derivation() {
    let mut bounds = Bounds::default();
    (bounds.rules, bounds.length) = (usize::MAX, usize::MAX);
    for_all_normal_forms(|case, _| {
        let mut derivation = typing(&case.term, Spelling::default(), bounds)?;
        prop_assert_eq!(check(&derivation), Ok(()), "{}", case.text);
        prop_assert_eq!(judgment(&derivation).ty, case.term.ty().to_string());
        derivation.conclusion += " -> Role";
        prop_assert!(check(&derivation).is_err() || derivation.rule == "T-Inst", "{}", derivation.conclusion);
        Ok(())
    });
}
