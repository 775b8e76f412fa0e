//! The clock and the waiting that both socket layers share.

use std::io;
use std::time::{Duration, Instant};

use rustix::event::{PollFd, Timespec};
use rustix::io::Errno;

/// Monotonic nanoseconds since it was made.
#[derive(Debug)]
pub(super) struct Clock(Instant);

impl Clock {
    pub(super) fn new() -> Self {
        Self(Instant::now())
    }

    #[inline]
    pub(super) fn now_ns(&self) -> u64 {
        self.0.elapsed().as_nanos() as u64
    }

    pub(super) fn after(&self, wait: Duration) -> u64 {
        self.now_ns().saturating_add(wait.as_nanos().try_into().unwrap_or(u64::MAX))
    }

    /// Sleeps until a socket is ready, a signal comes, or it is `until_ns`; but for a second at most.
    pub(super) fn wait(&self, sockets: &mut [PollFd<'_>], until_ns: u64) -> io::Result<()> {
        let wait_ns = until_ns.saturating_sub(self.now_ns()).min(999_999_999);
        match rustix::event::poll(sockets, Some(&Timespec { tv_sec: 0, tv_nsec: wait_ns as _ })) {
            Ok(_) | Err(Errno::INTR) => Ok(()),
            Err(error) => Err(error.into()),
        }
    }
}

/// Whether a socket had nothing to do just now.
pub(super) fn is_idle(error: &io::Error) -> bool {
    matches!(error.kind(), io::ErrorKind::WouldBlock | io::ErrorKind::Interrupted)
}
