//! Sending live packets on a kernel socket, many in one system call.
//!
//! Most of a datagram's cost is its way down the kernel's stack. With `UDP_SEGMENT`, a run of packets
//! makes that way once, and the card or the last layer cuts it up. Subscribers get the same datagrams.

use std::collections::VecDeque;
use std::io::{self, ErrorKind, IoSlice};
use std::net::{SocketAddrV4, UdpSocket};

use socket2::{MsgHdr, SockAddr, SockRef};

/// The kernel's limits on a run: its segments, and the payload of one IPv4 datagram.
const MAX_RUN_PACKETS: usize = 64;
const MAX_RUN_BYTES: usize = 65_507;

/// Packets that the kernel can tell apart by length alone: all are equal, but the last may be shorter.
#[derive(Clone, Debug)]
struct Run {
    bytes: Vec<u8>,
    packet_len: usize,
}

impl Run {
    #[inline]
    fn takes(&self, packet: &[u8]) -> bool {
        packet.len() <= self.packet_len
            && self.bytes.len().is_multiple_of(self.packet_len)
            && self.bytes.len() + packet.len() <= MAX_RUN_BYTES.min(MAX_RUN_PACKETS * self.packet_len)
    }
}

/// Sends packets in order. One that the network refuses is as good as lost on the way, which subscribers
/// recover from, so it is counted and does not stop the venue.
#[derive(Debug)]
pub(super) struct LiveSocket {
    outlet: Outlet,
    run: Run,
    /// Runs for which the kernel had no room.
    backlog: VecDeque<Run>,
}

impl LiveSocket {
    /// `socket` does not block.
    pub(super) fn new(socket: UdpSocket, destination: SocketAddrV4) -> io::Result<Self> {
        // A connected socket keeps its route. But a unicast subscriber's absence would fail its sends.
        let is_group = destination.ip().is_multicast();
        if is_group {
            socket.connect(destination)?;
        }
        let outlet = Outlet { socket, to: (!is_group).then(|| destination.into()), cuts: true, failures: 0 };
        let run = Run { bytes: Vec::with_capacity(MAX_RUN_BYTES), packet_len: 0 };
        Ok(Self { outlet, run, backlog: VecDeque::new() })
    }

    /// The packet leaves with the next [`LiveSocket::flush`] at the latest.
    #[inline]
    pub(super) fn publish(&mut self, packet: &[u8]) {
        if !self.run.bytes.is_empty() && !self.run.takes(packet) {
            self.flush();
        }
        if self.run.bytes.is_empty() {
            self.run.packet_len = packet.len();
        }
        self.run.bytes.extend_from_slice(packet);
    }

    /// Sends what the kernel has room for, and says whether that was all.
    #[inline]
    pub(super) fn flush(&mut self) -> bool {
        while self.backlog.pop_front_if(|run| self.outlet.send(run)).is_some() {}
        if !self.run.bytes.is_empty() && (self.is_backlogged() || !self.outlet.send(&mut self.run)) {
            self.backlog.push_back(self.run.clone());
        }
        self.run.bytes.clear();
        !self.is_backlogged()
    }

    #[inline]
    pub(super) fn is_backlogged(&self) -> bool {
        !self.backlog.is_empty()
    }

    /// From now on a send waits for room.
    pub(super) fn block(&self) -> io::Result<()> {
        self.outlet.socket.set_nonblocking(false)
    }

    /// How many packets the system has refused.
    pub(super) fn failures(&self) -> u64 {
        self.outlet.failures
    }
}

#[derive(Debug)]
struct Outlet {
    socket: UdpSocket,
    /// `None` if the socket is connected.
    to: Option<SockAddr>,
    /// Until a run is refused whose packets pass one by one, as when they exceed the link's MTU.
    cuts: bool,
    failures: u64,
}

