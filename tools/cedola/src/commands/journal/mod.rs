//! `cedola journal`.

mod verify;

use anyhow::Result;

use super::review::Review;

/// Check or read one segment's journal. Safe beside a running venue
#[derive(clap::Subcommand)]
pub(crate) enum Journal {
    Verify(verify::Verify),
    #[command(flatten)]
    Review(Review),
}

impl Journal {
    pub(crate) fn run(self) -> Result<()> {
        match self {
            Self::Verify(verify) => verify.run(),
            Self::Review(review) => review.run(),
        }
    }
}
