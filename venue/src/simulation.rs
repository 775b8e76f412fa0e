//! One segment's start and stages with no threads, files or real clock, for a simulation to poll.
//!
//! It is no part of the crate's promised interface.

use cedola_gateway::{SegmentLink, inbound};
use cedola_journal::{Flusher, Journal, Opened, Preparer};
use cedola_protocol::{Code, Timestamp};
use crossbeam_channel::Sender;

use crate::matcher::Errand;
use crate::opening::{Recovered, Started};
use crate::reference::Row;
use crate::{Clock, Error, Matcher, Snapshotter};

/// A segment in the state that its journal leads to.
#[derive(Debug)]
pub struct Recovery(Recovered);

/// The stages of a started segment.
#[derive(Debug)]
#[allow(missing_docs, reason = "each is named after its type")]
pub struct Stages<C> {
    pub matcher: Matcher<C>,
    pub flusher: Flusher,
    pub preparer: Preparer,
    pub snapshotter: Snapshotter,
    pub journal: Journal,
    pub link: SegmentLink,
    pub desk: Desk,
    /// The first record of the new stream.
    pub first_record: u64,
}

/// Takes the operator's commands to a matcher.
#[derive(Debug)]
pub struct Desk(Sender<Errand>);

impl Recovery {
    /// Restores the latest snapshot and replays the rest.
    pub fn new(opened: Opened, warn: impl FnMut(String)) -> Result<Self, Error> {
        Recovered::new(opened, warn).map(Self)
    }

    /// The last journaled time.
    pub fn now(&self) -> Timestamp {
        self.0.now()
    }

    /// Starts a stream. `setup` holds the encoded commands that a venue's files would give.
    pub fn start<C: Clock>(
        self,
        name: &str,
        setup: &[Vec<u8>],
        clock: C,
        snapshot_bytes: u64,
    ) -> Result<Stages<C>, Error> {
        let row =
            |(line, command): (usize, &Vec<u8>)| Row { file: name.into(), line, command: command.clone() };
        let rows: Vec<_> = (1..).zip(setup).map(row).collect();
        let now = clock.market_time(clock.monotonic_ns());
        let plan = self.0.plan_rows(&rows, now, &mut drop)?;
        let Started { recorder, flusher, preparer, journal, snapshotter } =
            self.0.start(&plan, now, snapshot_bytes)?;
        let streams = recorder.streams().to_vec();
        let first_record = *streams.last().expect("starting begins a stream");
        let ((sender, commands), (desk, errands)) = (inbound::ring(0), crossbeam_channel::unbounded());
        let link = SegmentLink::new(name, sender, journal.clone(), streams);
        let matcher = Matcher::new(recorder, commands, errands, clock);
        Ok(Stages { matcher, flusher, preparer, snapshotter, journal, link, desk: Desk(desk), first_record })
    }
}

impl Desk {
    /// Queues an encoded command, and does not wait for its outcome. A closed matcher ignores it.
    pub fn submit(&self, by: Code, command: Vec<u8>) {
        let (reply, _) = crossbeam_channel::bounded(1);
        let _ = self.0.send(Errand { by: Some(by), command: Some(command), reply: Some(reply), look: None });
    }
}

/// Whether the matcher holds a record for which the journal has no room yet.
pub fn waits_for_room<C: Clock>(matcher: &Matcher<C>) -> bool {
    matcher.recorder().is_waiting()
}
