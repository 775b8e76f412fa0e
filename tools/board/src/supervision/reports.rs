//! Listing, writing and finding the files in the venue's folder of reports.

use std::cmp::Reverse;
use std::fs::{self, DirEntry};
use std::path::{Component, Path, PathBuf};
use std::sync::TryLockError;

use cedola_protocol::{Code, Date};
use cedola_reports::{Kind, lower_priority};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::{Desk, of_reports, read_body, unavailable};
use crate::{Board, Error};

/// Reports that were asked for are kept apart, so that none replaces or disturbs a scheduled one.
const REQUESTED: &str = "requested";
const MAX_FILES: usize = 2_000;
/// So that a day's settlement instructions do not crowd out everything else.
const MAX_FILES_IN_FOLDER: usize = 200;
const MAX_DEPTH: usize = 5;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Request {
    segment: String,
    kind: Kind,
    date: Date,
    reason: Option<cedola_protocol::Note>,
}

#[derive(Serialize)]
struct Listed {
    path: String,
    date: Date,
    kind: String,
    bytes: u64,
    requested: bool,
}

impl Board {
    /// The kinds of report, and a segment's files, newest first.
    pub fn reports(&self, segment: &str) -> Result<Value, Error> {
        let (desk, mut files, mut total) = (self.desk(), Vec::new(), 0);
        let top = &desk.dossier(segment)?.job.out;
        let mut days: Vec<(Date, PathBuf)> = [top.clone(), top.join(REQUESTED), top.join("live")]
            .iter()
            .flat_map(|folder| entries(folder))
            .filter(|entry| entry.file_type().is_ok_and(|it| it.is_dir()))
            .filter_map(|entry| Some((entry.file_name().to_str()?.parse().ok()?, entry.path())))
            .collect();
        days.sort_by_key(|day| Reverse(day.0));
        for (date, day) in days {
            let mut found = Vec::new();
            total += gather(&day, MAX_DEPTH, &mut found);
            files.extend(found.into_iter().map(|(file, bytes)| {
                let folder = file.parent().and_then(|it| it.strip_prefix(&day).ok()?.iter().next()?.to_str());
                let (kind, requested) =
                    (folder.unwrap_or(Kind::Tape.name()).into(), day.starts_with(top.join(REQUESTED)));
                Listed { path: desk.name_of(&file), date, kind, bytes, requested }
            }));
            if files.len() >= MAX_FILES {
                files.truncate(MAX_FILES);
                break;
            }
        }
        let kinds = Kind::ALL.iter().map(|kind| json!({ "kind": kind, "about": kind.about() }));
        Ok(json!({ "kinds": Vec::from_iter(kinds), "files": files, "total": total }))
    }

    /// Writes the report `{segment, kind, date}` from the released records. One is written at a time.
    pub fn write_report(&self, by: Code, body: &Value) -> Result<Value, Error> {
        let (Request { segment, kind, date, reason }, desk) = (read_body(body)?, self.desk());
        let mut job = desk.dossier(&segment)?.job(date);
        job.out = job.out.join(REQUESTED).join(date.to_string()).join(kind.name());
        let turn = desk.writing.try_lock();
        if matches!(turn, Err(TryLockError::WouldBlock)) {
            return Err(Error::TooFast("another report is being written; ask again when it is done".into()));
        }
        // A thread cannot raise its priority again, so each report gets a new one.
        let writer = std::thread::Builder::new().name("reports".into()).spawn(move || {
            lower_priority();
            kind.write(&job)
        });
        let written =
            writer.map_err(unavailable)?.join().map_err(|_| unavailable("the report's writer failed"))?;
        tracing::info!(target: "console", %by, segment, kind = kind.name(), %date, reason = reason.map(|it| it.to_string()), written = written.is_ok(), "report");
        let written = written.map_err(of_reports)?;
        let files = written.files.iter().map(|file| desk.name_of(file));
        Ok(json!({ "files": Vec::from_iter(files), "notes": written.notes }))
    }

    /// Where a listed report is. No path, and no link, leads out of the folder of reports.
    pub fn report_file(&self, path: &str) -> Result<PathBuf, Error> {
        let is_plain = Path::new(path).components().all(|part| matches!(part, Component::Normal(_)));
        let root = self.desk().reports_folder().canonicalize().ok().filter(|_| is_plain);
        let found =
            root.and_then(|root| root.join(path).canonicalize().ok().filter(|file| file.starts_with(root)));
        found
            .filter(|file| file.is_file() && is_whole(file))
            .ok_or_else(|| Error::NotFound(format!("there is no report `{path}`")))
    }
}

impl Desk {
    fn reports_folder(&self) -> PathBuf {
        cedola_reports::folder_of(&self.folder, "")
    }

    fn name_of(&self, file: &Path) -> String {
        file.strip_prefix(self.reports_folder()).unwrap_or(file).to_string_lossy().into()
    }
}

fn is_whole(file: &Path) -> bool {
    file.extension().is_none_or(|extension| extension != "part")
}

fn entries(folder: &Path) -> impl Iterator<Item = DirEntry> + use<> {
    fs::read_dir(folder).into_iter().flatten().flatten()
}

/// Adds files with their sizes, and says how many there were. It follows no link.
fn gather(folder: &Path, depth: usize, found: &mut Vec<(PathBuf, u64)>) -> usize {
    let (mut all, mut here, mut below) = (Vec::from_iter(entries(folder)), 0, 0);
    all.sort_by_cached_key(DirEntry::file_name);
    for entry in all {
        match entry.file_type() {
            Ok(kind) if kind.is_dir() && depth > 0 => below += gather(&entry.path(), depth - 1, found),
            Ok(kind) if kind.is_file() && is_whole(&entry.path()) => {
                here += 1;
                if here <= MAX_FILES_IN_FOLDER {
                    found.extend(entry.metadata().map(|it| (entry.path(), it.len())));
                }
            }
            _ => {}
        }
    }
    here + below
}
