//! Continuous matching and the opening of one book (Italy Rules 13 to 15).
//!
//! Everything here has passed its checks and cannot fail.

use std::collections::VecDeque;

use cedola_protocol::events::{Cancelled, Halted};
use cedola_protocol::{
    CancelReason, Code, InstrumentState, Method, Phase, Price, Qty, Side, TimeInForce, Timestamp,
};

use crate::instrument::{Instrument, InstrumentId, Offer};
use crate::output::Output;
use crate::participant::{Participant, ParticipantId};
use crate::pricing::Rank;
use crate::proposals::Proposals;
use crate::quotes::{AfterTrade, BySide, Quotes, SIDES, Size, Slot};
use crate::register::Register;
use crate::schedule::Period;
use crate::trade::{Deal, Party};

/// What all the books of a segment share.
#[derive(Clone, Debug)]
pub(crate) struct Floor {
    pub(crate) period: Period,
    pub(crate) participants: Vec<Participant>,
    pub(crate) quotes: Quotes,
    /// The number of the last trade.
    pub(crate) trades: u64,
    pub(crate) register: Register,
    pub(crate) proposals: Proposals,
    pub(crate) dynamic_window_ns: i64,
    /// How long a halt is expected to last.
    pub(crate) halt_ns: i64,
    pub(crate) has_ccp: bool,
    /// Room for the dry run of a fill-or-kill order.
    pub(crate) refills: VecDeque<Size>,
}

impl Floor {
    #[inline]
    pub(crate) fn code(&self, participant: ParticipantId) -> Code {
        self.participants[participant.0 as usize].admission.code
    }

    /// Gives a slot to a new quote, which has no side yet.
    #[inline]
    pub(crate) fn add_quote(&mut self, owner: ParticipantId, instrument: InstrumentId, id: u64) -> Slot {
        let slot = self.quotes.add(owner, instrument, id);
        self.participants[owner.0 as usize].add_quote(instrument, id, slot);
        slot
    }
}

/// One book, with all that a change to it can touch.
pub(crate) struct Matching<'a, 'b> {
    pub(crate) instrument: &'a mut Instrument,
    pub(crate) floor: &'a mut Floor,
    pub(crate) out: &'a mut Output<'b>,
}

impl Matching<'_, '_> {
    /// Gives the quote in `slot` these sides in place of the ones it has.
    #[inline(always)]
    pub(crate) fn replace_quote(&mut self, slot: Slot, offers: BySide<Option<Offer>>) {
        // Both old sides are out of the way before a new one can trade.
        let bid = self.make_way(slot, Side::Buy, offers[Side::Buy]);
        let ask = self.make_way(slot, Side::Sell, offers[Side::Sell]);
        if self.would_trade(Side::Buy, bid) || self.would_trade(Side::Sell, ask) {
            return self.trade_quote(slot, BySide([bid, ask]));
        }
        self.rest(slot, Side::Buy, bid);
        self.rest(slot, Side::Sell, ask);
    }

    #[inline(always)]
    fn would_trade(&self, side: Side, offer: Option<Offer>) -> bool {
        offer.is_some_and(|offer| self.instrument.book.meets(side, offer.rank).is_some())
            && self.floor.period.phase == Phase::Open
    }

    #[inline(always)]
    fn rest(&mut self, slot: Slot, side: Side, offer: Option<Offer>) {
        if let Some(Offer { rank, size }) = offer {
            self.instrument.book.place(&mut self.floor.quotes, slot, side, rank, size);
        }
    }

    /// Enters a quote that meets the book: the bid, and then the ask.
    #[cold]
    fn trade_quote(&mut self, slot: Slot, mut entering: BySide<Option<Offer>>) {
        for side in SIDES {
            let Some(mut offer) = entering[side].take() else { continue };
            if self.would_trade(side, Some(offer)) {
                let mut party = Party { open: offer.size.open, ..self.party(slot, side) };
                let trip = self.take(&mut party, side, offer.rank, TimeInForce::FillAndKill);
                let traded = party.open < offer.size.open;
                offer.size = Size::new(party.open, offer.size.show);
                if let Some(trip) = trip {
                    entering[side] = Some(offer);
                    return self.halt(trip, Some((slot, entering)));
                }
                if traded && party.open < self.instrument.rules.limits.min_quote {
                    self.report_cancelled(slot, side, offer.rank, party.open, CancelReason::BelowMinimum);
                    continue;
                }
            }
            self.rest(slot, side, Some(offer));
        }
        self.retire_if_empty(slot);
    }

