//! The mark: a small file that says how much of the journal is known to be on disk.
//!
//! A mark is written only after the sync that it describes, so whichever version survives a crash is
//! true. That is why a flush need not sync it. The file has two slots, and at most one is unsynced at
//! any moment, so a power cut always leaves one readable.

use crate::files::{Files, NamedFile, file_indexes};
use crate::format::{BLOCK_BYTES, Block, VERSION, block, field, is_sound, newer_version};
use crate::locations::{archive_folders, compressed_indexes};
use crate::{Access, Disk, Error};

const NAME: &str = "flushed.mark";
const MAGIC: [u8; 8] = *b"CEDOLAM\n";
/// The slot that is synced whenever it changes.
const STABLE: usize = 0;
/// The slot that every flush overwrites, in a page of its own.
const LATEST: usize = 4096;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Mark {
    pub(crate) journal_id: u64,
    /// The last record known to be on disk.
    pub(crate) seq: u64,
    /// The last file whose header is known to be on disk, as are all files before it in full. Zero
    /// while the journal is being created.
    pub(crate) file: u32,
    /// The writer closed the journal, so nothing follows `seq`.
    pub(crate) closed: bool,
}

impl Mark {
    fn encode(self) -> Block {
        block(&[
            &MAGIC,
            &VERSION.to_le_bytes(),
            &self.file.to_le_bytes(),
            &self.journal_id.to_le_bytes(),
            &self.seq.to_le_bytes(),
            &[self.closed.into()],
        ])
    }

    fn decode(block: &Block) -> Option<Self> {
        (block.starts_with(&MAGIC) && is_sound(block) && newer_version(block, MAGIC).is_none()).then(|| {
            Self {
                file: u32::from_le_bytes(field(block, 12)),
                journal_id: u64::from_le_bytes(field(block, 16)),
                seq: u64::from_le_bytes(field(block, 24)),
                closed: block[32] == 1,
            }
        })
    }

    /// The folder's mark, or `None` if it holds no journal.
    pub(crate) fn read(disk: &dyn Disk) -> Result<Option<Self>, Error> {
        // A new journal gets its mark before any other file, so a second look settles a race with it.
        let read =
            || NamedFile::read(disk, NAME, Access::Follow)?.map_or(Ok(None), |file| Self::newest(&file));
        if let Some(mark) = read()? {
            return Ok(Some(mark));
        }
        if file_indexes(disk)?.is_empty()
            && compressed_indexes(disk)?.is_empty()
            && archive_folders(disk)?.is_empty()
        {
            return Ok(None);
        }
        read()?.map(Some).ok_or_else(|| Error::MarkLost { file: disk.path().join(NAME) })
    }

    /// A mark that no power cut can take back, so that recovery never again writes the files before its own.
    pub(crate) fn settled(files: &Files) -> Result<Self, Error> {
        let lost = || Error::MarkLost { file: files.disk.path().join(NAME) };
        let file = NamedFile::read(&*files.disk, NAME, Access::Follow)?.ok_or_else(lost)?;
        // The stable slot is written only once the other is synced, so that one serves if this one is torn.
        let latest = Self::newest(&file)?;
        let mark = Self::decode(&slot(&file, STABLE)?).or(latest);
        mark.filter(|mark| mark.journal_id == files.journal_id).ok_or_else(lost)
    }

    fn newest(file: &NamedFile) -> Result<Option<Self>, Error> {
        for offset in [LATEST, STABLE] {
            let block = slot(file, offset)?;
            if let Some(version) = newer_version(&block, MAGIC).filter(|_| is_sound(&block)) {
                return Err(Error::NewerFormat { file: file.path.clone(), version });
            }
            if let Some(mark) = Self::decode(&block) {
                return Ok(Some(mark));
            }
        }
        Ok(None)
    }
}

fn slot(file: &NamedFile, offset: usize) -> Result<Block, Error> {
    let mut block = [0; BLOCK_BYTES];
    file.read_at(offset, &mut block)?;
    Ok(block)
}

/// The mark's file, open for writing.
#[derive(Debug)]
pub(crate) struct MarkFile(NamedFile);

impl MarkFile {
    /// Opens or creates the file, whose newest readable slot is `mark`.
    pub(crate) fn open(disk: &dyn Disk, mark: Mark) -> Result<Self, Error> {
        let file = NamedFile::write(disk, NAME)?;
        // A crash may have left the stable slot torn or unsynced, and the other is about to change.
        let stable = Mark::decode(&slot(&file, STABLE)?).unwrap_or(mark);
        file.write_at(STABLE, &stable.encode())?;
        file.sync()?;
        Ok(Self(file))
    }

    /// Records `mark` for as long as the machine stays up, and leaves the rest to the kernel.
    pub(crate) fn note(&self, mark: Mark) -> Result<(), Error> {
        self.0.write_at(LATEST, &mark.encode())
    }

    /// Records `mark` durably, in both slots.
    pub(crate) fn store(&self, mark: Mark) -> Result<(), Error> {
        self.note(mark)?;
        self.0.sync()?;
        self.0.write_at(STABLE, &mark.encode())?;
        self.0.sync()
    }
}
