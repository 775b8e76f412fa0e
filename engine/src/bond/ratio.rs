//! Exact fractions.

/// A fraction with a positive denominator. It is never reduced: callers bound its size.
#[derive(Clone, Copy, Debug)]
pub(super) struct Ratio {
    pub(super) over: i128,
    pub(super) under: i128,
}

impl Ratio {
    pub(super) const ZERO: Self = Self { over: 0, under: 1 };

    #[inline]
    pub(super) fn new(over: impl Into<i128>, under: impl Into<i128>) -> Self {
        Self { over: over.into(), under: under.into() }
    }

    #[inline]
    pub(super) fn whole(number: impl Into<i128>) -> Self {
        Self::new(number, 1)
    }

    #[inline]
    pub(super) fn plus(self, other: Self) -> Self {
        Self::new(self.over * other.under + other.over * self.under, self.under * other.under)
    }

    pub(super) fn minus(self, other: Self) -> Self {
        self.plus(other.times(-1))
    }

    pub(super) fn times(self, factor: impl Into<i128>) -> Self {
        Self::new(self.over * factor.into(), self.under)
    }

    /// Rounded towards zero. It holds where the numerator's product would not, as with a bill's exact price.
    #[inline]
    pub(super) fn whole_part_times(self, factor: i128) -> Option<i128> {
        self.over.checked_mul(factor).map(|over| over / self.under).or_else(|| {
            let rest = (self.over % self.under).checked_mul(factor)? / self.under;
            (self.over / self.under).checked_mul(factor)?.checked_add(rest)
        })
    }

    pub(super) fn divided_by(self, positive: impl Into<i128>) -> Self {
        Self::new(self.over, self.under * positive.into())
    }

    /// The nearest whole number. A half goes away from zero.
    #[inline]
    pub(super) fn round(self) -> i128 {
        let under = self.under.unsigned_abs();
        let size = ((self.over.unsigned_abs() + under / 2) / under) as i128;
        if self.over < 0 { -size } else { size }
    }

    /// The nearest multiple of `step`.
    pub(super) fn round_to(self, step: i64) -> i128 {
        self.divided_by(step).round() * i128::from(step)
    }

    /// With 64 binary places. The size must be below 2^63, and the denominator too.
    pub(super) fn to_fixed_point(self) -> i128 {
        let whole = self.over / self.under;
        (whole << 64) + ((self.over - whole * self.under) << 64) / self.under
    }
}
