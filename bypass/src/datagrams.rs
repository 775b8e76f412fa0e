//! The feeds' datagrams, which pass to and from the port through a pair of rings for each feed.

use std::net::{Ipv4Addr, SocketAddrV4};
use std::sync::Arc;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};

use rtrb::{Consumer, Producer, RingBuffer};

use crate::Error;
use crate::doorbell::Doorbell;
use crate::frame::{DATAGRAM_HEADER_BYTES, Peer, write_datagram};
use crate::kernel::FRAME_BYTES;
use crate::transmitter::Transmitter;

/// Each has a bit in a word.
pub(crate) const MAX_FEEDS: usize = 64;
/// As much as a feed reads of its journal in one poll, so that it keeps up with a matcher on the port's thread.
const OUTGOING_BYTES: usize = 1 << 20;
const REQUEST_BYTES: usize = 128 << 10;
/// The most datagrams of one feed in one poll. It is more than fit in a ring when they are full ones.
const DATAGRAMS_PER_POLL: usize = 1_024;

/// What stands before each datagram in a ring.
struct Envelope {
    peer: Peer,
    ttl: u8,
    len: usize,
}

impl Envelope {
    const BYTES: usize = 15;

    /// Says whether there was room. The reader sees the envelope and its payload at once.
    #[inline]
    fn post(ring: &mut Producer<u8>, scratch: &mut Vec<u8>, peer: Peer, ttl: u8, payload: &[u8]) -> bool {
        let (port, len) = (peer.address.port().to_ne_bytes(), (payload.len() as u16).to_ne_bytes());
        scratch.clear();
        for part in [&peer.address.ip().octets()[..], &port, &len, &[ttl], &peer.via, payload] {
            scratch.extend_from_slice(part);
        }
        ring.push_entire_slice(scratch).is_ok()
    }

    /// The caller takes the payload next.
    #[inline]
    fn take(ring: &mut Consumer<u8>) -> Option<Self> {
        let mut bytes = [0; Self::BYTES];
        ring.pop_entire_slice(&mut bytes).ok()?;
        let [a, b, c, d, p0, p1, l0, l1, ttl, via @ ..] = bytes;
        let address = SocketAddrV4::new(Ipv4Addr::new(a, b, c, d), u16::from_ne_bytes([p0, p1]));
        Some(Self { peer: Peer { address, via }, ttl, len: u16::from_ne_bytes([l0, l1]).into() })
    }
}

fn take_payload(ring: &mut Consumer<u8>, payload: &mut [u8]) {
    ring.pop_entire_slice(payload).expect("a payload is posted with its envelope");
}

/// What the feeds tell the port, with a bit each.
#[derive(Debug)]
struct Flags {
    /// Set after a datagram is posted, so that an idle port looks at no ring.
    posted: AtomicU64,
    /// Cleared after the last datagram is posted.
    open: AtomicU64,
    doorbell: Arc<Doorbell>,
}

/// A feed's end of its rings.
#[derive(Debug)]
pub(crate) struct Mailbox {
    outgoing: Producer<u8>,
    requests: Consumer<u8>,
    /// Rung when a request has come.
    pub(crate) doorbell: Arc<Doorbell>,
    flags: Arc<Flags>,
    bit: u64,
    scratch: Vec<u8>,
}

impl Mailbox {
    /// Says whether there was room.
    #[inline]
    pub(crate) fn send(&mut self, to: Peer, ttl: u8, packet: &[u8]) -> bool {
        let is_posted = Envelope::post(&mut self.outgoing, &mut self.scratch, to, ttl, packet);
        self.flags.posted.fetch_or(self.bit, Release);
        self.flags.doorbell.ring();
        is_posted
    }

    /// Whether the port is gone.
    pub(crate) fn is_abandoned(&self) -> bool {
        self.outgoing.is_abandoned()
    }

    #[inline]
    pub(crate) fn receive(&mut self) -> Option<(Peer, &[u8])> {
        if self.requests.is_empty() {
            self.doorbell.reset();
        }
        let Envelope { peer, len, .. } = Envelope::take(&mut self.requests)?;
        self.scratch.resize(len, 0);
        take_payload(&mut self.requests, &mut self.scratch);
        Some((peer, &self.scratch))
    }
}

