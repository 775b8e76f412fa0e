//! Judges what lies behind the last good record.
//!
//! Pages reach the disk in any order, so good records behind a bad one prove nothing by being there.
//! But each says how much had been flushed when it was written. If one vouches for the bad record, that
//! is damage, even when a power cut has left the mark behind.

use std::fmt;
use std::path::PathBuf;

use crate::files::{Files, NamedFile, file_indexes, file_name};
use crate::format::{BLOCK_BYTES, FRAME_ALIGN, FRAME_HEADER_BYTES, Frame};
use crate::reader::Stop;
use crate::{Access, Error, Reader};

const CHUNK_BYTES: usize = 64 << 10;

/// The remains of records that were never flushed, behind the last whole record.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct TornTail {
    /// The file in which the whole records end.
    pub file: PathBuf,
    /// The byte at which they end.
    pub offset: u64,
    /// The first sequence number that is lost. The next record appended takes it.
    pub seq: u64,
    /// How many bytes the remains span, in this file and later ones.
    pub bytes: u64,
}

impl fmt::Display for TornTail {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { file, offset, seq, bytes } = self;
        let file = file.display();
        write!(
            f,
            "a torn tail of {bytes} unflushed bytes from sequence number {seq}, at byte {offset} of {file}"
        )
    }
}

/// Looks behind the place where `reader` has stopped.
pub(crate) fn examine(reader: &mut Reader, stop: Stop) -> Result<Option<TornTail>, Error> {
    let (files, end, seq) = (reader.files().clone(), reader.place(), reader.next_seq());
    let mut remains = Remains { last_possible_seq: seq + u64::from(u32::MAX), bytes: 0, flushed: 0 };
    for index in file_indexes(&*files.disk)?.into_iter().filter(|&index| index >= end.file) {
        // Recovery removes later files, so one that is not this journal's must be refused here.
        files.header(index, seq, Access::Follow)?;
        remains.search(&files, index, if index == end.file { end.offset } else { BLOCK_BYTES })?;
    }
    // If a record has appeared meanwhile, these were no remains but a running writer's work.
    if remains.bytes == 0 || reader.peek()?.is_ok() {
        Ok(None)
    } else if remains.flushed >= seq {
        Err(files.damaged(stop.place.file, seq, stop.place.offset, stop.damage))
    } else {
        Ok(Some(TornTail {
            file: files.path(end.file),
            offset: end.offset as u64,
            seq,
            bytes: remains.bytes,
        }))
    }
}

#[derive(Debug)]
struct Remains {
    /// Among millions of positions one may pass a header's check by chance, but not with a likely number.
    last_possible_seq: u64,
    bytes: u64,
    /// The highest flushed position that a header among them reports.
    flushed: u64,
}

impl Remains {
    fn search(&mut self, files: &Files, index: u32, from: usize) -> Result<(), Error> {
        static ZEROS: [u8; CHUNK_BYTES] = [0; CHUNK_BYTES];
        let Some(file) = NamedFile::read(&*files.disk, &file_name(index), Access::Follow)? else {
            return Ok(());
        };
        // Chunks overlap, so that a header across two of them is seen whole.
        let mut buffer = vec![0; CHUNK_BYTES + FRAME_HEADER_BYTES];
        let mut end = from;
        for offset in (from..).step_by(CHUNK_BYTES) {
            let filled = file.read_at(offset, &mut buffer)?;
            let chunk = &buffer[..filled.min(CHUNK_BYTES)];
            if chunk.is_empty() {
                break;
            }
            if *chunk == ZEROS[..chunk.len()] {
                continue;
            }
            end = offset + chunk.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1);
            for at in (0..chunk.len()).step_by(FRAME_ALIGN) {
                if let Ok(frame) = Frame::read(&buffer[at..filled], files.journal_id)
                    && frame.seq <= self.last_possible_seq
                {
                    self.flushed = self.flushed.max(frame.flushed());
                }
            }
        }
        self.bytes += (end - from) as u64;
        Ok(())
    }
}
