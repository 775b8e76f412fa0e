//! A broken rule, with the numbers that broke it.

use cedola_protocol::events::Rejected;
use cedola_protocol::{Price, Qty, Reason};

use crate::bond::BondError;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Refusal {
    pub(crate) reason: Reason,
    numbers: Numbers,
}

/// The value at fault, and what it was held against.
#[derive(Clone, Copy, Debug)]
enum Numbers {
    None,
    Prices(Price, Price),
    Quantities(u64, u64),
}

pub(crate) type Checked<T = ()> = Result<T, Refusal>;

impl From<Reason> for Refusal {
    #[cold]
    fn from(reason: Reason) -> Self {
        Self { reason, numbers: Numbers::None }
    }
}

impl From<BondError> for Refusal {
    fn from(error: BondError) -> Self {
        error.reason().into()
    }
}

impl Refusal {
    #[cold]
    pub(crate) fn price(reason: Reason, price: Price, limit: Price) -> Self {
        Self { reason, numbers: Numbers::Prices(price, limit) }
    }

    #[cold]
    pub(crate) fn qty(reason: Reason, qty: u64, limit: u64) -> Self {
        Self { reason, numbers: Numbers::Quantities(qty, limit) }
    }

    /// The event, without what identifies the request.
    pub(crate) fn to_event(self) -> Rejected {
        let event = Rejected { reason: self.reason, ..Default::default() };
        match self.numbers {
            Numbers::None => event,
            Numbers::Prices(price, limit) => {
                Rejected { price: Some(price), price_limit: Some(limit), ..event }
            }
            Numbers::Quantities(qty, limit) => {
                Rejected { qty: Some(Qty(qty)), qty_limit: Some(Qty(limit)), ..event }
            }
        }
    }
}

/// Refuses for `reason` unless the rule holds.
#[inline(always)]
pub(crate) fn require(holds: bool, reason: Reason) -> Checked {
    if holds { Ok(()) } else { Err(reason.into()) }
}

/// The same, for a rule that holds a quantity against a limit.
#[inline(always)]
pub(crate) fn require_qty(holds: bool, reason: Reason, qty: u64, limit: u64) -> Checked {
    if holds { Ok(()) } else { Err(Refusal::qty(reason, qty, limit)) }
}
