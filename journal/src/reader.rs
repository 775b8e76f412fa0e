//! Reading a journal from outside the process that writes it.

use std::path::Path;
use std::sync::Arc;

use crate::cursor::Cursor;
use crate::files::{Files, Header};
use crate::folder::Folder;
use crate::format::{FILE_HEADER_BYTES, Frame, SEAL_BYTES, Start};
use crate::mark::Mark;
use crate::progress::Place;
use crate::{Access, Damage, Disk, Error, Record};

/// Reads a journal's records in order and checks each, for tools.
///
/// It takes no lock and writes nothing, so it is safe beside a running venue. It gives every whole
/// record in the files, released or not. Its memory is 256 KiB, or the current record if that is larger,
/// and under 1 MiB more in a compressed file.
#[derive(Debug)]
pub struct Reader {
    files: Files,
    /// Always read before the bytes that are judged by it.
    mark: Mark,
    index: u32,
    /// The start of file `index`.
    start: Start,
    /// `None` until file `index` is opened.
    cursor: Option<Cursor>,
    last_time: i64,
    /// Records before these are passed over.
    from_seq: u64,
    from_time: i64,
}

/// A place between two records, which [`Reader::go_to`] reaches without a scan.
#[derive(Debug, Clone, Copy)]
pub struct Bookmark {
    place: Place,
    start: Start,
    seq: u64,
    last_time: i64,
}

/// Where the records stop, and why.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Stop {
    pub(crate) place: Place,
    pub(crate) damage: Damage,
}

impl Reader {
    /// Opens the journal in `folder`, at its first record.
    pub fn open(folder: impl AsRef<Path>) -> Result<Self, Error> {
        Self::on(Folder(folder.as_ref().into()))
    }

    /// Opens the journal on `disk`, at its first record.
    pub fn on(disk: impl Disk) -> Result<Self, Error> {
        match Mark::read(&disk)? {
            Some(mark) if mark.file > 0 => {
                let files = Files { disk: Arc::new(disk), journal_id: mark.journal_id };
                Ok(Self::at(files, mark, 1, Start::FIRST))
            }
            _ => Err(Error::NoJournal { folder: disk.path().into() }),
        }
    }

    pub(crate) fn of(files: Files) -> Result<Self, Error> {
        let mark = Self::read_mark(&files)?;
        Ok(Self::at(files, mark, 1, Start::FIRST))
    }

    /// The journal's snapshots.
    pub fn snapshots(&self) -> crate::Snapshots {
        crate::Snapshots(self.files.clone())
    }

    /// The journal's hash chain.
    pub fn chain(&self) -> crate::Chain {
        crate::Chain(self.files.clone())
    }

    /// A reader at the first record of file `index`.
    pub(crate) fn at(files: Files, mark: Mark, index: u32, start: Start) -> Self {
        let last_time = start.previous_time;
        Self { files, mark, index, start, cursor: None, last_time, from_seq: 0, from_time: i64::MIN }
    }

    /// The number that tells this journal from every other.
    pub fn journal_id(&self) -> u64 {
        self.files.journal_id
    }

