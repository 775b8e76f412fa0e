//! Who may be told what, and who may learn whose name.

use std::collections::{BTreeMap, BTreeSet};

use cedola_protocol::commands::Command;
use cedola_protocol::events::Event;
use cedola_protocol::*;

use super::rule::{Record, Rule, Verdict, ensure};
use crate::failure::Checked;
use crate::{Case, Invariant, Tally};

/// Whose a private event is, which trade it is about, and whom it names. They are listed here so that
/// privacy does not rest on the schema's routes.
fn address(event: &Event<'_>) -> Option<(Code, Option<u64>, Option<Code>)> {
    Some(match event {
        Event::Fill(it) => (it.participant, Some(it.trade), it.counterparty),
        Event::DisputeNews(it) => (it.participant, Some(it.trade), it.counterparty),
        Event::CollateralNews(it) => (it.participant, Some(it.trade), it.counterparty),
        Event::FillChanged(it) => (it.participant, Some(it.trade), None),
        Event::FillCleared(it) => (it.participant, Some(it.trade), None),
        Event::PollResult(it) => (it.participant, Some(it.trade), None),
        Event::RatePollResult(it) => (it.participant, Some(it.trade), None),
        Event::ValuePollResult(it) => (it.participant, Some(it.trade), None),
        Event::SplitMade(it) => (it.participant, Some(it.trade), None),
        Event::RepoCoupon(it) => (it.participant, Some(it.trade), None),
        Event::CollateralAllocated(it) => (it.participant, Some(it.trade), None),
        Event::Cancelled(it) => (it.participant, None, None),
        Event::ParticipantState(it) => (it.participant, None, None),
        Event::Registration(it) => (it.participant, None, None),
        Event::PrivateNotice(it) => (it.participant, None, None),
        Event::ClosingOut(it) => (it.participant, None, None),
        Event::MatchNews(it) => (it.participant, None, None),
        Event::CreditLine(it) => (it.participant, None, None),
        Event::RfqOpened(it) => (it.participant, None, None),
        Event::RfqQuoted(it) => (it.participant, None, None),
        Event::RfqNews(it) => (it.participant, None, None),
        Event::Service(it) => (it.participant, None, None),
        Event::Allocated(it) => (it.participant, None, None),
        Event::RoleLimited(it) => (it.participant, None, None),
        Event::Axe(it) => (it.participant, None, None),
        _ => return None,
    })
}

/// Checks an event that reaches a participant, or with no code the feed.
pub(crate) fn check_recipient(recipient: Option<Code>, event: &Event<'_>) -> Checked {
    let is_allowed = match event {
        Event::Trade(_) | Event::TradeCancelled(_) | Event::TradeAmended(_) | Event::Alert(_) => false,
        _ => address(event).is_none_or(|(owner, ..)| Some(owner) == recipient),
    };
    Invariant::Privacy.require(is_allowed, || format!("{recipient:?} gets {event:?}"))
}

#[derive(Debug)]
struct Indication {
    sides: [Option<QuoteSide>; 2],
    dealer: Option<Code>,
    to: Vec<Code>,
}

#[derive(Debug, Default)]
pub(super) struct Privacy {
    /// Each trade's parties, and whether they may know each other.
    trades: BTreeMap<u64, ([Code; 2], bool)>,
    // The latest under each id, whether or not it still stands.
    indications: BTreeMap<(Symbol, Code, u64), Indication>,
    named: BTreeSet<(Symbol, Code, u64)>,
}

impl Rule for Privacy {
    fn invariant(&self) -> Invariant {
        Invariant::Privacy
    }

    fn take(&mut self, record: &Record<'_>, event: &Event<'_>, tally: &mut Tally) -> Verdict {
        match *event {
            Event::Accepted(it) => {
                self.accept(record, (it.instrument.unwrap_or_default(), record.sender, it.id))
            }
            Event::Trade(it) => drop(self.trades.insert(it.trade, ([it.buyer, it.seller], !it.ccp))),
            Event::TradeRow(it) => return self.check_party(record.sender, it.trade, it.counterparty),
            Event::Names(it) => return self.check_names(it.instrument, it.names, tally),
            Event::Ladder(it) => return self.check_names(it.instrument, it.names, tally),
            Event::Axe(it) if it.bid.or(it.ask).is_some() => {
                tally.note(Case::Axe);
                let is_it = |own: &Indication| (own.sides, own.dealer) == ([it.bid, it.ask], it.dealer);
                let mut axes = self.on(it.instrument).filter(|own| own.to.contains(&it.participant));
                return ensure(axes.any(is_it), "no such axe is for this participant");
            }
            Event::Page(it) => {
                tally.note_if(Case::PageRow, !it.bids.is_empty());
                let is_shown = |side: usize, row: Interest| {
                    self.on(it.instrument).any(|own| {
                        (own.sides[side], own.dealer)
                            == (Some(QuoteSide::new(row.price, row.qty)), row.dealer)
                            && (own.to.is_empty() || own.to.contains(&record.sender))
                    })
                };
                let holds =
                    it.bids.iter().all(|row| is_shown(0, row)) && it.asks.iter().all(|row| is_shown(1, row));
                return ensure(holds, "the page shows what is not for this participant");
            }
            _ if let Some((to, Some(trade), other)) = address(event) => {
                return self.check_party(to, trade, other);
            }
            _ => {}
        }
        Ok(())
    }
}

impl Privacy {
    fn accept(&mut self, record: &Record<'_>, key: (Symbol, Code, u64)) {
        match record.command {
            Command::Disclose(it) => drop(self.trades.entry(it.trade).and_modify(|trade| trade.1 = true)),
            Command::Indicate(it) => {
                let (dealer, to) = (it.named.then_some(record.sender), it.to.iter().collect());
                self.indications.insert(key, Indication { sides: [it.bid, it.ask], dealer, to });
            }
            Command::Quote(it) if it.named => drop(self.named.insert(key)),
            Command::MassQuote(it) if it.named => drop(self.named.insert(key)),
            Command::Quote(_) | Command::MassQuote(_) => drop(self.named.remove(&key)),
            _ => {}
        }
    }

    fn on(&self, instrument: Symbol) -> impl Iterator<Item = &Indication> {
        self.indications.iter().filter(move |(key, _)| key.0 == instrument).map(|(_, own)| own)
    }

    fn check_party(&self, to: Code, trade: u64, named: Option<Code>) -> Verdict {
        let own = self.trades.get(&trade).filter(|(parties, _)| parties.contains(&to));
        let &(parties, are_known) = own.ok_or("this is not a party to the trade")?;
        ensure(
            named.is_none_or(|it| are_known && it != to && parties.contains(&it)),
            "this name is not to be told",
        )
    }

    fn check_names(&self, instrument: Symbol, names: Group<'_, NamedSide>, tally: &mut Tally) -> Verdict {
        tally.add(Case::NamedQuote, names.len() as u64);
        let is_named = |owner| self.named.iter().any(|key| (key.0, key.1) == (instrument, owner));
        ensure(names.iter().all(|it| is_named(it.participant)), "an anonymous quote is named")
    }
}
