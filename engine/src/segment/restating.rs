//! The state as events, for a reader who starts from a snapshot and has missed the real ones.

use std::collections::BTreeMap;

use cedola_protocol::events::{
    FillChanged, Levels, MidPrice, TradeCancelled, TradeCorrected, TradePublished,
};
use cedola_protocol::record::Frames;
use cedola_protocol::state::{SavedDispute, SavedTrade};
use cedola_protocol::{DisputeStage, Group, Side, TradeCause};

use super::Segment;
use crate::bond::Valuation;
use crate::output::Output;
use crate::quotes::SIDES;
use crate::register::Registered;
use crate::schedule::Period;
use crate::trade::{Deal, Party};

impl Segment {
    /// The public state: the phase, and each instrument with its statistics, levels and mid.
    pub fn restate_market(&self, events: &mut Frames) {
        let out = &mut Output { frames: events, now: self.now };
        if self.floor.period != Period::before_time() {
            out.emit(self.floor.period.to_event());
        }
        for it in &self.instruments {
            let instrument = it.symbol();
            out.emit(it.listing());
            it.tally.publish(instrument, out);
            if !it.is_unpublished() {
                let (levels, depth) =
                    (SIDES.map(|side| it.best_levels(side)), it.public_depth(&self.floor.period));
                let [bids, asks] = [0, 1].map(|side| Group::new(&levels[side][..depth[side]]));
                out.emit(Levels { instrument, bids, asks, ..Default::default() });
                out.emit(MidPrice { instrument, price: it.supplied_mid, ..Default::default() });
            }
        }
    }

    /// The trades that can still change, oldest first.
    pub fn registered_trades(&self) -> impl DoubleEndedIterator<Item = SavedTrade> {
        self.floor.register.all().iter().map(|trade| self.describe_trade(trade))
    }

    /// One of them.
    pub fn registered_trade(&self, trade: u64) -> Option<SavedTrade> {
        self.floor.register.get(trade).map(|trade| self.describe_trade(trade))
    }

    /// Whether a trade stands, and has a dispute that waits for a decision.
    pub fn is_disputed(&self, trade: u64) -> bool {
        self.disputed_trade(trade).is_ok()
    }

    /// Those trades as they stand: confirmed, published if they are public, cancelled, disputed.
    ///
    /// The state keeps no `aggressor`, `late`, `quote`, `left` or `cause`, so those fields mean nothing here.
    pub fn restate_trades(&self, numbers: impl IntoIterator<Item = u64>, events: &mut Frames) {
        let mut valuers = BTreeMap::new();
        for trade in numbers.into_iter().filter_map(|number| self.floor.register.get(number)) {
            let Registered { instrument: id, price, qty, settlement, method, .. } = *trade;
            let (instrument, out) =
                (self.instrument(id).symbol(), &mut Output { frames: events, now: trade.at });
            let valuation = match trade.funding {
                Some(funding) => Valuation {
                    cash: Some(funding.start_cash),
                    end_cash: trade.end_cash(),
                    ..Default::default()
                },
                None => valuers
                    .entry((id, settlement))
                    .or_insert_with(|| self.valuer_on(id, settlement))
                    .value(price, qty),
            };
            let [buyer, seller] = SIDES.map(|side| Party {
                owner: trade.parties[side],
                id: trade.ids[side],
                is_quote: false,
                open: qty.0,
            });
            self.floor.confirm(
                instrument,
                trade,
                &Deal::new(buyer, Side::Buy, seller, price, qty.0, method),
                valuation,
                out,
            );
            if trade.is_public() {
                out.emit(TradePublished { instrument, ..trade.published() });
            }
            out.now = self.now;
            if let Some(dispute) = self.disputes.get(trade.number) {
                self.tell_dispute(trade, dispute, stage_of(dispute), out);
            }
            if trade.cancelled {
                self.restate_cancellation(trade, out);
            }
        }
    }

    fn restate_cancellation(&self, it: &Registered, out: &mut Output<'_>) {
        let SavedTrade { trade, instrument, buyer, seller, price, qty, traded_at, method, .. } =
            self.describe_trade(it);
        let cause = TradeCause::Unknown;
        out.emit(TradeCancelled {
            trade,
            instrument,
            buyer,
            seller,
            price,
            qty,
            cause,
            ..Default::default()
        });
        for (side, participant) in SIDES.into_iter().zip([buyer, seller]) {
            let id = it.ids[side];
            out.emit(FillChanged {
                participant,
                instrument,
                id,
                trade,
                cause,
                side,
                price,
                qty,
                ..Default::default()
            });
        }
        if it.is_public() {
            let cancelled = true;
            out.emit(TradeCorrected {
                instrument,
                trade,
                cancelled,
                price,
                qty,
                traded_at,
                method,
                ..Default::default()
            });
        }
    }
}

fn stage_of(dispute: &SavedDispute) -> DisputeStage {
    match dispute {
        SavedDispute { open: false, .. } => DisputeStage::Stands,
        SavedDispute { price_agreed: true, .. } => DisputeStage::PriceAgreed,
        _ => DisputeStage::Asked,
    }
}
