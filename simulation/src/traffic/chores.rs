//! What a member has been asked to answer. It forgets late or never, so some answers come too late.

use cedola_protocol::events::{Event, MatchNews};
use cedola_protocol::*;

use crate::dice::Dice;

#[derive(Clone, Debug)]
pub(super) enum Chore {
    Answer(MatchNews),
    Allocate { trade: u64, qty: Qty },
    Quote { to: Code, id: u64, legs: usize },
    Accept { id: u64, dealer: Code, prices: Vec<Option<Price>> },
    Withdraw { id: u64 },
}

#[derive(Debug, Default)]
pub(super) struct Chores {
    waiting: Vec<Chore>,
    /// Each sale's number and quantity.
    sales: Vec<(u64, Qty)>,
}

impl Chores {
    pub(super) fn take(&mut self, event: &Event<'_>) {
        match *event {
            Event::Fill(it) if it.side == Side::Sell => self.sales.push((it.trade, it.qty)),
            Event::MatchNews(it) => {
                self.waiting.retain(|chore| !matches!(chore, Chore::Answer(old) if old.number == it.number));
                self.waiting.extend((it.stage == MatchStage::Pending).then_some(Chore::Answer(it)));
            }
            Event::CollateralNews(it) => {
                let sale = self.sales.iter().rfind(|sale| sale.0 == it.trade);
                self.waiting.extend(sale.map(|&(trade, qty)| Chore::Allocate { trade, qty }));
            }
            Event::RfqOpened(it) if it.participant == it.requester => {
                self.waiting.push(Chore::Withdraw { id: it.id })
            }
            Event::RfqOpened(it) => {
                self.waiting.push(Chore::Quote { to: it.requester, id: it.id, legs: it.legs.len() })
            }
            Event::RfqQuoted(it) if it.participant == it.requester => {
                self.waiting.push(Chore::Accept {
                    id: it.id,
                    dealer: it.dealer,
                    prices: it.prices.iter().collect(),
                });
            }
            Event::StreamStarted(_) => self.waiting.retain(|chore| matches!(chore, Chore::Allocate { .. })),
            _ => {}
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.waiting.is_empty()
    }

    /// Mostly the latest. Now and then one is left to be done again.
    pub(super) fn next(&mut self, dice: &mut Dice) -> Option<Chore> {
        let last = self.waiting.len().checked_sub(1)?;
        let place = if dice.one_in(3) { dice.usize(..=last) } else { last };
        Some(if dice.one_in(5) { self.waiting[place].clone() } else { self.waiting.remove(place) })
    }
}
