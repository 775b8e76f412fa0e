//! A TCP listener and its connections. Each step costs the same however many others are open.

mod agenda;
mod connection;
mod device;
mod streams;

use std::collections::VecDeque;
use std::hash::{BuildHasher, RandomState};
use std::net::SocketAddrV4;

use agenda::Agenda;
use cedola_gateway::transport::{Activity, SocketId};
use connection::{ACK_DELAY_NS, Clock, Connection, Phase};
use device::Hop;
use foldhash::{HashMap, HashMapExt};
use smoltcp::iface::SocketSet;
use smoltcp::socket::tcp::State;
use smoltcp::time::Instant;

use crate::Settings;
use crate::frame::Peer;
use crate::transmitter::Transmitter;

const HANDSHAKE_LIMIT_NS: u64 = 5_000_000_000;

#[derive(Debug)]
pub(crate) struct Tcp {
    local: SocketAddrV4,
    clock: Clock,
    slots: Vec<Option<Box<Connection>>>,
    free: Vec<usize>,
    /// The connections that can still receive.
    by_peer: HashMap<SocketAddrV4, usize>,
    /// Oldest first.
    handshakes: VecDeque<usize>,
    max_handshakes: usize,
    agenda: Agenda,
    /// Keeps first sequence numbers from being guessed, as RFC 6528 asks.
    secret: RandomState,
}

impl Tcp {
    /// Beside the gateway's `max_connections` it has room for as many that are being refused or closed.
    pub(crate) fn new(local: SocketAddrV4, settings: &Settings, max_connections: usize) -> Self {
        let max_handshakes = settings.max_half_open as usize;
        let len = 2 * max_connections + max_handshakes;
        Self {
            local,
            clock: Clock { now_ns: 0, retransmit_ms: settings.retransmit_ms.into() },
            slots: (0..len).map(|_| None).collect(),
            free: (0..len).rev().collect(),
            by_peer: HashMap::with_capacity(len),
            handshakes: VecDeque::with_capacity(max_handshakes),
            max_handshakes,
            agenda: Agenda::new(len),
            secret: RandomState::new(),
        }
    }

    #[inline]
    pub(crate) fn set_time(&mut self, now_ns: u64) {
        self.clock.now_ns = now_ns;
    }

    /// Takes a segment. Unless TCP wants an answer at once, that is left to [`Tcp::send_due`].
    #[inline]
    pub(crate) fn receive(
        &mut self,
        (peer, packet, opens): (Peer, &[u8], bool),
        out: &mut Transmitter,
        activity: &mut Vec<Activity>,
    ) {
        let index = match self.by_peer.get(&peer.address) {
            Some(&index) => index,
            None if opens => match self.admit(peer, out) {
                Some(index) => index,
                None => return,
            },
            None => return self.refuse(peer, packet, out),
        };
        let connection = self.slots[index].as_mut().expect("a connection is forgotten before it is freed");
        let (was, unread) = (connection.socket().state(), connection.socket().recv_queue());
        connection.peer.via = peer.via;
        connection.receive(packet, self.clock, out);
        self.agenda.make_ready(index);
        let socket = connection.socket();
        let (state, has_more) = (socket.state(), socket.recv_queue() > unread);
        match connection.phase {
            Phase::Open => {
                if has_more || state != was {
                    activity.push(Activity::Readable(SocketId(index)));
                }
                if connection.writer_waits && (socket.can_send() || !socket.may_send()) {
                    connection.writer_waits = false;
                    activity.push(Activity::Writable(SocketId(index)));
                }
            }
            Phase::Handshake { .. } if socket.may_send() => {
                connection.phase = Phase::Open;
                self.handshakes.retain(|&other| other != index);
                activity.push(Activity::Opened(SocketId(index), peer.address.into()));
            }
            Phase::Handshake { .. } | Phase::Lingering { .. } => {}
        }
        if is_over(state) {
            // The peer's next packet may open a new connection from the same port.
            self.by_peer.remove(&peer.address);
        }
    }

