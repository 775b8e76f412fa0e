//! Why a well-framed message is refused with a session-level Reject.

use std::fmt;

use crate::Tag;

/// SessionRejectReason (373).
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum RejectReason {
    /// The dictionary has no such field.
    #[error("Invalid tag number")]
    InvalidTag = 0,
    /// A field that must be there is not.
    #[error("Required tag missing")]
    RequiredTagMissing = 1,
    /// The field belongs to other messages.
    #[error("Tag not defined for this message type")]
    TagNotInMessage = 2,
    /// Nothing follows the equals sign.
    #[error("Tag specified without a value")]
    NoValue = 4,
    /// The value is well written, but not one that the field takes.
    #[error("Value is incorrect (out of range) for this tag")]
    ValueOutOfRange = 5,
    /// The value is not written as its type demands.
    #[error("Incorrect data format for value")]
    IncorrectFormat = 6,
    /// The sender or the target is not the session's.
    #[error("CompID problem")]
    CompId = 9,
    /// The sending time is too far from the clock, or before the original sending time.
    #[error("SendingTime accuracy problem")]
    SendingTime = 10,
    /// FIX 4.4 has no such message.
    #[error("Invalid MsgType")]
    InvalidMsgType = 11,
    /// A field is repeated outside a group.
    #[error("Tag appears more than once")]
    RepeatedTag = 13,
    /// Header, body and trailer are mixed, or a data field does not follow its length.
    #[error("Tag specified out of required order")]
    TagOutOfOrder = 14,
    /// An entry of a group does not start with the group's first field.
    #[error("Repeating group fields out of order")]
    GroupOutOfOrder = 15,
    /// A group has more or fewer entries than its counter says.
    #[error("Incorrect NumInGroup count for repeating group")]
    GroupCount = 16,
}

impl RejectReason {
    /// This reason, found at a field.
    pub fn at(self, tag: Tag) -> Rejection {
        Rejection { reason: self, tag: Some(tag.into()) }
    }
}

/// What is wrong with a message, and where.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rejection {
    /// What is wrong.
    pub reason: RejectReason,
    /// The field at fault, as the sender numbered it, which may be below zero.
    pub tag: Option<i64>,
}

impl From<RejectReason> for Rejection {
    fn from(reason: RejectReason) -> Self {
        Self { reason, tag: None }
    }
}

impl fmt::Display for Rejection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.reason)?;
        self.tag.map_or(Ok(()), |tag| write!(f, " (tag {tag})"))
    }
}

impl std::error::Error for Rejection {}
