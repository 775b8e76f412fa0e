//! What each step does to a case, and what falls due then.

use cedola_protocol::Date;
use jiff::ToSpan;

use super::rules::{Article, day_of, shift};
use super::{Case, CaseStep, Deadline, Measure, Outcome, Publication, Recorded, Rules, Stage};

impl Case {
    /// None unless the step is the one that opens a case.
    pub(super) fn opened(number: u64, segment: String, rules: Rules, step: &CaseStep) -> Option<Self> {
        let &CaseStep::Open { participant, ref breach, occurred, learned, .. } = step else { return None };
        let (terms, (short, long)) = (rules.terms(), rules.terms().notice_years);
        let notice_by = terms.last_day_of_years(learned.unwrap_or(occurred), short);
        Some(Self {
            number,
            segment,
            rules,
            participant,
            breach: breach.clone(),
            occurred,
            stage: Stage::Open,
            deadline: None,
            notice_by: notice_by.min(terms.last_day_of_years(occurred, long)),
            defence_by: None,
            hearing_on: None,
            further_brief_by: None,
            decision_by: None,
            appeal_by: None,
            appeal_decision_by: None,
            arbitration_by: None,
            publish_on: None,
            measure: None,
            from: None,
            until: None,
            costs: None,
            board_fees: None,
            venue_pays_board: false,
            needs_readmission: false,
            published: Vec::new(),
            steps: Vec::new(),
            given: Vec::new(),
            enforcement: Default::default(),
        })
    }

    /// Checks nothing: what is in the journal has happened.
    pub(super) fn apply(&mut self, recorded: Recorded) {
        let (terms, today) = (self.rules.terms(), day_of(recorded.at));
        let term = |days| Some(terms.last_day(today, days));
        let decide_after = |day: Option<Date>| day.map(|day| terms.last_day(day, terms.decision_days));
        let day_after = |day: Option<Date>| day.map(|day| shift(day, 1.day()));
        match recorded.step {
            CaseStep::Open { .. } | CaseStep::FurtherBrief { .. } => {}
            CaseStep::Notice { reply_by, .. } => {
                (self.stage, self.defence_by) = (Stage::Notified, reply_by.or(term(terms.defence_days)));
                self.decision_by = decide_after(self.defence_by);
            }
            CaseStep::Defence { hearing, .. } => {
                self.decision_by = self.decision_by.filter(|_| !hearing || self.hearing_on.is_some());
            }
            CaseStep::Hearing { on } => {
                (self.hearing_on, self.decision_by) = (Some(on), decide_after(Some(on)))
            }
            CaseStep::FurtherTerm { until } => {
                self.further_brief_by = until.or(term(terms.further_brief_days));
                self.decision_by = decide_after(self.further_brief_by);
            }
            CaseStep::Decision { measure: None, .. } => self.stage = Stage::Dismissed,
            CaseStep::Decision { measure, from, .. } => {
                self.set_measure(measure, from.unwrap_or(today));
                (self.stage, self.appeal_by) = (Stage::Decided, term(terms.appeal_days));
                self.publish_on = day_after(self.appeal_by);
            }
            CaseStep::Costs { euros } => self.costs = Some(euros),
            CaseStep::Appeal { .. } => {
                (self.stage, self.publish_on) = (Stage::Appealed, None);
                self.appeal_decision_by = term(terms.board_days);
                self.arbitration_by =
                    self.appeal_decision_by.map(|day| terms.last_day(day, terms.arbitration_days));
            }
            CaseStep::AppealDecision { outcome, measure, fees, .. } => {
                (self.stage, self.arbitration_by) = (Stage::Reviewed, term(terms.arbitration_days));
                (self.board_fees, self.venue_pays_board) = (fees, outcome == Outcome::Overturned);
                self.review(outcome, measure, today);
            }
            CaseStep::Arbitration { .. } => self.stage = Stage::InArbitration,
            CaseStep::Award { outcome, measure, .. } => {
                self.stage = Stage::Awarded;
                self.review(outcome, measure, today);
            }
            CaseStep::Publication { .. } => {}
            CaseStep::Withdrawal { .. } if self.stage == Stage::Appealed => {
                (self.stage, self.arbitration_by) = (Stage::Reviewed, None);
                self.publish_on = day_after(self.appeal_by).max(Some(today));
            }
            CaseStep::Withdrawal { .. } => self.stage = Stage::Withdrawn,
        }
        let is_publication = matches!(recorded.step, CaseStep::Publication { .. });
        self.steps.push(recorded);
        if let Some(text) = self.public_text(today).filter(|_| is_publication) {
            self.publish(today, text);
        }
    }

