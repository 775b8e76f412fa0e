//! A whole segment under the `italy-cash` profile: logins, request numbers, every pre-trade check, the
//! circuit breakers, and every event encoded, the feed's five levels included.

use std::hint::black_box;

use cedola_engine::{Segment, builtin_profile};
use cedola_protocol::commands::{Cancel, Command, MassCancel, Order, Quote};
use cedola_protocol::events::Event;
use cedola_protocol::record::{Frames, Stamp};
use cedola_protocol::scenario::Parser;
use cedola_protocol::{Price, Qty, QuoteSide, Side, Symbol, Timestamp};
use serde_json::json;

use super::{Book, Outcome};
use crate::workload::{MAKERS, Message, PAR, TAKER, Terms};

/// The profile's `min_quote`, so that no remainder is cancelled that a peer would keep.
const LOT: u64 = 2_000_000;
const TICK_BILLIONTHS: i64 = Price::SCALE / 100;

pub(super) struct Cedola {
    segment: Segment,
    events: Frames,
    bonds: Vec<Symbol>,
    stamps: Vec<Stamp>,
    now: Timestamp,
    request: u64,
}

/// A made-up ISIN, with the Luhn check digit of its letters' and digits' values.
fn isin(number: usize) -> Symbol {
    let digits = format!("1829{number:09}");
    let weighted =
        digits.bytes().rev().zip([2, 1].into_iter().cycle()).map(|(digit, by)| (digit - b'0') * by);
    let sum: u8 = weighted.map(|value| value / 10 + value % 10).sum();
    format!("IT{number:09}{}", (10 - sum % 10) % 10).parse().expect("twelve characters")
}

fn quote_side(terms: Terms) -> QuoteSide {
    let price = Price::from_billionths(i64::from(terms.ticks) * TICK_BILLIONTHS);
    QuoteSide::new(price, Qty(u64::from(terms.lots) * LOT))
}

impl Cedola {
    #[inline(always)]
    fn apply(&mut self, sender: usize, command: &Command<'_>) {
        let stamp = &mut self.stamps[sender];
        stamp.at = self.now;
        self.events.clear();
        // Neither what the driver knows of a command nor its disregard of the events may save any work.
        self.segment.apply(black_box(stamp), black_box(command), &mut self.events);
        black_box(&self.events);
    }
}

impl Book for Cedola {
    fn new(bonds: usize) -> Self {
        let now: Timestamp = "2027-03-01T09:00:00+01:00".parse().expect("a valid time");
        let bonds: Vec<_> = (0..bonds).map(isin).collect();
        let name = |member: usize| format!("M{member}");
        let mut lines = vec![json!({"op": "segment", "profile": "italy-cash", "at": now})];
        lines.extend(bonds.iter().map(|isin| {
            json!({"op": "instrument", "isin": isin, "class": "BTP", "maturity": "2035-02-01",
                   "reference_price": PAR / 100, "max_quotes": 100_000})
        }));
        for member in 0..=MAKERS {
            let role = if member == TAKER { "price_taker" } else { "market_maker" };
            lines.push(json!({"op": "participant", "code": name(member), "role": role}));
            lines.push(json!({"op": "login", "login": name(member), "participant": name(member)}));
        }

        let (mut segment, mut parser, mut events) = (Segment::new(), Parser::default(), Frames::default());
        for line in lines {
            let load = |name: &str| builtin_profile(name).map(String::from).ok_or(name.to_owned());
            let step = parser.parse(&line.to_string(), load).expect("a valid line").expect("a command");
            segment.apply(&step.stamp, &step.command(), &mut events);
        }
        let stamp = |member| Stamp {
            by: name(member).parse().ok(),
            user: name(member).parse().ok(),
            ..Default::default()
        };
        Self { segment, events, bonds, stamps: (0..=MAKERS).map(stamp).collect(), now, request: 0 }
    }

    #[inline]
    fn send(&mut self, message: &Message) {
        self.now.0 += 100;
        self.request += 1;
        let request = self.request;
        match *message {
            Message::Requote { maker, bond, bid, ask } => {
                let instrument = self.bonds[usize::from(bond)];
                let (bid, ask) = (Some(quote_side(bid)), Some(quote_side(ask)));
                let quote = Quote { request, instrument, id: 1, bid, ask, ..Default::default() };
                self.apply(maker.into(), &quote.into());
            }
            Message::Order { bond, side, terms } => {
                let (instrument, QuoteSide { price, qty, .. }) =
                    (self.bonds[usize::from(bond)], quote_side(terms));
                let order =
                    Order { request, instrument, id: request, side, price, qty, ..Default::default() };
                self.apply(TAKER, &order.into());
            }
            Message::Add { name, side, terms } => {
                let [bid, ask] = [Side::Buy, Side::Sell].map(|it| (it == side).then(|| quote_side(terms)));
                let quote =
                    Quote { request, instrument: self.bonds[0], id: name.id, bid, ask, ..Default::default() };
                self.apply(name.maker.into(), &quote.into());
            }
            Message::Cancel(name) => {
                let cancel = Cancel { request, instrument: self.bonds[0], id: name.id, ..Default::default() };
                self.apply(name.maker.into(), &cancel.into());
            }
        }
    }

    fn account(&mut self, outcome: &mut Outcome) {
        for event in self.events.iter() {
            match Event::decode(event) {
                Ok(Event::Trade(trade)) => outcome.traded_lots += trade.qty.0 / LOT,
                Ok(Event::Rejected(_) | Event::Repeated(_) | Event::Halted(_)) | Err(_) => {
                    outcome.refusals += 1
                }
                Ok(_) => {}
            }
        }
    }

    /// Depth shows only five levels, so this cancels everything and adds up the reports.
    fn resting_lots(mut self) -> u64 {
        let cancel = MassCancel { request: self.request + 1, ..Default::default() }.into();
        let mut lots = 0;
        for maker in 0..MAKERS {
            self.apply(maker, &cancel);
            for event in self.events.iter() {
                if let Ok(Event::Cancelled(cancelled)) = Event::decode(event) {
                    lots += cancelled.qty.0 / LOT;
                }
            }
        }
        lots
    }
}
