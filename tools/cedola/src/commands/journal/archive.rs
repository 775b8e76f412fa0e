//! `cedola journal archive`.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use anyhow::Result;
use cedola_journal::{Archiver, Retention};
use cedola_protocol::Timestamp;
use serde_json::json;

use crate::console::{self, GREEN, grouped, say};

/// Compress closed files, or move them too. Every tool and the venue still read them
#[derive(clap::Args)]
pub(crate) struct Archive {
    /// The journal's folder, such as DIR/journal/italy-cash
    journal: PathBuf,
    /// Move them into this folder, which the journal remembers and needs from then on
    #[arg(long, value_name = "DIR")]
    to: Option<PathBuf>,
    /// Only files whose records all precede this RFC 3339 time
    #[arg(long, value_name = "TIME")]
    before: Option<Timestamp>,
    /// Leave this many of the newest closed files alone
    #[arg(long, value_name = "FILES", default_value_t = 0)]
    keep: u32,
    /// Also delete the snapshots that are older than the newest KEEP sound ones
    #[arg(long, value_name = "KEEP")]
    prune_snapshots: Option<NonZeroUsize>,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

impl Archive {
    pub(super) fn run(self) -> Result<()> {
        let mut retention = Retention::default();
        (retention.to, retention.keep_files) = (self.to, self.keep);
        retention.before = self.before.map(|time| time.0);
        let progress = console::progress("files archived");
        let mut archiver = Archiver::open(&self.journal, &retention)?;
        // First, because on a full disk this makes the room that a copy needs.
        let pruned = self.prune_snapshots.map_or(Ok(0), |keep| archiver.prune_snapshots(keep))?;
        let (mut files, mut before, mut after) = (0, 0, 0);
        while let Some(archived) = archiver.archive_next()? {
            (files, before, after) =
                (files + 1, before + archived.bytes_before, after + archived.bytes_after);
            progress.set_position(files);
        }
        drop(progress);
        Ok(if self.json {
            say(json!({
                "files": files,
                "bytes_before": before,
                "bytes_after": after,
                "snapshots_pruned": pruned,
            }))
        } else {
            let [files, before, after] = [files, before, after].map(grouped);
            say(format_args!(
                "{GREEN}archived{GREEN:#}: files {files}, bytes {before} to {after}; snapshots pruned {pruned}"
            ))
        }?)
    }
}
