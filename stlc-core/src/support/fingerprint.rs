//! A hash that stands for a large value, so that comparing two does not walk them.

use std::hash::{DefaultHasher, Hash, Hasher};

/// A hash of 128 bits, which is wide enough that a collision is never found.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Fingerprint([u64; 2]);

impl Fingerprint {
    pub(crate) fn of(value: &impl Hash) -> Fingerprint {
        Fingerprint::of_hashed(&|mut hasher| value.hash(&mut hasher))
    }

    /// Behind `dyn`, the hasher is not copied into the code for each field.
    fn of_hashed(hash: &dyn Fn(&mut dyn Hasher)) -> Fingerprint {
        let half = |seed: u8| {
            let mut hasher = DefaultHasher::new();
            hasher.write_u8(seed);
            hash(&mut hasher);
            hasher.finish()
        };
        Fingerprint([half(0), half(1)])
    }
}

impl std::fmt::Display for Fingerprint {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.0.iter().try_for_each(|half| write!(f, "{half:016x}"))
    }
}
