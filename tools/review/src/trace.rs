//! The life of one quote, order, registration or trade.

use std::collections::BTreeSet;
use std::{fmt, io};

use cedola_protocol::events::{Accepted, Event, Halted, PhaseChanged, Suspended};
use cedola_protocol::schema::Route;
use cedola_protocol::{Code, Message, Symbol};
use serde_json::Value;

use crate::explanation::Explainer;
use crate::records::{Records, Stored};
use crate::{Error, Explanation, History, Item, Point, Window};

/// Public events that end or start the trading of whatever rests.
const MARKET_CAUSES: [u16; 3] = [Halted::INFO.id, Suspended::INFO.id, PhaseChanged::INFO.id];

/// What to trace.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Subject {
    /// A quote or an order.
    Entered(Entered),
    /// The trade with this number.
    Trade(u64),
    /// The registration with this number.
    Registration(u64),
}

/// What a trace has seen of a quote or an order, which decides what later records concern it.
#[derive(Default)]
struct Life {
    trades: BTreeSet<u64>,
    /// Whether it is an order that was stored, so that a `cancel` can mean it.
    is_stored: bool,
}

/// A participant's quote or order. An id that it has used more than once stands for every use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Entered {
    participant: Code,
    id: u64,
    is_quote: bool,
    instrument: Option<Symbol>,
}

impl fmt::Display for Subject {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Trade(number) => write!(f, "trade {number}"),
            Self::Registration(number) => write!(f, "registration {number}"),
            Self::Entered(Entered { participant, id, is_quote, instrument }) => {
                write!(f, "{} {id} of {participant}", if is_quote { "quote" } else { "order" })?;
                instrument.map_or(Ok(()), |instrument| write!(f, " on {instrument}"))
            }
        }
    }
}

impl Entered {
    /// A quote, on one instrument or on any.
    pub fn quote(participant: Code, id: u64, instrument: Option<Symbol>) -> Self {
        Self { participant, id, is_quote: true, instrument }
    }

    /// An order, a mid-price order or a registration, on one instrument or on any.
    pub fn order(participant: Code, id: u64, instrument: Option<Symbol>) -> Self {
        Self { participant, id, is_quote: false, instrument }
    }

    /// What a confirmation is of.
    fn of(item: &Item) -> Option<Self> {
        let value = item.value();
        let (participant, id) = (value["participant"].as_str()?.parse().ok()?, value["id"].as_u64()?);
        Some(Self { participant, id, is_quote: value["quote"].as_bool()?, instrument: item.instrument() })
    }

    fn has_id(&self, fields: &Value) -> bool {
        fields["id"] == self.id
            && self.instrument.is_none_or(|symbol| fields["instrument"] == *symbol.to_str())
    }

    /// Quotes and orders have ids of their own. An answer is about what its command was.
    fn is_of_its_kind(&self, item: &Item, command: &Item, life: &Life) -> bool {
        let subject = if item.is_command() || item.info.route == Route::ToSender { command } else { item };
        let value = subject.value();
        match value["saved"].as_str().unwrap_or(subject.kind()) {
            "quote" | "mass_quote" | "resting_side" => self.is_quote,
            "order" | "mid_order" | "register" | "registration" | "stored_order" => !self.is_quote,
            "cancel" => self.is_quote || life.is_stored,
            "fill" => value["quote"] == self.is_quote,
            "cancelled" => (value["method"] == "book") == self.is_quote,
            _ => false,
        }
    }

    fn is_named_by(&self, item: &Item, command: &Item, life: &Life) -> bool {
        let value = item.value();
        let is_owner = match value["participant"].as_str() {
            Some(participant) => participant == self.participant.to_str(),
            None => item.sender == Some(self.participant),
        };
        let groups =
            value.as_object().into_iter().flat_map(|object| object.values().filter_map(Value::as_array));
        is_owner
            && self.is_of_its_kind(item, command, life)
            && groups.flatten().chain([value]).any(|fields| self.has_id(fields))
    }

