//! The commands in the manual print what it shows.

use std::fs;
use std::path::Path;
use std::process::Command;

fn blocks<'a>(page: &'a str, kind: &'a str) -> impl Iterator<Item = &'a str> {
    page.split("```").filter_map(move |block| block.strip_prefix(kind)?.strip_prefix('\n'))
}

/// As a shell would split it, where only `'` quotes.
fn arguments(line: &str) -> Vec<&str> {
    let parts = line.split('\'').enumerate();
    parts
        .flat_map(|(index, part)| if index % 2 == 0 { part.split_whitespace().collect() } else { vec![part] })
        .collect()
}

#[test]
fn each_transcript_is_what_the_command_prints() {
    let (directory, mut count) = (tempfile::tempdir().unwrap(), 0);
    for name in ["../README.md", "../docs/teaching.md"] {
        let page = fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(name)).unwrap().replace('\r', "");
        for sheet in blocks(&page, "sheet") {
            fs::write(directory.path().join(sheet.split_whitespace().nth(1).unwrap()), sheet).unwrap();
        }
        for call in blocks(&page, "console").flat_map(|block| block.split("$ stlc ").skip(1)) {
            let (line, shown) = call.split_once('\n').unwrap();
            let output = Command::new(env!("CARGO_BIN_EXE_stlc"))
                .args(arguments(line))
                .current_dir(&directory)
                .output()
                .unwrap();
            assert_eq!(String::from_utf8([output.stdout, output.stderr].concat()).unwrap(), shown, "{line}");
            count += 1;
        }
    }
    assert!(count > 0);
}
