//! The loop of one thread: poll every stage in turn, and idle when none has work.

use std::os::fd::BorrowedFd;
use std::sync::Arc;
use std::sync::atomic::AtomicU8;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use crossbeam_channel::Sender;

use crate::bell::Bell;
use crate::clock::MarketClock;
use crate::layout::Idle;
use crate::{Clock, Error};

/// How long a thread that backs off spins after its last work. It covers a member's think time, so that
/// a conversation is served at full speed.
const SPIN_NS: u64 = 200_000;
/// The longest sleep, which bounds how late a step of the wall clock is noticed.
const LONGEST_SLEEP: Duration = Duration::from_secs(1);

/// A venue stops in steps, so that whatever was matched is on the disk and sent before it ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Step {
    CloseJournals = 1,
    CloseConnections,
    Exit,
}

/// The present [`Step`], or 0 while the venue runs. It guards no data, and a bell follows every change.
#[derive(Clone, Debug, Default)]
pub(crate) struct Steps(Arc<AtomicU8>);

impl Steps {
    pub(crate) fn set(&self, step: Step) {
        self.0.store(step as u8, Relaxed);
    }

    fn reached(&self, step: Step) -> bool {
        self.0.load(Relaxed) >= step as u8
    }
}

/// A polled unit of work.
pub(crate) trait Stage {
    /// Does a bounded amount of work, and says whether there was any.
    fn poll(&mut self, _now_ns: u64) -> Result<bool, Error> {
        Ok(false)
    }

    /// A second turn, after every stage of the thread has had its first: for sending.
    fn poll_output(&mut self, _now_ns: u64) -> Result<bool, Error> {
        Ok(false)
    }

    /// What becomes readable when there is work that no bell announces.
    fn socket(&self) -> Option<BorrowedFd<'_>> {
        None
    }

    /// Returns the time at which it needs polling even if nothing arrives.
    fn prepare_to_sleep(&mut self, _now_ns: u64) -> u64 {
        u64::MAX
    }

    /// The step in which it ends.
    fn last_step(&self) -> Step {
        Step::Exit
    }

    /// Called between polls from that step on, until it says that it has ended.
    fn wind_down(&mut self, _now_ns: u64) -> Result<bool, Error> {
        Ok(true)
    }
}

/// What a thread tells whoever started it.
#[derive(Debug)]
pub(crate) enum Report {
    /// With the last step of each of its stages.
    Ready(Vec<Step>),
    /// A stage has ended, as asked or by failing.
    Ended(Step, Result<(), Error>),
    /// The thread could not start, or has panicked.
    Died(Error),
}

pub(crate) struct Runner {
    pub(crate) stages: Vec<Box<dyn Stage>>,
    pub(crate) idle: Idle,
    pub(crate) bell: Arc<Bell>,
    pub(crate) clock: MarketClock,
    pub(crate) steps: Steps,
    pub(crate) reports: Sender<Report>,
}

impl Runner {
    pub(crate) fn run(mut self) {
        let spin_ns = match self.idle {
            Idle::Sleep => 0,
            Idle::Backoff => SPIN_NS,
            Idle::Spin => u64::MAX,
        };
        let mut worked_ns = 0;
        while !self.steps.reached(Step::Exit) {
            let now_ns = self.clock.monotonic_ns();
            if self.cycle(now_ns) {
                worked_ns = now_ns;
            } else if now_ns - worked_ns < spin_ns {
                std::hint::spin_loop();
            } else if self.sleep(now_ns) {
                worked_ns = now_ns;
            }
        }
    }

    #[inline]
    fn cycle(&mut self, now_ns: u64) -> bool {
        let mut worked = self.each(|stage| stage.poll(now_ns));
        worked |= self.each(|stage| stage.poll_output(now_ns));
        if self.steps.reached(Step::CloseJournals) {
            self.wind_down(now_ns);
        }
        worked
    }

    /// A stage that fails is dropped, and the others go on until the venue stops them in order.
    #[inline]
    fn each(&mut self, mut poll: impl FnMut(&mut dyn Stage) -> Result<bool, Error>) -> bool {
        let mut worked = false;
        self.stages.retain_mut(|stage| match poll(stage.as_mut()) {
            Ok(work) => {
                worked |= work;
                true
            }
            Err(error) => {
                let _ = self.reports.send(Report::Ended(stage.last_step(), Err(error)));
                false
            }
        });
        worked
    }

    #[cold]
    fn wind_down(&mut self, now_ns: u64) {
        self.stages.retain_mut(|stage| {
            let result =
                if self.steps.reached(stage.last_step()) { stage.wind_down(now_ns) } else { Ok(false) };
            let goes_on = matches!(result, Ok(false));
            if !goes_on {
                let _ = self.reports.send(Report::Ended(stage.last_step(), result.map(drop)));
            }
            goes_on
        });
    }

    /// Says whether the last look before sleeping found work.
    fn sleep(&mut self, now_ns: u64) -> bool {
        self.bell.arm();
        let worked = self.cycle(now_ns);
        if !worked && !self.steps.reached(Step::Exit) {
            let due_ns =
                self.stages.iter_mut().map(|stage| stage.prepare_to_sleep(now_ns)).min().unwrap_or(u64::MAX);
            let timeout = Duration::from_nanos(due_ns.saturating_sub(now_ns)).min(LONGEST_SLEEP);
            self.bell.sleep(self.stages.iter().filter_map(|stage| stage.socket()), timeout);
        }
        self.bell.disarm();
        worked
    }
}
