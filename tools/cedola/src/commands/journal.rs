//! `cedola journal verify` and `cedola journal dump`.

use std::io::Write;
use std::path::PathBuf;

use anyhow::{Context, Result};
use cedola_journal::Reader;
use cedola_protocol::Timestamp;
use cedola_protocol::record::Entry;
use serde_json::json;

use super::run::write_events;
use crate::console::{self, GREEN, grouped, say};

/// Check or read one segment's journal. Safe beside a running venue
#[derive(clap::Subcommand)]
pub(crate) enum Journal {
    Verify(Verify),
    Dump(Dump),
}

impl Journal {
    pub(crate) fn run(self) -> Result<()> {
        match self {
            Self::Verify(verify) => verify.run(),
            Self::Dump(dump) => dump.run(),
        }
    }
}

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
    fn run(self) -> Result<()> {
        let summary = cedola_journal::verify(&self.journal)?;
        if let Some(torn_tail) = &summary.torn_tail {
            console::warn(torn_tail);
        }
        if self.json {
            return Ok(say(json!({
                "records": summary.records,
                "files": summary.files,
                "bytes": summary.bytes,
                "last_at": summary.last_time.map(Timestamp),
                "closed_cleanly": summary.closed_cleanly,
                "torn_tail": summary.torn_tail.is_some(),
            }))?);
        }
        let ending = if summary.closed_cleanly { "closed cleanly" } else { "in use, or not closed" };
        let (records, files, bytes) = (grouped(summary.records), summary.files, grouped(summary.bytes));
        Ok(say(format_args!(
            "{GREEN}sound{GREEN:#}: records {records}, files {files}, bytes {bytes}; {ending}"
        ))?)
    }
}

/// Print the stored events, as `run` prints them
#[derive(clap::Args)]
pub(crate) struct Dump {
    /// The journal's folder, such as DIR/journal/italy-cash
    journal: PathBuf,
    /// Print JSON Lines, which is the default
    #[arg(long)]
    json: bool,
}

impl Dump {
    fn run(self) -> Result<()> {
        let (mut reader, mut out, mut text) =
            (Reader::open(&self.journal)?, console::data_out(), String::new());
        while let Some(record) = reader.next()? {
            text.clear();
            Entry::decode(record.payload)
                .map_err(Into::into)
                .and_then(|entry| write_events(entry.events, &entry.stamp, record.seq, &mut text))
                .with_context(|| format!("record {} cannot be read", record.seq))?;
            out.write_all(text.as_bytes())?;
        }
        Ok(out.flush()?)
    }
}
