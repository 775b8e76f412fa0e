//! A journal's files. Random bytes would never pass a checksum, so the input damages a sound journal.

use cedola_journal::{Access, AppendError, Disk, FakeDisk, Opened, Options, Reader, open_on, verify_on};

const RECORDS: u64 = 40;
const SNAPSHOT_AT: u64 = 25;

fn options() -> Options {
    Options::default().with_file_bytes(4 << 10)
}

fn payload(seq: u64) -> Vec<u8> {
    vec![seq as u8; seq as usize * 11]
}

fn sound_journal() -> FakeDisk {
    let disk = FakeDisk::new(1);
    let Opened { mut writer, mut preparer, journal, .. } =
        open_on(disk.clone(), options()).expect("the disk is sound");
    for seq in 1..=RECORDS {
        while writer.append(seq as i64, &[&payload(seq)], true) == Err(AppendError::NotReady) {
            preparer.poll().expect("the disk is sound");
        }
    }
    writer.close().expect("the disk is sound");
    journal.snapshots().write(SNAPSHOT_AT, SNAPSHOT_AT as i64, b"state").expect("the disk is sound");
    disk
}

/// Each five bytes name a file, what to do to it, where, and with which byte.
fn harm(disk: &FakeDisk, input: &[u8]) -> std::io::Result<()> {
    for &[file, action, low, high, byte] in input.as_chunks().0.iter().take(64) {
        let names = disk.list()?;
        let Some(name) = names.get(usize::from(file) % names.len().max(1)) else { break };
        let file = disk.open(name, Access::Write)?;
        let offset = u64::from(u16::from_le_bytes([low, high])) % (file.bytes()? + 1);
        match action % 16 {
            0 => disk.remove(name)?,
            1 => disk.rename(name, &names[usize::from(byte) % names.len()])?,
            2 => file.truncate(offset)?,
            3 => file.write_at(offset, &[byte; 64])?,
            _ => file.write_at(offset, &[byte])?,
        }
    }
    Ok(())
}

/// Nothing gives a record that was not written, and nothing succeeds with one missing.
pub(crate) fn damage(input: &[u8]) {
    let disk = sound_journal();
    harm(&disk, input).expect("the disk is sound");
    if let Ok(summary) = verify_on(disk.clone()) {
        assert_eq!(summary.records, RECORDS);
    }
    if let Ok(mut reader) = Reader::on(disk.clone()) {
        assert!(reader.snapshots().read(SNAPSHOT_AT).ok().is_none_or(|state| state == b"state"));
        for first in [1, 30] {
            if reader.seek(first).is_ok() {
                let mut seq = first;
                while let Ok(record) = reader.next() {
                    let expected = (seq <= RECORDS).then(|| (seq, payload(seq)));
                    assert_eq!(record.map(|record| (record.seq, record.payload.to_vec())), expected);
                    if expected.is_none() {
                        break;
                    }
                    seq += 1;
                }
            }
        }
    }
    // With every file of records gone, nothing shows that there was a journal.
    let has_records = disk.list().is_ok_and(|names| names.iter().any(|name| name.ends_with(".journal")));
    if let Ok(opened) = open_on(disk, options()) {
        assert!(opened.writer.next_seq() == RECORDS + 1 || !has_records);
    }
}

pub(crate) fn damage_seeds() -> Vec<Vec<u8>> {
    (0..8).map(|file| vec![file, 9, 200, 0, 1, file, 9, 9, 0, 0]).collect()
}
