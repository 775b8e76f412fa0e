//! The engine's state at any record, from the nearest snapshot.

use cedola_engine::Segment;
use cedola_journal::Reader;
use cedola_venue::Replay;

use crate::{Error, History, Point};

/// The states that are kept on the way to a record, so that a step back replays little.
const KEPT_EVERY: [u64; 3] = [32_768, 4_096, 256];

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
        if let Some(memory) = self.history.memory.get() {
            let snapshot = self.snapshots.iter().copied().rfind(|&snapshot| snapshot <= seq).unwrap_or(0);
            if let Some(state) = memory.state(snapshot.max(self.replay.seq() + 1), seq) {
                self.history.seek(&mut self.reader, state.seq() + 1)?;
                self.replay = Replay::clone(&state);
            }
            for stop in KEPT_EVERY.map(|every| (seq - seq % every).max(snapshot)) {
                if stop > self.replay.seq() {
                    self.run_to(stop)?;
                    memory.keep_state(&self.replay);
                }
            }
        }
        self.run_to(seq)
    }

    /// The state as far as it has come.
    pub(crate) fn segment(&self) -> &Segment {
        self.replay.segment()
    }

    fn run_to(&mut self, seq: u64) -> Result<&Segment, Error> {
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
