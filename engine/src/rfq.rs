//! Open requests for quote, and who is told what about them.

use std::collections::BTreeMap;

use cedola_protocol::events::{RfqNews, RfqQuoted};
use cedola_protocol::{Group, Leg, Price, RfqKind, RfqStage, Timestamp};

use crate::agenda::Agenda;
use crate::floor::Floor;
use crate::instrument::InstrumentId;
use crate::output::Output;
use crate::participant::{LoginId, ParticipantId};

const MAX_OPEN: usize = 200_000;
const MAX_OPEN_OF_ONE: usize = 20_000;

#[derive(Clone, Copy, Debug)]
pub(crate) struct OpenLeg {
    pub(crate) instrument: InstrumentId,
    /// With its dates filled in.
    pub(crate) terms: Leg,
    pub(crate) traded: bool,
}

/// A dealer that has been asked, and has not declined.
#[derive(Clone, Debug)]
pub(crate) struct Asked {
    pub(crate) dealer: ParticipantId,
    /// One for each leg, or none before it quotes.
    pub(crate) prices: Vec<Option<Price>>,
    pub(crate) live_until: Timestamp,
    pub(crate) login: Option<LoginId>,
}

impl Asked {
    pub(crate) fn new(dealer: ParticipantId) -> Self {
        Self { dealer, prices: Vec::new(), live_until: Timestamp::UNSET, login: None }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Request {
    pub(crate) requester: ParticipantId,
    pub(crate) id: u64,
    pub(crate) kind: RfqKind,
    pub(crate) expires: Timestamp,
    pub(crate) legs: Vec<OpenLeg>,
    pub(crate) dealers: Vec<Asked>,
}

impl Request {
    pub(crate) fn place_of(&self, dealer: ParticipantId) -> Option<usize> {
        self.dealers.iter().position(|asked| asked.dealer == dealer)
    }

    pub(crate) fn open_legs(&self) -> impl Iterator<Item = (usize, &OpenLeg)> {
        self.legs.iter().enumerate().filter(|(_, leg)| !leg.traded)
    }

    /// The requester, and then the dealers.
    pub(crate) fn audience(&self) -> impl Iterator<Item = ParticipantId> {
        [self.requester].into_iter().chain(self.dealers.iter().map(|asked| asked.dealer))
    }

    pub(crate) fn news(&self, floor: &Floor, to: ParticipantId, stage: RfqStage) -> RfqNews {
        let (participant, requester) = (floor.code(to), floor.code(self.requester));
        RfqNews { participant, requester, id: self.id, stage, ..Default::default() }
    }

    pub(crate) fn tell_quote(&self, floor: &Floor, asked: &Asked, out: &mut Output<'_>) {
        for party in [self.requester, asked.dealer] {
            out.emit(RfqQuoted {
                participant: floor.code(party),
                requester: floor.code(self.requester),
                id: self.id,
                dealer: floor.code(asked.dealer),
                live_until: asked.live_until,
                prices: Group::new(&asked.prices),
                ..Default::default()
            });
        }
    }
}

/// Their numbers give only their order, and never show.
#[derive(Clone, Debug, Default)]
pub(crate) struct Requests {
    last_number: u64,
    pub(crate) open: Agenda<Request>,
    /// By requester and id.
    numbers: BTreeMap<ParticipantId, BTreeMap<u64, u64>>,
}

impl Requests {
    pub(crate) fn find(&self, requester: ParticipantId, id: u64) -> Option<(u64, &Request)> {
        let number = *self.numbers.get(&requester)?.get(&id)?;
        Some((number, self.open.get(number)?))
    }

    pub(crate) fn has_room_for(&self, requester: ParticipantId) -> bool {
        self.open.len() < MAX_OPEN
            && self.numbers.get(&requester).is_none_or(|own| own.len() < MAX_OPEN_OF_ONE)
    }

    pub(crate) fn add(&mut self, request: Request) {
        self.last_number += 1;
        self.numbers.entry(request.requester).or_default().insert(request.id, self.last_number);
        let expires = request.expires;
        self.open.insert(self.last_number, request, Some(expires));
    }

    /// Tells everyone who is still part of it.
    pub(crate) fn end(&mut self, number: u64, stage: RfqStage, floor: &Floor, out: &mut Output<'_>) {
        if let Some(request) = self.open.remove(number) {
            self.numbers.entry(request.requester).or_default().remove(&request.id);
            request.audience().for_each(|party| out.emit(request.news(floor, party, stage)));
        }
    }

    /// A request that has no dealer left is over.
    pub(crate) fn drop_dealer(
        &mut self,
        number: u64,
        dealer: ParticipantId,
        floor: &Floor,
        out: &mut Output<'_>,
    ) {
        let Some(request) = self.open.get_mut(number) else { return };
        request.dealers.retain(|asked| asked.dealer != dealer);
        for party in [request.requester, dealer] {
            out.emit(RfqNews {
                dealer: Some(floor.code(dealer)),
                ..request.news(floor, party, RfqStage::Declined)
            });
        }
        if request.dealers.is_empty() {
            self.end(number, RfqStage::Done, floor, out);
        }
    }

    pub(crate) fn cancel(&mut self, which: impl Fn(&Request) -> bool, floor: &Floor, out: &mut Output<'_>) {
        for number in self.open.numbers(which) {
            self.end(number, RfqStage::Cancelled, floor, out);
        }
    }

    /// Ends a participant's own requests, and its part in the others.
    pub(crate) fn expel(&mut self, participant: ParticipantId, floor: &Floor, out: &mut Output<'_>) {
        self.cancel(|request| request.requester == participant, floor, out);
        for number in self.open.numbers(|request| request.place_of(participant).is_some()) {
            self.drop_dealer(number, participant, floor, out);
        }
    }

    /// Pulls a dealer's quotes, by the instrument of any open leg and the login that sent them.
    pub(crate) fn pull_quotes(
        &mut self,
        dealer: ParticipantId,
        which: impl Fn(InstrumentId, Option<LoginId>) -> bool,
        floor: &Floor,
        out: &mut Output<'_>,
    ) {
        for number in self.open.numbers(|request| request.place_of(dealer).is_some()) {
            let Some(request) = self.open.get_mut(number) else { continue };
            let Some(place) = request.place_of(dealer) else { continue };
            let asked = &request.dealers[place];
            if !asked.prices.is_empty()
                && request.open_legs().any(|(_, leg)| which(leg.instrument, asked.login))
            {
                request.dealers[place] = Asked::new(dealer);
                request.tell_quote(floor, &request.dealers[place], out);
            }
        }
    }
}
