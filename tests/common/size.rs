//! The costliest tests run a short form, unless `STLC_FULL` is set. `.ci/run` runs both forms of each target that uses this.

pub fn is_full() -> bool {
    std::env::var_os("STLC_FULL").is_some()
}

/// A count of cases, or the size of a hostile input: `full`, or an eighth of it in the short form.
pub fn scaled(full: usize) -> usize {
    if is_full() { full } else { full / 8 }
}
