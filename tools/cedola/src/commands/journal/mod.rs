//! `cedola journal`.

mod archive;
mod verify;

use anyhow::Result;

use super::review::Review;

/// Check, read or archive one segment's journal. Safe beside a running venue
#[derive(clap::Subcommand)]
pub(crate) enum Journal {
    Verify(verify::Verify),
    Archive(archive::Archive),
    #[command(flatten)]
    Review(Review),
}

impl Journal {
    pub(crate) fn run(self) -> Result<()> {
        match self {
            Self::Verify(verify) => verify.run(),
            Self::Archive(archive) => archive.run(),
            Self::Review(review) => review.run(),
        }
    }
}
