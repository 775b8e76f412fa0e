//! Snapshots: files that hold the state after one record, so that nobody need read from the first.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use crate::files::{Files, NamedFile, failure, numbered_files, sync_folder};
use crate::format::{BLOCK_BYTES, Block, VERSION, block, field, is_sound, newer_version};
use crate::table::Table;
use crate::{Access, Error, Reader};

const EXTENSION: &str = ".snapshot";
/// What a snapshot is called until it is whole and on disk.
const DRAFT: &str = "snapshot.draft";
/// Row 0 holds the record before which snapshots were pruned, and each later row one that was taken.
const TAKEN: &str = "snapshots.taken";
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
        let draft = NamedFile::draft(disk, DRAFT)?;
        let written = draft.write_at(0, &header).and_then(|()| draft.write_at(BLOCK_BYTES, state));
        // On a full disk the journal needs the room more.
        written.and_then(|()| draft.sync()).inspect_err(|_| drop(disk.remove(DRAFT)))?;
        disk.rename(DRAFT, &file_name(seq)).map_err(|cause| failure("name", self.path(seq), cause))?;
        sync_folder(disk)?;
        // The list only lets `verify` notice a loss, so a row that is lost itself does no harm.
        let row = Table::open(disk, TAKEN).and_then(|taken| taken.rows());
        let _ = row.and_then(|row| Table::put(disk, TAKEN, row.max(1), &block(&[&seq.to_le_bytes()])));
        Ok(())
    }

    /// The files of the snapshots that were taken, not pruned, and are gone.
    pub(crate) fn missing(&self) -> Result<Vec<PathBuf>, Error> {
        // In this order, neither a new snapshot nor a pruning can look like a loss.
        let rows = Table::open(&*self.0.disk, TAKEN)?.rows()?;
        let (present, taken) = (self.list()?, Table::open(&*self.0.disk, TAKEN)?);
        let seq_in = |row| Ok::<_, Error>(taken.get(row)?.map(|block| u64::from_le_bytes(field(&block, 0))));
        let (floor, mut missing) = (seq_in(0)?.unwrap_or(0), Vec::new());
        for row in 1..rows {
            let gone = seq_in(row)?.filter(|seq| *seq >= floor && present.binary_search(seq).is_err());
            missing.extend(gone.map(|seq| self.path(seq)));
        }
        Ok(missing)
    }

    /// Removes those that are older than the newest `keep` sound ones, and says how many.
    pub(crate) fn prune(&self, keep: NonZeroUsize) -> Result<usize, Error> {
        let (disk, listed) = (&*self.0.disk, self.list()?);
        let mut sound = (0..listed.len()).rev().filter(|&at| self.read(listed[at]).is_ok());
        let Some(oldest_kept) = sound.nth(keep.get() - 1) else { return Ok(0) };
        Table::put(disk, TAKEN, 0, &block(&[&listed[oldest_kept].to_le_bytes()]))?.sync()?;
        for &seq in &listed[..oldest_kept] {
            disk.remove(&file_name(seq)).map_err(|cause| failure("remove", self.path(seq), cause))?;
        }
        sync_folder(disk).map(|()| oldest_kept)
    }

    /// The state after record `seq`, checked against its checksum and against that record.
    pub fn read(&self, seq: u64) -> Result<Vec<u8>, Error> {
        let (time, state) = self.read_alone(seq)?;
        let mut reader = Reader::of(self.0.clone())?;
        reader.seek(seq)?;
        let is_ours = reader.next()?.is_some_and(|record| record.time == time);
        if is_ours { Ok(state) } else { Err(self.fault(seq, SnapshotFault::Foreign)) }
    }

    /// [`Snapshots::read`], for a caller that has read record `seq` and knows its time.
    pub fn read_at(&self, seq: u64, time: i64) -> Result<Vec<u8>, Error> {
        let (own_time, state) = self.read_alone(seq)?;
        if own_time == time { Ok(state) } else { Err(self.fault(seq, SnapshotFault::Foreign)) }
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
