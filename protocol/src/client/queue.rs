//! A queue of bytes that stays in one piece.

/// Bytes added at the back and taken from the front. It allocates only to grow.
#[derive(Debug)]
pub(super) struct Queue {
    bytes: Vec<u8>,
    start: usize,
}

impl Queue {
    pub(super) fn new() -> Self {
        Self { bytes: Vec::with_capacity(128 << 10), start: 0 }
    }

    #[inline]
    pub(super) fn front(&self) -> &[u8] {
        &self.bytes[self.start..]
    }

    /// Removes `len` bytes, which stay readable until more are added.
    #[inline]
    pub(super) fn take(&mut self, len: usize) -> &[u8] {
        self.start += len;
        &self.bytes[self.start - len..self.start]
    }

    /// The vector to append to.
    #[inline]
    pub(super) fn back(&mut self) -> &mut Vec<u8> {
        // Moving no more than was taken keeps the cost of a byte constant.
        if 2 * self.start >= self.bytes.len() {
            self.bytes.drain(..std::mem::take(&mut self.start));
        }
        &mut self.bytes
    }

    pub(super) fn clear(&mut self) {
        self.start = self.bytes.len();
    }
}
