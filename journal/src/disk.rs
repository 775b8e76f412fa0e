//! The seam between the journal and its storage. Appending and a tail that keeps up never cross it.

use std::fmt::Debug;
use std::io;
use std::ops::Range;
use std::path::Path;

use crate::Pen;

/// The folder of one journal. A simulation replaces it through [`open_on`](crate::open_on).
pub trait Disk: Debug + Send + Sync + 'static {
    /// The folder's path, for messages.
    fn path(&self) -> &Path;
    /// Creates the folder if need be, and keeps other writers out until the result is dropped.
    /// Fails with [`io::ErrorKind::WouldBlock`] if another has it.
    fn lock(&self) -> io::Result<Box<dyn Debug + Send>>;
    /// The id for a new journal.
    fn random_id(&self) -> io::Result<u64>;
    /// The names of the files, in any order.
    fn list(&self) -> io::Result<Vec<String>>;
    /// Opens a file.
    fn open(&self, name: &str, access: Access) -> io::Result<Box<dyn DiskFile>>;
    /// Removes a file.
    fn remove(&self, name: &str) -> io::Result<()>;
    /// Gives a file another name at a stroke, in place of any file that has it.
    fn rename(&self, from: &str, to: &str) -> io::Result<()>;
    /// Makes the creation, renaming and removal of files durable.
    fn sync(&self) -> io::Result<()>;
}

/// What a file is opened for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Access {
    /// Reading a finished file.
    Read,
    /// Reading a file that may still be appended to.
    Follow,
    /// Reading and writing. The file is created if it is missing.
    Write,
}

/// An open file of a [`Disk`].
pub trait DiskFile: Debug + Send + Sync {
    /// The file's length.
    fn bytes(&self) -> io::Result<u64>;
    /// Numbers that change whenever the file is written or replaced. Without them, every opening of the
    /// journal checks the file in full.
    fn stamp(&self) -> io::Result<Option<[u64; 4]>> {
        Ok(None)
    }
    /// Fills `buffer` as far as the file goes, and returns how far that is.
    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<usize>;
    /// Writes all of `bytes`.
    fn write_at(&self, offset: u64, bytes: &[u8]) -> io::Result<()>;
    /// Lengthens the file with zeros to at least `bytes`, with real blocks behind them.
    fn allocate(&self, bytes: u64) -> io::Result<()>;
    /// Shortens the file to `bytes`.
    fn truncate(&self, bytes: u64) -> io::Result<()>;
    /// Makes the contents and the length durable.
    fn sync(&self) -> io::Result<()>;
    /// Maps the first `bytes`, to be appended to from `offset`. The methods below need this first.
    fn map(&mut self, bytes: usize, offset: usize) -> io::Result<Pen>;
    /// Makes mapped pages resident and writable, without changing them.
    fn prefault(&self, range: Range<usize>) -> io::Result<()>;
    /// Starts writing mapped pages to the disk. It promises nothing.
    fn write_back(&self, range: Range<usize>) -> io::Result<()>;
    /// Makes a mapped range durable.
    fn sync_range(&self, range: Range<usize>) -> io::Result<()>;
}
