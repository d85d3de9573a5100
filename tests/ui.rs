//! What the macro accepts, and what it says of the rest. The snapshots hold only messages that the macro writes, so
//! they do not depend on rustc's wording. `TRYBUILD=overwrite cargo test --test ui` writes them anew.

mod common;

use common::scratch::Scratch;

#[test]
fn programs_are_accepted_or_rejected() {
    let cases = trybuild::TestCases::new();
    cases.pass("tests/ui/pass/*.rs");
    cases.compile_fail("tests/ui/fail/*.rs");
}

#[test]
fn a_call_with_no_token_is_rejected_at_the_call() {
    let scratch = Scratch::new("no_token");
    scratch.write("src/main.rs", "fn main() {\n    let _ = stlc::stlc!();\n}");
    scratch.assert_reports(&["check"], &["`stlc!` needs a term or a declaration", "src/main.rs:2:13"]);
}

#[test]
fn the_errors_in_the_readme_are_real() {
    for name in ["self_application", "readme"] {
        let error = std::fs::read_to_string(format!("tests/ui/fail/{name}.stderr")).unwrap();
        let shown = error.replace(&format!("tests/ui/fail/{name}.rs"), "src/main.rs");
        assert!(include_str!("../README.md").contains(&shown), "{name}");
    }
}
