//! BondVision's dealers and a client of theirs, who trade through a venue's sockets.

use std::net::SocketAddr;

use cedola_protocol::client::Market;
use cedola_protocol::commands::{Answer, Click, Indicate, RfqAccept, RfqExecute, RfqWithdraw, Split};
use cedola_protocol::events::{Fill, Listing};
use cedola_protocol::{Code, Date, Group, Phase, Qty, QuoteSide, RfqKind, Share, Side, Symbol, Timestamp};

use crate::collateral::{allocate, eligible_bond};
use crate::curve::Curve;
use crate::member::{Member, Seat, leave};
use crate::negotiation::Negotiation;
use crate::outsiders::answer_outsiders;
use crate::terms::{QUOTE_ID, any_side, tradable};
use crate::{Error, Tally};

/// One step in this many is the client's. In the others, the dealers quote their inventory.
const STEPS_PER_REQUEST: u64 = 5;
const LOT: u64 = 500_000;
/// Sizes go up to this many lots, so some are published in full, some averaged and some waived.
const MOST_LOTS: u64 = 14;
const LIST_LEGS: usize = 4;
/// A quote that is to lapse lives so long.
const SHORT_LIFE_SECONDS: u32 = 1;
/// One last look in this many is turned down.
const LOOKS_PER_REFUSAL: u64 = 4;
/// The fills of one request in this many are split.
const REQUESTS_PER_SPLIT: u64 = 3;
const ACCOUNTS: [&str; 2] = ["SIM-FUND-1", "SIM-FUND-2"];

/// Which BondVision segment's ways a [`ClientDesk`] keeps to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ways {
    /// Firm quotes, and a last look at those that have lapsed.
    Italia,
    /// An execution phase, and click to trade.
    Europe,
    /// Repo.
    Gcm,
}

#[derive(Clone, Copy)]
enum Move {
    Ask(RfqKind),
    /// Leaves the choice of the best quote to the venue.
    AskAuto,
    /// Accepts only when the quotes have lapsed.
    Dither,
    Click,
}

impl Ways {
    /// What the client does, in turn.
    fn moves(self) -> &'static [Move] {
        use Move::*;
        use RfqKind::{Butterfly, List, Outright, Switch};
        match self {
            Self::Italia => &[Dither, Ask(Outright), Ask(Switch), Ask(Butterfly), Ask(List)],
            Self::Europe => &[Click, Ask(Outright), Ask(Switch), AskAuto, Ask(Butterfly), Ask(List)],
            Self::Gcm => &[Ask(Outright), Ask(List), Ask(Outright)],
        }
    }
}

/// A request whose quotes are left to lapse.
#[derive(Clone, Copy, Debug)]
struct Lapsing {
    id: u64,
    /// Its instrument takes no other request meanwhile.
    instrument: Symbol,
    best: Code,
    /// The market's time at the first step after its quotes.
    since: Option<Timestamp>,
}

/// Simulated members of a BondVision segment, all on the caller's thread.
#[derive(Debug)]
pub struct ClientDesk {
    ways: Ways,
    client: Member,
    dealers: Vec<Member>,
    curve: Curve,
    random: fastrand::Rng,
    tally: Tally,
    lapsing: Option<Lapsing>,
    /// The bond that sellers of general collateral deliver.
    collateral: Option<Symbol>,
    awaiting_ccp: Vec<u64>,
    steps: u64,
    /// The instruments quoted so far, and the last looks taken.
    quoted: usize,
    looks: u64,
}

impl ClientDesk {
    /// Logs in the client and its dealers, of whom there must be from one to five.
    pub fn connect(
        address: SocketAddr,
        ways: Ways,
        (client, dealers): (&Seat, &[Seat]),
        seed: u64,
    ) -> Result<Self, Error> {
        Ok(Self {
            ways,
            client: Member::connect(address, client, 0)?,
            dealers: dealers
                .iter()
                .map(|seat| Member::connect(address, seat, 0))
                .collect::<Result<_, _>>()?,
            curve: Curve::default(),
            random: fastrand::Rng::with_seed(seed),
            tally: Tally::new(),
            lapsing: None,
            collateral: None,
            awaiting_ccp: Vec::new(),
            steps: 0,
            quoted: 0,
            looks: 0,
        })
    }

