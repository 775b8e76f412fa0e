//! The control journal of a segment's settlement.
//!
//! A change is the entries from a `begin` to a `commit`. It may take several records, and counts only if it is
//! whole. Now and then one change repeats all that is remembered, and reading starts there.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use cedola_protocol::Timestamp;
use jiff::civil::Date;
use serde::{Deserialize, Serialize};

use super::deal::Deal;
use super::ledger::{Account, Accounts, Instruction, Place};
use crate::Error;
use crate::control::{self, ControlWriter};
use crate::files::WholeFile;

const RECORD_BYTES: usize = 1 << 20;
/// Everything is repeated once the entries since the last time outnumber it four times, and by so many more.
const SPARE_ENTRIES: usize = 2_000;

#[derive(Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Entry<'a> {
    Begin,
    Deal(Box<Cow<'a, Deal>>),
    Instruction(Place, Box<Cow<'a, Instruction>>),
    Forget(u64),
    /// This staged file is to be moved to the outbox.
    Send(String),
    /// The reply with this name and digest is taken in, and is to be filed away.
    Read(String, u64),
    /// The segment's journal is dealt with up to this record.
    Commit {
        record: u64,
        day: Date,
    },
}

impl<'a> Entry<'a> {
    pub(super) fn deal(account: &'a Account) -> Self {
        Self::Deal(Box::new(Cow::Borrowed(&account.deal)))
    }

    pub(super) fn instruction(accounts: &'a Accounts, (trade, at): Place) -> Self {
        Self::Instruction((trade, at), Box::new(Cow::Borrowed(&accounts[&trade].instructions[at])))
    }
}

/// What the whole changes come to.
#[derive(Debug, Default)]
pub(super) struct Stored {
    pub(super) accounts: Accounts,
    pub(super) record: u64,
    /// The last change's files, which may not all have been moved.
    pub(super) sent: Vec<String>,
    pub(super) read: Vec<(String, u64)>,
    entries: usize,
}

impl Stored {
    /// As it was at the end of `last_day`.
    pub(super) fn read(folder: &Path, last_day: Date) -> Result<Self, Error> {
        // Without the shortcut, reading only takes longer.
        let shortcut = std::fs::read(shortcut(folder)).ok().and_then(|it| serde_json::from_slice(&it).ok());
        let first = shortcut.filter(|&(_, day): &(u64, Date)| day <= last_day).map_or(1, |it| it.0);
        let (mut stored, mut change, mut is_over) = (Self::default(), Vec::new(), false);
        control::read_from(folder, first, |seq, _, entry: Entry<'static>| {
            match entry {
                Entry::Begin => change.clear(),
                Entry::Commit { day, .. } if is_over || day > last_day => is_over = true,
                Entry::Commit { record, .. } => {
                    (stored.record, stored.sent, stored.read) = (record, Vec::new(), Vec::new());
                    stored.entries += change.len() + 1;
                    let cause = || format!("an instruction lacks its trade, in {}", folder.display());
                    let applied = change.drain(..).try_for_each(|entry| stored.apply(entry));
                    applied.ok_or_else(|| Error::Unreadable { seq, cause: cause() })?;
                }
                entry => change.push(entry),
            }
            Ok(())
        })?;
        Ok(stored)
    }

    fn apply(&mut self, entry: Entry<'_>) -> Option<()> {
        match entry {
            Entry::Deal(deal) => {
                let instructions =
                    self.accounts.remove(&deal.trade).map(|it| it.instructions).unwrap_or_default();
                self.accounts.insert(deal.trade, Account { deal: deal.into_owned(), instructions });
            }
            Entry::Instruction((trade, at), it) => match &mut self.accounts.get_mut(&trade)?.instructions {
                all if at == all.len() => all.push(it.into_owned()),
                all => *all.get_mut(at)? = it.into_owned(),
            },
            Entry::Forget(trade) => drop(self.accounts.remove(&trade)),
            Entry::Send(name) => self.sent.push(name),
            Entry::Read(name, digest) => self.read.push((name, digest)),
            Entry::Begin | Entry::Commit { .. } => {}
        }
        Some(())
    }
}

