//! Where a file of records is: as it was written, compressed beside that, or in an archive folder.
//!
//! A file only moves forward in that order, and arrives before it leaves. So a search in the same order
//! finds it, even while it is being archived.

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

use crate::files::{Files, NamedFile, failure, file_indexes, file_name, numbered_files, sync_folder};
use crate::folder::Folder;
use crate::{Access, Disk, Error};

pub(crate) const COMPRESSED: &str = ".journal.zst";
/// Plain text, so that an operator who moves an archive can say so.
const FOLDERS: &str = "archive.folders";
const FOLDERS_DRAFT: &str = "archive.folders.draft";
const MAX_FOLDERS_BYTES: usize = 64 << 10;

pub(crate) fn compressed_name(index: u32) -> String {
    format!("{index:010}{COMPRESSED}")
}

pub(crate) fn compressed_indexes(disk: &dyn Disk) -> Result<Vec<u32>, Error> {
    numbered_files(disk, COMPRESSED, compressed_name)
}

fn folders_text(disk: &dyn Disk) -> Result<Vec<u8>, Error> {
    let Some(file) = NamedFile::read(disk, FOLDERS, Access::Read)? else { return Ok(Vec::new()) };
    let mut text = vec![0; MAX_FOLDERS_BYTES.min(file.bytes()? as usize)];
    file.read_at(0, &mut text)?;
    Ok(text)
}

/// The folders to which files have been moved. A relative one counts from the journal's.
pub(crate) fn archive_folders(disk: &dyn Disk) -> Result<Vec<Folder>, Error> {
    let text = folders_text(disk)?;
    let lines = text.split(|&byte| byte == b'\n').map(<[u8]>::trim_ascii).filter(|line| !line.is_empty());
    Ok(lines.map(|line| Folder(disk.path().join(OsStr::from_bytes(line)))).collect())
}

/// Adds an archive folder, durably. Only for the holder of the archiving lock.
pub(crate) fn remember(disk: &dyn Disk, folder: &Path) -> Result<(), Error> {
    if !archive_folders(disk)?.iter().any(|known| known.0 == folder) {
        let (known, line) = (folders_text(disk)?, folder.as_os_str().as_bytes());
        let text = [[known.trim_ascii(), b"\n", line].concat().trim_ascii_start(), b"\n"].concat();
        if line.contains(&b'\n') || text.len() > MAX_FOLDERS_BYTES {
            let cause = format!("{FOLDERS} holds one path a line, and at most {MAX_FOLDERS_BYTES} bytes");
            return Err(failure("remember", folder.into(), std::io::Error::other(cause)));
        }
        let draft = NamedFile::draft(disk, FOLDERS_DRAFT)?;
        draft.write_at(0, &text)?;
        draft.sync()?;
        disk.rename(FOLDERS_DRAFT, FOLDERS).map_err(draft.failed("rename"))?;
    }
    sync_folder(disk)
}

impl Files {
    /// Opens file `index` for reading, wherever it is.
    pub(crate) fn locate(&self, index: u32, access: Access) -> Result<Option<NamedFile>, Error> {
        if let Some(file) = NamedFile::read(&*self.disk, &file_name(index), access)? {
            return Ok(Some(file));
        }
        let name = compressed_name(index);
        if let Some(file) = NamedFile::read_compressed(&*self.disk, &name)? {
            return Ok(Some(file));
        }
        let folders = archive_folders(&*self.disk)?;
        folders.iter().find_map(|folder| NamedFile::read_compressed(folder, &name).transpose()).transpose()
    }

    /// For messages: where file `index` is, or else where it was written.
    pub(crate) fn path(&self, index: u32) -> PathBuf {
        let found = self.locate(index, Access::Read).ok().flatten();
        found.map_or_else(|| self.disk.path().join(file_name(index)), |file| file.path)
    }

    /// The numbers of the files in all places, rising.
    pub(crate) fn indexes(&self) -> Result<Vec<u32>, Error> {
        let mut indexes = file_indexes(&*self.disk)?;
        indexes.extend(compressed_indexes(&*self.disk)?);
        for folder in archive_folders(&*self.disk)? {
            // An archive that is out of reach matters only to those who read its files.
            indexes.extend(compressed_indexes(&folder).unwrap_or_default());
        }
        indexes.sort_unstable();
        indexes.dedup();
        Ok(indexes)
    }
}
