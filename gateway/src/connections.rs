//! The table of a gateway's connections, and the bytes that one has sent.

use std::ops::Range;

use crate::transport::SocketId;

/// The open connections, by socket.
#[derive(Debug)]
pub(crate) struct Connections<C> {
    slots: Vec<Option<C>>,
    len: usize,
}

impl<C> Default for Connections<C> {
    fn default() -> Self {
        Self { slots: Vec::new(), len: 0 }
    }
}

impl<C> Connections<C> {
    pub(crate) fn len(&self) -> usize {
        self.len
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.len == 0
    }

    #[inline]
    pub(crate) fn get(&mut self, socket: SocketId) -> Option<&mut C> {
        self.slots.get_mut(socket.0)?.as_mut()
    }

    pub(crate) fn insert(&mut self, socket: SocketId, connection: C) {
        self.slots.resize_with(self.slots.len().max(socket.0 + 1), || None);
        self.slots[socket.0] = Some(connection);
        self.len += 1;
    }

    pub(crate) fn remove(&mut self, socket: SocketId) {
        self.len -= usize::from(self.slots[socket.0].take().is_some());
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &C> {
        self.slots.iter().flatten()
    }

    /// Every socket that may have a connection.
    pub(crate) fn sockets(&self) -> impl Iterator<Item = SocketId> + use<C> {
        (0..self.slots.len()).map(SocketId)
    }
}

#[derive(Debug)]
pub(crate) struct Input {
    bytes: Box<[u8]>,
    unread: Range<usize>,
}

impl Input {
    pub(crate) fn new(capacity: usize) -> Self {
        Self { bytes: vec![0; capacity].into(), unread: 0..0 }
    }

    #[inline]
    pub(crate) fn unread(&self) -> &[u8] {
        &self.bytes[self.unread.clone()]
    }

    #[inline]
    pub(crate) fn consume(&mut self, len: usize) {
        self.unread.start += len;
    }

    /// Lets `read` add bytes. Less than a message may be unread, so there is always room.
    #[inline]
    pub(crate) fn fill<E>(&mut self, read: impl FnOnce(&mut [u8]) -> Result<usize, E>) -> Result<usize, E> {
        self.bytes.copy_within(self.unread.clone(), 0);
        self.unread = 0..self.unread.len();
        read(&mut self.bytes[self.unread.end..]).inspect(|len| self.unread.end += len)
    }
}
