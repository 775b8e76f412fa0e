//! What must hold between dealers and their clients. The figures are those of the three profiles.

mod clientele;
mod inventory;
mod publication;
mod splits;
#[cfg(test)]
mod tests;

use cedola_protocol::commands::Command;
use cedola_protocol::events::Event;
use cedola_protocol::{Qty, Reason, RfqKind, TradeCause};

use super::repo::with_repo_rules;
use super::requests::{Requests, Terms};
use super::rule::{Record, Rule, Rules, Verdict, common_rules};
use crate::{Case, Invariant, Tally};

const OUTRIGHT: (RfqKind, u32) = (RfqKind::Outright, 90);
const LIST: (RfqKind, u32) = (RfqKind::List, 240);
const SWITCH: (RfqKind, u32) = (RfqKind::Switch, 120);
const BUTTERFLY: (RfqKind, u32) = (RfqKind::Butterfly, 120);

pub(crate) fn italia_rules() -> Rules {
    let terms = Terms {
        seconds: &[OUTRIGHT, SWITCH, BUTTERFLY, LIST],
        last_look_seconds: Some(5),
        one_per_instrument: true,
        least_qty: Qty(500_000),
        ..Terms::default()
    };
    cash_rules(terms, false)
}

pub(crate) fn europe_rules() -> Rules {
    let seconds = &[OUTRIGHT, SWITCH, BUTTERFLY, LIST, (RfqKind::Click, 10)];
    cash_rules(Terms { seconds, has_collection: true, ..Terms::default() }, true)
}

pub(crate) fn gcm_rules() -> Rules {
    let terms = Terms { seconds: &[OUTRIGHT, LIST], ..Terms::default() };
    with_repo_rules(terms).into_iter().chain(own_rules(terms, false)).collect()
}

fn cash_rules(terms: Terms, publishes: bool) -> Rules {
    let mut rules = common_rules();
    rules.push(Box::new(Requests::new(terms)));
    rules.into_iter().chain(own_rules(terms, publishes)).collect()
}

/// Only a segment that `publishes` has executable quotes and a mid on its feed.
fn own_rules(terms: Terms, publishes: bool) -> [Box<dyn Rule>; 5] {
    [
        Box::<clientele::Clientele>::default(),
        Box::new(inventory::Inventory::new(publishes)),
        Box::new(publication::Publication::new(terms, publishes)),
        Box::<splits::Splits>::default(),
        Box::new(Cases),
    ]
}

/// It only counts the cases that one event shows.
#[derive(Debug)]
struct Cases;

impl Rule for Cases {
    fn invariant(&self) -> Invariant {
        Invariant::KeepsRunning
    }

    fn take(&mut self, record: &Record<'_>, event: &Event<'_>, tally: &mut Tally) -> Verdict {
        tally.note(match (&record.command, event) {
            (_, Event::Rejected(it)) => match it.reason {
                Reason::InstrumentRequested => Case::SecondRequest,
                Reason::NotExecutable => Case::StillCollecting,
                Reason::NotServed => Case::NotServed,
                Reason::OutsideSizeRange => Case::OutsideSizeRange,
                _ => return Ok(()),
            },
            (_, Event::ValuePollResult(_)) => Case::ValuePoll,
            (Command::Poll(it), Event::RatePollResult(_)) if it.fair_rate.is_some() => Case::InterdealerPoll,
            (_, Event::TradeCancelled(it)) if it.cause == TradeCause::AgentRejected => Case::AgentRejected,
            (_, Event::Trade(it)) if it.instrument.to_str().starts_with("TRI") => Case::TriParty,
            (Command::Rfq(it), Event::Accepted(_)) if it.legs.iter().any(|leg| leg.start.is_some()) => {
                Case::ValueDate
            }
            (Command::Restart(_), Event::RfqNews(_)) => Case::ClientRequestAcrossStart,
            _ => return Ok(()),
        });
        Ok(())
    }
}
