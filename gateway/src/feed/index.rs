//! Where in the journal to start looking for a message of the stream.

use std::collections::VecDeque;

use cedola_journal::Position;

/// The payload between two recent marks.
const STRIDE_BYTES: usize = 4 << 10;
/// Enough for the last 128 MiB of the journal, where nearly all requests fall.
const RECENT_MARKS: usize = 1 << 15;
const OLD_MARKS: usize = 1 << 15;

/// A record, and the number of the first message in it or after it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Mark<P = Position> {
    pub(super) position: P,
    pub(super) seq: u64,
}

/// Marks in fixed memory: close together for the recent past, and ever further apart before that.
#[derive(Debug)]
pub(super) struct Index<P = Position> {
    recent: VecDeque<Mark<P>>,
    old: Vec<Mark<P>>,
    unmarked_bytes: usize,
    /// How many marks have left `recent`. One in every `old_stride` of them is kept.
    aged: u64,
    old_stride: u64,
}

impl<P: Copy> Index<P> {
    pub(super) fn new() -> Self {
        Self {
            recent: VecDeque::with_capacity(RECENT_MARKS),
            old: Vec::with_capacity(OLD_MARKS),
            unmarked_bytes: STRIDE_BYTES,
            aged: 0,
            old_stride: 1,
        }
    }

    /// Takes note of the stream's next record.
    #[inline]
    pub(super) fn note(&mut self, mark: Mark<P>, payload_bytes: usize) {
        if self.unmarked_bytes >= STRIDE_BYTES {
            self.unmarked_bytes = 0;
            if self.recent.len() == RECENT_MARKS {
                self.age();
            }
            self.recent.push_back(mark);
        }
        self.unmarked_bytes += payload_bytes;
    }

    fn age(&mut self) {
        if self.old.len() == OLD_MARKS {
            let mut keep = false;
            self.old.retain(|_| {
                keep = !keep;
                keep
            });
            self.old_stride *= 2;
        }
        let oldest = self.recent.pop_front();
        self.old.extend(oldest.filter(|_| self.aged.is_multiple_of(self.old_stride)));
        self.aged += 1;
    }

    /// Whether message `seq` lies close behind a mark.
    pub(super) fn is_recent(&self, seq: u64) -> bool {
        self.recent.front().is_some_and(|mark| mark.seq <= seq)
    }

    /// The last mark that is not past message `seq`.
    pub(super) fn find(&self, seq: u64) -> Option<Mark<P>> {
        let reached = |mark: &Mark<P>| mark.seq <= seq;
        let recent = self.recent.partition_point(reached).checked_sub(1).map(|last| self.recent[last]);
        recent.or_else(|| self.old[..self.old.partition_point(reached)].last().copied())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_stream_stays_in_fixed_memory_and_every_message_is_near_a_mark() {
        const RECORDS: u64 = 1_000_000;
        let mut index = Index::new();
        let capacities = (index.recent.capacity(), index.old.capacity());
        (1..=RECORDS).for_each(|seq| index.note(Mark { position: (), seq }, STRIDE_BYTES));

        assert_eq!((index.recent.capacity(), index.old.capacity()), capacities);
        for seq in (1..=RECORDS).step_by(97) {
            let distance = seq - index.find(seq).unwrap().seq;
            let limit = if index.is_recent(seq) { 0 } else { 2 * RECORDS / OLD_MARKS as u64 };
            assert!(distance <= limit, "message {seq} is {distance} behind its mark");
        }
    }
}
