//! The lock-free ring that carries commands from the gateway to one segment's matcher.
//!
//! Commands come out whole and in order. A full ring refuses a command; it never drops one.
//!
//! A command lies behind its envelope, whose first word is never zero and is stored last. The matcher waits
//! on that very word, so no counter has to cross between the cores before the command does. The word after
//! the last command is always zero.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};

use cedola_protocol::{Code, User, soup};

/// The longest command that the ring carries.
pub const MAX_COMMAND_LEN: usize = soup::MAX_PAYLOAD_LEN;
/// The smallest ring, in bytes. It has room for the longest command.
pub const MIN_CAPACITY: usize = 64 << 10;
const WORD: usize = size_of::<u64>();
const ENVELOPE_WORDS: usize = 4;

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

/// How many words the matcher is done with, on a cache line of its own.
#[derive(Debug, Default)]
#[repr(align(128))]
struct Finished(AtomicU64);

/// Their number is a power of two.
#[derive(Clone)]
struct Words(Arc<[AtomicU64]>);

impl Words {
    /// The words from `position` on, which counts from the ring's making.
    #[inline]
    fn from<'a>(&'a self, position: u64) -> impl Fn(usize) -> &'a AtomicU64 {
        let words = &*self.0;
        move |offset| &words[(position as usize).wrapping_add(offset) & (words.len() - 1)]
    }
}

impl fmt::Debug for Words {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} words", self.0.len())
    }
}

/// A ring of at least `capacity` bytes, and at least [`MIN_CAPACITY`]. A command takes 32 beside its own.
pub fn ring(capacity: usize) -> (Sender, Receiver) {
    let len = capacity.max(MIN_CAPACITY).next_power_of_two() / WORD;
    let words = Words((0..len).map(|_| AtomicU64::new(0)).collect());
    // Zeroed memory may not be there yet, and no command should wait for a page.
    words.0.iter().for_each(|word| word.store(0, Relaxed));
    let finished = Arc::<Finished>::default();
    let ends = Arc::new(());
    let sender = Sender {
        words: words.clone(),
        pushed: 0,
        room: len,
        finished: Arc::clone(&finished),
        ends: ends.clone(),
    };
    let command = vec![[0; WORD]; MAX_COMMAND_LEN.div_ceil(WORD)].into();
    (sender, Receiver { words, command, taken: 0, finished, _ends: ends })
}

/// The gateway's end of a [`ring`].
#[derive(Debug)]
pub struct Sender {
    words: Words,
    /// In words, like the next.
    pushed: u64,
    /// There may be more by now.
    room: usize,
    finished: Arc<Finished>,
    /// Held by each end, and by nothing else.
    ends: Arc<()>,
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
        let len = ENVELOPE_WORDS + command.len().div_ceil(WORD);
        if len >= self.room {
            // Acquire pairs with `Receiver::next`, which has read those words by then.
            self.room = self.words.0.len() - (self.pushed - self.finished.0.load(Acquire)) as usize;
            if len >= self.room {
                return false;
            }
        }
        // Back to front, so that the line on which the matcher waits is taken from it only once.
        let (word, (whole, rest)) = (self.words.from(self.pushed), command.as_chunks::<WORD>());
        word(len).store(0, Relaxed);
        if !rest.is_empty() {
            word(len - 1).store(rest.iter().rfold(0, |last, &byte| last << 8 | u64::from(byte)), Relaxed);
        }
        for (index, bytes) in whole.iter().enumerate().rev() {
            word(ENVELOPE_WORDS + index).store(u64::from_le_bytes(*bytes), Relaxed);
        }
        let (by, [a, b, c, d, e, f]) = (u128::from_le_bytes(by.to_bytes()), user.to_bytes());
        word(3).store(read_at_ns, Relaxed);
        word(2).store((by >> 64) as u64, Relaxed);
        word(1).store(by as u64, Relaxed);
        let [low, high] = (command.len() as u16 + 1).to_le_bytes();
        word(0).store(u64::from_le_bytes([low, high, a, b, c, d, e, f]), Release);
        (self.pushed, self.room) = (self.pushed + len as u64, self.room - len);
        true
    }

    /// Whether the matcher has come back for more after the last command, or has gone.
    pub(crate) fn is_drained(&self) -> bool {
        // Acquire pairs with `Receiver::next`, so that the records of those commands are visible too.
        self.finished.0.load(Acquire) == self.pushed || self.is_abandoned()
    }

    /// Whether the matcher has gone.
    pub fn is_abandoned(&self) -> bool {
        let is_abandoned = Arc::strong_count(&self.ends) == 1;
        // The receiver let go with `Release`, so all that the matcher did before is visible.
        std::sync::atomic::fence(Acquire);
        is_abandoned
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
        self.finished.0.load(Acquire) >= self.pushed
    }

    pub(crate) fn is_of_same_ring(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.finished, &other.finished)
    }
}

