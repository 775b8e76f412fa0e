//! A whole book as it stood.

use cedola_engine::Segment;
use cedola_protocol::commands::Clock;
use cedola_protocol::record::{Frames, Stamp};
use cedola_protocol::state::{RestingSide, SavedMatch, StoredOrder};
use cedola_protocol::{
    Code, Date, InstrumentState, Message, Phase, Price, Quoting, Side, Symbol, Timestamp, User,
};
use serde::Serialize;

use crate::{Error, History, Indicated, Point, Requested, interest};

/// One instrument's book, with all that the public does not see.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Book {
    /// The instrument.
    pub instrument: Symbol,
    /// The last record that it reflects.
    pub seq: u64,
    /// The market's time.
    pub at: Timestamp,
    /// The segment's phase.
    pub phase: Phase,
    /// Whether the instrument trades.
    pub state: InstrumentState,
    /// Whether its prices are prices, yields or rates.
    pub quoting: Quoting,
    /// Its reference price.
    pub reference_price: Price,
    /// For a repo contract, the days on which a trade starts and ends.
    pub term: Option<[Date; 2]>,
    /// The bids, in the order in which they would trade, and then those that are out of the book.
    pub bids: Vec<Resting>,
    /// The asks, likewise.
    pub asks: Vec<Resting>,
    /// The stored mid-price orders, oldest first.
    pub mid_orders: Vec<Waiting>,
    /// The pending matches, oldest first.
    pub matches: Vec<Pending>,
    /// The sides of the indications, oldest first.
    pub indications: Vec<Indicated>,
    /// The legs of open requests for quote and clicks, oldest first.
    pub requests: Vec<Requested>,
}

/// A bilateral match that waits for its answer.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct Pending {
    /// Its number.
    pub number: u64,
    /// The order's side.
    pub side: Side,
    /// The rate.
    pub price: Price,
    /// The reserved quantity.
    pub qty: u64,
    /// The order's owner.
    pub taker: Code,
    /// The order's id.
    pub order_id: u64,
    /// The quote's owner.
    pub maker: Code,
    /// The quote's id.
    pub quote_id: u64,
    /// When silence accepts it. None after a restart, until the clock has moved.
    pub expires: Option<Timestamp>,
    /// Whether a refusal gives the quantity back, as it does until the quote is replaced or cancelled.
    pub returns: bool,
}

fn pending(saved: SavedMatch) -> Pending {
    let SavedMatch { number, side, price, qty, taker, order_id, maker, quote_id, expires, place, .. } = saved;
    let (qty, returns) = (qty.0, place.is_some());
    Pending { number, side, price, qty, taker, order_id, maker, quote_id, expires, returns }
}

/// A contract's pending matches, and the sides that only those keep from being cancelled.
fn reservations(state: &Frames, contract: Symbol) -> (Vec<Pending>, Vec<RestingSide>) {
    let matches = state.iter().filter_map(|bytes| SavedMatch::decode(bytes).ok());
    let sides = state.iter().filter_map(|bytes| RestingSide::decode(bytes).ok());
    (
        matches.filter(|it| it.instrument == contract).map(pending).collect(),
        sides.filter(|it| it.instrument == contract && it.hidden).collect(),
    )
}

/// A stored mid-price order.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct Waiting {
    /// Buy or sell.
    pub side: Side,
    /// Its limit.
    pub price: Price,
    /// Its owner.
    pub participant: Code,
    /// The login that sent it.
    pub login: Option<User>,
    /// Its id.
    pub id: u64,
    /// The open quantity.
    pub qty: u64,
    /// Its own least fill, if it has one.
    pub min_fill: Option<u64>,
}

fn waiting(order: StoredOrder) -> Waiting {
    let StoredOrder { side, price, participant, login, id, qty, min_fill, .. } = order;
    Waiting {
        side,
        price,
        participant,
        login,
        id,
        qty: qty.0,
        min_fill: Some(min_fill.0).filter(|&it| it > 0),
    }
}

