//! The first message of a connection, read before it is known whose session it belongs to.

use std::fmt;

use cedola_protocol::Timestamp;

use super::{HEARTBEAT_SECONDS, is_timely, sequence_number};
use crate::{BEGIN_STRING, Body, Frame, Garbled, Header, Message, frame, tag};

/// The longest Logon accepted: all that a stranger can make the venue hold.
pub const MAX_LOGON_BYTES: usize = 4096;

/// A Logon addressed to this venue, whose sender has yet to be checked.
pub struct Logon {
    venue: String,
    sender: String,
    username: Option<String>,
    password: Option<String>,
    pub(super) seq: u64,
    /// What is wrong with them is told only to a sender who has been checked.
    pub(super) terms: Result<Terms, String>,
}

/// What a Logon asks for.
#[derive(Clone, Copy, Debug)]
pub(super) struct Terms {
    pub(super) heartbeat_seconds: i64,
    pub(super) reset: bool,
    /// NextExpectedMsgSeqNum. A member who gives it waits for a resend without asking for one.
    pub(super) awaited: Option<u64>,
}

/// Why a connection is closed without a word.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum LogonError {
    /// The first bytes are not a FIX message.
    #[error(transparent)]
    Garbled(#[from] Garbled),
    /// The first message is too long.
    #[error("the first message is longer than {MAX_LOGON_BYTES} bytes")]
    TooLong,
    /// Another version of FIX.
    #[error("BeginString is not {BEGIN_STRING}")]
    BeginString,
    /// Another message.
    #[error("the first message is not a Logon")]
    NotLogon,
    /// No sender, or another target.
    #[error("SenderCompID is missing, or TargetCompID is not the venue's")]
    CompId,
    /// No sequence number.
    #[error("MsgSeqNum is missing or not a number")]
    SeqNum,
    /// A clock that is far out, or an old message played again.
    #[error("SendingTime is missing or more than two minutes from the venue's clock")]
    SendingTime,
}

impl Logon {
    /// Reads the first bytes of a connection to the venue whose CompID is `venue`. Gives the Logon and its
    /// length, or `None` if more bytes are needed.
    pub fn read(input: &[u8], venue: &str, now: Timestamp) -> Result<Option<(Self, usize)>, LogonError> {
        let length = match frame(input, MAX_LOGON_BYTES) {
            Frame::Message(length) => length,
            Frame::Incomplete => return Ok(None),
            Frame::Garbled(_, garbled) => return Err(garbled.into()),
            Frame::TooLong => return Err(LogonError::TooLong),
        };
        let message = Message::parse(&input[..length])?;
        let fields = message.fields();
        let text = |tag| fields.required::<&str>(tag).ok().filter(|text| !text.is_empty());
        if text(tag::BeginString) != Some(BEGIN_STRING) {
            return Err(LogonError::BeginString);
        }
        if message.msg_type() != "A" {
            return Err(LogonError::NotLogon);
        }
        let sender = text(tag::SenderCompID).filter(|_| text(tag::TargetCompID) == Some(venue));
        if !fields.required(tag::SendingTime).is_ok_and(|time| is_timely(time, now)) {
            return Err(LogonError::SendingTime);
        }
        let seq = sequence_number(fields, tag::MsgSeqNum).ok_or(LogonError::SeqNum)?;
        let logon = Self {
            venue: venue.into(),
            sender: sender.ok_or(LogonError::CompId)?.into(),
            username: text(tag::Username).map(Into::into),
            password: text(tag::Password).map(Into::into),
            seq,
            terms: Terms::read(&message, seq),
        };
        Ok(Some((logon, length)))
    }

    /// SenderCompID.
    pub fn sender(&self) -> &str {
        &self.sender
    }

    /// Username (553).
    pub fn username(&self) -> Option<&str> {
        self.username.as_deref()
    }

    /// Password (554).
    pub fn password(&self) -> Option<&str> {
        self.password.as_deref()
    }

    /// A Logout to write before closing. It is numbered 1 and belongs to no session, so that a stranger can
    /// neither learn a session's numbers nor use them up.
    pub fn refuse(&self, text: &str, now: Timestamp) -> Vec<u8> {
        let mut out = Vec::new();
        let header = Header { sender: &self.venue, target: &self.sender, seq: 1, time: now };
        Body::new("5").field(tag::Text, text).encode(header, &mut out);
        out
    }
}

impl fmt::Debug for Logon {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Logon").field("sender", &self.sender).field("seq", &self.seq).finish_non_exhaustive()
    }
}

impl Terms {
    pub(super) fn read(logon: &Message<'_>, seq: u64) -> Result<Self, String> {
        if let Some(fault) = logon.fault() {
            return Err(fault.to_string());
        }
        let fields = logon.fields();
        if fields.required(tag::EncryptMethod) != Ok(0) {
            return Err("EncryptMethod must be 0".into());
        }
        let heartbeat =
            fields.required(tag::HeartBtInt).ok().filter(|seconds| HEARTBEAT_SECONDS.contains(seconds));
        let Some(heartbeat_seconds) = heartbeat else {
            let (least, most) = HEARTBEAT_SECONDS.into_inner();
            return Err(format!("HeartBtInt must be from {least} to {most}"));
        };
        let reset = fields.flag(tag::ResetSeqNumFlag);
        if reset && seq != 1 {
            return Err("MsgSeqNum must be 1 when ResetSeqNumFlag is Y".into());
        }
        let awaited = sequence_number(fields, tag::NextExpectedMsgSeqNum).filter(|_| !reset);
        if awaited == Some(0) {
            return Err("NextExpectedMsgSeqNum must be at least 1".into());
        }
        Ok(Self { heartbeat_seconds, reset, awaited })
    }
}
