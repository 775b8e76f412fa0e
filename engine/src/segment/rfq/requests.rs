//! The requester's part: asking and withdrawing.

use std::collections::BTreeSet;

use cedola_protocol::commands::{Rfq, RfqWithdraw};
use cedola_protocol::events::RfqOpened;
use cedola_protocol::record::Stamp;
use cedola_protocol::{Class, Code, Group, Leg, Reason, RfqKind, RfqStage, Side};

use crate::output::Output;
use crate::participant::ParticipantId;
use crate::profile::{RfqRules, Right};
use crate::refusal::{Checked, require, require_qty};
use crate::rfq::{Asked, OpenLeg, Request};
use crate::segment::{Echo, Segment};

/// BV Europe 4.4.6 and 4.5.6.
fn check_shape(kind: RfqKind, legs: Group<'_, Leg>, rules: &RfqRules) -> Checked {
    let bought = legs.iter().filter(|leg| leg.side == Side::Buy).count();
    let fits = match kind {
        RfqKind::Outright => legs.len() == 1,
        RfqKind::Switch => legs.len() == 2 && bought == 1,
        RfqKind::Butterfly => legs.len() == 3 && (1..=2).contains(&bought),
        RfqKind::List => (1..=rules.max_legs.get().into()).contains(&legs.len()),
        _ => return Err(Reason::KindNotAllowed.into()),
    };
    require_qty(fits, Reason::WrongLegs, legs.len() as u64, rules.max_legs.get().into())
}

impl Segment {
    pub(in crate::segment) fn rfq_rules(&self) -> Checked<&RfqRules> {
        Ok(self.profile()?.rfq.as_ref().ok_or(Reason::NotOnThisSegment)?)
    }

    /// One that has run out lingers only for a dealer's last look, and its requester can do no more.
    pub(super) fn own_request(&self, requester: ParticipantId, id: u64) -> Checked<(u64, &Request)> {
        let found = self.requests.find(requester, id).filter(|(_, request)| self.now < request.expires);
        Ok(found.ok_or(Reason::UnknownRequest)?)
    }

    pub(in crate::segment) fn rfq(&mut self, stamp: &Stamp, rfq: &Rfq<'_>, out: &mut Output<'_>) {
        let Some(sender) = self.receive(stamp, rfq.request, out) else { return };
        let checked = sender.and_then(|sender| self.check_rfq(sender.participant, rfq));
        if let Some(request) =
            (Echo { request: rfq.request, instrument: None, id: rfq.id }).answer(checked, out)
        {
            self.announce_request(&request, out);
            self.requests.add(request);
        }
    }

    pub(super) fn announce_request(&self, request: &Request, out: &mut Output<'_>) {
        let legs: Vec<_> = request.legs.iter().map(|leg| leg.terms).collect();
        for party in request.audience() {
            out.emit(RfqOpened {
                participant: self.floor.code(party),
                requester: self.floor.code(request.requester),
                id: request.id,
                kind: request.kind,
                asked: request.dealers.len() as u8,
                expires: request.expires,
                in_yield: request.in_yield,
                collecting: request.collecting,
                legs: Group::new(&legs),
                ..Default::default()
            });
        }
    }

    fn check_rfq(&self, requester: ParticipantId, rfq: &Rfq<'_>) -> Checked<Request> {
        let (Rfq { id, kind, codes, in_yield, completes, .. }, rules) = (*rfq, self.rfq_rules()?);
        require(self.has_right(requester, Right::Request), Reason::RoleMayNotRequest)?;
        require(rules.allows(kind), Reason::KindNotAllowed)?;
        check_shape(kind, rfq.legs, rules)?;
        require(completes.is_none() || rules.completions, Reason::NotOnThisSegment)?;
        require(completes.is_none() || kind == RfqKind::Outright, Reason::NothingToComplete)?;
        let collecting = rules.execution.is_some();
        let mut request =
            Request { requester, id, kind, codes, in_yield, completes, collecting, ..Default::default() };
        request.legs = rfq.legs.iter().map(|leg| self.check_leg(&request, leg)).collect::<Checked<_>>()?;
        let seconds = self.classes_of(&request).filter_map(|class| rules.seconds(kind, class)).min();
        request.expires = self.after_seconds(seconds.ok_or(Reason::WrongLegs)?);
        let distinct: BTreeSet<_> =
            request.legs.iter().map(|it| (it.instrument, it.terms.start, it.terms.end)).collect();
        require(!rules.distinct_legs || distinct.len() == request.legs.len(), Reason::DuplicateLeg)?;
        request.dealers = self.check_dealers(&request, rfq.dealers)?.into_iter().map(Asked::new).collect();
        self.check_room_for_request(&request).map(|()| request)
    }

