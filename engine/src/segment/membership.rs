//! Staying a participant, and leaving (Italy Rules 7 to 10, 19 to 22, 51.5; Italy Provisions 5; Domestic 3).

use cedola_protocol::commands::{
    Apply, Arrange, CloseOut, Exclude, Resign, Review, SetMakerStatus, SetOwnLimits, SetRole, SetShortCode,
};
use cedola_protocol::events::{ClosingOut, MemberNews, ParticipantState};
use cedola_protocol::record::Stamp;
use cedola_protocol::{CancelReason, Code, Date, Qty, Reason, Role, Side, Standing};
use jiff::ToSpan;

use super::{Echo, Segment};
use crate::calendar::shift;
use crate::instrument::InstrumentId;
use crate::output::Output;
use crate::participant::ParticipantId;
use crate::refusal::{Checked, require};

const MAX_SHORT_CODES: usize = 100_000;

impl Segment {
    /// Every change of membership comes through here: it is told to whoever must know, and whatever the
    /// participant may no longer have in the market is cancelled.
    pub(super) fn change_membership(
        &mut self,
        id: ParticipantId,
        change: impl FnOnce(&mut ParticipantState),
        out: &mut Output<'_>,
    ) {
        let was_client = self.is_client(id);
        let (profile, participant) = (
            self.profile.as_ref().expect("there is a participant"),
            &mut self.floor.participants[id.0 as usize],
        );
        let (before, could_trade) = (participant.membership, participant.may_trade());
        change(&mut participant.membership);
        if participant.limited.take_if(|_| before.role != participant.membership.role).is_some() {
            participant.announce_classes(out);
        }
        participant.refresh(profile);
        let after @ ParticipantState { participant: code, role, standing, suspended, .. } =
            participant.membership;
        let (can_trade, can_quote) = (participant.may_trade(), participant.may_quote);
        let is_other_footing = (profile.repo.is_some() && (before.role, before.ccp) != (role, after.ccp))
            || (profile.rfq.is_some() && before.role != role);
        if can_trade {
            participant.closing_out.clear();
        }
        out.emit(after);
        let was_or_is_admitted = [before.standing, standing].contains(&Standing::Admitted);
        if was_or_is_admitted
            && (before.standing, before.suspended, before.role) != (standing, suspended, role)
        {
            out.emit(MemberNews { participant: code, role, standing, suspended, ..Default::default() });
        }
        if could_trade && !can_trade {
            let reason = if standing == Standing::Admitted {
                CancelReason::Suspension
            } else {
                CancelReason::Membership
            };
            self.cancel_all_of(id, |_, _| true, reason, out);
            self.cancel_negotiations_of(id, out);
            self.cancel_matches(|_, pending| [pending.taker, pending.maker].contains(&id), out);
            self.few_participants().into_iter().for_each(|alert| out.emit(alert));
        } else if is_other_footing {
            // All that it has in the market was entered on the old footing.
            self.cancel_all_of(id, |_, _| true, CancelReason::Membership, out);
            self.cancel_negotiations_of(id, out);
        } else if !can_quote {
            self.cancel_quotes_beyond_role(id, out);
        }
        match (was_client, self.is_client(id)) {
            (true, false) => self.indications.leave_out(|_| true, &[id].into(), &self.floor, out),
            (false, true) => self.announce_unserved([id].into_iter(), out),
            _ => {}
        }
    }

    pub(super) fn find_member(&self, code: &Code) -> Checked<ParticipantId> {
        let id = self.find_participant(code)?;
        require(self.participant(id).membership.standing == Standing::Admitted, Reason::NotAdmitted)
            .map(|()| id)
    }

    pub(super) fn set_suspended(&mut self, id: ParticipantId, suspended: bool, out: &mut Output<'_>) {
        let since = suspended.then(|| self.today());
        self.change_membership(id, |it| (it.suspended, it.suspended_on) = (suspended, since), out);
    }

    /// Italy Rules 20.1 and 22.4.
    pub(super) fn set_role(&mut self, set: &SetRole, out: &mut Output<'_>) {
        let SetRole { role, on, .. } = *set;
        let checked = self.find_member(&set.participant).and_then(|id| {
            let member = self.participant(id);
            require(self.profile()?.rights(role).is_some(), Reason::RoleNotInSegment)?;
            self.check_capacity(role, member.membership.any_capacity)?;
            if role == Role::MarketMaker {
                self.check_fitness(role, member.category(), member.membership.capital, set.turnover)?;
            }
            if let Some(application) = &member.application {
                self.check_dealer(
                    role,
                    &Apply { recognised: application.recognised || set.recognised, ..**application },
                )?;
            }
            if let Some(on) = on {
                require(
                    member.membership.role == Role::MarketMaker && role != Role::MarketMaker,
                    Reason::NotAMarketMaker,
                )?;
                return Ok((id, Some(self.check_leaving_day(on)?)));
            }
            Ok((id, None))
        });
        let Some((id, on)) = Echo::default().answer(checked, out) else { return };
        let change = |it: &mut ParticipantState| match on {
            Some(_) => (it.leaves_register_on, it.next_role) = (on, Some(role)),
            None => take_role(it, role),
        };
        self.change_membership(id, change, out);
    }

