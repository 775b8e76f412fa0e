//! What the venue may read of a segment without a command.

use cedola_protocol::commands::{AdmitParticipant, Apply, Exemption, ListContract, ListInstrument};
use cedola_protocol::events::{Alert, Listing, ParticipantState, PhaseChanged};
use cedola_protocol::state::SavedDispute;
use cedola_protocol::{Class, Code, Date, InstrumentState, Symbol, User};

use super::Segment;
use crate::instrument::Instrument;
use crate::participant::Login;
use crate::{PostTrade, Timetable};

/// A segment at a glance.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Status {
    /// The present phase.
    pub phase: PhaseChanged,
    /// The number of the present stream.
    pub stream: u32,
    /// The number of listed instruments.
    pub instruments: usize,
    /// The number of participants.
    pub participants: usize,
    /// The number of resting quotes.
    pub quotes: usize,
    /// The number of the last trade.
    pub trades: u64,
    /// The instruments that are halted, suspended or removed, each by itself.
    pub stopped_instruments: Vec<(Symbol, InstrumentState)>,
    /// The participants that are suspended.
    pub suspended_participants: Vec<Code>,
    /// The classes that are suspended.
    pub suspended_classes: Vec<Class>,
    /// Whether the whole segment is suspended.
    pub suspended: bool,
    /// The disputes that wait for a decision.
    pub disputes: Vec<SavedDispute>,
    /// The number of bilateral matches that wait for an answer.
    pub pending_matches: usize,
    /// The number of open requests for quote.
    pub open_requests: usize,
    /// What needs the operator.
    pub alerts: Vec<Alert>,
    /// Everyone who is or was a participant or an applicant.
    pub members: Vec<ParticipantState>,
    /// Each login, with its participant.
    pub logins: Vec<(User, Code)>,
}

impl Segment {
    /// The segment at a glance.
    pub fn status(&self) -> Status {
        let states = self.instruments.iter().map(|instrument| (instrument.symbol(), instrument.own_state));
        let suspended = self.floor.participants.iter().filter(|participant| participant.membership.suspended);
        let code_of = |login: &Login| self.participant(login.participant).admission.code;
        Status {
            phase: PhaseChanged { at: self.now, ..self.floor.period.to_event() },
            stream: self.stream,
            instruments: self.instruments.len(),
            participants: self.floor.participants.len(),
            quotes: self.floor.quotes.len(),
            trades: self.floor.trades,
            stopped_instruments: states.filter(|(_, state)| *state != InstrumentState::Trading).collect(),
            suspended_participants: suspended.map(|participant| participant.admission.code).collect(),
            suspended_classes: self.suspended.iter().flatten().copied().collect(),
            suspended: self.suspended.contains(&None),
            disputes: self
                .disputes
                .iter()
                .map(|(_, &dispute)| dispute)
                .filter(|dispute| dispute.open)
                .collect(),
            pending_matches: self.floor.matches.open.len(),
            open_requests: self.requests.open.len(),
            alerts: self.alerts(),
            members: self.floor.participants.iter().map(|participant| participant.membership).collect(),
            logins: self.logins.iter().map(|login| (login.user, code_of(login))).collect(),
        }
    }

    /// The text of the profile in force.
    pub fn profile_text(&self) -> Option<&str> {
        self.profile.as_ref().map(|profile| profile.text.as_str())
    }

    /// A bond as it was listed, with its reference price and own limits as they are now.
    pub fn terms(&self, instrument: &Symbol) -> Option<&ListInstrument> {
        let found = self.instrument(self.find_instrument(instrument).ok()?);
        found.contract.is_none().then_some(&found.terms)
    }

    /// An instrument as it stands, with every limit in force.
    pub fn listing(&self, instrument: &Symbol) -> Option<Listing> {
        self.find_instrument(instrument)
            .ok()
            .map(|id| Listing { at: self.now, ..self.instrument(id).listing() })
    }

    /// A participant as it was admitted.
    pub fn admission(&self, participant: &Code) -> Option<&AdmitParticipant> {
        self.find_participant(participant).ok().map(|id| &self.participant(id).admission)
    }

    /// A participant's membership as it stands.
    pub fn membership(&self, participant: &Code) -> Option<&ParticipantState> {
        self.find_participant(participant).ok().map(|id| &self.participant(id).membership)
    }

    /// A participant's application, unless it was admitted at once.
    pub fn application(&self, participant: &Code) -> Option<&Apply> {
        self.participant(self.find_participant(participant).ok()?).application.as_deref()
    }

    /// Everyone who is or was a participant or an applicant, in the order of admission.
    pub fn members(&self) -> impl Iterator<Item = &ParticipantState> {
        self.floor.participants.iter().map(|participant| &participant.membership)
    }

    /// Every bond and contract, in the order of listing.
    pub fn symbols(&self) -> impl Iterator<Item = Symbol> {
        self.instruments.iter().map(Instrument::symbol)
    }

    /// A repo contract as it was listed, with its reference rate and own limits as they are now.
    pub fn contract(&self, symbol: &Symbol) -> Option<ListContract> {
        self.instrument(self.find_instrument(symbol).ok()?).contract_now()
    }

    /// The bonds that the operator has allocated to a market maker for today or a later day.
    pub fn allocated(&self, participant: Code, day: Date) -> &[Symbol] {
        self.commitments.allocated(participant, day)
    }

    /// The first day of that allocation.
    pub fn allocated_from(&self, participant: Code, day: Date) -> Option<Date> {
        self.commitments.days_of(participant).filter(|&from| from <= day).last()
    }

    /// The exemptions of market makers that have not ended, or ended in the last 100 days.
    pub fn exemptions(&self) -> impl Iterator<Item = &Exemption> {
        self.commitments.exemptions()
    }

    /// What the profile says of duties after the trade.
    pub fn post_trade(&self) -> PostTrade {
        self.profile.as_ref().map(|profile| profile.post_trade).unwrap_or_default()
    }

    /// The days and hours of the profile in force, with the operator's changes.
    pub fn timetable(&self) -> Option<Timetable> {
        self.profile.as_ref().map(|profile| Timetable(profile.schedule.clone()))
    }

    /// The participant that a login acts for.
    pub fn participant_of(&self, user: &User) -> Option<Code> {
        let login = &self.logins[self.login_ids.get(user)? as usize];
        Some(self.participant(login.participant).admission.code)
    }
}
