//! Requests for quote and their quotes, as they come.

use cedola_protocol::events::{Axe, RfqOpened, RfqQuoted};
use cedola_protocol::{Code, Price, Qty, RfqKind, Side};

use super::Outbound;
use crate::application::Market;
use crate::application::handle::Handle;
use crate::application::rows::{Answer, Name, Names, Request, RequestLeg};
use crate::application::writing::{NO_SYMBOL, price_type};
use crate::{Body, ToField, tag};

impl Request {
    fn price_type(&self, leg: &RequestLeg, market: &Market) -> u32 {
        price_type(self.in_yield || market.is_yield(leg.instrument))
    }

    /// QuoteType.
    pub(super) fn firmness(&self) -> u32 {
        u32::from(!self.collecting)
    }

    /// Its instrument, if it has just one or `leg` picks one.
    pub(super) fn write_subject(&self, leg: Option<usize>, market: &Market, body: &mut Body) {
        match leg.or((self.legs.len() == 1).then_some(0)).and_then(|leg| self.legs.get(leg)) {
            Some(leg) => body
                .instrument(leg.instrument, market)
                .field(tag::Side, leg.side)
                .field(tag::OrderQty, leg.qty),
            None => body.field(tag::Symbol, NO_SYMBOL),
        };
    }

    /// The terms of a Quote or a QuoteResponse. Of several legs, only those with a price are there.
    pub(super) fn write_prices(&self, prices: &[Option<Price>], market: &Market, body: &mut Body) {
        self.write_subject(None, market, body);
        if let ([leg], [Some(price)]) = (&self.legs[..], prices) {
            let as_yield = if leg.side == Side::Buy { tag::OfferYield } else { tag::BidYield };
            body.field(tag::SettlDate, leg.start).financing(leg.start, leg.end);
            body.field(tag::PriceType, self.price_type(leg, market))
                .field(as_yield, self.in_yield.then_some(price));
            body.quoted(leg.side.opposite(), *price, Some(Qty(leg.qty)));
            return;
        }
        body.field(tag::NoLegs, prices.iter().flatten().count());
        for (leg, price) in self.legs.iter().zip(prices).filter_map(|(leg, price)| Some((leg, (*price)?))) {
            let isin = market.isin(leg.instrument);
            body.field(tag::LegSymbol, leg.instrument)
                .field(tag::LegSecurityID, isin)
                .field(tag::LegSecurityIDSource, isin.map(|_| '4'))
                .field(tag::LegMaturityDate, leg.end)
                .field(tag::LegSide, leg.side)
                .field(tag::LegQty, leg.qty)
                .field(tag::LegSettlDate, leg.start)
                .field(tag::LegPriceType, self.price_type(leg, market))
                .field(if leg.side == Side::Buy { tag::LegOfferPx } else { tag::LegBidPx }, price);
        }
    }

    /// The group of a QuoteRequest or a QuoteRequestReject.
    pub(super) fn write_legs(&self, market: &Market, body: &mut Body, more: impl Fn(&mut Body)) {
        body.field(tag::NoRelatedSym, self.legs.len());
        for leg in &self.legs {
            body.instrument(leg.instrument, market)
                .financing(leg.start, leg.end)
                .field(tag::QuoteType, self.firmness())
                .field(tag::Side, leg.side)
                .field(tag::OrderQty, leg.qty)
                .field(tag::SettlDate, leg.start)
                .field(tag::Currency, market.listings.get(&leg.instrument).map(|listing| listing.currency))
                .field(tag::QuotePriceType, self.price_type(leg, market));
            more(body);
        }
    }
}

fn name_of(value: impl ToField) -> Name {
    let mut bytes = Vec::new();
    value.to_field(&mut bytes);
    Name(bytes)
}

