//! Opening a journal for writing: creating it, or finding where it ends and making that end safe.

use std::io::ErrorKind;
use std::path::Path;
use std::sync::{Arc, Mutex, OnceLock};

use crossbeam_queue::ArrayQueue;

use crate::chain::Links;
use crate::closed::check_at_start;
use crate::files::{Files, Header, NamedFile, failure, file_indexes, file_name, sync_folder};
use crate::flusher::Flushing;
use crate::folder::Folder;
use crate::format::{BLOCK_BYTES, Identity, SEAL_BYTES, Start};
use crate::journal::{LiveFile, Shared};
use crate::mark::{Mark, MarkFile};
use crate::preparer::Preparation;
use crate::progress::{CacheLine, Place, Progress};
use crate::{Access, Disk, Error, Flusher, Journal, Options, Preparer, Reader, TornTail, Writer, torn_tail};

/// The parts of a journal that is open for writing. Each can go to a thread of its own.
#[derive(Debug)]
#[non_exhaustive]
pub struct Opened {
    /// Appends.
    pub writer: Writer,
    /// Must be polled for lasting records to be released.
    pub flusher: Flusher,
    /// Must be polled for the writer to have room.
    pub preparer: Preparer,
    /// Makes tails. All the records that were found are on disk and released.
    pub journal: Journal,
    /// What was dropped from the end, if anything.
    pub torn_tail: Option<TornTail>,
    /// Whether the journal is new or its last writer closed it. If not, released records may have been
    /// lost as far as the durability allows, even with no torn tail to show for it.
    pub closed_cleanly: bool,
}

/// Opens the journal in `folder` for writing, creating or recovering it as needed.
///
/// It checks the header and length of every file, the records from the last flushed file onward, and in
/// full each closed file that has changed since its last check (see [`Options::check_all`]).
/// If it finds damage, it changes nothing on disk.
pub fn open(folder: impl AsRef<Path>, options: Options) -> Result<Opened, Error> {
    open_on(Folder(folder.as_ref().into()), options)
}

/// [`open`] on any disk.
pub fn open_on(disk: impl Disk, options: Options) -> Result<Opened, Error> {
    options.check()?;
    let folder_lock = disk.lock().map_err(|cause| match cause.kind() {
        ErrorKind::WouldBlock => Error::InUse { folder: disk.path().into() },
        _ => failure("open the folder", disk.path().into(), cause),
    })?;
    let (files, mark) = find_or_create(Arc::new(disk))?;
    let end = find_end(&files, mark)?;
    let stamps = check_at_start(&files, mark, options.check_all)?;
    refuse_stale_mark(&files, &end)?;

    stamps.iter().for_each(|stamp| stamp.keep(&files));
    let mark_file = MarkFile::open(&*files.disk, mark)?;
    let file = secure(&files, &end)?;
    let (seq, place) = (end.next_seq - 1, end.place);
    let bytes = (options.file_bytes as usize).max(place.offset + SEAL_BYTES);
    let (live, pen) = LiveFile::map(place.file, file.allocate(bytes)?, bytes, place.offset)?;
    let closed_cleanly = mark.closed && mark.seq == seq;
    let mark = Mark { seq, file: place.file, closed: false, ..mark };
    mark_file.store(mark)?;

    let shared = Arc::new(Shared {
        files,
        progress: Progress::new(options.durability, seq, place),
        options,
        time: CacheLine(i64::MIN.into()),
        spare: ArrayQueue::new(1),
        live: Mutex::new(vec![Arc::clone(&live)]),
        halt_reason: OnceLock::new(),
    });
    let folder_lock = Some(folder_lock);
    let flushing = Flushing { shared: Arc::clone(&shared), mark_file, mark, synced: place, folder_lock };
    let flushing = Arc::new(Mutex::new(flushing));
    let preparation =
        Arc::new(Mutex::new(Preparation::new(Arc::clone(&shared), Arc::clone(&flushing), live)));
    Ok(Opened {
        writer: Writer {
            shared: Arc::clone(&shared),
            preparation: Arc::clone(&preparation),
            pen,
            index: place.file,
            next_seq: end.next_seq,
            last_time: end.last_time,
        },
        flusher: Flusher { shared: Arc::clone(&shared), flushing },
        preparer: Preparer { shared: Arc::clone(&shared), preparation },
        journal: Journal(shared),
        torn_tail: end.torn_tail,
        closed_cleanly,
    })
}

