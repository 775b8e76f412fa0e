//! A short cut from price to yield, so that a trade costs one polynomial and no search.

use super::HUNDRED;
use super::flows::{Flows, STEP, YIELDS};

/// Chebyshev's nodes, in thousandths of half the span.
const NODES: [i64; 10] = [-988, -891, -707, -454, -156, 156, 454, 707, 891, 988];
/// Half the span is a tenth of the price, or this much yield if that is less.
const MOST_HALF_SPAN: i64 = 4 * HUNDRED / 100;
/// The binary places of a position in the span, which is from -1 to 1.
const POSITION_PLACES: u32 = 62;
/// The binary places of a yield that is counted in steps.
const YIELD_PLACES: u32 = 28;
/// A yield this near to half a step is left to the search, so that both round every price alike.
const DOUBT: i64 = 1 << (YIELD_PLACES - 8);

/// The yield as a polynomial in the clean price, around the reference price.
#[derive(Clone, Copy, Debug)]
pub(super) struct YieldTable {
    least: i64,
    most: i64,
    /// Turns a distance from the middle price into a position.
    shift: u32,
    /// The highest power first.
    coefficients: [i64; NODES.len()],
}

impl YieldTable {
    /// None if the polynomial would not be precise enough.
    pub(super) fn new(flows: &Flows, reference: i64) -> Option<Self> {
        let centre = flows.search(reference);
        if !(YIELDS.start() + MOST_HALF_SPAN..=YIELDS.end() - MOST_HALF_SPAN).contains(&centre) {
            return None;
        }
        let value = flows.dirty(centre);
        let fall_a_step = value - flows.dirty(centre + STEP);
        let steps = (value / 10).checked_div(fall_a_step)?.clamp(0, (MOST_HALF_SPAN / STEP).into());
        let half_span = steps as i64 * STEP;
        let point = |thousandths: i64| {
            let rate = centre + half_span / 1_000 * thousandths;
            (flows.clean(rate), (i128::from(rate) << YIELD_PLACES) / i128::from(STEP))
        };

        let ends = [point(1_000), point(-1_000)];
        let [least, most] = ends.map(|(price, _)| (price >> 64) as i64);
        let shift = ((most - least) / 2 + 2).leading_zeros().checked_sub(64 - POSITION_PLACES)?;
        let place = |(price, rate): (i128, i128)| {
            ((price - (i128::from(least.midpoint(most)) << 64)) >> (64 - shift), rate)
        };
        let coefficients = interpolate(NODES.map(point).map(place))?;
        let table = Self { least, most, shift, coefficients };
        // With these nodes the error is greatest at the ends.
        let is_close = |(position, rate): (i128, i128)| {
            (i128::from(table.at(position as i64)) - rate).abs() < (DOUBT / 4).into()
        };
        ends.map(place).into_iter().all(is_close).then_some(table)
    }

    /// What [`Flows::search`] gives, unless the price is outside the table or its rounding is in doubt.
    #[inline]
    pub(super) fn look_up(&self, clean: i64) -> Option<i64> {
        if clean <= self.least || clean > self.most {
            return None;
        }
        let raised =
            self.at((clean - self.least.midpoint(self.most)) << self.shift) + (1 << (YIELD_PLACES - 1));
        let (low, high) = ((raised - DOUBT) >> YIELD_PLACES, (raised + DOUBT) >> YIELD_PLACES);
        (low == high).then_some(low * STEP)
    }

    #[inline]
    fn at(&self, position: i64) -> i64 {
        let horner = |sum: i64, &next: &i64| {
            ((i128::from(sum) * i128::from(position)) >> POSITION_PLACES) as i64 + next
        };
        self.coefficients.iter().fold(0, horner)
    }
}

/// The polynomial through the points, by divided differences. None if a sum of its terms could overflow.
fn interpolate<const N: usize>(points: [(i128, i128); N]) -> Option<[i64; N]> {
    let bounded = |number: i128| (number.abs() < 1 << 59).then_some(number);
    let mut terms = points.map(|(_, rate)| rate);
    for order in 1..N {
        for i in (order..N).rev() {
            let rise = (terms[i] - terms[i - 1]) << POSITION_PLACES;
            terms[i] = bounded(rise.checked_div(points[i].0 - points[i - order].0)?)?;
        }
    }
    // Multiplies Newton's form out, from its innermost bracket.
    for node in (0..N - 1).rev() {
        for i in node..N - 1 {
            terms[i] = bounded(terms[i] - (terms[i + 1].checked_mul(points[node].0)? >> POSITION_PLACES))?;
        }
    }
    terms.reverse();
    Some(terms.map(|term| term as i64))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::bond::flows::Payments;
    use crate::bond::ratio::Ratio;

    /// A table that was never built would be as right, and only slower.
    #[test]
    fn ordinary_bonds_have_a_table_that_agrees_with_the_search() {
        let (mut random, mut answered) = (fastrand::Rng::with_seed(1), 0);
        for _ in 0..400 {
            let (coupon, days) = (Ratio::whole(random.i64(0..HUNDRED / 20)), random.i64(1..=182));
            let payments = Payments {
                periods_to_next: Ratio::new(days, 182),
                next_coupon: coupon,
                later_coupon: coupon,
                later_coupons: random.u32(0..200) >> random.u32(0..8),
                frequency: 2,
            };
            let flows = Flows::new(&payments, coupon.times(182 - days).divided_by(182), random.u8(1..=2));
            let reference = (flows.clean(random.i64(-HUNDRED / 100..HUNDRED / 8)) >> 64) as i64;
            let table = YieldTable::new(&flows, reference).unwrap_or_else(|| panic!("{flows:?} {reference}"));
            assert!(table.least < reference && reference < table.most);
            for _ in 0..50 {
                let price = random.i64(table.least..=table.most);
                if let Some(rate) = table.look_up(price) {
                    assert_eq!(rate, flows.search(price), "{flows:?} {price}");
                    answered += 1;
                }
            }
        }
        assert!(answered > 400 * 49, "{answered}");
    }
}
