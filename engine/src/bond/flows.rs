//! The payments that a buyer is owed, discounted at a compound yield.

use std::ops::RangeInclusive;

use super::HUNDRED;
use super::fixed_point::Fixed;
use super::ratio::Ratio;

/// A yield is rounded to this many billionths of a percent: six decimals.
pub(super) const STEP: i64 = 1_000;
/// In billionths of a percent.
pub(super) const YIELDS: RangeInclusive<i64> = -HUNDRED / 10 * 9..=10 * HUNDRED;
/// After so many tries the search only halves, which bounds it at 31 more.
const SECANT_TRIES: u32 = 12;

/// Amounts are in billionths of a price.
#[derive(Clone, Copy, Debug)]
pub(super) struct Flows {
    /// Unrounded, with 64 binary places.
    accrued: i128,
    next_coupon: Fixed,
    later_coupon: Fixed,
    later_coupons: u32,
    /// The time to the next payment is these periods and a part of one.
    whole_periods: u32,
    part_period: u64,
    frequency: u8,
    compounding: u8,
}

/// A next payment, then equal coupons a period apart. The last of them all comes with 100.
pub(super) struct Payments {
    pub(super) periods_to_next: Ratio,
    pub(super) next_coupon: Ratio,
    pub(super) later_coupon: Ratio,
    pub(super) later_coupons: u32,
    pub(super) frequency: u8,
}

impl Flows {
    pub(super) fn new(payments: &Payments, accrued: Ratio, compounding: u8) -> Self {
        let periods = payments.periods_to_next.to_fixed_point();
        Self {
            accrued: accrued.to_fixed_point(),
            next_coupon: Fixed(payments.next_coupon.to_fixed_point() as u128),
            later_coupon: Fixed(payments.later_coupon.to_fixed_point() as u128),
            later_coupons: payments.later_coupons,
            whole_periods: (periods >> 64) as u32,
            part_period: periods as u64,
            frequency: payments.frequency,
            compounding,
        }
    }

    /// The present value, with 64 binary places, at a yield within or just outside [`YIELDS`]. One far
    /// above any price is cut short.
    pub(super) fn dirty(&self, rate: i64) -> i128 {
        // With z = r / (2 + r), (1 + z) / (1 - z) is 1 + r.
        let two = 2 * HUNDRED * i64::from(self.compounding);
        let z = (u128::from(rate.unsigned_abs()) << 64) / (two + rate) as u128;
        let yearly = Fixed::log_ratio(z as u64).0 * u128::from(self.compounding);
        let force = Fixed(yearly / u128::from(self.frequency));
        let period = force.exp(rate > 0);
        let part = (force * Fixed(self.part_period.into())).exp(rate > 0);
        let (last, annuity) = period.power_and_sum(self.later_coupons);
        let at_next = self.next_coupon + self.later_coupon * annuity + Fixed((HUNDRED as u128) << 64) * last;
        (at_next * part * period.power_and_sum(self.whole_periods).0).0.min(1 << 125) as i128
    }

    pub(super) fn clean(&self, rate: i64) -> i128 {
        self.dirty(rate) - self.accrued
    }

    pub(super) fn compounding(&self) -> u8 {
        self.compounding
    }

    /// The yield of a clean price, to the nearest [`STEP`]. It may lie one step outside [`YIELDS`], which
    /// means that there is none.
    ///
    /// That is the first step whose upper edge has a lower price. The secant only chooses where to look,
    /// so it cannot affect the answer.
    pub(super) fn search(&self, clean: i64) -> i64 {
        let (mut below, mut answer) = (YIELDS.start() / STEP - 2, YIELDS.end() / STEP + 1);
        let percent = HUNDRED / 100 / STEP;
        let (mut step, mut previous, mut tries) = (3 * percent, None, 0);
        loop {
            // Shifted so that the secant's product fits.
            let excess = (self.clean(step * STEP + STEP / 2) - (i128::from(clean) << 64)) >> 32;
            *(if excess < 0 { &mut answer } else { &mut below }) = step;
            if answer - below == 1 {
                return answer * STEP;
            }
            let guess = match previous.replace((step, excess)) {
                None => Some(i128::from(step + if excess < 0 { -percent } else { percent })),
                Some((before, its_excess)) => (excess * i128::from(step - before))
                    .checked_div(its_excess - excess)
                    .map(|change| i128::from(step) + change),
            };
            tries += 1;
            let guess =
                guess.filter(|guess| tries < SECANT_TRIES && (below.into()..=answer.into()).contains(guess));
            step = guess.map_or(below.midpoint(answer), |guess| guess as i64).clamp(below + 1, answer - 1);
        }
    }
}
