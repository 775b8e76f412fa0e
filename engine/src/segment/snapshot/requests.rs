//! Saving and restoring requests for quote, indications, and who serves whom.

use cedola_protocol::record::Frames;
use cedola_protocol::state::{Saved, SavedIndication, SavedRfq, SavedRfqDealer};
use cedola_protocol::{Group, Reason, SavedLeg, Timestamp};

use super::restore::{check_terms, is_possible};
use crate::indications::Indication;
use crate::pricing::check_magnitude;
use crate::quotes::BySide;
use crate::refusal::Checked;
use crate::rfq::{Asked, LastLook, OpenLeg, Request};
use crate::segment::Segment;

impl Segment {
    pub(super) fn save_requests(&self, out: &mut Frames) {
        let floor = &self.floor;
        for (&(dealer, client), &serves) in &self.clientele.0 {
            out.push(&self.service(dealer, dealer, client, serves));
        }
        self.requests.open.iter().for_each(|(_, request)| self.save_request(request, out));
        for (&(_, owner, id), it) in &self.indications.all {
            let to: Vec<_> = it.to.iter().map(|&viewer| floor.code(viewer)).collect();
            out.push(&SavedIndication {
                number: it.number,
                instrument: it.symbol,
                participant: floor.code(owner),
                login: self.user(it.login),
                id,
                bid: it.sides.0[0],
                ask: it.sides.0[1],
                named: it.named,
                min_qty: it.min_qty,
                to: Group::new(&to),
                ..Default::default()
            });
        }
    }

    pub(super) fn restore_rfq_part(&mut self, saved: &Saved<'_>) -> Checked {
        match saved {
            Saved::Service(saved) => {
                let client = saved.client.map(|code| self.find_participant(&code)).transpose()?;
                self.clientele.0.insert((self.find_participant(&saved.dealer)?, client), saved.serves);
                Ok(())
            }
            Saved::SavedRfq(saved) => self.restore_request(saved),
            Saved::SavedRfqDealer(saved) => self.restore_dealer(saved),
            Saved::SavedIndication(saved) => self.restore_indication(saved),
            _ => Err(Reason::InvalidState.into()),
        }
    }

    fn save_request(&self, request: &Request, out: &mut Frames) {
        let Request { id, kind, expires, codes, in_yield, completes, collecting, auto, extensions, .. } =
            *request;
        let requester = self.floor.code(request.requester);
        let legs: Vec<_> = request
            .legs
            .iter()
            .map(|it| SavedLeg { leg: it.terms, traded: it.traded, limit: it.limit })
            .collect();
        let saved =
            SavedRfq { requester, id, kind, expires, codes, legs: Group::new(&legs), ..Default::default() };
        out.push(&SavedRfq { in_yield, completes, collecting, auto, extensions, ..saved });
        for asked in &request.dealers {
            let look_legs: Vec<_> =
                asked.look.iter().flat_map(|look| &look.legs).map(|&leg| leg as u8).collect();
            out.push(&SavedRfqDealer {
                requester,
                id,
                dealer: self.floor.code(asked.dealer),
                login: self.user(asked.login),
                live_until: asked.live_until,
                look_until: asked.look.as_ref().map(|look| look.until),
                prices: Group::new(&asked.prices),
                look_legs: Group::new(&look_legs),
                ..Default::default()
            });
        }
    }

    fn restore_request(&mut self, saved: &SavedRfq<'_>) -> Checked {
        let SavedRfq { id, kind, expires, codes, in_yield, completes, collecting, auto, extensions, .. } =
            *saved;
        let requester = self.find_participant(&saved.requester)?;
        let leg = |SavedLeg { leg, traded, limit }| {
            check_terms(limit.unwrap_or_default(), leg.qty)?;
            Ok(OpenLeg { instrument: self.find_instrument(&leg.instrument)?, terms: leg, traded, limit })
        };
        let legs = saved.legs.iter().map(leg).collect::<Checked<Vec<_>>>()?;
        let is_new = self.requests.find(requester, id).is_none();
        is_possible(is_new && expires <= Timestamp::MAX && legs.len() <= u8::MAX.into())?;
        let request = Request { requester, id, kind, expires, legs, codes, ..Default::default() };
        let number =
            self.requests.add(Request { in_yield, completes, collecting, auto, extensions, ..request });
        // One that has run out waits for a last look, which comes with its dealer.
        self.requests.open.set_deadline(number, expires.max(Timestamp(self.now.0 + 1)));
        Ok(())
    }

    fn restore_dealer(&mut self, saved: &SavedRfqDealer<'_>) -> Checked {
        let BySide([requester, dealer]) = self.find_parties(&saved.requester, &saved.dealer)?;
        let login = saved.login.map(|user| self.find_login(&user)).transpose()?;
        let (number, request) = self.requests.find(requester, saved.id).ok_or(Reason::InvalidState)?;
        let look = saved
            .look_until
            .map(|until| LastLook { until, legs: saved.look_legs.iter().map(usize::from).collect() });
        let is_open = |&leg: &usize| request.legs.get(leg).is_some_and(|leg| !leg.traded);
        let is_waiting =
            |it: &LastLook| it.until > self.now && !it.legs.is_empty() && it.legs.iter().all(is_open);
        let has_room = request.place_of(dealer).is_none() && request.dealers.len() < u8::MAX.into();
        is_possible([0, request.legs.len()].contains(&saved.prices.len()) && has_room)?;
        is_possible(look.as_ref().is_none_or(is_waiting))?;
        saved.prices.iter().flatten().try_for_each(check_magnitude)?;
        let asked = Asked {
            dealer,
            prices: saved.prices.iter().collect(),
            live_until: saved.live_until,
            login,
            look,
        };
        self.requests.open.get_mut(number).ok_or(Reason::InvalidState)?.dealers.push(asked);
        self.requests.watch(number, self.now);
        Ok(())
    }

    fn restore_indication(&mut self, saved: &SavedIndication<'_>) -> Checked {
        let SavedIndication { number, instrument: symbol, id, bid, ask, named, min_qty, .. } = *saved;
        let key = (self.find_instrument(&symbol)?, self.find_participant(&saved.participant)?, id);
        let login = saved.login.map(|user| self.find_login(&user)).transpose()?;
        let to = saved.to.iter().map(|code| self.find_participant(&code)).collect::<Checked<Vec<_>>>()?;
        [bid, ask].iter().flatten().try_for_each(|side| check_magnitude(side.price))?;
        is_possible(number <= self.indications.last_number && to.is_sorted())?;
        self.indications
            .all
            .insert(key, Indication { number, symbol, login, sides: BySide([bid, ask]), named, min_qty, to });
        Ok(())
    }
}
