//! The workload's messages as the commands of an `italy-cash` segment's members.

use cedola_engine::builtin_profile;
use cedola_protocol::commands::{Cancel, Command, MassCancel, Order, Quote};
use cedola_protocol::record::Stamp;
use cedola_protocol::scenario::{Parser, Step};
use cedola_protocol::{Price, Qty, QuoteSide, Side, Symbol, Timestamp};
use serde_json::json;

use crate::workload::{MAKERS, Message, PAR, TAKER, Terms};

/// The profile's `min_quote`, so that no remainder is cancelled that a peer would keep.
pub(crate) const LOT: u64 = 2_000_000;
pub(crate) const MORNING: &str = "2027-03-01T09:00:00+01:00";
const TICK_BILLIONTHS: i64 = Price::SCALE / 100;

pub(crate) struct Members {
    pub(crate) bonds: Vec<Symbol>,
    stamps: Vec<Stamp>,
    pub(crate) now: Timestamp,
    request: u64,
}

/// A made-up ISIN, with the Luhn check digit of its letters' and digits' values.
pub(crate) fn isin(number: usize) -> Symbol {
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

impl Members {
    /// Also returns the commands that set their segment up.
    pub(crate) fn new(bonds: usize) -> (Self, Vec<Step>) {
        let now: Timestamp = MORNING.parse().expect("a valid time");
        let bonds: Vec<_> = (0..bonds).map(isin).collect();
        let name = |member: usize| format!("M{member}");
        let mut lines = vec![json!({"op": "segment", "profile": "italy-cash", "at": now})];
        lines.extend(bonds.iter().map(|isin| {
            json!({"op": "instrument", "isin": isin, "class": "BTP", "coupon": "3.85", "frequency": 2,
                   "maturity": "2035-02-01",
                   "reference_price": PAR / 100, "max_quotes": 100_000})
        }));
        for member in 0..=MAKERS {
            let role = if member == TAKER { "price_taker" } else { "market_maker" };
            lines.push(json!({"op": "participant", "code": name(member), "role": role}));
            lines.push(json!({"op": "login", "login": name(member), "participant": name(member)}));
        }

        let mut parser = Parser::default();
        let load = |name: &str| builtin_profile(name).map(String::from).ok_or(name.to_owned());
        let set_up = lines
            .iter()
            .flat_map(|line| parser.parse(&line.to_string(), load).expect("a valid line"))
            .collect();
        let stamp = |member| Stamp {
            by: name(member).parse().ok(),
            user: name(member).parse().ok(),
            ..Default::default()
        };
        (Self { bonds, stamps: (0..=MAKERS).map(stamp).collect(), now, request: 0 }, set_up)
    }

    #[inline(always)]
    fn stamp(&mut self, sender: usize) -> &Stamp {
        self.stamps[sender].at = self.now;
        &self.stamps[sender]
    }

    pub(crate) fn cancel_all(&mut self, maker: usize) -> (&Stamp, Command<'static>) {
        let cancel = MassCancel { request: self.request + 1, ..Default::default() };
        (self.stamp(maker), cancel.into())
    }

    #[inline(always)]
    pub(crate) fn send(&mut self, message: &Message, mut apply: impl FnMut(&Stamp, &Command<'_>)) {
        self.now.0 += 100;
        self.request += 1;
        let request = self.request;
        match *message {
            Message::Requote { maker, bond, bid, ask } => {
                let instrument = self.bonds[usize::from(bond)];
                let (bid, ask) = (Some(quote_side(bid)), Some(quote_side(ask)));
                let quote = Quote { request, instrument, id: 1, bid, ask, ..Default::default() };
                apply(self.stamp(maker.into()), &quote.into());
            }
            Message::Order { bond, side, terms } => {
                let (instrument, QuoteSide { price, qty, .. }) =
                    (self.bonds[usize::from(bond)], quote_side(terms));
                let order =
                    Order { request, instrument, id: request, side, price, qty, ..Default::default() };
                apply(self.stamp(TAKER), &order.into());
            }
            Message::Add { name, side, terms } => {
                let [bid, ask] = [Side::Buy, Side::Sell].map(|it| (it == side).then(|| quote_side(terms)));
                let quote =
                    Quote { request, instrument: self.bonds[0], id: name.id, bid, ask, ..Default::default() };
                apply(self.stamp(name.maker.into()), &quote.into());
            }
            Message::Cancel(name) => {
                let cancel = Cancel { request, instrument: self.bonds[0], id: name.id, ..Default::default() };
                apply(self.stamp(name.maker.into()), &cancel.into());
            }
        }
    }
}
