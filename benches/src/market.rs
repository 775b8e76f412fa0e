//! The segments that the workloads are played on.

use cedola_engine::builtin_profile;
use cedola_protocol::Symbol;
use cedola_protocol::scenario::{Parser, Step};
use serde_json::{Value, json};

use crate::members::{LOT, MORNING, isin};
use crate::workload::{MAKERS, TAKER};

const CROWD_CONTRACTS: usize = 20_000;
/// So many pending matches, and as many requests for quote.
pub(crate) const CROWD_WAITING: usize = 10_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Market {
    Cash,
    /// A spot-next special on each bond, between dealers that clear.
    Repo,
    /// The same among many other contracts, matches and requests.
    CrowdedRepo,
}

pub(crate) fn member(number: usize) -> String {
    format!("M{number}")
}

fn contract(number: usize) -> Symbol {
    format!("SPECIAL-{number}").parse().expect("a short name")
}

pub(crate) fn steps(lines: &[Value]) -> Vec<Step> {
    let (mut parser, load) =
        (Parser::default(), |name: &str| builtin_profile(name).map(String::from).ok_or(name.to_owned()));
    lines.iter().flat_map(|line| parser.parse(&line.to_string(), load).expect("a valid line")).collect()
}

impl Market {
    /// The instruments that are quoted, and the commands that set the segment up.
    pub(crate) fn set_up(self, books: usize, makers: usize) -> (Vec<Symbol>, Vec<Step>) {
        let (profile, maker, taker) = match self {
            Self::Cash => ("italy-cash", "market_maker", "price_taker"),
            _ => ("italy-repo", "dealer", "dealer"),
        };
        let mut lines = vec![json!({"op": "segment", "profile": profile, "at": MORNING})];
        lines.extend((0..books).map(|number| {
            json!({"op": "instrument", "isin": isin(number), "class": "BTP", "coupon": "3.85", "frequency": 2,
                   "maturity": "2035-02-01", "reference_price": 100, "max_quotes": 100_000})
        }));
        for number in 0..=makers {
            let (name, role) = (member(number), if number == TAKER { taker } else { maker });
            lines.push(json!({"op": "participant", "code": name, "role": role}));
            lines.push(json!({"op": "login", "login": name, "participant": name}));
        }
        let contracts = match self {
            Self::Cash => 0,
            Self::Repo => books,
            Self::CrowdedRepo => CROWD_CONTRACTS,
        };
        lines.extend((0..contracts).map(|number| {
            json!({"op": "contract", "symbol": contract(number), "isin": isin(number % books), "term": "SN",
                   "min_quote": LOT, "min_single": LOT})
        }));
        if self == Self::CrowdedRepo {
            lines.push(json!({"op": "participant", "code": "BILATERAL", "role": "dealer", "ccp": false}));
            lines.extend((books..books + CROWD_WAITING).flat_map(waiting));
        }

        ((0..books).map(if self == Self::Cash { isin } else { contract }).collect(), steps(&lines))
    }
}

/// A pending match and a request, for one of the makers that the workload uses.
fn waiting(number: usize) -> [Value; 3] {
    let (maker, instrument) = (member(number % MAKERS), contract(number));
    [
        json!({"op": "quote", "by": maker, "id": 1, "instrument": instrument, "bid": {"price": 2, "qty": 5 * LOT}}),
        json!({"op": "order", "by": "BILATERAL", "id": number, "instrument": instrument, "side": "sell",
               "price": 2, "qty": LOT, "tif": "fak"}),
        json!({"op": "rfq", "by": "BILATERAL", "id": number, "dealers": [maker],
               "legs": [{"instrument": instrument, "side": "buy", "qty": LOT}]}),
    ]
}
