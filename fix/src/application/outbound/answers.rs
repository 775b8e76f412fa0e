//! The segment's yes or no to a member's message.

use cedola_protocol::commands::Command;
use cedola_protocol::events::Event;
use cedola_protocol::{QuoteEntry, Reason, Side};

use super::Outbound;
use crate::application::memory::Asked;
use crate::application::rows::{Key, Names, Order};
use crate::application::{Fault, refusal};
use crate::{Fields, Message, tag};

/// Each entry of a MassQuote, with its set.
fn entries_of(given: Fields<'_>) -> impl Iterator<Item = (Fields<'_>, Fields<'_>)> {
    given
        .group(tag::NoQuoteSets)
        .flat_map(|set| set.group(tag::NoQuoteEntries).map(move |entry| (set, entry)))
}

/// QuoteResponseLevel can turn acceptances off, and never refusals.
fn wants_acceptance(given: Fields<'_>) -> bool {
    !matches!(given.raw(tag::QuoteResponseLevel), Some(b"0" | b"1"))
}

impl Outbound<'_> {
    pub(super) fn answer(&mut self, event: &Event<'_>) {
        let Some(asked) = self.asked else { return };
        let fault = match event {
            Event::Rejected(rejected) => Fault::from(rejected),
            Event::Repeated(_) => Fault::new("not_applied", "another connection of this login came between"),
            _ => return self.accept(asked),
        };
        match (asked.command, event) {
            // An entry without sides has been withdrawn already, if there was anything to withdraw.
            (Command::Cancel(_), _) if asked.message.msg_type() == "i" => {}
            (Command::MassQuote(_), Event::Rejected(it)) if it.reason == Reason::EmptyQuote => {
                self.accept(asked)
            }
            (Command::MassQuote(_), Event::Rejected(it)) if it.reason != Reason::MassQuoteSize => {
                self.entries.push(Some(fault))
            }
            // The acceptance that follows it gets the answer.
            (Command::RfqExecute(_), _) if !asked.is_last => {}
            (Command::AskDepth(_) | Command::AskPage(_), _) => {
                asked.message.fields().name(tag::MDReqID).inspect(|name| _ = self.subscriptions.end(name));
                refusal::refuse(&asked.message, &fault, self.memory, self.at, self.out);
            }
            _ => refusal::refuse(&asked.message, &fault, self.memory, self.at, self.out),
        }
    }

    fn accept(&mut self, asked: &Asked<'_>) {
        let given = asked.message.fields();
        match asked.command {
            Command::Quote(quote) => {
                let entry =
                    QuoteEntry { instrument: quote.instrument, id: quote.id, bid: quote.bid, ask: quote.ask };
                self.remember_quote(entry, given.names(&[tag::QuoteID]));
            }
            Command::MassQuote(mass) => {
                if self.quotes.is_empty() {
                    let (request, account) = (given.name(tag::QuoteID), given.name(tag::Account));
                    let names = entries_of(given).map(|(_, entry)| Names {
                        request: request.clone(),
                        account: account.clone(),
                        ..entry.names(&[tag::QuoteEntryID])
                    });
                    self.quotes = mass.quotes.iter().zip(names).collect();
                }
                // The entries are answered in order.
                if let Some((quote, names)) = self.quotes.get_mut(self.entries.len()).map(std::mem::take) {
                    self.remember_quote(quote, names);
                }
                return self.entries.push(None);
            }
            Command::Order(it) => self.begin_order(Key::Order(it.instrument, it.id), it.side, it.qty, given),
            Command::MidOrder(it) => {
                self.begin_order(Key::MidOrder(it.instrument, it.id, it.side), it.side, it.qty, given)
            }
            _ => {}
        }
        let status = match (asked.message.msg_type(), asked.command) {
            ("q", _) => {
                let id = self.report_id();
                let body = self
                    .out
                    .report("r")
                    .field(tag::OrderID, id)
                    .same(given, &[tag::ClOrdID, tag::MassCancelRequestType]);
                body.field(tag::MassCancelResponse, given.raw(tag::MassCancelRequestType));
                return;
            }
            ("J", _) => {
                self.out
                    .report("P")
                    .same(given, &[tag::AllocID])
                    .field(tag::TransactTime, self.at)
                    .field(tag::AllocStatus, 0);
                return;
            }
            ("AE", _) => {
                refusal::trade_report_ack(given, true, self.out);
                return;
            }
            ("S" | "Z", Command::Cancel(_)) => 1,
            ("Z", Command::MassCancel(cancel)) => {
                if cancel.instrument.is_some() {
                    1
                } else {
                    4
                }
            }
            ("S", _) => 0,
            // What it has caused is its answer.
            _ => return,
        };
        if wants_acceptance(given) {
            let body = refusal::quote_status(given, status, self.out).field(tag::TransactTime, self.at);
            match asked.command {
                Command::MassCancel(it) if let Some(instrument) = it.instrument => {
                    body.instrument(instrument, self.market)
                }
                Command::Cancel(it) => body.instrument(it.instrument, self.market),
                _ => body.same_instrument(given),
            };
        }
    }

    fn remember_quote(&mut self, QuoteEntry { instrument, id, bid, ask }: QuoteEntry, names: Names) {
        for (side, quoted) in [(Side::Buy, bid), (Side::Sell, ask)] {
            let key = Key::Quote(instrument, id, side);
            match quoted {
                Some(quoted) => {
                    self.memory.orders.insert(key, Order::new(names.clone(), self.seq, id, quoted.qty))
                }
                None => drop(self.memory.orders.remove(key)),
            }
        }
    }

    /// Answers a MassQuote, naming each entry that was rejected. Text has the cause of the first.
    pub(super) fn acknowledge_entries(&mut self) {
        let Some(given) = self.asked.filter(|_| !self.entries.is_empty()).map(|it| it.message.fields())
        else {
            return;
        };
        let outcomes = entries_of(given).zip(&self.entries);
        let rejected: Vec<_> =
            outcomes.filter_map(|((set, entry), fault)| Some((set, entry, fault.as_ref()?))).collect();
        if rejected.is_empty() && !wants_acceptance(given) {
            return;
        }
        let body = self.out.report("b").same(given, &[tag::QuoteID]);
        body.field(tag::QuoteStatus, if rejected.len() == self.entries.len() { 5 } else { 0 });
        let sets = rejected.chunk_by(|one, next| one.0.raw(tag::QuoteSetID) == next.0.raw(tag::QuoteSetID));
        if let Some((.., first)) = rejected.first() {
            body.field(tag::Text, &first.text).field(tag::NoQuoteSets, sets.clone().count());
        }
        for set in sets {
            body.same(set[0].0, &[tag::QuoteSetID])
                .field(tag::TotNoQuoteEntries, set.len())
                .field(tag::NoQuoteEntries, set.len());
            for (_, entry, fault) in set {
                body.same(*entry, &[tag::QuoteEntryID]).same_instrument(*entry);
                body.field(tag::QuoteEntryRejectReason, fault.quote_code());
            }
        }
    }

    /// A restart comes after every record of the run before it, so what still waits never reached the journal.
    pub(super) fn refuse_unanswered(&mut self) {
        let fault = Fault::new("not_applied", "the venue restarted before it took this message");
        while let Some(bytes) = self.memory.take_unanswered() {
            Message::parse(&bytes)
                .iter()
                .for_each(|message| refusal::refuse(message, &fault, self.memory, self.at, self.out));
        }
    }
}
