//! The logic of order entry, free of sockets and clocks.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::Error;
use super::queue::Queue;
use crate::commands::{Command, Ping, Request, request_number};
use crate::events::{Event, Pong};
use crate::soup::{self, LoginRequest, Packet, RejectCode};
use crate::{DecodeError, Message};

const HEARTBEAT_NS: u64 = 1_000_000_000;
const SILENCE_LIMIT_S: u64 = 15;

/// The next event that a login has yet to see. Save it to carry on in another process.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Place {
    /// The stream; 0 for whichever is current.
    pub stream: u64,
    /// The event's number in it, from 1; 0 for whichever is next.
    pub seq: u64,
}

impl Place {
    /// Only new events.
    pub const NOW: Self = Self { stream: 0, seq: 0 };
    /// All since the venue last started, which includes the phase and every listing.
    pub const STREAM_START: Self = Self { stream: 0, seq: 1 };
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "event {} of stream {}", self.seq, self.stream)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum State {
    Down,
    /// The last connection showed that the stream has nothing more.
    StreamExhausted,
    LoggingIn {
        asked: Place,
    },
    /// Reading what was missed, up to the pong.
    CatchingUp {
        from: Place,
    },
    Ready,
}

/// One login's order entry, over any number of connections.
///
/// For each connection call [`Session::begin`], then write out [`Session::output`], give
/// [`Session::receive`] what arrives, and take [`Session::next_event`]. Whenever an error says that
/// [the link is down](Error::is_link_down), close it and begin again. Each event is given exactly once.
pub struct Session {
    user: String,
    password: String,
    state: State,
    place: Place,
    /// Tells this connection's pong from those of earlier ones, which are replayed too.
    token: u64,
    last_request: u64,
    input: Queue,
    output: Queue,
    /// Whole packets, in order of request number.
    unanswered: Queue,
    /// The venue's last Debug packet.
    reason: String,
    heard_ns: u64,
    sent_ns: u64,
}

impl fmt::Debug for Session {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { user, state, place, .. } = self;
        let mut fields = f.debug_struct("Session");
        fields.field("user", user).field("state", state).field("place", place).finish_non_exhaustive()
    }
}

impl Session {
    /// The most bytes of requests that may be unanswered: over 100,000 messages of one quote each.
    pub const MAX_UNANSWERED_BYTES: usize = 32 << 20;
    /// The most bytes that may be received and not yet taken as events.
    pub const MAX_UNREAD_BYTES: usize = 256 << 20;

    /// A session that starts at `place`. Its pings count up from `token`, so choose one, such as the
    /// time in nanoseconds, that this login has not used before.
    pub fn new(user: &str, password: &str, place: Place, token: u64) -> Result<Self, Error> {
        let login = LoginRequest::new(user, password, "", 0).map_err(Error::BadCredentials)?;
        Ok(Self {
            user: login.user.into(),
            password: login.password.into(),
            state: State::Down,
            place,
            token,
            last_request: 0,
            input: Queue::new(),
            output: Queue::new(),
            unanswered: Queue::new(),
            reason: String::new(),
            heard_ns: 0,
            sent_ns: 0,
        })
    }

    /// Forgets the bytes of the last connection and queues a login. Call it before each attempt to
    /// connect, since a failed attempt shows that End of Session may have come from a stopping venue.
    pub fn begin(&mut self, now_ns: u64) {
        let asked = match self.state {
            State::StreamExhausted => Place { stream: self.place.stream + 1, seq: 1 },
            _ => self.place,
        };
        self.input.clear();
        self.output.clear();
        self.reason.clear();
        let session = if asked.stream == 0 { String::new() } else { soup::session_name(asked.stream) };
        let login = LoginRequest {
            user: &self.user,
            password: &self.password,
            session: &session,
            sequence: asked.seq,
        };
        Packet::LoginRequest(login).encode(self.output.back());
        self.state = State::LoggingIn { asked };
        self.token = self.token.wrapping_add(1);
        (self.heard_ns, self.sent_ns) = (now_ns, now_ns);
    }

    /// Whether all that was missed has been given, so that requests can be made.
    #[inline]
    pub fn is_ready(&self) -> bool {
        self.state == State::Ready
    }

    /// The place after the last event given.
    pub fn place(&self) -> Place {
        self.place
    }

    /// Takes bytes from the venue.
    #[inline]
    pub fn receive(&mut self, bytes: &[u8], now_ns: u64) -> Result<(), Error> {
        self.heard_ns = now_ns;
        self.input.back().extend_from_slice(bytes);
        if self.input.front().len() > Self::MAX_UNREAD_BYTES {
            return Err(Error::Backlog { limit_bytes: Self::MAX_UNREAD_BYTES });
        }
        Ok(())
    }

