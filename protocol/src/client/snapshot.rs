//! Putting a snapshot together from its pages.
//!
//! The market moves on while pages are fetched. The first page fixes the sequence number to carry on
//! from. An entry that has changed since is left out, as the stream brings its event again.

use std::collections::BTreeMap;

use super::missing::Missing;
use crate::mold::{Page, Summary};

/// Room for about 400,000 instruments.
const MAX_BYTES: usize = 256 << 20;

#[derive(Debug)]
pub(super) struct Assembly {
    first: Option<Summary>,
    /// The numbers of the entries still to come.
    pub(super) missing: Missing,
    /// By sequence number.
    events: BTreeMap<u64, Vec<u8>>,
    bytes: usize,
}

impl Assembly {
    /// Only the first entry is missing, until its page says how many there are.
    pub(super) fn new() -> Self {
        let mut missing = Missing::default();
        missing.add(1..2);
        Self { first: None, missing, events: BTreeMap::new(), bytes: 0 }
    }

    pub(super) fn add(&mut self, page: &Page<'_>) {
        let first = *self.first.get_or_insert_with(|| {
            self.missing.add(2..page.summary().entries.saturating_add(1));
            page.summary()
        });
        // A page that was made before the first may lack an event from between the two.
        if page.summary().next_seq < first.next_seq || !self.missing.remove(&page.numbers()) {
            return;
        }
        for (seq, event) in page.entries().filter(|&(seq, _)| seq < first.next_seq) {
            self.bytes += event.len() + size_of::<(u64, Vec<u8>)>();
            self.events.insert(seq, event.to_vec());
        }
        if self.bytes > MAX_BYTES {
            *self = Self::new();
        }
    }

    /// Once it is whole: its events by sequence number, and the number to carry on from.
    pub(super) fn finish(&mut self) -> Option<(BTreeMap<u64, Vec<u8>>, u64)> {
        let first = self.first.filter(|_| self.missing.is_empty())?;
        Some((std::mem::take(&mut self.events), first.next_seq))
    }
}
