//! The dealer's part: quoting and declining.

use cedola_protocol::commands::{RfqDecline, RfqQuote};
use cedola_protocol::record::Stamp;
use cedola_protocol::{Code, Reason, RfqKind};

use crate::output::Output;
use crate::participant::ParticipantId;
use crate::refusal::{Checked, require, require_qty};
use crate::rfq::{Asked, Request};
use crate::segment::logins::Sender;
use crate::segment::{Echo, Segment};

impl Segment {
    /// Its number, the request, and the dealer's place in it. To anyone not asked there is no such request.
    pub(super) fn request_to(
        &self,
        dealer: ParticipantId,
        requester: &Code,
        id: u64,
    ) -> Checked<(u64, &Request, usize)> {
        let found =
            self.find_participant(requester).ok().and_then(|requester| self.requests.find(requester, id));
        let found = found.and_then(|(number, request)| Some((number, request, request.place_of(dealer)?)));
        Ok(found.ok_or(Reason::UnknownRequest)?)
    }

    pub(in crate::segment) fn rfq_quote(
        &mut self,
        stamp: &Stamp,
        quote: &RfqQuote<'_>,
        out: &mut Output<'_>,
    ) {
        let Some(sender) = self.receive(stamp, quote.request, out) else { return };
        let checked = sender.and_then(|sender| self.check_rfq_quote(sender, quote));
        let echo = Echo { request: quote.request, instrument: None, id: quote.id };
        let Some((number, place, asked)) = echo.answer(checked, out) else { return };
        let request = self.requests.open.get_mut(number).expect("the checks found it");
        request.tell_quote(&self.floor, &asked, out);
        request.dealers[place] = asked;
        self.follow_quotes(number, Some(place), out);
    }

    fn check_rfq_quote(&self, sender: Sender, quote: &RfqQuote<'_>) -> Checked<(u64, usize, Asked)> {
        let (number, request, place) = self.request_to(sender.participant, &quote.to, quote.id)?;
        let is_as_seen =
            quote.legs.is_empty() || quote.legs.iter().eq(request.legs.iter().map(|it| it.terms));
        require(self.now < request.expires && is_as_seen, Reason::UnknownRequest)?;
        require(request.kind != RfqKind::Click, Reason::KindNotAllowed)?;
        let (count, legs) = (quote.prices.len() as u64, request.legs.len() as u64);
        require_qty(count == legs, Reason::PriceCount, count, legs)?;
        // A leg may have traded while the quote was on its way.
        let prices: Vec<_> =
            quote.prices.iter().zip(&request.legs).map(|(it, leg)| it.filter(|_| !leg.traded)).collect();
        let needed = if request.kind == RfqKind::List { 1 } else { prices.len() };
        require(prices.iter().flatten().count() >= needed, Reason::PriceCount)?;
        for (leg, price) in request.legs.iter().zip(&prices).filter_map(|(leg, price)| Some((leg, (*price)?)))
        {
            self.check_priced_leg(sender.participant, &quote.codes, request, leg, price)?;
        }
        require(quote.live_seconds != Some(0), Reason::InvalidLiveTime)?;
        let live_until =
            quote.live_seconds.map_or(request.expires, |it| self.after_seconds(it).min(request.expires));
        Ok((
            number,
            place,
            Asked { dealer: sender.participant, prices, live_until, login: sender.login, look: None },
        ))
    }

    pub(in crate::segment) fn rfq_decline(
        &mut self,
        stamp: &Stamp,
        decline: &RfqDecline,
        out: &mut Output<'_>,
    ) {
        let RfqDecline { request, to, id, .. } = *decline;
        let Some(sender) = self.receive(stamp, request, out) else { return };
        let checked = sender.and_then(|it| Ok((self.request_to(it.participant, &to, id)?.0, it.participant)));
        if let Some((number, dealer)) = (Echo { request, instrument: None, id }).answer(checked, out) {
            self.requests.drop_dealer(number, dealer, &self.floor, out);
        }
    }
}
