//! The hash chain over closed files.
//!
//! Link `n` is the BLAKE3 hash of link `n - 1` and of the BLAKE3 hash of file `n` as it was written. A link
//! depends on nothing else and has a fixed place, so two processes may add the same one at once.

use std::fmt;
use std::path::PathBuf;
use std::str::FromStr;

use blake3::Hash;

use crate::closed::{Stamp, check_records};
use crate::files::{Files, NamedFile, sync_folder};
use crate::format::{Block, VERSION, block, field, newer_version};
use crate::mark::Mark;
use crate::table::Table;
use crate::{Access, Error};

const NAME: &str = "hashes.chain";
const MAGIC: [u8; 8] = *b"CEDOLAH\n";
const BEFORE_FIRST: Hash = Hash::from_bytes([0; 32]);
const READ_BYTES: usize = 256 << 10;

/// A hash that stands for every byte of the files up to one. As text it is `NUMBER:HEX`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct ChainHead {
    file: u32,
    hash: Hash,
}

impl ChainHead {
    /// The number of the last file that it covers.
    pub fn file(&self) -> u32 {
        self.file
    }
}

impl fmt::Display for ChainHead {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.file, self.hash)
    }
}

impl FromStr for ChainHead {
    type Err = InvalidChainHead;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let (file, hash) = text.trim().split_once(':').ok_or(InvalidChainHead)?;
        match (file.parse(), hash.parse()) {
            (Ok(file @ 1..), Ok(hash)) => Ok(Self { file, hash }),
            _ => Err(InvalidChainHead),
        }
    }
}

/// Text that is no [`ChainHead`].
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("a chain's head is a file's number, a colon and 64 hexadecimal digits")]
#[non_exhaustive]
pub struct InvalidChainHead;

/// The hash chain of one journal.
#[derive(Debug, Clone)]
pub struct Chain(pub(crate) Files);

impl Chain {
    /// Checks and links the first closed file that has no link, and says whether there was one.
    ///
    /// It reads that whole file and blocks on the disk, so keep it off the writer's thread. Any process may
    /// call it. After a crash it goes on where the chain ends.
    pub fn extend(&self) -> Result<bool, Error> {
        let (files, links) = (&self.0, Links::open(&self.0)?);
        let (index, mark) = (links.count + 1, Mark::settled(files)?);
        if index >= mark.file {
            return Ok(false);
        }
        let previous = links.hash_before(index)?;
        let stamp = files.locate(index, Access::Read)?.map(|file| Stamp::of(index, &file)).transpose()?;
        check_records(files, mark, index)?;
        let (file, start) = files.started(index, 0, Access::Read)?;
        let bytes = files.started(index + 1, 0, Access::Read)?.1.previous_bytes as usize;
        let link = Link { first_seq: start.first_seq, bytes, hash: link_hash(previous, &file, bytes)? };
        // Only the last link may ever be torn, and whoever wrote the one before may not have synced it.
        NamedFile::write(&*files.disk, NAME)?.sync()?;
        Table::put(&*files.disk, NAME, index as usize - 1, &link.encode(index))?.sync()?;
        sync_folder(&*files.disk)?;
        stamp.inspect(|stamp| stamp.keep(files));
        Ok(true)
    }

    /// Fails unless the chain passes through `head`. With a [`verify`](crate::verify) that succeeds, this
    /// proves that the files up to there are as they were when `head` was taken.
    pub fn confirm(&self, head: ChainHead) -> Result<(), Error> {
        let links = Links::open(&self.0)?;
        if head.file > links.count {
            Err(Error::ChainTooShort { file: links.path(), links: links.count, wanted: head.file })
        } else if links.get(head.file)?.hash != head.hash {
            Err(Error::OtherHead { file: self.0.path(head.file) })
        } else {
            Ok(())
        }
    }
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Link {
    first_seq: u64,
    /// The file's length up to the end of its seal.
    pub(crate) bytes: usize,
    hash: Hash,
}

impl Link {
    fn encode(self, index: u32) -> Block {
        block(&[
            &MAGIC,
            &VERSION.to_le_bytes(),
            &index.to_le_bytes(),
            &self.first_seq.to_le_bytes(),
            &(self.bytes as u32).to_le_bytes(),
            self.hash.as_bytes(),
        ])
    }

