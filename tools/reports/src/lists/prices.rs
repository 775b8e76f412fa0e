//! Exact sums over trades, for the public.

use cedola_protocol::Price;
use cedola_protocol::events::Trade;

use crate::Booked;

/// Whether a trade counts in public figures: as in the feed's statistics, unless the operator has excluded it.
pub(super) fn is_listed(booked: &Booked) -> bool {
    booked.stands() && booked.published && !booked.excluded
}

/// A mean of billionths, with a half rounded away from zero, as in the feed's statistics.
pub(super) fn mean(sum: i128, weight: u128) -> Option<Price> {
    let weight = weight as i128;
    Some(Price::from_billionths((sum + sum.signum() * (weight / 2)).checked_div(weight)? as i64))
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Prices {
    pub(super) trades: u64,
    pub(super) volume: u128,
    pub(super) min: Option<Price>,
    pub(super) max: Option<Price>,
    sum: i128,
    turnover: i128,
}

impl Prices {
    pub(super) fn count(&mut self, trade: &Trade) {
        let (price, sum, qty) = (Some(trade.price), i128::from(trade.price.billionths()), trade.qty.0);
        let turnover = sum * i128::from(qty);
        self.merge(&Self { trades: 1, volume: qty.into(), min: price, max: price, sum, turnover });
    }

    pub(super) fn merge(&mut self, other: &Self) {
        self.trades += other.trades;
        self.volume += other.volume;
        self.min = self.min.into_iter().chain(other.min).min();
        self.max = self.max.max(other.max);
        self.sum += other.sum;
        self.turnover += other.turnover;
    }

    pub(super) fn simple_average(&self) -> Option<Price> {
        mean(self.sum, self.trades.into())
    }

    pub(super) fn weighted_average(&self) -> Option<Price> {
        mean(self.turnover, self.volume)
    }
}
