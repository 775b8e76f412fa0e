//! What a session keeps between connections and across restarts.

use std::collections::BTreeMap;

/// The next sequence number in each direction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Numbers {
    /// What the member's next message should carry.
    pub next_in: u64,
    /// What the venue's next message will carry. After a crash, this is the last limit reserved.
    pub next_out: u64,
}

impl Default for Numbers {
    fn default() -> Self {
        Self { next_in: 1, next_out: 1 }
    }
}

/// The memory of one session. No call may wait; a store that writes to disk does so behind them.
pub trait Store {
    /// Asks to be allowed outgoing numbers below `limit`. It is asked half a block before they run out.
    fn reserve(&mut self, limit: u64);

    /// The highest limit that would outlive a power cut. A message with a number that is not below it is
    /// held back, so that no number is ever seen twice.
    fn reserved(&self) -> u64;

    /// Keeps a whole message for resending. Numbers rise; those that are not kept get gap-filled.
    fn sent(&mut self, seq: u64, message: &[u8]);

    /// Notes that everything the member numbered below `next_in` has been dealt with.
    fn received(&mut self, next_in: u64);

    /// Both directions start again at 1: forgets the messages and the reservation.
    fn reset(&mut self);

    /// Appends to `out` the first message kept whose number is `seq` or more, and returns its number.
    fn first_sent_from(&mut self, seq: u64, out: &mut Vec<u8>) -> Option<u64>;
}

/// A store that keeps everything, in memory only.
#[derive(Clone, Debug, Default)]
pub struct MemoryStore {
    reserved: u64,
    next_in: u64,
    messages: BTreeMap<u64, Vec<u8>>,
}

impl MemoryStore {
    /// Where a session that knew only this store would start.
    pub fn numbers(&self) -> Numbers {
        Numbers { next_in: self.next_in.max(1), next_out: self.reserved.max(1) }
    }
}

impl Store for MemoryStore {
    fn reserve(&mut self, limit: u64) {
        self.reserved = limit;
    }

    fn reserved(&self) -> u64 {
        self.reserved
    }

    fn sent(&mut self, seq: u64, message: &[u8]) {
        self.messages.insert(seq, message.to_vec());
    }

    fn received(&mut self, next_in: u64) {
        self.next_in = next_in;
    }

    fn reset(&mut self) {
        *self = Self::default();
    }

    fn first_sent_from(&mut self, seq: u64, out: &mut Vec<u8>) -> Option<u64> {
        let (&found, message) = self.messages.range(seq..).next()?;
        out.extend_from_slice(message);
        Some(found)
    }
}
