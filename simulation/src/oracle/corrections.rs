//! The trades that stand, kept from the register's events alone, and all that must agree with them.

use std::collections::{BTreeMap, BTreeSet};

use cedola_protocol::events::{Event, Statistics, Trade};
use cedola_protocol::{Code, Date, Method, Phase, Price};

use crate::failure::{Checked, Invariant};

/// Who is told that a trade has which price and whether it is cancelled. No code stands for the feed.
type Word = (u64, Option<Code>, Price, bool);

#[derive(Debug, Default)]
pub(super) struct Corrections {
    /// Each with its trading day.
    standing: BTreeMap<u64, (Trade, Date)>,
    /// The negotiated repos and deferred trades that the feed has not been told of.
    unpublished: BTreeSet<u64>,
    today: Date,
}

impl Corrections {
    pub(super) fn take(&mut self, seq: u64, events: &[Event<'_>]) -> Checked {
        let (mut owed, mut given) = (Vec::new(), Vec::new());
        for event in events {
            let holds = self.take_event(event, &mut owed, &mut given);
            Invariant::CorrectionsHold.require(holds, || format!("record {seq} holds {event:?}"))?;
        }
        owed.sort_unstable();
        given.sort_unstable();
        Invariant::CorrectionsHold
            .require(owed == given, || format!("record {seq} owes {owed:?}, and gives {given:?}"))
    }

    fn take_event(&mut self, event: &Event<'_>, owed: &mut Vec<Word>, given: &mut Vec<Word>) -> bool {
        let mut tell = |it: &Trade, cancelled| {
            let feed = (!self.unpublished.contains(&it.trade)).then_some(None);
            let audience = [Some(it.buyer), Some(it.seller)].into_iter().chain(feed);
            owed.extend(audience.map(|to| (it.trade, to, it.price, cancelled)));
        };
        match *event {
            Event::PhaseChanged(it) if it.phase != Phase::Closed => self.today = it.trade_date,
            Event::Trade(it) => {
                self.standing.insert(it.trade, (it, self.today));
                self.unpublished.extend(
                    (it.deferred || (it.end.is_some() && it.method != Method::Book)).then_some(it.trade),
                );
            }
            Event::TradeCleared(it) => {
                return self
                    .standing
                    .get_mut(&it.trade)
                    .is_some_and(|(trade, _)| std::mem::take(&mut trade.awaits_ccp));
            }
            Event::TradePublished(it) => {
                self.unpublished.remove(&it.trade);
                return self.standing.get(&it.trade).is_some_and(|(trade, _)| !trade.awaits_ccp);
            }
            Event::TradeCancelled(it) => match self.standing.remove(&it.trade) {
                Some((trade, _)) => tell(&trade, true),
                None => return false,
            },
            Event::TradeAmended(it) => match self.standing.get_mut(&it.trade) {
                Some((trade, _)) if trade.price == it.old_price => {
                    trade.price = it.price;
                    tell(trade, false);
                }
                _ => return false,
            },
            Event::FillChanged(it) => {
                given.push((it.trade, Some(it.participant), it.price, !self.standing.contains_key(&it.trade)))
            }
            Event::TradeCorrected(it) => given.push((it.trade, None, it.price, it.cancelled)),
            Event::DisputeNews(it) => return self.standing.contains_key(&it.trade),
            Event::TradeRow(it) => {
                return self.standing.get(&it.trade).map(|found| found.0.price)
                    == (!it.cancelled).then_some(it.price);
            }
            Event::Statistics(it) => return self.adds_up_to(&it),
            _ => {}
        }
        true
    }

    fn adds_up_to(&self, sums: &Statistics) -> bool {
        let own = self.standing.values().filter(|(trade, _)| {
            trade.instrument == sums.instrument && !self.unpublished.contains(&trade.trade)
        });
        let last = own.clone().next_back().map(|(trade, _)| (trade.price, trade.qty));
        let today = own.filter(|&&(_, date)| date == self.today).map(|(trade, _)| trade.qty.0);
        last == (sums.last_qty.0 > 0).then_some((sums.last_price, sums.last_qty))
            && today.fold((0, 0), |(trades, volume), qty| (trades + 1, volume + qty))
                == sums.today.map_or((0, 0), |day| (day.trades, day.volume.0))
    }
}

#[cfg(test)]
mod tests {
    use cedola_protocol::Qty;
    use cedola_protocol::events::{FillChanged, TradeCancelled, TradeCorrected, TradeRow};

    use super::*;

    #[test]
    fn a_cancellation_that_is_untold_repeated_or_forgotten_is_caught() {
        let cancellation: [Event<'_>; 4] = [
            TradeCancelled::default().into(),
            FillChanged::default().into(),
            FillChanged::default().into(),
            TradeCorrected { cancelled: true, ..Default::default() }.into(),
        ];
        let passes = |records: &[&[Event<'_>]]| {
            let mut corrections = Corrections::default();
            corrections.take(1, &[Trade { qty: Qty(5), ..Default::default() }.into()]).unwrap();
            records.iter().all(|events| corrections.take(2, events).is_ok())
        };
        assert!(passes(&[&cancellation, &[Statistics::default().into()]]));
        assert!(!passes(&[&cancellation[..3]]));
        assert!(!passes(&[&cancellation, &cancellation]));
        assert!(!passes(&[&cancellation, &[TradeRow::default().into()]]));
        assert!(!passes(&[&cancellation, &[Statistics { last_qty: Qty(5), ..Default::default() }.into()]]));
    }
}
