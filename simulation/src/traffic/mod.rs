//! The markets that are simulated, and what members and the operator send to them.
//!
//! A new command needs a function, and a row with its weight in a market's table. A new kind of segment
//! needs a module with its [`Market`], a place in `MARKETS`, and its rules in the oracle.

mod bondvision;
mod cash;
mod chores;
mod operator;
mod repo;
mod requests;
mod rfq;

use std::fmt;
use std::str::FromStr;
use std::sync::LazyLock;

use cedola_engine::Status;
use cedola_protocol::scenario::Parser;
use cedola_protocol::*;
use operator::Instruct;
pub(crate) use requests::{Ask, Cues};

use crate::dice::Dice;
use crate::oracle::Rules;

static MARKETS: [&Market; 5] =
    [&cash::CASH, &repo::REPO, &bondvision::ITALIA, &bondvision::EUROPE, &bondvision::GCM];

/// A login, and how it behaves.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Seat {
    pub(crate) user: &'static str,
    pub(crate) participant: &'static str,
    /// The other fields of its participant's line in a scenario.
    admission: &'static str,
    /// The turns in which it sends nothing unasked, to every 20 in which it does.
    pub(crate) idle: u32,
    pub(crate) habits: &'static [(u32, Ask)],
}

/// One kind of segment.
pub(crate) struct Market {
    pub(crate) name: &'static str,
    pub(crate) seats: &'static [Seat],
    /// The encoded commands that the venue's files would give.
    pub(crate) setup: LazyLock<Vec<Vec<u8>>>,
    pub(crate) rules: fn() -> Rules,
    operator: &'static [(u32, Instruct)],
    /// How a member does its next chore.
    answer: Option<Ask>,
    first_times: &'static [&'static str],
    /// How many times more seldom the clock skips to a deadline while the market is open.
    pub(crate) dwell: u32,
    /// Whether clients let many quotes lapse, and the clock skips more often to a deadline that is near.
    pub(crate) hurries: bool,
    instruments: &'static [&'static str],
    /// One that the operator suspends.
    class: &'static str,
    /// The usual price, and the step to a better bid, in hundredths.
    middle: i64,
    tick: i64,
    /// Those that dealers give their quotes on requests.
    live_seconds: &'static [Option<u32>],
    /// How an order asks for all of its quantity or none.
    whole: TimeInForce,
    topics: &'static [Topic],
}

impl Market {
    /// Seeds take the markets in turn, three at a time, so that each market meets each durability.
    pub(crate) fn of(seed: u64) -> &'static Self {
        MARKETS[(seed / 3 % MARKETS.len() as u64) as usize]
    }

    pub(crate) fn first_time(&self, dice: &mut Dice) -> Timestamp {
        constant(dice.pick(self.first_times))
    }

    /// An encoded command of the operator's.
    pub(crate) fn instruction(&self, dice: &mut Dice, status: &Status) -> Vec<u8> {
        dice.weighted(self.operator)(dice, self, status)
    }

    fn instrument(&self, dice: &mut Dice) -> Symbol {
        constant(dice.pick(self.instruments))
    }

    fn participant(&self, dice: &mut Dice) -> Code {
        constant(dice.pick(self.seats).participant)
    }

    fn price(&self, ticks: i64) -> Price {
        Price::from_billionths((self.middle + ticks * self.tick) * 10_000_000)
    }

    /// The segment with its built-in profile as edited, the seats, and then these lines of a scenario.
    fn encode_setup(
        &self,
        profile: &str,
        edit: fn(&str) -> String,
        listings: impl Iterator<Item = String>,
    ) -> Vec<Vec<u8>> {
        let mut lines = vec![format!(r#"{{"op":"segment","profile":"{profile}"}}"#)];
        for Seat { user, participant, admission, .. } in self.seats {
            let admission = format!(r#"{{"op":"participant","code":"{participant}",{admission}}}"#);
            if !lines.contains(&admission) {
                lines.push(admission);
            }
            lines.push(format!(r#"{{"op":"login","login":"{user}","participant":"{participant}"}}"#));
        }
        lines.extend(listings);
        let profile = |name: &str| cedola_engine::builtin_profile(name).map(edit).ok_or(String::new());
        let encode = |line: &String| Some(Parser::default().parse(line, profile).ok()??.bytes);
        lines.iter().map(|line| encode(line).unwrap_or_else(|| panic!("`{line}` is not sound"))).collect()
    }
}

impl fmt::Debug for Market {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name)
    }
}

/// Reads a constant of the simulation.
pub(crate) fn constant<T: FromStr>(text: &str) -> T {
    text.parse().unwrap_or_else(|_| panic!("`{text}` is not sound"))
}

fn qty(dice: &mut Dice) -> Qty {
    Qty(dice.u64(4..16) * 500_000)
}
