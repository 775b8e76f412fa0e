//! The life of orders and quotes on a book, apart from their fills.

use cedola_protocol::commands::Command;
use cedola_protocol::events::{Accepted, Cancelled, MatchNews, OrderEnded};
use cedola_protocol::record::Entry;
use cedola_protocol::{MatchStage, Method, Price, Qty, Side, Symbol};

use super::Outbound;
use crate::application::handle::Handle;
use crate::application::rows::{Key, Order};
use crate::application::writing::price_type;
use crate::{Fields, tag};

impl Outbound<'_> {
    pub(super) fn begin_order(&mut self, key: Key, side: Side, qty: Qty, given: Fields<'_>) {
        let (Key::Order(instrument, id) | Key::MidOrder(instrument, id, _)) = key else { return };
        let order = Order::new(given.names(&[tag::ClOrdID]), self.seq, id, qty);
        self.order_report('0', &order, instrument, side)
            .same(given, &[tag::OrdType, tag::Price, tag::TimeInForce]);
        self.memory.orders.insert(key, order);
    }

    /// Another login of the firm has sent something under this id.
    pub(super) fn forget_replaced(&mut self, accepted: &Accepted, entry: &Entry<'_>) {
        let (Some(instrument), id) = (accepted.instrument, accepted.id) else { return };
        let keys = match Command::identify(entry.command).map(|info| info.name) {
            Ok("quote" | "mass_quote") => {
                [Side::Buy, Side::Sell].map(|side| Key::Quote(instrument, id, side))
            }
            Ok("mid_order") => [Side::Buy, Side::Sell].map(|side| Key::MidOrder(instrument, id, side)),
            _ => return,
        };
        keys.into_iter().for_each(|key| self.end_resting(key, None, "replaced"));
    }

    pub(super) fn end_order(&mut self, ended: &OrderEnded) {
        let OrderEnded { instrument, id, unfilled, .. } = *ended;
        match self.asked.map(|asked| asked.command) {
            Some(Command::Order(it)) => {
                self.give_up(Key::Order(instrument, id), instrument, it.side, unfilled, "unfilled")
            }
            Some(Command::MidOrder(it)) => self.give_up(
                Key::MidOrder(instrument, id, it.side),
                instrument,
                it.side,
                unfilled,
                "unfilled",
            ),
            _ => Key::of_order(instrument, id).into_iter().for_each(|key| {
                if self.memory.orders.get(&key).is_some_and(|order| order.since == self.seq) {
                    self.memory.orders.remove(key);
                }
            }),
        }
    }

    /// Part of an order will never trade. If that was all that it had open, it is cancelled.
    fn give_up(&mut self, key: Key, instrument: Symbol, side: Side, Qty(qty): Qty, why: &str) {
        let Some(mut order) = self.memory.orders.remove(key) else { return };
        order.open = order.open.saturating_sub(qty);
        if qty > 0 && order.names.order.is_some() {
            self.cancellation(&order, instrument, side).field(tag::Text, why);
        }
        if order.open > 0 {
            self.memory.orders.insert(key, order);
        }
    }

    pub(super) fn cancel(&mut self, cancelled: &Cancelled) {
        let Cancelled { instrument, id, side, price, qty, reason, .. } = *cancelled;
        let key = if cancelled.method == Method::MidPrice { Key::MidOrder } else { Key::Quote };
        self.end_resting(key(instrument, id, side), Some((price, qty)), reason.as_str());
    }

    /// Forgets it, and tells the login if it is an order or a quote that the login has sent.
    fn end_resting(&mut self, key: Key, terms: Option<(Price, Qty)>, why: &str) {
        if let Key::MidOrder(instrument, _, side) = key {
            return self.give_up(key, instrument, side, Qty(u64::MAX), why);
        }
        let name = self.memory.orders.remove(key).and_then(|it| it.names.order);
        let (Key::Quote(instrument, _, side), Some(name)) = (key, name) else { return };
        let body = self.out.report("AI").field(tag::QuoteID, name).field(tag::QuoteStatus, 6);
        body.instrument(instrument, self.market).field(tag::Side, side);
        if let Some((price, qty)) = terms {
            body.quoted(side, price, Some(qty));
        }
        body.field(tag::TransactTime, self.at).field(tag::Text, why);
    }

    /// Every login of the firm is told of a pending match, since any may answer it.
    pub(super) fn follow_match(&mut self, news: &MatchNews) {
        let MatchNews { instrument, number, stage, counterparty, id, side, price, qty, .. } = *news;
        let key = news.quote_id.map_or(Key::Order(instrument, id), |_| Key::Match(number));
        if let Some(quote_id) = news.quote_id.filter(|_| !self.memory.orders.contains_key(&key)) {
            let quote = self.memory.orders.get(&Key::Quote(instrument, quote_id, side));
            let names = quote.map(|quote| quote.names.clone()).unwrap_or_default();
            self.memory.orders.insert(key, Order::new(names, self.seq, quote_id, qty));
        }
        let known = self.memory.orders.get(&key).cloned();
        let mut order = known.unwrap_or_else(|| Order::new(Default::default(), self.seq, id, qty));
        match stage {
            MatchStage::Pending => {
                let is_yield = self.market.is_yield(instrument);
                self.order_report('D', &order, instrument, side)
                    .field(tag::QuoteRespID, Handle { letter: 'M', number, id, party: counterparty })
                    .parties(None, Some(counterparty))
                    .field(tag::LastQty, qty)
                    .field(tag::LastPx, price)
                    .field(tag::PriceType, price_type(is_yield))
                    .financing(Some(news.start), Some(news.end))
                    .field(tag::ExpireTime, news.expires)
                    .field(tag::Text, "pending");
            }
            MatchStage::Accepted | MatchStage::TimedOut if news.quote_id.is_some() => {
                self.filling = self.memory.orders.remove(key)
            }
            MatchStage::Accepted | MatchStage::TimedOut => {}
            _ => {
                order.open = order.open.saturating_sub(qty.0);
                let why = news.reason.map_or(stage.to_string(), |ground| format!("{stage} ground={ground}"));
                let handle = Handle { letter: 'M', number, id, party: counterparty };
                self.cancellation(&order, instrument, side)
                    .field(tag::QuoteRespID, handle)
                    .field(tag::Text, why);
                if self.memory.orders.remove(key).is_some() && order.open > 0 {
                    self.memory.orders.insert(key, order);
                }
            }
        }
    }

    /// The close or a restart has emptied the books. After a power cut, no event may have said so.
    pub(super) fn forget_resting(&mut self, why: &str) {
        let rests = |key: &Key| matches!(key, Key::Quote(..) | Key::MidOrder(..) | Key::Registration(_));
        let keys: Vec<_> = self.memory.orders.keys().copied().filter(rests).collect();
        keys.into_iter().for_each(|key| self.end_resting(key, None, why));
    }
}
