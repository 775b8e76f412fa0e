//! The thread that extends each journal's hash chain and watches its disk, in time that nothing else wants.

use std::thread::JoinHandle;
use std::time::Duration;

use cedola_journal::Chain;
use crossbeam_channel::{RecvTimeoutError, Sender};

use crate::Error;
use crate::control::SegmentControl;
use crate::space::SpaceAlarm;

const NAP: Duration = Duration::from_millis(250);
const LOWEST_PRIORITY: i32 = 19;

/// Dropping this ends the thread.
#[derive(Debug)]
pub(crate) struct Upkeep(Option<(Sender<()>, JoinHandle<()>)>);

struct Kept {
    segment: String,
    /// Until it fails.
    chain: Option<Chain>,
    alarm: SpaceAlarm,
}

impl Kept {
    /// Says whether there was work. Trading needs no chain, so a failure is only a warning.
    fn poll(&mut self, warnings: &Sender<String>) -> bool {
        let warn = |warning| drop(warnings.try_send(format!("segment {}: {warning}", self.segment)));
        self.alarm.poll().into_iter().for_each(warn);
        match self.chain.as_ref().map_or(Ok(false), Chain::extend) {
            Ok(worked) => worked,
            // The alarm has said so, and there may be room later.
            Err(cedola_journal::Error::DiskFull { .. }) => false,
            Err(error) => {
                warn(format!("the hash chain stops until the next start: {error}"));
                self.chain = None;
                false
            }
        }
    }
}

impl Upkeep {
    pub(crate) fn start(segments: &[SegmentControl], warnings: Sender<String>) -> Result<Self, Error> {
        let keep = |segment: &SegmentControl| Kept {
            segment: segment.name.clone(),
            chain: Some(segment.journal.chain()),
            alarm: SpaceAlarm::new(segment.space.clone()),
        };
        let mut segments: Vec<_> = segments.iter().map(keep).collect();
        let (running, stop) = crossbeam_channel::bounded(0);
        let work = move || {
            // A refusal only costs latency.
            let _ = rustix::process::setpriority_process(Some(rustix::thread::gettid()), LOWEST_PRIORITY);
            loop {
                let worked = segments.iter_mut().fold(false, |worked, kept| kept.poll(&warnings) | worked);
                let nap = if worked { Duration::ZERO } else { NAP };
                if stop.recv_timeout(nap) == Err(RecvTimeoutError::Disconnected) {
                    return;
                }
            }
        };
        let thread = std::thread::Builder::new().name("upkeep".into()).spawn(work);
        Ok(Self(Some((running, thread.map_err(Error::io("start a thread"))?))))
    }

    /// Links the files that are left once the journals are closed. Whatever fails is tried at the next start.
    pub(crate) fn finish(segments: &[SegmentControl]) {
        for chain in segments.iter().map(|segment| segment.journal.chain()) {
            while let Ok(true) = chain.extend() {}
        }
    }
}

impl Drop for Upkeep {
    fn drop(&mut self) {
        if let Some((running, thread)) = self.0.take() {
            drop(running);
            let _ = thread.join();
        }
    }
}
