//! Work that grew with the square of a text, or had no bound.

use stlc::{Context, ErrorKind, Limits, Term};

use crate::common::{hash, term, verdict};

#[test]
fn the_assertions_of_a_text_share_one_bound() {
    let costly = "assert!(iter(20_000, |b| !b, true));";
    let mut context = Context::with_limits(Limits::default().with_total_work(1_000_000));
    context.load(costly).unwrap();
    let error = context.load(&costly.repeat(1_000)).unwrap_err();
    assert!(error.kind() == ErrorKind::Limit && error.to_string().contains("total_work"), "{error:?}");
    context.load(costly).unwrap();
}

#[test]
fn a_chain_of_definitions_costs_its_length() {
    let chain: String = (1..=4_000).map(|n| format!("let a{n} = a{}; assert!(a{n});", n - 1)).collect();
    Context::with_limits(Limits::default().with_total_work(4_000 * 4_000))
        .load(&format!("let a0 = true; {chain}"))
        .unwrap();
}

#[test]
fn a_long_name_is_hashed_once() {
    let name = "n".repeat(1 << 20);
    let many = term(&format!("assume {name}: bool -> bool; iter(200_000, {name}, true)")).normalize().unwrap();
    assert_eq!(hash(&many), hash(&many.clone()));
    assert_ne!(hash(&many), hash(&Term::from(true)));
}

#[test]
fn a_wide_enum_is_compared_by_its_tag() {
    let variants: String = (0..500).map(|n| format!("V{n},")).collect();
    term(&format!("enum C {{ {variants} }} assert!(|a: C, b: C| a != b || b == a); ()"));
    assert_eq!(verdict("|a: Option<u8>, b: Option<u8>| a != b || b == a"), "proved");
}

#[test]
fn a_call_that_reached_a_limit_leaves_nothing_behind() {
    let deep = term("|n| iter(n, |f| |x: nat| f(x) + 1, |x| x)(0)").with_limits(Limits::default().with_memory(1 << 20));
    let mut prepared = deep.prepare::<u64, u64>().unwrap();
    assert_eq!(prepared.call(&1_000).unwrap(), 1_000);
    assert_eq!(prepared.call(&1_000_000).unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(prepared.call(&1_000).unwrap(), 1_000);
}

#[test]
#[cfg(target_os = "linux")]
fn a_large_text_loads_in_a_small_address_space() {
    if std::env::var_os("STLC_IS_CONFINED").is_some() {
        return assert_eq!(term(&("let a = 1;".repeat(20_000) + "a")).extract::<u64>().unwrap(), 1);
    }
    let mut command = std::process::Command::new("sh");
    command.args(["-c", "ulimit -v 1150000 && exec \"$0\" a_large_text_loads"]).arg(std::env::current_exe().unwrap());
    let output = command.env("STLC_IS_CONFINED", "1").output().unwrap();
    assert!(String::from_utf8_lossy(&output.stdout).contains("1 passed"), "{output:?}");
}
