//! Finds records in either direction, and remembers what each block held.

use std::collections::{BTreeSet, HashMap};
use std::sync::{Arc, Mutex};
use std::time::Instant;

use cedola_protocol::Symbol;

use crate::index::{BLOCK, block_of};
use crate::memory::{Memory, lock};
use crate::records::{Records, Stored};
use crate::requests::RequestName;
use crate::{Error, History, Point, Window};

/// A bit for each record of a block.
type Hits = [u64; BLOCK as usize / 64];
/// By block, for those that were whole when they were read.
pub(crate) type Findings = Mutex<HashMap<u64, Hits>>;

/// The requests for quote that are open on the search's instrument. The test keeps it up to date.
pub(crate) type Open = BTreeSet<RequestName>;

pub(crate) struct Search<'a, Test> {
    history: &'a History,
    memory: &'a Memory,
    findings: Arc<Findings>,
    records: Records,
    test: Test,
    pub(crate) instrument: Option<Symbol>,
    /// After this it reads at most two blocks in each direction.
    pub(crate) deadline: Option<Instant>,
    /// Whether the deadline stopped it.
    pub(crate) is_partial: bool,
}

impl<'a, Test: FnMut(&Stored<'_>, &mut Open) -> Result<bool, Error>> Search<'a, Test> {
    /// Two searches of one `name` must have the same test.
    pub(crate) fn new(history: &'a History, name: &str, test: Test) -> Result<Self, Error> {
        let memory = history.memory.get_or_init(Memory::default);
        let (findings, records) = (memory.findings(name), Records::new(history, Window::default())?);
        Ok(Self {
            history,
            memory,
            findings,
            records,
            test,
            instrument: None,
            deadline: None,
            is_partial: false,
        })
    }

    /// The last `count` up to and including record `seq`, rising.
    pub(crate) fn up_to(&mut self, seq: u64, count: usize) -> Result<Vec<u64>, Error> {
        let mut found = self.collect((0..=block_of(seq)).rev(), |it| it <= seq, count)?;
        found.drain(..found.len().saturating_sub(count));
        Ok(found)
    }

    /// The first `count` after record `seq`.
    pub(crate) fn after(&mut self, seq: u64, count: usize) -> Result<Vec<u64>, Error> {
        let last = self.memory.index().last;
        let mut found = self.collect(block_of(seq + 1)..=block_of(last), |it| it > seq, count)?;
        found.truncate(count);
        Ok(found)
    }

    fn collect(
        &mut self,
        blocks: impl Iterator<Item = u64>,
        is_wanted: impl Fn(u64) -> bool,
        count: usize,
    ) -> Result<Vec<u64>, Error> {
        let (mut found, mut read) = (Vec::new(), 0);
        for block in blocks {
            if found.len() >= count {
                break;
            }
            let known = lock(&self.findings).get(&block).copied();
            let hits = match known {
                Some(hits) => hits,
                // The last block may be read every time, so only a second one is sure to be progress.
                None if read >= 2 && self.deadline.is_some_and(|it| Instant::now() > it) => {
                    self.is_partial = true;
                    break;
                }
                None => {
                    read += 1;
                    self.read(block)?
                }
            };
            if hits != Hits::default() {
                let places = (0..BLOCK).filter(|place| hits[*place as usize / 64] >> (place % 64) & 1 == 1);
                found.extend(places.map(|place| block * BLOCK + place + 1).filter(|&seq| is_wanted(seq)));
            }
        }
        found.sort_unstable();
        Ok(found)
    }

    fn read(&mut self, block: u64) -> Result<Hits, Error> {
        let (length, legs) = {
            let index = self.memory.index();
            (index.last.saturating_sub(block * BLOCK).min(BLOCK), index.open_legs(block))
        };
        let mut open =
            legs.into_iter().filter(|leg| Some(leg.1) == self.instrument).map(|leg| leg.0).collect();
        let mut hits = Hits::default();
        for place in 0..length {
            let stored = self.records.get(self.history, block * BLOCK + place + 1)?;
            hits[place as usize / 64] |= u64::from((self.test)(&stored, &mut open)?) << (place % 64);
        }
        if length == BLOCK {
            lock(&self.findings).insert(block, hits);
        }
        Ok(hits)
    }
}

impl History {
    /// The last record of the window that passes `test`, if there is an index to read backwards by.
    pub(crate) fn last_such(
        &self,
        name: &str,
        window: Window,
        test: impl FnMut(&Stored<'_>, &mut Open) -> Result<bool, Error>,
    ) -> Result<Option<Point>, Error> {
        let (Some(_), None, Some(Point::Seq(to))) = (self.memory.get(), window.from, window.to) else {
            return Ok(None);
        };
        Ok(Search::new(self, name, test)?.up_to(to, 1)?.pop().map(Point::Seq))
    }
}
