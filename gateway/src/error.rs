//! Why the gateway refuses a setting or an operator's request.

use cedola_protocol::User;

/// Why the gateway refuses a setting or an operator's request.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A setting is outside its range.
    #[error("`{name}` is {value}, and must be from {min} to {max}")]
    OutOfRange {
        /// The setting.
        name: &'static str,
        /// Its value.
        value: u64,
        /// The least that it may be.
        min: u64,
        /// The most that it may be.
        max: u64,
    },
    /// A password does not fit SoupBinTCP's field.
    #[error("a password must be 1 to 10 ASCII characters, with no spaces")]
    BadPassword,
    /// A password could not be hashed.
    #[error("cannot hash the password: {0}")]
    Hashing(String),
    /// A login cannot be used as it is.
    #[error("login {user}: {cause}")]
    BadLogin {
        /// The login.
        user: User,
        /// What is wrong with it.
        cause: String,
    },
    /// A segment cannot be served as it is.
    #[error("segment {name}: {cause}")]
    BadSegment {
        /// The segment.
        name: String,
        /// What is wrong with it.
        cause: &'static str,
    },
    /// The gateway is gone.
    #[error("the gateway has stopped")]
    Stopped,
    /// The gateway's thread is not polling it.
    #[error("the gateway does not answer")]
    NoAnswer,
}
