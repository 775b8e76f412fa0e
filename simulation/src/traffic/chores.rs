//! What a member has been asked to answer. It forgets late or never, so some answers come too late.

use std::collections::BTreeMap;

use cedola_protocol::events::{Event, MatchNews, RfqNews};
use cedola_protocol::*;

use crate::dice::Dice;

/// What a list of prices for a request has to fit.
#[derive(Clone, Copy, Debug)]
pub(super) struct Shape {
    pub(super) legs: usize,
    pub(super) in_yield: bool,
}

#[derive(Clone, Debug)]
pub(super) enum Chore {
    Answer(MatchNews),
    Allocate { trade: u64, qty: Qty },
    Quote { to: Code, id: u64, shape: Shape },
    Accept { id: u64, dealer: Code, prices: Vec<Option<Price>> },
    Withdraw { id: u64 },
    Execute { id: u64, shape: Shape },
    Extend { id: u64 },
    Honour { to: Code, id: u64 },
}

#[derive(Debug, Default)]
pub(super) struct Chores {
    waiting: Vec<Chore>,
    /// Each sale's number and quantity.
    sales: Vec<(u64, Qty)>,
    /// Its own requests that are in their collection phase.
    collecting: BTreeMap<u64, Shape>,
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
            Event::RfqOpened(it) if it.kind != RfqKind::Click => {
                let (id, shape) = (it.id, Shape { legs: it.legs.len(), in_yield: it.in_yield });
                if it.participant == it.requester {
                    self.waiting.push(Chore::Withdraw { id });
                    self.collecting.extend(it.collecting.then_some((id, shape)));
                } else {
                    self.waiting.push(Chore::Quote { to: it.requester, id, shape });
                }
            }
            Event::RfqNews(it) => self.follow_request(&it),
            Event::RfqQuoted(it) if it.participant == it.requester => {
                self.waiting.push(Chore::Accept {
                    id: it.id,
                    dealer: it.dealer,
                    prices: it.prices.iter().collect(),
                });
                self.waiting
                    .extend(self.collecting.get(&it.id).map(|&shape| Chore::Execute { id: it.id, shape }));
            }
            Event::StreamStarted(_) => self.waiting.retain(|chore| matches!(chore, Chore::Allocate { .. })),
            _ => {}
        }
    }

    fn follow_request(&mut self, it: &RfqNews) {
        let (id, is_own) = (it.id, it.participant == it.requester);
        match (it.stage, it.dealer) {
            (RfqStage::Executable, _) if is_own => {
                self.collecting.remove(&id);
                self.waiting.push(Chore::Extend { id });
            }
            (RfqStage::Lapsed, Some(dealer)) if is_own => {
                self.waiting.push(Chore::Accept { id, dealer, prices: Vec::new() })
            }
            (RfqStage::LastLook, _) if !is_own => self.waiting.push(Chore::Honour { to: it.requester, id }),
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
