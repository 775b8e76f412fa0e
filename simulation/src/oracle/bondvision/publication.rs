//! What the feed is owed before a trade, and what is waived (BV Europe 4.6.3, 6.1).

use std::collections::BTreeSet;

use cedola_protocol::commands::Command;
use cedola_protocol::events::{Event, Executable, Trade};
use cedola_protocol::*;

use crate::oracle::requests::{Key, Request, Requests, Terms, is_near};
use crate::oracle::rule::{Record, Rule, Verdict, ensure};
use crate::{Case, Invariant, Tally};

const SSTI: Qty = Qty(1_000_000);
const LIS: Qty = Qty(5_000_000);

#[derive(Debug, Default)]
pub(super) struct Publication {
    publishes: bool,
    requests: Requests,
    illiquid: BTreeSet<Symbol>,
    exempt: BTreeSet<Code>,
    owed: Vec<Executable>,
}

impl Rule for Publication {
    fn invariant(&self) -> Invariant {
        Invariant::PublishedAsDue
    }

    fn take(&mut self, record: &Record<'_>, event: &Event<'_>, tally: &mut Tally) -> Verdict {
        self.requests.take(record, event, &mut Tally::default())?;
        match (record.command, *event) {
            (Command::ListInstrument(it), Event::Accepted(_)) if !it.liquid => {
                self.illiquid.insert(it.isin);
            }
            (Command::AdmitParticipant(it), Event::Accepted(_)) if it.exempt => {
                self.exempt.insert(it.code);
            }
            (_, Event::Executable(it)) => {
                let is_it = |own: &Executable| {
                    is_near(own.price, it.price) && Executable { price: it.price, ..*own } == it
                };
                let place = self.owed.iter().position(is_it).ok_or("this is not to be published")?;
                self.owed.remove(place);
                tally.note(if it.order { Case::OrderPublished } else { Case::QuotePublished });
                tally.note_if(Case::Averaged, it.averaged > Some(1));
            }
            _ if !self.publishes => {}
            (_, Event::RfqQuoted(it)) if it.participant == it.requester => {
                self.owe((it.requester, it.id), Some(it.dealer), it.at, tally)
            }
            (_, Event::RfqNews(it)) if it.participant == it.requester && it.stage == RfqStage::Executable => {
                self.owe((it.requester, it.id), None, it.at, tally)
            }
            (_, Event::Trade(it)) if it.method == Method::FromScratch => {
                tally.note(Case::WaivedRegistration);
                return ensure(self.has_waiver(&it), "a registration has no waiver");
            }
            _ => {}
        }
        Ok(())
    }

    fn finish(&mut self, _: &Record<'_>) -> Verdict {
        ensure(self.owed.is_empty(), "what is executable is not published")
    }
}

impl Publication {
    pub(super) fn new(terms: Terms, publishes: bool) -> Self {
        Self { publishes, requests: Requests::new(terms), ..Self::default() }
    }

    fn has_waiver(&self, it: &Trade) -> bool {
        let is_exempt = self.exempt.contains(&it.buyer) || self.exempt.contains(&it.seller);
        is_exempt || self.illiquid.contains(&it.instrument) || it.qty >= LIS
    }

    fn waiver(&self, request: &Request, leg: &Leg) -> Option<Case> {
        let waives_all = |part: &Leg| self.illiquid.contains(&part.instrument) || part.qty > LIS;
        let waivers = [
            (self.illiquid.contains(&leg.instrument), Case::WaivedIlliquid),
            (leg.qty >= LIS, Case::WaivedLarge),
            (request.is_package() && request.legs.iter().any(waives_all), Case::WaivedPackage),
        ];
        waivers.into_iter().find_map(|(applies, case)| applies.then_some(case))
    }

    /// The quote of one dealer has become executable, or else those of all.
    fn owe(&mut self, key: Key, dealer: Option<Code>, at: Timestamp, tally: &mut Tally) {
        let request = &self.requests.open[&key];
        let (order, is_new) = (request.kind == RfqKind::Click, |code| dealer.is_none_or(|it| it == code));
        for (place, leg) in request.open_legs().filter(|_| !request.collecting) {
            let live = request.dealers.iter().filter(|(_, quote)| at < quote.live_until);
            let mut quotes: Vec<_> = live
                .filter_map(|(&code, quote)| {
                    Some((code, self.requests.price(request, quote, place)?, quote.live_until))
                })
                .collect();
            let has_news = |quotes: &[(Code, Price, Timestamp)]| quotes.iter().any(|quote| is_new(quote.0));
            if let Some(case) = self.waiver(request, leg) {
                tally.note_if(case, has_news(&quotes));
                continue;
            }
            let is_exempt = |code| self.exempt.contains(&key.0) || self.exempt.contains(&code);
            quotes.retain(|quote| !tally.note_if(Case::WaivedExempt, is_exempt(quote.0)));
            let is_averaged = match request.is_package() {
                true => request.legs.iter().all(|part| part.qty >= SSTI),
                false => leg.qty > SSTI && !order,
            };
            let side = if order { leg.side } else { leg.side.opposite() };
            let event = Executable { at, instrument: leg.instrument, side, order, ..Default::default() };
            if !is_averaged {
                let new = quotes.iter().filter(|quote| is_new(quote.0));
                self.owed.extend(new.map(|&(_, price, live_until)| Executable {
                    price,
                    qty: Some(leg.qty),
                    live_until,
                    ..event
                }));
            } else if has_news(&quotes) {
                let sum: i64 = quotes.iter().map(|quote| quote.1.billionths()).sum();
                self.owed.push(Executable {
                    price: Price::from_billionths(sum / quotes.len() as i64),
                    averaged: Some(quotes.len() as u8),
                    live_until: quotes.iter().map(|quote| quote.2).min().unwrap_or_default(),
                    ..event
                });
            }
        }
    }
}
