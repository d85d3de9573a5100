//! The modules that `tests/verify` builds with rustc.

use stlc_verify::{ProblemKind, Report};

#[path = "../../../tests/verify/breaks.rs"]
mod breaks;

fn read(name: &str) -> String {
    std::fs::read_to_string(format!("{}/../tests/verify/pass/{name}.rs", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn verify(text: &str) -> Report {
    let module = text.trim_start_matches("#[stlc::verify]").split("fn main").next().unwrap();
    stlc_verify::verify(module.parse().unwrap())
}

#[test]
fn the_modules_are_proved() {
    for (name, functions) in [("frame", 3), ("money", 5), ("pages", 4), ("ring", 4)] {
        let report = verify(&read(name));
        assert!(report.problems.is_empty(), "{:#?}", report.problems);
        assert_eq!(report.verdicts.iter().filter(|verdict| verdict.is_proved).count(), functions);
    }
}

#[test]
fn each_break_is_refuted_once_and_at_its_place() {
    use ProblemKind::{BreaksContract, Panics};
    let mut texts = breaks::MODULES.into_iter().flat_map(|name| breaks::of(&read(name)));
    for (case, kind, place, width) in [
        ("frame_1", Panics, "[i]", None),
        ("frame_2", BreaksContract, "|frame| decode", None),
        ("money_1", BreaksContract, "- funds", None),
        ("pages_1", Panics, "+ PAGE", None),
        ("pages_2", Panics, "* PAGE", Some(32)),
        ("pages_3", Panics, "- 1];", None),
        ("pages_4", BreaksContract, "|digits|", None),
        ("ring_1", BreaksContract, "self.head < SLOTS", None),
        ("ring_2", BreaksContract, "self.head < SLOTS", None),
    ] {
        let text = texts.next().unwrap();
        let problems = verify(&text).problems;
        let [problem] = &problems[..] else { panic!("{case}: {problems:#?}") };
        let start = problem.place[0].start();
        let found = &text.lines().nth(start.line - 1).unwrap()[start.column..];
        assert!(found.starts_with(place), "{case} is refuted at {found}");
        assert_eq!((problem.kind, problem.width), (kind, width), "{case}");
    }
    assert_eq!(texts.next(), None);
}
