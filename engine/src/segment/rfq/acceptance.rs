//! From a quote to a trade: at once if it is live, and otherwise after the dealer's last look (BV Italia 11).

use std::collections::BTreeSet;

use cedola_protocol::commands::{Answer, RfqAccept};
use cedola_protocol::events::RfqNews;
use cedola_protocol::record::Stamp;
use cedola_protocol::{Leg, Method, Price, Reason, RfqKind, RfqStage, ShortCodes};

use crate::output::Output;
use crate::participant::ParticipantId;
use crate::refusal::{Checked, Refusal, require};
use crate::rfq::{Asked, LastLook, OpenLeg, Request};
use crate::segment::{Echo, Segment};
use crate::trade::{Dates, Deal, Party};

/// One leg of an acceptance that has passed its checks.
pub(super) struct Taken {
    pub(super) leg: usize,
    pub(super) price: Price,
    dates: Dates,
}

/// A request's number, and a dealer's place in it.
type Place = (u64, usize);

impl Segment {
    pub(in crate::segment) fn rfq_accept(
        &mut self,
        stamp: &Stamp,
        accept: &RfqAccept<'_>,
        out: &mut Output<'_>,
    ) {
        let Some(sender) = self.receive(stamp, accept.request, out) else { return };
        let checked = sender.and_then(|sender| self.check_acceptance(sender.participant, accept));
        let echo = Echo { request: accept.request, instrument: None, id: accept.id };
        let Some(((number, place), taken, look)) = echo.answer(checked, out) else { return };
        if look.is_some() {
            let request = self.requests.open.get_mut(number).expect("the checks found it");
            (request.dealers[place].look, request.codes) = (look, accept.codes);
            request.tell_look(&self.floor, &request.dealers[place], out);
        } else {
            self.trade_legs((number, place), taken, out);
        }
        self.requests.review(number, &self.floor, out);
    }

    fn check_acceptance(
        &self,
        requester: ParticipantId,
        accept: &RfqAccept<'_>,
    ) -> Checked<(Place, Vec<Taken>, Option<LastLook>)> {
        let (number, request) = self.own_request(requester, accept.id)?;
        require(!request.collecting, Reason::NotExecutable)?;
        let place = self.find_participant(&accept.dealer).ok().and_then(|dealer| request.place_of(dealer));
        // One answer for the silent and the unasked, or guessing would name those behind anonymous indications.
        let place = place.ok_or(Reason::NotQuoted)?;
        let asked = &request.dealers[place];
        require(asked.look.is_none(), Reason::AwaitingDealer)?;
        let mut legs: Vec<_> = accept.legs.iter().map(usize::from).collect();
        if legs.is_empty() {
            legs.extend(request.open_legs().map(|(leg, _)| leg).filter(|&leg| asked.price(leg).is_some()));
        }
        require(!legs.is_empty(), Reason::NotQuoted)?;
        let open: BTreeSet<_> =
            legs.iter().filter(|&&it| request.legs.get(it).is_some_and(|leg| !leg.traded)).collect();
        let may_part = !request.is_package() || legs.len() == request.legs.len();
        require(open.len() == legs.len() && may_part, Reason::InvalidLeg)?;
        require([0, legs.len()].contains(&accept.prices.len()), Reason::PriceCount)?;
        require(legs.iter().all(|&leg| asked.price(leg).is_some()), Reason::NotQuoted)?;

        let mut until = None;
        if self.now >= asked.live_until {
            until = Some(
                self.after_seconds(self.rfq_rules()?.last_look_seconds.ok_or(Reason::QuoteLapsed)?.get()),
            );
        }
        let mut seen = accept.prices.iter().zip(legs.iter().filter_map(|&leg| asked.price(leg)));
        if let Some((seen, price)) = seen.find(|(seen, price)| seen != price) {
            return Err(Refusal::price(Reason::PriceChanged, seen, price));
        }
        let taken = self.check_taking(request, asked, &legs, &accept.codes)?;
        Ok(((number, place), taken, until.map(|until| LastLook { until, legs })))
    }

