//! The text of the prelude, and what a message needs to know of it without loading it.

pub(crate) const TEXT: &str = include_str!("prelude.stlc");

/// Whether the prelude declares `name` with `keyword`.
pub(super) fn declares(keyword: &str, name: &str) -> bool {
    let mut rests = TEXT.lines().filter_map(|line| line.strip_prefix(keyword)?.strip_prefix(' ')?.strip_prefix(name));
    rests.any(|rest| rest.starts_with([' ', '<', ':']))
}
