//! `orderbook-rs`: one book a bond, requoted with `update_order`.

use std::hint::black_box;
use std::sync::{Arc, Mutex};

use orderbook_rs::{DefaultOrderBook, Id, Side, TimeInForce, TradeResult};
use pricelevel::{OrderUpdate, Price, Quantity};

use super::{Book, Outcome};
use crate::workload::{MAKERS, Message, Terms, Workload};

pub(super) struct OrderbookRs {
    books: Vec<DefaultOrderBook>,
    /// The prices of the last bid and ask, for each bond and maker.
    prices: Vec<[u32; 2]>,
    outcome: Arc<Mutex<Outcome>>,
    refusals: u64,
}

fn own_side(side: cedola_protocol::Side) -> Side {
    if side == cedola_protocol::Side::Buy { Side::Buy } else { Side::Sell }
}

impl OrderbookRs {
    /// Whether the order was taken. One that cannot be filled whole counts as not.
    fn add(&self, bond: u16, id: Id, side: Side, terms: Terms, tif: TimeInForce) -> bool {
        let book = &self.books[usize::from(bond)];
        black_box(book.add_limit_order(id, terms.ticks.into(), terms.lots.into(), side, tif, None)).is_ok()
    }

    /// Updates the side, or enters it afresh if it has been filled.
    fn requote(&mut self, bond: u16, order_id: Id, side: Side, terms: Terms, old_ticks: u32) {
        let (new_price, new_quantity) = (Price::new(terms.ticks.into()), Quantity::new(terms.lots.into()));
        let update = if terms.ticks == old_ticks {
            OrderUpdate::UpdateQuantity { order_id, new_quantity }
        } else {
            OrderUpdate::UpdatePriceAndQuantity { order_id, new_price, new_quantity }
        };
        if !matches!(black_box(self.books[usize::from(bond)].update_order(update)), Ok(Some(_))) {
            self.refusals += u64::from(!self.add(bond, order_id, side, terms, TimeInForce::Gtc));
        }
    }
}

impl Book for OrderbookRs {
    fn new(&Workload { bonds, .. }: &Workload) -> Self {
        let outcome = Arc::<Mutex<Outcome>>::default();
        let book = |bond: usize| {
            let (mut book, outcome) = (DefaultOrderBook::new(&bond.to_string()), outcome.clone());
            book.set_trade_listener(Arc::new(move |result: &TradeResult| {
                for trade in result.match_result.trades().as_vec() {
                    let terms = Terms {
                        ticks: trade.price().as_u128() as u32,
                        lots: trade.quantity().as_u64() as u32,
                    };
                    let maker = (0..2 * MAKERS).find(|&id| Id::from_u64(id as u64) == trade.maker_order_id());
                    outcome
                        .lock()
                        .expect("nothing panics")
                        .add_trade(maker.expect("only quotes rest") / 2, terms);
                }
            }));
            book
        };
        let books = (0..bonds).map(book).collect();
        Self { books, prices: vec![[0, u32::MAX]; bonds * MAKERS], outcome, refusals: 0 }
    }

    fn send(&mut self, message: &Message) {
        match *message {
            Message::Requote { maker, bond, bid, ask } => {
                let prices = &mut self.prices[usize::from(bond) * MAKERS + usize::from(maker)];
                let old = std::mem::replace(prices, [bid.ticks, ask.ticks]);
                // The ask moves first if the new bid would meet it.
                for index in if bid.ticks < old[1] { [0, 1] } else { [1, 0] } {
                    let id = Id::from_u64(2 * u64::from(maker) + index as u64);
                    self.requote(bond, id, [Side::Buy, Side::Sell][index], [bid, ask][index], old[index]);
                }
            }
            Message::Order { bond, side, terms } => {
                self.add(bond, Id::from_u64(u64::MAX), own_side(side), terms, TimeInForce::Ioc);
            }
            Message::Add { name, side, terms } => {
                self.refusals += u64::from(!self.add(
                    name.bond,
                    Id::from_u64(name.id),
                    own_side(side),
                    terms,
                    TimeInForce::Gtc,
                ));
            }
            Message::Cancel(name) => {
                let cancelled =
                    black_box(self.books[usize::from(name.bond)].cancel_order(Id::from_u64(name.id)));
                self.refusals += u64::from(!matches!(cancelled, Ok(Some(_))));
            }
        }
    }

    fn account(&mut self, outcome: &mut Outcome) {
        *outcome = Outcome { refusals: self.refusals, ..*self.outcome.lock().expect("nothing panics") };
    }

    fn resting_lots(self) -> u64 {
        let orders = self.books.iter().flat_map(DefaultOrderBook::get_all_orders);
        orders.map(|order| order.visible_quantity().as_u64()).sum()
    }
}
