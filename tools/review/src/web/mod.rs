//! The questions that the console's review page asks, and their answers as JSON.

mod book;
mod life;
mod overview;
mod params;
mod records;
mod timeline;

use std::collections::BTreeMap;
use std::sync::MutexGuard;
use std::time::{Duration, Instant};

use serde_json::Value;

use self::params::Params;
use crate::index::Index;
use crate::memory::Memory;
use crate::{Error, History, Point};

/// How long a question looks for more before it answers with what it has.
const PATIENCE: Duration = Duration::from_millis(300);

/// Answers `overview`, `timeline`, `records`, `record`, `book` or `life`. A wrong question is an
/// [`Error::Question`].
///
/// It may block. Keep the `History` between questions, for it holds their index.
pub fn answer(history: &History, question: &str, params: &BTreeMap<String, String>) -> Result<Value, Error> {
    let (names, answer): (&[&str], fn(&Asking<'_>) -> _) = match question {
        "overview" => (&[], overview::answer),
        "timeline" => (&["from", "to", "buckets", "instrument"], timeline::answer),
        "records" => (&["at", "before", "after", "instrument", "participant", "kind", "mark"], records::page),
        "record" => (&["at"], records::one),
        "book" => (&["instrument", "at"], book::answer),
        "life" => (&life::PARAMS, life::answer),
        _ => {
            let known = "overview, timeline, records, record, book and life";
            return Err(Error::Question(format!("there is no question `{question}`, only {known}")));
        }
    };
    let (params, memory) = (Params::new(params, names)?, history.memory.get_or_init(Memory::default));
    let deadline = (question == "overview").then(|| Instant::now() + PATIENCE);
    let is_complete = memory.index().catch_up(history, deadline)?;
    answer(&Asking { history, memory, params, is_complete, deadline: Instant::now() + PATIENCE })
}

struct Asking<'a> {
    history: &'a History,
    memory: &'a Memory,
    params: Params<'a>,
    /// Whether the index has reached the journal's end.
    is_complete: bool,
    deadline: Instant,
}

impl Asking<'_> {
    /// Drop it before reading the journal, for a seek needs it too.
    fn index(&self) -> MutexGuard<'_, Index> {
        self.memory.index()
    }

    /// The record that `at` names: for a time the last up to it, or else the first. The default is the last.
    fn seq(&self) -> Result<u64, Error> {
        let (last, damage) = {
            let index = self.index();
            (index.last, index.damage.clone())
        };
        match self.params.point()? {
            _ if last == 0 => Err(Error::Question("the journal has no record yet".into())),
            None => Ok(last),
            Some(Point::Seq(seq)) if (1..=last).contains(&seq) => Ok(seq),
            Some(Point::Seq(seq)) => Err(Error::Question(match damage.filter(|_| seq > 0) {
                Some(damage) => format!("record {seq} cannot be reached: {damage}"),
                None => format!("there is no record {seq}: the journal has records 1 to {last}"),
            })),
            Some(Point::Time(at)) => {
                let mut seq = self.index().block_start_at(at);
                let mut reader = self.history.reader(Some(Point::Seq(seq + 1)))?;
                while seq < last && reader.next()?.is_some_and(|record| record.time <= at.0) {
                    seq += 1;
                }
                Ok(seq)
            }
        }
    }
}
