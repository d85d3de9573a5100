//! The examples do what they say.

mod common;

use std::io::Write;
use std::process::{Command, Stdio};

use common::scratch::empty_directory;

/// Whether the example succeeds, and what it prints.
fn run(example: &str, arguments: &[&str], input: &str) -> (bool, String) {
    let mut command = Command::new(env!("CARGO"));
    command
        .args(["run", "--offline", "--quiet"])
        .args(cfg!(feature = "verify").then_some("--features=verify"))
        .args(["--example", example, "--"])
        .args(arguments)
        .current_dir(env!("CARGO_MANIFEST_DIR"));
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    (output.status.success(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
}

#[track_caller]
fn assert_prints(outcome: (bool, String), succeeds: bool, words: &str) {
    assert!(outcome.0 == succeeds && outcome.1.contains(words), "wanted {words:?}, got {outcome:?}");
}

#[test]
fn the_tour_and_staging_run() {
    assert_prints(run("tour", &[], ""), true, "fourth_power(3) = 81");
    let three = "  multiplying two matrices\n".repeat(3);
    assert_prints(
        run("staging", &[], ""),
        true,
        &format!("(a + x * (b + x * (c + x * 0)))\n{three}The eighth Fibonacci number is 21"),
    );
}

#[test]
#[cfg(feature = "verify")]
fn the_verified_limiter_passes_a_burst_and_what_it_earns() {
    assert_prints(run("verify", &[], ""), true, "Of 20 requests in one second, 9 passed.");
}

#[test]
fn the_policy_takes_a_narrower_rule_and_refuses_a_wider_one() {
    assert_prints(run("policy", &[], ""), true, "size: 2000 }: read true, write true, write by the loaded rule false");
    let file = empty_directory().join("loaded.stlc");
    std::fs::write(&file, "let allow = |r: Request| r.role == Role::Member && r.owner && r.size <= 4097;").unwrap();
    assert_prints(
        run("policy", &[file.to_str().unwrap()], ""),
        false,
        "would allow Request { role: Member, owner: true, size: 4097 }",
    );
}

#[test]
fn the_repl_runs_piped_input() {
    let file = empty_directory().join("loaded.stlc");
    std::fs::write(&file, "let loaded = 5;").unwrap();
    let input = format!(
        "use prelude;\n\nlet n = 1;\nlet n = n + 1; n\nn // (\nfn f(b: bool) -> bool {{\n!b\n}}\n:type compose\n:whnf (λx y. x) f\n:eta f\n\
        :equiv |a, b| a && b, |a, b| b && a\n:equiv f, id\n:load {}\nloaded",
        file.display()
    );
    let (succeeded, output) = run("repl", &[], &input);
    let answers = "2 : nat\n2 : nat\n(A -> B) -> (C -> A) -> C -> B\nλy b. !b\n|b| !b\nequal\ndifferent: when `b` is";
    assert!(succeeded && output.starts_with(answers) && output.ends_with("5 : nat\n"), "{output}");
    assert_prints(run("repl", &[], ":help"), true, ":equiv A, B");
}

#[test]
fn the_repl_goes_on_after_an_error_and_then_fails() {
    assert_prints(run("repl", &[], "let a = 1;\noops\na"), false, "1 : nat\nerror: cannot find `oops`");
    assert_prints(run("repl", &[], "(1,"), false, "found the end of the input");
    assert_prints(run("repl", &[], ":what"), false, "unknown command");
}
