//! The files of one journal by name and number, with errors that name them.

use std::io::{self, ErrorKind};
use std::path::PathBuf;
use std::str::FromStr;
use std::sync::Arc;

use crate::compressed::Expander;
use crate::format::{BLOCK_BYTES, FILE_HEADER_BYTES, Identity, Start, field, is_sound};
use crate::locations::{COMPRESSED, archive_folders};
use crate::{Access, Damage, Disk, DiskFile, Error};

const EXTENSION: &str = ".journal";

/// A file is named by its number, as its first sequence number is unknown when it is prepared.
pub(crate) fn file_name(index: u32) -> String {
    format!("{index:010}{EXTENSION}")
}

/// The numbers of the files of records in a folder, rising. Other files are none of the journal's business.
pub(crate) fn file_indexes(disk: &dyn Disk) -> Result<Vec<u32>, Error> {
    numbered_files(disk, EXTENSION, file_name)
}

/// The positive numbers, rising, for which the folder has a file with the name that `name_of` gives.
pub(crate) fn numbered_files<N: Copy + Default + FromStr + Ord>(
    disk: &dyn Disk,
    extension: &str,
    name_of: fn(N) -> String,
) -> Result<Vec<N>, Error> {
    let names = disk.list().map_err(|cause| match cause.kind() {
        ErrorKind::NotFound | ErrorKind::NotADirectory => Error::NoJournal { folder: disk.path().into() },
        _ => failure("list", disk.path().into(), cause),
    })?;
    let number_of = |name: &String| {
        let number = name.strip_suffix(extension)?.parse().ok()?;
        (number > N::default() && *name == name_of(number)).then_some(number)
    };
    let mut numbers: Vec<N> = names.iter().filter_map(number_of).collect();
    numbers.sort_unstable();
    Ok(numbers)
}

pub(crate) fn failure(action: &'static str, path: PathBuf, cause: io::Error) -> Error {
    match cause.kind() {
        ErrorKind::StorageFull | ErrorKind::QuotaExceeded => Error::DiskFull { action, path, cause },
        _ => Error::Io { action, path, cause },
    }
}

pub(crate) fn sync_folder(disk: &dyn Disk) -> Result<(), Error> {
    disk.sync().map_err(|cause| Error::SyncFailed { path: disk.path().into(), cause })
}

/// An open file that knows its path.
#[derive(Debug)]
pub(crate) struct NamedFile {
    pub(crate) path: PathBuf,
    pub(crate) raw: Box<dyn DiskFile>,
    /// For a compressed file, whose length and bytes are then those of its original.
    expander: Option<Box<Expander>>,
}

impl NamedFile {
    pub(crate) fn write(disk: &dyn Disk, name: &str) -> Result<Self, Error> {
        let path = disk.path().join(name);
        match disk.open(name, Access::Write) {
            Ok(raw) => Ok(Self { path, raw, expander: None }),
            Err(cause) => Err(failure("open", path, cause)),
        }
    }

    /// `None` if there is no such file.
    pub(crate) fn read(disk: &dyn Disk, name: &str, access: Access) -> Result<Option<Self>, Error> {
        let path = disk.path().join(name);
        match disk.open(name, access) {
            Ok(raw) => Ok(Some(Self { path, raw, expander: None })),
            Err(cause) if matches!(cause.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) => Ok(None),
            Err(cause) => Err(failure("open", path, cause)),
        }
    }

    pub(crate) fn read_compressed(disk: &dyn Disk, name: &str) -> Result<Option<Self>, Error> {
        let Some(file) = Self::read(disk, name, Access::Read)? else { return Ok(None) };
        Ok(Some(Self { expander: Some(Box::new(Expander::new(&file)?)), ..file }))
    }

    /// An empty file, to be renamed once it is whole.
    pub(crate) fn draft(disk: &dyn Disk, name: &str) -> Result<Self, Error> {
        // A draft that a crash has left may be a second name for a finished file.
        match disk.remove(name) {
            Err(cause) if cause.kind() != ErrorKind::NotFound => {
                Err(failure("remove", disk.path().join(name), cause))
            }
            _ => Self::write(disk, name),
        }
    }

    pub(crate) fn failed(&self, action: &'static str) -> impl FnOnce(io::Error) -> Error {
        move |cause| failure(action, self.path.clone(), cause)
    }

    pub(crate) fn sync_failed(&self, cause: io::Error) -> Error {
        Error::SyncFailed { path: self.path.clone(), cause }
    }

    pub(crate) fn bytes(&self) -> Result<u64, Error> {
        match &self.expander {
            Some(expander) => Ok(expander.bytes as u64),
            None => self.raw.bytes().map_err(self.failed("measure")),
        }
    }

    pub(crate) fn read_at(&self, offset: usize, buffer: &mut [u8]) -> Result<usize, Error> {
        let filled = match &self.expander {
            Some(expander) => expander.read_at(&*self.raw, offset, buffer),
            None => self.raw.read_at(offset as u64, buffer),
        };
        filled.map_err(self.failed("read"))
    }

