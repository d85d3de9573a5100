//! The REPL of the `stlc` command, in the usual notation: `cargo run --example repl`. It also runs piped input, and then
//! fails if any entry did.

fn main() -> std::process::ExitCode {
    stlc_cli::run(stlc_runtime::Context::new())
}
