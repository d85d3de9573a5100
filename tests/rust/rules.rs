//! Whole rules. Each file has its items, then claims under `// proved`, then claims under `// refuted`.

use std::fmt::Write;

use stlc::{Context, ErrorKind};

use crate::common::scratch::Scratch;

fn files() -> Vec<(String, String)> {
    let entries = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/rust/rules"))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    entries
        .map(|path| (path.file_stem().unwrap().to_str().unwrap().to_owned(), std::fs::read_to_string(path).unwrap()))
        .collect()
}

#[test]
fn each_claim_gets_its_verdict() {
    assert!(files().len() >= 8);
    for (name, text) in files() {
        let ((sound, refuted), mut context) = (text.split_once("// refuted\n").unwrap(), Context::new());
        context.load(sound).unwrap_or_else(|error| panic!("{name}: {error:?}"));
        assert!(context.warnings().is_empty(), "{name}: {:?}", context.warnings());
        for claim in refuted.lines() {
            let error = context.load(claim).unwrap_err();
            assert!(error.kind() == ErrorKind::Assertion && error.to_string().contains(" is "), "{name}: {error:?}");
        }
    }
}

#[test]
fn each_compiles_unchanged_and_is_clean_under_clippy() {
    let mut library = String::new();
    for (name, text) in files() {
        writeln!(library, "pub mod {name} {{ stlc::stlc! {{\n{}}} }}", text.split_once("// refuted").unwrap().0)
            .unwrap();
    }
    let scratch = Scratch::new("rules");
    scratch.write("src/lib.rs", library + "const _: () = assert!(calendar::days_in_month(2, 2024) == 29);");
    scratch.succeed(&["clippy"]);
}

#[test]
fn a_panic_refutes_a_claim_at_its_operation() {
    let text = include_str!("rules/token_bucket.txt");
    let error = Context::new().load(text).unwrap_err();
    let operator = &text[error.span().unwrap()];
    assert!(
        matches!(operator, "*" | "+") && error.to_string().contains(&format!("this `{operator}` overflows")),
        "{error:?}"
    );
    assert!(error.to_string().contains("`ms` is"), "{error:?}");
}
