//! Bringing one segment from its journal to the moment it takes commands.

use cedola_journal::{Flusher, Journal, Opened, Preparer};
use cedola_protocol::commands::{Clock as Tick, Command, OpenLogin, Restart};
use cedola_protocol::events::Event;
use cedola_protocol::record::{Frames, Stamp};
use cedola_protocol::{Date, Message, Reason, Timestamp};
use cedola_reference::{Kind, Problem, Problems, Table};

use crate::config::SegmentConfig;
use crate::reference::{Effect, Memo, Occasion, Row, Trial};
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

/// What a start adds to the journal.
#[derive(Debug)]
pub(crate) struct Plan {
    /// The time of the restart, and of the commands that come before the present time.
    at: Timestamp,
    before: Vec<Vec<u8>>,
    /// Contracts and thresholds come after it, so that their dates and their notice run from today.
    after: Vec<Vec<u8>>,
    memo: Memo,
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

    /// A new journal has no past, so it is set up in the present; or before a holiday that may be today,
    /// since a day that has begun to trade cannot become one.
    fn setup_time(&self, now: Timestamp, tables: &[Table]) -> Timestamp {
        const TWO_DAYS_NS: i64 = 48 * 3600 * 1_000_000_000;
        if self.now() != Timestamp::UNSET {
            return self.now();
        }
        let today = jiff::tz::TimeZone::UTC.to_datetime(now.to_jiff()).date();
        let holidays = tables.iter().filter(|table| table.kind == Kind::Holidays).flat_map(|it| &it.rows);
        let mut days = holidays.filter_map(|row| row.fields.get("date")?.parse::<Date>().ok());
        let is_near = days.any(|day| day.to_jiff().duration_since(today).as_hours().abs() <= 24);
        if is_near { Timestamp(now.0 - TWO_DAYS_NS) } else { now }
    }

    /// The commands that add what the venue's files have and the journal lacks. They are tried on a copy
    /// of the engine, so that a file with an error changes nothing.
    pub(crate) fn plan(
        &self,
        config: &SegmentConfig,
        credentials: &Credentials,
        now: Timestamp,
        warn: &mut dyn FnMut(String),
    ) -> Result<Plan, Error> {
        let tables = &config.reference;
        let mut memo = Memo::load(&config.journal_folder, self.now() == Timestamp::UNSET)?;
        let at = self.setup_time(now, tables);
        let mut trial = Trial::new(self.replay.segment.clone(), Occasion::Start(&mut memo), at, now);
        let mut errors = Vec::new();
        let mut take = |trial: &mut Trial<'_>, kinds: &[Kind]| {
            for table in kinds.iter().flat_map(|&kind| tables.iter().filter(move |table| table.kind == kind))
            {
                errors.extend(take_table(trial, table, warn));
            }
            if errors.is_empty() { Ok(()) } else { Err(Problems(std::mem::take(&mut errors))) }
        };
        take_row(&mut trial, &config.profile)?;
        take(&mut trial, &[Kind::Holidays, Kind::Participants])?;
        // Logins come before instruments, so that their streams hold the listings.
        for (login, &line) in credentials.logins.iter().zip(&credentials.lines) {
            if login.segment == config.name {
                let open =
                    OpenLogin { login: login.user, participant: login.participant, ..Default::default() };
                take_row(
                    &mut trial,
                    &Row { file: credentials.path.clone(), line, command: open.to_bytes() },
                )?;
            }
        }
        take(&mut trial, &[Kind::Instruments, Kind::Fixings, Kind::Indices])?;
        let before = trial.pass_time();
        take(&mut trial, &[Kind::Contracts])?;
        take(&mut trial, &[Kind::Thresholds])?;
        let after = trial.pass_time();
        Ok(Plan { at, before, after, memo })
    }

    /// [`Recovered::plan`] for commands from anywhere.
    #[cfg(feature = "simulation")]
    pub(crate) fn plan_rows<'a>(
        &self,
        rows: impl IntoIterator<Item = &'a Row>,
        now: Timestamp,
        _warn: &mut dyn FnMut(String),
    ) -> Result<Plan, Error> {
        let (mut memo, at) = (Memo::default(), self.setup_time(now, &[]));
        let mut trial = Trial::new(self.replay.segment.clone(), Occasion::Start(&mut memo), at, now);
        rows.into_iter().try_for_each(|row| take_row(&mut trial, row))?;
        let before = trial.commands.into_iter().map(|(_, command)| command).collect();
        Ok(Plan { at, before, after: Vec::new(), memo })
    }

    /// Journals the restart, the planned commands and the present time.
    ///
    /// The restart carries the last journaled time, so resting quotes go before any timer can fire.
    pub(crate) fn start(self, plan: &Plan, now: Timestamp, snapshot_bytes: u64) -> Result<Started, Error> {
        let Self { opened: Opened { writer, mut flusher, mut preparer, journal, .. }, replay } = self;
        let snapshotter = Snapshotter::new(&journal, replay.clone(), snapshot_bytes);
        let mut recorder = Recorder::new(replay, writer, &journal);
        let (restart, tick) = (Restart::default().to_bytes(), Tick::default().to_bytes());
        for (at, first, rest) in [(plan.at, &restart, &plan.before), (now, &tick, &plan.after)] {
            for command in [first].into_iter().chain(rest) {
                recorder.record(Stamp { at, ..Default::default() }, command, &mut preparer)?;
            }
        }
        // In every durability: if the restart could be lost, a stream's name could be used twice.
        flusher.flush_all()?;
        plan.memo.save()?;
        while preparer.poll()? {}
        Ok(Started { recorder, flusher, preparer, journal, snapshotter })
    }

    pub(crate) fn close(self) -> Result<(), Error> {
        Ok(self.opened.writer.close()?)
    }
}

