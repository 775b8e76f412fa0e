//! Concluding a trade, however it came about (Italy Rules 15, 24; Domestic 4.6).

use cedola_protocol::events::{Fill, RepoCoupon, Trade, TradePublished};
use cedola_protocol::{Date, Method, Price, Qty, Side, Symbol};

use crate::bond::{Collateral, Valuation, Valuer};
use crate::floor::Floor;
use crate::instrument::Instrument;
use crate::matching::Matching;
use crate::output::Output;
use crate::participant::ParticipantId;
use crate::quotes::{BySide, SIDES};
use crate::register::Registered;
use crate::repo::{Kind, RepoTerms};
use crate::withheld::Package;

/// One party's order or quote side, and the quantity that it has open.
#[derive(Clone, Copy)]
pub(crate) struct Party {
    pub(crate) owner: ParticipantId,
    pub(crate) id: u64,
    pub(crate) is_quote: bool,
    pub(crate) open: u64,
}

/// The dates on which two parties have agreed.
pub(crate) enum Dates {
    /// A bond's own.
    Standard,
    /// A bespoke value date.
    Value(Date, Box<Valuer>),
    Repo(Box<RepoTerms>),
}

impl Dates {
    pub(crate) fn start_and_end(&self) -> (Option<Date>, Option<Date>) {
        match self {
            Self::Standard => (None, None),
            Self::Value(day, _) => (Some(*day), None),
            Self::Repo(terms) => (Some(terms.start), Some(terms.end)),
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Deal<'a> {
    pub(crate) parties: BySide<Party>,
    pub(crate) aggressor: Side,
    pub(crate) price: Price,
    pub(crate) qty: Qty,
    pub(crate) method: Method,
    pub(crate) late: bool,
    pub(crate) dates: &'a Dates,
    /// Whether the parties have agreed to face each other, whatever has changed since.
    pub(crate) bilateral: bool,
    pub(crate) package: Option<Package>,
}

impl Deal<'_> {
    #[inline]
    pub(crate) fn new(
        taker: Party,
        aggressor: Side,
        maker: Party,
        price: Price,
        qty: u64,
        method: Method,
    ) -> Self {
        let parties = BySide::with(aggressor, taker, maker);
        Self {
            parties,
            aggressor,
            price,
            qty: Qty(qty),
            method,
            late: false,
            dates: &Dates::Standard,
            bilateral: false,
            package: None,
        }
    }
}

impl Matching<'_, '_> {
    /// Registers, confirms and publishes a trade. Says whether it is withheld instead.
    pub(crate) fn conclude(&mut self, deal: Deal<'_>) -> bool {
        let (instrument, floor) = (&*self.instrument, &mut *self.floor);
        let (parties, Deal { price, qty, method, .. }) = (deal.parties.0.map(|party| party.owner), deal);
        floor.trades += 1;
        let mut trade = Registered {
            number: floor.trades,
            at: self.out.now,
            instrument: instrument.id,
            parties: BySide(parties),
            ids: BySide(deal.parties.0.map(|party| party.id)),
            price,
            qty,
            trade_date: floor.period.trade_date,
            settlement: instrument.rules.settlement,
            method,
            ccp: !deal.bilateral && floor.clears(instrument, parties),
            ..Default::default()
        };
        if instrument.contract.is_some() {
            floor.conclude_repo(instrument, &mut trade, &deal, self.out);
        } else {
            let mut valuer = &instrument.valuer;
            if let Dates::Value(day, own) = deal.dates {
                (trade.settlement, valuer) = (*day, own);
            }
            floor.withhold(instrument, &mut trade, deal.package);
            floor.confirm(instrument.symbol(), &trade, &deal, valuer.value(price, qty), self.out);
        }
        floor.register.add(trade);
        if trade.is_public() {
            let mut published = TradePublished { instrument: instrument.symbol(), ..trade.published() };
            published.flags.tpac = deal.package.is_some();
            self.out.emit(published);
            self.instrument.tally.count(&published);
            self.instrument.tally.publish(published.instrument, self.out);
        }
        trade.withheld
    }
}

impl Floor {
    #[inline(always)]
    fn withhold(&mut self, instrument: &Instrument, trade: &mut Registered, package: Option<Package>) {
        if trade.qty.0 >= instrument.rules.least_deferred || instrument.is_unpublished() || package.is_some()
        {
            trade.withheld = self.withheld.consider(instrument, trade, package);
            self.wake_at(self.withheld.next_due(trade.at));
        }
    }

