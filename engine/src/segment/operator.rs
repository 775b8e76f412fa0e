//! The operator's commands: the profile, listings, admissions, limits and suspensions.

use cedola_protocol::commands::{
    AdmitParticipant, Kill, ListInstrument, Resume, SetLimits, SetProfile, Suspend,
};
use cedola_protocol::events::{Resumed, Suspended};
use cedola_protocol::{CancelReason, Code, InstrumentState, Limits, Price, Reason, Symbol};

use super::{Echo, Segment};
use crate::instrument::{Instrument, InstrumentId, Rules, check_terms};
use crate::output::Output;
use crate::participant::{Participant, ParticipantId};
use crate::profile::Profile;
use crate::refusal::{Checked, require};

const MAX_INSTRUMENTS: usize = 100_000;
const MAX_PARTICIPANTS: usize = 10_000;

/// What a suspension is of.
#[derive(Clone, Copy)]
enum Target {
    Instrument(InstrumentId),
    Participant(ParticipantId),
}

/// An instrument's terms and rules after a change that has passed its checks.
struct Amendment {
    id: InstrumentId,
    terms: ListInstrument,
    rules: Rules,
    sets_reference: bool,
}

impl Segment {
    fn profile(&self) -> Checked<&Profile> {
        Ok(self.profile.as_ref().ok_or(Reason::NoProfile)?)
    }

    pub(super) fn set_profile(&mut self, set: &SetProfile<'_>, out: &mut Output<'_>) {
        let Some((profile, rules)) = Echo::default().answer(self.check_profile(set.text.as_str()), out)
        else {
            return;
        };
        for participant in &mut self.floor.participants {
            participant.set_rights(profile.rights(participant.admission.role).unwrap_or_default());
        }
        for (instrument, rules) in self.instruments.iter_mut().zip(rules) {
            let before = instrument.listing();
            instrument.rules = rules;
            if instrument.listing() != before {
                out.emit(instrument.listing());
            }
        }
        self.adopt(profile);
        self.follow_schedule(out);
    }

    pub(super) fn adopt(&mut self, profile: Profile) {
        self.floor.dynamic_window_ns = profile.dynamic_window_ns;
        self.profile = Some(profile);
    }

    /// The profile, and each instrument's rules under it.
    pub(super) fn check_profile(&self, text: &str) -> Checked<(Profile, Vec<Rules>)> {
        let profile = Profile::parse(text).map_err(|_| Reason::InvalidProfile)?;
        let has_role = |participant: &Participant| profile.rights(participant.admission.role).is_some();
        require(self.floor.participants.iter().all(has_role), Reason::ProfileConflict)?;
        let new_rules = |instrument: &Instrument| {
            let class = profile.class(instrument.terms.class);
            let class = class.filter(|class| class.quoting == instrument.rules.class.quoting);
            Rules::new(&instrument.terms, class.ok_or(Reason::ProfileConflict)?, self.floor.period.settlement)
        };
        let rules = self.instruments.iter().map(new_rules).collect::<Checked<_>>()?;
        Ok((profile, rules))
    }

    pub(super) fn list_instrument(&mut self, terms: &ListInstrument, out: &mut Output<'_>) {
        let checked = self.check_listing(terms).and_then(|instrument| {
            check_terms(terms)?;
            instrument.rules.check_possible(terms.reference_price).map(|()| instrument)
        });
        if let Some(instrument) = Echo::of(Some(terms.isin)).answer(checked, out) {
            out.emit(instrument.listing());
            self.add_instrument(instrument);
        }
    }

    /// The checks that a listed instrument passes for ever.
    pub(super) fn check_listing(&self, terms: &ListInstrument) -> Checked<Instrument> {
        let profile = self.profile()?;
        require(!self.instrument_ids.contains_key(&terms.isin), Reason::DuplicateInstrument)?;
        require(self.instruments.len() < MAX_INSTRUMENTS, Reason::TooManyInstruments)?;
        let class = profile.class(terms.class).ok_or(Reason::UnknownClass)?;
        let rules = Rules::new(terms, class, self.floor.period.settlement)?;
        Ok(Instrument::new(*terms, rules, self.floor.period.trade_date))
    }

    pub(super) fn add_instrument(&mut self, instrument: Instrument) {
        self.instrument_ids.insert(instrument.symbol(), InstrumentId(self.instruments.len() as u32));
        self.instruments.push(instrument);
    }

    pub(super) fn admit_participant(&mut self, admission: &AdmitParticipant, out: &mut Output<'_>) {
        if let Some(participant) = Echo::default().answer(self.check_admission(admission), out) {
            out.emit(participant.state());
            self.add_participant(participant);
        }
    }

    pub(super) fn check_admission(&self, admission: &AdmitParticipant) -> Checked<Participant> {
        let profile = self.profile()?;
        require(!self.participant_ids.contains_key(&admission.code), Reason::DuplicateParticipant)?;
        require(self.floor.participants.len() < MAX_PARTICIPANTS, Reason::TooManyParticipants)?;
        require(admission.lei.is_none_or(|code| lei::parse(&code.to_str()).is_ok()), Reason::InvalidLei)?;
        Ok(Participant::new(*admission, profile.rights(admission.role).ok_or(Reason::RoleNotInSegment)?))
    }

    pub(super) fn add_participant(&mut self, participant: Participant) {
        self.participant_ids
            .insert(participant.admission.code, ParticipantId(self.floor.participants.len() as u32));
        self.floor.participants.push(participant);
    }

