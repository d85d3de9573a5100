//! What the benchmarks share. Each uses only a part.
#![allow(dead_code)]

pub mod ghc;
pub mod textbook;

use std::time::Instant;

use stlc::{Context, Limits};

/// Each workload, with the nodes in its normal form: variables, applications and λs.
pub const WORKLOADS: [(&str, usize); 4] = [
    ("numeral_5m", 2 * 5_000_000 + 3),
    ("numeral_10m", 2 * 10_000_000 + 3),
    ("tree_2m", (4 << 20) - 1),
    ("tree_8m", (4 << 22) - 1),
];

pub fn workloads() -> Context {
    let mut context = Context::with_limits(Limits::NONE);
    context.load(include_str!("../workloads.stlc")).unwrap();
    context
}

pub fn seconds(work: impl FnOnce()) -> f64 {
    let start = Instant::now();
    work();
    start.elapsed().as_secs_f64()
}

/// The median time of each contestant. They take turns, so that a slow spell of the machine hits them all.
pub fn race<const N: usize>(rounds: usize, mut contestants: [&mut dyn FnMut(); N]) -> [f64; N] {
    medians(rounds, || contestants.each_mut().map(seconds))
}

pub fn medians<const N: usize>(rounds: usize, round: impl FnMut() -> [f64; N]) -> [f64; N] {
    let times: Vec<[f64; N]> = std::iter::repeat_with(round).take(rounds).collect();
    std::array::from_fn(|index| {
        let mut own: Vec<f64> = times.iter().map(|round| round[index]).collect();
        own.sort_by(f64::total_cmp);
        own[rounds / 2]
    })
}

/// The most memory that this process has held, from Linux's `/proc`.
pub fn peak_mebibytes() -> f64 {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let kibibytes =
        status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.trim().strip_suffix(" kB")?.parse::<f64>().ok());
    kibibytes.map_or(f64::NAN, |kibibytes| kibibytes / 1024.0)
}
