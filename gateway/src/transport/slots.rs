//! A transport's connections, by number.

use super::SocketId;

#[derive(Debug)]
pub(super) struct Slots<T>(Vec<Option<T>>);

impl<T> Slots<T> {
    pub(super) fn new() -> Self {
        Self(Vec::new())
    }

    /// Gives `value` the lowest free number.
    pub(super) fn insert(&mut self, value: T) -> SocketId {
        let index = self.0.iter().position(Option::is_none).unwrap_or_else(|| {
            self.0.push(None);
            self.0.len() - 1
        });
        self.0[index] = Some(value);
        SocketId(index)
    }

    /// # Panics
    /// If the socket is not open.
    #[inline]
    pub(super) fn get(&mut self, socket: SocketId) -> &mut T {
        self.0[socket.0].as_mut().expect("a socket is not used after it is closed")
    }

    pub(super) fn remove(&mut self, socket: SocketId) -> Option<T> {
        self.0[socket.0].take()
    }
}
