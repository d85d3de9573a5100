//! Small functions of the sort that crates are full of, compiled as plain Rust and inside the macro.

use crate::common::random::Random;

macro_rules! both {
    ($($item:tt)*) => {
        mod plain { $($item)* }
        mod ours { stlc::stlc! { $($item)* } }
    };
}

both! {
    pub const fn align_up(address: u64, align: u64) -> Option<u64> {
        if !align.is_power_of_two() {
            return None;
        }
        let mask = align - 1;
        match address.checked_add(mask) {
            Some(raised) => Some(raised & !mask),
            None => None,
        }
    }

    #[inline]
    pub fn zigzag(n: i32) -> u32 { ((n << 1) ^ (n >> 31)) as u32 }

    pub fn hex_digit(byte: u8) -> Result<u8, u8> {
        match byte {
            b'0'..=b'9' => Ok(byte - b'0'),
            b'a'..=b'f' | b'A'..=b'F' => Ok((byte | 0x20) - b'a' + 10),
            other => Err(other),
        }
    }

    pub fn varint_length(value: u64) -> u32 { (64 - (value | 1).leading_zeros()).div_ceil(7) }

    pub fn days_since_epoch(year: i32, month: u8, day: u8) -> i64 {
        const DAYS_PER_ERA: i64 = 146_097;
        let year = i64::from(year) - i64::from(month <= 2);
        let (era, year_of_era) = (year.div_euclid(400), year.rem_euclid(400));
        let day_of_year = (153 * ((i64::from(month) + 9) % 12) + 2) / 5 + i64::from(day) - 1;
        era * DAYS_PER_ERA + year_of_era * 365 + year_of_era / 4 - year_of_era / 100 + day_of_year - 719_468
    }

    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
    pub struct Version { pub major: u16, pub minor: u16, pub patch: u16 }

    impl Version {
        pub const fn new(major: u16, minor: u16, patch: u16) -> Self { Version { major, minor, patch } }

        #[must_use]
        pub fn accepts(&self, other: &Self) -> bool {
            other >= self && match (self.major, self.minor) {
                (0, 0) => other == self,
                (0, minor) => other.major == 0 && other.minor == minor,
                (major, _) => other.major == major,
            }
        }
    }

    pub fn mix(seed: u64) -> u64 {
        let z = seed.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let z = (z ^ (z >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9).rotate_left(17);
        z ^ z.swap_bytes()
    }

    pub fn backoff(attempt: u32, base: u32, cap: u32) -> u32 {
        let factor = 1u32.checked_shl(attempt).unwrap_or(u32::MAX);
        std::cmp::min(base.saturating_mul(factor), cap)
    }

    #[derive(Clone, Copy)]
    pub struct Rgb(pub u8, pub u8, pub u8);

    pub fn blend(Rgb(r, g, b): Rgb, alpha: u8) -> u32 {
        let scale = |channel: u8| (u32::from(channel) * alpha as u32 + 127) / 255;
        scale(r) << 16 | scale(g) << 8 | scale(b)
    }

    pub fn in_subnet(address: u32, (network, prefix): (u32, u8)) -> Result<bool, ()> {
        let host_bits = 32u8.checked_sub(prefix).ok_or(())?;
        let mask = u32::MAX.checked_shl(host_bits.into()).unwrap_or_default();
        Ok(address & mask == network & mask)
    }
}

#[test]
fn they_give_what_rust_gives() {
    macro_rules! all {
        ($module:ident, $a:ident, $b:ident) => {{
            use $module::*;
            let version = |n: u64| Version::new(n as u16 % 3, (n >> 8) as u16 % 3, (n >> 16) as u16 % 3);
            (
                (align_up($a, 1 << ($b % 64)), zigzag($a as i32), hex_digit($a as u8), varint_length($a)),
                (days_since_epoch($a as i32, $b as u8, 9), version($a).accepts(&version($b)), mix($a)),
                (backoff($a as u32 % 40, $b as u32, 1 << 30), blend(Rgb($a as u8, 1, 255), $b as u8), in_subnet($a as u32, (0, $b as u8 % 40))),
            )
        }};
    }
    let mut random = Random::new(10);
    for _ in 0..5_000 {
        let (a, b) = (random.bits() >> random.below(64), random.bits());
        assert_eq!(all!(ours, a, b), all!(plain, a, b));
    }
}
