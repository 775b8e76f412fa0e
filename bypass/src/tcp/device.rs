//! What `smoltcp` takes for a card: one packet in, and the transmitter out.

use std::net::Ipv4Addr;

use smoltcp::iface::{Config, Interface};
use smoltcp::phy::{Checksum, Device, DeviceCapabilities, Medium, RxToken, TxToken};
use smoltcp::time::Instant;
use smoltcp::wire::{HardwareAddress, IpCidr};

use crate::frame::Mac;
use crate::transmitter::Transmitter;

/// The way to one neighbour. It carries bare IP, so `smoltcp` keeps no routes and sends no ARP.
pub(super) struct Hop<'a> {
    pub(super) arrived: Option<&'a [u8]>,
    pub(super) out: &'a mut Transmitter,
    pub(super) via: Mac,
}

/// `seed` decides the first sequence number.
pub(super) fn interface(address: Ipv4Addr, seed: u64, out: &mut Transmitter) -> Interface {
    let mut config = Config::new(HardwareAddress::Ip);
    config.random_seed = seed;
    let mut interface = Interface::new(config, &mut Hop { arrived: None, out, via: [0; 6] }, Instant::ZERO);
    interface.update_ip_addrs(|addresses| addresses.extend([IpCidr::new(address.into(), 32)]));
    interface
}

pub(super) struct Arrived<'a>(&'a [u8]);

pub(super) struct Leaving<'a>(&'a mut Transmitter, Mac);

impl Device for Hop<'_> {
    type RxToken<'a>
        = Arrived<'a>
    where
        Self: 'a;
    type TxToken<'a>
        = Leaving<'a>
    where
        Self: 'a;

    #[inline]
    fn receive(&mut self, _now: Instant) -> Option<(Arrived<'_>, Leaving<'_>)> {
        Some((Arrived(self.arrived.take()?), Leaving(self.out, self.via)))
    }

    #[inline]
    fn transmit(&mut self, _now: Instant) -> Option<Leaving<'_>> {
        Some(Leaving(self.out, self.via))
    }

    #[inline]
    fn capabilities(&self) -> DeviceCapabilities {
        let mut capabilities = DeviceCapabilities::default();
        (capabilities.medium, capabilities.max_transmission_unit) = (Medium::Ip, self.out.mtu);
        // What arrives has been checked already.
        (capabilities.checksum.ipv4, capabilities.checksum.tcp) = (Checksum::Tx, Checksum::Tx);
        capabilities
    }
}

impl RxToken for Arrived<'_> {
    #[inline]
    fn consume<R, F: FnOnce(&[u8]) -> R>(self, read: F) -> R {
        read(self.0)
    }
}

impl TxToken for Leaving<'_> {
    /// Only the prompt answer to a segment is made without a look for room, and TCP can lose one.
    #[inline]
    fn consume<R, F: FnOnce(&mut [u8]) -> R>(self, len: usize, fill: F) -> R {
        let Self(out, via) = self;
        if out.has_room() {
            out.queue(via, len, fill)
        } else {
            fill(&mut [0; crate::kernel::FRAME_BYTES][..len])
        }
    }
}