    /// Deals with everything before the next event, and says whether there is one.
    pub fn has_event(&mut self) -> Result<bool, Error> {
        let found = self.skip_to_event();
        if found.is_err() && self.state != State::StreamExhausted {
            self.state = State::Down;
        }
        found
    }

    fn skip_to_event(&mut self) -> Result<bool, Error> {
        while let Some((packet, len)) = Packet::decode(self.input.front()).map_err(Error::BadPacket)? {
            match (packet, self.state) {
                (Packet::SequencedData(event), State::CatchingUp { .. })
                    if let Ok(pong) = Pong::decode(event)
                        && pong.token == self.token =>
                {
                    self.last_request = self.last_request.max(pong.last_request);
                    settle(&mut self.unanswered, pong.last_request);
                    self.place.seq += 1;
                    self.state = State::Ready;
                }
                (Packet::SequencedData(event), State::CatchingUp { .. } | State::Ready | State::Down) => {
                    if !matches!(Event::identify(event), Err(DecodeError::UnknownTemplate(_))) {
                        return Ok(true);
                    }
                    self.place.seq += 1;
                }
                (Packet::ServerHeartbeat, _) => {}
                (Packet::Debug(text), _) => self.reason = printable(text),
                (Packet::LoginAccepted { session, sequence }, State::LoggingIn { asked }) => {
                    let stream = soup::stream_number(session).filter(|_| (1..1 << 63).contains(&sequence));
                    let stream = stream.ok_or(Error::UnexpectedPacket(packet.kind()))?;
                    self.accept(asked, Place { stream, seq: sequence })?;
                }
                (Packet::LoginRejected(code), State::LoggingIn { asked }) => {
                    return Err(self.refusal(code, asked));
                }
                (Packet::EndOfSession, state) => {
                    // A stopping venue sends this too, and may journal more after it. So the stream counts
                    // as read only when a connection to it brings nothing else.
                    if state == (State::CatchingUp { from: self.place }) {
                        self.state = State::StreamExhausted;
                    }
                    return Err(Error::StreamEnded);
                }
                _ => return Err(Error::UnexpectedPacket(packet.kind())),
            }
            self.input.take(len);
        }
        Ok(false)
    }

    /// An earlier place than was asked for is the stream's end: a power cut can take its last events.
    fn accept(&mut self, asked: Place, offered: Place) -> Result<(), Error> {
        if (asked.stream != 0 && offered.stream != asked.stream)
            || (asked.seq != 0 && offered.seq > asked.seq)
        {
            return Err(Error::Skipped { asked, offered });
        }
        self.place = offered;
        self.state = State::CatchingUp { from: offered };
        self.reason.clear();
        soup::encode_unsequenced(&Ping { token: self.token, ..Default::default() }, self.output.back());
        Ok(())
    }

    fn refusal(&self, code: RejectCode, asked: Place) -> Error {
        let reason = if self.reason.is_empty() { code.to_string() } else { self.reason.clone() };
        match code {
            RejectCode::SessionNotAvailable if asked != self.place => Error::StreamEnded,
            RejectCode::SessionNotAvailable if asked.stream != 0 => {
                Error::UnknownStream { stream: asked.stream, reason }
            }
            _ => Error::Refused { reason },
        }
    }