/// Tries a table, warns of what it leaves out, and gives the rows that are refused.
fn take_table(trial: &mut Trial<'_>, table: &Table, warn: &mut dyn FnMut(String)) -> Vec<Problem> {
    let findings = trial.take(table.kind, &table.rows);
    let with = |effect| {
        let findings = findings.iter().filter(move |finding| finding.effect == effect);
        findings.map(|it| Problem::new(&table.file, it.line, format!("{}: {}", it.subject, it.detail)))
    };
    let mut left_out: Vec<_> = table.left_out.iter().cloned().chain(with(Effect::LeftOut)).collect();
    left_out.sort_by_key(|problem| problem.line);
    left_out.iter_mut().for_each(|problem| problem.cause.insert_str(0, "left out "));
    let doubts =
        findings.iter().filter_map(|it| Some(Problem::new(&table.file, it.line, it.warning.as_ref()?)));
    Problems(table.warnings.iter().cloned().chain(doubts).collect())
        .lines()
        .chain(Problems(left_out).lines())
        .for_each(warn);
    with(Effect::Refused).collect()
}

/// Tries a command, unless the segment has what it gives.
fn take_row(trial: &mut Trial<'_>, row: &Row) -> Result<(), Error> {
    let (segment, at_row) = (&trial.segment, |cause: String| Error::invalid(&row.file, row.line, cause));
    let is_known = match Command::decode(&row.command).map_err(|cause| at_row(cause.to_string()))? {
        Command::SetProfile(set) => segment.profile_text() == Some(set.text.as_str()),
        Command::AdmitParticipant(admission) => segment.admission(&admission.code).is_some(),
        Command::ListInstrument(terms) => segment.terms(&terms.isin).is_some(),
        Command::ListContract(contract) => segment.listed_contract(&contract.symbol).is_some(),
        Command::OpenLogin(open) => match segment.participant_of(&open.login) {
            Some(known) if known != open.participant => {
                return Err(at_row(format!("the journal has login {} for another participant", open.login)));
            }
            known => known.is_some(),
        },
        _ => false,
    };
    if is_known { Ok(()) } else { trial.apply(row.line, row.command.clone()).map_err(at_row) }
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
