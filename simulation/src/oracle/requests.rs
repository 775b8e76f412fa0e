//! Requests for quote, from their opening to their one end.

use std::collections::BTreeMap;

use cedola_protocol::commands::Command;
use cedola_protocol::events::{Event, RfqNews, RfqOpened, RfqQuoted, Trade};
use cedola_protocol::*;

use super::rule::{Record, Rule, Verdict, ensure};
use crate::{Case, Invariant, Tally};

/// The requester and its id.
type Key = (Code, u64);

#[derive(Debug)]
struct Request {
    expires: Timestamp,
    /// None once it has traded.
    legs: Vec<Option<Leg>>,
    /// Each dealer's prices, and when they lapse.
    dealers: BTreeMap<Code, (Vec<Option<Price>>, Timestamp)>,
}

#[derive(Debug, Default)]
pub(super) struct Requests {
    open: BTreeMap<Key, Request>,
    /// The dealers that have yet to hear that their part is over. The requester hears first.
    untold: Vec<(Key, Code)>,
    /// The leg that is about to trade, with its requester, dealer and price.
    taken: Option<(Leg, [Code; 2], Price)>,
    is_closed: bool,
}

impl Rule for Requests {
    fn invariant(&self) -> Invariant {
        Invariant::RequestsEndOnce
    }

    fn take(&mut self, record: &Record<'_>, event: &Event<'_>, tally: &mut Tally) -> Verdict {
        match event {
            Event::RfqOpened(it) => return self.begin(record, it),
            Event::RfqQuoted(it) => return self.quote(record, it),
            Event::RfqNews(it) if it.participant == it.requester => return self.move_on(record, it, tally),
            Event::RfqNews(it) => return self.tell_dealer(it, tally),
            Event::Trade(it) if it.method == Method::Rfq => {
                tally.note(Case::RfqTrade);
                return self.trade(it);
            }
            Event::Rejected(it) if matches!(it.reason, Reason::PriceChanged | Reason::QuoteLapsed) => {
                tally.note(Case::RfqStalePrice);
            }
            Event::PhaseChanged(it) => self.is_closed = it.phase == Phase::Closed,
            _ => {}
        }
        Ok(())
    }

    fn finish(&mut self, record: &Record<'_>) -> Verdict {
        ensure(self.untold.is_empty() && self.taken.is_none(), "a dealer's news or a trade is missing")?;
        let may_last = |it: &Request| {
            it.expires > record.now && it.legs.iter().any(Option::is_some) && !it.dealers.is_empty()
        };
        let are_over = self.is_closed || record.is_restart();
        ensure(self.open.values().all(|it| !are_over && may_last(it)), "a request has not ended")
    }
}

impl Requests {
    fn begin(&mut self, record: &Record<'_>, it: &RfqOpened<'_>) -> Verdict {
        let key = (it.requester, it.id);
        if it.participant == it.requester {
            let request = Request {
                expires: it.expires,
                legs: it.legs.iter().map(Some).collect(),
                dealers: BTreeMap::new(),
            };
            return ensure(self.open.insert(key, request).is_none(), "it is open already");
        }
        self.open.get_mut(&key).ok_or("it is not open")?.dealers.insert(it.participant, Default::default());
        let is_asked =
            |dealers: Group<'_, Code>| dealers.is_empty() || dealers.iter().any(|to| to == it.participant);
        ensure(
            matches!(record.command, Command::Rfq(rfq) if is_asked(rfq.dealers)),
            "this dealer was not asked",
        )
    }

    fn quote(&mut self, record: &Record<'_>, it: &RfqQuoted<'_>) -> Verdict {
        let request = self.open.get_mut(&(it.requester, it.id)).ok_or("it is not open")?;
        *request.dealers.get_mut(&it.dealer).ok_or("this dealer has no part in it")? =
            (it.prices.iter().collect(), it.live_until);
        ensure([it.requester, it.dealer].contains(&it.participant), "a dealer sees another's quote")?;
        let is_given = matches!(record.command, Command::RfqQuote(given) if record.sender == it.dealer
            && it.prices.iter().zip(given.prices.iter()).all(|(told, given)| told.is_none() || told == given));
        ensure(is_given || it.prices.is_empty(), "the dealer gave no such price")
    }

    fn move_on(&mut self, record: &Record<'_>, it: &RfqNews, tally: &mut Tally) -> Verdict {
        let (key, dealer) = ((it.requester, it.id), it.dealer.unwrap_or_default());
        let request = self.open.get_mut(&key).ok_or("it is not open")?;
        match it.stage {
            RfqStage::Declined => {
                tally.note(Case::RfqDeclined);
                request.dealers.remove(&dealer).ok_or("this dealer has no part in it")?;
                self.untold.push((key, dealer));
            }
            RfqStage::Traded => {
                let is_accepted = matches!(record.command, Command::RfqAccept(accept)
                    if (record.sender, accept.id) == key && accept.dealer == dealer);
                ensure(is_accepted && self.taken.is_none(), "the requester did not accept this")?;
                let place = usize::from(it.leg.ok_or("no leg is named")?);
                let leg = request.legs.get_mut(place).and_then(Option::take).ok_or("the leg is not open")?;
                let live = request.dealers.get(&dealer).filter(|(_, until)| it.at < *until);
                let price = live.and_then(|(prices, _)| *prices.get(place)?).ok_or("no quote is live")?;
                self.taken = Some((leg, [it.requester, dealer], price));
            }
            stage => {
                tally.note_if(Case::RfqWithdrawn, stage == RfqStage::Withdrawn);
                tally.note_if(Case::RfqAcrossStart, record.is_restart());
                let has_expired = tally.note_if(Case::RfqExpired, stage == RfqStage::Expired);
                ensure(!has_expired || it.at == request.expires, "this is not its time")?;
                self.untold.extend(request.dealers.keys().map(|&dealer| (key, dealer)));
                self.open.remove(&key);
            }
        }
        Ok(())
    }

    fn tell_dealer(&mut self, it: &RfqNews, tally: &mut Tally) -> Verdict {
        let (key, dealer) = ((it.requester, it.id), it.participant);
        ensure(it.dealer.is_none_or(|named| named == dealer), "a dealer learns another's name")?;
        if tally.note_if(Case::RfqTradedAway, it.stage == RfqStage::TradedAway)
            || it.stage == RfqStage::Traded
        {
            return ensure(
                self.open.get(&key).is_some_and(|it| it.dealers.contains_key(&dealer)),
                "this dealer has no part in it",
            );
        }
        let place = self
            .untold
            .iter()
            .position(|&owed| owed == (key, dealer))
            .ok_or("no end is owed to this dealer")?;
        self.untold.remove(place);
        Ok(())
    }

    fn trade(&mut self, it: &Trade) -> Verdict {
        let (leg, parties, price) = self.taken.take().ok_or("no leg was accepted")?;
        let own = if leg.side == Side::Buy { [it.buyer, it.seller] } else { [it.seller, it.buyer] };
        let are_its_dates = leg.start.is_none_or(|start| start == it.settlement) && leg.end == it.end;
        let are_its_terms =
            (own, it.instrument, it.qty, it.price) == (parties, leg.instrument, leg.qty, price);
        ensure(are_its_dates && are_its_terms, "this is not what was quoted")
    }
}
