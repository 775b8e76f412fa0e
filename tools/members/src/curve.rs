//! Made-up fair prices: a yield curve that wanders around each bond's reference price.

use cedola_protocol::events::Listing;
use cedola_protocol::{Date, Price, Quoting, Side};

/// Yields move in thousandths of a basis point.
const UNITS_IN_ONE: i128 = 10_000_000;
const BASIS_POINT: i64 = 1_000;

/// The shift of the whole curve. It drifts back to zero, so that it stays within a few basis points and
/// trips no circuit breaker.
#[derive(Clone, Debug, Default)]
pub(crate) struct Curve {
    shift: i64,
}

impl Curve {
    pub(crate) fn wander(&mut self, random: &mut fastrand::Rng) {
        let pull = if random.i64(0..30 * BASIS_POINT) < self.shift.abs() { self.shift.signum() } else { 0 };
        self.shift += random.i64(-8..=8) - pull;
    }

    /// A bid and an ask on the tick, each `width` tenths of a basis point or more from the fair yield.
    pub(crate) fn two_way(&self, listing: &Listing, settlement: Date, width: i64) -> (Price, Price) {
        let tick = listing.limits.tick.map_or(1, Price::billionths);
        let [bid, ask] =
            [width, -width].map(|width| quoted(listing, settlement, self.shift + width * BASIS_POINT / 10));
        let down = |billionths: i64| Price::from_billionths((billionths - 1).div_euclid(tick) * tick);
        let up = |billionths: i64| Price::from_billionths(billionths.div_euclid(tick) * tick + tick);
        if listing.quoting == Quoting::Price { (down(bid), up(ask)) } else { (up(bid), down(ask)) }
    }

    /// The price at which a side gives away `width` tenths of a basis point.
    pub(crate) fn limit(&self, listing: &Listing, settlement: Date, side: Side, width: i64) -> Price {
        let (bid, ask) = self.two_way(listing, settlement, width);
        if side == Side::Buy { ask } else { bid }
    }
}

/// What the bond is quoted at, in billionths, when its yield or rate has moved by `shift`.
fn quoted(listing: &Listing, settlement: Date, shift: i64) -> i64 {
    let reference = i128::from(listing.reference_price.billionths());
    if listing.quoting != Quoting::Price {
        return (reference + i128::from(shift) * 100 * i128::from(Price::SCALE) / UNITS_IN_ONE) as i64;
    }
    let days = i128::from(listing.maturity.to_jiff().duration_since(settlement.to_jiff()).as_hours() / 24);
    // Near enough to the modified duration of a bond with a coupon of 3 or 4 percent.
    let duration_days = days * 16_000 / (16_000 + days.max(0));
    (reference - reference * i128::from(shift) * duration_days / 365 / UNITS_IN_ONE) as i64
}
