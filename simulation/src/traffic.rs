//! The market that is simulated, and what members and the operator send to it.
//!
//! A new command needs a function here, and a row with its weight in one of the tables.

use std::str::FromStr;
use std::sync::LazyLock;

use cedola_protocol::client::{Error, Session};
use cedola_protocol::commands::*;
use cedola_protocol::scenario::Parser;
use cedola_protocol::*;

use crate::dice::Dice;

/// Queues one request, which must carry the codes: they tell it from all others.
pub(crate) type Ask = fn(&mut Dice, ShortCodes, &mut Session) -> Result<u64, Error>;
type Instruct = fn(&mut Dice) -> Vec<u8>;

const MAKER: &[(u32, Ask)] =
    &[(20, quote), (4, mass_quote), (3, cancel), (1, mass_cancel), (3, order), (1, depth)];
const TAKER: &[(u32, Ask)] = &[(10, order), (2, depth), (1, quote)];
const OPERATOR: &[(u32, Instruct)] = &[(1, suspend), (8, resume), (1, kill), (1, limits)];

/// A login, and how it behaves.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Seat {
    pub(crate) user: &'static str,
    pub(crate) participant: &'static str,
    role: &'static str,
    pub(crate) habits: &'static [(u32, Ask)],
}

pub(crate) const SEATS: [Seat; 4] = [
    Seat { user: "MMA1", participant: "MMA", role: "market_maker", habits: MAKER },
    Seat { user: "MMA2", participant: "MMA", role: "market_maker", habits: MAKER },
    Seat { user: "MMB1", participant: "MMB", role: "market_maker", habits: MAKER },
    Seat { user: "PTA1", participant: "PTA", role: "price_taker", habits: TAKER },
];
const BONDS: [&str; 2] = ["IT0005607970", "IT0005240830"];
/// One in each phase.
const FIRST_TIMES: [&str; 4] = [
    "2027-03-01T07:29:59+01:00",
    "2027-03-01T07:59:00+01:00",
    "2027-03-01T08:10:00+01:00",
    "2027-03-05T09:00:00+01:00",
];

