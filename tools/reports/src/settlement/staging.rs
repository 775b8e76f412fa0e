//! Many small files that appear whole, without waiting for the disk once for each.

use std::fs::{self, File};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use crate::Error;

/// More files than these are flushed together with their whole file system.
const FLUSHED_SINGLY: usize = 8;

/// A folder in which files wait, on the file system of the folder that they are for.
#[derive(Debug)]
pub(super) struct Staging(pub(super) PathBuf);

impl Staging {
    fn path(&self, name: &str) -> PathBuf {
        self.0.join(format!("{name}.part"))
    }

    /// Returns their names once they are on the disk.
    pub(super) fn stage(&self, files: impl Iterator<Item = (String, Vec<u8>)>) -> Result<Vec<String>, Error> {
        let mut names = Vec::new();
        for (name, content) in files {
            let path = self.path(&name);
            fs::write(&path, content).map_err(Error::io("write", &path))?;
            names.push(name);
        }
        if names.len() > FLUSHED_SINGLY {
            let flushed = File::open(&self.0).and_then(|folder| Ok(rustix::fs::syncfs(folder)?));
            flushed.map_err(Error::io("flush", &self.0))?;
        } else if !names.is_empty() {
            names.iter().try_for_each(|name| flush(&self.path(name)))?;
            flush(&self.0)?;
        }
        Ok(names)
    }

    /// Moves those of the files that are still here, in order. A rename leaves each in exactly one place.
    pub(super) fn deliver(&self, names: &[String], folder: &Path) -> Result<(), Error> {
        let mut has_moved = false;
        for name in names {
            let (from, to) = (self.path(name), folder.join(name));
            if from.try_exists().map_err(Error::io("find", &from))? {
                fs::rename(from, &to).map_err(Error::io("deliver", &to))?;
                has_moved = true;
            }
        }
        if has_moved { flush(folder).and_then(|()| flush(&self.0)) } else { Ok(()) }
    }

    /// Removes whatever is left.
    pub(super) fn clear(&self) -> Result<(), Error> {
        list(&self.0)?.iter().try_for_each(|path| fs::remove_file(path).map_err(Error::io("remove", path)))
    }
}

pub(super) fn flush(path: &Path) -> Result<(), Error> {
    File::open(path).and_then(|file| file.sync_all()).map_err(Error::io("flush", path))
}

/// Makes a folder and those above it, so that they outlast a power cut.
pub(super) fn make(folder: &Path) -> Result<(), Error> {
    if folder.is_dir() {
        return Ok(());
    }
    let parent = folder.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."));
    make(parent)?;
    fs::create_dir_all(folder).map_err(Error::io("make", folder))?;
    flush(parent)
}

/// What a folder holds, by name. One that is missing holds nothing.
pub(super) fn list(folder: &Path) -> Result<Vec<PathBuf>, Error> {
    let mut paths: Vec<_> = match fs::read_dir(folder) {
        Err(cause) if cause.kind() == ErrorKind::NotFound => Ok(Vec::new()),
        entries => entries.and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect()),
    }
    .map_err(Error::io("read", folder))?;
    paths.sort();
    Ok(paths)
}
