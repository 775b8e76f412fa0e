//! The memory-mapped, checksummed journal of the Cedola bond venue.
//!
//! A journal is a folder of numbered files that hold records: a sequence number, a time and a payload
//! that means nothing to this crate. It guarantees that
//!
//! - a record is in the mapped file when [`Writer::append`] returns, so a killed process loses nothing;
//! - a [`Tail`] gives only released records, and a released record survives what its [`Durability`] says;
//! - [`open`] drops a torn tail that was never flushed, and refuses damage to anything that was.
//!
//! The crate reads no clock, and only [`verify`] starts threads. The caller polls a [`Flusher`] and a
//! [`Preparer`] on whichever threads it likes, the writer's own included, and extends the [`Chain`] on another.
//!
//! ```
//! use cedola_journal::{Opened, Options};
//!
//! # let folder = tempfile::tempdir()?;
//! let Opened { mut writer, mut flusher, journal, .. } = cedola_journal::open(&folder, Options::default())?;
//! let mut tail = journal.tail(1);
//!
//! writer.append(1_000, &[b"a trade"], true)?;
//! assert!(tail.next()?.is_none(), "a lasting record waits for the disk");
//! flusher.poll()?;
//! assert_eq!(tail.next()?.map(|record| record.payload), Some(&b"a trade"[..]));
//! writer.close()?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![deny(unsafe_code)]

mod archive;
mod chain;
mod closed;
mod compressed;
mod cursor;
mod disk;
mod error;
#[cfg(feature = "fake-disk")]
mod fake_disk;
mod files;
mod flusher;
mod folder;
mod format;
mod journal;
mod locations;
#[allow(unsafe_code)]
mod mapping;
mod mark;
mod options;
mod pace;
mod preparer;
mod progress;
mod reader;
mod recovery;
mod snapshot;
mod table;
mod tail;
mod tended;
mod torn_tail;
mod verify;
mod writer;

// `progress` takes its atomics from here, so that the loom test can give it others.
use std::sync::atomic;

pub use archive::{Archived, Archiver, Retention};
pub use chain::{Chain, ChainHead, InvalidChainHead};
pub use disk::{Access, Disk, DiskFile};
pub use error::{AppendError, Damage, Error};
#[cfg(feature = "fake-disk")]
pub use fake_disk::FakeDisk;
pub use flusher::Flusher;
pub use folder::Folder;
pub use format::{MAX_PAYLOAD_BYTES, Record};
pub use journal::Journal;
pub use mapping::Pen;
pub use options::{Durability, Options, UnknownDurability};
pub use preparer::Preparer;
pub use reader::{Bookmark, Reader};
pub use recovery::{Opened, open, open_on};
pub use snapshot::{SnapshotFault, Snapshots};
pub use tail::{Position, Tail};
pub use torn_tail::TornTail;
pub use verify::{Summary, verify, verify_on};
pub use writer::Writer;
