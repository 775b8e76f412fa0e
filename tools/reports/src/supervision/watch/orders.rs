//! Each participant's orders and trades on each instrument, counted as in RTS 9.

use cedola_protocol::events::{Cancelled, Fill};
use cedola_protocol::{CancelReason, Code, Method, Qty, QuoteEntry, QuoteSide, Side, Symbol};
use foldhash::HashMap;
use rust_decimal::{Decimal, RoundingStrategy};
use serde::Serialize;

use super::layering::Layers;
use super::{Now, Settings, index};

/// One participant's day on one instrument.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Ratio {
    /// The participant.
    pub participant: Code,
    /// The instrument.
    pub instrument: Symbol,
    /// Entries and cancellations, each side of a quote on its own. A replacement is one of each.
    pub orders: u64,
    /// Their quantities.
    pub order_volume: u128,
    /// Its trades, without registered ones.
    pub trades: u64,
    /// Their quantities.
    pub trade_volume: u128,
    /// Rejected requests, which are in neither ratio.
    pub rejected: u64,
    /// Orders over trades, less 1. None without a trade.
    pub by_number: Option<Decimal>,
    /// The same for quantities.
    pub by_volume: Option<Decimal>,
    /// Whether either is above its limit.
    pub above_limit: bool,
}

impl Ratio {
    #[inline]
    fn count(&mut self, qty: u64) {
        self.orders += u64::from(qty > 0);
        self.order_volume += u128::from(qty);
    }

    fn finished(&self, settings: &Settings) -> Self {
        let ratio = |orders: u128, trades: u128| {
            let decimal = |value| Decimal::try_from_i128_with_scale(value as i128, 0).ok();
            let ratio = decimal(orders)?.checked_div(decimal(trades)?)? - Decimal::ONE;
            Some(ratio.round_dp_with_strategy(2, RoundingStrategy::MidpointAwayFromZero).normalize())
        };
        let exceeds =
            |orders: u128, trades: u128, limit| orders > trades.saturating_mul(u128::from(limit) + 1);
        Self {
            by_number: ratio(self.orders.into(), self.trades.into()),
            by_volume: ratio(self.order_volume, self.trade_volume),
            above_limit: exceeds(self.orders.into(), self.trades.max(1).into(), settings.max_ratio_by_number)
                || (self.trades > 0
                    && exceeds(self.order_volume, self.trade_volume, settings.max_ratio_by_volume)),
            ..self.clone()
        }
    }
}

#[derive(Debug)]
struct Activity {
    ratio: Ratio,
    /// The open bid and ask of each quote that has a side left.
    quotes: HashMap<u64, [u64; 2]>,
    stored: HashMap<u64, u64>,
    layers: Layers,
}

impl Activity {
    fn shrink(&mut self, (id, side): (u64, Side), left: u64, by_owner: bool, now: &mut Now<'_>) {
        let Some(open) = self.quotes.get_mut(&id) else { return };
        let before = std::mem::replace(&mut open[index(side)], left);
        if *open == [0, 0] {
            self.quotes.remove(&id);
        }
        self.layers.shrink((id, side), [before, left], by_owner, now);
    }
}

#[derive(Debug, Default)]
pub(super) struct Orders(HashMap<(Code, Symbol), Activity>);

impl Orders {
    #[inline]
    fn of(&mut self, participant: Code, instrument: Symbol) -> &mut Activity {
        self.0.entry((participant, instrument)).or_insert_with(|| Activity {
            ratio: Ratio { participant, instrument, ..Ratio::default() },
            quotes: HashMap::default(),
            stored: HashMap::default(),
            layers: Layers::new(participant, instrument),
        })
    }

    #[inline]
    pub(super) fn quote(&mut self, sender: Code, quote: &QuoteEntry, now: &mut Now<'_>) {
        let activity = self.of(sender, quote.instrument);
        let open = [quote.bid, quote.ask].map(|side| side.map_or(0, |side: QuoteSide| side.qty.0));
        let before = match open {
            [0, 0] => activity.quotes.remove(&quote.id),
            _ => activity.quotes.insert(quote.id, open),
        };
        let before = before.unwrap_or_default();
        [before[0], before[1], open[0], open[1]].into_iter().for_each(|qty| activity.ratio.count(qty));
        activity.layers.replace(quote, before, now);
    }

    /// An entry, or the cancellation of what an order did not fill.
    pub(super) fn order(&mut self, sender: Code, instrument: Symbol, qty: Qty) {
        self.of(sender, instrument).ratio.count(qty.0);
    }

    /// A mid-price order that waits, in place of any with its id.
    pub(super) fn store(&mut self, sender: Code, instrument: Symbol, id: u64, qty: Qty) {
        let activity = self.of(sender, instrument);
        activity.ratio.count(activity.stored.insert(id, qty.0).unwrap_or(0));
    }

    pub(super) fn rejected(&mut self, sender: Code, instrument: Symbol, is_listed: impl FnOnce() -> bool) {
        // Names that a member makes up must cost no memory.
        if self.0.contains_key(&(sender, instrument)) || is_listed() {
            self.of(sender, instrument).ratio.rejected += 1;
        }
    }

    pub(super) fn cancelled(&mut self, gone: &Cancelled, now: &mut Now<'_>) {
        let Some(activity) = self.0.get_mut(&(gone.participant, gone.instrument)) else { return };
        let by_owner = gone.reason == CancelReason::Requested;
        if by_owner {
            activity.ratio.count(gone.qty.0);
        }
        match gone.method {
            Method::MidPrice => drop(activity.stored.remove(&gone.id)),
            _ => activity.shrink((gone.id, gone.side), 0, by_owner, now),
        }
    }

    pub(super) fn fill(&mut self, fill: &Fill, now: &mut Now<'_>) {
        if matches!(fill.method, Method::FromScratch | Method::FromBest) {
            return;
        }
        let activity = self.of(fill.participant, fill.instrument);
        activity.ratio.trades += 1;
        activity.ratio.trade_volume += u128::from(fill.qty.0);
        match (fill.method, fill.left.0) {
            (Method::Book, left) if fill.quote => activity.shrink((fill.id, fill.side), left, false, now),
            (Method::MidPrice, 0) => drop(activity.stored.remove(&fill.id)),
            (Method::MidPrice, left) => drop(activity.stored.entry(fill.id).and_modify(|open| *open = left)),
            _ => {}
        }
        activity.layers.traded(fill, now);
    }

    pub(super) fn ratios(&self, settings: &Settings) -> Vec<Ratio> {
        let mut ratios = Vec::from_iter(self.0.values().map(|activity| activity.ratio.finished(settings)));
        ratios.sort_by_key(|ratio| (ratio.participant, ratio.instrument));
        ratios
    }
}
