//! The journal under review.

use std::fmt;
use std::path::PathBuf;

use cedola_journal::Reader;

use crate::{Error, Point};

/// One segment's journal. Each question reads it afresh, so it sees what a running venue has added.
pub struct History {
    folder: PathBuf,
    warn: Box<dyn Fn(Error) + Send + Sync>,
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
        let history = Self { folder: folder.into(), warn: Box::new(warn) };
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
            Some(Point::Seq(seq)) => reader.seek(seq.max(1))?,
            Some(Point::Time(at)) => reader.seek_time(at.0)?,
            None => {}
        }
        Ok(reader)
    }

    /// The number of the first record at or after `from`.
    pub(crate) fn first_seq(&self, from: Option<Point>) -> Result<Option<u64>, Error> {
        Ok(self.reader(from)?.next()?.map(|record| record.seq))
    }
}
