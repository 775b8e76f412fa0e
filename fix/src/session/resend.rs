//! Answering a ResendRequest, a slice at a time.

use cedola_protocol::Timestamp;

use super::{Session, Store, sequence_number};
use crate::body::put;
use crate::framing::CHECKSUM_BYTES;
use crate::{Fields, Message, RejectReason, Rejection, SOH, tag};

/// The fields that `Header::write` starts a first sending with: 8, 9, 35, 34, 49, 52 and 56.
const WRITTEN_HEADER_FIELDS: usize = 7;

/// A resend under way.
#[derive(Debug)]
pub(super) struct Resend {
    next: u64,
    last: u64,
    /// New messages wait here, so that the member gets everything in order.
    deferred: Vec<u8>,
    /// The number of the last message that went out before the resend began.
    last_before: u64,
    last_deferred: u64,
}

impl Resend {
    pub(super) fn defer(&mut self, seq: u64, message: &[u8]) {
        self.deferred.extend_from_slice(message);
        self.last_deferred = seq;
    }

    pub(super) fn deferred_bytes(&self) -> usize {
        self.deferred.len()
    }
}

impl Session {
    /// Follows a ResendRequest.
    pub(super) fn start_resend(&mut self, request: Fields<'_>) -> Result<(), Rejection> {
        let sent = 1..self.numbers.next_out;
        let begin = sequence_number(request, tag::BeginSeqNo).filter(|begin| sent.contains(begin));
        let begin = begin.ok_or(RejectReason::ValueOutOfRange.at(tag::BeginSeqNo))?;
        let end = match sequence_number(request, tag::EndSeqNo) {
            Some(0) => u64::MAX,
            Some(end) if end >= begin => end,
            _ => return Err(RejectReason::ValueOutOfRange.at(tag::EndSeqNo)),
        };
        self.resend(begin, end);
        Ok(())
    }

    /// Starts a resend from a number that has been used, or widens the one under way.
    pub(super) fn resend(&mut self, begin: u64, end: u64) {
        let last_before = self.numbers.next_out - 1;
        let fresh = Resend { next: begin, last: 0, deferred: Vec::new(), last_before, last_deferred: 0 };
        let resend = self.link.resend.get_or_insert(fresh);
        resend.next = resend.next.min(begin);
        // A deferred message is on its way unmarked: a copy ahead of it would make its number too low.
        resend.last = resend.last.max(end.min(resend.last_before));
    }

    pub(super) fn can_resend(&self) -> bool {
        self.link.resend.is_some() && self.link.outbox.len() < self.config.resend_slice_bytes.max(1)
    }

    pub(super) fn resend_slice(&mut self, now: Timestamp, store: &mut dyn Store) {
        while self.can_resend()
            && let Some(resend) = &mut self.link.resend
        {
            self.scratch.clear();
            let found =
                store.first_sent_from(resend.next, &mut self.scratch).filter(|&seq| seq <= resend.last);
            let out = self.link.outbox.tail();
            let mut gap_fill = |from: u64, to: u64, out: &mut Vec<u8>| {
                if from < to {
                    let mut fields = Vec::new();
                    put(&mut fields, tag::NewSeqNo, to);
                    put(&mut fields, tag::GapFillFlag, true);
                    self.config.header(from, now).write(b"4", Some(now), &[&fields], out);
                }
                self.link.last_sent = now;
            };
            gap_fill(resend.next, found.unwrap_or(resend.last + 1), out);
            if let Some(seq) = found {
                match Original::read(&self.scratch) {
                    // A clock that has been set back must not make the copy look older than the original.
                    Some(Original { msg_type, time, rest }) => {
                        self.config.header(seq, now).write(
                            msg_type.as_bytes(),
                            Some(time.min(now)),
                            &[rest],
                            out,
                        );
                    }
                    None => gap_fill(seq, seq + 1, out),
                }
            }
            resend.next = found.unwrap_or(resend.last) + 1;
            if resend.next > resend.last {
                self.finish_resend(store);
            }
        }
    }

    /// Ends the resend, done or not, and lets through what waited for it.
    pub(super) fn finish_resend(&mut self, store: &dyn Store) {
        if let Some(resend) = self.link.resend.take().filter(|resend| !resend.deferred.is_empty()) {
            self.link.outbox.push(&resend.deferred, resend.last_deferred, store.reserved());
        }
    }
}

/// A message as the store kept it.
struct Original<'a> {
    msg_type: &'a str,
    time: Timestamp,
    /// Between the fields that the session wrote and the checksum.
    rest: &'a [u8],
}

impl<'a> Original<'a> {
    fn read(bytes: &'a [u8]) -> Option<Self> {
        let message = Message::parse(bytes).ok()?;
        let start = memchr::memchr_iter(SOH, bytes).nth(WRITTEN_HEADER_FIELDS - 1)? + 1;
        let rest = bytes.get(start..bytes.len().checked_sub(CHECKSUM_BYTES)?)?;
        Some(Self {
            msg_type: message.msg_type(),
            time: message.fields().required(tag::SendingTime).ok()?,
            rest,
        })
    }
}
