//! Follows every quoted unit through the engine's own events: none is traded twice, and none leaks.

use std::collections::{BTreeMap, BTreeSet};

use cedola_protocol::commands::Command;
use cedola_protocol::events::Event;
use cedola_protocol::scenario::Step;
use cedola_protocol::{Code, MatchStage, Side, Symbol};
use serde_json::json;

use crate::player::Player;

#[derive(Default)]
pub(crate) struct Ledger {
    /// What each side's owner can work out to be open.
    open: BTreeMap<(Code, Symbol, u64, bool), u64>,
    matches: BTreeSet<u64>,
    entered: u64,
    traded: u64,
    /// With what was replaced, or refused when its quote had gone.
    cancelled: u64,
}

impl Ledger {
    fn side(&mut self, owner: Code, instrument: Symbol, id: u64, side: Side) -> &mut u64 {
        self.open.entry((owner, instrument, id, side == Side::Buy)).or_default()
    }

    /// On repo, where every bilateral fill of a quote was reserved first.
    pub(crate) fn follow(&mut self, step: &Step, player: &Player) {
        let mut quotes = match step.command() {
            Command::Quote(it) => vec![[it.bid, it.ask]],
            Command::MassQuote(it) => it.quotes.iter().map(|it| [it.bid, it.ask]).collect(),
            _ => Vec::new(),
        }
        .into_iter();
        for event in player.events() {
            match event {
                Event::Rejected(_) => drop(quotes.next()),
                Event::Accepted(it) => {
                    for (new, side) in quotes.next().into_iter().flatten().zip([Side::Buy, Side::Sell]) {
                        let qty = new.map_or(0, |new| new.qty.0);
                        let open = self.side(step.stamp.by.unwrap(), it.instrument.unwrap(), it.id, side);
                        self.cancelled += std::mem::replace(open, qty);
                        self.entered += qty;
                    }
                }
                Event::MatchNews(it) => {
                    let Some(id) = it.quote_id else { continue };
                    let is_new = self.matches.insert(it.number);
                    let open = self.side(it.participant, it.instrument, id, it.side);
                    match it.stage {
                        MatchStage::Pending if is_new => *open -= it.qty.0,
                        _ if it.returned => *open += it.qty.0,
                        MatchStage::Refused | MatchStage::Cancelled => self.cancelled += it.qty.0,
                        _ => {}
                    }
                }
                Event::Fill(it) if it.quote => {
                    self.traded += it.qty.0;
                    let open = self.side(it.participant, it.instrument, it.id, it.side);
                    *open -= if it.counterparty.is_none() { it.qty.0 } else { 0 };
                    assert_eq!(it.left.0, *open, "{it:?}");
                }
                Event::Cancelled(it) => {
                    self.cancelled += it.qty.0;
                    let open = self.side(it.participant, it.instrument, it.id, it.side);
                    assert_eq!(it.qty.0, std::mem::take(open), "{it:?}");
                }
                _ => {}
            }
        }
    }

    /// Asks the engine what is open and what is reserved.
    pub(crate) fn audit(&self, player: &mut Player, participants: impl Iterator<Item = Code>) {
        let (mut open, mut reserved_twice) = (0, 0);
        for (by, topic) in participants.flat_map(|by| [(by, "quotes"), (by, "exposures")]) {
            let mut next = Some(0);
            while let Some(from) = next.take() {
                player.accept(&json!({"op": "inquire", "by": by, "topic": topic, "from": from}).to_string());
                for event in player.events() {
                    match event {
                        Event::QuoteRow(it) => open += it.qty.0,
                        Event::ExposureRow(it) => reserved_twice += it.pending.0,
                        Event::InquiryEnded(it) => next = it.next,
                        _ => {}
                    }
                }
            }
        }
        assert_eq!(open, self.open.values().sum::<u64>());
        assert_eq!(open + reserved_twice / 2 + self.traded + self.cancelled, self.entered);
    }
}
