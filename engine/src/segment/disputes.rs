//! Erroneous trades: requests, agreement, the unilateral test and amendment (Italy Provisions 8; Domestic 4.10).

use std::collections::{BTreeMap, BTreeSet};

use cedola_protocol::commands::{AmendTrade, Disclose, Dispute, Poll};
use cedola_protocol::events::{Alert, DisputeNews, PollResult};
use cedola_protocol::record::Stamp;
use cedola_protocol::state::SavedDispute;
use cedola_protocol::{AlertKind, DisputeStage, Phase, Price, Reason, Side, Timestamp, TradeCause};

use super::{Echo, Segment};
use crate::fair_value;
use crate::output::Output;
use crate::participant::ParticipantId;
use crate::quotes::SIDES;
use crate::refusal::{Checked, Refusal, require, require_qty};
use crate::register::Registered;

const POLL_SIZES: std::ops::RangeInclusive<u64> = 3..=5;

/// The disputes over trades in the register, by trade.
#[derive(Clone, Debug, Default)]
pub(super) struct Disputes {
    all: BTreeMap<u64, SavedDispute>,
    /// Of those that are open, and not overdue yet.
    deadlines: BTreeSet<(Timestamp, u64)>,
}

impl Disputes {
    pub(super) fn get(&self, trade: u64) -> Option<SavedDispute> {
        self.all.get(&trade).copied()
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &SavedDispute> {
        self.all.values()
    }

    pub(super) fn first_deadline(&self) -> Option<(Timestamp, u64)> {
        self.deadlines.first().copied()
    }

    pub(super) fn insert(&mut self, dispute: SavedDispute, now: Timestamp) {
        self.remove(dispute.trade);
        self.all.insert(dispute.trade, dispute);
        self.deadlines
            .extend((dispute.open && dispute.decide_by > now).then_some((dispute.decide_by, dispute.trade)));
    }

    pub(super) fn remove(&mut self, trade: u64) {
        if let Some(old) = self.all.remove(&trade) {
            self.deadlines.remove(&(old.decide_by, trade));
        }
    }
}

/// What a party's `dispute` does.
enum Outcome {
    Cancels,
    Moves(SavedDispute, DisputeStage),
    Withdraws(SavedDispute),
}

impl Segment {
    pub(super) fn standing_trade(&self, number: u64) -> Checked<Registered> {
        let trade = *self.floor.register.get(number).ok_or(Reason::UnknownTrade)?;
        require(!trade.cancelled, Reason::TradeAlreadyCancelled).map(|()| trade)
    }

    fn echo_trade(&self, request: u64, trade: Option<&Registered>) -> Echo {
        Echo { request, instrument: trade.map(|trade| self.instrument(trade.instrument).symbol()), id: 0 }
    }

    /// A suspended or excluded participant keeps its rights over its trades (Italy Rules 9.5, 10.4).
    pub(super) fn dispute(&mut self, stamp: &Stamp, dispute: &Dispute, out: &mut Output<'_>) {
        let Some(sender) = self.receive(stamp, dispute.request, out) else { return };
        let checked = sender.and_then(|sender| self.check_dispute(sender.participant, dispute));
        let echo = self.echo_trade(dispute.request, checked.as_ref().ok().map(|(trade, _)| trade));
        match echo.answer(checked, out) {
            Some((trade, Outcome::Cancels)) => self.cancel_trades(&[trade.number], TradeCause::Agreed, out),
            Some((trade, Outcome::Moves(dispute, stage))) => self.move_dispute(&trade, dispute, stage, out),
            Some((trade, Outcome::Withdraws(dispute))) => self.withdraw_request(&trade, dispute, out),
            None => {}
        }
    }

    /// If it was an offer in answer to a timely request for a cancellation, that request is open again.
    fn withdraw_request(&mut self, trade: &Registered, old: SavedDispute, out: &mut Output<'_>) {
        let in_time = old.in_time.filter(|&side| side != old.asked_by);
        let withdrawn = SavedDispute { open: false, tested: false, price_agreed: false, in_time, ..old };
        self.move_dispute(trade, withdrawn, DisputeStage::Withdrawn, out);
        if let Some(asked_by) = in_time {
            let first = SavedDispute { open: true, asked_by, price: None, ..withdrawn };
            self.move_dispute(trade, first, DisputeStage::Asked, out);
        }
    }

