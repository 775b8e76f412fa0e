//! What a segment's journal says of the enforcer's own commands, and of the operator's.

use std::path::Path;

use cedola_journal::Reader;
use cedola_protocol::commands::{Resume, Suspend};
use cedola_protocol::events::Rejected;
use cedola_protocol::record::{Entry, Messages};
use cedola_protocol::{Code, Message, Note, Reason, Timestamp};

use crate::Error;
use crate::walk::template;

/// How the note of each of the enforcer's commands begins.
pub(super) const MARK: &str = "Disciplinary measure, case ";

/// None until a writer has made the journal.
pub(super) fn open_reader(folder: &Path) -> Result<Option<Reader>, Error> {
    match folder.exists().then(|| Reader::open(folder)) {
        None | Some(Err(cedola_journal::Error::NoJournal { .. })) => Ok(None),
        Some(opened) => Ok(Some(opened?)),
    }
}

pub(super) fn rejection(seq: u64, mut events: Messages<'_>) -> Result<Option<Reason>, Error> {
    let rejected = events.find(|event| template(event) == Rejected::INFO.id).map(Rejected::decode);
    Ok(rejected.transpose().map_err(Error::unreadable(seq))?.map(|it| it.reason))
}

/// The record of a command that was given at `since` or later, and why it was rejected.
pub(super) fn find(
    journal: &Path,
    since: Timestamp,
    command: &[u8],
) -> Result<Option<(u64, Option<Reason>)>, Error> {
    let mut reader = Reader::open(journal)?;
    reader.seek_time(since.0)?;
    while let Some(record) = reader.next()? {
        let entry = Entry::decode(record.payload).map_err(Error::unreadable(record.seq))?;
        if entry.command == command {
            return Ok(Some((record.seq, rejection(record.seq, entry.events)?)));
        }
    }
    Ok(None)
}

/// Follows a journal while a case holds a participant suspended.
#[derive(Debug)]
pub(super) struct Follower {
    reader: Reader,
    pub(super) seq: u64,
    /// Whether the operator has resumed the participant, since this was last taken.
    pub(super) resumed: bool,
    /// Whether the operator has asked for a suspension of its own, after that.
    pub(super) suspended: bool,
}

impl Follower {
    pub(super) fn after(journal: &Path, seq: u64) -> Result<Self, Error> {
        let mut reader = Reader::open(journal)?;
        reader.seek(seq + 1)?;
        Ok(Self { reader, seq, resumed: false, suspended: false })
    }

    pub(super) fn catch_up(&mut self, participant: Code) -> Result<(), Error> {
        let is_operators = |of: Option<Code>, note: Option<Note>| {
            of == Some(participant) && note.is_none_or(|note| !note.to_str().starts_with(MARK))
        };
        while let Some(record) = self.reader.next()? {
            let unreadable = Error::unreadable(record.seq);
            let Entry { command, events, .. } = Entry::decode(record.payload).map_err(&unreadable)?;
            self.seq = record.seq;
            if template(command) == Suspend::INFO.id {
                let suspend = Suspend::decode(command).map_err(&unreadable)?;
                self.suspended |= is_operators(suspend.participant, suspend.note)
                    && matches!(rejection(self.seq, events)?, None | Some(Reason::AlreadySuspended));
            } else if template(command) == Resume::INFO.id {
                let resume = Resume::decode(command).map_err(&unreadable)?;
                if is_operators(resume.participant, resume.note) && rejection(self.seq, events)?.is_none() {
                    (self.resumed, self.suspended) = (true, false);
                }
            }
        }
        Ok(())
    }
}
