//! Small files that are rows of checksummed blocks: the chain, the stamps and the list of snapshots.

use crate::files::NamedFile;
use crate::format::{BLOCK_BYTES, Block, is_sound};
use crate::{Access, Disk, Error};

/// A table, open for reading. One without a file has no rows.
#[derive(Debug)]
pub(crate) struct Table(Option<NamedFile>);

impl Table {
    pub(crate) fn open(disk: &dyn Disk, name: &str) -> Result<Self, Error> {
        NamedFile::read(disk, name, Access::Read).map(Self)
    }

    /// The number of whole rows, sound or not.
    pub(crate) fn rows(&self) -> Result<usize, Error> {
        Ok(self.0.as_ref().map_or(Ok(0), NamedFile::bytes)? as usize / BLOCK_BYTES)
    }

    /// `None` if the row is missing or fails its checksum.
    pub(crate) fn get(&self, row: usize) -> Result<Option<Block>, Error> {
        let Some(file) = &self.0 else { return Ok(None) };
        let mut block = [0; BLOCK_BYTES];
        file.read_at(row * BLOCK_BYTES, &mut block)?;
        Ok(is_sound(&block).then_some(block))
    }

    /// Writes one row, and returns the file for those who need it synced.
    pub(crate) fn put(disk: &dyn Disk, name: &str, row: usize, block: &Block) -> Result<NamedFile, Error> {
        let file = NamedFile::write(disk, name)?;
        file.write_at(row * BLOCK_BYTES, block)?;
        Ok(file)
    }
}
