//! The market that is simulated, and what members and the operator send to it.
//!
//! A new command needs a function in one of the two modules, and a row with its weight in a table there.

mod operator;
mod requests;

use std::str::FromStr;
use std::sync::LazyLock;

use cedola_protocol::scenario::Parser;
use cedola_protocol::*;
pub(crate) use operator::instruction;
pub(crate) use requests::Cues;
use requests::{Ask, MAKER, TAKER};

use crate::dice::Dice;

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
/// The second is grey, and takes its mid price from elsewhere.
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
    let terms = r#""maturity":"2035-02-01","reference_price":"100","liquid":false"#;
    let kinds = [r#""BTP","coupon":"3","frequency":2"#, r#""OAT","grey":true,"issue_date":"2027-03-15""#];
    for (isin, kind) in BONDS.into_iter().zip(kinds) {
        lines.push(format!(r#"{{"op":"instrument","isin":"{isin}","class":{kind},{terms}}}"#));
    }
    let supplied = |text: &str| text.replace("[classes.OAT]", "[classes.OAT]\nmid_price = \"supplied\"");
    let profile = |name: &str| cedola_engine::builtin_profile(name).map(supplied).ok_or(String::new());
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
