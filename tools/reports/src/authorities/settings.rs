//! The table `[authorities]`.

use std::collections::BTreeMap;
use std::path::PathBuf;

use cedola_protocol::{Class, Code, Symbol};
use serde::{Deserialize, Deserializer, de};

const LEAST_FILE_BYTES: u64 = 10_000;

#[derive(Clone, Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Settings {
    pub(super) short_codes: Option<PathBuf>,
    pub(super) corrections: Option<PathBuf>,
    pub(super) bonds: Option<PathBuf>,
    #[serde(deserialize_with = "file_bytes")]
    pub(super) file_bytes: u64,
    /// Unless given, those admitted as `exempt`.
    pub(super) central_banks: Option<Vec<Code>>,
    pub(super) baskets: BTreeMap<Symbol, Isin>,
    pub(super) offices: BTreeMap<String, Office>,
}

impl Default for Settings {
    fn default() -> Self {
        let (short_codes, corrections, bonds, central_banks, baskets, offices) = Default::default();
        Self { short_codes, corrections, bonds, file_bytes: 250_000_000, central_banks, baskets, offices }
    }
}

/// An issuer.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct Office {
    prefixes: Vec<String>,
    classes: Vec<Class>,
    #[serde(deserialize_with = "lei")]
    pub(super) lei: Option<String>,
    pub(super) participants: Option<Vec<Code>>,
    pub(super) sees_deferred: bool,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(try_from = "String")]
pub(super) struct Isin(pub(super) String);

impl TryFrom<String> for Isin {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        if is_isin(&text) { Ok(Self(text)) } else { Err(format!("`{text}` is not an ISIN")) }
    }
}

impl Settings {
    /// The issuer of a bond, with its settings if it has any. The longest prefix decides, and then a class.
    pub(super) fn office_of(&self, isin: &str, class: Class) -> (String, Option<&Office>) {
        let fit = |name: &String, office: &Office| {
            let has_class = office.classes.iter().any(|it| it.to_str().eq_ignore_ascii_case(&class.to_str()));
            let is_country = office.prefixes.is_empty() && office.classes.is_empty();
            let prefixes = if is_country { std::slice::from_ref(name) } else { &office.prefixes };
            let longest =
                prefixes.iter().filter(|it| isin.starts_with(&it.to_uppercase())).map(String::len).max();
            let fits = (longest.is_some() || prefixes.is_empty()) && (has_class || office.classes.is_empty());
            fits.then_some((longest, has_class))
        };
        let fitting =
            self.offices.iter().filter_map(|(name, office)| Some((fit(name, office)?, name, office)));
        match fitting.max_by_key(|it| it.0) {
            Some((_, name, office)) => (name.clone(), Some(office)),
            None => {
                let country: String = isin.chars().take(2).collect();
                // An office of that name has said that this bond is not its own.
                (if self.offices.contains_key(&country) { country + "-other" } else { country }, None)
            }
        }
    }
}

/// Whether it has so many capitals, then capitals or digits, and then digits, as the schemas' patterns ask.
pub(super) fn has_shape(text: &str, [capitals, either, digits]: [usize; 3]) -> bool {
    let fits = |(at, byte): (usize, u8)| {
        (byte.is_ascii_uppercase() && at < capitals + either) || (byte.is_ascii_digit() && at >= capitals)
    };
    text.len() == capitals + either + digits && text.bytes().enumerate().all(fits)
}

pub(super) fn is_isin(text: &str) -> bool {
    has_shape(text, [2, 9, 1])
}

pub(super) fn checked_lei(text: &str) -> Result<String, String> {
    let is_lei = has_shape(text, [0, 18, 2]) && lei::parse(text).is_ok();
    if is_lei { Ok(text.into()) } else { Err(format!("`{text}` is not a legal entity identifier")) }
}

fn lei<'de, D: Deserializer<'de>>(input: D) -> Result<Option<String>, D::Error> {
    checked_lei(&String::deserialize(input)?).map(Some).map_err(de::Error::custom)
}

fn file_bytes<'de, D: Deserializer<'de>>(input: D) -> Result<u64, D::Error> {
    let bytes = Some(u64::deserialize(input)?).filter(|&bytes| bytes >= LEAST_FILE_BYTES);
    bytes.ok_or_else(|| de::Error::custom(format!("`file_bytes` must be at least {LEAST_FILE_BYTES}")))
}
