//! Checks a whole journal.

use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use crate::chain::Links;
use crate::folder::Folder;
use crate::format::{FILE_HEADER_BYTES, SEAL_BYTES};
use crate::{ChainHead, Disk, Error, Reader, SnapshotFault, TornTail, torn_tail};

/// Threads that hash files while the caller's checks the records. A few keep up with it.
const MAX_HELPERS: usize = 3;
/// Below this, starting a thread costs more than it saves.
const MIN_SHARED_BYTES: usize = 1 << 20;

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
    /// Snapshots that were taken and are gone, though not by pruning. No record is lost with them.
    pub missing_snapshots: Vec<PathBuf>,
    /// The end of the hash chain. The files after it have only their checksums.
    pub chain_head: Option<ChainHead>,
    /// The time of the first record.
    pub first_time: Option<i64>,
    /// The time of the last record.
    pub last_time: Option<i64>,
    /// Whether the writer closed the journal, rather than still running or having crashed.
    pub closed_cleanly: bool,
    /// What the next opening would drop. Beside a running writer it can be a record in the making.
    pub torn_tail: Option<TornTail>,
}

/// Checks every file, record, snapshot and link of the journal in `folder`, and reports the first damage.
///
/// Like a [`Reader`], it changes nothing and is safe beside a running venue.
pub fn verify(folder: impl AsRef<Path>) -> Result<Summary, Error> {
    verify_on(Folder(folder.as_ref().into()))
}

/// [`verify`] on any disk.
pub fn verify_on(disk: impl Disk) -> Result<Summary, Error> {
    let reader = Reader::on(disk)?;
    // Read first, so that beside a running writer each link is of a file that will be found closed.
    let links = Links::open(reader.files())?;
    let next = AtomicU64::new(1);
    // Files are handed out in order, so the lowest fault that any thread meets is the first.
    let hash_files = || {
        std::iter::repeat_with(|| next.fetch_add(1, Relaxed))
            .take_while(|&index| index <= links.count.into())
            .find_map(|index| links.check_file(index as u32).err().map(|error| (index, error)))
    };
    let (summary, first_fault) = std::thread::scope(|scope| {
        let spawn =
            |_| std::thread::Builder::new().name("hashes".into()).spawn_scoped(scope, hash_files).ok();
        let helpers: Vec<_> = (0..helpers_for(&links)).filter_map(spawn).collect();
        let summary = check_records(reader);
        if summary.is_err() {
            next.store(u64::from(links.count) + 1, Relaxed);
        }
        let own = hash_files();
        let theirs = helpers
            .into_iter()
            .filter_map(|helper| helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        (summary, theirs.chain(own).min_by_key(|(index, _)| *index))
    });
    // A checksum names the very record, so it is reported before a hash.
    let summary = summary?;
    links.require_closed_before(summary.files as u32)?;
    first_fault.map_or(Ok(()), |(_, error)| Err(error))?;
    Ok(Summary { chain_head: links.head()?, ..summary })
}

fn helpers_for(links: &Links) -> usize {
    if links.get(1).is_ok_and(|link| link.bytes * links.count as usize >= MIN_SHARED_BYTES) {
        std::thread::available_parallelism().map_or(0, |cores| MAX_HELPERS.min(cores.get() - 1))
    } else {
        0
    }
}

fn check_records(mut reader: Reader) -> Result<Summary, Error> {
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
                    first_bad_snapshot =
                        first_bad_snapshot.or(match snapshots.read_at(frame.seq, frame.time) {
                            Ok(_) => None,
                            // It has been pruned meanwhile, or will be listed as missing.
                            Err(Error::BadSnapshot { fault: SnapshotFault::Missing, .. }) => None,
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
        missing_snapshots: snapshots.missing()?,
        chain_head: None,
        first_time,
        last_time: first_time.map(|_| reader.last_time()),
        closed_cleanly: reader.mark().closed,
        torn_tail: torn_tail::examine(&mut reader, stop)?,
    })
}
