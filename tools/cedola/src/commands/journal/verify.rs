//! `cedola journal verify`.

use std::path::PathBuf;

use anyhow::Result;
use cedola_journal::{ChainHead, Reader};
use cedola_protocol::Timestamp;
use serde_json::json;

use crate::console::{self, GREEN, grouped, say};

/// Check every record and snapshot, and the hash chain. Fails on damage, and says where
#[derive(clap::Args)]
pub(crate) struct Verify {
    /// The journal's folder, such as DIR/journal/italy-cash
    journal: PathBuf,
    /// A chain head that an earlier run printed. Fails unless the files up to it are unchanged
    #[arg(long, value_name = "NUMBER:HASH")]
    head: Option<ChainHead>,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

impl Verify {
    pub(super) fn run(self) -> Result<()> {
        let summary = cedola_journal::verify(&self.journal)?;
        if let Some(head) = self.head {
            Reader::open(&self.journal)?.chain().confirm(head)?;
        }
        for file in &summary.missing_snapshots {
            console::warn(format_args!("snapshot {} is missing; no record is lost with it", file.display()));
        }
        let unchained =
            (summary.files - 1).saturating_sub(summary.chain_head.map_or(0, |head| head.file().into()));
        if unchained > 0 {
            console::warn(format_args!("closed files that are not in the hash chain yet: {unchained}"));
        }
        if let Some(torn_tail) = &summary.torn_tail {
            console::warn(torn_tail);
        }
        if self.json {
            return Ok(say(json!({
                "records": summary.records,
                "files": summary.files,
                "snapshots": summary.snapshots,
                "missing_snapshots": summary.missing_snapshots.len(),
                "chain_head": summary.chain_head.map(|head| head.to_string()),
                "unchained_files": unchained,
                "bytes": summary.bytes,
                "last_at": summary.last_time.map(Timestamp),
                "closed_cleanly": summary.closed_cleanly,
                "torn_tail": summary.torn_tail.is_some(),
            }))?);
        }
        let ending = if summary.closed_cleanly { "closed cleanly" } else { "in use, or not closed" };
        let (records, files, bytes) = (grouped(summary.records), summary.files, grouped(summary.bytes));
        say(format_args!(
            "{GREEN}sound{GREEN:#}: records {records}, files {files}, bytes {bytes}, snapshots {}; {ending}",
            summary.snapshots
        ))?;
        if let Some(head) = self.head {
            say(format_args!("files 1 to {} match the given head", head.file()))?;
        }
        Ok(summary.chain_head.map_or(Ok(()), |head| say(format_args!("chain head {head}")))?)
    }
}
