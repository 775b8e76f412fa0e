//! QuoteResponse: what a requester does about its quotes, and a dealer's word on a last look or a pending match.

use cedola_protocol::commands::{Answer, RfqAccept, RfqExecute, RfqExtend, RfqWithdraw};
use cedola_protocol::{Group, Reason, RfqKind};

use super::{Inbound, TAKEN_BEFORE};
use crate::application::handle::Handle;
use crate::application::rows::Request;
use crate::application::{Checked, Fault};
use crate::tag;

const HIT: u32 = 1;
const PASS: u32 = 6;
const EXECUTE: u32 = 101;
const EXECUTE_BEST: u32 = 102;
const EXTEND: u32 = 103;

impl<'a> Inbound<'a> {
    pub(super) fn respond(&mut self) -> Checked {
        let (given, codes) = (self.fields, self.fields.codes()?);
        let (kind, name) = (given.required(tag::QuoteRespType)?, given.required(tag::QuoteRespID)?);
        if let Some(handle) =
            Handle::read('L', name).or(Handle::read('M', name)).filter(|_| self.quote_handle().is_none())
        {
            return self.answer(handle, kind);
        }
        match kind {
            HIT => self.check_not_resent(tag::QuoteRespID).and_then(|()| self.accept()),
            PASS if given.raw(tag::QuoteReqID).is_some() => self.leave_request(),
            PASS => self.submit(RfqWithdraw { codes, id: self.own_request()?.0, ..Default::default() }),
            EXECUTE => self.submit(RfqExecute { codes, id: self.own_request()?.0, ..Default::default() }),
            EXECUTE_BEST => {
                let (id, request) = self.own_request()?;
                let has_limits = self.parts().iter().any(|part| part.has_any_price());
                let limits = if has_limits { self.prices_of_legs(request)? } else { Vec::new() };
                self.submit(RfqExecute {
                    codes,
                    id,
                    auto: true,
                    limits: Group::new(&limits),
                    ..Default::default()
                })
            }
            EXTEND => self.submit(RfqExtend { codes, id: self.own_request()?.0, ..Default::default() }),
            _ => Err(Fault::field(tag::QuoteRespType, "must be 1, 6, 101, 102 or 103")),
        }
    }

    fn answer(&mut self, handle: Handle, kind: u32) -> Checked {
        let (Handle { id, party: to, .. }, is_match) = (handle, handle.letter == 'M');
        if ![HIT, PASS].contains(&kind) {
            return Err(Fault::field(tag::QuoteRespType, "must be 1 (accept) or 6 (refuse)"));
        }
        // A yes that was meant for an earlier last look must not decide a later one.
        let request = self.memory.requests.get(&(to, id));
        let quoted = request.and_then(|request| request.answers.get(&self.login.participant));
        if !is_match && quoted.is_none_or(|quoted| quoted.since != handle.number) {
            return Err(Reason::UnknownRequest.into());
        }
        let (codes, reason) = (self.fields.codes()?, self.fields.value(tag::RefusalGround)?);
        let number = is_match.then_some(handle.number);
        self.submit(Answer { codes, to, id, accept: kind == HIT, reason, number, ..Default::default() })
    }

    fn quote_handle(&self) -> Option<Handle> {
        Handle::read('Q', self.fields.raw(tag::QuoteID)?)
    }

    /// The one that QuoteReqID names, or else that which a quote answers.
    fn own_request(&self) -> Checked<(u64, &'a Request)> {
        let handle = self.quote_handle().filter(|_| self.fields.raw(tag::QuoteReqID).is_none());
        let id = match handle {
            Some(handle) => handle.id,
            None if self.fields.raw(tag::QuoteReqID).is_some() => self.own_request_id()?,
            None if self.fields.raw(tag::QuoteID).is_some() => return Err(Reason::UnknownRequest.into()),
            None => return Err(Fault::missing(tag::QuoteID)),
        };
        let request = self.memory.requests.get(&(self.login.participant, id));
        Ok((
            id,
            request
                .filter(|it| handle.is_none_or(|quote| quote.number >= it.since))
                .ok_or(Reason::UnknownRequest)?,
        ))
    }

    /// Trades at the prices that came under this QuoteID, or not at all.
    pub(super) fn accept(&mut self) -> Checked {
        let (id, request) = self.own_request()?;
        self.fields.required::<&[u8]>(tag::QuoteID)?;
        if self.fields.name(tag::ClOrdID).is_some_and(|name| request.awaits(&name)) {
            return Err(Fault::new(TAKEN_BEFORE, "an open order has this ClOrdID"));
        }
        let handle = self.quote_handle().filter(|handle| handle.id == id).ok_or(Reason::NotQuoted)?;
        let quoted = request.answers.get(&handle.party).ok_or(Reason::NotQuoted)?;
        if quoted.since != handle.number {
            return Err(Reason::PriceChanged.into());
        }
        let price_of =
            |leg: usize| quoted.prices.get(leg).copied().flatten().filter(|_| !request.legs[leg].traded);
        let mut chosen = Vec::new();
        for part in self
            .parts()
            .into_iter()
            .filter(|part| part.is_leg || part.names_instrument() || request.legs.len() == 1)
        {
            let side_tag = if part.is_leg { tag::LegSide } else { tag::Side };
            let side = part.fields.raw(side_tag).map(|_| part.fields.side_in(side_tag)).transpose()?;
            let is_free = |leg| price_of(leg).is_some() && !chosen.iter().any(|&(other, _)| other == leg);
            // A request may have one bond on both sides.
            let is_on_side = |leg: usize| side.is_none_or(|side| side == request.legs[leg].side);
            self.find_leg(request, part, is_free)?;
            let leg = self.find_leg(request, part, |leg| is_free(leg) && is_on_side(leg));
            let leg = leg.map_err(|_| Fault::field(side_tag, "is not the request's"))?;
            chosen.push((leg, self.price(request, &request.legs[leg], part)?));
        }
        if chosen.is_empty() || request.kind != RfqKind::List {
            let others = (0..request.legs.len()).filter(|&leg| chosen.iter().all(|&(other, _)| other != leg));
            chosen.extend(others.map(|leg| (leg, None)).collect::<Vec<_>>());
        }
        chosen.sort_unstable();
        let priced = chosen.iter().filter_map(|&(leg, seen)| Some((leg as u8, seen.or(price_of(leg))?)));
        let (legs, prices): (Vec<_>, Vec<_>) = priced.unzip();
        if legs.is_empty() {
            return Err(Reason::NotQuoted.into());
        }
        let (codes, legs, prices) = (self.fields.codes()?, Group::new(&legs), Group::new(&prices));
        if request.collecting {
            self.submit(RfqExecute { codes, id, ..Default::default() })?;
        }
        self.submit(RfqAccept { codes, id, dealer: handle.party, legs, prices, ..Default::default() })
    }
}
