//! Accepts or rejects each command, and carries out all but the trading.

use cedola_protocol::commands::{Cancel, Command, ListInstrument, Resume, SetLimits, Suspend};
use cedola_protocol::events::Accepted;
use cedola_protocol::record::Stamp;
use cedola_protocol::{CancelReason, Code, InstrumentState, MatchStage, Price, QuoteEntry, Reason, Symbol};

use super::checks::{broken, check_limits};
use super::{Bond, Expected, Market, Marks, Participant};

impl Market {
    pub(crate) fn apply(&mut self, stamp: &Stamp, command: &Command<'_>) -> Vec<Expected> {
        self.advance(stamp.at);
        let by = stamp.by.unwrap_or_default();
        match *command {
            Command::Quote(it) => {
                self.quote(
                    by,
                    &QuoteEntry { instrument: it.instrument, id: it.id, bid: it.bid, ask: it.ask },
                    Marks { ccp_only: it.ccp_only, named: it.named },
                );
            }
            Command::MassQuote(mass) => {
                let marks = Marks { ccp_only: mass.ccp_only, named: mass.named };
                let accepted: Vec<_> =
                    mass.quotes.iter().map(|quote| self.quote(by, &quote, marks)).collect();
                self.note(
                    accepted.contains(&true) && accepted.contains(&false),
                    "mass quote accepted in part",
                );
            }
            Command::Order(order) => {
                if self.answer(Some(order.instrument), order.id, self.check_order(by, &order)) {
                    self.enter_order(by, &order);
                }
            }
            Command::MidOrder(order) => {
                if self.answer(Some(order.instrument), order.id, self.check_mid_order(by, &order)) {
                    self.enter_mid_order(by, &order);
                }
            }
            Command::Cancel(cancel) => self.cancel_quote(by, &cancel),
            Command::MassCancel(mass) => self.mass_cancel(by, mass.instrument),
            Command::AskDepth(ask) => {
                let levels = self.public_depth(&self.bonds[self.bond(ask.instrument)]);
                self.said.push(Expected::Depth { instrument: ask.instrument, levels });
            }
            Command::SetProfile(profile) => {
                self.is_repo = profile.text.as_str().contains("[repo]");
                self.accept(None);
            }
            Command::ListInstrument(collateral) if self.is_repo => self.accept(Some(collateral.isin)),
            Command::ListContract(listing) => self.list_contract(&listing),
            Command::SetCredit(line) => self.set_credit(by, &line),
            Command::Answer(answer) => self.answer_matches(by, &answer),
            Command::AskLadder(ask) => self.ladder(by, ask.instrument),
            Command::Restart(_) => self.restart(),
            Command::CancelTrade(cancel) => {
                self.accept(None);
                self.cases.insert("trade cancelled");
                self.bonds
                    .iter_mut()
                    .for_each(|bond| bond.trades.retain(|it| Some(it.number) != cancel.trade));
            }
            Command::ListInstrument(listing) => self.list(&listing),
            Command::AdmitParticipant(it) => {
                self.accept(None);
                self.participants.push(Participant {
                    code: it.code,
                    suspended: false,
                    role: it.role,
                    ccp: it.ccp,
                });
            }
            Command::SetLimits(change) => self.set_limits(&change),
            Command::Suspend(suspend) => self.suspend(&suspend),
            Command::Resume(resume) => self.resume(&resume),
            Command::Kill(kill) => {
                self.accept(None);
                self.cancel_where(CancelReason::Operator, |_, side| side.owner == kill.participant);
            }
            Command::Clock(_) => {}
            other => panic!("the naive market has no rule for {other:?}"),
        }
        self.cross_all("mid trade after an order, a cancellation or new limits");
        std::mem::take(&mut self.said)
    }

    /// Rejects the command if there is any reason to, and says whether it goes ahead.
    pub(super) fn answer(&mut self, instrument: Option<Symbol>, id: u64, reasons: Vec<Reason>) -> bool {
        if reasons.is_empty() {
            self.say(Accepted { instrument, id, ..Default::default() });
            return true;
        }
        self.note(reasons.iter().all(|reason| *reason == reasons[0]), reasons[0].as_str());
        self.said.push(Expected::Rejected { instrument, id, reasons });
        false
    }

    pub(super) fn accept(&mut self, instrument: Option<Symbol>) {
        self.answer(instrument, 0, Vec::new());
    }

    fn quote(&mut self, by: Code, quote: &QuoteEntry, marks: Marks) -> bool {
        let accepted = self.answer(Some(quote.instrument), quote.id, self.check_quote(by, quote, marks));
        if accepted {
            self.enter_quote(by, quote, marks);
            self.cross_all("mid trade after a quote");
        }
        accepted
    }

