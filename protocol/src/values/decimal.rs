//! Prices, percentages and money: exact decimals held as whole numbers of their last place.

use std::fmt;
use std::str::FromStr;

use rust_decimal::Decimal;

use super::ParseError;
use crate::codec::{DecodeError, Scalar};
use crate::schema::{Encoding, TypeInfo};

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

fn scaled(value: Decimal, decimals: u32) -> Option<i64> {
    let value = value.normalize();
    let scaled = value.mantissa().checked_mul(10_i128.pow(decimals.checked_sub(value.scale())?))?;
    i64::try_from(scaled).ok().filter(|&scaled| scaled != i64::MIN)
}

macro_rules! decimal {
    ($(#[doc = $doc:literal])+ $name:ident, shows $least_decimals:literal of $decimals:literal decimals, $from_units:ident, $units:ident) => {
        $(#[doc = $doc])+
        #[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(i64);

        impl $name {
            /// The whole number that stands for 1.
            pub const SCALE: i64 = 10_i64.pow($decimals);
            /// What JSON gives for a number that is too large or has too many decimals. No
            /// market accepts it, so the command is rejected and a scenario goes on.
            pub const OUT_OF_RANGE: Self = Self(i64::MAX);

            /// The value of this whole number.
            #[inline]
            pub const fn $from_units($units: i64) -> Self {
                Self($units)
            }

            /// The whole number, as on the wire.
            #[inline]
            pub const fn $units(self) -> i64 {
                self.0
            }

            /// The same value as a decimal, for arithmetic on money.
            pub fn to_decimal(self) -> Decimal {
                Decimal::new(self.0, $decimals).normalize()
            }

            /// The same value, if it has few enough decimals and is within range.
            pub fn from_decimal(value: Decimal) -> Option<Self> {
                scaled(value, $decimals).map(Self)
            }
        }

        impl FromStr for $name {
            type Err = ParseError;

            fn from_str(text: &str) -> Result<Self, ParseError> {
                let value = parse_number(text)?.and_then(Self::from_decimal);
                value.ok_or_else(|| ParseError::new(text, concat!("is too large or has more than ", $decimals, " decimals")))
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
    Price, shows 2 of 9 decimals, from_billionths, billionths
}

decimal! {
    /// A percentage. On the wire it is a whole number of billionths: 0.5% is 500000000.
    Percent, shows 0 of 9 decimals, from_billionths, billionths
}

decimal! {
    /// Money in the segment's currency. On the wire it is a whole number of hundredths.
    Cash, shows 2 of 2 decimals, from_cents, cents
}
