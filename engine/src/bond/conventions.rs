//! How the bonds of a class accrue and yield: the `conventions` table of a class in a profile.

use cedola_protocol::Label;
use serde::de::Error;
use serde::{Deserialize, Deserializer};

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Conventions {
    pub(super) kind: Kind,
    day_count: Option<DayCount>,
    /// Yield periods a year.
    #[serde(deserialize_with = "periods_a_year")]
    pub(super) compounding: u8,
    /// Business days from the ex-dividend date to the coupon; 0 for no ex-dividend period.
    #[serde(deserialize_with = "at_most::<_, 15>")]
    pub(super) ex_dividend_days: u8,
    /// Of accrued interest per 100. Without this it is not rounded before it becomes cash.
    #[serde(deserialize_with = "decimals")]
    pub(super) accrued_decimals: Option<u8>,
    /// The index of a linker that names none.
    pub(super) index: Option<Label>,
    /// The first of a month has the index of this many months before.
    #[serde(deserialize_with = "at_most::<_, 12>")]
    pub(super) index_lag_months: u8,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Kind {
    Fixed,
    /// No coupon, and a simple yield.
    Bill,
    /// No coupon, and a compound yield.
    Zero,
    Floating,
    Linker,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
pub(super) enum DayCount {
    #[serde(rename = "act_act")]
    ActAct,
    #[serde(rename = "act_360")]
    Act360,
    #[serde(rename = "act_365")]
    Act365,
    #[serde(rename = "30e_360")]
    ThirtyE360,
}

impl Default for Conventions {
    fn default() -> Self {
        Self {
            kind: Kind::Fixed,
            day_count: None,
            compounding: 1,
            ex_dividend_days: 0,
            accrued_decimals: None,
            index: None,
            index_lag_months: 3,
        }
    }
}

impl Conventions {
    pub(crate) fn is_linked(&self) -> bool {
        self.kind == Kind::Linker
    }

    pub(super) fn day_count(&self) -> DayCount {
        self.day_count.unwrap_or(match self.kind {
            Kind::Bill | Kind::Floating => DayCount::Act360,
            Kind::Fixed | Kind::Zero | Kind::Linker => DayCount::ActAct,
        })
    }
}

fn at_most<'de, D: Deserializer<'de>, const MOST: u8>(from: D) -> Result<u8, D::Error> {
    let number = i64::deserialize(from)?;
    let small = u8::try_from(number).ok().filter(|&small| small <= MOST);
    small.ok_or_else(|| D::Error::custom(format!("{number} is not from 0 to {MOST}")))
}

fn decimals<'de, D: Deserializer<'de>>(from: D) -> Result<Option<u8>, D::Error> {
    at_most::<D, 9>(from).map(Some)
}

fn periods_a_year<'de, D: Deserializer<'de>>(from: D) -> Result<u8, D::Error> {
    match i64::deserialize(from)? {
        periods @ (1 | 2 | 4 | 12) => Ok(periods as u8),
        other => Err(D::Error::custom(format!("a yield compounds 1, 2, 4 or 12 times a year, not {other}"))),
    }
}
