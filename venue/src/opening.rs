//! Bringing one segment from its journal to the moment it takes commands.

use cedola_engine::Segment;
use cedola_journal::{Flusher, Journal, Opened, Preparer};
use cedola_protocol::commands::{Clock as Tick, Command, ListInstrument, OpenLogin, Restart};
use cedola_protocol::events::Event;
use cedola_protocol::record::{Frames, Stamp};
use cedola_protocol::{Message, Reason, Timestamp};

use crate::config::SegmentConfig;
use crate::reference::Row;
use crate::{Credentials, Error, Recorder, Replay, Snapshotter};

/// A segment in the state that its journal leads to. Nothing has been added to the journal yet.
#[derive(Debug)]
pub(crate) struct Recovered {
    opened: Opened,
    replay: Replay,
}

/// A segment that is ready to be polled. All of its journal is released.
#[derive(Debug)]
pub(crate) struct Started {
    pub(crate) recorder: Recorder,
    pub(crate) flusher: Flusher,
    pub(crate) preparer: Preparer,
    pub(crate) journal: Journal,
    pub(crate) snapshotter: Snapshotter,
}

impl Recovered {
    pub(crate) fn new(opened: Opened, mut warn: impl FnMut(String)) -> Result<Self, Error> {
        opened.torn_tail.iter().for_each(|torn_tail| warn(torn_tail.to_string()));
        let mut replay =
            Replay::resume(&opened.journal.snapshots(), u64::MAX, |error| warn(error.to_string()))?;
        let mut tail = opened.journal.tail(replay.seq() + 1);
        while let Some(record) = tail.next()? {
            replay.apply(&record)?;
        }
        Ok(Self { opened, replay })
    }

    /// The last journaled time.
    pub(crate) fn now(&self) -> Timestamp {
        self.replay.segment.now()
    }

    /// A new journal has no past, so it is set up in the present.
    fn setup_stamp(&self, now: Timestamp) -> Stamp {
        Stamp { at: if self.now() == Timestamp::UNSET { now } else { self.now() }, ..Default::default() }
    }

    /// The commands that add what the venue's files have and the journal lacks. They are tried on a copy
    /// of the engine, so that a file with an error changes nothing.
    pub(crate) fn plan(
        &self,
        config: &SegmentConfig,
        credentials: &Credentials,
        now: Timestamp,
        warn: &mut dyn FnMut(String),
    ) -> Result<Vec<Vec<u8>>, Error> {
        let logins = credentials
            .logins
            .iter()
            .zip(&credentials.lines)
            .filter(|(login, _)| login.segment == config.name);
        let logins: Vec<_> = logins
            .map(|(login, &line)| {
                let open =
                    OpenLogin { login: login.user, participant: login.participant, ..Default::default() };
                Row { file: credentials.path.clone(), line, command: open.to_bytes() }
            })
            .collect();
        // Logins come before instruments, so that their streams hold the listings.
        let rows = [&config.profile].into_iter().chain(&config.participants).chain(&logins);
        self.plan_rows(rows.chain(&config.instruments), now, warn)
    }

    /// [`Recovered::plan`] for rows from anywhere.
    pub(crate) fn plan_rows<'a>(
        &self,
        rows: impl IntoIterator<Item = &'a Row>,
        now: Timestamp,
        warn: &mut dyn FnMut(String),
    ) -> Result<Vec<Vec<u8>>, Error> {
        let (mut trial, stamp, mut plan) = (self.replay.segment.clone(), self.setup_stamp(now), Vec::new());
        for row in rows {
            let at_row = |cause: String| Error::invalid(&row.file, row.line, cause);
            let command = Command::decode(&row.command).map_err(|cause| at_row(cause.to_string()))?;
            match (compare(&self.replay.segment, &command), command) {
                (Known::Same, _) => {}
                (Known::Different, Command::OpenLogin(open)) => {
                    return Err(at_row(format!(
                        "the journal has login {} for another participant",
                        open.login
                    )));
                }
                (Known::Different, _) => {
                    warn(at_row("the journal has other terms, and they stay".into()).to_string())
                }
                (Known::No, _) => {
                    let mut events = Frames::default();
                    trial.apply(&stamp, &command, &mut events);
                    rejection(&events).map_or(Ok(()), |reason| Err(at_row(explain(reason))))?;
                    plan.push(row.command.clone());
                }
            }
        }
        Ok(plan)
    }

    /// Journals the restart, the planned commands and the present time, in that order.
    ///
    /// The restart carries the last journaled time, so resting quotes go before any timer can fire.
    pub(crate) fn start(
        self,
        plan: &[Vec<u8>],
        now: Timestamp,
        snapshot_bytes: u64,
    ) -> Result<Started, Error> {
        let stamp = self.setup_stamp(now);
        let Self { opened: Opened { writer, mut flusher, mut preparer, journal, .. }, replay } = self;
        let snapshotter = Snapshotter::new(&journal, replay.clone(), snapshot_bytes);
        let mut recorder = Recorder::new(replay, writer, &journal);
        recorder.record(stamp, &Restart::default().to_bytes(), &mut preparer)?;
        for command in plan {
            recorder.record(stamp, command, &mut preparer)?;
        }
        recorder.record(
            Stamp { at: now, ..Default::default() },
            &Tick::default().to_bytes(),
            &mut preparer,
        )?;
        // In every durability: if the restart could be lost, a stream's name could be used twice.
        flusher.flush_all()?;
        while preparer.poll()? {}
        Ok(Started { recorder, flusher, preparer, journal, snapshotter })
    }

    pub(crate) fn close(self) -> Result<(), Error> {
        Ok(self.opened.writer.close()?)
    }
}

/// Whether a segment already has what a command would give it.
enum Known {
    No,
    Same,
    Different,
}

fn compare(segment: &Segment, command: &Command<'_>) -> Known {
    let same = match command {
        Command::SetProfile(set) => {
            segment.profile_text().filter(|text| *text == set.text.as_str()).map(|_| true)
        }
        Command::AdmitParticipant(admission) => {
            segment.admission(&admission.code).map(|known| known == admission)
        }
        Command::OpenLogin(open) => {
            segment.participant_of(&open.login).map(|known| known == open.participant)
        }
        // The market moves the reference price, and the operator the limits.
        Command::ListInstrument(terms) => segment.terms(&terms.isin).map(|known| {
            *known
                == ListInstrument {
                    reference_price: known.reference_price,
                    limits: terms.limits.or(known.limits),
                    ..*terms
                }
        }),
        _ => None,
    };
    same.map_or(Known::No, |same| if same { Known::Same } else { Known::Different })
}

pub(crate) fn rejection(events: &Frames) -> Option<Reason> {
    events.iter().find_map(|event| match Event::decode(event) {
        Ok(Event::Rejected(rejected)) => Some(rejected.reason),
        _ => None,
    })
}

pub(crate) fn explain(reason: Reason) -> String {
    format!("{reason}: {}", reason.meaning())
}