/// The encoded commands that the venue's files would give.
pub(crate) static SETUP: LazyLock<Vec<Vec<u8>>> = LazyLock::new(|| {
    let mut lines = vec![r#"{"op":"segment","profile":"italy-cash"}"#.to_owned()];
    for Seat { user, participant, role, .. } in SEATS {
        let admission = format!(r#"{{"op":"participant","code":"{participant}","role":"{role}"}}"#);
        if !lines.contains(&admission) {
            lines.push(admission);
        }
        lines.push(format!(r#"{{"op":"login","login":"{user}","participant":"{participant}"}}"#));
    }
    let terms = r#""class":"BTP","maturity":"2035-02-01","reference_price":"100""#;
    lines.extend(BONDS.map(|isin| format!(r#"{{"op":"instrument","isin":"{isin}",{terms}}}"#)));
    let profile = |name: &str| cedola_engine::builtin_profile(name).map(String::from).ok_or(String::new());
    let encode = |line: &String| Some(Parser::default().parse(line, profile).ok()??.bytes);
    lines.iter().map(|line| encode(line).expect("the set-up is sound")).collect()
});

/// Reads a constant of the simulation.
pub(crate) fn constant<T: FromStr>(text: &str) -> T {
    text.parse().unwrap_or_else(|_| panic!("`{text}` is not sound"))
}

pub(crate) fn first_time(dice: &mut Dice) -> Timestamp {
    constant(dice.pick(&FIRST_TIMES))
}

/// An encoded command of the operator's.
pub(crate) fn instruction(dice: &mut Dice) -> Vec<u8> {
    dice.weighted(OPERATOR)(dice)
}

fn bond(dice: &mut Dice) -> Symbol {
    constant(dice.pick(&BONDS))
}

fn participant(dice: &mut Dice) -> Code {
    constant(dice.pick(&SEATS).participant)
}

fn price(ticks_from_par: i64) -> Price {
    Price::from_billionths((10_000 + ticks_from_par) * 10_000_000)
}

fn qty(dice: &mut Dice) -> Qty {
    Qty(dice.u64(4..16) * 500_000)
}

/// Quotes often cross each other, and now and then lie beyond a circuit breaker.
fn entry(dice: &mut Dice) -> QuoteEntry {
    let middle = dice.i64(-5..=5) + if dice.one_in(100) { 600 } else { 0 };
    let [bid, ask] = [-1, 1].map(|sign| {
        let side = QuoteSide::new(price(middle + sign * dice.i64(1..6)), qty(dice));
        let side = if dice.one_in(6) { side.showing(Qty(2_000_000)) } else { side };
        (!dice.one_in(10)).then_some(side)
    });
    QuoteEntry { instrument: bond(dice), id: dice.u64(1..4), bid, ask }
}

fn quote(dice: &mut Dice, codes: ShortCodes, session: &mut Session) -> Result<u64, Error> {
    let QuoteEntry { instrument, id, bid, ask } = entry(dice);
    session.queue(Quote { codes, instrument, id, bid, ask, ..Default::default() })
}

/// A few make a record that is larger than the smallest file.
fn mass_quote(dice: &mut Dice, codes: ShortCodes, session: &mut Session) -> Result<u64, Error> {
    let count = if dice.one_in(20) { 40 } else { dice.usize(1..5) };
    let entries: Vec<_> = (0..count).map(|_| entry(dice)).collect();
    session.queue(MassQuote { codes, quotes: Group::new(&entries), ..Default::default() })
}

fn cancel(dice: &mut Dice, codes: ShortCodes, session: &mut Session) -> Result<u64, Error> {
    session.queue(Cancel { codes, instrument: bond(dice), id: dice.u64(1..4), ..Default::default() })
}

fn mass_cancel(dice: &mut Dice, codes: ShortCodes, session: &mut Session) -> Result<u64, Error> {
    session.queue(MassCancel { codes, instrument: dice.bool().then(|| bond(dice)), ..Default::default() })
}

fn order(dice: &mut Dice, codes: ShortCodes, session: &mut Session) -> Result<u64, Error> {
    let (side, sign) = dice.pick(&[(Side::Buy, 1), (Side::Sell, -1)]);
    let reach = if dice.one_in(20) { 700 } else { dice.i64(0..10) };
    session.queue(Order {
        codes,
        instrument: bond(dice),
        id: codes.client.into(),
        side,
        price: price(sign * reach),
        qty: qty(dice),
        tif: dice.pick(&[TimeInForce::FillAndKill, TimeInForce::FillOrKill]),
        ..Default::default()
    })
}

fn depth(dice: &mut Dice, codes: ShortCodes, session: &mut Session) -> Result<u64, Error> {
    session.queue(AskDepth { codes, instrument: bond(dice), ..Default::default() })
}

fn bond_or_participant(dice: &mut Dice) -> (Option<Symbol>, Option<Code>) {
    if dice.bool() { (Some(bond(dice)), None) } else { (None, Some(participant(dice))) }
}

fn suspend(dice: &mut Dice) -> Vec<u8> {
    let (instrument, participant) = bond_or_participant(dice);
    Suspend { instrument, participant, ..Default::default() }.to_bytes()
}

fn resume(dice: &mut Dice) -> Vec<u8> {
    let (instrument, participant) = bond_or_participant(dice);
    let reference_price = instrument.map(|_| price(0));
    Resume { instrument, participant, reference_price, ..Default::default() }.to_bytes()
}

fn kill(dice: &mut Dice) -> Vec<u8> {
    Kill { participant: participant(dice), ..Default::default() }.to_bytes()
}

fn limits(dice: &mut Dice) -> Vec<u8> {
    let limits = Limits { max_quotes: Some(dice.u32(2..5)), ..Default::default() };
    SetLimits { instrument: Some(bond(dice)), limits, ..Default::default() }.to_bytes()
}
