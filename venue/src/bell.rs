//! Waking a thread that has gone to sleep, at no cost while it is awake.

use std::os::fd::{BorrowedFd, OwnedFd};
use std::sync::Arc;
use std::time::Duration;

use cedola_gateway::fix::Interest;
use rustix::event::{EventfdFlags, PollFd, PollFlags, Timespec, eventfd, poll};

use crate::Error;
use crate::handshake::Handshake;

/// The doorbell of one thread.
#[derive(Debug)]
pub(crate) struct Bell {
    handshake: Handshake,
    event: OwnedFd,
}

impl Bell {
    pub(crate) fn new() -> Result<Arc<Self>, Error> {
        let event = eventfd(0, EventfdFlags::CLOEXEC | EventfdFlags::NONBLOCK)
            .map_err(Error::io("make an eventfd"))?;
        Ok(Arc::new(Self { handshake: Handshake::default(), event }))
    }

    /// Makes a system call only if the thread is asleep, or about to be.
    #[inline]
    pub(crate) fn ring(&self) {
        if self.handshake.must_wake() {
            // It can only fail with a full counter, and then the thread wakes anyway.
            let _ = rustix::io::write(&self.event, &1_u64.to_ne_bytes());
        }
    }

    /// The first step towards sleep. Look for work once more after it.
    pub(crate) fn arm(&self) {
        self.handshake.arm();
    }

    pub(crate) fn disarm(&self) {
        self.handshake.disarm();
    }

    /// Sleeps until the bell rings, one of `others` is readable, or the time is up.
    pub(crate) fn sleep<'a>(&'a self, others: impl Iterator<Item = BorrowedFd<'a>>, timeout: Duration) {
        // The bell, the two gateways, and a feed for each segment.
        const MAX_FDS: usize = 3 + crate::config::MAX_SEGMENTS;
        let mut fds: arrayvec::ArrayVec<_, MAX_FDS> =
            [PollFd::new(&self.event, PollFlags::IN)].into_iter().collect();
        fds.extend(others.map(|fd| PollFd::from_borrowed_fd(fd, PollFlags::IN)));
        // An interruption is just an early wake-up.
        let _ = poll(&mut fds, Timespec::try_from(timeout).ok().as_ref());
        if !fds[0].revents().is_empty() {
            let _ = rustix::io::read(&self.event, &mut [0; 8]);
        }
    }
}

/// The bells of the other threads that have work when a stage has done its own.
#[derive(Clone, Debug, Default)]
pub(crate) struct Bells {
    always: Vec<Arc<Bell>>,
    on_request: Option<(Interest, Vec<Arc<Bell>>)>,
}

impl Bells {
    pub(crate) fn new(always: Vec<Arc<Bell>>) -> Self {
        Self { always, on_request: None }
    }

    /// With `others` too, for as long as they show `interest`.
    pub(crate) fn and_if(self, interest: &Interest, others: Self) -> Self {
        Self { on_request: Some((interest.clone(), others.always)), ..self }
    }

    /// Returns its argument.
    #[inline]
    pub(crate) fn ring_if(&self, worked: bool) -> bool {
        if worked {
            self.always.iter().for_each(|bell| bell.ring());
            if let Some((interest, bells)) = &self.on_request
                && interest.is_shown()
            {
                bells.iter().for_each(|bell| bell.ring());
            }
        }
        worked
    }
}
