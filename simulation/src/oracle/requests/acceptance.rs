//! What lets a leg trade, and at which price.

use cedola_protocol::commands::Command;
use cedola_protocol::events::{RfqNews, Trade};
use cedola_protocol::*;

use super::{Quote, Request, Requests, is_near};
use crate::oracle::rule::{Record, Verdict, ensure};
use crate::{Case, Tally};

impl Requests {
    /// What a quoted number trades at. Yields are asked only of zero-coupon bonds that count 365 days to a year.
    fn price_of(&self, request: &Request, leg: &Leg, quoted: Price) -> Option<Price> {
        if !request.in_yield {
            return Some(quoted);
        }
        let days = (self.maturities.get(&leg.instrument)?.to_jiff() - leg.start?.to_jiff()).get_days();
        let price = 100.0 / (1.0 + quoted.billionths() as f64 / 1e11).powf(f64::from(days) / 365.0);
        Some(Price::from_billionths((price * 1e6).round() as i64 * 1_000))
    }

    pub(in crate::oracle) fn price(&self, request: &Request, quote: &Quote, place: usize) -> Option<Price> {
        self.price_of(request, request.legs.get(place)?, (*quote.prices.get(place)?)?)
    }

    pub(super) fn take_leg(&mut self, record: &Record<'_>, it: &RfqNews, tally: &mut Tally) -> Verdict {
        let (key, dealer) = ((it.requester, it.id), it.dealer.unwrap_or_default());
        let (request, place) = (&self.open[&key], usize::from(it.leg.ok_or("no leg is named")?));
        ensure(request.winners.get(place) == Some(&None), "the leg is not open")?;
        ensure(!request.collecting, "it trades in the collection phase")?;
        let quote = request.dealers.get(&dealer).ok_or("this dealer has no part in it")?;
        let price = self.price(request, quote, place).ok_or("no quote is live")?;
        let is_live = it.at < quote.live_until && quote.look.is_empty();
        match record.command {
            Command::RfqAccept(accept) if (record.sender, accept.id) == key && accept.dealer == dealer => {
                let is_chosen = accept.legs.is_empty() || accept.legs.iter().any(|leg| Some(leg) == it.leg);
                ensure(is_chosen, "the requester did not accept this")?;
                ensure(is_live, "no quote is live")?;
            }
            Command::Answer(answer) if (record.sender, (answer.to, answer.id)) == (dealer, key) => {
                let is_in_time = quote.look.iter().any(|&(leg, until)| leg == place && it.at < until);
                ensure(answer.accept && is_in_time, "the dealer did not honour this in time")?;
                tally.note(if request.kind == RfqKind::Click { Case::ClickTrade } else { Case::Honoured });
            }
            Command::RfqExecute(_) | Command::RfqQuote(_) if request.limits.is_some() => {
                ensure(is_live, "no quote is live")?;
                self.check_best(request, quote, place, it.at)?;
                let has_waited = matches!(record.command, Command::RfqQuote(_));
                tally.note(if has_waited { Case::AutoLater } else { Case::AutoAtOnce });
            }
            _ => return Err("the requester did not accept this"),
        }
        tally.note_if(Case::PackageLeg, request.is_package());
        tally.note_if(Case::TradeInYield, request.in_yield);
        if let Some(trade) = request.completes {
            tally.note(Case::Completion);
            ensure(self.completed.insert(trade), "a trade is completed twice")?;
        }
        let earlier = self.taken.replace((request.legs[place], [it.requester, dealer], price));
        let request = self.open.get_mut(&key).expect("it was just read");
        request.winners[place] = Some(dealer);
        request.dealers.values_mut().for_each(|quote| quote.look.retain(|look| look.0 != place));
        ensure(earlier.is_none(), "a dealer's news or a trade is missing")
    }

    /// Of the live quotes within the requester's limits, none costs it less: for the leg, or for a whole package.
    fn check_best(&self, request: &Request, chosen: &Quote, place: usize, now: Timestamp) -> Verdict {
        let lot = if request.is_package() { 0..request.legs.len() } else { place..place + 1 };
        let cost = |leg: &Leg, price: Price| {
            i128::from(price.billionths())
                * i128::from(leg.qty.0)
                * if leg.side == Side::Buy { 1 } else { -1 }
        };
        let total = |quote: &Quote| -> Option<i128> {
            let within_limit = |place| {
                let (leg, price) = (&request.legs[place], self.price(request, quote, place)?);
                let limit = request
                    .limits
                    .iter()
                    .find_map(|limits| self.price_of(request, leg, (*limits.get(place)?)?));
                limit.is_none_or(|limit| cost(leg, price) <= cost(leg, limit)).then(|| cost(leg, price))
            };
            lot.clone().map(within_limit).sum()
        };
        let rounding: i128 = request.legs[lot.clone()].iter().map(|leg| 1_000 * i128::from(leg.qty.0)).sum();
        let own = total(chosen).ok_or("this passes the requester's limit")?;
        let mut others = request.dealers.values().filter(|quote| now < quote.live_until).filter_map(total);
        ensure(others.all(|other| own <= other + rounding), "a better quote is live")
    }

    pub(super) fn trade(&mut self, it: &Trade) -> Verdict {
        let (leg, parties, price) = self.taken.take().ok_or("no leg was accepted")?;
        let own = if leg.side == Side::Buy { [it.buyer, it.seller] } else { [it.seller, it.buyer] };
        let are_its_dates = leg.start.is_none_or(|start| start == it.settlement) && leg.end == it.end;
        let are_its_terms = (own, it.instrument, it.qty) == (parties, leg.instrument, leg.qty);
        ensure(are_its_dates && are_its_terms && is_near(it.price, price), "this is not what was quoted")
    }
}