    /// With every place taken the request is ignored, and the peer repeats it.
    #[cold]
    fn admit(&mut self, peer: Peer, out: &mut Transmitter) -> Option<usize> {
        if self.handshakes.len() == self.max_handshakes {
            self.release(self.handshakes[0]);
        }
        let index = self.free.pop()?;
        let phase = Phase::Handshake { until_ns: self.clock.now_ns + HANDSHAKE_LIMIT_NS };
        let seed = self.secret.hash_one((peer.address, self.clock.now_ns));
        self.slots[index] = Some(Box::new(Connection::new((self.local, peer), phase, seed, self.clock, out)));
        self.by_peer.insert(peer.address, index);
        self.handshakes.push_back(index);
        Some(index)
    }

    /// An interface with no socket answers with a reset.
    #[cold]
    fn refuse(&self, peer: Peer, packet: &[u8], out: &mut Transmitter) {
        let mut interface = device::interface(*self.local.ip(), 0, out);
        let mut hop = Hop { arrived: Some(packet), out, via: peer.via };
        interface.poll_ingress_single(Instant::ZERO, &mut hop, &mut SocketSet::new(Vec::new()));
    }

    #[cold]
    fn release(&mut self, index: usize) {
        let Some(connection) = self.slots[index].take() else { return };
        if self.by_peer.get(&connection.peer.address) == Some(&index) {
            self.by_peer.remove(&connection.peer.address);
        }
        if let Phase::Handshake { .. } = connection.phase {
            self.handshakes.retain(|&other| other != index);
        }
        self.agenda.set_timer(index, u64::MAX);
        self.free.push(index);
    }

    /// Queues all that connections have to send, as far as there is room, and frees those that are done.
    #[inline]
    pub(crate) fn send_due(&mut self, out: &mut Transmitter) {
        self.agenda.expire(self.clock.now_ns);
        while self.agenda.has_ready()
            && out.has_room()
            && let Some(index) = self.agenda.call()
        {
            self.attend(index, out);
        }
    }

    #[inline]
    fn attend(&mut self, index: usize, out: &mut Transmitter) {
        let (clock, Some(connection)) = (self.clock, &mut self.slots[index]) else { return };
        let until_ns = match connection.phase {
            Phase::Handshake { until_ns } | Phase::Lingering { until_ns } => until_ns,
            Phase::Open => u64::MAX,
        };
        if clock.now_ns >= until_ns {
            connection.socket_mut().abort();
        }
        while connection.send_one(clock, out) {
            if !out.has_room() {
                return self.agenda.make_ready(index);
            }
        }
        let due_ns = connection.due_ns(clock);
        // TIME-WAIT lasts only until its acknowledgement has left. The gateway's streams do not rely on it.
        let is_done = is_over(connection.socket().state()) && due_ns > clock.now_ns + ACK_DELAY_NS;
        if is_done && connection.phase != Phase::Open {
            self.release(index);
        } else {
            self.agenda.set_timer(index, due_ns.min(until_ns));
        }
    }

    pub(crate) fn has_work(&self) -> bool {
        self.agenda.has_ready()
    }

    pub(crate) fn due_ns(&self) -> u64 {
        self.agenda.due_ns()
    }

    /// Whether each byte written has been acknowledged or given up.
    pub(crate) fn is_drained(&self) -> bool {
        self.slots
            .iter()
            .flatten()
            .map(|connection| connection.socket())
            .all(|socket| socket.send_queue() == 0 || is_over(socket.state()))
    }

    /// Resets every connection, but for those whose end the peer has been sent in good order.
    pub(crate) fn reset_all(&mut self, out: &mut Transmitter) {
        for connection in self.slots.iter_mut().flatten() {
            if connection.phase == Phase::Open || connection.socket().send_queue() > 0 {
                connection.socket_mut().abort();
            }
            if out.has_room() {
                connection.send_one(self.clock, out);
            }
            out.flush();
        }
    }
}

/// A handshake that is reset, or whose request is malformed, is left listening.
#[inline]
fn is_over(state: State) -> bool {
    matches!(state, State::Closed | State::Listen | State::TimeWait)
}
