//! The tables of one participant, from the events that name it.

use std::collections::{BTreeMap, VecDeque};

use cedola_engine::Segment;
use cedola_protocol::events::{Event, ParticipantState, QuoteRow, RfqNews};
use cedola_protocol::{Code, MatchStage, RegistrationStage, RfqStage, Side, Timestamp, TradeCause};
use serde_json::{Value, json};

use super::names::Name;
use super::shelf::Shelf;
use crate::json::{copy, event_value, remove, text_of, text_with};

const ENDED_REQUESTS_STAY_NS: i64 = 600_000_000_000;
const MAX_ENDED_REQUESTS: usize = 200;
const MAX_NEWS: usize = 200;

#[derive(Debug, Default)]
pub(super) struct Firm {
    pub(super) shelf: Shelf,
    /// The frame in which it was last rendered.
    pub(super) frame: u128,
    /// What `quotes` shows, by key.
    quotes: BTreeMap<String, Vec<QuoteRow>>,
    /// The record as of which it does.
    quotes_seq: u64,
    ended_requests: VecDeque<(Timestamp, String)>,
}

impl Firm {
    pub(super) fn take(&mut self, event: &Event<'_>, replica: &Segment) {
        let shelf = &mut self.shelf;
        match *event {
            Event::ParticipantState(it) => self.show_membership(it, replica),
            Event::CreditLine(it) => shelf.put(Name::Credit, it.counterparty, text_of(event)),
            Event::Axe(it) if it.bid.or(it.ask).is_none() => shelf.remove(Name::Axes, it.number),
            Event::Axe(it) => shelf.put(Name::Axes, it.number, text_of(event)),
            Event::Registration(it) => {
                let is_open = matches!(it.stage, RegistrationStage::Waiting | RegistrationStage::YourTurn);
                shelf.put(Name::Registrations, it.registration, text_of(event));
                shelf.hold(Name::Registrations, it.registration, is_open);
            }
            Event::MatchNews(it) => {
                shelf.put(Name::Matches, it.number, text_of(event));
                shelf.hold(Name::Matches, it.number, it.stage == MatchStage::Pending);
            }
            Event::RfqOpened(it) => {
                let (key, mut row) = (format!("{}/{}", it.requester, it.id), event_value(event));
                (row["quotes"], row["news"], row["open"]) = (json!({}), json!([]), true.into());
                self.ended_requests.retain(|ended| ended.1 != key);
                shelf.remove(Name::Requests, &key);
                shelf.put(Name::Requests, &key, row.to_string());
                shelf.hold(Name::Requests, key, true);
            }
            Event::RfqQuoted(it) => {
                shelf.edit(Name::Requests, format!("{}/{}", it.requester, it.id), |row| {
                    row["quotes"][it.dealer.to_string()] = event_value(event);
                })
            }
            Event::RfqNews(it) => self.follow_request(it),
            _ => self.follow_trade(event, replica),
        }
    }

    pub(super) fn show_membership(&mut self, state: ParticipantState, replica: &Segment) {
        let rights = json!(replica.rights_of(&state.participant));
        self.shelf.put(Name::Me, "me", text_with(&state.into(), |out| out.literal("rights", rights)));
    }

    fn follow_request(&mut self, news: RfqNews) {
        let key = format!("{}/{}", news.requester, news.id);
        let is_over = match news.stage {
            RfqStage::Declined => news.dealer == Some(news.participant),
            stage => {
                [RfqStage::Done, RfqStage::Withdrawn, RfqStage::Expired, RfqStage::Cancelled].contains(&stage)
            }
        };
        self.shelf.edit(Name::Requests, &key, |row| {
            row["open"] = (!is_over).into();
            if let Some(all) = row["news"].as_array_mut() {
                all.push(event_value(&news.into()));
                all.drain(..all.len().saturating_sub(MAX_NEWS));
            }
        });
        if is_over {
            self.ended_requests.push_back((news.at, key));
            self.forget_requests(news.at);
        }
    }

    pub(super) fn forget_requests(&mut self, now: Timestamp) {
        while let Some((at, key)) = self.ended_requests.front()
            && (self.ended_requests.len() > MAX_ENDED_REQUESTS || at.0 + ENDED_REQUESTS_STAY_NS <= now.0)
        {
            self.shelf.remove(Name::Requests, key);
            self.ended_requests.pop_front();
        }
    }

