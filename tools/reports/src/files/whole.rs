//! A file that gets its name only once it is complete and on the disk.

use std::fs::{File, Permissions};
use std::io::Write;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::Error;

const BUFFER_BYTES: usize = 128 << 10;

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
