//! The checks on mid-price orders, and mid prices from elsewhere (Italy Rules 16; Domestic 4.7).

use cedola_protocol::commands::{MidOrder, SupplyMid};
use cedola_protocol::events::{MidPrice, OrderEnded};
use cedola_protocol::record::Stamp;
use cedola_protocol::{Price, Qty, QuoteSide, Reason, TimeInForce};

use super::logins::Sender;
use super::{Echo, Segment};
use crate::instrument::InstrumentId;
use crate::mid_price;
use crate::output::Output;
use crate::profile::MidSource;
use crate::refusal::{Checked, require, require_qty};

/// For one participant on one instrument. It bounds the work of each change of the mid.
const MAX_STORED_ORDERS: usize = 50;

impl Segment {
    pub(super) fn mid_order(&mut self, stamp: &Stamp, order: &MidOrder, out: &mut Output<'_>) {
        let MidOrder { request, instrument, id, qty, tif, .. } = *order;
        let Some(sender) = self.receive(stamp, request, out) else { return };
        let checked = sender.and_then(|sender| self.check_mid_order(sender, order));
        let Some((book, order)) = (Echo { request, instrument: Some(instrument), id }).answer(checked, out)
        else {
            return;
        };
        let unfilled = self.book(book, out).enter_mid_order(order, tif);
        if tif == TimeInForce::FillOrKill {
            let (filled, unfilled) = (Qty(qty.0 - unfilled), Qty(unfilled));
            out.emit(OrderEnded { request, instrument, id, filled, unfilled, ..Default::default() });
        }
    }

    fn check_mid_order(
        &self,
        sender: Sender,
        order: &MidOrder,
    ) -> Checked<(InstrumentId, mid_price::MidOrder)> {
        let MidOrder { id, side, price, qty: Qty(qty), tif, .. } = *order;
        let book = self.check_order_access(sender.participant, &order.instrument, None)?;
        let (instrument, owner) = (self.instrument(book), sender.participant);
        let rules = &instrument.rules;
        require(rules.class.mid != MidSource::None, Reason::NoMidPriceCrossing)?;
        let is_stored = tif == TimeInForce::FillAndStore;
        require(
            tif == TimeInForce::FillOrKill || is_stored && self.profile()?.fill_and_store,
            Reason::WrongTimeInForce,
        )?;
        let given = QuoteSide::new(price, Qty(qty));
        rules.check_offer(side, given, (rules.min_mid, Reason::BelowMinimumMidSize))?;
        if let Some(Qty(least)) = order.min_fill {
            require_qty(least >= rules.min_mid, Reason::BelowMinimumMidSize, least, rules.min_mid)?;
            require_qty(least <= qty, Reason::FillAboveQuantity, least, qty)?;
        }
        self.participant(owner).screen(&order.codes, rules, [&Some(given), &None])?;
        let others = instrument.mid_orders.iter().filter(|stored| stored.owner == owner && stored.id != id);
        require(!is_stored || others.count() < MAX_STORED_ORDERS, Reason::TooManyMidOrders)?;
        let min_fill = order.min_fill.map_or(0, |least| least.0);
        Ok((
            book,
            mid_price::MidOrder { owner, login: sender.login, id, side, limit: price, open: qty, min_fill },
        ))
    }

    pub(super) fn supply_mid(&mut self, supply: &SupplyMid, out: &mut Output<'_>) {
        let SupplyMid { instrument, price, .. } = *supply;
        let checked = self.find_instrument(&instrument).and_then(|id| {
            let rules = &self.instrument(id).rules;
            require(rules.class.mid == MidSource::Supplied, Reason::MidNotSupplied)?;
            price.map_or(Ok(()), |price| rules.check_possible(price)).map(|()| id)
        });
        if let Some(id) = Echo::of(Some(instrument)).answer(checked, out) {
            // A mid that no order could have as its limit must not leave the last one standing either.
            let price = price.filter(|&price| self.instrument(id).rules.collar.contains(price));
            self.set_mid(id, price, out);
        }
    }

    pub(super) fn set_mid(&mut self, id: InstrumentId, price: Option<Price>, out: &mut Output<'_>) {
        if std::mem::replace(&mut self.book(id, out).instrument.supplied_mid, price) != price
            && !self.instrument(id).is_unpublished()
        {
            out.emit(MidPrice { instrument: self.instrument(id).symbol(), price, ..Default::default() });
        }
    }

    /// The BondVision mid, of each instrument whose indications have changed.
    pub(super) fn follow_dealers_mids(&mut self, out: &mut Output<'_>) {
        while let Some(id) = self.indications.changed.pop_first() {
            if self.instrument(id).rules.class.mid == MidSource::Dealers {
                let mid = self.indications.mid(self.instrument(id)).filter(|_| self.floor.period.is_public());
                self.set_mid(id, mid, out);
            }
        }
    }

    pub(super) fn forget_supplied_mids(&mut self, out: &mut Output<'_>) {
        for instrument in &mut self.instruments {
            if instrument.supplied_mid.take().is_some() && !instrument.is_unpublished() {
                out.emit(MidPrice { instrument: instrument.symbol(), ..Default::default() });
            }
        }
    }
}
