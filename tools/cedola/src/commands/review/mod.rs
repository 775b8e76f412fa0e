//! The subcommands of `cedola journal` that answer questions about what happened.

mod dump;

use anyhow::Result;

#[derive(clap::Subcommand)]
pub(crate) enum Review {
    Dump(dump::Dump),
}

impl Review {
    pub(crate) fn run(self) -> Result<()> {
        match self {
            Self::Dump(dump) => dump.run(),
        }
    }
}
