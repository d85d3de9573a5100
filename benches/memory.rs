//! Peak heap use, counted by the allocator. A vector that grows counts with its old and its new block at once.

mod common;

use std::hint::black_box;

use common::{WORKLOADS, workloads};
use peak_alloc::PeakAlloc;

#[global_allocator]
static ALLOCATOR: PeakAlloc = PeakAlloc;

stlc::stlc! {
    let either = |p, q| |x| p(x) || q(x);
    let twice = |f, x| f(f(x));
    fn rule(p: nat -> bool, size: nat) -> bool { either(p, |n| twice(|m| m + n, 1) <= 4096)(size) }
}

fn peak_bytes(work: impl FnOnce()) -> usize {
    ALLOCATOR.reset_peak_usage();
    let before = ALLOCATOR.current_usage();
    work();
    ALLOCATOR.peak_usage() - before
}

fn main() {
    let context = workloads();
    println!("| workload | nodes of output | peak | a node |\n|---|---|---|---|");
    for (name, nodes) in WORKLOADS {
        let term = context.parse(name).unwrap();
        let bytes = peak_bytes(|| drop(term.normalize().unwrap()));
        println!("| `{name}` | {nodes} | {} MiB | {:.1} bytes |", bytes >> 20, bytes as f64 / nodes as f64);
    }
    let bytes = peak_bytes(|| (0..1_000_000).for_each(|size| _ = black_box(rule(|n| n % 7 == 0, black_box(size)))));
    println!("\nA million calls of an emitted function allocate {bytes} bytes.");
}
