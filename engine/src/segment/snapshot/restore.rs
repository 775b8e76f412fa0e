//! From messages to a segment. Limits may have changed since a quote or a trade was made, so each is held
//! only to what no change allows, which is also all that the engine's arithmetic relies on.

use cedola_protocol::commands::{OpenLogin, Restore};
use cedola_protocol::events::ParticipantState;
use cedola_protocol::state::{
    RestingSide, Saved, SavedHours, SavedInstrument, SavedLogin, SavedSegment, SavedTrade, StoredOrder,
};
use cedola_protocol::{Code, Date, Price, Qty, Quoting, Reason, Symbol, Timestamp};

use crate::bond::Funding;
use crate::calendar::days_between;
use crate::instrument::Offer;
use crate::instrument::{Instrument, InstrumentId, MAX_HIDDEN_RATIO};
use crate::limits::MAX_QTY;
use crate::mid_price::MidOrder;
use crate::output::Output;
use crate::participant::{Participant, ParticipantId};
use crate::pricing::check_magnitude;
use crate::profile::MAX_TERM_DAYS;
use crate::quotes::{BySide, MAX_QUOTES, Marks, Size};
use crate::refusal::{Checked, require};
use crate::register::Registered;
use crate::schedule::{Hours, Period, Schedule};
use crate::segment::Segment;
use crate::segment::hours::MAX_ADDED_HOLIDAYS;
use crate::statistics::Tally;

/// A message of a snapshot does not fit those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("`{message}` does not fit the state before it: {reason}")]
#[non_exhaustive]
pub struct RestoreError {
    /// The message's name.
    pub message: &'static str,
    /// The rule that it breaks.
    pub reason: Reason,
}

pub(super) fn is_possible(holds: bool) -> Checked {
    require(holds, Reason::InvalidState)
}

pub(super) fn check_terms(price: Price, qty: Qty) -> Checked {
    check_magnitude(price).and(is_possible((1..=MAX_QTY).contains(&qty.0)))
}

impl Segment {
    /// Takes the next message of a snapshot. Start from [`Segment::new`], and drop it after an error.
    pub fn restore(&mut self, saved: &Saved<'_>) -> Result<(), RestoreError> {
        self.restore_checked(saved)
            .map_err(|refusal| RestoreError { message: saved.info().name, reason: refusal.reason })
    }

    /// Success is silent, so that a scenario which starts from a saved state gives only its own events.
    #[cold]
    #[inline(never)]
    pub(in crate::segment) fn take_restore(&mut self, restore: &Restore<'_>, out: &mut Output<'_>) {
        if let Err(refusal) = self.restore_carried(restore) {
            out.emit(refusal.to_event());
        }
    }

    fn restore_carried(&mut self, restore: &Restore<'_>) -> Checked {
        require(self.restoring || (self.profile.is_none() && self.stream == 0), Reason::RestoreTooLate)?;
        let bytes = restore.saved_bytes().map_err(|_| Reason::InvalidState)?;
        self.restore_checked(&Saved::decode(&bytes).map_err(|_| Reason::InvalidState)?)?;
        self.restoring = true;
        Ok(())
    }

