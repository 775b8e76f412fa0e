//! The engine's state at any record, from the nearest snapshot.

use cedola_engine::Segment;
use cedola_journal::Reader;
use cedola_venue::Replay;

use crate::{Error, History, Point};

/// An engine that moves forward through a journal.
pub(crate) struct Follower<'a> {
    history: &'a History,
    reader: Reader,
    snapshots: Vec<u64>,
    /// Snapshots up to this record have been tried.
    tried_to: u64,
    replay: Replay,
}

impl<'a> Follower<'a> {
    pub(crate) fn new(history: &'a History) -> Result<Self, Error> {
        let reader = history.reader(None)?;
        let snapshots = reader.snapshots().list()?;
        Ok(Self { history, reader, snapshots, tried_to: 0, replay: Replay::default() })
    }

    /// The state after record `seq`, or after the last if the journal is shorter. It never moves back.
    pub(crate) fn advance_to(&mut self, seq: u64) -> Result<&Segment, Error> {
        let passed = self.tried_to.max(self.replay.seq());
        if self.snapshots.iter().any(|&snapshot| passed < snapshot && snapshot <= seq) {
            self.tried_to = seq;
            let resumed =
                Replay::resume(&self.reader.snapshots(), seq, |warning| self.history.warn(warning))?;
            if resumed.seq() > self.replay.seq() {
                self.reader = self.history.reader(Some(Point::Seq(resumed.seq() + 1)))?;
                self.replay = resumed;
            }
        }
        while self.replay.seq() < seq {
            let Some(record) = self.reader.next()? else { break };
            self.replay.apply(&record)?;
        }
        Ok(self.replay.segment())
    }
}

impl History {
    /// The state after record `seq`, or after the last if the journal is shorter.
    pub(crate) fn replay_to(&self, seq: u64) -> Result<Replay, Error> {
        let mut follower = Follower::new(self)?;
        follower.advance_to(seq)?;
        Ok(follower.replay)
    }
}
