//! Small journals whose every byte a test can work out.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use cedola_journal::{AppendError, Durability, Error, Opened, Options, Reader, Tail};
use tempfile::TempDir;

pub(crate) const MODES: [Durability; 3] = [Durability::Process, Durability::Trades, Durability::All];
/// A payload of 96 bytes takes 128, so after its header and with its seal a file of 4 KiB holds 30.
pub(crate) const FRAME_BYTES: u64 = 128;
pub(crate) const PER_FILE: u64 = 30;

pub(crate) fn small(durability: Durability) -> Options {
    Options::default().with_durability(durability).with_file_bytes(4096)
}

pub(crate) fn payload(seq: u64) -> Vec<u8> {
    (seq | 1 << 63).to_le_bytes().repeat(12)
}

/// Three records in a row share a time.
pub(crate) fn time(seq: u64) -> i64 {
    (seq / 3 * 10) as i64
}

/// Appends as a venue on one thread does.
pub(crate) fn append(opened: &mut Opened, time: i64, payload: &[u8], lasting: bool) -> Result<u64, Error> {
    loop {
        match opened.writer.append(time, &[payload], lasting) {
            Err(AppendError::NotReady) => assert!(opened.preparer.poll()?),
            appended => return Ok(appended.unwrap()),
        }
    }
}

/// Appends the standard records up to `last`, none of them lasting.
pub(crate) fn fill(opened: &mut Opened, last: u64) {
    for seq in opened.writer.next_seq()..=last {
        assert_eq!(append(opened, time(seq), &payload(seq), false).unwrap(), seq);
    }
}

pub(crate) fn closed_journal(records: u64) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    let mut opened = cedola_journal::open(&folder, small(Durability::Trades)).unwrap();
    fill(&mut opened, records);
    opened.writer.close().unwrap();
    folder
}

pub(crate) fn file(folder: impl AsRef<Path>, index: u64) -> PathBuf {
    folder.as_ref().join(format!("{index:010}.journal"))
}

/// The file and offset of a standard record.
pub(crate) fn place(seq: u64) -> (u64, usize) {
    ((seq - 1) / PER_FILE + 1, (128 + (seq - 1) % PER_FILE * FRAME_BYTES) as usize)
}

pub(crate) fn edit(path: &Path, change: impl FnOnce(&mut Vec<u8>)) {
    let mut bytes = fs::read(path).unwrap();
    change(&mut bytes);
    fs::write(path, bytes).unwrap();
}

pub(crate) fn contents(folder: impl AsRef<Path>) -> BTreeMap<PathBuf, Vec<u8>> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.map(|path| (path.clone(), fs::read(path).unwrap())).collect()
}

/// The numbers of the standard records that a tail has to give.
pub(crate) fn drain(tail: &mut Tail) -> Vec<u64> {
    let mut seqs = Vec::new();
    while let Some(record) = tail.next().unwrap() {
        assert_eq!((record.time, record.payload), (time(record.seq), &payload(record.seq)[..]));
        seqs.push(record.seq);
    }
    seqs
}

pub(crate) fn read_on(reader: &mut Reader) -> Vec<u64> {
    let mut seqs = Vec::new();
    while let Some(record) = reader.next().unwrap() {
        assert_eq!((record.time, record.payload), (time(record.seq), &payload(record.seq)[..]));
        seqs.push(record.seq);
    }
    seqs
}

pub(crate) fn run(first: u64, last: u64) -> Vec<u64> {
    (first..=last).collect()
}
