//! One connection. It is alone in a `smoltcp` interface, which therefore has no other socket to scan.

use std::fmt;
use std::net::SocketAddrV4;
use std::panic::{AssertUnwindSafe, catch_unwind};

use smoltcp::iface::{Interface, PollResult, SocketHandle, SocketSet};
use smoltcp::socket::tcp::{Socket, SocketBuffer};
use smoltcp::time::{Duration, Instant};

use super::device::{Hop, interface};
use crate::frame::Peer;
use crate::transmitter::Transmitter;

/// The largest window that needs no scaling. With scaling, `smoltcp` trusts the handshake's window too far.
const RECEIVE_BYTES: usize = 65_535;
/// This also bounds what is in flight, since a colocation network gets no congestion control.
const SEND_BYTES: usize = 65_536;
/// Long enough for the answer to carry the acknowledgement, even if it waits for the disk.
pub(super) const ACK_DELAY_NS: u64 = 1_000_000;

/// The clock that `smoltcp` sees. Its least retransmission timeout is fixed at a second, so the clock runs fast.
#[derive(Clone, Copy, Debug)]
pub(super) struct Clock {
    pub(super) now_ns: u64,
    /// Also the real nanoseconds in one of its microseconds.
    pub(super) retransmit_ms: u64,
}

impl Clock {
    #[inline]
    fn now(self) -> Instant {
        Instant::from_micros((self.now_ns / self.retransmit_ms) as i64)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Phase {
    /// The gateway has not been told of it.
    Handshake {
        until_ns: u64,
    },
    Open,
    /// The gateway has closed it, and its last bytes may be on their way.
    Lingering {
        until_ns: u64,
    },
}

pub(super) struct Connection {
    pub(super) peer: Peer,
    pub(super) phase: Phase,
    pub(super) writer_waits: bool,
    interface: Interface,
    sockets: SocketSet<'static>,
    handle: SocketHandle,
}

impl Connection {
    pub(super) fn new(
        (local, peer): (SocketAddrV4, Peer),
        phase: Phase,
        seed: u64,
        clock: Clock,
        out: &mut Transmitter,
    ) -> Self {
        let mut socket = with_buffers(RECEIVE_BYTES, SEND_BYTES);
        socket.set_nagle_enabled(false);
        socket.set_ack_delay(Some(Duration::from_micros(ACK_DELAY_NS / clock.retransmit_ms)));
        socket.listen(local.port()).expect("a new socket can listen, on a port that was bound");
        let mut sockets = SocketSet::new(Vec::with_capacity(1));
        let handle = sockets.add(socket);
        Self {
            peer,
            phase,
            writer_waits: false,
            interface: interface(*local.ip(), seed, out),
            sockets,
            handle,
        }
    }

    #[inline]
    pub(super) fn socket(&self) -> &Socket<'static> {
        self.sockets.get(self.handle)
    }

    #[inline]
    pub(super) fn socket_mut(&mut self) -> &mut Socket<'static> {
        self.sockets.get_mut(self.handle)
    }

    #[inline]
    pub(super) fn receive(&mut self, packet: &[u8], clock: Clock, out: &mut Transmitter) {
        let mut hop = Hop { arrived: Some(packet), out, via: self.peer.via };
        self.contain(|interface, sockets| interface.poll_ingress_single(clock.now(), &mut hop, sockets));
    }

    /// Queues the next segment, and says whether there was one. The caller has seen that there is room.
    #[inline]
    pub(super) fn send_one(&mut self, clock: Clock, out: &mut Transmitter) -> bool {
        let mut hop = Hop { arrived: None, out, via: self.peer.via };
        let sent = self.contain(|interface, sockets| interface.poll_egress(clock.now(), &mut hop, sockets));
        sent == Some(PollResult::SocketStateChanged)
    }

    /// When it next has something to send of its own accord.
    #[inline]
    pub(super) fn due_ns(&mut self, clock: Clock) -> u64 {
        let due = self.contain(|interface, sockets| interface.poll_at(clock.now(), sockets)).flatten();
        due.map_or(u64::MAX, |due| due.total_micros() as u64 * clock.retransmit_ms)
    }

    /// `smoltcp` asserts on numbers that come from the network. If one fails, only this connection ends.
    #[inline]
    fn contain<R>(&mut self, call: impl FnOnce(&mut Interface, &mut SocketSet<'static>) -> R) -> Option<R> {
        let result = catch_unwind(AssertUnwindSafe(|| call(&mut self.interface, &mut self.sockets)));
        result.inspect_err(|_| *self.socket_mut() = with_buffers(0, 0)).ok()
    }
}

fn with_buffers(receive_bytes: usize, send_bytes: usize) -> Socket<'static> {
    Socket::new(SocketBuffer::new(vec![0; receive_bytes]), SocketBuffer::new(vec![0; send_bytes]))
}

impl fmt::Debug for Connection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Connection")
            .field("peer", &self.peer)
            .field("phase", &self.phase)
            .finish_non_exhaustive()
    }
}
