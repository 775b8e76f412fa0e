//! The FIX journal's waits for the disk: syncs, new files, and the making and discarding of generations.

use std::fmt;
use std::sync::Arc;

use cedola_journal::{Access, Disk, Flusher, Journal, Opened, Options, Preparer, Writer};
use crossbeam_channel::{Receiver, Sender};

use super::Log;
use crate::fix::Failure;

/// Present while a folder is being emptied, so that what a crash leaves of it is not taken for damage.
const SPENT: &str = "spent";

#[derive(Debug)]
pub(super) struct Generation {
    pub(super) writer: Writer,
    pub(super) journal: Journal,
}

#[derive(Debug)]
pub(super) enum Chore {
    Prepare(u64),
    /// With its writer, since unmapping is slow too.
    Discard(u64, Option<Generation>),
}

/// The folder of every second generation.
pub(super) struct Slot {
    disk: Arc<dyn Disk>,
    open: Box<dyn Fn() -> Result<Opened, cedola_journal::Error> + Send>,
    upkeep: Option<(Flusher, Preparer)>,
}

impl fmt::Debug for Slot {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Slot").field(&self.disk.path()).finish()
    }
}

impl Slot {
    pub(super) fn new(disk: impl Disk + Clone, options: Options) -> Self {
        let shared = Arc::new(disk.clone());
        let open = Box::new(move || cedola_journal::open_on(disk.clone(), options.clone()));
        Self { disk: shared, open, upkeep: None }
    }

    pub(super) fn damaged(&self, cause: impl fmt::Display) -> Failure {
        Failure::Unusable { folder: self.disk.path().into(), cause: cause.to_string() }
    }

    /// The journal that an earlier run left here, if any.
    pub(super) fn find(&self) -> Result<Option<Opened>, Failure> {
        let names =
            self.disk.lock().and_then(|_held| self.disk.list()).map_err(|cause| self.damaged(cause))?;
        let is_in_use = !names.is_empty() && names.iter().all(|name| name != SPENT);
        Ok(is_in_use.then(&self.open).transpose()?)
    }

    pub(super) fn begin(&mut self) -> Result<Generation, Failure> {
        self.empty()?;
        let Opened { writer, flusher, preparer, journal, .. } = (self.open)()?;
        self.upkeep = Some((flusher, preparer));
        Ok(Generation { writer, journal })
    }

    fn empty(&mut self) -> Result<(), Failure> {
        self.upkeep = None;
        let disk = &self.disk;
        let empty = || {
            let (_held, names) = (disk.lock()?, disk.list()?);
            if names.is_empty() {
                return Ok(());
            }
            disk.open(SPENT, Access::Write)?;
            disk.sync()?;
            names.iter().filter(|name| *name != SPENT).try_for_each(|name| disk.remove(name))?;
            disk.sync()?;
            disk.remove(SPENT)?;
            disk.sync()
        };
        empty().map_err(|cause: std::io::Error| self.damaged(format_args!("cannot empty it: {cause}")))
    }
}

/// Does all the waiting for the FIX journal's disk. Nothing lasting is let out unless it is polled.
#[derive(Debug)]
pub struct Keeper {
    pub(super) slots: [Slot; 2],
    pub(super) chores: Receiver<Chore>,
    pub(super) prepared: Sender<Generation>,
}

impl Keeper {
    pub(super) fn slot(&mut self, generation: u64) -> &mut Slot {
        &mut self.slots[generation as usize % 2]
    }

    /// A fault in the generation before the one that `log` writes.
    pub(in crate::fix) fn blame_last(&mut self, log: &Log, cause: String) -> Failure {
        self.slot(log.generation - 1).damaged(cause)
    }

    /// Does one step of work, if there is any, and returns true. It may block on the disk.
    pub fn poll(&mut self) -> Result<bool, Failure> {
        let mut worked = false;
        for (flusher, preparer) in self.slots.iter_mut().filter_map(|slot| slot.upkeep.as_mut()) {
            worked |= flusher.poll()? || preparer.poll()?;
        }
        match self.chores.try_recv() {
            Ok(Chore::Prepare(number)) => {
                let generation = self.slot(number).begin()?;
                // The acceptor may have stopped meanwhile.
                let _ = self.prepared.send(generation);
            }
            Ok(Chore::Discard(number, generation)) => {
                drop(generation);
                self.slot(number).empty()?;
            }
            Err(_) => return Ok(worked),
        }
        Ok(true)
    }
}
