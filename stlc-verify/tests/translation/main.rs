//! The translation, called as a library.

mod characters;
mod contracts;
mod limits;
mod meaning;
mod modules;
mod refusals;

use stlc_verify::{Problem, ProblemKind, Report};

fn verify(items: &str) -> Report {
    stlc_verify::verify(format!("mod verified {{ {items}\n}}").parse().unwrap())
}

#[track_caller]
fn assert_proved(items: &str) {
    let Report { verdicts, problems, .. } = verify(items);
    assert!(problems.is_empty(), "{items}\n{problems:#?}");
    assert!(!verdicts.is_empty() && verdicts.iter().all(|verdict| verdict.is_proved), "{items}");
}

/// The one problem of the module, which must be of this kind, start at the token `at`, and say `words`.
#[track_caller]
fn problem(items: &str, kind: ProblemKind, at: &str, words: &str) -> Problem {
    let problems = verify(items).problems;
    let [only] = &problems[..] else { panic!("{items}\n{problems:#?}") };
    let token = only.place[0].source_text().unwrap_or_default();
    assert!(only.kind == kind && token == at && only.to_string().contains(words), "{items}\nat `{token}`: {only:#?}");
    only.clone()
}
