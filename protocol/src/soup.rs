//! SoupBinTCP 3.0 framing, for both ends of a connection. It does no I/O.
//!
//! A packet is a length in two big-endian bytes, a type, and a payload.
//!
//! ```
//! use cedola_protocol::soup::Packet;
//!
//! let mut wire = Vec::new();
//! Packet::UnsequencedData(b"a message").encode(&mut wire);
//! assert_eq!(Packet::decode(&wire[..5])?, None, "more bytes are needed");
//! assert_eq!(Packet::decode(&wire)?, Some((Packet::UnsequencedData(b"a message"), wire.len())));
//! # Ok::<(), cedola_protocol::soup::FrameError>(())
//! ```

use std::fmt;

use crate::Message;

/// The bytes before a packet's payload: its length and its type.
pub const HEADER_LEN: usize = 3;
/// The largest value of the length field, which counts the type. Some clients read it as signed.
pub const MAX_LENGTH: usize = i16::MAX as usize;
/// The longest payload.
pub const MAX_PAYLOAD_LEN: usize = MAX_LENGTH - 1;
/// The most bytes that one packet takes on the wire.
pub const MAX_PACKET_LEN: usize = HEADER_LEN + MAX_PAYLOAD_LEN;
/// The width of a user name.
pub const USER_LEN: usize = 6;
/// The width of a password.
pub const PASSWORD_LEN: usize = 10;
/// The width of a session name.
pub const SESSION_LEN: usize = 10;
const SEQUENCE_LEN: usize = 20;

/// Why bytes are not a packet. The connection cannot go on after one of these.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum FrameError {
    /// The length leaves no room for a type.
    #[error("a packet has length 0")]
    Empty,
    /// The length is above [`MAX_LENGTH`].
    #[error("a packet has length {0}, above the limit of {MAX_LENGTH}")]
    TooLong(usize),
    /// SoupBinTCP has no such type.
    #[error("unknown packet type `{}`", .0.escape_ascii())]
    UnknownType(u8),
    /// A packet of fixed size has another.
    #[error("a packet of type `{}` has length {found}, and must have {expected}", .kind.escape_ascii())]
    WrongLength {
        /// The packet's type.
        kind: u8,
        /// Its length field.
        found: usize,
        /// The length that its type has.
        expected: usize,
    },
    /// A text field holds something other than printable ASCII.
    #[error("the {0} is not printable ASCII")]
    BadText(&'static str),
    /// A text is wider than its field.
    #[error("the {field} is longer than {width} characters")]
    TextTooLong {
        /// The field.
        field: &'static str,
        /// Its width.
        width: usize,
    },
    /// The sequence number is not a number of 64 bits.
    #[error("the sequence number is not a number of 64 bits")]
    BadSequence,
    /// A Login Rejected packet has a code that SoupBinTCP does not define.
    #[error("unknown reject code `{}`", .0.escape_ascii())]
    UnknownRejectCode(u8),
}

/// The session name of a stream: its number in ten digits.
pub fn session_name(stream: u64) -> String {
    format!("{stream:0SESSION_LEN$}")
}

/// The number of the stream that a session name stands for.
pub fn stream_number(session: &str) -> Option<u64> {
    session.bytes().all(|byte| byte.is_ascii_digit()).then(|| session.parse().ok())?
}

/// What a client opens a connection with. Its `Debug` form leaves out the password.
#[derive(Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct LoginRequest<'a> {
    /// The user name.
    pub user: &'a str,
    /// The password.
    pub password: &'a str,
    /// The session to read; empty for the current one.
    pub session: &'a str,
    /// The number of the first message wanted; 0 for only new ones.
    pub sequence: u64,
}

impl<'a> LoginRequest<'a> {
    /// A request, if each text fits its field.
    pub fn new(
        user: &'a str,
        password: &'a str,
        session: &'a str,
        sequence: u64,
    ) -> Result<Self, FrameError> {
        let checked = |text: &'a str, field, width| match text.len() <= width {
            true => read_text(text.as_bytes(), field),
            false => Err(FrameError::TextTooLong { field, width }),
        };
        Ok(Self {
            user: checked(user, "user name", USER_LEN)?,
            password: checked(password, "password", PASSWORD_LEN)?,
            session: checked(session, "session name", SESSION_LEN)?,
            sequence,
        })
    }
}

impl fmt::Debug for LoginRequest<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("LoginRequest")
            .field("user", &self.user)
            .field("session", &self.session)
            .field("sequence", &self.sequence)
            .finish_non_exhaustive()
    }
}

/// Why a login was rejected.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[repr(u8)]
pub enum RejectCode {
    /// The user name, the password or the client's address is wrong.
    #[error("the user name, the password or the address is not authorised")]
    NotAuthorised = b'A',
    /// The session asked for does not exist.
    #[error("the session is not available")]
    SessionNotAvailable = b'S',
}

