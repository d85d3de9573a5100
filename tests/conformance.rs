//! Answers that other systems gave. See `conformance/README.md`.

mod common;

use common::scratch::Scratch;
use common::{error, rows, term};
use stlc::ErrorKind;

const ACCEPTED: &str = include_str!("conformance/accepted.tsv");

#[test]
fn accepted_terms_give_the_listed_answers() {
    let rows = rows(ACCEPTED);
    assert_eq!(rows.len(), 600);
    for row in rows {
        let [source, ty, normal, weak_head, eta_long] = row[..] else { panic!("five columns: {row:?}") };
        let term = term(source);
        assert_eq!(term.ty().to_string(), ty, "{source}");
        assert_eq!(term.normalize().unwrap().de_bruijn().to_string(), normal, "{source}");
        assert_eq!(term.eval().unwrap().read_back().unwrap().de_bruijn().to_string(), normal, "{source}");
        assert_eq!(term.weak_head().unwrap().de_bruijn().to_string(), weak_head, "{source}");
        let expanded = term.eta_long().unwrap().de_bruijn().to_string();
        assert!(eta_long == "-" || expanded == eta_long, "{source} gave {expanded}");
    }
}

#[test]
fn accepted_terms_give_the_same_answers_through_the_macro() {
    let rows = rows(ACCEPTED);
    let terms: String = rows.iter().map(|row| format!("stlc::stlc!({}),\n", row[0])).collect();
    let main = format!(
        "#![allow(mixed_script_confusables, confusable_idents)]
        static TERMS: &[stlc::Term] = &[{terms}];
        fn main() {{ for term in TERMS {{ println!(\"{{}}\\t{{}}\", term.ty(), term.de_bruijn()); }} }}"
    );
    let expected: String = rows.iter().map(|row| format!("{}\t{}\n", row[1], row[2])).collect();
    assert_eq!(Scratch::new("conformance").run(&main), expected);
}

#[test]
fn rejected_terms_are_type_errors() {
    let rows = rows(include_str!("conformance/rejected.tsv"));
    assert_eq!(rows.len(), 300);
    for row in rows {
        assert_eq!(error(row[0]).kind(), ErrorKind::Type, "{}", row[0]);
    }
}

#[test]
#[ignore = "needs the table that STLC_LAMBDA_N_WAYS names"]
fn lambda_n_ways_terms_give_the_listed_answers() {
    let table = std::fs::read_to_string(std::env::var_os("STLC_LAMBDA_N_WAYS").expect("a path")).unwrap();
    let rows = rows(&table);
    assert!(!rows.is_empty());
    for row in rows {
        match row[..] {
            [source, "-", _] => assert_eq!(error(source).kind(), ErrorKind::Type, "{source}"),
            [source, ty, normal] => {
                assert_eq!(term(source).ty().to_string(), ty, "{source}");
                assert_eq!(term(source).normalize().unwrap().de_bruijn().to_string(), normal, "{source}");
            }
            _ => panic!("three columns: {row:?}"),
        }
    }
}
