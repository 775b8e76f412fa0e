//! What can be recorded in a case.

use std::fmt;

use cedola_protocol::{Code, Date};
use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};

/// A step of a case. In JSON, `step` names it: `{"step": "appeal", "grounds": "…"}`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "step", rename_all = "snake_case", deny_unknown_fields)]
#[non_exhaustive]
pub enum CaseStep {
    /// Enters a suspected breach in the register.
    Open {
        /// Whose.
        participant: Code,
        /// What it is.
        breach: String,
        /// When it occurred.
        occurred: Date,
        /// When the venue learned of it, if that was later.
        learned: Option<Date>,
        /// The records in the segment's journal that show it.
        #[serde(default)]
        records: Vec<u64>,
    },
    /// The letter to the participant, which begins the procedure.
    Notice {
        /// The last day for a defence. None is the earliest.
        reply_by: Option<Date>,
        /// The measure that silence will bring.
        measure: Option<Measure>,
    },
    /// The participant's answer.
    Defence {
        /// Its written brief.
        brief: Option<String>,
        /// Whether it asks to be heard.
        #[serde(default)]
        hearing: bool,
    },
    /// Sets the day of the hearing, or moves it.
    Hearing {
        /// The day.
        on: Date,
    },
    /// After the hearing, allows another brief.
    FurtherTerm {
        /// Its last day. None is the earliest.
        until: Option<Date>,
    },
    /// That brief.
    FurtherBrief {
        /// Its text.
        brief: String,
    },
    /// The venue's decision, on the day that the participant is told.
    Decision {
        /// None dismisses the case.
        measure: Option<Measure>,
        /// The first day of a suspension or exclusion. None is at once.
        from: Option<Date>,
        /// The reasons.
        reasons: String,
    },
    /// Charges the costs of the procedure to the participant.
    Costs {
        /// How much.
        euros: Decimal,
    },
    /// The participant's petition to the Appeals Board.
    Appeal {
        /// Its grounds.
        grounds: String,
    },
    /// The Board's decision, on the day that the parties are told.
    AppealDecision {
        /// What becomes of the measure.
        outcome: Outcome,
        /// The new measure, if it is varied.
        measure: Option<Measure>,
        /// The reasons.
        reasons: String,
        /// The Board's fees in euros, which the loser bears.
        fees: Option<Decimal>,
    },
    /// Either party begins arbitration.
    Arbitration {
        /// What it is about.
        subject: String,
    },
    /// The arbitrators' decision.
    Award {
        /// What becomes of the measure as it stands.
        outcome: Outcome,
        /// The new measure, if it is varied.
        measure: Option<Measure>,
        /// The reasons.
        reasons: String,
    },
    /// Publishes a measure that is due, as a running venue does by itself; or asks for its whole text.
    Publication {
        /// Who asks for the whole text.
        full_text_for: Option<Requester>,
    },
    /// The venue drops an undecided case, or the participant its appeal.
    Withdrawal {
        /// Why.
        reasons: String,
    },
}

/// A disciplinary measure. In JSON, `kind` names it: `{"kind": "fine", "euros": "25000"}`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "snake_case", deny_unknown_fields)]
#[non_exhaustive]
pub enum Measure {
    /// A written reprimand.
    Reprimand,
    /// A fine.
    Fine {
        /// How much.
        euros: Decimal,
    },
    /// Suspension from trading.
    Suspension {
        /// For how many calendar days, with the first.
        days: u16,
    },
    /// Exclusion from the segment.
    Exclusion,
}

impl Measure {
    pub(super) fn bars(self) -> bool {
        matches!(self, Self::Suspension { .. } | Self::Exclusion)
    }
}

impl fmt::Display for Measure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Reprimand => f.write_str("written reprimand"),
            Self::Fine { euros } => write!(f, "fine of EUR {euros:.2}"),
            Self::Suspension { days: 1 } => f.write_str("suspension of 1 day"),
            Self::Suspension { days } => write!(f, "suspension of {days} days"),
            Self::Exclusion => f.write_str("exclusion"),
        }
    }
}

/// What a review does to a measure.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Outcome {
    /// It stands.
    Upheld,
    /// Another takes its place.
    Varied,
    /// It falls, with the costs.
    Overturned,
}

/// Who asks for a measure's whole text to be published.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Requester {
    /// The participant.
    Participant,
    /// An authority.
    Authority,
}
