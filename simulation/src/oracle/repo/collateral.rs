//! General collateral trades, until they have their securities or are cancelled.

use std::collections::{BTreeMap, BTreeSet};

use cedola_protocol::commands::Command;
use cedola_protocol::events::{CollateralAllocated, Event, Trade};
use cedola_protocol::{Code, Method, Phase, Symbol, TradeCause};

use super::PENDING_NS;
use crate::oracle::rule::{Record, Rule, Verdict, ensure};
use crate::{Case, Invariant, Tally};

#[derive(Debug)]
struct Undefined {
    trade: Trade,
    /// The parties that have not been told its securities.
    untold: Vec<Code>,
    has_closed: bool,
    has_restarted: bool,
}

#[derive(Debug, Default)]
pub(super) struct Collateral {
    contracts: BTreeSet<Symbol>,
    undefined: BTreeMap<u64, Undefined>,
    is_closed: bool,
}

impl Rule for Collateral {
    fn invariant(&self) -> Invariant {
        Invariant::CollateralHolds
    }

    fn take(&mut self, record: &Record<'_>, event: &Event<'_>, tally: &mut Tally) -> Verdict {
        match *event {
            Event::Listing(it) if it.class.to_str() == "gc" => drop(self.contracts.insert(it.instrument)),
            Event::Trade(trade) if self.contracts.contains(&trade.instrument) => {
                let (untold, has_closed) = (vec![trade.buyer, trade.seller], self.is_closed);
                self.undefined
                    .insert(trade.trade, Undefined { trade, untold, has_closed, has_restarted: false });
            }
            Event::CollateralAllocated(it) => return self.allocate(record, &it, tally),
            Event::TradeCancelled(it) => {
                let is_overdue = self.undefined.remove(&it.trade).is_some_and(|own| own.has_closed);
                return ensure(
                    is_overdue || it.cause != TradeCause::NotAllocated,
                    "it is not undefined at a close",
                );
            }
            Event::TradeRow(it) if !it.cancelled => {
                return ensure(
                    it.awaits_collateral == self.undefined.contains_key(&it.trade),
                    "this is not how it stands",
                );
            }
            Event::StreamStarted(_) => self.undefined.values_mut().for_each(|own| own.has_restarted = true),
            Event::PhaseChanged(it) => {
                self.is_closed = it.phase == Phase::Closed;
                self.undefined.values_mut().for_each(|own| own.has_closed |= self.is_closed);
            }
            _ => {}
        }
        Ok(())
    }

    fn finish(&mut self, record: &Record<'_>) -> Verdict {
        self.undefined.values().try_for_each(|Undefined { trade, untold, has_closed, .. }| {
            // A match can become a trade too late for its day, and its seller then gets as long again.
            let has_grace =
                trade.method == Method::Book && !trade.ccp && record.now.0 < trade.at.0 + PENDING_NS;
            ensure(untold.len() == 2, "one party is not told the securities")?;
            ensure(!has_closed || has_grace, "a trade is undefined after the close")
        })
    }
}

impl Collateral {
    fn allocate(&mut self, record: &Record<'_>, it: &CollateralAllocated<'_>, tally: &mut Tally) -> Verdict {
        let own = self.undefined.get_mut(&it.trade).filter(|own| own.untold.contains(&it.participant));
        let own = own.ok_or("there is nothing to allocate")?;
        let pieces = || it.securities.iter();
        let is_as_given = matches!(record.command, Command::AllocateCollateral(given)
            if given.securities.iter().map(|it| (it.isin, it.qty)).eq(pieces().map(|it| (it.isin, it.qty))));
        ensure(is_as_given && record.sender == own.trade.seller, "the seller did not choose these")?;
        ensure(pieces().map(|it| it.qty.0).sum::<u64>() == own.trade.qty.0, "the amounts do not add up")?;
        let end_cash: i64 = pieces().map(|it| it.end_cash.cents()).sum();
        ensure(end_cash == it.end_cash.cents(), "the end cash does not add up")?;
        own.untold.retain(|&party| party != it.participant);
        if tally.note_if(Case::Allocated, own.untold.is_empty()) {
            tally.note_if(Case::AllocatedAcrossStart, own.has_restarted);
            self.undefined.remove(&it.trade);
        }
        Ok(())
    }
}
