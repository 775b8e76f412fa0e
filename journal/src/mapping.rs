//! Mapped memory that one thread appends to and any thread reads. All of the crate's `unsafe` is here.
//!
//! A watermark splits a mapping. Bytes below it never change again and anyone may borrow them; bytes
//! above it belong to the only [`Pen`]. The pen raises the watermark with `Release` after it has
//! written, and readers load it with `Acquire`.
//!
//! As with any mapped file, this holds only while no other program writes or shortens the file. The
//! lock on the folder keeps other writers of this crate away.

use std::fs::File;
use std::io;
use std::ops::Range;
use std::os::fd::AsRawFd;
use std::slice;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use memmap2::{MmapMut, MmapRaw, UncheckedAdvice};

use crate::progress::CacheLine;

/// The record of a quote on a full book.
const LONG_QUOTE_BYTES: usize = 448;

#[derive(Debug)]
pub(crate) struct Mapping {
    memory: MmapRaw,
    watermark: CacheLine<AtomicUsize>,
}

impl Mapping {
    /// For advice and syncs, which leave the contents alone.
    pub(crate) fn memory(&self) -> &MmapRaw {
        &self.memory
    }

    /// Takes pages out of the page tables, and leaves them in the page cache. Whoever touches one gets it back.
    pub(crate) fn let_go(&self, range: Range<usize>) -> io::Result<()> {
        // SAFETY: only a file's shared mapping is let go, and there this advice changes no byte.
        unsafe { self.memory.unchecked_advise_range(UncheckedAdvice::DontNeed, range.start, range.len()) }
    }

    /// Has the processor fetch `bytes` from `offset` all at once, without waiting for them.
    #[inline]
    #[cfg_attr(not(target_arch = "x86_64"), allow(unused_variables))]
    pub(crate) fn prefetch(&self, offset: usize, bytes: usize) {
        #[cfg(target_arch = "x86_64")]
        for line in 0..bytes.div_ceil(64) {
            use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
            // SAFETY: every such processor has the instruction, and it faults at no address.
            unsafe {
                _mm_prefetch::<_MM_HINT_T0>(self.memory.as_ptr().wrapping_add(offset + 64 * line).cast())
            };
        }
    }

    /// Everything written so far.
    #[inline]
    pub(crate) fn written(&self) -> &[u8] {
        let watermark = self.watermark.load(Ordering::Acquire);
        // SAFETY: the watermark lies within the mapping, which lives as long as `self`. The pen wrote
        // these bytes before it raised the watermark, and never touches bytes below it.
        unsafe { slice::from_raw_parts(self.memory.as_ptr(), watermark) }
    }
}

/// The sole right to append to a mapped file, given by [`DiskFile::map`](crate::DiskFile::map).
#[derive(Debug)]
pub struct Pen {
    mapping: Arc<Mapping>,
    /// The watermark, kept here too so that appending need not read a line that tails share.
    offset: usize,
}

impl Pen {
    /// Takes over `memory`, whose first `offset` bytes are already written.
    pub(crate) fn new(memory: MmapMut, offset: usize) -> Self {
        assert!(offset <= memory.len(), "more is written than is mapped");
        let watermark = CacheLine(AtomicUsize::new(offset));
        Self { mapping: Arc::new(Mapping { memory: memory.into(), watermark }), offset }
    }

    /// Maps the first `bytes` of a file that is at least so long.
    pub(crate) fn map(file: &File, bytes: usize, offset: usize) -> io::Result<Self> {
        // SAFETY: the caller holds the folder's lock, and this crate shortens a mapped file only down
        // to its watermark, once its pen is finished with.
        let memory = unsafe { memmap2::MmapOptions::new().len(bytes).map_mut(file) }?;
        Ok(Self::new(memory, offset))
    }

    pub(crate) fn mapping(&self) -> &Arc<Mapping> {
        &self.mapping
    }

    #[inline]
    pub(crate) fn offset(&self) -> usize {
        self.offset
    }

    #[inline]
    pub(crate) fn room(&self) -> usize {
        self.mapping.memory.len() - self.offset
    }

    /// Has `fill` write the next `bytes`, then shows them to readers.
    #[inline]
    pub(crate) fn append(&mut self, bytes: usize, fill: impl FnOnce(&mut [u8])) {
        assert!(bytes <= self.room(), "an append runs past the mapping");
        // SAFETY: the range lies within the mapping and above the watermark, where no reader looks,
        // and `&mut self` on the only pen rules out a second writer.
        fill(unsafe { slice::from_raw_parts_mut(self.mapping.memory.as_mut_ptr().add(self.offset), bytes) });
        self.offset += bytes;
        self.mapping.watermark.store(self.offset, Ordering::Release);
        // The next record's memory is in no cache. It is fetched while that record is yet to come.
        self.mapping.prefetch(self.offset, LONG_QUOTE_BYTES);
    }
}

/// Starts writing a range of `file` to the disk. It does not wait, so it cannot use up an error that
/// the next real sync has to report.
pub(crate) fn start_writeback(file: &File, offset: usize, bytes: usize) -> io::Result<()> {
    // SAFETY: the call takes no pointer, and the descriptor is open for as long as `file` is borrowed.
    let result = unsafe {
        libc::sync_file_range(file.as_raw_fd(), offset as _, bytes as _, libc::SYNC_FILE_RANGE_WRITE)
    };
    if result == 0 { Ok(()) } else { Err(io::Error::last_os_error()) }
}
