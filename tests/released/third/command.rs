//! The subcommands, flags and `--json` keys that the `stlc` command gained, and a sheet in the notation that it gained.

use std::process::Command;
use std::sync::LazyLock;

use serde_json::{Value, json};

static EXECUTABLE: LazyLock<String> = LazyLock::new(|| {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["build", "--offline", "--package", "stlc-cli", "--message-format", "json"]);
    let output = cargo.current_dir(env!("CARGO_MANIFEST_DIR")).output().unwrap();
    let messages = objects(&String::from_utf8(output.stdout).unwrap());
    messages.iter().find_map(|message| message["executable"].as_str()).expect("the command builds").to_owned()
});

fn objects(lines: &str) -> Vec<Value> {
    lines.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

/// What the command writes with `--json`, if it exits with `status`.
#[track_caller]
fn answers(status: i32, arguments: &[&str]) -> Vec<Value> {
    let output = Command::new(&*EXECUTABLE).args(arguments).arg("--json").output().unwrap();
    assert_eq!(output.status.code(), Some(status), "{arguments:?}");
    objects(&String::from_utf8(output.stdout).unwrap())
}

#[test]
fn the_sheet_keeps_its_answers() {
    let stored = objects(include_str!("sheet.answers"));
    let answers = answers(0, &["run", concat!(env!("CARGO_MANIFEST_DIR"), "/tests/released/third/sheet.txt")]);
    assert_eq!(answers.len(), stored.len());
    for (answer, stored) in answers.iter().zip(&stored) {
        for key in ["de_bruijn", "type", "free"] {
            assert_eq!(answer[key], stored[key], "the {key} of {}", stored["term"]);
        }
    }
}

#[test]
fn closed_and_letters_change_what_is_accepted() {
    answers(0, &["check", "-e", "f x"]);
    answers(1, &["check", "--closed", "-e", "f x"]);
    assert_eq!(answers(0, &["run", "--letters", "-e", "λxy. xz"])[0]["de_bruijn"], "λ λ 1 z");
}

#[test]
fn infer_keeps_its_keys() {
    let typed = &answers(0, &["infer", "-e", "λf. f true"])[0];
    assert!(typed["term"].is_string() && typed["de_bruijn"] == "λ 0 true" && typed["type"] == "(bool -> A) -> A");
    assert!(typed["free"] == json!({}) && typed["unknowns"][0].is_string() && typed["failure"].is_null());
    for (list, rule, detail) in [("constraints", "T-App", "term"), ("unification", "bind", "binding")] {
        let first = &typed[list][0];
        assert!(first["constraint"] == 1 && first["rule"] == rule, "{first}");
        assert!(first["sides"][1].is_string() && first[detail].is_string(), "{first}");
    }
    let refused = &answers(1, &["infer", "-e", "λx. x x"])[0];
    assert!(refused["type"].is_null() && refused["failure"].is_string());
}

#[test]
fn find_keeps_its_keys() {
    let [found, classical, falsified] = &answers(0, &["find", "-e", "a: A ⊢ _ : B → A; A ∨ ¬A; A → B"])[..]
    else {
        panic!("three answers")
    };
    assert!(found["term"].is_string() && found["de_bruijn"] == "λ a" && found["type"] == "B -> A");
    assert_eq!(found["free"], json!({ "a": "A" }));
    assert!(classical.get("term") == Some(&Value::Null) && classical["classical"] == true);
    assert!(falsified["classical"] == false && falsified["false_when"] == json!({ "A": true, "B": false }));
}

#[test]
fn derive_marks_a_failure_and_shows_logic() {
    assert!(answers(1, &["derive", "-e", "true 1"])[0]["derivations"][0]["failure"].is_string());
    assert_eq!(answers(0, &["derive", "--logic", "-e", "λx:A. x"])[0]["derivations"][0]["rule"], "→I");
}

#[test]
fn steps_take_their_flags() {
    let step = &answers(0, &["steps", "--eta", "--de-bruijn", "-e", "λf x. f x"])[0];
    assert!(step["rule"] == "η" && step["de_bruijn"] == "λ 0");
    for (term, end) in [
        ("(λx. x x) y", "done"),
        ("(λx. x x) (λx. x x)", "cycle"),
        ("(λx. x x x) (λx. x x x)", "growth"),
        ("1 + 1 + 1 + 1 + 1 + 1", "stopped"),
    ] {
        let steps = answers(0, &["steps", "--untyped", "--max-steps", "3", "-e", term]);
        assert!(steps[0]["step"] == 1 && steps[0]["term"].is_string() && steps[0]["type"].is_null());
        assert_eq!(steps[steps.len() - 1]["end"], end);
    }
}
