//! A journal's measured days and months, from the store where it has them.

use std::collections::BTreeMap;

use cedola_engine::{Rulebook, Segment, Timetable};
use cedola_journal::Reader;
use cedola_protocol::{Date, Timestamp};

use super::day::{Day, Quoted};
use super::month::Month;
use super::score::{Liquidity, Scored};
use super::settings::Rules;
use super::store::Store;
use super::tracker::Tracker;
use super::{days_from, month_from, month_name};
use crate::{Error, Job, Walk};

/// A month is final this long after its first day: the engine may then forget that day's exemptions.
const DAYS_TO_DECLARE: i32 = 99;

/// The bonds of a month's last day, each with its class and all the month's quoting.
type Spreads = BTreeMap<String, (String, Quoted)>;

pub(super) struct History<'a> {
    job: &'a Job,
    pub(super) rules: &'a Rules,
    /// At the last record that is read.
    pub(super) end: Walk,
    pub(super) timetable: Timetable,
    /// The day of the first record that has a time.
    pub(super) began: Option<Date>,
    store: Store,
}

impl<'a> History<'a> {
    pub(super) fn open(job: &'a Job) -> Result<Self, Error> {
        let end = Walk::after(&job.journal, job.last_record)?;
        let (timetable, store) = (end.timetable()?, Store::new(job, end.seq()));
        let mut reader = Reader::open(&job.journal)?;
        reader.seek_time(1)?;
        let first = reader.next()?.filter(|record| record.seq <= end.seq());
        let began = first.map(|record| timetable.date_at(Timestamp(record.time)));
        Ok(Self { job, rules: &job.settings.market_making.0, end, timetable, began, store })
    }

    pub(super) fn has_reached(&self, day: Date) -> bool {
        self.began.is_some() && self.timetable.date_at(self.end.now()) >= day
    }

    /// The last record before a day.
    fn seq_before(&self, day: Date) -> Result<u64, Error> {
        if !self.has_reached(day) {
            return Ok(self.end.seq());
        }
        let mut reader = Reader::open(&self.job.journal)?;
        reader.seek_time(self.timetable.start_of(day).0.max(1))?;
        Ok(reader.next()?.map_or(self.end.seq(), |record| record.seq - 1))
    }

    /// At the last snapshot before a day.
    pub(super) fn walk_before(&self, day: Date) -> Result<Walk, Error> {
        let mut walk = Walk::near(&self.job.journal, self.seq_before(day)?)?;
        walk.stop_at(self.end.seq());
        Ok(walk)
    }

    /// The reference data as the journal has it before a day.
    pub(super) fn market_before(&self, day: Date) -> Result<Segment, Error> {
        if !self.has_reached(day) {
            return Ok(self.end.market().clone());
        }
        Ok(Walk::after(&self.job.journal, self.seq_before(day)?)?.market().clone())
    }

    /// Those from `first` and before `after` that traded. The last may not be over.
    fn days(&self, first: Date, after: Date) -> Result<Vec<Day>, Error> {
        let (mut days, mut run) = (Vec::new(), None);
        let dates = std::iter::successors(self.began.map(|it| it.max(first)), |&it| Some(days_from(it, 1)));
        for date in dates.take_while(|&date| date < after && self.has_reached(date)) {
            let name = format!("day-{date}");
            if let Some(stored) = self.store.load::<Option<Day>>(&name) {
                days.extend(stored.map(|day| Day { date, ..day }));
                run = None;
                continue;
            }
            let (walk, tracker) = match &mut run {
                Some(run) => run,
                None => run.insert((self.walk_before(date)?, Tracker::new(self.rules, date))),
            };
            let end = self.timetable.end_of(date);
            while tracker.closed.is_none() && walk.now() < end {
                let Some(step) = walk.next()? else { break };
                tracker.feed(&step)?;
            }
            let closed = tracker.closed.take();
            if closed.is_some() || walk.now() >= end {
                self.store.save(&name, walk.seq(), &closed);
                days.extend(closed);
            } else {
                days.extend(tracker.so_far(walk.now().0));
            }
        }
        Ok(days)
    }

