//! An account for each side of each quote, and for each order.

use std::collections::BTreeMap;

use cedola_protocol::commands::{Command, Quote};
use cedola_protocol::events::{Event, Fill, MatchNews, OrderEnded};
use cedola_protocol::schema::Route;
use cedola_protocol::*;

use super::rule::{Record, Rule, Verdict, ensure};
use crate::{Case, Invariant, Tally};

type Key = (Code, Symbol, u64, Side);

/// It is closed when its side is cancelled or replaced, and its matches go on without it.
#[derive(Debug, Default)]
struct Account {
    entered: u64,
    traded: u64,
    /// By the match's number.
    reserved: BTreeMap<u64, u64>,
    /// A side with nothing open is cancelled without an event.
    may_be_gone: bool,
}

impl Account {
    fn reserved(&self) -> u64 {
        self.reserved.values().sum()
    }

    fn open(&self) -> u64 {
        self.entered - self.traded - self.reserved()
    }
}

#[derive(Debug, Default)]
pub(super) struct Quantities {
    accounts: BTreeMap<Key, Account>,
    last_match: u64,
    /// Whether the next fill of a quote is of a match, which has been counted.
    is_match: bool,
    /// Whether a close or a restart is cancelling every quote.
    sweeping: bool,
    // These three are of the present command.
    answers: usize,
    filled: u64,
    pending: u64,
}

impl Rule for Quantities {
    fn invariant(&self) -> Invariant {
        Invariant::QuantitiesAddUp
    }

    fn take(&mut self, record: &Record<'_>, event: &Event<'_>, tally: &mut Tally) -> Verdict {
        match *event {
            Event::Accepted(_) => self.accept(record),
            Event::Rejected(_) => self.answers += 1,
            Event::Fill(it) if it.quote => return self.fill(&it),
            Event::Fill(it) => self.filled += it.qty.0,
            Event::MatchNews(it) if let Some(id) = it.quote_id => return self.follow_match(&it, id, tally),
            Event::OrderEnded(it) => return self.end_order(&record.command, &it),
            Event::Cancelled(it) if it.method == Method::Book => {
                let account = self.accounts.remove(&(it.participant, it.instrument, it.id, it.side));
                return ensure(
                    account.is_some_and(|own| own.open() == it.qty.0),
                    "this is not what was open",
                );
            }
            Event::QuoteRow(it) if it.method == Method::Book => {
                tally.note_if(Case::ReservedRow, it.reserved.0 > 0);
                let account = self.accounts.get(&(record.sender, it.instrument, it.id, it.side));
                let own = account.map(|own| (own.open(), own.reserved()));
                return ensure(
                    own == Some((it.qty.0, it.reserved.0)),
                    "this is not what is open and reserved",
                );
            }
            Event::StreamStarted(_) => self.sweeping = true,
            Event::PhaseChanged(it) if it.phase == Phase::Closed => self.sweeping = true,
            Event::PhaseChanged(_) => return self.end_sweep(),
            Event::Listing(_) => self.doubt(|_| true),
            _ => {}
        }
        Ok(())
    }

    fn finish(&mut self, record: &Record<'_>) -> Verdict {
        if matches!(record.command, Command::Disconnect(it) if it.cancel) {
            self.doubt(|key| key.0 == record.sender);
        }
        self.answers = 0;
        self.end_sweep()
    }
}

impl Quantities {
    fn accept(&mut self, record: &Record<'_>) {
        let sender = record.sender;
        let entry = match record.command {
            Command::Quote(Quote { instrument, id, bid, ask, .. }) => {
                Some(QuoteEntry { instrument, id, bid, ask })
            }
            Command::MassQuote(it) => it.quotes.iter().nth(self.answers),
            _ => None,
        };
        (self.answers, self.filled, self.pending) = (self.answers + 1, 0, 0);
        if let Some(QuoteEntry { instrument, id, bid, ask }) = entry {
            for (side, given) in [(Side::Buy, bid), (Side::Sell, ask)] {
                let entered = given.map_or(0, |given| given.qty.0);
                self.accounts
                    .insert((sender, instrument, id, side), Account { entered, ..Default::default() });
            }
        }
        match record.command {
            Command::Cancel(it) => self.doubt(|key| (key.0, key.1, key.2) == (sender, it.instrument, it.id)),
            Command::MassCancel(_) => self.doubt(|key| key.0 == sender),
            command if command.info().route == Route::FromOperator => self.doubt(|_| true),
            _ => {}
        }
    }

    fn doubt(&mut self, which: impl Fn(&Key) -> bool) {
        for (_, account) in self.accounts.iter_mut().filter(|(key, _)| which(key)) {
            account.may_be_gone |= account.open() == 0;
        }
    }

    fn end_sweep(&mut self) -> Verdict {
        if !std::mem::take(&mut self.sweeping) {
            return Ok(());
        }
        let accounts = std::mem::take(&mut self.accounts);
        ensure(accounts.values().all(|it| it.open() == 0), "an open quantity was never cancelled")
    }

    fn fill(&mut self, it: &Fill) -> Verdict {
        let account = self.accounts.get_mut(&(it.participant, it.instrument, it.id, it.side));
        if std::mem::take(&mut self.is_match) {
            return ensure(
                account.map_or(0, |own| own.open()) == it.left.0,
                "this is not what the match left",
            );
        }
        let account = account.filter(|own| own.open() >= it.qty.0).ok_or("more trades than is open")?;
        account.traded += it.qty.0;
        ensure(account.open() == it.left.0, "this is not what is left")
    }

    fn follow_match(&mut self, it: &MatchNews, id: u64, tally: &mut Tally) -> Verdict {
        let (key, qty) = ((it.participant, it.instrument, id, it.side), it.qty.0);
        let account = self.accounts.get_mut(&key);
        if it.stage == MatchStage::Pending {
            if it.number > self.last_match {
                let account =
                    account.filter(|own| own.open() >= qty).ok_or("more is reserved than is open")?;
                account.reserved.insert(it.number, qty);
                (self.last_match, self.pending) = (it.number, self.pending + qty);
            }
            return Ok(());
        }
        let account = account.and_then(|own| own.reserved.remove(&it.number).map(|_| own));
        if matches!(it.stage, MatchStage::Accepted | MatchStage::TimedOut) {
            self.is_match = true;
            account.into_iter().for_each(|own| own.traded += qty);
            return ensure(!it.returned, "a quantity both trades and goes back");
        }
        tally.note(if it.returned { Case::Returned } else { Case::NotReturned });
        match account {
            Some(own) if it.returned => own.may_be_gone = false,
            Some(own) if own.may_be_gone => drop(self.accounts.remove(&key)),
            Some(_) => return Err("a reserved quantity leaks"),
            None => return ensure(!it.returned, "a quantity goes back to a quote that has gone"),
        }
        Ok(())
    }

    fn end_order(&self, command: &Command<'_>, it: &OrderEnded) -> Verdict {
        let Command::Order(order) = command else { return Ok(()) };
        ensure(
            (it.filled.0, it.pending.0) == (self.filled, self.pending),
            "these are not its fills and matches",
        )?;
        ensure(it.filled.0 + it.pending.0 + it.unfilled.0 == order.qty.0, "the order does not add up")?;
        let is_whole = [it.filled, it.pending, it.unfilled].contains(&order.qty);
        ensure(is_whole || order.tif == TimeInForce::FillAndKill, "a whole order is split")
    }
}
