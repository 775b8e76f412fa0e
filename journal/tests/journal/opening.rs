//! Creating, locking, closing and reopening.

use std::fs;

use cedola_journal::{Durability, Error, Options, Reader, open, verify};

use crate::fixture::{MODES, closed_journal, contents, drain, file, fill, run, small, time};

#[test]
fn three_runs_keep_every_record_whether_closed_or_killed() {
    for close in [true, false] {
        let parent = tempfile::tempdir().unwrap();
        let folder = parent.path().join("segments/cash");
        for (round, durability) in (0..).zip(MODES) {
            let mut opened = open(&folder, small(durability)).unwrap();
            assert_eq!((opened.closed_cleanly, &opened.torn_tail), (close || round == 0, &None));
            assert_eq!(opened.writer.last_time(), (round > 0).then(|| time(round * 40)));
            assert_eq!(opened.journal.flushed(), round * 40);
            assert_eq!(drain(&mut opened.journal.tail(1)), run(1, round * 40));
            fill(&mut opened, round * 40 + 40);
            if close {
                opened.writer.close().unwrap();
            }
        }
        assert_eq!(verify(&folder).unwrap().records, 120);
    }
}

#[test]
fn a_second_writer_is_refused_until_the_first_closes() {
    let folder = tempfile::tempdir().unwrap();
    let first = open(&folder, small(Durability::Trades)).unwrap();
    let refusal = open(&folder, small(Durability::Trades)).unwrap_err();
    assert_eq!(
        refusal.to_string(),
        format!("the journal in {} is in use by another writer", folder.path().display())
    );
    first.writer.close().unwrap();
    open(&folder, small(Durability::Trades)).unwrap();
}

#[test]
fn closing_gives_back_the_unused_space() {
    let folder = tempfile::tempdir().unwrap();
    let mut opened = open(&folder, small(Durability::Trades)).unwrap();
    fill(&mut opened, 32);
    while opened.preparer.poll().unwrap() {}
    assert!(file(&folder, 3).exists());
    opened.writer.close().unwrap();
    let lengths: Vec<_> = contents(&folder).values().map(Vec::len).collect();
    assert_eq!(lengths, [128 + 30 * 128 + 32, 128 + 2 * 128, 4096 + 64]);
}

#[test]
fn a_place_without_a_journal_is_named() {
    let folder = tempfile::tempdir().unwrap();
    let plain_file = folder.path().join("notes.txt");
    fs::write(&plain_file, "no journal").unwrap();
    for path in [folder.path(), &folder.path().join("absent"), &plain_file] {
        assert_eq!(
            verify(path).unwrap_err().to_string(),
            format!("there is no journal in {}", path.display())
        );
        assert!(matches!(Reader::open(path), Err(Error::NoJournal { .. })));
    }
    assert!(matches!(open(&plain_file, Options::default()), Err(Error::Io { .. })));
}

#[test]
fn the_file_size_has_limits_and_may_change() {
    let folder = closed_journal(20);
    for file_bytes in [0, 4095, (1 << 30) + 1] {
        let refusal = open(&folder, Options::default().with_file_bytes(file_bytes));
        assert!(matches!(refusal, Err(Error::FileBytesOutOfRange { .. })));
    }
    for (file_bytes, last) in [(20_001, 100), (4096, 140)] {
        let mut opened = open(&folder, Options::default().with_file_bytes(file_bytes)).unwrap();
        fill(&mut opened, last);
        opened.writer.close().unwrap();
    }
    let summary = verify(&folder).unwrap();
    assert_eq!((summary.records, summary.files), (140, 3));
}

#[test]
fn durabilities_have_names() {
    for (durability, name) in MODES.into_iter().zip(["process", "trades", "all"]) {
        assert_eq!((durability.to_string().as_str(), name.parse()), (name, Ok(durability)));
    }
    assert_eq!(Durability::default(), Durability::Trades);
    let refusal = "fast".parse::<Durability>().unwrap_err().to_string();
    assert_eq!(refusal, "unknown durability `fast`: expected `process`, `trades` or `all`");
}

/// Builds a file from `docs/journal.md` alone, so that the format cannot drift unnoticed.
#[test]
fn the_bytes_are_as_documented() {
    let folder = tempfile::tempdir().unwrap();
    let mut opened = open(&folder, small(Durability::Trades)).unwrap();
    opened.writer.append(-2, &[b"bond!"], false).unwrap();
    opened.writer.close().unwrap();

    let id = opened.journal.id();
    let checksummed = |mut bytes: Vec<u8>, length: usize, initial: u32| {
        bytes.resize(length - 4, 0);
        bytes.extend(crc32c::crc32c_append(initial, &bytes).to_le_bytes());
        bytes
    };
    let identity = [&b"CEDOLAJ\n"[..], &[1, 0, 0, 0], &[1, 0, 0, 0], &id.to_le_bytes()].concat();
    let start = [1, i64::MIN, 0].map(i64::to_le_bytes).concat();
    let odd = 0x9e37_79b9_7f4a_7c15_u64;
    let check =
        (((1 ^ id).wrapping_mul(odd).rotate_left(32) ^ (5 | 1 << 32)).wrapping_mul(odd) >> 32) as u32 | 1;
    let numbers = [5 | 1 << 32, 1, -2].map(i64::to_le_bytes).concat();
    let record = [&numbers[..], &check.to_le_bytes(), b"bond!"].concat();
    let expected =
        [checksummed(identity, 64, 0), checksummed(start, 64, 0), checksummed(record, 40, 0x4867_4bc7)];
    assert_eq!(fs::read(file(&folder, 1)).unwrap(), expected.concat());
}
