//! `use "file.stlc";` and `Context::load_file`.

mod common;

use std::fs;

use common::scratch::{Scratch, empty_directory};
use stlc::{Context, Error, ErrorKind, Term};

/// Writes the files, and loads the first.
fn load(files: &[(&str, &[u8])]) -> Result<Context, Error> {
    let directory = empty_directory();
    for (name, contents) in files {
        let path = directory.join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
    }
    let mut context = Context::new();
    context.load_file(directory.join(files[0].0)).map(|()| context)
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn files_as_people_save_them_give_the_same_result() {
    let text = "// Größe, 大きさ\nlet größe = λn. n + 1; -- one more\nlet answer = größe 41;\n";
    let marked = format!("\u{feff}{text}");
    let variants = [
        text.into(),
        marked.clone().into_bytes(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        text.replace(' ', "\t").into(),
        text.replace(' ', "\u{a0}").into(),
        text.trim_end().into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
    ];
    for bytes in variants {
        assert_eq!(load(&[("a.stlc", &bytes)]).unwrap().parse("answer").unwrap().extract::<u64>().unwrap(), 42);
    }
}

#[test]
fn any_other_encoding_is_named_as_the_cause() {
    let unmarked = utf16("let a = 1;", u16::to_le_bytes);
    for bytes in
        [&b"let a = 1;\n// Gr\xf6\xdfe"[..], &unmarked, b"\xff\xfe\0\0a\0\0\0", b"\xff\xfe\x00\xd8a\0", b"\xff\xfea"]
    {
        let error = load(&[("a.stlc", bytes)]).unwrap_err();
        assert!(error.kind() == ErrorKind::Io && error.to_string().contains("its encoding is"), "{error}");
    }
}

#[test]
fn a_path_starts_from_the_using_file_and_a_shared_file_is_no_conflict() {
    let context = load(&[
        ("main.stlc", b"use \"lib/a.stlc\"; use \"lib/b.stlc\"; let both = (a, b);"),
        ("lib/a.stlc", b"use \"shared.stlc\"; let a = E::X;"),
        ("lib/b.stlc", b"use \"../lib/shared.stlc\"; let b = E::Y;"),
        ("lib/shared.stlc", b"enum E { X, Y }"),
    ]);
    assert_eq!(context.unwrap().parse("both").unwrap().normalize().unwrap().to_string(), "(E::X, E::Y)");
}

#[test]
fn a_mistake_in_a_file_is_reported_once_with_its_place() {
    let files: [(&str, &[u8]); 2] =
        [("main.stlc", b"use \"bad.stlc\"; use \"bad.stlc\"; let b = a;"), ("bad.stlc", b"\nlet a = 1 + true;")];
    let error = load(&files).unwrap_err();
    assert!(error.to_string().contains("bad.stlc:2:13: mismatched types"), "{error}");
    assert!(
        error.report().contains("2 | let a = 1 + true;") && error.report().matches("error").count() == 1,
        "{error:?}"
    );
}

#[test]
fn a_cycle_a_missing_file_and_a_directory_are_clear_errors() {
    let cycle = load(&[("a.stlc", b"use \"b.stlc\";"), ("b.stlc", b"use \"a.stlc\";")]).unwrap_err();
    assert!(cycle.to_string().contains("files use each other in a cycle"), "{cycle}");
    for (path, cause) in [("gone.stlc", "no such file"), (".", "not a regular file")] {
        let error = load(&[("a.stlc", format!("use {path:?};").as_bytes())]).unwrap_err();
        assert!(error.kind() == ErrorKind::Io && error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn text_from_a_string_cannot_read_files() {
    let directory = empty_directory();
    let existing = directory.join("x.stlc");
    fs::write(&existing, "not a program").unwrap();
    // Whether the file exists, and what it holds, makes no difference.
    for path in ["x.stlc", existing.to_str().unwrap()] {
        let text = format!("use {path:?}; true");
        for error in [Term::parse(&text).unwrap_err(), Context::new().load(&text).unwrap_err()] {
            assert_eq!(error.kind(), ErrorKind::Io);
            assert!(error.to_string().starts_with("line 1, column 5: text that comes from a string cannot read files"));
        }
    }
}

#[test]
fn editing_a_used_file_rebuilds_the_crate() {
    let scratch = Scratch::new("rebuild");
    scratch.write("rules/main.stlc", "pub use \"inner.stlc\"; use \"private.stlc\";\r\n/// Doubled.\r\npub fn double(p: Pair) -> nat { p.n * factor }");
    scratch.write("rules/private.stlc", "let factor = 2; pub const HIDDEN = 1;");
    scratch.write("rules/inner.stlc", "#[derive(Default, Clone)] pub struct Pair { pub n: nat } pub const LIMIT = 1;");
    let main = r#"
        stlc::stlc! { pub use "rules/main.stlc"; pub use "rules/inner.stlc"; #[cfg(any())] pub use "rules/private.stlc"; }
        const HIDDEN: &stlc::Term = &stlc::stlc!(use "rules/private.stlc"; factor);
        fn main() { print!("{LIMIT} {} {HIDDEN}", double(Pair { n: Pair::default().n + 5 })); }"#;
    assert_eq!(scratch.run(main), "1 10 2");
    scratch.write("rules/inner.stlc", "#[derive(Default)] pub struct Pair { pub n: nat } pub const LIMIT = 2 + 5;");
    assert_eq!(scratch.succeed(&["run"]), "7 10 2");
}

#[test]
fn the_macro_shows_a_mistake_in_a_file_with_an_excerpt() {
    let scratch = Scratch::new("file_errors");
    scratch
        .write("rules/bad.stlc", "let fine = 1;\npub const BAD = fine(2);\npub const PRIME' = 1;\nuse \"bad.stlc\";");
    scratch.write("src/main.rs", "stlc::stlc! { pub use \"rules/bad.stlc\"; }\nfn main() { let _ = BAD; }");
    scratch.assert_reports(
        &["build"],
        &[
            "rules/bad.stlc:2:17",
            "2 | pub const BAD = fine(2);",
            "`PRIME'` cannot be a name in Rust",
            "in a cycle",
            "3 previous errors",
        ],
    );
}
