//! What is published about an instrument's trades (Italy Rules 24.1, 24.2).

use cedola_protocol::events::{Statistics, TradePublished};
use cedola_protocol::state::SavedTally;
use cedola_protocol::{Date, DayStatistics, Price, Qty, Reason, Symbol, Timestamp};

use crate::output::Output;
use crate::pricing::MAX_BILLIONTHS;
use crate::refusal::{Checked, require};

/// Sums over published trades. Nothing else feeds them, so they cannot give away a deferred trade.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Tally {
    last: Option<(Price, Qty, Timestamp)>,
    date: Date,
    today: Option<DayStatistics>,
    /// Today's sum of price, in billionths, times quantity.
    turnover: i128,
    previous: Option<DayStatistics>,
}

impl Tally {
    /// For an instrument that is listed on or for this trading day.
    pub(crate) fn new(date: Date) -> Self {
        Self { date, ..Self::default() }
    }

    pub(crate) fn save(&self, instrument: Symbol) -> SavedTally {
        let Self { last, date, today, turnover, previous } = *self;
        let (_, last_qty, last_at) = last.unwrap_or_default();
        let (last_price, turnover_low, turnover_high) =
            (last.map(|last| last.0), turnover as u64, (turnover >> 64) as u64);
        SavedTally {
            instrument,
            last_price,
            last_qty,
            last_at,
            date,
            today,
            previous,
            turnover_low,
            turnover_high,
            ..Default::default()
        }
    }

    pub(crate) fn restore(saved: &SavedTally) -> Checked<Self> {
        let SavedTally { last_price, last_qty, last_at, date, today, previous, .. } = *saved;
        let turnover = i128::from(saved.turnover_high) << 64 | i128::from(saved.turnover_low);
        let day = today.unwrap_or_default();
        let most = u128::from(day.volume.0) * MAX_BILLIONTHS as u128;
        require(turnover.unsigned_abs() <= most && day.trades < 1 << 63, Reason::InvalidState)?;
        Ok(Self { last: last_price.map(|price| (price, last_qty, last_at)), date, today, turnover, previous })
    }

    pub(crate) fn count(&mut self, trade: &TradePublished) {
        let TradePublished { price, qty, traded_at, .. } = *trade;
        self.last = Some((price, qty, traded_at));
        let day = self.today.get_or_insert(DayStatistics { min: price, max: price, ..Default::default() });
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

    /// Moves on to this trading day, and says whether that changed any figure.
    pub(crate) fn start_day(&mut self, date: Date) -> bool {
        if std::mem::replace(&mut self.date, date) == date {
            return false;
        }
        let changed = self.today.is_some() || self.previous.is_some();
        (self.previous, self.turnover) = (self.today.take(), 0);
        changed
    }

    /// Says nothing of an instrument that has never traded.
    pub(crate) fn publish(&self, instrument: Symbol, out: &mut Output<'_>) {
        if let Self { last: Some((last_price, last_qty, last_at)), today, previous, .. } = *self {
            out.emit(Statistics {
                instrument,
                last_price,
                last_qty,
                last_at,
                today,
                previous,
                ..Default::default()
            });
        }
    }
}