    fn follow_trade(&mut self, event: &Event<'_>, replica: &Segment) {
        let shelf = &mut self.shelf;
        match *event {
            Event::Fill(it) => {
                shelf.put(Name::Fills, it.trade, text_with(event, |out| out.literal("cancelled", false)))
            }
            Event::FillChanged(it) if it.cause == TradeCause::Amended => {
                shelf.edit(Name::Fills, it.trade, |row| {
                    copy(
                        row,
                        &event_value(event),
                        &["cause", "price", "yield_pct", "accrued", "cash", "unvalued", "end_cash"],
                    );
                })
            }
            Event::FillChanged(it) => {
                for name in [Name::Fills, Name::Collateral] {
                    shelf.edit(name, it.trade, |row| mark_cancelled(row, it.cause));
                }
            }
            Event::FillCleared(it) => {
                shelf.edit(Name::Fills, it.trade, |row| row["awaits_ccp"] = false.into())
            }
            Event::SplitMade(it) => {
                shelf.edit(Name::Fills, it.trade, |row| row["split"] = event_value(event))
            }
            Event::DisputeNews(it) => {
                shelf.edit(Name::Fills, it.trade, |row| row["dispute"] = event_value(event))
            }
            Event::CollateralNews(it) => {
                let qty = replica.registered_trade(it.trade).map_or(0, |trade| trade.qty.0);
                let mut row = event_value(event);
                row["qty"] = qty.into();
                copy(
                    &mut row,
                    &shelf.get(Name::Collateral, it.trade).unwrap_or_default(),
                    &["cancelled", "cause"],
                );
                shelf.put(Name::Collateral, it.trade, row.to_string());
            }
            Event::CollateralAllocated(it) => {
                let allocated = event_value(event);
                shelf.edit(Name::Collateral, it.trade, |row| {
                    copy(row, &allocated, &["securities", "late", "end_cash"])
                });
                shelf.edit(Name::Fills, it.trade, |row| copy(row, &allocated, &["end_cash"]));
            }
            _ => {
                if let Some(trade) = polled_trade(event) {
                    shelf.edit(Name::Fills, trade, |row| row["poll"] = event_value(event));
                }
            }
        }
    }

    /// Drops the trades that can no longer change.
    pub(super) fn begin_day(&mut self, replica: &Segment) {
        for name in [Name::Fills, Name::Collateral] {
            let retired =
                self.shelf.numbers(name).into_iter().filter(|&it| replica.registered_trade(it).is_none());
            retired.for_each(|trade| self.shelf.remove(name, trade));
        }
    }

    pub(super) fn forget_unsaved_fields(&mut self, trade: u64) {
        self.shelf.edit(Name::Fills, trade, |row| remove(row, &["quote", "left"]));
    }

    /// Quotes come from the replica, since no event repeats one to its owner.
    pub(super) fn render_quotes(&mut self, firm: Code, replica: &Segment, seq: u64) {
        if std::mem::replace(&mut self.quotes_seq, seq) == seq {
            return;
        }
        let mut quotes = BTreeMap::<_, Vec<_>>::new();
        for side in replica.quotes_of(&firm) {
            quotes.entry(format!("{}/{}/{}", side.instrument, side.method, side.id)).or_default().push(side);
        }
        self.quotes
            .keys()
            .filter(|&key| !quotes.contains_key(key))
            .for_each(|key| self.shelf.remove(Name::Quotes, key));
        for (key, sides) in quotes.iter().filter(|&(key, sides)| self.quotes.get(key) != Some(sides)) {
            let mut row = json!({ "instrument": sides[0].instrument, "id": sides[0].id, "method": sides[0].method.as_str() });
            for it in sides {
                row[if it.side == Side::Buy { "bid" } else { "ask" }] = json!({ "price": it.price, "qty": it.qty.0, "displayed": it.displayed.0, "reserved": it.reserved.0 });
            }
            self.shelf.put(Name::Quotes, key, row.to_string());
        }
        self.quotes = quotes;
    }
}

/// The trade of any of the three results of a poll.
pub(super) fn polled_trade(event: &Event<'_>) -> Option<u64> {
    match event {
        Event::PollResult(it) => Some(it.trade),
        Event::RatePollResult(it) => Some(it.trade),
        Event::ValuePollResult(it) => Some(it.trade),
        _ => None,
    }
}

/// A trade from a snapshot has no cause.
pub(super) fn mark_cancelled(row: &mut Value, cause: TradeCause) {
    row["cancelled"] = true.into();
    if cause != TradeCause::Unknown {
        row["cause"] = cause.as_str().into();
    }
}
