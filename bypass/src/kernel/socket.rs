//! An AF_XDP socket on one queue, with its frames. Each frame is either the kernel's or in one of these types.

use std::io;
use std::os::fd::{AsFd, AsRawFd, BorrowedFd, OwnedFd};
use std::sync::Arc;
use std::sync::atomic::{Ordering, fence};

use libc::xdp_desc;
use memmap2::{Advice, MmapMut, MmapRaw};
use rustix::io::Errno;
use rustix::net::xdp::{
    self, SocketAddrXdp, SocketAddrXdpFlags, XdpOptionsFlags, XdpUmemReg, XdpUmemRegFlags,
};
use rustix::net::{AddressFamily, RecvFlags, SendFlags, SocketFlags, SocketType, sockopt};

use super::checked;
use super::ring::Ring;
use crate::Mode;

pub(crate) const FRAME_BYTES: usize = 2_048;
/// The most packets that the driver handles in one busy poll.
const BUSY_POLL_PACKETS: i32 = 64;
/// Any time turns busy polling on. A call that must not block makes one pass, however long this is.
const BUSY_POLL_US: i32 = 20;

#[derive(Debug)]
pub(crate) struct Socket {
    fd: OwnedFd,
    frames: MmapRaw,
}

impl Socket {
    /// Locks `frames` in memory, and as many again if it `sends`. `ENOBUFS` means that they are over the limit.
    pub(crate) fn open(
        (interface, queue): (u32, u32),
        mode: Mode,
        frames: u32,
        sends: bool,
    ) -> io::Result<(Inbound, Option<Outbound>)> {
        let fd = rustix::net::socket_with(AddressFamily::XDP, SocketType::RAW, SocketFlags::CLOEXEC, None)?;
        let half = u64::from(frames) * FRAME_BYTES as u64;
        let socket = Arc::new(Self::register(fd, half << u32::from(sends))?);
        let fd = &socket.fd;
        sockopt::set_xdp_umem_fill_ring_size(fd, frames)?;
        sockopt::set_xdp_umem_completion_ring_size(fd, frames)?;
        sockopt::set_xdp_rx_ring_size(fd, frames)?;
        sockopt::set_xdp_tx_ring_size(fd, frames)?;
        let offsets = sockopt::xdp_mmap_offsets(fd)?;
        let mut inbound = Inbound {
            empty: Ring::map(fd, xdp::XDP_UMEM_PGOFF_FILL_RING, offsets.fr, frames)?,
            filled: Ring::map(fd, xdp::XDP_PGOFF_RX_RING, offsets.rx, frames)?,
            likely: 0,
            mask: half - 1,
            socket: Arc::clone(&socket),
        };
        (0..half).step_by(FRAME_BYTES).for_each(|frame| inbound.empty.push(frame));
        let outbound = sends.then(|| {
            io::Result::Ok(Outbound {
                queued: Ring::map(fd, xdp::XDP_PGOFF_TX_RING, offsets.tx, frames)?,
                sent: Ring::map(fd, xdp::XDP_UMEM_PGOFF_COMPLETION_RING, offsets.cr, frames)?,
                free: (half..2 * half).step_by(FRAME_BYTES).collect(),
                socket: Arc::clone(&socket),
            })
        });
        let demand = match mode {
            Mode::Auto => SocketAddrXdpFlags::empty(),
            Mode::ZeroCopy => SocketAddrXdpFlags::XDP_ZEROCOPY,
            Mode::Copy | Mode::Generic => SocketAddrXdpFlags::XDP_COPY,
        };
        let flags = demand | SocketAddrXdpFlags::XDP_USE_NEED_WAKEUP;
        rustix::net::bind(fd, &SocketAddrXdp::new(flags, interface, queue))?;
        Ok((inbound, outbound.transpose()?))
    }

    fn register(fd: OwnedFd, len: u64) -> io::Result<Self> {
        let frames = MmapRaw::from(MmapMut::map_anon(len as usize)?);
        frames.advise(Advice::DontFork)?;
        // Small pages work too.
        let _ = frames.advise(Advice::HugePage);
        let (addr, chunk_size, flags) =
            (frames.as_ptr() as u64, FRAME_BYTES as u32, XdpUmemRegFlags::empty());
        sockopt::set_xdp_umem_reg(
            &fd,
            XdpUmemReg { addr, len, chunk_size, headroom: 0, flags, tx_metadata_len: 0 },
        )?;
        Ok(Self { fd, frames })
    }

    pub(crate) fn is_zero_copy(&self) -> bool {
        sockopt::xdp_options(&self.fd)
            .is_ok_and(|flags| flags.contains(XdpOptionsFlags::XDP_OPTIONS_ZEROCOPY))
    }

    /// Whether the driver has named the poller of this queue. Older kernels say so only after a packet.
    pub(crate) fn has_poller(&self) -> bool {
        let (fd, mut id, mut len) = (self.fd.as_raw_fd(), 0_u32, 4);
        // SAFETY: the option is four bytes, as `id` is.
        let asked = unsafe {
            libc::getsockopt(
                fd,
                libc::SOL_SOCKET,
                libc::SO_INCOMING_NAPI_ID,
                (&raw mut id).cast(),
                &raw mut len,
            )
        };
        asked == 0 && id != 0
    }

