//! Torn tails are dropped; anything else is found, named and left as it is.

use std::fs;
use std::os::unix::fs::FileExt;
use std::path::{Path, PathBuf};

use cedola_journal::{Damage, Durability, Error, Reader, open, verify};
use tempfile::TempDir;

use crate::fixture::{closed_journal, contents, drain, edit, file, fill, place, read_on, run, small};

fn located(error: Error) -> (PathBuf, u64) {
    match error {
        Error::Damaged { file, seq, .. } | Error::MissingFile { file, seq } => (file, seq),
        other => panic!("not located: {other}"),
    }
}

/// Both `verify` and `open` name file `index` and record `seq`, and change nothing.
#[track_caller]
fn assert_refused(folder: &Path, index: u64, seq: u64) {
    let before = contents(folder);
    assert_eq!(located(verify(folder).unwrap_err()), (file(folder, index), seq));
    assert_eq!(located(open(folder, small(Durability::Trades)).unwrap_err()), (file(folder, index), seq));
    assert_eq!(contents(folder), before);
}

/// A killed writer's journal of 20 records, flushed up to `flushed`.
fn killed_journal(flushed: u64) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    let mut opened = open(&folder, small(Durability::All)).unwrap();
    fill(&mut opened, flushed);
    opened.flusher.poll().unwrap();
    fill(&mut opened, 20);
    folder
}

#[test]
fn a_flipped_bit_in_any_byte_is_found_and_located() {
    let folder = closed_journal(65);
    let mut rng = fastrand::Rng::with_seed(1);
    for index in 1..=3 {
        let path = file(&folder, index);
        let handle = fs::File::options().write(true).open(&path).unwrap();
        for (offset, byte) in (0_u64..).zip(fs::read(&path).unwrap()) {
            handle.write_all_at(&[byte ^ 1 << rng.u8(..8)], offset).unwrap();
            match verify(&folder).unwrap_err() {
                Error::NewerFormat { file, .. } => assert!(file == path && (8..12).contains(&offset)),
                error => {
                    let seq = (index - 1) * 30 + 1 + offset.saturating_sub(128) / 128;
                    assert_eq!(located(error), (path.clone(), seq), "byte {offset}");
                }
            }
            handle.write_all_at(&[byte], offset).unwrap();
        }
    }
    assert_eq!(verify(&folder).unwrap().records, 65);
}

#[test]
fn a_truncated_file_is_refused() {
    let cuts =
        [(1, 0, 1), (1, 3999, 31), (2, 100, 31), (2, 128 * 5, 35), (3, 128, 61), (3, 128 * 11 - 1, 70)];
    for (index, length, seq) in cuts {
        let folder = closed_journal(70);
        edit(&file(&folder, index), |bytes| bytes.truncate(length));
        assert_refused(folder.path(), index, seq);
    }
}

#[test]
fn a_missing_first_middle_or_last_file_is_refused() {
    for (index, seq) in [(1, 1), (2, 31), (3, 61)] {
        let folder = closed_journal(70);
        fs::remove_file(file(&folder, index)).unwrap();
        assert_refused(folder.path(), index, seq);
    }
    let folder = closed_journal(5);
    fs::remove_file(file(&folder, 1)).unwrap();
    assert_refused(folder.path(), 1, 1);
}

#[test]
fn a_record_cut_out_of_the_middle_is_refused() {
    for seq in [40, 65] {
        let folder = closed_journal(70);
        let (index, offset) = place(seq);
        edit(&file(&folder, index), |bytes| drop(bytes.drain(offset..offset + 128)));
        assert_refused(folder.path(), index, seq);
    }
}

#[test]
fn a_swapped_or_foreign_file_is_refused() {
    let (folder, other) = (closed_journal(100), closed_journal(100));
    for (source, expected) in
        [(file(&folder, 3), Damage::Misnamed { index: 3 }), (file(&other, 2), Damage::OtherJournal)]
    {
        fs::copy(source, file(&folder, 2)).unwrap();
        assert_refused(folder.path(), 2, 31);
        assert!(matches!(verify(&folder), Err(Error::Damaged { damage, .. }) if damage == expected));
    }
}

