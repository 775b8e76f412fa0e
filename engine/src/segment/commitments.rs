//! Allocating bonds to market makers, and exempting them (Italy Rules 21; Domestic 4.11.5).

use std::collections::BTreeSet;

use cedola_protocol::commands::{Allocate, Exemption};
use cedola_protocol::events::{Allocated, MakersExempted};
use cedola_protocol::{Reason, Role};

use super::{Echo, Segment};
use crate::output::Output;
use crate::refusal::{Checked, require};

const MAX_BONDS: usize = 1_000;
const MAX_WAITING: usize = 24;
const MAX_EXEMPTIONS: usize = 100_000;

impl Segment {
    pub(super) fn allocate_bonds(&mut self, allocate: &Allocate<'_>, out: &mut Output<'_>) {
        let (Allocate { participant, instruments, .. }, today) = (*allocate, self.today());
        let from = allocate.from.unwrap_or(today);
        let checked = self.find_member(&participant).and_then(|id| {
            require(self.participant(id).membership.role == Role::MarketMaker, Reason::NotAMarketMaker)?;
            let mut classes = instruments.iter().filter_map(|symbol| Some(self.terms(&symbol)?.class));
            let makes = |class| self.participant(id).role_in(class) == Role::MarketMaker;
            require(classes.all(makes), Reason::NotAMarketMaker)?;
            require(from >= today, Reason::InvalidPeriod)?;
            let waiting = self.commitments.days_of(participant).filter(|&day| day > today && day != from);
            require(from == today || waiting.count() < MAX_WAITING, Reason::AllocationTooLarge)?;
            self.check_allocation_of_bonds(allocate)
        });
        if Echo::default().answer(checked, out).is_some() {
            self.commitments.allocate(allocate, from);
            out.emit(Allocated { participant, from, instruments, ..Default::default() });
        }
    }

    pub(super) fn check_allocation_of_bonds(&self, allocate: &Allocate<'_>) -> Checked {
        self.find_participant(&allocate.participant)?;
        require(allocate.instruments.len() <= MAX_BONDS, Reason::AllocationTooLarge)?;
        let mut seen = BTreeSet::new();
        allocate.instruments.iter().try_for_each(|symbol| {
            require(self.terms(&symbol).is_some(), Reason::UnknownInstrument)?;
            require(seen.insert(symbol), Reason::DuplicateSecurity)
        })
    }

    pub(super) fn exempt_makers(&mut self, exemption: &Exemption, out: &mut Output<'_>) {
        if Echo::of(exemption.instrument).answer(self.check_exemption(exemption), out).is_some() {
            self.commitments.exempt(exemption);
            if let Exemption { participant: None, instrument, from, until, note, .. } = *exemption {
                out.emit(MakersExempted { instrument, from, until, note, ..Default::default() });
            }
        }
    }

    pub(super) fn check_exemption(&self, exemption: &Exemption) -> Checked {
        self.profile()?;
        exemption.participant.map(|code| self.find_participant(&code)).transpose()?;
        exemption.instrument.map(|symbol| self.find_instrument(&symbol)).transpose()?;
        require(exemption.until.is_none_or(|until| until >= exemption.from), Reason::InvalidPeriod)?;
        require(self.commitments.exemptions().len() < MAX_EXEMPTIONS, Reason::TooManyExemptions)
    }
}
