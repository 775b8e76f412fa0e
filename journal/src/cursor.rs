//! Reads the frames of one file through a buffer, and checks them.
//!
//! It reads rather than maps, so a file that shrinks or a disk that fails is an error, not a SIGBUS.
//! Mapping would gain little: with small pages it costs about as much as the copy.

use crate::files::NamedFile;
use crate::format::{Frame, frames_are_sound};
use crate::{Damage, Error, Record};

/// Reads start small, which suits a seek for one record, and double while the caller reads on.
const MIN_READ_BYTES: usize = 4 << 10;
/// Small enough that the checksum finds the bytes still in the processor's cache.
const MAX_READ_BYTES: usize = 256 << 10;

#[derive(Debug)]
pub(crate) struct Cursor {
    file: NamedFile,
    journal_id: u64,
    /// The number that the next frame must carry.
    seq: u64,
    buffer: Vec<u8>,
    /// The offset in the file of the buffer's first byte.
    base: usize,
    /// The next frame's position in the buffer.
    at: usize,
    /// The end of the sound frames in the buffer. Anything later is read afresh, as it may have changed.
    sound: usize,
    read_bytes: usize,
}

impl Cursor {
    pub(crate) fn new(file: NamedFile, journal_id: u64, seq: u64, offset: usize) -> Self {
        let buffer = Vec::new();
        Self { file, journal_id, seq, buffer, base: offset, at: 0, sound: 0, read_bytes: MIN_READ_BYTES }
    }

    /// Moves to the frame `seq` at `offset`, and forgets what was read.
    pub(crate) fn seek(&mut self, seq: u64, offset: usize) {
        (self.seq, self.base, self.at, self.sound, self.read_bytes) = (seq, offset, 0, 0, MIN_READ_BYTES);
    }

    /// Moves to the frame `seq` at `offset` of another file, keeping the buffer.
    pub(crate) fn switch(&mut self, file: NamedFile, seq: u64, offset: usize) {
        (self.file, self.seq, self.base, self.at, self.sound) = (file, seq, offset, 0, 0);
    }

    pub(crate) fn seq(&self) -> u64 {
        self.seq
    }

    pub(crate) fn offset(&self) -> usize {
        self.base + self.at
    }

    /// The next frame, or what is wrong with the bytes in its place.
    #[inline]
    pub(crate) fn peek(&mut self) -> Result<Result<Frame, Damage>, Error> {
        if self.at == self.sound
            && let Err(damage) = self.refill()?
        {
            self.read_bytes = MIN_READ_BYTES;
            return Ok(Err(damage));
        }
        Ok(Frame::read(&self.buffer[self.at..self.sound], self.journal_id))
    }

    /// Steps over the record that [`Cursor::peek`] gave.
    #[inline]
    pub(crate) fn take(&mut self, frame: Frame) -> Record<'_> {
        let payload = &self.buffer[frame.payload(self.at)];
        self.at += frame.bytes();
        self.seq += 1;
        Record { seq: frame.seq, time: frame.time, payload }
    }

    /// Reads from the next frame on, and finds at least one sound frame or the reason why not.
    fn refill(&mut self) -> Result<Result<(), Damage>, Error> {
        (self.base, self.at, self.sound) = (self.offset(), 0, 0);
        let mut filled = self.read(self.read_bytes)?;
        self.read_bytes = (2 * self.read_bytes).min(MAX_READ_BYTES);
        let first = match Frame::expect(&self.buffer[..filled], self.journal_id, self.seq) {
            Ok(frame) => frame,
            Err(damage) => return Ok(Err(damage)),
        };
        // The buffer grows only for a frame that the file really has room for.
        if filled < first.bytes() && (self.base + first.bytes()) as u64 <= self.file.bytes()? {
            filled = self.read(first.bytes())?;
        }
        if filled < first.bytes() {
            return Ok(Err(Damage::Truncated));
        }
        let bytes = &self.buffer[..filled];
        self.sound = self.run_of(bytes, |_| true);
        if !frames_are_sound(&bytes[..self.sound]) {
            self.sound = self.run_of(bytes, frames_are_sound);
        }
        Ok(if self.sound == 0 { Err(Damage::Checksum) } else { Ok(()) })
    }

    /// The length of the whole, consecutive and accepted frames at the front of `bytes`.
    fn run_of(&self, bytes: &[u8], accept: impl Fn(&[u8]) -> bool) -> usize {
        let (mut end, mut seq) = (0, self.seq);
        while let Ok(frame) = Frame::expect(&bytes[end..], self.journal_id, seq)
            && bytes.get(end..end + frame.bytes()).is_some_and(&accept)
        {
            end += frame.bytes();
            seq += 1;
            if frame.is_seal() {
                break;
            }
        }
        end
    }

    fn read(&mut self, bytes: usize) -> Result<usize, Error> {
        // The second test gives back the memory of an outsized record.
        if self.buffer.len() < bytes || self.buffer.len() > bytes.max(MAX_READ_BYTES) {
            self.buffer = vec![0; bytes];
        }
        self.file.read_at(self.base, &mut self.buffer[..bytes])
    }
}
