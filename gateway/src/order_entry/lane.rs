//! One segment, as order entry sees it: a ring towards its matcher, and its journal coming back.

use std::sync::Arc;

use cedola_journal::Journal;

use crate::SegmentLink;
use crate::inbound::Inbound;
use crate::intake::Intake;
use crate::stream::{Index, Indexer, LargeRecords, Walker};
use crate::transport::SocketId;

/// How many older streams keep their index when nobody reads them.
const KEPT_INDEXES: usize = 4;

/// An older stream's index.
#[derive(Clone, Debug)]
pub(super) enum Past {
    Indexing,
    Indexed(Arc<Index>),
    Unreadable,
}

#[derive(Debug)]
pub(super) struct Lane {
    pub(super) name: String,
    pub(super) intake: Intake,
    /// Set by the first request of a round that finds no room, so that a later, smaller one cannot pass it.
    full: bool,
    /// Whether released events are waiting for the walker. Answers then go before further requests.
    pub(super) behind: bool,
    pub(super) unreadable: bool,
    pub(super) journal: Journal,
    streams: Vec<u64>,
    /// These follow the current stream.
    pub(super) walker: Walker,
    pub(super) index: Index,
    /// The live connection of each slot of the index.
    pub(super) readers: Vec<Option<SocketId>>,
    pub(super) large_records: LargeRecords,
    /// In the order in which they were first asked for.
    past: Vec<(u64, Past)>,
}

impl Lane {
    pub(super) fn new(link: SegmentLink) -> Self {
        let SegmentLink { name, intake, journal, streams } = link;
        let first_seq = *streams.last().expect("the link was checked");
        Self {
            name,
            intake,
            full: false,
            behind: false,
            unreadable: false,
            walker: Walker::from_seq(&journal, first_seq),
            journal,
            streams,
            index: Index::default(),
            readers: Vec::new(),
            large_records: LargeRecords::default(),
            past: Vec::new(),
        }
    }

    pub(super) fn current_stream(&self) -> u64 {
        self.streams.len() as u64
    }

    #[inline]
    pub(super) fn begin_round(&mut self, now_ns: u64) -> bool {
        let worked = self.intake.pass_on_presences(now_ns);
        self.full = self.behind;
        worked
    }

    /// Whether every further request of this round has to wait.
    #[inline]
    pub(super) fn is_full(&self) -> bool {
        self.full
    }

    /// Gives the matcher a request, unless it has to wait.
    #[inline]
    pub(super) fn offer(&mut self, request: Inbound<'_>) -> bool {
        self.full = self.full || !self.intake.offer(request);
        !self.full
    }

    /// Whether the walker has seen the outcome of every command given to the matcher.
    pub(super) fn is_settled(&self) -> bool {
        self.intake.is_drained() && self.walker.seq() > self.journal.written()
    }

    /// The index of an older stream. The first call also gives the work that makes it.
    pub(super) fn past(&mut self, stream: u64) -> (Past, Option<Indexer>) {
        if let Some((_, past)) = self.past.iter().find(|(known, _)| *known == stream) {
            return (past.clone(), None);
        }
        if self.past.len() >= KEPT_INDEXES
            && let Some(oldest) = self.past.iter().position(|(_, past)| !matches!(past, Past::Indexing))
        {
            self.past.remove(oldest);
        }
        self.past.push((stream, Past::Indexing));
        let records = self.streams[stream as usize - 1]..self.streams[stream as usize];
        (Past::Indexing, Some(Indexer::new(self.journal.clone(), records)))
    }

    /// With `None`, the stream is indexed afresh when it is next asked for.
    pub(super) fn set_past(&mut self, stream: u64, past: Option<Past>) {
        self.past.retain(|(known, _)| *known != stream);
        self.past.extend(past.map(|past| (stream, past)));
    }
}