/// The matcher's end of a [`ring`].
#[derive(Debug)]
pub struct Receiver {
    words: Words,
    /// A command may wrap round the ring's end, so it is copied here.
    command: Box<[[u8; WORD]]>,
    taken: u64,
    finished: Arc<Finished>,
    _ends: Arc<()>,
}

impl Receiver {
    /// The next command, without allocating.
    ///
    /// The call also frees the room of the commands before, and tells a stopping gateway that they are in
    /// the journal.
    #[allow(clippy::should_implement_trait, reason = "a command borrows from the receiver")]
    #[inline]
    pub fn next(&mut self) -> Option<Inbound<'_>> {
        self.finished.0.store(self.taken, Release);
        let word = self.words.from(self.taken);
        let [low, high, user @ ..] = word(0).load(Acquire).to_le_bytes();
        let len = usize::from(u16::from_le_bytes([low, high]).checked_sub(1)?);
        let command = &mut self.command[..len.div_ceil(WORD)];
        for (index, bytes) in command.iter_mut().enumerate() {
            *bytes = word(ENVELOPE_WORDS + index).load(Relaxed).to_le_bytes();
        }
        let by = u128::from(word(1).load(Relaxed)) | u128::from(word(2).load(Relaxed)) << 64;
        self.taken += (ENVELOPE_WORDS + command.len()) as u64;
        Some(Inbound {
            by: Code::from_bytes(by.to_le_bytes()),
            user: User::from_bytes(user),
            read_at_ns: word(3).load(Relaxed),
            command: &command.as_flattened()[..len],
        })
    }

    /// Whether no command is waiting.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.words.from(self.taken)(0).load(Relaxed) == 0
    }

    /// A gauge for another thread.
    pub fn depth(&self) -> Depth {
        Depth { words: self.words.clone(), finished: Arc::clone(&self.finished) }
    }
}

/// Looks into a [`ring`] from outside. Neither end does anything for it.
#[derive(Debug)]
pub struct Depth {
    words: Words,
    finished: Arc<Finished>,
}

impl Depth {
    /// The commands that the matcher is not done with. It is an estimate while the ring moves.
    pub fn commands(&self) -> usize {
        let (word, mut offset, mut commands) = (self.words.from(self.finished.0.load(Acquire)), 0, 0);
        while offset < self.words.0.len()
            && let Some(len) = (word(offset).load(Acquire) as u16).checked_sub(1)
        {
            (offset, commands) = (offset + ENVELOPE_WORDS + usize::from(len).div_ceil(WORD), commands + 1);
        }
        commands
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

    #[test]
    fn a_ring_that_is_filled_to_the_brim_gives_back_each_byte_and_nothing_stale() {
        let (by, user) = ("ABCDEFGHIJKLMNOP".parse().unwrap(), "UVWXYZ".parse().unwrap());
        let (mut sender, mut receiver) = ring(0);
        let depth = receiver.depth();
        for len in 0..=33_u8 {
            let command: Vec<_> = (1..=len).collect();
            let inbound = |number| Inbound::new(by, user, u64::MAX - number, &command);
            let pushed = (0..).take_while(|&number| sender.push(inbound(number))).count();
            assert_eq!(pushed, (MIN_CAPACITY - 8) / (32 + command.len().next_multiple_of(8)));
            assert_eq!(depth.commands(), pushed);
            (0..pushed as u64).for_each(|number| assert_eq!(receiver.next(), Some(inbound(number))));
            assert_eq!((receiver.next(), depth.commands()), (None, 0));
        }
        assert!(!sender.is_abandoned());
        drop(receiver);
        assert!(sender.is_abandoned());
    }
}