    /// The limits may have changed since the quote. `codes` are the requester's.
    pub(super) fn check_taking(
        &self,
        request: &Request,
        asked: &Asked,
        legs: &[usize],
        codes: &ShortCodes,
    ) -> Checked<Vec<Taken>> {
        let (mut bilateral, parties) = (0, [request.requester, asked.dealer]);
        let take = |&leg: &usize| {
            let (quoted, open) = (asked.price(leg).ok_or(Reason::NotQuoted)?, &request.legs[leg]);
            let price = self.check_priced_leg(request.requester, codes, request, open, quoted)?;
            let instrument = self.instrument(open.instrument);
            bilateral += if self.floor.clears(instrument, parties) { 0 } else { open.terms.qty.0 };
            require(self.floor.has_credit(instrument, parties, bilateral), Reason::NoCredit)?;
            Ok(Taken {
                leg,
                price,
                dates: self.agree_dates(open.instrument, open.terms.start, open.terms.end)?,
            })
        };
        legs.iter().map(take).collect()
    }

    pub(in crate::segment) fn find_look(&self, dealer: ParticipantId, answer: &Answer) -> Option<Place> {
        let (number, request, place) = self.request_to(dealer, &answer.to, answer.id).ok()?;
        request.dealers[place].look.as_ref().map(|_| (number, place))
    }

    pub(in crate::segment) fn answer_look(
        &mut self,
        (number, place): Place,
        answer: &Answer,
        out: &mut Output<'_>,
    ) {
        let request = self.requests.open.get(number).expect("it has a last look");
        let checked = answer.accept.then(|| self.check_honouring(request, &request.dealers[place], answer));
        match (Echo { request: answer.request, instrument: None, id: answer.id })
            .answer(checked.transpose(), out)
        {
            Some(Some(taken)) => self.trade_legs((number, place), taken, out),
            Some(None) => {
                let request = self.requests.open.get_mut(number).expect("it has a last look");
                request.end_look(place, RfqStage::NotHonoured, &self.floor, out);
            }
            None => return,
        }
        self.requests.review(number, &self.floor, out);
    }

    fn check_honouring(&self, request: &Request, asked: &Asked, answer: &Answer) -> Checked<Vec<Taken>> {
        let legs = asked.look.as_ref().map_or(&[][..], |look| &look.legs);
        for &leg in legs {
            let quoted = asked.price(leg).ok_or(Reason::NotQuoted)?;
            self.check_priced_leg(asked.dealer, &answer.codes, request, &request.legs[leg], quoted)?;
        }
        // What stops the requester is its own business.
        self.check_taking(request, asked, legs, &request.codes)
            .map_err(|_| Reason::CounterpartyCannotTrade.into())
    }

    pub(super) fn trade_legs(&mut self, place: Place, taken: Vec<Taken>, out: &mut Output<'_>) {
        taken.iter().for_each(|taken| self.trade_leg(place, taken, out));
    }

    fn trade_leg(&mut self, (number, place): Place, taken: &Taken, out: &mut Output<'_>) {
        let request = self.requests.open.get_mut(number).expect("the checks found it");
        let dealer = request.dealers[place].dealer;
        request.legs[taken.leg].traded = true;
        for asked in &mut request.dealers {
            asked.look.iter_mut().for_each(|look| look.legs.retain(|&leg| leg != taken.leg));
            asked.look.take_if(|look| look.legs.is_empty());
        }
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
        if let Some(completed) = request.completes {
            self.floor.register.change(completed).completed = true;
        }
        let OpenLeg { instrument, terms: Leg { side, qty, .. }, .. } = request.legs[taken.leg];
        let [taker, maker] = [request.requester, dealer].map(|owner| Party {
            owner,
            id: request.id,
            is_quote: false,
            open: qty.0,
        });
        let method = if request.kind == RfqKind::Click { Method::Click } else { Method::Rfq };
        let deal = Deal::new(taker, side, maker, taken.price, qty.0, method);
        let package = self.requests.open.get(number).and_then(|request| self.package_of(request));
        self.book(instrument, out).conclude(Deal { dates: &taken.dates, package, ..deal });
    }
}
