//! What a session hands the member's business messages to.

use crate::{Body, Message, Rejection};

/// The receiver of application messages.
pub trait Application {
    /// Whether it can take a message now. While it cannot, the session reads nothing.
    fn ready(&mut self) -> bool {
        true
    }

    /// Takes a valid message, in sequence. Whatever it puts in `replies` is sent, and kept for resending.
    ///
    /// One with PossDupFlag or PossResend may have been taken before: under another sequence number, or
    /// before a power cut took the note of it from the store.
    fn receive(&mut self, message: &Message<'_>, replies: &mut Vec<Body>) -> Result<(), Refusal>;
}

/// Why an application does not take a message.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// Answered with Reject (3).
    Session(Rejection),
    /// Answered with BusinessMessageReject (j).
    Business {
        /// BusinessRejectReason (380).
        reason: BusinessReason,
        /// The message's own identifier, such as its ClOrdID.
        reference: Option<String>,
        /// The cause, in words.
        text: String,
    },
}

impl Refusal {
    /// The answer to a type of message that the application does not deal in.
    pub fn unsupported() -> Self {
        let text = "Unsupported Message Type".into();
        Self::Business { reason: BusinessReason::UnsupportedMessageType, reference: None, text }
    }
}

impl From<Rejection> for Refusal {
    fn from(rejection: Rejection) -> Self {
        Self::Session(rejection)
    }
}

/// BusinessRejectReason (380).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum BusinessReason {
    /// See the text.
    Other = 0,
    /// The message refers to something that is not known.
    UnknownId = 1,
    /// The instrument is not known.
    UnknownSecurity = 2,
    /// The type of message is valid FIX, but not taken.
    UnsupportedMessageType = 3,
    /// The message cannot be dealt with now.
    ApplicationNotAvailable = 4,
    /// A field that the other fields call for is missing.
    ConditionallyRequiredFieldMissing = 5,
    /// The login may not do this.
    NotAuthorized = 6,
}
