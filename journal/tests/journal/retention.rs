//! Archived files read as the originals did, and no crash or fault in archiving loses one.

use std::fs;
use std::path::{Path, PathBuf};

use cedola_journal::{
    Archived, Archiver, Damage, Durability, Error, FakeDisk, Reader, Retention, open, open_on, verify,
    verify_on,
};

use crate::fixture::{
    append, closed_journal, contents, drain, edit, file, fill, place, read_on, run, small, time,
};

fn run_all(archiver: Result<Archiver, Error>) -> Result<Vec<Archived>, Error> {
    let mut archiver = archiver?;
    std::iter::from_fn(|| archiver.archive_next().transpose()).collect()
}

pub(crate) fn archive(folder: impl AsRef<Path>, choose: impl FnOnce(&mut Retention)) -> Vec<PathBuf> {
    let mut retention = Retention::default();
    choose(&mut retention);
    run_all(Archiver::open(folder, &retention)).unwrap().into_iter().map(|archived| archived.file).collect()
}

pub(crate) fn compressed(folder: impl AsRef<Path>, index: u64) -> PathBuf {
    file(folder, index).with_extension("journal.zst")
}

#[test]
fn every_reader_reads_plain_compressed_and_moved_files_alike() {
    let (folder, far) = (closed_journal(160), tempfile::tempdir().unwrap());
    let original = fs::read(file(&folder, 3)).unwrap();
    assert_eq!(archive(&folder, |it| it.before = Some(time(60))), [compressed(&folder, 1)]);
    let head = verify(&folder).unwrap().chain_head.unwrap();
    let moved = archive(&folder, |it| (it.to, it.keep_files) = (Some(far.path().into()), 3));
    assert!(moved.len() == 2 && moved.iter().all(|path| path.starts_with(&far)));
    assert_eq!(archive(&folder, |it| it.keep_files = 1), [3, 4].map(|index| compressed(&folder, index)));
    assert!(!(1..=4).any(|index| file(&folder, index).exists()) && !compressed(&folder, 1).exists());
    assert_eq!(zstd::decode_all(&fs::read(compressed(&folder, 3)).unwrap()[..]).unwrap(), original);

    let summary = verify(&folder).unwrap();
    assert_eq!((summary.records, summary.chain_head), (160, Some(head)));
    let (mut reader, opened) =
        (Reader::open(&folder).unwrap(), open(&folder, small(Durability::All)).unwrap());
    for seq in (3..160).step_by(3) {
        assert_eq!(drain(&mut opened.journal.tail(seq)), run(seq, 160));
        reader.seek(seq).unwrap();
        assert_eq!(read_on(&mut reader), run(seq, 160));
        reader.seek_time(time(seq)).unwrap();
        assert_eq!(read_on(&mut reader), run(seq, 160));
    }
}

#[test]
fn records_that_span_chunks_survive_and_damage_is_placed_in_its_chunk() {
    let (folder, mut rng) = (tempfile::tempdir().unwrap(), fastrand::Rng::with_seed(1));
    let mut opened = open(&folder, small(Durability::Process).with_file_bytes(1 << 20)).unwrap();
    let payloads: Vec<Vec<u8>> = (0..60)
        .map(|at| {
            let mut payload = vec![0; if at == 3 { 600_000 } else { rng.usize(..60_000) }];
            rng.fill(&mut payload);
            append(&mut opened, 0, &payload, false).unwrap();
            payload
        })
        .collect();
    opened.writer.close().unwrap();
    assert_eq!(archive(&folder, |_| {}).len(), 2);
    let mut reader = Reader::open(&folder).unwrap();
    assert!(payloads.iter().all(|payload| reader.next().unwrap().unwrap().payload == payload));
    assert_eq!(verify(&folder).unwrap().records, 60);

    edit(&compressed(&folder, 1), |bytes| bytes[400_000] ^= 1);
    assert!(matches!(verify(&folder), Err(Error::Damaged { seq: 4, damage: Damage::Compressed, .. })));
}

#[test]
fn any_flipped_bit_any_cut_and_the_loss_of_a_compressed_file_are_located() {
    let folder = closed_journal(70);
    let path = archive(&folder, |_| {}).remove(1);
    let (whole, mut rng) = (fs::read(&path).unwrap(), fastrand::Rng::with_seed(2));
    for at in 0..whole.len() {
        let mut flipped = whole.clone();
        flipped[at] ^= 1 << rng.u8(..8);
        for bytes in [&flipped, &whole[..at]] {
            fs::write(&path, bytes).unwrap();
            for error in [verify(&folder).unwrap_err(), open(&folder, small(Durability::All)).unwrap_err()] {
                assert!(
                    matches!(&error, Error::Damaged { file, seq: 31, .. } if *file == path),
                    "{at}: {error}"
                );
            }
        }
    }
    fs::remove_file(&path).unwrap();
    assert!(matches!(verify(&folder), Err(Error::MissingFile { seq: 31, .. })));
}

