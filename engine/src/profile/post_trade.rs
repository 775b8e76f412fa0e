//! What a profile says of duties after the trade. The engine only keeps it, for those who read the journal.

use serde::Deserialize;

/// A profile's `post_trade` table.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct PostTrade {
    /// Whose rules on market making and discipline apply.
    pub rulebook: Rulebook,
    /// Who instructs the settlement of a trade that does not clear.
    pub instructs: Instructing,
}

/// A family of published rules.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Rulebook {
    /// Italy Rules and Italy Provisions.
    #[default]
    Italy,
    /// The Domestic Rules.
    Domestic,
    /// The BondVision Europe Rules.
    BondvisionEurope,
    /// The BondVision Italia Instructions.
    BondvisionItalia,
}

/// Who instructs settlement.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Instructing {
    /// The venue, always.
    #[default]
    Venue,
    /// The parties themselves.
    Members,
    /// The venue; but a bilateral trade with a quote requester, only if that requester has asked for it.
    Requester,
}
