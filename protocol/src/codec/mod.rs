//! Simple Binary Encoding and JSON for every message, derived from its definition.

#[macro_use]
mod define;
mod field;
mod group;
mod json;

pub(crate) use field::{Field, Nullable, Scalar, Source, Target};
pub(crate) use group::Repeating;
pub use group::{Group, LongText};
pub use json::{JsonError, JsonObject, JsonWriter};

use crate::schema::{MessageInfo, SCHEMA_ID, SCHEMA_VERSION};

/// Why bytes are not a message.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum DecodeError {
    /// The bytes end before the message does.
    #[error("the message is truncated")]
    Truncated,
    /// The header names another schema.
    #[error("schema id {0} is not Cedola's ({SCHEMA_ID})")]
    WrongSchema(u16),
    /// No message of the expected kind has this template id. It may come from a later version.
    #[error("unknown template id {0}")]
    UnknownTemplate(u16),
    /// The message is of a later version of the schema, where that is not allowed.
    #[error("schema version {0} is later than this program's ({SCHEMA_VERSION})")]
    LaterVersion(u16),
    /// This many bytes are more than the message needs, where that is not allowed.
    #[error("the message is {0} bytes too long")]
    TooLong(usize),
    /// Text is too long, or is not UTF-8.
    #[error("text is too long or is not UTF-8")]
    BadText,
    /// An enumeration or a date holds a number that it does not define.
    #[error("{value} is not a valid {kind}")]
    UnknownValue {
        /// The type's name in the schema.
        kind: &'static str,
        /// The number found.
        value: u32,
    },
}

/// A message with a binary and a JSON form. Only this crate defines messages.
pub trait Message<'a>: Copy {
    /// What the schema says of this message.
    const INFO: &'static MessageInfo;

    /// The number of bytes in the binary form.
    fn encoded_len(&self) -> usize;

    /// Writes the binary form, header included.
    ///
    /// # Panics
    /// If `out` is shorter than [`Message::encoded_len`].
    fn encode_into(&self, out: &mut [u8]);

    /// Reads the binary form, of this or any other version of the schema.
    fn decode(bytes: &'a [u8]) -> Result<Self, DecodeError>;

    /// Adds the fields to a JSON object.
    fn write_json(&self, out: &mut JsonWriter<'_>);

    /// Takes the fields out of a JSON object, and returns the binary form.
    fn json_to_bytes(object: &mut JsonObject<'_>) -> Result<Vec<u8>, JsonError>;

    /// Appends the binary form to `out`.
    fn encode(&self, out: &mut Vec<u8>) {
        let start = out.len();
        out.resize(start + self.encoded_len(), 0);
        self.encode_into(&mut out[start..]);
    }

    /// The binary form.
    fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        self.encode(&mut bytes);
        bytes
    }
}

/// The eight bytes that open every message.
pub(crate) struct Header {
    pub(crate) block_len: u16,
    pub(crate) template: u16,
    pub(crate) version: u16,
}

impl Header {
    pub(crate) const SIZE: usize = 8;

    #[inline(always)]
    pub(crate) fn write(template: u16, block_len: usize, out: &mut Target<'_>) {
        for word in [block_len as u16, template, SCHEMA_ID, SCHEMA_VERSION] {
            out.put(&word);
        }
    }

    #[inline(always)]
    pub(crate) fn read(bytes: &[u8]) -> Result<Self, DecodeError> {
        let header: &[u8; Self::SIZE] = bytes.first_chunk().ok_or(DecodeError::Truncated)?;
        let word = |index: usize| u16::from_le_bytes([header[2 * index], header[2 * index + 1]]);
        if word(2) != SCHEMA_ID {
            return Err(DecodeError::WrongSchema(word(2)));
        }
        Ok(Self { block_len: word(0), template: word(1), version: word(3) })
    }

    /// Refuses a message of a later version of the schema.
    #[inline(always)]
    pub(crate) fn require_known(bytes: &[u8]) -> Result<(), DecodeError> {
        let version = Self::read(bytes)?.version;
        if version > SCHEMA_VERSION { Err(DecodeError::LaterVersion(version)) } else { Ok(()) }
    }

    /// Splits a message into its fixed block and the groups behind it.
    #[inline(always)]
    pub(crate) fn split(bytes: &[u8], template: u16) -> Result<(Source<'_>, Source<'_>), DecodeError> {
        let header = Self::read(bytes)?;
        if header.template != template {
            return Err(DecodeError::UnknownTemplate(header.template));
        }
        let body = bytes[Self::SIZE..].split_at_checked(header.block_len.into());
        let (block, groups) = body.ok_or(DecodeError::Truncated)?;
        Ok((Source::new(block, header.version), Source::new(groups, header.version)))
    }
}
