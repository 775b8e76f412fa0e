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
        let (mut reader, mut replay) = (Reader::open(&self.journal)?, cedola_venue::Replay::default());
        let (progress, mut records) = (console::progress("records replayed"), 0);
        let snapshots = reader.snapshots();
        let listed = snapshots.list()?;
        let mut unchecked = listed.iter().peekable();
        while let Some(record) = reader.next()? {
            replay.apply(&record)?;
            records = record.seq;
            if unchecked.next_if_eq(&&records).is_some() {
                replay.check_snapshot(&snapshots)?;
            }
            if records % 65_536 == 0 {
                progress.set_position(records);
            }
        }
        drop(progress);
        let trades = replay.segment().status().trades;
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
