//! One instrument's day: its best prices and its published trades.

use std::collections::VecDeque;

use cedola_protocol::events::{TradeCorrected, TradePublished};
use cedola_protocol::{Price, Qty, Timestamp};
use serde_json::{Value, json};

const STEP_NS: i64 = 10_000_000_000;
const MAX_POINTS: usize = 1_000;
const MAX_TRADES: usize = 500;

#[derive(Debug, Default)]
pub(super) struct Chart {
    /// The last bid and ask of each step in which either changed.
    points: Vec<(Timestamp, Option<Price>, Option<Price>)>,
    /// How many times the step has doubled, to keep the points few.
    doublings: u32,
    trades: VecDeque<(u64, Timestamp, Price, Qty)>,
}

impl Chart {
    pub(super) fn plot(&mut self, at: Timestamp, bid: Option<Price>, ask: Option<Price>) {
        if self.points.last().map_or((None, None), |last| (last.1, last.2)) == (bid, ask) {
            return;
        }
        let step = STEP_NS << self.doublings;
        self.points.pop_if(|last| last.0.0 / step == at.0 / step);
        self.points.push((at, bid, ask));
        while self.points.len() > MAX_POINTS {
            self.doublings += 1;
            let step = STEP_NS << self.doublings;
            let steps = self.points.chunk_by(|a, b| a.0.0 / step == b.0.0 / step);
            self.points = steps.filter_map(<[_]>::last).copied().collect();
        }
    }

    /// A deferred trade takes its place by the time at which it was made.
    pub(super) fn add(&mut self, it: &TradePublished) {
        let place = self.trades.partition_point(|trade| trade.1 <= it.traded_at);
        self.trades.insert(place, (it.trade, it.traded_at, it.price, it.qty));
        if self.trades.len() > MAX_TRADES {
            self.trades.pop_front();
        }
    }

    pub(super) fn correct(&mut self, it: &TradeCorrected) {
        self.trades.retain(|trade| trade.0 != it.trade || !it.cancelled);
        self.trades.iter_mut().filter(|trade| trade.0 == it.trade).for_each(|trade| trade.2 = it.price);
    }

    pub(super) fn to_json(&self) -> Value {
        let trades: Vec<_> = self.trades.iter().map(|&(_, at, price, Qty(qty))| (at, price, qty)).collect();
        json!({ "points": self.points, "trades": trades })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_busy_day_is_thinned_and_keeps_the_last_price_of_each_step() {
        let mut chart = Chart::default();
        let price = |second| Some(Price::from_billionths(second));
        (0..36_000).for_each(|second| chart.plot(Timestamp(second * 1_000_000_000), price(second), None));
        // Ten hours fit in 1,000 points at 40 seconds each.
        let expected =
            (0..900).map(|step| step * 40 + 39).map(|it| (Timestamp(it * 1_000_000_000), price(it), None));
        assert_eq!(chart.points, expected.collect::<Vec<_>>());
    }
}
