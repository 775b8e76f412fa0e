//! Why a venue cannot start or go on.

use std::io;
use std::path::{Path, PathBuf};

use cedola_reference::{Problem, Problems};

/// Each message is complete, with the file, the line and the cause where there are any.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message says what its fields are")]
pub enum Error {
    /// A file that users write is wrong.
    #[error("{file}, line {line}: {cause}")]
    Invalid { file: PathBuf, line: usize, cause: String },
    /// Reference data is wrong, perhaps in many places.
    #[error(transparent)]
    Reference(#[from] Problems),
    /// The operating system refused something.
    #[error("cannot {action}: {cause}")]
    Io { action: String, cause: io::Error },
    /// Another process runs the venue.
    #[error("the venue in {folder} is already running")]
    AlreadyRunning { folder: PathBuf },
    /// A journal cannot be opened, read or flushed.
    #[error(transparent)]
    Journal(#[from] cedola_journal::Error),
    /// A journal cannot take a record.
    #[error(transparent)]
    Append(#[from] cedola_journal::AppendError),
    /// A stored record is sound, but holds no message that this version knows.
    #[error("record {seq} cannot be read: {cause}")]
    Unreadable { seq: u64, cause: cedola_protocol::DecodeError },
    /// The engine no longer gives the events that the journal holds.
    #[error("replay differs at record {seq}, event {index}:\n  stored:   {stored}\n  replayed: {replayed}")]
    Diverged { seq: u64, index: usize, stored: String, replayed: String },
    /// A snapshot is sound, but holds no state that this version can use.
    #[error("snapshot {file} cannot be used: {cause}")]
    BadState { file: PathBuf, cause: String },
    /// A later version wrote a snapshot.
    #[error("snapshot {file} is refused: {cause}")]
    LaterState { file: PathBuf, cause: cedola_protocol::DecodeError },
    /// The stored commands no longer lead to the state that a snapshot holds.
    #[error("replay differs from snapshot {file}:\n  stored:   {stored}\n  replayed: {replayed}")]
    StateDiverged { file: PathBuf, stored: String, replayed: String },
    /// A snapshot could not be written. No record is lost with it.
    #[error("no snapshot was taken: {0}")]
    NoSnapshot(cedola_journal::Error),
    /// Something went wrong in one segment.
    #[error("segment {segment}: {cause}")]
    Segment { segment: String, cause: Box<Error> },
    /// A request to a running venue was refused.
    #[error("{0}")]
    Refused(String),
    /// A trader has used up its rate.
    #[error("too many commands: the limit is {rate} a second; try again in {} ms", wait.as_millis() + 1)]
    TooFast { rate: u32, wait: std::time::Duration },
    /// A stage or its thread has failed.
    #[error("{0}")]
    Failed(String),
}

impl From<Problem> for Error {
    fn from(problem: Problem) -> Self {
        match problem.line {
            Some(line) => Self::Invalid { file: problem.file, line, cause: problem.cause },
            None => Self::Reference(problem.into()),
        }
    }
}

impl Error {
    pub(crate) fn invalid(file: &Path, line: usize, cause: impl ToString) -> Self {
        Self::Invalid { file: file.into(), line, cause: cause.to_string() }
    }

    /// For `map_err`. The action completes "cannot …".
    pub(crate) fn io<E: Into<io::Error>>(action: impl ToString) -> impl FnOnce(E) -> Self {
        move |cause| Self::Io { action: action.to_string(), cause: cause.into() }
    }

    pub(crate) fn failed(cause: impl ToString) -> Self {
        Self::Failed(cause.to_string())
    }

    pub(crate) fn in_segment(self, segment: &str) -> Self {
        Self::Segment { segment: segment.into(), cause: Box::new(self) }
    }
}
