//! How many messages each login has in one stream, and where to start looking for any of them.

use std::ops::{ControlFlow, Range};

use cedola_journal::Journal;
use cedola_protocol::events::LoginOpened;
use cedola_protocol::{Code, Message, User};
use foldhash::HashMap;

use super::audience::Audience;
use super::walker::{Found, LargeRecords, Place, ReadError, Walker};

/// The bookmarks of one stream, at 40 bytes each, which its logins share equally.
const MAX_BOOKMARKS: usize = 1 << 20;
const MIN_BOOKMARKS_PER_LOGIN: usize = 16;
const MAX_BOOKMARKS_PER_LOGIN: usize = 2_048;
/// Scanning this many events costs about as much as a jump.
const FIRST_SPACING: u64 = 256;
/// Some milliseconds of indexing.
const EVENTS_PER_SLICE: usize = 1 << 17;

/// Where a login's message of a given number is.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bookmark {
    pub(crate) number: u64,
    pub(crate) place: Place,
}

/// One login's stream.
///
/// A message gets a bookmark if it is `spacing` events or more past the last one. So every message is
/// near a bookmark, and the long gaps of a quiet login all end at one and can be jumped.
#[derive(Debug)]
pub(crate) struct LoginStream {
    pub(crate) user: User,
    pub(crate) participant: Code,
    /// The number of its last message.
    pub(crate) len: u64,
    /// Each with the count of events that the index had seen by then. The first is of message 1.
    bookmarks: Vec<(Bookmark, u64)>,
    spacing: u64,
    next_bookmark_at: u64,
}

impl LoginStream {
    #[inline]
    fn count(&mut self, place: Place, events_seen: u64, max_bookmarks: usize) -> Bookmark {
        self.len += 1;
        let bookmark = Bookmark { number: self.len, place };
        if events_seen >= self.next_bookmark_at {
            while self.bookmarks.len() >= max_bookmarks {
                self.thin();
            }
            self.bookmarks.push((bookmark, events_seen));
            self.next_bookmark_at = events_seen + self.spacing;
        }
        bookmark
    }

    #[cold]
    fn thin(&mut self) {
        self.spacing *= 2;
        self.bookmarks.dedup_by(|(_, later), (_, kept)| *later - *kept < self.spacing);
    }

    /// The last bookmark at or before message `number`, and the number of the bookmark after it.
    pub(super) fn around(&self, number: u64) -> (Bookmark, Option<u64>) {
        let following = self.bookmarks.partition_point(|(bookmark, _)| bookmark.number <= number).max(1);
        (self.bookmarks[following - 1].0, self.bookmarks.get(following).map(|(next, _)| next.number))
    }
}

/// The logins of one stream, each known by its slot, which counts them in order of opening.
#[derive(Debug, Default)]
pub(crate) struct Index {
    logins: Vec<LoginStream>,
    by_user: HashMap<User, usize>,
    by_participant: HashMap<Code, Vec<usize>>,
    events_seen: u64,
    max_bookmarks: usize,
}

impl Index {
    pub(crate) fn slot_of(&self, user: User) -> Option<usize> {
        self.by_user.get(&user).copied()
    }

    #[inline]
    pub(crate) fn login(&self, slot: usize) -> &LoginStream {
        &self.logins[slot]
    }

    /// Makes room for all of a login's bookmarks, so that its traffic allocates nothing.
    pub(crate) fn warm(&mut self, slot: usize) {
        let bookmarks = &mut self.logins[slot].bookmarks;
        bookmarks.reserve_exact(self.max_bookmarks.saturating_sub(bookmarks.len()));
    }

    /// Counts the journal's next event, and calls `deliver` with the slot of each login that gets it.
    #[inline]
    pub(crate) fn count(&mut self, found: Found<'_>, mut deliver: impl FnMut(usize, Bookmark)) {
        self.events_seen += 1;
        let Some(audience) = Audience::of(found.event, found.sender) else { return };
        let mut count = |index: &mut Self, slot: usize| {
            deliver(slot, index.logins[slot].count(found.place, index.events_seen, index.max_bookmarks));
        };
        match audience {
            Audience::Login(user) => {
                if let Some(slot) = self.slot_of(user).or_else(|| self.open(found.event)) {
                    count(self, slot);
                }
            }
            Audience::Everyone => (0..self.logins.len()).for_each(|slot| count(self, slot)),
            Audience::Participant(code) => {
                for &slot in self.by_participant.get(&code).into_iter().flatten() {
                    deliver(slot, self.logins[slot].count(found.place, self.events_seen, self.max_bookmarks));
                }
            }
        }
    }

    /// Begins a login's stream, if `event` is its `LoginOpened`.
    #[cold]
    fn open(&mut self, event: &[u8]) -> Option<usize> {
        let LoginOpened { login: user, participant, .. } = LoginOpened::decode(event).ok()?;
        let slot = self.logins.len();
        let (bookmarks, spacing) = (Vec::new(), FIRST_SPACING);
        self.logins.push(LoginStream { user, participant, len: 0, bookmarks, spacing, next_bookmark_at: 0 });
        self.by_user.insert(user, slot);
        self.by_participant.entry(participant).or_default().push(slot);
        self.max_bookmarks =
            (MAX_BOOKMARKS / self.logins.len()).clamp(MIN_BOOKMARKS_PER_LOGIN, MAX_BOOKMARKS_PER_LOGIN);
        Some(slot)
    }
}

/// Builds the index of a stream that has ended.
#[derive(Debug)]
pub(crate) struct Indexer {
    journal: Journal,
    records: Range<u64>,
    /// Made by the first slice, because finding the first record is slow too.
    walker: Option<Walker>,
    index: Index,
}

impl Indexer {
    pub(crate) fn new(journal: Journal, records: Range<u64>) -> Self {
        Self { journal, records, walker: None, index: Index::default() }
    }

    /// Reads one slice, and gives the index after the last.
    pub(crate) fn advance(&mut self) -> Result<Option<Index>, ReadError> {
        let walker = self.walker.get_or_insert_with(|| Walker::from_seq(&self.journal, self.records.start));
        walker.walk(
            self.records.end,
            &mut LargeRecords::default(),
            &mut { EVENTS_PER_SLICE },
            |found, _| {
                self.index.count(found, |_, _| {});
                ControlFlow::Continue(())
            },
        )?;
        Ok((walker.seq() >= self.records.end).then(|| std::mem::take(&mut self.index)))
    }
}
