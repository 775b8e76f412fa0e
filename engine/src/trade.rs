//! Concluding a trade, however it came about (Italy Rules 15, 24; Domestic 4.6).

use cedola_protocol::events::{Fill, Trade, TradePublished};
use cedola_protocol::{Method, Price, Qty, Side};

use crate::bond::Valuation;
use crate::matching::Matching;
use crate::participant::ParticipantId;
use crate::quotes::{BySide, SIDES};
use crate::register::Registered;

/// One party's order or quote side, and the quantity that it has open.
#[derive(Clone, Copy)]
pub(crate) struct Party {
    pub(crate) owner: ParticipantId,
    pub(crate) id: u64,
    pub(crate) is_quote: bool,
    pub(crate) open: u64,
}

#[derive(Clone, Copy)]
pub(crate) struct Deal {
    pub(crate) taker: Party,
    pub(crate) aggressor: Side,
    pub(crate) maker: Party,
    pub(crate) price: Price,
    pub(crate) qty: u64,
    pub(crate) method: Method,
    pub(crate) late: bool,
}

impl Matching<'_, '_> {
    /// Registers, confirms and publishes a trade. The parties learn each other's names only if they have
    /// to settle with each other.
    pub(crate) fn conclude(&mut self, deal: Deal) {
        let Deal { taker, aggressor, maker, price, method, late, .. } = deal;
        let parties = BySide::with(aggressor, taker, maker);
        let members = parties.0.map(|party| &self.floor.participants[party.owner.0 as usize].admission);
        let ccp = self.floor.has_ccp && self.instrument.terms.ccp && members.iter().all(|member| member.ccp);
        let codes = BySide(members.map(|member| member.code));
        self.floor.trades += 1;
        let (trade, instrument, settlement) =
            (self.floor.trades, self.instrument.symbol(), self.instrument.rules.settlement);
        let qty = Qty(deal.qty);
        let Valuation { yield_pct, accrued, cash, unvalued } = self.instrument.valuer.value(price, qty);
        self.out.emit(Trade {
            trade,
            instrument,
            buyer: codes[Side::Buy],
            seller: codes[Side::Sell],
            price,
            qty,
            settlement,
            buyer_id: parties[Side::Buy].id,
            seller_id: parties[Side::Sell].id,
            aggressor,
            ccp,
            yield_pct,
            accrued,
            cash,
            unvalued,
            method,
            late,
            ..Default::default()
        });
        for side in SIDES {
            self.out.emit(Fill {
                participant: codes[side],
                instrument,
                id: parties[side].id,
                quote: parties[side].is_quote,
                trade,
                side,
                price,
                qty,
                left: Qty(parties[side].open - qty.0),
                settlement,
                counterparty: (!ccp).then_some(codes[side.opposite()]),
                yield_pct,
                accrued,
                cash,
                unvalued,
                method,
                ..Default::default()
            });
        }
        let registered = Registered {
            number: trade,
            at: self.out.now,
            instrument: self.instrument.id,
            parties: BySide(parties.0.map(|party| party.owner)),
            ids: BySide(parties.0.map(|party| party.id)),
            price,
            qty,
            trade_date: self.floor.period.trade_date,
            settlement,
            method,
            ccp,
            cancelled: false,
        };
        self.floor.register.add(registered);
        let published = TradePublished { instrument, ..registered.published() };
        self.out.emit(published);
        self.instrument.tally.count(&published);
        self.instrument.tally.publish(instrument, self.out);
    }
}
