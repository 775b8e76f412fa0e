//! What a pending match does to its quote: it takes quantity from it, and may give that back.

use cedola_protocol::{CancelReason, MatchStage, Qty, Side};

use super::pending::{Ending, PendingMatch};
use crate::agenda::later;
use crate::floor::Floor;
use crate::instrument::Instrument;
use crate::matching::Matching;
use crate::quotes::{Resting, SIDES, Size, Slot};
use crate::trade::Party;

/// The pending matches on one side of a quote.
#[derive(Clone, Debug, Default)]
pub(crate) struct Hold {
    pub(crate) matches: Vec<u64>,
    /// The side, while too little of it is left to be in the book.
    pub(crate) hidden: Option<Resting>,
}

impl Instrument {
    pub(crate) fn hold(&self, slot: Slot, side: Side) -> Option<&Hold> {
        self.contract.as_ref()?.holds.get(&(slot, side))
    }

    pub(crate) fn hold_mut(&mut self, floor: &mut Floor, slot: Slot, side: Side) -> &mut Hold {
        floor.quotes[slot].held = true;
        self.contract
            .as_mut()
            .expect("only a contract has pending matches")
            .holds
            .entry((slot, side))
            .or_default()
    }

    /// The hidden sides, oldest first.
    pub(crate) fn hidden_sides(&self) -> Vec<(Slot, Side, Resting)> {
        let holds = self.contract.iter().flat_map(|contract| &contract.holds);
        let mut sides: Vec<_> =
            holds.filter_map(|(&(slot, side), it)| Some((slot, side, it.hidden?))).collect();
        sides.sort_unstable_by_key(|(.., resting)| resting.arrival);
        sides
    }
}

impl Floor {
    /// A side of a quote, in the book or hidden.
    pub(crate) fn side(&self, instrument: &Instrument, slot: Slot, side: Side) -> Option<Resting> {
        let resting = self.quotes[slot].sides[side];
        if resting.is_there() { Some(resting) } else { instrument.hold(slot, side)?.hidden }
    }

    pub(crate) fn reserved(&self, instrument: &Instrument, slot: Slot, side: Side) -> Qty {
        let numbers = instrument.hold(slot, side).into_iter().flat_map(|hold| &hold.matches);
        Qty(numbers.filter_map(|&number| self.matches.open.get(number)).map(|pending| pending.qty.0).sum())
    }
}

impl Matching<'_, '_> {
    /// Opens a match of the taker, on `side`, with a quote. The caller takes the quantity off that.
    pub(crate) fn reserve(&mut self, taker: Party, side: Side, slot: Slot, qty: u64) {
        let (quote, resting_side) = (&self.floor.quotes[slot], side.opposite());
        let today = &self.instrument.contract.as_ref().expect("only a contract has bilateral quotes").today;
        let pending = PendingMatch {
            instrument: self.instrument.id,
            symbol: self.instrument.symbol(),
            taker: taker.owner,
            order_id: taker.id,
            side,
            maker: quote.owner,
            quote_id: quote.id,
            price: self.price(slot, resting_side),
            qty: Qty(qty),
            trade_date: today.trade_date,
            dates: [today.start, today.end],
            expires: Some(later(self.out.now, self.floor.repo.pending_seconds.get())),
            source: Some((slot, quote.sides[resting_side].arrival)),
        };
        self.floor.matches.last_number += 1;
        let number = self.floor.matches.last_number;
        self.instrument.hold_mut(self.floor, slot, resting_side).matches.push(number);
        self.floor.add_match(number, pending);
        self.floor.tell_match(number, &pending, MatchStage::Pending.into(), self.out);
    }

    /// Cuts a side off from its pending matches, which go on without it. Returns it if it was hidden.
    #[cold]
    pub(crate) fn let_go(&mut self, slot: Slot, side: Side) -> Option<Resting> {
        let holds = &mut self.instrument.contract.as_mut()?.holds;
        let hold = holds.remove(&(slot, side))?;
        self.floor.quotes[slot].held = SIDES.iter().any(|&side| holds.contains_key(&(slot, side)));
        for number in hold.matches {
            self.floor.matches.open.get_mut(number).expect("a hold lists open matches").source = None;
        }
        hold.hidden
    }

    /// The same for a side that is being cancelled.
    #[cold]
    pub(crate) fn cancel_held(&mut self, slot: Slot, side: Side, reason: CancelReason) {
        if let Some(hidden) = self.let_go(slot, side) {
            self.report_cancelled(slot, side, hidden.rank, hidden.size.open, reason);
            self.retire_if_empty(slot);
        }
    }

    /// Ends a match, and gives its quantity back if it came to nothing. [`Matching::release`] must follow.
    pub(crate) fn end_match(&mut self, number: u64, ending: Ending) -> PendingMatch {
        let pending = self.floor.remove_match(number);
        self.floor.tell_match(number, &pending, ending, self.out);
        if let (Some((slot, place)), side) = (pending.source, pending.side.opposite()) {
            // Most end oldest first, so the search is short however many there are.
            let matches = &mut self.instrument.hold_mut(self.floor, slot, side).matches;
            matches.remove(matches.iter().position(|&other| other == number).expect("its hold lists it"));
            if ending.gives_back() {
                self.give_back(slot, side, pending.qty.0, place);
            }
        }
        pending
    }

    /// What is open under the id and on the side that a match came from, even if that has been replaced.
    pub(crate) fn left_of_quote(&self, pending: &PendingMatch) -> u64 {
        let owner = &self.floor.participants[pending.maker.0 as usize];
        let slot = owner.quote(pending.instrument, pending.quote_id);
        let side = slot.and_then(|slot| self.floor.side(self.instrument, slot, pending.side.opposite()));
        side.map_or(0, |resting| resting.size.open)
    }

    /// Cancels a hidden remainder once its last match has ended. As on cash, its owner has the fill first.
    pub(crate) fn release(&mut self, ended: &PendingMatch) {
        if let (Some((slot, _)), side) = (ended.source, ended.side.opposite())
            && self.instrument.hold_mut(self.floor, slot, side).matches.is_empty()
        {
            self.cancel_held(slot, side, CancelReason::BelowMinimum);
        }
    }

    fn give_back(&mut self, slot: Slot, side: Side, qty: u64, place: u64) {
        let old = self.floor.side(self.instrument, slot, side).expect("a held side is in the book or hidden");
        if self.instrument.hold_mut(self.floor, slot, side).hidden.take().is_none() {
            self.instrument.book.withdraw(&mut self.floor.quotes, slot, side);
        }
        let Size { open, displayed, show } = old.size;
        let size = Size { open: open + qty, displayed: (displayed + qty).min(show), show };
        let (resting, limits) =
            (Resting { size, arrival: old.arrival.min(place), ..old }, &self.instrument.rules.limits);
        if size.open >= limits.min_quote.min(limits.min_single) {
            self.instrument.book.put_back(
                &mut self.floor.quotes,
                slot,
                side,
                resting,
                &self.instrument.rules.ranking,
            );
        } else {
            self.instrument.hold_mut(self.floor, slot, side).hidden = Some(resting);
        }
    }
}
