//! Snapshots of books and pages, and subscriptions to books and published trades.

use std::collections::BTreeMap;

use cedola_protocol::events::{Event, Levels, MemberLevels};
use cedola_protocol::{Group, Interest, Level, Price, Qty, Symbol, Timestamp};

use super::Outbound;
use crate::application::rows::Name;
use crate::application::{Checked, Fault, Market, Output};
use crate::{Body, Fields, tag};

/// The most instruments that one login subscribes to, each counted once for each MDReqID.
const MAX_SUBSCRIPTIONS: usize = 20_000;
/// MDEntryType of bids, offers and trades.
const TYPES: [char; 3] = ['0', '1', '2'];

/// What one MarketDataRequest wants of one instrument.
#[derive(Clone, Debug)]
pub(in crate::application) struct Subscription {
    name: Name,
    wants: [bool; 3],
    depth: usize,
    is_incremental: bool,
    /// The bids and offers as last sent. None until the snapshot has gone.
    shown: Option<[Vec<Level>; 2]>,
}

impl Subscription {
    pub(in crate::application) fn read(given: Fields<'_>) -> Checked<Self> {
        let asks_for =
            |kind| given.group(tag::NoMDEntryTypes).any(|entry| entry.required(tag::MDEntryType) == Ok(kind));
        let wants = TYPES.map(asks_for);
        if wants == [false; 3] {
            return Err(Fault::field(tag::MDEntryType, "must include 0 (bid), 1 (offer) or 2 (trade)"));
        }
        Ok(Self {
            name: given.name(tag::MDReqID).ok_or_else(|| Fault::missing(tag::MDReqID))?,
            wants,
            depth: Some(given.required(tag::MarketDepth)?).filter(|&depth| depth > 0).unwrap_or(usize::MAX),
            is_incremental: given.raw(tag::MDUpdateType) == Some(b"1"),
            shown: None,
        })
    }

    fn cut<T>(&self, sides: [impl Iterator<Item = T>; 2]) -> [Vec<T>; 2] {
        let mut wants = self.wants.into_iter();
        sides.map(|side| side.take(if wants.next() == Some(true) { self.depth } else { 0 }).collect())
    }

    fn snapshot<T>(
        &self,
        instrument: Symbol,
        sides: &[Vec<T>; 2],
        market: &Market,
        out: &mut Output,
        write: impl Fn(&T, &mut Body),
    ) {
        let body = out.transient("W").field(tag::MDReqID, &self.name).instrument(instrument, market);
        body.field(tag::NoMDEntries, sides[0].len() + sides[1].len());
        for (kind, side) in TYPES.into_iter().zip(sides) {
            for (entry, position) in side.iter().zip(1_u32..) {
                write(entry, body.field(tag::MDEntryType, kind));
                body.field(tag::MDEntryPositionNo, position);
            }
        }
    }

    /// Sends the book whole, or how it differs from the last.
    fn show(&mut self, instrument: Symbol, book: [Group<'_, Level>; 2], market: &Market, out: &mut Output) {
        let new = self.cut(book.map(|side| side.iter()));
        match &self.shown {
            Some(old) if *old == new => {}
            Some(old) if self.is_incremental => {
                let mut changes = Vec::new();
                for (kind, (old, new)) in TYPES.into_iter().zip(old.iter().zip(&new)) {
                    let has = |levels: &[Level], price| levels.iter().any(|level| level.price == price);
                    changes.extend(
                        old.iter().filter(|it| !has(new, it.price)).map(|it| ('2', kind, it.price, None)),
                    );
                    let action = |level: &Level| if has(old, level.price) { '1' } else { '0' };
                    changes.extend(
                        new.iter()
                            .filter(|it| !old.contains(it))
                            .map(|it| (action(it), kind, it.price, Some(it.qty))),
                    );
                }
                let body =
                    out.transient("X").field(tag::MDReqID, &self.name).field(tag::NoMDEntries, changes.len());
                for (action, kind, price, qty) in changes {
                    body.field(tag::MDUpdateAction, action)
                        .field(tag::MDEntryType, kind)
                        .instrument(instrument, market);
                    body.field(tag::MDEntryPx, price).field(tag::MDEntrySize, qty);
                }
            }
            _ => self.snapshot(instrument, &new, market, out, |level, body| {
                body.field(tag::MDEntryPx, level.price).field(tag::MDEntrySize, level.qty);
            }),
        }
        self.shown = Some(new);
    }
}

/// They last as long as the connection.
#[derive(Debug, Default)]
pub(in crate::application) struct Subscriptions {
    by_instrument: BTreeMap<Symbol, Vec<Subscription>>,
    by_name: BTreeMap<Vec<u8>, Vec<Symbol>>,
    count: usize,
}

impl Subscriptions {
    pub(super) fn is_empty(&self) -> bool {
        self.count == 0
    }

