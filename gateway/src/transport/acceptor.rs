//! Accepting and tuning the kernel's TCP connections.

use std::io::{self, ErrorKind};
use std::net::{SocketAddr, TcpListener, TcpStream};
use std::os::fd::{AsFd, BorrowedFd};

use socket2::SockRef;

use super::{Activity, failed};
use crate::settings::after;

/// Room for every member to connect at once. The kernel may cap it.
const BACKLOG: i32 = 4_096;
/// When descriptors run out the listener stays readable, so trying again at once would spin.
const PAUSE_MS: u64 = 100;
/// Without this the kernel takes megabytes for a member that has stopped reading, and is then slow to
/// show that it has started again.
const MAX_UNSENT_BYTES: u32 = 256 << 10;

#[derive(Debug)]
pub(super) struct Acceptor {
    listener: TcpListener,
    /// When to try next; never, while the listener is known to be empty.
    due_ns: u64,
    failing: bool,
}

impl Acceptor {
    pub(super) fn new(listener: TcpListener) -> io::Result<Self> {
        listener.set_nonblocking(true)?;
        SockRef::from(&listener).listen(BACKLOG)?;
        Ok(Self { listener, due_ns: 0, failing: false })
    }

    #[inline]
    pub(super) fn due_ns(&self) -> u64 {
        self.due_ns
    }

    /// Whether only a new connection will make it due again.
    #[inline]
    pub(super) fn is_empty(&self) -> bool {
        self.due_ns == u64::MAX
    }

    pub(super) fn on_readable(&mut self) {
        if self.is_empty() {
            self.due_ns = 0;
        }
    }

    /// One connection a poll, so that a crowd at the door does not hold up those inside.
    #[inline]
    pub(super) fn accept(
        &mut self,
        now_ns: u64,
        activity: &mut Vec<Activity>,
    ) -> Option<(TcpStream, SocketAddr)> {
        if now_ns < self.due_ns {
            return None;
        }
        match self.listener.accept() {
            Ok((stream, peer)) => {
                self.failing = false;
                let tuned = stream.set_nodelay(true);
                if let Err(error) = tuned.and(SockRef::from(&stream).set_tcp_notsent_lowat(MAX_UNSENT_BYTES))
                {
                    activity.push(Activity::Trouble(failed("cannot tune a connection", error)));
                }
                return Some((stream, peer));
            }
            Err(error) if error.kind() == ErrorKind::WouldBlock => self.due_ns = u64::MAX,
            Err(error) if matches!(error.kind(), ErrorKind::ConnectionAborted | ErrorKind::Interrupted) => {}
            Err(error) => {
                self.due_ns = after(now_ns, PAUSE_MS);
                if !std::mem::replace(&mut self.failing, true) {
                    activity.push(Activity::Trouble(failed("cannot accept connections for now", error)));
                }
            }
        }
        None
    }
}

impl AsFd for Acceptor {
    fn as_fd(&self) -> BorrowedFd<'_> {
        self.listener.as_fd()
    }
}