    /// What the members have been told so far.
    pub fn tally(&self) -> &Tally {
        &self.tally
    }

    /// Takes the numbers of the trades that have come to wait for the central counterparty.
    pub fn take_awaiting_ccp(&mut self) -> Vec<u64> {
        std::mem::take(&mut self.awaiting_ccp)
    }

    /// Has the dealers quote one instrument of the `market` that the feed shows, or sees one request of
    /// the client through. `now` is the market's time.
    pub fn step(&mut self, market: &Market, now: Timestamp) -> Result<(), Error> {
        for member in self.dealers.iter_mut().chain([&mut self.client]) {
            member.catch_up(&mut self.tally)?;
        }
        let Some(day) = market.phase().filter(|day| day.phase == Phase::Open) else {
            self.lapsing = None;
            return Ok(());
        };
        self.collateral = self.collateral.or_else(|| eligible_bond(market, day.trade_date));
        self.allocate()?;
        self.accept_lapsed(now)?;
        let desk = (&mut self.dealers[..], std::slice::from_ref(&self.client));
        answer_outsiders(desk, (market, day.settlement), (&self.curve, &mut self.random))?;
        let mut listings = tradable(market, day, now);
        listings.retain(|it| self.lapsing.is_none_or(|lapsing| lapsing.instrument != it.instrument));
        if listings.len() < LIST_LEGS || self.dealers.is_empty() {
            return Ok(());
        }
        self.curve.wander(&mut self.random);
        self.steps += 1;
        if self.steps % STEPS_PER_REQUEST != 1 {
            // From the end, where the bonds are that cross at the mid.
            let listing = listings[listings.len() - 1 - self.quoted % listings.len()];
            self.quoted += 1;
            return (0..self.dealers.len())
                .try_for_each(|it| self.indicate(it, listing, day.settlement).map(drop));
        }
        self.random.shuffle(&mut listings);
        let moves = self.ways.moves();
        match moves[(self.steps / STEPS_PER_REQUEST) as usize % moves.len()] {
            Move::Click => self.click(listings[0], day.settlement),
            Move::Dither if self.lapsing.is_some() => Ok(()),
            other => self.request(other, &listings, day.settlement),
        }
    }

    /// Gives the bid and the ask.
    fn indicate(
        &mut self,
        dealer: usize,
        listing: &Listing,
        settlement: Date,
    ) -> Result<[QuoteSide; 2], Error> {
        let (bid, ask) = self.curve.two_way(listing, settlement, self.random.i64(5..=25));
        let sides = [bid, ask].map(|price| QuoteSide::new(price, Qty(MOST_LOTS * LOT)));
        let ([bid, ask], instrument) = (sides.map(Some), listing.instrument);
        let indication = Indicate { instrument, id: QUOTE_ID, bid, ask, named: true, ..Default::default() };
        self.dealers[dealer].ask(indication, &mut self.tally).map(|()| sides)
    }

    fn any_size(&mut self) -> Qty {
        Qty(self.random.u64(1..=MOST_LOTS) * LOT)
    }

    fn request(&mut self, way: Move, listings: &[&Listing], settlement: Date) -> Result<(), Error> {
        let kind = if let Move::Ask(kind) = way { kind } else { RfqKind::Outright };
        let count = match kind {
            RfqKind::Switch => 2,
            RfqKind::Butterfly => 3,
            RfqKind::List => LIST_LEGS,
            _ => 1,
        };
        let (id, first) = (QUOTE_ID + self.steps, any_side(&mut self.random));
        let sides = [first, first.opposite()].into_iter().cycle();
        let legs: Vec<_> =
            listings[..count].iter().zip(sides).map(|(&it, side)| (it, side, self.any_size())).collect();
        let live_seconds = matches!(way, Move::Dither).then_some(SHORT_LIFE_SECONDS);
        let best = Negotiation { id, kind, legs: &legs, settlement, live_seconds }.collect(
            &mut self.client,
            &mut self.dealers,
            (&self.curve, &mut self.random),
            &mut self.tally,
        )?;
        if live_seconds.is_some() {
            self.lapsing = Some(Lapsing { id, instrument: listings[0].instrument, best, since: None });
            return Ok(());
        }
        let auto = matches!(way, Move::AskAuto);
        if self.ways == Ways::Europe {
            self.client.ask(RfqExecute { id, auto, ..Default::default() }, &mut self.tally)?;
        }
        if !auto {
            self.client.ask(RfqAccept { id, dealer: best, ..Default::default() }, &mut self.tally)?;
        }
        self.follow_fills(id)
    }

