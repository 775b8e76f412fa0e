//! Checking a frame that the program has steered here, and writing the headers of a datagram.

use std::net::{Ipv4Addr, SocketAddrV4};

use smoltcp::phy::ChecksumCapabilities;
use smoltcp::wire::{IpProtocol, Ipv4Packet, Ipv4Repr, TcpPacket, UdpPacket, UdpRepr};

pub(crate) type Mac = [u8; 6];

pub(crate) const ETHERNET_BYTES: usize = 14;
pub(crate) const IPV4_TYPE: [u8; 2] = [0x08, 0x00];
const IP_BYTES: usize = 20;
/// The IP and UDP headers.
pub(crate) const DATAGRAM_HEADER_BYTES: usize = IP_BYTES + 8;

/// The other end of a packet, and the neighbour by way of which it is reached: itself, or a router.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Peer {
    pub(crate) address: SocketAddrV4,
    pub(crate) via: Mac,
}

impl Peer {
    /// RFC 1112 maps a group's low 23 bits into an Ethernet address.
    pub(crate) fn group(address: SocketAddrV4) -> Self {
        let [_, second, third, fourth] = address.ip().octets();
        Self { address, via: [0x01, 0x00, 0x5e, second & 0x7f, third, fourth] }
    }

    fn can_be_answered(&self) -> bool {
        let ip = self.address.ip();
        let is_special = ip.is_unspecified() || ip.is_loopback() || ip.is_multicast() || ip.is_broadcast();
        !is_special && self.address.port() != 0 && self.via[0] & 1 == 0
    }
}

pub(crate) enum Content<'a> {
    /// A whole IP packet, and whether it asks for a new connection.
    Segment {
        packet: &'a [u8],
        opens: bool,
    },
    Datagram {
        port: u16,
        payload: &'a [u8],
    },
}

/// `None` is a frame that is malformed or damaged, or whose sender cannot be answered.
///
/// With `unsummed`, a checksum that its sender left for a card to finish is good too.
#[inline]
pub(crate) fn parse(frame: &[u8], unsummed: bool) -> Option<(Peer, Content<'_>)> {
    let (ethernet, packet) = frame.split_at_checked(ETHERNET_BYTES)?;
    let ip = Ipv4Packet::new_checked(packet).ok().filter(Ipv4Packet::verify_checksum)?;
    let (from, to) = (ip.src_addr().into(), ip.dst_addr().into());
    let (port, content) = match ip.next_header() {
        IpProtocol::Tcp => {
            let tcp = TcpPacket::new_checked(ip.payload()).ok().filter(|tcp| {
                (unsummed && tcp.verify_partial_checksum(&from, &to)) || tcp.verify_checksum(&from, &to)
            })?;
            (tcp.src_port(), Content::Segment { packet, opens: tcp.syn() && !tcp.ack() && !tcp.rst() })
        }
        IpProtocol::Udp => {
            let udp = UdpPacket::new_checked(ip.payload()).ok().filter(|udp| {
                (unsummed && udp.verify_partial_checksum(&from, &to)) || udp.verify_checksum(&from, &to)
            })?;
            (udp.src_port(), Content::Datagram { port: udp.dst_port(), payload: udp.payload() })
        }
        _ => return None,
    };
    let peer =
        Peer { address: SocketAddrV4::new(ip.src_addr(), port), via: ethernet[6..12].try_into().ok()? };
    peer.can_be_answered().then_some((peer, content))
}

/// Makes all of `packet` a datagram, whose payload `fill` writes.
#[inline]
pub(crate) fn write_datagram(
    packet: &mut [u8],
    (from, to): (SocketAddrV4, SocketAddrV4),
    ttl: u8,
    fill: impl FnOnce(&mut [u8]),
) {
    let (len, sums) = (packet.len(), ChecksumCapabilities::default());
    let (src_addr, dst_addr): (Ipv4Addr, Ipv4Addr) = (*from.ip(), *to.ip());
    let ip = Ipv4Repr {
        src_addr,
        dst_addr,
        next_header: IpProtocol::Udp,
        payload_len: len - IP_BYTES,
        hop_limit: ttl,
    };
    ip.emit(&mut Ipv4Packet::new_unchecked(&mut *packet), &sums);
    UdpRepr { src_port: from.port(), dst_port: to.port() }.emit(
        &mut UdpPacket::new_unchecked(&mut packet[IP_BYTES..]),
        &src_addr.into(),
        &dst_addr.into(),
        len - DATAGRAM_HEADER_BYTES,
        fill,
        &sums,
    );
}
