//! Open requests for quote, and who is told what about them.

use std::collections::BTreeSet;

use cedola_protocol::events::{RfqNews, RfqQuoted};
use cedola_protocol::{Group, Leg, Price, RfqKind, RfqStage, ShortCodes, Timestamp};
use foldhash::HashMap;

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
    /// The worst price for an automatic acceptance, in the instrument's own quoting.
    pub(crate) limit: Option<Price>,
}

/// An acceptance that trades only if the dealer agrees in time.
#[derive(Clone, Debug)]
pub(crate) struct LastLook {
    pub(crate) until: Timestamp,
    /// Never none.
    pub(crate) legs: Vec<usize>,
}

/// A dealer that has been asked, and has not declined.
#[derive(Clone, Debug)]
pub(crate) struct Asked {
    pub(crate) dealer: ParticipantId,
    /// One for each leg, or none before it quotes.
    pub(crate) prices: Vec<Option<Price>>,
    pub(crate) live_until: Timestamp,
    pub(crate) login: Option<LoginId>,
    pub(crate) look: Option<LastLook>,
}

impl Asked {
    pub(crate) fn new(dealer: ParticipantId) -> Self {
        Self { dealer, prices: Vec::new(), live_until: Timestamp::UNSET, login: None, look: None }
    }

    pub(crate) fn price(&self, leg: usize) -> Option<Price> {
        self.prices.get(leg).copied().flatten()
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Request {
    pub(crate) requester: ParticipantId,
    pub(crate) id: u64,
    pub(crate) kind: RfqKind,
    pub(crate) expires: Timestamp,
    pub(crate) legs: Vec<OpenLeg>,
    pub(crate) dealers: Vec<Asked>,
    /// Those of the requester's last command that may lead to a trade.
    pub(crate) codes: ShortCodes,
    pub(crate) in_yield: bool,
    pub(crate) completes: Option<u64>,
    /// Whether its quotes are still indicative.
    pub(crate) collecting: bool,
    pub(crate) auto: bool,
    pub(crate) extensions: u8,
}

impl Request {
    pub(crate) fn place_of(&self, dealer: ParticipantId) -> Option<usize> {
        self.dealers.iter().position(|asked| asked.dealer == dealer)
    }

    pub(crate) fn open_legs(&self) -> impl Iterator<Item = (usize, &OpenLeg)> {
        self.legs.iter().enumerate().filter(|(_, leg)| !leg.traded)
    }

    /// Whether its legs trade together.
    pub(crate) fn is_package(&self) -> bool {
        matches!(self.kind, RfqKind::Switch | RfqKind::Butterfly)
    }

    /// When time next changes it. None if it is over; a last look runs its full time all the same.
    fn deadline(&self, now: Timestamp) -> Option<Timestamp> {
        let looks = self.dealers.iter().filter_map(|asked| Some(asked.look.as_ref()?.until));
        let own = self.dealers.iter().map(|asked| asked.live_until).chain([self.expires]);
        looks.chain(own.filter(|&at| at > now && self.kind != RfqKind::Click)).min()
    }

    /// The requester, and then the dealers.
    pub(crate) fn audience(&self) -> impl Iterator<Item = ParticipantId> {
        [self.requester].into_iter().chain(self.dealers.iter().map(|asked| asked.dealer))
    }

    pub(crate) fn news(&self, floor: &Floor, to: ParticipantId, stage: RfqStage) -> RfqNews {
        let (participant, requester) = (floor.code(to), floor.code(self.requester));
        RfqNews { participant, requester, id: self.id, stage, ..Default::default() }
    }

    /// What only the requester and one dealer are told.
    pub(crate) fn tell_two(&self, floor: &Floor, dealer: ParticipantId, news: RfqNews, out: &mut Output<'_>) {
        for party in [self.requester, dealer] {
            let RfqNews { participant, requester, id, .. } = self.news(floor, party, news.stage);
            out.emit(RfqNews { participant, requester, id, dealer: Some(floor.code(dealer)), ..news });
        }
    }

    pub(crate) fn tell_look(&self, floor: &Floor, asked: &Asked, out: &mut Output<'_>) {
        let Some(LastLook { until, legs }) = &asked.look else { return };
        for &leg in legs {
            let news = RfqNews { leg: Some(leg as u8), until: Some(*until), ..at_stage(RfqStage::LastLook) };
            self.tell_two(floor, asked.dealer, news, out);
        }
    }

    /// Ends a last look without a trade. The quote goes with it.
    pub(crate) fn end_look(&mut self, place: usize, stage: RfqStage, floor: &Floor, out: &mut Output<'_>) {
        let dealer = self.dealers[place].dealer;
        self.dealers[place] = Asked::new(dealer);
        self.tell_two(floor, dealer, at_stage(stage), out);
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

fn at_stage(stage: RfqStage) -> RfqNews {
    RfqNews { stage, ..Default::default() }
}

/// Their numbers give only their order, and never show.
#[derive(Clone, Debug, Default)]
pub(crate) struct Requests {
    last_number: u64,
    pub(crate) open: Agenda<Request>,
    by_requester: HashMap<ParticipantId, Own>,
}

/// The numbers of one requester's requests. The order of the map is never seen.
#[derive(Clone, Debug, Default)]
struct Own {
    by_id: HashMap<u64, u64>,
    by_instrument: BTreeSet<(InstrumentId, u64)>,
}

impl Requests {
    pub(crate) fn find(&self, requester: ParticipantId, id: u64) -> Option<(u64, &Request)> {
        let number = *self.by_requester.get(&requester)?.by_id.get(&id)?;
        Some((number, self.open.get(number)?))
    }

    pub(crate) fn has_room_for(&self, requester: ParticipantId) -> bool {
        self.open.len() < MAX_OPEN
            && self.by_requester.get(&requester).is_none_or(|own| own.by_id.len() < MAX_OPEN_OF_ONE)
    }

    pub(crate) fn is_requested(&self, requester: ParticipantId, instrument: InstrumentId) -> bool {
        let Some(own) = self.by_requester.get(&requester) else { return false };
        let own = own.by_instrument.range((instrument, 0)..=(instrument, u64::MAX));
        let mut legs = own.filter_map(|&(.., number)| self.open.get(number)).flat_map(Request::open_legs);
        legs.any(|(_, leg)| leg.instrument == instrument)
    }

    pub(crate) fn add(&mut self, request: Request) -> u64 {
        self.last_number += 1;
        let own = self.by_requester.entry(request.requester).or_default();
        own.by_id.insert(request.id, self.last_number);
        own.by_instrument.extend(request.legs.iter().map(|leg| (leg.instrument, self.last_number)));
        let expires = request.expires;
        self.open.insert(self.last_number, request, Some(expires));
        self.last_number
    }

    /// Says whether it has a deadline still.
    pub(crate) fn watch(&mut self, number: u64, now: Timestamp) -> bool {
        let deadline = self.open.get(number).and_then(|request| request.deadline(now));
        deadline.map(|at| self.open.set_deadline(number, at)).is_some()
    }

    /// Call it after any change of a request. It ends one that has nothing left to wait for.
    pub(crate) fn review(&mut self, number: u64, floor: &Floor, out: &mut Output<'_>) {
        let Some(request) = self.open.get(number) else { return };
        let is_done = request.dealers.is_empty() || request.open_legs().next().is_none();
        let stage = if is_done || out.now < request.expires { RfqStage::Done } else { RfqStage::Expired };
        if is_done || !self.watch(number, out.now) {
            self.end(number, stage, floor, out);
        }
    }

    pub(crate) fn meet_deadline(&mut self, number: u64, floor: &Floor, out: &mut Output<'_>) {
        let Some(request) = self.open.get_mut(number) else { return };
        for place in 0..request.dealers.len() {
            let asked = &request.dealers[place];
            if asked.look.as_ref().is_some_and(|look| look.until <= out.now) {
                request.end_look(place, RfqStage::TimedOut, floor, out);
            } else if asked.live_until == out.now && out.now < request.expires {
                request.tell_two(floor, asked.dealer, at_stage(RfqStage::Lapsed), out);
            }
        }
        self.review(number, floor, out);
    }

    /// Tells everyone who is still part of it.
    pub(crate) fn end(&mut self, number: u64, stage: RfqStage, floor: &Floor, out: &mut Output<'_>) {
        if let Some(request) = self.open.remove(number) {
            let own = self.by_requester.entry(request.requester).or_default();
            own.by_id.remove(&request.id);
            for leg in &request.legs {
                own.by_instrument.remove(&(leg.instrument, number));
            }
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
        request.tell_two(floor, dealer, at_stage(RfqStage::Declined), out);
        self.review(number, floor, out);
    }

    pub(crate) fn cancel(&mut self, which: impl Fn(&Request) -> bool, floor: &Floor, out: &mut Output<'_>) {
        for number in self.open.numbers(which) {
            self.end(number, RfqStage::Cancelled, floor, out);
        }
    }

    /// Ends a participant's own requests, and its part in the others.
    pub(crate) fn expel(&mut self, participant: ParticipantId, floor: &Floor, out: &mut Output<'_>) {
        self.cancel(|request| request.requester == participant, floor, out);
        self.leave(participant, |_| true, floor, out);
    }

    /// Ends a dealer's part in the requests of some requesters.
    pub(crate) fn leave(
        &mut self,
        dealer: ParticipantId,
        which: impl Fn(ParticipantId) -> bool,
        floor: &Floor,
        out: &mut Output<'_>,
    ) {
        for number in self.open.numbers(|it| which(it.requester) && it.place_of(dealer).is_some()) {
            self.drop_dealer(number, dealer, floor, out);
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
                self.review(number, floor, out);
            }
        }
    }
}
