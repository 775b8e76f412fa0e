//! The back office of a running venue. It follows the released records, on threads of the lowest priority.

mod agenda;
mod desk;
mod settings;
mod writer;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use cedola_venue::Operator;
use crossbeam_channel::{Receiver, RecvTimeoutError, Sender};

use self::desk::Desk;
pub(crate) use self::settings::Settings;
use crate::Error;
use crate::supervision::Enforcer;

/// Its name in the journals.
const OFFICE: &str = "office";
const NAP: Duration = Duration::from_millis(250);
const BUSY_NAP: Duration = Duration::from_millis(5);
/// How long a duty rests after it has failed.
const REST: Duration = Duration::from_secs(10);
const LOWEST_PRIORITY: i32 = 19;

/// Where a running venue writes a segment's reports, in a folder for each date and kind.
pub fn folder_of(venue: &Path, segment: &str) -> PathBuf {
    venue.join("reports").join(segment)
}

/// Settles, publishes, enforces disciplinary measures and writes reports on schedule, until it is dropped.
///
/// Nothing that it fails at stops the market. It warns, and tries again.
#[derive(Debug)]
pub struct Office(Option<(Sender<()>, JoinHandle<()>)>);

impl Office {
    /// For the venue that runs from `folder`. Drop it before that venue stops.
    pub fn start(
        folder: &Path,
        settings: &crate::Settings,
        operator: &Operator,
        warn: impl FnMut(String) + Send + 'static,
    ) -> Result<Self, Error> {
        let ((running, stop), (orders, ordered)) =
            (crossbeam_channel::bounded(0), crossbeam_channel::unbounded());
        let staff = Staff {
            desks: operator.journals().map(|segment| Desk::new(folder, settings, segment)).collect(),
            enforcer: Enforcer::new(folder),
            operator: operator.clone(),
            orders,
            failures: Failures { warn: Box::new(warn), last: BTreeMap::new() },
        };
        let (operator, thread) =
            (operator.clone(), |name: &str| std::thread::Builder::new().name(name.into()));
        // Nobody waits for the writer: the next start does again what a stop cuts short.
        thread("reports")
            .spawn(move || writer::run(&ordered, &operator))
            .map_err(Error::io("start a thread for", folder))?;
        let office = thread("office")
            .spawn(move || staff.run(&stop))
            .map_err(Error::io("start a thread for", folder))?;
        Ok(Self(Some((running, office))))
    }
}

impl Drop for Office {
    fn drop(&mut self) {
        if let Some((running, thread)) = self.0.take() {
            drop(running);
            let _ = thread.join();
        }
    }
}

struct Staff {
    desks: Vec<Desk>,
    enforcer: Enforcer,
    operator: Operator,
    orders: Sender<writer::Order>,
    failures: Failures,
}

impl Staff {
    fn run(mut self, stop: &Receiver<()>) {
        lower_priority();
        while stop.recv_timeout(if self.turn() { BUSY_NAP } else { NAP }) == Err(RecvTimeoutError::Timeout) {}
        let now = self.operator.now();
        for mut desk in self.desks {
            self.failures.attempt(&desk.job.segment.clone(), "settlement", |warn| {
                desk.settle(now, warn).and_then(|_| desk.close()).map(|()| false)
            });
        }
    }

    /// Says whether there is more to do at once.
    fn turn(&mut self) -> bool {
        let Self { desks, enforcer, operator, orders, failures } = self;
        let now = operator.now();
        failures.attempt("the venue", "discipline", |_| {
            let by = OFFICE.parse().expect("a short name");
            enforcer.poll(now, |segment, command| operator.command(segment, by, command)).map(|_| false)
        });
        desks.iter_mut().fold(false, |is_busy, desk| {
            let segment = desk.job.segment.clone();
            is_busy
                | failures.attempt(&segment, "settlement", |warn| desk.settle(now, warn))
                | failures.attempt(&segment, "the live tape", |_| desk.publish(now))
                | failures.attempt(&segment, "reports", |warn| desk.report(now, orders, warn))
        })
    }
}

/// Rests a duty that fails, and tells of the same failure only once.
struct Failures {
    warn: Box<dyn FnMut(String) + Send>,
    last: BTreeMap<(String, &'static str), (Instant, String)>,
}

impl Failures {
    fn attempt(
        &mut self,
        whose: &str,
        duty: &'static str,
        work: impl FnOnce(&mut dyn FnMut(String)) -> Result<bool, Error>,
    ) -> bool {
        let key = (whose.to_owned(), duty);
        if self.last.get(&key).is_some_and(|(when, _)| when.elapsed() < REST) {
            return false;
        }
        let mut warn = |text| (self.warn)(format!("{whose}: {duty}: {text}"));
        let (outcome, before) = (work(&mut warn), self.last.remove(&key));
        outcome.unwrap_or_else(|error| {
            let text = error.to_string();
            if before.is_none_or(|(_, told)| told != text) {
                warn(text.clone());
            }
            self.last.insert(key, (Instant::now(), text));
            false
        })
    }
}

/// Gives this thread the lowest priority, for good. A refusal only costs latency.
pub fn lower_priority() {
    let _ = rustix::process::setpriority_process(Some(rustix::thread::gettid()), LOWEST_PRIORITY);
}
