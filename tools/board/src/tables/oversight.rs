//! The tables that only supervisors and auditors have.

use cedola_engine::Segment;
use cedola_protocol::commands::ExcludeTrade;
use cedola_protocol::events::Event;
use cedola_protocol::record::Frames;
use serde_json::{Value, json};

use super::firm::{mark_cancelled, polled_trade};
use super::names::Name;
use super::shelf::Shelf;
use crate::json::{copy, event_value, remove, text_of, text_with};

#[derive(Debug, Default)]
pub(super) struct Oversight {
    pub(super) shelf: Shelf,
}

impl Oversight {
    /// `seq` is the event's record, unless it comes from a snapshot.
    pub(super) fn take(&mut self, event: &Event<'_>, seq: Option<u64>, replica: &Segment) {
        match *event {
            Event::ParticipantState(it) => self.shelf.put(Name::Members, it.participant, text_of(event)),
            Event::Trade(it) => {
                let row = text_with(event, |out| {
                    seq.into_iter().for_each(|seq| out.literal("seq", seq));
                    ["cancelled", "excluded"].into_iter().for_each(|key| out.literal(key, false));
                });
                self.shelf.put(Name::Register, it.trade, row);
                if seq.is_none() {
                    self.shelf.edit(Name::Register, it.trade, |row| {
                        remove(row, &["aggressor", "late", "excluded"])
                    });
                }
            }
            Event::TradeCancelled(it) => self.change(it.trade, replica, |row| mark_cancelled(row, it.cause)),
            Event::TradeAmended(it) => self.change(it.trade, replica, |row| {
                copy(row, &event_value(event), &["price", "old_price", "yield_pct", "cash", "end_cash"]);
                row["cause"] = "amended".into();
            }),
            Event::TradeCleared(it) => self.change(it.trade, replica, |row| row["awaits_ccp"] = false.into()),
            Event::CollateralAllocated(it) => {
                self.change(it.trade, replica, |row| row["end_cash"] = json!(it.end_cash))
            }
            Event::DisputeNews(it) => {
                self.recall(it.trade, replica);
                let mut row = self.shelf.get(Name::Disputes, it.trade).unwrap_or_else(|| json!({}));
                row["dispute"] = event_value(event);
                self.shelf.put(Name::Disputes, it.trade, row.to_string());
                self.review(it.trade, replica);
            }
            _ => {
                if let Some(trade) = polled_trade(event) {
                    self.shelf.edit(Name::Disputes, trade, |row| row["poll"] = event_value(event));
                }
            }
        }
    }

    pub(super) fn exclude(&mut self, command: &ExcludeTrade, replica: &Segment) {
        self.change(command.trade, replica, |row| row["excluded"] = command.excluded.into());
    }

    /// A dispute ends silently when its trade leaves the engine's register.
    pub(super) fn review_disputes(&mut self, replica: &Segment) {
        self.shelf.numbers(Name::Disputes).into_iter().for_each(|trade| self.review(trade, replica));
    }

    fn change(&mut self, trade: u64, replica: &Segment, change: impl FnOnce(&mut Value)) {
        self.shelf.edit(Name::Register, trade, change);
        self.review(trade, replica);
    }

    /// Brings back a trade that has made room for newer ones.
    fn recall(&mut self, trade: u64, replica: &Segment) {
        if self.shelf.get(Name::Register, trade).is_none() {
            let mut events = Frames::default();
            replica.restate_trades([trade], &mut events);
            let entries = events.iter().filter_map(|event| Event::decode(event).ok());
            let entries = entries.filter(|event| matches!(event, Event::Trade(_) | Event::TradeCancelled(_)));
            entries.for_each(|event| self.take(&event, None, replica));
        }
    }

    fn review(&mut self, trade: u64, replica: &Segment) {
        let Some(mut row) = self.shelf.get(Name::Disputes, trade) else { return };
        let is_open = replica.is_disputed(trade);
        row["open"] = is_open.into();
        if let Some(entry) = self.shelf.get(Name::Register, trade) {
            row["trade"] = entry;
        }
        self.shelf.put(Name::Disputes, trade, row.to_string());
        [Name::Register, Name::Disputes].into_iter().for_each(|name| self.shelf.hold(name, trade, is_open));
    }
}
