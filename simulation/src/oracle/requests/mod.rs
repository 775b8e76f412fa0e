//! Requests for quote, from their opening to their one end.

mod acceptance;
mod request;

use std::collections::{BTreeMap, BTreeSet};

use cedola_protocol::commands::Command;
use cedola_protocol::events::{Event, RfqNews, RfqOpened, RfqQuoted};
use cedola_protocol::*;
pub(super) use request::{Key, Quote, Request, Terms, is_near};

use super::rule::{Record, Rule, Verdict, after_seconds, ensure};
use crate::{Case, Invariant, Tally};

const EXTENSION_SECONDS: u32 = 30;
const MAX_EXTENSIONS: u8 = 3;

#[derive(Debug, Default)]
pub(super) struct Requests {
    terms: Terms,
    pub(super) open: BTreeMap<Key, Request>,
    maturities: BTreeMap<Symbol, Date>,
    /// What dealers have yet to hear. The requester hears first.
    untold: Vec<(Key, Code, RfqStage)>,
    /// The leg that is about to trade, with its requester, dealer and price.
    taken: Option<(Leg, [Code; 2], Price)>,
    /// The trades that a smaller one has completed.
    completed: BTreeSet<u64>,
    is_closed: bool,
}

impl Rule for Requests {
    fn invariant(&self) -> Invariant {
        Invariant::RequestsEndOnce
    }

    fn take(&mut self, record: &Record<'_>, event: &Event<'_>, tally: &mut Tally) -> Verdict {
        match event {
            Event::RfqOpened(it) if it.participant == it.requester => return self.begin(record, it),
            Event::RfqOpened(it) => return self.ask(record, it),
            Event::RfqQuoted(it) => return self.quote(record, it),
            Event::RfqNews(it) if it.participant == it.requester => return self.move_on(record, it, tally),
            Event::RfqNews(it) => return self.tell_dealer(it, tally),
            Event::Trade(it) if matches!(it.method, Method::Rfq | Method::Click) => {
                tally.note(Case::RfqTrade);
                return self.trade(it);
            }
            Event::Rejected(it) if matches!(it.reason, Reason::PriceChanged | Reason::QuoteLapsed) => {
                tally.note(Case::RfqStalePrice);
            }
            Event::Accepted(_) if let Command::ListInstrument(it) = record.command => {
                self.maturities.insert(it.isin, it.maturity);
            }
            Event::PhaseChanged(it) => self.is_closed = it.phase == Phase::Closed,
            _ => {}
        }
        Ok(())
    }

    fn finish(&mut self, record: &Record<'_>) -> Verdict {
        ensure(self.untold.is_empty() && self.taken.is_none(), "a dealer's news or a trade is missing")?;
        let are_over = self.is_closed || record.is_restart();
        self.open.values().try_for_each(|it| {
            ensure(!are_over && it.may_last(record.now), "a request has not ended")?;
            it.check_whole()?;
            it.dealers.values().try_for_each(|quote| {
                let has_lapsed = quote.live_until <= record.now && quote.live_until < it.expires;
                ensure(quote.prices.is_empty() || quote.has_lapsed == has_lapsed, "a lapse is untold")?;
                ensure(quote.look.iter().all(|look| look.1 > record.now), "a last look has not ended")
            })
        })
    }
}

impl Requests {
    pub(super) fn new(terms: Terms) -> Self {
        Self { terms, ..Self::default() }
    }

    fn begin(&mut self, record: &Record<'_>, it: &RfqOpened<'_>) -> Verdict {
        let (key, request) = ((it.requester, it.id), Request::new(record, it, &self.terms)?);
        let own = self.open.iter().filter(|(other, _)| other.0 == it.requester && **other != key);
        let is_asked_again = |other: &Leg| request.legs.iter().any(|leg| leg.instrument == other.instrument);
        let is_second = own.flat_map(|(_, other)| other.open_legs()).any(|(_, leg)| is_asked_again(leg));
        ensure(!(self.terms.one_per_instrument && is_second), "the instrument has a request already")?;
        ensure(self.open.insert(key, request).is_none(), "it is open already")
    }