impl Drop for Mailbox {
    fn drop(&mut self) {
        self.flags.open.fetch_and(!self.bit, Release);
        self.flags.doorbell.ring();
    }
}

/// The port's end of a [`Mailbox`].
#[derive(Debug)]
struct Inlet {
    address: SocketAddrV4,
    outgoing: Consumer<u8>,
    requests: Producer<u8>,
    doorbell: Arc<Doorbell>,
}

#[derive(Debug)]
pub(crate) struct Datagrams {
    inlets: Vec<Inlet>,
    flags: Arc<Flags>,
    /// The feeds whose rings were not emptied.
    waiting: u64,
    /// The feed that is served first.
    turn: u32,
    scratch: Vec<u8>,
}

impl Datagrams {
    /// `doorbell` wakes the port.
    pub(crate) fn new(doorbell: Arc<Doorbell>) -> Self {
        let flags = Arc::new(Flags { posted: AtomicU64::new(0), open: AtomicU64::new(0), doorbell });
        Self { inlets: Vec::new(), flags, waiting: 0, turn: 0, scratch: new_scratch() }
    }

    pub(crate) fn add(&mut self, address: SocketAddrV4) -> Result<Mailbox, Error> {
        let ((outgoing, to_send), (to_ask, requests)) =
            (RingBuffer::new(OUTGOING_BYTES), RingBuffer::new(REQUEST_BYTES));
        let (doorbell, bit) = (Doorbell::new()?, 1 << self.inlets.len());
        self.inlets.push(Inlet {
            address,
            outgoing: to_send,
            requests: to_ask,
            doorbell: Arc::clone(&doorbell),
        });
        self.flags.open.fetch_or(bit, Relaxed);
        Ok(Mailbox {
            outgoing,
            requests,
            doorbell,
            flags: Arc::clone(&self.flags),
            bit,
            scratch: new_scratch(),
        })
    }

    /// A request for which the feed has no room is dropped, as by a socket.
    pub(crate) fn deliver(&mut self, from: Peer, port: u16, payload: &[u8]) {
        if let Some(inlet) = self.inlets.iter_mut().find(|inlet| inlet.address.port() == port)
            && Envelope::post(&mut inlet.requests, &mut self.scratch, from, 0, payload)
        {
            inlet.doorbell.ring();
        }
    }

    /// Queues some of each feed's datagrams, as far as there is room.
    #[inline]
    pub(crate) fn send(&mut self, out: &mut Transmitter) {
        if self.flags.posted.load(Relaxed) != 0 {
            self.waiting |= self.flags.posted.swap(0, Acquire);
        }
        for _ in 0..self.waiting.count_ones() {
            if !out.has_room() {
                return;
            }
            let index = (self.turn + self.waiting.rotate_right(self.turn).trailing_zeros()) % u64::BITS;
            let Inlet { address, outgoing, .. } = &mut self.inlets[index as usize];
            for _ in 0..DATAGRAMS_PER_POLL {
                let next = out.has_room().then(|| Envelope::take(outgoing));
                let Some(Envelope { peer, ttl, len }) = next.flatten() else { break };
                out.queue(peer.via, DATAGRAM_HEADER_BYTES + len, |packet| {
                    write_datagram(packet, (*address, peer.address), ttl, |payload| {
                        take_payload(outgoing, payload)
                    });
                });
            }
            self.waiting &= !(u64::from(outgoing.is_empty()) << index);
            self.turn = (index + 1) % u64::BITS;
        }
    }

    /// Drops all that waits, which is as good as lost on the way.
    #[cold]
    pub(crate) fn discard(&mut self) {
        for Inlet { outgoing, .. } in &mut self.inlets {
            outgoing.read_chunk(outgoing.slots()).into_iter().for_each(|chunk| chunk.commit_all());
        }
        self.waiting = 0;
    }

    pub(crate) fn has_work(&self) -> bool {
        self.waiting | self.flags.posted.load(Relaxed) != 0
    }

    /// Whether every feed has gone, and all that they sent is queued.
    pub(crate) fn have_ended(&self) -> bool {
        self.flags.open.load(Acquire) == 0 && !self.has_work()
    }
}

fn new_scratch() -> Vec<u8> {
    Vec::with_capacity(Envelope::BYTES + FRAME_BYTES)
}
