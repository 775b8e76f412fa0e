//! The limits in force on an instrument.

use std::num::NonZeroU64;

use cedola_protocol::{Limits, Percent, Price, Qty, Reason};

use crate::pricing::MAX_BILLIONTHS;
use crate::refusal::{Checked, require};

/// The greatest quantity. Even a full book of them at one price adds up within 64 bits.
pub(crate) const MAX_QTY: u64 = 1_000_000_000_000;

/// A tick or an increment. Each quote is held against four, so it finds its multiples without dividing.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Step {
    pub(crate) size: u64,
    /// The size is an odd number times two to this power.
    twos: u32,
    /// The inverse of that odd number, modulo 2⁶⁴.
    inverse: u64,
    greatest_quotient: u64,
}

impl Step {
    fn new(size: NonZeroU64) -> Self {
        let (twos, size) = (size.trailing_zeros(), size.get());
        let odd = size >> twos;
        // An odd number is its own inverse in the last three bits, and each Newton step doubles those.
        let refine = |inverse: u64, _| inverse.wrapping_mul(2_u64.wrapping_sub(odd.wrapping_mul(inverse)));
        Self { size, twos, inverse: (0..5).fold(odd, refine), greatest_quotient: u64::MAX / size }
    }

    /// The product and rotation permute all numbers and take each multiple to its quotient, so every
    /// other number lands above the greatest quotient.
    #[inline(always)]
    pub(crate) fn divides(&self, number: u64) -> bool {
        number.wrapping_mul(self.inverse).rotate_right(self.twos) <= self.greatest_quotient
    }
}

/// [`Limits`] that are complete and consistent. Those that every quote reads come first.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub(crate) struct TradingLimits {
    pub(crate) tick: Step,
    pub(crate) increment: Step,
    pub(crate) min_quote: u64,
    pub(crate) max_qty: u64,
    pub(crate) min_single: u64,
    pub(crate) min_trade: u64,
    pub(crate) max_value: u64,
    pub(crate) max_quotes: u32,
    pub(crate) price_collar: Percent,
    pub(crate) static_band: Percent,
    pub(crate) dynamic_band: Percent,
    pub(crate) mid_max_spread: Option<Price>,
    pub(crate) mid_min_depth: u64,
}

impl TradingLimits {
    /// Where there is no circuit breaker, its bands may be left out.
    pub(crate) fn new(given: &Limits, has_breaker: bool) -> Checked<Self> {
        let out_of_range = Reason::LimitOutOfRange;
        let positive = |qty: Option<Qty>| qty.and_then(|qty| NonZeroU64::new(qty.0)).ok_or(out_of_range);
        let in_range = |billionths: &i64| (0..=MAX_BILLIONTHS).contains(billionths);
        let percent =
            |given: Option<Percent>| given.filter(|p| in_range(&p.billionths())).ok_or(out_of_range);
        let band = |given: Option<Percent>| percent(given.or((!has_breaker).then(Percent::default)));
        let tick = given.tick.map(Price::billionths).filter(in_range).map(|tick| Qty(tick as u64));
        let limits = Self {
            tick: Step::new(positive(tick)?),
            increment: Step::new(positive(given.increment)?),
            min_quote: positive(given.min_quote)?.get(),
            min_single: positive(given.min_single)?.get(),
            min_trade: positive(given.min_trade)?.get(),
            max_qty: positive(given.max_qty)?.get().min(MAX_QTY),
            max_value: positive(given.max_value)?.get(),
            max_quotes: given.max_quotes.filter(|&count| count > 0).ok_or(out_of_range)?,
            price_collar: percent(given.price_collar)?,
            static_band: band(given.static_band)?,
            dynamic_band: band(given.dynamic_band)?,
            mid_max_spread: given.mid_max_spread,
            mid_min_depth: given.mid_min_depth.map_or(0, |qty| qty.0),
        };
        require(given.mid_max_spread.is_none_or(|spread| in_range(&spread.billionths())), out_of_range)?;
        let Self { min_quote, min_single, min_trade, max_qty, .. } = limits;
        let in_order = min_trade <= min_quote.min(min_single) && min_quote.max(min_single) <= max_qty;
        require(in_order, Reason::LimitsInconsistent)?;
        Ok(limits)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_step_divides_exactly_its_multiples() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut any_width = || rng.u64(..) >> rng.u32(..64);
        for _ in 0..100_000 {
            let (size, other) = (any_width().max(1), any_width());
            let (step, multiple) = (Step::new(NonZeroU64::new(size).unwrap()), other / size * size);
            for number in [other, multiple, multiple.wrapping_add(1), multiple.wrapping_sub(1), u64::MAX] {
                assert_eq!(step.divides(number), number.is_multiple_of(size), "{number} by {size}");
            }
        }
    }
}
