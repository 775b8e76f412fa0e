//! Loading reference data into a running segment.

use std::sync::{Mutex, PoisonError};

use cedola_engine::Segment;
use cedola_protocol::{Code, Note};
use cedola_reference::{Kind, MAX_ROWS, Row, Table};
use serde::{Deserialize, Serialize};

use super::{Operator, SegmentControl};
use crate::opening::{explain, rejection};
use crate::reference::{Effect, Finding, Occasion, Trial};
use crate::{Error, Replay};

/// One load at a time, so that each is tried on what the last has left, and there is one copy of an engine.
static TURN: Mutex<()> = Mutex::new(());

/// Rows for a running segment.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Load {
    /// The segment, which a venue of one need not be told.
    pub segment: Option<String>,
    /// What the rows are.
    pub kind: Kind,
    /// The rows.
    pub rows: Vec<Row>,
    /// Why, for the journal.
    pub note: Note,
    /// Whether only to say what would happen.
    pub dry_run: bool,
}

/// What a load did, or would do.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct LoadReport {
    /// The segment.
    pub segment: String,
    /// False after a dry run, or if any row is refused.
    pub loaded: bool,
    /// The effect of each row.
    pub findings: Vec<Finding>,
}

impl Load {
    /// A real load of this table.
    pub fn new(table: &Table, note: Note) -> Self {
        Self { segment: None, kind: table.kind, rows: table.rows.clone(), note, dry_run: false }
    }
}

impl Operator {
    /// Tries all the rows on a copy of the engine and, if none is refused, journals those that change it.
    pub fn load(&self, by: Code, load: &Load) -> Result<LoadReport, Error> {
        let segment = match (&load.segment, &self.0.segments[..]) {
            (Some(name), _) => self.segment(name)?,
            (None, [only]) => only,
            (None, _) => {
                return Err(Error::Refused(format!("name one of the segments: {}", self.segment_names())));
            }
        };
        if load.rows.len() > MAX_ROWS {
            return Err(Error::Refused(format!("a load has at most {MAX_ROWS} rows")));
        }
        let _turn = TURN.lock().unwrap_or_else(PoisonError::into_inner);
        let (copy, now) = (segment.copy_engine()?, self.0.clock.now());
        let mut trial = Trial::new(copy, Occasion::Load(&load.note), now, now);
        trial.pass_time();
        let findings = trial.take(load.kind, &load.rows);
        let loaded = !load.dry_run && findings.iter().all(|finding| finding.effect != Effect::Refused);
        if loaded && !trial.commands.is_empty() {
            segment.apply_all(by, &trial.commands)?;
        }
        Ok(LoadReport { segment: segment.name.clone(), loaded, findings })
    }
}

impl SegmentControl {
    /// The engine as it is now. It is made from the journal, so that the matcher does not stop for it.
    fn copy_engine(&self) -> Result<Segment, Error> {
        let last = self.ask(None, None)?.seq;
        let mut replay = Replay::resume(&self.journal.snapshots(), last, drop)?;
        let mut tail = self.journal.tail(replay.seq() + 1);
        while replay.seq() < last
            && let Some(record) = tail.next()?
        {
            replay.apply(&record)?;
        }
        Ok(replay.segment)
    }

    /// Gives the matcher all the commands as one errand, and so waits for the disk once.
    fn apply_all(&self, by: Code, commands: &[(usize, Vec<u8>)]) -> Result<(), Error> {
        let bytes = commands.iter().flat_map(|(_, command)| command).copied().collect();
        let outcome = self.ask(Some(by), Some(bytes))?;
        let Some(reason) = rejection(&outcome.events) else { return Ok(()) };
        Err(Error::Refused(format!(
            "the market changed during the load, which stopped at line {} after {} of {} commands: {}",
            commands[outcome.commands - 1].0,
            outcome.commands - 1,
            commands.len(),
            explain(reason)
        )))
    }
}
