//! When records are let out.

use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;

use cedola_journal::{AppendError, Durability, FakeDisk, Opened, Options, open, open_on};

use crate::fixture::{MODES, append, drain, fill, payload, run, small, time};

fn trade(opened: &mut Opened) {
    let seq = opened.writer.next_seq();
    append(opened, time(seq), &payload(seq), true).unwrap();
}

#[test]
fn each_mode_releases_what_it_promises() {
    for (durability, before_flush) in
        [(Durability::Process, 7), (Durability::Trades, 3), (Durability::All, 0)]
    {
        let mut opened = open_on(FakeDisk::new(1), small(durability)).unwrap();
        let mut tail = opened.journal.tail(1);
        fill(&mut opened, 3);
        trade(&mut opened);
        fill(&mut opened, 5);
        trade(&mut opened);
        fill(&mut opened, 7);
        let journal = &opened.journal;
        assert_eq!((journal.written(), journal.released(), journal.flushed()), (7, before_flush, 0));
        assert_eq!(drain(&mut tail), run(1, before_flush));

        let waits = durability != Durability::Process;
        assert_eq!(opened.writer.wants_flush(), waits);
        assert_eq!(opened.flusher.poll().unwrap(), waits);
        assert_eq!(drain(&mut tail), run(before_flush + 1, 7));
        assert!(!opened.writer.wants_flush() && !opened.flusher.poll().unwrap());
    }
}

#[test]
fn a_group_of_trades_costs_one_sync_and_quotes_cost_none() {
    let disk = FakeDisk::new(1);
    let mut opened = open_on(disk.clone(), small(Durability::Trades)).unwrap();
    let before = disk.syncs();
    fill(&mut opened, 5);
    assert!(!opened.flusher.poll().unwrap());
    (0..5).for_each(|_| trade(&mut opened));
    assert!(opened.flusher.poll().unwrap());
    assert_eq!((disk.syncs() - before, opened.journal.released()), (1, 10));
}

#[test]
fn closing_releases_everything_and_ends_all_work() {
    for durability in MODES {
        let mut opened = open_on(FakeDisk::new(1), small(durability)).unwrap();
        fill(&mut opened, 70);
        trade(&mut opened);
        opened.writer.close().unwrap();
        assert_eq!(drain(&mut opened.journal.tail(0)), run(1, 71));
        assert!(!opened.flusher.poll().unwrap() && !opened.preparer.poll().unwrap());
    }
}

#[test]
fn a_refused_record_leaves_no_trace() {
    let Opened { mut writer, journal, .. } = open_on(FakeDisk::new(1), small(Durability::Process)).unwrap();
    assert_eq!(writer.last_time(), None);
    assert_eq!(writer.append(5, &[b"ab", b"", b"c"], false), Ok(1));
    assert_eq!(writer.append(4, &[], false), Err(AppendError::TimeWentBack { time: 4, last_time: 5 }));
    let mebibyte = vec![0; 1 << 20];
    assert_eq!(
        writer.append(9, &[&mebibyte[..]; 1025], false),
        Err(AppendError::TooLarge { bytes: 1025 << 20 })
    );
    assert_eq!(writer.append(9, &[&mebibyte], false), Err(AppendError::NotReady));
    assert!(writer.wants_room());
    assert_eq!(writer.append(5, &[], false), Ok(2));

    let mut tail = journal.tail(1);
    assert_eq!(tail.next().unwrap().unwrap().payload, b"abc");
    assert_eq!(tail.next().unwrap().unwrap().payload, b"");
    assert_eq!(tail.next().unwrap(), None);
}

#[test]
fn with_a_thread_each_no_trade_is_seen_before_it_is_flushed() {
    const RECORDS: u64 = 30_000;
    let is_trade = |seq: u64| fastrand::Rng::with_seed(seq).u8(..20) == 0;
    let folder = tempfile::tempdir().unwrap();
    let Opened { mut writer, mut flusher, mut preparer, journal, .. } =
        open(&folder, Options::default().with_file_bytes(256 << 10)).unwrap();
    let done = AtomicBool::new(false);
    let keep_polling = |poll: &mut dyn FnMut() -> bool| {
        while !done.load(Ordering::Relaxed) {
            if !poll() {
                thread::yield_now();
            }
        }
    };
    thread::scope(|scope| {
        scope.spawn(|| keep_polling(&mut || flusher.poll().unwrap()));
        scope.spawn(|| keep_polling(&mut || preparer.poll().unwrap()));
        scope.spawn(|| keep_polling(&mut || cedola_journal::verify(&folder).unwrap().records == 0));
        let follower = scope.spawn(|| {
            let (mut tail, mut released) = (journal.tail(1), 0);
            for seq in 1..=RECORDS {
                while journal.released() < seq {
                    assert!(!done.load(Ordering::Relaxed));
                    thread::yield_now();
                }
                assert!(!is_trade(seq) || journal.flushed() >= seq, "trade {seq} left early");
                assert_eq!(tail.next().unwrap().unwrap().payload, payload(seq));
                let before = std::mem::replace(&mut released, journal.released());
                assert!(released >= before);
            }
        });
        for seq in 1..=RECORDS {
            while writer.append(time(seq), &[&payload(seq)], is_trade(seq)) == Err(AppendError::NotReady) {
                thread::yield_now();
            }
        }
        let followed = follower.join();
        done.store(true, Ordering::Relaxed);
        followed.unwrap();
    });
    writer.close().unwrap();
    assert_eq!(cedola_journal::verify(&folder).unwrap().records, RECORDS);
}