    fn cancel_quote(&mut self, by: Code, cancel: &Cancel) {
        let bond = &self.bonds[self.bond(cancel.instrument)];
        let mut reasons = self.check_access(by, bond);
        let mut all = bond.sides.iter().chain(bond.stored.iter().map(|it| &it.order));
        reasons.extend(broken([(!all.any(|it| (it.owner, it.id) == (by, cancel.id)), Reason::UnknownQuote)]));
        if self.answer(Some(cancel.instrument), cancel.id, reasons) {
            self.cancel_where(CancelReason::Requested, |isin, side| {
                (isin, side.owner, side.id) == (cancel.instrument, by, cancel.id)
            });
        }
    }

    fn mass_cancel(&mut self, by: Code, only: Option<Symbol>) {
        self.accept(only);
        let before = self.said.len();
        self.cancel_where(CancelReason::Requested, |isin, side| {
            side.owner == by && only.is_none_or(|only| only == isin)
        });
        self.note(self.said.len() > before + 2, "mass cancel of several quotes");
    }

    fn list(&mut self, listing: &ListInstrument) {
        self.accept(Some(listing.isin));
        self.bonds.push(Bond {
            isin: listing.isin,
            class: listing.class,
            in_yield: listing.class.to_str() == "BOT",
            contract: None,
            limits: listing.limits,
            state: InstrumentState::Trading,
            reference: listing.reference_price,
            sides: Vec::new(),
            stored: Vec::new(),
            liquid: listing.liquid,
            maturity: listing.maturity.to_jiff(),
            next_reference: None,
            trades: Vec::new(),
        });
    }

    fn set_limits(&mut self, change: &SetLimits) {
        let chosen = |bond: &Bond| {
            change.instrument.is_none_or(|isin| isin == bond.isin)
                && change.class.is_none_or(|class| class == bond.class)
        };
        let bonds: Vec<_> = (0..self.bonds.len()).filter(|&bond| chosen(&self.bonds[bond])).collect();
        let reasons = bonds.iter().flat_map(|&bond| check_limits(change.limits.or(self.bonds[bond].limits)));
        if self.answer(change.instrument, 0, reasons.collect()) {
            for bond in bonds {
                self.note(!self.bonds[bond].sides.is_empty(), "limits changed under resting quotes");
                self.bonds[bond].limits = change.limits.or(self.bonds[bond].limits);
                self.bonds[bond].liquid = change.liquid.unwrap_or(self.bonds[bond].liquid);
                self.set_reference(bond, change.reference_price);
            }
        }
    }

    fn set_reference(&mut self, bond: usize, price: Option<Price>) {
        if let Some(price) = price {
            self.note(self.bonds[bond].next_reference.is_some(), "reference price set after a trade");
            self.bonds[bond].reference = price;
            self.bonds[bond].next_reference = None;
        }
    }

    fn suspend(&mut self, suspend: &Suspend) {
        if let Some(isin) = suspend.instrument {
            let bond = self.bond(isin);
            let already = self.bonds[bond].state == InstrumentState::Suspended;
            if self.answer(Some(isin), 0, broken([(already, Reason::AlreadySuspended)])) {
                self.bonds[bond].state = InstrumentState::Suspended;
                self.cancel_book(bond, CancelReason::Suspension);
                self.end_matches(|it| it.bond == bond, MatchStage::Cancelled, None);
            }
        } else if let Some(code) = suspend.participant
            && self.answer(None, 0, broken([(self.participant(code).suspended, Reason::AlreadySuspended)]))
        {
            self.set_suspended(code, true);
            self.cancel_where(CancelReason::Suspension, |_, side| side.owner == code);
            self.end_matches(|it| it.parties().contains(&code), MatchStage::Cancelled, None);
        }
    }

    fn resume(&mut self, resume: &Resume) {
        if let Some(isin) = resume.instrument {
            let bond = self.bond(isin);
            let trading = self.bonds[bond].state == InstrumentState::Trading;
            if self.answer(Some(isin), 0, broken([(trading, Reason::NotSuspended)])) {
                self.bonds[bond].state = InstrumentState::Trading;
                self.set_reference(bond, resume.reference_price);
            }
        } else if let Some(code) = resume.participant
            && self.answer(None, 0, broken([(!self.participant(code).suspended, Reason::NotSuspended)]))
        {
            self.set_suspended(code, false);
        }
    }

    fn set_suspended(&mut self, code: Code, suspended: bool) {
        self.participants.iter_mut().filter(|it| it.code == code).for_each(|it| it.suspended = suspended);
    }
}
