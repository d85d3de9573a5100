//! What the macro accepts, and what it says of the rest. The snapshots hold only messages that the macro writes, so
//! they do not depend on rustc's wording. `TRYBUILD=overwrite cargo test --test ui` writes them anew.

#[test]
fn programs_are_accepted_or_rejected() {
    let cases = trybuild::TestCases::new();
    cases.pass("tests/ui/pass/*.rs");
    cases.compile_fail("tests/ui/fail/*.rs");
}

#[test]
fn the_error_in_the_readme_is_real() {
    let error = include_str!("ui/fail/readme.stderr").replace("tests/ui/fail/readme.rs", "src/main.rs");
    assert!(include_str!("../README.md").contains(&error));
}