    /// Leaves to expire the request whose quotes it is waiting to see lapse, if there is one.
    pub fn abandon_request(&mut self) {
        self.lapsing = None;
    }

    fn accept_lapsed(&mut self, now: Timestamp) -> Result<(), Error> {
        let has_lapsed = |it: &mut Lapsing| {
            now.0 - it.since.get_or_insert(now).0 >= i64::from(SHORT_LIFE_SECONDS) * 1_000_000_000
        };
        let Some(Lapsing { id, best, .. }) = self.lapsing.take_if(has_lapsed) else { return Ok(()) };
        self.client.ask(RfqAccept { id, dealer: best, ..Default::default() }, &mut self.tally)?;
        match self.last_look(best, id)? {
            true => Ok(()),
            false => self.client.ask(RfqWithdraw { id, ..Default::default() }, &mut self.tally),
        }
    }

    fn click(&mut self, listing: &Listing, settlement: Date) -> Result<(), Error> {
        let (dealer, side) = (self.random.usize(..self.dealers.len()), any_side(&mut self.random));
        let [bid, ask] = self.indicate(dealer, listing, settlement)?;
        let click = Click {
            id: QUOTE_ID + self.steps,
            dealer: self.dealers[dealer].code,
            instrument: listing.instrument,
            side,
            price: if side == Side::Buy { ask.price } else { bid.price },
            qty: self.any_size(),
            ..Default::default()
        };
        self.client.ask(click, &mut self.tally)?;
        self.last_look(click.dealer, click.id).map(drop)
    }

    /// Says whether the dealer honours its price.
    fn last_look(&mut self, dealer: Code, id: u64) -> Result<bool, Error> {
        self.looks += 1;
        let (to, accept) = (self.client.code, !self.looks.is_multiple_of(LOOKS_PER_REFUSAL));
        for dealer in self.dealers.iter_mut().filter(|it| it.code == dealer) {
            dealer.ask(Answer { to, id, accept, ..Default::default() }, &mut self.tally)?;
        }
        self.follow_fills(id).map(|()| accept)
    }

    /// Notes those that wait for the central counterparty, and splits some bond trades.
    fn follow_fills(&mut self, id: u64) -> Result<(), Error> {
        self.client.ping(&mut self.tally)?;
        for Fill { trade, qty, awaits_ccp, .. } in self.client.fills_of(id) {
            self.awaiting_ccp.extend(awaits_ccp.then_some(trade));
            if self.ways != Ways::Gcm && (id / STEPS_PER_REQUEST).is_multiple_of(REQUESTS_PER_SPLIT) {
                let first = qty.0 / 5 * self.random.u64(1..=4);
                let shares = [(ACCOUNTS[0], first), (ACCOUNTS[1], qty.0 - first)]
                    .map(|(name, qty)| Share { account: name.parse().expect("a short name"), qty: Qty(qty) });
                let split = Split { trade, shares: Group::new(&shares), ..Default::default() };
                self.client.ask(split, &mut self.tally)?;
            }
        }
        Ok(())
    }

    fn allocate(&mut self) -> Result<(), Error> {
        allocate(self.dealers.iter_mut().chain([&mut self.client]), self.collateral, &mut self.tally)
    }

    /// Leaves no request open and no collateral owed, and logs every member out.
    pub fn finish(mut self) -> Result<Tally, Error> {
        if let Some(Lapsing { id, .. }) = self.lapsing {
            self.client.ask(RfqWithdraw { id, ..Default::default() }, &mut self.tally)?;
        }
        for member in self.dealers.iter_mut().chain([&mut self.client]) {
            member.ping(&mut self.tally)?;
        }
        self.allocate()?;
        leave(self.dealers.into_iter().chain([self.client]).collect(), &mut self.tally)?;
        Ok(self.tally)
    }
}
