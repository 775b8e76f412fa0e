//! Snapshots: files that hold the state after one record, so that nobody need read from the first.

use std::path::PathBuf;

use crate::files::{Files, NamedFile, failure, numbered_files, sync_folder};
use crate::format::{BLOCK_BYTES, Block, VERSION, block, field, is_sound, newer_version};
use crate::{Access, Error, Reader};

const EXTENSION: &str = ".snapshot";
/// What a snapshot is called until it is whole and on disk.
const DRAFT: &str = "snapshot.draft";
const MAGIC: [u8; 8] = *b"CEDOLAS\n";

/// What is wrong with a snapshot.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SnapshotFault {
    /// There is no such file.
    #[error("it is missing")]
    Missing,
    /// Its header fails its checksum.
    #[error("its header is corrupt")]
    Header,
    /// It is shorter or longer than its header says.
    #[error("its length is wrong")]
    Length,
    /// Its state fails its checksum.
    #[error("its checksum is wrong")]
    Checksum,
    /// It is of another journal, or of a record that this one does not have.
    #[error("it does not belong to these records")]
    Foreign,
}

/// The snapshots of one journal. Their state means nothing to this crate.
#[derive(Debug, Clone)]
pub struct Snapshots(pub(crate) Files);

fn file_name(seq: u64) -> String {
    format!("{seq:020}{EXTENSION}")
}

impl Snapshots {
    /// The records after which there is a snapshot, rising.
    pub fn list(&self) -> Result<Vec<u64>, Error> {
        numbered_files(&*self.0.disk, EXTENSION, file_name)
    }

    /// The file of the snapshot after record `seq`.
    pub fn path(&self, seq: u64) -> PathBuf {
        self.0.disk.path().join(file_name(seq))
    }

    /// Stores the state after record `seq`, whose time is `time`. A crash leaves all of it or nothing.
    ///
    /// Only the journal's writing process may call it, from one thread at a time, for a flushed record.
    pub fn write(&self, seq: u64, time: i64, state: &[u8]) -> Result<(), Error> {
        let disk = &*self.0.disk;
        let header = block(&[
            &MAGIC,
            &VERSION.to_le_bytes(),
            &crc32c::crc32c(state).to_le_bytes(),
            &self.0.journal_id.to_le_bytes(),
            &seq.to_le_bytes(),
            &time.to_le_bytes(),
            &(state.len() as u64).to_le_bytes(),
        ]);
        // A draft that a crash has left may be a second name for a finished snapshot.
        let _ = disk.remove(DRAFT);
        let draft = NamedFile::write(disk, DRAFT)?;
        let written = draft.write_at(0, &header).and_then(|()| draft.write_at(BLOCK_BYTES, state));
        // On a full disk the journal needs the room more.
        written.and_then(|()| draft.sync()).inspect_err(|_| drop(disk.remove(DRAFT)))?;
        disk.rename(DRAFT, &file_name(seq)).map_err(|cause| failure("name", self.path(seq), cause))?;
        sync_folder(disk)
    }

    /// The state after record `seq`, checked against its checksum and against that record.
    pub fn read(&self, seq: u64) -> Result<Vec<u8>, Error> {
        let (time, state) = self.read_alone(seq)?;
        let mut reader = Reader::of(self.0.clone())?;
        reader.seek(seq)?;
        let is_ours = reader.next()?.is_some_and(|record| record.time == time);
        if is_ours { Ok(state) } else { Err(self.fault(seq, SnapshotFault::Foreign)) }
    }

    /// The time and the state.
    pub(crate) fn read_alone(&self, seq: u64) -> Result<(i64, Vec<u8>), Error> {
        let require = |holds: bool, fault| if holds { Ok(()) } else { Err(self.fault(seq, fault)) };
        let file = NamedFile::read(&*self.0.disk, &file_name(seq), Access::Read)?;
        let file = file.ok_or_else(|| self.fault(seq, SnapshotFault::Missing))?;
        let mut header: Block = [0; BLOCK_BYTES];
        file.read_at(0, &mut header)?;
        require(header.starts_with(&MAGIC) && is_sound(&header), SnapshotFault::Header)?;
        if let Some(version) = newer_version(&header, MAGIC) {
            return Err(Error::NewerFormat { file: file.path, version });
        }
        let [journal_id, own_seq, time, len] =
            [16, 24, 32, 40].map(|at| u64::from_le_bytes(field(&header, at)));
        require((journal_id, own_seq) == (self.0.journal_id, seq), SnapshotFault::Foreign)?;
        require(file.bytes()?.checked_sub(BLOCK_BYTES as u64) == Some(len), SnapshotFault::Length)?;
        let mut state = vec![0; len as usize];
        file.read_at(BLOCK_BYTES, &mut state)?;
        require(crc32c::crc32c(&state).to_le_bytes() == field(&header, 12), SnapshotFault::Checksum)?;
        Ok((time as i64, state))
    }

    pub(crate) fn fault(&self, seq: u64, fault: SnapshotFault) -> Error {
        Error::BadSnapshot { file: self.path(seq), fault }
    }
}
