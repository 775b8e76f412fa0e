//! Where things are in a journal, from one pass over it.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::time::Instant;

use cedola_journal::{Bookmark, Record};
use cedola_protocol::commands::Command;
use cedola_protocol::events::{Event, Listing};
use cedola_protocol::record::Entry;
use cedola_protocol::{Code, DecodeError, Symbol, Timestamp};

use crate::entered::later_news_of;
use crate::error::unreadable;
use crate::marks::{Mark, MarkKind};
use crate::requests::{self, RequestName};
use crate::{Error, History, Subject};

/// The records in a block.
pub(crate) const BLOCK: u64 = 256;
/// Records are counted by the tenth of a second.
pub(crate) const TICK_NS: i64 = 100_000_000;

/// Open requests for quote, once for each leg.
pub(crate) type OpenLegs = BTreeSet<(RequestName, Symbol)>;

struct Block {
    start: Bookmark,
    first_at: Timestamp,
    open: OpenLegs,
}

#[derive(Default)]
pub(crate) struct Index {
    /// The last record, or 0.
    pub(crate) last: u64,
    pub(crate) last_at: Option<Timestamp>,
    /// The first that has a time.
    pub(crate) first_at: Option<Timestamp>,
    /// The last record that restores a saved state, or 0.
    pub(crate) restored: u64,
    /// Why no later record can be read.
    pub(crate) damage: Option<String>,
    pub(crate) marks: Vec<Mark>,
    pub(crate) kinds: BTreeSet<&'static str>,
    /// The record that first listed each, and its latest terms.
    pub(crate) listings: BTreeMap<Symbol, (u64, Listing)>,
    pub(crate) participants: BTreeSet<Code>,
    /// Each trade and record with news of it that names no quote or order.
    pub(crate) trade_news: BTreeSet<(u64, u64)>,
    end: Option<Bookmark>,
    blocks: Vec<Block>,
    /// Each tick that has records, and the first of them.
    ticks: Vec<(i64, u64)>,
    /// The first record of each trade, match and registration.
    births: [HashMap<u64, u64>; 3],
    open: OpenLegs,
}

pub(crate) fn block_of(seq: u64) -> u64 {
    seq.saturating_sub(1) / BLOCK
}

impl Index {
    /// Reads on to the journal's end or its first damage, and says whether it got there by `deadline`.
    pub(crate) fn catch_up(&mut self, history: &History, deadline: Option<Instant>) -> Result<bool, Error> {
        let mut reader = history.reader(None)?;
        let mut read = || {
            self.end.map_or(Ok(()), |end| reader.go_to(end, 0))?;
            loop {
                let start = reader.bookmark();
                let Some(record) = reader.next()? else { return Ok(true) };
                self.add(&record, start).map_err(unreadable(record.seq))?;
                self.end = Some(reader.bookmark());
                if self.last.is_multiple_of(BLOCK) && deadline.is_some_and(|it| Instant::now() > it) {
                    return Ok::<_, Error>(false);
                }
            }
        };
        let outcome = read();
        self.damage = outcome.as_ref().err().map(ToString::to_string);
        if self.last == 0 { outcome } else { Ok(outcome.unwrap_or(true)) }
    }

