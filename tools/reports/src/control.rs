//! Control journals: what the back office has decided or been told, which belongs to no segment's engine.
//!
//! One is a journal like a segment's, whose records each hold a JSON list of entries.

use std::marker::PhantomData;
use std::path::{Path, PathBuf};

use cedola_journal::{AppendError, Opened, Options, Reader};
use cedola_protocol::Timestamp;
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::Error;

const FILE_BYTES: u64 = 4 << 20;

/// The folder of one of a venue's control journals.
pub(crate) fn folder(venue: &Path, name: &str) -> PathBuf {
    venue.join("control").join(name)
}

/// Shows `visit` every entry with its record's number and time. A journal that is not there has none.
pub(crate) fn read<E: DeserializeOwned>(
    folder: &Path,
    visit: impl FnMut(u64, Timestamp, E) -> Result<(), Error>,
) -> Result<(), Error> {
    read_from(folder, 1, visit)
}

/// The same, from record `first`.
pub(crate) fn read_from<E: DeserializeOwned>(
    folder: &Path,
    first: u64,
    mut visit: impl FnMut(u64, Timestamp, E) -> Result<(), Error>,
) -> Result<(), Error> {
    if !folder.exists() {
        return Ok(());
    }
    let mut reader = Reader::open(folder)?;
    if first > 1 {
        reader.seek(first)?;
    }
    while let Some(record) = reader.next()? {
        let seq = record.seq;
        let entries: Vec<E> = serde_json::from_slice(record.payload)
            .map_err(|cause| Error::Unreadable { seq, cause: format!("{cause}, in {}", folder.display()) })?;
        entries.into_iter().try_for_each(|entry| visit(seq, Timestamp(record.time), entry))?;
    }
    Ok(())
}

/// The one writer of a control journal. Open it before reading, so that nobody else adds to what was read.
#[derive(Debug)]
pub(crate) struct ControlWriter<E>(Opened, PhantomData<E>);

impl<E: Serialize> ControlWriter<E> {
    pub(crate) fn open(folder: &Path) -> Result<Self, Error> {
        std::fs::create_dir_all(folder).map_err(Error::io("make", folder))?;
        let mut options = Options::default();
        options.file_bytes = FILE_BYTES;
        Ok(Self(cedola_journal::open(folder, options)?, PhantomData))
    }

    /// Returns once the entries are on the disk. They are stored all or none, and may take up to a file.
    pub(crate) fn append(&mut self, at: Timestamp, entries: &[E]) -> Result<u64, Error> {
        let Opened { writer, flusher, preparer, .. } = &mut self.0;
        let payload = serde_json::to_vec(entries).map_err(|cause| Error::Refused(cause.to_string()))?;
        let time = writer.last_time().map_or(at.0, |last| last.max(at.0));
        loop {
            match writer.append(time, &[&payload], true) {
                Ok(seq) => return Ok(flusher.flush_all().map(|()| seq)?),
                Err(AppendError::NotReady) => drop(preparer.poll()?),
                Err(error) => return Err(cedola_venue::Error::from(error).into()),
            }
        }
    }

    pub(crate) fn close(self) -> Result<(), Error> {
        Ok(self.0.writer.close()?)
    }
}
