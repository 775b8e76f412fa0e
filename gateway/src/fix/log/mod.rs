//! The FIX journal: sequence numbers, sent messages, and the state of each login's application.
//!
//! It is written in generations, each a journal that opens with all that the last one came to. They take
//! turns in two folders, so the disk holds at most two and a start reads one.

mod keeper;
mod note;
mod recovery;

use std::collections::VecDeque;

use cedola_journal::{AppendError, Journal, Writer};
use crossbeam_channel::{Receiver, Sender};
pub use keeper::Keeper;
use keeper::{Chore, Generation};
pub(super) use note::Note;
pub(super) use recovery::open;

use super::Failure;

/// A generation's opening is cut into records of about this size.
const OPENING_RECORD_BYTES: usize = 256 << 10;

/// The writing end. Records are counted across generations, and whatever follows from one may be let out
/// once [`Log::released`] has reached its number.
#[derive(Debug)]
pub(super) struct Log {
    writer: Writer,
    journal: Journal,
    generation: u64,
    /// The next record.
    draft: Vec<u8>,
    is_lasting: bool,
    /// Records that have found no room yet.
    waiting: VecDeque<(Vec<u8>, bool)>,
    committed: u64,
    released: u64,
    /// The last record before this generation, and the last of its opening.
    opening: (u64, u64),
    bytes: u64,
    /// The size of a generation without its opening, and that at which this one ends.
    term_bytes: u64,
    full_bytes: u64,
    turnover: Turnover,
    chores: Sender<Chore>,
    prepared: Receiver<Generation>,
}

#[derive(Debug)]
enum Turnover {
    NotDue,
    Preparing,
    /// The last generation is kept until the opening of this one is on the disk.
    Opening(Option<Generation>),
}

impl Log {
    #[inline]
    pub(super) fn put(&mut self, note: Note<'_>) {
        note.encode(&mut self.draft);
    }

    /// Makes the next record one that is on the disk before it is released.
    #[inline]
    pub(super) fn make_lasting(&mut self) {
        self.is_lasting = true;
    }

    #[inline]
    pub(super) fn has_draft(&self) -> bool {
        !self.draft.is_empty()
    }

    /// The number of the record that covers every note so far.
    #[inline]
    pub(super) fn mark(&self) -> u64 {
        self.committed + u64::from(self.has_draft())
    }

    /// Ends the record.
    #[inline]
    pub(super) fn commit(&mut self) -> Result<(), Failure> {
        let is_lasting = std::mem::take(&mut self.is_lasting);
        if self.has_draft() {
            (self.committed, self.bytes) = (self.committed + 1, self.bytes + self.draft.len() as u64);
            if self.is_blocked() || !append(&mut self.writer, &self.draft, is_lasting)? {
                self.waiting.push_back((self.draft.clone(), is_lasting));
            }
            self.draft.clear();
        }
        Ok(())
    }

    /// Whether records wait for room. No new work should be taken on meanwhile.
    #[inline]
    pub(super) fn is_blocked(&self) -> bool {
        !self.waiting.is_empty()
    }

    #[inline]
    pub(super) fn released(&mut self) -> u64 {
        let released = self.opening.0 + self.journal.released();
        if released >= self.opening.1 {
            self.released = released;
        }
        self.released
    }

    /// Appends what waits, and sees to the turnover of generations. Says whether there was any work.
    #[inline]
    pub(super) fn poll(&mut self) -> Result<bool, Failure> {
        let mut worked = false;
        while let Some((record, is_lasting)) = self.waiting.front()
            && append(&mut self.writer, record, *is_lasting)?
        {
            self.waiting.pop_front();
            worked = true;
        }
        let is_open = self.released() >= self.opening.1;
        let (chore, turnover) = match &mut self.turnover {
            Turnover::NotDue if self.bytes >= self.full_bytes => {
                (Chore::Prepare(self.generation + 1), Turnover::Preparing)
            }
            Turnover::Opening(last) if is_open => {
                (Chore::Discard(self.generation - 1, last.take()), Turnover::NotDue)
            }
            _ => return Ok(worked),
        };
        // A keeper that has failed has said why, and the venue is stopping.
        let _ = self.chores.send(chore);
        self.turnover = turnover;
        Ok(true)
    }

    /// Moves to the next generation, if that is ready. The caller then writes its opening.
    #[inline]
    pub(super) fn turn_over(&mut self) -> bool {
        if !matches!(self.turnover, Turnover::Preparing) || self.has_draft() || self.is_blocked() {
            return false;
        }
        let Ok(mut other) = self.prepared.try_recv() else { return false };
        std::mem::swap(&mut self.writer, &mut other.writer);
        std::mem::swap(&mut self.journal, &mut other.journal);
        self.generation += 1;
        self.begin_opening(Some(other));
        true
    }

    fn begin_opening(&mut self, last: Option<Generation>) {
        (self.turnover, self.opening, self.bytes) = (Turnover::Opening(last), (self.committed, u64::MAX), 0);
        self.put(Note::Begin { version: note::VERSION, generation: self.generation });
    }

    pub(super) fn put_in_opening(&mut self, note: Note<'_>) -> Result<(), Failure> {
        self.put(note);
        if self.draft.len() >= OPENING_RECORD_BYTES { self.commit() } else { Ok(()) }
    }

    pub(super) fn end_opening(&mut self) -> Result<(), Failure> {
        self.put(Note::Whole);
        self.make_lasting();
        self.commit()?;
        // So openings are at most half of what is written, however much there is to keep.
        (self.opening.1, self.full_bytes) = (self.committed, self.bytes + self.bytes.max(self.term_bytes));
        Ok(())
    }

    /// Whether the keeper has work, so that its thread should be woken.
    #[inline]
    pub(super) fn wants_keeper(&self) -> bool {
        self.writer.wants_flush() || self.writer.wants_room() || !self.chores.is_empty()
    }

    /// Puts every record that has found room on the disk.
    pub(super) fn close(self) -> Result<(), Failure> {
        Ok(self.writer.close()?)
    }
}

/// Says whether there was room. Messages carry their own times, so records need none.
#[inline]
fn append(writer: &mut Writer, record: &[u8], is_lasting: bool) -> Result<bool, Failure> {
    match writer.append(0, &[record], is_lasting) {
        Ok(_) => Ok(true),
        Err(AppendError::NotReady) => Ok(false),
        Err(error) => Err(error.into()),
    }
}
