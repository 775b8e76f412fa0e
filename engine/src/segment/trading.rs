//! Members' quotes and orders: each is checked whole, answered, and only then given to its book.

use cedola_protocol::commands::{AskDepth, Cancel, MassCancel, MassQuote, Order, Quote};
use cedola_protocol::events::{Depth, OrderEnded};
use cedola_protocol::record::Stamp;
use cedola_protocol::{
    CancelReason, Group, Phase, Qty, QuoteEntry, QuoteSide, Reason, ShortCodes, Side, Symbol, TimeInForce,
};

use super::logins::Sender;
use super::{Echo, Segment};
use crate::instrument::{InstrumentId, Offer};
use crate::matching::Matching;
use crate::output::Output;
use crate::participant::ParticipantId;
use crate::quotes::{BySide, MAX_QUOTES, Marks, SIDES, Slot};
use crate::refusal::{Checked, Refusal, require, require_qty};

/// One quote, left where it lies in its message: copying it would stall on the writes that decoded it.
#[derive(Clone, Copy)]
struct Entry<'a> {
    codes: &'a ShortCodes,
    instrument: &'a Symbol,
    id: u64,
    bid: &'a Option<QuoteSide>,
    ask: &'a Option<QuoteSide>,
    marks: Marks,
}

/// A quote that has passed its checks.
struct ValidQuote {
    instrument: InstrumentId,
    replaces: Option<Slot>,
    offers: BySide<Option<Offer>>,
}

// Each frequent command has a function to itself, with its checks inlined, so that what they find
// stays in registers.
impl Segment {
    #[inline(never)]
    pub(super) fn quote(&mut self, stamp: &Stamp, quote: &Quote, out: &mut Output<'_>) {
        let Quote { request, ref codes, ref instrument, id, ref bid, ref ask, ccp_only, named, .. } = *quote;
        match self.receive(stamp, request, out) {
            Some(Ok(sender)) => {
                let entry = Entry { codes, instrument, id, bid, ask, marks: Marks { ccp_only, named } };
                if let Some(mut book) = self.enter_quote(sender, request, entry, out) {
                    book.finish(book.floor.period.is_public());
                }
            }
            Some(Err(refusal)) => Echo { request, instrument: Some(*instrument), id }.reject(refusal, out),
            None => {}
        }
    }

    #[inline(never)]
    pub(super) fn mass_quote(&mut self, stamp: &Stamp, mass: &MassQuote<'_>, out: &mut Output<'_>) {
        let MassQuote { request, ref codes, quotes, ccp_only, named, .. } = *mass;
        let Some(sender) = self.receive(stamp, request, out) else { return };
        if !(1..=MassQuote::MAX_QUOTES).contains(&quotes.len()) {
            let refusal =
                Refusal::qty(Reason::MassQuoteSize, quotes.len() as u64, MassQuote::MAX_QUOTES as u64);
            return Echo { request, ..Echo::default() }.reject(refusal, out);
        }
        for QuoteEntry { ref instrument, id, ref bid, ref ask } in quotes.iter() {
            match sender {
                Ok(sender) => {
                    let entry = Entry { codes, instrument, id, bid, ask, marks: Marks { ccp_only, named } };
                    let Some(mut book) = self.enter_quote(sender, request, entry, out) else { continue };
                    // Each quote of many is a command of its own, so the mid that it makes counts before the next.
                    if !book.instrument.mid_orders.is_empty() {
                        book.cross_stored_orders();
                    }
                    let id = book.instrument.id;
                    self.visit(id);
                }
                Err(refusal) => Echo { request, instrument: Some(*instrument), id }.reject(refusal, out),
            }
        }
    }

    /// Unless the quote is rejected, gives its book, which has yet to be finished.
    #[inline(always)]
    fn enter_quote<'a, 'b>(
        &'a mut self,
        sender: Sender,
        request: u64,
        entry: Entry<'_>,
        out: &'a mut Output<'b>,
    ) -> Option<Matching<'a, 'b>> {
        let echo = || Echo { request, instrument: Some(*entry.instrument), id: entry.id };
        let ValidQuote { instrument, replaces, offers } = match self.check_quote(sender, entry) {
            Ok(quote) => quote,
            Err(refusal) => {
                echo().reject(refusal, out);
                return None;
            }
        };
        echo().accept(out);
        let Sender { participant, login } = sender;
        let slot = match replaces {
            Some(slot) => slot,
            None => self.floor.add_quote(participant, instrument, entry.id),
        };
        self.floor.quotes[slot].login = login;
        let instrument = &mut self.instruments[instrument.0 as usize];
        let mut book = Matching { instrument, floor: &mut self.floor, out };
        book.replace_quote(slot, offers, entry.marks);
        Some(book)
    }

