//! What repo adds to the book: who may meet whom, pending matches, and the ladder.

use cedola_protocol::commands::{Answer, ListContract, SetCredit};
use cedola_protocol::events::MatchNews;
use cedola_protocol::{
    CancelReason, Code, Date, Ground, InstrumentState, MatchStage, NamedSide, Phase, Qty, Reason, Rung, Side,
    Symbol, Timestamp,
};

use super::bond::Contract;
use super::checks::broken;
use super::{Bond, Expected, Market, QuotedSide, calendar};

const PENDING_NS: i64 = 120 * 1_000_000_000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Meeting {
    Firm,
    Bilateral,
    PassedOver,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Match {
    pub(crate) number: u64,
    pub(crate) taker: QuotedSide,
    /// As it stood when they met.
    pub(crate) maker: QuotedSide,
    pub(super) bond: usize,
    pub(super) qty: u64,
    made: Timestamp,
    pub(super) expires: Option<Timestamp>,
    /// Whether its side has been neither replaced nor cancelled since.
    attached: bool,
}

impl Match {
    fn holds(&self, bond: usize, side: &QuotedSide) -> bool {
        self.attached && self.bond == bond && self.maker.name() == side.name()
    }

    pub(super) fn parties(&self) -> [Code; 2] {
        [self.taker.owner, self.maker.owner]
    }
}

impl Market {
    pub(super) fn list_contract(&mut self, listing: &ListContract) {
        self.accept(Some(listing.symbol));
        let start_days = ["ON", "TN", "SN"].iter().position(|it| *it == listing.term.unwrap().to_str());
        self.bonds.push(Bond {
            isin: listing.symbol,
            class: "special".parse().unwrap(),
            in_yield: true,
            contract: Some(Contract { start_days: start_days.unwrap(), ccp: listing.ccp }),
            limits: listing.limits,
            state: InstrumentState::Trading,
            reference: listing.reference_price.unwrap(),
            sides: Vec::new(),
            stored: Vec::new(),
            liquid: false,
            maturity: jiff::civil::Date::MAX,
            next_reference: None,
            trades: Vec::new(),
        });
    }

    pub(super) fn set_credit(&mut self, by: Code, line: &SetCredit) {
        if self.answer(None, 0, broken([(by == line.counterparty, Reason::OwnCounterparty)])) {
            self.lines.insert([by, line.counterparty], *line);
        }
    }

    pub(super) fn clears(&self, bond: &Bond, parties: [Code; 2]) -> bool {
        bond.contract.is_none_or(|it| it.ccp) && parties.iter().all(|&code| self.participant(code).ccp)
    }

    /// The pending matches and the unexpired bilateral trades between two dealers.
    fn exposure(&self, [one, other]: [Code; 2]) -> u64 {
        let is_theirs = |parties: [Code; 2]| parties.contains(&one) && parties.contains(&other);
        let pending = self.matches.iter().filter(|it| is_theirs(it.parties())).map(|it| it.qty);
        let open = self.bonds.iter().flat_map(|bond| {
            let is_running = |at| bond.dates(at).1.is_some_and(|end| end > calendar::day(self.now));
            let counted = bond.trades.iter().filter(|it| !it.ccp && is_theirs(it.parties));
            counted.filter(move |it| is_running(it.at)).map(|it| it.qty)
        });
        pending.chain(open).sum()
    }

    pub(super) fn meeting(&self, bond: &Bond, taker: Code, maker: &QuotedSide, qty: u64) -> Meeting {
        let parties = [taker, maker.owner];
        if !self.is_repo || self.clears(bond, parties) {
            return Meeting::Firm;
        }
        let forbids = |line: &SetCredit| {
            line.blocked || line.limit.is_some_and(|limit| self.exposure(parties) + qty > limit.0)
        };
        let mut lines = [parties, [maker.owner, taker]].into_iter().filter_map(|pair| self.lines.get(&pair));
        if maker.ccp_only || lines.any(forbids) { Meeting::PassedOver } else { Meeting::Bilateral }
    }

    pub(super) fn open_match(&mut self, bond: usize, taker: QuotedSide, maker: QuotedSide, qty: u64) {
        self.last_match += 1;
        let (number, made, expires) = (self.last_match, self.now, Some(Timestamp(self.now.0 + PENDING_NS)));
        self.note(self.is_held(bond, &maker), "two matches on one side");
        let new = Match { number, taker, maker, bond, qty, made, expires, attached: true };
        self.matches.push(new);
        self.tell(&new, MatchStage::Pending, None);
    }

    /// An all-or-nothing order that firm quotes cannot fill. Says whether one bilateral quote can.
    pub(super) fn match_whole(&mut self, bond: usize, taker: QuotedSide) -> bool {
        let book = &self.bonds[bond];
        let found = book.queue(taker.side.opposite()).into_iter().find(|maker| {
            book.crosses(&taker, maker)
                && maker.owner != taker.owner
                && maker.open >= taker.open
                && self.meeting(book, taker.owner, maker, taker.open) == Meeting::Bilateral
        });
        let Some(mut maker) = found else { return false };
        self.cases.insert("all-or-nothing from one bilateral quote");
        self.note(maker.displayed < taker.open, "all-or-nothing takes hidden size");
        maker.open -= taker.open;
        maker.displayed = maker.displayed.saturating_sub(taker.open);
        self.open_match(bond, taker, maker, taker.open);
        self.after_trade(bond, maker);
        true
    }

    pub(super) fn is_held(&self, bond: usize, side: &QuotedSide) -> bool {
        self.matches.iter().any(|it| it.holds(bond, side))
    }

    pub(super) fn detach(&mut self, bond: usize, side: &QuotedSide) {
        self.matches.iter_mut().filter(|it| it.holds(bond, side)).for_each(|it| it.attached = false);
    }

    pub(super) fn answer_matches(&mut self, by: Code, answer: &Answer) {
        let between = |parties| {
            let is_meant = |it: &&Match| {
                (it.parties(), it.taker.id) == (parties, answer.id)
                    && answer.number.is_none_or(|number| number == it.number)
            };
            Vec::from_iter(self.matches.iter().filter(is_meant).map(|it| it.number))
        };
        let (on_my_quotes, of_my_order) = (between([answer.to, by]), between([by, answer.to]));
        let is_taker = on_my_quotes.is_empty();
        let numbers = if is_taker { of_my_order } else { on_my_quotes };
        let reasons = broken([
            (numbers.is_empty(), Reason::UnknownMatch),
            (answer.accept && is_taker && !numbers.is_empty(), Reason::NotYourTurn),
            (answer.accept == answer.reason.is_some(), Reason::GroundNeeded),
        ]);
        if self.answer(None, answer.id, reasons) {
            self.note(is_taker, "refused by the taker");
            self.note(numbers.len() > 1, "one answer ends several matches");
            let stage = if answer.accept { MatchStage::Accepted } else { MatchStage::Refused };
            self.end_matches(|it| numbers.contains(&it.number), stage, answer.reason.map(|why| (by, why)));
        }
    }

    pub(super) fn end_matches(
        &mut self,
        chosen: impl Fn(&Match) -> bool,
        stage: MatchStage,
        refusal: Option<(Code, Ground)>,
    ) {
        let mut restored = Vec::new();
        while let Some(index) = self.matches.iter().position(&chosen) {
            let ended = self.matches.remove(index);
            let stage = if self.is_stale(&ended) { MatchStage::Cancelled } else { stage };
            self.cases.insert(stage.as_str());
            self.note(self.phase() == Phase::Closed, "match ends after the close");
            self.tell(&ended, stage, refusal);
            if matches!(stage, MatchStage::Accepted | MatchStage::TimedOut) {
                let open = self.bonds[ended.bond].find(&ended.maker).map_or(0, |side| side.open);
                let (taker, maker) =
                    (QuotedSide { open: 0, ..ended.taker }, QuotedSide { open, ..ended.maker });
                self.trade(ended.bond, taker, maker, ended.qty);
            } else if ended.attached {
                self.give_back(&ended);
                restored.push(ended.bond);
            } else {
                self.cases.insert("nothing goes back to a replaced or cancelled quote");
            }
            if let Some(side) = self.bonds[ended.bond].find(&ended.maker)
                && side.hidden
                && !self.is_held(ended.bond, &side)
            {
                self.note(side.open > 0, "hidden remainder cancelled");
                self.cancel(ended.bond, side, CancelReason::BelowMinimum);
            }
        }
        let before = self.trades;
        if self.phase() == Phase::Open {
            restored.into_iter().for_each(|bond| self.uncross(bond));
        }
        self.note(self.trades > before, "restored quote crosses");
    }

    fn give_back(&mut self, refused: &Match) {
        let book = &mut self.bonds[refused.bond];
        let old = book.find(&refused.maker).unwrap();
        let open = old.open + refused.qty;
        // No quote that could be entered is too small to come back.
        let hidden = Some(Qty(open)) < book.limits.min_quote.min(book.limits.min_single);
        let displayed = (old.displayed + refused.qty).min(old.show.unwrap_or(open));
        book.remove(&old);
        book.sides.push(QuotedSide {
            open,
            displayed,
            hidden,
            place: old.place.min(refused.maker.place),
            ..old
        });
        self.note(old.hidden && !hidden, "hidden side comes back");
        self.note(hidden, "side stays hidden after a refusal");
        self.note(refused.maker.place < old.place, "refusal undoes a refill");
    }

    /// Whether the venue was down until another day.
    fn is_stale(&self, it: &Match) -> bool {
        calendar::day_in_rome(it.made) != calendar::day_in_rome(self.now)
    }

    pub(super) fn restart(&mut self) {
        (0..self.bonds.len()).for_each(|bond| self.cancel_book(bond, CancelReason::Restart));
        self.matches.iter_mut().for_each(|it| it.expires = None);
        self.announce(|_| true);
    }

    /// Starts the clocks that a restart stopped, and returns their matches' numbers.
    pub(super) fn start_clocks(&mut self, from: Timestamp) -> Vec<u64> {
        let start = |it: &mut Match| {
            let is_same_day = calendar::day_in_rome(it.made) == calendar::day_in_rome(from);
            self.cases.insert(if is_same_day { "clock starts afresh" } else { "restart on another day" });
            it.expires = Some(Timestamp(from.0 + if is_same_day { PENDING_NS } else { 0 }));
            it.number
        };
        self.matches.iter_mut().filter(|it| it.expires.is_none()).map(start).collect()
    }

    pub(super) fn announce(&mut self, chosen: impl Fn(&Match) -> bool) {
        for it in self.matches.clone().into_iter().filter(chosen) {
            self.tell(&it, MatchStage::Pending, None);
        }
    }

    fn tell(&mut self, it: &Match, stage: MatchStage, refusal: Option<(Code, Ground)>) {
        let (start, end) = self.bonds[it.bond].dates(it.made);
        let is_undone = matches!(stage, MatchStage::Refused | MatchStage::Cancelled);
        for (party, other) in [(it.maker, it.taker), (it.taker, it.maker)] {
            self.say(MatchNews {
                participant: party.owner,
                instrument: self.bonds[it.bond].isin,
                number: it.number,
                stage,
                counterparty: other.owner,
                id: it.taker.id,
                quote_id: party.is_quote.then_some(party.id),
                side: party.side,
                price: it.maker.price,
                qty: Qty(it.qty),
                start: Date::from_jiff(start),
                end: Date::from_jiff(end.unwrap()),
                expires: it.expires,
                refused_by: refusal.map(|(by, _)| by),
                reason: refusal.map(|(_, why)| why),
                returned: party.is_quote && is_undone && it.attached,
                ..Default::default()
            });
        }
    }

    pub(super) fn ladder(&mut self, by: Code, instrument: Symbol) {
        if self.participant(by).suspended {
            self.answer(Some(instrument), 0, vec![Reason::ParticipantSuspended]);
            return;
        }
        let bond = &self.bonds[self.bond(instrument)];
        let [bids, asks] = self.public_depth(bond);
        let rungs = [(Side::Buy, bids), (Side::Sell, asks)].map(|(side, levels)| {
            let mut rungs = Vec::from_iter(levels.iter().map(|it| Rung {
                price: it.price,
                qty: it.qty,
                ..Default::default()
            }));
            for quote in bond.queue(side) {
                let Some(rung) = rungs.iter_mut().find(|it| it.price == quote.price) else { continue };
                let meeting = |qty| self.meeting(bond, by, &quote, qty);
                match (meeting(quote.displayed), meeting(bond.limits.min_trade.unwrap().0)) {
                    _ if quote.owner == by => rung.own.0 += quote.displayed,
                    (Meeting::Firm, _) => rung.firm.0 += quote.displayed,
                    (Meeting::Bilateral, _) => rung.bilateral.0 += quote.displayed,
                    (_, Meeting::Bilateral) => rung.limited.0 += quote.displayed,
                    _ => {}
                }
            }
            rungs
        });
        let names = self.public_names(bond);
        self.note(rungs.iter().flatten().any(|it| it.limited.0 > 0), "ladder with a limited quote");
        self.note(!names.is_empty(), "ladder with names");
        self.said.push(Expected::Ladder { instrument, rungs, names });
    }

    /// The named quotes in the five best levels.
    pub(crate) fn public_names(&self, bond: &Bond) -> Vec<NamedSide> {
        let mut names = Vec::new();
        for (side, levels) in [Side::Buy, Side::Sell].into_iter().zip(self.public_depth(bond)) {
            let is_shown = |it: &QuotedSide| it.named && levels.iter().any(|level| level.price == it.price);
            names.extend(bond.queue(side).into_iter().filter(is_shown).take(50).map(|it| NamedSide {
                participant: it.owner,
                side,
                price: it.price,
                qty: Qty(it.displayed),
                ccp_only: it.ccp_only,
            }));
        }
        names
    }

    /// Today's bilateral trades that stand.
    pub(crate) fn bilateral_trades(&self) -> Vec<u64> {
        let all = self.bonds.iter().flat_map(|bond| &bond.trades);
        all.filter(|it| !it.ccp && calendar::day(it.at) == calendar::day(self.now))
            .map(|it| it.number)
            .collect()
    }
}