    fn ask(&mut self, record: &Record<'_>, it: &RfqOpened<'_>) -> Verdict {
        let request = self.open.get_mut(&(it.requester, it.id)).ok_or("it is not open")?;
        request.dealers.insert(it.participant, Quote::default());
        let is_asked = match record.command {
            Command::Rfq(rfq) => rfq.dealers.is_empty() || rfq.dealers.iter().any(|to| to == it.participant),
            Command::Click(click) => click.dealer == it.participant,
            _ => false,
        };
        ensure(is_asked, "this dealer was not asked")
    }

    fn quote(&mut self, record: &Record<'_>, it: &RfqQuoted<'_>) -> Verdict {
        let request = self.open.get_mut(&(it.requester, it.id)).ok_or("it is not open")?;
        *request.dealers.get_mut(&it.dealer).ok_or("this dealer has no part in it")? =
            Quote { prices: it.prices.iter().collect(), live_until: it.live_until, ..Quote::default() };
        ensure([it.requester, it.dealer].contains(&it.participant), "a dealer sees another's quote")?;
        let (given, live_seconds) = match record.command {
            _ if it.prices.is_empty() => return Ok(()),
            Command::RfqQuote(quote) if record.sender == it.dealer => {
                (quote.prices.iter().collect(), quote.live_seconds)
            }
            Command::Click(click) if request.kind == RfqKind::Click => (vec![Some(click.price)], None),
            _ => return Err("the dealer gave no such price"),
        };
        let is_given = it.prices.iter().zip(given).all(|(told, given)| told.is_none() || told == given);
        ensure(is_given, "the dealer gave no such price")?;
        let until = live_seconds.map_or(request.expires, |live| after_seconds(it.at, live));
        ensure(it.live_until == until.min(request.expires), "the dealer gave no such live time")
    }

    fn move_on(&mut self, record: &Record<'_>, it: &RfqNews, tally: &mut Tally) -> Verdict {
        use RfqStage::*;
        let key = (it.requester, it.id);
        let request = self.open.get_mut(&key).ok_or("it is not open")?;
        self.untold.extend(request.dealers.keys().filter_map(|&dealer| match it.dealer {
            Some(named) if named != dealer => (it.stage == Traded).then_some((key, dealer, TradedAway)),
            _ => Some((key, dealer, it.stage)),
        }));
        match (it.stage, record.command) {
            (Traded, _) => self.take_leg(record, it, tally),
            (Declined, _) => {
                tally.note(Case::RfqDeclined);
                let part = it.dealer.and_then(|dealer| request.dealers.remove(&dealer));
                ensure(part.is_some(), "this dealer has no part in it")
            }
            (Lapsed | LastLook | NotHonoured | TimedOut, _) => {
                request.follow_quote(record, it, &self.terms, tally)
            }
            (Executable, Command::RfqExecute(execute)) if (record.sender, execute.id) == key => {
                request.limits = execute.auto.then(|| execute.limits.iter().collect());
                ensure(std::mem::take(&mut request.collecting), "it is not collecting")
            }
            (Extended, Command::RfqExtend(extend)) if (record.sender, extend.id) == key => {
                tally.note(Case::Extended);
                request.expires = after_seconds(request.expires, EXTENSION_SECONDS);
                request.extensions += 1;
                let may_extend = !request.collecting && request.extensions <= MAX_EXTENSIONS;
                ensure(may_extend && it.until == Some(request.expires), "no such extension is allowed")
            }
            (Executable | Extended, _) => Err("the requester did not ask for this"),
            (stage, _) => {
                tally.note_if(Case::RfqWithdrawn, stage == Withdrawn);
                tally.note_if(Case::RfqAcrossStart, record.is_restart());
                let has_expired = tally.note_if(Case::RfqExpired, stage == Expired);
                let is_due = (request.expires..=request.lingers_until.max(request.expires)).contains(&it.at);
                ensure(!has_expired || is_due, "this is not its time")?;
                self.open.remove(&key).iter().try_for_each(Request::check_whole)
            }
        }
    }

    fn tell_dealer(&mut self, it: &RfqNews, tally: &mut Tally) -> Verdict {
        ensure(it.dealer.is_none_or(|named| named == it.participant), "a dealer learns another's name")?;
        tally.note_if(Case::RfqTradedAway, it.stage == RfqStage::TradedAway);
        let news = ((it.requester, it.id), it.participant, it.stage);
        let place = self.untold.iter().position(|&owed| owed == news);
        self.untold.remove(place.ok_or("no such news is owed to this dealer")?);
        Ok(())
    }
}
