//! Why a connection ends.

use crate::Rejection;

/// Why a connection is over.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum End {
    /// The member sent a Logout.
    #[error("the member logged out")]
    MemberLogout,
    /// The venue sent a Logout, through [`Session::logout`](super::Session::logout).
    #[error("the venue logged the member out")]
    VenueLogout,
    /// A Logon asked for something that cannot be had.
    #[error("{0}")]
    BadLogon(String),
    /// Another version of FIX.
    #[error("Incorrect BeginString")]
    BeginString,
    /// A message had no sequence number.
    #[error("MsgSeqNum is missing or not a number")]
    NoSeqNum,
    /// A number was used again without PossDupFlag.
    #[error("MsgSeqNum too low, expecting {expected} but received {received}")]
    SeqNumTooLow {
        /// The number that was due.
        expected: u64,
        /// The number that came.
        received: u64,
    },
    /// A wrong CompID or SendingTime.
    #[error("{0}")]
    Rejected(Rejection),
    /// A test request went unanswered.
    #[error("nothing was received in answer to a TestRequest")]
    Silent,
    /// A message was longer than this many bytes.
    #[error("a message is longer than {0} bytes")]
    MessageTooLong(usize),
    /// More than this many bytes came after a gap that was not filled.
    #[error("more than {0} bytes wait for a gap in MsgSeqNum to be filled")]
    QueueFull(usize),
    /// More than this many bytes waited for the member to read them.
    #[error("more than {0} bytes wait to be read")]
    Backlog(usize),
}
