//! Whether a step is in order, in time and within its limits.

use cedola_protocol::Date;
use jiff::ToSpan;
use rust_decimal::Decimal;

use super::rules::{Article, shift};
use super::{Case, CaseStep, Measure, Outcome, Requester, Stage};
use crate::Error;

const MAX_TEXT_BYTES: usize = 200_000;
const MAX_RECORDS: usize = 10_000;
const MAX_EUROS: u32 = 1_000_000_000;

type Checked = Result<(), Error>;

fn text(name: &str, text: &str) -> Checked {
    if text.trim().is_empty() || text.len() > MAX_TEXT_BYTES {
        return Err(Error::Refused(format!("`{name}` must have from 1 to {MAX_TEXT_BYTES} bytes of text")));
    }
    Ok(())
}

fn amount(euros: Decimal) -> Checked {
    if euros <= Decimal::ZERO || euros > MAX_EUROS.into() || euros.normalize().scale() > 2 {
        return Err(Error::Refused(format!(
            "{euros} is not an amount in whole cents from 0.01 to {MAX_EUROS}"
        )));
    }
    Ok(())
}

pub(super) struct Check<'a> {
    pub(super) case: &'a Case,
    pub(super) today: Date,
}

impl Check<'_> {
    pub(super) fn step(&self, step: &CaseStep) -> Checked {
        let Self { case, today } = *self;
        let terms = case.rules.terms();
        match *step {
            CaseStep::Open { ref breach, occurred, learned, ref records, .. } => {
                text("breach", breach)?;
                if records.len() > MAX_RECORDS {
                    return Err(Error::Refused(format!("a case names at most {MAX_RECORDS} records")));
                }
                let in_order = (occurred..=today).contains(&learned.unwrap_or(occurred));
                self.require(
                    in_order,
                    "a breach must have occurred, and then become known, by today",
                    Article::Limitation,
                )?;
                self.by(Some(case.notice_by), "a notice", Article::Limitation)
            }
            CaseStep::Notice { reply_by, measure } => {
                self.at(&[Stage::Open], "a notice", Article::Notice)?;
                self.by(Some(case.notice_by), "a notice", Article::Limitation)?;
                let last = self.term(reply_by, terms.defence_days, Article::Notice)?;
                self.measure(measure, shift(last, 1.day()))
            }
            CaseStep::Defence { ref brief, hearing } => {
                self.at(&[Stage::Notified], "a defence", Article::Notice)?;
                self.by(case.defence_by, "a defence", Article::Notice)?;
                self.require(
                    hearing || brief.is_some(),
                    "a defence is a brief, a request to be heard, or both",
                    Article::Notice,
                )?;
                brief.iter().try_for_each(|brief| text("brief", brief))
            }
            CaseStep::Hearing { on } => {
                self.undecided("a hearing", Article::Hearing)?;
                let is_over =
                    case.hearing_on.is_some_and(|day| day < today) || case.further_brief_by.is_some();
                self.require(!is_over, "the hearing has been held", Article::Hearing)?;
                self.require(on >= today, "a hearing cannot be set for a past day", Article::Hearing)
            }
            CaseStep::FurtherTerm { until } => {
                self.undecided("a further term", Article::Hearing)?;
                let may = case.hearing_on.is_some_and(|day| day <= today) && case.further_brief_by.is_none();
                self.require(may, "a further term is set once, after the hearing", Article::Hearing)?;
                self.term(until, terms.further_brief_days, Article::Hearing).map(drop)
            }
            CaseStep::FurtherBrief { ref brief } => {
                self.at(&[Stage::Notified], "a further brief", Article::Hearing)?;
                self.require(
                    case.further_brief_by.is_some(),
                    "no further term has been set",
                    Article::Hearing,
                )?;
                self.by(case.further_brief_by, "a further brief", Article::Hearing)?;
                text("brief", brief)
            }
            CaseStep::Decision { measure, from, ref reasons } => {
                self.decision(measure, from).and(text("reasons", reasons))
            }
            CaseStep::Costs { euros } => {
                let may = case.measure.is_some() && case.costs.is_none();
                self.require(may, "costs are charged once, and only with a measure", Article::Costs)
                    .and(amount(euros))
            }
            CaseStep::Appeal { ref grounds } => {
                self.at(&[Stage::Decided], "an appeal", Article::Appeal)?;
                self.by(case.appeal_by, "an appeal", Article::Appeal).and(text("grounds", grounds))
            }
            CaseStep::AppealDecision { outcome, measure, ref reasons, fees } => {
                self.at(&[Stage::Appealed], "the Board's decision", Article::Board)?;
                self.by(case.appeal_decision_by, "the Board's decision", Article::Board)?;
                self.review(outcome, measure, reasons, Article::Board).and(fees.map_or(Ok(()), amount))
            }
            CaseStep::Arbitration { ref subject } => {
                let is_silent = case.stage == Stage::Appealed && case.appeal_decision_by < Some(today);
                let is_reviewed = case.stage == Stage::Reviewed && case.arbitration_by.is_some();
                let why = "arbitration begins once, when the Appeals Board has finished";
                self.require(is_silent || is_reviewed, why, Article::Arbitration)?;
                self.by(case.arbitration_by, "arbitration", Article::Arbitration)
                    .and(text("subject", subject))
            }
            CaseStep::Award { outcome, measure, ref reasons } => {
                self.at(&[Stage::InArbitration], "an award", Article::Arbitration)?;
                self.review(outcome, measure, reasons, Article::Arbitration)
            }
            CaseStep::Publication { full_text_for: Some(requester) } => {
                let may = case.measure.is_some() && !case.has_full_text();
                self.require(
                    may,
                    "the whole text is asked for once, and only of a measure",
                    Article::FullText,
                )?;
                let may = requester == Requester::Participant || terms.authority_may_ask_for_text;
                self.require(may, "only the participant may ask for the whole text", Article::FullText)
            }
            CaseStep::Publication { full_text_for: None } => {
                let why = match (case.publish_on, case.public_text(today)) {
                    (None, _) => "there is no final measure to publish".into(),
                    (Some(day), None) => format!("the measure is published from {day}"),
                    (_, text) if text.as_ref() == case.published.last().map(|it| &it.text) => {
                        "the measure is published already".into()
                    }
                    _ => return Ok(()),
                };
                self.require(false, &why, Article::Publication)
            }
            CaseStep::Withdrawal { ref reasons } => {
                self.at(&[Stage::Open, Stage::Notified, Stage::Appealed], "a withdrawal", Article::Decision)?;
                text("reasons", reasons)
            }
        }
    }

    fn decision(&self, measure: Option<Measure>, from: Option<Date>) -> Checked {
        let Self { case, today } = *self;
        self.undecided("a decision", Article::Decision)?;
        let is_heard = case.hearing_on.is_some_and(|day| day <= today);
        let awaits_hearing = case.decision_by.is_none() || (case.hearing_on.is_some() && !is_heard);
        self.require(!awaits_hearing, "the hearing comes first", Article::Hearing)?;
        for (last, is_used) in [
            (case.defence_by, is_heard && case.has_defence()),
            (case.further_brief_by, case.has_further_brief()),
        ] {
            if let Some(last) = last.filter(|&last| last >= today && !is_used) {
                self.require(false, &format!("the participant may answer until {last}"), Article::Decision)?;
            }
        }
        let announced = case.steps.iter().find_map(|it| match it.step {
            CaseStep::Notice { measure, .. } => measure,
            _ => None,
        });
        if let Some(announced) = announced.filter(|_| !case.has_defence() && !is_heard) {
            let why = format!("with no defence the measure is that of the notice: {announced}");
            self.require(measure == Some(announced), &why, Article::Silence)?;
        }
        let may_start = from.is_none_or(|from| from >= today && measure.is_some_and(Measure::bars));
        self.require(
            may_start,
            "`from` is the first day of a suspension or exclusion, today or later",
            Article::Measures,
        )?;
        self.measure(measure, from.unwrap_or(today))
    }

    fn review(&self, outcome: Outcome, measure: Option<Measure>, reasons: &str, article: Article) -> Checked {
        let fits = (outcome == Outcome::Varied) == measure.is_some();
        self.require(fits, "a new measure goes with the outcome `varied`, and only with that", article)?;
        self.measure(measure, self.case.from.unwrap_or(self.today)).and(text("reasons", reasons))
    }

    fn measure(&self, measure: Option<Measure>, from: Date) -> Checked {
        let terms = self.case.rules.terms();
        match measure {
            Some(Measure::Fine { euros }) => {
                let (least, most) = terms.fine_euros;
                let holds = (Decimal::from(least)..=most.into()).contains(&euros);
                self.require(holds, &format!("a fine is from EUR {least} to EUR {most}"), Article::Measures)
                    .and(amount(euros))
            }
            Some(Measure::Suspension { days }) => {
                self.require(days > 0, "a suspension lasts at least a day", Article::Measures)?;
                let Some(months) = terms.suspension_months else { return Ok(()) };
                let most = (shift(from, months.months()).to_jiff() - from.to_jiff()).get_days();
                let why =
                    format!("a suspension lasts at most {months} months, which from {from} is {most} days");
                self.require(i32::from(days) <= most, &why, Article::Measures)
            }
            _ => Ok(()),
        }
    }

    fn term(&self, last: Option<Date>, days: u32, article: Article) -> Result<Date, Error> {
        let earliest = self.case.rules.terms().last_day(self.today, days);
        let last = last.unwrap_or(earliest);
        self.require(last >= earliest, &format!("the term is at least {days} days, to {earliest}"), article)
            .map(|()| last)
    }

    fn undecided(&self, what: &str, article: Article) -> Checked {
        self.at(&[Stage::Notified], what, article).and(self.by(
            self.case.decision_by,
            "a decision",
            Article::Decision,
        ))
    }

    fn at(&self, stages: &[Stage], what: &str, article: Article) -> Checked {
        let why = format!("{what} is out of order at the stage `{}`", self.case.stage.as_str());
        self.require(stages.contains(&self.case.stage), &why, article)
    }

    fn by(&self, last: Option<Date>, what: &str, article: Article) -> Checked {
        last.map_or(Ok(()), |last| {
            self.require(self.today <= last, &format!("the last day for {what} was {last}"), article)
        })
    }

    fn require(&self, holds: bool, why: &str, article: Article) -> Checked {
        if holds {
            Ok(())
        } else {
            Err(Error::Refused(format!("{why} ({})", self.case.rules.terms().cite(article))))
        }
    }
}
