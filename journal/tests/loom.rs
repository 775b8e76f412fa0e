//! The real `progress.rs` on loom's atomics, under every interleaving and ordering that loom explores.

#[allow(dead_code, reason = "the preparer's positions guard no data")]
#[path = "../src/progress.rs"]
mod progress;

use loom::cell::UnsafeCell;
use loom::sync::atomic::Ordering::Relaxed;
use loom::sync::{Arc, atomic};
use loom::thread;
use progress::{Place, Progress};

/// Few enough to take seconds. `LOOM_MAX_PREEMPTIONS` overrides it.
const PREEMPTIONS: usize = 2;

/// The crate's own is non-exhaustive from out here.
#[derive(Debug, Clone, Copy, PartialEq)]
enum Durability {
    Process,
    Trades,
    All,
}

struct Model {
    progress: Progress,
    /// Loom fails a read that is not ordered after the write.
    records: [UnsafeCell<u64>; 2],
    /// Relaxed, so that only `progress` can make it visible.
    on_disk: atomic::AtomicU64,
}

fn end_of(seq: u64) -> Place {
    Place { file: 1, offset: seq as usize }
}

impl Model {
    fn append(&self, seq: u64, lasting: bool) {
        self.records[seq as usize - 1].with_mut(|_| {});
        self.progress.publish(seq, end_of(seq), lasting);
    }

    fn read_up_to(&self, seq: u64) {
        self.records[..seq as usize].iter().for_each(|record| record.with(|_| {}));
    }

    fn flush(&self) {
        let (seq, place) = self.progress.begin_flush();
        assert!(place >= end_of(seq), "a flush stops short of its last record");
        self.read_up_to(seq);
        self.on_disk.store(seq, Relaxed);
        self.progress.end_flush(seq);
    }

    fn release(&self, waits: impl Fn(u64) -> bool) -> u64 {
        let released = self.progress.released();
        self.read_up_to(released);
        let needed = (1..=released).rfind(|&seq| waits(seq)).unwrap_or(0);
        assert!(self.on_disk.load(Relaxed) >= needed, "record {needed} is released before it is on disk");
        released
    }
}

/// A writer appends a record for each of `lasting`, while a flusher flushes and a tail takes its `looks`.
fn check(durability: Durability, lasting: &'static [bool], looks: usize) {
    let waits = move |seq: u64| match durability {
        Durability::Process => false,
        Durability::Trades => lasting[seq as usize - 1],
        Durability::All => true,
    };
    let mut builder = loom::model::Builder::new();
    builder.preemption_bound.get_or_insert(PREEMPTIONS);
    builder.check(move || {
        let progress = Progress::new(durability, 0, end_of(0));
        let model = Arc::new(Model { progress, records: Default::default(), on_disk: Default::default() });
        let (flusher, tail) = (model.clone(), model.clone());
        let flusher = thread::spawn(move || flusher.flush());
        let tail = thread::spawn(move || {
            let seen: Vec<u64> = (0..looks).map(|_| tail.release(waits)).collect();
            assert!(seen.is_sorted(), "the released position goes back");
        });
        (1..).zip(lasting).for_each(|(seq, &lasting)| model.append(seq, lasting));
        flusher.join().unwrap();
        tail.join().unwrap();
        if model.progress.wants_flush() {
            model.flush();
        }
        assert_eq!(
            model.release(waits),
            lasting.len() as u64,
            "a record waits for a flush that nobody wants"
        );
    });
}

#[test]
fn a_trade_is_released_only_from_the_disk_and_never_forgotten() {
    for lasting in &[[true, false], [false, true], [true, true]] {
        check(Durability::Trades, lasting, 1);
    }
}

#[test]
fn a_release_is_never_taken_back() {
    check(Durability::Trades, &[true], 2);
}

#[test]
fn the_other_modes_release_only_what_they_promise() {
    check(Durability::All, &[false; 2], 2);
    check(Durability::Process, &[true; 2], 2);
}
