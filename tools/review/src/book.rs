//! A whole book as it stood.

use cedola_protocol::commands::Clock;
use cedola_protocol::record::{Frames, Stamp};
use cedola_protocol::state::{RestingSide, StoredOrder};
use cedola_protocol::{Code, InstrumentState, Phase, Price, Quoting, Side, Symbol, Timestamp, User};
use serde::Serialize;

use crate::{Error, History, Point};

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
    /// Whether its prices are prices or yields.
    pub quoting: Quoting,
    /// Its reference price.
    pub reference_price: Price,
    /// The bids, in the order in which they would trade.
    pub bids: Vec<Resting>,
    /// The asks, likewise.
    pub asks: Vec<Resting>,
    /// The stored mid-price orders, oldest first.
    pub mid_orders: Vec<Waiting>,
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
    /// Its place in the queue at that price, from 1.
    pub place: u32,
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
}

fn queue(sides: &[RestingSide], side: Side) -> Vec<Resting> {
    let mut queue = Vec::<Resting>::new();
    for resting in sides.iter().filter(|resting| resting.side == side) {
        let RestingSide { price, participant, login, id, .. } = *resting;
        let place = queue.last().filter(|ahead| ahead.price == price).map_or(1, |ahead| ahead.place + 1);
        let (qty, displayed) = (resting.qty.0, resting.displayed.0);
        queue.push(Resting { price, place, participant, login, id, qty, displayed, hidden: qty - displayed });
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
        let unlisted = || Error::Question(format!("{instrument} is not listed as of record {seq}"));
        let (listing, sides) =
            segment.listing(&instrument).zip(segment.resting_sides(&instrument)).ok_or_else(unlisted)?;
        Ok(Book {
            instrument,
            seq,
            at: segment.now(),
            phase: segment.status().phase.phase,
            state: listing.state,
            quoting: listing.quoting,
            reference_price: listing.reference_price,
            bids: queue(&sides, Side::Buy),
            asks: queue(&sides, Side::Sell),
            mid_orders: segment.stored_orders(&instrument).into_iter().flatten().map(waiting).collect(),
        })
    }
}
