//! A second cash market, written from the rules and sharing no code with the engine.
//!
//! It is slow on purpose: one vector of sides for each bond, sorted whenever it is read, exact
//! fractions for every band, and a copy of the whole market to try a fill-or-kill order on.

mod bond;
mod calendar;
mod checks;
mod commands;
mod matching;
mod mid_price;

use std::collections::BTreeSet;

use cedola_protocol::events::{Cancelled, Event, Timed};
use cedola_protocol::{CancelReason, Code, Level, Phase, Qty, Reason, Role, Side, Symbol, Timestamp};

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
    now: Timestamp,
    trades: u64,
    places: u64,
    said: Vec<Expected>,
}

impl Market {
    pub(crate) fn phase(&self) -> Phase {
        calendar::phase(self.now)
    }

    /// The five best bids and asks that anyone may see.
    pub(crate) fn public_depth(&self, bond: &Bond) -> [Vec<Level>; 2] {
        let public = matches!(self.phase(), Phase::Preliminary | Phase::Open);
        [Side::Buy, Side::Sell].map(|side| if public { bond.best_five(side) } else { Vec::new() })
    }

    fn advance(&mut self, to: Timestamp) {
        if self.now != Timestamp::UNSET {
            for (at, phase) in calendar::changes(self.now, to) {
                self.now = at;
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
        for side in [self.bonds[bond].queue(Side::Buy), self.bonds[bond].queue(Side::Sell)].concat() {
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