impl Outbound<'_> {
    pub(super) fn open_request(&mut self, opened: &RfqOpened<'_>) {
        let RfqOpened { requester, id, kind, asked, expires, in_yield, collecting, .. } = *opened;
        let (is_own, given) = (requester == self.login.participant, self.asked.map(|it| it.message.fields()));
        let name = match given.and_then(|given| given.name(tag::QuoteReqID).or(given.name(tag::ClOrdID))) {
            Some(name) if is_own => name,
            _ if is_own => name_of(id),
            _ => name_of(Handle { letter: 'R', number: self.seq, id, party: requester }),
        };
        let names = given.map_or_else(Names::default, |given| {
            let account = given.group(tag::NoRelatedSym).find_map(|leg| leg.name(tag::Account));
            Names { account, ..given.names(&[tag::ClOrdID, tag::QuoteReqID]) }
        });
        let (legs, answers) = (opened.legs.iter().map(RequestLeg::from).collect(), Default::default());
        let request = Request { since: self.seq, name, names, kind, in_yield, collecting, legs, answers };
        let text = format_args!("open kind={kind} dealers={asked}");
        match kind {
            // Its last look says it all.
            RfqKind::Click => {}
            _ if is_own => {
                let body = self.request_status(&request, None, 0, None);
                body.field(tag::ExpireTime, expires).field(tag::Text, text);
            }
            _ => {
                let (body, at) = (self.out.report("R").field(tag::QuoteReqID, &request.name), self.at);
                request.write_legs(self.market, body, |body| {
                    body.field(tag::ExpireTime, expires)
                        .field(tag::TransactTime, at)
                        .parties(None, Some(requester));
                });
                body.field(tag::Text, text);
            }
        }
        self.memory.requests.insert((requester, id), request);
    }

    /// A QuoteStatusReport on a request, or on the quote with this QuoteID.
    pub(super) fn request_status(
        &mut self,
        request: &Request,
        quote: Option<Name>,
        status: u32,
        leg: Option<usize>,
    ) -> &mut Body {
        let body = self.out.report("AI").field(tag::QuoteReqID, &request.name);
        body.field(tag::QuoteID, quote.as_ref().unwrap_or(&request.name)).field(tag::QuoteStatus, status);
        request.write_subject(leg, self.market, body);
        body.field(tag::QuoteType, request.firmness()).field(tag::TransactTime, self.at)
    }

    /// The QuoteID by which this login knows a dealer's quote.
    pub(super) fn quote_name(&self, request: &Request, id: u64, dealer: Code) -> Option<Name> {
        if dealer == self.login.participant {
            return request.names.order.clone();
        }
        request
            .answers
            .get(&dealer)
            .map(|answer| name_of(Handle { letter: 'Q', number: answer.since, id, party: dealer }))
    }

    pub(super) fn quote_request(&mut self, quoted: &RfqQuoted<'_>) {
        let RfqQuoted { requester, id, dealer, live_until, .. } = *quoted;
        let Some(mut request) = self.memory.requests.remove((requester, id)) else { return };
        let (is_own, prices) =
            (requester == self.login.participant, quoted.prices.iter().collect::<Vec<_>>());
        self.give_up_acceptance(
            &mut request,
            id,
            dealer,
            |_| true,
            if prices.is_empty() { "pulled" } else { "requoted" },
        );
        if prices.is_empty() {
            let name = self.quote_name(&request, id, dealer);
            let other = if is_own { dealer } else { requester };
            self.request_status(&request, name, 6, None)
                .parties(None, Some(other))
                .field(tag::Text, "pulled");
            request.answers.remove(&dealer);
        } else {
            if !is_own {
                request.names =
                    self.asked.map(|it| it.message.fields().names(&[tag::QuoteID])).unwrap_or_default();
            } else if request.kind != RfqKind::Click {
                let body = self.out.report("S").field(tag::QuoteReqID, &request.name);
                body.field(tag::QuoteID, Handle { letter: 'Q', number: self.seq, id, party: dealer });
                body.field(tag::QuoteType, request.firmness()).parties(None, Some(dealer));
                request.write_prices(&prices, self.market, body);
                body.field(tag::ValidUntilTime, live_until).field(tag::TransactTime, self.at);
            }
            request.answers.insert(dealer, Answer { since: self.seq, prices, ..Default::default() });
        }
        self.memory.requests.insert((requester, id), request);
    }

    /// An indicative Quote that nobody asked for. One without prices has gone.
    pub(super) fn show_axe(&mut self, axe: &Axe) {
        let body = self
            .out
            .report("S")
            .field(tag::QuoteID, format_args!("A{}", axe.number))
            .field(tag::QuoteType, 0);
        body.parties(None, axe.dealer)
            .instrument(axe.instrument, self.market)
            .field(tag::TransactTime, self.at);
        body.field(tag::PriceType, price_type(self.market.is_yield(axe.instrument)));
        for (side, quoted, least) in
            [(Side::Buy, axe.bid, tag::MinBidSize), (Side::Sell, axe.ask, tag::MinOfferSize)]
        {
            if let Some(quoted) = quoted {
                body.quoted(side, quoted.price, Some(quoted.qty).filter(|qty| qty.0 > 0))
                    .field(least, axe.min_qty);
            }
        }
    }
}
