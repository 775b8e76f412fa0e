//! Checks a whole journal.

use std::path::Path;

use crate::folder::Folder;
use crate::format::{FILE_HEADER_BYTES, SEAL_BYTES};
use crate::{Disk, Error, Reader, SnapshotFault, TornTail, torn_tail};

/// What a sound journal holds.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Summary {
    /// The number of records, which is also the last sequence number.
    pub records: u64,
    /// The number of files that the writer has reached.
    pub files: u64,
    /// The bytes in use in those files, headers included.
    pub bytes: u64,
    /// The number of snapshots.
    pub snapshots: u64,
    /// The time of the first record.
    pub first_time: Option<i64>,
    /// The time of the last record.
    pub last_time: Option<i64>,
    /// Whether the writer closed the journal, rather than still running or having crashed.
    pub closed_cleanly: bool,
    /// What the next opening would drop. Beside a running writer it can be a record in the making.
    pub torn_tail: Option<TornTail>,
}

/// Checks every file, record and snapshot of the journal in `folder`, and reports the first damage.
///
/// Like a [`Reader`], it changes nothing and is safe beside a running venue.
pub fn verify(folder: impl AsRef<Path>) -> Result<Summary, Error> {
    verify_on(Folder(folder.as_ref().into()))
}

/// [`verify`] on any disk.
pub fn verify_on(disk: impl Disk) -> Result<Summary, Error> {
    let mut reader = Reader::on(disk)?;
    // Listed first, so that beside a running writer each is of a record that will be met.
    let snapshots = reader.snapshots();
    let listed = snapshots.list()?;
    let (mut unmet, mut first_bad_snapshot) = (&listed[..], None);
    let mut first_time = None;
    let mut record_bytes = 0;
    let stop = loop {
        match reader.peek()? {
            Ok(frame) => {
                first_time.get_or_insert(frame.time);
                record_bytes += frame.bytes() as u64;
                if unmet.first() == Some(&frame.seq) {
                    unmet = &unmet[1..];
                    first_bad_snapshot = first_bad_snapshot.or(match snapshots.read_alone(frame.seq) {
                        Ok((time, _)) => {
                            (time != frame.time).then(|| snapshots.fault(frame.seq, SnapshotFault::Foreign))
                        }
                        Err(error) => Some(error),
                    });
                }
                reader.take(frame);
            }
            Err(stop) => break stop,
        }
    };
    // Damage to a record matters more, so it is reported first.
    first_bad_snapshot
        .or(unmet.first().map(|&seq| snapshots.fault(seq, SnapshotFault::Foreign)))
        .map_or(Ok(()), Err)?;
    let files = u64::from(reader.place().file);
    Ok(Summary {
        records: reader.next_seq() - 1,
        files,
        bytes: record_bytes + files * FILE_HEADER_BYTES as u64 + (files - 1) * SEAL_BYTES as u64,
        snapshots: listed.len() as u64,
        first_time,
        last_time: first_time.map(|_| reader.last_time()),
        closed_cleanly: reader.mark().closed,
        torn_tail: torn_tail::examine(&mut reader, stop)?,
    })
}
