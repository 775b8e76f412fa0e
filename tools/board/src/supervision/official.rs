//! The official list. The public is only ever given the back office's file, so it cannot make a journal be read.

use std::path::{Path, PathBuf};

use cedola_protocol::{Date, Timestamp};
use cedola_reports::Kind;
use cedola_reports::lists::OfficialList;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::questions::recent_days;
use super::{Params, optional, to_json, unavailable};
use crate::{Board, Error, Viewer};

const DELAY_NS: i64 = 15 * 60 * 1_000_000_000;

/// A row of the file, in the form that [`OfficialList`] has in JSON.
#[derive(Deserialize, Serialize)]
struct FiledRow {
    isin: String,
    min: String,
    max: String,
    average: String,
    volume: u64,
    trades: u64,
    class: String,
    currency: String,
    quoting: String,
    collateral: Option<String>,
}

impl Board {
    pub(super) fn official_list(
        &self,
        segment: &str,
        viewer: Viewer,
        params: &Params,
    ) -> Result<Value, Error> {
        let (asked, dossier) = (optional::<Date>(params, "date")?, self.desk().dossier(segment)?);
        let file = |date: Date| -> PathBuf {
            dossier.job.out.join(date.to_string()).join(Kind::OfficialList.name()).join("official-list.csv")
        };
        if matches!(viewer, Viewer::Public) {
            let (timetable, now) = (self.timetable(segment)?, self.now());
            let due = |date| Timestamp(timetable.hours(date)[2].0.saturating_add(DELAY_NS));
            let latest =
                || recent_days(&timetable, now).find(|&date| due(date) <= now && file(date).is_file());
            return match asked.or_else(latest) {
                None => Ok(json!({ "date": null, "rows": [] })),
                Some(date) if date > timetable.date_at(now) || due(date) > now => Err(Error::Forbidden(
                    format!("the official list of {date} is public 15 minutes after that day's close"),
                )),
                Some(date) => read_filed(date, &file(date)),
            };
        }
        let job = self.todays_job(segment)?;
        match asked {
            Some(date) if date != job.date => read_filed(date, &file(date)),
            _ => dossier
                .trades
                .with(&job, |trades, walk| to_json(OfficialList::of(trades, walk.market(), job.date))),
        }
    }
}

fn read_filed(date: Date, file: &Path) -> Result<Value, Error> {
    let file = std::fs::File::open(file);
    let file = file.map_err(|_| Error::NotFound(format!("no official list has been written for {date}")))?;
    let mut rows: Vec<FiledRow> =
        csv::Reader::from_reader(file).deserialize().collect::<Result<_, _>>().map_err(unavailable)?;
    // The file guards a name that a spreadsheet would take for a number or a formula.
    for name in rows.iter_mut().flat_map(|row| row.collateral.iter_mut().chain([&mut row.isin])) {
        if name.starts_with('\'') {
            name.remove(0);
        }
    }
    Ok(json!({ "date": date, "rows": rows }))
}
