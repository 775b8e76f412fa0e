//! A second tail, which hands over a journal's public events when they are 15 minutes old.

use cedola_journal::{Journal, Tail};
use cedola_protocol::Timestamp;
use cedola_protocol::events::Event;
use cedola_protocol::record::{Entry, Frames, Messages};
use cedola_protocol::schema::Route;
use cedola_venue::{Error, Replay};

use super::seed::restate;

/// Italy Rules 26.2; Domestic 6.4.2.
const DELAY_NS: i64 = 15 * 60 * 1_000_000_000;
/// A journal whose first snapshot is no further on than this is read from its start.
const MAX_RECORDS_TO_REREAD: u64 = 1_000_000;

#[derive(Debug)]
pub(super) struct Delay {
    /// The state from which the tail goes on.
    seed: Option<Frames>,
    /// The time of the seed, or of the next record once that has been seen.
    next_at: i64,
    tail: Tail,
}

impl Delay {
    /// Starts from the latest snapshot that is old enough to be shown, so that a restart leaves no gap.
    pub(super) fn open(journal: &Journal, now: Timestamp) -> Result<Self, Error> {
        let (snapshots, released) = (journal.snapshots(), journal.released());
        let all: Vec<_> = snapshots.list()?.into_iter().filter(|&seq| seq <= released).collect();
        // One whose record has gone to an archive is older than any that can be read.
        let is_old =
            |&seq: &u64| !matches!(journal.tail(seq).next(), Ok(Some(it)) if it.time > now.0 - DELAY_NS);
        let oldest = all.first().filter(|&&seq| seq > MAX_RECORDS_TO_REREAD);
        let start = all[..all.partition_point(is_old)].last().or(oldest).copied().unwrap_or(0);
        let mut replay = Replay::resume(&snapshots, start, drop)?;
        if journal.tail(replay.seq() + 1).next().is_err() {
            replay = Replay::resume(&snapshots, released, drop)?;
        }
        let (seed, next_at) = (Some(restate(replay.segment())), replay.segment().now().0);
        Ok(Self { seed, next_at, tail: journal.tail(replay.seq() + 1) })
    }

    /// Gives `take` the next record's number and public events, and says whether one was old enough. The seed
    /// has no number.
    pub(super) fn next(
        &mut self,
        now: Timestamp,
        take: impl FnOnce(Option<u64>, &mut dyn Iterator<Item = Event<'_>>),
    ) -> Result<bool, Error> {
        let (latest, position) = (now.0 - DELAY_NS, self.tail.position());
        if self.next_at > latest {
            return Ok(false);
        }
        if let Some(seed) = self.seed.take() {
            take(None, &mut public(seed.iter()));
            return Ok(true);
        }
        let Some(record) = self.tail.next()? else { return Ok(false) };
        self.next_at = record.time;
        if record.time > latest {
            self.tail.seek(position);
            return Ok(false);
        }
        let entry =
            Entry::decode(record.payload).map_err(|cause| Error::Unreadable { seq: record.seq, cause })?;
        take(Some(record.seq), &mut public(entry.events));
        Ok(true)
    }
}

/// What the feed carries.
fn public(events: Messages<'_>) -> impl Iterator<Item = Event<'_>> {
    let is_public = |event: &&[u8]| {
        Event::identify(event).is_ok_and(|it| matches!(it.route, Route::ToFeed | Route::ToEveryone))
    };
    events.filter(is_public).filter_map(|event| Event::decode(event).ok())
}
