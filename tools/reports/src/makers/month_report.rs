//! The files of one month.

use super::history::History;
use super::month::Month;
use super::notices::{Measure, Standings};
use super::sheet::{View, write_commands};
use super::{NO_DUTIES, has_duties, mean, month_from, month_name, rounded};
use crate::files::row;
use crate::{Error, Job, Written};

const SCORES: &str = "participant scope bonds days score market_score score_rank volume volume_rank complies \
                      failed_months notice_month";
const STRATEGIES: &str = "participant isin agreement days_made days score";
const MEASURES: &str = "participant scope measure failed_months ministry command";
const MINISTRY: &str = "participant scope measure failed_months ministry";

pub(crate) fn write_month(job: &Job) -> Result<Written, Error> {
    let (history, first, mut written) = (History::open(job)?, month_from(job.date, 0), Written::default());
    let (mut month, mut standings, mut due) = (Month::default(), Standings::default(), Vec::new());
    let has_duties = has_duties(history.end.market());
    let began = history.began.filter(|_| has_duties && history.has_reached(first));
    let months = std::iter::successors(began.map(|day| month_from(day, 0)), |&it| Some(month_from(it, 1)));
    for start in months.take_while(|&start| start <= first) {
        (month, due) = (history.month(start)?, Vec::new());
        if history.is_over(start) {
            due = standings.add(&month_name(start), &month, history.rules);
        }
    }
    let name = month_name(first);
    if !has_duties {
        written.notes.push(NO_DUTIES.into());
    } else if month.days == 0 {
        written.notes.push(format!("There was no trading day in {name} that has closed."));
    } else if !history.is_over(first) {
        written.notes.push("The month is not over: its results may change, and nothing is due yet.".into());
    }
    let title = |what: &str| format!("{what}: {}, {name}", job.segment);
    let shown = |score: Option<_>| score.map(|score| rounded(score, 2));
    let measure = |it: &Measure| if it.is_removal { "removal" } else { "notice" };
    let ministry = |it: &Measure| {
        let is_told = !month.is_domestic && month.register.get(&it.participant) == Some(&true);
        is_told.then_some(if it.is_removal { "hear_first" } else { "inform" })
    };
    for view in View::all(job, month.register.keys()) {
        view.table(("market-making-month", &title("Monthly results"), SCORES), &mut written, |table| {
            month.outcomes.iter().filter(|it| view.shows(&it.participant)).try_for_each(|it| {
                let alike = month.outcomes.iter().filter(|other| other.scope == it.scope);
                let standing = standings.0.get(&(it.participant.clone(), it.scope.clone()));
                let standing = standing.cloned().unwrap_or_default();
                table.row(&row![
                    it.participant,
                    it.scope,
                    it.bonds,
                    it.days,
                    shown(it.score),
                    shown(mean(alike.filter_map(|other| other.score))),
                    it.ranks.map(|ranks| ranks[0]),
                    it.volume,
                    it.ranks.map(|ranks| ranks[1]),
                    it.complies,
                    standing.failed,
                    standing.noticed,
                ])
            })
        })?;
        view.table(("market-making-strategies", &title("Strategies"), STRATEGIES), &mut written, |table| {
            month.strategies.iter().filter(|it| view.shows(&it.participant)).try_for_each(|it| {
                let score = shown(it.score);
                table.row(&row![it.participant, it.isin, it.has_agreement, it.days_made, it.days, score])
            })
        })?;
        if view.participant.is_some() {
            continue;
        }
        view.table(("market-making-measures", &title("Measures due"), MEASURES), &mut written, |table| {
            due.iter().try_for_each(|it| {
                table.row(&row![it.participant, it.scope, measure(it), it.failed, ministry(it), it.command])
            })
        })?;
        written.files.push(write_commands(job, "market-making-measures", due.iter().map(|it| &it.command))?);
        if !month.is_domestic {
            let title = title("Primary dealers, for the Ministry of Economy and Finance");
            view.table(("market-making-ministry", &title, MINISTRY), &mut written, |table| {
                due.iter().filter(|it| ministry(it).is_some()).try_for_each(|it| {
                    table.row(&row![it.participant, it.scope, measure(it), it.failed, ministry(it)])
                })
            })?;
        }
    }
    Ok(written)
}