    pub(in crate::application) fn add(
        &mut self,
        instruments: &[Symbol],
        subscription: &Subscription,
    ) -> Checked {
        if self.by_name.contains_key(&subscription.name.0) {
            return Err(Fault::field(tag::MDReqID, "is that of a subscription"));
        }
        if self.count + instruments.len() > MAX_SUBSCRIPTIONS {
            return Err(Fault::new(
                "too_many_subscriptions",
                format_args!("a login has at most {MAX_SUBSCRIPTIONS}"),
            ));
        }
        self.count += instruments.len();
        self.by_name.insert(subscription.name.0.clone(), instruments.into());
        instruments
            .iter()
            .for_each(|&it| self.by_instrument.entry(it).or_default().push(subscription.clone()));
        Ok(())
    }

    /// Says whether there was one of this name.
    pub(in crate::application) fn end(&mut self, name: &Name) -> bool {
        let Some(instruments) = self.by_name.remove(&name.0) else { return false };
        self.count -= instruments.len();
        for instrument in instruments {
            self.by_instrument.entry(instrument).or_default().retain(|it| it.name != *name);
        }
        true
    }

    fn on(&mut self, instrument: Symbol) -> impl Iterator<Item = &mut Subscription> {
        self.by_instrument.get_mut(&instrument).into_iter().flatten()
    }
}

impl Outbound<'_> {
    pub(super) fn publish(&mut self, event: &Event<'_>) {
        let (market, out) = (self.market, &mut *self.out);
        let asked = self.asked.and_then(|asked| Subscription::read(asked.message.fields()).ok());
        match (*event, asked) {
            (Event::Depth(depth), Some(mut asked)) => {
                let name = asked.name.clone();
                let waiting =
                    self.subscriptions.on(depth.instrument).find(|it| it.name == name && it.shown.is_none());
                waiting.unwrap_or(&mut asked).show(depth.instrument, [depth.bids, depth.asks], market, out);
            }
            (Event::Page(page), Some(asked)) => {
                let sides = asked.cut([page.bids, page.asks].map(|side| side.iter()));
                asked.snapshot(page.instrument, &sides, market, out, |row: &Interest, body| {
                    body.field(tag::MDEntryPx, row.price)
                        .field(tag::MDEntrySize, Some(row.qty).filter(|qty| qty.0 > 0));
                    body.field(tag::QuoteCondition, 'I')
                        .field(tag::MDEntryOriginator, row.dealer)
                        .field(tag::MinQty, row.min_qty);
                });
            }
            (
                Event::Levels(Levels { instrument, bids, asks, .. })
                | Event::MemberLevels(MemberLevels { instrument, bids, asks, .. }),
                _,
            ) => {
                let begun = self.subscriptions.on(instrument).filter(|it| it.shown.is_some());
                begun.for_each(|it| it.show(instrument, [bids, asks], market, out));
            }
            (Event::TradePublished(it), _) => {
                self.publish_trade('0', it.instrument, it.trade, (it.price, it.qty), it.traded_at)
            }
            (Event::TradeCorrected(it), _) => {
                let action = if it.cancelled { '2' } else { '1' };
                self.publish_trade(action, it.instrument, it.trade, (it.price, it.qty), it.traded_at);
            }
            _ => {}
        }
    }

    fn publish_trade(
        &mut self,
        action: char,
        instrument: Symbol,
        trade: u64,
        (price, qty): (Price, Qty),
        at: Timestamp,
    ) {
        let at = jiff::tz::Offset::UTC.to_datetime(at.to_jiff());
        for subscription in self.subscriptions.on(instrument).filter(|it| it.wants[2]) {
            self.out
                .transient("X")
                .field(tag::MDReqID, &subscription.name)
                .field(tag::NoMDEntries, 1)
                .field(tag::MDUpdateAction, action)
                .field(tag::MDEntryType, TYPES[2])
                .field(tag::MDEntryID, trade)
                .instrument(instrument, self.market)
                .field(tag::MDEntryPx, price)
                .field(tag::MDEntrySize, qty)
                .field(tag::MDEntryDate, at.date())
                .field(tag::MDEntryTime, at.time());
        }
    }
}
