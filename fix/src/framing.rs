//! Finding where a message starts and ends in a stream of bytes.

use memchr::{memchr, memmem};

use crate::{FromField, SOH};

/// The longest message accepted, from BeginString to CheckSum. A split into 400 shares fits.
pub const MAX_MESSAGE_BYTES: usize = 64 * 1024;

const START: &[u8] = b"8=FIX";
const TRAILER: &[u8] = b"\x0110=";
/// `10=nnn` and its delimiter.
pub(crate) const CHECKSUM_BYTES: usize = 7;
/// The most that BeginString or BodyLength may take, with tag and delimiter.
const OPENING_FIELD_BYTES: usize = 24;

/// What lies at the start of some input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Frame {
    /// More bytes are needed to tell. The input is shorter than the limit.
    Incomplete,
    /// A message of this many bytes, with the right length and checksum.
    Message(usize),
    /// This many bytes, at least one, that are to be ignored.
    Garbled(usize, Garbled),
    /// A message longer than the limit.
    TooLong,
}

/// Why bytes are not a message. FIX ignores them, and recovers by the gap in sequence numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Garbled {
    /// The first three fields are wrong.
    #[error("the message does not start with BeginString, BodyLength and MsgType")]
    Start,
    /// CheckSum is not where BodyLength says.
    #[error("BodyLength is wrong")]
    BodyLength,
    /// CheckSum is not the sum of the bytes.
    #[error("CheckSum is wrong")]
    CheckSum,
    /// Something between two delimiters is no field.
    #[error("a field is not a number, an equals sign and a value")]
    Field,
    /// A data field does not end where its length says.
    #[error("a data field is not as long as its length field says")]
    DataLength,
}

/// Looks at the start of `input` for a message of at most `limit` bytes.
pub fn frame(input: &[u8], limit: usize) -> Frame {
    match measure(input, limit) {
        Ok(length) => Frame::Message(length),
        Err(Frame::Incomplete) if input.len() >= limit => Frame::TooLong,
        Err(other) => other,
    }
}

fn measure(input: &[u8], limit: usize) -> Result<usize, Frame> {
    let bad_start = || Frame::Garbled(next_start(input), Garbled::Start);
    let opening_field = |at: usize, prefix: &[u8]| {
        let field = &input[at..input.len().min(at + OPENING_FIELD_BYTES)];
        match memchr(SOH, field) {
            Some(end) if field.starts_with(prefix) => Ok((&field[prefix.len()..end], at + end + 1)),
            None if field.len() < OPENING_FIELD_BYTES && could_start(field, prefix) => Err(Frame::Incomplete),
            _ => Err(bad_start()),
        }
    };
    let (_, second) = opening_field(0, START)?;
    let (length, body) = opening_field(second, b"9=")?;
    if length.is_empty() || !length.iter().all(u8::is_ascii_digit) {
        return Err(bad_start());
    }
    let total = usize::from_field(length).and_then(|length| length.checked_add(body + CHECKSUM_BYTES));
    let total = total.filter(|&total| total <= limit).ok_or(Frame::TooLong)?;
    let message = input.get(..total).ok_or(Frame::Incomplete)?;
    let (summed, trailer) = message.split_at(total - CHECKSUM_BYTES);

    if !message[summed.len() - 1..].starts_with(TRAILER) {
        // Whatever the stated length covers is spoilt, up to the next trailer. This also keeps a message
        // quoted inside a data field from being taken for a real one.
        let rest = &input[summed.len() - 1..input.len().min(limit)];
        let trailer = memmem::find(rest, TRAILER).ok_or(Frame::Incomplete)? + TRAILER.len();
        let end = memchr(SOH, &rest[trailer..]).ok_or(Frame::Incomplete)?;
        return Err(Frame::Garbled(summed.len() + trailer + end, Garbled::BodyLength));
    }
    if trailer[6] != SOH
        || !trailer[3].is_ascii_digit()
        || u8::from_field(&trailer[3..6]) != Some(checksum(summed))
    {
        let end = memchr(SOH, trailer).map_or(total, |end| summed.len() + end + 1);
        return Err(Frame::Garbled(end, Garbled::CheckSum));
    }
    if !message[body..].starts_with(b"35=") {
        return Err(Frame::Garbled(total, Garbled::Start));
    }
    Ok(total)
}

fn could_start(bytes: &[u8], prefix: &[u8]) -> bool {
    bytes.starts_with(prefix) || prefix.starts_with(bytes)
}

/// The first place after the first byte where a message may start.
fn next_start(input: &[u8]) -> usize {
    memchr::memchr_iter(START[0], input)
        .find(|&at| at > 0 && could_start(&input[at..], START))
        .unwrap_or(input.len())
}

pub(crate) fn checksum(bytes: &[u8]) -> u8 {
    bytes.iter().fold(0, |sum, &byte| sum.wrapping_add(byte))
}
