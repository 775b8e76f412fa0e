//! Visiting a journal's events one by one, with a pause wherever the budget runs out.

use std::ops::ControlFlow;
use std::sync::{Arc, Weak};

use cedola_journal::{Journal, Position, Tail};
use cedola_protocol::record::Entry;
use cedola_protocol::{DecodeError, User};

/// After a pause inside a record, it is read and perhaps checksummed again. One above this size is
/// copied instead.
const LARGE_RECORD_BYTES: usize = 256 << 10;

#[derive(Debug, thiserror::Error)]
pub(crate) enum ReadError {
    #[error(transparent)]
    Journal(#[from] cedola_journal::Error),
    #[error("record {seq}: {cause}")]
    Record { seq: u64, cause: DecodeError },
}

/// Where an event is.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Place {
    pub(super) record: Position,
    /// Among the record's event frames.
    offset: usize,
}

/// An event, as a walker meets it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Found<'a> {
    pub(crate) place: Place,
    pub(crate) sender: Option<User>,
    pub(crate) event: &'a [u8],
}

#[derive(Debug)]
struct LargeRecord {
    position: Position,
    following: Position,
    sender: Option<User>,
    frames: Box<[u8]>,
}

/// The large records that walkers are inside, so that all the readers of a close share one copy.
#[derive(Debug, Default)]
pub(crate) struct LargeRecords(Vec<(Position, Weak<LargeRecord>)>);

impl LargeRecords {
    #[inline]
    fn find(&self, position: Position) -> Option<Arc<LargeRecord>> {
        self.0.iter().find(|(held, _)| *held == position).and_then(|(_, record)| record.upgrade())
    }

    fn share(&mut self, record: LargeRecord) -> Arc<LargeRecord> {
        let record = Arc::new(record);
        self.0.retain(|(_, held)| held.strong_count() > 0);
        self.0.push((record.position, Arc::downgrade(&record)));
        record
    }
}

#[derive(Debug)]
pub(crate) struct Walker {
    journal: Journal,
    /// At the record of the next event, unless that is `large`.
    tail: Tail,
    large: Option<Arc<LargeRecord>>,
    offset: usize,
}

impl Walker {
    /// This may scan a whole file to find the record.
    pub(crate) fn from_seq(journal: &Journal, seq: u64) -> Self {
        Self { journal: journal.clone(), tail: journal.tail(seq), large: None, offset: 0 }
    }

    pub(super) fn at(journal: &Journal, place: Place) -> Self {
        Self {
            journal: journal.clone(),
            tail: journal.tail_at(place.record),
            large: None,
            offset: place.offset,
        }
    }

    pub(super) fn seek(&mut self, place: Place) {
        self.tail.seek(place.record);
        (self.large, self.offset) = (None, place.offset);
    }

    /// The first record that has not been visited to its end.
    #[inline]
    pub(crate) fn seq(&self) -> u64 {
        self.large.as_ref().map_or(self.tail.position(), |record| record.position).seq()
    }

    /// Visits the released events of the records before `end_seq`, until `visit` breaks or `budget` is
    /// spent. Each record and each event costs one, and `visit` may charge more.
    #[inline]
    pub(crate) fn walk(
        &mut self,
        end_seq: u64,
        shared: &mut LargeRecords,
        budget: &mut usize,
        mut visit: impl FnMut(Found<'_>, &mut usize) -> ControlFlow<()>,
    ) -> Result<(), ReadError> {
        let mut flow = ControlFlow::Continue(());
        while flow.is_continue() && *budget > 0 && self.seq() < end_seq {
            let position = self.tail.position();
            if self.large.is_none()
                && let Some(record) = shared.find(position)
            {
                self.tail.seek(record.following);
                self.large = Some(record);
            }
            let (record, sender, frames) = match &self.large {
                Some(large) => (large.position, large.sender, &*large.frames),
                None => {
                    let Some(record) = self.tail.next()? else { break };
                    let entry = Entry::decode(record.payload)
                        .map_err(|cause| ReadError::Record { seq: record.seq, cause })?;
                    (position, entry.stamp.user, entry.events.as_bytes())
                }
            };
            while flow.is_continue() && *budget > 0 && self.offset < frames.len() {
                let truncated = || ReadError::Record { seq: record.seq(), cause: DecodeError::Truncated };
                let (event, rest) = split_frame(&frames[self.offset..]).ok_or_else(truncated)?;
                *budget -= 1;
                flow = visit(Found { place: Place { record, offset: self.offset }, sender, event }, budget);
                self.offset = frames.len() - rest.len();
            }
            *budget = budget.saturating_sub(1);
            if self.offset >= frames.len() {
                (self.large, self.offset) = (None, 0);
            } else if frames.len() <= LARGE_RECORD_BYTES {
                self.tail.seek(record);
            } else if self.large.is_none() {
                let (frames, following) = (frames.into(), self.tail.position());
                self.large = Some(shared.share(LargeRecord { position, following, sender, frames }));
                // The old tail may hold a buffer of the record's size.
                self.tail = self.journal.tail_at(following);
            }
        }
        Ok(())
    }
}

/// The first message in a run of [`Frames`](cedola_protocol::record::Frames), and the frames after it.
#[inline]
fn split_frame(frames: &[u8]) -> Option<(&[u8], &[u8])> {
    let (length, rest) = frames.split_first_chunk()?;
    rest.split_at_checked(u16::from_le_bytes(*length).into())
}
