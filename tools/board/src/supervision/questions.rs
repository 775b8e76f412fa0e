//! The day's scores and surveillance, so far.

use std::cmp::Reverse;
use std::time::{Duration, Instant};

use cedola_engine::Timetable;
use cedola_protocol::{Date, Timestamp};
use cedola_reports::makers::{Figures, Scoreboard};
use cedola_reports::{Job, Step, Walk};
use serde_json::{Value, json};

use super::tally::Tally;
use super::{Params, of_reports, to_json};
use crate::{Board, Error, Viewer};

/// However many makers ask, a segment is scored no more often than this.
const SCORE_EVERY: Duration = Duration::from_secs(1);
const MAX_RATIOS: usize = 1_000;
/// No run of holidays is this long.
const DAYS_BACK: usize = 31;

#[derive(Debug)]
pub(super) struct Making {
    scoreboard: Scoreboard,
    scored: Option<(Instant, Vec<Figures>)>,
}

impl Tally for Making {
    fn start(job: &Job) -> Result<(Self, Walk), cedola_reports::Error> {
        Scoreboard::start(job).map(|(scoreboard, walk)| (Self { scoreboard, scored: None }, walk))
    }

    fn feed(&mut self, step: &Step<'_>) -> Result<(), cedola_reports::Error> {
        self.scoreboard.feed(step)
    }
}

/// The trading days of the last month, from today back.
pub(super) fn recent_days(timetable: &Timetable, now: Timestamp) -> impl Iterator<Item = Date> {
    let days = std::iter::successors(Some(timetable.date_at(now).to_jiff()), |day| day.yesterday().ok());
    days.take(DAYS_BACK).map(Date::from_jiff).filter(|&day| timetable.is_trading_day(day))
}

impl Board {
    /// Answers `making`, `surveillance`, `official-list` or `incident`, for a viewer of the segment.
    pub(crate) fn ask_supervision(
        &self,
        segment: &str,
        viewer: Viewer,
        question: &str,
        params: &Params,
    ) -> Result<Value, Error> {
        match (question, viewer) {
            ("official-list", _) => self.official_list(segment, viewer, params),
            ("making", Viewer::Trader(_) | Viewer::Supervisor) => self.making(segment, viewer),
            ("surveillance", Viewer::Supervisor) => self.surveillance(segment),
            ("incident", Viewer::Supervisor) => self.incident(segment, params),
            _ => Err(Error::Forbidden(format!("your role may not ask for `{question}`"))),
        }
    }

    pub(super) fn timetable(&self, segment: &str) -> Result<Timetable, Error> {
        let timetable = self.followed(segment)?.read(|replica, _| replica.timetable())?;
        timetable.ok_or_else(|| Error::Unavailable(format!("{segment} has no profile yet")))
    }

    /// A job for today or, if nothing trades today, for the last trading day.
    pub(super) fn todays_job(&self, segment: &str) -> Result<Job, Error> {
        let (timetable, now) = (self.timetable(segment)?, self.now());
        let day = recent_days(&timetable, now).next().unwrap_or(timetable.date_at(now));
        Ok(self.desk().dossier(segment)?.job(day))
    }

    fn making(&self, segment: &str, viewer: Viewer) -> Result<Value, Error> {
        let may_see = |it: &&Figures| match viewer {
            Viewer::Trader(code) => code.to_str() == it.participant,
            _ => true,
        };
        self.desk().dossier(segment)?.making.with(&self.todays_job(segment)?, |making, walk| {
            let (_, figures) = match &mut making.scored {
                Some(scored) if scored.0.elapsed() < SCORE_EVERY => scored,
                stale => {
                    let figures =
                        making.scoreboard.all_figures(walk.market(), self.now()).map_err(of_reports)?;
                    stale.insert((Instant::now(), figures))
                }
            };
            Ok(json!({ "makers": Vec::from_iter(figures.iter().filter(may_see)) }))
        })
    }

    fn surveillance(&self, segment: &str) -> Result<Value, Error> {
        self.desk().dossier(segment)?.surveillance.with(&self.todays_job(segment)?, |watch, _| {
            let mut ratios = watch.ratios();
            ratios.sort_by_key(|it| Reverse((it.above_limit, it.orders)));
            Ok(json!({
                "date": watch.date(),
                "alerts": watch.alerts(),
                "ratios": to_json(&ratios[..ratios.len().min(MAX_RATIOS)])?,
                "ratio_count": ratios.len(),
                "message_rates": watch.message_rates(),
                "refusals": to_json(watch.refusals())?,
                "late": watch.late(),
            }))
        })
    }
}
