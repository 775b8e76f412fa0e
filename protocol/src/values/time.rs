//! Instants and calendar days.

use std::fmt;
use std::str::FromStr;

use jiff::civil;

use super::ParseError;
use crate::codec::{DecodeError, Scalar};
use crate::schema::{Encoding, TypeInfo};

/// An instant, in nanoseconds since 1970 UTC.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Timestamp(pub i64);

impl Timestamp {
    /// The time of commands that come before any clock has been set.
    pub const UNSET: Self = Self(0);
    /// The start of the year 2200, after which no market runs.
    pub const MAX: Self = Self(7_258_118_400_000_000_000);

    /// The same instant, for calendar arithmetic.
    pub fn to_jiff(self) -> jiff::Timestamp {
        jiff::Timestamp::from_nanosecond(self.0.into()).expect("64 bits of nanoseconds are within range")
    }

    /// The same instant, if it lies from 1970 to [`Timestamp::MAX`].
    pub fn from_jiff(instant: jiff::Timestamp) -> Option<Self> {
        let nanoseconds = i64::try_from(instant.as_nanosecond()).ok()?;
        (0..=Self::MAX.0).contains(&nanoseconds).then_some(Self(nanoseconds))
    }
}

impl FromStr for Timestamp {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let instant = text.trim().parse().map_err(|_| {
            ParseError::new(text, "is not an RFC 3339 time with an offset, such as 2027-03-01T09:00:00+01:00")
        })?;
        Self::from_jiff(instant).ok_or_else(|| ParseError::new(text, "is outside the years 1970 to 2199"))
    }
}

impl fmt::Display for Timestamp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.to_jiff(), f)
    }
}

impl fmt::Debug for Timestamp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl Scalar for Timestamp {
    const TYPE: &'static TypeInfo = &TypeInfo {
        name: "Timestamp",
        doc: "Nanoseconds since 1970 UTC; RFC 3339 in JSON.",
        encoding: Encoding::Signed64,
    };

    #[inline(always)]
    fn store(&self, out: &mut [u8]) {
        (self.0 as u64).store(out);
    }

    #[inline(always)]
    fn load(bytes: &[u8]) -> Result<Self, DecodeError> {
        u64::load(bytes).map(|bits| Self(bits as i64))
    }

    /// Also takes a time after [`Timestamp::MAX`], which is how a saved state says "never".
    fn from_json(text: &str) -> Result<Self, String> {
        text.parse().or_else(|error: ParseError| {
            let instant = text.trim().parse::<jiff::Timestamp>().ok();
            let nanoseconds = instant.and_then(|instant| i64::try_from(instant.as_nanosecond()).ok());
            nanoseconds.filter(|&late| late > Self::MAX.0).map(Self).ok_or(error.to_string())
        })
    }
}

/// A day of the calendar, in the years 1 to 9999.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Date(civil::Date);

impl Date {
    /// The same day, for calendar arithmetic.
    pub fn to_jiff(self) -> civil::Date {
        self.0
    }

    /// The same day, or the first day of the year 1 if it is earlier than that.
    pub fn from_jiff(date: civil::Date) -> Self {
        Self(date.max(civil::date(1, 1, 1)))
    }
}

impl Default for Date {
    #[inline]
    fn default() -> Self {
        const { Self(civil::date(1970, 1, 1)) }
    }
}

impl FromStr for Date {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let date = text.trim().parse::<civil::Date>().ok().filter(|date| date.year() >= 1);
        date.map(Self).ok_or_else(|| ParseError::new(text, "is not a date written as 2027-03-01"))
    }
}

impl fmt::Display for Date {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.0, f)
    }
}

impl fmt::Debug for Date {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl Scalar for Date {
    const TYPE: &'static TypeInfo = &TypeInfo {
        name: "Date",
        doc: "A day, as the number 20270301; written 2027-03-01 in JSON.",
        encoding: Encoding::Unsigned(4),
    };

    #[inline(always)]
    fn store(&self, out: &mut [u8]) {
        (self.0.year() as u32 * 10_000 + self.0.month() as u32 * 100 + self.0.day() as u32).store(out);
    }

    fn load(bytes: &[u8]) -> Result<Self, DecodeError> {
        let number = u32::load(bytes)?;
        let year = i16::try_from(number / 10_000).ok().filter(|&year| year >= 1);
        let date = year
            .and_then(|year| civil::Date::new(year, (number / 100 % 100) as i8, (number % 100) as i8).ok());
        date.map(Self).ok_or(DecodeError::UnknownValue { kind: "Date", value: number })
    }
}

serde_as_text!(Timestamp);
serde_as_text!(Date);
