//! The real `handshake.rs` on loom's atomics, under every interleaving and ordering that loom explores.

#[path = "../src/handshake.rs"]
mod handshake;

use handshake::Handshake;
use loom::sync::atomic::AtomicBool;
use loom::sync::atomic::Ordering::Relaxed;
use loom::sync::{Arc, atomic};
use loom::thread;

#[derive(Default)]
struct Model {
    handshake: Handshake,
    /// Relaxed, so that only the handshake can make them visible.
    work: [AtomicBool; 2],
}

/// After `false_starts` rounds in which it did not sleep, a thread goes to sleep while others bring work.
fn check(ringers: usize, false_starts: usize) {
    loom::model(move || {
        let model = Arc::new(Model::default());
        let ring = |at: usize| {
            let model = model.clone();
            thread::spawn(move || {
                model.work[at].store(true, Relaxed);
                model.handshake.must_wake()
            })
        };
        let threads: Vec<_> = (0..ringers).map(ring).collect();
        for _ in 0..false_starts {
            model.handshake.arm();
            model.handshake.disarm();
        }
        model.handshake.arm();
        let seen = model.work[..ringers].iter().all(|work| work.load(Relaxed));
        let wakes: usize = threads.into_iter().map(|ringer| usize::from(ringer.join().unwrap())).sum();
        assert!(seen || wakes > 0, "the thread sleeps on work that nobody wakes it for");
        assert!(wakes <= 1 + false_starts, "one sleep costs two system calls");
    });
}

#[test]
fn a_sleeper_sees_the_work_or_is_woken_once() {
    check(1, 0);
    check(2, 0);
}

#[test]
fn an_earlier_round_swallows_no_wake_up() {
    check(1, 1);
}
