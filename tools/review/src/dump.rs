//! The stored commands and events that pass a filter.

use std::collections::{BTreeSet, VecDeque};
use std::fmt;

use cedola_protocol::commands::Command;
use cedola_protocol::events::Event;
use cedola_protocol::schema::MessageInfo;
use cedola_protocol::{Code, Symbol};

use crate::records::{Records, Stored};
use crate::{Error, History, Item, Point, Window};

/// Which items to give. One must match some entry of every list that is not empty.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Filter {
    /// Held against each event's own time.
    pub window: Window,
    /// Items that name one of these, were sent by one, or answer one.
    pub participants: Vec<Code>,
    /// Items that name one of these.
    pub instruments: Vec<Symbol>,
    /// Names of events or commands. One that only a command has selects it even without `commands`.
    pub kinds: Vec<String>,
    /// Whether to give each command before its events.
    pub commands: bool,
}

impl Filter {
    fn check(&self) -> Result<(), Error> {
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

    fn takes(&self, item: &Item) -> bool {
        let is_timed =
            [self.window.from, self.window.to].iter().any(|end| matches!(end, Some(Point::Time(_))));
        let at = if is_timed { item.at() } else { None };
        self.window.contains(item.seq(), at.unwrap_or_default())
            && any(&self.participants, |&code| item.names_participant(code))
            && any(&self.instruments, |&symbol| item.names_instrument(symbol))
    }

    fn select(&self, stored: &Stored<'_>, out: &mut VecDeque<Item>) -> Result<(), Error> {
        if !any(&self.participants, |&code| stored.may_name(code))
            || !any(&self.instruments, |symbol| stored.may_hold(symbol.to_str().as_bytes()))
        {
            return Ok(());
        }
        let mut offer = |item| out.extend(Some(item).filter(|item| self.takes(item)));
        if self.takes_command(stored.command_info()?) {
            offer(stored.command_item()?);
        }
        for event in stored.events() {
            let event = event?;
            if self.takes_kind(event.info()) {
                offer(Item::of_event(&event, stored));
            }
        }
        Ok(())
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
            self.filter.select(&stored, &mut self.ready)?;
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
        Ok(Dump { records: Records::new(self, filter.window)?, filter, ready: VecDeque::new() })
    }
}