    /// Amends a side that keeps its place, or withdraws it and returns what must enter in its stead.
    #[inline(always)]
    fn make_way(&mut self, slot: Slot, side: Side, offer: Option<Offer>) -> Option<Offer> {
        let (book, quotes) = (&mut self.instrument.book, &mut self.floor.quotes);
        let old = &quotes[slot].sides[side];
        if let Some(Offer { rank, size }) = offer
            && rank == old.rank
            && size.open <= old.size.open
            && size.displayed <= old.size.displayed
        {
            book.resize(quotes, slot, side, size);
            return None;
        }
        if old.is_there() {
            book.withdraw(quotes, slot, side);
        }
        offer
    }

    /// Trades an order, and returns the quantity that it leaves unfilled.
    pub(crate) fn order(
        &mut self,
        owner: ParticipantId,
        id: u64,
        side: Side,
        offer: Offer,
        tif: TimeInForce,
    ) -> u64 {
        let mut party = Party { owner, id, is_quote: false, open: offer.size.open };
        if (tif != TimeInForce::FillOrKill || self.would_fill(party, side, offer.rank))
            && let Some(trip) = self.take(&mut party, side, offer.rank, tif)
        {
            self.halt(trip, None);
        }
        party.open
    }

    /// The matching loop. Returns the halt if the circuit breaker trips.
    fn take(&mut self, taker: &mut Party, side: Side, limit: Rank, tif: TimeInForce) -> Option<Halted> {
        let resting_side = side.opposite();
        let mut trip = None;
        while taker.open >= self.instrument.rules.limits.min_trade
            && let Some(slot) = self.instrument.book.meets(side, limit)
        {
            let maker = self.party(slot, resting_side);
            if maker.owner == taker.owner {
                self.cancel_side(slot, resting_side, CancelReason::SelfMatch);
                continue;
            }
            let qty = taker.open.min(self.floor.quotes[slot].sides[resting_side].size.displayed);
            let tripped = self.trade(*taker, side, maker, self.price(slot, resting_side), qty);
            taker.open -= qty;
            self.reduce(slot, resting_side, qty);
            trip = trip.or(tripped);
            if trip.is_some() && tif != TimeInForce::FillOrKill {
                break;
            }
        }
        trip
    }

    /// Whether [`Matching::take`] would fill all of the order.
    fn would_fill(&mut self, taker: Party, side: Side, limit: Rank) -> bool {
        let (limits, resting_side) = (&self.instrument.rules.limits, side.opposite());
        let Floor { quotes, refills, .. } = &mut *self.floor;
        refills.clear();
        let mut open = taker.open;
        for level in self.instrument.book.levels(resting_side).take_while(|level| limit.reaches(level.rank)) {
            let others = level.queue(resting_side, quotes).filter(|&slot| quotes[slot].owner != taker.owner);
            let mut queue = others.map(|slot| quotes[slot].sides[resting_side].size);
            while let Some(size) = queue.next().or_else(|| refills.pop_front()) {
                let qty = open.min(size.displayed);
                open -= qty;
                if open < limits.min_trade {
                    return open == 0;
                }
                if let AfterTrade::Refills(size) = size.after_trade(qty, limits.min_quote) {
                    refills.push_back(size);
                }
            }
        }
        false
    }

    /// Matches the quotes that crossed before the open, each pair at the price of the older one.
    pub(crate) fn open(&mut self) {
        while let Some((bid, rank)) = self.instrument.book.best(Side::Buy)
            && let Some(ask) = self.instrument.book.meets(Side::Buy, rank)
        {
            let slots = BySide([bid, ask]);
            let [bid, ask] = SIDES.map(|side| self.floor.quotes[slots[side]].sides[side]);
            let older = if bid.arrival < ask.arrival { Side::Buy } else { Side::Sell };
            let [maker, taker] = [older, older.opposite()].map(|side| self.party(slots[side], side));
            if maker.owner == taker.owner {
                self.cancel_side(slots[older], older, CancelReason::SelfMatch);
                continue;
            }
            let qty = bid.size.displayed.min(ask.size.displayed);
            let trip = self.trade(taker, older.opposite(), maker, self.price(slots[older], older), qty);
            for side in SIDES {
                self.reduce(slots[side], side, qty);
            }
            if let Some(trip) = trip {
                self.halt(trip, None);
            }
        }
    }

