//! The feed on the kernel's UDP sockets.

use std::collections::VecDeque;
use std::io::{self, ErrorKind};
use std::net::{SocketAddr, SocketAddrV4, UdpSocket};
use std::os::fd::{AsFd, BorrowedFd};

use cedola_journal::Journal;
use socket2::SockRef;

use super::settings::MAX_PACKET_BYTES;
use super::{Counters, Error, Link, Publisher, Settings};

/// Looking for requests is a system call, which a spinning thread should not make on every turn.
const LISTEN_INTERVAL_NS: u64 = 50_000;
const REQUESTS_PER_POLL: usize = 8;
/// How long to wait for room in a full send buffer.
const BACKLOG_RETRY_NS: u64 = 100_000;
/// Asked of the kernel, which may grant less.
const SOCKET_BUFFER_BYTES: usize = 4 << 20;

/// One segment's feed, as a stage to poll.
///
/// An idle thread may sleep until its descriptor is readable, [`Feed::next_due_ns`] comes, or the journal
/// releases a record.
#[derive(Debug)]
pub struct Feed {
    publisher: Publisher,
    sockets: Sockets,
    requests: SocketAddrV4,
    datagram: Box<[u8]>,
    listen_due_ns: u64,
    retry_due_ns: u64,
}

#[derive(Debug)]
struct Sockets {
    live: UdpSocket,
    destination: SocketAddrV4,
    requests: UdpSocket,
    /// Live packets for which the kernel had no room. The journal is not read while there are any.
    backlog: VecDeque<Vec<u8>>,
    failures: u64,
}

impl Sockets {
    /// Says whether the packet is dealt with. One that the network refuses is as good as lost on the
    /// way, which subscribers recover from, so it does not stop the venue.
    fn send_live(&mut self, packet: &[u8]) -> bool {
        match self.live.send_to(packet, self.destination) {
            Err(error) if error.kind() == ErrorKind::WouldBlock => return false,
            Err(_) => self.failures += 1,
            Ok(_) => {}
        }
        true
    }

    /// Says whether the backlog is gone.
    fn send_backlog(&mut self) -> bool {
        while let Some(packet) = self.backlog.pop_front() {
            if !self.send_live(&packet) {
                self.backlog.push_front(packet);
                return false;
            }
        }
        true
    }
}

impl Link for Sockets {
    fn publish(&mut self, packet: &[u8]) {
        if !self.backlog.is_empty() || !self.send_live(packet) {
            self.backlog.push_back(packet.to_vec());
        }
    }

    fn answer(&mut self, to: SocketAddrV4, packet: &[u8]) {
        self.failures += u64::from(self.requests.send_to(packet, to).is_err());
    }
}

fn failed(action: &'static str, address: SocketAddrV4) -> impl FnOnce(io::Error) -> Error {
    move |cause| Error::Socket { action, address, cause }
}

/// Returns the socket and the port that it got.
fn bind(address: SocketAddrV4) -> io::Result<(UdpSocket, u16)> {
    let socket = UdpSocket::bind(address)?;
    socket.set_nonblocking(true)?;
    SockRef::from(&socket).set_send_buffer_size(SOCKET_BUFFER_BYTES)?;
    SockRef::from(&socket).set_recv_buffer_size(SOCKET_BUFFER_BYTES)?;
    let port = socket.local_addr()?.port();
    Ok((socket, port))
}

fn bind_sender(settings: &Settings) -> Result<(UdpSocket, u16), Error> {
    let source = SocketAddrV4::new(settings.interface, 0);
    let open = || {
        let (socket, port) = bind(source)?;
        SockRef::from(&socket).set_multicast_if_v4(&settings.interface)?;
        socket.set_multicast_ttl_v4(settings.ttl.into())?;
        Ok((socket, port))
    };
    open().map_err(failed("send from", source))
}

impl Feed {
    /// Binds the sockets. `first_record` is as for [`Publisher::new`].
    pub fn open(settings: &Settings, journal: &Journal, first_record: u64) -> Result<Self, Error> {
        let publisher = Publisher::new(settings, journal, first_record)?;
        let (live, own_port) = bind_sender(settings)?;
        let mut destination = settings.destination;
        if destination.port() == 0 {
            // No other feed on this interface can get the sender's port, and a group's members can bind it.
            destination.set_port(own_port);
        }
        // Connecting sends nothing and finds a missing route now. The real sender stays unconnected, or
        // a unicast subscriber's absence would fail its sends.
        bind_sender(settings)?.0.connect(destination).map_err(failed("send to", destination))?;
        let (requests, port) = bind(settings.requests).map_err(failed("listen on", settings.requests))?;
        Ok(Self {
            publisher,
            sockets: Sockets { live, destination, requests, backlog: VecDeque::new(), failures: 0 },
            requests: SocketAddrV4::new(*settings.requests.ip(), port),
            datagram: vec![0; MAX_PACKET_BYTES].into(),
            listen_due_ns: 0,
            retry_due_ns: 0,
        })
    }

    /// Where live packets really go.
    pub fn destination(&self) -> SocketAddrV4 {
        self.sockets.destination
    }

    /// Where requests are really listened for.
    pub fn requests(&self) -> SocketAddrV4 {
        self.requests
    }

    /// Does a bounded amount of work without blocking, and says whether there was any.
    pub fn poll(&mut self, now_ns: u64) -> Result<bool, Error> {
        if !self.sockets.send_backlog() {
            self.retry_due_ns = now_ns + BACKLOG_RETRY_NS;
            return Ok(false);
        }
        let published = self.publisher.poll(now_ns, &mut self.sockets)?;
        Ok(published | (now_ns >= self.listen_due_ns && self.listen(now_ns)?))
    }

    fn listen(&mut self, now_ns: u64) -> Result<bool, Error> {
        for taken in 0..REQUESTS_PER_POLL {
            match self.sockets.requests.recv_from(&mut self.datagram) {
                Ok((len, SocketAddr::V4(from))) => {
                    self.publisher.receive(from, &self.datagram[..len], now_ns, &mut self.sockets);
                }
                Ok((_, SocketAddr::V6(_))) => {}
                Err(error) if matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::Interrupted) => {
                    self.listen_due_ns = now_ns + LISTEN_INTERVAL_NS;
                    return Ok(taken > 0);
                }
                Err(error) => return Err(failed("receive on", self.requests)(error)),
            }
        }
        Ok(true)
    }

    /// When [`Feed::poll`] next has work, unless a record is released or a request comes first.
    /// `u64::MAX` is never.
    pub fn next_due_ns(&self) -> u64 {
        if self.sockets.backlog.is_empty() { self.publisher.next_due_ns() } else { self.retry_due_ns }
    }

    /// Sends all that is released, then End of Session. This waits for room in the send buffer.
    pub fn stop(&mut self, now_ns: u64) -> Result<(), Error> {
        self.sockets.live.set_nonblocking(false).map_err(failed("send to", self.destination()))?;
        self.sockets.send_backlog();
        self.publisher.stop(now_ns, &mut self.sockets)
    }

    /// What it has done so far.
    pub fn counters(&self) -> Counters {
        Counters { send_failures: self.sockets.failures, ..self.publisher.counters() }
    }
}

/// The request socket.
impl AsFd for Feed {
    fn as_fd(&self) -> BorrowedFd<'_> {
        self.sockets.requests.as_fd()
    }
}
