//! Order entry on a TCP socket.

use std::fmt;
use std::io::{self, Read, Write};
use std::net::{SocketAddr, TcpStream, ToSocketAddrs};
use std::time::{Duration, SystemTime};

use rustix::event::{PollFd, PollFlags};

use super::wait::{Clock, is_idle};
use super::{Error, Place, Session};
use crate::commands::{Command, Request};
use crate::events::Event;

const READ_BYTES: usize = 64 << 10;
const CONNECT_TIMEOUT: Duration = Duration::from_secs(5);
const FIRST_PAUSE: Duration = Duration::from_millis(10);
const LONGEST_PAUSE: Duration = Duration::from_secs(1);

/// A login's connection to a segment.
///
/// It numbers requests and sends heartbeats itself, but only while it is called: receive at least every
/// few seconds. Sending and receiving allocate nothing unless a backlog grows.
pub struct Client {
    session: Session,
    addresses: Vec<SocketAddr>,
    /// Or why there is none.
    socket: Result<TcpStream, String>,
    buffer: Box<[u8]>,
    clock: Clock,
}

impl fmt::Debug for Client {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Client");
        fields.field("session", &self.session).field("socket", &self.socket).finish_non_exhaustive()
    }
}

impl Client {
    /// Logs in, and will receive all that happens from the moment it returns.
    pub fn connect(address: impl ToSocketAddrs, user: &str, password: &str) -> Result<Self, Error> {
        Self::resume(address, user, password, Place::NOW, |_| {})
    }

    /// Logs in, gives `on_missed` every event from `place` on, and returns once it is up to date.
    ///
    /// If the link drops after some events were given, it carries on behind them, for up to 5 seconds.
    pub fn resume(
        address: impl ToSocketAddrs,
        user: &str,
        password: &str,
        place: Place,
        mut on_missed: impl FnMut(&Event<'_>),
    ) -> Result<Self, Error> {
        let token = SystemTime::UNIX_EPOCH.elapsed().map_or(0, |time| time.as_nanos() as u64);
        let mut client = Self {
            session: Session::new(user, password, place, token)?,
            addresses: address.to_socket_addrs().map_err(Error::Connect)?.collect(),
            socket: Err(String::new()),
            buffer: vec![0; READ_BYTES].into(),
            clock: Clock::new(),
        };
        match client.catch_up(&mut on_missed) {
            Err(Error::StreamEnded) => client.reconnect(CONNECT_TIMEOUT, on_missed)?,
            Err(error) if error.is_link_down() && client.place() != place => {
                client.reconnect(CONNECT_TIMEOUT, on_missed)?;
            }
            result => result?,
        }
        Ok(client)
    }

    /// Drops the connection if there is one, logs in again, gives `on_missed` each event not yet
    /// received, and returns once it is up to date. That holds across restarts of the venue.
    ///
    /// It keeps trying until it has got no further for `patience`. After a failure it can be called again.
    pub fn reconnect(
        &mut self,
        patience: Duration,
        mut on_missed: impl FnMut(&Event<'_>),
    ) -> Result<(), Error> {
        let (mut deadline_ns, mut pause) = (self.clock.after(patience), Duration::ZERO);
        loop {
            let before = self.place();
            let error = match self.catch_up(&mut on_missed) {
                Err(error) if error.is_link_down() => error,
                result => return result,
            };
            if self.place() != before {
                (deadline_ns, pause) = (self.clock.after(patience), Duration::ZERO);
            } else if self.clock.now_ns() >= deadline_ns
                && !(pause.is_zero() && matches!(error, Error::StreamEnded))
            {
                return Err(error);
            } else {
                std::thread::sleep(pause);
                pause = (2 * pause).clamp(FIRST_PAUSE, LONGEST_PAUSE);
            }
        }
    }

    /// Points later reconnections at another address, such as that of a standby.
    pub fn set_address(&mut self, address: impl ToSocketAddrs) -> Result<(), Error> {
        self.addresses = address.to_socket_addrs().map_err(Error::Connect)?.collect();
        Ok(())
    }

    /// One connection's attempt to get up to date.
    fn catch_up(&mut self, on_missed: &mut impl FnMut(&Event<'_>)) -> Result<(), Error> {
        self.socket = Err("no connection could be made".into());
        self.session.begin(self.clock.now_ns());
        self.socket = Ok(open(&self.addresses).map_err(Error::Connect)?);
        loop {
            let has_event = self.fetch()?;
            if self.session.is_ready() {
                return Ok(());
            } else if !has_event {
                self.wait(u64::MAX);
            } else if let Some(event) = self.session.next_event()? {
                on_missed(&event);
            }
        }
    }

    /// Numbers a request and returns the number. It leaves with the next flush, send or receive.
    #[inline]
    pub fn queue<'a>(&mut self, request: impl Request<'a>) -> Result<u64, Error> {
        match &self.socket {
            Ok(_) => self.session.queue(request),
            Err(cause) => Err(self.session.lose_link(cause)),
        }
    }

    /// Queues a request, flushes, and returns the request's number.
    #[inline]
    pub fn send<'a>(&mut self, request: impl Request<'a>) -> Result<u64, Error> {
        let number = self.queue(request)?;
        self.flush().map(|()| number)
    }

    /// Writes all that is queued. While the socket is full it reads and keeps what the venue sends, so
    /// neither end waits for the other.
    pub fn flush(&mut self) -> Result<(), Error> {
        while !self.try_flush()? {
            if !self.read(self.clock.now_ns())? {
                self.wait(u64::MAX);
            }
        }
        Ok(())
    }

    /// Writes what the socket takes without blocking, and says whether that was all.
    #[inline]
    pub fn try_flush(&mut self) -> Result<bool, Error> {
        self.write(self.clock.now_ns())?;
        match &self.socket {
            Ok(_) => Ok(self.session.output().is_empty()),
            Err(cause) => Err(self.session.lose_link(cause)),
        }
    }

    /// The next event, if one has arrived. It never blocks, so a thread can spin on it.
    #[inline]
    pub fn try_receive(&mut self) -> Result<Option<Event<'_>>, Error> {
        self.fetch()?;
        self.session.next_event()
    }

