//! Files and printed terms of commit 9578a15.

use stlc::Context;

use crate::common::{rows, term};

#[test]
fn printed_terms_read_back() {
    let mut context = Context::new();
    context.load(include_str!("files/declarations.stlc")).unwrap();
    let rows = rows(include_str!("printed.tsv"));
    assert!(rows.len() >= 200);
    for row in rows {
        for text in &row[..2] {
            let term = context.parse(text).unwrap();
            assert_eq!([term.de_bruijn().to_string(), term.ty().to_string()], row[2..], "{text}");
        }
    }
}

#[test]
fn texts_keep_their_meaning() {
    let rows = rows(include_str!("texts.tsv"));
    assert!(rows.len() >= 70);
    for row in rows {
        let normal = term(row[0]).normalize().unwrap();
        assert_eq!([normal.to_string(), normal.ty().to_string()], row[1..], "{}", row[0]);
    }
}

#[test]
fn files_load() {
    let mut context = Context::new();
    context.load_file(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/released/files/rules.stlc")).unwrap();
    let answers = context.parse("(answer, size(Shape::Line(3)), LIMIT, first, größe' 1)").unwrap();
    assert_eq!(answers.extract::<(u64, u64, u64, bool, u64)>().unwrap(), (42, 3, 16, true, 2));
}
