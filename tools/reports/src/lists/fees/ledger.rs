//! The trades and members that a month's statements need.

use std::collections::{BTreeMap, BTreeSet};

use cedola_protocol::events::{Event, ParticipantState, Trade, TradeAmended, TradeCancelled, TradeCleared};
use cedola_protocol::{Code, Date, Message, Role, Standing, Timestamp};

use crate::lists::facts::{Fact, Facts};
use crate::lists::months;
use crate::walk::template;
use crate::{Error, Job, Register, Step, Walk};

/// How many months before its own a statement looks for the trades that were changed in it, try by try.
const MONTHS_BACK: [i8; 4] = [1, 3, 12, 36];

#[derive(Debug, Default)]
pub(super) struct Ledger {
    register: Register,
    facts: Facts,
    cleared: BTreeMap<u64, Timestamp>,
    /// The trades that were cancelled, amended or confirmed in the month.
    changed: BTreeSet<u64>,
    /// Everyone who was a participant at some time in the month, with its last role as one.
    pub(super) members: BTreeMap<Code, Role>,
    /// The month's first instant.
    pub(super) start: Timestamp,
    /// The first instant after it.
    pub(super) end: Timestamp,
    pub(super) is_over: bool,
    first_day: Date,
}

impl Ledger {
    /// Reads the month, and reads earlier ones too only if it changed their trades.
    pub(super) fn read(job: &Job) -> Result<Self, Error> {
        let month = months(job.date, 0, 1);
        let mut ledger = Self::of_days(job, month, None)?;
        for back in MONTHS_BACK {
            if ledger.unknown().next().is_some() {
                let days = (months(job.date, back, 1).0, month.1);
                ledger = Self { members: ledger.members, ..Self::of_days(job, days, Some(ledger.start))? };
            }
        }
        Ok(ledger)
    }

    fn of_days(job: &Job, days: (Date, Date), start: Option<Timestamp>) -> Result<Self, Error> {
        let (mut ledger, mut walk) = (Self::default(), Walk::before(job, days.0)?);
        (ledger.start, ledger.first_day) = (start.unwrap_or_default(), months(job.date, 0, 1).0);
        if !walk.days(days, |step| ledger.take(step), |_| Ok(()))? {
            ledger.members.clear();
        }
        let timetable = walk.timetable()?;
        (ledger.start, ledger.end) = (start.unwrap_or(timetable.start_of(days.0)), timetable.end_of(days.1));
        ledger.is_over = walk.now() >= ledger.end;
        Ok(ledger)
    }

    fn take(&mut self, step: &Step<'_>) -> Result<(), Error> {
        const KINDS: [u16; 5] = [
            Trade::INFO.id,
            TradeCancelled::INFO.id,
            TradeAmended::INFO.id,
            TradeCleared::INFO.id,
            ParticipantState::INFO.id,
        ];
        if self.members.is_empty() {
            step.market.members().for_each(|member| self.meet(member));
        }
        for event in step.events.clone().filter(|event| KINDS.contains(&template(event))) {
            match step.any_event(event)? {
                Event::Trade(trade) => self.facts.add(step, &trade)?,
                Event::TradeCancelled(news) => self.change(news.trade, news.at),
                Event::TradeAmended(news) => self.change(news.trade, news.at),
                Event::TradeCleared(news) => {
                    self.cleared.insert(news.trade, news.at);
                    self.change(news.trade, news.at);
                }
                Event::ParticipantState(member) => self.meet(&member),
                _ => {}
            }
        }
        self.register.take(step, drop)
    }

    fn meet(&mut self, member: &ParticipantState) {
        // The engine may carry out a resignation only on the month's first trading day.
        if member.standing == Standing::Admitted && member.leaves_on.is_none_or(|day| day > self.first_day) {
            self.members.insert(member.participant, member.role);
        }
    }

    fn change(&mut self, trade: u64, at: Timestamp) {
        self.changed.extend((at >= self.start).then_some(trade));
    }

    /// The changed trades that are not in what was read.
    pub(super) fn unknown(&self) -> impl Iterator<Item = u64> {
        self.changed.iter().copied().filter(|&number| self.register.get(number).is_none())
    }

    /// The earlier months that have a changed trade.
    pub(super) fn changed_months(&self) -> BTreeSet<(Date, Date)> {
        let changed = self.changed.iter().filter_map(|&number| self.register.get(number));
        let earlier = changed.filter(|booked| booked.trade.at < self.start);
        earlier.map(|booked| months(self.facts.of(booked).date, 0, 1)).collect()
    }

    /// The trades of these days that stood just before `time`, as they stood.
    pub(super) fn standing(
        &self,
        days: (Date, Date),
        time: Timestamp,
    ) -> impl Iterator<Item = (Trade, &Fact)> {
        self.register.iter().filter_map(move |booked| {
            let (trade, fact) = (booked.trade, self.facts.of(booked));
            let is_firm = self.cleared.get(&trade.trade).map_or(!trade.awaits_ccp, |&at| at < time);
            let stands = is_firm && booked.cancelled.is_none_or(|(_, at, _)| at >= time);
            let amended = booked.amendments.iter().rfind(|(_, news)| news.at < time);
            let (price, cash) = amended.map_or((fact.price, fact.cash), |(_, news)| (news.price, news.cash));
            (stands && (days.0..=days.1).contains(&fact.date))
                .then_some((Trade { price, cash, ..trade }, fact))
        })
    }
}
