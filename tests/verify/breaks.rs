//! A line of a proved module that ends in `// break: A => B` is refuted once `A` is replaced by `B`.

/// The modules of `pass` that have such lines.
pub const MODULES: [&str; 4] = ["frame", "money", "pages", "ring"];

/// `text` with each of its breaks made in turn.
pub fn of(text: &str) -> Vec<String> {
    let broken = |line: &str| {
        let (code, change) = line.split_once(" // break: ")?;
        let (from, to) = change.split_once(" => ").unwrap();
        assert!(code.contains(from), "{line}");
        Some(text.replace(line, &code.replacen(from, to, 1)))
    };
    text.lines().filter_map(broken).collect()
}
