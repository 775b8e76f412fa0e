//! Asking for quotes, and answering.

use cedola_protocol::commands::{Rfq, RfqDecline, RfqQuote, RfqWithdraw};
use cedola_protocol::{Code, Group, Leg, Price, Qty, Quoting, Reason, RfqKind, Side, Timestamp};

use super::{Inbound, TAKEN_BEFORE};
use crate::application::handle::Handle;
use crate::application::reading::YIELD;
use crate::application::rows::{Request, RequestLeg};
use crate::application::{Checked, Fault};
use crate::{Fields, Tag, tag};

impl<'a> Inbound<'a> {
    pub(super) fn request(&mut self) -> Checked {
        let (given, mut dealers, mut legs) = (self.fields, Vec::new(), Vec::new());
        let (id, entries) = (self.id(tag::QuoteReqID)?, given.group(tag::NoRelatedSym));
        self.check_not_resent(tag::QuoteReqID)?;
        if self.memory.requests.contains_key(&(self.login.participant, id)) {
            return Err(Fault::new(TAKEN_BEFORE, "an open request has this QuoteReqID"));
        }
        let first = entries.clone().next().ok_or(Reason::WrongLegs)?;
        let wants_yield = |entry: Fields<'_>| {
            [tag::QuotePriceType, tag::PriceType].iter().any(|&tag| entry.optional(tag) == Ok(Some(YIELD)))
        };
        let mut in_yield = false;
        for entry in entries.clone().filter(|&entry| wants_yield(entry)) {
            in_yield |= entry.listing(self.market)?.quoting == Quoting::Price;
        }
        for entry in entries {
            if entry.raw(tag::NoLegs).is_some() {
                return Err(Fault::field(
                    tag::NoLegs,
                    "is not taken: give each leg as an entry of NoRelatedSym",
                ));
            }
            let listing = entry.listing(self.market)?;
            for tag in [tag::QuotePriceType, tag::PriceType] {
                entry.check_price_type(tag, in_yield || listing.quoting != Quoting::Price)?;
            }
            entry.add_firms(self.login.participant, &mut dealers)?;
            let (instrument, side, qty) = (listing.instrument, entry.side()?, entry.needed(tag::OrderQty)?);
            legs.push(Leg { instrument, side, qty, start: entry.start()?, end: entry.date(tag::EndDate)? });
        }
        let usual = if legs.len() == 1 { RfqKind::Outright } else { RfqKind::List };
        self.submit(Rfq {
            codes: given.short_codes(first)?,
            id,
            kind: given.value(tag::RequestKind)?.unwrap_or(usual),
            in_yield,
            completes: given.optional(tag::CompletesTrade)?,
            dealers: Group::new(&dealers),
            legs: Group::new(&legs),
            ..Default::default()
        })
    }

    /// The request that a dealer's handle names.
    pub(super) fn request_to_us(&self, handle: Handle) -> Option<&'a Request> {
        let request = self.memory.requests.get(&(handle.party, handle.id));
        request.filter(|request| request.since == handle.number && handle.party != self.login.participant)
    }

    /// The id of the firm's own request. Another of its logins knows it by that number.
    pub(super) fn own_request_id(&self) -> Checked<u64> {
        let is_open = |id: &u64| self.memory.requests.contains_key(&(self.login.participant, *id));
        let named = self.id(tag::QuoteReqID)?;
        Ok([Some(named), self.fields.required(tag::QuoteReqID).ok()]
            .into_iter()
            .flatten()
            .find(is_open)
            .unwrap_or(named))
    }

    fn asked_of_us(&self) -> Option<(Code, u64, &'a Request)> {
        let handle = Handle::read('R', self.fields.raw(tag::QuoteReqID)?)?;
        Some((handle.party, handle.id, self.request_to_us(handle)?))
    }

    /// A dealer declines, or the requester withdraws.
    pub(super) fn leave_request(&mut self) -> Checked {
        let codes = self.fields.codes()?;
        match self.asked_of_us() {
            Some((to, id, _)) => self.submit(RfqDecline { codes, to, id, ..Default::default() }),
            None => self.submit(RfqWithdraw { codes, id: self.own_request_id()?, ..Default::default() }),
        }
    }

    pub(super) fn answer_request(&mut self) -> Checked {
        let (to, id, request) = self.asked_of_us().ok_or(Reason::UnknownRequest)?;
        let prices = self.prices_of_legs(request)?;
        // By the member's own clock, and rounded down, so that the quote lives no longer than was meant.
        let sent: Timestamp = self.fields.required(tag::SendingTime)?;
        let seconds =
            |until: Timestamp| (until.0.saturating_sub(sent.0) / 1_000_000_000).clamp(0, 86_400) as u32;
        let legs: Vec<Leg> = request.legs.iter().map(|&leg| leg.into()).collect();
        self.submit(RfqQuote {
            codes: self.fields.codes()?,
            to,
            id,
            live_seconds: self.fields.optional(tag::ValidUntilTime)?.map(seconds),
            prices: Group::new(&prices),
            legs: Group::new(&legs),
            ..Default::default()
        })
    }

    /// One for each leg of the request, from the message's legs or else from the message itself.
    pub(super) fn prices_of_legs(&self, request: &Request) -> Checked<Vec<Option<Price>>> {
        let (mut prices, parts) = (vec![None; request.legs.len()], self.parts());
        if parts.len() > prices.len() {
            return Err(Fault::field(tag::NoLegs, "is more than the request's"));
        }
        for part in parts {
            let has_price = |leg: &RequestLeg| {
                part.price_tags(leg.side).iter().any(|&tag| part.fields.raw(tag).is_some())
            };
            let is_free = |index: usize| prices[index].is_none() && has_price(&request.legs[index]);
            match self.find_leg(request, part, is_free) {
                Ok(index) => prices[index] = self.price(request, &request.legs[index], part)?,
                // A list may be sent back whole, with prices on some legs.
                Err(_) if part.is_leg && !part.has_any_price() => {}
                Err(fault) => {
                    let unpriced = self.find_leg(request, part, |index| prices[index].is_none());
                    return Err(unpriced.map_or(fault, |index| {
                        Fault::missing(part.price_tags(request.legs[index].side)[0])
                    }));
                }
            }
        }
        Ok(prices)
    }

    pub(super) fn price(
        &self,
        request: &Request,
        leg: &RequestLeg,
        part: Part<'_>,
    ) -> Checked<Option<Price>> {
        let is_yield = request.in_yield || self.market.is_yield(leg.instrument);
        part.fields
            .check_price_type(if part.is_leg { tag::LegPriceType } else { tag::PriceType }, is_yield)?;
        let [price, either, as_yield] = part.price_tags(leg.side);
        let given = |tag| part.fields.value::<Price>(tag);
        let (price, as_yield) = (given(price)?.or(given(either)?), given(as_yield)?.filter(|_| !part.is_leg));
        match (price, as_yield) {
            (_, Some(_)) if is_yield => Ok(as_yield),
            (None, Some(_)) => {
                Err(Fault::field(part.price_tags(leg.side)[0], "is missing: the request is in price"))
            }
            _ => Ok(price),
        }
    }

    /// The message's legs, or else the message itself.
    pub(super) fn parts(&self) -> Vec<Part<'a>> {
        let legs: Vec<_> =
            self.fields.group(tag::NoLegs).map(|fields| Part { fields, is_leg: true }).collect();
        if legs.is_empty() { vec![Part { fields: self.fields, is_leg: false }] } else { legs }
    }

    /// The first free leg that has the instrument and the dates which a part gives. Its size must be the leg's.
    pub(super) fn find_leg(
        &self,
        request: &Request,
        part: Part<'_>,
        is_free: impl Fn(usize) -> bool,
    ) -> Checked<usize> {
        let Part { fields, is_leg } = part;
        let names =
            if is_leg { [tag::LegSymbol, tag::LegSecurityID] } else { [tag::Symbol, tag::SecurityID] };
        let instrument = if part.names_instrument() {
            Some(fields.listing_by(names, self.market)?.instrument)
        } else {
            None
        };
        let start = if is_leg { fields.date(tag::LegSettlDate)? } else { fields.start()? };
        let (qty, end) =
            (fields.value(if is_leg { tag::LegQty } else { tag::OrderQty })?, fields.date(tag::EndDate)?);
        let fits = |leg: &RequestLeg| {
            let size = fields.value::<Qty>(if leg.side == Side::Buy { tag::OfferSize } else { tag::BidSize });
            instrument.is_none_or(|it| it == leg.instrument)
                && qty.is_none_or(|Qty(qty)| qty == leg.qty)
                && size.is_ok_and(|size| size.is_none_or(|Qty(size)| size >= leg.qty))
                && [(start, leg.start), (end, leg.end)]
                    .iter()
                    .all(|(given, own)| given.is_none() || given == own)
        };
        let found = (0..request.legs.len()).find(|&index| is_free(index) && fits(&request.legs[index]));
        found.ok_or_else(|| {
            Fault::new("invalid_leg", "no leg of the request has this instrument, size and dates")
        })
    }
}

