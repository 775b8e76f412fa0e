//! Members' quotes and orders: each is checked whole, answered, and only then given to its book.

use cedola_protocol::commands::{AskDepth, Cancel, MassCancel, MassQuote, Order, Quote};
use cedola_protocol::events::{Depth, OrderEnded};
use cedola_protocol::record::Stamp;
use cedola_protocol::{CancelReason, Group, Phase, Qty, QuoteEntry, QuoteSide, Reason, Side, Symbol};

use super::logins::Sender;
use super::{Echo, Segment, public_depth};
use crate::instrument::{InstrumentId, Offer};
use crate::output::Output;
use crate::quotes::{BySide, MAX_QUOTES, SIDES, Slot};
use crate::refusal::{Checked, Refusal, require, require_qty};

/// One quote, left where it lies in its message: copying it would stall on the writes that decoded it.
#[derive(Clone, Copy)]
struct Entry<'a> {
    instrument: &'a Symbol,
    id: u64,
    bid: &'a Option<QuoteSide>,
    ask: &'a Option<QuoteSide>,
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
        let Quote { request, ref instrument, id, ref bid, ref ask, .. } = *quote;
        match self.receive(stamp, request, out) {
            Some(Ok(sender)) => self.enter_quote(sender, request, Entry { instrument, id, bid, ask }, out),
            Some(Err(refusal)) => Echo { request, instrument: Some(*instrument), id }.reject(refusal, out),
            None => {}
        }
    }

    #[inline(never)]
    pub(super) fn mass_quote(&mut self, stamp: &Stamp, mass: &MassQuote<'_>, out: &mut Output<'_>) {
        let MassQuote { request, quotes, .. } = *mass;
        let Some(sender) = self.receive(stamp, request, out) else { return };
        if !(1..=MassQuote::MAX_QUOTES).contains(&quotes.len()) {
            let refusal =
                Refusal::qty(Reason::MassQuoteSize, quotes.len() as u64, MassQuote::MAX_QUOTES as u64);
            return Echo { request, ..Echo::default() }.reject(refusal, out);
        }
        for QuoteEntry { ref instrument, id, ref bid, ref ask } in quotes.iter() {
            match sender {
                Ok(sender) => self.enter_quote(sender, request, Entry { instrument, id, bid, ask }, out),
                Err(refusal) => Echo { request, instrument: Some(*instrument), id }.reject(refusal, out),
            }
        }
    }

    #[inline(always)]
    fn enter_quote(&mut self, sender: Sender, request: u64, entry: Entry<'_>, out: &mut Output<'_>) {
        let echo = || Echo { request, instrument: Some(*entry.instrument), id: entry.id };
        let ValidQuote { instrument, replaces, offers } = match self.check_quote(sender, entry) {
            Ok(quote) => quote,
            Err(refusal) => return echo().reject(refusal, out),
        };
        echo().accept(out);
        let Sender { participant, login } = sender;
        let slot = match replaces {
            Some(slot) => slot,
            None => self.floor.add_quote(participant, instrument, entry.id),
        };
        self.floor.quotes[slot].login = login;
        self.book(instrument, out).replace_quote(slot, offers);
    }

    /// What every quote and order must pass.
    #[inline(always)]
    fn check_access(&self, sender: Sender, symbol: &Symbol) -> Checked<InstrumentId> {
        let instrument = self.find_instrument(symbol)?;
        require(self.floor.period.phase != Phase::Closed, Reason::MarketClosed)?;
        require(!self.participant(sender.participant).suspended, Reason::ParticipantSuspended)?;
        self.instrument(instrument).check_trading()?;
        Ok(instrument)
    }

    #[inline(always)]
    fn check_quote(&self, sender: Sender, entry: Entry<'_>) -> Checked<ValidQuote> {
        let instrument = self.check_access(sender, entry.instrument)?;
        let (owner, rules) = (self.participant(sender.participant), &self.instrument(instrument).rules);
        require(owner.may_quote, Reason::RoleMayNotQuote)?;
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
        let replaces = owner.quote(instrument, entry.id);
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
            let instrument = self.check_access(sender, &symbol)?;
            require(self.floor.period.phase != Phase::PreMarket, Reason::OrderInPreMarket)?;
            require(self.participant(sender.participant).may_order, Reason::RoleMayNotOrder)?;
            let (rules, given) = (&self.instrument(instrument).rules, QuoteSide::new(price, qty));
            let offer =
                rules.check_offer(side, given, (rules.limits.min_trade, Reason::BelowMinimumTradeSize))?;
            Ok((sender.participant, instrument, offer))
        });
        let echo = Echo { request, instrument: Some(symbol), id };
        let Some((owner, instrument, offer)) = echo.answer(checked, out) else { return };
        let unfilled = self.book(instrument, out).order(owner, id, side, offer, tif);
        let (filled, unfilled) = (Qty(qty.0 - unfilled), Qty(unfilled));
        out.emit(OrderEnded { request, instrument: symbol, id, filled, unfilled, ..Default::default() });
    }

    #[inline(never)]
    pub(super) fn cancel(&mut self, stamp: &Stamp, cancel: &Cancel, out: &mut Output<'_>) {
        let Cancel { request, instrument: symbol, id, .. } = *cancel;
        let Some(sender) = self.receive(stamp, request, out) else { return };
        let checked = sender.and_then(|sender| {
            let instrument = self.check_access(sender, &symbol)?;
            let slot =
                self.participant(sender.participant).quote(instrument, id).ok_or(Reason::UnknownQuote)?;
            Ok((instrument, slot))
        });
        if let Some((instrument, slot)) =
            (Echo { request, instrument: Some(symbol), id }).answer(checked, out)
        {
            self.book(instrument, out).cancel_quote(slot, CancelReason::Requested);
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
            self.cancel_quotes_of(owner, |quote| only.is_none_or(|id| id == quote.instrument), reason, out);
        }
    }

    /// Anyone may ask, so only a login's request number is checked.
    pub(super) fn depth(&mut self, stamp: &Stamp, ask: &AskDepth, out: &mut Output<'_>) {
        let AskDepth { request, instrument, .. } = *ask;
        let Some(sender) = self.receive(stamp, request, out) else { return };
        let allowed = if stamp.user.is_some() { sender.map(drop) } else { Ok(()) };
        match allowed.and(self.find_instrument(&instrument)) {
            Ok(id) => {
                let depth = BySide(public_depth(self.instrument(id), &self.floor.period));
                let levels = BySide(SIDES.map(|side| self.instrument(id).best_levels(side)));
                let [bids, asks] = SIDES.map(|side| Group::new(&levels[side][..depth[side]]));
                out.emit(Depth { request, instrument, bids, asks, ..Default::default() });
            }
            Err(refusal) => Echo { request, instrument: Some(instrument), id: 0 }.reject(refusal, out),
        }
    }
}
