//! The journal under review.

use std::fmt;
use std::path::PathBuf;
use std::sync::OnceLock;

use cedola_journal::Reader;

use crate::memory::Memory;
use crate::{Error, Point};

/// One segment's journal. Each question reads it afresh, so it sees what a running venue has added.
pub struct History {
    folder: PathBuf,
    warn: Box<dyn Fn(Error) + Send + Sync>,
    /// Empty for a tool that asks one question.
    pub(crate) memory: OnceLock<Memory>,
}

impl fmt::Debug for History {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("History").field("folder", &self.folder).finish_non_exhaustive()
    }
}

impl History {
    /// The journal in `folder`. `warn` hears of faults that still leave an answer, such as a bad snapshot.
    pub fn open(
        folder: impl Into<PathBuf>,
        warn: impl Fn(Error) + Send + Sync + 'static,
    ) -> Result<Self, Error> {
        let history = Self { folder: folder.into(), warn: Box::new(warn), memory: OnceLock::new() };
        history.reader(None)?;
        Ok(history)
    }

    pub(crate) fn warn(&self, warning: impl Into<Error>) {
        (self.warn)(warning.into());
    }

    /// A reader whose next record is the first at or after `from`.
    pub(crate) fn reader(&self, from: Option<Point>) -> Result<Reader, Error> {
        let mut reader = Reader::open(&self.folder)?;
        match from {
            Some(Point::Seq(seq)) => self.seek(&mut reader, seq)?,
            Some(Point::Time(at)) => reader.seek_time(at.0)?,
            None => {}
        }
        Ok(reader)
    }

    /// Makes record `seq` the reader's next.
    pub(crate) fn seek(&self, reader: &mut Reader, seq: u64) -> Result<(), Error> {
        match self.memory.get().and_then(|memory| memory.index().bookmark(seq)) {
            Some(bookmark) => Ok(reader.go_to(bookmark, seq)?),
            None => Ok(reader.seek(seq.max(1))?),
        }
    }

    /// The number of the first record at or after `from`.
    pub(crate) fn first_seq(&self, from: Option<Point>) -> Result<Option<u64>, Error> {
        Ok(self.reader(from)?.next()?.map(|record| record.seq))
    }
}
