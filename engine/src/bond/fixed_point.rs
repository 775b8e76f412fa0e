//! Numbers with 64 binary places, and the series that discounting needs.

use std::ops::{Add, Mul};

/// A number from 0 to 2^64. Whatever is larger stays at the top of that range.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Fixed(pub(super) u128);

/// 1/n from n = 2, so that no series divides. 256 are enough for the range of yields.
const RECIPROCALS: [u64; 256] = {
    let (mut table, mut n) = ([0; 256], 2);
    while n < table.len() {
        table[n] = u64::MAX / n as u64;
        n += 1;
    }
    table
};

impl Fixed {
    const ZERO: Self = Self(0);
    const ONE: Self = Self(1 << 64);

    /// ln((1 + z) / (1 - z)), for a `z` of at most 0.84.
    pub(super) fn log_ratio(z: u64) -> Self {
        let product = |a: u64, b: u64| ((u128::from(a) * u128::from(b)) >> 64) as u64;
        let (square, mut power, mut sum) = (product(z, z), z, u128::from(z));
        for &reciprocal in RECIPROCALS[3..].iter().step_by(2) {
            power = product(power, square);
            if power == 0 {
                break;
            }
            sum += u128::from(product(power, reciprocal));
        }
        Self(2 * sum)
    }

    /// e to this power, which is at most 8, or to its negative.
    pub(super) fn exp(self, negative: bool) -> Self {
        let (mut term, mut even_and_odd) = (self, [Self::ONE.0, self.0]);
        for (n, &reciprocal) in RECIPROCALS.iter().enumerate().skip(2) {
            term = term * (self * Self(reciprocal.into()));
            if term == Self::ZERO {
                break;
            }
            even_and_odd[n % 2] += term.0;
        }
        let [even, odd] = even_and_odd;
        Self(if negative { even - odd } else { even + odd })
    }

    /// Its `n`th power, and the sum of its powers from 1 to `n`. Doubling needs no division, so unlike
    /// the annuity formula it is as precise at a yield of zero as anywhere.
    pub(super) fn power_and_sum(self, n: u32) -> (Self, Self) {
        let (mut power, mut sum) = (Self::ONE, Self::ZERO);
        for bit in (0..u32::BITS - n.leading_zeros()).rev() {
            (power, sum) = (power * power, sum + sum * power);
            if n >> bit & 1 == 1 {
                power = power * self;
                sum = sum + power;
            }
        }
        (power, sum)
    }
}

impl Add for Fixed {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self(self.0.saturating_add(other.0))
    }
}

impl Mul for Fixed {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        const PLACES: u128 = u64::MAX as u128;
        let (a, a_part, b, b_part) = (self.0 >> 64, self.0 & PLACES, other.0 >> 64, other.0 & PLACES);
        if a * b > PLACES {
            return Self(u128::MAX);
        }
        Self(((a * b) << 64) | ((a_part * b_part) >> 64)) + Self(a * b_part) + Self(a_part * b)
    }
}
