//! Runs of numbers that are missing, and when to ask for each.

use std::collections::VecDeque;
use std::ops::Range;

/// How many requests are under way at once. Their answers fit in a socket buffer of the default size.
const WINDOW: usize = 32;
/// An answer is one packet, so a long run is cut into pieces that are asked for side by side.
const PIECE: u64 = 64;
const FIRST_RETRY_NS: u64 = 20_000_000;
const LONGEST_RETRY_NS: u64 = 1_000_000_000;

#[derive(Clone, Debug)]
struct Run {
    numbers: Range<u64>,
    due_ns: u64,
    retry_ns: u64,
}

impl Run {
    fn new(numbers: Range<u64>) -> Self {
        Self { numbers, due_ns: 0, retry_ns: FIRST_RETRY_NS }
    }
}

/// Runs in rising order, none empty.
#[derive(Debug, Default)]
pub(super) struct Missing(VecDeque<Run>);

impl Missing {
    /// Adds numbers above all that it holds.
    pub(super) fn add(&mut self, numbers: Range<u64>) {
        if !numbers.is_empty() {
            self.0.push_back(Run::new(numbers));
        }
    }

    /// Takes out numbers that have arrived, and says whether any was missing.
    pub(super) fn remove(&mut self, numbers: &Range<u64>) -> bool {
        let mut found = false;
        let mut at = self.0.partition_point(|run| run.numbers.end <= numbers.start);
        while !numbers.is_empty() && self.0.get(at).is_some_and(|run| run.numbers.start < numbers.end) {
            found = true;
            let run = self.0[at].clone();
            let before = Run { numbers: run.numbers.start..numbers.start, ..run };
            // What an answer had no room for is asked for at once.
            let after = Run::new(numbers.end..run.numbers.end);
            self.0.remove(at);
            for rest in [before, after].into_iter().filter(|rest| !rest.numbers.is_empty()) {
                self.0.insert(at, rest);
                at += 1;
            }
        }
        found
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The first number and the count of a run to ask for now.
    pub(super) fn ask(&mut self, now_ns: u64) -> Option<(u64, u16)> {
        let at = self.0.iter().take(WINDOW).position(|run| run.due_ns <= now_ns)?;
        let Range { start, end } = self.0[at].numbers;
        let count = (end - start).min(PIECE);
        if start + count < end {
            self.0.insert(at + 1, Run::new(start + count..end));
        }
        let run = &mut self.0[at];
        (run.numbers.end, run.due_ns) = (start + count, now_ns + run.retry_ns);
        run.retry_ns = (2 * run.retry_ns).min(LONGEST_RETRY_NS);
        Some((start, count as u16))
    }

    pub(super) fn next_due_ns(&self) -> u64 {
        self.0.iter().take(WINDOW).map(|run| run.due_ns).min().unwrap_or(u64::MAX)
    }
}
