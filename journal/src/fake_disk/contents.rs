//! One simulated file: what the page cache shows, what the disk holds, and what a power cut makes of them.

use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::Arc;

use fastrand::Rng;

use crate::mapping::Mapping;

const PAGE_BYTES: usize = 4096;

#[derive(Debug, Default)]
pub(super) struct Contents {
    cached: Vec<u8>,
    durable: Vec<u8>,
    /// The pages that a sync would write. One whose sync failed is neither dirty nor durable.
    dirty: BTreeSet<usize>,
    /// The writer's memory, and how much of it is in `cached`.
    mapped: Option<(Arc<Mapping>, usize)>,
}

fn pages(range: Range<usize>) -> Range<usize> {
    range.start / PAGE_BYTES..range.end.div_ceil(PAGE_BYTES)
}

fn bytes_of(page: usize, length: usize) -> Range<usize> {
    (page * PAGE_BYTES).min(length)..((page + 1) * PAGE_BYTES).min(length)
}

impl Contents {
    pub(super) fn cached(&self) -> &[u8] {
        &self.cached
    }

    pub(super) fn attach(&mut self, mapping: Arc<Mapping>) {
        let absorbed = mapping.written().len();
        self.mapped = Some((mapping, absorbed));
    }

    /// Takes in what has been appended to the mapping. It comes before every other operation.
    pub(super) fn absorb(&mut self) {
        let Some((mapping, absorbed)) = self.mapped.take() else { return };
        // Asked first: if nobody else holds the mapping, nothing can be appended after this look.
        let in_use = Arc::strong_count(&mapping) > 1;
        let written = mapping.written();
        self.write(absorbed, &written[absorbed..]);
        let absorbed = written.len();
        self.mapped = in_use.then_some((mapping, absorbed));
    }

    pub(super) fn write(&mut self, offset: usize, bytes: &[u8]) {
        if !bytes.is_empty() {
            let range = offset..offset + bytes.len();
            self.resize(self.cached.len().max(range.end));
            self.cached[range.clone()].copy_from_slice(bytes);
            self.dirty.extend(pages(range));
        }
    }

    pub(super) fn resize(&mut self, length: usize) {
        if length < self.cached.len() {
            // Until a sync, the disk may keep what was cut off, even if the file grows again.
            self.dirty.extend(pages(length..self.cached.len()));
        }
        self.cached.resize(length, 0);
    }

    /// Writes the dirty pages in `range`. If it `fails`, each is written or lost, and all count as clean.
    pub(super) fn sync(&mut self, range: Range<usize>, fails: bool, rng: &mut Rng) {
        self.durable.resize(self.cached.len(), 0);
        for page in pages(range) {
            if self.dirty.remove(&page) && (!fails || rng.bool()) {
                let bytes = bytes_of(page, self.cached.len());
                self.durable[bytes.clone()].copy_from_slice(&self.cached[bytes]);
            }
        }
    }

    /// Keeps, drops or garbles each unsynced page on its own.
    pub(super) fn cut_power(&mut self, rng: &mut Rng) {
        let length = if rng.bool() { self.cached.len() } else { self.durable.len() };
        let shown = self.cached.len().min(length);
        self.durable.resize(length, 0);
        // Some cuts keep nearly everything, so that long unsynced runs survive too.
        let odds_of_keeping = [0, 3, 6, 9][rng.usize(..4)];
        for page in std::mem::take(&mut self.dirty) {
            let bytes = bytes_of(page, shown);
            let (old, new) = (&mut self.durable[bytes.clone()], &self.cached[bytes]);
            if rng.u8(..10) < odds_of_keeping {
                old.copy_from_slice(new);
            } else if rng.bool() {
                for (old, &new) in old.iter_mut().zip(new).filter(|(old, new)| **old != **new) {
                    *old = [*old, new, new, rng.u8(..)][rng.usize(..4)];
                }
            }
        }
        self.cached.clone_from(&self.durable);
        self.mapped = None;
    }
}
