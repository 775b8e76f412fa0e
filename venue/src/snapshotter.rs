//! Taking snapshots from a second engine that follows the journal, so that the matcher never stops for one.

use std::thread::JoinHandle;
use std::time::Duration;

use cedola_journal::{Journal, Tail};
use cedola_protocol::record::Frames;
use crossbeam_channel::{RecvTimeoutError, Sender};

use crate::control::AlertWatch;
use crate::{Error, Replay};

/// The records between two snapshots take at least this many times the room of one.
const RECORDS_TO_SNAPSHOT: u64 = 8;
/// Some tens of microseconds of replay.
const POLL_BYTES: u64 = 64 << 10;
const NAP: Duration = Duration::from_millis(250);
const LOWEST_PRIORITY: i32 = 19;

/// Follows a journal and writes its snapshots. It is polled, and blocks on the disk.
#[derive(Debug)]
pub struct Snapshotter {
    journal: Journal,
    tail: Tail,
    replay: Replay,
    least_bytes: u64,
    bytes_to_go: u64,
    /// The present state, while its record is on its way to the disk. A power cut could still undo that.
    waiting: Option<Frames>,
    /// In a running venue. It reads every record anyway, so the matcher need not look for alerts.
    alerts: Option<AlertWatch>,
}

impl Snapshotter {
    /// How much of a journal lies between two snapshots, unless the config says otherwise.
    pub const DEFAULT_EVERY_BYTES: u64 = 16 << 20;

    /// It goes on from `replay`, with at least `every_bytes` of records between snapshots.
    pub fn new(journal: &Journal, replay: Replay, every_bytes: u64) -> Self {
        let (journal, tail) = (journal.clone(), journal.tail(replay.seq() + 1));
        let bytes_to_go = every_bytes.saturating_sub(replay.bytes_since_snapshot);
        Self { journal, tail, replay, least_bytes: every_bytes, bytes_to_go, waiting: None, alerts: None }
    }

    /// Does a bounded amount of work, and says whether there was any. If a snapshot cannot be written it
    /// can go on to the next; after any other error it must be dropped.
    pub fn poll(&mut self) -> Result<bool, Error> {
        if self.waiting.is_some() {
            let Some(state) = self.waiting.take_if(|_| self.journal.flushed() >= self.replay.seq()) else {
                return Ok(false);
            };
            self.bytes_to_go = self.least_bytes.max(RECORDS_TO_SNAPSHOT * state.as_bytes().len() as u64);
            let written = self.journal.snapshots().write(
                self.replay.seq(),
                self.replay.segment.now().0,
                state.as_bytes(),
            );
            return written.map(|()| true).map_err(Error::NoSnapshot);
        }
        let mut bytes = 0;
        while bytes < POLL_BYTES.min(self.bytes_to_go.max(1))
            && let Some(record) = self.tail.next()?
        {
            self.replay.apply(&record)?;
            if let Some(alerts) = &mut self.alerts {
                alerts.take(&record, &self.replay.segment);
            }
            bytes += record.payload.len() as u64;
        }
        self.bytes_to_go = self.bytes_to_go.saturating_sub(bytes);
        self.waiting = (bytes > 0 && self.bytes_to_go == 0).then(|| self.replay.save());
        Ok(bytes > 0)
    }
}

/// The thread that polls every segment's snapshotter, in time that nothing else wants. Dropping this ends it.
#[derive(Debug)]
pub(crate) struct SnapshotThread(Option<(Sender<()>, JoinHandle<()>)>);

impl SnapshotThread {
    /// Trading needs no snapshot, so a failure is only a warning. So is each of a segment's alerts.
    pub(crate) fn start(
        mut segments: Vec<(String, Snapshotter)>,
        warnings: Sender<String>,
    ) -> Result<Self, Error> {
        for (_, it) in &mut segments {
            it.alerts = Some(AlertWatch::new(it.journal.released().max(it.replay.seq() + 1)));
        }
        let (running, stop) = crossbeam_channel::bounded(0);
        let work = move || {
            // A refusal only costs latency.
            let _ = rustix::process::setpriority_process(Some(rustix::thread::gettid()), LOWEST_PRIORITY);
            loop {
                let mut nap = NAP;
                segments.retain_mut(|(name, snapshotter)| {
                    let polled = snapshotter.poll();
                    for alert in snapshotter.alerts.iter_mut().flat_map(|alerts| alerts.found.drain(..)) {
                        let _ = warnings.try_send(format!("segment {name}: {alert}"));
                    }
                    let error = match polled {
                        Ok(worked) => {
                            nap = if worked { Duration::ZERO } else { nap };
                            return true;
                        }
                        Err(error) => error,
                    };
                    let goes_on = matches!(error, Error::NoSnapshot(_));
                    let until =
                        if goes_on { "" } else { "no more snapshots or alerts until the next start: " };
                    let _ = warnings.try_send(format!("segment {name}: {until}{error}"));
                    goes_on
                });
                if stop.recv_timeout(nap) == Err(RecvTimeoutError::Disconnected) {
                    return;
                }
                std::thread::yield_now();
            }
        };
        let thread = std::thread::Builder::new().name("snapshots".into()).spawn(work);
        Ok(Self(Some((running, thread.map_err(Error::io("start a thread"))?))))
    }
}

impl Drop for SnapshotThread {
    fn drop(&mut self) {
        if let Some((running, thread)) = self.0.take() {
            drop(running);
            let _ = thread.join();
        }
    }
}
