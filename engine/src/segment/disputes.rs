//! Erroneous trades: requests, agreement and amendment (Italy Provisions 8, 17; Domestic 4.10).

use cedola_protocol::commands::{AmendTrade, Disclose, Dispute};
use cedola_protocol::events::{Alert, DisputeNews};
use cedola_protocol::record::Stamp;
use cedola_protocol::state::{SavedAllocation, SavedDispute};
use cedola_protocol::{
    AlertKind, CollateralStage, DisputeStage, Phase, Price, Reason, Side, Timestamp, TradeCause,
};

use super::{Echo, Segment};
use crate::agenda::later;
use crate::output::Output;
use crate::participant::ParticipantId;
use crate::quotes::SIDES;
use crate::refusal::{Checked, require};
use crate::register::Registered;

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

    pub(super) fn echo_trade(&self, request: u64, trade: Option<&Registered>) -> Echo {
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
        let (trade, old) = (self.standing_trade(request.trade)?, self.disputes.get(request.trade).copied());
        // A request that has failed the test still stands for the other party to agree to.
        let standing = old.filter(|old| old.open || old.tested);
        if request.decline {
            let old = standing.ok_or(Reason::NotDisputed)?;
            let outcome = match old.asked_by == side {
                true => Outcome::Withdraws(old),
                false => Outcome::Moves(
                    SavedDispute { price_agreed: false, reply_by: None, ..old },
                    DisputeStage::Declined,
                ),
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
                SavedDispute { price_agreed: true, open: true, reply_by: None, ..old },
                DisputeStage::PriceAgreed,
            ),
            None => Outcome::Moves(self.new_request(&trade, side, request.price, old)?, DisputeStage::Asked),
        };
        Ok((trade, outcome))
    }

    /// Until a repo has ended, or shortly after the close of the trade's own day, the last instant included.
    fn may_still_agree(&self, trade: &Registered) -> Checked<bool> {
        let (period, rules) = (&self.floor.period, self.profile()?.disputes);
        let just_closed = self.closed.filter(|&(_, at)| self.now <= later(at, rules.after_close_seconds));
        Ok((rules.agree_until_end && self.today() <= trade.last_day())
            || (period.phase != Phase::Closed && period.trade_date == trade.trade_date)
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
            decide_by: match rules.decision_from_request {
                true if old.open => old.decide_by,
                true => later(self.now, rules.decision_seconds),
                false => later(trade.at, rules.decision_seconds),
            },
            reply_by: rules.reply_seconds.map(|seconds| later(self.now, seconds.get())),
            disclosed: old.disclosed,
            open: true,
            ..Default::default()
        })
    }

    /// Keeps it until the next of its deadlines.
    pub(super) fn watch_dispute(&mut self, dispute: SavedDispute) {
        let deadlines = dispute.reply_by.into_iter().chain([dispute.decide_by]);
        self.disputes.insert(
            dispute.trade,
            dispute,
            deadlines.filter(|&at| dispute.open && at > self.now).min(),
        );
    }

    pub(super) fn move_dispute(
        &mut self,
        trade: &Registered,
        dispute: SavedDispute,
        stage: DisputeStage,
        out: &mut Output<'_>,
    ) {
        self.watch_dispute(dispute);
        self.tell_dispute(trade, &dispute, stage, out);
    }

    pub(super) fn tell_dispute(
        &self,
        trade: &Registered,
        dispute: &SavedDispute,
        stage: DisputeStage,
        out: &mut Output<'_>,
    ) {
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
                reply_by: dispute.reply_by.filter(|_| dispute.open),
                counterparty: (dispute.disclosed || !trade.ccp)
                    .then(|| self.floor.code(trade.parties[side.opposite()])),
                ..Default::default()
            });
        }
    }

    pub(super) fn disputed_trade(&self, number: u64) -> Checked<(Registered, SavedDispute)> {
        let trade = self.standing_trade(number)?;
        Ok((trade, *self.disputes.get(number).filter(|dispute| dispute.open).ok_or(Reason::NotDisputed)?))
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

    /// Italy Provisions 8.2.h, 17.2 and 18.3.
    pub(super) fn disclose(&mut self, disclose: &Disclose, out: &mut Output<'_>) {
        let (disputed, late) =
            (self.disputed_trade(disclose.trade), self.breached_allocation(disclose.trade));
        let checked = if late.is_some() { Ok(disputed.ok()) } else { disputed.map(Some) };
        let Some(disputed) = self.echo_trade(0, self.floor.register.get(disclose.trade)).answer(checked, out)
        else {
            return;
        };
        if let Some((trade, dispute)) = disputed {
            self.move_dispute(
                &trade,
                SavedDispute { disclosed: true, ..dispute },
                DisputeStage::Disclosed,
                out,
            );
        }
        if let Some(allocation) = late.map(|it| SavedAllocation { disclosed: true, ..it }) {
            self.floor.watch_allocation(allocation, self.now);
            self.tell_allocation(&allocation, CollateralStage::Disclosed, out);
        }
    }

    /// Italy Provisions 8.2.g and 17.3. The dispute stays open.
    pub(super) fn miss_deadline(&mut self, number: u64, out: &mut Output<'_>) {
        let (trade, dispute) = self.disputed_trade(number).expect("only an open dispute has a deadline");
        let stage =
            if dispute.decide_by == self.now { DisputeStage::Overdue } else { DisputeStage::Unanswered };
        self.move_dispute(&trade, dispute, stage, out);
        alert_for(&dispute, self.now).into_iter().for_each(|alert| out.emit(alert));
    }

    /// Ends the requests that only the other party's agreement could have carried, now that it is too late.
    pub(super) fn lapse_disputes(&mut self, out: &mut Output<'_>) {
        let needs_agreement =
            |dispute: &SavedDispute| dispute.open && dispute.in_time.is_none() && !dispute.price_agreed;
        let is_too_late = |dispute: &SavedDispute| {
            !self
                .standing_trade(dispute.trade)
                .and_then(|trade| self.may_still_agree(&trade))
                .unwrap_or(false)
        };
        let all = self.disputes.iter().map(|(_, &dispute)| dispute);
        let lapsed: Vec<_> = all.filter(needs_agreement).filter(is_too_late).collect();
        for dispute in lapsed {
            let trade = self.standing_trade(dispute.trade).expect("a dispute ends with its trade");
            self.move_dispute(&trade, SavedDispute { open: false, ..dispute }, DisputeStage::Stands, out);
        }
    }
}

/// The later of the deadlines that an open dispute has missed.
pub(super) fn alert_for(dispute: &SavedDispute, now: Timestamp) -> Option<Alert> {
    let clocks = [
        (AlertKind::DisputeOverdue, Some(dispute.decide_by)),
        (AlertKind::DisputeUnanswered, dispute.reply_by),
    ];
    let (kind, _) = clocks.into_iter().find(|(_, due)| dispute.open && due.is_some_and(|due| due <= now))?;
    Some(Alert { kind, trade: Some(dispute.trade), ..Default::default() })
}
