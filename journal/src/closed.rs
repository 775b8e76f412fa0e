//! Checking a closed file in full, and remembering that it was, so that a start need not do it again.

use crate::chain::Links;
use crate::files::{Files, NamedFile};
use crate::format::{Block, block};
use crate::mark::Mark;
use crate::table::Table;
use crate::{Access, Error, Reader};

/// A row for each closed file. It is a cache: losing it costs only time, so it is never synced.
const STAMPS: &str = "checked.stamps";

/// What the file system said of a file when it was last checked.
#[derive(Debug)]
pub(crate) struct Stamp {
    index: u32,
    /// `None` on a disk that cannot tell whether a file has changed.
    row: Option<Block>,
}

impl Stamp {
    /// Take it before the check, so that a change during the check is noticed next time.
    pub(crate) fn of(index: u32, file: &NamedFile) -> Result<Self, Error> {
        let words = file.raw.stamp().map_err(file.failed("measure"))?;
        Ok(Self { index, row: words.map(|words| block(&[&words.map(u64::to_le_bytes).concat()])) })
    }

    pub(crate) fn keep(&self, files: &Files) {
        if let Some(row) = &self.row {
            let _ = Table::put(&*files.disk, STAMPS, self.index as usize - 1, row);
        }
    }
}

/// Checks every record of the closed file `index`, and that the next file follows from it.
pub(crate) fn check_records(files: &Files, mark: Mark, index: u32) -> Result<(), Error> {
    let (first, start) = match files.started(index, 0, Access::Read) {
        Ok((_, start)) => (index, start),
        // Reading on from an earlier file runs into the fault, and knows which record to name.
        Err(_) => files.find(index, |_| true)?,
    };
    let mut reader = Reader::at(files.clone(), mark, first, start);
    while let Ok(frame) = reader.peek()?
        && reader.place().file <= index
    {
        reader.take(frame);
    }
    Ok(())
}

/// Checks `all` closed files, or those that have changed. It writes nothing, and returns the stamps to keep.
pub(crate) fn check_at_start(files: &Files, mark: Mark, all: bool) -> Result<Vec<Stamp>, Error> {
    let (known, links) = (Table::open(&*files.disk, STAMPS)?, Links::open(files)?);
    let mut stamps = Vec::new();
    for index in 1..mark.file {
        let stamp = files.locate(index, Access::Read)?.map(|file| Stamp::of(index, &file)).transpose()?;
        let row = stamp.as_ref().and_then(|stamp| stamp.row);
        if all || row.is_none() || row != known.get(index as usize - 1)? {
            check_records(files, mark, index)?;
            match links.check_file(index) {
                // The chain holds no record, so a link that is unreadable or yet to come stops no market.
                Ok(()) | Err(Error::ChainDamaged { .. }) => stamps.extend(stamp),
                Err(error) => return Err(error),
            }
        }
    }
    Ok(stamps)
}
