//! From an event to the rows of its audience. The event's route alone decides which that is.

use std::collections::BTreeMap;

use cedola_engine::Segment;
use cedola_protocol::commands::Command;
use cedola_protocol::events::{Event, Listing, ParticipantState, subject_of};
use cedola_protocol::record::Messages;
use cedola_protocol::schema::Route;
use cedola_protocol::{Code, Date, Phase, Standing, Symbol};
use serde_json::json;

use super::firm::Firm;
use super::market::Market;
use super::names::Name;
use super::notices::Notices;
use super::oversight::Oversight;
use super::shelf::Shelf;
use crate::json::{copy, event_value};

/// Keeps the keys of a record's later notices apart from those of its first.
const PRIVATE_NOTICES: usize = 50;
const DELAYED_NOTICES: usize = 60;

/// A market, and the rows that show it.
#[derive(Debug, Default)]
pub(super) struct View {
    pub(super) market: Market,
    /// The frame in which it was last rendered.
    pub(super) frame: u128,
    pub(super) shelf: Shelf,
}

/// Everybody's rows of one segment.
#[derive(Debug, Default)]
pub(super) struct Audiences {
    pub(super) public: View,
    /// For members and supervisors.
    pub(super) live: View,
    pub(super) firms: BTreeMap<Code, Firm>,
    pub(super) oversight: Oversight,
    /// The last trading day that has begun.
    day: Option<Date>,
}

impl Audiences {
    /// Takes a record's events; or, with no `seq`, a snapshot's. `replica` has taken the record already.
    pub(super) fn take(&mut self, events: Messages<'_>, seq: Option<u64>, replica: &Segment) {
        let (mut for_members, mut for_public) = (Notices::default(), Notices::default());
        let zone = replica.time_zone();
        for (bytes, event) in events.filter_map(|bytes| Some((bytes, Event::decode(bytes).ok()?))) {
            match event.info().route {
                route @ (Route::ToFeed | Route::ToMembers | Route::ToEveryone) => {
                    if let Some(instrument) = self.live.market.take(&event, &mut self.live.shelf) {
                        self.show_listing(instrument);
                    }
                    for_members.add(&event, zone);
                    if route == Route::ToEveryone {
                        for_public.add(&event, zone);
                        self.follow_phase(&event, replica);
                    } else if matches!(event, Event::Notice(notice) if notice.public) {
                        for_public.add(&event, zone);
                    }
                }
                Route::ToParticipant => {
                    subject_of(bytes).into_iter().for_each(|firm| self.tell(firm, &event, seq, replica));
                    self.oversight.take(&event, seq, replica);
                }
                Route::ToRecord => self.oversight.take(&event, seq, replica),
                _ => {}
            }
        }
        if let Some(seq) = seq {
            for_members.post(seq, 0, &mut self.live.shelf);
            for_public.post(seq, 0, &mut self.public.shelf);
        }
    }

    /// Follows the few commands that change a row and have no event that says so.
    pub(super) fn take_command(
        &mut self,
        command: &Command<'_>,
        mut events: Messages<'_>,
        replica: &Segment,
    ) {
        match command {
            Command::Indicate(it) => drop(self.live.market.change(it.instrument)),
            Command::SupplyMid(it) => drop(self.live.market.change(it.instrument)),
            Command::ExcludeTrade(it)
                if events.any(|event| matches!(Event::decode(event), Ok(Event::Accepted(_)))) =>
            {
                self.oversight.exclude(it, replica);
            }
            Command::SetProfile(_) | Command::SetFixing(_) | Command::SetHoliday(_) => {
                [&mut self.live, &mut self.public].into_iter().for_each(|view| view.market.revalue());
                for &member in replica.members() {
                    self.firms.entry(member.participant).or_default().show_membership(member, replica);
                }
            }
            _ => {}
        }
    }

    /// Takes public events that are old enough for the public.
    pub(super) fn take_delayed(&mut self, events: &mut dyn Iterator<Item = Event<'_>>, seq: Option<u64>) {
        let mut notices = Notices::default();
        for event in events {
            if let Some(instrument) = self.public.market.take(&event, &mut self.public.shelf) {
                self.show_listing(instrument);
            }
            if event.info().route == Route::ToFeed {
                notices.add(&event, None);
            }
        }
        if let Some(seq) = seq {
            notices.post(seq, DELAYED_NOTICES, &mut self.public.shelf);
        }
    }

    fn tell(&mut self, code: Code, event: &Event<'_>, seq: Option<u64>, replica: &Segment) {
        let firm = self.firms.entry(code).or_default();
        firm.take(event, replica);
        match (*event, seq) {
            (Event::Fill(fill), None) => firm.forget_unsaved_fields(fill.trade),
            (Event::PrivateNotice(_), Some(seq)) => {
                let mut notices = Notices::default();
                notices.add(event, None);
                notices.post(seq, PRIVATE_NOTICES, &mut firm.shelf);
            }
            (Event::ParticipantState(state), _) => self.show_participant(state),
            _ => {}
        }
    }

    /// What `inquire` tells any member of another.
    fn show_participant(
        &mut self,
        ParticipantState { participant, role, suspended, standing, .. }: ParticipantState,
    ) {
        if standing == Standing::Admitted {
            let row = json!({ "participant": participant, "role": role.as_str(), "suspended": suspended });
            self.live.shelf.put(Name::Participants, participant, row.to_string());
        } else {
            self.live.shelf.remove(Name::Participants, participant);
        }
    }

    /// The public has the terms and the state at once. A reference price may be the last trade's, so it is late.
    fn show_listing(&mut self, instrument: Symbol) {
        let Some(book) = self.live.market.book(instrument) else { return };
        let row_of = |listing: Listing| event_value(&listing.into());
        let mut row = row_of(book.listing);
        if let Some(until) = book.expected_until {
            row["expected_until"] = json!(until);
        }
        self.live.shelf.put(Name::Instruments, instrument, row.to_string());
        let old = self.public.market.book(instrument).map(|book| row_of(book.listing)).unwrap_or_default();
        copy(&mut row, &old, &["reference_price", "dirty_price"]);
        self.public.shelf.put(Name::Instruments, instrument, row.to_string());
    }

    fn follow_phase(&mut self, event: &Event<'_>, replica: &Segment) {
        let Event::PhaseChanged(it) = event else { return };
        self.oversight.review_disputes(replica);
        if it.phase != Phase::Closed && self.day.replace(it.trade_date) != Some(it.trade_date) {
            self.firms.values_mut().for_each(|firm| firm.begin_day(replica));
        }
    }
}
