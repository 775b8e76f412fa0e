//! `cedola replay`.

use std::path::PathBuf;

use anyhow::Result;
use cedola_journal::Reader;
use serde_json::json;

use crate::console::{self, GREEN, grouped, say};

/// Run a journal's commands again and compare every event and snapshot. Fails at the first difference
#[derive(clap::Args)]
pub(crate) struct Replay {
    /// The journal's folder, such as DIR/journal/italy-cash
    journal: PathBuf,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

impl Replay {
    pub(crate) fn run(self) -> Result<()> {
        let progress = console::progress("records replayed");
        let replay = cedola_venue::Replay::audit(Reader::open(&self.journal)?, |records| {
            progress.set_position(records)
        })?;
        drop(progress);
        let (records, trades) = (replay.seq(), replay.segment().status().trades);
        Ok(if self.json {
            say(json!({ "records": records, "trades": trades }))
        } else {
            say(format_args!(
                "{GREEN}identical{GREEN:#}: records {}, trades {}",
                grouped(records),
                grouped(trades)
            ))
        }?)
    }
}
