//! A case as it stands.

use cedola_protocol::{Code, Date, Timestamp};
use rust_decimal::Decimal;
use serde::Serialize;

use super::orders::Enforcement;
use super::{CaseStep, Given, Measure, Rules};

/// How far a case has come.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Stage {
    /// The participant has not been told.
    #[default]
    Open,
    /// It has, and there is no decision yet.
    Notified,
    /// A measure is applied.
    Decided,
    /// The Appeals Board has it.
    Appealed,
    /// The Board has decided, or the appeal is withdrawn.
    Reviewed,
    /// The arbitrators have it.
    InArbitration,
    /// They have decided.
    Awarded,
    /// It was decided with no measure.
    Dismissed,
    /// The venue dropped it.
    Withdrawn,
}

impl Stage {
    /// Its name in files.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Open => "open",
            Self::Notified => "notified",
            Self::Decided => "decided",
            Self::Appealed => "appealed",
            Self::Reviewed => "reviewed",
            Self::InArbitration => "in_arbitration",
            Self::Awarded => "awarded",
            Self::Dismissed => "dismissed",
            Self::Withdrawn => "withdrawn",
        }
    }
}

/// What must happen next.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Deadline {
    /// The step.
    pub step: &'static str,
    /// Its last day; for a publication, its day.
    pub day: Date,
    /// Whether that has passed.
    pub overdue: bool,
    /// The article that sets it.
    pub rule: String,
}

/// A step in the register.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Recorded {
    /// Its record in the control journal.
    pub record: u64,
    /// The market's time.
    pub at: Timestamp,
    /// The operator.
    pub by: Code,
    /// The step.
    #[serde(flatten)]
    pub step: CaseStep,
}

/// What has been made public.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Publication {
    /// When.
    pub day: Date,
    /// The text.
    pub text: String,
}

/// A disciplinary case. Its days are those of Rome, and a term includes its last.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Case {
    /// Its number, from 1 in each venue.
    pub number: u64,
    /// The segment.
    pub segment: String,
    /// The rulebook.
    pub rules: Rules,
    /// The participant.
    pub participant: Code,
    /// The suspected breach.
    pub breach: String,
    /// When that occurred.
    pub occurred: Date,
    /// How far it has come.
    pub stage: Stage,
    /// What must happen next.
    pub deadline: Option<Deadline>,
    /// The last day for the notice.
    pub notice_by: Date,
    /// The last day for a defence.
    pub defence_by: Option<Date>,
    /// The day of the hearing.
    pub hearing_on: Option<Date>,
    /// The last day for a further brief.
    pub further_brief_by: Option<Date>,
    /// The last day for the decision. None while a hearing that was asked for has no day.
    pub decision_by: Option<Date>,
    /// The last day for an appeal.
    pub appeal_by: Option<Date>,
    /// The last day for the Appeals Board's decision.
    pub appeal_decision_by: Option<Date>,
    /// The last day to begin arbitration.
    pub arbitration_by: Option<Date>,
    /// The day on which the measure is to be published.
    pub publish_on: Option<Date>,
    /// The measure as it stands.
    pub measure: Option<Measure>,
    /// The first day of a suspension or exclusion.
    pub from: Option<Date>,
    /// The last day of a suspension.
    pub until: Option<Date>,
    /// The costs of the procedure, in euros.
    pub costs: Option<Decimal>,
    /// The Appeals Board's fees, in euros.
    pub board_fees: Option<Decimal>,
    /// Whether the venue bears those, and not the participant.
    pub venue_pays_board: bool,
    /// Whether the engine excluded the participant under a measure that has since fallen.
    pub needs_readmission: bool,
    /// What has been made public.
    pub published: Vec<Publication>,
    /// Its steps.
    pub steps: Vec<Recorded>,
    /// The commands that the engine was given.
    pub given: Vec<Given>,
    #[serde(skip)]
    pub(super) enforcement: Enforcement,
}
