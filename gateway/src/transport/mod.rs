//! What carries members' bytes: io_uring, epoll, or anything else that implements [`Transport`].

mod acceptor;
mod epoll;
#[cfg(feature = "fake-network")]
mod fake;
mod signal;
mod slots;
mod tls;
mod uring;

use std::fmt;
use std::io;
use std::net::{SocketAddr, TcpListener};
use std::os::fd::BorrowedFd;
use std::str::FromStr;
use std::task::Waker;

#[cfg(feature = "fake-network")]
pub use fake::{FakeNetwork, FakeSocket};
use serde::{Deserialize, Serialize};
pub use tls::{BadIdentity, Identity};
use uring::TaskWork;

/// A connection's number. A transport keeps these small, and reuses one only after it is closed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SocketId(pub usize);

/// What a transport has to report. Readiness is reported when it changes, and may be spurious.
#[derive(Debug)]
#[non_exhaustive]
pub enum Activity {
    /// A client has connected from this address. The socket counts as readable and writable.
    Opened(SocketId, SocketAddr),
    /// A read that would have blocked is worth trying again.
    Readable(SocketId),
    /// A write that would have blocked is worth trying again.
    Writable(SocketId),
    /// Something failed that concerns no single connection.
    Trouble(io::Error),
}

/// A listener and its connections, none of whose calls block.
///
/// A socket that is not read must push back on its sender, and take no room from any other.
pub trait Transport: fmt::Debug {
    /// The name for logs and status.
    fn name(&self) -> &'static str;

    /// Appends what has happened since the last call, in order of arrival.
    fn poll(&mut self, now_ns: u64, activity: &mut Vec<Activity>);

    /// Reads as from a non-blocking socket: 0 is the end, and `WouldBlock` promises an
    /// [`Activity::Readable`].
    fn read(&mut self, socket: SocketId, buffer: &mut [u8]) -> io::Result<usize>;

    /// Writes as to a non-blocking socket: it may take only some bytes, and `WouldBlock` promises an
    /// [`Activity::Writable`].
    fn write(&mut self, socket: SocketId, bytes: &[u8]) -> io::Result<usize>;

    /// Sends what was written, if writes are batched.
    fn flush(&mut self) {}

    /// Ends the outgoing half of a connection, behind all that was written.
    fn finish(&mut self, socket: SocketId);

    /// Drops a connection. Nothing more is reported for it.
    fn close(&mut self, socket: SocketId);

    /// Whether it can be dropped with nothing lost. What a transport has given the kernel outlives it.
    fn is_drained(&self) -> bool {
        true
    }

    /// Makes sure that any further activity makes [`Transport::wake_fd`] readable. Returns the time by
    /// which it must be polled even so: 0 if it has work now, `u64::MAX` if there is no such time.
    fn prepare_to_sleep(&mut self) -> u64;

    /// What an idle thread waits on; a transport without a kernel has none.
    fn wake_fd(&self) -> Option<BorrowedFd<'_>>;

    /// Makes [`Transport::wake_fd`] readable from any thread.
    fn waker(&self) -> Waker;
}

/// Which transport to open.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum TransportKind {
    /// io_uring, or epoll where that is not available.
    #[default]
    Auto,
    /// io_uring, which needs Linux 6.1, or an error.
    IoUring,
    /// epoll.
    Epoll,
}

/// A transport that is listening.
#[derive(Debug)]
#[non_exhaustive]
pub struct Opened {
    /// The transport.
    pub transport: Box<dyn Transport>,
    /// Why [`TransportKind::Auto`] fell back to epoll, if it did. The operator should be told.
    pub fallback: Option<io::Error>,
}

impl TransportKind {
    /// Opens the transport on a listener. Only the calling thread may use or drop it.
    pub fn open(self, listener: TcpListener) -> io::Result<Opened> {
        self.open_with(listener, TaskWork::Cooperative)
    }

    /// The same for a thread that never sleeps. It is a little faster, but may wake a sleeper late.
    pub fn open_spinning(self, listener: TcpListener) -> io::Result<Opened> {
        self.open_with(listener, TaskWork::Deferred)
    }

    fn open_with(self, listener: TcpListener, task_work: TaskWork) -> io::Result<Opened> {
        let acceptor = acceptor::Acceptor::new(listener)?;
        let fallback = match (self != Self::Epoll).then(|| uring::Ring::new(task_work)) {
            Some(Ok(ring)) => {
                return Ok(Opened { transport: Box::new(uring::Uring::new(ring, acceptor)), fallback: None });
            }
            Some(Err(error)) if self == Self::IoUring => return Err(error),
            Some(Err(error)) => Some(error),
            None => None,
        };
        Ok(Opened { transport: Box::new(epoll::Epoll::new(acceptor)?), fallback })
    }
}

impl fmt::Display for TransportKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Auto => "auto",
            Self::IoUring => "io-uring",
            Self::Epoll => "epoll",
        })
    }
}

impl FromStr for TransportKind {
    type Err = UnknownTransport;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        let known = [Self::Auto, Self::IoUring, Self::Epoll];
        known.into_iter().find(|kind| kind.to_string() == name).ok_or_else(|| UnknownTransport(name.into()))
    }
}

/// A name that is no [`TransportKind`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("unknown transport `{0}`: expected `auto`, `io-uring` or `epoll`")]
pub struct UnknownTransport(String);

/// `error`, with what was being done.
fn failed(action: &str, error: impl Into<io::Error>) -> io::Error {
    let error = error.into();
    io::Error::new(error.kind(), format!("{action}: {error}"))
}
