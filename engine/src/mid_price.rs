//! Crossing at the mid price (Italy Rules 16; Domestic 4.7). Everything here has passed its checks.

use cedola_protocol::events::{Cancelled, Listing};
use cedola_protocol::{CancelReason, Date, Level, Method, Phase, Price, Qty, Side, TimeInForce};

use crate::instrument::Instrument;
use crate::matching::Matching;
use crate::participant::{LoginId, ParticipantId};
use crate::pricing::Pricing;
use crate::profile::MidSource;
use crate::quotes::SIDES;
use crate::trade::{Deal, Party};

#[derive(Clone, Copy, Debug)]
pub(crate) struct MidOrder {
    pub(crate) owner: ParticipantId,
    pub(crate) login: Option<LoginId>,
    pub(crate) id: u64,
    pub(crate) side: Side,
    pub(crate) limit: Price,
    pub(crate) open: u64,
    /// Its own; 0 for none.
    pub(crate) min_fill: u64,
}

impl MidOrder {
    fn party(&self) -> Party {
        Party { owner: self.owner, id: self.id, is_quote: false, open: self.open }
    }
}

fn mid_between(
    bid: Level,
    ask: Level,
    pricing: Pricing,
    max_spread: Option<Price>,
    min_depth: u64,
) -> Option<Price> {
    let is_tight = max_spread.is_none_or(|most| pricing.is_within(bid.price, ask.price, most));
    (is_tight && bid.qty.0.min(ask.qty.0) >= min_depth)
        .then(|| Price::from_billionths(bid.price.billionths().midpoint(ask.price.billionths())))
}

/// The mid of an open book, from what is public: its listing, the day's settlement date and its best levels.
pub fn public_mid(listing: &Listing, settlement: Date, bid: Level, ask: Level) -> Option<Price> {
    let settlement = listing.issue_date.map_or(settlement, |issued| issued.max(settlement));
    let days = (listing.maturity.to_jiff() - settlement.to_jiff()).get_days();
    let (limits, pricing) = (&listing.limits, Pricing::new(listing.quoting, days));
    mid_between(bid, ask, pricing, limits.mid_max_spread, limits.mid_min_depth.map_or(0, |qty| qty.0))
}

impl Instrument {
    /// What the book makes of the mid, whatever the phase.
    pub(crate) fn book_mid(&self) -> Option<Price> {
        let [bid, ask] = SIDES.map(|side| (self.book.depth(side) > 0).then(|| self.best_levels(side)[0]));
        let limits = &self.rules.limits;
        mid_between(bid?, ask?, self.rules.pricing, limits.mid_max_spread, limits.mid_min_depth)
    }

    pub(crate) fn mid(&self, phase: Phase) -> Option<Price> {
        match self.rules.class.mid {
            _ if phase != Phase::Open || self.check_trading().is_err() => None,
            MidSource::Book => self.book_mid(),
            MidSource::Supplied | MidSource::Dealers => self.supplied_mid,
            MidSource::None => None,
        }
    }

    fn least_fill(&self, order: &MidOrder) -> u64 {
        self.rules.min_mid.max(order.min_fill)
    }

    fn allows(&self, order: &MidOrder, mid: Price) -> bool {
        let rank = |price| self.rules.ranking.rank(order.side, price);
        rank(order.limit).is_at_least(rank(mid))
    }

    /// What two orders can trade at `mid`.
    fn fill_between(&self, a: &MidOrder, b: &MidOrder, mid: Price) -> Option<u64> {
        let (qty, are_opposed) = (a.open.min(b.open), a.side != b.side && a.owner != b.owner);
        (are_opposed && [a, b].iter().all(|order| self.allows(order, mid) && qty >= self.least_fill(order)))
            .then_some(qty)
    }
}

impl Matching<'_, '_> {
    /// Trades a new order against the stored ones, and stores what may wait. Returns what did not trade.
    pub(crate) fn enter_mid_order(&mut self, mut order: MidOrder, tif: TimeInForce) -> u64 {
        let (qty, is_stored) = (order.open, tif == TimeInForce::FillAndStore);
        if is_stored {
            self.instrument.mid_orders.retain(|old| (old.owner, old.id) != (order.owner, order.id));
        }
        if let Some(mid) = self.instrument.mid(self.floor.period.phase)
            && (is_stored || self.would_fill_at(order, mid))
        {
            for index in 0..self.instrument.mid_orders.len() {
                let mut stored = self.instrument.mid_orders[index];
                self.cross(&mut stored, &mut order, mid);
                self.instrument.mid_orders[index] = stored;
            }
        }
        let unfilled = order.open;
        if is_stored {
            self.drop_small_remainder(&mut order, unfilled < qty);
            self.instrument.mid_orders.push(order);
        }
        self.instrument.mid_orders.retain(|order| order.open > 0);
        unfilled
    }

    fn would_fill_at(&self, mut order: MidOrder, mid: Price) -> bool {
        for stored in &self.instrument.mid_orders {
            order.open -= self.instrument.fill_between(stored, &order, mid).unwrap_or(0);
        }
        order.open == 0
    }

    /// Trades the stored orders that the mid now allows, oldest first.
    #[cold]
    pub(crate) fn cross_stored_orders(&mut self) {
        let Some(mid) = self.instrument.mid(self.floor.period.phase) else { return };
        let mut orders = std::mem::take(&mut self.instrument.mid_orders);
        let can_trade =
            |side| orders.iter().any(|order| order.side == side && self.instrument.allows(order, mid));
        if SIDES.into_iter().all(can_trade) {
            let mut rest = &mut orders[..];
            while let Some(older) = rest.split_off_first_mut() {
                for younger in rest.iter_mut() {
                    let traded = self.cross(older, younger, mid);
                    self.drop_small_remainder(younger, traded);
                }
            }
            orders.retain(|order| order.open > 0);
        }
        self.instrument.mid_orders = orders;
    }

    /// Says whether the two traded.
    fn cross(&mut self, older: &mut MidOrder, younger: &mut MidOrder, price: Price) -> bool {
        let Some(qty) = self.instrument.fill_between(older, younger, price) else { return false };
        let (taker, aggressor, maker) = (younger.party(), younger.side, older.party());
        self.conclude(Deal::new(taker, aggressor, maker, price, qty, Method::MidPrice));
        older.open -= qty;
        younger.open -= qty;
        self.drop_small_remainder(older, true);
        true
    }

    fn drop_small_remainder(&mut self, order: &mut MidOrder, has_traded: bool) {
        if has_traded && (1..self.instrument.least_fill(order)).contains(&order.open) {
            self.report_mid_cancelled(order, CancelReason::BelowMinimum);
            order.open = 0;
        }
    }

    pub(crate) fn cancel_mid_orders(&mut self, which: impl Fn(&MidOrder) -> bool, reason: CancelReason) {
        let mut orders = std::mem::take(&mut self.instrument.mid_orders);
        orders
            .extract_if(.., |order| which(order))
            .for_each(|order| self.report_mid_cancelled(&order, reason));
        self.instrument.mid_orders = orders;
    }

    fn report_mid_cancelled(&mut self, order: &MidOrder, reason: CancelReason) {
        self.out.emit(Cancelled {
            participant: self.floor.code(order.owner),
            instrument: self.instrument.symbol(),
            id: order.id,
            side: order.side,
            price: order.limit,
            qty: Qty(order.open),
            reason,
            method: Method::MidPrice,
            ..Default::default()
        });
    }
}
