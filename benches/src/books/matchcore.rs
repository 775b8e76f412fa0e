//! `matchcore`: one book a bond, requoted with its amend command.
//!
//! It numbers orders itself. The driver keeps those numbers in vectors, which spares it the lookup of a
//! member's id that the other books make.

use std::hint::black_box;

use matchcore::{
    AmendCmd, AmendPatch, CancelCmd, Command, CommandKind, CommandMeta, CommandOutcome, CommandReport,
    LimitOrder, LimitOrderPatch, NewOrder, OrderBook, OrderFlags, OrderId, OrderKind, Price, Quantity,
    QuantityPolicy, SequenceNumber, Side, SubmitCmd, TimeInForce, Timestamp,
};

use super::{Book, Outcome};
use crate::workload::{MAKERS, Message, Terms, Workload};

const NO_ORDER: OrderId = OrderId(u64::MAX);

pub(super) struct Matchcore {
    /// Each with its next sequence number.
    books: Vec<(OrderBook, u64)>,
    /// For each bond and maker, the ids of the bid and the ask, and the ask's price.
    quotes: Vec<([OrderId; 2], u32)>,
    added: Vec<OrderId>,
    outcome: Outcome,
}

fn own_side(side: cedola_protocol::Side) -> Side {
    if side == cedola_protocol::Side::Buy { Side::Buy } else { Side::Sell }
}

fn own_terms(terms: Terms) -> (Price, QuantityPolicy) {
    (Price(terms.ticks.into()), QuantityPolicy::Standard { quantity: Quantity(terms.lots.into()) })
}

impl Matchcore {
    /// The id of the order, unless the command was rejected.
    #[inline]
    fn execute(&mut self, bond: usize, kind: CommandKind) -> Option<OrderId> {
        let (book, next) = &mut self.books[bond];
        let meta = CommandMeta { sequence_number: SequenceNumber(*next), timestamp: Timestamp(*next) };
        *next += 1;
        match black_box(&book.execute(black_box(&Command { meta, kind }))) {
            CommandOutcome::Applied(CommandReport::Submit(effects) | CommandReport::Amend(effects)) => {
                if let Some(matched) = effects.target_order().match_result() {
                    self.outcome.traded_lots += matched.executed_quantity().0;
                }
                Some(effects.target_order().order_id())
            }
            CommandOutcome::Applied(CommandReport::Cancel) => Some(NO_ORDER),
            CommandOutcome::Rejected(_) => None,
        }
    }

    fn require(&mut self, bond: usize, kind: CommandKind) -> OrderId {
        let id = self.execute(bond, kind);
        self.outcome.refusals += u64::from(id.is_none());
        id.unwrap_or(NO_ORDER)
    }

    fn submit(&mut self, bond: usize, side: Side, terms: Terms, tif: TimeInForce) -> OrderId {
        let (price, quantity) = own_terms(terms);
        let order = NewOrder::Limit(LimitOrder::new(price, quantity, OrderFlags::new(side, false, tif)));
        self.require(bond, CommandKind::Submit(SubmitCmd { order }))
    }

    /// Amends the side, or enters it afresh if it has been filled.
    fn requote(&mut self, bond: usize, order_id: OrderId, side: Side, terms: Terms) -> OrderId {
        let (price, quantity) = own_terms(terms);
        let patch =
            AmendPatch::Limit(LimitOrderPatch::new().with_price(price).with_quantity_policy(quantity));
        self.execute(bond, CommandKind::Amend(AmendCmd { order_id, patch }))
            .unwrap_or_else(|| self.submit(bond, side, terms, TimeInForce::Gtc))
    }
}

impl Book for Matchcore {
    fn new(&Workload { bonds, .. }: &Workload) -> Self {
        Self {
            books: (0..bonds).map(|bond| (OrderBook::new(&bond.to_string()), 0)).collect(),
            quotes: vec![([NO_ORDER; 2], u32::MAX); bonds * MAKERS],
            added: Vec::with_capacity(1 << 20),
            outcome: Outcome::default(),
        }
    }

    #[inline]
    fn send(&mut self, message: &Message) {
        match *message {
            Message::Requote { maker, bond, bid, ask } => {
                let (bond, quote) = (usize::from(bond), usize::from(bond) * MAKERS + usize::from(maker));
                let (mut ids, old_ask) = self.quotes[quote];
                // The ask moves first if the new bid would meet it.
                for index in if bid.ticks < old_ask { [0, 1] } else { [1, 0] } {
                    ids[index] =
                        self.requote(bond, ids[index], [Side::Buy, Side::Sell][index], [bid, ask][index]);
                }
                self.quotes[quote] = (ids, ask.ticks);
            }
            Message::Order { bond, side, terms } => {
                self.submit(bond.into(), own_side(side), terms, TimeInForce::Ioc);
            }
            Message::Add { name, side, terms } => {
                let id = self.submit(name.bond.into(), own_side(side), terms, TimeInForce::Gtc);
                self.added.push(id);
            }
            Message::Cancel(name) => {
                let order_id = self.added[name.serial as usize];
                self.require(
                    name.bond.into(),
                    CommandKind::Cancel(CancelCmd { order_id, order_kind: OrderKind::Limit }),
                );
            }
        }
    }

    fn account(&mut self, outcome: &mut Outcome) {
        *outcome = self.outcome;
    }

    fn resting_lots(self) -> u64 {
        let sides =
            self.books.iter().flat_map(|(book, _)| [book.bid_size(usize::MAX), book.ask_size(usize::MAX)]);
        sides.map(|lots| lots.0).sum()
    }
}
