//! `cedola journal verify`.

use std::path::PathBuf;

use anyhow::Result;
use cedola_protocol::Timestamp;
use serde_json::json;

use crate::console::{self, GREEN, grouped, say};

/// Check every record. Fails on damage, and says where
#[derive(clap::Args)]
pub(crate) struct Verify {
    /// The journal's folder, such as DIR/journal/italy-cash
    journal: PathBuf,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

impl Verify {
    pub(super) fn run(self) -> Result<()> {
        let summary = cedola_journal::verify(&self.journal)?;
        if let Some(torn_tail) = &summary.torn_tail {
            console::warn(torn_tail);
        }
        if self.json {
            return Ok(say(json!({
                "records": summary.records,
                "files": summary.files,
                "snapshots": summary.snapshots,
                "bytes": summary.bytes,
                "last_at": summary.last_time.map(Timestamp),
                "closed_cleanly": summary.closed_cleanly,
                "torn_tail": summary.torn_tail.is_some(),
            }))?);
        }
        let ending = if summary.closed_cleanly { "closed cleanly" } else { "in use, or not closed" };
        let (records, files, bytes) = (grouped(summary.records), summary.files, grouped(summary.bytes));
        Ok(say(format_args!(
            "{GREEN}sound{GREEN:#}: records {records}, files {files}, bytes {bytes}, snapshots {}; {ending}",
            summary.snapshots
        ))?)
    }
}
