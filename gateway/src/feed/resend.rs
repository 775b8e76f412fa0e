//! Answering re-requests from the journal, a little at a time.

use std::collections::VecDeque;
use std::net::SocketAddrV4;
use std::ops::Range;

use cedola_journal::Tail;
use cedola_protocol::mold::{Packer, Session};

use super::index::{Index, Mark};
use super::settings::MAX_PACKET_BYTES;
use super::{Error, Link, public_events};

const MAX_WAITING: usize = 1_024;
/// The payload that one poll reads, which bounds how long live data waits.
const POLL_BYTES: usize = 32 << 10;

/// A request for messages that have all been sent.
#[derive(Debug)]
pub(super) struct Request {
    pub(super) from: SocketAddrV4,
    pub(super) seqs: Range<u64>,
    /// The most bytes in the answer.
    pub(super) room: usize,
}

/// Answers requests in turn, each with one packet.
#[derive(Debug)]
pub(super) struct Resender {
    stream: u32,
    waiting: VecDeque<Request>,
    /// Whether the first of `waiting` has been begun.
    begun: bool,
    packer: Packer,
    tail: Tail,
    /// The number of the first message at or after the tail.
    seq: u64,
}

impl Resender {
    /// `tail` is at the first record of `stream`.
    pub(super) fn new(stream: u32, tail: Tail) -> Self {
        let (waiting, packer) =
            (VecDeque::with_capacity(MAX_WAITING), Packer::with_capacity(MAX_PACKET_BYTES));
        Self { stream, waiting, begun: false, packer, tail, seq: 1 }
    }

    /// Queues a request, unless too many are waiting.
    pub(super) fn accept(&mut self, request: Request) -> bool {
        let has_room = self.waiting.len() < MAX_WAITING;
        self.waiting.extend(has_room.then_some(request));
        has_room
    }

    pub(super) fn is_busy(&self) -> bool {
        !self.waiting.is_empty()
    }

    /// Does a bounded part of the work. It never reads as far as `live`, the first record not yet sent.
    pub(super) fn poll(&mut self, index: &Index, live: u64, link: &mut impl Link) -> Result<(), Error> {
        let mut read_bytes = 0;
        while let Some(request) = self.waiting.front().filter(|_| read_bytes < POLL_BYTES) {
            if !std::mem::replace(&mut self.begun, true) {
                self.packer.start(Session::Stream(self.stream), request.seqs.start, request.room);
                // A subscriber that reads on through old messages finds the tail nearer than any mark.
                let is_nearer = |mark: &Mark| self.seq > request.seqs.start || self.seq <= mark.seq;
                if let Some(mark) = index.find(request.seqs.start).filter(is_nearer) {
                    self.tail.seek(mark.position);
                    self.seq = mark.seq;
                }
            }
            let position = self.tail.position();
            let record = if position.seq() < live { self.tail.next()? } else { None };
            let mut is_done = true;
            if let Some(record) = record {
                read_bytes += record.payload.len();
                let (mut seq, mut is_full) = (self.seq, false);
                for (_, event) in public_events(record)? {
                    is_full = is_full || (request.seqs.contains(&seq) && !self.packer.push(event));
                    seq += 1;
                }
                is_done = is_full || seq >= request.seqs.end;
                // The next request may well start within this record.
                if is_done { self.tail.seek(position) } else { self.seq = seq }
            }
            if is_done {
                link.answer(request.from, self.packer.as_bytes());
                self.waiting.pop_front();
                self.begun = false;
            }
        }
        Ok(())
    }
}