    /// The days from `first` and before `after`, which are in one month, with every exemption declared in time.
    pub(super) fn scored(&self, first: Date, after: Date) -> Result<Vec<Scored>, Error> {
        let days = self.days(first, after)?;
        if days.is_empty() {
            return Ok(Vec::new());
        }
        let market = self.market_before(days_from(month_from(first, 0), DAYS_TO_DECLARE))?;
        let liquidity = self.liquidity(first)?;
        Ok(days.into_iter().map(|day| Scored::new(day, &market, &liquidity, self.rules)).collect())
    }

    /// The stored result, or else a new one, which is stored if the journal has reached the day that makes it final.
    fn kept<T: serde::Serialize + serde::de::DeserializeOwned>(
        &self,
        name: &str,
        final_on: Date,
        compute: impl FnOnce() -> Result<T, Error>,
    ) -> Result<T, Error> {
        if let Some(stored) = self.store.load(name) {
            return Ok(stored);
        }
        let result = compute()?;
        if self.has_reached(final_on) {
            self.store.save(name, self.seq_before(final_on)? + 1, &result);
        }
        Ok(result)
    }

    pub(super) fn month(&self, first: Date) -> Result<Month, Error> {
        self.kept(&format!("month-{}", month_name(first)), days_from(first, DAYS_TO_DECLARE), || {
            let mut days = self.scored(first, month_from(first, 1))?;
            days.retain(|scored| scored.day.is_over);
            Ok(Month::of(&days, self.rules))
        })
    }

    /// Whether the month's last trading day has closed.
    pub(super) fn is_over(&self, first: Date) -> bool {
        let mut backwards = (1..=28).map(|back| days_from(month_from(first, 1), -back));
        let last = backwards.find(|&day| self.timetable.is_trading_day(day)).unwrap_or(first);
        self.end.now() >= self.timetable.hours(last)[2]
    }

    fn spreads(&self, first: Date) -> Result<Spreads, Error> {
        let after = month_from(first, 1);
        self.kept(&format!("spreads-{}", month_name(first)), after, || {
            let days = self.days(first, after)?;
            let bonds = days.last().into_iter().flat_map(|day| &day.bonds).filter(|(_, bond)| bond.traded);
            let total = |isin: &String| {
                let mut total = Quoted::default();
                let all = days.iter().filter_map(|day| day.quoted.get(isin)).flat_map(BTreeMap::values);
                all.for_each(|[_, within_wider]| total.add(*within_wider));
                total
            };
            Ok(bonds.map(|(isin, bond)| (isin.clone(), (bond.class.clone(), total(isin)))).collect())
        })
    }

    /// Italy Rules 21.3.c, for the month of `day`. It is empty until there are two months of history.
    pub(super) fn liquidity(&self, day: Date) -> Result<Liquidity, Error> {
        let first = month_from(day, -2);
        let first_trading = self.timetable.trading_days_after(days_from(first, -1), 1);
        if self.end.market().post_trade().rulebook != Rulebook::Italy
            || self.began.is_none_or(|began| began > first_trading)
        {
            return Ok(Liquidity::new());
        }
        let (earlier, later) = (self.spreads(first)?, self.spreads(month_from(day, -1))?);
        let mut classes = BTreeMap::<String, Vec<_>>::new();
        for (isin, (class, mut quoted)) in later.into_iter().filter(|_| !earlier.is_empty()) {
            quoted.add(earlier.get(&isin).map(|it| it.1).unwrap_or_default());
            classes.entry(class).or_default().push((quoted.spread().unwrap_or(i128::MAX), isin));
        }
        let mut liquidity = Liquidity::new();
        for mut bonds in classes.into_values() {
            bonds.sort();
            let half = bonds.len().div_ceil(2);
            let ranked = bonds.into_iter().enumerate();
            liquidity.extend(ranked.map(|(rank, (spread, isin))| (isin, rank < half && spread < i128::MAX)));
        }
        Ok(liquidity)
    }
}
