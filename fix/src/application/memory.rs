//! What a login remembers of one segment: the member's own names for things, and the totals that FIX reports.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use cedola_protocol::commands::Command;
use cedola_protocol::record::Entry;
use cedola_protocol::{Code, Date, Leg, Price, Qty, RfqKind, Side, Symbol};
use serde::{Deserialize, Serialize};

use super::table::{BadState, Table};
use crate::{Message, ToField};

/// The trades whose later changes are reported with their order. Older ones are reported on their own.
const MAX_TRADES: usize = 10_000;
/// With this much of a login's messages unanswered, it is given no more.
const MAX_WAITING_BYTES: usize = 256 << 10;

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
    MidOrder(Symbol, u64),
    Quote(Symbol, u64, Side),
    /// What a pending match has taken from a quote, which may be replaced meanwhile.
    Match(u64),
    Registration(u64),
}

/// What a report repeats of the member's message. All are absent if this login did not send it.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Names {
    pub(super) order: Option<Name>,
    pub(super) request: Option<Name>,
    pub(super) response: Option<Name>,
    pub(super) account: Option<Name>,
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
    /// The record that gave it.
    pub(super) since: u64,
    pub(super) prices: Vec<Option<Price>>,
    /// The legs that this login has accepted and that wait for the dealer's last look, and its names for that.
    pub(super) accepted: Vec<usize>,
    pub(super) names: Names,
}

/// A member's message whose commands, from `first` on, are not all answered.
#[derive(Debug, Serialize, Deserialize)]
struct Waiting {
    first: u64,
    message: Vec<u8>,
}

/// The message behind a record.
pub(super) struct Answered {
    message: Vec<u8>,
    is_last: bool,
}

/// The same, read.
pub(super) struct Asked<'a> {
    pub(super) message: Message<'a>,
    pub(super) command: Command<'a>,
    /// Whether this is the last command that the message gave.
    pub(super) is_last: bool,
}

impl Answered {
    pub(super) fn with<'a>(&'a self, entry: &Entry<'a>) -> Option<Asked<'a>> {
        let (message, command) = (Message::parse(&self.message).ok()?, Command::decode(entry.command).ok()?);
        Some(Asked { message, command, is_last: self.is_last })
    }
}

#[derive(Debug, Default)]
pub(super) struct Memory {
    /// By the request number of the last command.
    waiting: Table<u64, Waiting>,
    waiting_bytes: usize,
    pub(super) orders: Table<Key, Order>,
    /// By requester and id.
    pub(super) requests: Table<(Code, u64), Request>,
    pub(super) trades: Table<u64, Trade>,
}

impl Memory {
    pub(super) fn has_room(&self) -> bool {
        self.waiting_bytes < MAX_WAITING_BYTES
    }

    pub(super) fn wait(&mut self, requests: RangeInclusive<u64>, message: &[u8]) {
        self.waiting_bytes += message.len();
        self.waiting.insert(*requests.end(), Waiting { first: *requests.start(), message: message.into() });
    }

    /// The message that gave this request. It is forgotten with its last.
    pub(super) fn take_answered(&mut self, request: u64) -> Option<Answered> {
        let (&last, waiting) = self.waiting.range(request..).next().filter(|(_, it)| it.first <= request)?;
        let message = if last == request { self.stop_waiting(last)? } else { waiting.message.clone() };
        Some(Answered { message, is_last: last == request })
    }

    /// The oldest message that waits.
    pub(super) fn take_unanswered(&mut self) -> Option<Vec<u8>> {
        self.stop_waiting(*self.waiting.first_key_value()?.0)
    }

    fn stop_waiting(&mut self, last: u64) -> Option<Vec<u8>> {
        self.waiting.remove(last).map(|it| it.message).inspect(|it| self.waiting_bytes -= it.len())
    }

    pub(super) fn unanswered(&self) -> impl Iterator<Item = Message<'_>> {
        self.waiting.values().filter_map(|waiting| Message::parse(&waiting.message).ok())
    }

    pub(super) fn add_trade(&mut self, number: u64, trade: Trade) {
        self.trades.insert(number, trade);
        if let Some((&oldest, _)) = self.trades.first_key_value().filter(|_| self.trades.len() > MAX_TRADES) {
            self.trades.remove(oldest);
        }
    }

    pub(super) fn has_changed(&self) -> bool {
        self.waiting.has_changed()
            || self.orders.has_changed()
            || self.requests.has_changed()
            || self.trades.has_changed()
    }

    pub(super) fn save(&mut self, whole: bool, bytes: &mut Vec<u8>) {
        self.waiting.save(whole, bytes);
        self.orders.save(whole, bytes);
        self.requests.save(whole, bytes);
        self.trades.save(whole, bytes);
    }

    pub(super) fn restore(&mut self, bytes: &mut &[u8]) -> Result<(), BadState> {
        self.waiting.restore(bytes)?;
        self.waiting_bytes = self.waiting.values().map(|waiting| waiting.message.len()).sum();
        self.orders.restore(bytes)?;
        self.requests.restore(bytes)?;
        self.trades.restore(bytes)
    }
}
