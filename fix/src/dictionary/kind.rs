//! The data types of FIX 4.4.

use cedola_protocol::Timestamp;
use jiff::civil::{Date, Time};

use crate::{FromField, Tag};

/// Named as in the specification.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Amt,
    Boolean,
    Char,
    Country,
    Currency,
    /// Any bytes, as many as this other field says.
    Data(Tag),
    Exchange,
    Float,
    Int,
    Length,
    LocalMktDate,
    MonthYear,
    MultipleValueString,
    NumInGroup,
    Percentage,
    Price,
    PriceOffset,
    Qty,
    SeqNum,
    String,
    UtcDateOnly,
    UtcTimeOnly,
    UtcTimestamp,
}

impl Kind {
    /// Whether a value that is not empty is written as this type demands.
    pub(super) fn admits(self, value: &[u8]) -> bool {
        match self {
            Self::Amt | Self::Float | Self::Percentage | Self::Price | Self::PriceOffset | Self::Qty => {
                let unsigned = value.strip_prefix(b"-").unwrap_or(value);
                let digits = unsigned.iter().filter(|byte| byte.is_ascii_digit()).count();
                digits > 0 && unsigned.len() == digits + usize::from(unsigned.contains(&b'.'))
            }
            Self::Boolean => bool::from_field(value).is_some(),
            Self::Char => char::from_field(value).is_some(),
            Self::Country => value.len() == 2,
            Self::Currency => value.len() == 3,
            Self::Data(_) | Self::Exchange | Self::MultipleValueString | Self::String => true,
            Self::Int => i64::from_field(value).is_some(),
            Self::Length | Self::NumInGroup | Self::SeqNum => {
                value[0] != b'-' && i64::from_field(value).is_some()
            }
            Self::LocalMktDate | Self::UtcDateOnly => Date::from_field(value).is_some(),
            Self::MonthYear => match value.split_first_chunk::<6>() {
                Some((month, [] | [b'w', b'1'..=b'5'])) => {
                    Date::from_field(&[month, &b"01"[..]].concat()).is_some()
                }
                _ => Date::from_field(value).is_some(),
            },
            Self::UtcTimeOnly => Time::from_field(value).is_some(),
            Self::UtcTimestamp => Timestamp::from_field(value).is_some(),
        }
    }

    /// The type's name in a QuickFIX dictionary.
    pub(super) fn xml_name(self) -> std::string::String {
        match self {
            Self::Data(_) => "DATA".into(),
            _ => format!("{self:?}").to_uppercase(),
        }
    }
}
