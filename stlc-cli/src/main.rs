//! The `stlc` command.

#![forbid(unsafe_code)]

fn main() -> std::process::ExitCode {
    stlc_cli::run(stlc_runtime::Context::textbook())
}
