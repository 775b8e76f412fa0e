//! The life of one quote, order, request for quote, registration, match or trade.

use std::{fmt, io};

use cedola_protocol::Message;
use cedola_protocol::events::{Accepted, Event};
use cedola_protocol::schema::Route;

use crate::entered::{Life, trade_of, with_market_causes};
use crate::explanation::Explainer;
use crate::records::{Records, Stored};
use crate::requests::RequestName;
use crate::{Entered, Error, Explanation, History, Item, Point, Window, requests};

/// What to trace.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Subject {
    /// A quote, an order or a request for quote.
    Entered(Entered),
    /// The trade with this number.
    Trade(u64),
    /// The registration with this number.
    Registration(u64),
    /// The bilateral match with this number.
    Match(u64),
}

impl fmt::Display for Subject {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Trade(number) => write!(f, "trade {number}"),
            Self::Registration(number) => write!(f, "registration {number}"),
            Self::Match(number) => write!(f, "match {number}"),
            Self::Entered(entered) => write!(f, "{entered}"),
        }
    }
}

impl Subject {
    /// The part of a record that concerns it, or nothing.
    pub(crate) fn select(self, stored: &Stored<'_>, life: &mut Life) -> Result<Vec<Item>, Error> {
        match self {
            Self::Entered(entered) => entered.select(stored, life),
            Self::Trade(number) => select_numbered(number, trade_of, stored),
            Self::Registration(number) => select_numbered(number, registration_of, stored),
            Self::Match(number) => select_numbered(number, match_of, stored),
        }
    }
}

fn registration_of(item: &Item) -> Option<u64> {
    item.value()["registration"].as_u64()
}

fn match_of(item: &Item) -> Option<u64> {
    let is_of_match = matches!(item.kind(), "match" | "answer");
    item.value()["number"].as_u64().filter(|_| is_of_match)
}

/// Whether a registration or a match ends here in a trade, which is then the next of its record.
fn is_concluded(item: &Item) -> bool {
    ["accepted", "timed_out"].iter().any(|stage| item.value()["stage"] == *stage)
}

