//! Splits, held against the trades that they share out.

use std::collections::BTreeMap;

use cedola_protocol::commands::Command;
use cedola_protocol::events::{Event, SplitMade, Trade};
use cedola_protocol::*;

use crate::oracle::rule::{Record, Rule, Verdict, after_seconds, ensure};
use crate::{Case, Invariant, Tally};

/// From 18:45 until 18:50.
const AFTER_CLOSE_SECONDS: u32 = 300;

#[derive(Debug, Default)]
pub(super) struct Splits {
    dealers: Vec<Code>,
    /// Each with the stream in which it was made.
    standing: BTreeMap<u64, (Trade, u32)>,
    stream: u32,
    is_open: bool,
    closed_at: Option<Timestamp>,
    untold: Vec<Code>,
}

impl Rule for Splits {
    fn invariant(&self) -> Invariant {
        Invariant::SplitsAddUp
    }

    fn take(&mut self, record: &Record<'_>, event: &Event<'_>, tally: &mut Tally) -> Verdict {
        match (record.command, *event) {
            (Command::AdmitParticipant(it), Event::Accepted(_)) if it.role == Role::Dealer => {
                self.dealers.push(it.code)
            }
            (Command::Split(split), Event::Accepted(it)) => {
                let (trade, stream) = self.standing.get(&split.trade).ok_or("no such trade stands")?;
                self.untold = vec![trade.buyer, trade.seller];
                let is_client =
                    self.untold.contains(&record.sender) && !self.dealers.contains(&record.sender);
                ensure(is_client, "this is not the trade's client")?;
                tally.note(Case::SplitMade);
                tally.note_if(Case::SplitAcrossStart, *stream < self.stream);
                tally.note_if(Case::SplitAfterClose, !self.is_open);
                let just_closed =
                    self.closed_at.is_some_and(|at| it.at < after_seconds(at, AFTER_CLOSE_SECONDS));
                return ensure(self.is_open || just_closed, "it is no time for splits");
            }
            (_, Event::SplitMade(it)) => return self.check(record, &it),
            (_, Event::Trade(it)) => drop(self.standing.insert(it.trade, (it, self.stream))),
            (_, Event::TradeAmended(it)) => {
                self.standing
                    .entry(it.trade)
                    .and_modify(|(own, _)| (own.price, own.cash) = (it.price, it.cash));
            }
            (_, Event::TradeCancelled(it)) => drop(self.standing.remove(&it.trade)),
            (_, Event::StreamStarted(it)) => self.stream = it.stream,
            (_, Event::PhaseChanged(it)) => {
                let was_open = std::mem::replace(&mut self.is_open, it.phase == Phase::Open);
                self.closed_at = (was_open && !self.is_open).then_some(it.at).or(self.closed_at);
            }
            _ => {}
        }
        Ok(())
    }

    fn finish(&mut self, _: &Record<'_>) -> Verdict {
        ensure(self.untold.is_empty(), "one party is not told the shares")
    }
}

impl Splits {
    fn check(&mut self, record: &Record<'_>, it: &SplitMade<'_>) -> Verdict {
        let place = self.untold.iter().position(|&party| party == it.participant);
        self.untold.remove(place.ok_or("no split is owed to this participant")?);
        let (trade, _) = self.standing.get(&it.trade).ok_or("no such trade stands")?;
        let shares = || it.shares.iter();
        let is_as_given = matches!(record.command, Command::Split(given) if given.trade == it.trade
            && given.shares.iter().eq(shares().map(|ValuedShare { account, qty, .. }| Share { account, qty })));
        ensure(is_as_given && it.price == trade.price, "the client did not choose these")?;
        ensure(
            shares().map(|share| share.qty.0).sum::<u64>() == trade.qty.0,
            "the quantities do not add up",
        )?;
        let cents = |cash: Option<Cash>| cash.map(|cash| i128::from(cash.cents()));
        let sum: Option<i128> = shares().map(|share| cents(share.cash)).sum();
        ensure(sum == cents(trade.cash), "the cash does not add up")?;
        let (whole, cash) = (i128::from(trade.qty.0), sum.unwrap_or(0));
        let is_fair = |share: ValuedShare| {
            (cents(share.cash).unwrap_or(0) * whole - cash * i128::from(share.qty.0)).abs() <= whole
        };
        ensure(shares().all(is_fair), "a share is more than a cent from its part")
    }
}