    fn restore_checked(&mut self, saved: &Saved<'_>) -> Checked {
        match *saved {
            Saved::SavedSegment(saved) => self.restore_segment(&saved)?,
            Saved::SetProfile(set) => {
                is_possible(self.profile.is_none())?;
                self.adopt(self.check_profile(set.text.as_str())?.0);
            }
            Saved::SetHoliday(holiday) => {
                let added = &mut self.schedule()?.calendar.added;
                is_possible(added.len() < MAX_ADDED_HOLIDAYS)?;
                added.insert(holiday.date.to_jiff());
                self.share_deferrals();
            }
            Saved::SavedHours(SavedHours { date, pre_market, preliminary, open, close, .. }) => {
                is_possible([Timestamp::UNSET, pre_market, preliminary, open, close].is_sorted())?;
                self.schedule()?.special_hours = Some((date, Hours { pre_market, preliminary, open, close }));
            }
            Saved::Suspend(suspend) => drop(self.suspended.insert(suspend.class)),
            Saved::SetFixing(fixing) => self.store_fixing(&fixing)?,
            Saved::SetIndex(index) => self.set_index(&index)?,
            Saved::AdmitParticipant(admission) => {
                self.check_room_for(&admission.code)?;
                self.add_participant(Participant::new(admission, self.profile()?));
            }
            Saved::Apply(application) => {
                self.member(&application.participant)?.application = Some(Box::new(application))
            }
            Saved::ParticipantState(membership) => self.restore_membership(membership)?,
            Saved::SetShortCode(set) => self.set_short_code(&set)?,
            Saved::ClosingOut(allowed) => {
                let instrument = self.find_instrument(&allowed.instrument)?;
                self.member(&allowed.participant)?
                    .closing_out
                    .insert((instrument, allowed.side), allowed.qty);
            }
            Saved::SavedLogin(SavedLogin { login, participant, last_request, .. }) => {
                let participant =
                    self.check_login(&OpenLogin { login, participant, ..Default::default() })?;
                self.add_login(login, participant, last_request);
            }
            Saved::ListInstrument(terms) => {
                check_magnitude(terms.reference_price)?;
                let rules = self.check_listing(&terms)?;
                is_possible(rules.class.quoting != Quoting::Rate)?;
                self.add_instrument(&terms, rules, None);
            }
            Saved::ListContract(given) => {
                let (contract, rules) = self.check_contract(&given)?;
                rules.check_possible(given.reference_price.unwrap_or_default())?;
                self.add_contract(contract, rules);
            }
            Saved::SavedInstrument(saved) => self.restore_instrument(&saved)?,
            Saved::SavedTally(saved) => {
                self.instrument_named(&saved.instrument)?.tally = Tally::restore(&saved)?
            }
            Saved::RestingSide(resting) => self.restore_side(&resting)?,
            Saved::StoredOrder(order) => self.restore_order(&order)?,
            Saved::SetLimits(change) => self.announced.push(change),
            Saved::SavedTrade(trade) => self.restore_trade(&trade)?,
            Saved::SavedDispute(dispute) => {
                let instrument = self.standing_trade(dispute.trade)?.instrument;
                dispute.price.map_or(Ok(()), |price| self.check_price(instrument, price))?;
                self.watch_dispute(dispute);
            }
            Saved::Allocate(allocate) => {
                self.check_allocation_of_bonds(&allocate)?;
                self.commitments.allocate(&allocate, allocate.from.ok_or(Reason::InvalidState)?);
            }
            Saved::Exemption(exemption) => {
                self.check_exemption(&exemption)?;
                self.commitments.exempt(&exemption);
            }
            Saved::LimitRole(limit) => self.store_classes(self.find_participant(&limit.participant)?, &limit),
            // A later profile may have dropped the class.
            Saved::SetPublication(set) => {
                self.unpublished.insert((set.instrument, set.class));
                self.follow_publication();
            }
            Saved::WithheldTrade(trade) => {
                self.check_price(self.find_instrument(&trade.instrument)?, trade.price)?;
                check_terms(trade.price, trade.qty)?;
                is_possible(
                    trade.trade <= self.floor.trades
                        && (Timestamp::UNSET..=self.now).contains(&trade.traded_at),
                )?;
                self.watch_withheld(trade);
            }
            Saved::SavedRestoring(_) => self.restoring = true,
            _ => self.restore_negotiation(saved)?,
        }
        (self.stopped, self.unannounced) = Default::default();
        self.refresh_due();
        Ok(())
    }

