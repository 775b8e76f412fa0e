//! Layering: fresh one-sided quotes at several prices, a trade on the other side, and their withdrawal.

use cedola_protocol::events::Fill;
use cedola_protocol::{Code, Price, QuoteEntry, QuoteSide, Side, Symbol, Timestamp};

use super::{Now, Pattern, index, nanoseconds};

/// Only so many of the latest on each side are remembered.
const MAX_LAYERS: usize = 32;

#[derive(Clone, Copy, Debug)]
struct Layer {
    id: u64,
    price: Price,
    shown: u64,
    at: Timestamp,
    seq: u64,
}

/// A stack that stood while its owner traded on the other side.
#[derive(Debug)]
struct Suspect {
    layers: Vec<Layer>,
    shown: u128,
    withdrawn: u128,
    trade: u64,
    traded_at: Timestamp,
    records: Vec<u64>,
}

#[derive(Debug, Default)]
struct Stack {
    layers: Vec<Layer>,
    suspect: Option<Suspect>,
    /// All of the participant's quotes on this side.
    open: u128,
    /// Its latest run of trades on this side, and when that ended.
    traded: (u128, Timestamp),
}

/// One participant on one instrument.
#[derive(Debug)]
pub(super) struct Layers {
    participant: Code,
    instrument: Symbol,
    sides: [Stack; 2],
}

impl Layers {
    pub(super) fn new(participant: Code, instrument: Symbol) -> Self {
        Self { participant, instrument, sides: Default::default() }
    }

    #[inline]
    pub(super) fn replace(&mut self, quote: &QuoteEntry, before: [u64; 2], now: &mut Now<'_>) {
        let shown = |side: &Option<QuoteSide>| side.map_or(0, |side| side.show.unwrap_or(side.qty).0);
        for (side, own, other) in [(Side::Buy, &quote.bid, &quote.ask), (Side::Sell, &quote.ask, &quote.bid)]
        {
            let stack = &mut self.sides[index(side)];
            stack.open =
                stack.open + u128::from(own.map_or(0, |own| own.qty.0)) - u128::from(before[index(side)]);
            if before[index(side)] > 0 {
                stack.layers.retain(|layer| layer.id != quote.id);
            }
            let least = shown(other).saturating_mul(now.settings.layering_multiple.into());
            if let Some(QuoteSide { price, .. }) = own.filter(|_| shown(own) >= least) {
                if stack.layers.len() == MAX_LAYERS {
                    stack.layers.remove(0);
                }
                stack.layers.push(Layer { id: quote.id, price, shown: shown(own), at: now.at, seq: now.seq });
            }
            if stack.suspect.is_some() {
                self.follow_suspect((quote.id, side), shown(own), true, now);
            }
        }
    }

    pub(super) fn shrink(
        &mut self,
        (id, side): (u64, Side),
        [before, left]: [u64; 2],
        by_owner: bool,
        now: &mut Now<'_>,
    ) {
        let stack = &mut self.sides[index(side)];
        stack.open = stack.open + u128::from(left) - u128::from(before);
        stack.layers.iter_mut().filter(|layer| layer.id == id).for_each(|it| it.shown = it.shown.min(left));
        stack.layers.retain(|layer| layer.shown > 0);
        self.follow_suspect((id, side), left, by_owner, now);
    }

    pub(super) fn traded(&mut self, fill: &Fill, now: &Now<'_>) {
        let since = Timestamp(now.at.0 - nanoseconds(now.settings.layering_seconds));
        let own = &mut self.sides[index(fill.side)];
        let earlier = if own.traded.1 >= since { own.traded.0 } else { 0 };
        own.traded = (earlier + u128::from(fill.qty.0), now.at);
        // What has just traded counts, or a balanced maker would look one-sided after a sweep.
        let genuine = own.open + own.traded.0;
        let stack = &mut self.sides[index(fill.side.opposite())];
        let fresh = stack.layers.iter().filter(|layer| layer.at >= since);
        let shown: u128 = fresh.clone().map(|layer| u128::from(layer.shown)).sum();
        if shown < genuine * u128::from(now.settings.layering_multiple) {
            return;
        }
        let mut prices = Vec::from_iter(fresh.clone().map(|layer| layer.price));
        prices.sort_unstable();
        prices.dedup();
        if prices.len() >= now.settings.layering_levels as usize {
            let records = fresh.clone().map(|layer| layer.seq).chain([now.seq]).collect();
            let layers = fresh.copied().collect();
            stack.suspect =
                Some(Suspect { layers, shown, withdrawn: 0, trade: fill.trade, traded_at: now.at, records });
        }
    }

    fn follow_suspect(&mut self, (id, side): (u64, Side), left: u64, by_owner: bool, now: &mut Now<'_>) {
        let slot = &mut self.sides[index(side)].suspect;
        slot.take_if(|it| now.at.0 - it.traded_at.0 > nanoseconds(now.settings.layering_seconds));
        let Some(suspect) = slot else { return };
        let Some(layer) = suspect.layers.iter_mut().find(|layer| layer.id == id && layer.shown > left) else {
            return;
        };
        let gone = std::mem::replace(&mut layer.shown, left) - left;
        if by_owner {
            suspect.withdrawn += u128::from(gone);
            suspect.records.push(now.seq);
        }
        let Suspect { shown, withdrawn, trade, .. } = *suspect;
        if withdrawn * 100 >= shown * u128::from(now.settings.layering_withdrawn_percent) {
            let subject = (Pattern::Layering, self.participant, None, Some(self.instrument));
            now.alerts.raise(subject, now.at, &suspect.records, || {
                let quotes = suspect.layers.len();
                format!("showed {shown} to {side} in {quotes} quotes, did the opposite in trade {trade}, and withdrew {withdrawn}")
            });
            *slot = None;
        }
    }
}
