//! The FIX session of one login, on the acceptor's side. It outlives connections.
//!
//! The caller reads a [`Logon`] from a new connection, checks who sent it, and gives it to
//! [`Session::accept`]. From then on it feeds [`Session::receive`], calls [`Session::poll`] when
//! [`Session::is_due`], and writes [`Session::output`]. Once [`Session::ended`] gives a reason, it writes
//! what is left, closes the connection, and calls [`Session::disconnected`].
//!
//! Every `now` is the real time, never a market's.

mod application;
mod end;
mod gap;
mod inbound;
mod logon;
mod outbox;
mod resend;
mod store;
mod timers;

use std::ops::RangeInclusive;

use cedola_protocol::Timestamp;

pub use self::application::{Application, BusinessReason, Refusal};
pub use self::end::End;
use self::gap::Gap;
use self::logon::Terms;
pub use self::logon::{Logon, LogonError, MAX_LOGON_BYTES};
use self::outbox::Outbox;
use self::resend::Resend;
pub use self::store::{MemoryStore, Numbers, Store};
use crate::{Body, Fields, Header, MAX_MESSAGE_BYTES, Tag, tag};

const SECOND_NS: i64 = 1_000_000_000;
/// What HeartBtInt may be.
const HEARTBEAT_SECONDS: RangeInclusive<i64> = 1..=300;
/// How far SendingTime may be from the clock.
const MAX_SKEW_NS: u64 = 120 * SECOND_NS as u64;

/// Who a session is between, and its limits.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Config {
    /// The venue's CompID.
    pub venue: String,
    /// The member's CompID.
    pub member: String,
    /// Whether every connection starts at 1, as if its Logon had ResetSeqNumFlag.
    pub reset_on_logon: bool,
    /// The longest message taken.
    pub max_message_bytes: usize,
    /// The most that is held of messages that came after a gap.
    pub max_queued_bytes: usize,
    /// The most output that may wait for a member to read it.
    pub max_backlog_bytes: usize,
    /// A resend goes on only while less output than this waits.
    pub resend_slice_bytes: usize,
    /// How many outgoing numbers are reserved at a time.
    pub reserve_block: u64,
}

impl Config {
    /// A session between these CompIDs, with the usual limits.
    pub fn new(venue: impl Into<String>, member: impl Into<String>) -> Self {
        Self {
            venue: venue.into(),
            member: member.into(),
            reset_on_logon: false,
            max_message_bytes: MAX_MESSAGE_BYTES,
            max_queued_bytes: 1 << 20,
            max_backlog_bytes: 8 << 20,
            resend_slice_bytes: 64 << 10,
            reserve_block: 10_000,
        }
    }

    fn header(&self, seq: u64, time: Timestamp) -> Header<'_> {
        Header { sender: &self.venue, target: &self.member, seq, time }
    }
}

#[derive(Debug, Default)]
enum State {
    #[default]
    Disconnected,
    Active,
    /// The venue's Logout has gone, and the member's is awaited.
    LoggingOut(End),
    Ended(End),
}

/// What lasts only as long as a connection.
#[derive(Debug, Default)]
struct Link {
    state: State,
    heartbeat_ns: i64,
    last_sent: Timestamp,
    last_received: Timestamp,
    /// Whether a TestRequest is unanswered.
    is_testing: bool,
    /// When that, or the venue's Logout, was sent.
    waiting_since: Timestamp,
    outbox: Outbox,
    gap: Gap,
    resend: Option<Resend>,
}

/// The session of one login.
#[derive(Debug)]
pub struct Session {
    config: Config,
    numbers: Numbers,
    /// The last limit that the store was asked to reserve.
    asked: u64,
    link: Link,
    scratch: Vec<u8>,
    replies: Vec<Body>,
}

impl Session {
    /// A session that is not connected.
    pub fn new(config: Config, numbers: Numbers) -> Self {
        Self { config, numbers, asked: 0, link: Link::default(), scratch: Vec::new(), replies: Vec::new() }
    }

    /// The next number in each direction.
    pub fn numbers(&self) -> Numbers {
        self.numbers
    }

    /// Whether it has a connection, even one that has ended and is not yet closed.
    pub fn is_connected(&self) -> bool {
        !matches!(self.link.state, State::Disconnected)
    }

    /// Whether the member is logged on, and neither side has begun to log out.
    pub fn is_logged_on(&self) -> bool {
        matches!(self.link.state, State::Active)
    }

    /// Why the connection should be closed, once the output has been written.
    pub fn ended(&self) -> Option<&End> {
        match &self.link.state {
            State::Ended(end) => Some(end),
            _ => None,
        }
    }

    /// Starts a connection with a Logon whose sender has been checked. It replaces any other connection.
    pub fn accept(&mut self, logon: Logon, now: Timestamp, store: &mut dyn Store) {
        self.link = Link { state: State::Active, last_received: now, ..Link::default() };
        match logon.terms {
            Ok(terms) => self.log_on(terms, logon.seq, now, store),
            Err(text) => self.abort(End::BadLogon(text), now, store),
        }
    }

    /// Forgets the connection, and whatever was not written to it. The member will ask for that again.
    pub fn disconnected(&mut self) {
        self.link = Link::default();
    }

