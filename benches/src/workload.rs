//! Seeded messages, in a form that is no book's own.

use cedola_protocol::Side;
use fastrand::Rng;

pub(crate) const MAKERS: usize = 30;
/// Orders come from one more participant, who never quotes. Any further makers come after it.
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

/// How many times the usual a workload has of each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Scale {
    pub(crate) bonds: usize,
    /// Both the quotes of a book and the prices that they are spread over.
    pub(crate) depth: usize,
}

impl Scale {
    pub(crate) const USUAL: Self = Self { bonds: 1, depth: 1 };
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Terms {
    pub(crate) ticks: u32,
    pub(crate) lots: u32,
}

/// A quote of `add_cancel`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Name {
    pub(crate) maker: u16,
    pub(crate) bond: u16,
    pub(crate) id: u64,
    /// How many were added before it, for a book that numbers its orders itself.
    #[cfg(feature = "matchcore")]
    pub(crate) serial: u32,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Message {
    /// Replaces the maker's only quote on the bond.
    Requote {
        maker: u16,
        bond: u16,
        bid: Terms,
        ask: Terms,
    },
    /// Fill-and-kill.
    Order {
        bond: u16,
        side: Side,
        terms: Terms,
    },
    /// It never crosses.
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
    pub(crate) makers: usize,
    /// Fills the books before the clock starts.
    pub(crate) warm_up: Vec<Message>,
    pub(crate) measured: Vec<Message>,
}

impl Workload {
    pub(crate) fn new(kind: Kind, messages: usize) -> Self {
        Self::scaled(kind, Scale::USUAL, messages)
    }

    pub(crate) fn scaled(kind: Kind, scale: Scale, messages: usize) -> Self {
        let (bonds, makers, mut next): (_, _, Box<dyn FnMut() -> Message>) = match kind {
            Kind::Quoting | Kind::Repo => {
                (BONDS * scale.bonds, MAKERS * scale.depth, Box::new(quoting(scale)))
            }
            Kind::AddCancel => (scale.bonds, MAKERS, Box::new(add_cancel(scale))),
        };
        let mut take = |wanted: usize| {
            let (mut drawn, mut count) = (Vec::new(), 0);
            while count < wanted {
                let message = next();
                count += message.count();
                drawn.push(message);
            }
            drawn
        };
        Self { bonds, makers, warm_up: take(50_000 * scale.bonds * scale.depth), measured: take(messages) }
    }
}

fn away_from(mid: u32, side: Side, ticks: u32) -> u32 {
    if side == Side::Buy { mid - ticks } else { mid + ticks }
}

fn any_side(rng: &mut Rng) -> Side {
    if rng.bool() { Side::Buy } else { Side::Sell }
}

/// A maker that is slow to follow the mid is sometimes crossed by another's quote, as in a real market.
fn quoting(scale: Scale) -> impl FnMut() -> Message {
    let (mut rng, mut mids) = (Rng::with_seed(SEED), vec![PAR; BONDS * scale.bonds]);
    let widest = 1 + 8 * scale.depth as u32;
    move || {
        let bond = rng.u16(..mids.len() as u16);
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
            .map(|side| Terms { ticks: away_from(*mid, side, rng.u32(2..=widest)), lots: rng.u32(1..=10) });
        let maker = rng.u16(..(MAKERS * scale.depth) as u16);
        Message::Requote { maker: maker + u16::from(usize::from(maker) >= TAKER), bond, bid, ask }
    }
}

fn add_cancel(scale: Scale) -> impl FnMut() -> Message {
    let (mut rng, mut resting) = (Rng::with_seed(SEED), Vec::new());
    #[cfg(feature = "matchcore")]
    let mut serials = 0..;
    move || {
        // The fuller the book, the likelier a cancel; they balance at `RESTING`.
        let index = rng.usize(..2 * RESTING * scale.bonds * scale.depth);
        if index < resting.len() {
            return Message::Cancel(resting.swap_remove(index));
        }
        let name = Name {
            maker: rng.u16(..MAKERS as u16),
            bond: rng.u16(..scale.bonds as u16),
            id: rng.u64(..),
            #[cfg(feature = "matchcore")]
            serial: serials.next().expect("the range has no end"),
        };
        resting.push(name);
        let side = any_side(&mut rng);
        let terms = Terms {
            ticks: away_from(PAR, side, rng.u32(1..=50 * scale.depth as u32)),
            lots: rng.u32(1..=10),
        };
        Message::Add { name, side, terms }
    }
}
