//! The positions that the writer, the flusher, the preparer and the tails share, and the one released
//! position that follows from them.
//!
//! # Ordering
//!
//! Every store is `Release` and every load `Acquire`, so whoever sees a value also sees all that its
//! author did before. The rest is the order of the steps:
//!
//! | Who | Steps |
//! |---|---|
//! | Writer | the record's bytes, `place`, `written`, `pending` if the record is lasting, `offered` |
//! | Flusher | copy `pending` to `in_flight`, clear `pending`, read `written`, read `place`, sync, `flushed`, clear `in_flight` |
//! | Tail | read `offered`, `pending`, `in_flight`, `flushed` |
//!
//! Take a lasting record. The writer's update of `pending` and the flusher's clearing of it are both
//! read-modify-writes, so one comes first. If the writer's does, the flusher then sees the record in
//! `written` and syncs it. If the flusher's does, the record stays pending for the next flush. A tail
//! that sees the record in `offered` finds it, or an earlier one, in `pending`; or finds that cleared
//! and so sees `in_flight`; or finds that moved on too, in which case the sync is over.

use std::ops::Deref;

use crate::Durability;
use crate::atomic::Ordering::{AcqRel, Acquire, Release};
use crate::atomic::{AtomicBool, AtomicU64, AtomicUsize};

/// No lasting record. Being the largest number, it holds nothing back.
const NONE: u64 = u64::MAX;

/// Keeps what one thread writes apart from what another does. Processors fetch lines in pairs.
#[derive(Debug)]
#[repr(align(128))]
pub(crate) struct CacheLine<T>(pub(crate) T);

impl<T> Deref for CacheLine<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

/// A byte of a file. No file reaches 4 GiB, so a place fits one atomic word.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Place {
    pub(crate) file: u32,
    pub(crate) offset: usize,
}

impl Place {
    #[inline]
    fn pack(self) -> u64 {
        u64::from(self.file) << 32 | self.offset as u64
    }

    fn unpack(word: u64) -> Self {
        Self { file: (word >> 32) as u32, offset: word as u32 as usize }
    }
}

#[derive(Debug)]
struct Appended {
    /// Where the next record goes.
    place: AtomicU64,
    written: AtomicU64,
    /// The first lasting record that no flush has taken on.
    pending: AtomicU64,
    /// The last record whose need for a flush is known.
    offered: AtomicU64,
}

#[derive(Debug)]
struct Synced {
    /// The first lasting record of the flush under way.
    in_flight: AtomicU64,
    flushed: AtomicU64,
    halted: AtomicBool,
}

#[derive(Debug)]
struct Room {
    /// The place at which the preparer next has work.
    due: AtomicU64,
    /// The size of a frame that found no room, or zero.
    wanted: AtomicUsize,
}

#[derive(Debug)]
pub(crate) struct Progress {
    durability: Durability,
    appended: CacheLine<Appended>,
    synced: CacheLine<Synced>,
    room: CacheLine<Room>,
}

impl Progress {
    /// Everything up to record `seq`, which ends at `place`, is on disk.
    pub(crate) fn new(durability: Durability, seq: u64, place: Place) -> Self {
        Self {
            durability,
            appended: CacheLine(Appended {
                place: AtomicU64::new(place.pack()),
                written: AtomicU64::new(seq),
                pending: AtomicU64::new(NONE),
                offered: AtomicU64::new(seq),
            }),
            synced: CacheLine(Synced {
                in_flight: AtomicU64::new(NONE),
                flushed: AtomicU64::new(seq),
                halted: AtomicBool::new(false),
            }),
            room: CacheLine(Room { due: AtomicU64::new(0), wanted: AtomicUsize::new(0) }),
        }
    }

    /// For the writer only: record `seq` is in the file and ends at `place`.
    #[inline]
    pub(crate) fn publish(&self, seq: u64, place: Place, lasting: bool) {
        self.appended.place.store(place.pack(), Release);
        self.appended.written.store(seq, Release);
        if lasting && self.durability == Durability::Trades {
            self.appended.pending.fetch_min(seq, AcqRel);
        }
        self.appended.offered.store(seq, Release);
    }

    /// For one flusher at a time: returns the last record to flush, and a place at or past its end.
    pub(crate) fn begin_flush(&self) -> (u64, Place) {
        let pending = self.appended.pending.load(Acquire);
        if pending != NONE {
            // The writer only offers later records, so `pending` keeps this value until it is cleared.
            self.synced.in_flight.store(pending, Release);
            self.appended.pending.swap(NONE, AcqRel);
        }
        let seq = self.written();
        (seq, self.place())
    }

    /// The flush that began with `seq` has succeeded.
    pub(crate) fn end_flush(&self, seq: u64) {
        self.synced.flushed.store(seq, Release);
        self.synced.in_flight.store(NONE, Release);
    }

    #[inline]
    pub(crate) fn released(&self) -> u64 {
        match self.durability {
            Durability::Process => self.written(),
            Durability::All => self.flushed(),
            Durability::Trades => {
                let offered = self.appended.offered.load(Acquire);
                let first_held = self.first_held();
                // A flush can cover a record before it is pending, and must not be taken back then.
                offered.min(first_held - 1).max(self.flushed())
            }
        }
    }

    #[inline]
    fn first_held(&self) -> u64 {
        let pending = self.appended.pending.load(Acquire);
        pending.min(self.synced.in_flight.load(Acquire))
    }

    #[inline]
    pub(crate) fn wants_flush(&self) -> bool {
        match self.durability {
            Durability::Process => false,
            Durability::Trades => self.first_held() != NONE,
            Durability::All => self.flushed() < self.written(),
        }
    }

    #[inline]
    pub(crate) fn written(&self) -> u64 {
        self.appended.written.load(Acquire)
    }

    #[inline]
    pub(crate) fn flushed(&self) -> u64 {
        self.synced.flushed.load(Acquire)
    }

    pub(crate) fn place(&self) -> Place {
        Place::unpack(self.appended.place.load(Acquire))
    }

    /// Stops the writer and the flusher, and with them every release.
    pub(crate) fn halt(&self) {
        self.synced.halted.store(true, Release);
    }

    #[inline]
    pub(crate) fn is_halted(&self) -> bool {
        self.synced.halted.load(Acquire)
    }

    /// A request that is lost or stale does no harm: the writer repeats it at each attempt.
    pub(crate) fn request_room(&self, frame_bytes: usize) {
        self.room.wanted.store(frame_bytes, Release);
    }

    pub(crate) fn take_room_request(&self) -> usize {
        self.room.wanted.swap(0, AcqRel)
    }

    pub(crate) fn prepared_until(&self, place: Place) {
        self.room.due.store(place.pack(), Release);
    }

    #[inline]
    pub(crate) fn wants_room(&self) -> bool {
        self.appended.place.load(Acquire) >= self.room.due.load(Acquire)
            || self.room.wanted.load(Acquire) != 0
    }
}