    /// Returns the halt if the trade trips the circuit breaker.
    fn trade(
        &mut self,
        taker: Party,
        aggressor: Side,
        maker: Party,
        price: Price,
        qty: u64,
    ) -> Option<Halted> {
        self.conclude(Deal { taker, aggressor, maker, price, qty, method: Method::Book, late: false });
        self.instrument.note_trade(price, self.out.now, self.floor.dynamic_window_ns)
    }

    /// Takes a traded quantity off a resting side.
    fn reduce(&mut self, slot: Slot, side: Side, qty: u64) {
        let (book, quotes) = (&mut self.instrument.book, &mut self.floor.quotes);
        let resting = quotes[slot].sides[side];
        match resting.size.after_trade(qty, self.instrument.rules.limits.min_quote) {
            AfterTrade::KeepsItsPlace(size) => book.resize(quotes, slot, side, size),
            AfterTrade::Refills(size) => {
                book.withdraw(quotes, slot, side);
                book.place(quotes, slot, side, resting.rank, size);
            }
            AfterTrade::Leaves(left) => {
                book.withdraw(quotes, slot, side);
                self.report_cancelled(slot, side, resting.rank, left, CancelReason::BelowMinimum);
                self.retire_if_empty(slot);
            }
        }
    }

    /// Halts the instrument. `incoming` is the quote that caused it, with what has yet to enter the book.
    #[cold]
    fn halt(&mut self, halted: Halted, incoming: Option<(Slot, BySide<Option<Offer>>)>) {
        (self.instrument.state, self.instrument.own_state) =
            (InstrumentState::Halted, InstrumentState::Halted);
        let expected_until = Timestamp(self.out.now.0.saturating_add(self.floor.halt_ns)).min(Timestamp::MAX);
        self.out.emit(Halted { expected_until, ..halted });
        if let Some((slot, entering)) = incoming {
            for side in SIDES {
                match entering[side] {
                    Some(Offer { rank, size }) => {
                        self.report_cancelled(slot, side, rank, size.open, CancelReason::Halt)
                    }
                    None => self.cancel_side(slot, side, CancelReason::Halt),
                }
            }
            self.retire_if_empty(slot);
        }
        self.cancel_book(CancelReason::Halt);
    }

    /// Cancels its quotes, its mid-price orders and the registrations under way.
    pub(crate) fn cancel_book(&mut self, reason: CancelReason) {
        for side in SIDES {
            while let Some((slot, _)) = self.instrument.book.best(side) {
                self.cancel_side(slot, side, reason);
            }
        }
        self.cancel_mid_orders(|_| true, reason);
        self.floor.cancel_proposals(|proposal| proposal.instrument == self.instrument.id, self.out);
    }

    #[inline]
    pub(crate) fn cancel_quote(&mut self, slot: Slot, reason: CancelReason) {
        for side in SIDES {
            self.cancel_side(slot, side, reason);
        }
    }

    #[inline(always)]
    fn cancel_side(&mut self, slot: Slot, side: Side, reason: CancelReason) {
        let resting = self.floor.quotes[slot].sides[side];
        if resting.is_there() {
            self.instrument.book.withdraw(&mut self.floor.quotes, slot, side);
            self.report_cancelled(slot, side, resting.rank, resting.size.open, reason);
            self.retire_if_empty(slot);
        }
    }

    /// Tells the owner, unless there was nothing left to cancel.
    #[inline]
    fn report_cancelled(&mut self, slot: Slot, side: Side, rank: Rank, qty: u64, reason: CancelReason) {
        let quote = &self.floor.quotes[slot];
        if qty > 0 {
            self.out.emit(Cancelled {
                participant: self.floor.code(quote.owner),
                instrument: self.instrument.symbol(),
                id: quote.id,
                side,
                price: self.instrument.rules.ranking.price(side, rank),
                qty: Qty(qty),
                reason,
                ..Default::default()
            });
        }
    }

    /// Frees the slot and the id of a quote with no side left.
    #[inline(always)]
    fn retire_if_empty(&mut self, slot: Slot) {
        let quote = &self.floor.quotes[slot];
        if !quote.sides.0.iter().any(|side| side.is_there())
            && self.floor.participants[quote.owner.0 as usize].remove_quote(quote.instrument, quote.id)
        {
            self.floor.quotes.remove(slot);
        }
    }

    fn party(&self, slot: Slot, side: Side) -> Party {
        let quote = &self.floor.quotes[slot];
        Party { owner: quote.owner, id: quote.id, is_quote: true, open: quote.sides[side].size.open }
    }

    fn price(&self, slot: Slot, side: Side) -> Price {
        self.instrument.rules.ranking.price(side, self.floor.quotes[slot].sides[side].rank)
    }
}
