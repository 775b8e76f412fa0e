//! The files of one day.

use super::history::History;
use super::score::Scored;
use super::sheet::View;
use super::{NO_DUTIES, days_from, has_duties};
use crate::files::row;
use crate::{Error, Job, Written};

const BONDS: &str = "participant isin quoted_seconds average_spread score class allocated maximum_spread \
                     exempt_seconds needed_seconds market_seconds market_spread";
const TOTALS: &str = "participant scope bonds score market_score";
const UNREGISTERED: &str = "participant isin class quoted_seconds average_spread";

pub(crate) fn write_day(job: &Job) -> Result<Written, Error> {
    let (history, date, mut written) = (History::open(job)?, job.date, Written::default());
    let has_duties = has_duties(history.end.market());
    let scored = if has_duties { history.scored(date, days_from(date, 1))?.pop() } else { None };
    written.notes.extend(match &scored {
        _ if !has_duties => Some(NO_DUTIES.into()),
        None => Some(format!("There was no trading on {date}.")),
        Some(scored) if scored.day.is_over => None,
        Some(_) => Some(format!("The day is not over: these are the figures at {}.", history.end.now())),
    });
    let totals = scored.as_ref().map(Scored::totals).unwrap_or_default();
    let title = |what: &str| format!("{what}: {}, {date}", job.segment);
    for view in View::all(job, scored.iter().flat_map(|scored| scored.day.makers.keys())) {
        let lines = || {
            let shown = scored.iter().flat_map(|scored| &scored.lines).filter(|(code, _)| view.shows(code));
            shown.flat_map(|(code, lines)| lines.values().map(move |line| (code, line, &line.figures)))
        };
        view.table(("market-making", &title("Market making"), BONDS), &mut written, |table| {
            lines().filter(|(_, line, _)| line.is_maker).try_for_each(|(code, _, it)| {
                table.row(&row![
                    *code,
                    it.isin,
                    it.quoted_seconds,
                    it.average_spread,
                    it.score,
                    it.class,
                    it.allocated,
                    it.maximum_spread,
                    it.exempt_seconds,
                    it.needed_seconds,
                    it.market_seconds,
                    it.market_spread,
                ])
            })
        })?;
        view.table(("market-making-totals", &title("Daily results"), TOTALS), &mut written, |table| {
            let mut shown = totals.iter().filter(|(code, _)| view.shows(code));
            shown.try_for_each(|(code, it)| {
                table.row(&row![**code, it.scope, it.bonds, it.score, it.market_score])
            })
        })?;
        if view.participant.is_none() {
            let title = title("Making markets without an agreement");
            view.table(("market-making-unregistered", &title, UNREGISTERED), &mut written, |table| {
                lines().filter(|(_, line, _)| !line.is_maker && line.makes_market).try_for_each(
                    |(code, _, it)| {
                        table.row(&row![*code, it.isin, it.class, it.quoted_seconds, it.average_spread])
                    },
                )
            })?;
        }
    }
    Ok(written)
}
