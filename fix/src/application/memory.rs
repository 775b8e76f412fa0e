//! What a login remembers of one segment: the member's own names for things, and the totals that FIX reports.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use cedola_protocol::Code;
use cedola_protocol::commands::Command;
use cedola_protocol::record::Entry;
use serde::{Deserialize, Serialize};

use super::rows::{Key, Name, Order, Request, Trade};
use super::table::{BadState, Table};
use crate::Message;

/// The trades whose later changes are reported with their order. Older ones are reported on their own.
const MAX_TRADES: usize = 10_000;
/// With this much of a login's messages unanswered, it is given no more.
const MAX_WAITING_BYTES: usize = 256 << 10;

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
    /// Changed only through `add_trade` and `take_trade`.
    pub(super) trades: Table<u64, Trade>,
    /// The numbers of `trades` by their origin. Not saved.
    fills: BTreeSet<((Key, u64), u64)>,
    /// A restoration comes in many parts, so `fills` is made again only when it is needed.
    has_stale_fills: bool,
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
        // A power cut can free a number.
        self.take_trade(number);
        self.fills.extend(trade.origin().zip(Some(number)));
        self.trades.insert(number, trade);
        if let Some((&oldest, _)) = self.trades.first_key_value().filter(|_| self.trades.len() > MAX_TRADES) {
            self.take_trade(oldest);
        }
    }

    pub(super) fn take_trade(&mut self, number: u64) -> Option<Trade> {
        let trade = self.trades.remove(number)?;
        trade.origin().inspect(|&origin| _ = self.fills.remove(&(origin, number)));
        Some(trade)
    }

    /// The remembered fills of a trade's order.
    pub(super) fn fills_beside(&mut self, trade: &Trade) -> impl Iterator<Item = &Trade> {
        if std::mem::take(&mut self.has_stale_fills) {
            self.fills =
                self.trades.iter().filter_map(|(&number, it)| it.origin().zip(Some(number))).collect();
        }
        let numbers = trade.origin().into_iter().flat_map(|it| self.fills.range((it, 0)..=(it, u64::MAX)));
        numbers.filter_map(|(_, number)| self.trades.get(number))
    }

    /// The id of the request in which an acceptance or a click of this name waits for a last look.
    pub(super) fn request_awaiting(&self, name: &Name) -> Option<u64> {
        self.requests.iter().find(|(_, request)| request.awaits(name)).map(|(&(_, id), _)| id)
    }

    /// The OrderID and OrdStatus of what has this name, if it is open or has traded. It searches all.
    pub(super) fn status_of(&self, name: &Name) -> Option<(u64, char)> {
        let mut open = self.orders.iter().filter(|(key, _)| !matches!(key, Key::Quote(..) | Key::Match(_)));
        let open = open.find(|(_, order)| order.names.include(name)).map(|(_, it)| (it.id, it.status()));
        open.or_else(|| self.request_awaiting(name).zip(Some('0'))).or_else(|| {
            let last = &self.trades.values().rfind(|trade| trade.order.names.include(name))?.order;
            Some((last.id, if last.filled >= last.qty { '2' } else { '4' }))
        })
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
        self.trades.restore(bytes)?;
        self.has_stale_fills = true;
        Ok(())
    }
}
