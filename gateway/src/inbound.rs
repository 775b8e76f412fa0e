//! The lock-free ring that carries commands from the gateway to one segment's matcher.
//!
//! Commands come out whole and in order. A full ring refuses a command; it never drops one.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use cedola_protocol::{Code, User, soup};
use rtrb::{Consumer, Producer, RingBuffer};

/// The longest command that the ring carries.
pub const MAX_COMMAND_LEN: usize = soup::MAX_PAYLOAD_LEN;
/// The smallest ring, in bytes. It has room for the longest command.
pub const MIN_CAPACITY: usize = 64 << 10;
/// The ring has one envelope for this many of its bytes: about the size of a short command.
const BYTES_PER_ENVELOPE: usize = 64;

/// A command, and where it came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Inbound<'a> {
    /// The participant that the login acts for.
    pub by: Code,
    /// The login.
    pub user: User,
    /// When the gateway read it, on the clock that the gateway is polled with.
    pub read_at_ns: u64,
    /// The encoded command.
    pub command: &'a [u8],
}

impl<'a> Inbound<'a> {
    /// A command from this login.
    pub fn new(by: Code, user: User, read_at_ns: u64, command: &'a [u8]) -> Self {
        Self { by, user, read_at_ns, command }
    }
}

/// Pushed after its command's bytes, so whoever pops it finds them all there.
#[derive(Clone, Copy, Debug)]
struct Envelope {
    by: Code,
    user: User,
    len: u16,
    read_at_ns: u64,
}

/// How many commands the matcher is done with, on a cache line of its own.
#[derive(Debug, Default)]
#[repr(align(128))]
struct Finished(AtomicU64);

/// A ring with room for `capacity` bytes of commands, and at least [`MIN_CAPACITY`].
pub fn ring(capacity: usize) -> (Sender, Receiver) {
    let capacity = capacity.max(MIN_CAPACITY);
    let (bytes_in, bytes_out) = RingBuffer::new(capacity);
    let (envelopes_in, envelopes_out) = RingBuffer::new(capacity / BYTES_PER_ENVELOPE);
    let finished = Arc::<Finished>::default();
    let sender =
        Sender { envelopes: envelopes_in, bytes: bytes_in, pushed: 0, finished: Arc::clone(&finished) };
    let command = vec![0; MAX_COMMAND_LEN].into();
    (sender, Receiver { envelopes: envelopes_out, bytes: bytes_out, command, taken: 0, finished })
}

/// The gateway's end of a [`ring`].
#[derive(Debug)]
pub struct Sender {
    envelopes: Producer<Envelope>,
    bytes: Producer<u8>,
    pushed: u64,
    finished: Arc<Finished>,
}

impl Sender {
    /// Pushes a command, or returns `false` if there is no room for it now.
    ///
    /// # Panics
    /// If the command is longer than [`MAX_COMMAND_LEN`].
    #[inline]
    #[must_use]
    pub fn push(&mut self, inbound: Inbound<'_>) -> bool {
        let Inbound { by, user, read_at_ns, command } = inbound;
        assert!(command.len() <= MAX_COMMAND_LEN, "a command of {} bytes is too long", command.len());
        if self.envelopes.is_full() || self.bytes.push_entire_slice(command).is_err() {
            return false;
        }
        let envelope = Envelope { by, user, len: command.len() as u16, read_at_ns };
        self.envelopes.push(envelope).expect("only this end takes room");
        self.pushed += 1;
        true
    }

    /// Whether the matcher has come back for more after the last command, or has gone.
    pub(crate) fn is_drained(&self) -> bool {
        // Acquire pairs with `Receiver::next`, so that the records of those commands are visible too.
        self.finished.0.load(Ordering::Acquire) == self.pushed || self.is_abandoned()
    }

    pub(crate) fn is_abandoned(&self) -> bool {
        self.envelopes.is_abandoned()
    }

    pub(crate) fn receipt(&self) -> Receipt {
        Receipt { finished: Arc::clone(&self.finished), pushed: self.pushed }
    }
}

/// Stands for the commands that had been pushed when it was made.
#[derive(Debug)]
pub(crate) struct Receipt {
    finished: Arc<Finished>,
    pushed: u64,
}

impl Receipt {
    /// Whether the matcher has applied them all.
    pub(crate) fn is_done(&self) -> bool {
        self.finished.0.load(Ordering::Acquire) >= self.pushed
    }

    pub(crate) fn is_of_same_ring(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.finished, &other.finished)
    }
}

/// The matcher's end of a [`ring`].
#[derive(Debug)]
pub struct Receiver {
    envelopes: Consumer<Envelope>,
    bytes: Consumer<u8>,
    /// A command may wrap round the ring's end, so it is copied here.
    command: Box<[u8]>,
    taken: u64,
    finished: Arc<Finished>,
}

impl Receiver {
    /// The next command, without allocating.
    ///
    /// The call also tells a stopping gateway that the commands before are in the journal.
    #[allow(clippy::should_implement_trait, reason = "a command borrows from the receiver")]
    #[inline]
    pub fn next(&mut self) -> Option<Inbound<'_>> {
        self.finished.0.store(self.taken, Ordering::Release);
        let Envelope { by, user, len, read_at_ns } = self.envelopes.pop().ok()?;
        let command = &mut self.command[..len.into()];
        self.bytes.pop_entire_slice(command).expect("a command is pushed before its envelope");
        self.taken += 1;
        Some(Inbound { by, user, read_at_ns, command })
    }

    /// Whether no command is waiting.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.envelopes.is_empty()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn commands_of_every_length_cross_threads_whole_and_in_order() {
        let command = |number: u64| vec![number as u8; (number * 7_919) as usize % (MAX_COMMAND_LEN + 1)];
        let (mut sender, mut receiver) = ring(0);
        let gateway = std::thread::spawn(move || {
            for number in 0..500 {
                while !sender.push(Inbound::new(Code::EMPTY, User::EMPTY, number, &command(number))) {
                    std::thread::yield_now();
                }
            }
            sender
        });
        for number in 0..500 {
            while receiver.is_empty() {
                std::thread::yield_now();
            }
            assert_eq!(
                receiver.next(),
                Some(Inbound::new(Code::EMPTY, User::EMPTY, number, &command(number)))
            );
        }
        let sender = gateway.join().unwrap();
        assert!(!sender.is_drained(), "the matcher may still be at work on the last command");
        assert_eq!(receiver.next(), None);
        assert!(sender.is_drained());
    }
}
