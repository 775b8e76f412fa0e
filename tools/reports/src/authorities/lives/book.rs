//! Quotes, orders, mid-price orders and indications.

use std::collections::hash_map::Entry;

use cedola_protocol::commands::Command;
use cedola_protocol::events::{Cancelled, Fill, OrderEnded};
use cedola_protocol::{CancelReason, Code, Method, QuoteEntry, Side, Symbol, TimeInForce};

use super::{Change, Listener, Lives, Now, Order, Resting, SIDES, Sort, place};
use crate::Error;

impl Order {
    /// Takes a quantity off a resting side, which may refill it and so send it to the back.
    pub(super) fn give_up<L>(&mut self, qty: u64, now: &Now<'_, '_, L>) {
        (self.left, self.shown) = (self.left.saturating_sub(qty), self.shown.saturating_sub(qty));
        if self.sort == Sort::Quote
            && self.shown < self.left
            && let Some(listing) = now.step.market.listing(&self.instrument)
        {
            let (limits, is_repo) = (listing.limits, listing.form.is_some());
            let least = [limits.min_quote, if is_repo { limits.min_trade } else { limits.min_quote }];
            let [to_rest, to_show] = least.map(|it| it.unwrap_or_default().0);
            if self.left >= to_rest && self.shown < to_show {
                (self.shown, self.priority) = (self.show.min(self.left), Some(now.at));
            }
        }
    }
}

/// Puts sides in place of those that rest under this id, or tells of their rejection.
#[inline]
fn replace<L: Listener>(
    resting: &mut Resting,
    now: &mut Now<'_, '_, L>,
    (instrument, id): (Symbol, u64),
    accepted: bool,
    given: impl Fn(&Now<'_, '_, L>, Side) -> Option<Order>,
) -> Result<(), Error> {
    if !accepted {
        return SIDES.into_iter().try_for_each(|side| given(now, side).map_or(Ok(()), |it| now.reject(it)));
    }
    let key = (now.sender, instrument, id);
    let sides = resting.entry(key).or_default();
    for (side, held) in SIDES.into_iter().zip(&mut *sides) {
        match (held.as_mut(), given(now, side)) {
            (_, None) => now.end(held.take(), Change::Cancelled)?,
            (None, Some(new)) => *held = Some(now.begin(new, Change::New)?),
            (Some(old), Some(mut new)) => {
                (new.id, new.reserved) = (old.id, old.reserved);
                let has_not_grown = new.left <= old.left && new.shown <= old.shown;
                if new.sort == Sort::Quote && new.price == old.price && has_not_grown {
                    new.priority = old.priority;
                }
                // A side that is sent again as it stands has not been modified.
                if new != *old {
                    *old = new;
                    now.tell(old, Change::Replaced)?;
                }
            }
        }
    }
    if sides.iter().all(Option::is_none) {
        resting.remove(&key);
    }
    Ok(())
}

/// Works on one resting side, and forgets it once nothing is left of it.
pub(super) fn with_side(
    resting: &mut Resting,
    key: (Code, Symbol, u64),
    side: Side,
    change: impl FnOnce(&mut Order),
) -> Option<Order> {
    let Entry::Occupied(mut entry) = resting.entry(key) else { return None };
    let held = &mut entry.get_mut()[place(side)];
    change(held.as_mut()?);
    let order = *held;
    held.take_if(|it| it.left + it.reserved == 0);
    if entry.get().iter().all(Option::is_none) {
        entry.remove();
    }
    order
}

impl<L: Listener> Now<'_, '_, L> {
    pub(super) fn reject(&mut self, order: Order) -> Result<(), Error> {
        self.begin(Order { left: 0, shown: 0, priority: None, ..order }, Change::Rejected).map(drop)
    }
}

