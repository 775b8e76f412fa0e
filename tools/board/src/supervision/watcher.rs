//! The thread that counts each journal's released records, and times their release.
//!
//! It is apart from the tables' follower, so that the counts go on if that fails.

use std::collections::BTreeMap;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use cedola_journal::{Journal, Tail};
use cedola_protocol::commands::{Command, Connect, Disconnect};
use cedola_protocol::record::Entry;
use cedola_protocol::{Code, Message, Timestamp, User};
use cedola_venue::Operator;

use super::{lock, unavailable};
use crate::Error;
use crate::metrics::{Metrics, SegmentMetrics};

const TICK: Duration = Duration::from_millis(100);
const FINEST_LOOK: Duration = Duration::from_micros(250);
/// So that a busy segment does not keep the others waiting.
const RECORDS_A_TURN: usize = 20_000;

/// What has been seen of one segment.
#[derive(Clone, Debug, Default)]
pub(super) struct Seen {
    /// Each connected login, with its participant and when it connected.
    pub(super) connected: BTreeMap<User, (Code, Timestamp)>,
    /// A record that was written by that instant, and is not yet released.
    pub(super) unreleased: Option<(u64, Instant)>,
    pub(super) failure: Option<String>,
}

#[derive(Debug)]
pub(super) struct Watcher {
    seen: BTreeMap<String, Arc<Mutex<Seen>>>,
    thread: Mutex<Option<(mpsc::Sender<()>, JoinHandle<()>)>>,
}

struct Post {
    segment: String,
    journal: Journal,
    tail: Option<Tail>,
    /// The last record whose release was timed.
    timed: u64,
    seen: Arc<Mutex<Seen>>,
    metrics: SegmentMetrics,
}

impl Watcher {
    pub(super) fn start(operator: &Operator, metrics: &Metrics) -> Result<Self, Error> {
        let mut posts = Vec::new();
        for (segment, _, journal) in operator.journals() {
            posts.push(Post {
                segment: segment.into(),
                journal: journal.clone(),
                tail: Some(journal.tail(operator.gauges(segment)?.first_record)),
                timed: journal.written(),
                seen: Arc::default(),
                metrics: metrics.segment(segment),
            });
        }
        let seen = posts.iter().map(|post| (post.segment.clone(), post.seen.clone())).collect();
        let (running, stop) = mpsc::channel();
        let thread =
            std::thread::Builder::new().name("console-metrics".into()).spawn(move || run(posts, &stop));
        Ok(Self { seen, thread: Mutex::new(Some((running, thread.map_err(unavailable)?))) })
    }

    pub(super) fn seen(&self, segment: &str) -> Seen {
        self.seen.get(segment).map(|seen| lock(seen).clone()).unwrap_or_default()
    }

    pub(super) fn stop(&self) {
        if let Some((running, thread)) = lock(&self.thread).take() {
            drop(running);
            let _ = thread.join();
        }
    }
}

fn run(mut posts: Vec<Post>, stop: &mpsc::Receiver<()>) {
    let mut next_tick = Instant::now();
    loop {
        if Instant::now() >= next_tick {
            let is_behind = posts.iter_mut().fold(false, |is_behind, post| post.read_on() | is_behind);
            next_tick = Instant::now() + if is_behind { Duration::ZERO } else { TICK };
            posts.iter_mut().for_each(Post::begin_timing);
        }
        // Looking again after a quarter of the wait so far keeps the error to about a quarter.
        let waited = posts.iter().filter_map(Post::check_release).min();
        let nap = waited.map_or(TICK, |waited| (waited / 4).max(FINEST_LOOK));
        let nap = nap.min(next_tick.saturating_duration_since(Instant::now()));
        if stop.recv_timeout(nap) != Err(RecvTimeoutError::Timeout) {
            return;
        }
    }
}

impl Post {
    /// Says whether there is more to read.
    fn read_on(&mut self) -> bool {
        self.count().unwrap_or_else(|cause| {
            let cause = cause.to_string();
            tracing::error!(target: "console", segment = self.segment, cause, "the journal cannot be counted");
            (self.tail, lock(&self.seen).failure) = (None, Some(cause));
            false
        })
    }

    fn count(&mut self) -> Result<bool, Box<dyn std::error::Error>> {
        let Some(tail) = &mut self.tail else { return Ok(false) };
        for _ in 0..RECORDS_A_TURN {
            let Some(record) = tail.next()? else { return Ok(false) };
            let entry = Entry::decode(record.payload)?;
            let (command, stamp) = (Command::identify(entry.command)?, &entry.stamp);
            self.metrics.count(command, &entry);
            match stamp.user {
                Some(user) if command.id == Connect::INFO.id => {
                    lock(&self.seen).connected.insert(user, (stamp.by.unwrap_or_default(), stamp.at));
                }
                Some(user) if command.id == Disconnect::INFO.id => {
                    lock(&self.seen).connected.remove(&user);
                }
                _ => {}
            }
        }
        Ok(true)
    }

    fn begin_timing(&mut self) {
        let (written, unreleased) = (self.journal.written(), &mut lock(&self.seen).unreleased);
        if unreleased.is_none() && written > self.timed {
            (self.timed, *unreleased) = (written, Some((written, Instant::now())));
        }
    }

    /// How long the record that is being timed has waited, if it still does.
    fn check_release(&self) -> Option<Duration> {
        let unreleased = &mut lock(&self.seen).unreleased;
        if let Some((_, since)) = unreleased.take_if(|(seq, _)| self.journal.released() >= *seq) {
            self.metrics.released_after(since.elapsed());
        }
        unreleased.map(|(_, since)| since.elapsed())
    }
}
