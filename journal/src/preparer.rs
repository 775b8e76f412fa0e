//! Everything slow that keeps appends and flushes fast: new files, page faults, writeback, unmapping.

use std::collections::VecDeque;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex};

use crate::files::{NamedFile, file_name, sync_folder};
use crate::flusher::Flushing;
use crate::format::{BLOCK_BYTES, FILE_HEADER_BYTES, Identity, SEAL_BYTES};
use crate::journal::{LiveFile, Shared, lock};
use crate::mapping::Mapping;
use crate::pace::{Pace, STEP_BYTES};
use crate::progress::Place;
use crate::tended::{Tended, step_start};
use crate::{Error, Pen};

/// Writeback only reaches the device's cache, and the next sync pays for emptying that. So records that
/// no trade has flushed within this many bytes are synced anyway.
const BACKLOG_BYTES: usize = 512 << 10;

/// Keeps room ready ahead of the writer, and tidies up behind it.
#[derive(Debug)]
pub struct Preparer {
    pub(crate) shared: Arc<Shared>,
    pub(crate) preparation: Arc<Mutex<Preparation>>,
}

impl Preparer {
    /// Does one step of work, if there is any, and returns true. Poll until it returns false.
    ///
    /// After [`Error::DiskFull`] the writer can use the room it has, and the next poll tries again.
    #[inline]
    pub fn poll(&mut self) -> Result<bool, Error> {
        self.shared.check_running()?;
        if !self.shared.progress.wants_room() {
            return Ok(false);
        }
        lock(&self.preparation).step().map_err(|error| match error {
            Error::SyncFailed { .. } => self.shared.halt(error),
            _ => error,
        })
    }
}

/// The preparer's state, which the writer borrows once, to close.
#[derive(Debug)]
pub(crate) struct Preparation {
    shared: Arc<Shared>,
    flushing: Arc<Mutex<Flushing>>,
    /// The live files, oldest first and without gaps. Empty once the journal is closed.
    tended: VecDeque<Tended>,
    /// Kept until no tail holds them, so that unmapping never falls to a tail.
    retired: Vec<Arc<Mapping>>,
    /// Where the writer was, and its last record, when the backlog was last looked at.
    backlog: (Place, u64),
    pace: Pace,
}

impl Preparation {
    pub(crate) fn new(shared: Arc<Shared>, flushing: Arc<Mutex<Flushing>>, current: Arc<LiveFile>) -> Self {
        let backlog = (shared.progress.place(), 0);
        let pace = Pace::new(shared.options.durability, backlog.0);
        Self {
            shared,
            flushing,
            tended: VecDeque::from([Tended::new(current)]),
            retired: Vec::new(),
            backlog,
            pace,
        }
    }

    fn step(&mut self) -> Result<bool, Error> {
        let wanted = self.shared.progress.take_room_request();
        let place = self.shared.progress.place();
        self.pace.note(place, self.shared.time.load(Relaxed));
        let plan = self.pace.plan();
        let Some(oldest) = self.tended.front() else { return Ok(false) };
        let finished = (place.file - oldest.live.index) as usize;
        let capacity = self.tended[finished].live.capacity();
        let has_spare = self.tended.len() > finished + 1;

        // One finished file may wait for the writer's sake, but no more, or they would pile up.
        if finished > 1 {
            self.retire(finished)?;
            self.shared.progress.request_room(wanted);
        } else if wanted > 0 {
            self.make_spare(place.file, wanted)?;
        } else if self.work_around(finished, place.offset)? {
        } else if !has_spare && plan.hurries {
            self.make_spare(place.file, 0)?;
        } else if finished > 0 {
            self.retire(finished)?;
        } else if !has_spare && place.offset + plan.prefault_bytes >= capacity / 2 {
            self.make_spare(place.file, 0)?;
        } else if place >= (Place { offset: self.backlog.0.offset + BACKLOG_BYTES, ..self.backlog.0 }) {
            let (_, overdue) = std::mem::replace(&mut self.backlog, (place, self.shared.progress.written()));
            if self.shared.progress.flushed() < overdue {
                lock(&self.flushing).flush()?;
            }
        } else if let Some(at) = self.retired.iter().position(|mapping| Arc::strong_count(mapping) == 1) {
            self.retired.swap_remove(at);
        } else {
            self.shared
                .progress
                .prepared_until(Place { offset: step_start(place.offset) + plan.step_bytes, ..place });
            return Ok(false);
        }
        Ok(true)
    }

    /// Takes a step on either side of the writer, which is at `offset` of the file `tended[at]`.
    fn work_around(&mut self, at: usize, offset: usize) -> Result<bool, Error> {
        let plan = self.pace.plan();
        let goal = step_start(offset) + plan.prefault_bytes;
        let current = &mut self.tended[at];
        if current.work_behind(offset, plan)? | current.work_ahead(offset, goal, plan)? {
            return Ok(true);
        }
        let beyond = goal.saturating_sub(current.live.capacity());
        self.tended.get_mut(at + 1).map_or(Ok(false), |spare| spare.work_ahead(0, beyond, plan))
    }