    /// The part of a record that concerns it, or nothing.
    fn select(&self, stored: &Stored<'_>, life: &mut Life) -> Result<Vec<Item>, Error> {
        let is_in_dispute = || {
            stored
                .events()
                .any(|it| matches!(it, Ok(Event::DisputeNews(it)) if life.trades.contains(&it.trade)))
        };
        let may_concern = stored.may_name(self.participant)
            && (stored.may_hold(&self.id.to_le_bytes())
                || stored.command_info()?.name == "restore"
                || (!life.trades.is_empty() && is_in_dispute()))
            && self.instrument.is_none_or(|symbol| stored.may_hold(symbol.to_str().as_bytes()));
        if !may_concern {
            return Ok(Vec::new());
        }
        let (mut command, events) = (stored.command_item()?, stored.event_items()?);
        let is_own_command = self.is_named_by(&command, &command, life);
        life.is_stored |=
            is_own_command && (command.value()["tif"] == "fas" || command.value()["saved"] == "stored_order");
        // An answer such as `accepted` to a `mass_cancel` has an id of 0 that names nothing.
        let names_it = |item: &Item, life: &Life| {
            (is_own_command || item.sender.is_none()) && self.is_named_by(item, &command, life)
        };
        let trades: Vec<_> = events.iter().filter(|item| names_it(item, life)).filter_map(trade_of).collect();
        life.trades.extend(trades);
        let answers_all =
            |item: &Item| is_own_command && item.sender.is_some() && item.instrument().is_none();
        let is_of_its_trade = |item: &Item| {
            (item.info.route == Route::ToRecord || item.value()["participant"] == *self.participant.to_str())
                && trade_of(item).is_some_and(|trade| life.trades.contains(&trade))
        };
        let events = with_market_causes(events, |item| {
            names_it(item, life) || answers_all(item) || is_of_its_trade(item)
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

fn trade_of(item: &Item) -> Option<u64> {
    item.value()["trade"].as_u64()
}

/// The events that are wanted, and what happened to their market at the same instant.
fn with_market_causes(events: Vec<Item>, is_wanted: impl Fn(&Item) -> bool) -> Vec<Item> {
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

/// The part of a record that concerns the trade or the registration with a number, or nothing.
fn select_numbered(key: &str, number: u64, stored: &Stored<'_>) -> Result<Vec<Item>, Error> {
    // Most records are a quote and its answer, and writing their JSON would take most of the time.
    let is_routine = |name| matches!(name, "accepted" | "levels");
    if !stored.may_hold(&number.to_le_bytes())
        || stored.command_info()?.name == "inquire"
        || (stored.command_info()?.name.ends_with("quote")
            && stored.events().all(|event| event.is_ok_and(|event| is_routine(event.info().name))))
    {
        return Ok(Vec::new());
    }
    let (command, events) = (stored.command_item()?, stored.event_items()?);
    let is_named = |item: &Item| item.value()[key] == number;
    // A registration that is accepted ends in the next trade of its record.
    let mut after_acceptance =
        events.iter().skip_while(|item| !(is_named(item) && item.value()["stage"] == "accepted"));
    let becomes = after_acceptance.find_map(trade_of);
    let names_it = |item: &Item| is_named(item) || becomes.is_some_and(|trade| trade_of(item) == Some(trade));
    let is_own_command = names_it(&command);
    if !is_own_command && !events.iter().any(names_it) {
        return Ok(Vec::new());
    }
    let parties: Vec<_> = events.iter().filter(|item| names_it(item)).filter_map(Entered::of).collect();
    let ends_party = |item: &Item| {
        trade_of(item).is_none()
            && parties.iter().any(|party| party.is_named_by(item, &command, &Life::default()))
    };
    let events = with_market_causes(events, |item| {
        names_it(item)
            || ends_party(item)
            || item.kind() == "incident"
            || (is_own_command && item.info.route == Route::ToSender)
    });
    Ok([command].into_iter().chain(events).collect())
}

impl History {
    /// Gives `each` every item of the window that concerns `subject`, in order, with the commands that
    /// caused them. For a trade, the commands that last entered its resting sides come first, or
    /// else the negotiation that it was registered from.
    pub fn trace(
        &self,
        subject: Subject,
        window: Window,
        mut each: impl FnMut(&Item, Option<&Explanation>) -> io::Result<()>,
    ) -> Result<(), Error> {
        let (mut records, mut explainer, mut found) =
            (Records::new(self, window)?, Explainer::new(self)?, false);
        let mut life = Life::default();
        while let Some(stored) = records.next()? {
            let mut items = match subject {
                Subject::Entered(entered) => entered.select(&stored, &mut life)?,
                Subject::Trade(number) => select_numbered("trade", number, &stored)?,
                Subject::Registration(number) => select_numbered("registration", number, &stored)?,
            };
            if matches!(subject, Subject::Trade(_)) && items.iter().any(|item| item.kind() == "trade") {
                let earlier = Window { to: Some(Point::Seq(stored.seq() - 1)), ..window };
                let before = match items[0].value()["registration"].as_u64() {
                    Some(number) => self.negotiation(number, earlier)?,
                    None => self.origins(&items, earlier)?,
                };
                items = [before, items].concat();
            }
            found |= !items.is_empty();
            items.iter().try_for_each(|item| each(item, explainer.explain(item).as_ref()))?;
        }
        let place = if window == Window::default() { "journal" } else { "window" };
        if found { Ok(()) } else { Err(Error::Question(format!("the {place} has no {subject}"))) }
    }

    fn negotiation(&self, registration: u64, window: Window) -> Result<Vec<Item>, Error> {
        let (mut records, mut items) = (Records::new(self, window)?, Vec::new());
        while let Some(stored) = records.next()? {
            items.extend(select_numbered("registration", registration, &stored)?);
        }
        Ok(items)
    }

    /// The last accepted command of each party that was resting when `trade`, a command and its events, met it.
    fn origins(&self, trade: &[Item], window: Window) -> Result<Vec<Item>, Error> {
        let is_resting = |party: &Entered| !party.is_named_by(&trade[0], &trade[0], &Life::default());
        let mut origins: Vec<(_, Option<Item>)> =
            trade.iter().filter_map(Entered::of).filter(is_resting).map(|party| (party, None)).collect();
        let mut records = Records::new(self, window)?;
        while let Some(stored) = records.next()? {
            for (party, origin) in &mut origins {
                let items = party.select(&stored, &mut Life::default())?;
                let is_entry =
                    |item: &Item| item.info.id == Accepted::INFO.id || item.value().get("saved").is_some();
                if items.iter().any(is_entry) {
                    *origin = items.into_iter().next();
                }
            }
        }
        let mut commands: Vec<_> = origins.into_iter().filter_map(|(_, origin)| origin).collect();
        commands.sort_by_key(Item::seq);
        Ok(commands)
    }
}
