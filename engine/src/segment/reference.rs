//! What a segment has of its reference data, so that a file can be held against it.

use cedola_protocol::commands::{ListContract, ListInstrument, SetLimits};
use cedola_protocol::{Date, Label, Percent, Price, Reason, Symbol, Timestamp};

use super::Segment;
use crate::instrument::Instrument;
use crate::repo::Tenor;

impl Segment {
    /// Checks the terms of a bond that do not depend on any profile.
    pub fn check_terms(terms: &ListInstrument) -> Result<(), Reason> {
        crate::instrument::check_terms(terms).map_err(|refusal| refusal.reason)
    }

    /// The terms of every bond, in the order of listing.
    pub fn all_terms(&self) -> impl Iterator<Item = &ListInstrument> {
        self.instruments.iter().filter(|it| it.contract.is_none()).map(|instrument| &instrument.terms)
    }

    /// Checks that a contract has a known term or an end, whatever the profile and the day.
    pub fn check_term(contract: &ListContract) -> Result<(), Reason> {
        Tenor::of(contract.term, contract.start, contract.end).map(drop).map_err(|refusal| refusal.reason)
    }

    /// A contract as it was listed, with the reference rate and the limits of now.
    pub fn listed_contract(&self, symbol: &Symbol) -> Option<ListContract> {
        self.instrument(self.find_instrument(symbol).ok()?).contract_now()
    }

    /// The same for every contract, in the order of listing.
    pub fn listed_contracts(&self) -> impl Iterator<Item = ListContract> {
        self.instruments.iter().filter_map(Instrument::contract_now)
    }

    /// The baskets that the profile describes.
    pub fn baskets(&self) -> impl Iterator<Item = Symbol> {
        self.repo_rules().into_iter().flat_map(|rules| rules.baskets.keys().copied())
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