    /// The next event, or `None` if none arrives within `timeout`.
    pub fn receive(&mut self, timeout: Duration) -> Result<Option<Event<'_>>, Error> {
        let deadline_ns = self.clock.after(timeout);
        while !self.fetch()? && self.clock.now_ns() < deadline_ns {
            self.wait(deadline_ns);
        }
        self.session.next_event()
    }

    /// Moves bytes both ways, and says whether an event is waiting. The end of the connection is
    /// reported only behind the last event.
    #[inline]
    fn fetch(&mut self) -> Result<bool, Error> {
        let now_ns = self.clock.now_ns();
        self.session.keep_alive(now_ns);
        self.write(now_ns)?;
        if self.has_event()? || (self.read(now_ns)? && self.has_event()?) {
            return Ok(true);
        }
        match &self.socket {
            Ok(_) => Ok(false),
            Err(cause) => Err(self.session.lose_link(cause)),
        }
    }

    #[inline]
    fn has_event(&mut self) -> Result<bool, Error> {
        self.session.has_event().inspect_err(|error| self.socket = Err(error.to_string()))
    }

    /// Says whether anything was read.
    #[inline]
    fn read(&mut self, now_ns: u64) -> Result<bool, Error> {
        let Ok(socket) = &mut self.socket else { return Ok(false) };
        match socket.read(&mut self.buffer) {
            Ok(0) => self.socket = Err("the venue closed it".into()),
            Ok(len) => return self.session.receive(&self.buffer[..len], now_ns).map(|()| true),
            Err(error) if is_idle(&error) => {
                self.session
                    .check_silence(now_ns)
                    .inspect_err(|_| self.socket = Err("it timed out".into()))?;
            }
            Err(error) => self.socket = Err(error.to_string()),
        }
        Ok(false)
    }

    #[inline]
    fn write(&mut self, now_ns: u64) -> Result<(), Error> {
        let (Ok(socket), output @ [_, ..]) = (&mut self.socket, self.session.output()) else { return Ok(()) };
        match socket.write(output) {
            Ok(len) => self.session.wrote(len, now_ns),
            Err(error) if is_idle(&error) => {}
            Err(error) => {
                // The venue's last events and its reason may still be there to read.
                while self.read(now_ns)? {}
                self.socket = Err(error.to_string());
            }
        }
        Ok(())
    }

    fn wait(&mut self, deadline_ns: u64) {
        let Ok(socket) = &self.socket else { return };
        let mut wanted = PollFlags::IN;
        wanted.set(PollFlags::OUT, !self.session.output().is_empty());
        let until_ns = deadline_ns.min(self.session.next_due_ns());
        if let Err(error) = self.clock.wait(&mut [PollFd::new(socket, wanted)], until_ns) {
            self.socket = Err(error.to_string());
        }
    }

    /// The place after the last event received.
    pub fn place(&self) -> Place {
        self.session.place()
    }

    /// See [`Session::unanswered`].
    pub fn unanswered(&self) -> impl Iterator<Item = Command<'_>> {
        self.session.unanswered()
    }

    /// Sends the unanswered requests again. See [`Session::queue_unanswered`].
    pub fn resend_unanswered(&mut self) -> Result<(), Error> {
        self.session.queue_unanswered()?;
        self.flush()
    }

    /// The connection's socket, to wait on beside others. Receive until there is no event before
    /// waiting, and wait for no more than a second.
    pub fn socket(&self) -> Option<&TcpStream> {
        self.socket.as_ref().ok()
    }

    /// Sends what is queued and a logout, and waits for the venue to close the connection. Returns the
    /// place from which to resume.
    pub fn logout(mut self) -> Result<Place, Error> {
        self.session.queue_logout();
        self.flush()?;
        // Closing with events unread resets the connection, which can destroy requests on their way.
        while self.socket.is_ok() {
            if !self.read(self.clock.now_ns())? {
                self.wait(u64::MAX);
            }
        }
        Ok(self.place())
    }
}

fn open(addresses: &[SocketAddr]) -> io::Result<TcpStream> {
    let mut failure = io::Error::other("the name has no address");
    for address in addresses {
        match TcpStream::connect_timeout(address, CONNECT_TIMEOUT) {
            Ok(socket) => {
                socket.set_nodelay(true)?;
                socket.set_nonblocking(true)?;
                return Ok(socket);
            }
            Err(error) => failure = io::Error::new(error.kind(), format!("{address}: {error}")),
        }
    }
    Err(failure)
}
