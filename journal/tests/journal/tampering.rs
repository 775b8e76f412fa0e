//! What the hash chain notices, and what a start checks of closed files.

use std::fs;
use std::path::Path;

use cedola_journal::{ChainHead, Durability, Error, Reader, open, verify};

use crate::fixture::{closed_journal, contents, edit, file, fill, place, small};
use crate::retention::{archive, compressed};

const CHAIN: &str = "hashes.chain";

fn link_all(folder: impl AsRef<Path>) -> ChainHead {
    let chain = Reader::open(&folder).unwrap().chain();
    while chain.extend().unwrap() {}
    verify(folder).unwrap().chain_head.unwrap()
}

fn confirm(folder: impl AsRef<Path>, head: ChainHead) -> Result<(), Error> {
    Reader::open(folder).unwrap().chain().confirm(head)
}

/// Changes a record, and gives it the checksum that goes with that.
fn forge(folder: impl AsRef<Path>, seq: u64) {
    let (index, at) = place(seq);
    edit(&file(folder, index), |bytes| {
        bytes[at + 40] ^= 1;
        let crc = crc32c::crc32c_append(0x4867_4bc7, &bytes[at..at + 124]);
        bytes[at + 124..at + 128].copy_from_slice(&crc.to_le_bytes());
    });
}

/// Gives the block at `at` format 2.
pub(crate) fn make_newer(path: &Path, at: usize) {
    edit(path, |bytes| {
        bytes[at + 8] = 2;
        let crc = crc32c::crc32c(&bytes[at..at + 60]);
        bytes[at + 60..at + 64].copy_from_slice(&crc.to_le_bytes());
    });
}

#[test]
fn the_head_is_the_documented_hash_and_stays_good_as_the_journal_grows() {
    let folder = closed_journal(70);
    let head = link_all(&folder);
    let expected = (1..=2).fold(blake3::Hash::from_bytes([0; 32]), |link, index| {
        let contents = blake3::hash(&fs::read(file(&folder, index)).unwrap());
        blake3::hash(&[*link.as_bytes(), *contents.as_bytes()].concat())
    });
    assert_eq!(format!("2:{expected}").parse(), Ok(head));
    assert!(
        ["", "2", "2:ab", &format!("0:{expected}")].iter().all(|text| text.parse::<ChainHead>().is_err())
    );

    let mut opened = open(&folder, small(Durability::All)).unwrap();
    fill(&mut opened, 130);
    opened.writer.close().unwrap();
    assert_eq!(link_all(&folder).file(), 4);
    confirm(&folder, head).unwrap();
}

#[test]
fn a_file_rewritten_with_good_checksums_fails_the_chain_and_a_rebuilt_chain_fails_the_kept_head() {
    let folder = closed_journal(100);
    let head = link_all(&folder);
    forge(&folder, 40);
    for error in [verify(&folder).unwrap_err(), open(&folder, small(Durability::All)).unwrap_err()] {
        assert!(matches!(error, Error::Rewritten { file: path, seq: 31 } if path == file(&folder, 2)));
    }
    fs::remove_file(folder.path().join(CHAIN)).unwrap();
    assert!(matches!(confirm(&folder, head), Err(Error::ChainTooShort { links: 0, wanted: 3, .. })));
    link_all(&folder);
    assert!(matches!(confirm(&folder, head), Err(Error::OtherHead { .. })));
}

#[test]
fn a_damaged_chain_is_located_stops_no_start_and_a_torn_link_is_made_again() {
    let folder = closed_journal(100);
    let (head, chain) = (link_all(&folder), folder.path().join(CHAIN));
    edit(&chain, |bytes| bytes[2 * 64 + 30] ^= 1);
    assert_eq!(verify(&folder).unwrap().chain_head.unwrap().file(), 2);
    assert_eq!(link_all(&folder), head);
    edit(&chain, |bytes| bytes[64 + 30] ^= 1);
    assert!(matches!(verify(&folder), Err(Error::ChainDamaged { link: 2, .. })));
    open(&folder, small(Durability::All).with_check_all(true)).unwrap();
}

#[test]
fn a_journal_that_is_rolled_back_behind_its_chain_or_its_archive_is_refused() {
    let folder = closed_journal(40);
    let old = contents(&folder);
    let mut opened = open(&folder, small(Durability::All)).unwrap();
    fill(&mut opened, 70);
    opened.writer.close().unwrap();
    archive(&folder, |_| {});
    let mark = folder.path().join("flushed.mark");
    fs::write(&mark, &old[&mark]).unwrap();
    assert!(matches!(open(&folder, small(Durability::All)), Err(Error::StaleMark { .. })));

    fs::remove_file(file(&folder, 3)).unwrap();
    fs::write(file(&folder, 2), &old[&file(&folder, 2)]).unwrap();
    assert!(matches!(verify(&folder), Err(Error::StaleMark { .. })));
    assert!(matches!(open(&folder, small(Durability::All)), Err(Error::StaleMark { .. })));
}

#[test]
fn a_start_checks_a_closed_file_that_has_changed_even_if_its_old_time_is_put_back() {
    let folder = closed_journal(100);
    link_all(&folder);
    let (path, copy) = (file(&folder, 2), folder.path().join("copy"));
    fs::copy(&path, &copy).unwrap();
    edit(&copy, |bytes| bytes[place(40).1 + 50] ^= 1);
    let modified = fs::metadata(&path).unwrap().modified().unwrap();
    fs::File::open(&copy).unwrap().set_modified(modified).unwrap();
    fs::rename(copy, &path).unwrap();

    let before = contents(&folder);
    let error = open(&folder, small(Durability::All)).unwrap_err();
    assert!(matches!(error, Error::Damaged { file, seq: 40, .. } if file == path));
    assert_eq!(contents(&folder), before);
}

#[test]
fn a_start_reads_an_unchanged_file_again_only_if_told_to() {
    let folder = closed_journal(100);
    open(&folder, small(Durability::All)).unwrap().writer.close().unwrap();
    link_all(&folder);
    // A link that no longer matches stands for decay, which no file's times show.
    edit(&folder.path().join(CHAIN), |bytes| {
        bytes[30] ^= 1;
        let crc = crc32c::crc32c(&bytes[..60]);
        bytes[60..64].copy_from_slice(&crc.to_le_bytes());
    });
    open(&folder, small(Durability::All)).unwrap().writer.close().unwrap();
    let result = open(&folder, small(Durability::All).with_check_all(true));
    assert!(matches!(result, Err(Error::Rewritten { seq: 1, .. })));
}

#[test]
fn a_newer_chain_or_compressed_file_is_refused_by_name() {
    for is_chain in [true, false] {
        let folder = closed_journal(70);
        archive(&folder, |_| {});
        let (path, at) = if is_chain { (folder.path().join(CHAIN), 0) } else { (compressed(&folder, 2), 8) };
        make_newer(&path, at);
        assert!(matches!(verify(&folder), Err(Error::NewerFormat { file, version: 2 }) if file == path));
    }
}
