//! The kinds of reference data, and the command that a row of each becomes.

use std::collections::BTreeMap;
use std::fmt;
use std::str::FromStr;

use cedola_protocol::commands::{
    AdmitParticipant, Command, ListContract, ListInstrument, SetFixing, SetHoliday, SetIndex, SetLimits,
};
use cedola_protocol::schema::MessageInfo;
use cedola_protocol::{JsonObject, JsonWriter, Message, Price};
use serde::{Deserialize, Serialize};
use serde_json::Value;

/// Fields of a command by name, each spelt as a scenario prints it, so that equal values are equal texts.
pub type Fields = BTreeMap<String, String>;

/// What a file lists.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Kind {
    /// Bonds.
    Instruments,
    /// Participants that were checked elsewhere.
    Participants,
    /// Days without trading.
    Holidays,
    /// Reference rates of floating-rate bonds.
    Fixings,
    /// Monthly values of price indices.
    Indices,
    /// Liquidity, sizes and other limits.
    Thresholds,
    /// Repo contracts.
    Contracts,
}

impl Kind {
    /// Every kind.
    pub const ALL: &[Self] = &[
        Self::Instruments,
        Self::Participants,
        Self::Holidays,
        Self::Fixings,
        Self::Indices,
        Self::Thresholds,
        Self::Contracts,
    ];

    /// Its name on the command line and in `venue.toml`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Instruments => "instruments",
            Self::Participants => "participants",
            Self::Holidays => "holidays",
            Self::Fixings => "fixings",
            Self::Indices => "indices",
            Self::Thresholds => "thresholds",
            Self::Contracts => "contracts",
        }
    }

    /// The command that a row becomes.
    pub fn message(self) -> &'static MessageInfo {
        match self {
            Self::Instruments => ListInstrument::INFO,
            Self::Participants => AdmitParticipant::INFO,
            Self::Holidays => SetHoliday::INFO,
            Self::Fixings => SetFixing::INFO,
            Self::Indices => SetIndex::INFO,
            Self::Thresholds => SetLimits::INFO,
            Self::Contracts => ListContract::INFO,
        }
    }

    /// The fields that no two rows may have in common.
    pub fn key(self) -> &'static [&'static str] {
        match self {
            Self::Instruments => &["isin"],
            Self::Participants => &["code"],
            Self::Holidays => &["date"],
            Self::Fixings => &["instrument", "date"],
            Self::Indices => &["index", "month"],
            Self::Thresholds => &["instrument", "class", "effective"],
            Self::Contracts => &["symbol"],
        }
    }

    /// What a row is about, such as its ISIN.
    pub fn subject(self, fields: &Fields) -> String {
        let values: Vec<_> = self.key().iter().filter_map(|&name| fields.get(name)).cloned().collect();
        if values.is_empty() { "all".into() } else { values.join(" ") }
    }

    /// The binary form of the command. A bond with no reference price gets one that no market accepts.
    pub fn encode(self, fields: &Fields) -> Result<Vec<u8>, String> {
        let mut json = String::new();
        JsonWriter::write_object(&mut json, |out| {
            // The writer trusts its keys.
            let is_plain = |name: &str| name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
            fields.iter().for_each(|(name, value)| out.text(if is_plain(name) { name } else { "?" }, value));
            if self == Self::Instruments && !fields.contains_key("reference_price") {
                out.text("reference_price", Price::OUT_OF_RANGE);
            }
        });
        let read = JsonObject::parse(&json).and_then(|mut object| {
            let command = Command::json_to_bytes(self.message().name, &mut object)?;
            object.finish().map(|()| command)
        });
        read.map_err(|error| error.to_string().replace("missing key", "there is no value for"))
    }

    /// Whether the command cannot do without this field.
    pub(crate) fn needs(self, field: &str) -> bool {
        let blank: Command<'_> = match self {
            Self::Instruments => ListInstrument::default().into(),
            Self::Participants => AdmitParticipant::default().into(),
            Self::Holidays => SetHoliday::default().into(),
            Self::Fixings => SetFixing::default().into(),
            Self::Indices => SetIndex::default().into(),
            Self::Thresholds => SetLimits::default().into(),
            Self::Contracts => ListContract::default().into(),
        };
        let mut others = fields_of(&blank);
        others.values_mut().filter(|name| name.is_empty()).for_each(|name| name.push('X'));
        others.remove(field).is_some() && self.encode(&others).is_err()
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

impl FromStr for Kind {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let is_named = |kind: &Self| [kind.as_str(), kind.message().name].contains(&&*text.to_lowercase());
        Self::ALL.iter().copied().find(is_named).ok_or_else(|| {
            let names: Vec<_> = Self::ALL.iter().map(|kind| kind.as_str()).collect();
            format!("`{text}` is not one of {}", names.join(", "))
        })
    }
}

/// The fields of a command that are not null.
pub fn fields_of(command: &Command<'_>) -> Fields {
    let mut json = String::new();
    JsonWriter::write_object(&mut json, |out| command.write_json(out));
    let values: BTreeMap<String, Value> = serde_json::from_str(&json).expect("it was just written");
    let text = |value| if let Value::String(text) = value { text } else { value.to_string() };
    values.into_iter().filter(|(name, _)| name != "op").map(|(name, value)| (name, text(value))).collect()
}
