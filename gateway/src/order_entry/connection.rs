//! What the gateway keeps for each connection.

use std::net::SocketAddr;
use std::sync::Arc;

use cedola_protocol::soup::{MAX_PACKET_LEN, Packet};
use cedola_protocol::{Code, User};

use super::admission::Attempt;
use super::lane::Lane;
use crate::connections::Input;
use crate::stream::{Index, Resend};
use crate::throttle::Throttle;

/// With this much output waiting, a connection's further messages wait in the journal.
const OUTPUT_BYTES: usize = 128 << 10;

#[derive(Debug)]
pub(super) struct Connection {
    pub(super) peer: SocketAddr,
    pub(super) state: State,
    pub(super) input: Input,
    pub(super) output: Output,
    /// When a packet was last taken or held back; at first, when it connected.
    pub(super) heard_ns: u64,
}

#[derive(Debug)]
pub(super) enum State {
    /// Waiting for the Login Request.
    Greeting,
    /// Whatever follows the Login Request is left unread meanwhile.
    LoggingIn(Attempt),
    Serving(Box<Session>),
    /// Sending its last packets. Input is read and dropped, because closing a socket with unread input
    /// resets it, and the member might never see why it was cut off.
    Closing {
        until_ns: u64,
        input_ended: bool,
        output_ended: bool,
    },
}

/// A connection that has logged in.
#[derive(Debug)]
pub(super) struct Session {
    pub(super) user: User,
    pub(super) participant: Code,
    pub(super) lane: usize,
    pub(super) rate: u32,
    pub(super) cancel_on_disconnect: bool,
    pub(super) throttle: Throttle,
    /// Whether its next request has been held back already.
    pub(super) held: bool,
    pub(super) requests: u64,
    pub(super) stream: u64,
    /// The index of its stream, unless that is the current one.
    pub(super) past: Option<Arc<Index>>,
    pub(super) slot: usize,
    /// The number of the next message to put in its output.
    pub(super) next: u64,
    /// The least lag that it has had.
    pub(super) nearest: u64,
    pub(super) resend: Option<Resend>,
}

impl Session {
    #[inline]
    pub(super) fn is_live(&self) -> bool {
        self.past.is_none()
    }

    /// How many messages of its stream are not in its output yet.
    #[inline]
    pub(super) fn lag(&self, lanes: &[Lane]) -> u64 {
        self.past.as_deref().unwrap_or(&lanes[self.lane].index).login(self.slot).len + 1 - self.next
    }
}

impl Connection {
    pub(super) fn new(peer: SocketAddr, now_ns: u64) -> Self {
        let input = Input::new(2 * MAX_PACKET_LEN);
        let output = Output { bytes: Vec::new(), moved_ns: now_ns };
        Self { peer, state: State::Greeting, input, output, heard_ns: now_ns }
    }

    pub(super) fn session(&self) -> Option<&Session> {
        if let State::Serving(session) = &self.state { Some(session) } else { None }
    }
}

#[derive(Debug)]
pub(super) struct Output {
    bytes: Vec<u8>,
    /// When the socket last took bytes, or bytes began to wait for it.
    pub(super) moved_ns: u64,
}

impl Output {
    /// Allocates all that a session's messages can need.
    pub(super) fn warm(&mut self) {
        self.bytes.reserve(OUTPUT_BYTES + MAX_PACKET_LEN);
    }

    #[inline]
    pub(super) fn waiting(&self) -> &[u8] {
        &self.bytes
    }

    #[inline]
    pub(super) fn has_room(&self) -> bool {
        self.bytes.len() < OUTPUT_BYTES
    }

    #[inline]
    pub(super) fn put(&mut self, packet: Packet<'_>, now_ns: u64) {
        if self.bytes.is_empty() {
            self.moved_ns = now_ns;
        }
        packet.encode(&mut self.bytes);
    }

    #[inline]
    pub(super) fn wrote(&mut self, len: usize, now_ns: u64) {
        self.bytes.drain(..len);
        self.moved_ns = now_ns;
    }
}
