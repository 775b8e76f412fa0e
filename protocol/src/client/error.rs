//! What can go wrong in order entry.

use std::io;

use super::Place;
use crate::DecodeError;
use crate::soup::FrameError;

/// Why order entry failed.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The user name or the password does not fit SoupBinTCP.
    #[error("cannot log in: {0}")]
    BadCredentials(FrameError),
    /// No connection could be made.
    #[error("cannot connect to the venue: {0}")]
    Connect(io::Error),
    /// The venue refused the login.
    #[error("the venue refused the login: {reason}")]
    Refused {
        /// The venue's own words, if it gave any.
        reason: String,
    },
    /// The venue does not have the stream of a saved [`Place`].
    #[error("the venue has no stream {stream}: {reason}")]
    UnknownStream {
        /// The stream asked for.
        stream: u64,
        /// The venue's own words, if it gave any.
        reason: String,
    },
    /// The venue would go on from a later place than was asked for, so events would be missed.
    #[error("the venue offers {offered} in place of {asked}")]
    Skipped {
        /// What was asked for.
        asked: Place,
        /// What the venue offers.
        offered: Place,
    },
    /// The connection is over. [`Client::reconnect`](super::Client::reconnect) gets what was missed.
    #[error("the connection to the venue has ended: {reason}")]
    Disconnected {
        /// The venue's own words or, failing those, the system's.
        reason: String,
    },
    /// The venue sent End of Session, as it does when it stops.
    #[error("the venue has ended the stream")]
    StreamEnded,
    /// A request was made before the login's last request number was known.
    #[error("the login is not connected and up to date")]
    NotReady,
    /// A request does not fit in a packet.
    #[error("a request of {bytes} bytes does not fit in a packet")]
    RequestTooLong {
        /// Its length.
        bytes: usize,
    },
    /// The login has used the greatest request number.
    #[error("the login has no request numbers left")]
    OutOfRequestNumbers,
    /// Too much was sent without receiving.
    #[error("more than {limit_bytes} bytes of requests or events are waiting; receive before sending more")]
    Backlog {
        /// The limit.
        limit_bytes: usize,
    },
    /// The venue's bytes are not SoupBinTCP.
    #[error("the venue sent a bad packet: {0}")]
    BadPacket(FrameError),
    /// The venue sent a packet that has no place at this point.
    #[error("the venue sent an unexpected packet of type `{}`", .0.escape_ascii())]
    UnexpectedPacket(u8),
    /// An event of a known template does not decode. It is skipped, and the connection goes on.
    #[error("the venue sent a bad event: {0}")]
    BadEvent(DecodeError),
}

impl Error {
    /// Whether connecting again may cure it.
    pub fn is_link_down(&self) -> bool {
        matches!(self, Self::Connect(_) | Self::Disconnected { .. } | Self::StreamEnded)
    }
}
