//! Alerts, merged so that their number is bounded by the participants and instruments.

use std::collections::BTreeMap;
use std::fmt;

use cedola_protocol::{Code, Symbol, Timestamp};
use serde::Serialize;

const MAX_RECORDS: usize = 50;

/// What an alert is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Pattern {
    /// Two participants traded, and soon traded it back.
    RoundTrip,
    /// A participant stacked one side of a book, traded on the other, and withdrew the stack.
    Layering,
    /// A participant's trades moved the price just before the close.
    MarkingTheClose,
    /// A login sent more in one second than its limit.
    MessageRate,
    /// A seller did not allocate collateral in time.
    LateAllocation,
    /// A trade was registered late.
    LateRegistration,
}

impl Pattern {
    /// Its name in files.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::RoundTrip => "round_trip",
            Self::Layering => "layering",
            Self::MarkingTheClose => "marking_the_close",
            Self::MessageRate => "message_rate",
            Self::LateAllocation => "late_allocation",
            Self::LateRegistration => "late_registration",
        }
    }
}

/// Sequence numbers in the segment's journal, in order: all of them, or the first 49 and the last.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
pub struct Records(Vec<u64>);

impl Records {
    /// The numbers.
    pub fn as_slice(&self) -> &[u64] {
        &self.0
    }

    pub(super) fn add(&mut self, seq: u64) {
        if let Err(place) = self.0.binary_search(&seq) {
            self.0.insert(place, seq);
        }
        if self.0.len() > MAX_RECORDS {
            self.0.remove(MAX_RECORDS - 1);
        }
    }
}

impl fmt::Display for Records {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&Vec::from_iter(self.0.iter().map(u64::to_string)).join(" "))
    }
}

/// All the day's occurrences of one pattern by the same participants on one instrument.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Alert {
    /// The pattern.
    pub pattern: Pattern,
    /// Whose conduct it is.
    pub participant: Code,
    /// The other party, where the pattern takes two.
    pub counterparty: Option<Code>,
    /// The instrument.
    pub instrument: Option<Symbol>,
    /// How often it occurred.
    pub occurrences: u64,
    /// When it first did.
    pub first_at: Timestamp,
    /// When it last did.
    pub last_at: Timestamp,
    /// The first occurrence, in words.
    pub detail: String,
    /// The records that show it.
    pub records: Records,
}

/// The pattern, the participant, the counterparty and the instrument.
pub(super) type Subject = (Pattern, Code, Option<Code>, Option<Symbol>);

#[derive(Clone, Debug, Default)]
pub(super) struct Alerts(BTreeMap<Subject, Alert>);

impl Alerts {
    #[cold]
    pub(super) fn raise(
        &mut self,
        subject: Subject,
        at: Timestamp,
        records: &[u64],
        detail: impl FnOnce() -> String,
    ) {
        let (pattern, participant, counterparty, instrument) = subject;
        let alert = self.0.entry(subject).or_insert_with(|| Alert {
            pattern,
            participant,
            counterparty,
            instrument,
            occurrences: 0,
            first_at: at,
            last_at: at,
            detail: detail(),
            records: Records::default(),
        });
        (alert.occurrences, alert.last_at) = (alert.occurrences + 1, at);
        records.iter().for_each(|&seq| alert.records.add(seq));
    }

    pub(super) fn in_order(self) -> Vec<Alert> {
        let mut alerts = Vec::from_iter(self.0.into_values());
        alerts.sort_by_key(|alert| alert.first_at);
        alerts
    }
}
