//! The inventory quotes that stand, kept from commands alone, and the clicks and the mid that rest on them.

use std::collections::{BTreeMap, BTreeSet};

use cedola_protocol::commands::{Click, Command};
use cedola_protocol::events::Event;
use cedola_protocol::*;

use super::clientele::Clientele;
use crate::oracle::rule::{Record, Rule, Verdict, ensure};
use crate::{Case, Invariant, Tally};

#[derive(Debug)]
struct Quote {
    bid: Option<QuoteSide>,
    ask: Option<QuoteSide>,
    min_qty: Option<Qty>,
    /// None is every client.
    to: Option<Vec<Code>>,
}

#[derive(Debug, Default)]
pub(super) struct Inventory {
    has_mid: bool,
    clientele: Clientele,
    quotes: BTreeMap<(Symbol, Code, u64), Quote>,
    published: BTreeMap<Symbol, Price>,
    is_open: bool,
}

impl Rule for Inventory {
    fn invariant(&self) -> Invariant {
        Invariant::InventoryHolds
    }

    fn take(&mut self, record: &Record<'_>, event: &Event<'_>, tally: &mut Tally) -> Verdict {
        match *event {
            Event::Accepted(_) => return self.accept(record),
            Event::MidPrice(it) => {
                tally.note(if it.price.is_some() { Case::DealersMid } else { Case::MidGone });
                let old = self.published.remove(&it.instrument);
                self.published.extend(it.price.map(|price| (it.instrument, price)));
                return ensure(old != it.price, "the mid has not changed");
            }
            Event::Axe(it) if it.bid.or(it.ask).is_some() => {
                return ensure(self.is_open, "an inventory quote shows before the open");
            }
            Event::PhaseChanged(it) => {
                self.quotes.retain(|_, _| it.phase != Phase::Closed);
                self.is_open = it.phase == Phase::Open;
                tally.note_if(Case::Revealed, self.is_open && !self.quotes.is_empty());
            }
            Event::StreamStarted(_) => self.quotes.clear(),
            Event::Suspended(it) => self.quotes.retain(|key, _| key.0 != it.instrument),
            Event::ParticipantState(it) if it.suspended => {
                self.quotes.retain(|key, _| key.1 != it.participant)
            }
            _ => {}
        }
        Ok(())
    }

    fn finish(&mut self, record: &Record<'_>) -> Verdict {
        if matches!(record.command, Command::Disconnect(it) if it.cancel) {
            self.quotes.retain(|key, _| key.1 != record.sender);
        }
        let quoted: BTreeSet<_> =
            self.quotes.keys().map(|key| key.0).filter(|_| self.has_mid && self.is_open).collect();
        let mids = quoted.into_iter().filter_map(|instrument| Some((instrument, self.mid(instrument)?)));
        ensure(mids.eq(self.published.clone()), "this is not the mid of the medians")
    }
}

impl Inventory {
    pub(super) fn new(has_mid: bool) -> Self {
        Self { has_mid, ..Self::default() }
    }

    fn accept(&mut self, record: &Record<'_>) -> Verdict {
        let sender = record.sender;
        self.clientele.accept(record);
        match record.command {
            Command::Indicate(it) => {
                let to = (!it.to.is_empty()).then(|| it.to.iter().collect());
                let quote = Quote { bid: it.bid, ask: it.ask, min_qty: it.min_qty, to };
                self.quotes.insert((it.instrument, sender, it.id), quote);
            }
            Command::Serve(_) => self.quotes.retain(|key, quote| {
                let to = quote.to.as_mut();
                to.is_none_or(|to| {
                    to.retain(|&client| self.clientele.serves((key.1, client)));
                    !to.is_empty()
                })
            }),
            Command::MassCancel(it) => self
                .quotes
                .retain(|key, _| key.1 != sender || it.instrument.is_some_and(|only| only != key.0)),
            Command::Kill(it) => self.quotes.retain(|key, _| key.1 != it.participant),
            Command::Click(it) => return ensure(self.shows(&it, sender), "no such inventory quote stands"),
            _ => {}
        }
        Ok(())
    }

    fn shows(&self, click: &Click, client: Code) -> bool {
        let own = self.quotes.iter().filter(|(key, _)| (key.0, key.1) == (click.instrument, click.dealer));
        own.filter(|(_, quote)| quote.to.as_ref().is_none_or(|to| to.contains(&client))).any(|(_, quote)| {
            let side = if click.side == Side::Buy { quote.ask } else { quote.bid };
            side.is_some_and(|side| side.price == click.price && (side.qty.0 == 0 || click.qty <= side.qty))
                && quote.min_qty.is_none_or(|least| least <= click.qty)
        })
    }

    /// Each dealer that has both sides counts once, with its highest bid and its lowest ask.
    fn mid(&self, instrument: Symbol) -> Option<Price> {
        let on = || self.quotes.iter().filter(|(key, _)| key.0 == instrument);
        let best = |dealer| {
            let own = || on().filter(move |(key, _)| key.1 == dealer).map(|(_, quote)| quote);
            let bid = own().filter_map(|quote| Some(quote.bid?.price.billionths())).max()?;
            Some((bid, own().filter_map(|quote| Some(quote.ask?.price.billionths())).min()?))
        };
        let dealers: BTreeSet<_> = on().map(|(key, _)| key.1).collect();
        let (bids, asks): (Vec<_>, Vec<_>) = dealers.into_iter().filter_map(best).unzip();
        (bids.len() >= 3).then(|| Price::from_billionths((median(bids) + median(asks)) / 2))
    }
}

fn median(mut values: Vec<i64>) -> i64 {
    values.sort_unstable();
    let half = values.len() / 2;
    if values.len() % 2 == 1 { values[half] } else { (values[half - 1] + values[half]) / 2 }
}
