//! What time does to a segment: deadlines, phases, the open, the close, and the turn of the day.

use cedola_protocol::record::Frames;
use cedola_protocol::{CancelReason, Date, MatchStage, Phase, RegistrationStage, Timestamp};

use super::Segment;
use crate::agenda::later;
use crate::output::Output;
use crate::schedule::Period;

impl Segment {
    /// The day on the segment's own clock, whether or not it trades.
    pub(super) fn today(&self) -> Date {
        self.profile.as_ref().map_or(Date::default(), |profile| profile.schedule.date_at(self.now))
    }

    pub(super) fn after_seconds(&self, seconds: u32) -> Timestamp {
        later(self.now, seconds)
    }

    /// Call it after anything that can set or lift a deadline.
    pub(super) fn refresh_due(&mut self) {
        let Self { floor, disputes, requests, .. } = &*self;
        let deadlines = [
            floor.proposals.open.first_deadline(),
            floor.matches.open.first_deadline().map(|at| at.max(Timestamp(self.now.0 + 1))),
            floor.allocations.first_deadline(),
            requests.open.first_deadline(),
            disputes.first_deadline(),
            floor.withheld.next_due(self.now),
            self.next_cut_off(),
        ];
        self.floor.due = match &self.profile {
            None => Period::before_time().until,
            Some(_) if self.now == Timestamp::UNSET => Timestamp(Timestamp::UNSET.0 + 1),
            Some(_) => deadlines.into_iter().flatten().fold(floor.period.until, Timestamp::min),
        };
    }

    /// Lets everything that falls due up to `until` happen, each at its own time.
    #[cold]
    pub(super) fn pass_time(&mut self, until: Timestamp, frames: &mut Frames) {
        let resumed =
            if self.floor.matches.are_paused() { self.restart_matches(Some(until)) } else { Vec::new() };
        self.refresh_due();
        while self.floor.due <= until {
            let cut_off = self.next_cut_off();
            // The first time that a segment hears of is where its calendar begins.
            self.now = if self.now == Timestamp::UNSET { until } else { self.floor.due };
            let out = &mut Output { frames, now: self.now };
            self.meet_deadlines(out);
            if cut_off == Some(self.now) {
                self.pass_cut_off(out);
            }
            self.follow_changes(out);
            self.finish_books(self.floor.period.is_public(), out);
            self.follow_schedule(out);
            self.refresh_due();
        }
        self.announce_matches(&resumed, &mut Output { frames, now: until });
    }

    fn meet_deadlines(&mut self, out: &mut Output<'_>) {
        while let Some(number) = self.floor.proposals.open.due(self.now) {
            self.floor.end_proposal(number, RegistrationStage::Expired, out);
        }
        while let Some(number) = self.requests.open.due(self.now) {
            self.requests.meet_deadline(number, &self.floor, out);
        }
        while let Some(number) = self.floor.matches.open.due(self.now) {
            self.end_matches(&[number], MatchStage::TimedOut.into(), out);
        }
        while let Some(trade) = self.floor.allocations.due(self.now) {
            self.follow_allocation(trade, out);
        }
        while let Some(trade) = self.disputes.due(self.now) {
            self.miss_deadline(trade, out);
        }
        self.publish_due(out);
    }

    /// Moves to the period that the profile gives for the present.
    pub(super) fn follow_schedule(&mut self, out: &mut Output<'_>) {
        if let Some(profile) = self.profile.as_ref().filter(|_| self.now != Timestamp::UNSET) {
            let period = profile.schedule.period_at(self.now);
            if period != self.floor.period {
                self.enter(period, out);
            }
        }
    }

    fn enter(&mut self, period: Period, out: &mut Output<'_>) {
        let before = std::mem::replace(&mut self.floor.period, period);
        out.emit(period.to_event());
        let new_day = period.trade_date != before.trade_date;
        let [was_closed, is_closed] = [before, period].map(|period| period.phase == Phase::Closed);
        if !was_closed && (new_day || is_closed) {
            self.close_day(before.trade_date, out);
        }
        for id in self.all_instruments().filter(|_| new_day || period.settlement != before.settlement) {
            let listed = self.instrument(id).listing();
            self.instruments[id.0 as usize].follow_day(new_day, period.trade_date);
            self.refresh_alone(id);
            if self.instrument(id).listing() != listed {
                out.emit(self.instrument(id).listing());
            }
        }
        if new_day {
            self.floor.recount_exposures();
        }
        if before.phase == Phase::PreMarket && period.is_public() {
            self.indications.reveal(&self.floor, out);
        }
        // A holiday can move the settlement day past a maturity.
        self.follow_changes(out);
        if !is_closed && (new_day || was_closed) {
            self.start_day(period.trade_date, out);
        }
        for id in self.all_instruments() {
            let mut matching = self.book(id, out);
            let book = &mut matching.instrument.book;
            if period.is_public() != before.is_public() && !book.is_empty() {
                book.republish();
            }
            if period.phase == Phase::Open {
                matching.uncross();
            }
        }
        self.finish_books(before.is_public() || period.is_public(), out);
    }

    /// Italy Rules 13.8.
    fn close_day(&mut self, date: Date, out: &mut Output<'_>) {
        self.closed = Some((date, self.now));
        self.cancel_every_book(CancelReason::Close, out);
        self.floor.participants.iter_mut().for_each(|participant| participant.closing_out.clear());
        self.cancel_unallocated(out);
        self.unconfirmed_trades().for_each(|alert| out.emit(alert));
    }

    fn start_day(&mut self, date: Date, out: &mut Output<'_>) {
        for instrument in &mut self.instruments {
            if instrument.tally.date() != date {
                instrument.rebase(self.floor.trades);
            }
            if instrument.tally.start_day(date) {
                instrument.tally.publish(instrument.symbol(), out);
            }
        }
        // Only a restart can have kept a match so long, and its dates belong to its own day.
        self.cancel_matches(|_, pending| pending.trade_date != date, out);
        self.lapse_disputes(out);
        self.retire_trades();
        self.commitments.retire(date, self.now);
        self.floor.register.make_room(self.is_warm);
        self.apply_announced_limits(date, out);
        self.enforce_deadlines(date, out);
        self.alerts().into_iter().for_each(|alert| out.emit(alert));
    }
}
