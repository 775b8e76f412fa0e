//! Market makers and price takers who trade with each other through a venue's sockets.

use std::net::SocketAddr;
use std::time::{Duration, Instant};

use cedola_protocol::client::{Client, Market};
use cedola_protocol::commands::{MassQuote, Order, Ping};
use cedola_protocol::events::{Event, Listing};
use cedola_protocol::{
    Date, Group, InstrumentState, Phase, Price, Qty, QuoteEntry, QuoteSide, Role, Side, TimeInForce, User,
};

use crate::curve::Curve;
use crate::{Error, Latencies, PATIENCE, latencies};

/// One step in this many is an order.
const STEPS_PER_ORDER: u32 = 60;
const QUOTES_PER_STEP: usize = 4;
/// A maker has one quote on each instrument. Orders have higher ids.
const QUOTE_ID: u64 = 1;
/// A member spins this long for an answer, so that its own wake-up is not in the measurement.
const SPIN: Duration = Duration::from_micros(500);

/// A login for a simulated member.
#[derive(Clone)]
pub struct Seat {
    user: User,
    password: String,
    role: Role,
}

impl Seat {
    /// A price taker sends orders, and any other role quotes.
    pub fn new(user: User, password: String, role: Role) -> Self {
        Self { user, password, role }
    }
}

impl std::fmt::Debug for Seat {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Seat").field("user", &self.user).finish_non_exhaustive()
    }
}

/// What the members have been told.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Tally {
    /// Quotes that were accepted.
    pub quotes: u64,
    /// Trades that were confirmed.
    pub trades: u64,
    /// Quotes and orders that were rejected.
    pub rejected: u64,
    /// From sending quotes to their first answer.
    pub quote_latency: Latencies,
    /// From sending an order to the confirmation of its first trade.
    pub trade_latency: Latencies,
}

#[derive(Debug)]
struct Member {
    client: Client,
    /// The next instrument to quote. Each maker goes round all of them, so no quote grows stale.
    next: usize,
}

/// Simulated members, all on the caller's thread.
#[derive(Debug)]
pub struct Crowd {
    makers: Vec<Member>,
    takers: Vec<Member>,
    curve: Curve,
    random: fastrand::Rng,
    tally: Tally,
    /// The day on which the makers last quoted everything.
    quoted_on: Option<Date>,
    steps: u32,
}

impl Crowd {
    /// Logs every member in.
    pub fn connect(address: SocketAddr, seats: &[Seat], seed: u64) -> Result<Self, Error> {
        let (mut makers, mut takers) = (Vec::new(), Vec::new());
        for (index, Seat { user, password, role }) in seats.iter().enumerate() {
            let client = Client::connect(address, &user.to_str(), password)
                .map_err(|cause| Error::Login(*user, cause))?;
            let members = if *role == Role::PriceTaker { &mut takers } else { &mut makers };
            members.push(Member { client, next: index * 17 });
        }
        let tally = Tally {
            quotes: 0,
            trades: 0,
            rejected: 0,
            quote_latency: latencies(),
            trade_latency: latencies(),
        };
        let (curve, random) = (Curve::default(), fastrand::Rng::with_seed(seed));
        Ok(Self { makers, takers, curve, random, tally, quoted_on: None, steps: 0 })
    }

    /// What the members have been told so far.
    pub fn tally(&self) -> &Tally {
        &self.tally
    }

    /// Has one member send a few quotes or an order on the `market` that the feed shows, and waits for
    /// the answer. Call it some hundreds of times a second.
    pub fn step(&mut self, market: &Market) -> Result<(), Error> {
        for member in self.makers.iter_mut().chain(&mut self.takers) {
            while let Some(event) = member.client.try_receive()? {
                self.tally.count(&event);
            }
        }
        let Some(day) = market.phase().filter(|day| day.phase == Phase::Open) else { return Ok(()) };
        let trades = |listing: &&Listing| {
            listing.state == InstrumentState::Trading && listing.maturity > day.settlement
        };
        let listings: Vec<_> =
            market.instruments().map(|instrument| &instrument.listing).filter(trades).collect();
        if listings.is_empty() || self.makers.is_empty() {
            return Ok(());
        }
        self.curve.wander(&mut self.random);
        self.steps += 1;
        if self.quoted_on.replace(day.trade_date) != Some(day.trade_date) {
            self.steps = 0;
            for maker in 0..self.makers.len() {
                for _ in 0..listings.len().div_ceil(QUOTES_PER_STEP) {
                    self.quote(maker, &listings, day.settlement)?;
                }
            }
        }
        if self.steps.is_multiple_of(STEPS_PER_ORDER) && !self.takers.is_empty() {
            let listing = listings[self.random.usize(..listings.len())];
            return self.order(listing, day.settlement);
        }
        self.quote(self.steps as usize % self.makers.len(), &listings, day.settlement)
    }