    /// What every quote and order must pass. `closing` is the side and quantity of an order that the
    /// operator may have allowed to a barred participant.
    #[inline(always)]
    pub(super) fn check_access(
        &self,
        sender: ParticipantId,
        symbol: &Symbol,
        closing: Option<(Side, Qty)>,
    ) -> Checked<InstrumentId> {
        let instrument = self.find_instrument(symbol)?;
        require(self.floor.period.phase != Phase::Closed, Reason::MarketClosed)?;
        if self.participant(sender).is_barred {
            self.check_barred(sender, instrument, closing)?;
        }
        self.instrument(instrument).check_trading()?;
        Ok(instrument)
    }

    /// Italy Rules 51.5.
    #[cold]
    fn check_barred(
        &self,
        sender: ParticipantId,
        instrument: InstrumentId,
        closing: Option<(Side, Qty)>,
    ) -> Checked {
        let sender = self.participant(sender);
        match closing.and_then(|(side, qty)| Some((qty, *sender.closing_out.get(&(instrument, side))?))) {
            Some((Qty(qty), Qty(allowed))) => {
                require_qty(qty <= allowed, Reason::AboveCloseOut, qty, allowed)
            }
            None => sender.check_standing(),
        }
    }

    /// What anything must pass that can trade at once, or be negotiated.
    #[inline(always)]
    pub(super) fn check_trading_hours(
        &self,
        sender: ParticipantId,
        symbol: &Symbol,
        closing: Option<(Side, Qty)>,
    ) -> Checked<InstrumentId> {
        let instrument = self.check_access(sender, symbol, closing)?;
        require(self.floor.period.phase != Phase::PreMarket, Reason::OrderInPreMarket).map(|()| instrument)
    }

    /// What an order of any kind must pass.
    #[inline(always)]
    pub(super) fn check_order_access(
        &self,
        sender: ParticipantId,
        symbol: &Symbol,
        closing: Option<(Side, Qty)>,
    ) -> Checked<InstrumentId> {
        let instrument = self.check_trading_hours(sender, symbol, closing)?;
        require(self.participant(sender).may_order, Reason::RoleMayNotOrder).map(|()| instrument)
    }

    /// Italy Rules 39.1 and 39.2.
    #[inline(never)]
    fn check_marks(&self, owner: ParticipantId, instrument: InstrumentId, marks: Marks) -> Checked {
        let instrument = self.instrument(instrument);
        require(instrument.contract.is_some(), Reason::NotOnThisSegment)?;
        require(!marks.ccp_only || self.floor.clears(instrument, [owner; 2]), Reason::NotCleared)
    }

    #[inline(always)]
    fn check_quote(&self, sender: Sender, entry: Entry<'_>) -> Checked<ValidQuote> {
        let instrument = self.check_access(sender.participant, entry.instrument, None)?;
        let (owner, rules) = (self.participant(sender.participant), &self.instrument(instrument).rules);
        // First, so that it comes from memory while the rest is checked.
        let replaces = owner.quote(instrument, entry.id);
        if !owner.may_quote {
            self.check_quoting(owner, rules.class.class)?;
        }
        let (of_two, alone) = (
            (rules.limits.min_quote, Reason::BelowMinimumQuoteSize),
            (rules.limits.min_single, Reason::BelowMinimumSingleSize),
        );
        let offers = match (*entry.bid, *entry.ask) {
            (Some(given_bid), Some(given_ask)) => {
                let bid = rules.check_offer(Side::Buy, given_bid, of_two)?;
                let ask = rules.check_offer(Side::Sell, given_ask, of_two)?;
                if bid.rank.reaches(ask.rank) {
                    return Err(Refusal::price(Reason::CrossedQuote, given_bid.price, given_ask.price));
                }
                [Some(bid), Some(ask)]
            }
            (Some(bid), None) => [Some(rules.check_offer(Side::Buy, bid, alone)?), None],
            (None, Some(ask)) => [None, Some(rules.check_offer(Side::Sell, ask, alone)?)],
            (None, None) => return Err(Reason::EmptyQuote.into()),
        };
        owner.screen(entry.codes, rules, [entry.bid, entry.ask])?;
        if entry.marks != Marks::default() {
            self.check_marks(sender.participant, instrument, entry.marks)?;
        }
        if replaces.is_none() {
            let (count, most) =
                (u64::from(owner.quote_count(instrument)) + 1, rules.limits.max_quotes.into());
            require_qty(count <= most, Reason::TooManyQuotes, count, most)?;
            require(self.floor.quotes.len() < MAX_QUOTES, Reason::BookFull)?;
        }
        Ok(ValidQuote { instrument, replaces, offers: BySide(offers) })
    }