    fn restore_segment(&mut self, saved: &SavedSegment) -> Checked {
        let SavedSegment { now, phase, until, trade_date, settlement, stream, trades, registrations, .. } =
            *saved;
        let numbers = [trades, registrations, saved.matches, saved.indications];
        let in_order = (self.now..=Timestamp::MAX).contains(&now) && now < until;
        let is_dated = [trade_date, settlement]
            .iter()
            .all(|&day| day >= Date::default() && day.to_jiff().year() < 3_000);
        is_possible(
            self.profile.is_none() && in_order && is_dated && numbers.iter().all(|&last| last < 1 << 63),
        )?;
        (self.floor.matches.last_number, self.indications.last_number) = (saved.matches, saved.indications);
        (self.now, self.stream, self.closed) = (now, stream, saved.closed_date.zip(saved.closed_at));
        (self.floor.trades, self.floor.proposals.last_number) = (trades, registrations);
        self.floor.period = Period { phase, until, trade_date, settlement };
        Ok(())
    }

    /// A rate is bounded more tightly than a price, since it is multiplied by cash.
    pub(super) fn check_price(&self, instrument: InstrumentId, price: Price) -> Checked {
        let it = self.instrument(instrument);
        if it.contract.is_some() { it.rules.check_possible(price) } else { check_magnitude(price) }
    }

    fn schedule(&mut self) -> Checked<&mut Schedule> {
        Ok(&mut self.profile.as_mut().ok_or(Reason::NoProfile)?.schedule)
    }

    fn member(&mut self, code: &Code) -> Checked<&mut Participant> {
        let ParticipantId(index) = self.find_participant(code)?;
        Ok(&mut self.floor.participants[index as usize])
    }

    fn instrument_named(&mut self, symbol: &Symbol) -> Checked<&mut Instrument> {
        let InstrumentId(index) = self.find_instrument(symbol)?;
        Ok(&mut self.instruments[index as usize])
    }

    pub(super) fn find_parties(&self, buyer: &Code, seller: &Code) -> Checked<BySide<ParticipantId>> {
        Ok(BySide([self.find_participant(buyer)?, self.find_participant(seller)?]))
    }

    fn restore_membership(&mut self, membership: ParticipantState) -> Checked {
        let ParticipantId(index) = self.find_participant(&membership.participant)?;
        let member = &mut self.floor.participants[index as usize];
        member.membership = membership;
        self.profile.iter().for_each(|profile| member.refresh(profile));
        Ok(())
    }

    fn restore_instrument(&mut self, saved: &SavedInstrument) -> Checked {
        let SavedInstrument {
            state,
            last_price,
            last_at,
            next_reference,
            base_reference,
            traded_from,
            supplied_mid,
            ..
        } = *saved;
        is_possible((Timestamp::UNSET..=self.now).contains(&last_at))?;
        [last_price, next_reference, Some(base_reference), supplied_mid]
            .into_iter()
            .flatten()
            .try_for_each(check_magnitude)?;
        let it = self.instrument_named(&saved.instrument)?;
        (it.own_state, it.last_trade) = (state, last_price.map(|price| (price, last_at)));
        (it.next_reference, it.base_reference, it.traded_from) =
            (next_reference, base_reference, traded_from);
        it.supplied_mid = supplied_mid;
        let id = it.id;
        self.refresh_instrument(id);
        Ok(())
    }

