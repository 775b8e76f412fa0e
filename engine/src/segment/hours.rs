//! The operator's changes to the calendar, and its notices (Italy Rules 11.4.b, 27).

use cedola_protocol::commands::{SendNotice, SetHoliday, SetHours};
use cedola_protocol::events::{HoursChanged, Notice, PrivateNotice};
use cedola_protocol::{Phase, Reason, Timestamp};

use super::{Echo, Segment};
use crate::output::Output;
use crate::refusal::{Checked, require};
use crate::schedule::Hours;

pub(super) const MAX_ADDED_HOLIDAYS: usize = 10_000;
const MAX_NOTICE_BYTES: usize = 8_000;

impl Segment {
    pub(super) fn set_hours(&mut self, set: &SetHours, out: &mut Output<'_>) {
        let Some(hours) = Echo::default().answer(self.check_hours(set), out) else { return };
        let (date, profile) =
            (self.floor.period.trade_date, self.profile.as_mut().expect("the checks needed it"));
        profile.schedule.special_hours = Some((date, hours));
        self.announce_hours(out);
        self.follow_schedule(out);
    }

    pub(super) fn announce_hours(&self, out: &mut Output<'_>) {
        let special = self.profile.as_ref().and_then(|profile| profile.schedule.special_hours);
        if let Some((trade_date, Hours { preliminary, open, close, .. })) =
            special.filter(|(_, hours)| hours.close > self.now)
        {
            out.emit(HoursChanged { trade_date, preliminary, open, close, ..Default::default() });
        }
    }

    fn check_hours(&self, set: &SetHours) -> Checked<Hours> {
        let (schedule, date) = (&self.profile()?.schedule, self.floor.period.trade_date);
        require(self.now != Timestamp::UNSET && set.open.or(set.close).is_some(), Reason::InvalidHours)?;
        let old = schedule.hours_of(date);
        let (open, close) = (set.open.unwrap_or(old.open), set.close.unwrap_or(old.close));
        let is_later = open >= old.open && close >= old.close && (set.open.is_none() || self.now < old.open);
        require(is_later && open < close && close <= schedule.end_of(date), Reason::InvalidHours)?;
        let delay_ns = if self.now < old.preliminary { open.0 - old.open.0 } else { 0 };
        Ok(Hours { preliminary: Timestamp(old.preliminary.0 + delay_ns), open, close, ..old })
    }

    pub(super) fn set_holiday(&mut self, set: &SetHoliday, out: &mut Output<'_>) {
        let checked = self.profile().and_then(|profile| {
            let (schedule, period) = (&profile.schedule, &self.floor.period);
            let is_ahead =
                set.date > self.today() || (period.phase == Phase::Closed && set.date == period.trade_date);
            // A day in the past changes nothing, so a whole year's list can be loaded at any time.
            let is_today = !is_ahead
                && set.date == self.today()
                && schedule.calendar.is_business_day(set.date.to_jiff()) == set.closed;
            let has_room = !set.closed || schedule.calendar.added.len() < MAX_ADDED_HOLIDAYS;
            require(!is_today && has_room, Reason::InvalidHoliday)
        });
        if Echo::default().answer(checked, out).is_some() {
            let added = &mut self.profile.as_mut().expect("the checks needed it").schedule.calendar.added;
            let _ =
                if set.closed { added.insert(set.date.to_jiff()) } else { added.remove(&set.date.to_jiff()) };
            self.follow_schedule(out);
            self.all_instruments().for_each(|id| self.refresh_and_tell(id, out));
        }
    }

    pub(super) fn send_notice(&mut self, notice: &SendNotice<'_>, out: &mut Output<'_>) {
        let SendNotice { participant, public, text, .. } = *notice;
        let checked = participant.map(|code| self.find_participant(&code)).transpose();
        let checked = checked
            .and(require((1..=MAX_NOTICE_BYTES).contains(&text.as_str().len()), Reason::InvalidNotice));
        match Echo::default().answer(checked, out).map(|()| participant) {
            Some(Some(participant)) => out.emit(PrivateNotice { participant, text, ..Default::default() }),
            Some(None) => out.emit(Notice { public, text, ..Default::default() }),
            None => {}
        }
    }
}