    #[inline(never)]
    pub(super) fn order(&mut self, stamp: &Stamp, order: &Order, out: &mut Output<'_>) {
        let Order { request, instrument: symbol, id, side, price, qty, tif, .. } = *order;
        let Some(sender) = self.receive(stamp, request, out) else { return };
        let checked = sender.and_then(|sender| {
            let instrument = self.check_order_access(sender.participant, &symbol, Some((side, qty)))?;
            let is_repo = self.instrument(instrument).contract.is_some();
            let whole = if is_repo { TimeInForce::AllOrNothing } else { TimeInForce::FillOrKill };
            require(tif == TimeInForce::FillAndKill || tif == whole, Reason::WrongTimeInForce)?;
            let (rules, given) = (&self.instrument(instrument).rules, QuoteSide::new(price, qty));
            let offer =
                rules.check_offer(side, given, (rules.limits.min_trade, Reason::BelowMinimumTradeSize))?;
            self.participant(sender.participant).screen(&order.codes, rules, [&Some(given), &None])?;
            Ok((sender.participant, instrument, offer))
        });
        let echo = Echo { request, instrument: Some(symbol), id };
        let Some((owner, instrument, offer)) = echo.answer(checked, out) else { return };
        let [unfilled, pending] = self.book(instrument, out).order(owner, id, side, offer, tif).map(Qty);
        let filled = Qty(qty.0 - unfilled.0 - pending.0);
        out.emit(OrderEnded {
            request,
            instrument: symbol,
            id,
            filled,
            unfilled,
            pending,
            ..Default::default()
        });
        if self.participant(owner).is_barred {
            let allowed = self.participant(owner).closing_out[&(instrument, side)];
            self.allow_closing_out(owner, instrument, side, Qty(allowed.0 - filled.0 - pending.0), out);
        }
    }

    #[inline(never)]
    pub(super) fn cancel(&mut self, stamp: &Stamp, cancel: &Cancel, out: &mut Output<'_>) {
        let Cancel { request, instrument: symbol, id, .. } = *cancel;
        let Some(sender) = self.receive(stamp, request, out) else { return };
        let checked = sender.and_then(|sender| {
            let (owner, instrument) =
                (sender.participant, self.check_access(sender.participant, &symbol, None)?);
            let slot = self.participant(owner).quote(instrument, id);
            let is_stored = self
                .instrument(instrument)
                .mid_orders
                .iter()
                .any(|order| (order.owner, order.id) == (owner, id));
            require(slot.is_some() || is_stored, Reason::UnknownQuote)
                .map(|()| (owner, instrument, slot, is_stored))
        });
        let echo = Echo { request, instrument: Some(symbol), id };
        let Some((owner, instrument, slot, is_stored)) = echo.answer(checked, out) else { return };
        let mut book = self.book(instrument, out);
        if let Some(slot) = slot {
            book.cancel_quote(slot, CancelReason::Requested);
        }
        if is_stored {
            book.cancel_mid_orders(|order| (order.owner, order.id) == (owner, id), CancelReason::Requested);
        }
    }

    /// Accepted in any phase and with nothing to cancel, so that a member can always be sure it is out.
    pub(super) fn mass_cancel(&mut self, stamp: &Stamp, cancel: &MassCancel, out: &mut Output<'_>) {
        let MassCancel { request, instrument, .. } = *cancel;
        let Some(sender) = self.receive(stamp, request, out) else { return };
        let only = instrument.map(|symbol| self.find_instrument(&symbol)).transpose();
        let checked = sender.and_then(|sender| Ok((sender.participant, only?)));
        if let Some((owner, only)) = (Echo { request, instrument, id: 0 }).answer(checked, out) {
            let reason = CancelReason::Requested;
            self.cancel_all_of(owner, |id, _| only.is_none_or(|only| only == id), reason, out);
        }
    }

    /// Anyone may ask, so only a login's request number is checked.
    pub(super) fn depth(&mut self, stamp: &Stamp, ask: &AskDepth, out: &mut Output<'_>) {
        let AskDepth { request, instrument, .. } = *ask;
        let Some(sender) = self.receive(stamp, request, out) else { return };
        let allowed = if stamp.user.is_some() { sender.map(drop) } else { Ok(()) };
        match allowed.and(self.find_instrument(&instrument)) {
            Ok(id) => {
                let depth = BySide(self.instrument(id).public_depth(&self.floor.period));
                let levels = BySide(SIDES.map(|side| self.instrument(id).best_levels(side)));
                let [bids, asks] = SIDES.map(|side| Group::new(&levels[side][..depth[side]]));
                out.emit(Depth { request, instrument, bids, asks, ..Default::default() });
            }
            Err(refusal) => Echo { request, instrument: Some(instrument), id: 0 }.reject(refusal, out),
        }
    }
}
