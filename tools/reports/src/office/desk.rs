//! The back office of one segment: its outbox, its live tape and its agenda.

use std::path::{Path, PathBuf};

use cedola_journal::Journal;
use cedola_protocol::{Date, Timestamp};
use crossbeam_channel::{Receiver, Sender};

use super::agenda::{Agenda, Task, later};
use super::writer::Order;
use crate::publication::LiveTape;
use crate::settlement::Outbox;
use crate::{Error, Job, Kind, Settings, Walk};

/// The most records in one turn, so that one segment's backlog holds up no other.
const TURN: u64 = 200_000;
const RETRY_MINUTES: u16 = 15;
const AGENDA_FILE: &str = "agenda.json";
const LIVE_FOLDER: &str = "live";

#[derive(Debug)]
pub(super) struct Desk {
    pub(super) job: Job,
    journal: Journal,
    /// `DIR/reports/SEGMENT`.
    folder: PathBuf,
    outbox: Option<Outbox>,
    /// This and the next are made again after a failure.
    schedule: Option<Schedule>,
    tape: Option<(LiveTape, Walk)>,
}

type Outcome = Receiver<Result<(), Error>>;

#[derive(Debug)]
struct Schedule {
    walk: Walk,
    agenda: Agenda,
    /// As it is in the file.
    saved: Agenda,
    /// The report that is being written, and the time of the last record that it was given.
    writing: Option<(Task, Timestamp, Outcome)>,
}

impl Desk {
    pub(super) fn new(
        venue: &Path,
        settings: &Settings,
        (name, path, journal): (&str, &Path, &Journal),
    ) -> Self {
        let folder = super::folder_of(venue, name);
        let job = Job::in_venue(venue, name, path, settings);
        Self { job, journal: journal.clone(), folder, outbox: None, schedule: None, tape: None }
    }

    /// This and the next two say whether they are behind the journal.
    pub(super) fn settle(&mut self, now: Timestamp, warn: &mut dyn FnMut(String)) -> Result<bool, Error> {
        let (Job { journal, segment, venue: Some(venue), settings, .. }, released) =
            (&self.job, self.journal.released())
        else {
            return Ok(false);
        };
        let outbox = match &mut self.outbox {
            _ if !settings.schedule.settle => return Ok(false),
            Some(outbox) => outbox,
            none => none.insert(Outbox::open(venue, segment, journal, settings)?),
        };
        outbox.poll(released, now)?.into_iter().for_each(warn);
        Ok(outbox.position() < released)
    }

    pub(super) fn publish(&mut self, now: Timestamp) -> Result<bool, Error> {
        if !self.job.settings.schedule.live_tape {
            return Ok(false);
        }
        let (mut tape, mut walk) = self.tape.take().map_or_else(|| self.start_tape(now), Ok)?;
        let is_behind = read_on(&mut walk, self.journal.released(), |step| tape.take(step))?;
        tape.flush(if is_behind { walk.now() } else { now })?;
        self.tape = Some((tape, walk));
        Ok(is_behind)
    }

    fn start_tape(&self, now: Timestamp) -> Result<(LiveTape, Walk), Error> {
        let today = Walk::after(&self.job.journal, self.journal.released())?.timetable()?.date_at(now);
        let tape = LiveTape::new(&self.job.settings, &self.folder.join(LIVE_FOLDER), today);
        Ok((tape, Walk::before(&Job { last_record: self.journal.released(), ..self.job.clone() }, today)?))
    }

    pub(super) fn report(
        &mut self,
        now: Timestamp,
        writer: &Sender<Order>,
        warn: &mut dyn FnMut(String),
    ) -> Result<bool, Error> {
        let mut schedule = self.schedule.take().map_or_else(|| self.read_schedule(), Ok)?;
        let Schedule { walk, agenda, writing, .. } = &mut schedule;
        if let Some((task, started, outcome)) = writing.take_if(|(.., outcome)| !outcome.is_empty()) {
            agenda.finish(task, started);
            self.conclude(task, outcome.recv().expect("it is not empty"), agenda, now, warn);
        }
        // While a report is written the agenda waits, so that a change which it missed falls due after it.
        let is_behind =
            writing.is_none() && read_on(walk, self.journal.released(), |step| agenda.take(step))?;
        if writing.is_none() && !is_behind {
            agenda.score_every(self.job.settings.schedule.makers_minutes, now);
        }
        while let Some(task) = agenda.next(now).filter(|_| writing.is_none() && !is_behind) {
            if self.job.settings.schedule.skip.contains(&task.kind) {
                agenda.finish(task, now);
                continue;
            }
            let (done, outcome) = crossbeam_channel::bounded(1);
            let job = Job {
                date: task.date,
                out: self.out(task.kind, task.date),
                last_record: walk.seq(),
                ..self.job.clone()
            };
            let _ = writer.send(Order { kind: task.kind, job, done });
            *writing = Some((task, walk.now(), outcome));
        }
        let is_busy = is_behind || writing.is_some();
        if schedule.agenda.is_worth_saving(&schedule.saved) {
            schedule.agenda.save(&self.folder.join(AGENDA_FILE))?;
            schedule.saved = schedule.agenda.clone();
        }
        self.schedule = Some(schedule);
        Ok(is_busy)
    }

    fn out(&self, kind: Kind, date: Date) -> PathBuf {
        self.folder.join(date.to_string()).join(kind.name())
    }

    /// What the rules refuse would be refused again, and anything else is tried later.
    fn conclude(
        &self,
        task: Task,
        outcome: Result<(), Error>,
        agenda: &mut Agenda,
        now: Timestamp,
        warn: &mut dyn FnMut(String),
    ) {
        let Task { kind, date, .. } = task;
        match outcome {
            Ok(()) if kind == Kind::Tape => {
                drop(std::fs::remove_dir_all(self.folder.join(LIVE_FOLDER).join(date.to_string())))
            }
            Ok(()) => {}
            Err(Error::Refused(cause)) => warn(format!("there is no {} for {date}: {cause}", kind.name())),
            Err(error) => {
                warn(format!(
                    "{} for {date} is tried again in {RETRY_MINUTES} minutes: {error}",
                    kind.name()
                ));
                agenda.add(&[kind], date, later(now, RETRY_MINUTES));
            }
        }
    }

    fn read_schedule(&self) -> Result<Schedule, Error> {
        let mut agenda = Agenda::read(&self.folder.join(AGENDA_FILE), self.journal.id())?;
        // A power cut can take records that it had read, though never a trade.
        agenda.seq = agenda.seq.min(self.journal.released());
        let walk = Walk::after(&self.job.journal, agenda.seq)?;
        Ok(Schedule { walk, saved: agenda.clone(), agenda, writing: None })
    }

    pub(super) fn close(self) -> Result<(), Error> {
        self.outbox.map_or(Ok(()), Outbox::close)
    }
}

/// Reads one turn's records, and says whether released ones are left.
fn read_on(
    walk: &mut Walk,
    released: u64,
    mut take: impl FnMut(&crate::Step<'_>) -> Result<(), Error>,
) -> Result<bool, Error> {
    walk.stop_at(released.min(walk.seq() + TURN));
    while let Some(step) = walk.next()? {
        take(&step)?;
    }
    Ok(walk.seq() < released)
}