impl Outlet {
    /// Says whether the run is dealt with. If not, it is left with the packets that found no room.
    fn send(&mut self, run: &mut Run) -> bool {
        let is_whole_tried = self.cuts && run.bytes.len() > run.packet_len;
        if is_whole_tried {
            match self.send_message(&run.bytes, &segment_option(run.packet_len as u16)) {
                Ok(()) => return true,
                Err(error) if error.kind() == ErrorKind::WouldBlock => return false,
                Err(_) => {}
            }
        }
        for (sent, packet) in run.bytes.chunks(run.packet_len).enumerate() {
            match self.send_message(packet, &[]) {
                Ok(()) => self.cuts &= !(is_whole_tried && sent == 0),
                Err(error) if error.kind() == ErrorKind::WouldBlock => {
                    run.bytes.drain(..sent * run.packet_len);
                    return false;
                }
                Err(_) => self.failures += 1,
            }
        }
        true
    }

    fn send_message(&self, bytes: &[u8], control: &[u8]) -> io::Result<()> {
        let buffers = [IoSlice::new(bytes)];
        let mut message = MsgHdr::new().with_buffers(&buffers).with_control(control);
        if let Some(to) = &self.to {
            message = message.with_addr(to);
        }
        SockRef::from(&self.socket).sendmsg(&message, 0).map(drop)
    }
}

const WORD: usize = size_of::<usize>();
/// The kernel's `cmsghdr` is a length and two `int`s. The segments' length follows it.
const OPTION_LEN: usize = WORD + 2 * size_of::<i32>() + size_of::<u16>();

/// The control message that has a datagram cut into packets of `len` bytes.
fn segment_option(len: u16) -> [u8; OPTION_LEN] {
    let mut option = [0; OPTION_LEN];
    option[..WORD].copy_from_slice(&OPTION_LEN.to_ne_bytes());
    option[WORD..][..4].copy_from_slice(&libc::SOL_UDP.to_ne_bytes());
    option[WORD + 4..][..4].copy_from_slice(&libc::UDP_SEGMENT.to_ne_bytes());
    option[WORD + 8..].copy_from_slice(&len.to_ne_bytes());
    option
}

#[cfg(test)]
mod tests {
    use std::net::SocketAddr;
    use std::time::Duration;

    use super::*;

    /// Sends packets of these lengths, and says whether runs are still cut by the kernel afterwards.
    fn arrive_as_they_were_published(sender: UdpSocket, lengths: &[usize]) -> bool {
        let receiver = UdpSocket::bind("127.0.0.1:0").unwrap();
        receiver.set_read_timeout(Some(Duration::from_secs(120))).unwrap();
        let SocketAddr::V4(address) = receiver.local_addr().unwrap() else { unreachable!() };
        let mut live = LiveSocket::new(sender, address).unwrap();
        let packets: Vec<_> = (0..).zip(lengths).map(|(number, &len)| vec![number; len]).collect();
        packets.iter().for_each(|packet| live.publish(packet));
        assert!(live.flush());
        for packet in packets {
            let mut datagram = [0; 10_000];
            let len = receiver.recv(&mut datagram).unwrap();
            assert_eq!(datagram[..len], packet);
        }
        assert_eq!(live.failures(), 0);
        live.outlet.cuts
    }

    #[test]
    fn packets_keep_their_bounds_whatever_their_lengths_and_however_many() {
        for lengths in [&[500, 500, 20, 20, 500, 501, 500, 500, 250, 250][..], &[20; 130], &[8_972; 9]] {
            assert!(arrive_as_they_were_published(UdpSocket::bind("127.0.0.1:0").unwrap(), lengths));
        }
    }

    #[test]
    fn where_the_kernel_refuses_a_run_its_packets_leave_one_by_one() {
        let sender = UdpSocket::bind("127.0.0.1:0").unwrap();
        // The kernel cuts no datagram that has no checksum.
        let (fd, on) = (std::os::fd::AsRawFd::as_raw_fd(&sender), 1_i32);
        // SAFETY: the pointer and the length are those of `on`, which outlives the call.
        let set =
            unsafe { libc::setsockopt(fd, libc::SOL_SOCKET, libc::SO_NO_CHECK, (&raw const on).cast(), 4) };
        assert_eq!(set, 0);
        assert!(!arrive_as_they_were_published(sender, &[500, 500, 20, 500, 500]));
    }
}
