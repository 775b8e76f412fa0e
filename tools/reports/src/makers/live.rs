//! A maker's own figures during the day.

use cedola_engine::Segment;
use cedola_protocol::{Code, Date, Timestamp};
use serde::Serialize;

use super::history::History;
use super::score::{BondFigures, Liquidity, Scored, Total};
use super::tracker::Tracker;
use super::{has_duties, month_from};
use crate::{Error, Job, Step, Walk};

/// What one maker may see. Its scores are those that it would get if the day ended now.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Figures {
    /// The maker.
    pub participant: String,
    /// The trading day.
    pub date: String,
    /// Whether the day has closed.
    pub is_over: bool,
    /// What is left of the session, to hold against each bond's `needed_seconds`.
    pub seconds_left: i64,
    /// Its mean scores.
    pub totals: Vec<Total>,
    /// The bonds that are allocated to it, or that it has quoted.
    pub bonds: Vec<BondFigures>,
}

/// Follows a journal from day to day, with the code of the daily report.
#[derive(Debug)]
pub struct Scoreboard {
    job: Job,
    tracker: Tracker,
    /// A month's first day, and its liquid bonds.
    liquidity: Option<(Date, Liquidity)>,
}

impl Scoreboard {
    /// A board for `job.date` and the days after, and a walk whose every step it must be fed.
    pub fn start(job: &Job) -> Result<(Self, Walk), Error> {
        let tracker = Tracker::new(&job.settings.market_making.0, job.date);
        Ok((Self { job: job.clone(), tracker, liquidity: None }, Walk::before(job, job.date)?))
    }

    /// Takes in the next record.
    #[inline]
    pub fn feed(&mut self, step: &Step<'_>) -> Result<(), Error> {
        self.job.last_record = step.seq;
        self.tracker.feed(step)
    }

    /// A maker's figures at `now`, or those of the last day while the market is closed. `market` is the walk's.
    /// None before the first day, and for anyone but a maker.
    ///
    /// The first call in a month reads the two months before, from the stored results if they are there.
    pub fn figures(
        &mut self,
        participant: Code,
        market: &Segment,
        now: Timestamp,
    ) -> Result<Option<Figures>, Error> {
        let participant = participant.to_string();
        Ok(self.all_figures(market, now)?.into_iter().find(|it| it.participant == participant))
    }

    /// The same for every maker, in order of code.
    pub fn all_figures(&mut self, market: &Segment, now: Timestamp) -> Result<Vec<Figures>, Error> {
        let day = self.tracker.so_far(now.0).or_else(|| self.tracker.closed.clone());
        let Some(day) = day.filter(|day| has_duties(market) && !day.makers.is_empty()) else {
            return Ok(Vec::new());
        };
        let month = month_from(day.date, 0);
        let (_, liquidity) = match &mut self.liquidity {
            Some(known) if known.0 == month => known,
            stale => stale.insert((month, History::open(&self.job)?.liquidity(month)?)),
        };
        let scored = Scored::new(day, market, liquidity, &self.job.settings.market_making.0);
        let ([start, close], is_over, totals) = (scored.day.session, scored.day.is_over, scored.totals());
        let figures = |participant: &String| {
            let lines = scored.lines.get(participant).into_iter().flat_map(|lines| lines.values());
            Figures {
                participant: participant.clone(),
                date: scored.day.date.to_string(),
                is_over,
                seconds_left: if is_over { 0 } else { (close - now.0.max(start)).max(0) / 1_000_000_000 },
                totals: totals.iter().filter(|it| *it.0 == **participant).map(|it| it.1.clone()).collect(),
                bonds: lines.filter(|line| line.is_maker).map(|line| line.figures.clone()).collect(),
            }
        };
        Ok(scored.day.makers.keys().map(figures).collect())
    }
}