#[test]
fn damage_in_an_old_file_stops_a_tail_there_but_not_a_reader_that_seeks_past_it() {
    let folder = closed_journal(100);
    let journal = open(&folder, small(Durability::Trades)).unwrap().journal;
    edit(&file(&folder, 2), |bytes| bytes[place(40).1 + 50] ^= 1);
    assert_refused(folder.path(), 2, 40);
    let mut tail = journal.tail(39);
    assert_eq!(tail.next().unwrap().unwrap().seq, 39);
    let expected = "is damaged at sequence number 40 (byte 1280): the record's checksum is wrong";
    for _ in 0..2 {
        assert_eq!(
            tail.next().unwrap_err().to_string(),
            format!("{} {expected}", file(&folder, 2).display())
        );
    }
    fs::remove_file(file(&folder, 2)).unwrap();
    let mut reader = Reader::open(&folder).unwrap();
    reader.seek(61).unwrap();
    assert_eq!(read_on(&mut reader), run(61, 100));
    reader.seek(45).unwrap();
    assert_eq!(located(reader.next().unwrap_err()), (file(&folder, 2), 31));
}

#[test]
fn a_newer_format_is_refused_by_name() {
    let folder = closed_journal(5);
    edit(&file(&folder, 1), |bytes| bytes[8] = 2);
    let expected = "has journal format 2, which is newer than format 1 of this program";
    for refusal in [verify(&folder).unwrap_err(), open(&folder, small(Durability::All)).unwrap_err()] {
        assert_eq!(refusal.to_string(), format!("{} {expected}", file(&folder, 1).display()));
    }
}

#[test]
fn the_mark_survives_one_bad_slot_but_is_not_guessed() {
    let folder = closed_journal(5);
    let mark = folder.path().join("flushed.mark");
    edit(&mark, |bytes| bytes[4096 + 24] ^= 1);
    assert!(verify(&folder).unwrap().closed_cleanly);
    edit(&mark, |bytes| bytes[24] ^= 1);
    assert!(matches!(verify(&folder), Err(Error::MarkLost { .. })));
    fs::remove_file(mark).unwrap();
    assert!(matches!(open(&folder, small(Durability::All)), Err(Error::MarkLost { .. })));
}

#[test]
fn a_torn_tail_is_dropped_and_the_good_records_behind_it_never_return() {
    let folder = killed_journal(10);
    let offset = place(11).1;
    edit(&file(&folder, 1), |bytes| bytes[offset + 64..offset + 128].fill(0));
    let found = verify(&folder).unwrap().torn_tail;

    let mut opened = open(&folder, small(Durability::All)).unwrap();
    let torn = opened.torn_tail.take().unwrap();
    assert_eq!((&torn.file, torn.offset, torn.seq), (&file(&folder, 1), offset as u64, 11));
    assert!((1277..=1280).contains(&torn.bytes), "ten records, whose last checksum may end in zeros");
    assert_eq!(found, Some(torn));
    // The new record 11 ends exactly where the old record 12 began.
    fill(&mut opened, 11);
    drop(opened);

    let opened = open(&folder, small(Durability::All)).unwrap();
    assert_eq!((drain(&mut opened.journal.tail(1)), opened.torn_tail), (run(1, 11), None));
}

#[test]
fn after_a_kill_damage_to_the_last_flushed_record_is_no_torn_tail() {
    let folder = killed_journal(20);
    edit(&file(&folder, 1), |bytes| bytes[place(20).1 + 40] ^= 4);
    assert_refused(folder.path(), 1, 20);
}

#[test]
fn later_records_vouch_for_flushed_ones_when_the_mark_is_stale() {
    let folder = killed_journal(10);
    edit(&folder.path().join("flushed.mark"), |bytes| bytes[4096..].fill(0));
    edit(&file(&folder, 1), |bytes| bytes[place(10).1..place(11).1].fill(0));
    assert_refused(folder.path(), 1, 10);
}

#[test]
fn mangled_files_give_true_records_or_an_error() {
    let original = closed_journal(70);
    let files = contents(&original);
    for seed in 0..150 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let folder = tempfile::tempdir().unwrap();
        for (path, mut bytes) in files.clone() {
            let at = rng.usize(..bytes.len());
            let range = at..rng.usize(at..bytes.len());
            match rng.u8(..10) {
                0 => bytes.truncate(at),
                1 => rng.fill(&mut bytes[range]),
                2 => bytes[range].fill(0xff),
                3 => bytes.extend_from_within(range),
                _ => {}
            }
            fs::write(folder.path().join(path.file_name().unwrap()), bytes).unwrap();
        }
        if let Ok(summary) = verify(&folder) {
            assert_eq!(summary.records, 70, "seed {seed}");
            assert_eq!(
                drain(&mut open(&folder, small(Durability::All)).unwrap().journal.tail(1)),
                run(1, 70)
            );
        } else if let Ok(opened) = open(&folder, small(Durability::All)) {
            let mut tail = opened.journal.tail(1);
            while let Ok(record) = tail.next() {
                let record = record.expect("a tail meets the damage before the end");
                assert_eq!(record.payload, crate::fixture::payload(record.seq), "seed {seed}");
            }
        }
    }
}
