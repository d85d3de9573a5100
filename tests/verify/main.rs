//! `#[stlc::verify]` under rustc. The translation's own tests, which need no rustc, are in `stlc-verify`.
//! `TRYBUILD=overwrite cargo test --features verify --test verify` writes the snapshots anew.

mod breaks;
#[path = "../common/mod.rs"]
mod common;
mod tools;

use std::path::{Path, PathBuf};
use std::{env, fs};

/// A module of `pass` with one of its breaks made, in a scratch file.
struct Break {
    file: PathBuf,
    snapshot: PathBuf,
    /// The module's path, which the snapshot names, and the scratch file's as trybuild shows it.
    paths: [String; 2],
}

#[test]
fn modules_are_proved_or_refuted() {
    let (cases, breaks) = (trybuild::TestCases::new(), write_breaks());
    cases.pass("tests/verify/pass/*.rs");
    cases.compile_fail("tests/verify/fail/*.rs");
    breaks.iter().for_each(|case| cases.compile_fail(&case.file));
    // This runs them.
    drop(cases);
    if env::var("TRYBUILD").is_ok_and(|mode| mode == "overwrite") {
        for Break { file, snapshot, paths: [module, shown] } in breaks {
            fs::write(snapshot, fs::read_to_string(file.with_extension("stderr")).unwrap().replace(&shown, &module))
                .unwrap();
        }
    }
}

/// Writes each break, with its snapshot beside it.
fn write_breaks() -> Vec<Break> {
    let (root, mut all) = (Path::new(env!("CARGO_MANIFEST_DIR")), Vec::new());
    for name in breaks::MODULES {
        let module = format!("tests/verify/pass/{name}.rs");
        for (number, text) in (1..).zip(breaks::of(&fs::read_to_string(root.join(&module)).unwrap())) {
            let file = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("{name}_{number}.rs"));
            let snapshot = root.join(format!("tests/verify/breaks/{name}_{number}.stderr"));
            let shown = file.to_str().unwrap().replace('\\', "/");
            // A missing snapshot is an empty one, which fails.
            let expected = fs::read_to_string(&snapshot).unwrap_or_default().replace(&module, &shown);
            fs::write(&file, text).unwrap();
            fs::write(file.with_extension("stderr"), expected).unwrap();
            all.push(Break { file, snapshot, paths: [module.clone(), shown] });
        }
    }
    all
}