    fn restore_side(&mut self, saved: &RestingSide) -> Checked {
        let RestingSide {
            id, side, price, qty: Qty(open), displayed: Qty(displayed), show: Qty(show), ..
        } = *saved;
        let RestingSide { ccp_only, named, hidden, place, .. } = *saved;
        let (instrument, owner) =
            (self.find_instrument(&saved.instrument)?, self.find_participant(&saved.participant)?);
        let login = saved.login.map(|user| self.find_login(&user)).transpose()?;
        let (is_repo, marks) = (self.instrument(instrument).contract.is_some(), Marks { ccp_only, named });
        self.check_price(instrument, price)?;
        is_possible(open <= MAX_QTY && (u64::from(!hidden)..=open.min(show)).contains(&displayed))?;
        is_possible(
            open.div_ceil(MAX_HIDDEN_RATIO).max(1) <= show && place.is_none_or(|place| place < 1 << 62),
        )?;
        is_possible(is_repo || !(hidden || ccp_only || named))?;
        // No book is left on a contract that cannot be valued.
        is_possible(self.instrument(instrument).fault().is_none())?;
        let slot = match self.participant(owner).quote(instrument, id) {
            Some(slot) => slot,
            None if self.floor.quotes.len() < MAX_QUOTES => self.floor.add_quote(owner, instrument, id),
            None => return Err(Reason::BookFull.into()),
        };
        let (instrument, floor) = (&mut self.instruments[instrument.0 as usize], &mut self.floor);
        is_possible(floor.side(instrument, slot, side).is_none())?;
        let old = std::mem::replace(&mut floor.quotes[slot].marks, marks);
        instrument.named = instrument.named + u32::from(named) - u32::from(old.named);
        floor.quotes[slot].login = login;
        let (rank, size) = (instrument.rules.ranking.rank(side, price), Size { open, displayed, show });
        if let Some(arrival) = place {
            instrument.book.count_from(arrival.saturating_sub(1));
        }
        instrument.book.place(&mut floor.quotes, slot, side, Offer { rank, size }, &instrument.rules.ranking);
        if hidden {
            let resting = floor.quotes[slot].sides[side];
            instrument.book.withdraw(&mut floor.quotes, slot, side);
            instrument.hold_mut(floor, slot, side).hidden = Some(resting);
        }
        instrument.book.take_touched();
        Ok(())
    }

    fn restore_order(&mut self, saved: &StoredOrder) -> Checked {
        let StoredOrder { id, side, price, qty, min_fill: Qty(min_fill), .. } = *saved;
        let owner = self.find_participant(&saved.participant)?;
        let login = saved.login.map(|user| self.find_login(&user)).transpose()?;
        check_terms(price, qty)?;
        let order = MidOrder { owner, login, id, side, limit: price, open: qty.0, min_fill };
        self.instrument_named(&saved.instrument)?.mid_orders.push(order);
        Ok(())
    }

    fn restore_trade(&mut self, saved: &SavedTrade) -> Checked {
        let SavedTrade {
            trade: number,
            price,
            qty,
            traded_at: at,
            trade_date,
            settlement,
            method,
            ccp,
            cancelled,
            ..
        } = *saved;
        let (instrument, parties) =
            (self.find_instrument(&saved.instrument)?, self.find_parties(&saved.buyer, &saved.seller)?);
        let is_next = self.floor.register.all().last().is_none_or(|last| last.number < number);
        check_terms(price, qty)?;
        is_possible(is_next && number <= self.floor.trades && (Timestamp::UNSET..=self.now).contains(&at))?;
        let ids = BySide([saved.buyer_id, saved.seller_id]);
        let funding = saved.end.map(|end| Funding {
            end,
            start_cash: saved.start_cash.unwrap_or_default(),
            coupons: saved.coupons.unwrap_or_default(),
            coupon_days: saved.coupon_days as i64,
        });
        let has_term = |it: Funding| (1..=MAX_TERM_DAYS.into()).contains(&days_between(settlement, it.end));
        self.check_price(instrument, price)?;
        is_possible(funding.is_some() == self.instrument(instrument).contract.is_some())?;
        is_possible(funding.is_none_or(|funding| funding.is_possible() && has_term(funding)))?;
        let trade = Registered {
            funding,
            awaits_ccp: saved.awaits_ccp,
            bespoke: saved.bespoke,
            completed: saved.completed,
            withheld: saved.withheld,
            number,
            at,
            instrument,
            parties,
            ids,
            price,
            qty,
            trade_date,
            settlement,
            method,
            ccp,
            cancelled,
        };
        self.floor.expose(&trade);
        self.floor.register.add(trade);
        Ok(())
    }
}