    /// The day on which a market maker leaves the Register (Italy Rules 22.4; Domestic 4.11.9).
    fn check_leaving_day(&self, asked: Date) -> Checked<Date> {
        let (profile, today) = (self.profile()?, self.today());
        let calendar = &profile.schedule.calendar;
        let (on, earliest) = if profile.admission.makers_leave_monthly {
            let opening = |day: Date| calendar.business_days(day.to_jiff().first_of_month()).next();
            let mut openings =
                [asked, shift(asked, 1.month())].into_iter().filter_map(opening).map(Date::from_jiff);
            // Fifteen whole trading days lie between the two.
            (openings.find(|&day| day >= asked).unwrap_or(asked), calendar.business_days_after(today, 16))
        } else {
            (asked, shift(today, 15.days()))
        };
        require(on >= earliest, Reason::NoticeTooShort).map(|()| on)
    }

    /// Italy Rules 22.1.
    pub(super) fn set_maker_status(&mut self, set: &SetMakerStatus, out: &mut Output<'_>) {
        let checked = self.find_member(&set.participant).and_then(|id| {
            let member = self.participant(id);
            require(member.membership.role == Role::MarketMaker, Reason::NotAMarketMaker)?;
            let unchanged = if set.suspended { Reason::AlreadySuspended } else { Reason::NotSuspended };
            require(member.membership.maker_suspended != set.suspended, unchanged)?;
            if !set.suspended {
                self.check_fitness(Role::MarketMaker, None, member.membership.capital, None)?;
            }
            Ok(id)
        });
        if let Some(id) = Echo::default().answer(checked, out) {
            let restore_by = set.suspended.then(|| shift(self.today(), 6.months()));
            self.change_membership(
                id,
                |it| (it.maker_suspended, it.restore_by) = (set.suspended, restore_by),
                out,
            );
        }
    }

    fn lacks_capital(&self, id: ParticipantId, role: Role, capital: Option<Qty>) -> bool {
        let checked = self.check_fitness(role, self.participant(id).category(), capital, None);
        checked.is_err_and(|refusal| refusal.reason == Reason::CapitalTooLow)
    }

    /// Italy Provisions 5.2 and 5.4; Italy Rules 22.2. A second shortfall does not start the time again.
    pub(super) fn review(&mut self, review: &Review, out: &mut Output<'_>) {
        let Some(id) = Echo::default().answer(self.find_member(&review.participant), out) else { return };
        let (today, capital) = (self.today(), Some(review.capital));
        let is_short = self.lacks_capital(id, self.participant(id).membership.role, capital);
        let change = |it: &mut ParticipantState| {
            (it.capital, it.review_by) = (capital, Some(shift(today, 1.year())));
            it.recapitalise_by = is_short.then(|| it.recapitalise_by.unwrap_or(shift(today, 3.months())));
        };
        self.change_membership(id, change, out);
    }

    fn check_capacity(&self, role: Role, any_capacity: bool) -> Checked {
        require(!any_capacity || !self.profile()?.is_own_account_only(role), Reason::OwnAccountOnly)
    }

    /// Italy Provisions 4; Domestic 3.1.2.a.
    pub(super) fn arrange(&mut self, arrange: &Arrange, out: &mut Output<'_>) {
        let checked = self.find_member(&arrange.participant).and_then(|id| {
            self.check_clearing(arrange.ccp.unwrap_or(true))?;
            let role = self.participant(id).membership.role;
            self.check_capacity(role, arrange.any_capacity == Some(true)).map(|()| id)
        });
        let Some(id) = Echo::default().answer(checked, out) else { return };
        let admission = &mut self.floor.participants[id.0 as usize].admission;
        admission.mifid = arrange.mifid.unwrap_or(admission.mifid);
        admission.exempt = arrange.exempt.unwrap_or(admission.exempt);
        let change = |it: &mut ParticipantState| {
            it.settlement_account = arrange.settlement_account.or(it.settlement_account);
            it.ccp = arrange.ccp.unwrap_or(it.ccp);
            it.clearing_member = arrange.clearing_member.or(it.clearing_member).filter(|_| it.ccp);
            it.any_capacity = arrange.any_capacity.unwrap_or(it.any_capacity);
            it.venue_instructs = arrange.venue_instructs.unwrap_or(it.venue_instructs);
        };
        self.change_membership(id, change, out);
    }