    fn add(&mut self, record: &Record<'_>, start: Bookmark) -> Result<(), DecodeError> {
        let entry = Entry::decode(record.payload)?;
        let (seq, at, command) = (record.seq, Timestamp(record.time), Command::identify(entry.command)?);
        if self.blocks.len() as u64 == block_of(seq) {
            self.blocks.push(Block { start, first_at: at, open: self.open.clone() });
        }
        let (mut marks, mut ended) = (Vec::new(), Vec::new());
        for bytes in entry.events {
            let name = Event::identify(bytes)?.name;
            self.kinds.insert(name);
            if !matches!(name, "accepted" | "levels") {
                let event = Event::decode(bytes)?;
                marks.extend(MarkKind::of_event(&event).map(|(kind, symbol)| (kind, Some(symbol))));
                self.note(&event, seq, &mut ended);
            }
        }
        if !ended.is_empty() {
            self.open.retain(|(request, _)| !ended.contains(request));
        }
        match MarkKind::of_command(command) {
            Some(kind @ MarkKind::Suspension) => {
                let is_refused = Entry::decode(record.payload)?.events.any(is_rejection);
                let is_unmarked = !is_refused && marks.iter().all(|mark| mark.0 != kind);
                marks.extend(is_unmarked.then_some((kind, None)));
                marks.push((MarkKind::Operator, None));
            }
            kind => marks.extend(kind.map(|kind| (kind, None))),
        }
        marks.sort_unstable();
        marks.dedup();
        self.marks.extend(marks.into_iter().map(|(kind, instrument)| Mark { seq, at, kind, instrument }));
        self.kinds.insert(command.name);
        self.last = seq;
        if command.name == "restore" {
            self.restored = seq;
        }
        if at != Timestamp::UNSET {
            (self.first_at, self.last_at) = (self.first_at.or(Some(at)), Some(at));
            let tick = at.0.div_euclid(TICK_NS);
            if self.ticks.last().is_none_or(|last| last.0 < tick) {
                self.ticks.push((tick, seq));
            }
        }
        Ok(())
    }

    /// A request's end is told to its dealers after its requester, so `ended` waits for the record's end.
    fn note(&mut self, event: &Event<'_>, seq: u64, ended: &mut Vec<RequestName>) {
        ended.extend(requests::ended_by(event).map(|(request, _)| request));
        self.trade_news.extend(later_news_of(event).map(|trade| (trade, seq)));
        match event {
            Event::Trade(it) => _ = self.births[0].entry(it.trade).or_insert(seq),
            Event::MatchNews(it) => _ = self.births[1].entry(it.number).or_insert(seq),
            Event::Registration(it) => _ = self.births[2].entry(it.registration).or_insert(seq),
            Event::Listing(it) => self.listings.entry(it.instrument).or_insert((seq, *it)).1 = *it,
            Event::ParticipantState(it) => _ = self.participants.insert(it.participant),
            Event::RfqOpened(it) => {
                let request = (it.requester, it.id);
                ended.retain(|&other| other != request);
                self.open.retain(|&(other, _)| other != request);
                self.open.extend(it.legs.iter().map(|leg| (request, leg.instrument)));
            }
            _ => {}
        }
    }

    /// The nearest known place before record `seq`.
    pub(crate) fn bookmark(&self, seq: u64) -> Option<Bookmark> {
        if seq > self.last { self.end } else { Some(self.blocks.get(block_of(seq) as usize)?.start) }
    }

    /// What is open as a block starts.
    pub(crate) fn open_legs(&self, block: u64) -> OpenLegs {
        self.blocks.get(block as usize).map(|block| block.open.clone()).unwrap_or_default()
    }

    /// The first record of the block that holds the last record up to `at`.
    pub(crate) fn block_start_at(&self, at: Timestamp) -> u64 {
        self.blocks.partition_point(|block| block.first_at <= at).saturating_sub(1) as u64 * BLOCK + 1
    }

    /// The first record in `tick` or later, or the one after the last.
    pub(crate) fn first_from(&self, tick: i64) -> u64 {
        self.ticks.get(self.ticks.partition_point(|it| it.0 < tick)).map_or(self.last + 1, |it| it.1)
    }

    /// The marks of the records from `from`, and before `until`.
    pub(crate) fn marks_in(&self, from: u64, until: u64) -> &[Mark] {
        let place = |seq| self.marks.partition_point(|mark| mark.seq < seq);
        &self.marks[place(from)..place(until.max(from))]
    }

    /// The record that made a trade, a match or a registration.
    pub(crate) fn birth(&self, subject: Subject) -> Option<u64> {
        let (family, number) = match subject {
            Subject::Trade(number) => (0, number),
            Subject::Match(number) => (1, number),
            Subject::Registration(number) => (2, number),
            Subject::Entered(_) => return None,
        };
        self.births[family].get(&number).copied()
    }
}

fn is_rejection(event: &[u8]) -> bool {
    Event::identify(event).is_ok_and(|info| info.name == "rejected")
}
