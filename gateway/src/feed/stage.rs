//! A publisher and its network, as a stage to poll.

use std::fmt;
use std::io::{self, ErrorKind};
use std::net::{SocketAddr, SocketAddrV4};
use std::os::fd::{AsFd, BorrowedFd};

use cedola_journal::Journal;

use super::settings::MAX_PACKET_BYTES;
use super::udp::{Sockets, failed};
use super::{Counters, Error, Link, Publisher, Settings};

/// Looking for requests may be a system call, which a spinning thread should not make on every turn.
const LISTEN_INTERVAL_NS: u64 = 50_000;
const REQUESTS_PER_POLL: usize = 8;
/// How long to wait for room in a full send buffer.
const BACKLOG_RETRY_NS: u64 = 100_000;

/// What carries a feed's datagrams, without blocking. Its descriptor is readable when a request has come.
pub trait Network: Link + AsFd + fmt::Debug + Send {
    /// Where live packets go.
    fn destination(&self) -> SocketAddrV4;

    /// Where requests are listened for.
    fn requests(&self) -> SocketAddrV4;

    /// Sends the live packets that wait, as far as there is room, and says whether that was all.
    fn flush(&mut self) -> bool;

    /// Whether live packets wait for room. The journal is not read meanwhile.
    fn is_backlogged(&self) -> bool;

    /// Takes a request, as from a non-blocking socket.
    fn receive(&mut self, buffer: &mut [u8]) -> io::Result<(usize, SocketAddr)>;

    /// From now on a send may wait for room, in place of leaving a backlog.
    fn block(&mut self) -> io::Result<()> {
        Ok(())
    }

    /// How many packets it could not send.
    fn failures(&self) -> u64;
}

impl Link for Box<dyn Network> {
    #[inline]
    fn publish(&mut self, packet: &[u8]) {
        (**self).publish(packet);
    }

    fn answer(&mut self, to: SocketAddrV4, packet: &[u8]) {
        // Live data goes first.
        self.flush();
        (**self).answer(to, packet);
    }
}

/// One segment's feed, as a stage to poll.
///
/// An idle thread may sleep until its descriptor is readable, [`Feed::next_due_ns`] comes, or the journal
/// releases a record.
#[derive(Debug)]
pub struct Feed {
    publisher: Publisher,
    network: Box<dyn Network>,
    datagram: Box<[u8]>,
    listen_due_ns: u64,
    retry_due_ns: u64,
}

impl Feed {
    /// Binds the kernel's sockets. `first_record` is as for [`Publisher::new`].
    pub fn open(settings: &Settings, journal: &Journal, first_record: u64) -> Result<Self, Error> {
        let publisher = Publisher::new(settings, journal, first_record)?;
        Ok(Self::new(publisher, Box::new(Sockets::open(settings)?)))
    }

    /// A feed on any network.
    pub fn new(publisher: Publisher, network: Box<dyn Network>) -> Self {
        let datagram = vec![0; MAX_PACKET_BYTES].into();
        Self { publisher, network, datagram, listen_due_ns: 0, retry_due_ns: 0 }
    }

    /// Where live packets really go.
    pub fn destination(&self) -> SocketAddrV4 {
        self.network.destination()
    }

    /// Where requests are really listened for.
    pub fn requests(&self) -> SocketAddrV4 {
        self.network.requests()
    }

    /// Does a bounded amount of work without blocking, and says whether there was any.
    pub fn poll(&mut self, now_ns: u64) -> Result<bool, Error> {
        if !self.network.flush() {
            self.retry_due_ns = now_ns + BACKLOG_RETRY_NS;
            return Ok(false);
        }
        let published = self.publisher.poll(now_ns, &mut self.network);
        self.network.flush();
        Ok(published? | (now_ns >= self.listen_due_ns && self.listen(now_ns)?))
    }

    fn listen(&mut self, now_ns: u64) -> Result<bool, Error> {
        for taken in 0..REQUESTS_PER_POLL {
            match self.network.receive(&mut self.datagram) {
                Ok((len, SocketAddr::V4(from))) => {
                    self.publisher.receive(from, &self.datagram[..len], now_ns, &mut self.network);
                }
                Ok((_, SocketAddr::V6(_))) => {}
                Err(error) if matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::Interrupted) => {
                    self.listen_due_ns = now_ns + LISTEN_INTERVAL_NS;
                    return Ok(taken > 0);
                }
                Err(error) => return Err(failed("receive on", self.requests())(error)),
            }
        }
        Ok(true)
    }

    /// When [`Feed::poll`] next has work, unless a record is released or a request comes first.
    /// `u64::MAX` is never.
    pub fn next_due_ns(&self) -> u64 {
        if self.is_backlogged() { self.retry_due_ns } else { self.publisher.next_due_ns() }
    }

    /// Sends all that is released, then End of Session. On the kernel's sockets this waits for room. On another
    /// network, go on polling while [`Feed::is_backlogged`].
    pub fn stop(&mut self, now_ns: u64) -> Result<(), Error> {
        self.network.block().map_err(failed("send to", self.destination()))?;
        let stopped = self.publisher.stop(now_ns, &mut self.network);
        self.network.flush();
        stopped
    }

    /// Whether live packets wait for room.
    pub fn is_backlogged(&self) -> bool {
        self.network.is_backlogged()
    }

    /// What it has done so far.
    pub fn counters(&self) -> Counters {
        Counters { send_failures: self.network.failures(), ..self.publisher.counters() }
    }
}

/// Readable when a request has come.
impl AsFd for Feed {
    fn as_fd(&self) -> BorrowedFd<'_> {
        self.network.as_fd()
    }
}
