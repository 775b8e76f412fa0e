//! Why a figure cannot be worked out.

use cedola_protocol::{Date, Reason};

/// Why a figure of a bond cannot be worked out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum BondError {
    /// A floating rate is not known for the coupon period that begins on this day.
    #[error("there is no fixing for the coupon period that begins on {0}")]
    MissingFixing(Date),
    /// The price index is not known for the month that begins on this day.
    #[error("there is no index value for {}", .0.to_jiff().strftime("%Y-%m"))]
    MissingIndex(Date),
    /// The yield is out of range.
    #[error("the yield is not from -90 to 1,000 percent")]
    NoYield,
    /// The terms lack something that the class needs, or contradict each other.
    #[error("{0}")]
    TermsIncomplete(&'static str),
    /// Settlement is not before maturity.
    #[error("the bond must settle before it matures")]
    Matured,
    /// The price is out of range.
    #[error("the price is not above 0 and at most 1,000,000")]
    PriceOutOfRange,
    /// The cash is more than [`Cash`](cedola_protocol::Cash) holds.
    #[error("the cash amount is too large")]
    CashTooLarge,
}

impl BondError {
    /// The name that a confirmation gives it.
    pub fn reason(self) -> Reason {
        match self {
            Self::MissingFixing(_) => Reason::MissingFixing,
            Self::MissingIndex(_) => Reason::MissingIndex,
            Self::NoYield => Reason::NoYield,
            Self::TermsIncomplete(_) => Reason::TermsIncomplete,
            Self::Matured => Reason::InstrumentMatured,
            Self::PriceOutOfRange => Reason::PriceOutOfRange,
            Self::CashTooLarge => Reason::AboveMaximumValue,
        }
    }
}

pub(super) type Worked<T> = Result<T, BondError>;
