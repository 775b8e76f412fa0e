//! Which of a segment's reports are due, and when. It is kept in a file, so a restart misses none.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use cedola_engine::Timetable;
use cedola_protocol::commands::{ExcludeTrade, Exemption};
use cedola_protocol::events::{Event, PhaseChanged, Trade};
use cedola_protocol::{Date, Message, Phase, Timestamp};
use serde::{Deserialize, Serialize};

use crate::files::WholeFile;
use crate::publication::DELAY_NS;
use crate::walk::template;
use crate::{Error, Kind, Step};

/// Trades and market makers' days are put right for so many trading days.
const DAYS_REMEMBERED: usize = 400;
const MINUTE_NS: i64 = 60_000_000_000;

const AT_THE_CLOSE: [Kind; 3] = [Kind::OfficialList, Kind::Register, Kind::MarketMaking];
/// Once nothing more can happen on the day, and the delayed tape is whole.
const AFTER_MIDNIGHT_MINUTES: u16 = 15;
const DAILY: [Kind; 8] = [
    Kind::Tape,
    Kind::SettlementStatus,
    Kind::Transactions,
    Kind::Instruments,
    Kind::DebtOffice,
    Kind::Surveillance,
    Kind::Cases,
    Kind::Orders,
];
const MONTHLY: [Kind; 2] = [Kind::MarketMakingMonth, Kind::Fees];
/// What a change to a trade makes untrue.
const OF_TRADES: [Kind; 3] = [Kind::Register, Kind::OfficialList, Kind::DebtOffice];

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Agenda {
    /// The journal that it is about, and the last record that it has taken.
    pub(super) journal: u64,
    pub(super) seq: u64,
    /// The trading day that has not closed yet, and whether the venue ran on it.
    open: Option<(Date, bool)>,
    /// The last day that has closed.
    closed: Option<Date>,
    /// When the makers were last scored on the open day, or else when that day was first seen.
    scored: Option<Timestamp>,
    /// The days with trades, by the number of their first.
    days: BTreeMap<u64, Date>,
    due: BTreeSet<Task>,
}

/// One report to write.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Task {
    pub(super) at: Timestamp,
    pub(super) kind: Kind,
    pub(super) date: Date,
}

impl Agenda {
    /// One that is missing, or is about another journal, starts at the journal's first record.
    pub(super) fn read(path: &Path, journal: u64) -> Result<Self, Error> {
        let stored = match std::fs::read(path) {
            Err(cause) if cause.kind() == std::io::ErrorKind::NotFound => Self::default(),
            read => serde_json::from_slice(&read.map_err(Error::io("read", path))?).map_err(|cause| {
                Error::Refused(format!("{}: {cause}; delete it to write every report again", path.display()))
            })?,
        };
        Ok(if stored.journal == journal { stored } else { Self { journal, ..Self::default() } })
    }

    pub(super) fn save(&self, path: &Path) -> Result<(), Error> {
        let mut file = WholeFile::create(path.into())?;
        file.buffer = serde_json::json!(self).to_string().into_bytes();
        file.finish().map(drop)
    }

    /// Whether a restart from `saved` would write a report again, or have much to read.
    pub(super) fn is_worth_saving(&self, saved: &Self) -> bool {
        (&self.due, self.scored) != (&saved.due, saved.scored) || self.seq > saved.seq + 1_000_000
    }

    pub(super) fn next(&self, now: Timestamp) -> Option<Task> {
        self.due.first().copied().filter(|task| task.at <= now)
    }

    /// Also takes off the same report where it fell due again by `started`, which that run has covered.
    pub(super) fn finish(&mut self, task: Task, started: Timestamp) {
        self.due.retain(|it| (it.kind, it.date) != (task.kind, task.date) || it.at > started.max(task.at));
    }

    #[inline]
    pub(super) fn take(&mut self, step: &Step<'_>) -> Result<(), Error> {
        use cedola_protocol::events::{Accepted, Levels};
        self.seq = step.seq;
        let is_rare = |event: &&[u8]| ![Accepted::INFO.id, Levels::INFO.id].contains(&template(event));
        for event in step.events.clone().filter(is_rare) {
            self.note(step, step.any_event(event)?);
        }
        if let Some((_, ran)) = &mut self.open {
            *ran = true;
        }
        if let Some(exclude) = step.command_as::<ExcludeTrade>()? {
            self.mend(exclude.trade, step.stamp.at);
        }
        if let Some(exemption) = step.command_as::<Exemption>()?.filter(|_| step.is_accepted()) {
            step.market.timetable().iter().for_each(|it| self.rescore(&exemption, it, step.stamp.at));
        }
        Ok(())
    }

