//! `reports.toml`: what the reports must know that is in no journal.

use std::path::{Path, PathBuf};

use serde::Deserialize;

use crate::Error;

/// The name of the settings in a venue's folder.
pub const SETTINGS_FILE: &str = "reports.toml";

/// The settings of all reports. Each has a default, so the file may be missing.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Settings {
    /// What paths in the file count from.
    #[serde(skip)]
    pub(crate) folder: PathBuf,
    pub(crate) venue: Identity,
    pub(crate) schedule: crate::office::Settings,
    pub(crate) settlement: crate::settlement::Settings,
    pub(crate) authorities: crate::authorities::Settings,
    pub(crate) market_making: crate::makers::Settings,
    pub(crate) surveillance: crate::supervision::Settings,
    pub(crate) fees: crate::lists::Settings,
}

/// Who the venue is. The defaults are well-formed, and name nobody.
#[derive(Clone, Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Identity {
    pub(crate) name: String,
    #[serde(deserialize_with = "mic")]
    pub(crate) mic: String,
    #[serde(deserialize_with = "lei")]
    pub(crate) lei: String,
    pub(crate) ccp_name: String,
    #[serde(deserialize_with = "lei")]
    pub(crate) ccp_lei: String,
}

impl Default for Identity {
    fn default() -> Self {
        Self {
            name: "Cedola".into(),
            mic: "XXXX".into(),
            lei: "000000CEDOLAVENUE006".into(),
            ccp_name: "CCP".into(),
            ccp_lei: "000000CEDOLACCP00044".into(),
        }
    }
}

fn checked<'de, D: serde::Deserializer<'de>>(
    input: D,
    what: &str,
    holds: impl FnOnce(&str) -> bool,
) -> Result<String, D::Error> {
    let text = String::deserialize(input)?;
    if holds(&text) { Ok(text) } else { Err(serde::de::Error::custom(format!("`{text}` is not {what}"))) }
}

fn mic<'de, D: serde::Deserializer<'de>>(input: D) -> Result<String, D::Error> {
    checked(input, "a market identifier code of four capitals or digits", |text| {
        text.len() == 4 && text.bytes().all(|byte| byte.is_ascii_uppercase() || byte.is_ascii_digit())
    })
}

fn lei<'de, D: serde::Deserializer<'de>>(input: D) -> Result<String, D::Error> {
    checked(input, "a legal entity identifier", |text| lei::parse(text).is_ok())
}

impl Settings {
    /// Reads a file of settings.
    pub fn read(path: &Path) -> Result<Self, Error> {
        let folder = path.parent().unwrap_or(Path::new("")).to_owned();
        Ok(Self { folder, ..cedola_venue::read_toml(path)? })
    }

    /// The settings in a venue's folder, or the defaults if it has none.
    pub fn of_venue(folder: &Path) -> Result<Self, Error> {
        let path = folder.join(SETTINGS_FILE);
        if path.exists() { Self::read(&path) } else { Ok(Self { folder: folder.into(), ..Self::default() }) }
    }
}
