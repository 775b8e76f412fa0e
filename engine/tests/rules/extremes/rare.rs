//! The commands away from the order book: other trading methods, disputes, membership and the calendar.

use cedola_protocol::commands::*;
use cedola_protocol::{
    Category, Class, Code, CodeKind, Date, Group, LongText, PolledQuote, Reply, Role, Side, Symbol,
    TimeInForce, Timestamp, Topic, TradeCause, TradeNumber,
};

use super::{Arbitrary, HOUR};
use crate::player::BTP;

/// What a command's groups borrow.
pub(super) struct Lists {
    polled: Vec<PolledQuote>,
    trades: [Vec<TradeNumber>; 2],
    bonds: [Symbol; 1],
    classes: [Class; 1],
}

/// A command with these fields, and defaults for the rest.
macro_rules! with {
    ($name:ident { $($field:ident $(: $value:expr)?),* }) => {
        $name { $($field $(: $value)?,)* ..Default::default() }.into()
    };
}

pub(super) use with;

impl Arbitrary {
    pub(super) fn time(&mut self) -> Timestamp {
        let near = [-HOUR, 0, 1, HOUR, 10 * HOUR].map(|by| self.now.0 + by);
        Timestamp(self.pick(&near, &[i64::MIN + 1, -1, 0, Timestamp::MAX.0, i64::MAX]))
    }

    pub(super) fn day(&mut self) -> Date {
        self.name(&["1970-01-01", "2027-03-01", "2027-03-02", "2027-06-02", "2199-12-31", "9999-12-31"])
    }

    pub(super) fn trade(&mut self) -> u64 {
        self.pick(&[self.trade], &[0, 1, u64::MAX])
    }

    pub(super) fn lists(&mut self) -> Lists {
        let polled = (0..self.pick(&[3, 5], &[0, 6])).map(|_| {
            let (a, b) = (self.price(), self.price());
            PolledQuote { bid: a.min(b), ask: a.max(b), by: None }
        });
        let polled = polled.collect();
        let trades =
            [(); 2].map(|()| Vec::from_iter(self.stray(Self::trade).map(|trade| TradeNumber { trade })));
        let (bonds, classes) = ([BTP.parse().unwrap()], ["BTP".parse().unwrap()]);
        Lists { polled, trades, bonds, classes }
    }

    pub(super) fn rare_command<'a>(&mut self, lists: &'a Lists) -> Command<'a> {
        let (instrument, price, qty, trade) = (self.instrument(), self.price(), self.qty(), self.trade());
        let (participant, side): (Code, _) =
            (self.name(&["A", "B", "C"]), self.pick(&[Side::Buy, Side::Sell], &[]));
        let (id, yes) = (self.pick(&[0, 1, u64::MAX], &[]), self.rng.bool());
        let quoting = self.quoting_role();
        let role = self.pick(&[quoting, quoting, Role::PriceTaker], &[Role::Unknown, Role::QuoteRequester]);
        let (any_price, any_qty) = (self.maybe(Self::price), self.maybe(Self::qty));
        let (time, on) = (self.maybe(Self::time), self.maybe(Self::day));
        match self.rng.u32(..125) {
            120 => with!(Allocate {
                participant,
                from: on,
                instruments: Group::new(&lists.bonds[usize::from(yes)..])
            }),
            121 => {
                with!(Exemption { participant: yes.then_some(participant), from: self.time(), until: time })
            }
            122 => with!(ExcludeTrade { trade, excluded: yes }),
            123 => {
                let instrument = self.rng.bool().then_some(instrument);
                with!(SetPublication { instrument, all: instrument.is_none(), suspended: yes })
            }
            124 => with!(LimitRole {
                participant,
                elsewhere: role,
                classes: Group::new(&lists.classes[usize::from(yes)..])
            }),
            0..20 => {
                let tif = self
                    .pick(&[TimeInForce::FillAndStore, TimeInForce::FillOrKill], &[TimeInForce::FillAndKill]);
                with!(MidOrder { instrument, id, side, price, qty, tif, min_fill: any_qty })
            }
            20..32 => {
                let counterparty = yes.then_some(participant);
                with!(Register { instrument, id, side, price, qty, counterparty, agreed_at: time })
            }
            32..48 => {
                let registration = self.pick(&[self.registration], &[0, u64::MAX]);
                let reply = self.pick(&[Reply::Accept, Reply::Accept, Reply::Counter], &[Reply::Reject]);
                let (price, qty) = if reply == Reply::Counter { (any_price, any_qty) } else { (None, None) };
                with!(ReplyToRegistration { registration, reply, price, qty })
            }
            48..68 => with!(Dispute { trade, price: any_price, decline: self.rng.u32(..6) == 0 }),
            68..74 => with!(Poll { trade, quotes: Group::new(&lists.polled) }),
            74..80 => with!(AmendTrade { trade, price }),
            80..82 => with!(Disclose { trade }),
            82 => {
                let cause =
                    self.pick(&[TradeCause::UnderIssued, TradeCause::CcpRefused], &[TradeCause::Unknown]);
                with!(CancelTrade {
                    trade: yes.then_some(trade),
                    instrument: (!yes).then_some(instrument),
                    cause
                })
            }
            83 => {
                let [additions, exceptions] = lists.trades.each_ref().map(|list| Group::new(list));
                with!(Incident { from: self.time(), until: time, additions, exceptions })
            }
            84 => with!(NotIssued { instrument }),
            85 => with!(Delist { instrument }),
            86 => with!(SetOwnLimits { max_qty: any_qty, max_value: self.maybe(Self::qty) }),
            87..90 => {
                let topic = self.pick(
                    &[
                        Topic::Quotes,
                        Topic::Trades,
                        Topic::Instruments,
                        Topic::Participants,
                        Topic::Repos,
                        Topic::Exposures,
                    ],
                    &[],
                );
                with!(Inquire { topic, from: id, instrument: yes.then_some(instrument) })
            }
            90..93 => {
                let (lei, account) = ("5493001KJTIIGC8Y1R12".parse().ok(), "1".parse().ok());
                with!(Apply {
                    participant,
                    role,
                    category: Category::EuBank,
                    lei,
                    capital: qty,
                    turnover: any_qty,
                    settlement_account: account,
                    clearing_member: account,
                    tested: true
                })
            }
            93..96 => with!(Decide { participant, admit: yes }),
            96..98 => with!(SetRole { participant, role, on, turnover: any_qty }),
            98 => with!(SetMakerStatus { participant, suspended: yes }),
            99 => with!(Review { participant, capital: qty }),
            100 => with!(Arrange { participant, ccp: yes.then_some(self.wild) }),
            101 => with!(SetShortCode { participant, kind: CodeKind::Client, code: id as u32, active: yes }),
            102..105 => with!(CloseOut { participant, instrument, side, qty }),
            105 => with!(Exclude { participant }),
            106 => with!(Resign { participant, on }),
            107..109 => with!(SetHours { open: time, close: self.maybe(Self::time) }),
            109 => with!(SendNotice { text: LongText::new(self.pick(&["é"], &[""])).unwrap() }),
            110 => with!(SetHoliday { date: self.day(), closed: yes }),
            111..113 => with!(SetFixing { instrument, date: self.day(), rate: self.percent() }),
            113..115 => with!(SetIndex { index: self.name(&["HICPxT"]), month: self.day(), value: price }),
            115 => with!(Suspend { class: yes.then(|| self.name(&["BTP"])), all: !yes }),
            116 => with!(Resume { class: yes.then(|| self.name(&["BTP"])), all: !yes }),
            _ => with!(SupplyMid { instrument, price: any_price }),
        }
    }
}
