//! A disk that is full, or that fails.

use cedola_journal::{AppendError, Durability, Error, FakeDisk, open_on, verify_on};

use crate::fixture::{MODES, append, drain, fill, payload, run, small, time};

#[test]
fn a_full_disk_is_named_and_the_room_already_made_stays_usable() {
    let disk = FakeDisk::new(1);
    let mut opened = open_on(disk.clone(), small(Durability::All)).unwrap();
    disk.limit_space(Some(disk.used_bytes() + 1000));
    let refusal = loop {
        if let Err(error) = opened.preparer.poll() {
            break error.to_string();
        }
    };
    assert!(
        refusal.starts_with("the disk is full: cannot allocate fake-disk/0000000002.journal"),
        "{refusal}"
    );

    fill(&mut opened, 30);
    assert!(matches!(append(&mut opened, time(31), &payload(31), true), Err(Error::DiskFull { .. })));
    assert!(opened.flusher.poll().unwrap());
    assert_eq!(opened.journal.released(), 30);
    opened.writer.close().unwrap();
    assert_eq!(verify_on(disk).unwrap().records, 30);
}

#[test]
fn a_record_too_large_for_the_disk_does_not_cost_the_next_file() {
    let disk = FakeDisk::new(1);
    let mut opened = open_on(disk.clone(), small(Durability::Process)).unwrap();
    while opened.preparer.poll().unwrap() {}
    disk.limit_space(Some(disk.used_bytes()));
    assert!(matches!(append(&mut opened, 0, &[1; 10_000], false), Err(Error::DiskFull { .. })));
    fill(&mut opened, 60);
    disk.limit_space(None);
    fill(&mut opened, 100);
    assert_eq!(drain(&mut opened.journal.tail(1)), run(1, 100));
}

#[test]
fn after_a_failed_sync_nothing_more_is_released() {
    for durability in MODES {
        let disk = FakeDisk::new(1);
        let mut opened = open_on(disk.clone(), small(durability)).unwrap();
        fill(&mut opened, 31);
        append(&mut opened, time(32), &payload(32), true).unwrap();
        let released = opened.journal.released();
        disk.fail_syncs(true);
        let failure = loop {
            if let Err(error) = opened.flusher.poll().and_then(|_| opened.preparer.poll()) {
                break error;
            }
        };
        assert!(matches!(failure, Error::SyncFailed { .. }));

        disk.fail_syncs(false);
        assert_eq!(opened.writer.append(time(33), &[], false), Err(AppendError::Halted));
        assert_eq!(
            opened.flusher.poll().unwrap_err().to_string(),
            format!("the journal has halted: {failure}")
        );
        assert!(matches!(opened.preparer.poll(), Err(Error::Halted { .. })));
        assert!(matches!(opened.writer.close(), Err(Error::Halted { .. })));
        assert_eq!(opened.journal.released(), released);
    }
}

#[test]
fn pages_lost_by_a_failed_sync_are_written_again_before_a_restart_releases_them() {
    for seed in 0..20 {
        let disk = FakeDisk::new(seed);
        let options = small(Durability::All).with_file_bytes(64 << 10);
        let mut opened = open_on(disk.clone(), options.clone()).unwrap();
        fill(&mut opened, 200);
        disk.fail_syncs(true);
        opened.flusher.poll().unwrap_err();
        drop(opened);

        disk.fail_syncs(false);
        assert_eq!(open_on(disk.clone(), options).unwrap().journal.released(), 200);
        disk.cut_power();
        assert_eq!(verify_on(disk).unwrap().records, 200, "seed {seed}");
    }
}
