//! One instrument as its events have left it, and its row in `books`.

use cedola_engine::{Calculator, Segment};
use cedola_protocol::events::{Listing, Statistics};
use cedola_protocol::{Date, DayStatistics, Group, Level, Percent, Price, Quoting, Symbol, Timestamp};
use foldhash::HashMap;
use serde::Serialize;

use super::chart::Chart;

/// Prices wander, so the cache is emptied when it has this many.
const MAX_CACHED: usize = 100;

#[derive(Debug, Default)]
pub(super) struct Book {
    pub(super) listing: Listing,
    pub(super) expected_until: Option<Timestamp>,
    pub(super) mid: Option<Price>,
    pub(super) statistics: Option<Statistics>,
    pub(super) chart: Chart,
    pub(super) is_dirty: bool,
    pub(super) yields: Option<Yields>,
    levels: [Vec<Level>; 2],
}

/// A bond's yields on one day of settlement.
#[derive(Debug)]
pub(super) struct Yields {
    bond: Option<Box<Calculator>>,
    quoting: Quoting,
    cache: HashMap<i64, Figures>,
}

#[derive(Clone, Copy, Debug, Default, Serialize)]
struct Figures {
    #[serde(skip_serializing_if = "Option::is_none")]
    yield_pct: Option<Percent>,
    #[serde(skip_serializing_if = "Option::is_none")]
    clean_price: Option<Price>,
}

#[derive(Serialize)]
struct Priced {
    price: Price,
    qty: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    at: Option<Timestamp>,
    #[serde(flatten)]
    figures: Figures,
}

#[derive(Serialize)]
struct Day {
    trades: u64,
    min: Price,
    max: Price,
    average: Price,
    volume: u64,
}

#[derive(Serialize)]
struct Row {
    instrument: Symbol,
    bids: Vec<Priced>,
    asks: Vec<Priced>,
    #[serde(skip_serializing_if = "Option::is_none")]
    mid: Option<Price>,
    #[serde(skip_serializing_if = "Option::is_none")]
    mid_yield: Option<Percent>,
    #[serde(skip_serializing_if = "Option::is_none")]
    last: Option<Priced>,
    #[serde(skip_serializing_if = "Option::is_none")]
    today: Option<Day>,
    #[serde(skip_serializing_if = "Option::is_none")]
    previous: Option<Day>,
}

impl Book {
    pub(super) fn set_levels(&mut self, at: Timestamp, sides: [Group<'_, Level>; 2]) {
        for (levels, side) in self.levels.iter_mut().zip(sides) {
            levels.clear();
            levels.extend(side.iter());
        }
        let [bid, ask] = self.levels.each_ref().map(|side| side.first().map(|best| best.price));
        self.chart.plot(at, bid, ask);
    }

    /// Only the bond's terms are read from `replica`, so a delayed book shows nothing newer through it.
    pub(super) fn render(&mut self, replica: &Segment, settlement: Date) -> String {
        let Listing { instrument, quoting, .. } = self.listing;
        let yields = self.yields.get_or_insert_with(|| {
            let bond = replica.calculator(&instrument, settlement).map(Box::new);
            Yields { bond, quoting, cache: HashMap::default() }
        });
        let mid_yield = self.mid.and_then(|mid| yields.at(mid).yield_pct);
        let mut priced = |price, qty, at| Priced { price, qty, at, figures: yields.at(price) };
        let [bids, asks] = self
            .levels
            .each_ref()
            .map(|side| side.iter().map(|it| priced(it.price, it.qty.0, None)).collect());
        let sums = self.statistics.unwrap_or_default();
        let last =
            (sums.last_qty.0 > 0).then(|| priced(sums.last_price, sums.last_qty.0, Some(sums.last_at)));
        let day = |DayStatistics { trades, min, max, average, volume, .. }| Day {
            trades,
            min,
            max,
            average,
            volume: volume.0,
        };
        let (mid, today, previous) = (self.mid, sums.today.map(day), sums.previous.map(day));
        serde_json::to_string(&Row { instrument, bids, asks, mid, mid_yield, last, today, previous })
            .expect("a row has only strings for keys")
    }
}

impl Yields {
    fn at(&mut self, quoted: Price) -> Figures {
        if self.cache.len() >= MAX_CACHED {
            self.cache.clear();
        }
        let (bond, rate) = (self.bond.as_deref(), Percent::from_billionths(quoted.billionths()));
        *self.cache.entry(quoted.billionths()).or_insert_with(|| match self.quoting {
            Quoting::Yield => {
                Figures { yield_pct: Some(rate), clean_price: bond.and_then(|it| it.price_at(rate).ok()) }
            }
            _ => Figures { yield_pct: bond.and_then(|it| it.yield_at(quoted).ok()), clean_price: None },
        })
    }
}
