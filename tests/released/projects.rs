//! Crates and commands of commit 9578a15.

use std::io::Write;
use std::process::{Command, Stdio};

use crate::common::scratch::Scratch;

#[test]
fn without_default_features_the_whole_api_is_there() {
    let scratch = Scratch::new("released_no_default_features");
    let manifest = std::fs::read_to_string(scratch.root.join("Cargo.toml")).unwrap();
    scratch.write("Cargo.toml", manifest.replace("{ package", "{ default-features = false, package"));
    let main = r#"
        stlc::stlc! { struct S { n: nat } fn get(s: S) -> nat { s.n } assert!(|s| get(s) >= 0); }
        fn main() -> Result<(), stlc::Error> {
            let mut context = stlc::Context::with_limits(stlc::Limits::default());
            context.declare::<S>()?;
            let term = context.parse("|s: S| s.n")?;
            print!("{:?} {}", term.equivalent(&term)?, term.prepare::<S, u64>()?.call(&S { n: get(S { n: 3 }) })?);
            print!(" {}", context.load_file("absent.stlc").unwrap_err().report().contains("absent"));
            Ok(())
        }"#;
    assert_eq!(scratch.run(main), "Equal 3 true");
}

#[test]
fn the_examples_run() {
    for (example, input, words) in [
        ("repl", "let id = |x| x;\nid(1)\n:type id\n", "1 : nat\nA -> A\n"),
        ("tour", "", "fourth_power(3) = 81"),
        ("policy", "", "read true, write true, write by the loaded rule false"),
        ("staging", "", "The eighth Fibonacci number is 21"),
    ] {
        let mut command = Command::new(env!("CARGO"));
        command.args(["run", "--offline", "--quiet", "--example", example]).current_dir(env!("CARGO_MANIFEST_DIR"));
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
        let output = child.wait_with_output().unwrap();
        let printed = String::from_utf8(output.stdout).unwrap();
        assert!(output.status.success() && printed.contains(words), "{example}: {printed}");
    }
}
