//! The register of disciplinary cases, in the control journal `cases`.

mod case;
mod checks;
mod enforcer;
mod following;
mod orders;
mod progress;
mod report;
mod rules;
mod step;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::Duration;

use cedola_protocol::{Code, Date, Timestamp};
use serde::{Deserialize, Serialize};

pub use self::case::{Case, Deadline, Publication, Recorded, Stage};
use self::checks::Check;
pub use self::enforcer::Enforcer;
use self::orders::Change;
pub use self::orders::{Given, Order};
pub(crate) use self::report::write_cases;
pub use self::rules::Rules;
use self::rules::day_of;
pub use self::step::{CaseStep, Measure, Outcome, Requester};
use crate::control::{self, ControlWriter};
use crate::{Error, Walk};

const JOURNAL: &str = "cases";
/// How often, and how long each time, a change waits for another writer.
const WAITS: (u32, Duration) = (250, Duration::from_millis(20));

/// It has a time of its own, since a journal's never goes back and a step may be recorded late.
#[derive(Debug, Serialize, Deserialize)]
struct Entry {
    case: u64,
    at: Timestamp,
    what: What,
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum What {
    Step { segment: String, rules: Rules, by: Code, step: CaseStep },
    Enforcement(Change),
}

#[derive(Debug, Default)]
struct Cases(BTreeMap<u64, Case>);

impl Cases {
    fn read(venue: &Path, last_day: Option<Date>) -> Result<Self, Error> {
        let (mut cases, folder) = (Self::default(), control::folder(venue, JOURNAL));
        if following::open_reader(&folder)?.is_some() {
            control::read(&folder, |record, _, entry: Entry| {
                if last_day.is_none_or(|last| day_of(entry.at) <= last) {
                    cases.apply(record, entry);
                }
                Ok(())
            })?;
        }
        Ok(cases)
    }

    fn apply(&mut self, record: u64, Entry { case: number, at, what }: Entry) {
        match what {
            What::Step { segment, rules, by, step } => {
                self.0.extend(Case::opened(number, segment, rules, &step).map(|case| (number, case)));
                self.0.entry(number).and_modify(|case| case.apply(Recorded { record, at, by, step }));
            }
            What::Enforcement(change) => {
                self.0.entry(number).and_modify(|case| case.enforce(at, change));
            }
        }
    }
}

/// The register, while nobody else can change it.
struct Pen {
    writer: ControlWriter<Entry>,
    cases: Cases,
}

impl Pen {
    fn with<T>(venue: &Path, change: impl FnOnce(&mut Self) -> Result<T, Error>) -> Result<T, Error> {
        let (folder, mut waits) = (control::folder(venue, JOURNAL), 0..WAITS.0);
        let writer = loop {
            match ControlWriter::open(&folder) {
                Err(Error::Journal(cedola_journal::Error::InUse { .. })) if waits.next().is_some() => {
                    std::thread::sleep(WAITS.1);
                }
                opened => break opened?,
            }
        };
        let mut pen = Self { writer, cases: Cases::read(venue, None)? };
        let result = change(&mut pen);
        let closed = pen.writer.close();
        result.and_then(|value| closed.map(|()| value))
    }

    fn write(&mut self, entries: Vec<Entry>) -> Result<(), Error> {
        let Some(first) = entries.first() else { return Ok(()) };
        let record = self.writer.append(first.at, &entries)?;
        entries.into_iter().for_each(|entry| self.cases.apply(record, entry));
        Ok(())
    }
}

fn segment_journal(venue: &Path, segment: &str) -> PathBuf {
    venue.join("journal").join(segment)
}

/// The cases of every segment of the venue in this folder, as they stand at the end of the day of `now`.
pub fn cases(venue: &Path, now: Timestamp) -> Result<Vec<Case>, Error> {
    cases_on(venue, day_of(now))
}

fn cases_on(venue: &Path, day: Date) -> Result<Vec<Case>, Error> {
    Ok(Cases::read(venue, Some(day))?.0.into_values().map(|case| case.on(day)).collect())
}

/// Records a step by an operator at a market time, and gives the case as it then stands.
///
/// `open` takes no `case`, and every other step takes its number. A step that is out of order, out of time or beyond
/// a limit is [`Error::Refused`] with the rule, and changes nothing.
pub fn record_step(
    venue: &Path,
    segment: &str,
    case: Option<u64>,
    by: Code,
    at: Timestamp,
    step: CaseStep,
) -> Result<Case, Error> {
    let refuse = |why: String| Error::Refused(why);
    let rules = match (&step, case) {
        (CaseStep::Open { participant, .. }, None) => Some(rules_for(venue, segment, participant)?),
        (CaseStep::Open { .. }, Some(_)) => {
            return Err(refuse("a new case gets its number from the register".into()));
        }
        (_, None) => return Err(refuse("this step needs the number of its case".into())),
        _ => None,
    };
    Pen::with(venue, |pen| {
        let number = case.unwrap_or(pen.cases.0.len() as u64 + 1);
        let new = rules.and_then(|rules| Case::opened(number, segment.into(), rules, &step));
        let case = new.as_ref().or(pen.cases.0.get(&number)).filter(|case| case.segment == segment);
        let case = case.ok_or_else(|| refuse(format!("{segment} has no case {number}")))?;
        if let Some(last) = case.steps.last().filter(|last| last.at > at) {
            return Err(refuse(format!("{at} is before the case's last step, at {}", last.at)));
        }
        Check { case, today: day_of(at) }.step(&step)?;
        let what = What::Step { segment: segment.into(), rules: case.rules, by, step };
        pen.write(vec![Entry { case: number, at, what }])?;
        Ok(pen.cases.0[&number].clone().on(day_of(at)))
    })
}

fn rules_for(venue: &Path, segment: &str, participant: &Code) -> Result<Rules, Error> {
    let journal = segment_journal(venue, segment);
    if journal.file_name().is_none_or(|name| name != segment) || !journal.is_dir() {
        return Err(Error::Refused(format!("{} has no journal of a segment `{segment}`", venue.display())));
    }
    let mut walk = Walk::near(&journal, u64::MAX)?;
    while walk.market().membership(participant).is_none() {
        if walk.next()?.is_none() {
            return Err(Error::Refused(format!("{segment} has no participant {participant}")));
        }
    }
    Ok(Rules::of(walk.market().post_trade().rulebook))
}
