//! Clearing out what rests or waits in the market, when its instrument, its owner or the day has stopped.

use cedola_protocol::{CancelReason, InstrumentState};

use super::Segment;
use crate::instrument::InstrumentId;
use crate::output::Output;
use crate::participant::{LoginId, ParticipantId};

impl Segment {
    pub(super) fn cancel_every_book(&mut self, reason: CancelReason, out: &mut Output<'_>) {
        self.forget_supplied_mids(out);
        self.floor.cancel_proposals(|_| true, out);
        self.cancel_requests_and_indications(out);
        for id in self.all_instruments() {
            self.book(id, out).cancel_book(reason);
        }
    }

    pub(super) fn cancel_requests_and_indications(&mut self, out: &mut Output<'_>) {
        self.requests.cancel(|_| true, &self.floor, out);
        self.indications.cancel(|_, _| true, &self.floor, out);
    }

    /// Cancels a participant's quotes of every kind and its mid-price orders, by their instrument and the login that sent them.
    pub(super) fn cancel_all_of(
        &mut self,
        owner: ParticipantId,
        which: impl Fn(InstrumentId, Option<LoginId>) -> bool,
        reason: CancelReason,
        out: &mut Output<'_>,
    ) {
        self.cancel_quotes_of(owner, &which, reason, out);
        self.requests.pull_quotes(owner, &which, &self.floor, out);
        self.indications.cancel(|key, it| key.1 == owner && which(key.0, it.login), &self.floor, out);
        for id in self.all_instruments() {
            if !self.instrument(id).mid_orders.is_empty() {
                self.book(id, out)
                    .cancel_mid_orders(|order| order.owner == owner && which(id, order.login), reason);
            }
        }
    }

    pub(super) fn cancel_quotes_of(
        &mut self,
        owner: ParticipantId,
        which: impl Fn(InstrumentId, Option<LoginId>) -> bool,
        reason: CancelReason,
        out: &mut Output<'_>,
    ) {
        for slot in self.participant(owner).quotes_in_order() {
            let quote = &self.floor.quotes[slot];
            if which(quote.instrument, quote.login) {
                self.book(quote.instrument, out).cancel_quote(slot, reason);
            }
        }
    }

    /// Ends all that a participant is negotiating.
    pub(super) fn cancel_negotiations_of(&mut self, id: ParticipantId, out: &mut Output<'_>) {
        self.floor.cancel_proposals(|proposal| proposal.parties.0.contains(&id), out);
        self.requests.expel(id, &self.floor, out);
    }

    /// Announces the specials that have changed with their bonds, clears the instruments that have stopped,
    /// and moves the mids. However many they are, what waits is looked through once.
    pub(super) fn follow_changes(&mut self, out: &mut Output<'_>) {
        for id in std::mem::take(&mut self.unannounced) {
            out.emit(self.instrument(id).listing());
        }
        if !self.stopped.is_empty() {
            self.clear_stopped(out);
        }
        self.follow_dealers_mids(out);
    }

    fn clear_stopped(&mut self, out: &mut Output<'_>) {
        for id in std::mem::take(&mut self.stopped) {
            let reason = match self.instrument(id).state {
                InstrumentState::Trading => continue,
                InstrumentState::Suspended => CancelReason::Suspension,
                InstrumentState::CutOff => CancelReason::CutOff,
                _ => CancelReason::Removed,
            };
            self.book(id, out).cancel_book(reason);
        }
        let (instruments, floor) = (&self.instruments, &self.floor);
        let is_over = |id: InstrumentId| instruments[id.0 as usize].state != InstrumentState::Trading;
        self.requests.cancel(|it| it.open_legs().any(|(_, leg)| is_over(leg.instrument)), floor, out);
        self.indications.cancel(|key, _| is_over(key.0), floor, out);
        self.cancel_matches(|segment, pending| segment.instrument(pending.instrument).is_stopped(), out);
    }
}
