//! `cedola report`.

use std::path::PathBuf;

use anyhow::Result;
use cedola_protocol::{Code, Date};
use cedola_reports::{Job, Kind, Settings};
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use serde_json::json;

use crate::console::{self, grouped, say, tell};

/// More files than this are counted, not listed.
const MOST_LISTED: usize = 20;

/// Write post-trade and supervision files from a journal
#[derive(clap::Args)]
pub(crate) struct Report {
    /// The report
    #[arg(value_parser = kinds())]
    kind: Kind,
    /// The journal's folder, such as DIR/journal/italy-cash
    journal: PathBuf,
    /// The day, such as 2027-03-01; for a month or a quarter, any day in it
    #[arg(long)]
    date: Date,
    /// The folder for the files
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// The settings [default: DIR/reports.toml of the journal's venue, if there is one]
    #[arg(long, value_name = "FILE")]
    settings: Option<PathBuf>,
    /// Only what this participant may see, for the reports that a member gets
    #[arg(long, value_name = "CODE")]
    participant: Option<Code>,
    /// Print the files and notes as JSON
    #[arg(long)]
    json: bool,
}

fn kinds() -> impl TypedValueParser<Value = Kind> {
    PossibleValuesParser::new(Kind::ALL.iter().map(|kind| PossibleValue::new(kind.name()).help(kind.about())))
        .map(|name| name.parse().expect("it is one of the names"))
}

impl Report {
    pub(crate) fn run(self) -> Result<()> {
        let mut job = Job::new(&self.journal, self.date, &self.out)?;
        job.participant = self.participant;
        if let Some(file) = &self.settings {
            job.settings = Settings::read(file)?;
        }
        let progress = console::spinner(self.kind.name());
        let written = self.kind.write(&job)?;
        drop(progress);
        if self.json {
            return Ok(say(json!(written))?);
        }
        written.notes.iter().for_each(tell);
        Ok(match written.files.len() {
            count if count > MOST_LISTED => {
                say(format_args!("{} files in {}", grouped(count as u64), self.out.display()))
            }
            _ => written.files.iter().try_for_each(|file| say(file.display())),
        }?)
    }
}
