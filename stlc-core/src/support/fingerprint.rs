//! A hash that stands for a large value, so that comparing two does not walk them.

use std::hash::{DefaultHasher, Hash, Hasher};

/// 128 bits, which is too many for two values ever to be found that share them.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Fingerprint([u64; 2]);

impl Fingerprint {
    pub(crate) fn of(value: &impl Hash) -> Fingerprint {
        Fingerprint([0_u8, 1].map(|seed| {
            let mut hasher = DefaultHasher::new();
            (seed, value).hash(&mut hasher);
            hasher.finish()
        }))
    }
}

impl std::fmt::Display for Fingerprint {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.0.iter().try_for_each(|half| write!(f, "{half:016x}"))
    }
}
