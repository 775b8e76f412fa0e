//! Market makers and price takers who trade with each other through a venue's sockets.

use std::net::SocketAddr;
use std::time::Instant;

use cedola_protocol::client::Market;
use cedola_protocol::commands::{MassCancel, MassQuote, MidOrder, Order, Register};
use cedola_protocol::events::{Event, Listing};
use cedola_protocol::{Date, Group, InstrumentState, Phase, Qty, Role, TimeInForce};

use crate::curve::Curve;
use crate::member::{Member, Seat, ends_order, leave};
use crate::terms::{QUOTE_ID, QUOTES_PER_STEP, any_side, next_quotes, on_increment, size};
use crate::{Error, Tally};

/// One step in this many is an order.
const STEPS_PER_ORDER: u32 = 60;
/// One in this many is a pair of mid-price orders, and one is a registration.
const STEPS_PER_BLOCK: u32 = 180;
const STEPS_PER_SUPPLIED_CROSS: u32 = 10;
/// One order in this many is regretted.
const ORDERS_PER_DISPUTE: u32 = 12;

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
    /// Logs every member in. A price taker sends orders, and any other role quotes.
    pub fn connect(address: SocketAddr, seats: &[Seat], seed: u64) -> Result<Self, Error> {
        let (mut makers, mut takers) = (Vec::new(), Vec::new());
        for (index, seat) in seats.iter().enumerate() {
            let members = if seat.role == Role::PriceTaker { &mut takers } else { &mut makers };
            members.push(Member::connect(address, seat, index)?);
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
            return self.cross_at_supplied_mid(market, day.settlement);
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
            (_, 20, 2..) => self.cross_at_mid(listing, day.settlement, 15),
            (_, 40, 1..) if is_quoted => self.register(listing, day.settlement),
            _ => self.quote(self.steps as usize % self.makers.len(), &listings, day.settlement),
        }
    }

    fn quote(&mut self, maker: usize, listings: &[&Listing], settlement: Date) -> Result<(), Error> {
        let maker = &mut self.makers[maker];
        let entries = next_quotes(&mut maker.next, listings, settlement, &self.curve, &mut self.random);
        maker.quote(MassQuote { quotes: Group::new(&entries), ..Default::default() }, &mut self.tally)
    }

    fn order(&mut self, listing: &Listing, settlement: Date) -> Result<(), Error> {
        let side = any_side(&mut self.random);
        let price = self.curve.limit(listing, settlement, side, 15);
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
            ends_order(event, number)
        })?;
        let Some((trade, latency)) = confirmed else { return Ok(()) };
        self.tally.trade_latency.saturating_record(latency.as_nanos() as u64);
        if self.steps / STEPS_PER_ORDER % ORDERS_PER_DISPUTE == 1 { taker.dispute(trade) } else { Ok(()) }
    }

    /// With no makers there is no book, but there may be another segment's mids.
    fn cross_at_supplied_mid(&mut self, market: &Market, settlement: Date) -> Result<(), Error> {
        self.steps += 1;
        if !self.steps.is_multiple_of(STEPS_PER_SUPPLIED_CROSS) || self.takers.len() < 2 {
            return Ok(());
        }
        let with_mid: Vec<_> = market.instruments().filter(|it| it.supplied_mid.is_some()).collect();
        // The dealers behind that mid have a curve of their own, so the limits are wide.
        self.random.choice(with_mid).map_or(Ok(()), |it| self.cross_at_mid(&it.listing, settlement, 200))
    }

    /// One taker stores an order, and another meets it if there is a mid. Nothing is left waiting, so that
    /// nothing trades once members have begun to leave.
    fn cross_at_mid(&mut self, listing: &Listing, settlement: Date, width: i64) -> Result<(), Error> {
        let (instrument, id, first) = (listing.instrument, self.order_id(), any_side(&mut self.random));
        let qty = self.block(listing, listing.limits.min_mid);
        let orders = [(first, TimeInForce::FillAndStore), (first.opposite(), TimeInForce::FillOrKill)];
        for (taker, (side, tif)) in orders.into_iter().enumerate() {
            let price = self.curve.limit(listing, settlement, side, width);
            let order = MidOrder { instrument, id, side, price, qty, tif, ..Default::default() };
            self.takers[taker].ask(order, &mut self.tally)?;
        }
        self.takers[0].ask(MassCancel { instrument: Some(instrument), ..Default::default() }, &mut self.tally)
    }

    /// From scratch and from best in turn. The maker answers when it hears of it.
    fn register(&mut self, listing: &Listing, settlement: Date) -> Result<(), Error> {
        let (side, maker) = (any_side(&mut self.random), self.random.usize(..self.makers.len()));
        let register = Register {
            instrument: listing.instrument,
            id: self.order_id(),
            side,
            price: self.curve.limit(listing, settlement, side, 2),
            qty: self.block(listing, listing.limits.min_registration),
            counterparty: Some(self.makers[maker].code).filter(|_| self.steps / STEPS_PER_BLOCK % 2 == 1),
            ..Default::default()
        };
        let taker = self.random.usize(..self.takers.len());
        self.takers[taker].ask(register, &mut self.tally)
    }

    fn order_id(&self) -> u64 {
        QUOTE_ID + 1 + u64::from(self.steps)
    }

    /// A size that is Large in Scale, and no less than `least`.
    fn block(&mut self, listing: &Listing, least: Option<Qty>) -> Qty {
        on_increment(listing, least.max(listing.limits.pre_trade_lis), self.random.u64(0..=40))
    }

    /// Waits until every member has been told everything, and logs them out.
    pub fn finish(mut self) -> Result<Tally, Error> {
        leave(self.makers.into_iter().chain(self.takers).collect(), &mut self.tally)?;
        Ok(self.tally)
    }
}
