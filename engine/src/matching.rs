//! Continuous matching and the opening of one book (Italy Rules 13 to 15, 39 to 41).
//!
//! Everything here has passed its checks and cannot fail.

use std::hint::select_unpredictable;

use cedola_protocol::events::{Cancelled, Halted};
use cedola_protocol::{
    Band, CancelReason, InstrumentState, Method, Phase, Price, Qty, Side, TimeInForce, Timestamp,
};

use crate::floor::Floor;
use crate::instrument::{Instrument, Offer};
use crate::output::Output;
use crate::participant::ParticipantId;
use crate::pricing::Rank;
use crate::quotes::{AfterTrade, BySide, Marks, Resting, RestingQuote, SIDES, Size, Slot};
use crate::repo::Access;
use crate::trade::{Deal, Party};

/// How an incoming order or quote side takes from the book.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Taking {
    /// A quote, which meets firm quotes only.
    Firm,
    /// A fill-or-kill order that is known to fill, which no halt interrupts.
    FirmWhole,
    /// A fill-and-kill order, which on repo also opens pending matches.
    Any,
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
    pub(crate) fn replace_quote(&mut self, slot: Slot, offers: BySide<Option<Offer>>, marks: Marks) {
        let quote = &self.floor.quotes[slot];
        if quote.held | (quote.marks != marks) {
            self.start_afresh(slot, marks);
        }
        let Instrument { book, rules, .. } = &mut *self.instrument;
        let quotes = &mut *self.floor.quotes;
        // Both old sides are out of the way before a new one can trade.
        let bid = book.make_way(quotes, slot, Side::Buy, offers[Side::Buy]);
        let ask = book.make_way(quotes, slot, Side::Sell, offers[Side::Sell]);
        let meets = |side, offer: Option<Offer>| offer.is_some_and(|offer| book.meets(side, offer.rank));
        if (meets(Side::Buy, bid) || meets(Side::Sell, ask)) && self.floor.period.phase == Phase::Open {
            return self.trade_quote(slot, BySide([bid, ask]));
        }
        if let Some(bid) = bid {
            book.place(quotes, slot, Side::Buy, bid, &rules.ranking);
        }
        if let Some(ask) = ask {
            book.place(quotes, slot, Side::Sell, ask, &rules.ranking);
        }
    }

    /// A refusal gives nothing back to a quote that has been replaced.
    #[inline(never)]
    pub(crate) fn start_afresh(&mut self, slot: Slot, marks: Marks) {
        for side in SIDES {
            self.let_go(slot, side);
        }
        let old = std::mem::replace(&mut self.floor.quotes[slot].marks, marks);
        self.instrument.named = self.instrument.named + u32::from(marks.named) - u32::from(old.named);
        if old != marks && (old.named || marks.named) {
            self.instrument.book.republish();
        }
    }

    /// Enters a quote that meets the book: the bid, and then the ask.
    #[cold]
    fn trade_quote(&mut self, slot: Slot, mut entering: BySide<Option<Offer>>) {
        for side in SIDES {
            let Some(mut offer) = entering[side].take() else { continue };
            if self.instrument.book.meets(side, offer.rank) {
                let mut party = Party { open: offer.size.open, ..self.party(slot, side) };
                let (trip, _) = self.take(&mut party, side, offer.rank, Taking::Firm);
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
            self.instrument.book.place(
                &mut self.floor.quotes,
                slot,
                side,
                offer,
                &self.instrument.rules.ranking,
            );
        }
        self.retire_if_empty(slot);
    }

    /// Trades an order. Returns the quantity that it leaves unfilled, and the quantity that is pending.
    pub(crate) fn order(
        &mut self,
        owner: ParticipantId,
        id: u64,
        side: Side,
        offer: Offer,
        tif: TimeInForce,
    ) -> [u64; 2] {
        let mut taker = Party { owner, id, is_quote: false, open: offer.size.open };
        let taking = if tif == TimeInForce::FillAndKill { Taking::Any } else { Taking::FirmWhole };
        if taking == Taking::Any || self.would_fill(taker, side, offer.rank) {
            let (trip, pending) = self.take(&mut taker, side, offer.rank, taking);
            if let Some(trip) = trip {
                self.halt(trip, None);
            }
            return [taker.open, pending];
        }
        let Some(slot) = self.one_bilateral_quote(taker, side, offer.rank) else { return [taker.open, 0] };
        self.reserve(taker, side, slot, taker.open);
        self.reduce(slot, side.opposite(), taker.open);
        [0, taker.open]
    }

    /// The matching loop. Returns the halt if the circuit breaker trips, and the quantity that is pending.
    fn take(&mut self, taker: &mut Party, side: Side, limit: Rank, taking: Taking) -> (Option<Halted>, u64) {
        let resting_side = side.opposite();
        let (mut trip, mut pending, mut passed) = (None, 0, None);
        while taker.open >= self.instrument.rules.limits.min_trade
            && let Some(slot) = self.instrument.book.next(&self.floor.quotes, resting_side, passed)
            && let quote = &self.floor.quotes[slot]
            && limit.reaches(quote.sides[resting_side].rank)
        {
            if quote.owner == taker.owner {
                self.cancel_side(slot, resting_side, CancelReason::SelfMatch);
                continue;
            }
            let qty = taker.open.min(quote.sides[resting_side].size.displayed);
            match self.floor.access(self.instrument, taker.owner, quote, qty) {
                Access::Firm => {
                    let (maker, price) = (self.party(slot, resting_side), self.price(slot, resting_side));
                    trip = trip.or(self.trade(*taker, side, maker, price, qty));
                }
                Access::Bilateral if taking == Taking::Any && self.floor.matches.has_room() => {
                    self.reserve(*taker, side, slot, qty);
                    pending += qty;
                }
                _ => {
                    passed = Some(slot);
                    continue;
                }
            }
            taker.open -= qty;
            self.reduce(slot, resting_side, qty);
            if trip.is_some() && taking != Taking::FirmWhole {
                break;
            }
        }
        (trip, pending)
    }

    /// Whether [`Matching::take`] would fill all of the order from firm quotes.
    fn would_fill(&mut self, taker: Party, side: Side, limit: Rank) -> bool {
        let (instrument, resting_side) = (&*self.instrument, side.opposite());
        let (mut refills, floor) = (std::mem::take(&mut self.floor.refills), &*self.floor);
        let mut open = taker.open;
        'levels: for level in
            instrument.book.levels(resting_side).take_while(|level| limit.reaches(level.rank))
        {
            let mut queue = (level.queue(resting_side, &floor.quotes).map(|slot| &floor.quotes[slot]))
                .filter(|it| {
                    it.owner != taker.owner && floor.access(instrument, taker.owner, it, 0) == Access::Firm
                })
                .map(|quote| quote.sides[resting_side].size);
            while let Some(size) = queue.next().or_else(|| refills.pop_front()) {
                let qty = open.min(size.displayed);
                open -= qty;
                if open < instrument.rules.limits.min_trade {
                    break 'levels;
                }
                if let AfterTrade::Refills(size) = size.after_trade(qty, &instrument.rules) {
                    refills.push_back(size);
                }
            }
        }
        refills.clear();
        self.floor.refills = refills;
        open == 0
    }

    /// The first bilateral quote that can fill an order alone, so that one answer settles all of it.
    fn one_bilateral_quote(&self, taker: Party, side: Side, limit: Rank) -> Option<Slot> {
        let (floor, side) = (&*self.floor, side.opposite());
        let levels = self.instrument.book.levels(side).take_while(|level| limit.reaches(level.rank));
        let mut queue = levels.flat_map(|level| level.queue(side, &floor.quotes));
        let fills = |&slot: &Slot| {
            let quote = &floor.quotes[slot];
            let is_enough = quote.owner != taker.owner && quote.sides[side].size.open >= taker.open;
            is_enough && floor.access(self.instrument, taker.owner, quote, taker.open) == Access::Bilateral
        };
        queue.find(fills).filter(|_| floor.matches.has_room())
    }

    /// Matches the firm quotes that cross, as they may before the open, each pair at the older one's price.
    pub(crate) fn uncross(&mut self) {
        let mut passed = BySide([None; 2]);
        while let [Some(bid), Some(ask)] = SIDES.map(|side| self.next_firm(side, &mut passed[side])) {
            let slots = BySide([bid, ask]);
            let [bid, ask] = SIDES.map(|side| self.floor.quotes[slots[side]].sides[side]);
            if !bid.rank.reaches(ask.rank) {
                break;
            }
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

    /// The first quote behind `passed` that is firm for others like it. On cash all are.
    fn next_firm(&self, side: Side, passed: &mut Option<Slot>) -> Option<Slot> {
        loop {
            let slot = self.instrument.book.next(&self.floor.quotes, side, *passed)?;
            let quote = &self.floor.quotes[slot];
            if self.floor.access(self.instrument, quote.owner, quote, 0) == Access::Firm {
                return Some(slot);
            }
            *passed = Some(slot);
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
        if !self.conclude(Deal::new(taker, aggressor, maker, price, qty, Method::Book)) {
            self.instrument.next_reference = Some(price);
        }
        self.instrument.note_trade(price, self.out.now, self.floor.dynamic_window_ns)
    }

    /// Takes a traded or reserved quantity off a resting side.
    fn reduce(&mut self, slot: Slot, side: Side, qty: u64) {
        let (book, quotes) = (&mut self.instrument.book, &mut self.floor.quotes);
        let resting = quotes[slot].sides[side];
        match resting.size.after_trade(qty, &self.instrument.rules) {
            AfterTrade::KeepsItsPlace(size) => book.resize(quotes, slot, side, size),
            AfterTrade::Refills(size) => {
                book.withdraw(quotes, slot, side);
                book.place(
                    quotes,
                    slot,
                    side,
                    Offer { rank: resting.rank, size },
                    &self.instrument.rules.ranking,
                );
            }
            AfterTrade::Leaves(size) => {
                book.withdraw(quotes, slot, side);
                if self.instrument.hold(slot, side).is_some() {
                    self.instrument.hold_mut(self.floor, slot, side).hidden =
                        Some(Resting { size, ..resting });
                } else {
                    self.report_cancelled(slot, side, resting.rank, size.open, CancelReason::BelowMinimum);
                    self.retire_if_empty(slot);
                }
            }
        }
    }

    /// Halts the instrument. `incoming` is the quote that caused it, with what has yet to enter the book.
    #[cold]
    fn halt(&mut self, halted: Halted, incoming: Option<(Slot, BySide<Option<Offer>>)>) {
        (self.instrument.state, self.instrument.own_state) =
            (InstrumentState::Halted, InstrumentState::Halted);
        let expected_until = Timestamp(self.out.now.0.saturating_add(self.floor.halt_ns)).min(Timestamp::MAX);
        let is_secret = |price| {
            let mut trades = self.floor.register.all().iter();
            trades.any(|it| it.withheld && (it.instrument, it.price) == (self.instrument.id, price))
        };
        let price = halted.price.filter(|&price| !is_secret(price));
        let from_price = halted.from_price.filter(|&price| halted.band == Band::Static || !is_secret(price));
        self.out.emit(Halted { expected_until, price, from_price, ..halted });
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
            while let Some(slot) = self.instrument.book.next(&self.floor.quotes, side, None) {
                self.cancel_side(slot, side, reason);
            }
        }
        for (slot, side, _) in self.instrument.hidden_sides() {
            self.cancel_side(slot, side, reason);
        }
        self.cancel_mid_orders(|_| true, reason);
        self.floor.cancel_proposals(|proposal| proposal.instrument == self.instrument.id, self.out);
    }

    #[inline]
    pub(crate) fn cancel_quote(&mut self, slot: Slot, reason: CancelReason) {
        // Most cancels are of one side, and which is anyone's guess: this asks without a branch.
        let RestingQuote { held, ref sides, .. } = self.floor.quotes[slot];
        let has_bid = held | sides[Side::Buy].is_there();
        let has_both = has_bid & (held | sides[Side::Sell].is_there());
        self.cancel_side(slot, select_unpredictable(has_bid, Side::Buy, Side::Sell), reason);
        if has_both {
            self.cancel_side(slot, Side::Sell, reason);
        }
    }

    #[inline(always)]
    fn cancel_side(&mut self, slot: Slot, side: Side, reason: CancelReason) {
        if self.floor.quotes[slot].held {
            self.cancel_held(slot, side, reason);
        }
        let resting = self.floor.quotes[slot].sides[side];
        if resting.is_there() {
            self.instrument.book.withdraw(&mut self.floor.quotes, slot, side);
            self.report_cancelled(slot, side, resting.rank, resting.size.open, reason);
            self.retire_if_empty(slot);
        }
    }

    /// Tells the owner, unless there was nothing left to cancel.
    #[inline]
    pub(crate) fn report_cancelled(
        &mut self,
        slot: Slot,
        side: Side,
        rank: Rank,
        qty: u64,
        reason: CancelReason,
    ) {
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
    pub(crate) fn retire_if_empty(&mut self, slot: Slot) {
        let quote = &self.floor.quotes[slot];
        if !quote.sides.0.iter().any(|side| side.is_there())
            && !quote.held
            && self.floor.participants[quote.owner.0 as usize].remove_quote(quote.instrument, quote.id)
        {
            self.instrument.named -= u32::from(quote.marks.named);
            self.floor.quotes.remove(slot);
        }
    }

    fn party(&self, slot: Slot, side: Side) -> Party {
        let quote = &self.floor.quotes[slot];
        Party { owner: quote.owner, id: quote.id, is_quote: true, open: quote.sides[side].size.open }
    }

    pub(crate) fn price(&self, slot: Slot, side: Side) -> Price {
        self.instrument.rules.ranking.price(side, self.floor.quotes[slot].sides[side].rank)
    }
}
