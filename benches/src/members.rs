//! The workload's messages as the commands of a segment's members.

use cedola_protocol::commands::{Cancel, Command, MassCancel, Order, Quote};
use cedola_protocol::record::Stamp;
use cedola_protocol::scenario::Step;
use cedola_protocol::{Code, Price, Qty, QuoteSide, Side, Symbol, Timestamp};

use crate::market::{Market, member};
use crate::workload::{Message, PAR, TAKER, Terms};

/// The profile's `min_quote`, so that no remainder is cancelled that a peer would keep.
pub(crate) const LOT: u64 = 2_000_000;
pub(crate) const MORNING: &str = "2027-03-01T09:00:00+01:00";

pub(crate) struct Members {
    pub(crate) bonds: Vec<Symbol>,
    stamps: Vec<Stamp>,
    pub(crate) now: Timestamp,
    request: u64,
    /// In billionths: the quoted number at par, and what a tick more in price adds to it.
    par: i64,
    tick: i64,
    /// On repo every second maker's quotes are CCP-only.
    is_repo: bool,
}

/// A made-up ISIN, with the Luhn check digit of its letters' and digits' values.
pub(crate) fn isin(number: usize) -> Symbol {
    let digits = format!("1829{number:09}");
    let weighted =
        digits.bytes().rev().zip([2, 1].into_iter().cycle()).map(|(digit, by)| (digit - b'0') * by);
    let sum: u8 = weighted.map(|value| value / 10 + value % 10).sum();
    format!("IT{number:09}{}", (10 - sum % 10) % 10).parse().expect("twelve characters")
}

impl Members {
    /// Also returns the commands that set their segment up.
    pub(crate) fn new(market: Market, books: usize, makers: usize) -> (Self, Vec<Step>) {
        let (now, is_repo) = (MORNING.parse().expect("a valid time"), market != Market::Cash);
        let (bonds, set_up) = market.set_up(books, makers);
        let (par, tick) = if is_repo {
            (2 * Price::SCALE, -Price::SCALE / 1_000)
        } else {
            (100 * Price::SCALE, Price::SCALE / 100)
        };
        let stamp = |number| Stamp {
            by: member(number).parse().ok(),
            user: member(number).parse().ok(),
            ..Default::default()
        };
        (
            Self { bonds, stamps: (0..=makers).map(stamp).collect(), now, request: 0, par, tick, is_repo },
            set_up,
        )
    }

    #[inline(always)]
    fn side(&self, terms: Terms) -> QuoteSide {
        let price = self.par + (i64::from(terms.ticks) - i64::from(PAR)) * self.tick;
        QuoteSide::new(Price::from_billionths(price), Qty(u64::from(terms.lots) * LOT))
    }

    pub(crate) fn terms(&self, price: Price, qty: Qty) -> Terms {
        Terms {
            ticks: (i64::from(PAR) + (price.billionths() - self.par) / self.tick) as u32,
            lots: (qty.0 / LOT) as u32,
        }
    }

    pub(crate) fn number_of(&self, code: Code) -> usize {
        self.stamps.iter().position(|stamp| stamp.by == Some(code)).expect("only members trade")
    }

    pub(crate) fn count(&self) -> usize {
        self.stamps.len()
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
                let (bid, ask) = (Some(self.side(bid)), Some(self.side(ask)));
                let ccp_only = self.is_repo & (maker % 2 == 0);
                let quote = Quote { request, instrument, id: 1, bid, ask, ccp_only, ..Default::default() };
                apply(self.stamp(maker.into()), &quote.into());
            }
            Message::Order { bond, side, terms } => {
                let (instrument, QuoteSide { price, qty, .. }) =
                    (self.bonds[usize::from(bond)], self.side(terms));
                let order =
                    Order { request, instrument, id: request, side, price, qty, ..Default::default() };
                apply(self.stamp(TAKER), &order.into());
            }
            Message::Add { name, side, terms } => {
                let [bid, ask] = [Side::Buy, Side::Sell].map(|it| (it == side).then(|| self.side(terms)));
                let quote = Quote {
                    request,
                    instrument: self.bonds[usize::from(name.bond)],
                    id: name.id,
                    bid,
                    ask,
                    ..Default::default()
                };
                apply(self.stamp(name.maker.into()), &quote.into());
            }
            Message::Cancel(name) => {
                let cancel = Cancel {
                    request,
                    instrument: self.bonds[usize::from(name.bond)],
                    id: name.id,
                    ..Default::default()
                };
                apply(self.stamp(name.maker.into()), &cancel.into());
            }
        }
    }
}