impl Lives<'_> {
    #[inline]
    pub(super) fn quote<L: Listener>(
        &mut self,
        now: &mut Now<'_, '_, L>,
        entry: &QuoteEntry,
        ccp_only: bool,
        accepted: bool,
    ) -> Result<(), Error> {
        replace(&mut self.quotes, now, (entry.instrument, entry.id), accepted, |now, side| {
            let given = if side == Side::Buy { entry.bid } else { entry.ask };
            Some(Order { ccp_only, ..now.offer(Sort::Quote, entry.instrument, side, given?) })
        })
    }

    pub(super) fn answered<L: Listener>(
        &mut self,
        now: &mut Now<'_, '_, L>,
        command: &Command<'_>,
        accepted: bool,
    ) -> Result<(), Error> {
        let order = match command {
            Command::Order(it) => {
                self.sign(now, it.request, it.codes);
                now.order(Sort::Order(it.tif), it.instrument, it.side, Some(it.price), it.qty.0)
            }
            Command::MidOrder(it) => {
                self.sign(now, it.request, it.codes);
                let mut order =
                    now.order(Sort::MidOrder(it.tif), it.instrument, it.side, Some(it.price), it.qty.0);
                order.least = it.min_fill.map(|least| least.0);
                if it.tif == TimeInForce::FillAndStore {
                    order.priority = Some(now.at);
                    let given = |_: &Now<'_, '_, L>, side| (side == it.side).then_some(order);
                    return replace(&mut self.mid_orders, now, (it.instrument, it.id), accepted, given);
                }
                order
            }
            Command::Indicate(it) => {
                self.sign(now, it.request, it.codes);
                return replace(&mut self.indications, now, (it.instrument, it.id), accepted, |now, side| {
                    let offer =
                        now.offer(Sort::Indication, it.instrument, side, [it.bid, it.ask][place(side)]?);
                    Some(Order { least: it.min_qty.map(|least| least.0), ..offer })
                });
            }
            _ => return self.negotiated(now, command, accepted),
        };
        if !accepted {
            return now.reject(order);
        }
        self.incoming = Some(now.begin(Order { priority: Some(now.at), ..order }, Change::New)?);
        Ok(())
    }

    /// The order behind a fill in a book, as the fill leaves it.
    pub(super) fn reduce<L>(
        &mut self,
        now: &Now<'_, '_, L>,
        fill: &Fill,
        is_aggressor: bool,
    ) -> Option<Order> {
        if let Some(order) = self.incoming.as_mut().filter(|_| is_aggressor && !fill.quote) {
            order.left = fill.left.0;
            return Some(*order);
        }
        let resting = if fill.quote { &mut self.quotes } else { &mut self.mid_orders };
        with_side(resting, (fill.participant, fill.instrument, fill.id), fill.side, |order| {
            if is_aggressor && order.priority == Some(now.at) && order.owner == now.sender {
                order.shown = order.show.min(fill.left.0);
            } else {
                order.give_up(fill.qty.0, now);
            }
            order.left = fill.left.0;
        })
    }

    pub(super) fn order_ended<L: Listener>(
        &mut self,
        now: &mut Now<'_, '_, L>,
        ended: &OrderEnded,
    ) -> Result<(), Error> {
        let Some(order) = self.incoming.take() else { return Ok(()) };
        let order = Order { left: 0, reserved: ended.pending.0, ..order };
        if order.reserved > 0 {
            self.pending.orders.insert(order.id, order);
        }
        now.end((ended.unfilled.0 > 0).then_some(order), Change::Expired)
    }

    pub(super) fn cancelled<L: Listener>(
        &mut self,
        now: &mut Now<'_, '_, L>,
        news: &Cancelled,
    ) -> Result<(), Error> {
        let resting = if news.method == Method::MidPrice { &mut self.mid_orders } else { &mut self.quotes };
        let mut reserved = 0;
        let order = with_side(resting, (news.participant, news.instrument, news.id), news.side, |order| {
            (order.left, reserved) = (0, std::mem::take(&mut order.reserved));
        });
        let change = match news.reason {
            CancelReason::Requested => Change::Cancelled,
            CancelReason::Close | CancelReason::CutOff => Change::Expired,
            _ => Change::CancelledByVenue,
        };
        now.end(order.map(|order| Order { reserved, ..order }), change)
    }
}
