//! Places in a journal, and the stretch between two.

use std::cmp::Ordering;
use std::fmt;
use std::str::FromStr;

use cedola_protocol::{ParseError, Timestamp};

use crate::Error;

/// A place in a journal. As text it is a whole number or an RFC 3339 time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Point {
    /// A record's sequence number.
    Seq(u64),
    /// An instant on the market's clock.
    Time(Timestamp),
}

impl Point {
    fn compare(self, seq: u64, at: Timestamp) -> Ordering {
        match self {
            Self::Seq(own) => own.cmp(&seq),
            Self::Time(own) => own.cmp(&at),
        }
    }
}

impl FromStr for Point {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        text.trim().parse().map(Self::Seq).or_else(|_| text.parse().map(Self::Time))
    }
}

impl fmt::Display for Point {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Seq(seq) => write!(f, "record {seq}"),
            Self::Time(at) => at.fmt(f),
        }
    }
}

/// A stretch of a journal, both ends included. The default is all of it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Window {
    pub(crate) from: Option<Point>,
    pub(crate) to: Option<Point>,
}

impl Window {
    /// An end that is `None` is the journal's own.
    pub fn new(from: Option<Point>, to: Option<Point>) -> Result<Self, Error> {
        let backwards =
            |from, to| Err(Error::Question(format!("the window from {from} to {to} is backwards")));
        match from.zip(to) {
            Some((from @ Point::Seq(first), to @ Point::Seq(last))) if first > last => backwards(from, to),
            Some((from @ Point::Time(first), to @ Point::Time(last))) if first > last => backwards(from, to),
            _ => Ok(Self { from, to }),
        }
    }

    pub(crate) fn ends_before(&self, seq: u64, at: Timestamp) -> bool {
        self.to.is_some_and(|to| to.compare(seq, at).is_lt())
    }

    pub(crate) fn contains(&self, seq: u64, at: Timestamp) -> bool {
        self.from.is_none_or(|from| from.compare(seq, at).is_le()) && !self.ends_before(seq, at)
    }
}
