//! Prearranged round trips: a trade that the same two parties soon reverse.

use std::collections::VecDeque;

use cedola_protocol::events::{Trade, TradeCancelled};
use cedola_protocol::{Code, Date, Method, Price, Symbol, Timestamp};
use foldhash::HashMap;

use super::{Now, Pattern, nanoseconds};

/// Only so many of the latest trades of one buyer with one seller are remembered.
const MAX_LEGS: usize = 32;

#[derive(Debug)]
struct Leg {
    trade: u64,
    seq: u64,
    at: Timestamp,
    price: Price,
    qty: u64,
    /// A repo's start and end.
    term: Option<(Date, Date)>,
    is_registered: bool,
}

/// By instrument, buyer and seller.
#[derive(Debug, Default)]
pub(super) struct RoundTrips(HashMap<(Symbol, Code, Code), VecDeque<Leg>>);

impl RoundTrips {
    pub(super) fn traded(&mut self, trade: &Trade, now: &mut Now<'_>) {
        let (&Trade { instrument, buyer, seller, price, .. }, settings) = (trade, now.settings);
        let back = Leg {
            trade: trade.trade,
            seq: now.seq,
            at: trade.at,
            price,
            qty: trade.qty.0,
            term: trade.end.map(|end| (trade.settlement, end)),
            is_registered: trade.method == Method::FromScratch,
        };
        let is_reversed = |out: &Leg| {
            let gap = out.price.billionths().abs_diff(price.billionths());
            back.at.0 - out.at.0 <= nanoseconds(settings.round_trip_seconds)
                && out.term == back.term
                && u128::from(out.qty.abs_diff(back.qty)) * 100
                    <= u128::from(out.qty) * u128::from(settings.round_trip_size_percent)
                && (gap <= settings.round_trip_price_gap.billionths().unsigned_abs()
                    || (out.is_registered && back.is_registered))
        };
        let outward = self.0.get_mut(&(instrument, seller, buyer));
        if let Some(out) = outward.and_then(|legs| legs.remove(legs.iter().rposition(is_reversed)?)) {
            let subject = (Pattern::RoundTrip, buyer.min(seller), Some(buyer.max(seller)), Some(instrument));
            return now.alerts.raise(subject, back.at, &[out.seq, back.seq], || {
                format!(
                    "{seller} bought {} at {} in trade {}, and sold {} back at {price} in trade {}",
                    out.qty, out.price, out.trade, back.qty, back.trade
                )
            });
        }
        let legs = self.0.entry((instrument, buyer, seller)).or_default();
        if legs.len() == MAX_LEGS {
            legs.pop_front();
        }
        legs.push_back(back);
    }

    pub(super) fn cancelled(&mut self, gone: &TradeCancelled) {
        if let Some(legs) = self.0.get_mut(&(gone.instrument, gone.buyer, gone.seller)) {
            legs.retain(|leg| leg.trade != gone.trade);
        }
    }
}
