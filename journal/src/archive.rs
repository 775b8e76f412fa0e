//! Compressing closed files, and moving them to another folder.
//!
//! A copy is written as a draft, synced, read back against the hash chain and named durably. Only then does
//! the original go. A crash at any step leaves one whole copy or two, and the next run finishes the job.

use std::fs::{File, TryLockError};
use std::path::{Path, PathBuf};

use crate::chain::Links;
use crate::closed::{Stamp, check_records};
use crate::compressed::compress;
use crate::files::{Files, NamedFile, failure, file_indexes, file_name, sync_folder};
use crate::folder::{Folder, create_folder};
use crate::locations::{compressed_indexes, compressed_name, remember};
use crate::mark::Mark;
use crate::{Access, Chain, Disk, Error, Reader, Snapshots};

const LOCK: &str = "archive.lock";
const DRAFT: &str = "archive.draft";

/// Which closed files to archive, and where. By default all are compressed where they are.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Retention {
    /// Moves them to a folder inside this one, named after the journal's id. Moved files move no further.
    pub to: Option<PathBuf>,
    /// Only files whose records all precede this time.
    pub before: Option<i64>,
    /// Leaves so many of the newest closed files alone.
    pub keep_files: u32,
}

/// A file that has been archived.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Archived {
    /// Where it is now.
    pub file: PathBuf,
    /// Its length before.
    pub bytes_before: u64,
    /// Its length now.
    pub bytes_after: u64,
}

/// Archives a journal's closed files one by one, in under 2 MiB of memory. It is safe beside a running writer.
#[derive(Debug)]
pub struct Archiver {
    files: Files,
    mark: Mark,
    links: Links,
    destination: Option<Folder>,
    before: Option<i64>,
    chosen: std::vec::IntoIter<u32>,
    _lock: Option<File>,
}

impl Archiver {
    /// Keeps other archivers out, brings the hash chain up to date and chooses the files.
    pub fn open(folder: impl AsRef<Path>, retention: &Retention) -> Result<Self, Error> {
        let (reader, path) = (Reader::open(&folder)?, folder.as_ref().join(LOCK));
        let lock = File::options().create(true).append(true).open(&path);
        let lock = lock.map_err(|cause| failure("open", path.clone(), cause))?;
        lock.try_lock().map_err(|error| match error {
            TryLockError::WouldBlock => Error::BeingArchived { folder: folder.as_ref().into() },
            TryLockError::Error(cause) => failure("lock", path, cause),
        })?;
        Self::new(reader.files().clone(), retention, Some(lock))
    }

    /// [`Archiver::open`] on any disk. The caller sees to it that there is only one.
    pub fn on(disk: impl Disk, retention: &Retention) -> Result<Self, Error> {
        Self::new(Reader::on(disk)?.files().clone(), retention, None)
    }

    fn new(files: Files, retention: &Retention, lock: Option<File>) -> Result<Self, Error> {
        let (mark, chain) = (Mark::settled(&files)?, Chain(files.clone()));
        while chain.extend()? {}
        let mut chosen = file_indexes(&*files.disk)?;
        let destination = retention.to.as_ref().map(|to| make_destination(&files, to)).transpose()?;
        if destination.is_some() {
            chosen.extend(compressed_indexes(&*files.disk)?);
            chosen.sort_unstable();
            chosen.dedup();
        }
        chosen.retain(|&index| index < mark.file.saturating_sub(retention.keep_files));
        let (links, before, chosen) = (Links::open(&files)?, retention.before, chosen.into_iter());
        Ok(Self { files, mark, links, destination, before, chosen, _lock: lock })
    }

    /// Archives the next chosen file, if there is one. A damaged file is an error, and stays as it is.
    pub fn archive_next(&mut self) -> Result<Option<Archived>, Error> {
        let Some(index) = self.chosen.next() else { return Ok(None) };
        check_records(&self.files, self.mark, index)?;
        let (_, next) = self.files.started(index + 1, 0, Access::Read)?;
        if self.before.is_some_and(|before| next.previous_time >= before) {
            return Ok(None);
        }
        let (source, _) = self.files.started(index, 0, Access::Read)?;
        self.links.check_copy(index, &source)?;
        let copy = self.copy(index, &source)?;
        let stored_bytes = |file: &NamedFile| file.raw.bytes().map_err(file.failed("measure"));
        let (bytes_before, bytes_after) = (stored_bytes(&source)?, stored_bytes(&copy)?);

        let home = &*self.files.disk;
        // The copy that readers prefer goes last.
        let moved = self.destination.as_ref().map(|_| compressed_name(index));
        for name in moved.into_iter().chain([file_name(index)]) {
            match home.remove(&name) {
                Err(cause) if cause.kind() != std::io::ErrorKind::NotFound => {
                    return Err(failure("remove", home.path().join(name), cause));
                }
                _ => {}
            }
        }
        sync_folder(home)?;
        Ok(Some(Archived { file: copy.path, bytes_before, bytes_after }))
    }

    /// Returns a checked and durable compressed copy of `source`.
    fn copy(&self, index: u32, source: &NamedFile) -> Result<NamedFile, Error> {
        let disk = self.destination.as_ref().map_or(&*self.files.disk, |folder| folder);
        let name = compressed_name(index);
        let checked = |name: &str| {
            let file = NamedFile::read_compressed(disk, name)?;
            let gone = || failure("open", disk.path().join(name), std::io::ErrorKind::NotFound.into());
            let file = file.ok_or_else(gone)?;
            let stamp = Stamp::of(index, &file)?;
            self.links.check_copy(index, &file).map(|()| (file, stamp))
        };
        // A restored copy of this journal has the same id, and may have archived other records here.
        if self.destination.is_some() && NamedFile::read(disk, &name, Access::Read)?.is_some() {
            checked(&name)?;
        }
        let draft = NamedFile::draft(disk, DRAFT)?;
        compress(source, self.links.get(index)?.bytes, &draft)
            .and_then(|()| draft.sync())
            .and_then(|()| checked(DRAFT))
            .inspect_err(|_| drop(disk.remove(DRAFT)))?;
        disk.rename(DRAFT, &name).map_err(draft.failed("rename"))?;
        sync_folder(disk)?;
        // Renaming changes a file's stamp, so the one that is kept needs a check of its own.
        let (file, stamp) = checked(&name)?;
        stamp.keep(&self.files);
        Ok(file)
    }

    /// Removes the snapshots that are older than the newest `keep` sound ones, and says how many.
    pub fn prune_snapshots(&self, keep: std::num::NonZeroUsize) -> Result<usize, Error> {
        Snapshots(self.files.clone()).prune(keep)
    }
}

/// Each journal gets a folder of its own, so that many can share an archive.
fn make_destination(files: &Files, to: &Path) -> Result<Folder, Error> {
    let path = to.join(format!("{:016x}", files.journal_id));
    let made = create_folder(&path).and_then(|()| path.canonicalize());
    let made = made.map_err(|cause| failure("create", path, cause))?;
    if files.disk.path().canonicalize().is_ok_and(|home| home == made) {
        return Err(failure("archive to", made, std::io::Error::other("it is the journal's own folder")));
    }
    remember(&*files.disk, &made)?;
    Ok(Folder(made))
}
