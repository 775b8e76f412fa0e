//! The bytes of a journal file. `docs/journal.md` has the same layouts as tables.

use std::ops::Range;

use crate::Damage;

/// The largest payload of one record: 1 GiB.
pub const MAX_PAYLOAD_BYTES: usize = 1 << 30;

pub(crate) const VERSION: u32 = 1;
/// The size of each checksummed block: a file's identity, its start, and a slot of the mark.
pub(crate) const BLOCK_BYTES: usize = 64;
/// The identity and the start. The first record follows them.
pub(crate) const FILE_HEADER_BYTES: usize = 2 * BLOCK_BYTES;
pub(crate) const FRAME_HEADER_BYTES: usize = 28;
pub(crate) const FRAME_ALIGN: usize = 8;
pub(crate) const SEAL_BYTES: usize = frame_bytes(0);

const FILE_MAGIC: [u8; 8] = *b"CEDOLAJ\n";
const CRC_BYTES: usize = 4;
/// In place of a length, marks the frame that ends a file.
const SEAL: u32 = u32::MAX;
/// The CRC32C of any bytes followed by their own CRC32C. Each frame's checksum continues from this
/// value and so returns to it, which lets one pass at full speed check a whole run of small frames.
const RESIDUE: u32 = 0x4867_4bc7;

/// One entry of a journal.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Record<'a> {
    /// Counts from 1, without gaps.
    pub seq: u64,
    /// The writer's time in nanoseconds. It never goes back.
    pub time: i64,
    /// The appended parts, joined.
    pub payload: &'a [u8],
}

#[inline]
pub(crate) fn field<const N: usize>(bytes: &[u8], at: usize) -> [u8; N] {
    std::array::from_fn(|i| bytes[at + i])
}

pub(crate) type Block = [u8; BLOCK_BYTES];

/// Joins `fields`, pads them with zeros and ends the block with its checksum.
pub(crate) fn block(fields: &[&[u8]]) -> Block {
    let mut block = [0; BLOCK_BYTES];
    let (body, crc) = block.split_at_mut(BLOCK_BYTES - CRC_BYTES);
    join(body, fields);
    crc.copy_from_slice(&crc32c::crc32c(body).to_le_bytes());
    block
}

pub(crate) fn is_sound(block: &Block) -> bool {
    crc32c::crc32c(block) == RESIDUE
}

/// The version that a block claims, if it begins with `magic` and is too new to be understood.
pub(crate) fn newer_version(block: &Block, magic: [u8; 8]) -> Option<u32> {
    let version = u32::from_le_bytes(field(block, 8));
    (block.starts_with(&magic) && version > VERSION).then_some(version)
}

/// Copies `parts` to the front of `target` and returns the rest of it.
#[inline]
fn join<'a>(mut target: &'a mut [u8], parts: &[&[u8]]) -> &'a mut [u8] {
    for part in parts {
        let (front, rest) = target.split_at_mut(part.len());
        front.copy_from_slice(part);
        target = rest;
    }
    target
}

/// The first block of a file, which is on disk before the writer gets the file.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Identity {
    pub(crate) index: u32,
    pub(crate) journal_id: u64,
}

impl Identity {
    pub(crate) fn encode(self) -> Block {
        block(&[
            &FILE_MAGIC,
            &VERSION.to_le_bytes(),
            &self.index.to_le_bytes(),
            &self.journal_id.to_le_bytes(),
        ])
    }

    pub(crate) fn decode(block: &Block) -> Option<Self> {
        (block.starts_with(&FILE_MAGIC) && is_sound(block)).then(|| Self {
            index: u32::from_le_bytes(field(block, 12)),
            journal_id: u64::from_le_bytes(field(block, 16)),
        })
    }

    pub(crate) fn newer_version(block: &Block) -> Option<u32> {
        newer_version(block, FILE_MAGIC)
    }
}

/// The second block of a file, which the writer fills in when it gets there.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Start {
    pub(crate) first_seq: u64,
    /// The time of the last record before this file.
    pub(crate) previous_time: i64,
    /// The length of the previous file, up to the end of its seal.
    pub(crate) previous_bytes: u64,
}

impl Start {
    pub(crate) const FIRST: Self = Self { first_seq: 1, previous_time: i64::MIN, previous_bytes: 0 };
    /// Far beyond any real journal, and low enough that counting on from it cannot wrap.
    const MAX_SEQ: u64 = 1 << 62;

    pub(crate) fn encode(self) -> Block {
        block(&[
            &self.first_seq.to_le_bytes(),
            &self.previous_time.to_le_bytes(),
            &self.previous_bytes.to_le_bytes(),
        ])
    }

    pub(crate) fn decode(block: &Block) -> Option<Self> {
        let start = Self {
            first_seq: u64::from_le_bytes(field(block, 0)),
            previous_time: i64::from_le_bytes(field(block, 8)),
            previous_bytes: u64::from_le_bytes(field(block, 16)),
        };
        (is_sound(block) && (1..=Self::MAX_SEQ).contains(&start.first_seq)).then_some(start)
    }
}

