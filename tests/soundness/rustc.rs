//! Runs rustc on a batch of programs, and traces each diagnostic to its program.

use std::env;
use std::ops::Range;
use std::process::Command;

use serde_json::Value;

use crate::common::scratch::Scratch;
use crate::program::Side;

/// The text of each program on one side, by its seed.
pub type Texts = (Side, Vec<(u64, String)>);

pub struct Diagnostic {
    pub seed: u64,
    pub side: Side,
    pub is_error: bool,
    /// Whether rustc itself raised it, and not the macro.
    pub has_code: bool,
    pub message: String,
    /// The line that it points at.
    pub line: String,
}

/// The text of one side, with the lines of each program by its seed.
struct Listing {
    side: Side,
    lines: Vec<String>,
    programs: Vec<(u64, Range<usize>)>,
}

fn file_name(side: Side) -> &'static str {
    if side == Side::Emitted { "emitted.rs" } else { "plain.rs" }
}

/// Compiles `main`, with overflow checks. It can declare each of the `sides` as a module, `emitted` or `plain`.
pub fn compile(scratch: &Scratch, main: &str, sides: &[Texts], arguments: &[&str]) -> Vec<Diagnostic> {
    let list = |(side, texts): &Texts| {
        let mut listing = Listing { side: *side, lines: Vec::new(), programs: Vec::new() };
        for (seed, text) in texts {
            let start = listing.lines.len();
            listing.lines.extend(text.lines().map(String::from));
            listing.programs.push((*seed, start..listing.lines.len()));
        }
        scratch.write(file_name(*side), listing.lines.join("\n"));
        listing
    };
    let listings: Vec<Listing> = sides.iter().map(list).collect();
    scratch.write("main.rs", main);
    let output = Command::new(env::var_os("RUSTC").unwrap_or("rustc".into()))
        .current_dir(&scratch.root)
        .env("CARGO_MANIFEST_DIR", &scratch.root)
        .args(["main.rs", "--edition=2024", "--error-format=json", "--json=diagnostic-short"])
        .args(["-Coverflow-checks=on", "-Ccodegen-units=1", "--cap-lints=allow"])
        .args(arguments)
        .output()
        .unwrap();
    let stderr = String::from_utf8(output.stderr).unwrap();
    let diagnostics: Vec<Diagnostic> = json_lines(&stderr).filter_map(|json| trace(&json, &listings)).collect();
    let is_explained = output.status.success() || diagnostics.iter().any(|diagnostic| diagnostic.is_error);
    assert!(is_explained, "rustc failed in {}, and no program is to blame:\n{stderr}", scratch.root.display());
    diagnostics
}

/// What the executable of the last build prints.
pub fn run(scratch: &Scratch) -> String {
    let output = Command::new(scratch.root.join("main")).output().unwrap();
    assert!(output.status.success(), "{output:?}");
    String::from_utf8(output.stdout).unwrap()
}

pub fn json_lines(text: &str) -> impl Iterator<Item = Value> {
    text.lines().filter_map(|line| serde_json::from_str(line).ok())
}

fn trace(json: &Value, listings: &[Listing]) -> Option<Diagnostic> {
    let primary = json["spans"].as_array()?.iter().find(|span| span["is_primary"] == true);
    let mut spans = std::iter::successors(primary, |span| span["expansion"].get("span"));
    let (span, listing) =
        spans.find_map(|span| Some((span, listings.iter().find(|it| span["file_name"] == file_name(it.side))?)))?;
    let line = span["line_start"].as_u64()? as usize - 1;
    Some(Diagnostic {
        seed: listing.programs.iter().find(|(_, lines)| lines.contains(&line))?.0,
        side: listing.side,
        is_error: json["level"] == "error",
        has_code: !json["code"].is_null(),
        message: json["message"].as_str()?.into(),
        line: listing.lines[line].clone(),
    })
}