    /// The next record, or `None` at the end. A later call sees what has been appended since.
    ///
    /// Bytes that are no record are an error below the flushed position, and the end above it.
    #[allow(clippy::should_implement_trait, reason = "a record borrows from the reader")]
    #[inline]
    pub fn next(&mut self) -> Result<Option<Record<'_>>, Error> {
        while let Ok(frame) = self.peek()? {
            if frame.seq >= self.from_seq && frame.time >= self.from_time {
                return Ok(self.take(frame));
            }
            self.take(frame);
        }
        Ok(None)
    }

    /// Makes record `seq` the next one, even if it is yet to be written. It costs at most one file's scan.
    pub fn seek(&mut self, seq: u64) -> Result<(), Error> {
        self.rewind(|start| start.first_seq <= seq)?;
        self.from_seq = seq;
        Ok(())
    }

    /// Makes the first record at or after `time` the next one. It costs at most one file's scan.
    pub fn seek_time(&mut self, time: i64) -> Result<(), Error> {
        self.rewind(|start| start.previous_time < time)?;
        self.from_time = time;
        Ok(())
    }

    /// The place after the last record that it read.
    pub fn bookmark(&self) -> Bookmark {
        Bookmark { place: self.place(), start: self.start, seq: self.next_seq(), last_time: self.last_time }
    }

    /// Makes the next record the first after a bookmark of this journal whose number is at least `seq`.
    pub fn go_to(&mut self, bookmark: Bookmark, seq: u64) -> Result<(), Error> {
        if self.index != bookmark.place.file || self.cursor.is_none() {
            self.refresh_mark()?;
            *self = Self::at(self.files.clone(), self.mark, bookmark.place.file, bookmark.start);
        }
        let mut cursor = self.cursor.take().map_or_else(|| self.open_cursor(), Ok)?;
        cursor.seek(bookmark.seq, bookmark.place.offset);
        self.cursor = Some(cursor);
        (self.last_time, self.from_seq, self.from_time) = (bookmark.last_time, seq, i64::MIN);
        Ok(())
    }

    fn rewind(&mut self, early_enough: impl Fn(Start) -> bool) -> Result<(), Error> {
        self.refresh_mark()?;
        // A file above the mark may lie behind a tear, so it is reached only by reading on.
        let (index, start) = self.files.find(self.mark.file, early_enough)?;
        *self = Self::at(self.files.clone(), self.mark, index, start);
        Ok(())
    }

    fn refresh_mark(&mut self) -> Result<(), Error> {
        self.mark = Self::read_mark(&self.files)?;
        Ok(())
    }

    fn read_mark(files: &Files) -> Result<Mark, Error> {
        let mark = Mark::read(&*files.disk)?.filter(|mark| mark.journal_id == files.journal_id);
        mark.ok_or_else(|| Error::NoJournal { folder: files.disk.path().into() })
    }

    pub(crate) fn files(&self) -> &Files {
        &self.files
    }

    pub(crate) fn mark(&self) -> Mark {
        self.mark
    }

    pub(crate) fn last_time(&self) -> i64 {
        self.last_time
    }

    pub(crate) fn next_seq(&self) -> u64 {
        self.cursor.as_ref().map_or(self.start.first_seq, Cursor::seq)
    }

    pub(crate) fn place(&self) -> Place {
        Place { file: self.index, offset: self.cursor.as_ref().map_or(FILE_HEADER_BYTES, Cursor::offset) }
    }

    /// Steps over the record that [`Reader::peek`] gave.
    #[inline]
    pub(crate) fn take(&mut self, frame: Frame) -> Option<Record<'_>> {
        self.last_time = frame.time;
        self.cursor.as_mut().map(|cursor| cursor.take(frame))
    }

    /// The next record, or where the records stop above the flushed position.
    #[inline]
    pub(crate) fn peek(&mut self) -> Result<Result<Frame, Stop>, Error> {
        if let Some(cursor) = &mut self.cursor
            && let Ok(frame) = cursor.peek()?
            && !frame.is_seal()
        {
            return Ok(Ok(frame));
        }
        self.peek_further()
    }

    #[cold]
    fn peek_further(&mut self) -> Result<Result<Frame, Stop>, Error> {
        // A writer may have been halfway through. Only a look after reading the mark proves damage.
        self.refresh_mark()?;
        let (seq, offset) = (self.next_seq(), self.place().offset);
        let mut cursor = match self.cursor.take() {
            Some(cursor) => cursor,
            None => self.open_cursor()?,
        };
        cursor.seek(seq, offset);
        let found = self.cross_files(&mut cursor);
        self.cursor = Some(cursor);
        match found? {
            Err(Stop { place, damage }) if seq <= self.mark.seq || self.index < self.mark.file => {
                Err(self.files.damaged(place.file, seq, place.offset, damage))
            }
            found => Ok(found),
        }
    }

    fn access(&self, index: u32) -> Access {
        if index < self.mark.file || self.mark.closed && index == self.mark.file {
            Access::Read
        } else {
            Access::Follow
        }
    }

    fn open_cursor(&self) -> Result<Cursor, Error> {
        let seq = self.start.first_seq;
        let (file, _) = self.files.started(self.index, seq, self.access(self.index))?;
        Ok(Cursor::new(file, self.files.journal_id, seq, FILE_HEADER_BYTES))
    }

    /// Follows seals until there is a record or a reason why not. It stays before a seal until the
    /// next file has started, because recovery removes a seal that leads nowhere.
    fn cross_files(&mut self, cursor: &mut Cursor) -> Result<Result<Frame, Stop>, Error> {
        loop {
            let place = Place { file: self.index, offset: cursor.offset() };
            let (seq, next) = match cursor.peek()? {
                Ok(frame) if frame.is_seal() => (frame.seq, self.index.wrapping_add(1)),
                found => return Ok(found.map_err(|damage| Stop { place, damage })),
            };
            match self.files.header(next, seq, self.access(next))? {
                Header::Started(_, start) if start.first_seq != seq => {
                    let damage = Damage::OutOfSequence { found: start.first_seq };
                    return Err(self.files.damaged(next, seq, 0, damage));
                }
                Header::Started(_, start) if start.previous_bytes != (place.offset + SEAL_BYTES) as u64 => {
                    return Err(self.files.damaged(next, seq, 0, Damage::FileHeader));
                }
                Header::Started(file, start) => {
                    cursor.switch(file, seq, FILE_HEADER_BYTES);
                    (self.index, self.start) = (next, start);
                }
                Header::Unstarted(damage) => {
                    return Ok(Err(Stop { place: Place { file: next, offset: 0 }, damage }));
                }
                // A file is durable before any seal points to it, so no crash explains this.
                Header::Missing => return Err(self.files.missing(next, seq)),
            }
        }
    }
}
