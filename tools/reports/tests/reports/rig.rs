//! A venue's folder with one journal, made from scenario lines.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Command;

use cedola_journal::{Durability, Opened, Options};
use cedola_protocol::events::Event;
use cedola_protocol::scenario::Parser;
use cedola_reports::{Job, Kind, Written};
use cedola_venue::{Recorder, Replay, load_profile};
use tempfile::TempDir;

pub(crate) type Row = BTreeMap<String, String>;

pub(crate) struct Rig(TempDir);

impl Rig {
    pub(crate) fn new(scenario: &str) -> Self {
        let rig = Self(tempfile::tempdir().unwrap());
        rig.file("venue.toml", "");
        rig.play(scenario);
        rig
    }

    /// Adds to the journal, and ends with a snapshot. Only a line that ends in ` !` may be rejected, and it must.
    pub(crate) fn play(&self, scenario: &str) {
        let mut options = Options::default().with_durability(Durability::Process);
        options.file_bytes = 1 << 20;
        let Opened { writer, mut preparer, journal, .. } =
            cedola_journal::open(self.journal(), options).unwrap();
        let replay = Replay::resume(&journal.snapshots(), u64::MAX, |fault| panic!("{fault}")).unwrap();
        let (mut recorder, mut parser) = (Recorder::new(replay, writer, &journal), Parser::default());
        for marked in scenario.lines().map(str::trim) {
            let line = marked.trim_end_matches(" !");
            let load = |name: &str| load_profile(name, self.venue()).map_err(|error| error.to_string());
            let Some(step) = parser.parse(line, load).unwrap_or_else(|fault| panic!("{line}: {fault}"))
            else {
                continue;
            };
            recorder.record(step.stamp, &step.bytes, &mut preparer).unwrap();
            let mut events = recorder.events().iter().map(|event| Event::decode(event).unwrap());
            let rejected = events.find(|event| matches!(event, Event::Rejected(_)));
            assert_eq!(rejected.is_some(), marked != line, "{line}: {rejected:?}");
        }
        recorder.close().unwrap();
    }

    pub(crate) fn venue(&self) -> &Path {
        self.0.path()
    }

    pub(crate) fn journal(&self) -> PathBuf {
        self.venue().join("journal/segment")
    }

    pub(crate) fn out(&self) -> PathBuf {
        self.venue().join("out")
    }

    /// Writes a file in the venue's folder, such as `reports.toml`.
    pub(crate) fn file(&self, name: &str, content: impl AsRef<[u8]>) -> PathBuf {
        let path = self.venue().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(&path, content).unwrap();
        path
    }

    pub(crate) fn job(&self, date: &str) -> Job {
        Job::new(&self.journal(), date.parse().unwrap(), &self.out()).unwrap()
    }

    /// Writes a report into an empty `out`.
    pub(crate) fn report(&self, kind: Kind, date: &str) -> Written {
        let _ = std::fs::remove_dir_all(self.out());
        kind.write(&self.job(date)).unwrap()
    }

    pub(crate) fn text(&self, name: &str) -> String {
        std::fs::read_to_string(self.out().join(name)).unwrap()
    }

    pub(crate) fn rows(&self, name: &str) -> Vec<Row> {
        csv::Reader::from_reader(self.text(name).as_bytes()).deserialize().map(Result::unwrap).collect()
    }

    /// Each row of a CSV file in `out`, as these of its cells with spaces between them.
    pub(crate) fn columns(&self, name: &str, columns: &str) -> Vec<String> {
        let cells = |row: &Row| columns.split(' ').map(|column| &*row[column]).collect::<Vec<_>>().join(" ");
        self.rows(name).iter().map(cells).collect()
    }
}

/// Holds files against an ISO 20022 schema, such as `sese.023.001.11`, or says that it skips.
pub(crate) fn validate(schema: &str, files: &[PathBuf]) {
    assert!(!files.is_empty(), "there is no {schema} to validate");
    let run = |data: std::ffi::OsString| {
        let schema = Path::new(&data).join(format!("iso20022/{schema}.xsd"));
        Command::new("xmllint").args(["--noout", "--nonet", "--schema"]).arg(schema).args(files).output().ok()
    };
    match std::env::var_os("CEDOLA_CONFORMANCE_DATA").and_then(run) {
        Some(output) => assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr)),
        None => {
            assert!(
                std::env::var_os("CEDOLA_NO_SKIP").is_none(),
                "no xmllint, or no CEDOLA_CONFORMANCE_DATA"
            );
            eprintln!("skipped: validating {schema} needs xmllint and CEDOLA_CONFORMANCE_DATA");
        }
    }
}