    fn classes_of(&self, request: &Request) -> impl Iterator<Item = Class> {
        request.legs.iter().map(|leg| self.instrument(leg.instrument).rules.class.class)
    }

    /// Those named, or else the owners of the best indications.
    pub(super) fn check_dealers(
        &self,
        request: &Request,
        named: Group<'_, Code>,
    ) -> Checked<Vec<ParticipantId>> {
        let (requester, legs) = (request.requester, &request.legs);
        let rules = self.rfq_rules()?;
        let most = self.classes_of(request).map(|class| rules.max_dealers(class)).min();
        let (count, most) = (named.len() as u64, most.unwrap_or_default().into());
        require_qty(count <= most, Reason::DealerCount, count, most)?;
        let mut dealers = self.check_addressees(requester, named, Right::Provide)?;
        let is_open_to = |dealer: &ParticipantId| {
            let has_line = |leg: &OpenLeg| {
                self.floor.has_credit(self.instrument(leg.instrument), [requester, *dealer], 0)
            };
            legs.iter().all(has_line)
        };
        require(dealers.iter().all(|&it| self.participant(it).may_trade()), Reason::CounterpartyCannotTrade)?;
        require(dealers.iter().all(|&it| self.clientele.serves(it, requester)), Reason::NotServed)?;
        require(dealers.iter().all(is_open_to), Reason::NoCredit)?;
        if dealers.is_empty() {
            let mut seen = BTreeSet::new();
            let pages = legs.iter().flat_map(|leg| {
                let (instrument, side) = (self.instrument(leg.instrument), leg.terms.side.opposite());
                self.indications.page(instrument, side, requester, &self.clientele)
            });
            let best =
                pages.map(|(owner, ..)| owner).filter(|owner| seen.insert(*owner) && is_open_to(owner));
            dealers.extend(best.take(most as usize));
        }
        require_qty(!dealers.is_empty(), Reason::DealerCount, 0, 1).map(|()| dealers)
    }

    pub(super) fn check_room_for_request(&self, request: &Request) -> Checked {
        let (requests, requester) = (&self.requests, request.requester);
        require(requests.find(requester, request.id).is_none(), Reason::DuplicateRequest)?;
        let is_second = self.rfq_rules()?.one_per_instrument
            && request.legs.iter().any(|leg| requests.is_requested(requester, leg.instrument));
        require(!is_second, Reason::InstrumentRequested)?;
        require(requests.has_room_for(requester), Reason::TooManyRequests)
    }

    /// Another admitted participant, whose role has this right.
    pub(super) fn check_addressee(
        &self,
        sender: ParticipantId,
        code: &Code,
        right: Right,
    ) -> Checked<ParticipantId> {
        let found = self.find_member(code).ok().filter(|&it| self.has_right(it, right));
        let other = found.ok_or(Reason::CounterpartyCannotTrade)?;
        require(other != sender, Reason::OwnCounterparty).map(|()| other)
    }

    /// Several of those, each once.
    pub(super) fn check_addressees(
        &self,
        sender: ParticipantId,
        codes: Group<'_, Code>,
        right: Right,
    ) -> Checked<Vec<ParticipantId>> {
        let mut seen = BTreeSet::new();
        let check = |code| {
            let other = self.check_addressee(sender, &code, right)?;
            require(seen.insert(other), Reason::DuplicateDealer).map(|()| other)
        };
        codes.iter().map(check).collect()
    }

    pub(in crate::segment) fn rfq_withdraw(
        &mut self,
        stamp: &Stamp,
        withdraw: &RfqWithdraw,
        out: &mut Output<'_>,
    ) {
        let RfqWithdraw { request, id, .. } = *withdraw;
        let Some(sender) = self.receive(stamp, request, out) else { return };
        let checked = sender.and_then(|sender| {
            Ok(self.requests.find(sender.participant, id).ok_or(Reason::UnknownRequest)?.0)
        });
        if let Some(number) = (Echo { request, instrument: None, id }).answer(checked, out) {
            self.requests.end(number, RfqStage::Withdrawn, &self.floor, out);
        }
    }
}
