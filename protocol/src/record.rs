//! The content of a journal record: a stamp, one command, and the events that it caused.
//!
//! Each of them is a message with its length before it, in two little-endian bytes.

use crate::codec::Header;
use crate::events::Event;
use crate::schema::Route;
use crate::{Code, DecodeError, JsonWriter, Message, Timestamp, User};

const LENGTH_SIZE: usize = 2;

message! {
    /// When a command was applied, and where it came from. It opens every journal record.
    190 "stamp" Stamp [ToRecord] {
        /// The market's time.
        at: Timestamp,
        /// The participant or operator.
        by: Option<Code>,
        /// The login, if the command came through a gateway.
        user: Option<User>,
        /// The scenario line, if the command came from one.
        line: Option<u32>,
        /// Nanoseconds from the gateway reading the command to the matcher taking it.
        wait_ns: u32 = 0,
        /// Nanoseconds that the matcher spent on it.
        match_ns: u32 = 0,
    }
}

/// A buffer of messages, each behind its length. It grows only if its room runs out.
#[derive(Clone, Debug, Default)]
pub struct Frames {
    /// Kept initialised past `len`, so that a push writes each byte once.
    bytes: Vec<u8>,
    len: usize,
    lasting: bool,
}

impl Frames {
    /// The longest message that a frame holds.
    pub const MAX_MESSAGE_LEN: usize = u16::MAX as usize;

    /// An empty buffer with room for this many bytes.
    pub fn with_capacity(bytes: usize) -> Self {
        Self { bytes: vec![0; bytes], len: 0, lasting: false }
    }

    /// Appends a message.
    #[inline(always)]
    pub fn push<'a, M: Message<'a>>(&mut self, message: &M) {
        self.lasting |= M::INFO.lasting;
        message.encode_into(self.frame(message.encoded_len()));
    }

    /// Appends a message that is encoded already.
    ///
    /// # Panics
    /// If it is longer than [`Frames::MAX_MESSAGE_LEN`].
    #[inline]
    pub fn push_encoded(&mut self, message: &[u8]) {
        self.frame(message.len()).copy_from_slice(message);
    }

    #[inline(always)]
    fn frame(&mut self, message_len: usize) -> &mut [u8] {
        let length = u16::try_from(message_len).expect("a message is shorter than 64 KiB");
        let (start, end) = (self.len, self.len + LENGTH_SIZE + message_len);
        if end > self.bytes.len() {
            self.grow(end);
        }
        self.len = end;
        let (prefix, message) = self.bytes[start..end].split_at_mut(LENGTH_SIZE);
        prefix.copy_from_slice(&length.to_le_bytes());
        message
    }

    #[cold]
    fn grow(&mut self, needed: usize) {
        self.bytes.resize(needed.next_power_of_two(), 0);
    }

    /// Whether [`Frames::push`] was given a message that must survive a power cut.
    #[inline]
    pub fn is_lasting(&self) -> bool {
        self.lasting
    }

    /// The frames.
    #[inline]
    pub fn as_bytes(&self) -> &[u8] {
        &self.bytes[..self.len]
    }

    /// The messages.
    pub fn iter(&self) -> Messages<'_> {
        Messages(self.as_bytes())
    }

    /// Forgets the frames and keeps the room.
    #[inline]
    pub fn clear(&mut self) {
        self.len = 0;
        self.lasting = false;
    }
}

/// The encoded messages in a run of frames. A frame that is cut short is given as far as it goes, so
/// that decoding it fails.
#[derive(Clone, Debug)]
pub struct Messages<'a>(&'a [u8]);

impl<'a> Messages<'a> {
    /// The messages in these frames.
    pub fn new(frames: &'a [u8]) -> Self {
        Self(frames)
    }

    /// The frames not yet visited.
    #[inline]
    pub fn as_bytes(&self) -> &'a [u8] {
        self.0
    }
}

impl<'a> Iterator for Messages<'a> {
    type Item = &'a [u8];

    #[inline]
    fn next(&mut self) -> Option<&'a [u8]> {
        let Some((length, rest)) = self.0.split_first_chunk::<LENGTH_SIZE>() else {
            return Some(std::mem::take(&mut self.0)).filter(|stray| !stray.is_empty());
        };
        let message;
        (message, self.0) = rest.split_at(rest.len().min(u16::from_le_bytes(*length).into()));
        Some(message)
    }
}

/// The payload of one journal record.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Entry<'a> {
    /// When and from whom.
    pub stamp: Stamp,
    /// The encoded command.
    pub command: &'a [u8],
    /// The encoded events.
    pub events: Messages<'a>,
}

impl<'a> Entry<'a> {
    /// Splits a payload into its parts. One that a later version of the schema wrote is refused.
    #[inline]
    pub fn decode(payload: &'a [u8]) -> Result<Self, DecodeError> {
        let mut messages = Messages(payload);
        let stamp = messages.next().ok_or(DecodeError::Truncated)?;
        Header::require_known(stamp)?;
        let stamp = Stamp::decode(stamp)?;
        let command = messages.next().ok_or(DecodeError::Truncated)?;
        Ok(Self { stamp, command, events: messages })
    }
}

/// Appends the JSON line of an event of record `seq`, without a line break.
///
/// `line` is the scenario line, or else the record's number. An answer names who asked, as `by`.
pub fn write_event_line(event: &Event<'_>, stamp: &Stamp, seq: u64, out: &mut String) {
    JsonWriter::write_object(out, |out| {
        event.write_json(out);
        if let (Route::ToSender, Some(by)) = (event.info().route, stamp.by) {
            out.text("by", by);
        }
        out.literal("line", stamp.line.map_or(seq, u64::from));
        out.literal("seq", seq);
    });
}

/// Whether `current`, a message of this version of the schema, says what `stored` does. If `stored` is
/// from an earlier version, the fields and groups added since are left out of the comparison.
pub fn agrees(stored: &[u8], current: &[u8]) -> bool {
    let (Ok(old), Ok(new)) = (Header::read(stored), Header::read(current)) else { return false };
    if old.version >= new.version || old.template != new.template {
        return stored == current;
    }
    let old_parts = stored[Header::SIZE..].split_at_checked(old.block_len.into());
    let new_parts = current[Header::SIZE..].split_at_checked(new.block_len.into());
    old_parts.zip(new_parts).is_some_and(|(old, new)| new.0.starts_with(old.0) && new.1.starts_with(old.1))
}
