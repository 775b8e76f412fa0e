//! Requests to a real venue, through the members' own client.

use cedola_protocol::client::Client;
use cedola_protocol::commands::{Order, Quote};
use cedola_protocol::events::{Event, Listing};
use cedola_protocol::{Price, Qty, QuoteSide, Side, Symbol};

use super::Target;
use crate::{Error, PATIENCE};

/// So many ticks from the reference price.
fn price(listing: &Listing, ticks: i64) -> Price {
    let tick = listing.limits.tick.map_or(1, Price::billionths);
    Price::from_billionths((listing.reference_price.billionths() / tick + ticks) * tick)
}

/// The instrument, the bid and the ask of a quote in a series that goes round `listings`.
pub(super) fn nth_quote(listings: &[Listing], n: usize) -> (Symbol, [QuoteSide; 2]) {
    let listing = &listings[n % listings.len()];
    let (ticks, qty) = (1 + (n / listings.len() % 5) as i64, listing.limits.min_quote.unwrap_or_default());
    (listing.instrument, [-ticks, ticks].map(|ticks| QuoteSide::new(price(listing, ticks), qty)))
}

/// Takes events until one is `wanted` or there are no more. A rejection is an error.
fn take(client: &mut Client, wanted: impl Fn(&Event<'_>) -> bool) -> Result<bool, Error> {
    while let Some(event) = client.try_receive()? {
        match event {
            Event::Rejected(rejected) => return Err(Error::Rejected(rejected.reason)),
            Event::OrderEnded(ended) if ended.filled == Qty(0) => return Err(Error::Unfilled),
            event if wanted(&event) => return Ok(true),
            _ => {}
        }
    }
    Ok(false)
}

/// Two-sided quotes that move both sides and never trade, answered by their acknowledgements.
#[derive(Debug)]
pub struct Quotes<'a> {
    maker: &'a mut Client,
    listings: &'a [Listing],
    sent: usize,
}

impl<'a> Quotes<'a> {
    /// Goes round `listings`, which are quoted in price and not empty.
    pub fn new(maker: &'a mut Client, listings: &'a [Listing]) -> Self {
        Self { maker, listings, sent: 0 }
    }
}

impl Target for Quotes<'_> {
    fn send(&mut self) -> Result<(), Error> {
        self.sent += 1;
        let (instrument, sides) = nth_quote(self.listings, self.sent);
        let [bid, ask] = sides.map(Some);
        self.maker.send(Quote { instrument, id: 1, bid, ask, ..Default::default() })?;
        Ok(())
    }

    fn answered(&mut self) -> Result<bool, Error> {
        take(self.maker, |event| matches!(event, Event::Accepted(_)))
    }
}

/// Orders that each make one trade, answered by its confirmation.
#[derive(Debug)]
pub struct Orders<'a> {
    maker: &'a mut Client,
    taker: &'a mut Client,
    listing: Listing,
    /// What the maker's ask has left.
    offered: u64,
}

impl<'a> Orders<'a> {
    /// `maker` keeps an ask on `listing`, which is quoted in price, and `taker` buys from it.
    pub fn new(maker: &'a mut Client, taker: &'a mut Client, listing: Listing) -> Result<Self, Error> {
        let mut orders = Self { maker, taker, listing, offered: 0 };
        orders.refill()?;
        Ok(orders)
    }

    fn refill(&mut self) -> Result<(), Error> {
        let qty = self.listing.limits.max_qty.unwrap_or_default();
        let ask = Some(QuoteSide::new(price(&self.listing, 1), qty));
        self.maker.send(Quote { instrument: self.listing.instrument, id: 1, ask, ..Default::default() })?;
        self.offered = qty.0;
        let start = std::time::Instant::now();
        while !take(self.maker, |event| matches!(event, Event::Accepted(_)))? {
            if start.elapsed() > PATIENCE {
                return Err(Error::NoAnswer);
            }
        }
        Ok(())
    }
}

impl Target for Orders<'_> {
    fn send(&mut self) -> Result<(), Error> {
        let Listing { instrument, limits, .. } = self.listing;
        if self.offered < limits.max_qty.unwrap_or_default().0 / 2 {
            self.refill()?;
        }
        let qty = limits.min_trade.unwrap_or_default();
        self.offered -= qty.0;
        self.taker.send(Order {
            instrument,
            side: Side::Buy,
            price: price(&self.listing, 1),
            qty,
            ..Default::default()
        })?;
        Ok(())
    }

    fn answered(&mut self) -> Result<bool, Error> {
        take(self.taker, |event| matches!(event, Event::Fill(_)))
    }

    fn tidy(&mut self) -> Result<(), Error> {
        take(self.maker, |_| false).map(drop)
    }
}