    /// The next event, if all of it has arrived. Events of unknown templates are skipped.
    #[inline]
    pub fn next_event(&mut self) -> Result<Option<Event<'_>>, Error> {
        if !self.has_event()? {
            return Ok(None);
        }
        let len = packets(self.input.front()).next().map_or(0, |(_, len)| len);
        self.place.seq += 1;
        let event = Event::decode(&self.input.take(len)[soup::HEADER_LEN..]).map_err(Error::BadEvent)?;
        let answered = match event {
            Event::Accepted(answer) => answer.request,
            Event::Rejected(answer) => answer.request,
            Event::Repeated(answer) => answer.request,
            Event::InquiryEnded(answer) => answer.request,
            Event::Depth(answer) => answer.request,
            Event::Ladder(answer) => answer.request,
            Event::Page(answer) => answer.request,
            Event::Pong(answer) => answer.last_request,
            _ => 0,
        };
        // A replayed answer may be to a request that a power cut undid, whose number is in use again.
        if self.state == State::Ready {
            settle(&mut self.unanswered, answered);
        }
        Ok(Some(event))
    }

    /// Numbers a request, queues it, and returns its number.
    #[inline]
    pub fn queue<'a, R: Request<'a>>(&mut self, request: R) -> Result<u64, Error> {
        let bytes = request.encoded_len();
        if !self.is_ready() {
            return Err(Error::NotReady);
        } else if bytes > soup::MAX_PAYLOAD_LEN {
            return Err(Error::RequestTooLong { bytes });
        }
        self.check_room(bytes)?;
        self.last_request = self.last_request.checked_add(1).ok_or(Error::OutOfRequestNumbers)?;
        let output = self.output.back();
        let start = output.len();
        soup::encode_unsequenced(&request.numbered(self.last_request), output);
        // The venue does not count a ping as applied, so it would seem unanswered for ever.
        if R::INFO.id != Ping::INFO.id {
            self.unanswered.back().extend_from_slice(&output[start..]);
        }
        Ok(self.last_request)
    }

    #[inline]
    fn check_room(&self, bytes: usize) -> Result<(), Error> {
        if self.unanswered.front().len().max(self.output.front().len()) + bytes > Self::MAX_UNANSWERED_BYTES {
            return Err(Error::Backlog { limit_bytes: Self::MAX_UNANSWERED_BYTES });
        }
        Ok(())
    }

    /// The requests that have had no answer, oldest first. Just after catching up, these are exactly
    /// the ones that the venue never applied. They are forgotten when a later request is answered.
    pub fn unanswered(&self) -> impl Iterator<Item = Command<'_>> {
        packets(self.unanswered.front()).filter_map(|(request, _)| Command::decode(request).ok())
    }

    /// Queues the unanswered requests again under their own numbers, so none can be applied twice. Do it
    /// before any new request: the venue answers a lower number than its last with `Repeated`.
    pub fn queue_unanswered(&mut self) -> Result<(), Error> {
        if !self.is_ready() {
            return Err(Error::NotReady);
        }
        self.check_room(0)?;
        self.output.back().extend_from_slice(self.unanswered.front());
        Ok(())
    }

    /// Queues a logout, after which the venue closes the connection.
    pub fn queue_logout(&mut self) {
        Packet::LogoutRequest.encode(self.output.back());
        self.state = State::Down;
    }

    /// The bytes waiting to be written.
    #[inline]
    pub fn output(&self) -> &[u8] {
        self.output.front()
    }

    /// Takes note that the first `len` bytes of [`Session::output`] were written.
    #[inline]
    pub fn wrote(&mut self, len: usize, now_ns: u64) {
        self.output.take(len);
        self.sent_ns = now_ns;
    }

    fn heartbeat_due_ns(&self) -> u64 {
        let is_idle =
            matches!(self.state, State::CatchingUp { .. } | State::Ready) && self.output().is_empty();
        if is_idle { self.sent_ns + HEARTBEAT_NS } else { u64::MAX }
    }

    fn silence_due_ns(&self) -> u64 {
        self.heard_ns + SILENCE_LIMIT_S * 1_000_000_000
    }

    /// Queues a heartbeat if nothing was written for a second.
    #[inline]
    pub fn keep_alive(&mut self, now_ns: u64) {
        if now_ns >= self.heartbeat_due_ns() {
            Packet::ClientHeartbeat.encode(self.output.back());
        }
    }

    /// Fails if nothing was received for 15 seconds. Call it after a read that brought nothing.
    #[inline]
    pub fn check_silence(&mut self, now_ns: u64) -> Result<(), Error> {
        if now_ns < self.silence_due_ns() {
            return Ok(());
        }
        Err(self.lose_link(&format!("the venue has been silent for {SILENCE_LIMIT_S} seconds")))
    }

    /// When [`Session::keep_alive`] or [`Session::check_silence`] next has something to do.
    pub fn next_due_ns(&self) -> u64 {
        self.heartbeat_due_ns().min(self.silence_due_ns())
    }

    /// Takes note that the connection is over, and returns the error to report: with the venue's own
    /// reason if it gave one, or else with `cause`. Events already received can still be taken.
    pub fn lose_link(&mut self, cause: &str) -> Error {
        if self.state == State::Ready {
            self.state = State::Down;
        }
        let mut unread = self.input.front();
        while let Ok(Some((packet, len))) = Packet::decode(unread) {
            if let Packet::Debug(text) = packet {
                self.reason = printable(text);
            }
            unread = &unread[len..];
        }
        Error::Disconnected {
            reason: if self.reason.is_empty() { cause.into() } else { self.reason.clone() },
        }
    }
}

/// The payload and the whole length of each packet in a run of them.
fn packets(mut bytes: &[u8]) -> impl Iterator<Item = (&[u8], usize)> {
    std::iter::from_fn(move || {
        let (_, len) = Packet::decode(bytes).ok()??;
        Some((&bytes.split_off(..len)?[soup::HEADER_LEN..], len))
    })
}

/// The venue takes requests in order, so an answer settles all before it too.
#[inline]
fn settle(unanswered: &mut Queue, answered: u64) {
    let is_settled =
        |(request, _): &(&[u8], usize)| request_number(request).is_ok_and(|number| number <= answered);
    let len = packets(unanswered.front()).take_while(is_settled).map(|(_, len)| len).sum();
    unanswered.take(len);
}

/// The text may end up on a terminal.
fn printable(text: &[u8]) -> String {
    String::from_utf8_lossy(text).trim().replace(char::is_control, " ")
}
