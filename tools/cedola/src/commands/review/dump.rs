//! `cedola journal dump`.

use std::io::Write;
use std::path::PathBuf;

use anyhow::{Context, Result};
use cedola_journal::Reader;
use cedola_protocol::record::Entry;

use crate::commands::run::write_events;
use crate::console;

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
    pub(super) fn run(self) -> Result<()> {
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
