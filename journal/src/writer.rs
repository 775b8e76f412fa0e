//! Appending: the hot path.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex};

use crate::format::{BLOCK_BYTES, Frame, SEAL_BYTES, Start};
use crate::journal::{Shared, lock};
use crate::preparer::Preparation;
use crate::progress::Place;
use crate::{AppendError, Error, MAX_PAYLOAD_BYTES, Pen};

/// The only writer of a journal.
///
/// Dropping it without [`Writer::close`] is like killing the process: nothing is lost, and the next
/// opening reports that the journal was not closed.
#[derive(Debug)]
pub struct Writer {
    pub(crate) shared: Arc<Shared>,
    /// Locked only to close.
    pub(crate) preparation: Arc<Mutex<Preparation>>,
    /// Always has room left for a seal.
    pub(crate) pen: Pen,
    pub(crate) index: u32,
    pub(crate) next_seq: u64,
    pub(crate) last_time: i64,
}

impl Writer {
    /// Appends one record, whose payload is `parts` joined, and returns its sequence number.
    ///
    /// `lasting` marks a trade or another change that must survive a power cut once it is released.
    /// This allocates nothing, takes no lock and makes no system call, even when the file rolls.
    #[inline]
    pub fn append(&mut self, time: i64, parts: &[&[u8]], lasting: bool) -> Result<u64, AppendError> {
        let bytes = parts.iter().fold(0, |sum: usize, part| sum.saturating_add(part.len()));
        if bytes > MAX_PAYLOAD_BYTES {
            return Err(AppendError::TooLarge { bytes });
        }
        if time < self.last_time {
            return Err(AppendError::TimeWentBack { time, last_time: self.last_time });
        }
        if self.shared.progress.is_halted() {
            return Err(AppendError::Halted);
        }
        let frame = Frame::record(self.next_seq, time, bytes, self.shared.progress.flushed());
        if self.pen.room() < frame.bytes() + SEAL_BYTES {
            self.roll(frame.bytes())?;
        }
        self.write(frame, parts);
        self.shared.progress.publish(
            frame.seq,
            Place { file: self.index, offset: self.pen.offset() },
            lasting,
        );
        self.shared.time.store(time, Relaxed);
        self.next_seq += 1;
        self.last_time = time;
        Ok(frame.seq)
    }

    #[inline]
    fn write(&mut self, frame: Frame, parts: &[&[u8]]) {
        let journal_id = self.shared.files.journal_id;
        self.pen.append(frame.bytes(), |target| frame.write(journal_id, parts, target));
    }

    #[cold]
    fn roll(&mut self, frame_bytes: usize) -> Result<(), AppendError> {
        let mut pen = match self.shared.spare.pop() {
            Some(pen) if pen.room() >= BLOCK_BYTES + frame_bytes + SEAL_BYTES => pen,
            unfit => {
                if let Some(pen) = unfit {
                    self.shared.spare.force_push(pen);
                }
                self.shared.progress.request_room(frame_bytes);
                return Err(AppendError::NotReady);
            }
        };
        self.write(Frame::seal(self.next_seq, self.last_time), &[]);
        let start = Start {
            first_seq: self.next_seq,
            previous_time: self.last_time,
            previous_bytes: self.pen.offset() as u64,
        };
        pen.append(BLOCK_BYTES, |target| target.copy_from_slice(&start.encode()));
        // The preparer still holds the old mapping, so this unmaps and frees nothing.
        self.pen = pen;
        self.index += 1;
        Ok(())
    }

    /// The sequence number that the next record gets.
    #[inline]
    pub fn next_seq(&self) -> u64 {
        self.next_seq
    }

    /// The time of the last record, which the next may not precede.
    pub fn last_time(&self) -> Option<i64> {
        (self.next_seq > 1).then_some(self.last_time)
    }

    /// Whether a release is waiting for the disk, so that the flusher's thread should be woken.
    #[inline]
    pub fn wants_flush(&self) -> bool {
        self.shared.progress.wants_flush()
    }

    /// Whether the preparer has work, so that its thread should be woken.
    #[inline]
    pub fn wants_room(&self) -> bool {
        self.shared.progress.wants_room()
    }

    /// Syncs and releases every record, gives back unused space, records the clean close and unlocks
    /// the folder. Tails can still read to the end; the flusher and the preparer find no more work.
    pub fn close(self) -> Result<(), Error> {
        lock(&self.preparation).close()
    }
}
