//! Peak memory. Large arenas are mapped past the allocator, so each workload has a process of its own to be measured.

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
    if let [_, flag, name] = &std::env::args().collect::<Vec<_>>()[..]
        && flag == "--child"
    {
        let (term, before) = (workloads().parse(name).unwrap(), common::peak_mebibytes());
        drop(term.normalize().unwrap());
        return print!("{}", common::peak_mebibytes() - before);
    }
    println!("| workload | nodes of output | peak | a node |\n|---|---|---|---|");
    for (name, nodes) in WORKLOADS {
        let child =
            std::process::Command::new(std::env::current_exe().unwrap()).args(["--child", name]).output().unwrap();
        let peak: f64 = String::from_utf8(child.stdout).unwrap().parse().unwrap();
        println!("| `{name}` | {nodes} | {peak:.0} MiB | {:.1} bytes |", peak * 1024.0 * 1024.0 / nodes as f64);
    }
    let bytes = peak_bytes(|| (0..1_000_000).for_each(|size| _ = black_box(rule(|n| n % 7 == 0, black_box(size)))));
    println!("\nA million calls of an emitted function allocate {bytes} bytes.");
}
