//! `cedola journal export`.

use anyhow::Result;
use cedola_review::Naming;

use super::source::Source;
use crate::console;

/// Print a window as a scenario that `run` plays on its own
#[derive(clap::Args)]
pub(crate) struct Export {
    #[command(flatten)]
    source: Source,
    /// Rename participants, operators and logins, and leave out LEIs and notes
    #[arg(long)]
    anonymous: bool,
}

impl Export {
    pub(super) fn run(self) -> Result<()> {
        let (history, window) = self.source.open()?;
        let naming = if self.anonymous { Naming::Anonymous } else { Naming::Real };
        Ok(history.export(window, naming, console::data_out())?)
    }
}
