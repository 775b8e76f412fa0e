//! The card as the gateway's transport.

use std::io;
use std::os::fd::{AsFd, BorrowedFd, OwnedFd};
use std::sync::Arc;
use std::task::Waker;

use cedola_gateway::transport::{Activity, SocketId, Transport};

use crate::datagrams::Datagrams;
use crate::doorbell::Doorbell;
use crate::frame::{self, Content};
use crate::receiver::Receiver;
use crate::tcp::Tcp;
use crate::transmitter::Transmitter;
use crate::watch::Watch;

const FRAMES_PER_POLL: usize = 64;
/// How long to sleep while the card takes nothing, or cannot be watched.
const RETRY_NS: u64 = 1_000_000;
/// After this the feeds' packets are dropped, so that a dead card holds up neither them nor a stop.
const STALL_LIMIT_NS: u64 = 1_000_000_000;

/// The rings of every queue. Whoever polls it also carries the feeds' packets.
///
/// Dropping it resets its connections and detaches the program. Between a connection's handshake and its end,
/// nothing is allocated.
#[derive(Debug)]
pub struct Port {
    pub(crate) receiver: Receiver,
    pub(crate) out: Transmitter,
    pub(crate) tcp: Tcp,
    pub(crate) datagrams: Datagrams,
    /// Whether packets come with no wire between, and so with their checksums unfinished.
    pub(crate) unsummed: bool,
    pub(crate) doorbell: Arc<Doorbell>,
    pub(crate) watch: Watch,
    pub(crate) pace: Pace,
    /// The program's link, and the kernel's sockets that keep its ports from anyone else.
    pub(crate) _held: Vec<OwnedFd>,
}

#[derive(Debug, Default)]
pub(crate) struct Pace {
    now_ns: u64,
    /// Whether the last poll left its sending to this one.
    put_off: bool,
    /// Since when the card has had frames to send, and sent none.
    stuck_ns: Option<u64>,
}

impl Port {
    fn is_stalled(&self) -> bool {
        self.pace.stuck_ns.is_some_and(|stuck_ns| self.pace.now_ns - stuck_ns > STALL_LIMIT_NS)
    }

    #[inline]
    fn send_all(&mut self) {
        self.tcp.send_due(&mut self.out);
        self.datagrams.send(&mut self.out);
        self.out.flush();
        if self.out.is_moving() {
            self.pace.stuck_ns = None;
        } else if self.is_stalled() {
            self.datagrams.discard();
        } else {
            self.pace.stuck_ns.get_or_insert(self.pace.now_ns);
        }
    }
}

impl Transport for Port {
    fn name(&self) -> &'static str {
        "xdp"
    }

    fn poll(&mut self, now_ns: u64, activity: &mut Vec<Activity>) {
        let Self { receiver, out, tcp, datagrams, unsummed, pace, .. } = self;
        pace.now_ns = now_ns;
        tcp.set_time(now_ns);
        let arrived = receiver.receive(FRAMES_PER_POLL, |frame| match frame::parse(frame, *unsummed) {
            Some((peer, Content::Segment { packet, opens })) => {
                tcp.receive((peer, packet, opens), out, activity)
            }
            Some((peer, Content::Datagram { port, payload })) => datagrams.deliver(peer, port, payload),
            None => {}
        });
        // A request is answered before anything else is sent, and the answer carries its acknowledgement.
        pace.put_off = arrived && !pace.put_off;
        if !pace.put_off {
            self.send_all();
            self.watch.relax(&self.receiver.queues, now_ns);
        }
    }

    fn read(&mut self, socket: SocketId, buffer: &mut [u8]) -> io::Result<usize> {
        self.tcp.read(socket, buffer)
    }

    fn write(&mut self, socket: SocketId, bytes: &[u8]) -> io::Result<usize> {
        self.tcp.write(socket, bytes, &mut self.out)
    }

    fn flush(&mut self) {
        self.out.flush();
        self.send_all();
    }

    fn finish(&mut self, socket: SocketId) {
        self.tcp.finish(socket);
    }

    fn close(&mut self, socket: SocketId) {
        self.tcp.close(socket);
    }

    fn is_drained(&self) -> bool {
        self.datagrams.have_ended() && (self.is_stalled() || (self.tcp.is_drained() && self.out.is_flushed()))
    }

    fn prepare_to_sleep(&mut self) -> u64 {
        self.send_all();
        let is_watching = self.watch.start(&self.receiver.queues).is_ok();
        if self.doorbell.reset() {
            0
        } else if !is_watching || !self.out.is_flushed() || !self.out.has_room() {
            self.pace.now_ns + RETRY_NS
        } else if self.tcp.has_work() || self.datagrams.has_work() {
            0
        } else {
            self.tcp.due_ns()
        }
    }

    fn wake_fd(&self) -> Option<BorrowedFd<'_>> {
        Some(self.watch.as_fd())
    }

    fn waker(&self) -> Waker {
        Arc::clone(&self.doorbell).into()
    }
}

impl Drop for Port {
    fn drop(&mut self) {
        self.tcp.reset_all(&mut self.out);
    }
}