    pub(crate) fn write_at(&self, offset: usize, bytes: &[u8]) -> Result<(), Error> {
        self.raw.write_at(offset as u64, bytes).map_err(self.failed("write"))
    }

    /// Gives it real blocks for `bytes`, and makes that durable.
    pub(crate) fn allocate(self, bytes: usize) -> Result<Self, Error> {
        self.raw.allocate(bytes as u64).map_err(self.failed("allocate"))?;
        self.sync().map(|()| self)
    }

    pub(crate) fn truncate(&self, bytes: usize) -> Result<(), Error> {
        self.raw.truncate(bytes as u64).map_err(self.failed("shorten"))
    }

    pub(crate) fn sync(&self) -> Result<(), Error> {
        self.raw.sync().map_err(|cause| self.sync_failed(cause))
    }
}

/// What stands under a file's name.
#[derive(Debug)]
pub(crate) enum Header {
    Started(NamedFile, Start),
    /// The writer has not reached the file, or its header is damaged. Only the mark can tell which.
    Unstarted(Damage),
    Missing,
}

/// The files of records of one journal.
#[derive(Debug, Clone)]
pub(crate) struct Files {
    pub(crate) disk: Arc<dyn Disk>,
    pub(crate) journal_id: u64,
}

impl Files {
    pub(crate) fn damaged(&self, index: u32, seq: u64, offset: usize, damage: Damage) -> Error {
        let file = self.path(index);
        let is_compressed = file.as_os_str().as_encoded_bytes().ends_with(COMPRESSED.as_bytes());
        let damage = if is_compressed && damage == Damage::Truncated { Damage::Compressed } else { damage };
        Error::Damaged { file, seq, offset: offset as u64, damage }
    }

    pub(crate) fn missing(&self, index: u32, seq: u64) -> Error {
        let (file, folders) = (self.path(index), archive_folders(&*self.disk).unwrap_or_default());
        match folders.into_iter().find(|folder| !folder.0.is_dir()) {
            Some(folder) => Error::MissingArchive { file, seq, folder: folder.0 },
            None => Error::MissingFile { file, seq },
        }
    }

    pub(crate) fn remove(&self, index: u32) -> Result<(), Error> {
        self.disk.remove(&file_name(index)).map_err(|cause| failure("remove", self.path(index), cause))
    }

    /// Reads the header of file `index`. `seq` is what an error names. A file is opened with
    /// [`Access::Follow`] if the writer may be at work on it, and may then be half made.
    pub(crate) fn header(&self, index: u32, seq: u64, access: Access) -> Result<Header, Error> {
        let Some(file) = self.locate(index, access)? else {
            return Ok(Header::Missing);
        };
        let mut bytes = [0; FILE_HEADER_BYTES];
        if file.read_at(0, &mut bytes)? < FILE_HEADER_BYTES {
            return Ok(Header::Unstarted(Damage::Truncated));
        }
        let (identity, start) = (field(&bytes, 0), field(&bytes, BLOCK_BYTES));
        if let Some(version) = Identity::newer_version(&identity)
            && (access == Access::Read || is_sound(&identity))
        {
            return Err(Error::NewerFormat { file: file.path, version });
        }
        match (Identity::decode(&identity), Start::decode(&start)) {
            (Some(identity), _) if identity.journal_id != self.journal_id => {
                Err(self.damaged(index, seq, 0, Damage::OtherJournal))
            }
            (Some(identity), _) if identity.index != index => {
                Err(self.damaged(index, seq, 0, Damage::Misnamed { index: identity.index }))
            }
            (Some(_), Some(start)) => Ok(Header::Started(file, start)),
            _ => Ok(Header::Unstarted(Damage::FileHeader)),
        }
    }

    /// Opens a file that the writer is known to have reached.
    pub(crate) fn started(&self, index: u32, seq: u64, access: Access) -> Result<(NamedFile, Start), Error> {
        match self.header(index, seq, access)? {
            Header::Started(file, start) => Ok((file, start)),
            Header::Unstarted(damage) => Err(self.damaged(index, seq, 0, damage)),
            Header::Missing => Err(self.missing(index, seq)),
        }
    }

    /// The last file up to `last` whose start is `early_enough`, by bisection; the first if none is.
    ///
    /// A file whose header cannot be read is passed over. If it matters, reading on from the file
    /// before runs into it, and knows which sequence number to name.
    pub(crate) fn find(
        &self,
        last: u32,
        early_enough: impl Fn(Start) -> bool,
    ) -> Result<(u32, Start), Error> {
        let indexes = self.indexes()?;
        let mut candidates = &indexes[..indexes.partition_point(|&index| index <= last)];
        let mut best = (1, Start::FIRST);
        while !candidates.is_empty() {
            let middle = candidates.len() / 2;
            let readable = (middle..candidates.len()).find_map(|at| {
                let (_, start) = self.started(candidates[at], 0, Access::Follow).ok()?;
                Some((at, start))
            });
            match readable {
                Some((at, start)) if early_enough(start) => {
                    best = (candidates[at], start);
                    candidates = &candidates[at + 1..];
                }
                _ => candidates = &candidates[..middle],
            }
        }
        Ok(best)
    }
}