/// The fields that speak of one leg.
#[derive(Clone, Copy)]
pub(super) struct Part<'a> {
    pub(super) fields: Fields<'a>,
    pub(super) is_leg: bool,
}

impl Part<'_> {
    /// Where it has the price for a requester on this side: the dealer's bid or offer, any price, and the yield.
    fn price_tags(self, side: Side) -> [Tag; 3] {
        match (self.is_leg, side) {
            (true, Side::Buy) => [tag::LegOfferPx; 3],
            (true, _) => [tag::LegBidPx; 3],
            (false, Side::Buy) => [tag::OfferPx, tag::Price, tag::OfferYield],
            (false, _) => [tag::BidPx, tag::Price, tag::BidYield],
        }
    }

    pub(super) fn has_any_price(self) -> bool {
        [Side::Buy, Side::Sell]
            .iter()
            .flat_map(|&side| self.price_tags(side))
            .any(|tag| self.fields.raw(tag).is_some())
    }

    pub(super) fn names_instrument(self) -> bool {
        let is_name = |tag| {
            self.fields.raw(tag).is_some_and(|name| name != crate::application::writing::NO_SYMBOL.as_bytes())
        };
        [tag::Symbol, tag::SecurityID, tag::LegSymbol, tag::LegSecurityID].into_iter().any(is_name)
    }
}
