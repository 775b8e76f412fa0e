//! What a supervisor reads and does, and the questions that are answered from the back office's code.

mod incident;
mod load;
mod official;
mod orders;
mod questions;
mod records;
mod reports;
mod schema;
mod status;
mod tally;
mod watcher;

use std::fmt::Display;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use cedola_journal::Journal;
use cedola_protocol::Note;
use cedola_reports::{Job, Register, Settings, supervision::Watch};
use cedola_venue::Operator;
use serde::de::DeserializeOwned;
use serde_json::Value;

pub use self::load::MAX_UPLOAD_BYTES;
pub use self::schema::schema;
pub use self::status::Health;
use self::tally::OnDemand;
use self::watcher::Watcher;
use crate::metrics::Metrics;
use crate::params::{Params, optional, parse, required};
use crate::{Board, Error};

/// The supervisor's part of a board.
#[derive(Debug)]
pub(crate) struct Desk {
    folder: PathBuf,
    operator: Operator,
    segments: Vec<Dossier>,
    /// Held while a report is written.
    writing: Mutex<()>,
    watcher: Watcher,
    pub(crate) metrics: Metrics,
}

/// One segment, and what has been asked about it.
#[derive(Debug)]
struct Dossier {
    job: Job,
    journal: Journal,
    making: OnDemand<questions::Making>,
    surveillance: OnDemand<Watch>,
    trades: OnDemand<Register>,
}

impl Desk {
    pub(crate) fn new(folder: &Path, operator: &Operator, settings: &Settings) -> Result<Self, Error> {
        let dossier = |(name, path, journal): (&str, &Path, &Journal)| Dossier {
            job: Job::in_venue(folder, name, path, settings),
            journal: journal.clone(),
            making: OnDemand::default(),
            surveillance: OnDemand::default(),
            trades: OnDemand::default(),
        };
        let metrics = Metrics::new();
        Ok(Self {
            folder: folder.into(),
            operator: operator.clone(),
            segments: operator.journals().map(dossier).collect(),
            writing: Mutex::default(),
            watcher: Watcher::start(operator, &metrics)?,
            metrics,
        })
    }

    pub(crate) fn stop(&self) {
        self.watcher.stop();
    }

    fn dossier(&self, segment: &str) -> Result<&Dossier, Error> {
        let found = self.segments.iter().find(|it| it.job.segment == segment);
        found.ok_or_else(|| Error::NotFound(format!("there is no segment `{segment}`")))
    }
}

impl Board {
    pub(crate) fn desk(&self) -> &Desk {
        &self.0.ops
    }
}

impl Dossier {
    /// A job that reads only what has been released.
    fn job(&self, date: cedola_protocol::Date) -> Job {
        let mut job = self.job.clone();
        (job.date, job.last_record) = (date, self.journal.released());
        job
    }
}

fn of_reports(error: cedola_reports::Error) -> Error {
    match error {
        cedola_reports::Error::Refused(cause) => Error::Invalid(cause),
        other => unavailable(other),
    }
}

fn unavailable(cause: impl Display) -> Error {
    Error::Unavailable(cause.to_string())
}

fn to_json(value: impl serde::Serialize) -> Result<Value, Error> {
    serde_json::to_value(value).map_err(unavailable)
}

fn read_body<T: DeserializeOwned>(body: &Value) -> Result<T, Error> {
    T::deserialize(body).map_err(|cause| Error::Invalid(format!("the request cannot be read: {cause}")))
}

fn reason(text: &str) -> Result<Note, Error> {
    match text.trim() {
        "" => Err(Error::Invalid("give a `reason`".into())),
        text => parse("reason", text),
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
