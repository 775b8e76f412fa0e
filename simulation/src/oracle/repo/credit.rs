//! Credit lines, held against the bilateral business that is pending or open.

use std::collections::BTreeMap;

use cedola_protocol::commands::Command;
use cedola_protocol::events::Event;
use cedola_protocol::{Code, Date, MatchStage, Method, Qty};

use crate::oracle::rule::{Record, Rule, Verdict, ensure};
use crate::{Case, Invariant, Tally};

type Pair = [Code; 2];

#[derive(Debug, Default)]
pub(super) struct Credit {
    /// The limit and the block, as commanded, by who set them and for whom.
    lines: BTreeMap<Pair, (Option<Qty>, bool)>,
    pending: BTreeMap<u64, (Pair, u64)>,
    /// Each with its end.
    open: BTreeMap<u64, (Pair, u64, Date)>,
    trade_date: Date,
}

impl Rule for Credit {
    fn invariant(&self) -> Invariant {
        Invariant::CreditHolds
    }

    fn take(&mut self, record: &Record<'_>, event: &Event<'_>, tally: &mut Tally) -> Verdict {
        match *event {
            Event::Accepted(_) if let Command::SetCredit(it) = record.command => {
                self.lines.insert([record.sender, it.counterparty], (it.limit, it.blocked));
            }
            Event::CreditLine(it) => {
                tally.note_if(Case::LineAcrossStart, record.is_restart());
                let own = self.line([it.participant, it.counterparty]);
                return ensure(own == (it.limit, it.blocked), "this is not the line that was set");
            }
            Event::MatchNews(it) if it.stage != MatchStage::Pending => drop(self.pending.remove(&it.number)),
            Event::MatchNews(it) if !self.pending.contains_key(&it.number) => {
                let parties = [it.participant, it.counterparty];
                self.check_room(parties, it.qty, tally)?;
                self.pending.insert(it.number, (parties, it.qty.0));
            }
            Event::Trade(it) if !it.ccp => {
                // A match had its room when it opened.
                if it.method != Method::Book {
                    self.check_room([it.buyer, it.seller], it.qty, tally)?;
                }
                let end = it.end.filter(|&end| end > self.trade_date);
                self.open.extend(end.map(|end| (it.trade, ([it.buyer, it.seller], it.qty.0, end))));
            }
            Event::TradeCancelled(it) => drop(self.open.remove(&it.trade)),
            Event::PhaseChanged(it) => {
                self.trade_date = it.trade_date;
                self.open
                    .retain(|_, &mut (.., end)| !tally.note_if(Case::ExposureEnded, end <= it.trade_date));
            }
            Event::ExposureRow(it) => {
                tally.note_if(Case::ExposureRow, it.pending.0 > 0 && it.open.0 > 0);
                let pair = [record.sender, it.counterparty];
                let holds = self.exposure(pair) == [it.pending.0, it.open.0]
                    && self.line(pair) == (it.limit, it.blocked);
                return ensure(holds, "this is not their exposure and line");
            }
            _ => {}
        }
        Ok(())
    }
}

impl Credit {
    fn line(&self, pair: Pair) -> (Option<Qty>, bool) {
        self.lines.get(&pair).copied().unwrap_or_default()
    }

    /// What is pending, and what is open.
    fn exposure(&self, [one, other]: Pair) -> [u64; 2] {
        let own = |pair: Pair, qty| if pair == [one, other] || pair == [other, one] { qty } else { 0 };
        [
            self.pending.values().map(|it| own(it.0, it.1)).sum(),
            self.open.values().map(|it| own(it.0, it.1)).sum(),
        ]
    }

    fn check_room(&self, [one, other]: Pair, qty: Qty, tally: &mut Tally) -> Verdict {
        let total = self.exposure([one, other]).iter().sum::<u64>() + qty.0;
        [[one, other], [other, one]].into_iter().try_for_each(|pair| {
            let (limit, blocked) = self.line(pair);
            tally.note_if(Case::WithinLimit, limit.is_some());
            ensure(!blocked && limit.is_none_or(|limit| total <= limit.0), "a credit line is passed")
        })
    }
}
