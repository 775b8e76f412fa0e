//! Dealers and quote requesters who trade repo with each other through a venue's sockets.

use std::net::SocketAddr;

use cedola_protocol::client::Market;
use cedola_protocol::commands::{Answer, MassQuote, Order, RfqAccept};
use cedola_protocol::events::{Event, Listing};
use cedola_protocol::{Date, Ground, Group, MatchStage, Phase, RfqKind, Role, Symbol, Timestamp};

use crate::collateral::{allocate, eligible_bond};
use crate::curve::Curve;
use crate::member::{Member, Seat, ends_order, leave};
use crate::negotiation::Negotiation;
use crate::outsiders::answer_outsiders;
use crate::terms::{QUOTE_ID, QUOTES_PER_STEP, any_side, next_quotes, size, tradable};
use crate::{Error, Tally};

/// One step in this many is an order, and one is a request for quote.
const STEPS_PER_ORDER: u64 = 20;
const STEPS_PER_REQUEST: u64 = 100;
/// One pending match in this many is refused.
const MATCHES_PER_REFUSAL: u64 = 4;

/// Simulated members of a repo segment, all on the caller's thread.
#[derive(Debug)]
pub struct RepoDesk {
    dealers: Vec<Member>,
    requesters: Vec<Member>,
    curve: Curve,
    random: fastrand::Rng,
    tally: Tally,
    /// The day on which the dealers last quoted everything.
    quoted_on: Option<Date>,
    /// The bond that sellers of general collateral deliver.
    collateral: Option<Symbol>,
    steps: u64,
}

impl RepoDesk {
    /// Logs every member in. A quote requester asks for quotes, and any other role must be a dealer's.
    pub fn connect(address: SocketAddr, seats: &[Seat], seed: u64) -> Result<Self, Error> {
        let (mut dealers, mut requesters) = (Vec::new(), Vec::new());
        for (index, seat) in seats.iter().enumerate() {
            let members = if seat.role == Role::QuoteRequester { &mut requesters } else { &mut dealers };
            members.push(Member::connect(address, seat, index)?);
        }
        let (curve, random, tally) = (Curve::default(), fastrand::Rng::with_seed(seed), Tally::new());
        Ok(Self { dealers, requesters, curve, random, tally, quoted_on: None, collateral: None, steps: 0 })
    }

    /// What the members have been told so far.
    pub fn tally(&self) -> &Tally {
        &self.tally
    }

    /// Has one member send a few quotes, an order or a request for quote on the `market` that the feed
    /// shows, and sees it through with the others. `now` is the market's time.
    pub fn step(&mut self, market: &Market, now: Timestamp) -> Result<(), Error> {
        for member in self.dealers.iter_mut().chain(&mut self.requesters) {
            member.catch_up(&mut self.tally)?;
        }
        let Some(day) = market.phase().filter(|day| day.phase == Phase::Open) else { return Ok(()) };
        let desk = (&mut self.dealers[..], &self.requesters[..]);
        answer_outsiders(desk, (market, day.settlement), (&self.curve, &mut self.random))?;
        let contracts = tradable(market, day, now);
        if contracts.is_empty() || self.dealers.is_empty() {
            return Ok(());
        }
        self.curve.wander(&mut self.random);
        self.steps += 1;
        if self.quoted_on.replace(day.trade_date) != Some(day.trade_date) {
            self.collateral = eligible_bond(market, day.trade_date);
            for dealer in 0..self.dealers.len() {
                for _ in 0..contracts.len().div_ceil(QUOTES_PER_STEP) {
                    self.quote(dealer, &contracts, day.settlement)?;
                }
            }
        }
        self.allocate()?;
        let contract = contracts[self.random.usize(..contracts.len())];
        match (self.steps % STEPS_PER_ORDER, self.steps % STEPS_PER_REQUEST, self.requesters.len()) {
            (1, _, _) => self.order(contract, day.settlement),
            (_, 2, 1..) => self.request(contract, day.settlement),
            _ => self.quote(self.steps as usize % self.dealers.len(), &contracts, day.settlement),
        }
    }

    /// The first dealer shows its name.
    fn quote(&mut self, dealer: usize, contracts: &[&Listing], spot: Date) -> Result<(), Error> {
        let (named, dealer) = (dealer == 0, &mut self.dealers[dealer]);
        let entries = next_quotes(&mut dealer.next, contracts, spot, &self.curve, &mut self.random);
        dealer.quote(MassQuote { named, quotes: Group::new(&entries), ..Default::default() }, &mut self.tally)
    }

    /// The owners of the quotes answer its pending matches at once, so that none outlives the desk.
    fn order(&mut self, contract: &Listing, spot: Date) -> Result<(), Error> {
        let (side, id) = (any_side(&mut self.random), QUOTE_ID + self.steps);
        let order = Order {
            instrument: contract.instrument,
            id,
            side,
            price: self.curve.limit(contract, spot, side, 15),
            qty: size(contract, self.random.u64(0..=16)),
            ..Default::default()
        };
        let (taker, mut pending) = (self.random.usize(..self.dealers.len()), Vec::new());
        let (to, taker) = (self.dealers[taker].code, &mut self.dealers[taker]);
        let request = taker.client.send(order)?;
        taker.wait_for(&mut self.tally, |event| {
            if let Event::MatchNews(it) = event
                && it.stage == MatchStage::Pending
            {
                pending.push((it.counterparty, it.number));
            }
            ends_order(event, request)
        })?;
        for (code, number) in pending {
            let Some(maker) = self.dealers.iter_mut().find(|it| it.code == code) else { continue };
            let reason = (number % MATCHES_PER_REFUSAL == 0).then_some(Ground::Credit);
            let (accept, number) = (reason.is_none(), Some(number));
            maker.ask(Answer { to, id, accept, reason, number, ..Default::default() }, &mut self.tally)?;
        }
        Ok(())
    }

    /// Every dealer is asked and answers, and the requester takes the best rate.
    fn request(&mut self, contract: &Listing, spot: Date) -> Result<(), Error> {
        let (side, id) = (any_side(&mut self.random), QUOTE_ID + self.steps);
        let legs = &[(contract, side, size(contract, self.random.u64(0..=100)))];
        let requester = self.random.usize(..self.requesters.len());
        let requester = &mut self.requesters[requester];
        let dealer = Negotiation { id, kind: RfqKind::Outright, legs, settlement: spot, live_seconds: None }
            .collect(requester, &mut self.dealers, (&self.curve, &mut self.random), &mut self.tally)?;
        requester.ask(RfqAccept { id, dealer, ..Default::default() }, &mut self.tally)
    }

    fn allocate(&mut self) -> Result<(), Error> {
        allocate(self.dealers.iter_mut().chain(&mut self.requesters), self.collateral, &mut self.tally)
    }

    /// Allocates what is left to allocate, and logs every member out.
    pub fn finish(mut self) -> Result<Tally, Error> {
        for member in self.dealers.iter_mut().chain(&mut self.requesters) {
            member.ping(&mut self.tally)?;
        }
        self.allocate()?;
        leave(self.dealers.into_iter().chain(self.requesters).collect(), &mut self.tally)?;
        Ok(self.tally)
    }
}
