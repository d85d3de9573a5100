//! The theorems of *Making Logical Relations More Relatable*, as properties of generated terms, open ones too.

use std::collections::HashSet;
use std::sync::LazyLock;

use proptest::test_runner::TestCaseResult;
use proptest::{prop_assert, prop_assert_eq};
use stlc::{Context, ErrorKind, Term};

use crate::common::hash;
use crate::common::size::scaled;
use crate::denotation::{denote, observe, sample};
use crate::generate::{Choices, Fragment, Generator, assumptions};
use crate::model::{DATA, Tm, Ty, arrow};
use crate::spelling::{Spelling, from_expr};
use crate::{for_all, reducer, samples};

const CASES: usize = 400;

pub static CONTEXT: LazyLock<Context> = LazyLock::new(|| {
    let mut context = Context::new();
    context.load(DATA).unwrap();
    assumptions().iter().for_each(|(name, ty)| context.load(&format!("assume {name}: {ty};")).unwrap());
    context
});

pub struct Case {
    model: Tm,
    ty: Ty,
    pub text: String,
    pub term: Term,
}

fn case(choices: Choices) -> Case {
    let mut generator = Generator::new(choices, Fragment::Open);
    let ty = (0..generator.choices.below(3)).fold(generator.ty(2), |result, _| arrow(generator.ty(2), result));
    let (spelling, size) =
        (generator.choices.pick(&[Spelling::Inferred, Spelling::Annotated]), generator.choices.below(120));
    let model = generator.term(&ty, size);
    let text = spelling.of(&model);
    let term = CONTEXT.parse(&text).unwrap();
    Case { model, ty, text, term }
}

/// Checks `property` of each case and its normal form, unless that overflows.
pub fn for_all_normal_forms(property: impl Fn(&Case, &Term) -> TestCaseResult) {
    for_all(scaled(CASES), |choices| {
        let case = case(choices);
        match case.term.normalize() {
            Ok(normal) => property(&case, &normal),
            Err(error) if error.kind() == ErrorKind::Overflow => Ok(()),
            Err(error) => panic!("{}: {error}", case.text),
        }
    });
}

#[test]
fn evaluation_ends_and_is_deterministic() {
    for_all_normal_forms(|case, normal| {
        let again = CONTEXT.parse(&case.text)?.eval()?.read_back()?;
        prop_assert_eq!(again.to_string(), normal.to_string(), "{}", case.text);
        Ok(())
    });
}

#[test]
fn readback_gives_a_normal_term() {
    for_all_normal_forms(|case, normal| {
        prop_assert!(normal.is_normal() && case.term.eta_long()?.is_normal(), "{}", case.text);
        prop_assert_eq!(case.term.is_normal(), case.term == *normal, "{}", case.text);
        Ok(())
    });
}

#[test]
fn the_type_is_kept() {
    for_all_normal_forms(|case, normal| {
        let ty = case.term.ty().to_string();
        let is_variable =
            |word: &&str| word.starts_with(char::is_uppercase) && word[1..].chars().all(|c| c.is_ascii_digit());
        let generics: Vec<&str> =
            ty.split(|c: char| !c.is_alphanumeric()).filter(is_variable).collect::<HashSet<_>>().into_iter().collect();
        for result in [normal, &case.term.weak_head()?, &case.term.eta_long()?] {
            prop_assert_eq!(result.ty(), case.term.ty());
            // The checker must agree that the result has that type, with its variables rigid.
            let claim = CONTEXT.parse(&format!("let kept<{}>: {ty} = {result}; true", generics.join(", ")));
            prop_assert!(claim.is_ok(), "{}: {:?}", case.text, claim);
        }
        Ok(())
    });
}

#[test]
fn normalizing_twice_changes_nothing() {
    for_all_normal_forms(|case, normal| {
        prop_assert_eq!(&normal.normalize()?, normal, "{}", case.text);
        prop_assert_eq!(&case.term.weak_head()?.normalize()?, normal, "{}", case.text);
        prop_assert_eq!(case.term.eta_long()?.eta_long()?, case.term.eta_long()?, "{}", case.text);
        Ok(())
    });
}

