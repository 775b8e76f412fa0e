//! The execution phase: its start, its extension, and automatic acceptance (BV Europe 4.6.1).

use cedola_protocol::commands::{RfqExecute, RfqExtend};
use cedola_protocol::events::RfqNews;
use cedola_protocol::record::Stamp;
use cedola_protocol::{Price, Reason, RfqStage, Side, Timestamp};

use super::acceptance::Taken;
use crate::agenda::later;
use crate::output::Output;
use crate::participant::ParticipantId;
use crate::refusal::{Checked, require, require_qty};
use crate::rfq::{OpenLeg, Request};
use crate::segment::{Echo, Segment};

impl Segment {
    pub(in crate::segment) fn rfq_execute(
        &mut self,
        stamp: &Stamp,
        execute: &RfqExecute<'_>,
        out: &mut Output<'_>,
    ) {
        let Some(sender) = self.receive(stamp, execute.request, out) else { return };
        let checked = sender.and_then(|sender| self.check_execution(sender.participant, execute));
        let echo = Echo { request: execute.request, instrument: None, id: execute.id };
        let Some((number, limits)) = echo.answer(checked, out) else { return };
        let request = self.requests.open.get_mut(number).expect("the checks found it");
        (request.collecting, request.auto, request.codes) = (false, execute.auto, execute.codes);
        request.legs.iter_mut().zip(limits).for_each(|(leg, limit)| leg.limit = limit);
        self.tell_phase(number, RfqStage::Executable, out);
        self.follow_quotes(number, None, out);
    }

    fn check_execution(
        &self,
        requester: ParticipantId,
        execute: &RfqExecute<'_>,
    ) -> Checked<(u64, Vec<Option<Price>>)> {
        let (number, request) = self.own_request(requester, execute.id)?;
        require(request.collecting, Reason::AlreadyExecutable)?;
        require(execute.auto || execute.limits.is_empty(), Reason::UnexpectedTerms)?;
        let (count, legs) = (execute.limits.len() as u64, request.legs.len() as u64);
        require_qty([0, legs].contains(&count), Reason::PriceCount, count, legs)?;
        let with_codes = Request { codes: execute.codes, legs: Vec::new(), dealers: Vec::new(), ..*request };
        request.legs.iter().try_for_each(|leg| self.check_leg(&with_codes, leg.terms).map(drop))?;
        let check = |leg: &OpenLeg, quoted| {
            let price = self.traded_price(request, leg, quoted)?;
            self.instrument(leg.instrument).rules.check_possible(price).map(|()| price)
        };
        let limits = request.legs.iter().zip(execute.limits.iter());
        let limits = limits.map(|(leg, limit)| limit.map(|quoted| check(leg, quoted)).transpose());
        Ok((number, limits.collect::<Checked<_>>()?))
    }

    pub(in crate::segment) fn rfq_extend(&mut self, stamp: &Stamp, extend: &RfqExtend, out: &mut Output<'_>) {
        let RfqExtend { request, id, .. } = *extend;
        let Some(sender) = self.receive(stamp, request, out) else { return };
        let checked = sender.and_then(|sender| self.check_extension(sender.participant, id));
        let Some((number, expires)) = (Echo { request, instrument: None, id }).answer(checked, out) else {
            return;
        };
        let request = self.requests.open.get_mut(number).expect("the checks found it");
        (request.expires, request.extensions) = (expires, request.extensions + 1);
        self.tell_phase(number, RfqStage::Extended, out);
        self.requests.review(number, &self.floor, out);
    }

    fn check_extension(&self, requester: ParticipantId, id: u64) -> Checked<(u64, Timestamp)> {
        let rules = self.rfq_rules()?.execution.ok_or(Reason::NotOnThisSegment)?;
        let (number, request) = self.own_request(requester, id)?;
        require(!request.collecting, Reason::NotExecutable)?;
        require(request.dealers.iter().all(|asked| asked.look.is_none()), Reason::AwaitingDealer)?;
        require(request.extensions < rules.max_extensions, Reason::TooManyExtensions)?;
        Ok((number, later(request.expires, rules.extension_seconds.get())))
    }

    fn tell_phase(&self, number: u64, stage: RfqStage, out: &mut Output<'_>) {
        let request = self.requests.open.get(number).expect("the checks found it");
        let news =
            |party| RfqNews { until: Some(request.expires), ..request.news(&self.floor, party, stage) };
        request.audience().for_each(|party| out.emit(news(party)));
    }

    /// Publishes the new quote of the dealer in this place, or else all, and then accepts if it is to.
    pub(super) fn follow_quotes(&mut self, number: u64, place: Option<usize>, out: &mut Output<'_>) {
        let request = self.requests.open.get(number).expect("it has quotes");
        self.publish_quotes(request, place, out);
        let open = request.open_legs().map(|(leg, _)| leg).filter(|_| request.auto);
        let lots: Vec<Vec<_>> =
            if request.is_package() { vec![open.collect()] } else { open.map(|leg| vec![leg]).collect() };
        for legs in lots.iter().filter(|legs| !legs.is_empty()) {
            let request = self.requests.open.get(number).expect("only a review ends it");
            if let Some((place, taken)) = self.best_quote(request, legs) {
                self.trade_legs((number, place), taken, out);
            }
        }
        self.requests.review(number, &self.floor, out);
    }

    /// The live quote that costs the requester least for these legs together; of equals, the dealer asked first.
    fn best_quote(&self, request: &Request, legs: &[usize]) -> Option<(usize, Vec<Taken>)> {
        let cost = |leg: &OpenLeg, price| {
            let to_buyer =
                self.instrument(leg.instrument).rules.pricing.cost(price) * i128::from(leg.terms.qty.0);
            if leg.terms.side == Side::Buy { to_buyer } else { -to_buyer }
        };
        let is_within_limit = |it: &Taken| {
            let leg = &request.legs[it.leg];
            leg.limit.is_none_or(|limit| cost(leg, it.price) <= cost(leg, limit))
        };
        let live = request.dealers.iter().enumerate().filter(|(_, asked)| self.now < asked.live_until);
        live.filter_map(|(place, asked)| {
            Some((place, self.check_taking(request, asked, legs, &request.codes).ok()?))
        })
        .filter(|(_, taken)| taken.iter().all(is_within_limit))
        .min_by_key(|(_, taken)| taken.iter().map(|it| cost(&request.legs[it.leg], it.price)).sum::<i128>())
    }
}