    fn quote(&mut self, maker: usize, listings: &[&Listing], settlement: Date) -> Result<(), Error> {
        let entries: [_; QUOTES_PER_STEP] = std::array::from_fn(|_| {
            self.makers[maker].next += 1;
            let listing = listings[self.makers[maker].next % listings.len()];
            let (bid, ask) = self.curve.two_way(listing, settlement, self.random.i64(3..=12));
            let (bid, ask) = (self.side(listing, bid), self.side(listing, ask));
            QuoteEntry { instrument: listing.instrument, id: QUOTE_ID, bid: Some(bid), ask: Some(ask) }
        });
        let (client, sent) = (&mut self.makers[maker].client, Instant::now());
        let number = client.send(MassQuote { quotes: Group::new(&entries), ..Default::default() })?;
        self.tally.wait_for(client, |event| answers(event, number))?;
        self.tally.quote_latency.saturating_record(sent.elapsed().as_nanos() as u64);
        Ok(())
    }

    /// One side in five hides most of its size.
    fn side(&mut self, listing: &Listing, price: Price) -> QuoteSide {
        let shown = size(listing, self.random.u64(0..=16));
        match self.random.u8(0..5) {
            0 => QuoteSide::new(price, Qty(4 * shown.0)).showing(shown),
            _ => QuoteSide::new(price, shown),
        }
    }

    fn order(&mut self, listing: &Listing, settlement: Date) -> Result<(), Error> {
        let (bid, ask) = self.curve.two_way(listing, settlement, 15);
        let (side, price) = if self.random.bool() { (Side::Buy, ask) } else { (Side::Sell, bid) };
        let order = Order {
            instrument: listing.instrument,
            id: QUOTE_ID + 1 + u64::from(self.steps),
            side,
            price,
            qty: size(listing, self.random.u64(0..=16)),
            tif: if self.random.u8(0..5) == 0 { TimeInForce::FillOrKill } else { TimeInForce::FillAndKill },
            ..Default::default()
        };
        let taker = self.random.usize(..self.takers.len());
        let (client, sent, mut confirmed) = (&mut self.takers[taker].client, Instant::now(), None);
        let number = client.send(order)?;
        self.tally.wait_for(client, |event| {
            if let Event::Fill(_) = event {
                confirmed.get_or_insert_with(|| sent.elapsed());
            }
            matches!(event, Event::OrderEnded(_))
                || matches!(event, Event::Rejected(_) if answers(event, number))
        })?;
        confirmed
            .into_iter()
            .for_each(|latency| self.tally.trade_latency.saturating_record(latency.as_nanos() as u64));
        Ok(())
    }

    /// Waits until every member has been told everything, and logs them out.
    pub fn finish(mut self) -> Result<Tally, Error> {
        for mut member in self.makers.drain(..).chain(self.takers.drain(..)) {
            member.client.send(Ping::default())?;
            self.tally.wait_for(&mut member.client, |event| matches!(event, Event::Pong(_)))?;
            member.client.logout()?;
        }
        Ok(self.tally)
    }
}

/// The least size of a quote, and so many increments more.
fn size(listing: &Listing, increments: u64) -> Qty {
    let increment = listing.limits.increment.map_or(1, |increment| increment.0);
    Qty((listing.limits.min_quote.map_or(1, |least| least.0).div_ceil(increment) + increments) * increment)
}

fn answers(event: &Event<'_>, request: u64) -> bool {
    matches!(event, Event::Accepted(answer) if answer.request == request)
        || matches!(event, Event::Rejected(answer) if answer.request == request)
}

impl Tally {
    fn count(&mut self, event: &Event<'_>) {
        match event {
            Event::Accepted(accepted) if accepted.id == QUOTE_ID => self.quotes += 1,
            Event::Rejected(_) => self.rejected += 1,
            Event::Fill(fill) if fill.side == Side::Buy => self.trades += 1,
            _ => {}
        }
    }

    fn wait_for(
        &mut self,
        client: &mut Client,
        mut wanted: impl FnMut(&Event<'_>) -> bool,
    ) -> Result<(), Error> {
        let start = Instant::now();
        loop {
            let spinning = start.elapsed() < SPIN;
            match if spinning { client.try_receive() } else { client.receive(PATIENCE) }? {
                Some(event) => {
                    self.count(&event);
                    if wanted(&event) {
                        return Ok(());
                    }
                }
                // The venue may be waiting for this very core.
                None if spinning => std::thread::yield_now(),
                None => return Err(Error::NoAnswer),
            }
        }
    }
}
