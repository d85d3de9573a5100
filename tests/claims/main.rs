//! Claims about numbers: the tables of them, and generated ones against brute force and against Z3.

#[path = "../common/mod.rs"]
mod common;

mod advice;
mod generate;
mod model;
mod signed;

use std::collections::BTreeMap;
use std::io::Write;
use std::process::{Command, Stdio};

use common::random::Random;
use common::size::scaled;
use common::verdict;
use generate::Generator;

#[test]
fn each_listed_claim_gets_its_verdict() {
    let rows = common::rows(include_str!("../conformance/claims.tsv"));
    for row in &rows {
        assert_eq!(verdict(row[0]), row[1], "{}", row[0]);
    }
    assert_eq!(rows.len(), 200);
}

#[test]
fn claims_about_products_are_decided_with_no_warning() {
    let tables = [include_str!("../conformance/products.tsv"), include_str!("../conformance/everyday.tsv")];
    let rows = tables.map(common::rows).concat();
    for row in &rows {
        match stlc::Term::parse(&format!("assert!({}); ()", row[0])) {
            Ok(term) => assert!(row[1] == "proved" && term.warnings().is_empty(), "{}", row[0]),
            Err(error) => assert!(row[1] == "refuted" && error.to_string().contains("assertion failed"), "{error:?}"),
        }
    }
    assert_eq!(rows.len(), 17 + 30);
}

#[test]
fn a_power_of_two_is_split_though_it_is_computed() {
    for claim in [
        "|a: i8, b: i16, c: u32| { let n = b as i64 % (c as i64 + 1); \
            !(n.max(0) as u64).is_power_of_two() || ((a as i64 + (n - 1)) & -n).rem_euclid(n) == 0 }",
        "|a: u32, n: u32| n > 1 << 31 || a % n.next_power_of_two() == a & (n.next_power_of_two() - 1)",
        "|a: u32, b: u16, c: u32| { let n = b as u32 % c.max(1); !n.is_power_of_two() || (a & n.wrapping_neg()) % n == 0 }",
    ] {
        assert_eq!(verdict(claim), "proved", "{claim}");
    }
}

#[test]
fn signed_products_agree_with_brute_force() {
    let (mut random, mut proved) = (Random::new(3), 0);
    for _ in 0..scaled(200) {
        let claim = signed::Claim::new(&mut random, true);
        let holds = claim.holds_where_tried(&mut random);
        assert_eq!(verdict(&claim.text()), if holds { "proved" } else { "refuted" }, "{}", claim.text());
        proved += usize::from(holds);
    }
    assert!((scaled(100)..=scaled(170)).contains(&proved), "{proved}");
}

/// Half the claims are small, and brute force judges them. The others are tried on samples, and given to Z3 if it can read them.
/// A tenth of the usual effort keeps the run short.
#[test]
#[ignore = "needs `z3`; STLC_CLAIMS sets how many, and STLC_SEED which"]
fn signed_products_agree_with_z3_and_brute_force() {
    let count = std::env::var("STLC_CLAIMS").map_or(20_000, |count| count.parse().unwrap());
    let seed = std::env::var("STLC_SEED").map_or(4, |seed| seed.parse().unwrap());
    let (mut random, mut tally, mut for_z3, mut script) =
        (Random::new(seed), BTreeMap::new(), Vec::new(), String::new());
    for index in 0..count {
        let is_small = index % 2 == 0;
        let claim = signed::Claim::new(&mut random, is_small);
        let (text, holds) = (claim.text(), claim.holds_where_tried(&mut random));
        let ours = common::verdict_within(stlc::Limits::default().with_solver_effort(1_000_000), &text);
        assert!(if holds { ours != "refuted" || !is_small } else { ours != "proved" }, "{ours}: {text}");
        if ours == "undecided" {
            println!("undecided: {text}");
        }
        match claim.smt().filter(|_| holds && !is_small) {
            Some(smt) => {
                script += &smt;
                for_z3.push((text, ours));
            }
            None if is_small => *tally.entry((ours, "brute force")).or_insert(0) += 1,
            None => *tally.entry((ours, "samples")).or_insert(0) += 1,
        }
    }
    let answers = z3(script, "-t:200");
    assert_eq!(answers.lines().count(), for_z3.len(), "{answers}");
    for ((text, ours), theirs) in for_z3.iter().zip(answers.lines()) {
        assert!(!matches!((*ours, theirs), ("proved", "sat") | ("refuted", "unsat")), "{ours}: {text}");
        *tally.entry((ours, theirs)).or_insert(0) += 1;
    }
    println!("{tally:?}");
    let undecided: usize = tally.iter().filter(|((ours, _), _)| *ours == "undecided").map(|(_, count)| count).sum();
    assert!(undecided * 10 <= count);
}

/// Z3's answers, one on a line.
fn z3(script: String, timeout: &str) -> String {
    let mut z3 =
        Command::new("z3").args(["-in", timeout]).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let mut input = z3.stdin.take().unwrap();
    let writer = std::thread::spawn(move || input.write_all(script.as_bytes()).unwrap());
    let answers = String::from_utf8(z3.wait_with_output().unwrap().stdout).unwrap();
    writer.join().unwrap();
    answers
}

#[test]
fn bounded_claims_agree_with_brute_force() {
    let (mut random, mut proved) = (Random::new(1), 0);
    for _ in 0..scaled(400) {
        let claim = Generator::new(&mut random, 3).claim(Some(9));
        let holds = (0..1_000).all(|index| claim.holds(&[index % 10, index / 10 % 10, index / 100]));
        assert_eq!(verdict(&claim.text()), if holds { "proved" } else { "refuted" }, "{}", claim.text());
        proved += usize::from(holds);
    }
    assert!((scaled(100)..=scaled(300)).contains(&proved), "{proved}");
}

#[test]
#[ignore = "needs `z3`; STLC_CLAIMS sets how many"]
fn claims_agree_with_z3() {
    let count = std::env::var("STLC_CLAIMS").map_or(21_000, |count| count.parse().unwrap());
    let mut random = Random::new(2);
    let claims: Vec<_> = (0..count).map(|index| Generator::new(&mut random, 2 + index % 3).claim(None)).collect();
    let script = claims.iter().map(model::Claim::smt).collect();
    let reader = std::thread::spawn(move || z3(script, "-t:2000"));
    let ours: Vec<&str> = claims.iter().map(|claim| verdict(&claim.text())).collect();
    let (answers, mut tally) = (reader.join().unwrap(), BTreeMap::new());
    assert_eq!(answers.lines().count(), count, "{answers}");
    for ((claim, ours), theirs) in claims.iter().zip(ours).zip(answers.lines()) {
        assert!(!matches!((ours, theirs), ("proved", "sat") | ("refuted", "unsat")), "{ours}: {}", claim.text());
        if ours == "undecided" && theirs != "unknown" {
            println!("only Z3 decides ({theirs}): {}", claim.text());
        }
        *tally.entry((ours, theirs)).or_insert(0) += 1;
    }
    println!("{tally:?}");
    assert!((tally[&("proved", "unsat")] + tally[&("refuted", "sat")]) * 100 >= count * 97);
}
