//! A snapshot is whole or absent, its faults are named, and only pruning removes one unremarked.

use std::fs;

use cedola_journal::{
    Archiver, Durability, Error, FakeDisk, Reader, Retention, Snapshots, open_on, verify, verify_on,
};
use tempfile::TempDir;

use crate::fixture::{closed_journal, edit, fill, payload, small, time};
use crate::tampering::make_newer;

fn with_snapshots(seqs: &[u64]) -> (TempDir, Snapshots) {
    let folder = closed_journal(70);
    let snapshots = Reader::open(&folder).unwrap().snapshots();
    seqs.iter().for_each(|&seq| snapshots.write(seq, time(seq), &payload(seq)).unwrap());
    (folder, snapshots)
}

#[test]
fn any_flipped_bit_any_cut_and_the_loss_of_a_snapshot_are_located() {
    let (folder, snapshots) = with_snapshots(&[10, 40]);
    let path = snapshots.path(40);
    let (whole, mut rng) = (fs::read(&path).unwrap(), fastrand::Rng::with_seed(1));
    for at in 0..whole.len() {
        let mut flipped = whole.clone();
        flipped[at] ^= 1 << rng.u8(..8);
        for bytes in [&flipped, &whole[..at]] {
            fs::write(&path, bytes).unwrap();
            assert!(matches!(verify(&folder), Err(Error::BadSnapshot { file, .. }) if file == path), "{at}");
        }
    }
    fs::remove_file(&path).unwrap();
    assert_eq!(verify(&folder).unwrap().missing_snapshots, [path]);
}

#[test]
fn a_newer_snapshot_is_refused_by_name() {
    let (folder, snapshots) = with_snapshots(&[10]);
    make_newer(&snapshots.path(10), 0);
    for error in [verify(&folder).unwrap_err(), snapshots.read(10).unwrap_err()] {
        assert!(matches!(error, Error::NewerFormat { file, version: 2 } if file == snapshots.path(10)));
    }
}

#[test]
fn archiving_keeps_snapshots_and_pruning_counts_only_sound_ones() {
    let (folder, snapshots) = with_snapshots(&[10, 20, 30, 40]);
    let mut archiver = Archiver::open(&folder, &Retention::default()).unwrap();
    while archiver.archive_next().unwrap().is_some() {}
    assert_eq!(archiver.prune_snapshots(5.try_into().unwrap()).unwrap(), 0);
    edit(&snapshots.path(40), |bytes| bytes[70] ^= 1);
    assert_eq!(archiver.prune_snapshots(2.try_into().unwrap()).unwrap(), 1);
    assert_eq!(snapshots.list().unwrap(), [20, 30, 40]);
    edit(&snapshots.path(40), |bytes| bytes[70] ^= 1);
    assert!(verify(&folder).unwrap().missing_snapshots.is_empty());
}

#[test]
fn a_power_cut_leaves_a_whole_snapshot_or_none_and_keeps_each_that_was_finished() {
    let state = |seq| payload(seq).repeat(100);
    for seed in 0..100 {
        let disk = FakeDisk::new(seed);
        let mut finished = Vec::new();
        for round in 1..=3 {
            let mut opened = open_on(disk.clone(), small(Durability::All)).unwrap();
            fill(&mut opened, 10 * round);
            opened.flusher.flush_all().unwrap();
            disk.stop_after(Some((seed + 5 * round) % 18));
            for seq in [10 * round - 1, 10 * round] {
                let written = opened.journal.snapshots().write(seq, time(seq), &state(seq));
                finished.extend(written.is_ok().then_some(seq));
            }
            drop(opened);
            disk.cut_power();

            assert!(verify_on(disk.clone()).unwrap().missing_snapshots.is_empty(), "seed {seed}");
            let snapshots = Reader::on(disk.clone()).unwrap().snapshots();
            let listed = snapshots.list().unwrap();
            assert!(finished.iter().all(|seq| listed.contains(seq)), "seed {seed}");
            assert!(listed.iter().all(|&seq| snapshots.read(seq).unwrap() == state(seq)), "seed {seed}");
        }
    }
}
