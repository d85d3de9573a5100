// The start of the programs that `rustc_oracle.rs` writes. It is no module of the tests.
#![allow(warnings, arithmetic_overflow)]

use std::fmt::Debug;
use std::panic::{AssertUnwindSafe, catch_unwind};

use stlc::{Context, Data, Term};

type nat = u64;

fn iter<T>(count: u64, step: impl Fn(T) -> T, start: T) -> T {
    (0..count).fold(start, |state, _| step(state))
}

fn k(n: u64, b: bool) -> u64 {
    if b { n + 1 } else { 2 }
}

/// Shows failed assertions, and not the overflows that are expected.
fn quiet() {
    std::panic::set_hook(Box::new(|panic| {
        if !panic.to_string().contains("with overflow") {
            eprintln!("{panic}");
        }
    }));
}

fn attempt<T>(work: impl FnOnce() -> T) -> Option<T> {
    catch_unwind(AssertUnwindSafe(work)).ok()
}

/// Returns 1 if Rust has an answer to compare with.
fn closed<T: Data + Debug + PartialEq>(name: &str, term: &Term, rust: fn() -> T) -> usize {
    attempt(rust).map(|expected| assert_eq!(term.extract::<T>().unwrap(), expected, "{name}")).iter().count()
}

/// Returns how many calls were compared with the evaluator, and how many with plain Rust.
fn function<A: Inputs, B: Inputs, R: Inputs>(
    text: &str,
    emitted: fn(A, B) -> R,
    plain: Option<fn(A, B) -> R>,
) -> (usize, usize) {
    let mut context = Context::new();
    context.define("f", &Term::parse(text).unwrap()).unwrap();
    let mut evaluator = context.parse("|(a, b)| f(a, b)").unwrap().prepare::<(A, B), R>().unwrap();
    let mut counts = (0, 0);
    for (a, b) in <(A, B)>::all() {
        let (evaluated, emitted) = (evaluator.call(&(a, b)).ok(), attempt(|| emitted(a, b)));
        // Emitted code may drop an unused overflow that the evaluator meets, but must not add one.
        if evaluated.is_some() {
            assert_eq!(emitted, evaluated, "{text} on {a:?} and {b:?}");
            counts.0 += 1;
        }
        if let Some(expected) = plain.and_then(|plain| attempt(|| plain(a, b))) {
            assert_eq!((emitted, evaluated), (Some(expected), Some(expected)), "{text} on {a:?} and {b:?}");
            counts.1 += 1;
        }
    }
    counts
}

/// Every value of a finite type, with three samples for a number.
trait Inputs: Data + Copy + Debug + PartialEq {
    fn all() -> Vec<Self>;
}

macro_rules! inputs {
    ([$($name:ident),*] $ty:ty = $all:expr) => {
        impl<$($name: Inputs),*> Inputs for $ty {
            fn all() -> Vec<Self> {
                $all.into_iter().collect()
            }
        }
    };
}

inputs!([] bool = [false, true]);
inputs!([] u64 = [0, 2, 5]);
inputs!([]() = [()]);
inputs!([] Role = [Role::Guest, Role::Member, Role::Admin]);
inputs!([] Shape = Inputs::all().into_iter().map(|(a, b)| Shape::Tagged(a, b)).chain([Shape::Dot, Shape::Line(1)]));
inputs!([] Point = Inputs::all().into_iter().map(|(x, flag)| Point { x, flag }));
inputs!([A](A,) = A::all().into_iter().map(|a| (a,)));
inputs!([A, B](A, B) = A::all().into_iter().flat_map(|a| B::all().into_iter().map(move |b| (a, b))));
inputs!([A, B, C](A, B, C) = Inputs::all().into_iter().map(|(a, (b, c))| (a, b, c)));
inputs!([A] Option<A> = A::all().into_iter().map(Some).chain([None]));
inputs!([A, B] Result<A, B> = A::all().into_iter().map(Ok).chain(B::all().into_iter().map(Err)));
inputs!([A, B] Both<A, B> = Inputs::all().into_iter().map(|(left, right)| Both { left, right }));