/// Any packet, from either end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Packet<'a> {
    /// `+`, from either end: text for a person to read.
    Debug(&'a [u8]),
    /// `A`, from the server.
    LoginAccepted {
        /// The session that follows.
        session: &'a str,
        /// The number of the next Sequenced Data packet.
        sequence: u64,
    },
    /// `J`, from the server, which then closes the connection.
    LoginRejected(RejectCode),
    /// `S`, from the server: the next message of the session.
    SequencedData(&'a [u8]),
    /// `H`, from the server.
    ServerHeartbeat,
    /// `Z`, from the server: the session has no more messages.
    EndOfSession,
    /// `L`, from the client.
    LoginRequest(LoginRequest<'a>),
    /// `U`, from the client: one message.
    UnsequencedData(&'a [u8]),
    /// `R`, from the client.
    ClientHeartbeat,
    /// `O`, from the client.
    LogoutRequest,
}

impl<'a> Packet<'a> {
    /// The first packet in `bytes` and the number of bytes that it takes, or `None` if it is not all
    /// there. A bad length or type is an error as soon as it shows.
    #[inline]
    pub fn decode(bytes: &'a [u8]) -> Result<Option<(Self, usize)>, FrameError> {
        let Some((length, rest)) = bytes.split_first_chunk() else { return Ok(None) };
        let length = match usize::from(u16::from_be_bytes(*length)) {
            0 => return Err(FrameError::Empty),
            length if length > MAX_LENGTH => return Err(FrameError::TooLong(length)),
            length => length,
        };
        let Some(&kind) = rest.first() else { return Ok(None) };
        let packet = match kind {
            b'U' => rest.get(1..length).map(Self::UnsequencedData),
            b'S' => rest.get(1..length).map(Self::SequencedData),
            b'+' => rest.get(1..length).map(Self::Debug),
            _ => Self::decode_fixed(kind, length, rest.get(1..length))?,
        };
        Ok(packet.map(|packet| (packet, length + 2)))
    }

    fn decode_fixed(kind: u8, found: usize, payload: Option<&'a [u8]>) -> Result<Option<Self>, FrameError> {
        let expected = 1 + match kind {
            b'A' => SESSION_LEN + SEQUENCE_LEN,
            b'J' => 1,
            b'L' => USER_LEN + PASSWORD_LEN + SESSION_LEN + SEQUENCE_LEN,
            b'H' | b'Z' | b'R' | b'O' => 0,
            _ => return Err(FrameError::UnknownType(kind)),
        };
        if found != expected {
            return Err(FrameError::WrongLength { kind, found, expected });
        }
        let Some(mut payload) = payload else { return Ok(None) };
        let mut field = |width| payload.split_off(..width).unwrap_or_default();
        Ok(Some(match kind {
            b'A' => Self::LoginAccepted {
                session: read_text(field(SESSION_LEN), "session name")?,
                sequence: read_sequence(field(SEQUENCE_LEN))?,
            },
            b'J' => Self::LoginRejected(match field(1)[0] {
                b'A' => RejectCode::NotAuthorised,
                b'S' => RejectCode::SessionNotAvailable,
                code => return Err(FrameError::UnknownRejectCode(code)),
            }),
            b'L' => Self::LoginRequest(LoginRequest {
                user: read_text(field(USER_LEN), "user name")?,
                password: read_text(field(PASSWORD_LEN), "password")?,
                session: read_text(field(SESSION_LEN), "session name")?,
                sequence: read_sequence(field(SEQUENCE_LEN))?,
            }),
            b'H' => Self::ServerHeartbeat,
            b'Z' => Self::EndOfSession,
            b'R' => Self::ClientHeartbeat,
            _ => Self::LogoutRequest,
        }))
    }

    /// The packet's type on the wire.
    #[inline]
    pub fn kind(&self) -> u8 {
        match self {
            Self::Debug(_) => b'+',
            Self::LoginAccepted { .. } => b'A',
            Self::LoginRejected(_) => b'J',
            Self::SequencedData(_) => b'S',
            Self::ServerHeartbeat => b'H',
            Self::EndOfSession => b'Z',
            Self::LoginRequest(_) => b'L',
            Self::UnsequencedData(_) => b'U',
            Self::ClientHeartbeat => b'R',
            Self::LogoutRequest => b'O',
        }
    }

    /// Appends the packet to `out`. A text that is wider than its field is cut.
    ///
    /// # Panics
    /// If a payload is longer than [`MAX_PAYLOAD_LEN`].
    #[inline]
    pub fn encode(&self, out: &mut Vec<u8>) {
        let mut put = |payload: &[u8]| {
            put_header(self.kind(), payload.len(), out);
            out.extend_from_slice(payload);
        };
        match *self {
            Self::Debug(payload) | Self::SequencedData(payload) | Self::UnsequencedData(payload) => {
                put(payload)
            }
            Self::LoginAccepted { session, sequence } => {
                put(format!("{session:>SESSION_LEN$.SESSION_LEN$}{sequence:>SEQUENCE_LEN$}").as_bytes());
            }
            Self::LoginRejected(code) => put(&[code as u8]),
            Self::LoginRequest(LoginRequest { user, password, session, sequence }) => put(format!(
                "{user:USER_LEN$.USER_LEN$}{password:PASSWORD_LEN$.PASSWORD_LEN$}\
                 {session:>SESSION_LEN$.SESSION_LEN$}{sequence:>SEQUENCE_LEN$}"
            )
            .as_bytes()),
            Self::ServerHeartbeat | Self::EndOfSession | Self::ClientHeartbeat | Self::LogoutRequest => {
                put(&[])
            }
        }
    }
}

/// Appends an Unsequenced Data packet that holds `message`, encoding it in place.
///
/// # Panics
/// If the message is longer than [`MAX_PAYLOAD_LEN`].
#[inline]
pub fn encode_unsequenced<'a>(message: &impl Message<'a>, out: &mut Vec<u8>) {
    put_header(b'U', message.encoded_len(), out);
    message.encode(out);
}

#[inline]
fn put_header(kind: u8, payload_len: usize, out: &mut Vec<u8>) {
    assert!(payload_len <= MAX_PAYLOAD_LEN, "a payload of {payload_len} bytes does not fit in a packet");
    let [high, low] = (payload_len as u16 + 1).to_be_bytes();
    out.extend_from_slice(&[high, low, kind]);
}

/// Clients disagree on which side of a field to pad, so both are trimmed.
fn read_text<'a>(bytes: &'a [u8], field: &'static str) -> Result<&'a str, FrameError> {
    let text = str::from_utf8(bytes).ok().filter(|text| text.bytes().all(|byte| matches!(byte, b' '..=b'~')));
    text.map(str::trim).ok_or(FrameError::BadText(field))
}

fn read_sequence(bytes: &[u8]) -> Result<u64, FrameError> {
    match read_text(bytes, "sequence number")? {
        "" => Ok(0),
        digits => digits.parse().map_err(|_| FrameError::BadSequence),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_packet_survives_the_wire_and_waits_for_its_last_byte() {
        let longest = vec![7; MAX_PAYLOAD_LEN];
        for packet in [
            Packet::Debug(b"why"),
            Packet::LoginAccepted { session: "0000000003", sequence: u64::MAX },
            Packet::LoginRejected(RejectCode::NotAuthorised),
            Packet::LoginRejected(RejectCode::SessionNotAvailable),
            Packet::SequencedData(&longest),
            Packet::ServerHeartbeat,
            Packet::EndOfSession,
            Packet::LoginRequest(LoginRequest::new("MM1", "secret", "", 5).unwrap()),
            Packet::UnsequencedData(b""),
            Packet::ClientHeartbeat,
            Packet::LogoutRequest,
        ] {
            let mut wire = Vec::new();
            packet.encode(&mut wire);
            let len = wire.len();
            assert!((0..len).all(|cut| Packet::decode(&wire[..cut]) == Ok(None)), "{packet:?}");
            wire.push(0);
            assert_eq!(Packet::decode(&wire), Ok(Some((packet, len))));
        }
    }

    #[test]
    fn a_number_may_be_padded_on_either_side_or_blank() {
        for (field, sequence) in
            [(format!("{:<20}", 12), 12), (format!("{:>20}", 12), 12), (" ".repeat(20), 0)]
        {
            let wire = format!("\0\x2fLMM1   secret    3         {field}");
            let request = LoginRequest::new("MM1", "secret", "3", sequence).unwrap();
            assert_eq!(Packet::decode(wire.as_bytes()), Ok(Some((Packet::LoginRequest(request), 49))));
        }
    }

    #[test]
    fn a_bad_frame_is_named() {
        let accepted = format!("\0\x1fA0000000001{}", "9".repeat(20));
        for (wire, error) in [
            (&b"\0\0"[..], FrameError::Empty),
            (b"\x80\0", FrameError::TooLong(32_768)),
            (b"GET /", FrameError::UnknownType(b'T')),
            (b"\0\x02R", FrameError::WrongLength { kind: b'R', found: 2, expected: 1 }),
            (b"\0\x02Jx", FrameError::UnknownRejectCode(b'x')),
            (accepted.as_bytes(), FrameError::BadSequence),
        ] {
            assert_eq!(Packet::decode(wire), Err(error));
        }
        let too_long = FrameError::TextTooLong { field: "user name", width: USER_LEN };
        assert_eq!(LoginRequest::new("SEVEN77", "", "", 0), Err(too_long));
        assert_eq!(LoginRequest::new("MM1", "è", "", 0), Err(FrameError::BadText("password")));
    }

    #[test]
    fn a_session_is_named_for_its_stream() {
        assert_eq!(session_name(12), "0000000012");
        assert_eq!(["0000000012", "12", "+12", ""].map(stream_number), [Some(12), Some(12), None, None]);
    }
}
