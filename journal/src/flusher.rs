//! Getting records onto the disk, so that they can be released.

use std::fmt::Debug;
use std::sync::{Arc, Mutex};

use crate::Error;
use crate::journal::{Shared, lock};
use crate::mark::{Mark, MarkFile};
use crate::progress::Place;

/// Does the syncs that a release waits for, and no others.
#[derive(Debug)]
pub struct Flusher {
    pub(crate) shared: Arc<Shared>,
    pub(crate) flushing: Arc<Mutex<Flushing>>,
}

impl Flusher {
    /// If a release is waiting, syncs all that has been appended as one group, and returns true.
    ///
    /// It blocks for the length of the sync. After an error nothing more is ever released.
    #[inline]
    pub fn poll(&mut self) -> Result<bool, Error> {
        self.shared.check_running()?;
        if !self.shared.progress.wants_flush() {
            return Ok(false);
        }
        lock(&self.flushing).flush()?;
        Ok(true)
    }

    /// Syncs all that has been appended, whatever the durability and whether or not a release waits.
    pub fn flush_all(&mut self) -> Result<(), Error> {
        lock(&self.flushing).flush()
    }
}

/// The right to sync records. The kernel reports a write error to only one sync, so the preparer and
/// the closing writer take turns with the flusher: none can succeed by missing another's failure.
#[derive(Debug)]
pub(crate) struct Flushing {
    pub(crate) shared: Arc<Shared>,
    pub(crate) mark_file: MarkFile,
    pub(crate) mark: Mark,
    /// Everything before this place is on disk.
    pub(crate) synced: Place,
    /// Held until the journal is closed, or until nothing is left that could write to it.
    pub(crate) folder_lock: Option<Box<dyn Debug + Send>>,
}

impl Flushing {
    /// Syncs all that has been appended, and releases it.
    pub(crate) fn flush(&mut self) -> Result<(), Error> {
        self.shared.check_running()?;
        let (seq, end) = self.shared.progress.begin_flush();
        self.sync_up_to(end).map_err(|error| self.shared.halt(error))?;
        self.shared.progress.end_flush(seq);
        if (seq, end.file) == (self.mark.seq, self.mark.file) {
            return Ok(());
        }
        self.mark = Mark { seq, file: end.file, ..self.mark };
        self.mark_file.note(self.mark).map_err(|error| self.shared.halt(error))
    }

    fn sync_up_to(&mut self, end: Place) -> Result<(), Error> {
        while self.synced < end {
            let Place { file: index, offset: from } = self.synced;
            let live = self.shared.live_file(index).expect("a file stays live until it is synced");
            let (to, next) = if index == end.file {
                (end.offset, end)
            } else {
                (live.mapping.written().len(), Place { file: index + 1, offset: 0 })
            };
            live.file.raw.sync_range(from..to).map_err(|cause| live.file.sync_failed(cause))?;
            self.synced = next;
        }
        Ok(())
    }

    /// Makes the mark durable, which bounds what recovery has to scan.
    pub(crate) fn store_mark(&mut self, closed: bool) -> Result<(), Error> {
        self.shared.check_running()?;
        self.mark.closed = closed;
        self.mark_file.store(self.mark).map_err(|error| self.shared.halt(error))
    }
}
