//! An open journal, as its readers in the same process see it.

use std::sync::atomic::AtomicI64;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use crossbeam_queue::ArrayQueue;

use crate::files::{Files, NamedFile};
use crate::mapping::Mapping;
use crate::progress::{CacheLine, Progress};
use crate::{Durability, Error, Options, Pen, Position, Tail};

/// A handle on an open journal, from which tails are made. It is cheap to clone.
#[derive(Debug, Clone)]
pub struct Journal(pub(crate) Arc<Shared>);

impl Journal {
    /// The last record that may be let out; 0 if there is none. It never goes back.
    #[inline]
    pub fn released(&self) -> u64 {
        self.0.progress.released()
    }

    /// The last record appended.
    #[inline]
    pub fn written(&self) -> u64 {
        self.0.progress.written()
    }

    /// The last record known to be on disk.
    #[inline]
    pub fn flushed(&self) -> u64 {
        self.0.progress.flushed()
    }

    /// The number that tells this journal from every other.
    pub fn id(&self) -> u64 {
        self.0.files.journal_id
    }

    /// What a released record survives.
    pub fn durability(&self) -> Durability {
        self.0.options.durability
    }

    /// Its snapshots.
    pub fn snapshots(&self) -> crate::Snapshots {
        crate::Snapshots(self.0.files.clone())
    }

    /// Its hash chain.
    pub fn chain(&self) -> crate::Chain {
        crate::Chain(self.0.files.clone())
    }

    /// A tail whose first record is `from_seq`, which may be yet to come; 0 counts as 1.
    ///
    /// Finding it costs at most one file's scan. If that fails, [`Tail::next`] gives the error.
    pub fn tail(&self, from_seq: u64) -> Tail {
        Tail::from_seq(Arc::clone(&self.0), from_seq.max(1))
    }

    /// A tail that starts at a position which a tail of this journal gave.
    pub fn tail_at(&self, position: Position) -> Tail {
        Tail::at(Arc::clone(&self.0), position)
    }
}

/// A mapped file: the writer's, the next one, or a finished one that the preparer has yet to retire.
#[derive(Debug)]
pub(crate) struct LiveFile {
    pub(crate) index: u32,
    pub(crate) file: NamedFile,
    pub(crate) mapping: Arc<Mapping>,
}

impl LiveFile {
    /// Maps `file`, which is [allocated](NamedFile::allocate) for `bytes`, for appending at `offset`.
    pub(crate) fn map(
        index: u32,
        mut file: NamedFile,
        bytes: usize,
        offset: usize,
    ) -> Result<(Arc<Self>, Pen), Error> {
        let pen = file.raw.map(bytes, offset).map_err(file.failed("map"))?;
        Ok((Arc::new(Self { index, file, mapping: Arc::clone(pen.mapping()) }), pen))
    }

    pub(crate) fn capacity(&self) -> usize {
        self.mapping.memory().len()
    }
}

/// What all the parts of an open journal share.
#[derive(Debug)]
pub(crate) struct Shared {
    pub(crate) files: Files,
    pub(crate) options: Options,
    pub(crate) progress: Progress,
    /// That of a recent record. It only shows the preparer the writer's pace, and guards no data.
    pub(crate) time: CacheLine<AtomicI64>,
    /// The pen of the next file. The writer takes it to roll, the preparer to make the file larger.
    pub(crate) spare: ArrayQueue<Pen>,
    /// Never held across a system call, and never taken by the writer.
    pub(crate) live: Mutex<Vec<Arc<LiveFile>>>,
    pub(crate) halt_reason: OnceLock<String>,
}

impl Shared {
    pub(crate) fn live_file(&self, index: u32) -> Option<Arc<LiveFile>> {
        lock(&self.live).iter().find(|live| live.index == index).cloned()
    }

    /// For tails, which must not end up as the last holder of a file and so have to close it.
    pub(crate) fn mapping(&self, index: u32) -> Option<Arc<Mapping>> {
        lock(&self.live).iter().find(|live| live.index == index).map(|live| Arc::clone(&live.mapping))
    }

    /// Halts the journal for good. After a failed sync the kernel may call the lost pages clean, so a
    /// second sync could succeed without writing them.
    pub(crate) fn halt(&self, error: Error) -> Error {
        self.halt_reason.get_or_init(|| error.to_string());
        self.progress.halt();
        error
    }

    #[inline]
    pub(crate) fn check_running(&self) -> Result<(), Error> {
        self.halt_reason.get().map_or(Ok(()), |reason| Err(Error::Halted { reason: reason.clone() }))
    }
}

/// A panic elsewhere leaves nothing half done here: positions advance only after the work they stand for.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
