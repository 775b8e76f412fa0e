//! A second cash and repo market, written from the rules and sharing no code with the engine.
//!
//! It is slow on purpose: one vector of sides for each bond, sorted whenever it is read, exact
//! fractions for every band, and a copy of the whole market to try a fill-or-kill order on.

mod bond;
mod calendar;
mod checks;
mod commands;
mod matching;
mod mid_price;
mod repo;
mod reports;

use std::collections::{BTreeMap, BTreeSet};

use cedola_protocol::commands::SetCredit;
use cedola_protocol::events::{Cancelled, Event, Timed};
use cedola_protocol::{
    CancelReason, Code, Level, MatchStage, NamedSide, Phase, Qty, Reason, Role, Rung, Side, Symbol, Timestamp,
};

pub(crate) use bond::{Bond, QuotedSide};

/// What the engine must say.
#[derive(Clone, Debug)]
pub(crate) enum Expected {
    Event(Box<Event<'static>>),
    /// A rejection may name any rule that the command breaks.
    Rejected {
        instrument: Option<Symbol>,
        id: u64,
        reasons: Vec<Reason>,
    },
    Depth {
        instrument: Symbol,
        levels: [Vec<Level>; 2],
    },
    Ladder {
        instrument: Symbol,
        rungs: [Vec<Rung>; 2],
        names: Vec<NamedSide>,
    },
}

#[derive(Clone, Copy)]
struct Marks {
    ccp_only: bool,
    named: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Participant {
    pub(crate) code: Code,
    pub(crate) suspended: bool,
    role: Role,
    ccp: bool,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Market {
    pub(crate) bonds: Vec<Bond>,
    pub(crate) participants: Vec<Participant>,
    /// The corners of the rules that were reached, so that a run can prove what it covered.
    pub(crate) cases: BTreeSet<&'static str>,
    /// In order of number.
    pub(crate) matches: Vec<repo::Match>,
    pub(crate) is_repo: bool,
    /// By who set it, and for whom.
    lines: BTreeMap<[Code; 2], SetCredit>,
    last_match: u64,
    now: Timestamp,
    trades: u64,
    places: u64,
    said: Vec<Expected>,
}

impl Market {
    pub(crate) fn phase(&self) -> Phase {
        calendar::phase(self.hours(), self.now)
    }

    fn hours(&self) -> calendar::Hours {
        if self.is_repo { calendar::REPO } else { calendar::CASH }
    }

    /// While the market is not closed.
    pub(crate) fn next_change(&self) -> Timestamp {
        calendar::changes(self.hours(), self.now, Timestamp(self.now.0 + 86_400_000_000_000))[0].0
    }

    /// Whether a restart has stopped the clock of a match.
    pub(crate) fn is_paused(&self) -> bool {
        self.matches.iter().any(|it| it.expires.is_none())
    }

    /// The five best bids and asks that anyone may see.
    pub(crate) fn public_depth(&self, bond: &Bond) -> [Vec<Level>; 2] {
        let public = matches!(self.phase(), Phase::Preliminary | Phase::Open);
        [Side::Buy, Side::Sell].map(|side| if public { bond.best_five(side) } else { Vec::new() })
    }

    fn advance(&mut self, to: Timestamp) {
        let restarted = if to > self.now { self.start_clocks(to) } else { Vec::new() };
        if self.now != Timestamp::UNSET {
            for (at, phase) in calendar::changes(self.hours(), self.now, to) {
                self.time_out(at);
                if phase == Phase::PreMarket {
                    self.end_matches(|_| true, MatchStage::Cancelled, None);
                }
                for bond in 0..self.bonds.len() {
                    match phase {
                        Phase::Open => self.uncross(bond),
                        Phase::Closed => self.close(bond),
                        _ => {}
                    }
                }
                self.cross_all("mid trade at the open");
            }
        }
        self.time_out(to);
        self.announce(|it| restarted.contains(&it.number));
    }

    /// Moves the clock, stopping wherever silence accepts a match.
    fn time_out(&mut self, to: Timestamp) {
        while let Some(at) = self.matches.iter().filter_map(|it| it.expires).filter(|at| *at <= to).min() {
            self.now = at;
            self.end_matches(|it| it.expires == Some(at), MatchStage::TimedOut, None);
        }
        self.now = to;
    }

    fn close(&mut self, bond: usize) {
        self.cancel_book(bond, CancelReason::Close);
        if let Some(price) = self.bonds[bond].next_reference.take() {
            self.cases.insert("reference price carried to the next day");
            self.bonds[bond].reference = price;
        }
    }

    fn say<E: Timed<'static> + Into<Event<'static>>>(&mut self, event: E) {
        self.said.push(Expected::Event(Box::new(event.at(self.now).into())));
    }

    /// Cancels a side, whether it rests or is still coming in.
    fn cancel(&mut self, bond: usize, side: QuotedSide, reason: CancelReason) {
        self.bonds[bond].remove(&side);
        self.detach(bond, &side);
        if side.open == 0 {
            return;
        }
        self.cases.insert(reason.as_str());
        self.say(Cancelled {
            participant: side.owner,
            instrument: self.bonds[bond].isin,
            id: side.id,
            side: side.side,
            price: side.price,
            qty: Qty(side.open),
            reason,
            ..Default::default()
        });
    }

    fn cancel_book(&mut self, bond: usize, reason: CancelReason) {
        let book = &self.bonds[bond];
        let mut hidden: Vec<_> = book.sides.iter().copied().filter(|it| it.hidden).collect();
        hidden.sort_by_key(|it| it.place);
        for side in [book.queue(Side::Buy), book.queue(Side::Sell), hidden].concat() {
            self.cancel(bond, side, reason);
        }
        self.cancel_stored(bond, reason, |_| true);
    }

    fn cancel_where(&mut self, reason: CancelReason, chosen: impl Fn(Symbol, &QuotedSide) -> bool) {
        for bond in 0..self.bonds.len() {
            let mut sides = self.bonds[bond].sides.clone();
            sides.retain(|side| chosen(self.bonds[bond].isin, side));
            sides.sort_by_key(|side| (side.id, side.side == Side::Sell));
            for side in sides {
                self.cancel(bond, side, reason);
            }
        }
        for bond in 0..self.bonds.len() {
            let isin = self.bonds[bond].isin;
            self.cancel_stored(bond, reason, |order| chosen(isin, order));
        }
    }

    fn note(&mut self, happened: bool, case: &'static str) {
        if happened {
            self.cases.insert(case);
        }
    }

    fn bond(&self, isin: Symbol) -> usize {
        self.bonds.iter().position(|bond| bond.isin == isin).expect("scenarios name listed bonds")
    }

    fn participant(&self, code: Code) -> &Participant {
        self.participants.iter().find(|it| it.code == code).expect("scenarios name admitted participants")
    }
}
