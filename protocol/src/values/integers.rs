//! Quantities, plain whole numbers and flags.

use std::fmt;
use std::str::FromStr;

use super::ParseError;
use super::decimal::parse_number;
use crate::codec::{DecodeError, Scalar};
use crate::schema::{Encoding, TypeInfo, Word};

/// Takes `5000000.0` and `5e6` too, as programs that hold numbers as floats write them.
fn parse_whole<T: TryFrom<i128>>(text: &str, max: u64) -> Result<T, ParseError> {
    let whole = parse_number(text)?.map(|number| number.normalize()).filter(|number| number.scale() == 0);
    let value = whole.and_then(|number| T::try_from(number.mantissa()).ok());
    value.ok_or_else(|| ParseError::new(text, format!("is not a whole number from 0 to {max}")))
}

macro_rules! unsigned {
    ($($type:ident $name:literal),+) => {$(
        impl Scalar for $type {
            const TYPE: &'static TypeInfo =
                &TypeInfo { name: $name, doc: "A whole number.", encoding: Encoding::Unsigned(size_of::<Self>()) };
            const QUOTED: bool = false;

            #[inline(always)]
            fn store(&self, out: &mut [u8]) {
                out.copy_from_slice(&self.to_le_bytes());
            }

            #[inline(always)]
            fn load(bytes: &[u8]) -> Result<Self, DecodeError> {
                bytes.try_into().map(Self::from_le_bytes).map_err(|_| DecodeError::Truncated)
            }

            fn from_json(text: &str) -> Result<Self, String> {
                parse_whole(text, Self::MAX.into()).map_err(|error| error.to_string())
            }
        }
    )+};
}

unsigned!(u8 "U8", u16 "U16", u32 "U32", u64 "U64");

impl Scalar for bool {
    const TYPE: &'static TypeInfo = &TypeInfo {
        name: "Flag",
        doc: "Yes or no; a boolean in JSON.",
        encoding: Encoding::Words(
            1,
            &[Word { number: 0, name: "no", doc: "False." }, Word { number: 1, name: "yes", doc: "True." }],
        ),
    };
    const QUOTED: bool = false;

    #[inline(always)]
    fn store(&self, out: &mut [u8]) {
        u8::from(*self).store(out);
    }

    #[inline(always)]
    fn load(bytes: &[u8]) -> Result<Self, DecodeError> {
        match u8::load(bytes)? {
            value @ 2.. => Err(DecodeError::UnknownValue { kind: "Flag", value: value.into() }),
            value => Ok(value == 1),
        }
    }

    fn from_json(text: &str) -> Result<Self, String> {
        let flag = text.trim().to_ascii_lowercase().parse();
        flag.map_err(|_| ParseError::new(text, "is not true or false").to_string())
    }
}

/// An amount in whole units of the segment's currency; for a bond, its nominal.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Qty(pub u64);

impl fmt::Display for Qty {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl FromStr for Qty {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        parse_whole(text, u64::MAX).map(Self)
    }
}

impl Scalar for Qty {
    const TYPE: &'static TypeInfo = &TypeInfo {
        name: "Qty",
        doc: "An amount in whole units of the segment's currency; for a bond, its nominal.",
        encoding: Encoding::Unsigned(8),
    };
    const QUOTED: bool = false;

    #[inline(always)]
    fn store(&self, out: &mut [u8]) {
        self.0.store(out);
    }

    #[inline(always)]
    fn load(bytes: &[u8]) -> Result<Self, DecodeError> {
        u64::load(bytes).map(Self)
    }
}
