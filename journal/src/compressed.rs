//! The compressed form of a closed file, which can be read at any offset.
//!
//! It is an ordinary zstd file, so `zstd -d` gives the original back. A skippable frame with a header and an
//! index comes first. Then each chunk of the original is a frame of its own.

use std::io::{self, ErrorKind};
use std::ops::Range;
use std::sync::Mutex;

use crate::files::NamedFile;
use crate::format::{BLOCK_BYTES, FILE_HEADER_BYTES, VERSION, block, field, is_sound, newer_version};
use crate::journal::lock;
use crate::{DiskFile, Error};

const MAGIC: [u8; 8] = *b"CEDOLAZ\n";
const SKIPPABLE_FRAME: u32 = 0x184d_2a50;
/// The skippable frame's own magic number and length.
const PREFIX_BYTES: usize = 8;
const INDEX_OFFSET: usize = PREFIX_BYTES + BLOCK_BYTES;
/// A frame's offset, length and CRC32C.
const ENTRY_BYTES: usize = 12;
const CHUNK_BYTES: usize = 256 << 10;
const LEVEL: i32 = 3;

/// The file's header is chunk 0 on its own, so that a bisection of the headers decompresses nothing else.
fn chunk_of(offset: usize) -> usize {
    (offset + CHUNK_BYTES - FILE_HEADER_BYTES) / CHUNK_BYTES
}

fn range_of(chunk: usize, bytes: usize) -> Range<usize> {
    let end = FILE_HEADER_BYTES + chunk * CHUNK_BYTES;
    end.saturating_sub(CHUNK_BYTES)..end.min(bytes)
}

fn chunks_in(bytes: usize) -> usize {
    chunk_of(bytes.saturating_sub(1)) + 1
}

fn prefix(bytes: usize) -> Vec<u8> {
    let skipped = (BLOCK_BYTES + chunks_in(bytes) * ENTRY_BYTES) as u32;
    [SKIPPABLE_FRAME, skipped].map(u32::to_le_bytes).concat()
}

/// Writes the first `bytes` of `source` to the empty file `target`.
pub(crate) fn compress(source: &NamedFile, bytes: usize, target: &NamedFile) -> Result<(), Error> {
    let mut compressor = zstd::bulk::Compressor::new(LEVEL).map_err(source.failed("compress"))?;
    let mut head = prefix(bytes);
    head.extend(block(&[&MAGIC, &VERSION.to_le_bytes(), &(bytes as u32).to_le_bytes()]));
    let (mut buffer, mut end) = (vec![0; CHUNK_BYTES], INDEX_OFFSET + chunks_in(bytes) * ENTRY_BYTES);
    for range in (0..chunks_in(bytes)).map(|chunk| range_of(chunk, bytes)) {
        let filled = source.read_at(range.start, &mut buffer[..range.len()])?;
        let frame = compressor.compress(&buffer[..filled]).map_err(source.failed("compress"))?;
        target.write_at(end, &frame)?;
        head.extend([end as u32, frame.len() as u32, crc32c::crc32c(&frame)].map(u32::to_le_bytes).concat());
        end += frame.len();
    }
    target.write_at(0, &head)
}

/// Shows a compressed file as its original. Where it is damaged, the original seems to end.
#[derive(Debug)]
pub(crate) struct Expander {
    /// The length of the original; zero if the header is damaged.
    pub(crate) bytes: usize,
    /// The last chunk that was read, by number.
    held: Mutex<Option<(usize, Vec<u8>)>>,
}

impl Expander {
    pub(crate) fn new(file: &NamedFile) -> Result<Self, Error> {
        let mut head = [0; INDEX_OFFSET];
        file.read_at(0, &mut head)?;
        let header = field(&head, PREFIX_BYTES);
        if let Some(version) = newer_version(&header, MAGIC).filter(|_| is_sound(&header)) {
            return Err(Error::NewerFormat { file: file.path.clone(), version });
        }
        let bytes = u32::from_le_bytes(field(&header, 12)) as usize;
        let is_whole = header.starts_with(&MAGIC) && is_sound(&header) && head.starts_with(&prefix(bytes));
        Ok(Self { bytes: if is_whole { bytes } else { 0 }, held: Mutex::new(None) })
    }

    pub(crate) fn read_at(&self, raw: &dyn DiskFile, offset: usize, buffer: &mut [u8]) -> io::Result<usize> {
        let (mut held, mut at) = (lock(&self.held), offset);
        let end = (offset + buffer.len()).min(self.bytes);
        while at < end {
            let chunk = chunk_of(at);
            if held.as_ref().is_none_or(|(number, _)| *number != chunk) {
                *held = self.expand(raw, chunk)?.map(|bytes| (chunk, bytes));
            }
            let Some((_, bytes)) = &*held else { break };
            let range = range_of(chunk, end);
            buffer[at - offset..range.end - offset].copy_from_slice(&bytes[at - range.start..range.len()]);
            at = range.end;
        }
        Ok(at - offset)
    }

    /// `None` if the chunk is damaged.
    fn expand(&self, raw: &dyn DiskFile, chunk: usize) -> io::Result<Option<Vec<u8>>> {
        let mut entry = [0; ENTRY_BYTES];
        raw.read_at((INDEX_OFFSET + chunk * ENTRY_BYTES) as u64, &mut entry)?;
        let [offset, length, crc] = [0, 4, 8].map(|at| u32::from_le_bytes(field(&entry, at)));
        if length as usize > zstd::zstd_safe::compress_bound(CHUNK_BYTES) {
            return Ok(None);
        }
        let mut frame = vec![0; length as usize];
        if raw.read_at(offset.into(), &mut frame)? < frame.len() || crc32c::crc32c(&frame) != crc {
            return Ok(None);
        }
        let mut context = zstd::zstd_safe::DCtx::try_create().ok_or(ErrorKind::OutOfMemory)?;
        let expected = range_of(chunk, self.bytes).len();
        let mut bytes = Vec::with_capacity(expected);
        Ok((context.decompress(&mut bytes, &frame) == Ok(expected)).then_some(bytes))
    }
}
