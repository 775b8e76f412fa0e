//! One segment's replica, and the tables that its records make.

mod book;
mod chart;
mod delay;
mod firm;
mod market;
mod names;
mod notices;
mod oversight;
mod reading;
mod routing;
mod seed;
mod shelf;

use std::time::{Duration, Instant};

use cedola_engine::Segment;
use cedola_journal::{Journal, Position, Tail};
use cedola_protocol::commands::Command;
use cedola_protocol::record::{Entry, Frames};
use cedola_protocol::{Code, Timestamp};
use cedola_venue::{Error, Replay};

use self::delay::Delay;
pub use self::reading::Cursor;
pub(crate) use self::reading::kind_of;
use self::routing::Audiences;

/// The records that are read while the lock is held: well under a millisecond of quotes.
const BATCH: usize = 256;

#[derive(Debug)]
pub(crate) struct Tables {
    name: String,
    journal: Journal,
    /// The `restart` of this run, until a snapshot from before it has been read.
    first_record: Option<u64>,
    replay: Replay,
    tail: Tail,
    delay: Option<Delay>,
    delay_has_failed: bool,
    rows: Audiences,
    started: Instant,
    /// When the tail last had nothing more to give.
    caught_up: Instant,
}

impl Tables {
    pub(crate) fn new(name: &str, journal: &Journal, first_record: u64) -> Self {
        Self {
            name: name.into(),
            journal: journal.clone(),
            first_record: Some(first_record),
            replay: Replay::default(),
            // A record that is yet to come needs no search.
            tail: journal.tail(u64::MAX),
            delay: None,
            delay_has_failed: false,
            rows: Audiences::default(),
            started: Instant::now(),
            caught_up: Instant::now(),
        }
    }

    pub(crate) fn replica(&self) -> &Segment {
        self.replay.segment()
    }

    pub(crate) fn seq(&self) -> u64 {
        self.replay.seq()
    }

    pub(crate) fn position(&self) -> Position {
        self.tail.position()
    }

    pub(crate) fn lag(&self) -> Duration {
        self.caught_up.elapsed()
    }

    /// The replica's answer, if the command is a question that changes nothing.
    pub(crate) fn consult(&mut self, firm: Code, command: &Command<'_>) -> Option<Frames> {
        let mut events = Frames::default();
        self.replay.consult(firm, command, &mut events).then_some(events)
    }

    /// Takes some released records, and says whether there may be more.
    pub(crate) fn read_on(&mut self) -> Result<bool, Error> {
        if let Some(first_record) = self.first_record.take() {
            // The venue has warned of any snapshot that cannot be used.
            self.replay = Replay::resume(&self.journal.snapshots(), first_record - 1, drop)?;
            self.tail = self.journal.tail(self.replay.seq() + 1);
            self.rows.take(seed::restate(self.replay.segment()).iter(), None, self.replay.segment());
        }
        for _ in 0..BATCH {
            let Some(record) = self.tail.next()? else {
                self.caught_up = Instant::now();
                return Ok(false);
            };
            self.replay.apply(&record)?;
            let unreadable = |cause| Error::Unreadable { seq: record.seq, cause };
            let (entry, replica) =
                (Entry::decode(record.payload).map_err(unreadable)?, self.replay.segment());
            self.rows.take(entry.events.clone(), Some(record.seq), replica);
            self.rows.take_command(
                &Command::decode(entry.command).map_err(unreadable)?,
                entry.events,
                replica,
            );
        }
        Ok(true)
    }

    /// The same for the records that have become old enough for the public. A failure shuts out only the public.
    pub(crate) fn read_delayed(&mut self, now: Timestamp) -> bool {
        !self.delay_has_failed && self.try_read_delayed(now).unwrap_or_else(|cause| {
            tracing::error!(target: "console", segment = self.name, %cause, "the delayed prices cannot be read");
            self.delay_has_failed = true;
            false
        })
    }

    fn try_read_delayed(&mut self, now: Timestamp) -> Result<bool, Error> {
        let delay = match &mut self.delay {
            Some(delay) => delay,
            none => none.insert(Delay::open(&self.journal, now)?),
        };
        for _ in 0..BATCH {
            if !delay.next(now, |seq, events| self.rows.take_delayed(events, seq))? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
