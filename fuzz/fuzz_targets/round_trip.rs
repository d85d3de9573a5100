//! Text → check → normalize → print → parse, and the planning of native functions.

#![no_main]
#![forbid(unsafe_code)]

// A procedural macro cannot be a dependency, so the part of it that needs no compiler is built in.
#[allow(dead_code)]
#[path = "../../stlc-macros/src/expand.rs"]
mod expand;
#[allow(dead_code)]
#[path = "../../stlc-macros/src/native/mod.rs"]
mod native;

use expand::{Input, Surroundings};
use stlc_runtime::{Context, Error, ErrorKind, Limits, Spelling, Term, Verdict};

/// Low, so that each input is quick.
const LIMITS: Limits = Limits::NONE.with_steps(50_000).with_type_size(2_000).with_solver_effort(50_000);

libfuzzer_sys::fuzz_target!(|text: &str| {
    // A macro call may read files and raise its limits.
    if !text.contains(['"', '#']) {
        let limited = format!("#![limits(steps = 50_000, type_size = 2_000, solver_effort = 50_000)] {text}");
        let parsed = expand::parse(Input::Text(limited), false, &|_| String::new());
        drop(expand::expand(parsed, Surroundings { has_runtime: true, ..Surroundings::default() }));
    }
    // A textbook's term need not read back: its base types and free variables are declared nowhere.
    let mut textbook = Context::textbook();
    textbook.set_limits(LIMITS);
    for entry in textbook.entries(text).unwrap_or_default().iter().filter(|_| !text.contains('"')) {
        if let Ok(Some(term)) = textbook.run(entry) {
            drop(
                term.normalize()
                    .and_then(|normal| normal.subterm())
                    .map(|normal| normal.expr().spelled(Spelling::default().following(text)).to_string()),
            );
        }
    }
    if text.contains("textbook") {
        return;
    }
    let mut context = Context::with_limits(LIMITS);
    match context.parse(text) {
        Ok(term) => {
            if let Err(error) = context.load(text).and_then(|()| exercise(&term, &context)) {
                assert!(matches!(error.kind(), ErrorKind::Limit | ErrorKind::Overflow | ErrorKind::Panic), "{error:?}");
            }
        }
        Err(error) => assert!(error.span().is_none_or(|span| text.get(span).is_some()) && !error.report().is_empty()),
    }
});

fn exercise(term: &Term, context: &Context) -> Result<(), Error> {
    round_trip(term, context)?;
    let (normal, weak_head, eta_long) = (term.normalize()?, term.weak_head()?, term.eta_long()?);
    assert!(normal.is_normal() && eta_long.is_normal());
    assert_eq!(term.is_normal(), *term == normal);
    assert_eq!(weak_head.normalize()?, normal);
    assert!(term.convertible(&normal)?);
    assert_eq!(term.equivalent(&eta_long)?, Verdict::Equal);
    [normal, weak_head, eta_long].iter().try_for_each(|result| round_trip(result, context))
}

fn round_trip(term: &Term, context: &Context) -> Result<(), Error> {
    for text in [format!("{term}"), format!("{term:#}")] {
        assert_eq!(context.parse(&text)?, *term, "{text}");
    }
    Ok(())
}
