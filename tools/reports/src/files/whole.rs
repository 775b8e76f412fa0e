//! A file that gets its name only once it is complete and on the disk.

use std::fs::{File, Permissions};
use std::io::Write;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::Error;

const BUFFER_BYTES: usize = 128 << 10;
/// A large report fails rather than leave less room than this, which a journal on the same disk may need.
const RESERVE_BYTES: u64 = 1 << 30;
const CHECK_ROOM_EVERY_BYTES: u64 = 64 << 20;

thread_local! {
    /// Counted across files, since a report may be many small ones.
    static UNCHECKED_BYTES: std::cell::Cell<u64> = const { std::cell::Cell::new(0) };
}

/// Dropping it unfinished leaves nothing behind.
#[derive(Debug)]
pub(crate) struct WholeFile {
    path: PathBuf,
    file: NamedTempFile,
    /// Append here, and call [`WholeFile::spill`] now and then.
    pub(crate) buffer: Vec<u8>,
}

impl WholeFile {
    /// Makes the folders above it too.
    pub(crate) fn create(path: PathBuf) -> Result<Self, Error> {
        let folder = folder_of(&path);
        std::fs::create_dir_all(folder).map_err(Error::io("make", folder))?;
        let mut builder = tempfile::Builder::new();
        builder.prefix(".").suffix(".part").permissions(Permissions::from_mode(0o666));
        let file = builder.tempfile_in(folder).map_err(Error::io("write in", folder))?;
        Ok(Self { path, file, buffer: Vec::new() })
    }

    /// Writes the buffer out, if it is full.
    #[inline]
    pub(crate) fn spill(&mut self) -> Result<(), Error> {
        if self.buffer.len() >= BUFFER_BYTES { self.flush() } else { Ok(()) }
    }

    fn flush(&mut self) -> Result<(), Error> {
        UNCHECKED_BYTES.set(UNCHECKED_BYTES.get() + self.buffer.len() as u64);
        if UNCHECKED_BYTES.get() >= CHECK_ROOM_EVERY_BYTES {
            UNCHECKED_BYTES.set(0);
            // The disk then works meanwhile, and the file pushes no journal out of the page cache.
            let _ = rustix::fs::fadvise(self.file.as_file(), 0, None, rustix::fs::Advice::DontNeed);
            let room = rustix::fs::fstatvfs(self.file.as_file()).map(|it| it.f_bavail * it.f_frsize);
            if room.is_ok_and(|room| room < RESERVE_BYTES) {
                let cause = std::io::Error::other("less than 1 GiB is free, which is kept for the journals");
                return Err(Error::io("write", &self.path)(cause));
            }
        }
        self.file.as_file().write_all(&self.buffer).map_err(Error::io("write", &self.path))?;
        self.buffer.clear();
        Ok(())
    }

    /// Replaces any file of that name.
    pub(crate) fn finish(mut self) -> Result<PathBuf, Error> {
        self.flush()?;
        let Self { path, file, .. } = self;
        file.as_file().sync_all().map_err(Error::io("write", &path))?;
        file.persist(&path).map_err(|failed| Error::io("write", &path)(failed.error))?;
        File::open(folder_of(&path))
            .and_then(|folder| folder.sync_all())
            .map_err(Error::io("write", &path))?;
        Ok(path)
    }
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}
