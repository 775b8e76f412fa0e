//! What all the logins of a segment need to know of it.

use std::collections::BTreeMap;

use cedola_protocol::events::{Event, Listing, ParticipantState, PhaseChanged, StreamStarted};
use cedola_protocol::record::{Entry, Frames, Messages};
use cedola_protocol::schema::{MessageInfo, Route};
use cedola_protocol::{Code, Date, InstrumentState, Message, Phase, Role, Symbol, Timestamp};

use super::table::{self, BadState};

/// A segment's listings, phase and roles, as its records have told them.
#[derive(Debug, Default)]
pub struct Market {
    name: String,
    pub(super) stream: u32,
    pub(super) phase: PhaseChanged,
    pub(super) listings: BTreeMap<Symbol, Listing>,
    roles: BTreeMap<Code, Role>,
}

impl Market {
    /// The segment of this name, before any record. The first record of a stream tells all of it.
    pub fn new(name: &str) -> Self {
        Self { name: name.into(), ..Self::default() }
    }

    /// Takes the next record.
    pub fn observe(&mut self, entry: &Entry<'_>) {
        entry.events.clone().for_each(|event| self.take(event));
    }

    fn take(&mut self, event: &[u8]) {
        let Ok(info) = Event::identify(event) else { return };
        let is = |other: &MessageInfo| info.id == other.id;
        if !(info.route == Route::ToEveryone || is(StreamStarted::INFO) || is(ParticipantState::INFO)) {
            return;
        }
        match Event::decode(event) {
            Ok(Event::StreamStarted(started)) => {
                *self = Self { stream: started.stream, ..Self::new(&self.name) }
            }
            Ok(Event::PhaseChanged(phase)) => self.phase = phase,
            Ok(Event::Listing(listing)) => drop(self.listings.insert(listing.instrument, listing)),
            Ok(Event::ParticipantState(state)) => drop(self.roles.insert(state.participant, state.role)),
            _ => {}
        }
    }

    pub(super) fn name(&self) -> &str {
        &self.name
    }

    /// Whether a participant's role is that of a client, who sees indications and no book.
    pub(super) fn is_client(&self, participant: Code) -> bool {
        matches!(self.roles.get(&participant), Some(Role::EndUser | Role::QuoteRequester))
    }

    /// The trading day of something that happens at this time. After the close the phase names the next one.
    pub(super) fn trade_date(&self, at: Timestamp) -> Date {
        let today = Date::from_jiff(jiff::tz::Offset::UTC.to_datetime(at.to_jiff()).date());
        if self.phase.phase == Phase::Closed { today } else { self.phase.trade_date }
    }

    /// Those that can trade, now or later.
    pub(super) fn tradable(&self) -> impl Iterator<Item = &Listing> {
        use InstrumentState::{Collateral, Matured, Removed};
        self.listings.values().filter(|listing| !matches!(listing.state, Removed | Matured | Collateral))
    }

    /// Its state, as the events that would tell it.
    pub fn save(&self) -> Vec<u8> {
        let mut events = Frames::default();
        events.push(&StreamStarted { stream: self.stream, ..Default::default() });
        events.push(&self.phase);
        self.listings.values().for_each(|listing| events.push(listing));
        for (&participant, &role) in &self.roles {
            events.push(&ParticipantState { participant, role, ..Default::default() });
        }
        [&table::begin(), events.as_bytes()].concat()
    }

    /// Takes what [`Market::save`] gave.
    pub fn restore(&mut self, saved: &[u8]) -> Result<(), BadState> {
        Messages::new(table::open(saved)?).try_for_each(|event| {
            Event::decode(event).map(|_| self.take(event)).map_err(|_| BadState::Damaged)
        })
    }
}
