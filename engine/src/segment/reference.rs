//! What a segment has of its reference data, so that a file can be held against it.

use cedola_protocol::commands::{ListInstrument, SetLimits};
use cedola_protocol::{Date, Label, Percent, Price, Reason, Symbol, Timestamp};

use super::Segment;

impl Segment {
    /// Checks the terms of a bond that do not depend on any profile.
    pub fn check_terms(terms: &ListInstrument) -> Result<(), Reason> {
        crate::instrument::check_terms(terms).map_err(|refusal| refusal.reason)
    }

    /// The terms of every bond, in the order of listing.
    pub fn all_terms(&self) -> impl Iterator<Item = &ListInstrument> {
        self.instruments.iter().filter(|it| it.contract.is_none()).map(|instrument| &instrument.terms)
    }

    /// The day that this instant is on the segment's own clock.
    pub fn date_at(&self, at: Timestamp) -> Option<Date> {
        self.profile.as_ref().map(|profile| profile.schedule.date_at(at))
    }

    /// Whether the operator has added this day to the profile's holidays.
    pub fn is_added_holiday(&self, date: Date) -> bool {
        self.profile.as_ref().is_some_and(|profile| profile.schedule.calendar.added.contains(&date.to_jiff()))
    }

    /// The fixing for the coupon period that begins on `date`.
    pub fn fixing(&self, instrument: Symbol, date: Date) -> Option<Percent> {
        self.rates.fixings.get(&(instrument, date)).copied()
    }

    /// The value of an index for the month that holds `month`.
    pub fn index_value(&self, index: Label, month: Date) -> Option<Price> {
        let capitals = index.to_str().to_ascii_uppercase().parse().ok()?;
        self.rates.indices.get(&(capitals, Date::from_jiff(month.to_jiff().first_of_month()))).copied()
    }

    /// The changes of limits that wait for their day, in the order in which they were announced.
    pub fn announced_limits(&self) -> &[SetLimits] {
        &self.announced
    }
}
