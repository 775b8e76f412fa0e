//! Sending IP packets. All leave by one queue, so that none overtakes another.

use std::sync::Arc;

use crate::frame::{ETHERNET_BYTES, IPV4_TYPE, Mac};
use crate::kernel::Outbound;
use crate::monitor::OwnMac;

/// Ethernet's shortest frame, less its checksum. Not every driver pads.
const MIN_FRAME_BYTES: usize = 60;
/// What the kernel sends for one system call in copy mode.
const FRAMES_PER_KICK: usize = 32;

#[derive(Debug)]
pub(crate) struct Transmitter {
    outbound: Outbound,
    mac: Arc<OwnMac>,
    pub(crate) mtu: usize,
    /// The frames queued since the last flush, and one more if that left any.
    unsent: usize,
    returned: u32,
}

impl Transmitter {
    pub(crate) fn new(outbound: Outbound, mac: Arc<OwnMac>, mtu: usize) -> Self {
        Self { outbound, mac, mtu, unsent: 0, returned: 0 }
    }

    #[inline]
    pub(crate) fn has_room(&mut self) -> bool {
        self.outbound.has_room()
    }

    /// Queues a packet of `len` bytes, all of which `fill` writes. The caller has seen that there is room.
    #[inline]
    pub(crate) fn queue<R>(&mut self, via: Mac, len: usize, fill: impl FnOnce(&mut [u8]) -> R) -> R {
        self.unsent += 1;
        self.outbound.queue((ETHERNET_BYTES + len).max(MIN_FRAME_BYTES), |frame| {
            frame[..6].copy_from_slice(&via);
            frame[6..12].copy_from_slice(&self.mac.get());
            frame[12..ETHERNET_BYTES].copy_from_slice(&IPV4_TYPE);
            let (packet, padding) = frame[ETHERNET_BYTES..].split_at_mut(len);
            padding.fill(0);
            fill(packet)
        })
    }

    /// Sends what is queued. Whatever the card cannot take now stays for the next call.
    #[inline]
    pub(crate) fn flush(&mut self) {
        if self.unsent > 0 {
            let took_all = (0..=self.unsent / FRAMES_PER_KICK).any(|_| self.outbound.kick().is_ok());
            self.unsent = usize::from(!took_all);
            self.outbound.reclaim();
        }
    }

    /// Whether the card has nothing to do, or has sent something since the last call.
    #[inline]
    pub(crate) fn is_moving(&mut self) -> bool {
        let is_idle = self.is_flushed() && self.has_room();
        let returned = self.outbound.returned();
        std::mem::replace(&mut self.returned, returned) != returned || is_idle
    }

    pub(crate) fn is_flushed(&self) -> bool {
        self.unsent == 0
    }
}