/// Returns a journal that has at least its first file. A crash at any step leaves it to be done again.
fn find_or_create(disk: Arc<dyn Disk>) -> Result<(Files, Mark), Error> {
    let mark = match Mark::read(&*disk)? {
        Some(mark) => mark,
        None => {
            let id =
                disk.random_id().map_err(|cause| failure("draw an id for", disk.path().into(), cause))?;
            Mark { journal_id: id, seq: 0, file: 0, closed: true }
        }
    };
    let files = Files { disk, journal_id: mark.journal_id };
    if mark.file > 0 {
        return Ok((files, mark));
    }
    // Files without a mark are refused, so the mark has to be durable first.
    MarkFile::open(&*files.disk, mark)?;
    sync_folder(&*files.disk)?;
    let file = NamedFile::write(&*files.disk, &file_name(1))?;
    let identity = Identity { index: 1, journal_id: mark.journal_id };
    file.write_at(0, &[identity.encode(), Start::FIRST.encode()].concat())?;
    file.sync()?;
    sync_folder(&*files.disk)?;
    Ok((files, Mark { file: 1, ..mark }))
}

/// Where the whole records end.
#[derive(Debug)]
struct End {
    place: Place,
    next_seq: u64,
    last_time: i64,
    /// The end of what the mark vouches for.
    synced: Place,
    torn_tail: Option<TornTail>,
}

fn find_end(files: &Files, mark: Mark) -> Result<End, Error> {
    let (index, start) = follow_headers(files, mark.file);
    let mut reader = Reader::at(files.clone(), mark, index, start);
    let mut synced = Place { file: mark.file, offset: BLOCK_BYTES };
    let stop = loop {
        match reader.peek()? {
            Ok(frame) => {
                reader.take(frame);
                if frame.seq == mark.seq {
                    synced = synced.max(reader.place());
                }
            }
            Err(stop) => break stop,
        }
    };
    let torn_tail = torn_tail::examine(&mut reader, stop)?;
    Ok(End {
        place: reader.place(),
        next_seq: reader.next_seq(),
        last_time: reader.last_time(),
        synced,
        torn_tail,
    })
}

/// The file from which records have to be read: `last`, or the one before the first break in the chain
/// of headers. Reading then runs into the break, and can name the very record at fault.
fn follow_headers(files: &Files, last: u32) -> (u32, Start) {
    let mut reached = (1, Start::FIRST);
    let mut previous_bytes = 0;
    for index in 1..=last {
        let Ok(Header::Started(file, start)) = files.header(index, 0, Access::Follow) else { break };
        let Ok(bytes) = file.bytes() else { break };
        if previous_bytes < start.previous_bytes || start.first_seq < reached.1.first_seq {
            break;
        }
        (reached, previous_bytes) = ((index, start), bytes);
    }
    reached
}

/// The files that recovery is about to write must be neither archived nor in the hash chain.
fn refuse_stale_mark(files: &Files, end: &End) -> Result<(), Error> {
    for index in end.synced.file..=end.place.file {
        if NamedFile::read(&*files.disk, &file_name(index), Access::Follow)?.is_none() {
            return Err(Error::StaleMark { file: files.path(index) });
        }
    }
    Links::open(files)?.require_closed_before(end.place.file)
}

/// Puts every surviving record on the disk and wipes all that follows. Returns the last file.
fn secure(files: &Files, end: &End) -> Result<NamedFile, Error> {
    let unsynced_from = |index| if index == end.synced.file { end.synced.offset } else { BLOCK_BYTES };
    for index in end.synced.file..end.place.file {
        let (_, next) = files.started(index + 1, end.next_seq, Access::Follow)?;
        let file = NamedFile::write(&*files.disk, &file_name(index))?;
        rewrite(&file, unsynced_from(index), file.bytes()?.min(next.previous_bytes) as usize)?;
    }
    let file = NamedFile::write(&*files.disk, &file_name(end.place.file))?;
    rewrite(&file, unsynced_from(end.place.file), end.place.offset)?;
    // Only now that no seal points to them can the later files go.
    for index in file_indexes(&*files.disk)?.into_iter().filter(|&index| index > end.place.file) {
        files.remove(index)?;
    }
    sync_folder(&*files.disk)?;
    Ok(file)
}

/// Cuts `file` off at `to`, and makes it durable from `from` on.
///
/// A sync alone would not do: if the last writer halted on a failed sync, the cache shows pages that
/// count as clean and yet never reached the disk. Writing them again makes them dirty.
fn rewrite(file: &NamedFile, from: usize, to: usize) -> Result<(), Error> {
    const CHUNK_BYTES: usize = 256 << 10;
    file.truncate(to)?;
    let mut buffer = vec![0; CHUNK_BYTES];
    for offset in (from..to).step_by(CHUNK_BYTES) {
        let filled = file.read_at(offset, &mut buffer)?;
        file.write_at(offset, &buffer[..filled])?;
    }
    file.sync()
}