    fn check_dispute(&self, sender: ParticipantId, request: &Dispute) -> Checked<(Registered, Outcome)> {
        // Somebody else's trade looks like none at all.
        let side = self.floor.register.get(request.trade).and_then(|trade| trade.side_of(sender));
        let side = side.ok_or(Reason::UnknownTrade)?;
        let (trade, old) = (self.standing_trade(request.trade)?, self.disputes.get(request.trade));
        // A request that has failed the test still stands for the other party to agree to.
        let standing = old.filter(|old| old.open || old.tested);
        if request.decline {
            let old = standing.ok_or(Reason::NotDisputed)?;
            let outcome = match old.asked_by == side {
                true => Outcome::Withdraws(old),
                false => Outcome::Moves(SavedDispute { price_agreed: false, ..old }, DisputeStage::Declined),
            };
            return Ok((trade, outcome));
        }
        require(self.may_still_agree(&trade)?, Reason::DisputeTooLate)?;
        if let Some(price) = request.price {
            self.instrument(trade.instrument).rules.check_possible(price)?;
            require(price != trade.price, Reason::UnexpectedTerms)?;
        }
        // Offers of a price leave the other party's timely request standing, until one is agreed.
        let other_has_asked =
            standing.is_some_and(|old| old.in_time == Some(side.opposite()) && !old.price_agreed);
        let outcome = match standing.filter(|old| old.price == request.price) {
            _ if other_has_asked && request.price.is_none() => Outcome::Cancels,
            Some(old) if old.asked_by == side || old.price_agreed => {
                return Err(Reason::AlreadyDisputed.into());
            }
            Some(_) if request.price.is_none() => Outcome::Cancels,
            Some(old) => Outcome::Moves(
                SavedDispute { price_agreed: true, open: true, ..old },
                DisputeStage::PriceAgreed,
            ),
            None => Outcome::Moves(self.new_request(&trade, side, request.price, old)?, DisputeStage::Asked),
        };
        Ok((trade, outcome))
    }

    /// Until shortly after the close of the trade's own day, the last instant included.
    fn may_still_agree(&self, trade: &Registered) -> Checked<bool> {
        let (period, rules) = (&self.floor.period, self.profile()?.disputes);
        let just_closed = self.closed.filter(|&(_, at)| self.now <= later(at, rules.after_close_seconds));
        Ok((period.phase != Phase::Closed && period.trade_date == trade.trade_date)
            || just_closed.is_some_and(|(date, _)| date == trade.trade_date))
    }

    /// An offer of another price does not cost either party its right to the test.
    fn new_request(
        &self,
        trade: &Registered,
        side: Side,
        price: Option<Price>,
        old: Option<SavedDispute>,
    ) -> Checked<SavedDispute> {
        let (rules, old) = (self.profile()?.disputes, old.unwrap_or_default());
        let is_in_time = price.is_none() && self.now <= later(trade.at, rules.window_seconds);
        Ok(SavedDispute {
            trade: trade.number,
            asked_by: side,
            price,
            in_time: old.in_time.or(is_in_time.then_some(side)),
            decide_by: later(trade.at, rules.decision_seconds),
            disclosed: old.disclosed,
            open: true,
            ..Default::default()
        })
    }

    fn move_dispute(
        &mut self,
        trade: &Registered,
        dispute: SavedDispute,
        stage: DisputeStage,
        out: &mut Output<'_>,
    ) {
        self.disputes.insert(dispute, self.now);
        for side in SIDES {
            out.emit(DisputeNews {
                participant: self.floor.code(trade.parties[side]),
                instrument: self.instrument(trade.instrument).symbol(),
                trade: trade.number,
                stage,
                asked_by: dispute.asked_by,
                price: dispute.price,
                in_time: dispute.in_time.is_some(),
                decide_by: dispute.decide_by,
                counterparty: (dispute.disclosed || !trade.ccp)
                    .then(|| self.floor.code(trade.parties[side.opposite()])),
                ..Default::default()
            });
        }
    }

    fn disputed_trade(&self, number: u64) -> Checked<(Registered, SavedDispute)> {
        let trade = self.standing_trade(number)?;
        Ok((trade, self.disputes.get(number).filter(|dispute| dispute.open).ok_or(Reason::NotDisputed)?))
    }

    /// By running the test, the operator says that the parties have not agreed.
    pub(super) fn poll(&mut self, poll: &Poll<'_>, out: &mut Output<'_>) {
        let checked = self.check_poll(poll);
        let echo = self.echo_trade(0, self.floor.register.get(poll.trade));
        let Some((trade, dispute, result)) = echo.answer(checked, out) else { return };
        for party in trade.parties.0 {
            let instrument = self.instrument(trade.instrument).symbol();
            out.emit(PollResult {
                participant: self.floor.code(party),
                instrument,
                trade: trade.number,
                ..result
            });
        }
        if result.cancelled {
            self.cancel_trades(&[trade.number], TradeCause::OffFairValue, out);
        } else {
            let decided = SavedDispute { open: false, tested: true, in_time: None, ..dispute };
            self.move_dispute(&trade, decided, DisputeStage::Stands, out);
        }
    }

