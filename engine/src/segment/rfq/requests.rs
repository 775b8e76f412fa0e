//! The requester's part: asking, withdrawing and accepting.

use std::collections::BTreeSet;

use cedola_protocol::commands::{Rfq, RfqAccept, RfqWithdraw};
use cedola_protocol::events::{RfqNews, RfqOpened};
use cedola_protocol::record::Stamp;
use cedola_protocol::{Code, Group, Leg, Method, Price, QuoteSide, Reason, RfqKind, RfqStage, Side};

use crate::output::Output;
use crate::participant::ParticipantId;
use crate::profile::{RfqRules, Right};
use crate::refusal::{Checked, Refusal, require, require_qty};
use crate::repo::RepoTerms;
use crate::rfq::{Asked, OpenLeg, Request};
use crate::segment::{Echo, Segment};
use crate::trade::{Deal, Party};

/// One leg of an acceptance that has passed its checks.
struct Taken {
    leg: usize,
    price: Price,
    terms: Option<RepoTerms>,
}

/// BV Europe 4.4.6 and 4.5.6.
fn check_shape(kind: RfqKind, legs: Group<'_, Leg>, rules: &RfqRules) -> Checked {
    let bought = legs.iter().filter(|leg| leg.side == Side::Buy).count();
    let fits = match kind {
        RfqKind::Outright => legs.len() == 1,
        RfqKind::Switch => legs.len() == 2 && bought == 1,
        RfqKind::Butterfly => legs.len() == 3 && (1..=2).contains(&bought),
        _ => (1..=rules.max_legs.get().into()).contains(&legs.len()),
    };
    require_qty(fits, Reason::WrongLegs, legs.len() as u64, rules.max_legs.get().into())
}

impl Segment {
    pub(super) fn rfq_rules(&self) -> Checked<&RfqRules> {
        Ok(self.profile()?.rfq.as_ref().ok_or(Reason::NotOnThisSegment)?)
    }

    pub(in crate::segment) fn rfq(&mut self, stamp: &Stamp, rfq: &Rfq<'_>, out: &mut Output<'_>) {
        let Some(sender) = self.receive(stamp, rfq.request, out) else { return };
        let checked = sender.and_then(|sender| self.check_rfq(sender.participant, rfq));
        let echo = Echo { request: rfq.request, instrument: None, id: rfq.id };
        let Some(request) = echo.answer(checked, out) else { return };
        let legs: Vec<_> = request.legs.iter().map(|leg| leg.terms).collect();
        for party in request.audience() {
            out.emit(RfqOpened {
                participant: self.floor.code(party),
                requester: self.floor.code(request.requester),
                id: request.id,
                kind: request.kind,
                asked: request.dealers.len() as u8,
                expires: request.expires,
                legs: Group::new(&legs),
                ..Default::default()
            });
        }
        self.requests.add(request);
    }

    fn check_rfq(&self, requester: ParticipantId, rfq: &Rfq<'_>) -> Checked<Request> {
        let (Rfq { id, kind, .. }, rules) = (*rfq, self.rfq_rules()?);
        require(self.has_right(requester, Right::Request), Reason::RoleMayNotRequest)?;
        let seconds = rules.seconds.get(&kind).ok_or(Reason::KindNotAllowed)?;
        check_shape(kind, rfq.legs, rules)?;
        let legs =
            rfq.legs.iter().map(|leg| self.check_leg(requester, rfq, leg)).collect::<Checked<Vec<_>>>()?;
        let distinct: BTreeSet<_> =
            legs.iter().map(|it| (it.instrument, it.terms.start, it.terms.end)).collect();
        require(!rules.distinct_legs || distinct.len() == legs.len(), Reason::DuplicateLeg)?;

        let (count, most) = (rfq.dealers.len() as u64, rules.max_dealers.get().into());
        require_qty(count <= most, Reason::DealerCount, count, most)?;
        let mut dealers = self.check_addressees(requester, rfq.dealers, Right::Provide)?;
        let is_open_to = |dealer: &ParticipantId| {
            let has_line = |leg: &OpenLeg| {
                self.floor.has_credit(self.instrument(leg.instrument), [requester, *dealer], 0)
            };
            legs.iter().all(has_line)
        };
        require(dealers.iter().all(|&it| self.participant(it).may_trade()), Reason::CounterpartyCannotTrade)?;
        require(dealers.iter().all(is_open_to), Reason::NoCredit)?;
        if dealers.is_empty() {
            let mut seen = BTreeSet::new();
            let pages = legs.iter().flat_map(|leg| {
                self.indications.page(self.instrument(leg.instrument), leg.terms.side.opposite(), requester)
            });
            let best =
                pages.map(|(owner, ..)| owner).filter(|owner| seen.insert(*owner) && is_open_to(owner));
            dealers.extend(best.take(most as usize));
        }
        require_qty(!dealers.is_empty(), Reason::DealerCount, 0, 1)?;

        require(self.requests.find(requester, id).is_none(), Reason::DuplicateRequest)?;
        require(self.requests.has_room_for(requester), Reason::TooManyRequests)?;
        let (expires, dealers) =
            (self.after_seconds(seconds.get()), dealers.into_iter().map(Asked::new).collect());
        Ok(Request { requester, id, kind, expires, legs, dealers })
    }

