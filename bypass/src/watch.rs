//! The one descriptor that a sleeping thread waits on.

use std::os::fd::{AsFd, BorrowedFd, OwnedFd};

use rustix::event::epoll::{self, CreateFlags, EventData, EventFlags};
use rustix::io::Errno;

use crate::doorbell::Doorbell;
use crate::kernel::Inbound;

/// A thread that has been awake for this long is taken to be spinning.
const AWAKE_NS: u64 = 2_000_000;

/// Readable when the doorbell has rung, or a frame waits in a queue that is watched. The kernel works for each
/// packet of such a queue, so a thread that does not sleep watches none.
#[derive(Debug)]
pub(crate) struct Watch {
    epoll: OwnedFd,
    /// When to stop watching the queues; never, if none is watched; 0 if the thread has just slept.
    until_ns: u64,
    watched: usize,
}

impl Watch {
    pub(crate) fn new(doorbell: &Doorbell) -> Result<Self, Errno> {
        let epoll = epoll::create(CreateFlags::CLOEXEC)?;
        epoll::add(&epoll, doorbell, EventData::new_u64(0), EventFlags::IN)?;
        Ok(Self { epoll, until_ns: u64::MAX, watched: 0 })
    }

    /// Call it before each sleep. It fails only if the kernel has no memory for that.
    pub(crate) fn start(&mut self, queues: &[Inbound]) -> Result<(), Errno> {
        self.until_ns = 0;
        for queue in &queues[self.watched..] {
            epoll::add(&self.epoll, queue.socket(), EventData::new_u64(0), EventFlags::IN)?;
            self.watched += 1;
        }
        Ok(())
    }

    /// Call it while awake.
    #[inline]
    pub(crate) fn relax(&mut self, queues: &[Inbound], now_ns: u64) {
        if self.until_ns == 0 {
            self.until_ns = now_ns + AWAKE_NS;
        } else if now_ns >= self.until_ns {
            self.until_ns = u64::MAX;
            for queue in &queues[..std::mem::take(&mut self.watched)] {
                // It fails only for a socket that is not watched.
                let _ = epoll::delete(&self.epoll, queue.socket());
            }
        }
    }
}

impl AsFd for Watch {
    fn as_fd(&self) -> BorrowedFd<'_> {
        self.epoll.as_fd()
    }
}
