//! Marking the close: one participant takes most of the last minutes' volume, and the price follows it.

use cedola_engine::Segment;
use cedola_protocol::events::Trade;
use cedola_protocol::{Code, Method, Price, Quoting, Side, Symbol, Timestamp};
use foldhash::HashMap;

use super::alerts::Alerts;
use super::{Now, Pattern, Records, Settings, index, nanoseconds};

#[derive(Debug, Default)]
struct Taken {
    trades: u32,
    volume: u128,
    records: Records,
}

#[derive(Debug)]
struct Closing {
    is_in_price: bool,
    /// The price and record that a move counts from, for each aggressor's side, so that crossing the spread is none.
    from: [Option<(Price, u64)>; 2],
    last: (Price, Side, Timestamp),
    volume: u128,
    takers: [HashMap<Code, Taken>; 2],
}

#[derive(Debug, Default)]
pub(super) struct Close {
    at: Timestamp,
    instruments: HashMap<Symbol, Closing>,
}

impl Close {
    pub(super) fn set(&mut self, at: Timestamp) {
        if at != self.at {
            *self = Self { at, ..Self::default() };
        }
    }

    pub(super) fn traded(&mut self, trade: &Trade, market: &Segment, now: &Now<'_>) {
        let (window, left) = (nanoseconds(now.settings.close_seconds), self.at.0 - trade.at.0);
        if trade.method != Method::Book || left > 2 * window {
            return;
        }
        let (side, last) = (index(trade.aggressor), (trade.price, trade.aggressor, trade.at));
        let closing = self.instruments.entry(trade.instrument).or_insert_with(|| Closing {
            is_in_price: market.listing(&trade.instrument).is_none_or(|it| it.quoting == Quoting::Price),
            from: [None; 2],
            last,
            volume: 0,
            takers: Default::default(),
        });
        if left > window || closing.from[side].is_none() {
            closing.from[side] = Some((trade.price, now.seq));
        }
        if left <= window {
            closing.last = last;
            closing.volume += u128::from(trade.qty.0);
            let taken = closing.takers[side].entry([trade.buyer, trade.seller][side]).or_default();
            taken.trades = taken.trades.saturating_add(1);
            taken.volume += u128::from(trade.qty.0);
            taken.records.add(now.seq);
        }
    }

    /// Judges the trades so far as if they were the day's last.
    pub(super) fn judge(&self, settings: &Settings, alerts: &mut Alerts) {
        for (&instrument, closing) in &self.instruments {
            let (price, side, at) = closing.last;
            let Some((from, from_record)) = closing.from[index(side)] else { continue };
            let rise = price.billionths().saturating_sub(from.billionths());
            // Buying raises a price, and lowers a yield or a repo rate.
            let moved = if (side == Side::Buy) == closing.is_in_price { rise } else { -rise };
            let least =
                if closing.is_in_price { settings.close_price_move } else { settings.close_rate_move };
            if moved < least.billionths().max(1) {
                continue;
            }
            for (&participant, taken) in &closing.takers[index(side)] {
                if taken.trades >= settings.close_trades.get()
                    && taken.volume * 100 >= closing.volume * u128::from(settings.close_share_percent)
                {
                    let records = [&[from_record], taken.records.as_slice()].concat();
                    alerts.raise((Pattern::MarkingTheClose, participant, None, Some(instrument)), at, &records, || {
                        let (own, all) = (taken.volume, closing.volume);
                        format!("took {own} of the last {all} to {side}, while the price went from {from} to {price}")
                    });
                }
            }
        }
    }
}