    fn check_leg(&self, requester: ParticipantId, rfq: &Rfq<'_>, leg: Leg) -> Checked<OpenLeg> {
        let instrument = self.check_trading_hours(requester, &leg.instrument, None)?;
        let it = self.instrument(instrument);
        it.rules.check_size(leg.qty.0, (it.rules.limits.min_trade, Reason::BelowMinimumTradeSize))?;
        // It has no price yet, so it is valued at the reference price.
        let valued = QuoteSide::new(it.terms.reference_price, leg.qty);
        it.rules.check_value(valued)?;
        self.participant(requester).screen(&rfq.codes, &it.rules, [&Some(valued), &None])?;
        let dates =
            self.negotiated_terms(instrument, leg.start, leg.end)?.map(|terms| (terms.start, terms.end));
        let (start, end) = dates.unzip();
        Ok(OpenLeg { instrument, terms: Leg { start, end, ..leg }, traded: false })
    }

    /// Other admitted participants, each once, whose role has this right.
    pub(super) fn check_addressees(
        &self,
        sender: ParticipantId,
        codes: Group<'_, Code>,
        right: Right,
    ) -> Checked<Vec<ParticipantId>> {
        let mut seen = BTreeSet::new();
        let check = |code| {
            let found = self.find_member(&code).ok().filter(|&it| self.has_right(it, right));
            let other = found.ok_or(Reason::CounterpartyCannotTrade)?;
            require(other != sender, Reason::OwnCounterparty)?;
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

    pub(in crate::segment) fn rfq_accept(
        &mut self,
        stamp: &Stamp,
        accept: &RfqAccept<'_>,
        out: &mut Output<'_>,
    ) {
        let Some(sender) = self.receive(stamp, accept.request, out) else { return };
        let checked = sender.and_then(|sender| self.check_acceptance(sender.participant, accept));
        let echo = Echo { request: accept.request, instrument: None, id: accept.id };
        let Some((number, dealer, taken)) = echo.answer(checked, out) else { return };
        taken.into_iter().for_each(|taken| self.trade_leg(number, dealer, &taken, out));
        if self.requests.open.get(number).is_some_and(|request| request.open_legs().next().is_none()) {
            self.requests.end(number, RfqStage::Done, &self.floor, out);
        }
    }

    fn check_acceptance(
        &self,
        requester: ParticipantId,
        accept: &RfqAccept<'_>,
    ) -> Checked<(u64, ParticipantId, Vec<Taken>)> {
        let (number, request) = self.requests.find(requester, accept.id).ok_or(Reason::UnknownRequest)?;
        let place = self.find_participant(&accept.dealer).ok().and_then(|dealer| request.place_of(dealer));
        // One answer for the silent and the unasked, or guessing would name those behind anonymous indications.
        let asked = &request.dealers[place.ok_or(Reason::NotQuoted)?];
        let price_of = |leg: usize| asked.prices.get(leg).copied().flatten();
        let mut chosen: Vec<_> = accept.legs.iter().map(usize::from).collect();
        if chosen.is_empty() {
            chosen.extend(request.open_legs().map(|(leg, _)| leg).filter(|&leg| price_of(leg).is_some()));
        }
        require(!chosen.is_empty(), Reason::NotQuoted)?;
        let open: BTreeSet<_> =
            chosen.iter().filter(|&&it| request.legs.get(it).is_some_and(|leg| !leg.traded)).collect();
        let may_part = request.kind == RfqKind::List || chosen.len() == request.legs.len();
        require(open.len() == chosen.len() && may_part, Reason::InvalidLeg)?;
        require([0, chosen.len()].contains(&accept.prices.len()), Reason::PriceCount)?;

        let (mut seen, mut bilateral, parties) = (accept.prices.iter(), 0, [requester, asked.dealer]);
        let take = |leg: usize| {
            let (price, OpenLeg { instrument, terms, .. }) =
                (price_of(leg).ok_or(Reason::NotQuoted)?, request.legs[leg]);
            require(self.now < asked.live_until, Reason::QuoteLapsed)?;
            if let Some(other) = seen.next().filter(|&seen| seen != price) {
                return Err(Refusal::price(Reason::PriceChanged, other, price));
            }
            // The limits may have changed since the quote.
            self.check_priced_leg(requester, &accept.codes, &terms, price)?;
            bilateral +=
                if self.floor.clears(self.instrument(instrument), parties) { 0 } else { terms.qty.0 };
            require(
                self.floor.has_credit(self.instrument(instrument), parties, bilateral),
                Reason::NoCredit,
            )?;
            Ok(Taken { leg, price, terms: self.negotiated_terms(instrument, terms.start, terms.end)? })
        };
        Ok((number, asked.dealer, chosen.into_iter().map(take).collect::<Checked<_>>()?))
    }

    fn trade_leg(&mut self, number: u64, dealer: ParticipantId, taken: &Taken, out: &mut Output<'_>) {
        let request = self.requests.open.get_mut(number).expect("the checks found it");
        request.legs[taken.leg].traded = true;
        for party in request.audience() {
            let is_party = [request.requester, dealer].contains(&party);
            let news = request.news(
                &self.floor,
                party,
                if is_party { RfqStage::Traded } else { RfqStage::TradedAway },
            );
            out.emit(RfqNews {
                leg: Some(taken.leg as u8),
                dealer: is_party.then(|| self.floor.code(dealer)),
                ..news
            });
        }
        let OpenLeg { instrument, terms: Leg { side, qty, .. }, .. } = request.legs[taken.leg];
        let [taker, maker] = [request.requester, dealer].map(|owner| Party {
            owner,
            id: request.id,
            is_quote: false,
            open: qty.0,
        });
        let deal = Deal::new(taker, side, maker, taken.price, qty.0, Method::Rfq);
        self.book(instrument, out).conclude(Deal { terms: taken.terms.as_ref(), ..deal });
    }
}