/// The room that a payload takes in a file.
pub(crate) const fn frame_bytes(payload_bytes: usize) -> usize {
    (FRAME_HEADER_BYTES + payload_bytes + CRC_BYTES).next_multiple_of(FRAME_ALIGN)
}

/// Whether every frame in a run of whole frames has the right checksum.
pub(crate) fn frames_are_sound(run: &[u8]) -> bool {
    crc32c::crc32c_append(RESIDUE, run) == RESIDUE
}

/// The header of a frame: a record, or the seal that ends a file.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Frame {
    length: u32,
    /// How far `seq` was ahead of the flushed position; `u32::MAX` if further than that.
    lead: u32,
    pub(crate) seq: u64,
    pub(crate) time: i64,
}

impl Frame {
    /// `payload_bytes` is at most [`MAX_PAYLOAD_BYTES`].
    #[inline]
    pub(crate) fn record(seq: u64, time: i64, payload_bytes: usize, flushed: u64) -> Self {
        let lead = u32::try_from(seq - flushed).unwrap_or(u32::MAX);
        Self { length: payload_bytes as u32, lead, seq, time }
    }

    /// A seal carries the number of the record that opens the next file.
    pub(crate) fn seal(next_seq: u64, time: i64) -> Self {
        Self { length: SEAL, lead: u32::MAX, seq: next_seq, time }
    }

    #[inline]
    pub(crate) fn is_seal(self) -> bool {
        self.length == SEAL
    }

    #[inline]
    fn payload_bytes(self) -> usize {
        if self.is_seal() { 0 } else { self.length as usize }
    }

    #[inline]
    pub(crate) fn bytes(self) -> usize {
        frame_bytes(self.payload_bytes())
    }

    /// Where the payload lies if the frame starts at `at`.
    #[inline]
    pub(crate) fn payload(self, at: usize) -> Range<usize> {
        at + FRAME_HEADER_BYTES..at + FRAME_HEADER_BYTES + self.payload_bytes()
    }

    /// The last record that was known to be on disk when this one was written.
    pub(crate) fn flushed(self) -> u64 {
        if self.lead == u32::MAX { 0 } else { self.seq.saturating_sub(self.lead.into()) }
    }

    /// Lets a header be trusted without its payload: before a buffer is sized by it, and when it is
    /// found behind a hole. The journal's id is mixed in so that a payload does not pass for a header.
    #[inline]
    fn check(self, journal_id: u64) -> u32 {
        const ODD: u64 = 0x9e37_79b9_7f4a_7c15;
        let sizes = u64::from(self.length) | u64::from(self.lead) << 32;
        let mixed = (self.seq ^ journal_id).wrapping_mul(ODD).rotate_left(32) ^ sizes;
        (mixed.wrapping_mul(ODD) >> 32) as u32 | 1
    }

    /// Fills `target`, which is [`Frame::bytes`] long.
    #[inline]
    pub(crate) fn write(self, journal_id: u64, parts: &[&[u8]], target: &mut [u8]) {
        let (body, crc) = target.split_at_mut(target.len() - CRC_BYTES);
        let (header, payload) = body.split_at_mut(FRAME_HEADER_BYTES);
        header[..4].copy_from_slice(&self.length.to_le_bytes());
        header[4..8].copy_from_slice(&self.lead.to_le_bytes());
        header[8..16].copy_from_slice(&self.seq.to_le_bytes());
        header[16..24].copy_from_slice(&self.time.to_le_bytes());
        header[24..].copy_from_slice(&self.check(journal_id).to_le_bytes());
        join(payload, parts).fill(0);
        crc.copy_from_slice(&crc32c::crc32c_append(RESIDUE, body).to_le_bytes());
    }

    /// The header at the front of `bytes`, whatever its sequence number.
    #[inline]
    pub(crate) fn read(bytes: &[u8], journal_id: u64) -> Result<Self, Damage> {
        let header: &[u8; FRAME_HEADER_BYTES] = bytes.first_chunk().ok_or(Damage::Truncated)?;
        let frame = Self {
            length: u32::from_le_bytes(field(header, 0)),
            lead: u32::from_le_bytes(field(header, 4)),
            seq: u64::from_le_bytes(field(header, 8)),
            time: i64::from_le_bytes(field(header, 16)),
        };
        if frame.check(journal_id) == u32::from_le_bytes(field(header, 24))
            && frame.payload_bytes() <= MAX_PAYLOAD_BYTES
        {
            Ok(frame)
        } else if *header == [0; FRAME_HEADER_BYTES] {
            Err(Damage::RecordMissing)
        } else {
            Err(Damage::RecordHeader)
        }
    }

    /// The header at the front of `bytes`, which must carry `seq`.
    #[inline]
    pub(crate) fn expect(bytes: &[u8], journal_id: u64, seq: u64) -> Result<Self, Damage> {
        let frame = Self::read(bytes, journal_id)?;
        if frame.seq == seq { Ok(frame) } else { Err(Damage::OutOfSequence { found: frame.seq }) }
    }
}