    fn check_poll(&self, poll: &Poll<'_>) -> Checked<(Registered, SavedDispute, PollResult)> {
        let (trade, dispute) = self.disputed_trade(poll.trade)?;
        let asked_by = dispute.in_time.ok_or(Reason::OutsideDisputeWindow)?;
        let count = poll.quotes.len() as u64;
        let nearest = count.clamp(*POLL_SIZES.start(), *POLL_SIZES.end());
        require_qty(POLL_SIZES.contains(&count), Reason::PollSize, count, nearest)?;
        let (quotes, rules) =
            (poll.quotes.iter().collect::<Vec<_>>(), &self.instrument(trade.instrument).rules);
        let mut left_out = Vec::from(trade.parties.0.map(|party| self.floor.code(party)));
        for quote in &quotes {
            rules.check_possible(quote.bid).and(rules.check_possible(quote.ask))?;
            if !rules.ranking.rank(Side::Buy, quote.ask).is_at_least(rules.ranking.rank(Side::Buy, quote.bid))
            {
                return Err(Refusal::price(Reason::CrossedQuote, quote.bid, quote.ask));
            }
            require(quote.by.is_none_or(|bank| !left_out.contains(&bank)), Reason::PartyPolled)?;
            left_out.extend(quote.by);
        }
        Ok((trade, dispute, fair_value::test(&quotes, rules.class.quoting, trade.price, asked_by)))
    }

    /// Italy Provisions 8.2.i.
    pub(super) fn amend_trade(&mut self, amend: &AmendTrade, out: &mut Output<'_>) {
        let checked = self.disputed_trade(amend.trade).and_then(|(trade, dispute)| {
            let is_agreed = dispute.price_agreed && dispute.price == Some(amend.price);
            require(is_agreed || amend.price == trade.price, Reason::PriceNotAgreed)
                .map(|()| (trade, dispute))
        });
        match self.echo_trade(0, self.floor.register.get(amend.trade)).answer(checked, out) {
            Some((trade, dispute)) if amend.price == trade.price => {
                let decided = SavedDispute { open: false, price_agreed: false, in_time: None, ..dispute };
                self.move_dispute(&trade, decided, DisputeStage::Stands, out);
            }
            Some(_) => self.reprice_trade(amend.trade, amend.price, out),
            None => {}
        }
    }

    /// Italy Provisions 8.2.h.
    pub(super) fn disclose(&mut self, disclose: &Disclose, out: &mut Output<'_>) {
        let echo = self.echo_trade(0, self.floor.register.get(disclose.trade));
        if let Some((trade, dispute)) = echo.answer(self.disputed_trade(disclose.trade), out) {
            self.move_dispute(
                &trade,
                SavedDispute { disclosed: true, ..dispute },
                DisputeStage::Disclosed,
                out,
            );
        }
    }

    /// Italy Provisions 8.2.g. The dispute stays open.
    pub(super) fn miss_deadline(&mut self, number: u64, out: &mut Output<'_>) {
        let (trade, dispute) = self.disputed_trade(number).expect("only an open dispute has a deadline");
        self.move_dispute(&trade, dispute, DisputeStage::Overdue, out);
        out.emit(overdue(&dispute));
    }

    /// Ends the requests that only the other party's agreement could have carried, now that it is too late.
    pub(super) fn lapse_disputes(&mut self, out: &mut Output<'_>) {
        let needs_agreement =
            |dispute: &&SavedDispute| dispute.open && dispute.in_time.is_none() && !dispute.price_agreed;
        let lapsed: Vec<_> = self.disputes.iter().filter(needs_agreement).copied().collect();
        for dispute in lapsed {
            let trade = self.standing_trade(dispute.trade).expect("a dispute ends with its trade");
            self.move_dispute(&trade, SavedDispute { open: false, ..dispute }, DisputeStage::Stands, out);
        }
    }
}

pub(super) fn overdue(dispute: &SavedDispute) -> Alert {
    Alert { kind: AlertKind::DisputeOverdue, trade: Some(dispute.trade), ..Default::default() }
}

pub(super) fn later(time: Timestamp, seconds: u32) -> Timestamp {
    Timestamp(time.0.saturating_add(i64::from(seconds) * 1_000_000_000)).min(Timestamp::MAX)
}