pub(super) fn folder(venue: &Path, segment: &str) -> PathBuf {
    control::folder(venue, &format!("settlement-{segment}"))
}

/// The file that says where the last repetition begins, and on which day.
fn shortcut(folder: &Path) -> PathBuf {
    folder.with_file_name(format!("{}.start", folder.file_name().unwrap_or_default().to_string_lossy()))
}

#[derive(Debug)]
pub(super) struct Store {
    folder: PathBuf,
    writer: Option<ControlWriter<serde_json::Value>>,
    /// The record of the last commit.
    pub(super) record: u64,
    entries: usize,
    /// The number of entries at which to see whether a repetition is due.
    next_count: usize,
}

impl Store {
    /// Makes nothing on the disk.
    pub(super) fn open(folder: PathBuf) -> Result<(Self, Stored), Error> {
        let writer = folder.exists().then(|| ControlWriter::open(&folder)).transpose()?;
        let stored = Stored::read(&folder, Date::MAX)?;
        Ok((Self { folder, writer, record: stored.record, entries: stored.entries, next_count: 0 }, stored))
    }

    pub(super) fn exists(&self) -> bool {
        self.writer.is_some()
    }

    /// Returns, with the number of its first record, once the change is on the disk.
    pub(super) fn commit<'a>(
        &mut self,
        entries: impl Iterator<Item = Entry<'a>>,
        record: u64,
        (now, day): (Timestamp, Date),
    ) -> Result<u64, Error> {
        let writer = match &mut self.writer {
            Some(writer) => writer,
            none => {
                // A shortcut that outlived its journal would skip records of this one.
                let _ = std::fs::remove_file(shortcut(&self.folder));
                super::staging::make(&self.folder)?;
                none.insert(ControlWriter::open(&self.folder)?)
            }
        };
        let (mut part, mut bytes, mut first) = (Vec::new(), 0, u64::MAX);
        for entry in [Entry::Begin].into_iter().chain(entries).chain([Entry::Commit { record, day }]) {
            let value = serde_json::to_value(&entry).map_err(|cause| Error::Refused(cause.to_string()))?;
            bytes += value.to_string().len();
            part.push(value);
            self.entries += 1;
            if bytes >= RECORD_BYTES || matches!(entry, Entry::Commit { .. }) {
                first = first.min(writer.append(now, &std::mem::take(&mut part))?);
                bytes = 0;
            }
        }
        self.record = record;
        Ok(first)
    }

    /// Keeps the time that a restart takes in proportion to what is remembered.
    pub(super) fn shorten(&mut self, accounts: &Accounts, time: (Timestamp, Date)) -> Result<(), Error> {
        if self.entries < self.next_count {
            return Ok(());
        }
        self.next_count = self.entries + SPARE_ENTRIES;
        if self.entries
            < SPARE_ENTRIES + 4 * accounts.values().map(|it| 1 + it.instructions.len()).sum::<usize>()
        {
            return Ok(());
        }
        (self.entries, self.next_count) = (0, 0);
        let all = accounts.iter().flat_map(|(&trade, account)| {
            let instructions =
                (0..account.instructions.len()).map(move |at| Entry::instruction(accounts, (trade, at)));
            [Entry::deal(account)].into_iter().chain(instructions)
        });
        let first = self.commit(all, self.record, time)?;
        let mut file = WholeFile::create(shortcut(&self.folder))?;
        file.buffer.extend(format!("[{first},\"{}\"]\n", time.1).bytes());
        file.finish().map(drop)
    }

    pub(super) fn close(self) -> Result<(), Error> {
        self.writer.map_or(Ok(()), ControlWriter::close)
    }
}
