//! Market makers and price takers who trade with each other through a venue's sockets.

use std::net::SocketAddr;
use std::time::Instant;

use cedola_protocol::client::{Client, Market};
use cedola_protocol::commands::{MassCancel, MassQuote, MidOrder, Order, Register};
use cedola_protocol::events::{Event, Listing};
use cedola_protocol::{
    Date, Group, InstrumentState, Phase, Price, Qty, QuoteEntry, QuoteSide, Role, Side, TimeInForce, User,
};

use crate::curve::Curve;
use crate::member::{Member, answers};
use crate::{Error, Tally};

/// One step in this many is an order.
const STEPS_PER_ORDER: u32 = 60;
/// One in this many is a pair of mid-price orders, and one is a registration.
const STEPS_PER_BLOCK: u32 = 180;
/// One order in this many is regretted.
const ORDERS_PER_DISPUTE: u32 = 12;
const QUOTES_PER_STEP: usize = 4;
/// A maker has one quote on each instrument. Orders have higher ids.
pub(crate) const QUOTE_ID: u64 = 1;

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
            members.push(Member::new(client, index * 17));
        }
        let (curve, random) = (Curve::default(), fastrand::Rng::with_seed(seed));
        Ok(Self { makers, takers, curve, random, tally: Tally::new(), quoted_on: None, steps: 0 })
    }

    /// What the members have been told so far.
    pub fn tally(&self) -> &Tally {
        &self.tally
    }

    /// Has one member send a few quotes, an order or a registration on the `market` that the feed shows, and waits for
    /// the answer. Call it some hundreds of times a second.
    pub fn step(&mut self, market: &Market) -> Result<(), Error> {
        for member in self.makers.iter_mut().chain(&mut self.takers) {
            member.catch_up(&mut self.tally)?;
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
        let listing = listings[self.random.usize(..listings.len())];
        let is_quoted = market
            .instrument(listing.instrument)
            .is_some_and(|it| !it.bids.is_empty() && !it.asks.is_empty());
        match (self.steps % STEPS_PER_ORDER, self.steps % STEPS_PER_BLOCK, self.takers.len()) {
            (0, _, 1..) => self.order(listing, day.settlement),
            (_, 20, 2..) => self.cross_at_mid(listing, day.settlement),
            (_, 40, 1..) if is_quoted => self.register(listing, day.settlement),
            _ => self.quote(self.steps as usize % self.makers.len(), &listings, day.settlement),
        }
    }

    fn quote(&mut self, maker: usize, listings: &[&Listing], settlement: Date) -> Result<(), Error> {
        let entries: [_; QUOTES_PER_STEP] = std::array::from_fn(|_| {
            self.makers[maker].next += 1;
            let listing = listings[self.makers[maker].next % listings.len()];
            let (bid, ask) = self.curve.two_way(listing, settlement, self.random.i64(3..=12));
            let (bid, ask) = (self.side(listing, bid), self.side(listing, ask));
            QuoteEntry { instrument: listing.instrument, id: QUOTE_ID, bid: Some(bid), ask: Some(ask) }
        });
        let (maker, sent) = (&mut self.makers[maker], Instant::now());
        let number = maker.client.send(MassQuote { quotes: Group::new(&entries), ..Default::default() })?;
        maker.wait_for(&mut self.tally, |event| answers(event, number))?;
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
        let side = self.any_side();
        let price = self.limit(listing, settlement, side, 15);
        let order = Order {
            instrument: listing.instrument,
            id: self.order_id(),
            side,
            price,
            qty: size(listing, self.random.u64(0..=16)),
            tif: if self.random.u8(0..5) == 0 { TimeInForce::FillOrKill } else { TimeInForce::FillAndKill },
            ..Default::default()
        };
        let taker = self.random.usize(..self.takers.len());
        let (taker, sent, mut confirmed) = (&mut self.takers[taker], Instant::now(), None);
        let number = taker.client.send(order)?;
        taker.wait_for(&mut self.tally, |event| {
            if let Event::Fill(fill) = event
                && fill.id == order.id
            {
                confirmed.get_or_insert_with(|| (fill.trade, sent.elapsed()));
            }
            matches!(event, Event::OrderEnded(_))
                || matches!(event, Event::Rejected(_) if answers(event, number))
        })?;
        let Some((trade, latency)) = confirmed else { return Ok(()) };
        self.tally.trade_latency.saturating_record(latency.as_nanos() as u64);
        if self.steps / STEPS_PER_ORDER % ORDERS_PER_DISPUTE == 1 { taker.dispute(trade) } else { Ok(()) }
    }

    /// One taker stores an order, and another meets it if there is a mid. Nothing is left waiting, so that
    /// nothing trades once members have begun to leave.
    fn cross_at_mid(&mut self, listing: &Listing, settlement: Date) -> Result<(), Error> {
        let (instrument, id, first) = (listing.instrument, self.order_id(), self.any_side());
        let qty = self.block(listing, listing.limits.min_mid);
        let orders = [(first, TimeInForce::FillAndStore), (first.opposite(), TimeInForce::FillOrKill)];
        for (taker, (side, tif)) in orders.into_iter().enumerate() {
            let price = self.limit(listing, settlement, side, 15);
            let order = MidOrder { instrument, id, side, price, qty, tif, ..Default::default() };
            self.takers[taker].ask(order, &mut self.tally)?;
        }
        self.takers[0].ask(MassCancel { instrument: Some(instrument), ..Default::default() }, &mut self.tally)
    }

    /// From scratch and from best in turn. The maker answers when it hears of it.
    fn register(&mut self, listing: &Listing, settlement: Date) -> Result<(), Error> {
        let (side, maker) = (self.any_side(), self.random.usize(..self.makers.len()));
        let register = Register {
            instrument: listing.instrument,
            id: self.order_id(),
            side,
            price: self.limit(listing, settlement, side, 2),
            qty: self.block(listing, listing.limits.min_registration),
            counterparty: self.makers[maker].code.filter(|_| self.steps / STEPS_PER_BLOCK % 2 == 1),
            ..Default::default()
        };
        let taker = self.random.usize(..self.takers.len());
        self.takers[taker].ask(register, &mut self.tally)
    }

    fn order_id(&self) -> u64 {
        QUOTE_ID + 1 + u64::from(self.steps)
    }

    fn any_side(&mut self) -> Side {
        if self.random.bool() { Side::Buy } else { Side::Sell }
    }

    /// The price at which a side gives away `width` tenths of a basis point.
    fn limit(&self, listing: &Listing, settlement: Date, side: Side, width: i64) -> Price {
        let (bid, ask) = self.curve.two_way(listing, settlement, width);
        if side == Side::Buy { ask } else { bid }
    }

    /// A size that is Large in Scale, and no less than `least`.
    fn block(&mut self, listing: &Listing, least: Option<Qty>) -> Qty {
        on_increment(listing, least.max(listing.limits.pre_trade_lis), self.random.u64(0..=40))
    }

    /// Waits until every member has been told everything, and logs them out.
    pub fn finish(mut self) -> Result<Tally, Error> {
        let mut members: Vec<_> = self.makers.into_iter().chain(self.takers).collect();
        // The first round lets the answers that are on their way arrive, and the second hears of their trades.
        for _ in 0..2 {
            members.iter_mut().try_for_each(|member| member.ping(&mut self.tally))?;
        }
        members.into_iter().try_for_each(|member| member.client.logout().map(drop))?;
        Ok(self.tally)
    }
}

/// The least size of a quote, and so many increments more.
fn size(listing: &Listing, increments: u64) -> Qty {
    on_increment(listing, listing.limits.min_quote, increments)
}

fn on_increment(listing: &Listing, least: Option<Qty>, increments: u64) -> Qty {
    let increment = listing.limits.increment.map_or(1, |increment| increment.0);
    Qty((least.map_or(1, |least| least.0).div_ceil(increment) + increments) * increment)
}
