//! One row's sums.

use std::collections::{BTreeMap, BTreeSet};

use cedola_protocol::{Code, Date, Method, Symbol};
use foldhash::HashMap;
use rust_decimal::Decimal;

use crate::lists::prices::Prices;

pub(super) type Days = BTreeMap<(Symbol, Method, Date), Figures>;

/// Values cut to three significant digits, so it has at most 900 counts for each power of ten.
#[derive(Clone, Debug, Default)]
pub(super) struct Histogram {
    counts: HashMap<u64, u64>,
    count: u64,
    sum: u128,
}

impl Histogram {
    #[inline]
    pub(super) fn add(&mut self, value: u64) {
        let unit = 10_u64.pow(value.max(100).ilog10() - 2);
        *self.counts.entry(value - value % unit).or_default() += 1;
        self.count += 1;
        self.sum += u128::from(value);
    }

    pub(super) fn merge(&mut self, other: &Self) {
        other.counts.iter().for_each(|(&value, count)| *self.counts.entry(value).or_default() += count);
        self.count += other.count;
        self.sum += other.sum;
    }

    pub(super) fn mean(&self) -> Option<u64> {
        (self.sum + u128::from(self.count / 2)).checked_div(self.count.into()).map(|mean| mean as u64)
    }

    /// Of an even number of values, the lower of the two in the middle.
    pub(super) fn median(&self) -> Option<u64> {
        let (mut counts, mut seen) = (Vec::from_iter(&self.counts), 0);
        counts.sort_unstable();
        counts.into_iter().find_map(|(&value, count)| {
            seen += count;
            (2 * seen >= self.count).then_some(value)
        })
    }

    /// Gives up all but its mean and its median.
    pub(super) fn shrink(&mut self) {
        self.counts = self.median().map(|median| (median, self.count)).into_iter().collect();
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Counts {
    pub(super) received: u64,
    pub(super) changed: u64,
    pub(super) cancelled: u64,
}

impl Counts {
    pub(super) fn merge(&mut self, other: &Self) {
        self.received += other.received;
        self.changed += other.changed;
        self.cancelled += other.cancelled;
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Figures {
    pub(super) prices: Prices,
    pub(super) trade_sizes: Histogram,
    /// Billionths of spread times nanoseconds, and those nanoseconds.
    pub(super) spread: (i128, u128),
    /// From an order or request to its first trade.
    pub(super) waits: Histogram,
    /// Between changes of the best prices.
    pub(super) gaps: Histogram,
    /// The aggressors' fees, and the passive parties'.
    pub(super) fees: [Decimal; 2],
    pub(super) orders: Counts,
    pub(super) executed: u64,
    pub(super) killed: u64,
    pub(super) order_sizes: Histogram,
    pub(super) quotes: Counts,
    pub(super) quote_sizes: Histogram,
    pub(super) makers: BTreeSet<Code>,
}

impl Figures {
    pub(super) fn merge(&mut self, other: &Self) {
        self.prices.merge(&other.prices);
        self.trade_sizes.merge(&other.trade_sizes);
        self.spread = (self.spread.0 + other.spread.0, self.spread.1 + other.spread.1);
        self.waits.merge(&other.waits);
        self.gaps.merge(&other.gaps);
        self.fees = [0, 1].map(|party| self.fees[party] + other.fees[party]);
        self.orders.merge(&other.orders);
        self.executed += other.executed;
        self.killed += other.killed;
        self.order_sizes.merge(&other.order_sizes);
        self.quotes.merge(&other.quotes);
        self.quote_sizes.merge(&other.quote_sizes);
        self.makers.extend(&other.makers);
    }
}
