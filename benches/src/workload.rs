//! Seeded messages, in a form that is no book's own.

use cedola_protocol::Side;
use fastrand::Rng;

pub(crate) const MAKERS: usize = 30;
/// Orders come from one more participant, who never quotes.
pub(crate) const TAKER: usize = MAKERS;
/// In ticks of 0.01.
pub(crate) const PAR: u32 = 10_000;

const SEED: u64 = 2027;
const BONDS: usize = 100;
/// How far a mid may drift from par, in ticks: well inside the circuit breaker.
const DRIFT: u32 = 100;
/// About how many quotes rest during `add_cancel`.
const RESTING: usize = 10_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
#[value(rename_all = "snake_case")]
pub(crate) enum Kind {
    /// 30 makers requote two sides of 100 bonds around drifting mids; 1% of messages are orders.
    Quoting,
    /// One-sided quotes with scattered ids enter and leave one book of about 10,000.
    AddCancel,
    /// `quoting` on Cedola alone: on cash, on repo, and on repo among 20,000 contracts with 10,000 pending
    /// matches and 10,000 open requests.
    Repo,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Terms {
    pub(crate) ticks: u32,
    pub(crate) lots: u32,
}

/// A quote of `add_cancel`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Name {
    pub(crate) maker: u8,
    pub(crate) id: u64,
    /// How many were added before it, for a book that numbers its orders itself.
    #[cfg(feature = "matchcore")]
    pub(crate) serial: u32,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Message {
    /// Replaces the maker's only quote on the bond.
    Requote {
        maker: u8,
        bond: u8,
        bid: Terms,
        ask: Terms,
    },
    /// Fill-and-kill.
    Order {
        bond: u8,
        side: Side,
        terms: Terms,
    },
    /// On bond 0. It never crosses.
    Add {
        name: Name,
        side: Side,
        terms: Terms,
    },
    Cancel(Name),
}

impl Message {
    /// A two-sided quote is two messages to a book that has only orders, so it counts twice for all.
    pub(crate) fn count(&self) -> usize {
        if matches!(self, Self::Requote { .. }) { 2 } else { 1 }
    }
}

#[derive(Debug)]
pub(crate) struct Workload {
    pub(crate) bonds: usize,
    /// Fills the books before the clock starts.
    pub(crate) warm_up: Vec<Message>,
    pub(crate) measured: Vec<Message>,
}

impl Workload {
    pub(crate) fn new(kind: Kind, messages: usize) -> Self {
        match kind {
            Kind::Quoting | Kind::Repo => Self::draw(BONDS, messages, quoting()),
            Kind::AddCancel => Self::draw(1, messages, add_cancel()),
        }
    }

    fn draw(bonds: usize, messages: usize, mut next: impl FnMut() -> Message) -> Self {
        let mut take = |wanted: usize| {
            let (mut drawn, mut count) = (Vec::new(), 0);
            while count < wanted {
                let message = next();
                count += message.count();
                drawn.push(message);
            }
            drawn
        };
        Self { bonds, warm_up: take(50_000), measured: take(messages) }
    }
}

fn away_from(mid: u32, side: Side, ticks: u32) -> u32 {
    if side == Side::Buy { mid - ticks } else { mid + ticks }
}

fn any_side(rng: &mut Rng) -> Side {
    if rng.bool() { Side::Buy } else { Side::Sell }
}

/// A maker that is slow to follow the mid is sometimes crossed by another's quote, as in a real market.
fn quoting() -> impl FnMut() -> Message {
    let (mut rng, mut mids) = (Rng::with_seed(SEED), [PAR; BONDS]);
    move || {
        let bond = rng.u8(..BONDS as u8);
        let mid = &mut mids[usize::from(bond)];
        if rng.u32(..20) == 0 {
            *mid = away_from(*mid, any_side(&mut rng), 1).clamp(PAR - DRIFT, PAR + DRIFT);
        }
        // Two in 101 commands are one in 100 messages, as each quote counts twice.
        if rng.u32(..101) < 2 {
            let side = any_side(&mut rng);
            let terms = Terms { ticks: away_from(*mid, side.opposite(), 4), lots: rng.u32(1..=5) };
            return Message::Order { bond, side, terms };
        }
        let [bid, ask] = [Side::Buy, Side::Sell]
            .map(|side| Terms { ticks: away_from(*mid, side, rng.u32(2..=9)), lots: rng.u32(1..=10) });
        Message::Requote { maker: rng.u8(..MAKERS as u8), bond, bid, ask }
    }
}

fn add_cancel() -> impl FnMut() -> Message {
    let (mut rng, mut resting) = (Rng::with_seed(SEED), Vec::new());
    #[cfg(feature = "matchcore")]
    let mut serials = 0..;
    move || {
        // The fuller the book, the likelier a cancel; they balance at `RESTING`.
        let index = rng.usize(..2 * RESTING);
        if index < resting.len() {
            return Message::Cancel(resting.swap_remove(index));
        }
        let name = Name {
            maker: rng.u8(..MAKERS as u8),
            id: rng.u64(..),
            #[cfg(feature = "matchcore")]
            serial: serials.next().expect("the range has no end"),
        };
        resting.push(name);
        let side = any_side(&mut rng);
        let terms = Terms { ticks: away_from(PAR, side, rng.u32(1..=50)), lots: rng.u32(1..=10) };
        Message::Add { name, side, terms }
    }
}
