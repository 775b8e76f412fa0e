//! What a participant has entered under an id of its own, and the records that concern it.

use std::collections::BTreeSet;
use std::fmt;

use cedola_protocol::events::{Event, Halted, PhaseChanged, Suspended};
use cedola_protocol::schema::Route;
use cedola_protocol::{Code, Message, Symbol};
use serde_json::Value;

use crate::records::Stored;
use crate::{Error, Item, requests};

/// Public events that end or start the trading of whatever rests.
const MARKET_CAUSES: [u16; 3] = [Halted::INFO.id, Suspended::INFO.id, PhaseChanged::INFO.id];

/// What a trace has seen of its subject, which decides what later records concern it.
#[derive(Default)]
pub(crate) struct Life {
    trades: BTreeSet<u64>,
    /// Whether it is an order that was stored, so that a `cancel` can mean it.
    is_stored: bool,
}

impl Life {
    /// One for which no record is too late to concern its subject, but for news of its trades.
    pub(crate) fn stored() -> Self {
        Self { is_stored: true, ..Self::default() }
    }

    pub(crate) fn trades(&self) -> impl Iterator<Item = u64> {
        self.trades.iter().copied()
    }
}

/// Each has ids of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    Quote,
    Order,
    Rfq,
}

/// A participant's quote, order or request for quote. An id that it has used more than once stands for
/// every use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Entered {
    participant: Code,
    id: u64,
    kind: Kind,
    instrument: Option<Symbol>,
}

impl fmt::Display for Entered {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let kind = match self.kind {
            Kind::Quote => "quote",
            Kind::Order => "order",
            Kind::Rfq => "request for quote",
        };
        write!(f, "{kind} {} of {}", self.id, self.participant)?;
        self.instrument.map_or(Ok(()), |instrument| write!(f, " on {instrument}"))
    }
}

impl Entered {
    /// A quote or an indication, on one instrument or on any.
    pub fn quote(participant: Code, id: u64, instrument: Option<Symbol>) -> Self {
        Self { participant, id, kind: Kind::Quote, instrument }
    }

    /// An order, a mid-price order or a registration, on one instrument or on any.
    pub fn order(participant: Code, id: u64, instrument: Option<Symbol>) -> Self {
        Self { participant, id, kind: Kind::Order, instrument }
    }

    /// A request for quote or a click, with what every dealer was told and answered.
    pub fn rfq(requester: Code, id: u64) -> Self {
        Self { participant: requester, id, kind: Kind::Rfq, instrument: None }
    }

    pub(crate) fn is_order(&self) -> bool {
        self.kind == Kind::Order
    }

    /// The quote or the order that a confirmation or a match is of.
    pub(crate) fn of(item: &Item) -> Option<Self> {
        let value = item.value();
        let kind =
            kind_of(item).filter(|&kind| kind != Kind::Rfq && matches!(item.kind(), "fill" | "match"))?;
        let (participant, id) = (value["participant"].as_str()?.parse().ok()?, own_id(value).as_u64()?);
        Some(Self { participant, id, kind, instrument: item.instrument() })
    }

    fn has_id(&self, fields: &Value) -> bool {
        *own_id(fields) == self.id
            && self.instrument.is_none_or(|symbol| fields["instrument"] == *symbol.to_str())
    }

    /// An answer is about what its command was.
    fn is_of_its_kind(&self, item: &Item, command: &Item, life: &Life) -> bool {
        let subject = if item.is_command() || item.info.route == Route::ToSender { command } else { item };
        kind_of(subject) == Some(self.kind) || (subject.kind() == "cancel" && life.is_stored)
    }

    pub(crate) fn is_named_by(&self, item: &Item, command: &Item, life: &Life) -> bool {
        let value = item.value();
        // A dealer's command names the requester.
        let addressee = Some(&command.value()["to"]).filter(|_| item.sender.is_some());
        let names = [value.get("requester"), value.get("participant"), addressee];
        let is_owner = match names.into_iter().flatten().find_map(Value::as_str) {
            // Its id may be another client's too, so it is found by its trade.
            _ if item.kind() == "fill" && self.kind == Kind::Rfq => false,
            Some(participant) => participant == self.participant.to_str(),
            None => item.sender == Some(self.participant),
        };
        let groups =
            value.as_object().into_iter().flat_map(|object| object.values().filter_map(Value::as_array));
        is_owner
            && self.is_of_its_kind(item, command, life)
            && groups.flatten().chain([value]).any(|fields| self.has_id(fields))
    }

    /// An answer that is taken is found by its matches. One that is rejected has only the order's id.
    fn is_answered_in_vain(&self, command: &Item, events: &[Item]) -> bool {
        self.kind == Kind::Order
            && command.kind() == "answer"
            && command.value()["id"] == self.id
            && command.names_participant(self.participant)
            && events.iter().any(|event| event.kind() == "rejected")
    }

