//! What several test crates share. Each uses only a part.
#![allow(dead_code)]

pub mod hostile;
pub mod random;
pub mod scratch;
pub mod size;

use std::hash::{DefaultHasher, Hash, Hasher};

use stlc::{Error, ErrorKind, Term};

#[track_caller]
pub fn term(text: &str) -> Term {
    Term::parse(text).unwrap()
}

/// The normal form, in the Rust spelling.
#[track_caller]
pub fn normal(text: &str) -> String {
    term(text).normalize().unwrap().to_string()
}

/// The error from checking or normalizing `text`.
#[track_caller]
pub fn error(text: &str) -> Error {
    match Term::parse(text).and_then(|term| term.normalize()) {
        Ok(term) => panic!("`{text}` should fail, but gives {term:?}"),
        Err(error) => error,
    }
}

#[track_caller]
pub fn assert_fails(text: &str, kind: ErrorKind, words: &str) {
    let error = error(text);
    assert!(error.kind() == kind && error.to_string().contains(words), "wanted {kind:?} with {words:?}, got {error:?}");
}

pub fn hash(value: &impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

/// The cells of each row but the first of a tab-separated table.
pub fn rows(table: &str) -> Vec<Vec<&str>> {
    table.lines().skip(1).map(|line| line.split('\t').collect()).collect()
}

/// Runs `test` on a stack of 2 MiB, whatever the test runner gives its own threads.
pub fn on_small_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(2 << 20).spawn(test).unwrap().join().unwrap();
}

/// What becomes of `assert!(claim);`. One that holds only where nothing overflows is undecided.
#[track_caller]
pub fn verdict(claim: &str) -> &'static str {
    verdict_within(stlc::Limits::default(), claim)
}

/// The same, under other limits.
pub fn verdict_within(limits: stlc::Limits, claim: &str) -> &'static str {
    match stlc::Context::with_limits(limits).parse(&format!("assert!({claim}); ()")) {
        Ok(term) if term.warnings().iter().any(|warning| warning.to_string().contains("overflows")) => "undecided",
        Ok(_) => "proved",
        Err(error) if error.to_string().contains("assertion failed") => "refuted",
        Err(error) if error.kind() == ErrorKind::Limit => "undecided",
        Err(error) => panic!("{claim}: {error:?}"),
    }
}