/// One side of a resting quote.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct Resting {
    /// The price.
    pub price: Price,
    /// Its place in the queue at that price, from 1. None while too little is left for it to be in the book.
    pub place: Option<u32>,
    /// Its owner.
    pub participant: Code,
    /// The login that sent it last.
    pub login: Option<User>,
    /// The quote's id.
    pub id: u64,
    /// The open quantity.
    pub qty: u64,
    /// The part that is displayed.
    pub displayed: u64,
    /// The part that is not.
    pub hidden: u64,
    /// What its pending matches have taken, on top of the open quantity.
    pub reserved: u64,
    /// Whether it is only for those who clear through the central counterparty.
    pub ccp_only: bool,
    /// Whether it shows its owner's name.
    pub named: bool,
}

fn queue(sides: &[RestingSide], side: Side, matches: &[Pending]) -> Vec<Resting> {
    let mut queue = Vec::<Resting>::new();
    for resting in sides.iter().filter(|resting| resting.side == side) {
        let RestingSide { price, participant, login, id, ccp_only, named, .. } = *resting;
        let ahead = queue.last().filter(|ahead| ahead.price == price).and_then(|ahead| ahead.place);
        let place = (!resting.hidden).then(|| ahead.unwrap_or(0) + 1);
        let (qty, displayed) = (resting.qty.0, place.map_or(0, |_| resting.displayed.0));
        let is_its =
            |it: &&Pending| it.returns && (it.maker, it.quote_id) == (participant, id) && it.side != side;
        let (hidden, reserved) = (qty - displayed, matches.iter().filter(is_its).map(|it| it.qty).sum());
        queue.push(Resting {
            price,
            place,
            participant,
            login,
            id,
            qty,
            displayed,
            hidden,
            reserved,
            ccp_only,
            named,
        });
    }
    queue
}

impl History {
    /// The book after a record, or after everything up to and including a time. With no point, or a time
    /// that the journal has not passed, it is the book after the last record.
    pub fn book(&self, instrument: Symbol, at: Option<Point>) -> Result<Book, Error> {
        let (last, then) = match at {
            Some(Point::Seq(seq)) => (seq, None),
            Some(Point::Time(at)) => {
                let later = self.first_seq(Some(Point::Time(Timestamp(at.0.saturating_add(1)))))?;
                later.map_or((u64::MAX, None), |later| (later - 1, Some(at)))
            }
            None => (u64::MAX, None),
        };
        let replay = self.replay_to(last)?;
        let (seq, mut segment) = (replay.seq(), replay.segment().clone());
        if matches!(at, Some(Point::Seq(_))) && seq < last {
            return Err(Error::Question(format!("there is no record {last}: the journal ends at {seq}")));
        }
        // What fell due between two records is stored with the second.
        if let Some(at) = then.filter(|_| segment.now() != Timestamp::UNSET) {
            segment.apply(
                &Stamp { at, ..Default::default() },
                &Clock::default().into(),
                &mut Frames::default(),
            );
        }
        Book::of(instrument, seq, &segment)
    }
}

impl Book {
    /// `segment` is the state after record `seq`.
    pub(crate) fn of(instrument: Symbol, seq: u64, segment: &Segment) -> Result<Self, Error> {
        let unlisted = || Error::Question(format!("{instrument} is not listed as of record {seq}"));
        let (listing, mut sides) =
            segment.listing(&instrument).zip(segment.resting_sides(&instrument)).ok_or_else(unlisted)?;
        let term = listing.start.map(|start| [start, listing.maturity]);
        let mut state = Frames::default();
        segment.save(&mut state);
        let (matches, out_of_book) = reservations(&state, instrument);
        let (indications, requests) = interest::on(instrument, &state);
        sides.extend(out_of_book);
        Ok(Self {
            instrument,
            seq,
            at: segment.now(),
            phase: segment.status().phase.phase,
            state: listing.state,
            quoting: listing.quoting,
            reference_price: listing.reference_price,
            term,
            bids: queue(&sides, Side::Buy, &matches),
            asks: queue(&sides, Side::Sell, &matches),
            mid_orders: segment.stored_orders(&instrument).into_iter().flatten().map(waiting).collect(),
            matches,
            indications,
            requests,
        })
    }
}
