//! The register's files: for the operator, for the public and for the authorities.

use super::rules::{Article, day_of};
use super::{Case, CaseStep, Measure, Outcome, cases_on};
use crate::files::{Table, row};
use crate::{Error, Job, Written};

pub(crate) fn write_cases(job: &Job) -> Result<Written, Error> {
    let mut cases =
        job.venue.as_ref().map(|venue| cases_on(venue, job.date)).transpose()?.unwrap_or_default();
    cases.retain(|case| {
        case.segment == job.segment && job.participant.is_none_or(|it| it == case.participant)
    });
    // A participant learns of a case with its notice.
    cases.retain(|case| job.participant.is_none() || case.defence_by.is_some());
    let table = |name: &str, title: &str, columns: &str| {
        let title = format!("{title}, {}, {}", job.segment, job.date);
        Table::with_page(&job.out, name, &title, &Vec::from_iter(columns.split_whitespace()))
    };
    let mut written = Written::default();

    // It comes before any note, which would tell the public whether there are other cases.
    let mut out =
        table("published-measures", "Published disciplinary measures", "date case participant text")?;
    let mut published =
        Vec::from_iter(cases.iter().flat_map(|case| case.published.iter().map(move |it| (case, it))));
    published.sort_by_key(|(_, publication)| publication.day);
    for (case, publication) in published {
        out.row(&row![publication.day, case.number, case.participant, publication.text])?;
    }
    out.finish(&mut written)?;

    if job.venue.is_none() {
        written.notes.push("The journal is not in a venue's folder, so it has no register of cases.".into());
    } else if cases.is_empty() {
        written.notes.push(format!("There were no cases by {}.", job.date));
    }
    let columns = "case participant breach occurred stage next_step deadline overdue rule notice_by defence_by hearing_on
        further_brief_by decision_by appeal_by appeal_decision_by arbitration_by measure from until costs board_fees
        board_fees_borne_by publish_on published_on needs_readmission";
    let mut out = table("cases", "Disciplinary cases", columns)?;
    for it in &cases {
        let next = it.deadline.as_ref();
        let payer = it.board_fees.map(|_| if it.venue_pays_board { "venue" } else { "participant" });
        out.row(&row![
            it.number,
            it.participant,
            it.breach,
            it.occurred,
            it.stage.as_str(),
            next.map(|next| next.step),
            next.map(|next| next.day),
            next.is_some_and(|next| next.overdue),
            next.map(|next| next.rule.as_str()),
            it.notice_by,
            it.defence_by,
            it.hearing_on,
            it.further_brief_by,
            it.decision_by,
            it.appeal_by,
            it.appeal_decision_by,
            it.arbitration_by,
            it.measure.map(|measure| measure.to_string()),
            it.from,
            it.until,
            it.costs,
            it.board_fees,
            payer,
            it.publish_on,
            it.published.first().map(|first| first.day),
            it.needs_readmission,
        ])?;
    }
    out.finish(&mut written)?;

    if job.participant.is_none() {
        let columns = "date record to rule case participant event measure text";
        let mut out = table("case-notifications", "Notifications for the authorities", columns)?;
        let mut steps =
            Vec::from_iter(cases.iter().flat_map(|case| case.steps.iter().map(move |it| (case, it))));
        steps.sort_by_key(|(_, recorded)| (recorded.at, recorded.record));
        for (case, recorded) in steps {
            let Some((article, event, measure, text)) = notification(case, &recorded.step) else { continue };
            let (terms, measure) = (case.rules.terms(), measure.map(|measure| measure.to_string()));
            let (day, rule) = (day_of(recorded.at), terms.cite(article));
            out.row(&row![
                day,
                recorded.record,
                terms.authorities,
                rule,
                case.number,
                case.participant,
                event,
                measure,
                text
            ])?;
        }
        out.finish(&mut written)?;
    }
    Ok(written)
}

fn notification<'a>(
    case: &'a Case,
    step: &'a CaseStep,
) -> Option<(Article, String, Option<Measure>, &'a str)> {
    let review = |name: &str, outcome: &Outcome| match outcome {
        Outcome::Upheld => format!("upheld_{name}"),
        Outcome::Varied => format!("varied_{name}"),
        Outcome::Overturned => format!("overturned_{name}"),
    };
    let (event, measure, text) = match step {
        CaseStep::Open { breach, .. } => {
            return Some((Article::TellBreach, "breach_detected".into(), None, breach));
        }
        CaseStep::Notice { measure, .. } => ("procedure_begun".into(), *measure, &case.breach),
        CaseStep::Decision { measure: None, reasons, .. } => ("dismissed".into(), None, reasons),
        CaseStep::Decision { measure, reasons, .. } => ("measure_applied".into(), *measure, reasons),
        CaseStep::AppealDecision { outcome, measure, reasons, .. } => {
            (review("on_appeal", outcome), *measure, reasons)
        }
        CaseStep::Award { outcome, measure, reasons } => {
            (review("in_arbitration", outcome), *measure, reasons)
        }
        CaseStep::Withdrawal { reasons } if case.appeal_by.is_some() => {
            ("appeal_withdrawn".into(), None, reasons)
        }
        CaseStep::Withdrawal { reasons } => ("withdrawn".into(), None, reasons),
        _ => return None,
    };
    Some((Article::TellProcedure, event, measure, text))
}