    #[cold]
    fn note(&mut self, step: &Step<'_>, event: Event<'_>) {
        match event {
            Event::PhaseChanged(phase) => {
                step.market.timetable().iter().for_each(|it| self.follow_phase(&phase, it))
            }
            Event::Trade(Trade { trade, at, .. }) => {
                let day = self.open.map(|open| open.0).or_else(|| Some(step.market.timetable()?.date_at(at)));
                if let Some(day) = day.filter(|day| self.days.values().next_back() != Some(day)) {
                    self.days.insert(trade, day);
                }
                if self.days.len() > DAYS_REMEMBERED {
                    self.days.pop_first();
                }
                self.mend(trade, at);
            }
            Event::TradeCancelled(it) => self.mend(it.trade, it.at),
            Event::TradeAmended(it) => self.mend(it.trade, it.at),
            Event::TradeCleared(it) => self.mend(it.trade, it.at),
            // The list is free to all, so it must not get ahead of the delayed tape.
            Event::TradePublished(it) => self.mend(it.trade, Timestamp(it.at.0 + DELAY_NS)),
            _ => {}
        }
    }

    fn follow_phase(&mut self, phase: &PhaseChanged, timetable: &Timetable) {
        let PhaseChanged { at, trade_date: next, .. } = *phase;
        let ended = self.open.take_if(|(day, _)| phase.phase == Phase::Closed || *day != next);
        if phase.phase != Phase::Closed {
            self.open.get_or_insert((next, false));
        }
        let Some((day, ran)) = ended else { return };
        (self.closed, self.scored) = (Some(day), None);
        let after = |day| later(timetable.end_of(day), AFTER_MIDNIGHT_MINUTES);
        if ran {
            self.add(&AT_THE_CLOSE, day, at);
            self.add(&DAILY, day, after(day));
        }
        let last = Date::from_jiff(day.to_jiff().last_of_month());
        if month_of(day) != month_of(next) {
            self.add(&[Kind::Allocation], next, at);
            self.add(&MONTHLY, last, after(last));
        }
        if month_of(day) / 3 != month_of(next) / 3 {
            self.add(&[Kind::ExecutionQuality], last, after(last));
        }
    }

    /// A trade has changed. If its day has closed, what was written of that day is written again.
    fn mend(&mut self, trade: u64, at: Timestamp) {
        let day = self.days.range(..=trade).next_back().map(|(_, &day)| day);
        if let Some(day) = day.filter(|&day| Some(day) <= self.closed) {
            self.add(&OF_TRADES, day, at);
        }
    }

    /// Scores the makers again on the days that an exemption reaches back to.
    fn rescore(&mut self, exemption: &Exemption, timetable: &Timetable, now: Timestamp) {
        let last = timetable.date_at(exemption.until.map_or(now, |until| until.min(now)));
        let days = timetable.date_at(exemption.from).to_jiff().series(jiff::Span::new().days(1));
        let days = days.map(Date::from_jiff).take_while(|&day| day <= last).take(DAYS_REMEMBERED);
        let closed = self.closed;
        for day in days.filter(|&day| Some(day) <= closed && timetable.is_trading_day(day)) {
            self.add(&[Kind::MarketMaking], day, now);
            if month_of(day) < month_of(timetable.date_at(now)) {
                self.add(&[Kind::MarketMakingMonth], Date::from_jiff(day.to_jiff().last_of_month()), now);
            }
        }
    }

    /// Has the makers scored during the day, each time that the market's clock has run on by so many minutes.
    pub(super) fn score_every(&mut self, minutes: u16, now: Timestamp) {
        let Some((day, _)) = self.open.filter(|_| minutes > 0) else { return };
        if later(*self.scored.get_or_insert(now), minutes) <= now {
            self.scored = Some(now);
            self.add(&[Kind::MarketMaking], day, now);
        }
    }

    /// A report that is due at that time or later anyway is not added.
    pub(super) fn add(&mut self, kinds: &[Kind], date: Date, at: Timestamp) {
        for &kind in kinds {
            if !self.due.iter().any(|it| (it.kind, it.date) == (kind, date) && it.at >= at) {
                self.due.insert(Task { at, kind, date });
            }
        }
    }
}

pub(super) fn later(at: Timestamp, minutes: u16) -> Timestamp {
    Timestamp(at.0 + i64::from(minutes) * MINUTE_NS)
}

/// Counted from the year 0.
fn month_of(day: Date) -> i32 {
    i32::from(day.to_jiff().year()) * 12 + i32::from(day.to_jiff().month()) - 1
}
