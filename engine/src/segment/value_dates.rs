//! The dates of a negotiated trade (BV Europe 4.2.1), and what a bond is worth on them.

use cedola_protocol::{Date, Reason};

use super::Segment;
use crate::bond::Valuer;
use crate::calendar::days_between;
use crate::instrument::InstrumentId;
use crate::refusal::{Checked, require};
use crate::trade::Dates;

impl Segment {
    pub(super) fn agree_dates(
        &self,
        id: InstrumentId,
        start: Option<Date>,
        end: Option<Date>,
    ) -> Checked<Dates> {
        let (it, profile) = (self.instrument(id), self.profile()?);
        if let Some(contract) = &it.contract {
            return Ok(Dates::Repo(Box::new(self.negotiated_terms(contract, start, end)?)));
        }
        require(end.is_none(), Reason::NotOnThisSegment)?;
        let Some(day) = start.filter(|&day| day != it.rules.settlement) else { return Ok(Dates::Standard) };
        let most = profile.max_value_days.ok_or(Reason::NotOnThisSegment)?;
        let ahead = days_between(self.floor.period.trade_date, day);
        require(ahead >= 0, Reason::StartPassed)?;
        require(ahead <= most.into(), Reason::StartTooFar)?;
        require(profile.schedule.calendar.is_settlement_day(day.to_jiff()), Reason::NotASettlementDay)?;
        require(day < it.terms.maturity, Reason::InstrumentMatured)?;
        require(it.issue_date().is_none_or(|issued| issued <= day), Reason::StartsBeforeIssue)?;
        Ok(Dates::Value(day, Box::new(self.valuer_on(id, day))))
    }

    pub(super) fn valuer_on(&self, id: InstrumentId, day: Date) -> Valuer {
        let (it, profile) = (self.instrument(id), self.profile().expect("there is an instrument"));
        Valuer::new(&it.terms, &it.rules.class, &profile.schedule.calendar, &self.rates, day)
    }
}
