//! What time does to a segment: phases, the open, the close, and the turn of the day.

use cedola_protocol::record::Frames;
use cedola_protocol::{CancelReason, Phase, Timestamp};

use super::Segment;
use crate::output::Output;
use crate::schedule::Period;

impl Segment {
    /// Lets everything that falls due up to `until` happen, each at its own time.
    #[cold]
    pub(super) fn pass_time(&mut self, until: Timestamp, frames: &mut Frames) {
        while self.due <= until {
            // The first time that a segment hears of is where its calendar begins.
            self.now = if self.now == Timestamp::UNSET { until } else { self.due };
            self.follow_schedule(&mut Output { frames, now: self.now });
        }
    }

    /// Moves to the period that the profile gives for the present.
    pub(super) fn follow_schedule(&mut self, out: &mut Output<'_>) {
        let Some(profile) = &self.profile else {
            self.due = Period::before_time().until;
            return;
        };
        if self.now == Timestamp::UNSET {
            self.due = Timestamp(Timestamp::UNSET.0 + 1);
            return;
        }
        let period = profile.schedule.period_at(self.now);
        self.due = period.until;
        if period != self.floor.period {
            self.enter(period, out);
        }
    }

    fn enter(&mut self, period: Period, out: &mut Output<'_>) {
        let before = std::mem::replace(&mut self.floor.period, period);
        out.emit(period.to_event());
        let new_day = period.trade_date != before.trade_date;
        if new_day || period.phase == Phase::Closed {
            self.cancel_every_book(CancelReason::Close, out);
        }
        for instrument in &mut self.instruments {
            let reference = if new_day { instrument.next_reference.take() } else { None };
            let moved = reference.filter(|&price| price != instrument.terms.reference_price);
            instrument.terms.reference_price = moved.unwrap_or(instrument.terms.reference_price);
            instrument.refresh(period.settlement);
            if moved.is_some() {
                out.emit(instrument.listing());
            }
            if period.phase != Phase::Closed && instrument.tally.start_day(period.trade_date) {
                instrument.tally.publish(instrument.symbol(), out);
            }
        }
        for id in self.all_instruments() {
            let mut matching = self.book(id, out);
            let book = &mut matching.instrument.book;
            book.touched |= period.is_public() != before.is_public() && !book.is_empty();
            if period.phase == Phase::Open {
                matching.open();
            }
        }
        self.publish_levels(before.is_public() || period.is_public(), out);
    }
}
