//! What Ctrl-C does to an evaluation. It reaches all threads, so this test has a process to itself.

use std::thread;
use std::time::Duration;

use stlc_runtime::{Limits, Term};

#[test]
fn an_interrupt_ends_a_running_evaluation_and_no_later_one() {
    let endless = Term::parse("iter(18446744073709551615, |b| !b, true)").unwrap().with_limits(Limits::NONE);
    let worker = thread::spawn(move || endless.normalize());
    while !worker.is_finished() {
        stlc_runtime::__private::interrupt();
        thread::sleep(Duration::from_millis(5));
    }
    assert_eq!(worker.join().unwrap().unwrap_err().to_string(), "interrupted");
    assert!(Term::parse("iter(100_000, |b| !b, true)").unwrap().extract::<bool>().unwrap());
}
