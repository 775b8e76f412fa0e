//! The arguments that say what to review.

use std::path::PathBuf;

use anyhow::Result;
use cedola_review::{History, Point, Window};

use crate::console;

#[derive(clap::Args)]
pub(super) struct Folder {
    /// The journal's folder, such as DIR/journal/italy-cash
    journal: PathBuf,
}

impl Folder {
    pub(super) fn open(&self) -> Result<History> {
        Ok(History::open(&self.journal, console::warn)?)
    }
}

#[derive(clap::Args)]
pub(super) struct Source {
    #[command(flatten)]
    folder: Folder,
    /// Start at this sequence number or RFC 3339 time
    #[arg(long, value_name = "SEQ|TIME")]
    from: Option<Point>,
    /// End with this sequence number or RFC 3339 time
    #[arg(long, value_name = "SEQ|TIME")]
    to: Option<Point>,
}

impl Source {
    pub(super) fn open(&self) -> Result<(History, Window)> {
        Ok((self.folder.open()?, Window::new(self.from, self.to)?))
    }
}
