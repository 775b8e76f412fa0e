//! Keeping each segment's tables up with its journal.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, OnceLock};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use cedola_engine::Segment;
use cedola_journal::Journal;
use cedola_venue::Operator;
use parking_lot::{Mutex, MutexGuard};

use crate::tables::Tables;
use crate::{Error, Viewer};

const NAP: Duration = Duration::from_millis(50);
/// Behind the venue's own threads. It is not the lowest, since readers wait for a lock that it holds.
const PRIORITY: i32 = 5;
/// Tables that have not been up with the journal for so long do not pass for live.
const MAX_LAG: Duration = Duration::from_secs(5);
/// How long a reader helps a replica to catch up.
const PATIENCE: Duration = Duration::from_secs(10);

/// One segment.
#[derive(Debug)]
pub(crate) struct Followed {
    pub(crate) name: String,
    journal: Journal,
    operator: Operator,
    /// It is handed over fairly, so a backlog keeps no reader out.
    tables: Mutex<Tables>,
    seq: AtomicU64,
    failure: OnceLock<String>,
}

impl Followed {
    pub(crate) fn new(name: &str, journal: &Journal, operator: &Operator) -> Result<Self, Error> {
        let tables = Mutex::new(Tables::new(name, journal, operator.gauges(name)?.first_record));
        let (journal, operator, seq, failure) =
            (journal.clone(), operator.clone(), 0.into(), OnceLock::new());
        Ok(Self { name: name.into(), journal, operator, tables, seq, failure })
    }

    /// The replica's last record.
    pub(crate) fn seq(&self) -> u64 {
        self.seq.load(Relaxed)
    }

    pub(crate) fn failure(&self) -> Option<&String> {
        self.failure.get()
    }

    /// What `read` makes of the current replica and its last record. Every stream waits, so it must be brief.
    pub(crate) fn read<T>(&self, read: impl FnOnce(&Segment, u64) -> T) -> Result<T, Error> {
        self.current().map(|tables| read(tables.replica(), tables.seq()))
    }

    pub(crate) fn as_it_is(&self) -> MutexGuard<'_, Tables> {
        self.tables.lock()
    }

    /// The tables with every record that is released by now.
    pub(crate) fn current(&self) -> Result<MutexGuard<'_, Tables>, Error> {
        let (released, deadline) = (self.journal.released(), Instant::now() + PATIENCE);
        let mut tables = self.tables.lock();
        while self.read_on(&mut tables)? && tables.seq() < released {
            if Instant::now() > deadline {
                let behind = released - tables.seq();
                return Err(Error::Unavailable(format!(
                    "the console is {behind} records behind {}",
                    self.name
                )));
            }
            MutexGuard::bump(&mut tables);
        }
        Ok(tables)
    }

    /// The same, if the viewer may look at the segment; for the public, with what has become old enough.
    pub(crate) fn seen_by(&self, viewer: Viewer) -> Result<MutexGuard<'_, Tables>, Error> {
        let (mut tables, deadline) = (self.current()?, Instant::now() + PATIENCE);
        tables.admit(viewer)?;
        while viewer == Viewer::Public
            && tables.read_delayed(self.operator.now())
            && Instant::now() < deadline
        {
            MutexGuard::bump(&mut tables);
        }
        Ok(tables)
    }

    /// The tables as the follower has left them, unless that was too long ago.
    pub(crate) fn recent(&self) -> Result<MutexGuard<'_, Tables>, Error> {
        let tables = self.tables.lock();
        if self.failure.get().is_none() && tables.lag() < MAX_LAG {
            return Ok(tables);
        }
        drop(tables);
        self.current()
    }

    /// Does a bounded amount of work, and says whether there is more.
    fn poll(&self) -> bool {
        let mut tables = self.tables.lock();
        let more =
            self.read_on(&mut tables).is_ok_and(|more| more | tables.read_delayed(self.operator.now()));
        MutexGuard::unlock_fair(tables);
        more
    }

    /// After an error the tables may be half changed, so they are never shown again.
    fn read_on(&self, tables: &mut Tables) -> Result<bool, Error> {
        if self.failure.get().is_none() {
            match tables.read_on() {
                Ok(more) => {
                    self.seq.store(tables.seq(), Relaxed);
                    return Ok(more);
                }
                Err(cause) => {
                    tracing::error!(target: "console", segment = self.name, %cause, "the journal cannot be followed");
                }
            }
        }
        let failure = || format!("the console cannot follow {}; its log says why", self.name);
        Err(Error::Unavailable(self.failure.get_or_init(failure).clone()))
    }
}

/// The thread that polls every segment. Dropping this ends it too.
#[derive(Debug)]
pub(crate) struct Follower(Mutex<Option<(mpsc::Sender<()>, JoinHandle<()>)>>);

impl Follower {
    pub(crate) fn start(segments: Arc<[Followed]>) -> Result<Self, Error> {
        let (running, stop) = mpsc::channel();
        let work = move || {
            // A refusal only costs latency.
            let _ = rustix::process::setpriority_process(Some(rustix::thread::gettid()), PRIORITY);
            loop {
                let more = segments.iter().fold(false, |more, segment| segment.poll() | more);
                if stop.recv_timeout(if more { Duration::ZERO } else { NAP })
                    != Err(RecvTimeoutError::Timeout)
                {
                    return;
                }
            }
        };
        let thread = std::thread::Builder::new().name("console-board".into()).spawn(work);
        let thread = thread.map_err(|cause| Error::Unavailable(format!("cannot start a thread: {cause}")))?;
        Ok(Self(Mutex::new(Some((running, thread)))))
    }

    pub(crate) fn stop(&self) {
        if let Some((running, thread)) = self.0.lock().take() {
            drop(running);
            let _ = thread.join();
        }
    }
}

impl Drop for Follower {
    fn drop(&mut self) {
        self.stop();
    }
}
