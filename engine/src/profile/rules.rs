//! The tables of a profile that switch mechanisms on and give their numbers.

use std::num::{NonZeroU8, NonZeroU32};

use cedola_protocol::{Category, Role};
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
    /// The segment's own inventory quotes: the BondVision mid.
    Dealers,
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
    /// Whether an exempt party lifts the Large in Scale floor.
    pub(crate) exempt_waiver: bool,
}

impl Default for RegistrationRules {
    fn default() -> Self {
        Self {
            live_seconds: const { NonZeroU32::new(1_800).unwrap() },
            late_after_seconds: 900,
            exempt_waiver: false,
        }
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
    /// With it, the unilateral test of a bond is by basis point value.
    pub(crate) bpv: Option<BpvRules>,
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
            bpv: None,
        }
    }
}

/// The multiples of the basis point value for bonds with up to `short_months` left, and for the others.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct BpvRules {
    pub(crate) short_months: u16,
    pub(crate) short: NonZeroU8,
    pub(crate) long: NonZeroU8,
}

/// What a client may do with its trades.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct SplitRules {
    pub(crate) after_close_seconds: u32,
}

/// Amounts are in euros. The defaults are those of Domestic 3.1 and 3.2.
#[derive(Clone, Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct AdmissionRules {
    pub(crate) categories: Vec<Category>,
    /// Those of them that may be dealers. Without it, all may.
    pub(crate) dealer_categories: Option<Vec<Category>>,
    /// Whether a dealer must be a market maker or a primary dealer elsewhere.
    pub(crate) dealers_recognised: bool,
    /// Whether a dealer trades only for its own account.
    pub(super) dealers_as_principal: bool,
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
            dealer_categories: None,
            dealers_recognised: false,
            dealers_as_principal: false,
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