fn select_numbered(
    number: u64,
    number_of: fn(&Item) -> Option<u64>,
    stored: &Stored<'_>,
) -> Result<Vec<Item>, Error> {
    // Most records are a quote and its answer, and writing their JSON would take most of the time.
    let (is_routine, kind) =
        (|name| matches!(name, "accepted" | "levels" | "names"), stored.command_info()?.name);
    if !stored.may_hold(&number.to_le_bytes())
        || kind == "inquire"
        || (kind.ends_with("quote")
            && stored.events().all(|event| event.is_ok_and(|event| is_routine(event.info().name))))
    {
        return Ok(Vec::new());
    }
    let (command, events) = (stored.command_item()?, stored.event_items()?);
    let is_named = |item: &Item| number_of(item) == Some(number);
    let becomes = events.iter().skip_while(|item| !(is_named(item) && is_concluded(item))).find_map(trade_of);
    let trade = events.iter().position(|item| item.kind() == "trade" && is_named(item));
    let just_before = events[..trade.unwrap_or(0)].iter().rev().take_while(|item| item.kind() != "trade");
    let was = just_before.filter(|item| is_concluded(item)).find_map(match_of);
    let names_it = |item: &Item| {
        is_named(item)
            || becomes.is_some_and(|trade| trade_of(item) == Some(trade))
            || was.is_some_and(|number| match_of(item) == Some(number))
    };
    let is_own_command = names_it(&command);
    if !is_own_command && !events.iter().any(names_it) {
        return Ok(Vec::new());
    }
    let parties: Vec<_> = events.iter().filter(|item| names_it(item)).filter_map(Entered::of).collect();
    let ends_party = |item: &Item| {
        trade_of(item).or(match_of(item)).is_none()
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

fn up_to(window: Window, item: &Item) -> Window {
    Window { to: Some(Point::Seq(item.seq() - 1)), ..window }
}

impl History {
    /// Gives `each` every item of the window that concerns `subject`, in order, with the commands that
    /// caused them. For a trade or a match, the commands that last entered its resting sides come first.
    /// So does the match, the registration or the request for quote that a trade came from.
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
            let items = subject.select(&stored, &mut life)?;
            let before = self.antecedents(subject, &stored, &items, window, !found)?;
            found |= !items.is_empty();
            before.iter().chain(&items).try_for_each(|item| each(item, explainer.explain(item).as_ref()))?;
        }
        let place = if window == Window::default() { "journal" } else { "window" };
        if found { Ok(()) } else { Err(Error::Question(format!("the {place} has no {subject}"))) }
    }

    /// What led to `items`, which are the part of a record that concerns `subject`.
    pub(crate) fn antecedents(
        &self,
        subject: Subject,
        stored: &Stored<'_>,
        items: &[Item],
        window: Window,
        is_first: bool,
    ) -> Result<Vec<Item>, Error> {
        match subject {
            Subject::Trade(number) if items.iter().any(|item| item.kind() == "trade") => {
                match requests::trades(stored).into_iter().find(|it| it.0 == number) {
                    Some((_, request)) => self.negotiation(request, up_to(window, &items[0])),
                    None => self.before_trade(items, window),
                }
            }
            Subject::Match(_) if is_first && items.first().is_some_and(|it| it.kind() == "order") => {
                self.origins(items, window)
            }
            _ => Ok(Vec::new()),
        }
    }

    /// What led to `trade`, which is a command and its events.
    fn before_trade(&self, trade: &[Item], window: Window) -> Result<Vec<Item>, Error> {
        let (command, earlier) = (&trade[0], up_to(window, &trade[0]));
        if let Some(number) = trade[1..].iter().find_map(match_of) {
            let items = self.gather(Subject::Match(number), earlier)?;
            // The quote may have been replaced since it was matched.
            let made: Vec<_> =
                items.iter().take_while(|item| item.seq() == items[0].seq()).cloned().collect();
            return Ok([self.origins(&made, window)?, items].concat());
        }
        match registration_of(command) {
            Some(number) => self.gather(Subject::Registration(number), earlier),
            None => self.origins(trade, window),
        }
    }

    /// The last request of this name in the window. The id may have served earlier ones.
    fn negotiation(&self, (requester, id): RequestName, window: Window) -> Result<Vec<Item>, Error> {
        let opens = |stored: &Stored<'_>| {
            stored.may_name(requester)
                && stored.events().any(|event| matches!(event, Ok(Event::RfqOpened(it)) if (it.requester, it.id) == (requester, id)))
        };
        let name = format!("opening of {requester} {id}");
        let opening = self.last_such(&name, window, |stored, _| Ok(opens(stored)))?;
        let window = Window { from: opening.or(window.from), ..window };
        let mut items = self.gather(Subject::Entered(Entered::rfq(requester, id)), window)?;
        let opened = items.iter().rfind(|item| item.kind() == "rfq" && !item.is_command()).map(Item::seq);
        items.retain(|item| Some(item.seq()) >= opened);
        Ok(items)
    }

    fn gather(&self, subject: Subject, window: Window) -> Result<Vec<Item>, Error> {
        let birth = self.memory.get().and_then(|memory| memory.index().birth(subject)).map(Point::Seq);
        let window = Window { from: window.from.or(birth), ..window };
        let (mut records, mut items) = (Records::new(self, window)?, Vec::new());
        while let Some(stored) = records.next()? {
            items.extend(subject.select(&stored, &mut Life::default())?);
        }
        Ok(items)
    }

    /// The last accepted command of each party that was resting when `met`, a command and its events, met it.
    fn origins(&self, met: &[Item], window: Window) -> Result<Vec<Item>, Error> {
        let Some(command) = met.first() else { return Ok(Vec::new()) };
        let is_resting = |party: &Entered| !party.is_named_by(command, command, &Life::default());
        let mut commands = Vec::new();
        for party in met.iter().filter_map(Entered::of).filter(is_resting) {
            commands.extend(self.origin(party, up_to(window, command))?);
        }
        commands.sort_by_key(Item::seq);
        Ok(commands)
    }

    fn origin(&self, party: Entered, window: Window) -> Result<Option<Item>, Error> {
        let entry = |stored: &Stored<'_>| -> Result<_, Error> {
            let items = party.select(stored, &mut Life::default())?;
            let is_entry =
                |item: &Item| item.info.id == Accepted::INFO.id || item.value().get("saved").is_some();
            Ok(if items.iter().any(is_entry) { items.into_iter().next() } else { None })
        };
        let last =
            self.last_such(&format!("entry of {party}"), window, |stored, _| Ok(entry(stored)?.is_some()))?;
        let window = if last.is_some() { Window { from: last, to: last } } else { window };
        let (mut records, mut origin) = (Records::new(self, window)?, None);
        while let Some(stored) = records.next()? {
            origin = entry(&stored)?.or(origin);
        }
        Ok(origin)
    }
}
