//! `cedola review`.

use std::net::SocketAddr;
use std::path::PathBuf;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use anyhow::Result;
use cedola_console::Console;
use serde_json::json;

use crate::console::{BOLD, say};
use crate::signals;

/// How soon a signal is noticed.
const LOOK_EVERY: Duration = Duration::from_millis(100);

/// Open a journal on a timeline in the browser, with no venue running
#[derive(clap::Args)]
pub(crate) struct Browse {
    /// The journal's folder, such as DIR/journal/italy-cash
    journal: PathBuf,
    /// A loopback address and a port; 0 takes a free one
    #[arg(long, value_name = "ADDRESS", default_value = "127.0.0.1:0")]
    listen: SocketAddr,
    /// Print the address as JSON
    #[arg(long)]
    json: bool,
}

impl Browse {
    pub(crate) fn run(self) -> Result<()> {
        let stop = signals::stop_flag(true)?;
        let review = Console::review(&self.journal, self.listen)?;
        let url = review.url();
        match self.json {
            true => say(json!({ "url": url }))?,
            false => say(format_args!(
                "Open {BOLD}{url}{BOLD:#}\nWhoever has that address can read the journal. Ctrl-C stops."
            ))?,
        }
        while !stop.load(Relaxed) {
            std::thread::sleep(LOOK_EVERY);
        }
        Ok(())
    }
}
