//! How a thread that is going to sleep and one that has work for it never miss each other.

use crate::atomic::Ordering::{Relaxed, SeqCst};
use crate::atomic::{AtomicBool, fence};

/// A ringer publishes work and then looks at `armed`; the sleeper sets `armed` and then looks for work.
/// Each has a sequentially consistent fence between its two steps, so at least one sees the other.
#[derive(Debug, Default)]
pub(crate) struct Handshake {
    armed: AtomicBool,
}

impl Handshake {
    /// For a ringer that has published its work: whether it is the one that must wake the sleeper.
    #[inline]
    pub(crate) fn must_wake(&self) -> bool {
        fence(SeqCst);
        self.armed.load(Relaxed) && self.armed.swap(false, Relaxed)
    }

    pub(crate) fn arm(&self) {
        self.armed.store(true, Relaxed);
        fence(SeqCst);
    }

    pub(crate) fn disarm(&self) {
        self.armed.store(false, Relaxed);
    }
}
