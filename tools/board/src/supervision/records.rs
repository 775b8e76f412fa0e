//! The control journals: disciplinary cases, and settlement.

use std::cmp::Reverse;

use cedola_protocol::Code;
use cedola_reports::settlement::{self, Standing};
use cedola_reports::supervision::{CaseStep, cases, record_step};
use serde::Deserialize;
use serde_json::{Value, json};

use super::{of_reports, read_body, to_json};
use crate::{Board, Error};

const MAX_INSTRUCTIONS: usize = 2_000;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct NewStep {
    segment: String,
    case: Option<u64>,
    step: CaseStep,
    reason: Option<cedola_protocol::Note>,
}

impl Board {
    /// Every disciplinary case, as it stands today.
    pub fn cases(&self) -> Result<Value, Error> {
        Ok(json!({ "cases": cases(&self.desk().folder, self.now()).map_err(of_reports)? }))
    }

    /// Records `{segment, case?, step}` in the register, and gives the case.
    pub fn case_step(&self, by: Code, body: &Value) -> Result<Value, Error> {
        let NewStep { segment, case, step, reason } = read_body(body)?;
        self.desk().dossier(&segment)?;
        let recorded = record_step(&self.desk().folder, &segment, case, by, self.now(), step);
        let (case, step) =
            (recorded.as_ref().map(|it| it.number).ok().or(case), body["step"]["step"].as_str());
        tracing::info!(target: "console", %by, segment, case, step, reason = reason.map(|it| it.to_string()), accepted = recorded.is_ok(), "step of a case");
        to_json(recorded.map_err(of_reports)?)
    }

    /// A segment's settlement instructions today: the fails, and then the newest.
    pub fn settlement(&self, segment: &str) -> Result<Value, Error> {
        let date = self.timetable(segment)?.date_at(self.now());
        let mut all = settlement::status(&self.desk().dossier(segment)?.job(date)).map_err(of_reports)?;
        all.sort_by_key(|it| Reverse((it.is_fail(), it.trade)));
        let row = |it: &Standing| {
            let mut row = to_json(it)?;
            row["fail"] = it.is_fail().into();
            Ok(row)
        };
        let rows = all.iter().take(MAX_INSTRUCTIONS).map(row).collect::<Result<Vec<_>, Error>>()?;
        let fails = all.iter().filter(|it| it.is_fail()).count();
        Ok(json!({ "date": date, "total": all.len(), "fails": fails, "rows": rows }))
    }
}