    fn set_measure(&mut self, measure: Option<Measure>, from: Date) {
        (self.measure, self.from) = (measure, measure.is_some_and(Measure::bars).then_some(from));
        self.until = match measure {
            Some(Measure::Suspension { days }) => Some(shift(from, (i32::from(days) - 1).days())),
            _ => None,
        };
    }

    fn review(&mut self, outcome: Outcome, measure: Option<Measure>, today: Date) {
        match outcome {
            Outcome::Upheld => {}
            // Time already spent outside the market counts.
            Outcome::Varied => self.set_measure(measure, self.from.unwrap_or(today)),
            Outcome::Overturned => {
                self.set_measure(None, today);
                self.costs = None;
            }
        }
        let terms = self.rules.terms();
        let day = self.publish_on.unwrap_or(shift(terms.last_day(today, terms.publication_days), 1.day()));
        self.publish_on = (self.measure.is_some() || !self.published.is_empty()).then_some(day);
    }

    pub(super) fn has(&self, is_it: impl Fn(&CaseStep) -> bool) -> bool {
        self.steps.iter().any(|recorded| is_it(&recorded.step))
    }

    pub(super) fn has_defence(&self) -> bool {
        self.has(|step| matches!(step, CaseStep::Defence { .. }))
    }

    pub(super) fn has_further_brief(&self) -> bool {
        self.has(|step| matches!(step, CaseStep::FurtherBrief { .. }))
    }

    pub(super) fn has_full_text(&self) -> bool {
        self.has(|step| matches!(step, CaseStep::Publication { full_text_for: Some(_) }))
    }

    /// What the public should have been told by now.
    pub(super) fn public_text(&self, today: Date) -> Option<String> {
        self.publish_on.filter(|&day| day <= today)?;
        let mut text = format!("Disciplinary case {}, {}: ", self.number, self.participant);
        let Some(measure) = self.measure else { return Some(text + "the measure has been overturned.") };
        text += &measure.to_string();
        text.extend(self.from.map(|day| format!(" from {day}")));
        text += &format!(" ({}).", self.rules.terms().cite(Article::Measures));
        for recorded in self.steps.iter().filter(|_| self.has_full_text()) {
            let (heading, part) = match &recorded.step {
                CaseStep::Open { breach, .. } => ("Breach", breach),
                CaseStep::Decision { reasons, .. } => ("Reasons", reasons),
                CaseStep::AppealDecision { reasons, .. } => ("Appeals Board", reasons),
                CaseStep::Award { reasons, .. } => ("Arbitration", reasons),
                _ => continue,
            };
            text += &format!("\n{heading}: {part}");
        }
        Some(text)
    }

    pub(super) fn publish(&mut self, day: Date, text: String) {
        if self.published.last().is_none_or(|last| last.text != text) {
            self.published.push(Publication { day, text });
        }
    }

    /// Fills in what depends on the day.
    pub(super) fn on(mut self, today: Date) -> Self {
        let terms = self.rules.terms();
        // A right that lapses unused is not overdue: what follows it is next.
        let running = |day: Option<Date>| day.filter(|&day| day >= today);
        let candidates = match self.stage {
            Stage::Open => vec![("notice", Some(self.notice_by), Article::Limitation)],
            Stage::Notified => vec![
                ("defence", running(self.defence_by).filter(|_| !self.has_defence()), Article::Notice),
                (
                    "hearing",
                    running(self.hearing_on).filter(|_| self.further_brief_by.is_none()),
                    Article::Hearing,
                ),
                (
                    "further_brief",
                    running(self.further_brief_by).filter(|_| !self.has_further_brief()),
                    Article::Hearing,
                ),
                ("decision", self.decision_by, Article::Decision),
                (
                    "hearing",
                    self.defence_by.map(|day| terms.last_day(day, terms.decision_days)),
                    Article::Hearing,
                ),
            ],
            Stage::Appealed => vec![("appeal_decision", self.appeal_decision_by, Article::Board)],
            stage => vec![
                ("appeal", running(self.appeal_by).filter(|_| stage == Stage::Decided), Article::Appeal),
                ("publication", self.publish_on.filter(|_| self.published.is_empty()), Article::Publication),
                (
                    "arbitration",
                    running(self.arbitration_by).filter(|_| stage == Stage::Reviewed),
                    Article::Arbitration,
                ),
            ],
        };
        self.deadline = candidates.into_iter().find_map(|(step, day, article)| {
            day.map(|day| Deadline { step, day, overdue: day < today, rule: terms.cite(article) })
        });
        self.needs_readmission = self.enforcement.excluded && self.measure != Some(Measure::Exclusion);
        self
    }
}
