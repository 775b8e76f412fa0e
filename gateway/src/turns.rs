//! A queue in which each connection stands at most once.

use std::collections::VecDeque;

use crate::transport::SocketId;

/// A place outlives its connection, so whoever is called may be gone, or new and without work.
#[derive(Debug, Default)]
pub(crate) struct Turns {
    queue: VecDeque<SocketId>,
    queued: Vec<bool>,
}

impl Turns {
    /// Allocates all that `socket` will need.
    pub(crate) fn make_room(&mut self, socket: SocketId) {
        self.queued.resize(self.queued.len().max(socket.0 + 1), false);
        self.queue.reserve(self.queued.len() - self.queue.len());
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.queue.len()
    }

    #[inline]
    pub(crate) fn join(&mut self, socket: SocketId) {
        self.join_at(self.queue.len(), socket);
    }

    /// Joins behind the first `place` connections.
    #[inline]
    pub(crate) fn join_at(&mut self, place: usize, socket: SocketId) {
        if !std::mem::replace(&mut self.queued[socket.0], true) {
            self.queue.insert(place, socket);
        }
    }

    #[inline]
    pub(crate) fn call(&mut self) -> Option<SocketId> {
        self.queue.pop_front().inspect(|socket| self.queued[socket.0] = false)
    }
}