    /// Gives the trade its two legs, confirms it, and starts what follows from it.
    #[inline(never)]
    fn conclude_repo(
        &mut self,
        instrument: &Instrument,
        trade: &mut Registered,
        deal: &Deal<'_>,
        out: &mut Output<'_>,
    ) {
        let Some(contract) = &instrument.contract else { return };
        let terms = if let Dates::Repo(terms) = deal.dates { terms } else { &contract.today };
        let funding = terms.funding(trade.qty);
        let has_dealer = trade.parties.0.iter().any(|party| self.participants[party.0 as usize].may_order);
        *trade = Registered {
            trade_date: terms.trade_date,
            settlement: terms.start,
            funding: Some(funding),
            bespoke: terms.bespoke,
            awaits_ccp: trade.ccp && self.repo.ccp_confirms && !has_dealer,
            ..*trade
        };
        self.withhold(instrument, trade, deal.package);
        let (accrued, cash) = (terms.collateral.as_ref().map(|bond| bond.accrued), Some(funding.start_cash));
        let valuation = Valuation { accrued, cash, end_cash: trade.end_cash(), ..Default::default() };
        self.confirm(instrument.symbol(), trade, deal, valuation, out);
        self.expose(trade);
        if let Some((isin, bond)) = contract.given.isin.zip(terms.collateral.as_ref()) {
            self.tell_coupons(instrument, trade, (isin, trade.qty), bond, out);
        } else if contract.kind == Kind::General {
            self.await_collateral(trade, instrument.symbol(), terms.cut_off, out);
        }
    }

    /// The parties learn each other's names only if they have to settle with each other.
    #[inline(always)]
    pub(crate) fn confirm(
        &self,
        instrument: Symbol,
        it: &Registered,
        deal: &Deal<'_>,
        valued: Valuation,
        out: &mut Output<'_>,
    ) {
        let Registered { number: trade, price, qty, settlement, method, ccp, awaits_ccp, ids, .. } = *it;
        let Valuation { yield_pct, accrued, cash, end_cash, unvalued } = valued;
        let (codes, end) = (BySide(it.parties.0.map(|party| self.code(party))), it.funding.map(|it| it.end));
        out.emit(Trade {
            trade,
            instrument,
            buyer: codes[Side::Buy],
            seller: codes[Side::Sell],
            price,
            qty,
            settlement,
            buyer_id: ids[Side::Buy],
            seller_id: ids[Side::Sell],
            aggressor: deal.aggressor,
            ccp,
            yield_pct,
            accrued,
            cash,
            unvalued,
            method,
            late: deal.late,
            end,
            end_cash,
            awaits_ccp,
            deferred: it.withheld,
            ..Default::default()
        });
        for side in SIDES {
            out.emit(Fill {
                participant: codes[side],
                instrument,
                id: ids[side],
                quote: deal.parties[side].is_quote,
                trade,
                side,
                price,
                qty,
                left: Qty(deal.parties[side].open - qty.0),
                settlement,
                counterparty: (!ccp).then_some(codes[side.opposite()]),
                yield_pct,
                accrued,
                cash,
                unvalued,
                method,
                end,
                end_cash,
                awaits_ccp,
                ..Default::default()
            });
        }
    }

    pub(crate) fn tell_coupons(
        &self,
        contract: &Instrument,
        trade: &Registered,
        (isin, nominal): (Symbol, Qty),
        bond: &Collateral,
        out: &mut Output<'_>,
    ) {
        for (date, cash) in bond.coupons(nominal) {
            for participant in trade.parties.0.map(|party| self.code(party)) {
                let (instrument, trade, cash, form) = (contract.symbol(), trade.number, cash.ok(), bond.form);
                out.emit(RepoCoupon {
                    participant,
                    instrument,
                    trade,
                    isin,
                    date,
                    cash,
                    form,
                    ..Default::default()
                });
            }
        }
    }
}
