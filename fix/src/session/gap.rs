//! Messages that came before their turn, and asking for those that are missing.

use std::collections::BTreeMap;

use cedola_protocol::Timestamp;

use super::{Application, End, Session, Store};
use crate::{Body, Message, tag};

/// What an entry of the queue counts for, besides its message.
const ENTRY_BYTES: usize = 64;

#[derive(Debug, Default)]
pub(super) struct Gap {
    /// By sequence number. Empty for a message that has been acted on, and has only to be counted.
    queue: BTreeMap<u64, Vec<u8>>,
    bytes: usize,
    /// The number after the gap that an open ResendRequest is about.
    asked_below: u64,
    /// When that request was sent, or the gap last shrank.
    pub(super) moved: Timestamp,
}

impl Gap {
    pub(super) fn first(&self) -> Option<u64> {
        self.queue.first_key_value().map(|(&seq, _)| seq)
    }

    fn pop(&mut self) -> Vec<u8> {
        let Some((_, message)) = self.queue.pop_first() else { return Vec::new() };
        self.bytes -= ENTRY_BYTES + message.len();
        message
    }
}

impl Session {
    /// Counts a message that has been acted on out of turn.
    pub(super) fn count(&mut self, seq: u64, now: Timestamp, store: &mut dyn Store) {
        if seq == self.numbers.next_in {
            self.expect(seq + 1, now, store);
        } else if seq > self.numbers.next_in {
            self.enqueue(seq, &[], now, store);
        }
    }

    pub(super) fn expect(&mut self, next_in: u64, now: Timestamp, store: &mut dyn Store) {
        self.numbers.next_in = next_in;
        self.link.gap.moved = now;
        store.received(next_in);
    }

    /// Keeps a message until the gap before it is filled.
    pub(super) fn enqueue(&mut self, seq: u64, message: &[u8], now: Timestamp, store: &mut dyn Store) {
        let gap = &mut self.link.gap;
        gap.queue.entry(seq).or_insert_with(|| {
            gap.bytes += ENTRY_BYTES + message.len();
            message.to_vec()
        });
        if gap.bytes > self.config.max_queued_bytes {
            return self.abort(End::QueueFull(self.config.max_queued_bytes), now, store);
        }
        self.ask_once(now, store);
    }

    /// Acts on the queued messages whose turn has come, as far as the application is ready.
    pub(super) fn drain(&mut self, now: Timestamp, store: &mut dyn Store, app: &mut dyn Application) {
        while let Some(seq) = self.link.gap.first().filter(|_| self.is_logged_on()) {
            if seq > self.numbers.next_in {
                return self.ask_once(now, store);
            }
            if seq < self.numbers.next_in {
                self.link.gap.pop();
            } else if !app.ready() {
                return;
            } else if let Ok(message) = Message::parse(&self.link.gap.pop()) {
                self.in_turn(&message, seq, now, store, app);
            } else {
                self.expect(seq + 1, now, store);
            }
        }
    }

    fn ask_once(&mut self, now: Timestamp, store: &mut dyn Store) {
        if self.numbers.next_in >= self.link.gap.asked_below {
            self.ask(now, store);
        }
    }

    /// Asks for everything from the first missing message on.
    pub(super) fn ask(&mut self, now: Timestamp, store: &mut dyn Store) {
        let Some(first) = self.link.gap.first().filter(|&first| first > self.numbers.next_in) else { return };
        (self.link.gap.asked_below, self.link.gap.moved) = (first, now);
        let mut request = Body::new("2");
        request.field(tag::BeginSeqNo, self.numbers.next_in).field(tag::EndSeqNo, 0);
        self.send_transient(&request, now, store);
    }
}
