//! Prices and percentages: exact decimals held as whole billionths.

use std::fmt;
use std::str::FromStr;

use rust_decimal::Decimal;

use super::ParseError;
use crate::codec::{DecodeError, Scalar};
use crate::schema::{Encoding, TypeInfo};

const DECIMALS: u32 = 9;
const ONE: i64 = 10_i64.pow(DECIMALS);

/// Reads a number exactly. `None` is a number with more digits than can be held.
pub(super) fn parse_number(text: &str) -> Result<Option<Decimal>, ParseError> {
    let number = text.trim();
    let (mantissa, exponent) = number.split_once(['e', 'E']).map_or((number, None), |(m, e)| (m, Some(e)));
    let is_digits = |digits: &str| !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
    let is_signed = |text: &str| is_digits(text.strip_prefix(['-', '+']).unwrap_or(text));
    if !is_signed(&mantissa.replacen('.', "", 1)) || !exponent.is_none_or(is_signed) {
        let hint = if text.contains(',') { "; use a decimal point and no separators" } else { "" };
        return Err(ParseError::new(text, format!("is not a number{hint}")));
    }
    let significant = if mantissa.contains('.') {
        mantissa.trim_end_matches('0').to_owned() + "0"
    } else {
        mantissa.into()
    };
    let Ok(value) = Decimal::from_str_exact(&significant) else { return Ok(None) };
    Ok(match exponent {
        None => Some(value),
        Some(exponent) => Decimal::from_scientific(&format!("{}e{exponent}", value.normalize())).ok(),
    })
}

fn billionths(value: Decimal) -> Option<i64> {
    let value = value.normalize();
    let scaled = value.mantissa().checked_mul(10_i128.pow(DECIMALS.checked_sub(value.scale())?))?;
    i64::try_from(scaled).ok().filter(|&billionths| billionths != i64::MIN)
}

macro_rules! decimal {
    ($(#[doc = $doc:literal])+ $name:ident, shows $least_decimals:literal decimals) => {
        $(#[doc = $doc])+
        #[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(i64);

        impl $name {
            /// The number of billionths in 1.
            pub const SCALE: i64 = ONE;
            /// What JSON gives for a number that is too large or has more than nine decimals. No
            /// market accepts it, so the command is rejected and a scenario goes on.
            pub const OUT_OF_RANGE: Self = Self(i64::MAX);

            /// The value of this many billionths.
            #[inline]
            pub const fn from_billionths(billionths: i64) -> Self {
                Self(billionths)
            }

            /// The value in billionths, as on the wire.
            #[inline]
            pub const fn billionths(self) -> i64 {
                self.0
            }

            /// The same value as a decimal, for arithmetic on money.
            pub fn to_decimal(self) -> Decimal {
                Decimal::new(self.0, DECIMALS).normalize()
            }

            /// The same value, if it has at most nine decimals and is within range.
            pub fn from_decimal(value: Decimal) -> Option<Self> {
                billionths(value).map(Self)
            }
        }

        impl FromStr for $name {
            type Err = ParseError;

            fn from_str(text: &str) -> Result<Self, ParseError> {
                let value = parse_number(text)?.and_then(Self::from_decimal);
                value.ok_or_else(|| ParseError::new(text, "is too large or has more than nine decimals"))
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                let mut value = self.to_decimal();
                value.rescale(std::cmp::Ord::max(value.scale(), $least_decimals));
                fmt::Display::fmt(&value, f)
            }
        }

        impl fmt::Debug for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                fmt::Display::fmt(self, f)
            }
        }

        serde_as_text!($name);

        impl Scalar for $name {
            const TYPE: &'static TypeInfo =
                &TypeInfo { name: stringify!($name), doc: concat!($($doc),+), encoding: Encoding::Signed64 };

            #[inline(always)]
            fn store(&self, out: &mut [u8]) {
                (self.0 as u64).store(out);
            }

            #[inline(always)]
            fn load(bytes: &[u8]) -> Result<Self, DecodeError> {
                u64::load(bytes).map(|bits| Self(bits as i64))
            }

            fn from_json(text: &str) -> Result<Self, String> {
                let number = parse_number(text).map_err(|error| error.to_string())?;
                Ok(number.and_then(Self::from_decimal).unwrap_or(Self::OUT_OF_RANGE))
            }
        }
    };
}

decimal! {
    /// A clean price per 100 of nominal or, where the instrument is quoted in yield, a yield in
    /// percent. On the wire it is a whole number of billionths: 99.95 is 99950000000.
    Price, shows 2 decimals
}

decimal! {
    /// A percentage. On the wire it is a whole number of billionths: 0.5% is 500000000.
    Percent, shows 0 decimals
}
