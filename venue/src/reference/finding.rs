//! What becomes of a row.

use cedola_reference::Fields;
use serde::{Deserialize, Serialize};

/// What a row does to a segment.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Effect {
    /// The segment lacked it.
    Added,
    /// The segment had other values.
    Changed,
    /// The segment has it already.
    Unchanged,
    /// It does not concern the segment, and the other rows go on without it.
    LeftOut,
    /// The segment cannot take it, so it takes none of the file.
    Refused,
}

/// The effect of one row, or of a row of thresholds on one of its instruments.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Finding {
    /// The row's line.
    pub line: usize,
    /// What it is about, such as an ISIN.
    pub subject: String,
    /// Its effect.
    pub effect: Effect,
    /// The old and new values, or the reason.
    pub detail: String,
    /// What may be a mistake in a row that is taken.
    #[serde(default)]
    pub warning: Option<String>,
}

impl Finding {
    pub(super) fn new(line: usize, subject: String, verdict: Verdict) -> Self {
        let (effect, detail) = verdict.unwrap_or_else(|cause| (Effect::Refused, cause));
        Self { line, subject, effect, detail, warning: None }
    }
}

/// An effect with its detail, or why the row is refused.
pub(super) type Verdict = Result<(Effect, String), String>;

pub(super) const UNCHANGED: Verdict = Ok((Effect::Unchanged, String::new()));

/// Those of the `wanted` fields that `known` lacks or has another value for.
pub(super) fn differing(known: &Fields, wanted: &Fields) -> Fields {
    let differs = |(name, value): &(&String, &String)| known.get(*name) != Some(value);
    wanted.iter().filter(differs).map(|(name, value)| (name.clone(), value.clone())).collect()
}

/// Such as `tick 0.01 → 0.005`.
pub(super) fn describe(known: &Fields, changes: &Fields) -> String {
    let change = |(name, new)| format!("{name} {} → {new}", known.get(name).map_or("none", String::as_str));
    changes.iter().map(change).collect::<Vec<_>>().join(", ")
}
