//! One of a socket's four rings, of which the kernel holds the other end.

use std::io;
use std::marker::PhantomData;
use std::os::fd::OwnedFd;
use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};

use memmap2::{MmapOptions, MmapRaw};
use rustix::net::xdp::{XdpRingFlags, XdpRingOffset};

/// This end either pushes, or peeks and pops. `T` is the kernel's type for an entry, which any bits make valid.
#[derive(Debug)]
pub(super) struct Ring<T> {
    map: MmapRaw,
    offsets: XdpRingOffset,
    mask: u32,
    /// How many entries this end has pushed or popped.
    own: u32,
    /// How many the kernel was last seen to have pushed.
    seen: u32,
    entries: PhantomData<T>,
}

impl<T: Copy> Ring<T> {
    /// `page` says which ring, and `len` is the power of two that the socket was given for it.
    pub(super) fn map(socket: &OwnedFd, page: u64, offsets: XdpRingOffset, len: u32) -> io::Result<Self> {
        let bytes = offsets.desc as usize + len as usize * size_of::<T>();
        let map = MmapOptions::new().offset(page).len(bytes).populate().map_raw(socket)?;
        Ok(Self { map, offsets, mask: len - 1, own: 0, seen: 0, entries: PhantomData })
    }

    #[inline]
    fn word(&self, offset: u64) -> &AtomicU32 {
        // SAFETY: the kernel gave the offset, of an aligned word before the entries that it too uses atomically.
        unsafe { AtomicU32::from_ptr(self.map.as_mut_ptr().add(offset as usize).cast()) }
    }

    #[inline]
    fn next_entry(&self) -> *mut T {
        let entries = self.map.as_mut_ptr().wrapping_add(self.offsets.desc as usize);
        entries.cast::<T>().wrapping_add((self.own & self.mask) as usize)
    }

    /// There is always room, since a ring has a place for every frame that can be in it.
    #[inline]
    pub(super) fn push(&mut self, entry: T) {
        // SAFETY: the mask keeps it in the mapping, and the kernel reads it only after the store below.
        unsafe { self.next_entry().write(entry) };
        self.own = self.own.wrapping_add(1);
        self.word(self.offsets.producer).store(self.own, Release);
    }

    #[inline]
    pub(super) fn has_entry(&mut self) -> bool {
        if self.own == self.seen {
            self.seen = self.word(self.offsets.producer).load(Acquire);
        }
        self.own != self.seen
    }

    #[inline]
    pub(super) fn peek(&mut self) -> Option<T> {
        // SAFETY: the mask keeps it in the mapping. The kernel has written it, and leaves it until it is popped.
        self.has_entry().then(|| unsafe { self.next_entry().read() })
    }

    #[inline]
    pub(super) fn pop(&mut self) -> Option<T> {
        let entry = self.peek()?;
        self.own = self.own.wrapping_add(1);
        self.word(self.offsets.consumer).store(self.own, Release);
        Some(entry)
    }

    #[inline]
    pub(super) fn count(&self) -> u32 {
        self.own
    }

    /// Whether the kernel will look at the ring only after a system call.
    #[inline]
    pub(super) fn needs_waking(&self) -> bool {
        let wanted = XdpRingFlags::XDP_RING_NEED_WAKEUP.bits();
        self.offsets.flags.is_none_or(|offset| self.word(offset).load(Relaxed) & wanted != 0)
    }
}
