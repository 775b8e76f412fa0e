//! The `[surveillance]` table of `reports.toml`.

use std::collections::BTreeMap;
use std::num::{NonZeroU32, NonZeroU64};

use cedola_protocol::{Price, User};
use rust_decimal::Decimal;
use serde::de::Error;
use serde::{Deserialize, Deserializer};

/// The thresholds. No rulebook gives any.
#[derive(Clone, Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Settings {
    pub(super) max_ratio_by_number: u64,
    pub(super) max_ratio_by_volume: u64,
    pub(super) messages_per_second: NonZeroU64,
    pub(super) login_rates: BTreeMap<User, NonZeroU64>,
    pub(super) round_trip_seconds: NonZeroU32,
    #[serde(deserialize_with = "within::<_, 0, 100>")]
    pub(super) round_trip_size_percent: u32,
    #[serde(deserialize_with = "distance")]
    pub(super) round_trip_price_gap: Price,
    #[serde(deserialize_with = "within::<_, 1, 32>")]
    pub(super) layering_levels: u32,
    #[serde(deserialize_with = "within::<_, 2, 1000>")]
    pub(super) layering_multiple: u32,
    pub(super) layering_seconds: NonZeroU32,
    #[serde(deserialize_with = "within::<_, 1, 100>")]
    pub(super) layering_withdrawn_percent: u32,
    #[serde(deserialize_with = "within::<_, 1, 86_400>")]
    pub(super) close_seconds: u32,
    pub(super) close_trades: NonZeroU32,
    #[serde(deserialize_with = "within::<_, 1, 100>")]
    pub(super) close_share_percent: u32,
    #[serde(deserialize_with = "distance")]
    pub(super) close_price_move: Price,
    #[serde(deserialize_with = "distance")]
    pub(super) close_rate_move: Price,
}

impl Default for Settings {
    fn default() -> Self {
        let positive = |value| NonZeroU32::new(value).expect("no default is 0");
        Self {
            max_ratio_by_number: 100_000,
            max_ratio_by_volume: 1_000_000,
            // Just under the gateway's own rate, since a login that is held there never shows more.
            messages_per_second: positive(cedola_venue::Login::DEFAULT_RATE / 10 * 9).into(),
            login_rates: BTreeMap::new(),
            round_trip_seconds: positive(300),
            round_trip_size_percent: 5,
            round_trip_price_gap: Price::default(),
            layering_levels: 3,
            layering_multiple: 3,
            layering_seconds: positive(60),
            layering_withdrawn_percent: 80,
            close_seconds: 600,
            close_trades: positive(2),
            close_share_percent: 50,
            close_price_move: Price::from_billionths(Price::SCALE / 5),
            close_rate_move: Price::from_billionths(Price::SCALE / 20),
        }
    }
}

fn within<'de, D: Deserializer<'de>, const LEAST: u32, const MOST: u32>(input: D) -> Result<u32, D::Error> {
    let value = u32::deserialize(input)?;
    let checked = Some(value).filter(|value| (LEAST..=MOST).contains(value));
    checked.ok_or_else(|| D::Error::custom(format!("{value} is not from {LEAST} to {MOST}")))
}

fn distance<'de, D: Deserializer<'de>>(input: D) -> Result<Price, D::Error> {
    let value = <Decimal as Deserialize>::deserialize(input)?;
    let checked = Price::from_decimal(value).filter(|price| price.billionths() >= 0);
    checked.ok_or_else(|| D::Error::custom(format!("{value} is not 0 or more, with at most nine decimals")))
}
