//! The preparer's work on the pages of one file, on either side of the writer.

use std::ops::Range;
use std::sync::Arc;

use crate::Error;
use crate::journal::LiveFile;
use crate::pace::{Plan, STEP_BYTES};

/// Blocks from `fallocate` are marked unwritten, and a sync that follows the first write to one has to
/// commit the file system's own journal too. So zeros are written ahead, this many in a burst, and only
/// the syncs during a burst pay for that.
const ZERO_BYTES: usize = 4 << 20;

/// A live file, and how far each kind of work has got in it.
#[derive(Debug)]
pub(crate) struct Tended {
    pub(crate) live: Arc<LiveFile>,
    zeroed: usize,
    prefaulted: usize,
    written_back: usize,
}

impl Tended {
    pub(crate) fn new(live: Arc<LiveFile>) -> Self {
        let offset = step_start(live.mapping.written().len());
        Self { live, zeroed: offset, prefaulted: offset, written_back: offset }
    }

    /// Takes a step towards having pages ready from `offset` up to `goal`.
    pub(crate) fn work_ahead(&mut self, offset: usize, goal: usize, plan: Plan) -> Result<bool, Error> {
        let (file, capacity) = (&self.live.file, self.live.capacity());
        let next_step = |done: usize, goal: usize| -> Option<Range<usize>> {
            let from = done.max(step_start(offset));
            (from < goal.min(capacity)).then(|| from..(from + plan.step_bytes).min(capacity))
        };
        let zero = next_step(self.zeroed, if plan.zeroes { goal.next_multiple_of(ZERO_BYTES) } else { 0 });
        if let Some(range) = zero.clone() {
            // Dirtying the pages leaves their contents alone, so this cannot race with the writer.
            file.raw.prefault(range.clone()).map_err(file.failed("prepare"))?;
            file.raw.write_back(range.clone()).map_err(file.failed("prepare"))?;
            // After a flood they may have been writable already, and are no longer.
            (self.zeroed, self.prefaulted) = (range.end, self.prefaulted.min(range.start));
        }
        let prefault = next_step(self.prefaulted, goal);
        if let Some(range) = prefault.clone() {
            file.raw.prefault(range.clone()).map_err(file.failed("prepare"))?;
            self.prefaulted = range.end;
        }
        Ok(zero.is_some() || prefault.is_some())
    }

    /// Starts writing the whole steps behind `offset`, which the writer will not touch again.
    pub(crate) fn work_behind(&mut self, offset: usize, plan: Plan) -> Result<bool, Error> {
        let range = self.written_back..step_start(offset);
        if range.len() < plan.step_bytes {
            return Ok(false);
        }
        self.written_back = range.end;
        self.live.file.raw.write_back(range).map_err(self.live.file.failed("write back"))?;
        Ok(true)
    }
}

pub(crate) fn step_start(offset: usize) -> usize {
    offset - offset % STEP_BYTES
}
