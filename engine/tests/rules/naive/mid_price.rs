//! Crossing at the mid price: after every command, the oldest pair that can trade does, until none can.

use cedola_protocol::commands::MidOrder;
use cedola_protocol::events::{Cancelled, OrderEnded};
use cedola_protocol::{CancelReason, Code, Method, Phase, Price, Qty, Reason, Side, TimeInForce};

use super::bond::fraction;
use super::checks::broken;
use super::{Bond, Market, QuotedSide};

#[derive(Clone, Copy, Debug)]
pub(super) struct Stored {
    pub(super) order: QuotedSide,
    min_fill: u64,
}

impl Bond {
    pub(crate) fn min_mid(&self) -> u64 {
        let large = if self.liquid { self.limits.pre_trade_lis.unwrap().0 } else { 0 };
        self.limits.min_mid.unwrap().0.max(large)
    }

    fn least_fill(&self, stored: &Stored) -> u64 {
        self.min_mid().max(stored.min_fill)
    }
}

impl Market {
    fn mid(&self, bond: &Bond) -> Option<Price> {
        let (bid, ask) = (*bond.best_five(Side::Buy).first()?, *bond.best_five(Side::Sell).first()?);
        let spread = bond.implied(ask.price, self.now) - bond.implied(bid.price, self.now);
        let exists = self.phase() == Phase::Open
            && spread <= fraction(bond.limits.mid_max_spread.unwrap().billionths())
            && bid.qty.min(ask.qty) >= bond.limits.mid_min_depth.unwrap();
        exists.then(|| Price::from_billionths((bid.price.billionths() + ask.price.billionths()) / 2))
    }

    pub(super) fn check_mid_order(&self, by: Code, order: &MidOrder) -> Vec<Reason> {
        let bond = &self.bonds[self.bond(order.instrument)];
        let least = order.min_fill.unwrap_or(order.qty);
        let own = broken([
            (self.phase() == Phase::PreMarket, Reason::OrderInPreMarket),
            (order.qty.min(least).0 < bond.min_mid(), Reason::BelowMinimumMidSize),
            (least > order.qty, Reason::FillAboveQuantity),
        ]);
        [self.check_access(by, bond), self.check_terms(bond, order.price, order.qty), own].concat()
    }

    pub(super) fn enter_mid_order(&mut self, owner: Code, given: &MidOrder) {
        let MidOrder { instrument, id, side, price, qty: Qty(open), tif, min_fill, .. } = *given;
        let (bond, before, place) = (self.bond(instrument), self.clone(), self.last_place());
        let order = QuotedSide { owner, id, side, price, open, show: None, place, ..Default::default() };
        if tif == TimeInForce::FillAndStore {
            self.bonds[bond].stored.retain(|old| (old.order.owner, old.order.id) != (owner, id));
        }
        self.bonds[bond].stored.push(Stored { order, min_fill: min_fill.map_or(0, |least| least.0) });
        let traded = self.cross(bond);
        if tif == TimeInForce::FillOrKill {
            let filled = if traded == open { open } else { 0 };
            if filled == 0 {
                *self = before;
            }
            self.note(filled > 0, "mid fill-or-kill filled");
            self.note(filled < traded, "mid fill-or-kill killed after trial fills");
            let (filled, unfilled) = (Qty(filled), Qty(open - filled));
            self.say(OrderEnded { instrument, id, filled, unfilled, ..Default::default() });
        }
    }

    /// Looks at every bond, whatever the command was about.
    pub(super) fn cross_all(&mut self, case: &'static str) {
        for bond in 0..self.bonds.len() {
            let traded = self.cross(bond);
            self.note(traded > 0, case);
        }
    }

    /// Returns the quantity that traded.
    fn cross(&mut self, bond: usize) -> u64 {
        let mut traded = 0;
        while let Some((pair, mid, qty)) = self.oldest_pair(&self.bonds[bond]) {
            traded += qty;
            pair.into_iter().for_each(|index| self.bonds[bond].stored[index].order.open -= qty);
            let [older, younger] = pair.map(|index| self.bonds[bond].stored[index]);
            self.cases.insert(if self.bonds[bond].in_yield {
                "mid trade in yield"
            } else {
                "mid trade in price"
            });
            self.report_trade(
                bond,
                younger.order,
                QuotedSide { price: mid, ..older.order },
                qty,
                Method::MidPrice,
            );
            for stored in [older, younger] {
                if stored.order.open < self.bonds[bond].least_fill(&stored) {
                    self.note(stored.order.open > 0, "mid remainder below the minimum");
                    self.cancel_stored(bond, CancelReason::BelowMinimum, |it| it.place == stored.order.place);
                }
            }
        }
        traded
    }

    fn oldest_pair(&self, bond: &Bond) -> Option<([usize; 2], Price, u64)> {
        let count = bond.stored.len();
        let mid = (count > 1).then(|| self.mid(bond))??;
        let mut pairs = (0..count).flat_map(|older| (older + 1..count).map(move |younger| [older, younger]));
        pairs.find_map(|pair| {
            let [a, b] = pair.map(|index| bond.stored[index]);
            let qty = a.order.open.min(b.order.open);
            let takes = |it: &Stored| {
                let (limit, mid) = (bond.dearness(it.order.price), bond.dearness(mid));
                qty >= bond.least_fill(it)
                    && if it.order.side == Side::Buy { mid <= limit } else { mid >= limit }
            };
            let meet =
                a.order.side != b.order.side && a.order.owner != b.order.owner && takes(&a) && takes(&b);
            meet.then_some((pair, mid, qty))
        })
    }

    pub(super) fn cancel_stored(
        &mut self,
        bond: usize,
        reason: CancelReason,
        chosen: impl Fn(&QuotedSide) -> bool,
    ) {
        let gone: Vec<_> = self.bonds[bond].stored.extract_if(.., |it| chosen(&it.order)).collect();
        for Stored { order, .. } in gone.into_iter().filter(|it| it.order.open > 0) {
            self.note(reason == CancelReason::Halt, "mid order cancelled by a halt");
            self.say(Cancelled {
                participant: order.owner,
                instrument: self.bonds[bond].isin,
                id: order.id,
                side: order.side,
                price: order.price,
                qty: Qty(order.open),
                reason,
                method: Method::MidPrice,
                ..Default::default()
            });
        }
    }
}
