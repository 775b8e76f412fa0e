//! The threads that run the stages: starting them, hearing from them, and stopping them in order.

use std::collections::BTreeMap;
use std::io;
use std::net::TcpListener;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::thread::JoinHandle;

use cedola_gateway::transport::{Opened, TransportKind};
use crossbeam_channel::{Receiver, Sender};

use super::runner::{Report, Runner, Stage, Step, Steps};
use crate::Error;
use crate::bell::{Bell, Bells};
use crate::clock::MarketClock;
use crate::layout::{Idle, StageId, ThreadPlan};

/// Makes a stage on the thread that will poll it, as an io_uring needs.
type Builder = Box<dyn FnOnce() -> Result<Box<dyn Stage>, Error> + Send>;

/// Dropping it ends the threads without winding their stages down, as a kill would.
pub(crate) struct Threads {
    plans: Vec<(ThreadPlan, Arc<Bell>)>,
    builders: BTreeMap<StageId, Builder>,
    steps: Steps,
    reporter: Sender<Report>,
    pub(crate) reports: Receiver<Report>,
    handles: Vec<JoinHandle<()>>,
    /// The last step of each stage that has not ended.
    running: Vec<Step>,
    failure: Option<Error>,
}

impl Threads {
    pub(crate) fn new(plans: &[ThreadPlan]) -> Result<Self, Error> {
        let plans =
            plans.iter().map(|plan| Ok((plan.clone(), Bell::new()?))).collect::<Result<_, Error>>()?;
        let (reporter, reports) = crossbeam_channel::unbounded();
        let (builders, steps, handles, running) = Default::default();
        Ok(Self { plans, builders, steps, reporter, reports, handles, running, failure: None })
    }

    /// The bells of the threads that run any of `stages`, but not of the one that runs `ringer`.
    pub(crate) fn bells(&self, ringer: Option<StageId>, stages: &[StageId]) -> Bells {
        let wanted = |plan: &ThreadPlan| {
            stages.iter().any(|stage| plan.stages.contains(stage))
                && ringer.is_none_or(|own| !plan.stages.contains(&own))
        };
        Bells::new(
            self.plans.iter().filter(|(plan, _)| wanted(plan)).map(|(_, bell)| Arc::clone(bell)).collect(),
        )
    }

    /// What opens a listener for `stage`, on that stage's thread and as suits it.
    pub(crate) fn opener(&self, stage: StageId) -> fn(TransportKind, TcpListener) -> io::Result<Opened> {
        let spins =
            self.plans.iter().any(|(plan, _)| plan.stages.contains(&stage) && plan.idle == Idle::Spin);
        if spins { TransportKind::open_spinning } else { TransportKind::open }
    }

    pub(crate) fn add<S: Stage + 'static>(
        &mut self,
        id: StageId,
        build: impl FnOnce() -> Result<S, Error> + Send + 'static,
    ) {
        self.builders.insert(id, Box::new(|| Ok(Box::new(build()?))));
    }

    /// Returns once every thread has its stages.
    pub(crate) fn start(&mut self, clock: &MarketClock) -> Result<(), Error> {
        for (plan, bell) in self.plans.clone() {
            let builders: Vec<_> =
                plan.stages.iter().filter_map(|stage| self.builders.remove(stage)).collect();
            // Only a segment with `mid_from` has a mid stage.
            if builders.is_empty() {
                continue;
            }
            let (clock, steps, reports) = (clock.clone(), self.steps.clone(), self.reporter.clone());
            let runner = move |reports: Sender<Report>| {
                if let Some(id) =
                    plan.core.filter(|&id| !core_affinity::set_for_current(core_affinity::CoreId { id }))
                {
                    return Err(Error::failed(format!("cannot pin a thread to core {id}")));
                }
                let stages: Vec<_> = builders.into_iter().map(|build| build()).collect::<Result<_, _>>()?;
                let _ = reports.send(Report::Ready(stages.iter().map(|stage| stage.last_step()).collect()));
                Runner { stages, idle: plan.idle, bell, clock, steps, reports }.run();
                Ok(())
            };
            let name = plan.name();
            let thread = std::thread::Builder::new().name(name.into()).spawn(move || {
                let ended = catch_unwind(AssertUnwindSafe(|| runner(reports.clone())));
                if let Err(error) =
                    ended.unwrap_or_else(|_| Err(Error::failed(format!("the {name} thread panicked"))))
                {
                    let _ = reports.send(Report::Died(error));
                }
            });
            self.handles.push(thread.map_err(Error::io("start a thread"))?);
            self.hear_next();
            self.failure.take().map_or(Ok(()), Err)?;
        }
        Ok(())
    }

    pub(crate) fn hear_next(&mut self) {
        let report = self.reports.recv().expect("this holds a sender");
        self.hear(report);
    }

    pub(crate) fn hear(&mut self, report: Report) {
        let result = match report {
            Report::Ready(steps) => {
                self.running.extend(steps);
                Ok(())
            }
            Report::Ended(step, result) => {
                let index = self.running.iter().position(|&running| running == step);
                index.map(|index| self.running.swap_remove(index));
                result
            }
            // Its stages will never report, so none is waited for.
            Report::Died(error) => {
                self.running.clear();
                Err(error)
            }
        };
        self.failure = self.failure.take().or(result.err());
    }

    pub(crate) fn have_failed(&self) -> bool {
        self.failure.is_some()
    }

    pub(crate) fn wake_all(&self) {
        self.plans.iter().for_each(|(_, bell)| bell.ring());
    }

    /// Winds the stages down step by step, and returns the first failure that any has had.
    pub(crate) fn stop(&mut self) -> Result<(), Error> {
        for step in [Step::CloseJournals, Step::CloseConnections] {
            self.steps.set(step);
            self.wake_all();
            while self.running.contains(&step) {
                self.hear_next();
            }
        }
        self.failure.take().map_or(Ok(()), Err)
    }
}

impl Drop for Threads {
    fn drop(&mut self) {
        self.steps.set(Step::Exit);
        self.wake_all();
        self.handles.drain(..).for_each(|thread| drop(thread.join()));
    }
}
