//! The orders, trades and requests that a login remembers. All of it is saved: see `table.rs` before changing any.

use std::collections::BTreeMap;

use cedola_protocol::{Code, Date, Leg, Price, Qty, RfqKind, Side, Symbol};
use serde::{Deserialize, Serialize};

use crate::ToField;

/// The member's own name for something. It need not be UTF-8.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Name(pub(super) Vec<u8>);

impl ToField for Name {
    fn to_field(&self, out: &mut Vec<u8>) {
        out.extend_from_slice(&self.0);
    }
}

/// Anything that can be filled.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(super) enum Key {
    Order(Symbol, u64),
    MidOrder(Symbol, u64, Side),
    Quote(Symbol, u64, Side),
    /// What a pending match has taken from a quote, which may be replaced meanwhile.
    Match(u64),
    Registration(u64),
}

impl Key {
    /// Those that a NewOrderSingle for a book may have.
    pub(super) fn of_order(instrument: Symbol, id: u64) -> [Self; 3] {
        let mid = |side| Self::MidOrder(instrument, id, side);
        [Self::Order(instrument, id), mid(Side::Buy), mid(Side::Sell)]
    }
}

/// What a report repeats of the member's message. All are absent if this login did not send it.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Names {
    pub(super) order: Option<Name>,
    pub(super) request: Option<Name>,
    pub(super) response: Option<Name>,
    pub(super) account: Option<Name>,
}

impl Names {
    /// Whether the order, or the QuoteResponse that made it, has this name.
    pub(super) fn include(&self, name: &Name) -> bool {
        [&self.order, &self.response].iter().any(|own| own.as_ref() == Some(name))
    }
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Order {
    pub(super) names: Names,
    /// With `id`, it tells this order from earlier ones: the record that began it.
    pub(super) since: u64,
    pub(super) id: u64,
    pub(super) qty: u64,
    pub(super) open: u64,
    pub(super) filled: u64,
    /// The sum of quantity times price over its fills, in billionths.
    pub(super) value: i128,
}

impl Order {
    pub(super) fn new(names: Names, since: u64, id: u64, Qty(qty): Qty) -> Self {
        Self { names, since, id, qty, open: qty, filled: 0, value: 0 }
    }

    pub(super) fn count(&mut self, qty: u64, price: Price) {
        self.filled += qty;
        self.value += i128::from(qty) * i128::from(price.billionths());
    }

    /// OrdStatus.
    pub(super) fn status(&self) -> char {
        match (self.open, self.filled) {
            (0, filled) if filled >= self.qty => '2',
            (0, _) => '4',
            (_, 0) => '0',
            _ => '1',
        }
    }

    /// Rounded half up.
    pub(super) fn average(&self) -> Price {
        let filled = i128::from(self.filled.max(1));
        Price::from_billionths((2 * self.value + filled).div_euclid(2 * filled) as i64)
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Trade {
    pub(super) key: Option<Key>,
    /// As this fill left it.
    pub(super) order: Order,
    pub(super) instrument: Symbol,
    pub(super) side: Side,
    pub(super) price: Price,
    pub(super) qty: u64,
    pub(super) date: Date,
    pub(super) cancelled: bool,
    /// The record of its last amendment.
    pub(super) amended: Option<u64>,
}

impl Trade {
    /// The same for every fill of one order.
    pub(super) fn origin(&self) -> Option<(Key, u64)> {
        Some((self.key?, self.order.since))
    }
}

/// An open request for quote, as its requester or one of its dealers knows it.
#[derive(Debug, Serialize, Deserialize)]
pub(super) struct Request {
    /// The record that opened it.
    pub(super) since: u64,
    /// QuoteReqID.
    pub(super) name: Name,
    /// The requester's from its QuoteRequest, or the dealer's from its last Quote.
    pub(super) names: Names,
    pub(super) kind: RfqKind,
    pub(super) in_yield: bool,
    pub(super) collecting: bool,
    pub(super) legs: Vec<RequestLeg>,
    pub(super) answers: BTreeMap<Code, Answer>,
}

impl Request {
    /// Whether an acceptance of this name waits for a last look.
    pub(super) fn awaits(&self, name: &Name) -> bool {
        self.answers.values().any(|answer| !answer.accepted.is_empty() && answer.names.include(name))
    }
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) struct RequestLeg {
    pub(super) instrument: Symbol,
    /// The requester's.
    pub(super) side: Side,
    pub(super) qty: u64,
    pub(super) start: Option<Date>,
    pub(super) end: Option<Date>,
    pub(super) traded: bool,
}

impl From<Leg> for RequestLeg {
    fn from(Leg { instrument, side, qty, start, end }: Leg) -> Self {
        Self { instrument, side, qty: qty.0, start, end, traded: false }
    }
}

impl From<RequestLeg> for Leg {
    fn from(RequestLeg { instrument, side, qty, start, end, .. }: RequestLeg) -> Self {
        Self { instrument, side, qty: Qty(qty), start, end }
    }
}

/// A dealer's quote.
#[derive(Debug, Default, Serialize, Deserialize)]
pub(super) struct Answer {
    /// The record that gave it or, for the dealer, that of its latest last look.
    pub(super) since: u64,
    pub(super) prices: Vec<Option<Price>>,
    /// The legs that this login has accepted and that wait for the dealer's last look, and its names for that.
    pub(super) accepted: Vec<usize>,
    pub(super) names: Names,
}
