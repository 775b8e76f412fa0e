//! Tails and readers.

use cedola_journal::{Durability, Error, Reader, open, verify};

use crate::fixture::{append, closed_journal, drain, edit, file, fill, payload, read_on, run, small, time};

#[test]
fn a_tail_starts_anywhere_in_stored_mapped_or_future_records() {
    let folder = closed_journal(70);
    let mut opened = open(&folder, small(Durability::Process)).unwrap();
    fill(&mut opened, 120);
    let mut tails: Vec<_> = (1..=160).map(|from| (from, opened.journal.tail(from))).collect();
    for (from, tail) in &mut tails {
        assert_eq!(tail.position().seq(), *from);
        assert_eq!(drain(tail), run(*from, 120));
    }
    fill(&mut opened, 155);
    for (from, tail) in &mut tails {
        assert_eq!(drain(tail), run((*from).max(121), 155));
    }
    assert_eq!(opened.journal.tail(u64::MAX).next().unwrap(), None);
}

#[test]
fn a_position_leads_back_to_its_record_after_its_file_is_retired() {
    let folder = tempfile::tempdir().unwrap();
    let mut opened = open(&folder, small(Durability::Process)).unwrap();
    let mut tail = opened.journal.tail(1);
    let mut positions = Vec::new();
    for seq in 1..=100 {
        positions.push(tail.position());
        fill(&mut opened, seq);
        assert_eq!(drain(&mut tail), [seq]);
        while opened.preparer.poll().unwrap() {}
    }
    assert!(positions.is_sorted());
    let mut rng = fastrand::Rng::with_seed(7);
    for _ in 0..500 {
        let at = rng.usize(..100);
        tail.seek(positions[at]);
        assert_eq!(tail.next().unwrap().unwrap().payload, payload(at as u64 + 1));
    }
    assert_eq!(drain(&mut opened.journal.tail_at(positions[30])), run(31, 100));
}

#[test]
fn a_reader_seeks_by_number_and_by_time() {
    let folder = closed_journal(200);
    let mut reader = Reader::open(&folder).unwrap();
    for seq in (0..=202).rev() {
        reader.seek(seq).unwrap();
        assert_eq!(read_on(&mut reader), run(seq.max(1), 200));
    }
    for from in (-5..=680).step_by(5).chain([i64::MIN, i64::MAX]) {
        reader.seek_time(from).unwrap();
        assert_eq!(read_on(&mut reader), (1..=200).filter(|&seq| time(seq) >= from).collect::<Vec<_>>());
    }
}

#[test]
fn a_reader_follows_through_rolls_a_kill_and_a_close() {
    let folder = tempfile::tempdir().unwrap();
    let mut opened = open(&folder, small(Durability::Trades)).unwrap();
    let mut reader = Reader::open(&folder).unwrap();
    assert_eq!(reader.journal_id(), opened.journal.id());
    assert_eq!(read_on(&mut reader), []);
    fill(&mut opened, 45);
    assert_eq!(read_on(&mut reader), run(1, 45));

    drop(opened);
    let mut opened = open(&folder, small(Durability::Trades)).unwrap();
    fill(&mut opened, 95);
    assert_eq!(read_on(&mut reader), run(46, 95));
    fill(&mut opened, 96);
    opened.writer.close().unwrap();
    assert_eq!(read_on(&mut reader), [96]);
}

#[test]
fn a_record_may_be_far_larger_than_a_file() {
    let folder = tempfile::tempdir().unwrap();
    let mut opened = open(&folder, small(Durability::Process)).unwrap();
    let mut rng = fastrand::Rng::with_seed(3);
    let payloads = [1_000_003, 10, 5_000, 300_000, 0, 3_904, 3_905]
        .map(|bytes| std::iter::repeat_with(|| rng.u8(..)).take(bytes).collect::<Vec<_>>());
    let mut live = opened.journal.tail(1);
    for payload in &payloads {
        while opened.preparer.poll().unwrap() {}
        append(&mut opened, 0, payload, false).unwrap();
        assert_eq!(live.next().unwrap().unwrap().payload, payload);
    }
    opened.writer.close().unwrap();

    let mut stored = open(&folder, small(Durability::Process)).unwrap().journal.tail(1);
    let mut reader = Reader::open(&folder).unwrap();
    for payload in &payloads {
        assert_eq!(stored.next().unwrap().unwrap().payload, payload);
        assert_eq!(reader.next().unwrap().unwrap().payload, payload);
    }
}

#[test]
fn a_flood_and_the_calm_after_it_are_read_back_whole_after_a_kill() {
    const FLOOD: u64 = 6_000;
    let (folder, payload) = (tempfile::tempdir().unwrap(), |seq: u64| vec![seq as u8 | 1; 2_000]);
    let options = small(Durability::Trades).with_file_bytes((3 << 20) + 8);
    let mut opened = open(&folder, options.clone()).unwrap();
    let mut tail = opened.journal.tail(1);
    for seq in 1..=FLOOD + 2_000 {
        // 2 GB a second, and then 2 MB.
        let time = seq * 1_000 + seq.saturating_sub(FLOOD) * 1_000_000;
        append(&mut opened, time as i64, &payload(seq), false).unwrap();
        while opened.preparer.poll().unwrap() {}
        // A tail that lags reads pages which the preparer has let go.
        if seq > 200 {
            assert_eq!(tail.next().unwrap().unwrap().payload, payload(seq - 200));
        }
    }
    drop((opened, tail));
    let opened = open(&folder, options).unwrap();
    let mut tail = opened.journal.tail(1);
    for seq in 1..=FLOOD + 2_000 {
        assert_eq!(tail.next().unwrap().unwrap().payload, payload(seq));
    }
    assert!(tail.next().unwrap().is_none() && opened.torn_tail.is_none());
}

#[test]
fn long_files_are_read_and_checked_in_full() {
    let folder = tempfile::tempdir().unwrap();
    let mut opened = open(&folder, small(Durability::Process).with_file_bytes(2 << 20)).unwrap();
    for last in (100..=20_000).step_by(100) {
        fill(&mut opened, last);
        while opened.preparer.poll().unwrap() {}
        // The preparer keeps the unsynced backlog to about 1 MiB, which is 8,192 of these records.
        assert!(last - opened.journal.flushed() < 9_000);
    }
    assert_eq!(read_on(&mut Reader::open(&folder).unwrap()), run(1, 20_000));
    opened.writer.close().unwrap();

    edit(&file(&folder, 1), |bytes| bytes[15_000 * 128 + 60] ^= 1);
    assert!(matches!(verify(&folder), Err(Error::Damaged { seq: 15_000, .. })));
    edit(&file(&folder, 1), |bytes| bytes.truncate(9_000 * 128 + 60));
    assert!(matches!(verify(&folder), Err(Error::Damaged { seq: 9_000, .. })));
}

#[test]
fn verify_sums_up_a_journal() {
    let folder = closed_journal(70);
    let summary = verify(&folder).unwrap();
    assert_eq!((summary.records, summary.files, summary.bytes), (70, 3, 3 * 128 + 70 * 128 + 2 * 32));
    assert_eq!((summary.first_time, summary.last_time), (Some(0), Some(230)));
    assert_eq!((summary.closed_cleanly, summary.torn_tail), (true, None));

    let empty = verify(closed_journal(0)).unwrap();
    assert_eq!((empty.records, empty.files, empty.first_time, empty.last_time), (0, 1, None, None));
}
