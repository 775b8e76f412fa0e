//! Putting the engine's alerts into words, and finding them in a journal.

use std::fmt;

use cedola_engine::Segment;
use cedola_journal::Record;
use cedola_protocol::events::Alert;
use cedola_protocol::record::Entry;
use cedola_protocol::{AlertKind, Code, Date, Message};
use serde::{Deserialize, Serialize};

/// Something that needs the operator. It is displayed as a sentence.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct AlertStatus {
    /// What it is.
    pub kind: AlertKind,
    /// The participant concerned.
    pub participant: Option<Code>,
    /// The trade concerned.
    pub trade: Option<u64>,
    /// The deadline concerned.
    pub due: Option<Date>,
    /// The number of participants that may trade.
    pub count: Option<u64>,
}

impl From<Alert> for AlertStatus {
    fn from(Alert { kind, participant, trade, due, count, .. }: Alert) -> Self {
        Self { kind, participant, trade, due, count }
    }
}

impl fmt::Display for AlertStatus {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (who, due) = (self.participant.unwrap_or_default(), self.due.unwrap_or_default());
        let (trade, count) = (self.trade.unwrap_or(0), self.count.unwrap_or(0));
        match self.kind {
            AlertKind::FewParticipants => {
                write!(f, "too few participants for a fair and orderly market: {count} may trade")
            }
            AlertKind::ApplicationOverdue => write!(f, "the application of {who} was due an answer by {due}"),
            AlertKind::ReviewOverdue => write!(f, "the yearly review of {who} was due by {due}"),
            AlertKind::CapitalShort => write!(f, "{who} has too little capital, and must raise it by {due}"),
            AlertKind::MayBeExcluded => write!(f, "{who} is still suspended, and may be excluded from {due}"),
            AlertKind::DisputeOverdue => write!(f, "the dispute over trade {trade} is past its deadline"),
            AlertKind::DisputeUnanswered => {
                write!(f, "the other party to trade {trade} has not replied to its dispute in time")
            }
            AlertKind::CollateralLate => {
                write!(f, "{who} has missed the deadline for the collateral of trade {trade}")
            }
            AlertKind::ClearingUnconfirmed => {
                write!(f, "trade {trade} still waits for the central counterparty after the close")
            }
            AlertKind::LimitsNotApplied => {
                write!(f, "the limits announced for {due} no longer fit the others, and were not applied")
            }
            other => f.write_str(other.meaning()),
        }
    }
}

/// Gathers the alerts of a running segment from the records that a replay takes.
#[derive(Debug)]
pub(crate) struct AlertWatch {
    /// The last record of the start.
    started: u64,
    pub(crate) found: Vec<AlertStatus>,
}

impl AlertWatch {
    pub(crate) fn new(started: u64) -> Self {
        Self { started, found: Vec::new() }
    }

    /// A start may pass many mornings, each with the same alerts, so it reports what holds at its end.
    pub(crate) fn take(&mut self, record: &Record<'_>, after: &Segment) {
        let events = Entry::decode(record.payload).into_iter().flat_map(|entry| entry.events);
        let is_news = |alert: &Alert| record.seq > self.started || alert.kind == AlertKind::LimitsNotApplied;
        let alerts = events.filter_map(|bytes| Alert::decode(bytes).ok()).filter(is_news);
        self.found.extend(alerts.map(AlertStatus::from));
        if record.seq == self.started {
            self.found.extend(after.alerts().into_iter().map(AlertStatus::from));
        }
    }
}
