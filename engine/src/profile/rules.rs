//! The tables of a profile that switch mechanisms on and give their numbers.

use std::collections::BTreeMap;
use std::num::{NonZeroU8, NonZeroU32};

use cedola_protocol::{Category, RfqKind, Role};
use serde::Deserialize;

/// Whether a segment's trades clear through a central counterparty.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Clearing {
    /// Every participant and every instrument must.
    Required,
    /// Where both parties and the instrument do.
    #[default]
    Optional,
    None,
}

/// Where a mid price comes from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum MidSource {
    #[default]
    None,
    Book,
    Supplied,
}

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct MidRules {
    pub(super) source: MidSource,
    pub(super) fill_and_store: bool,
}

impl Default for MidRules {
    fn default() -> Self {
        Self { source: MidSource::Book, fill_and_store: true }
    }
}

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct RegistrationRules {
    /// For each answer.
    pub(crate) live_seconds: NonZeroU32,
    pub(crate) late_after_seconds: u32,
}

impl Default for RegistrationRules {
    fn default() -> Self {
        Self { live_seconds: const { NonZeroU32::new(1_800).unwrap() }, late_after_seconds: 900 }
    }
}

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct DisputeRules {
    pub(crate) window_seconds: u32,
    pub(crate) after_close_seconds: u32,
    /// Whether the parties may agree until the trade has settled or ended, however long after the close.
    pub(crate) agree_until_end: bool,
    /// From the request, for the other party.
    pub(crate) reply_seconds: Option<NonZeroU32>,
    pub(crate) decision_seconds: u32,
    /// Whether those run from the request, and not from the trade.
    pub(crate) decision_from_request: bool,
}

impl Default for DisputeRules {
    fn default() -> Self {
        Self {
            window_seconds: 300,
            after_close_seconds: 900,
            agree_until_end: false,
            reply_seconds: None,
            decision_seconds: 2_100,
            decision_from_request: false,
        }
    }
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct RfqRules {
    /// How long each kind lasts. The others are not allowed.
    pub(crate) seconds: BTreeMap<RfqKind, NonZeroU32>,
    pub(crate) max_dealers: NonZeroU8,
    pub(crate) max_legs: NonZeroU8,
    /// Whether no two legs may have the same instrument and dates.
    #[serde(default)]
    pub(crate) distinct_legs: bool,
}

/// Amounts are in euros. The defaults are those of Domestic 3.1 and 3.2.
#[derive(Clone, Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct AdmissionRules {
    pub(crate) categories: Vec<Category>,
    capital: u64,
    maker_capital: u64,
    turnover: u64,
    maker_turnover: u64,
    pub(crate) reply_days: u8,
    pub(crate) least_participants: u16,
    /// Whether a market maker's notice is in trading days, and ends on the first of a month (Domestic 4.11.9).
    pub(crate) makers_leave_monthly: bool,
}

impl Default for AdmissionRules {
    fn default() -> Self {
        use Category::*;
        Self {
            categories: vec![EuBank, NonEuBank, PrimaryDealer, EuropeanPrimaryDealer, PublicBody],
            capital: 10_000_000,
            maker_capital: 0,
            turnover: 0,
            maker_turnover: 0,
            reply_days: 10,
            least_participants: 5,
            makers_leave_monthly: true,
        }
    }
}

impl AdmissionRules {
    pub(crate) fn capital_for(&self, role: Role) -> u64 {
        self.capital.max(if role == Role::MarketMaker { self.maker_capital } else { 0 })
    }

    pub(crate) fn turnover_for(&self, role: Role) -> u64 {
        self.turnover.max(if role == Role::MarketMaker { self.maker_turnover } else { 0 })
    }
}