    /// Numbers a message, keeps it for resending, and sends it if the member is logged on. Returns its number.
    pub fn send(&mut self, body: &Body, now: Timestamp, store: &mut dyn Store) -> u64 {
        let seq = self.number(body, now, store);
        store.sent(seq, &self.scratch);
        self.transmit(seq, now, store);
        seq
    }

    /// Sends a message that is not worth resending, such as market data. Returns its number, or `None` if
    /// it was dropped because the member is not logged on.
    pub fn send_transient(&mut self, body: &Body, now: Timestamp, store: &mut dyn Store) -> Option<u64> {
        self.is_logged_on().then(|| {
            let seq = self.number(body, now, store);
            self.transmit(seq, now, store);
            seq
        })
    }

    /// Sends a Logout. The connection ends when the member answers, or after two seconds.
    pub fn logout(&mut self, text: &str, now: Timestamp, store: &mut dyn Store) {
        self.start_logout(End::VenueLogout, text, now, store);
    }

    /// The bytes that may be written now.
    pub fn output(&self, store: &dyn Store) -> &[u8] {
        self.link.outbox.released(store.reserved())
    }

    /// How many bytes are yet to be written, with those that wait for a reservation or a resend.
    pub fn backlog(&self) -> usize {
        self.link.outbox.len() + self.link.resend.as_ref().map_or(0, Resend::deferred_bytes)
    }

    /// Notes that the first `count` bytes of the output have been written.
    pub fn consume(&mut self, count: usize) {
        self.link.outbox.consume(count);
    }

    fn log_on(&mut self, terms: Terms, seq: u64, now: Timestamp, store: &mut dyn Store) {
        if terms.reset || self.config.reset_on_logon {
            self.finish_resend(store);
            self.link.gap = Gap::default();
            self.link.outbox.renumber();
            (self.numbers, self.asked) = (Numbers::default(), 0);
            store.reset();
        }
        let expected = self.numbers.next_in;
        if seq < expected {
            return self.abort(End::SeqNumTooLow { expected, received: seq }, now, store);
        }
        let next_out = self.numbers.next_out;
        if let Some(awaited) = terms.awaited.filter(|&awaited| awaited > next_out) {
            let text =
                format!("NextExpectedMsgSeqNum too high, sending {next_out} but {awaited} is expected");
            return self.abort(End::BadLogon(text), now, store);
        }
        self.link.heartbeat_ns = terms.heartbeat_seconds * SECOND_NS;
        let mut reply = Body::new("A");
        reply.field(tag::EncryptMethod, 0).field(tag::HeartBtInt, terms.heartbeat_seconds);
        self.send_transient(reply.field(tag::ResetSeqNumFlag, terms.reset.then_some(true)), now, store);
        if let Some(awaited) = terms.awaited.filter(|&awaited| awaited < next_out && self.is_logged_on()) {
            self.resend(awaited, next_out);
            self.resend_slice(now, store);
        }
        self.count(seq, now, store);
    }

    /// Encodes a message into `scratch` under the next number.
    fn number(&mut self, body: &Body, now: Timestamp, store: &mut dyn Store) -> u64 {
        let seq = self.numbers.next_out;
        self.numbers.next_out += 1;
        if seq + self.config.reserve_block / 2 >= self.asked {
            self.asked = seq + self.config.reserve_block.max(1);
            store.reserve(self.asked);
        }
        self.scratch.clear();
        body.encode(self.config.header(seq, now), &mut self.scratch);
        seq
    }

    /// Sends what is in `scratch`, if the member is logged on.
    fn transmit(&mut self, seq: u64, now: Timestamp, store: &dyn Store) {
        if !self.is_logged_on() {
            return;
        }
        if self.backlog() + self.scratch.len() > self.config.max_backlog_bytes {
            // A member who does not read would not read a Logout either.
            let state = State::Ended(End::Backlog(self.config.max_backlog_bytes));
            self.link = Link { state, ..Link::default() };
            return;
        }
        self.link.last_sent = now;
        match &mut self.link.resend {
            Some(resend) => resend.defer(seq, &self.scratch),
            None => self.link.outbox.push(&self.scratch, seq, store.reserved()),
        }
    }

    /// Sends a Logout, unless one has gone, and moves to `next`.
    fn leave(&mut self, text: &str, next: State, now: Timestamp, store: &mut dyn Store) {
        self.finish_resend(store);
        self.send_transient(Body::new("5").field(tag::Text, text), now, store);
        if self.ended().is_none() {
            self.link.state = next;
        }
    }

    fn start_logout(&mut self, end: End, text: &str, now: Timestamp, store: &mut dyn Store) {
        if self.is_logged_on() {
            self.link.waiting_since = now;
            self.leave(text, State::LoggingOut(end), now, store);
        }
    }

    /// Says why in a Logout, and does not wait for an answer.
    fn abort(&mut self, end: End, now: Timestamp, store: &mut dyn Store) {
        self.leave(&end.to_string(), State::Ended(end), now, store);
    }
}

fn is_timely(sending_time: Timestamp, now: Timestamp) -> bool {
    sending_time.0.abs_diff(now.0) <= MAX_SKEW_NS
}

/// Below 2^63, so that counting on from it cannot overflow.
fn sequence_number(fields: Fields<'_>, tag: Tag) -> Option<u64> {
    fields.required::<i64>(tag).ok()?.try_into().ok()
}