    /// Sees to it that the file after `current` exists and can take a frame of `frame_bytes`.
    fn make_spare(&mut self, current: u32, frame_bytes: usize) -> Result<(), Error> {
        let index = current.checked_add(1).ok_or(Error::OutOfFileNumbers)?;
        let file_bytes = self.shared.options.file_bytes as usize;
        let needed = FILE_HEADER_BYTES + frame_bytes + SEAL_BYTES;
        let spare = self.tended.back().map(|last| &last.live).filter(|live| live.index == index);
        // An outsized record comes on top of the usual room, so that the writer need not roll again at once.
        let bytes = if needed <= file_bytes { file_bytes } else { needed + file_bytes };
        let (live, pen) = match spare.map(|spare| spare.capacity()) {
            Some(capacity) if capacity >= needed => return Ok(()),
            Some(capacity) => {
                // If the writer has the pen, it is rolling into the file or is about to ask again.
                let Some(small) = self.shared.spare.pop() else { return Ok(()) };
                let file = || NamedFile::write(&*self.shared.files.disk, &file_name(index));
                let grown =
                    file().and_then(|file| LiveFile::map(index, file.allocate(bytes)?, bytes, BLOCK_BYTES));
                let grown = grown.inspect_err(|_| {
                    // A failed allocation can keep what it got. The first error is the one to report.
                    let _ = file().and_then(|file| file.truncate(capacity));
                    self.shared.spare.force_push(small);
                })?;
                self.tended.pop_back();
                self.forget(index);
                grown
            }
            None => self.create(index, bytes).inspect_err(|_| drop(self.shared.files.remove(index)))?,
        };
        lock(&self.shared.live).push(Arc::clone(&live));
        self.tended.push_back(Tended::new(live));
        self.shared.spare.force_push(pen);
        Ok(())
    }

    fn create(&mut self, index: u32, bytes: usize) -> Result<(Arc<LiveFile>, Pen), Error> {
        let files = &self.shared.files;
        let file = NamedFile::write(&*files.disk, &file_name(index))?;
        file.write_at(0, &Identity { index, journal_id: files.journal_id }.encode())?;
        let file = file.allocate(bytes)?;
        sync_folder(&*files.disk)?;
        self.give_large_pages(&file, bytes)?;
        LiveFile::map(index, file, bytes, BLOCK_BYTES)
    }

    /// A write gets one large page a step where a fault gets small ones, at a third of the cost. It would
    /// race with the writer, so it is done before the writer can have the file. The first step has the header.
    fn give_large_pages(&mut self, file: &NamedFile, bytes: usize) -> Result<(), Error> {
        static ZEROS: [u8; STEP_BYTES] = [0; STEP_BYTES];
        for at in (STEP_BYTES..self.pace.plan().large_page_bytes.min(bytes)).step_by(STEP_BYTES) {
            file.write_at(at, &ZEROS[..STEP_BYTES.min(bytes - at)])?;
            // Neither the writer, which is in the last file, nor the disk should wait for all of this.
            self.work_around(self.tended.len() - 1, self.shared.progress.place().offset)?;
        }
        Ok(())
    }

    /// Takes a file off the shared list, and lets go of it outside the lock.
    fn forget(&self, index: u32) {
        let _held = self.shared.live_file(index);
        lock(&self.shared.live).retain(|live| live.index != index);
    }

    /// Syncs the oldest `count` files, which the writer has left, and trims them to their seals.
    fn retire(&mut self, count: usize) -> Result<(), Error> {
        {
            let mut flushing = lock(&self.flushing);
            flushing.flush()?;
            flushing.store_mark(false)?;
        }
        for _ in 0..count {
            let live = Arc::clone(&self.tended[0].live);
            live.file.truncate(live.mapping.written().len())?;
            self.tended.pop_front();
            self.forget(live.index);
            self.retired.push(Arc::clone(&live.mapping));
        }
        self.retired.retain(|mapping| Arc::strong_count(mapping) > 1);
        Ok(())
    }

    /// The writer has appended its last record. Even a failure ends all work and unlocks the folder.
    pub(crate) fn close(&mut self) -> Result<(), Error> {
        let tended = std::mem::take(&mut self.tended);
        self.shared.progress.prepared_until(Place { file: u32::MAX, offset: 0 });
        let mut flushing = lock(&self.flushing);
        let result = self.finish(&mut flushing, &tended).map_err(|error| self.shared.halt(error));
        flushing.folder_lock = None;
        result
    }

    fn finish(&self, flushing: &mut Flushing, tended: &VecDeque<Tended>) -> Result<(), Error> {
        flushing.flush()?;
        self.shared.spare.pop();
        for Tended { live, .. } in tended {
            if live.index > flushing.mark.file {
                self.forget(live.index);
                self.shared.files.remove(live.index)?;
                sync_folder(&*self.shared.files.disk)?;
            } else {
                live.file.truncate(live.mapping.written().len())?;
                live.file.sync()?;
            }
        }
        flushing.store_mark(true)
    }
}
