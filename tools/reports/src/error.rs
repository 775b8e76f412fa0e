//! Why a report could not be made.

use std::io;
use std::path::{Path, PathBuf};

use cedola_protocol::DecodeError;

/// Why a report could not be made.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A journal cannot be read or written.
    #[error(transparent)]
    Journal(#[from] cedola_journal::Error),
    /// A snapshot or the settings cannot be read.
    #[error(transparent)]
    Venue(#[from] cedola_venue::Error),
    /// A record holds something else than it should.
    #[error("record {seq} cannot be read: {cause}")]
    Unreadable {
        /// Its number.
        seq: u64,
        /// What is wrong with it.
        cause: String,
    },
    /// A file cannot be read or written.
    #[error("cannot {action} {path}: {cause}")]
    Io {
        /// What was tried.
        action: &'static str,
        /// The file.
        path: PathBuf,
        /// What the system said.
        cause: io::Error,
    },
    /// The input is wrong, or the rules do not allow what was asked.
    #[error("{0}")]
    Refused(String),
}

impl Error {
    pub(crate) fn io(action: &'static str, path: &Path) -> impl FnOnce(io::Error) -> Self {
        move |cause| Self::Io { action, path: path.into(), cause }
    }

    pub(crate) fn unreadable(seq: u64) -> impl Fn(DecodeError) -> Self {
        move |cause| Self::Unreadable { seq, cause: cause.to_string() }
    }
}
