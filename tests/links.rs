//! The links of the README and the manual lead somewhere.

use std::fs;
use std::path::{Path, PathBuf};

/// The anchor that GitHub and rustdoc give a heading.
fn anchor(heading: &str) -> String {
    let words = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
    words.chars().filter(|&c| c.is_alphanumeric() || c == '-' || c == '_').collect()
}

#[test]
fn each_link_names_a_file_and_one_of_its_headings() {
    let manual = fs::read_dir("docs").unwrap().map(|entry| entry.unwrap().path());
    let pages = manual.chain(["README.md", "CONTRIBUTING.md"].map(PathBuf::from));
    let mut count = 0;
    for page in pages.filter(|path| path.extension().is_some_and(|extension| extension == "md")) {
        for rest in fs::read_to_string(&page).unwrap().split("](").skip(1) {
            let link = rest.split(')').next().unwrap();
            let (file, heading) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            assert!(target.exists(), "{}: {link}", page.display());
            // `cargo doc` has the pages of the manual, and no other file.
            assert!(
                !page.starts_with("docs") || target.parent() == Some(Path::new("docs")),
                "{}: {link}",
                page.display()
            );
            if !heading.is_empty() {
                let text = fs::read_to_string(target).unwrap();
                let is_there = text.lines().any(|line| line.starts_with('#') && anchor(line) == heading);
                assert!(is_there, "{}: {link}", page.display());
            }
            count += 1;
        }
    }
    assert!(count > 0);
}
