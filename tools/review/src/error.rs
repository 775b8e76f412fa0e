//! Why a question has no answer.

/// Each message is complete.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The journal is missing or damaged.
    #[error(transparent)]
    Journal(#[from] cedola_journal::Error),
    /// A record or a snapshot cannot be read, or does not replay.
    #[error(transparent)]
    Replay(#[from] cedola_venue::Error),
    /// The question does not fit this journal.
    #[error("{0}")]
    Question(String),
    /// A stored command has no scenario line.
    #[error("record {seq} cannot be exported: {cause}")]
    Unexportable {
        /// The record.
        seq: u64,
        /// Why.
        cause: String,
    },
    /// Whoever takes the answer has failed.
    #[error(transparent)]
    Output(#[from] std::io::Error),
}

/// For `map_err`.
pub(crate) fn unreadable(seq: u64) -> impl Fn(cedola_protocol::DecodeError) -> Error {
    move |cause| cedola_venue::Error::Unreadable { seq, cause }.into()
}
