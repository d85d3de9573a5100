//! The layout of the crates, and above all of `stlc-core`, checked on their source text.

use std::fs;
use std::path::{Path, PathBuf};

fn core() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("stlc-core/src")
}

/// Each line of code under `directory`, with the path of its file, from `stlc-core/src` if it is there. Comments are left out.
fn lines_under(directory: &Path) -> Vec<(PathBuf, String)> {
    let mut lines = Vec::new();
    for entry in fs::read_dir(directory).unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            lines.extend(lines_under(&path));
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            let (text, file) = (fs::read_to_string(&path).unwrap(), path.strip_prefix(core()).unwrap_or(&path));
            let code = text.lines().filter(|line| !line.trim_start().starts_with("//"));
            lines.extend(code.map(|line| (file.to_owned(), line.to_owned())));
        }
    }
    assert!(!lines.is_empty(), "{} has no code", directory.display());
    lines
}

/// `lib.rs` lists the modules in groups, with a blank line between two groups.
#[test]
fn no_module_imports_a_later_stage() {
    let root = fs::read_to_string(core().join("lib.rs")).unwrap();
    let groups: Vec<&str> = root.split("\n\n").collect();
    let stage = |module: &str| groups.iter().position(|group| group.contains(&format!("mod {module};")));
    let mut upward = Vec::new();
    for (file, line) in lines_under(&core()) {
        let top = file.iter().next().unwrap().to_str().unwrap().trim_end_matches(".rs");
        let Some(own) = stage(top) else { continue };
        for path in line.split("crate::").skip(1) {
            let module = path.split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap();
            if stage(module).is_none_or(|used| used > own) {
                upward.push((file.clone(), module.to_owned()));
            }
        }
    }
    assert_eq!(upward, []);
}

#[test]
fn the_checker_does_not_ask_which_notation_is_in_use() {
    for (file, line) in lines_under(&core().join("check")) {
        assert!(!line.contains(".is_textbook") && !line.contains(".dialect"), "{}: {line}", file.display());
    }
}

#[test]
fn the_rules_of_the_calculus_name_no_form_of_a_notation() {
    for folder in ["check", "syntax/parser"] {
        for (file, line) in lines_under(&core().join(folder)) {
            // The ambiguous mixtures of the two notations arise in the grammar of application.
            let may_name = ["check/rust", "check/textbook", "syntax/parser/application.rs"];
            let names_form = line.contains("RustForm") || line.contains("TextbookForm");
            assert!(!names_form || may_name.iter().any(|path| file.starts_with(path)), "{}: {line}", file.display());
        }
    }
}

/// `test = false` saves compiling a crate a second time, and would skip a unit test in it with no word said.
#[test]
fn a_crate_that_is_not_built_for_unit_tests_has_none() {
    for entry in fs::read_dir(env!("CARGO_MANIFEST_DIR")).unwrap() {
        let package = entry.unwrap().path();
        let manifest = fs::read_to_string(package.join("Cargo.toml")).unwrap_or_default();
        if manifest.lines().any(|line| line == "test = false") && package.join("src").is_dir() {
            for (file, line) in lines_under(&package.join("src")) {
                assert!(!line.contains("#[test]"), "{}: take `test = false` out of its manifest", file.display());
            }
        }
    }
}
