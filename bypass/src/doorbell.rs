//! A descriptor that another thread makes readable, with one system call until it is reset.

use std::os::fd::{AsFd, BorrowedFd, OwnedFd};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::{AcqRel, Relaxed};
use std::task::Wake;

use rustix::event::{EventfdFlags, eventfd};

use crate::Error;

#[derive(Debug)]
pub(crate) struct Doorbell {
    /// Changed only by swaps. So a ringer either sees a reset and writes, or the reset sees the ringer's work.
    rung: AtomicBool,
    event: OwnedFd,
}

impl Doorbell {
    pub(crate) fn new() -> Result<Arc<Self>, Error> {
        let event = eventfd(0, EventfdFlags::CLOEXEC | EventfdFlags::NONBLOCK);
        Ok(Arc::new(Self {
            rung: AtomicBool::new(false),
            event: event.map_err(Error::io("make an eventfd"))?,
        }))
    }

    #[inline]
    pub(crate) fn ring(&self) {
        if !self.rung.swap(true, AcqRel) {
            // Each write is read before the next, so the count cannot be full.
            let _ = rustix::io::write(&self.event, &1_u64.to_ne_bytes());
        }
    }

    /// Says whether it had rung. If so, look for work again before sleeping.
    #[inline]
    pub(crate) fn reset(&self) -> bool {
        let rung = self.rung.load(Relaxed);
        if rung && rustix::io::read(&self.event, &mut [0; 8]).is_ok() {
            self.rung.swap(false, AcqRel);
        }
        rung
    }
}

impl AsFd for Doorbell {
    fn as_fd(&self) -> BorrowedFd<'_> {
        self.event.as_fd()
    }
}

impl Wake for Doorbell {
    fn wake(self: Arc<Self>) {
        self.ring();
    }
}
