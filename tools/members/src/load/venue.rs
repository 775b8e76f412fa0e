//! Requests to a real venue, through the members' own client.

use std::time::Instant;

use cedola_protocol::client::Client;
use cedola_protocol::commands::{MassQuote, Order, Quote};
use cedola_protocol::events::{Event, Listing};
use cedola_protocol::{Group, Price, Qty, QuoteEntry, QuoteSide, Side, Symbol};

use super::Target;
use crate::{Error, PATIENCE};

/// The number of quotes in each mass quote.
pub const QUOTES_PER_MESSAGE: usize = 50;
/// A series of quotes comes back to the same prices after so many rounds of its instruments.
const SPREADS: usize = 5;
/// The number of asks that are kept ahead of the orders. Twice as many ids are in use.
const ASKS: u64 = 32;

/// So many ticks from the reference price.
pub(super) fn price(listing: &Listing, ticks: i64) -> Price {
    let tick = listing.limits.tick.map_or(1, Price::billionths);
    Price::from_billionths((listing.reference_price.billionths() / tick + ticks) * tick)
}

/// The least quantity that can rest on one side alone.
pub(super) fn lot(listing: &Listing) -> Qty {
    listing.limits.min_single.max(listing.limits.min_quote).unwrap_or(Qty(1))
}

/// The instrument, the bid and the ask of a quote in a series that goes round `listings`.
pub(super) fn nth_quote(listings: &[Listing], n: usize) -> (Symbol, [QuoteSide; 2]) {
    let listing = &listings[n % listings.len()];
    let ticks = 1 + (n / listings.len() % SPREADS) as i64;
    let qty = listing.limits.min_quote.unwrap_or_default();
    (listing.instrument, [-ticks, ticks].map(|ticks| QuoteSide::new(price(listing, ticks), qty)))
}

/// That series, worked out beforehand.
#[derive(Debug)]
pub(super) struct Series(Vec<QuoteEntry>);

impl Series {
    pub(super) fn new(listings: &[Listing]) -> Self {
        let entry = |n| {
            let (instrument, [bid, ask]) = nth_quote(listings, n);
            QuoteEntry { instrument, id: 1, bid: Some(bid), ask: Some(ask) }
        };
        Self((0..SPREADS * listings.len() + QUOTES_PER_MESSAGE).map(entry).collect())
    }

    /// A message's worth, from the `n`th on.
    fn entries(&self, n: usize) -> &[QuoteEntry] {
        &self.0[n % (self.0.len() - QUOTES_PER_MESSAGE)..][..QUOTES_PER_MESSAGE]
    }

    pub(super) fn mass_quote(&self, n: usize) -> MassQuote<'_> {
        MassQuote { quotes: Group::new(self.entries(n)), ..Default::default() }
    }
}

/// Takes events until `pick` makes something of one, or there are no more. A rejection is an error.
fn take<T>(client: &mut Client, pick: impl Fn(&Event<'_>) -> Option<T>) -> Result<Option<T>, Error> {
    while let Some(event) = client.try_receive()? {
        if let Event::Rejected(rejected) = event {
            return Err(Error::Rejected(rejected.reason));
        } else if let Some(picked) = pick(&event) {
            return Ok(Some(picked));
        }
    }
    Ok(None)
}

/// As [`take`], but waits for it.
pub(super) fn wait_for<T>(client: &mut Client, pick: impl Fn(&Event<'_>) -> Option<T>) -> Result<T, Error> {
    let start = Instant::now();
    loop {
        match take(client, &pick)? {
            Some(picked) => return Ok(picked),
            None if start.elapsed() > PATIENCE => return Err(Error::NoAnswer),
            None => std::thread::yield_now(),
        }
    }
}

pub(super) fn acceptance(event: &Event<'_>) -> Option<()> {
    matches!(event, Event::Accepted(_)).then_some(())
}

/// Whether the order that has ended traded.
pub(super) fn order_end(event: &Event<'_>) -> Option<bool> {
    if let Event::OrderEnded(ended) = event { Some(ended.filled > Qty(0)) } else { None }
}

/// Members that send in turn. Only the one with the oldest request is listened to, so the generator's
/// own cost does not grow with their number.
#[derive(Debug)]
struct Rota<'a> {
    members: &'a mut [Client],
    sent: usize,
    flushed: usize,
    answered: usize,
}

impl<'a> Rota<'a> {
    fn new(members: &'a mut [Client]) -> Self {
        Self { members, sent: 0, flushed: 0, answered: 0 }
    }

    /// The next to send: its place, how many it has sent before, and its client.
    fn sender(&mut self) -> (usize, usize, &mut Client) {
        let (member, before) = (self.sent % self.members.len(), self.sent / self.members.len());
        self.sent += 1;
        (member, before, &mut self.members[member])
    }

    fn flush(&mut self) -> Result<(), Error> {
        let (first, count) = (std::mem::replace(&mut self.flushed, self.sent), self.members.len());
        Ok((first..self.sent).take(count).try_for_each(|request| self.members[request % count].flush())?)
    }

    fn awaited(&mut self) -> &mut Client {
        &mut self.members[self.answered % self.members.len()]
    }
}

/// Two-sided quotes that move both sides and never trade, answered by their acknowledgements.
#[derive(Debug)]
pub struct Quotes<'a> {
    makers: Rota<'a>,
    series: Series,
    /// How far apart in the series two makers are: one instrument and one spread.
    stride: usize,
    per_request: usize,
    /// Of the oldest request's quotes.
    accepted: usize,
}

