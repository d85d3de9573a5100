//! Integers that never wrap. Nearly all fit in 128 bits, and then take no allocation.

use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Mul, Neg, Sub};
use std::sync::Arc;

use num_bigint::{BigInt, Sign};

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Int(Repr);

#[derive(Clone, PartialEq, Eq, Hash)]
enum Repr {
    Small(i128),
    /// Only for a value that does not fit in an `i128`. An `Arc` is cloned and dropped with less code than a `Box`.
    Big(Arc<BigInt>),
}

use Repr::{Big, Small};

impl Int {
    pub const ZERO: Int = Int(Small(0));
    pub const ONE: Int = Int(Small(1));

    pub const fn new(value: i128) -> Int {
        Int(Small(value))
    }

    pub fn from_parts(is_negative: bool, magnitude: u128) -> Int {
        let size = i128::try_from(magnitude).map_or_else(|_| Int::from_big(magnitude.into()), Int::new);
        if is_negative { -&size } else { size }
    }

    /// Whether the number is negative, and its magnitude, if that fits in a `u128`.
    pub fn to_parts(&self) -> Option<(bool, u128)> {
        match &self.0 {
            Small(value) => Some((*value < 0, value.unsigned_abs())),
            Big(value) => Some((self.is_negative(), value.magnitude().try_into().ok()?)),
        }
    }

    pub fn power_of_two(exponent: usize) -> Int {
        if exponent < 127 { Int::new(1 << exponent) } else { Int::from_big(BigInt::from(1) << exponent) }
    }

    #[inline(never)]
    fn from_big(value: BigInt) -> Int {
        Int(i128::try_from(&value).map_or_else(|_| Big(Arc::new(value)), Small))
    }

    /// The slow path of an operator, kept out of the code of its callers.
    #[cold]
    #[inline(never)]
    fn with_big(&self, other: &Int, operate: fn(BigInt, BigInt) -> BigInt) -> Int {
        Int::from_big(operate(self.to_big(), other.to_big()))
    }

    #[cold]
    #[inline(never)]
    fn compare_big(&self, other: &Int) -> Ordering {
        self.to_big().cmp(&other.to_big())
    }

    #[inline(never)]
    fn to_big(&self) -> BigInt {
        match &self.0 {
            Small(value) => BigInt::from(*value),
            Big(value) => (**value).clone(),
        }
    }

    pub fn is_zero(&self) -> bool {
        matches!(self.0, Small(0))
    }

    pub(crate) fn is_one(&self) -> bool {
        matches!(self.0, Small(1))
    }

    pub fn is_negative(&self) -> bool {
        match &self.0 {
            Small(value) => *value < 0,
            Big(value) => value.sign() == Sign::Minus,
        }
    }

    pub(crate) fn abs(&self) -> Int {
        if self.is_negative() { -self } else { self.clone() }
    }

    /// How many bits the number has in two's complement, not counting the sign.
    pub fn width(&self) -> usize {
        match &self.0 {
            Small(value) => 128 - (value ^ value >> 127).leading_zeros() as usize,
            Big(_) if self.is_negative() => (&-self - &Int::ONE).width(),
            Big(value) => value.bits() as usize,
        }
    }

    /// The bit at `index`, in two's complement.
    pub(crate) fn bit(&self, index: usize) -> bool {
        match &self.0 {
            Small(value) => value >> index.min(127) & 1 == 1,
            Big(value) => value.bit(index as u64),
        }
    }

    pub(crate) fn and(&self, other: &Int) -> Int {
        match (&self.0, &other.0) {
            (Small(a), Small(b)) => Int::new(a & b),
            _ => Int::from_big(self.to_big() & other.to_big()),
        }
    }

    /// Floor division. The divisor must be positive.
    pub(crate) fn quotient(&self, divisor: &Int) -> Int {
        match (&self.0, &divisor.0) {
            (Small(a), Small(b)) => Int::new(a.div_euclid(*b)),
            _ if self.is_negative() => Int::from_big(!(!self.to_big() / divisor.to_big())),
            _ => Int::from_big(self.to_big() / divisor.to_big()),
        }
    }

    /// The remainder of floor division, which is never negative. The divisor must be positive.
    pub(crate) fn remainder(&self, divisor: &Int) -> Int {
        match (&self.0, &divisor.0) {
            (Small(a), Small(b)) => Int::new(a.rem_euclid(*b)),
            _ => self - &(&self.quotient(divisor) * divisor),
        }
    }

    pub(crate) fn gcd(&self, other: &Int) -> Int {
        let (mut a, mut b) = (self.abs(), other.abs());
        while !b.is_zero() {
            (b, a) = (a.remainder(&b), b);
        }
        a
    }
}

macro_rules! operator {
    ($name:ident, $method:ident, $checked:ident) => {
        impl $name for &Int {
            type Output = Int;

            #[inline]
            fn $method(self, other: &Int) -> Int {
                if let (Small(a), Small(b)) = (&self.0, &other.0)
                    && let Some(result) = a.$checked(*b)
                {
                    return Int(Small(result));
                }
                self.with_big(other, $name::$method)
            }
        }
    };
}

operator!(Add, add, checked_add);
operator!(Sub, sub, checked_sub);
operator!(Mul, mul, checked_mul);

impl Neg for &Int {
    type Output = Int;

    fn neg(self) -> Int {
        &Int::ZERO - self
    }
}

impl Ord for Int {
    #[inline]
    fn cmp(&self, other: &Int) -> Ordering {
        match (&self.0, &other.0) {
            (Small(a), Small(b)) => a.cmp(b),
            _ => self.compare_big(other),
        }
    }
}

impl PartialOrd for Int {
    fn partial_cmp(&self, other: &Int) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl From<bool> for Int {
    fn from(value: bool) -> Int {
        Int::new(value.into())
    }
}

impl fmt::Debug for Int {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_big().fmt(f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn nothing_wraps_at_128_bits() {
        let edges = [i128::MIN, i128::MIN + 1, -7, -1, 0, 1, 6, i128::MAX].map(Int::new);
        let numbers: Vec<Int> = edges.iter().flat_map(|a| edges.iter().map(move |b| &(a * b) + a)).collect();
        for (a, b) in numbers.iter().flat_map(|a| numbers.iter().map(move |b| (a, b))) {
            assert_eq!(((a * b).to_big(), (a - b).to_big()), (a.to_big() * b.to_big(), a.to_big() - b.to_big()));
            assert!(&(a + b) - b == *a && a.cmp(b) == a.to_big().cmp(&b.to_big()));
            if *b > Int::ZERO {
                let (quotient, remainder) = (a.quotient(b), a.remainder(b));
                assert!(&(&quotient * b) + &remainder == *a && !remainder.is_negative() && remainder < *b);
            }
            assert!(a.bit(a.width()) == a.is_negative() && (a.width() == 0 || a.bit(a.width() - 1) != a.is_negative()));
        }
    }
}