    pub(crate) fn start_busy_polling(&self) -> Result<(), Errno> {
        let options = [
            (libc::SO_PREFER_BUSY_POLL, 1),
            (libc::SO_BUSY_POLL, BUSY_POLL_US),
            (libc::SO_BUSY_POLL_BUDGET, BUSY_POLL_PACKETS),
        ];
        options.into_iter().try_for_each(|(name, value)| {
            let fd = self.fd.as_raw_fd();
            // SAFETY: each option is four bytes, as `value` is.
            checked(unsafe { libc::setsockopt(fd, libc::SOL_SOCKET, name, (&raw const value).cast(), 4) })
                .map(drop)
        })
    }

    /// # Panics
    /// If the bytes are not among the frames.
    #[inline]
    fn bytes(&self, start: u64, len: usize) -> *mut [u8] {
        assert!(start as usize + len <= self.frames.len());
        std::ptr::slice_from_raw_parts_mut(self.frames.as_mut_ptr().wrapping_add(start as usize), len)
    }
}

impl AsFd for Socket {
    fn as_fd(&self) -> BorrowedFd<'_> {
        self.fd.as_fd()
    }
}

/// The receiving half.
#[derive(Debug)]
pub(crate) struct Inbound {
    empty: Ring<u64>,
    filled: Ring<xdp_desc>,
    /// Where the next packet probably starts.
    likely: u64,
    /// The bytes of its frames, which are a power of two, less one.
    mask: u64,
    socket: Arc<Socket>,
}

impl Inbound {
    pub(crate) fn socket(&self) -> &Socket {
        &self.socket
    }

    /// The oldest frame that has arrived.
    #[inline]
    pub(crate) fn peek(&mut self) -> Option<&[u8]> {
        if !self.filled.has_entry() {
            return None;
        }
        self.prefetch();
        let frame = self.filled.peek()?;
        // SAFETY: the kernel has done with the frame until `release`, which cannot be called during this borrow.
        Some(unsafe { &*self.socket.bytes(frame.addr, frame.len as usize) })
    }

    /// Another core has written the entry and each line of its frame. Frames mostly come back in the order in
    /// which they were given, so all of those can be fetched at once, in place of one after another.
    #[inline]
    fn prefetch(&self) {
        #[cfg(target_arch = "x86_64")]
        for line in 0..3 {
            use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
            let at = self.likely as usize + 64 * line;
            // SAFETY: a prefetch has no effect that a program can see, whatever its address.
            unsafe { _mm_prefetch::<_MM_HINT_T0>(self.socket.frames.as_ptr().wrapping_add(at).cast()) };
        }
    }

    /// Gives that frame back.
    #[inline]
    pub(crate) fn release(&mut self) {
        if let Some(frame) = self.filled.pop() {
            self.likely = (frame.addr + FRAME_BYTES as u64) & self.mask;
            self.empty.push(frame.addr & !(FRAME_BYTES as u64 - 1));
        }
    }

    /// Runs the driver, if this thread polls it or if it has stopped for want of frames.
    #[inline]
    pub(crate) fn drive(&self, busy_poll: bool) {
        if busy_poll || self.empty.needs_waking() {
            // It fails only while the card is down or gone, which the monitor reports.
            let _ = rustix::net::recv(&self.socket.fd, &mut [0_u8; 0], RecvFlags::DONTWAIT);
        }
    }
}

/// The sending half.
#[derive(Debug)]
pub(crate) struct Outbound {
    queued: Ring<xdp_desc>,
    sent: Ring<u64>,
    /// A stack, so that the same few frames stay in the cache.
    free: Vec<u64>,
    socket: Arc<Socket>,
}

impl Outbound {
    /// Takes back the frames that have left.
    #[inline]
    pub(crate) fn reclaim(&mut self) {
        while let Some(frame) = self.sent.pop() {
            self.free.push(frame);
        }
    }

    /// How many that has been in all. The count wraps.
    #[inline]
    pub(crate) fn returned(&self) -> u32 {
        self.sent.count()
    }

    #[inline]
    pub(crate) fn has_room(&mut self) -> bool {
        if self.free.is_empty() {
            self.reclaim();
        }
        !self.free.is_empty()
    }

    /// Queues a frame of `len` bytes, all of which `fill` writes.
    ///
    /// # Panics
    /// If there is no room, or `len` is more than a frame.
    #[inline]
    pub(crate) fn queue<R>(&mut self, len: usize, fill: impl FnOnce(&mut [u8]) -> R) -> R {
        assert!(len <= FRAME_BYTES);
        let addr = *self.free.last().expect("the caller has looked for room");
        // SAFETY: a free frame is in no ring, and the bytes are within it.
        let filled = fill(unsafe { &mut *self.socket.bytes(addr, len) });
        self.free.pop();
        self.queued.push(xdp_desc { addr, len: len as u32, options: 0 });
        filled
    }

    /// Has the kernel send what is queued. An error means that some may be left.
    #[inline]
    pub(crate) fn kick(&self) -> Result<(), Errno> {
        if !self.queued.needs_waking() {
            // A driver that stops sets the flag and then looks at the ring. One of the two must see the other.
            fence(Ordering::SeqCst);
            if !self.queued.needs_waking() {
                return Ok(());
            }
        }
        rustix::net::send(&self.socket.fd, &[], SendFlags::DONTWAIT).map(drop)
    }
}