impl<'a> Quotes<'a> {
    /// One a request. The makers go round `listings`, which are quoted in price. Neither is empty.
    pub fn new(makers: &'a mut [Client], listings: &[Listing]) -> Self {
        let (series, stride) = (Series::new(listings), listings.len() + 1);
        Self { makers: Rota::new(makers), series, stride, per_request: 1, accepted: 0 }
    }

    /// The same as mass quotes, each answered by the last of its acknowledgements.
    pub fn mass(makers: &'a mut [Client], listings: &[Listing]) -> Self {
        Self { per_request: QUOTES_PER_MESSAGE, ..Self::new(makers, listings) }
    }
}

impl Target for Quotes<'_> {
    fn window(&self) -> u64 {
        (20_000 / self.per_request) as u64
    }

    fn send(&mut self) -> Result<(), Error> {
        let (member, before, maker) = self.makers.sender();
        let n = member * self.stride + before * self.per_request;
        if self.per_request == 1 {
            let QuoteEntry { instrument, id, bid, ask } = self.series.entries(n)[0];
            maker.queue(Quote { instrument, id, bid, ask, ..Default::default() })?;
        } else {
            maker.queue(self.series.mass_quote(n))?;
        }
        Ok(())
    }

    fn flush(&mut self) -> Result<(), Error> {
        self.makers.flush()
    }

    fn answered(&mut self) -> Result<bool, Error> {
        let maker = self.makers.awaited();
        while self.accepted < self.per_request {
            let Some(()) = take(maker, acceptance)? else { return Ok(false) };
            self.accepted += 1;
        }
        (self.accepted, self.makers.answered) = (0, self.makers.answered + 1);
        Ok(true)
    }
}

/// Orders that each make one trade, answered by its confirmation.
#[derive(Debug)]
pub struct Orders<'a> {
    maker: &'a mut Client,
    takers: Rota<'a>,
    listing: Listing,
    /// The number of asks entered so far, and of the orders that each fills.
    asks: u64,
    orders_per_ask: u64,
}

impl<'a> Orders<'a> {
    /// `maker` keeps asks on `listing`, which is quoted in price, and `takers` buy from them in turn.
    pub fn new(maker: &'a mut Client, takers: &'a mut [Client], listing: Listing) -> Result<Self, Error> {
        let orders_per_ask = listing.limits.max_qty.map_or(1_000, |most| most.0 / lot(&listing).0);
        let mut orders = Self { maker, takers: Rota::new(takers), listing, asks: 0, orders_per_ask };
        for _ in 0..ASKS {
            orders.add_ask()?;
            wait_for(orders.maker, acceptance)?;
        }
        Ok(orders)
    }

    /// The ask that last had this id has traded by now, since the window is only half of those ahead.
    fn add_ask(&mut self) -> Result<(), Error> {
        let qty = Qty(self.orders_per_ask * lot(&self.listing).0);
        let (ask, id) = (Some(QuoteSide::new(price(&self.listing, 1), qty)), 1 + self.asks % (2 * ASKS));
        self.asks += 1;
        self.maker.send(Quote { instrument: self.listing.instrument, id, ask, ..Default::default() })?;
        Ok(())
    }
}

impl Target for Orders<'_> {
    fn window(&self) -> u64 {
        ASKS / 2 * self.orders_per_ask
    }

    fn send(&mut self) -> Result<(), Error> {
        if (self.takers.sent as u64 + 1).is_multiple_of(self.orders_per_ask) {
            self.add_ask()?;
            self.tidy()?;
        }
        let (instrument, price, qty) = (self.listing.instrument, price(&self.listing, 1), lot(&self.listing));
        self.takers.sender().2.queue(Order {
            instrument,
            side: Side::Buy,
            price,
            qty,
            ..Default::default()
        })?;
        Ok(())
    }

    fn flush(&mut self) -> Result<(), Error> {
        self.takers.flush()
    }

    fn answered(&mut self) -> Result<bool, Error> {
        let Some(traded) = take(self.takers.awaited(), order_end)? else { return Ok(false) };
        self.takers.answered += 1;
        if traded { Ok(true) } else { Err(Error::Unfilled) }
    }

    fn tidy(&mut self) -> Result<(), Error> {
        take(self.maker, |_| None::<()>).map(drop)
    }
}
