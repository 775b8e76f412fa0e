//! The messages that a login may ask to have sent again.

use std::collections::VecDeque;

/// The newest messages that fit a limit, in one buffer.
#[derive(Debug, Default)]
struct Shelf {
    bytes: VecDeque<u8>,
    /// Each message's number, and where it starts among all the bytes ever shelved.
    starts: VecDeque<(u64, usize)>,
    dropped_bytes: usize,
}

impl Shelf {
    fn put(&mut self, seq: u64, message: &[u8], limit_bytes: usize) {
        while self.bytes.len() + message.len() > limit_bytes && self.starts.pop_front().is_some() {
            let len = self.start(0);
            self.bytes.drain(..len);
            self.dropped_bytes += len;
        }
        self.starts.push_back((seq, self.dropped_bytes + self.bytes.len()));
        self.bytes.extend(message);
    }

    fn start(&self, index: usize) -> usize {
        self.starts.get(index).map_or(self.bytes.len(), |(_, start)| start - self.dropped_bytes)
    }

    /// The number and the index of the first message from `seq` on.
    fn find(&self, seq: u64) -> Option<(u64, usize)> {
        let index = self.starts.partition_point(|&(own, _)| own < seq);
        Some((self.starts.get(index)?.0, index))
    }
}

/// Reports of lasting changes have a shelf of their own, so that no flood of quotes pushes a trade out.
#[derive(Debug)]
pub(super) struct Sent {
    /// The others, and then the lasting ones.
    shelves: [Shelf; 2],
    limits_bytes: [usize; 2],
}

impl Sent {
    pub(super) fn new(limits_bytes: [usize; 2]) -> Self {
        Self { shelves: Default::default(), limits_bytes }
    }

    #[inline]
    pub(super) fn put(&mut self, seq: u64, lasting: bool, message: &[u8]) {
        self.shelves[usize::from(lasting)].put(seq, message, self.limits_bytes[usize::from(lasting)]);
    }

    pub(super) fn clear(&mut self) {
        self.shelves = Default::default();
    }

    /// Appends the first message from `seq` on to `out`. Gives its number, and whether it is lasting.
    pub(super) fn first_from(&self, seq: u64, out: &mut Vec<u8>) -> Option<(u64, bool)> {
        let candidates =
            [false, true].map(|lasting| Some((self.shelves[usize::from(lasting)].find(seq)?, lasting)));
        let ((seq, index), lasting) = candidates.into_iter().flatten().min()?;
        let shelf = &self.shelves[usize::from(lasting)];
        out.extend(shelf.bytes.range(shelf.start(index)..shelf.start(index + 1)));
        Some((seq, lasting))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_flood_pushes_out_only_its_own_kind() {
        let mut sent = Sent::new([10, 10]);
        sent.put(2, true, b"trade");
        (3..100).for_each(|seq| sent.put(seq, false, format!("q{seq:03}").as_bytes()));
        let from = |seq| {
            let mut out = Vec::new();
            sent.first_from(seq, &mut out).map(|found| (found, out))
        };
        assert_eq!(from(1), Some(((2, true), b"trade".into())));
        assert_eq!(from(3), Some(((98, false), b"q098".into())));
        assert_eq!(from(99), Some(((99, false), b"q099".into())));
        assert_eq!(from(100), None);
    }
}
