//! Following the released records from inside the writer's process.

use std::cmp::Ordering;
use std::sync::Arc;

use crate::cursor::Cursor;
use crate::format::{FILE_HEADER_BYTES, Frame};
use crate::journal::Shared;
use crate::mapping::Mapping;
use crate::{Access, Damage, Error, Record};

/// No file has this number. It marks a position of which only the sequence number is known.
const UNLOCATED: u32 = 0;
/// The record of a quote on an empty book.
const SHORT_QUOTE_BYTES: usize = 320;

/// Where a record is, or will be. Positions compare by sequence number.
#[derive(Debug, Clone, Copy)]
pub struct Position {
    seq: u64,
    file: u32,
    /// Of the record, or of the seal that leads to it.
    offset: u32,
}

impl Position {
    /// The record's sequence number.
    #[inline]
    pub fn seq(&self) -> u64 {
        self.seq
    }

    fn first_of(file: u32, seq: u64) -> Self {
        Self { seq, file, offset: FILE_HEADER_BYTES as u32 }
    }
}

impl PartialEq for Position {
    fn eq(&self, other: &Self) -> bool {
        self.seq == other.seq
    }
}

impl Eq for Position {}

impl PartialOrd for Position {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Position {
    fn cmp(&self, other: &Self) -> Ordering {
        self.seq.cmp(&other.seq)
    }
}

/// The file that a tail is in.
#[derive(Debug)]
enum Source {
    /// The writer's own memory. This process wrote the records or checked them when it opened the journal.
    Mapped(Arc<Mapping>),
    /// A finished file, whose records are read and checked.
    Stored(Box<Cursor>),
}

/// Gives a journal's released records in order. It never holds up the writer.
///
/// While it keeps up, it reads the writer's memory, with no system call, allocation or checksum. Further
/// back it reads finished files through a buffer, and checks them.
#[derive(Debug)]
pub struct Tail {
    shared: Arc<Shared>,
    position: Position,
    /// The file of `position`, once it is opened.
    source: Option<Source>,
    /// The released position when last read, so that a backlog is read without touching shared lines.
    released: u64,
}

impl Tail {
    pub(crate) fn at(shared: Arc<Shared>, position: Position) -> Self {
        Self { shared, position, source: None, released: 0 }
    }

    pub(crate) fn from_seq(shared: Arc<Shared>, seq: u64) -> Self {
        let mut tail = Self::at(shared, Position::first_of(UNLOCATED, seq));
        if seq - 1 <= tail.shared.progress.written() {
            // After an error the tail is still unlocated, so `next` meets the error again and reports it.
            let _ = tail.locate();
        }
        tail
    }

    /// The next released record, or `None` if the tail has caught up.
    #[allow(clippy::should_implement_trait, reason = "a record borrows from the tail")]
    #[inline]
    pub fn next(&mut self) -> Result<Option<Record<'_>>, Error> {
        if self.position.seq > self.released {
            self.released = self.shared.progress.released();
            if self.position.seq > self.released {
                return Ok(None);
            }
        }
        if self.position.file == UNLOCATED {
            self.locate()?;
        }
        self.read()
    }

    /// The position of the record that [`Tail::next`] gives next.
    #[inline]
    pub fn position(&self) -> Position {
        self.position
    }

    /// Moves back or forth, without a scan, to a position which a tail of this journal gave.
    #[inline]
    pub fn seek(&mut self, position: Position) {
        if position.file != self.position.file {
            self.source = None;
        } else if let Some(Source::Stored(cursor)) = &mut self.source
            && position != self.position
        {
            cursor.seek(position.seq, position.offset as usize);
        }
        self.position = position;
    }

    /// Reads the record at `position`, which has been written.
    #[inline]
    fn read(&mut self) -> Result<Option<Record<'_>>, Error> {
        let frame = loop {
            match self.peek()? {
                Ok(frame) if frame.is_seal() => {
                    self.seek(Position::first_of(self.position.file + 1, frame.seq))
                }
                Ok(frame) => break frame,
                Err(damage) => {
                    let Position { seq, file, offset } = self.position;
                    return Err(self.shared.files.damaged(file, seq, offset as usize, damage));
                }
            }
        };
        let at = self.position.offset as usize;
        self.position.seq += 1;
        self.position.offset += frame.bytes() as u32;
        Ok(self.source.as_mut().map(|source| match source {
            Source::Mapped(mapping) => {
                Record { seq: frame.seq, time: frame.time, payload: &mapping.written()[frame.payload(at)] }
            }
            Source::Stored(cursor) => cursor.take(frame),
        }))
    }

    #[inline]
    fn peek(&mut self) -> Result<Result<Frame, Damage>, Error> {
        let source = match &mut self.source {
            Some(source) => source,
            none => none.insert(Self::open(&self.shared, self.position)?),
        };
        match source {
            Source::Mapped(mapping) => {
                // Each length leads to the next, so the lines would leave the writer's core one by one.
                mapping.prefetch(self.position.offset as usize, SHORT_QUOTE_BYTES);
                let bytes = mapping.written().get(self.position.offset as usize..).unwrap_or_default();
                let frame = Frame::expect(bytes, self.shared.files.journal_id, self.position.seq);
                Ok(frame.and_then(|frame| {
                    (frame.bytes() <= bytes.len()).then_some(frame).ok_or(Damage::Truncated)
                }))
            }
            Source::Stored(cursor) => cursor.peek(),
        }
    }

    #[cold]
    fn open(shared: &Shared, Position { seq, file: index, offset }: Position) -> Result<Source, Error> {
        if let Some(mapping) = shared.mapping(index) {
            return Ok(Source::Mapped(mapping));
        }
        let (file, _) = shared.files.started(index, seq, Access::Read)?;
        Ok(Source::Stored(Box::new(Cursor::new(file, shared.files.journal_id, seq, offset as usize))))
    }

    /// Finds the file and offset of `position`, all records before which have been written.
    #[cold]
    fn locate(&mut self) -> Result<(), Error> {
        let seq = self.position.seq;
        let last = self.shared.progress.place().file;
        let (index, start) = self.shared.files.find(last, |start| start.first_seq <= seq)?;
        let mut scout = Self::at(Arc::clone(&self.shared), Position::first_of(index, start.first_seq));
        while scout.position.seq < seq {
            scout.read()?;
        }
        (self.position, self.source) = (scout.position, scout.source);
        Ok(())
    }
}