    fn decode(block: &Block, index: u32) -> Option<Self> {
        (block.starts_with(&MAGIC) && field(block, 12) == index.to_le_bytes()).then(|| Self {
            first_seq: u64::from_le_bytes(field(block, 16)),
            bytes: u32::from_le_bytes(field(block, 24)) as usize,
            hash: Hash::from_bytes(field(block, 28)),
        })
    }
}

fn link_hash(previous: Hash, file: &NamedFile, bytes: usize) -> Result<Hash, Error> {
    let (mut contents, mut buffer) = (blake3::Hasher::new(), vec![0; READ_BYTES.min(bytes)]);
    for offset in (0..bytes).step_by(READ_BYTES) {
        let filled = file.read_at(offset, &mut buffer[..READ_BYTES.min(bytes - offset)])?;
        contents.update(&buffer[..filled]);
    }
    Ok(blake3::Hasher::new().update(previous.as_bytes()).update(contents.finalize().as_bytes()).finalize())
}

/// The links that there were at one moment.
#[derive(Debug)]
pub(crate) struct Links {
    files: Files,
    table: Table,
    /// A last link that fails its checksum does not count: a crash tore it, and it will be made again.
    pub(crate) count: u32,
}

impl Links {
    pub(crate) fn open(files: &Files) -> Result<Self, Error> {
        let table = Table::open(&*files.disk, NAME)?;
        let rows = table.rows()?.min(u32::MAX as usize - 1);
        let is_torn = rows > 0 && table.get(rows - 1)?.is_none();
        Ok(Self { files: files.clone(), table, count: rows as u32 - u32::from(is_torn) })
    }

    fn path(&self) -> PathBuf {
        self.files.disk.path().join(NAME)
    }

    pub(crate) fn get(&self, index: u32) -> Result<Link, Error> {
        let block = if index <= self.count { self.table.get(index as usize - 1)? } else { None };
        if let Some(version) = block.and_then(|block| newer_version(&block, MAGIC)) {
            return Err(Error::NewerFormat { file: self.path(), version });
        }
        let link = block.and_then(|block| Link::decode(&block, index));
        link.ok_or_else(|| Error::ChainDamaged { file: self.path(), link: index })
    }

    fn hash_before(&self, index: u32) -> Result<Hash, Error> {
        if index == 1 { Ok(BEFORE_FIRST) } else { Ok(self.get(index - 1)?.hash) }
    }

    pub(crate) fn head(&self) -> Result<Option<ChainHead>, Error> {
        let file = self.count;
        (file > 0).then(|| Ok(ChainHead { file, hash: self.get(file)?.hash })).transpose()
    }

    /// Fails if the records end in file `last` and yet that has a link: the journal was rolled back.
    pub(crate) fn require_closed_before(&self, last: u32) -> Result<(), Error> {
        match self.get(last) {
            Ok(_) => Err(Error::StaleMark { file: self.files.path(last) }),
            Err(Error::ChainDamaged { .. }) => Ok(()),
            Err(error) => Err(error),
        }
    }

    /// Fails unless file `index` is what its link says.
    pub(crate) fn check_file(&self, index: u32) -> Result<(), Error> {
        let seq = self.get(index)?.first_seq;
        let file = self.files.locate(index, Access::Read)?;
        self.check_copy(index, &file.ok_or_else(|| self.files.missing(index, seq))?)
    }

    /// Fails unless `file` reads as link `index` says.
    pub(crate) fn check_copy(&self, index: u32, file: &NamedFile) -> Result<(), Error> {
        let link = self.get(index)?;
        if link_hash(self.hash_before(index)?, file, link.bytes)? == link.hash {
            Ok(())
        } else {
            Err(Error::Rewritten { file: file.path.clone(), seq: link.first_seq })
        }
    }
}
