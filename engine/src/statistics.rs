//! What is published about an instrument's trades (Italy Rules 24.1, 24.2).

use cedola_protocol::events::{Statistics, TradePublished};
use cedola_protocol::state::SavedTally;
use cedola_protocol::{Date, DayStatistics, Price, Qty, Reason, Symbol, Timestamp};

use crate::output::Output;
use crate::pricing::MAX_BILLIONTHS;
use crate::refusal::{Checked, require};

/// A trade's time, price and quantity.
type Last = Option<(Timestamp, Price, Qty)>;

#[derive(Clone, Copy, Debug, Default)]
struct Day {
    date: Date,
    figures: Option<DayStatistics>,
    /// The sum of price, in billionths, times quantity.
    turnover: i128,
}

impl Day {
    fn new(date: Date) -> Self {
        Self { date, ..Self::default() }
    }

    fn count(&mut self, price: Price, qty: Qty) {
        let day = self.figures.get_or_insert(DayStatistics { min: price, max: price, ..Default::default() });
        day.trades += 1;
        day.min = day.min.min(price);
        day.max = day.max.max(price);
        // Only eighteen million trades of the greatest quantity could fill the sum. It then stands still.
        if let Some(volume) = day.volume.0.checked_add(qty.0) {
            day.volume = Qty(volume);
            self.turnover += i128::from(price.billionths()) * i128::from(qty.0);
            let half = self.turnover.signum() * i128::from(volume / 2);
            day.average = Price::from_billionths(((self.turnover + half) / i128::from(volume)) as i64);
        }
    }
}

/// The figures of some trades, if there are any.
pub(crate) fn sum_up(trades: impl Iterator<Item = (Price, Qty)>) -> Option<DayStatistics> {
    let mut sums = Day::default();
    trades.for_each(|(price, qty)| sums.count(price, qty));
    sums.figures
}

/// Sums over published trades. Nothing else feeds them, so they cannot give away a deferred trade.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Tally {
    last: Last,
    today: Day,
    previous: Day,
    /// The last trade that can no longer be cancelled.
    retired: Last,
}

impl Tally {
    /// For an instrument that is listed on or for this trading day.
    pub(crate) fn new(date: Date) -> Self {
        Self { today: Day::new(date), ..Self::default() }
    }

    pub(crate) fn date(&self) -> Date {
        self.today.date
    }

    pub(crate) fn count(&mut self, trade: &TradePublished) {
        self.last = Some((trade.traded_at, trade.price, trade.qty));
        self.today.count(trade.price, trade.qty);
    }

    /// Whether its figures include the trades of this day.
    pub(crate) fn covers(&self, date: Date) -> bool {
        date == self.today.date || date == self.previous.date
    }

    pub(crate) fn retire(&mut self, trade: &TradePublished) {
        if self.retired.is_none_or(|(at, ..)| at <= trade.traded_at) {
            self.retired = Some((trade.traded_at, trade.price, trade.qty));
        }
    }

    /// Forgets every trade that is still in the register, so that those which stand can be counted again.
    pub(crate) fn begin_recount(&mut self) {
        (self.last, self.today, self.previous) =
            (self.retired, Day::new(self.today.date), Day::new(self.previous.date));
    }

    pub(crate) fn recount(&mut self, trade: &TradePublished, date: Date) {
        if self.last.is_none_or(|(at, ..)| at <= trade.traded_at) {
            self.last = Some((trade.traded_at, trade.price, trade.qty));
        }
        if let Some(day) = [&mut self.today, &mut self.previous].into_iter().find(|day| day.date == date) {
            day.count(trade.price, trade.qty);
        }
    }

    /// Moves on to this trading day, and says whether that changed any figure.
    pub(crate) fn start_day(&mut self, date: Date) -> bool {
        if self.today.date == date {
            return false;
        }
        let changed = self.today.figures.is_some() || self.previous.figures.is_some();
        self.previous = std::mem::replace(&mut self.today, Day::new(date));
        changed
    }

    pub(crate) fn statistics(&self, instrument: Symbol) -> Statistics {
        let (last_at, last_price, last_qty) = self.last.unwrap_or_default();
        let (today, previous) = (self.today.figures, self.previous.figures);
        Statistics { instrument, last_price, last_qty, last_at, today, previous, ..Default::default() }
    }

    /// Says nothing of an instrument that has no standing trade.
    pub(crate) fn publish(&self, instrument: Symbol, out: &mut Output<'_>) {
        if self.last.is_some() {
            out.emit(self.statistics(instrument));
        }
    }

    pub(crate) fn save(&self, instrument: Symbol) -> SavedTally {
        let Self { last, today, previous, retired } = *self;
        let [(last_at, _, last_qty), (retired_at, _, retired_qty)] =
            [last, retired].map(Option::unwrap_or_default);
        SavedTally {
            instrument,
            last_price: last.map(|(_, price, _)| price),
            last_qty,
            last_at,
            date: today.date,
            today: today.figures,
            previous: previous.figures,
            turnover_low: today.turnover as u64,
            turnover_high: (today.turnover >> 64) as u64,
            previous_date: previous.date,
            retired_price: retired.map(|(_, price, _)| price),
            retired_qty,
            retired_at,
            ..Default::default()
        }
    }

    /// The previous day's turnover is left out, since only a recount adds to that day.
    pub(crate) fn restore(saved: &SavedTally) -> Checked<Self> {
        let turnover = i128::from(saved.turnover_high) << 64 | i128::from(saved.turnover_low);
        let day = saved.today.unwrap_or_default();
        let most = u128::from(day.volume.0) * MAX_BILLIONTHS as u128;
        require(turnover.unsigned_abs() <= most && day.trades < 1 << 63, Reason::InvalidState)?;
        Ok(Self {
            last: saved.last_price.map(|price| (saved.last_at, price, saved.last_qty)),
            today: Day { date: saved.date, figures: saved.today, turnover },
            previous: Day { date: saved.previous_date, figures: saved.previous, turnover: 0 },
            retired: saved.retired_price.map(|price| (saved.retired_at, price, saved.retired_qty)),
        })
    }
}
