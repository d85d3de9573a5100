// The `main` of a batch of modules, and no module of the test. For each of the `TRIALS` it prints lines of three cells:
// how a call ended, its input, and what it gave. The last line of a trial counts the calls that returned.

use std::cell::Cell;
use std::fmt::Debug;
use std::panic::{self, AssertUnwindSafe};

type Show<'a> = &'a mut dyn FnMut(&dyn Debug);
type Runner = fn(&[u64], Show);

struct Trial {
    run: Runner,
    /// How many values each parameter takes.
    sizes: &'static [u64],
    /// How many inputs to try. If there are more, they are sampled.
    count: u64,
    /// How many calls that return are printed, each with another outcome. The first call that fails is printed too.
    rows: usize,
}

/// The payloads of the panics that are not the function's own.
struct Excluded;
struct Breach;

thread_local!(static DEPTH: Cell<usize> = const { Cell::new(0) });

fn enter(is_admitted: bool) {
    if DEPTH.replace(DEPTH.get() + 1) == 0 && !is_admitted {
        panic::panic_any(Excluded);
    }
    check(is_admitted);
}

/// Whether the call that ends is the outermost.
fn leave() -> bool {
    DEPTH.replace(DEPTH.get() - 1) == 1
}

fn check(holds: bool) {
    if !holds {
        panic::panic_any(Breach);
    }
}

fn call(run: Runner, numbers: &[u64], show: Show) -> &'static str {
    DEPTH.set(0);
    match panic::catch_unwind(AssertUnwindSafe(|| run(numbers, show))) {
        Ok(()) => "returns",
        Err(payload) if payload.is::<Excluded>() => "is not admitted",
        Err(payload) if payload.is::<Breach>() => "breaks a contract",
        Err(_) => "panics",
    }
}

fn main() {
    panic::set_hook(Box::new(|_| {}));
    for &Trial { run, sizes, count, rows } in TRIALS {
        let total = sizes.iter().fold(1, |total: u64, &size| total.saturating_mul(size));
        let (mut random, mut numbers) = (random::Random::new(total), vec![0; sizes.len()]);
        let (mut outcomes, mut has_failed, mut admitted) = (Vec::new(), false, 0);
        for input in 0..count {
            // The factor is a prime above any `count`, so this visits every input once, in a scattered order.
            let mut rest = input * 1_000_003 % total;
            for at in 0..sizes.len() {
                numbers[at] = if count == total {
                    rest % sizes[at]
                } else {
                    // The low numbers are the `None`s, the errors and the zeros.
                    (random.bits() >> if random.one_in(4) { 62 } else { 0 }) % sizes[at]
                };
                rest /= sizes[at];
            }
            let (is_wanted, mut shown, mut steps) = (outcomes.len() < rows, Vec::new(), 0);
            let end = call(run, &numbers, &mut |value| {
                steps += 1;
                if is_wanted {
                    shown.push(format!("{value:?}"));
                }
            });
            admitted += u64::from(steps == 2);
            if end != "returns" && !has_failed {
                has_failed = true;
                let mut input = String::new();
                call(run, &numbers, &mut |value| input = format!("{value:?}"));
                println!("{end}\t{input}\t");
            } else if shown.len() == 2 && !outcomes.contains(&shown[1]) {
                println!("{end}\t{}\t{}", shown[0], shown[1]);
                outcomes.extend(shown.pop());
            }
            if has_failed && outcomes.len() == rows {
                break;
            }
        }
        println!("count\t{admitted}\t");
    }
}
