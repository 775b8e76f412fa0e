//! The settings of a journal that is opened for writing.

use std::fmt;
use std::str::FromStr;

use crate::Error;

/// What a released record survives. In every mode it survives the death of the process.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Durability {
    /// Release never waits for the disk, so a power cut can lose the last moments.
    Process,
    /// Release waits for the disk from each lasting record onward. A power cut can lose only records
    /// that follow the last released lasting one.
    #[default]
    Trades,
    /// Release always waits for the disk, so a power cut loses nothing that was released.
    All,
}

impl fmt::Display for Durability {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Process => "process",
            Self::Trades => "trades",
            Self::All => "all",
        })
    }
}

impl FromStr for Durability {
    type Err = UnknownDurability;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        match name {
            "process" => Ok(Self::Process),
            "trades" => Ok(Self::Trades),
            "all" => Ok(Self::All),
            _ => Err(UnknownDurability(name.to_owned())),
        }
    }
}

/// A name that is no [`Durability`].
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("unknown durability `{0}`: expected `process`, `trades` or `all`")]
pub struct UnknownDurability(String);

/// How a journal is written. Any setting may change from one opening to the next.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// When records are released.
    pub durability: Durability,
    /// The size at which a file rolls, from 4 KiB to 1 GiB; 32 MiB by default. It bounds the work of
    /// recovery and of a seek. A record that is larger gets a larger file.
    pub file_bytes: u64,
    /// Whether opening checks every closed file, and not only those that have changed since their last check.
    pub check_all: bool,
}

impl Options {
    pub(crate) const MIN_FILE_BYTES: u64 = 4 << 10;
    pub(crate) const MAX_FILE_BYTES: u64 = 1 << 30;

    /// These options with another durability.
    #[must_use]
    pub fn with_durability(self, durability: Durability) -> Self {
        Self { durability, ..self }
    }

    /// These options with another file size.
    #[must_use]
    pub fn with_file_bytes(self, file_bytes: u64) -> Self {
        Self { file_bytes, ..self }
    }

    /// These options with another choice of what opening checks.
    #[must_use]
    pub fn with_check_all(self, check_all: bool) -> Self {
        Self { check_all, ..self }
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        if (Self::MIN_FILE_BYTES..=Self::MAX_FILE_BYTES).contains(&self.file_bytes) {
            Ok(())
        } else {
            Err(Error::FileBytesOutOfRange { file_bytes: self.file_bytes })
        }
    }
}

impl Default for Options {
    fn default() -> Self {
        Self { durability: Durability::default(), file_bytes: 32 << 20, check_all: false }
    }
}
