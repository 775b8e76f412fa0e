//! Why a board has no answer.

/// Each holds a whole message in plain words.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    /// There is no such segment, table, question or instrument.
    #[error("{0}")]
    NotFound(String),
    /// It is not for this viewer.
    #[error("{0}")]
    Forbidden(String),
    /// What was sent is wrong.
    #[error("{0}")]
    Invalid(String),
    /// The trader has used up its rate.
    #[error("{0}")]
    TooFast(String),
    /// The venue cannot answer now.
    #[error("{0}")]
    Unavailable(String),
}

impl From<cedola_venue::Error> for Error {
    fn from(error: cedola_venue::Error) -> Self {
        match error {
            cedola_venue::Error::Refused(cause) => Self::Invalid(cause),
            cedola_venue::Error::TooFast { .. } => Self::TooFast(error.to_string()),
            _ => Self::Unavailable(error.to_string()),
        }
    }
}

impl From<cedola_protocol::JsonError> for Error {
    fn from(error: cedola_protocol::JsonError) -> Self {
        Self::Invalid(error.to_string())
    }
}
