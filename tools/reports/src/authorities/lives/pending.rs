//! Bilateral repo matches, which keep a part of an order and of a quote alive until they are answered.

use cedola_protocol::events::MatchNews;
use cedola_protocol::{MatchStage, Timestamp};
use foldhash::HashMap;

use super::book::with_side;
use super::{Change, Listener, Lives, Now, Order, OrderId, Sort, place};
use crate::{Error, Step};

#[derive(Default)]
pub(super) struct Pending {
    /// The order, and the quote side as it was when they met.
    matches: HashMap<u64, (OrderId, Order)>,
    pub(super) orders: HashMap<OrderId, Order>,
}

impl Lives<'_> {
    /// A match that an outage has carried past its day can never trade, so it ends with that day.
    pub(in crate::authorities) fn end_day<L: Listener>(
        self,
        step: &Step<'_>,
        at: Timestamp,
        listener: &mut L,
    ) -> Result<(), Error> {
        let now =
            &mut Now { step, listener, at, sender: Default::default(), codes: Default::default(), begun: 0 };
        let Pending { matches, orders } = self.pending;
        let mut open: Vec<_> = matches.into_iter().map(|(number, (_, quote))| (number, quote)).collect();
        open.extend(orders.into_values().map(|order| (0, order)));
        open.sort_unstable_by_key(|(number, order)| (order.id, *number));
        open.dedup_by_key(|(_, order)| order.id);
        open.into_iter()
            .try_for_each(|(_, order)| now.end(Some(Order { reserved: 0, ..order }), Change::Expired))
    }

    /// Takes the news for the quote's owner.
    pub(super) fn matched<L: Listener>(
        &mut self,
        now: &mut Now<'_, '_, L>,
        news: &MatchNews,
    ) -> Result<(), Error> {
        let (key, qty) = ((news.participant, news.instrument, news.quote_id.unwrap_or_default()), news.qty.0);
        if news.stage == MatchStage::Pending {
            // With no incoming order it is a reminder after a restart.
            let Some(taker) = &mut self.incoming else { return Ok(()) };
            (taker.left, taker.reserved) = (taker.left.saturating_sub(qty), taker.reserved + qty);
            // The order keeps its codes even where the quote has not been followed.
            let unknown = now.order(Sort::Quote, news.instrument, news.side, Some(news.price), qty);
            let mut met = Order { owner: news.participant, codes: Default::default(), ..unknown };
            let quote = with_side(&mut self.quotes, key, news.side, |quote| {
                met = *quote;
                quote.give_up(qty, now);
                quote.reserved += qty;
            });
            self.pending.matches.insert(news.number, (taker.id, met));
            return quote.map_or(Ok(()), |quote| now.tell(&quote, Change::ReplacedByVenue));
        }
        let Some((taker, met)) = self.pending.matches.remove(&news.number) else { return Ok(()) };
        let order = self.pending.orders.remove(&taker).map(|it| Order { reserved: it.reserved - qty, ..it });
        self.pending.orders.extend(order.filter(|it| it.reserved > 0).map(|it| (taker, it)));
        let quote = with_side(&mut self.quotes, key, news.side, |quote| {
            if quote.id == met.id {
                quote.reserved = quote.reserved.saturating_sub(qty);
            }
            if news.returned {
                (quote.left, quote.shown) = (quote.left + qty, (quote.shown + qty).min(quote.show));
                quote.priority = quote.priority.min(met.priority);
            }
        });
        let quote =
            quote.filter(|it| it.id == met.id).unwrap_or(Order { left: 0, shown: 0, reserved: 0, ..met });
        let change = match news.stage {
            MatchStage::Refused => Change::Cancelled,
            MatchStage::Cancelled => Change::CancelledByVenue,
            _ => {
                self.agreed[place(news.side)] = Some(Order { codes: met.codes, price: met.price, ..quote });
                self.agreed[place(news.side.opposite())] = order;
                return Ok(());
            }
        };
        now.end(order, change)?;
        now.tell(&quote, if quote.left + quote.reserved > 0 { Change::ReplacedByVenue } else { change })
    }
}
