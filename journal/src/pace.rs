//! How fast the writer goes, by its records' own times, and how the preparer works at that pace.

use crate::Durability;
use crate::progress::Place;

/// The unit of work: a multiple of every page size, and short enough to share a thread with the writer.
pub(crate) const STEP_BYTES: usize = 64 << 10;
/// The pace is judged anew after this many bytes.
const STRETCH_BYTES: usize = 1 << 20;
/// A stretch in less than this, which is 32 MiB a second, is a flood.
const FLOOD_STRETCH_NS: i64 = 31_250_000;

/// How the preparer works.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Plan {
    /// A multiple of [`STEP_BYTES`]. It also bounds the dirty backlog that a flush finds.
    pub(crate) step_bytes: usize,
    /// How far ahead of the writer pages are writable. More would only be protected again by writeback.
    pub(crate) prefault_bytes: usize,
    /// Whether zeros are written ahead, to make a small sync quick.
    pub(crate) zeroes: bool,
    /// How much of a new file gets pages as large as a step. A sync writes such a page whole.
    pub(crate) large_page_bytes: usize,
    /// Whether the next file is made as soon as the writer is in this one. Its syncs queue behind the records.
    pub(crate) hurries: bool,
}

/// No sync is small in a flood, and zeros on the disk would take half of its time.
const FLOOD: Plan = Plan {
    step_bytes: 4 * STEP_BYTES,
    prefault_bytes: 4 << 20,
    zeroes: false,
    large_page_bytes: 64 << 20,
    hurries: true,
};

#[derive(Debug)]
pub(crate) struct Pace {
    calm: Plan,
    /// The place and the time at which this stretch began.
    stretch: (Place, i64),
    is_flood: bool,
}

impl Pace {
    pub(crate) fn new(durability: Durability, place: Place) -> Self {
        let zeroes = durability != Durability::Process;
        let calm = Plan {
            step_bytes: STEP_BYTES,
            prefault_bytes: 1 << 20,
            zeroes,
            large_page_bytes: 0,
            hurries: false,
        };
        Self { calm, stretch: (place, i64::MIN), is_flood: false }
    }

    /// The writer has reached `place` with a record of this `time`.
    pub(crate) fn note(&mut self, place: Place, time: i64) {
        let (start, start_time) = self.stretch;
        if place.file == start.file {
            let stretches = ((place.offset - start.offset) / STRETCH_BYTES) as i64;
            if stretches == 0 {
                return;
            }
            // Records that all have one time say nothing of a pace.
            self.is_flood = (1..stretches * FLOOD_STRETCH_NS).contains(&time.saturating_sub(start_time));
        } else if time.saturating_sub(start_time) > 2 * FLOOD_STRETCH_NS {
            self.is_flood = false;
        }
        self.stretch = (place, time);
    }

    pub(crate) fn plan(&self) -> Plan {
        if self.is_flood { FLOOD } else { self.calm }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn zeros_are_left_out_only_while_the_writer_passes_32_mib_a_second() {
        let mut pace = Pace::new(Durability::Trades, Place { file: 1, offset: 0 });
        // The file, the KiB in it, the millisecond, and whether zeros are written from there on.
        for (file, kib, ms, zeroes) in [
            (1, 1_024, 0, true),
            (1, 2_048, 0, true),
            (1, 3_072, 32, true),
            (1, 4_000, 33, true),
            (1, 4_096, 63, false),
            (1, 8_192, 180, false),
            (2, 64, 190, false),
            (2, 1_088, 1_000, true),
            (2, 2_112, 1_001, false),
            (3, 64, 2_000, true),
        ] {
            pace.note(Place { file, offset: kib << 10 }, ms * 1_000_000);
            assert_eq!(pace.plan().zeroes, zeroes, "at {kib} KiB of file {file}");
        }
    }
}
