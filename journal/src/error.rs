//! What can go wrong, each cause by name.

use std::io;
use std::path::PathBuf;

use crate::format::VERSION;
use crate::{MAX_PAYLOAD_BYTES, Options};

/// Why a journal cannot be opened, read, flushed or extended.
///
/// Each message is complete, with the operating system's reason where there is one.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message says what its fields are")]
pub enum Error {
    /// The folder is missing or holds no journal.
    #[error("there is no journal in {folder}")]
    NoJournal { folder: PathBuf },
    /// Another writer has the folder.
    #[error("the journal in {folder} is in use by another writer")]
    InUse { folder: PathBuf },
    /// [`Options::file_bytes`] is outside its limits.
    #[error(
        "a journal file size of {file_bytes} bytes is outside the range {} to {}",
        Options::MIN_FILE_BYTES,
        Options::MAX_FILE_BYTES
    )]
    FileBytesOutOfRange { file_bytes: u64 },
    /// A later version of this crate wrote the file.
    #[error("{file} has journal format {version}, which is newer than format {VERSION} of this program")]
    NewerFormat { file: PathBuf, version: u32 },
    /// Something that had reached the disk is no longer as it was written.
    #[error("{file} is damaged at sequence number {seq} (byte {offset}): {damage}")]
    Damaged { file: PathBuf, seq: u64, offset: u64, damage: Damage },
    /// A file of records is gone.
    #[error("{file} is missing: it holds the records from sequence number {seq}")]
    MissingFile { file: PathBuf, seq: u64 },
    /// A file of records is gone, and so is a folder to which files were moved.
    #[error(
        "{file} is missing: it holds the records from sequence number {seq}, and may be in the archive \
         {folder}, which cannot be reached; mount it, or correct its path in archive.folders"
    )]
    MissingArchive { file: PathBuf, seq: u64, folder: PathBuf },
    /// A closed file differs from its link in the hash chain, whatever its checksums say.
    #[error("{file}, from sequence number {seq}, does not match the hash chain: one of them was rewritten")]
    Rewritten { file: PathBuf, seq: u64 },
    /// A link of the hash chain is unreadable. No record is lost with it.
    #[error("the hash chain {file} is damaged at link {link}; once it is removed, it is built again")]
    ChainDamaged { file: PathBuf, link: u32 },
    /// The hash chain does not reach a head that was kept.
    #[error("the hash chain {file} covers {links} files, but the given head covers {wanted}")]
    ChainTooShort { file: PathBuf, links: u32, wanted: u32 },
    /// The hash chain does not pass through a head that was kept.
    #[error("the given head does not match: {file} or an earlier file has changed since it was taken")]
    OtherHead { file: PathBuf },
    /// The mark is older than the files, as when a backup is put together from different moments.
    #[error("{file} was closed, but flushed.mark is from before that; restore the newer files and mark")]
    StaleMark { file: PathBuf },
    /// Another archiver has the folder.
    #[error("the journal in {folder} is already being archived")]
    BeingArchived { folder: PathBuf },
    /// The file that says how much was flushed is gone or unreadable.
    #[error("{file} is missing or damaged, so it is unknown how much of the journal had been flushed")]
    MarkLost { file: PathBuf },
    /// A snapshot cannot be used. No record is lost with it.
    #[error("snapshot {file} cannot be used: {fault}")]
    BadSnapshot { file: PathBuf, fault: crate::SnapshotFault },
    /// There is no room for more. The writer can still use the room it has.
    #[error("the disk is full: cannot {action} {path}: {cause}")]
    DiskFull { action: &'static str, path: PathBuf, cause: io::Error },
    /// The journal has as many files as can be numbered.
    #[error("the journal has reached its limit of {} files", u32::MAX)]
    OutOfFileNumbers,
    /// A sync failed, so the journal has halted.
    #[error("cannot sync {path}, so nothing more is released: {cause}")]
    SyncFailed { path: PathBuf, cause: io::Error },
    /// An earlier failure halted the journal.
    #[error("the journal has halted: {reason}")]
    Halted { reason: String },
    /// Any other file operation failed.
    #[error("cannot {action} {path}: {cause}")]
    Io { action: &'static str, path: PathBuf, cause: io::Error },
}

/// What is wrong with stored bytes.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Damage {
    /// The file ends too early.
    #[error("the file is cut short")]
    Truncated,
    /// A compressed file cannot be expanded from here on. The byte counts in its original.
    #[error("the compressed data is corrupt or cut short")]
    Compressed,
    /// There are only zeros where a record should start.
    #[error("the record is missing")]
    RecordMissing,
    /// A record's header fails its check.
    #[error("the record's header is corrupt")]
    RecordHeader,
    /// A record fails its checksum.
    #[error("the record's checksum is wrong")]
    Checksum,
    /// A sound record or file carries the wrong sequence number.
    #[error("found sequence number {found} instead")]
    OutOfSequence {
        /// The number that it carries.
        found: u64,
    },
    /// The file's header fails its checksum.
    #[error("the file's header is corrupt")]
    FileHeader,
    /// The file was renamed.
    #[error("the file was written as number {index}")]
    Misnamed {
        /// The number in its header.
        index: u32,
    },
    /// The file carries another journal's id.
    #[error("the file belongs to another journal")]
    OtherJournal,
}

/// Why a record was not appended. Nothing of it was written.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message says what its fields are")]
pub enum AppendError {
    /// Poll the [`Preparer`](crate::Preparer), then try the same record again.
    #[error("the journal's next file is not ready yet")]
    NotReady,
    /// The payload exceeds [`MAX_PAYLOAD_BYTES`].
    #[error("a payload of {bytes} bytes exceeds the journal's limit of {MAX_PAYLOAD_BYTES}")]
    TooLarge { bytes: usize },
    /// The time is earlier than that of the last record.
    #[error("time {time} is before the last journaled time, {last_time}")]
    TimeWentBack { time: i64, last_time: i64 },
    /// A sync failed. Polling the flusher or the preparer gives the reason.
    #[error("the journal has halted after a failed sync")]
    Halted,
}
