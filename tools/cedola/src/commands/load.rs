//! `cedola operator DIR load`: reference data for a running venue.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use cedola_protocol::Note;
use cedola_reference::{Kind, Problem, Problems, Table};
use cedola_venue::{Action, Effect, Finding, LoadReport, RemoteOperator};
use serde_json::json;

use super::instruments::Reading;
use crate::console::{self, say};

const EFFECTS: [(Effect, &str); 5] = [
    (Effect::Added, "added"),
    (Effect::Changed, "changed"),
    (Effect::Unchanged, "unchanged"),
    (Effect::LeftOut, "left out"),
    (Effect::Refused, "refused"),
];
/// Even in the widest letters, a note holds this much of a file's name.
const MAX_NAME_CHARACTERS: usize = 55;

/// Load reference data from a CSV file or an xlsx workbook: all of it, or nothing
#[derive(clap::Args)]
pub(crate) struct Load {
    /// What it lists: instruments, contracts, participants, holidays, fixings, indices or thresholds
    kind: Kind,
    /// The file
    file: PathBuf,
    /// Show what would be added, changed or refused, and change nothing
    #[arg(long)]
    dry_run: bool,
    /// The reason, for the journal and for members' notices [default: the file's name]
    #[arg(long)]
    note: Option<Note>,
    #[command(flatten)]
    reading: Reading,
}

impl Load {
    pub(crate) fn run(&self, venue: &RemoteOperator, segment: Option<&str>, json: bool) -> Result<()> {
        let mut table = Table::read(&self.file, self.kind, &self.reading.options())?;
        Problems(std::mem::take(&mut table.warnings)).lines().for_each(console::warn);
        let mut load = cedola_venue::Load::new(&table, self.note.map_or_else(|| self.default_note(), Ok)?);
        (load.segment, load.dry_run) = (segment.map(String::from), self.dry_run);
        let report: LoadReport = venue.ask(Action::Load(Box::new(load)))?;
        let doubt = |it: &Finding| Some(Problem::new(&self.file, it.line, it.warning.as_ref()?));
        Problems(report.findings.iter().filter_map(doubt).collect()).lines().for_each(console::warn);
        let mut rows: Vec<_> = report.findings.iter().map(|it| (it.line, it.effect, explain(it))).collect();
        rows.extend(table.left_out.into_iter().map(|it| (it.line.unwrap_or(0), Effect::LeftOut, it.cause)));
        rows.sort_by_key(|row| row.0);
        if json { self.print_json(&report, &rows) } else { self.print(&report, &rows) }?;
        let refused = rows.into_iter().filter(|row| row.1 == Effect::Refused);
        let refused =
            Problems(refused.map(|(line, _, cause)| Problem::new(&self.file, line, cause)).collect());
        ensure!(refused.0.is_empty(), refused);
        Ok(())
    }

    fn default_note(&self) -> Result<Note, cedola_protocol::ParseError> {
        let name = self.file.file_name().unwrap_or_default().to_string_lossy().replace(char::is_control, " ");
        format!("loaded from {name:.MAX_NAME_CHARACTERS$}").parse()
    }

    fn print(&self, report: &LoadReport, rows: &[(usize, Effect, String)]) -> std::io::Result<()> {
        let word = |effect| EFFECTS.iter().find(|known| known.0 == effect).map_or("?", |known| known.1);
        let shown = rows.iter().filter(|row| row.1 != Effect::Unchanged);
        let shown = shown.map(|(line, effect, what)| [line.to_string(), word(*effect).into(), what.clone()]);
        let shown: Vec<_> = shown.collect();
        if !shown.is_empty() {
            console::table([">line", "effect", "row"], &shown)?;
        }
        let counts = EFFECTS.map(|(effect, word)| format!("{} {word}", count(rows, effect))).join(", ");
        let ending = match (report.loaded, self.dry_run) {
            (true, _) => "",
            (false, true) => "; a dry run, so nothing was loaded",
            (false, false) => "; nothing was loaded",
        };
        say(format_args!("{}: {counts}{ending}", report.segment))
    }

    fn print_json(&self, report: &LoadReport, rows: &[(usize, Effect, String)]) -> std::io::Result<()> {
        let mut summary = json!({ "segment": report.segment, "kind": self.kind, "loaded": report.loaded });
        for (effect, word) in EFFECTS {
            summary[word.replace(' ', "_")] = count(rows, effect).into();
        }
        let row =
            |(line, effect, detail): &(_, _, _)| json!({ "line": line, "effect": effect, "detail": detail });
        summary["rows"] = rows.iter().map(row).collect();
        say(summary)
    }
}

fn explain(Finding { subject, detail, .. }: &Finding) -> String {
    if detail.is_empty() { subject.clone() } else { format!("{subject}: {detail}") }
}

fn count(rows: &[(usize, Effect, String)], effect: Effect) -> usize {
    rows.iter().filter(|row| row.1 == effect).count()
}