    /// The part of a record that concerns it, or nothing.
    pub(crate) fn select(&self, stored: &Stored<'_>, life: &mut Life) -> Result<Vec<Item>, Error> {
        let is_followed =
            |event: Event<'_>| later_news_of(&event).is_some_and(|trade| life.trades.contains(&trade));
        let may_concern = stored.may_name(self.participant)
            && (stored.may_hold(&self.id.to_le_bytes())
                || stored.command_info()?.name == "restore"
                || (!life.trades.is_empty() && stored.events().flatten().any(is_followed)))
            && self.instrument.is_none_or(|symbol| stored.may_hold(symbol.to_str().as_bytes()));
        if !may_concern {
            return Ok(Vec::new());
        }
        let (mut command, events) = (stored.command_item()?, stored.event_items()?);
        let is_request = |request| self.kind == Kind::Rfq && request == (self.participant, self.id);
        let is_own_command = self.is_named_by(&command, &command, life)
            || self.is_answered_in_vain(&command, &events)
            || requests::of_command(stored).is_some_and(is_request);
        life.is_stored |=
            is_own_command && (command.value()["tif"] == "fas" || command.value()["saved"] == "stored_order");
        // An answer such as `accepted` to a `mass_cancel` has an id of 0 that names nothing.
        let names_it = |item: &Item, life: &Life| {
            (is_own_command || item.sender.is_none()) && self.is_named_by(item, &command, life)
        };
        let trades: Vec<_> = events.iter().filter(|item| names_it(item, life)).filter_map(trade_of).collect();
        life.trades.extend(trades);
        let made: Vec<_> =
            requests::trades(stored).into_iter().filter(|it| is_request(it.1)).map(|it| it.0).collect();
        life.trades.extend(&made);
        // What its own command shows to others has no id.
        let is_shown = |item: &Item| {
            (is_own_command && matches!(item.kind(), "executable" | "axe") && item.at() == command.at())
                || (item.kind() == "fill" && trade_of(item).is_some_and(|trade| made.contains(&trade)))
        };
        let answers_all =
            |item: &Item| is_own_command && item.sender.is_some() && item.instrument().is_none();
        let is_of_its_trade = |item: &Item| {
            (item.info.route == Route::ToRecord || item.value()["participant"] == *self.participant.to_str())
                && trade_of(item).is_some_and(|trade| life.trades.contains(&trade))
        };
        let events = with_market_causes(events, |item| {
            names_it(item, life) || answers_all(item) || is_of_its_trade(item) || is_shown(item)
        });
        if events.is_empty() && !is_own_command {
            return Ok(events);
        }
        if is_own_command {
            command.keep_entries(|entry| entry.get("id").is_none() || self.has_id(entry));
        }
        Ok([command].into_iter().chain(events).collect())
    }
}

/// What an item's id is of.
fn kind_of(item: &Item) -> Option<Kind> {
    let value = item.value();
    let quote_if = |is_quote| Some(if is_quote { Kind::Quote } else { Kind::Order });
    match value["saved"].as_str().unwrap_or(item.kind()) {
        "quote" | "mass_quote" | "resting_side" | "cancel" | "indicate" | "saved_indication" => {
            Some(Kind::Quote)
        }
        "click" => Some(Kind::Rfq),
        "order" | "mid_order" | "register" | "registration" | "stored_order" => Some(Kind::Order),
        "fill" if value["method"] == "rfq" || value["method"] == "click" => Some(Kind::Rfq),
        "fill" => quote_if(value["quote"] == true),
        "cancelled" => quote_if(value["method"] == "book"),
        "match" => quote_if(!value["quote_id"].is_null()),
        name => name.contains("rfq").then_some(Kind::Rfq),
    }
}

/// A match tells a quote's owner both the order's id and its own.
fn own_id(fields: &Value) -> &Value {
    fields.get("quote_id").filter(|id| !id.is_null()).unwrap_or(&fields["id"])
}

/// The trade of an event that does not say which quote or order it is of.
pub(crate) fn later_news_of(event: &Event<'_>) -> Option<u64> {
    match event {
        Event::DisputeNews(it) => Some(it.trade),
        Event::PollResult(it) => Some(it.trade),
        Event::RatePollResult(it) => Some(it.trade),
        Event::ValuePollResult(it) => Some(it.trade),
        Event::SplitMade(it) => Some(it.trade),
        Event::CollateralNews(it) => Some(it.trade),
        Event::CollateralAllocated(it) => Some(it.trade),
        Event::FillChanged(it) => Some(it.trade),
        Event::FillCleared(it) => Some(it.trade),
        _ => None,
    }
}

pub(crate) fn trade_of(item: &Item) -> Option<u64> {
    item.value()["trade"].as_u64()
}

/// The events that are wanted, and what happened to their market at the same instant.
pub(crate) fn with_market_causes(events: Vec<Item>, is_wanted: impl Fn(&Item) -> bool) -> Vec<Item> {
    let mut scenes: Vec<_> =
        events.iter().filter(|item| is_wanted(item)).map(|item| (item.at(), item.instrument())).collect();
    scenes.dedup();
    let is_cause = |item: &Item| {
        MARKET_CAUSES.contains(&item.info.id)
            && scenes.iter().any(|&(at, instrument)| {
                at == item.at() && item.instrument().is_none_or(|own| Some(own) == instrument)
            })
    };
    events.into_iter().filter(|item| is_wanted(item) || is_cause(item)).collect()
}
