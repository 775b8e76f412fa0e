//! The stored commands and events that pass a filter.

use std::collections::{BTreeSet, VecDeque};
use std::fmt;

use cedola_protocol::commands::Command;
use cedola_protocol::events::{Event, RfqOpened};
use cedola_protocol::schema::{MessageInfo, Route};
use cedola_protocol::{Code, Symbol};

use crate::records::{Records, Stored};
use crate::requests::{self, RequestName};
use crate::{Error, History, Item, Point, Window};

/// Which items to give. One must match some entry of every list that is not empty.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Filter {
    /// Held against each event's own time.
    pub window: Window,
    /// Items that name one of these, were sent by one, or answer one.
    pub participants: Vec<Code>,
    /// Items that name one of these, or are about a request for quote on one that opened in the window.
    pub instruments: Vec<Symbol>,
    /// Names of events or commands. One that only a command has selects it even without `commands`.
    pub kinds: Vec<String>,
    /// Whether to give each command before its events.
    pub commands: bool,
}

impl Filter {
    pub(crate) fn check(&self) -> Result<(), Error> {
        let names: BTreeSet<_> = Event::ALL.iter().chain(Command::ALL).map(|info| info.name).collect();
        let Some(unknown) = self.kinds.iter().find(|kind| !names.contains(kind.as_str())) else {
            return Ok(());
        };
        Err(Error::Question(format!(
            "the kind `{unknown}` is not one of {}",
            Vec::from_iter(names).join(", ")
        )))
    }

    fn takes_kind(&self, info: &MessageInfo) -> bool {
        any(&self.kinds, |kind| kind == info.name)
    }

    fn takes_command(&self, info: &MessageInfo) -> bool {
        let is_named = || !self.kinds.is_empty() && Event::ALL.iter().all(|event| event.name != info.name);
        self.takes_kind(info) && (self.commands || is_named())
    }

    fn takes(&self, item: &Item, is_of_request: bool) -> bool {
        let is_timed =
            [self.window.from, self.window.to].iter().any(|end| matches!(end, Some(Point::Time(_))));
        let at = if is_timed { item.at() } else { None };
        self.window.contains(item.seq(), at.unwrap_or_default())
            && any(&self.participants, |&code| item.names_participant(code))
            && (is_of_request || any(&self.instruments, |&symbol| item.names_instrument(symbol)))
    }

    /// `open` holds the requests for quote with a leg on one of the instruments.
    pub(crate) fn select(
        &self,
        stored: &Stored<'_>,
        open: &mut BTreeSet<RequestName>,
        out: &mut VecDeque<Item>,
    ) -> Result<(), Error> {
        if open.is_empty() && !any(&self.instruments, |symbol| stored.may_hold(symbol.to_str().as_bytes())) {
            return Ok(());
        }
        let may_name = any(&self.participants, |&code| stored.may_name(code));
        if !may_name && self.instruments.is_empty() {
            return Ok(());
        }
        let mut offer =
            |item, is_of_request| out.extend(Some(item).filter(|it| self.takes(it, is_of_request)));
        let is_open = |open: &BTreeSet<_>, request: Option<_>| request.is_some_and(|it| open.contains(&it));
        let commanded = if self.instruments.is_empty() { None } else { requests::of_command(stored) };
        let is_opened = |event| matches!(event, Ok(Event::RfqOpened(it)) if self.has_leg(&it));
        let is_commanded = is_open(open, commanded) || commanded.is_some() && stored.events().any(is_opened);
        if may_name && self.takes_command(stored.command_info()?) {
            offer(stored.command_item()?, is_commanded);
        }
        // A request's end is told to its dealers after its requester, and the command may use its id again.
        let mut ended = BTreeSet::new();
        for event in stored.events() {
            let event = event?;
            ended.extend(requests::ended_by(&event).map(|(request, _)| request));
            if let Event::RfqOpened(opened) = event {
                let request = (opened.requester, opened.id);
                ended.remove(&request);
                if self.has_leg(&opened) {
                    open.insert(request)
                } else {
                    open.remove(&request)
                };
            }
            if may_name && self.takes_kind(event.info()) {
                let is_answer = is_commanded && event.info().route == Route::ToSender;
                offer(Item::of_event(&event, stored), is_answer || is_open(open, requests::of_event(&event)));
            }
        }
        for request in &ended {
            open.remove(request);
        }
        Ok(())
    }

    fn has_leg(&self, request: &RfqOpened<'_>) -> bool {
        request.legs.iter().any(|leg| self.instruments.contains(&leg.instrument))
    }
}

/// An empty list lets everything pass.
fn any<T>(wanted: &[T], matches: impl FnMut(&T) -> bool) -> bool {
    wanted.is_empty() || wanted.iter().any(matches)
}

/// The items that pass a [`Filter`], in order.
pub struct Dump {
    records: Records,
    filter: Filter,
    open: BTreeSet<RequestName>,
    ready: VecDeque<Item>,
}

impl fmt::Debug for Dump {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Dump").field("filter", &self.filter).finish_non_exhaustive()
    }
}

impl Dump {
    /// The next item, or `None` at the end. A later call sees what has been appended since.
    pub fn next_item(&mut self) -> Result<Option<Item>, Error> {
        while self.ready.is_empty() {
            let Some(stored) = self.records.next_or_overhang()? else { break };
            self.filter.select(&stored, &mut self.open, &mut self.ready)?;
        }
        Ok(self.ready.pop_front())
    }

    /// Whether the journal has passed the end of the window, so that nothing more will come.
    pub fn has_ended(&self) -> bool {
        self.ready.is_empty() && self.records.has_ended()
    }
}

impl History {
    /// The stored items that pass `filter`. No command is run again.
    pub fn dump(&self, filter: Filter) -> Result<Dump, Error> {
        filter.check()?;
        Ok(Dump {
            records: Records::new(self, filter.window)?,
            filter,
            open: BTreeSet::new(),
            ready: VecDeque::new(),
        })
    }
}
