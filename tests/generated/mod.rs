//! Tests over generated programs. The generator, the reducer and the denotation share no code with the product.

#[path = "../common/mod.rs"]
mod common;

mod denotation;
mod generate;
mod model;
mod reducer;
mod spelling;

mod ascriptions;
mod edges;
mod equivalence;
mod explanations;
mod repeated_calls;
mod rustc_oracle;
mod scarce;
mod theorems;
mod typing_rules;

use proptest::collection::vec;
use proptest::prelude::any;
use proptest::test_runner::{Config, RngSeed, TestCaseResult, TestError, TestRunner};

use generate::Choices;

/// Runs `property` on seeded lists of choices. A failing list is shrunk, and a shorter one gives a simpler term.
fn for_all(cases: usize, property: impl Fn(Choices) -> TestCaseResult) {
    let cases = cases.try_into().unwrap();
    let config = Config { cases, rng_seed: RngSeed::Fixed(0x571c), failure_persistence: None, ..Config::default() };
    let outcome = TestRunner::new(config).run(&vec(any::<u8>(), 0..3000), |bytes| property(Choices::new(bytes)));
    if let Err(TestError::Fail(reason, _) | TestError::Abort(reason)) = outcome {
        panic!("{reason}");
    }
}

/// What `generate` makes of the same lists.
fn samples<T>(count: usize, generate: impl Fn(Choices) -> T) -> Vec<T> {
    let all = std::cell::RefCell::new(Vec::new());
    for_all(count, |choices| {
        all.borrow_mut().push(generate(choices));
        Ok(())
    });
    all.into_inner()
}
