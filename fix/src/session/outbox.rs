//! The bytes that wait to be written to a connection.

use std::collections::VecDeque;

#[derive(Debug, Default)]
pub(super) struct Outbox {
    bytes: Vec<u8>,
    /// How many of `bytes` have been written.
    written: usize,
    /// Sequence numbers that were not yet reserved when used, each with the place where its bytes start.
    holds: VecDeque<(u64, usize)>,
}

impl Outbox {
    /// Adds messages of which none is numbered above `seq`.
    pub(super) fn push(&mut self, messages: &[u8], seq: u64, reserved: u64) {
        while self.holds.pop_front_if(|(held, _)| *held < reserved).is_some() {}
        if seq >= reserved {
            self.holds.push_back((seq, self.bytes.len()));
        }
        self.bytes.extend_from_slice(messages);
    }

    /// Where to add messages that use up no new number.
    pub(super) fn tail(&mut self) -> &mut Vec<u8> {
        &mut self.bytes
    }

    /// After a reset, what was held waits only for the reset to be durable.
    pub(super) fn renumber(&mut self) {
        self.holds.iter_mut().for_each(|(seq, _)| *seq = 1);
    }

    pub(super) fn len(&self) -> usize {
        self.bytes.len() - self.written
    }

    /// What may be written, given the limit that is durably reserved.
    pub(super) fn released(&self, reserved: u64) -> &[u8] {
        let held = self.holds.iter().find(|&&(seq, _)| seq >= reserved);
        &self.bytes[self.written..held.map_or(self.bytes.len(), |&(_, start)| start)]
    }

    pub(super) fn consume(&mut self, count: usize) {
        self.written = (self.written + count).min(self.bytes.len());
        while self.holds.pop_front_if(|(_, start)| *start < self.written).is_some() {}
        // Moving what is left costs no more than what has been written.
        if self.written >= self.len() {
            self.bytes.drain(..self.written);
            self.holds.iter_mut().for_each(|(_, start)| *start -= self.written);
            self.written = 0;
        }
    }
}