    /// Italy Provisions 3.7.
    pub(super) fn set_limits(&mut self, change: &SetLimits, out: &mut Output<'_>) {
        let checked = self.check_limits(change);
        for amendment in Echo::of(change.instrument).answer(checked, out).unwrap_or_default() {
            self.amend(amendment, out);
        }
    }

    fn check_limits(&self, change: &SetLimits) -> Checked<Vec<Amendment>> {
        let SetLimits { instrument, class, reference_price, limits, .. } = *change;
        let profile = self.profile()?;
        require(reference_price.is_none() || instrument.is_some(), Reason::ReferenceWithoutInstrument)?;
        let only = instrument.map(|symbol| self.find_instrument(&symbol)).transpose()?;
        let class = class.map(|class| profile.class(class).ok_or(Reason::UnknownClass)).transpose()?;
        self.all_instruments()
            .filter(|&id| only.is_none_or(|only| only == id))
            .filter(|&id| class.is_none_or(|class| class.class == self.instrument(id).rules.class.class))
            .map(|id| self.check_amendment(id, limits, reference_price))
            .collect()
    }

    fn check_amendment(
        &self,
        id: InstrumentId,
        limits: Limits,
        reference: Option<Price>,
    ) -> Checked<Amendment> {
        let Instrument { terms, rules, .. } = self.instrument(id);
        reference.map_or(Ok(()), |price| rules.check_possible(price))?;
        let reference_price = reference.unwrap_or(terms.reference_price);
        let terms = ListInstrument { reference_price, limits: limits.or(terms.limits), ..*terms };
        let rules = Rules::new(&terms, &rules.class, self.floor.period.settlement)?;
        Ok(Amendment { id, terms, rules, sets_reference: reference.is_some() })
    }

    fn amend(&mut self, amendment: Amendment, out: &mut Output<'_>) {
        let instrument = &mut self.instruments[amendment.id.0 as usize];
        (instrument.terms, instrument.rules) = (amendment.terms, amendment.rules);
        instrument.next_reference.take_if(|_| amendment.sets_reference);
        out.emit(instrument.listing());
    }

    fn find_target(&self, instrument: Option<Symbol>, participant: Option<Code>) -> Checked<Target> {
        match (instrument, participant) {
            (Some(symbol), None) => self.find_instrument(&symbol).map(Target::Instrument),
            (None, Some(code)) => self.find_participant(&code).map(Target::Participant),
            _ => Err(Reason::AmbiguousTarget.into()),
        }
    }

    /// Italy Rules 3.6 and 11.4.
    pub(super) fn suspend(&mut self, suspend: &Suspend, out: &mut Output<'_>) {
        let checked = self.find_target(suspend.instrument, suspend.participant).and_then(|target| {
            let already = match target {
                Target::Instrument(id) => self.instrument(id).state == InstrumentState::Suspended,
                Target::Participant(id) => self.participant(id).suspended,
            };
            require(!already, Reason::AlreadySuspended).map(|()| target)
        });
        match Echo::of(suspend.instrument).answer(checked, out) {
            Some(Target::Instrument(id)) => {
                self.instruments[id.0 as usize].state = InstrumentState::Suspended;
                out.emit(Suspended { instrument: self.instrument(id).symbol(), ..Default::default() });
                self.book(id, out).cancel_book(CancelReason::Suspension);
            }
            Some(Target::Participant(id)) => {
                self.set_suspended(id, true, out);
                self.cancel_quotes_of(id, |_| true, CancelReason::Suspension, out);
            }
            None => {}
        }
    }

    /// Italy Provisions 3.8.
    pub(super) fn resume(&mut self, resume: &Resume, out: &mut Output<'_>) {
        let Resume { instrument, participant, reference_price, .. } = *resume;
        let checked = self.find_target(instrument, participant).and_then(|target| match target {
            Target::Instrument(id) => {
                require(self.instrument(id).state != InstrumentState::Trading, Reason::NotSuspended)?;
                let amendment =
                    reference_price.map(|price| self.check_amendment(id, Limits::default(), Some(price)));
                Ok((target, amendment.transpose()?))
            }
            Target::Participant(id) => {
                require(reference_price.is_none(), Reason::ReferenceWithoutInstrument)?;
                require(self.participant(id).suspended, Reason::NotSuspended).map(|()| (target, None))
            }
        });
        match Echo::of(instrument).answer(checked, out) {
            Some((Target::Instrument(id), amendment)) => {
                self.instruments[id.0 as usize].state = InstrumentState::Trading;
                if let Some(amendment) = amendment {
                    self.amend(amendment, out);
                }
                let ListInstrument { isin: instrument, reference_price, .. } = self.instrument(id).terms;
                out.emit(Resumed { instrument, reference_price, ..Default::default() });
            }
            Some((Target::Participant(id), _)) => self.set_suspended(id, false, out),
            None => {}
        }
    }

    fn set_suspended(&mut self, id: ParticipantId, suspended: bool, out: &mut Output<'_>) {
        self.floor.participants[id.0 as usize].suspended = suspended;
        out.emit(self.participant(id).state());
    }

    /// Italy Rules 11.3.
    pub(super) fn kill(&mut self, kill: &Kill, out: &mut Output<'_>) {
        if let Some(owner) = Echo::default().answer(self.find_participant(&kill.participant), out) {
            self.cancel_quotes_of(owner, |_| true, CancelReason::Operator, out);
        }
    }
}
