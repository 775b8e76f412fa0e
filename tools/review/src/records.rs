//! The records of a window, each with its sender.

use std::collections::HashMap;

use cedola_journal::{Reader, Record};
use cedola_protocol::commands::Command;
use cedola_protocol::events::{Event, LoginOpened};
use cedola_protocol::record::{Entry, Messages, Stamp};
use cedola_protocol::schema::MessageInfo;
use cedola_protocol::state::Saved;
use cedola_protocol::{Code, Message, Timestamp, User};

use crate::error::unreadable;
use crate::{Error, History, Item, Window};

/// One record: a command and its events.
pub(crate) struct Stored<'a> {
    pub(crate) record: Record<'a>,
    pub(crate) stamp: Stamp,
    /// The participant or operator, even where the stamp has only a login.
    pub(crate) sender: Option<Code>,
    command: &'a [u8],
    events: Messages<'a>,
}

impl<'a> Stored<'a> {
    pub(crate) fn seq(&self) -> u64 {
        self.record.seq
    }

    pub(crate) fn command_info(&self) -> Result<&'static MessageInfo, Error> {
        Command::identify(self.command).map_err(unreadable(self.seq()))
    }

    pub(crate) fn command(&self) -> Result<Command<'a>, Error> {
        Command::decode(self.command).map_err(unreadable(self.seq()))
    }

    pub(crate) fn events(&self) -> impl Iterator<Item = Result<Event<'a>, Error>> + use<'a> {
        let unreadable = unreadable(self.seq());
        self.events.clone().map(move |bytes| Event::decode(bytes).map_err(&unreadable))
    }

    pub(crate) fn command_item(&self) -> Result<Item, Error> {
        Ok(Item::of_command(&self.command()?, self))
    }

    pub(crate) fn event_items(&self) -> Result<Vec<Item>, Error> {
        self.events().map(|event| Ok(Item::of_event(&event?, self))).collect()
    }

    /// A quick look that never misses: names are stored as their text, and numbers as little-endian bytes.
    pub(crate) fn may_hold(&self, bytes: &[u8]) -> bool {
        memchr::memmem::find(self.record.payload, bytes).is_some()
    }

    pub(crate) fn may_name(&self, participant: Code) -> bool {
        self.sender == Some(participant) || self.may_hold(participant.to_str().as_bytes())
    }
}

pub(crate) struct Records {
    reader: Reader,
    window: Window,
    logins: Logins,
    ended: bool,
    /// The record that it gave last, if it has given one.
    last: u64,
}

impl Records {
    pub(crate) fn new(history: &History, window: Window) -> Result<Self, Error> {
        let logins = Logins { reader: history.reader(None)?, read_to: 0, participants: HashMap::new() };
        Ok(Self { reader: history.reader(window.from)?, window, logins, ended: false, last: u64::MAX })
    }

    /// Record `seq`, whatever the window.
    pub(crate) fn get(&mut self, history: &History, seq: u64) -> Result<Stored<'_>, Error> {
        if self.last.checked_add(1) != Some(seq) {
            history.seek(&mut self.reader, seq)?;
        }
        self.ended = false;
        self.next_or_overhang()?.ok_or_else(|| Error::Question(format!("there is no record {seq}")))
    }

    /// Whether no later record can be in the window.
    pub(crate) fn has_ended(&self) -> bool {
        self.ended
    }

    pub(crate) fn next(&mut self) -> Result<Option<Stored<'_>>, Error> {
        let window = self.window;
        Ok(self.next_or_overhang()?.filter(|stored| !window.ends_before(stored.seq(), stored.stamp.at)))
    }

    /// Also gives the first record after a window that ends at a time, since what fell due before its
    /// command has an earlier time of its own.
    pub(crate) fn next_or_overhang(&mut self) -> Result<Option<Stored<'_>>, Error> {
        if self.ended {
            return Ok(None);
        }
        let Some(record) = self.reader.next()? else { return Ok(None) };
        self.last = record.seq;
        self.ended = self.window.ends_before(record.seq + 1, Timestamp(record.time));
        let Entry { stamp, command, events, .. } =
            Entry::decode(record.payload).map_err(unreadable(record.seq))?;
        let sender = match (stamp.by, stamp.user) {
            (None, Some(user)) => self.logins.participant_of(user, record.seq)?,
            (by, _) => by,
        };
        Ok(Some(Stored { record, stamp, sender, command, events }))
    }
}

/// Whose each login is. A venue stamps the participant too, so this reads only for a scenario's journal.
struct Logins {
    reader: Reader,
    read_to: u64,
    participants: HashMap<User, Code>,
}

impl Logins {
    fn participant_of(&mut self, user: User, seq: u64) -> Result<Option<Code>, Error> {
        while !self.participants.contains_key(&user) && self.read_to < seq {
            let Some(record) = self.reader.next()? else { break };
            self.read_to = record.seq;
            let entry = Entry::decode(record.payload).map_err(unreadable(record.seq))?;
            let opened = entry.events.filter_map(|bytes| LoginOpened::decode(bytes).ok());
            self.participants.extend(opened.map(|opened| (opened.login, opened.participant)));
            if let Ok(Command::Restore(restore)) = Command::decode(entry.command)
                && let Ok(bytes) = restore.saved_bytes()
                && let Ok(Saved::SavedLogin(saved)) = Saved::decode(&bytes)
            {
                self.participants.entry(saved.login).or_insert(saved.participant);
            }
        }
        Ok(self.participants.get(&user).copied())
    }
}