#[test]
fn an_archive_that_has_moved_is_named_and_can_be_pointed_to() {
    let (folder, far) = (closed_journal(70), tempfile::tempdir().unwrap());
    let moved = archive(&folder, |it| it.to = Some(far.path().into()));
    let old = moved[0].parent().unwrap();
    fs::rename(old, folder.path().join("restored")).unwrap();
    let error = open(&folder, small(Durability::All)).unwrap_err();
    assert!(matches!(error, Error::MissingArchive { seq: 1, folder, .. } if folder == old));
    fs::write(folder.path().join("archive.folders"), "restored\r\n").unwrap();
    assert_eq!(verify(&folder).unwrap().records, 70);
}

#[test]
fn a_damaged_original_a_strange_copy_and_a_second_archiver_are_refused() {
    let (folder, far) = (closed_journal(70), tempfile::tempdir().unwrap());
    let mut retention = Retention::default();
    retention.to = Some(far.path().into());
    let first = Archiver::open(&folder, &retention).unwrap();
    assert!(matches!(Archiver::open(&folder, &retention), Err(Error::BeingArchived { .. })));
    drop(first);

    let strange = compressed(fs::read_dir(&far).unwrap().next().unwrap().unwrap().path(), 1);
    fs::write(&strange, "something else").unwrap();
    assert!(matches!(run_all(Archiver::open(&folder, &retention)), Err(Error::Rewritten { .. })));
    assert_eq!(fs::read(strange).unwrap(), b"something else");

    edit(&file(&folder, 1), |bytes| bytes[place(7).1 + 40] ^= 1);
    let before = contents(&folder);
    let result = run_all(Archiver::open(&folder, &Retention::default()));
    assert!(matches!(result, Err(Error::Damaged { seq: 7, .. })));
    assert_eq!(contents(&folder), before);
}

#[test]
fn archiving_beside_a_writer_and_readers_disturbs_none() {
    let (folder, far) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
    let mut opened = open(&folder, small(Durability::Process)).unwrap();
    let mut tail = opened.journal.tail(1);
    std::thread::scope(|scope| {
        let writer = scope.spawn(|| fill(&mut opened, 900));
        let archiver = scope.spawn(|| {
            for round in 0..12 {
                archive(&folder, |it| it.to = (round % 2 == 1).then(|| far.path().into()));
            }
        });
        while !(writer.is_finished() && archiver.is_finished()) {
            verify(&folder).unwrap();
        }
    });
    archive(&folder, |_| {});
    assert_eq!(drain(&mut tail), run(1, 900));
}

#[test]
fn a_power_cut_at_any_step_of_archiving_loses_nothing_and_the_next_run_finishes() {
    for seed in 0..200 {
        let disk = FakeDisk::new(seed);
        let mut opened = open_on(disk.clone(), small(Durability::All)).unwrap();
        fill(&mut opened, 130);
        opened.flusher.flush_all().unwrap();
        disk.stop_after(Some(seed % 50));
        let _ = run_all(Archiver::on(disk.clone(), &Retention::default()));
        drop(opened);
        disk.cut_power();

        let opened = open_on(disk.clone(), small(Durability::All)).unwrap();
        assert_eq!(drain(&mut opened.journal.tail(1)), run(1, 130), "seed {seed}");
        run_all(Archiver::on(disk.clone(), &Retention::default())).unwrap();
        assert_eq!(verify_on(disk).unwrap().chain_head.unwrap().file(), 4, "seed {seed}");
    }
}

#[test]
fn a_full_disk_leaves_the_original_and_no_draft() {
    let disk = FakeDisk::new(1);
    let mut opened = open_on(disk.clone(), small(Durability::All)).unwrap();
    fill(&mut opened, 40);
    opened.writer.close().unwrap();
    let archiver = Archiver::on(disk.clone(), &Retention::default());
    let used = disk.used_bytes();
    disk.limit_space(Some(used + 250));
    assert!(matches!(run_all(archiver), Err(Error::DiskFull { .. })));
    assert_eq!((disk.used_bytes(), verify_on(disk).unwrap().records), (used, 40));
}