#[test]
fn evaluation_keeps_the_denotation() {
    for_all_normal_forms(|case, normal| {
        let results =
            [normal.clone(), case.term.weak_head()?, case.term.eta_long()?].map(|term| from_expr(&term.to_expr()));
        for seed in 0..4 {
            let environment =
                assumptions().into_iter().map(|(name, ty)| (name.clone(), sample(&ty, hash(&(seed, name))))).collect();
            let points = |ty: &Ty| (0..2).map(|index| sample(ty, hash(&(seed, index, ty.to_string())))).collect();
            let seen = |term| observe(&denote(term, &environment), &case.ty, &points);
            for result in &results {
                prop_assert_eq!(seen(result), seen(&case.model), "{}", case.text);
            }
        }
        Ok(())
    });
}

#[test]
fn the_normal_form_is_that_of_substitution() {
    for_all(scaled(CASES), |choices| {
        let case = case(choices);
        let expected =
            reducer::normalize(&case.model).map(|normal| CONTEXT.parse(&Spelling::Inferred.of(&normal)).unwrap());
        let actual = case.term.normalize().map_err(|error| error.kind());
        prop_assert_eq!(&actual, &expected.clone().ok_or(ErrorKind::Overflow), "{}", case.text);
        if let (Ok(actual), Some(expected)) = (actual, expected) {
            prop_assert_eq!(hash(&actual), hash(&expected));
            prop_assert_eq!(actual.de_bruijn().to_string(), expected.de_bruijn().to_string());
            prop_assert!(case.term.convertible(&expected)?, "{}", case.text);
        }
        Ok(())
    });
}

#[test]
fn terms_are_convertible_exactly_when_their_normal_forms_are_equal() {
    for_all(scaled(CASES), |choices| {
        let mut generator = Generator::new(choices, Fragment::Open);
        let ty = arrow(generator.ty(1), generator.ty(1));
        let [a, b] = [(); 2].map(|()| CONTEXT.parse(&Spelling::Inferred.of(&generator.term(&ty, 3))).unwrap());
        if let (Ok(x), Ok(y)) = (a.normalize(), b.normalize()) {
            prop_assert_eq!(a.convertible(&b)?, x == y, "{} and {}", a, b);
        }
        Ok(())
    });
}

#[test]
fn printing_then_parsing_gives_an_equal_term() {
    for_all_normal_forms(|case, normal| {
        for term in [&case.term, normal, &case.term.weak_head()?, &case.term.eta_long()?] {
            for text in [format!("{term}"), format!("{term:#}")] {
                prop_assert_eq!(&CONTEXT.parse(&text).map_err(|error| error.report()), &Ok(term.clone()), "{}", text);
            }
            prop_assert_eq!(&CONTEXT.check(&term.to_expr())?, term);
        }
        Ok(())
    });
}

#[test]
fn an_annotated_term_reads_back_with_its_type() {
    for_all_normal_forms(|case, normal| {
        for term in [&case.term, normal, &case.term.weak_head()?, &case.term.eta_long()?] {
            for text in [format!("{}", term.annotated()), format!("{:#}", term.annotated())] {
                let back = CONTEXT.parse(&text).map(|back| (back.ty(), back)).map_err(|error| error.report());
                prop_assert_eq!(back, Ok((term.ty(), term.clone())), "{}", text);
            }
        }
        Ok(())
    });
}

#[test]
fn the_generator_reaches_large_and_varied_normal_forms() {
    let normal_forms: Vec<Term> =
        samples(CASES, |choices| case(choices).term.normalize().ok()).into_iter().flatten().collect();
    let texts: Vec<String> = normal_forms.iter().map(|normal| normal.de_bruijn().to_string()).collect();
    let mut sizes: Vec<usize> = texts.iter().map(|text| text.split(' ').count()).collect();
    sizes.sort_unstable();
    let (distinct, total) = (texts.iter().collect::<HashSet<_>>().len(), texts.len());
    println!("{distinct} distinct of {total}; words: median {}, largest {}", sizes[total / 2], sizes[total - 1]);
    assert!(distinct * 4 >= total * 3 && sizes[total / 2] >= 20 && sizes[total - 1] >= 500);
    for form in ["λ λ λ", "if ", "match ", "iter ", " == ", " * ", ".0", "Some(", "Point {", " | ", "g "] {
        assert!(texts.iter().filter(|text| text.contains(form)).count() >= 5, "too few have {form:?}");
    }
    assert!(normal_forms.iter().any(|normal| normal.to_string().contains("let ")), "none keeps its sharing");
}
