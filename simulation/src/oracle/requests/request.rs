//! The account of one request, and of its dealers' quotes.

use std::collections::BTreeMap;

use cedola_protocol::commands::{Click, Command};
use cedola_protocol::events::{RfqNews, RfqOpened};
use cedola_protocol::*;

use crate::oracle::rule::{Record, Verdict, after_seconds, ensure};
use crate::{Case, Tally};

/// The requester and its id.
pub(in crate::oracle) type Key = (Code, u64);

/// What a market's rulebook says of requests.
#[derive(Clone, Copy, Debug, Default)]
pub(in crate::oracle) struct Terms {
    /// How long each kind lasts.
    pub(in crate::oracle) seconds: &'static [(RfqKind, u32)],
    /// A dealer's time to honour a lapsed quote.
    pub(in crate::oracle) last_look_seconds: Option<u32>,
    pub(in crate::oracle) has_collection: bool,
    pub(in crate::oracle) one_per_instrument: bool,
    /// The size below which a leg has to complete an earlier trade.
    pub(in crate::oracle) least_qty: Qty,
}

#[derive(Debug, Default)]
pub(in crate::oracle) struct Quote {
    pub(super) prices: Vec<Option<Price>>,
    pub(in crate::oracle) live_until: Timestamp,
    pub(super) has_lapsed: bool,
    /// Each leg that waits for the dealer's answer, and when that is due.
    pub(super) look: Vec<(usize, Timestamp)>,
}

#[derive(Debug, Default)]
pub(in crate::oracle) struct Request {
    pub(in crate::oracle) kind: RfqKind,
    pub(in crate::oracle) legs: Vec<Leg>,
    pub(in crate::oracle) dealers: BTreeMap<Code, Quote>,
    pub(in crate::oracle) collecting: bool,
    /// Each leg's dealer, once it has traded.
    pub(super) winners: Vec<Option<Code>>,
    pub(super) expires: Timestamp,
    /// The end of the latest last look.
    pub(super) lingers_until: Timestamp,
    pub(super) extensions: u8,
    pub(super) in_yield: bool,
    pub(super) completes: Option<u64>,
    /// Those of an automatic acceptance.
    pub(super) limits: Option<Vec<Option<Price>>>,
}

/// The price of a yield may be rounded either way in its sixth decimal.
pub(in crate::oracle) fn is_near(one: Price, other: Price) -> bool {
    one.billionths().abs_diff(other.billionths()) <= 1_000
}

impl Request {
    pub(super) fn new(record: &Record<'_>, it: &RfqOpened<'_>, terms: &Terms) -> Result<Self, &'static str> {
        let (kind, in_yield, completes, asked) = match record.command {
            Command::Rfq(rfq) => (rfq.kind, rfq.in_yield, rfq.completes, rfq.legs.iter().collect()),
            Command::Click(Click { instrument, side, qty, start, .. }) => {
                (RfqKind::Click, false, None, vec![Leg { instrument, side, qty, start, end: None }])
            }
            _ => return Err("nobody asked for this"),
        };
        let (legs, collecting) =
            (Vec::from_iter(it.legs.iter()), terms.has_collection && kind != RfqKind::Click);
        let dated = asked.iter().zip(&legs).map(|(asked, told)| Leg {
            start: asked.start.or(told.start),
            end: asked.end.or(told.end),
            ..*asked
        });
        let is_as_asked = asked.len() == legs.len() && dated.eq(legs.iter().copied());
        let told = (it.requester, it.kind, it.in_yield, it.collecting);
        ensure(is_as_asked && told == (record.sender, kind, in_yield, collecting), "nobody asked for this")?;
        let lasts = |&(own, seconds)| own == kind && it.expires == after_seconds(it.at, seconds);
        ensure(terms.seconds.iter().any(lasts), "this is not how long it lasts")?;
        ensure(completes.is_some() || legs.iter().all(|leg| leg.qty >= terms.least_qty), "it is too small")?;
        let (winners, expires) = (vec![None; legs.len()], it.expires);
        Ok(Self { kind, legs, collecting, winners, expires, in_yield, completes, ..Self::default() })
    }

    pub(in crate::oracle) fn is_package(&self) -> bool {
        matches!(self.kind, RfqKind::Switch | RfqKind::Butterfly)
    }

    pub(in crate::oracle) fn open_legs(&self) -> impl Iterator<Item = (usize, &Leg)> {
        self.legs.iter().enumerate().filter(|&(place, _)| self.winners[place].is_none())
    }

    pub(super) fn may_last(&self, now: Timestamp) -> bool {
        let has_time = now < self.expires || self.dealers.values().any(|quote| !quote.look.is_empty());
        has_time && self.open_legs().next().is_some() && !self.dealers.is_empty()
    }

    pub(super) fn check_whole(&self) -> Verdict {
        let is_whole = self.winners.iter().all(|&winner| winner == self.winners[0]);
        ensure(is_whole || !self.is_package(), "a package does not trade whole with one dealer")
    }

    /// A lapse, and the start or the fruitless end of a last look.
    pub(super) fn follow_quote(
        &mut self,
        record: &Record<'_>,
        it: &RfqNews,
        terms: &Terms,
        tally: &mut Tally,
    ) -> Verdict {
        let (key, dealer) = ((it.requester, it.id), it.dealer.unwrap_or_default());
        let quote = self.dealers.get_mut(&dealer).ok_or("this dealer has no part in it")?;
        match it.stage {
            RfqStage::Lapsed => {
                tally.note(Case::Lapsed);
                let is_news = !std::mem::replace(&mut quote.has_lapsed, true);
                ensure(is_news && it.at == quote.live_until, "the quote does not lapse now")
            }
            RfqStage::LastLook => {
                let until = match record.command {
                    Command::Click(_) if self.kind == RfqKind::Click => Some(self.expires),
                    Command::RfqAccept(accept)
                        if (record.sender, accept.id) == key && accept.dealer == dealer =>
                    {
                        let seconds =
                            terms.last_look_seconds.filter(|_| quote.has_lapsed && it.at < self.expires);
                        seconds.map(|seconds| after_seconds(it.at, seconds))
                    }
                    _ => None,
                };
                self.lingers_until = until.filter(|_| until == it.until).ok_or("no such last look is due")?;
                tally.note_if(Case::LookPastExpiry, self.lingers_until > self.expires);
                quote.look.push((it.leg.ok_or("no leg is named")?.into(), self.lingers_until));
                Ok(())
            }
            stage => {
                let &(_, until) = std::mem::take(quote).look.first().ok_or("the dealer has no last look")?;
                let is_silent = tally.note_if(Case::LookTimedOut, stage == RfqStage::TimedOut);
                let is_refused = matches!(record.command, Command::Answer(answer)
                    if (record.sender, (answer.to, answer.id), answer.accept) == (dealer, key, false));
                tally.note_if(Case::NotHonoured, !is_silent);
                let has_ended = if is_silent { it.at == until } else { is_refused && it.at < until };
                ensure(has_ended, "neither a refusal nor its time has come")
            }
        }
    }
}
