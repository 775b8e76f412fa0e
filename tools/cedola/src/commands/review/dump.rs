//! `cedola journal dump`.

use std::io::{self, Write};

use anyhow::Result;
use cedola_protocol::{Code, Symbol};
use cedola_review::{Filter, csv_heading, csv_row};
use rustix::event::{PollFd, PollFlags, Timespec, poll};

use super::listing;
use super::source::Source;
use crate::console;

/// How long a follower waits before it looks at the journal again.
const PAUSE: Timespec = Timespec { tv_sec: 0, tv_nsec: 20_000_000 };

/// Print the stored events, as `run` prints them
#[derive(clap::Args)]
pub(crate) struct Dump {
    #[command(flatten)]
    source: Source,
    /// Only what names, comes from or answers these participants
    #[arg(long, value_name = "CODE", value_delimiter = ',')]
    participant: Vec<Code>,
    /// Only what names these instruments
    #[arg(long, value_name = "ISIN", value_delimiter = ',')]
    instrument: Vec<Symbol>,
    /// Only these kinds of event or command, such as trade,rejected
    #[arg(long, value_delimiter = ',')]
    kind: Vec<String>,
    /// Print each command before its events
    #[arg(long)]
    commands: bool,
    /// Wait for new records, until the window ends
    #[arg(long, short)]
    follow: bool,
    /// The form of the output
    #[arg(long, value_enum, default_value = "json")]
    format: Format,
    /// Print JSON Lines, which is the default
    #[arg(long, conflicts_with = "format")]
    json: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    #[value(alias = "jsonl")]
    Json,
    Csv,
    Table,
}

impl Dump {
    pub(super) fn run(self) -> Result<()> {
        let ((history, window), mut filter) = (self.source.open()?, Filter::default());
        (filter.window, filter.participants, filter.instruments) =
            (window, self.participant, self.instrument);
        (filter.kinds, filter.commands) = (self.kind, self.commands);
        let (mut dump, mut out) = (history.dump(filter)?, console::data_out());
        match self.format {
            Format::Json => {}
            Format::Csv => writeln!(out, "{}", csv_heading())?,
            Format::Table => writeln!(out, "{}", listing::heading())?,
        }
        loop {
            while let Some(item) = dump.next_item()? {
                match self.format {
                    Format::Json => writeln!(out, "{}", item.json()),
                    Format::Csv => writeln!(out, "{}", csv_row(&item)),
                    Format::Table => writeln!(out, "{}", listing::row(&item)),
                }?;
            }
            out.flush()?;
            if !self.follow || dump.has_ended() || output_closes_within(&PAUSE) {
                return Ok(());
            }
        }
    }
}

/// A quiet journal gives nothing to write, so no write would find the pipe closed.
fn output_closes_within(pause: &Timespec) -> bool {
    poll(&mut [PollFd::new(&io::stdout(), PollFlags::empty())], Some(pause)).is_ok_and(|ready| ready > 0)
}
