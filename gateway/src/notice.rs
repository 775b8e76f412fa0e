//! What the gateway tells the operator's log, and why it ends a connection.

use std::fmt;
use std::net::SocketAddr;

use cedola_protocol::soup::FrameError;
use cedola_protocol::{DecodeError, User};

/// Something for the operator's log. Its `Display` form is one line.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notice {
    /// A login was accepted.
    #[non_exhaustive]
    Connected {
        /// The login.
        user: User,
        /// Where from.
        peer: SocketAddr,
        /// The stream that it reads.
        stream: u64,
        /// The number of the first message that it gets.
        sequence: u64,
    },
    /// A login was rejected.
    #[non_exhaustive]
    Refused {
        /// The user name that was given.
        user: User,
        /// Where from.
        peer: SocketAddr,
        /// The real cause, which the client is not told.
        cause: Refusal,
    },
    /// A connection ended.
    #[non_exhaustive]
    Ended {
        /// Its login, if it had logged in.
        user: Option<User>,
        /// Where from.
        peer: SocketAddr,
        /// Why.
        cause: Ending,
    },
    /// A FIX Logon was accepted.
    #[non_exhaustive]
    LoggedOn {
        /// The login.
        user: User,
        /// Where from.
        peer: SocketAddr,
    },
    /// A FIX connection ended.
    #[non_exhaustive]
    LoggedOff {
        /// Its login, if it had logged on.
        user: Option<User>,
        /// Where from.
        peer: SocketAddr,
        /// Why.
        cause: String,
        /// Whether that is part of a normal day.
        is_routine: bool,
    },
    /// The transport failed at something that concerns no single connection, such as accepting.
    TransportTrouble(String),
    /// A segment's journal could not be read.
    #[non_exhaustive]
    JournalUnreadable {
        /// The segment.
        segment: String,
        /// The journal's error.
        cause: String,
    },
}

impl Notice {
    /// Whether this is part of a normal day, rather than something to warn of.
    pub fn is_routine(&self) -> bool {
        matches!(
            self,
            Self::Connected { .. } | Self::LoggedOn { .. } | Self::LoggedOff { is_routine: true, .. }
        ) || matches!(self, Self::Ended { cause, .. } if cause.is_routine())
    }
}

impl fmt::Display for Notice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Connected { user, peer, stream, sequence } => {
                write!(f, "{user} connected from {peer}, to stream {stream} at message {sequence}")
            }
            Self::Refused { user, peer, cause } => write!(f, "login {user:?} from {peer} refused: {cause}"),
            Self::Ended { user: Some(user), peer, cause } => {
                write!(f, "{user} at {peer} disconnected: {cause}")
            }
            Self::Ended { user: None, peer, cause } => write!(f, "{peer} disconnected: {cause}"),
            Self::LoggedOn { user, peer } => write!(f, "{user} logged on from {peer}"),
            Self::LoggedOff { user: Some(user), peer, cause, .. } => {
                write!(f, "{user} at {peer} disconnected: {cause}")
            }
            Self::LoggedOff { user: None, peer, cause, .. } => write!(f, "{peer} disconnected: {cause}"),
            Self::TransportTrouble(cause) => write!(f, "order entry: {cause}"),
            Self::JournalUnreadable { segment, cause } => {
                write!(f, "order entry cannot read the journal of {segment}: {cause}")
            }
        }
    }
}

/// Why a login was rejected.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Refusal {
    /// No login has the name.
    #[error("there is no such login")]
    UnknownUser,
    /// The password is wrong.
    #[error("the password is wrong")]
    WrongPassword,
    /// The address is not on the login's list.
    #[error("the address is not allowed")]
    AddressNotAllowed,
    /// The password could not be checked within the login deadline.
    #[error("too many attempts are waiting for this login")]
    Unchecked,
    /// The segment has no such stream.
    #[error("there is no such session")]
    UnknownSession,
    /// The stream has no `LoginOpened` for this login.
    #[error("the login was not opened in that session")]
    NotOpened,
    /// The credential and the journal name different participants.
    #[error("the login was opened for another participant")]
    OtherParticipant,
    /// The stream cannot be read.
    #[error("the session cannot be read from the journal")]
    JournalUnreadable,
    /// The login is connected through the venue's other gateway.
    #[error("the login is connected over the other protocol")]
    OtherProtocol,
    /// The login is a drop copy, and the connection is binary.
    #[error("a drop copy connects over FIX")]
    DropCopy,
    /// The login has a FIX connection already.
    #[error("the login is logged on already")]
    LoggedOn,
}

impl Refusal {
    /// Whether the client lacks the credential, and so is told no more than that.
    pub(crate) fn is_secret(&self) -> bool {
        matches!(self, Self::UnknownUser | Self::WrongPassword | Self::AddressNotAllowed | Self::Unchecked)
    }
}

/// Why a connection ended. The member gets the same words in a Debug packet.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Ending {
    /// The member sent a Logout Request.
    #[error("logged out")]
    LoggedOut,
    /// The member closed its socket.
    #[error("the connection was closed")]
    Closed,
    /// The stream was sent to its end.
    #[error("the session is over")]
    SessionOver,
    /// The venue is stopping.
    #[error("the venue is stopping")]
    Stopping,
    /// Reading or writing the socket failed.
    #[error("the connection failed: {0}")]
    Broken(std::io::ErrorKind),
    /// The input ended in the middle of a packet.
    #[error("the connection was closed inside a packet")]
    TruncatedPacket,
    /// The bytes are not SoupBinTCP.
    #[error("bad packet: {0}")]
    BadPacket(FrameError),
    /// A packet of this type makes no sense at this point.
    #[error("a packet of type `{}` is out of place", .0.escape_ascii())]
    OutOfPlace(u8),
    /// A packet holds no command.
    #[error("bad message: {0}")]
    BadMessage(DecodeError),
    /// The command is the operator's or the venue's.
    #[error("members may not send `{0}`")]
    NotForMembers(&'static str),
    /// A request came on a connection to an older stream.
    #[error("the session has ended, and takes no requests")]
    StreamHasEnded,
    /// No Login Request came within this many milliseconds.
    #[error("no login within {0} ms")]
    NoLogin(u64),
    /// Nothing came for this many milliseconds.
    #[error("no packet or heartbeat for {0} ms")]
    Silent(u64),
    /// The socket took nothing for this many milliseconds.
    #[error("slow reader: nothing read for {0} ms")]
    Stalled(u64),
    /// The member fell more than this many messages behind.
    #[error("slow reader: more than {0} messages behind")]
    Lagging(u64),
    /// The same login connected again.
    #[error("the login has connected again")]
    TakenOver,
    /// The operator revoked the login, or changed it so that this connection no longer fits it.
    #[error("the login was revoked")]
    Revoked,
    /// The gateway has this many connections, which is its limit.
    #[error("the limit of {0} connections is reached")]
    TooManyConnections(usize),
    /// The address has this many connections that have not logged in, which is its limit.
    #[error("the limit of {0} connections from one address that have not logged in is reached")]
    TooManyPending(usize),
    /// The stream cannot be read.
    #[error("the session cannot be read from the journal")]
    JournalUnreadable,
}

impl Ending {
    pub(crate) fn is_routine(&self) -> bool {
        matches!(self, Self::LoggedOut | Self::Closed | Self::SessionOver | Self::Stopping)
    }
}