    pub(super) fn set_short_code(&mut self, set: &SetShortCode) -> Checked {
        let id = self.find_participant(&set.participant)?;
        let participant = &mut self.floor.participants[id.0 as usize];
        let has_room = participant.short_codes.len() < MAX_SHORT_CODES
            || participant.short_codes.contains_key(&(set.kind, set.code));
        require(set.code > 0 && has_room, Reason::InvalidShortCode)?;
        participant.short_codes.insert((set.kind, set.code), set.active);
        participant.is_screened = true;
        Ok(())
    }

    /// Resting quotes stay, as they do when the operator changes a limit.
    pub(super) fn set_own_limits(&mut self, stamp: &Stamp, set: &SetOwnLimits, out: &mut Output<'_>) {
        let Some(sender) = self.receive(stamp, set.request, out) else { return };
        if let Some(sender) = (Echo { request: set.request, ..Echo::default() }).answer(sender, out) {
            self.change_membership(
                sender.participant,
                |it| (it.max_qty, it.max_value) = (set.max_qty, set.max_value),
                out,
            );
        }
    }

    /// Italy Rules 51.5; Domestic 7.2.5.
    pub(super) fn close_out(&mut self, close: &CloseOut, out: &mut Output<'_>) {
        let checked = self.find_participant(&close.participant).and_then(|id| {
            let ParticipantState { standing, suspended, .. } = self.participant(id).membership;
            require(
                (standing == Standing::Admitted && suspended) || standing == Standing::Excluded,
                Reason::NotSuspended,
            )?;
            Ok((id, self.find_instrument(&close.instrument)?))
        });
        if let Some((id, instrument)) = Echo::of(Some(close.instrument)).answer(checked, out) {
            self.allow_closing_out(id, instrument, close.side, close.qty, out);
        }
    }

    pub(super) fn allow_closing_out(
        &mut self,
        id: ParticipantId,
        instrument: InstrumentId,
        side: Side,
        qty: Qty,
        out: &mut Output<'_>,
    ) {
        let allowed = &mut self.floor.participants[id.0 as usize].closing_out;
        allowed.insert((instrument, side), qty);
        allowed.retain(|_, qty| qty.0 > 0);
        let (participant, instrument) = (self.floor.code(id), self.instrument(instrument).symbol());
        out.emit(ClosingOut { participant, instrument, side, qty, ..Default::default() });
    }

    /// Italy Rules 10.
    pub(super) fn exclude(&mut self, exclude: &Exclude, out: &mut Output<'_>) {
        if let Some(id) = Echo::default().answer(self.find_member(&exclude.participant), out) {
            self.change_membership(id, |it| leave(it, Standing::Excluded), out);
        }
    }

    /// Italy Rules 8.
    pub(super) fn resign(&mut self, resign: &Resign, out: &mut Output<'_>) {
        let earliest = shift(self.today(), 3.months());
        let on = resign.on.unwrap_or(earliest);
        let checked = self
            .find_member(&resign.participant)
            .and_then(|id| require(on >= earliest, Reason::NoticeTooShort).map(|()| id));
        if let Some(id) = Echo::default().answer(checked, out) {
            self.change_membership(id, |it| it.leaves_on = Some(on), out);
        }
    }

    /// Does, before a day's trading, all that has fallen due.
    pub(super) fn enforce_deadlines(&mut self, today: Date, out: &mut Output<'_>) {
        let has_come = |day: Option<Date>| day.is_some_and(|day| day <= today);
        let has_passed = |day: Option<Date>| day.is_some_and(|day| day < today);
        for id in self.all_participants() {
            let before = self.participant(id).membership;
            let mut it = before;
            if has_come(it.leaves_register_on) {
                take_role(&mut it, before.next_role.unwrap_or(Role::PriceTaker));
            } else if has_passed(it.restore_by) {
                take_role(&mut it, Role::PriceTaker);
            }
            if has_passed(it.recapitalise_by) {
                it.recapitalise_by = None;
                if self.lacks_capital(id, Role::PriceTaker, it.capital) {
                    (it.suspended, it.suspended_on) = (true, it.suspended_on.or(Some(today)));
                }
                if it.role == Role::MarketMaker {
                    (it.maker_suspended, it.restore_by) =
                        (true, it.restore_by.or(Some(shift(today, 6.months()))));
                }
            }
            if has_come(it.leaves_on) {
                leave(&mut it, Standing::Resigned);
            }
            if it != before {
                self.change_membership(id, |old| *old = it, out);
            }
        }
    }
}

fn take_role(it: &mut ParticipantState, role: Role) {
    *it = ParticipantState {
        role,
        maker_suspended: false,
        restore_by: None,
        leaves_register_on: None,
        next_role: None,
        ..*it
    };
}

/// No deadline binds someone who has left.
fn leave(it: &mut ParticipantState, standing: Standing) {
    take_role(it, it.role);
    *it = ParticipantState {
        standing,
        suspended: false,
        suspended_on: None,
        review_by: None,
        recapitalise_by: None,
        leaves_on: None,
        ..*it
    };
}
