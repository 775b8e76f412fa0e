//! `melin-exchange-core`, in both of the ways that it can be driven.
//!
//! Only its `Exchange` can amend an order, and that also keeps balances. Its bare `OrderBook` keeps none,
//! but requotes by cancelling and entering again.

use std::hint::black_box;
use std::num::NonZeroU64;

use melin_exchange_core::exchange::Exchange;
use melin_exchange_core::orderbook::OrderBook;
use melin_exchange_core::types::{
    AccountId, CurrencyId, ExecutionReport, InstrumentSpec, Order, OrderId, OrderType, Price, Quantity,
    RejectReason, ReservationSlot, SelfTradeProtection, Side, Symbol, TimeInForce,
};

use super::{Book, Outcome};
use crate::workload::{MAKERS, Message, TAKER, Terms, Workload};

pub(super) type BareBooks = Melin<Vec<OrderBook>>;
pub(super) type WholeExchange = Melin<Exchange>;

type Reports = Vec<ExecutionReport>;

pub(super) trait Venue {
    fn open(bonds: usize) -> Self;

    fn enter(&mut self, bond: u16, order: Order, reports: &mut Reports);

    fn pull(&mut self, bond: u16, account: AccountId, id: OrderId, reports: &mut Reports);

    fn pull_all(&mut self, reports: &mut Reports);

    /// Gives the order that has this one's id these terms, whether or not it still rests.
    fn replace(&mut self, bond: u16, order: Order, terms: Terms, reports: &mut Reports);
}

impl Venue for Vec<OrderBook> {
    fn open(bonds: usize) -> Self {
        (0..bonds as u32).map(|bond| OrderBook::new(Symbol(bond))).collect()
    }

    fn enter(&mut self, bond: u16, order: Order, reports: &mut Reports) {
        self[usize::from(bond)].execute(order, None, ReservationSlot::DUMMY, reports);
    }

    fn pull(&mut self, bond: u16, account: AccountId, id: OrderId, reports: &mut Reports) {
        self[usize::from(bond)].cancel(account, id, reports);
    }

    fn pull_all(&mut self, reports: &mut Reports) {
        self.iter_mut().for_each(|book| book.cancel_all_orders(reports));
    }

    fn replace(&mut self, bond: u16, order: Order, _: Terms, reports: &mut Reports) {
        self.pull(bond, order.account, order.id, reports);
        self.enter(bond, order, reports);
    }
}

impl Venue for Exchange {
    fn open(bonds: usize) -> Self {
        let mut exchange = Self::new();
        for bond in 0..bonds as u32 {
            let (base, quote) = (CurrencyId(bond + 1), CurrencyId(0));
            exchange.add_instrument(InstrumentSpec { symbol: Symbol(bond), base, quote });
        }
        (0..=MAKERS).for_each(|member| exchange.provision_account(account(member), 1 << 40));
        exchange
    }

    fn enter(&mut self, bond: u16, order: Order, reports: &mut Reports) {
        self.execute(Symbol(bond.into()), order, reports);
    }

    fn pull(&mut self, bond: u16, account: AccountId, id: OrderId, reports: &mut Reports) {
        self.cancel(Symbol(bond.into()), account, id, reports);
    }

    fn pull_all(&mut self, reports: &mut Reports) {
        (0..MAKERS).for_each(|maker| self.cancel_all(account(maker), reports));
    }

    /// It refuses to amend an order that has been filled, or to a price that would trade.
    fn replace(&mut self, bond: u16, order: Order, terms: Terms, reports: &mut Reports) {
        let price = Price(positive(terms.ticks));
        self.cancel_replace(Symbol(bond.into()), order.account, order.id, price, order.quantity, reports);
        if let Some(&ExecutionReport::Rejected { reason, .. }) = reports.last() {
            reports.pop();
            if reason != RejectReason::UnknownOrder {
                self.pull(bond, order.account, order.id, reports);
            }
            self.enter(bond, order, reports);
        }
    }
}

pub(super) struct Melin<V> {
    venue: V,
    reports: Reports,
    /// The price of the last ask, for each bond and maker.
    asks: Vec<u32>,
}

fn positive(number: u32) -> NonZeroU64 {
    NonZeroU64::new(number.into()).expect("prices and quantities are positive")
}

/// Account 0 is the exchange's own.
fn account(member: usize) -> AccountId {
    AccountId(member as u32 + 1)
}

fn order(member: usize, id: u64, buys: bool, terms: Terms, time_in_force: TimeInForce) -> Order {
    black_box(Order {
        id: OrderId(id),
        account: account(member),
        side: if buys { Side::Buy } else { Side::Sell },
        order_type: OrderType::Limit { price: Price(positive(terms.ticks)), post_only: false },
        time_in_force,
        quantity: Quantity(positive(terms.lots)),
        stp: SelfTradeProtection::Allow,
        expiry_ns: 0,
    })
}

impl<V: Venue> Book for Melin<V> {
    fn new(&Workload { bonds, .. }: &Workload) -> Self {
        Self { venue: V::open(bonds), reports: Vec::new(), asks: vec![u32::MAX; bonds * MAKERS] }
    }

    #[inline]
    fn send(&mut self, message: &Message) {
        let Self { venue, reports, asks } = self;
        let is_buy = |side| side == cedola_protocol::Side::Buy;
        reports.clear();
        match *message {
            Message::Requote { maker, bond, bid, ask } => {
                let old_ask =
                    std::mem::replace(&mut asks[usize::from(bond) * MAKERS + usize::from(maker)], ask.ticks);
                // The ask moves first if the new bid would meet it.
                for buys in [bid.ticks < old_ask, bid.ticks >= old_ask] {
                    let (id, terms) =
                        (2 * u64::from(bond) + u64::from(buys) + 1, if buys { bid } else { ask });
                    venue.replace(
                        bond,
                        order(maker.into(), id, buys, terms, TimeInForce::GTC),
                        terms,
                        reports,
                    );
                }
            }
            Message::Order { bond, side, terms } => {
                venue.enter(bond, order(TAKER, 1, is_buy(side), terms, TimeInForce::IOC), reports);
            }
            Message::Add { name, side, terms } => {
                venue.enter(
                    name.bond,
                    order(name.maker.into(), name.id, is_buy(side), terms, TimeInForce::GTC),
                    reports,
                );
            }
            Message::Cancel(name) => {
                venue.pull(name.bond, account(name.maker.into()), OrderId(name.id), reports)
            }
        }
        black_box(reports);
    }

    fn account(&mut self, outcome: &mut Outcome) {
        outcome.refusals += u64::from(self.reports.is_empty());
        for report in &self.reports {
            match report {
                ExecutionReport::Fill { maker_account, price, quantity, .. } => {
                    let terms = Terms { ticks: price.0.get() as u32, lots: quantity.get() as u32 };
                    outcome.add_trade(maker_account.0 as usize - 1, terms);
                }
                ExecutionReport::Rejected { .. } => outcome.refusals += 1,
                _ => {}
            }
        }
    }

    fn resting_lots(mut self) -> u64 {
        self.reports.clear();
        self.venue.pull_all(&mut self.reports);
        let lots = |report: &ExecutionReport| match report {
            ExecutionReport::Cancelled { remaining_quantity, .. } => remaining_quantity.get(),
            _ => 0,
        };
        self.reports.iter().map(lots).sum()
    }
}
