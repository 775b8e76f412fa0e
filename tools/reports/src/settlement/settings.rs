//! The table `[settlement]` of `reports.toml`.

use std::collections::BTreeMap;

use serde::Deserialize;

use super::has_shape;

#[derive(Clone, Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Settings {
    pub(super) depository: Option<Bic>,
    recycle_days: u8,
    recycle_days_by_country: BTreeMap<Country, u8>,
    pub(super) buy_in_days: u8,
    pub(super) keep_days: u16,
    pub(super) patience_seconds: u32,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            depository: None,
            recycle_days: 10,
            recycle_days_by_country: BTreeMap::new(),
            buy_in_days: 7,
            keep_days: 30,
            patience_seconds: 10,
        }
    }
}

impl Settings {
    pub(super) fn recycle_days(&self, isin: Option<&str>) -> u8 {
        let is_its = |country: &Country| isin.is_some_and(|isin| isin.starts_with(&country.0));
        let own = self.recycle_days_by_country.iter().find(|(country, _)| is_its(country));
        own.map_or(self.recycle_days, |(_, &days)| days)
    }
}

#[derive(Clone, Debug, Deserialize)]
#[serde(try_from = "String")]
pub(super) struct Bic(pub(super) String);

impl TryFrom<String> for Bic {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        let is_bic =
            [8, 11].iter().any(|&length| has_shape(&text, length, 0, 0)) && has_shape(&text[4..6], 2, 2, 0);
        if is_bic { Ok(Self(text)) } else { Err(format!("`{text}` is not a BIC of 8 or 11 characters")) }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(try_from = "String")]
struct Country(String);

impl TryFrom<String> for Country {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        if has_shape(&text, 2, 2, 0) {
            Ok(Self(text))
        } else {
            Err(format!("`{text}` is not the two capitals that begin an ISIN"))
        }
    }
}
