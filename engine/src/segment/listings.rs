//! The profile, the instruments, their limits, and the rates that value them (Italy Rules 3, 4).

use cedola_protocol::commands::{ListInstrument, SetFixing, SetIndex, SetLimits, SetProfile};
use cedola_protocol::events::{Alert, LimitsNotice};
use cedola_protocol::{
    AlertKind, Date, InstrumentState, Limits, Percent, Price, Quoting, Reason, Standing, Timestamp,
};

use super::{Echo, Segment};
use crate::bond::Valuer;
use crate::instrument::{Instrument, InstrumentId, Rules, check_terms};
use crate::output::Output;
use crate::participant::Participant;
use crate::pricing::MAX_BILLIONTHS;
use crate::profile::{Clearing, Profile};
use crate::refusal::{Checked, require};
use crate::repo::Contract;

const MAX_INSTRUMENTS: usize = 100_000;
const MAX_ANNOUNCED_CHANGES: usize = 100_000;
const MAX_RATES: usize = 1_000_000;

/// An instrument's terms after a change that has passed its checks.
pub(super) struct Amendment {
    id: InstrumentId,
    terms: ListInstrument,
    sets_reference: bool,
}

impl Segment {
    pub(super) fn profile(&self) -> Checked<&Profile> {
        Ok(self.profile.as_ref().ok_or(Reason::NoProfile)?)
    }

    pub(super) fn set_profile(&mut self, set: &SetProfile<'_>, out: &mut Output<'_>) {
        let Some((profile, rules)) = Echo::default().answer(self.check_profile(set.text.as_str()), out)
        else {
            return;
        };
        if self.profile.as_ref().is_some_and(|old| !profile.negotiates_like(old)) {
            self.cancel_requests_and_indications(out);
        }
        self.floor.participants.iter_mut().for_each(|participant| participant.refresh(&profile));
        self.adopt(profile);
        for (id, rules) in self.all_instruments().zip(rules) {
            let before = self.instrument(id).listing();
            if self.instrument(id).rules.class.mid != rules.class.mid {
                self.set_mid(id, None, out);
                self.indications.changed.insert(id);
            }
            self.book(id, out).instrument.rules = rules;
            self.refresh_alone(id);
            if self.instrument(id).listing() != before {
                out.emit(self.instrument(id).listing());
            }
        }
        self.follow_schedule(out);
    }

    /// What the operator has added to the calendar outlives the profile.
    pub(super) fn adopt(&mut self, mut profile: Profile) {
        if let Some(old) = self.profile.take() {
            profile.schedule.calendar.added = old.schedule.calendar.added;
            profile.schedule.special_hours = old.schedule.special_hours;
        }
        (self.floor.dynamic_window_ns, self.floor.halt_ns) = (profile.dynamic_window_ns, profile.halt_ns);
        self.floor.has_ccp = profile.clearing != Clearing::None;
        self.floor.repo = profile.repo.clone().unwrap_or_default();
        self.profile = Some(profile);
        self.share_deferrals();
        for (_, &allocation) in self.floor.allocations.clone().iter() {
            self.floor.watch_allocation(allocation, self.now);
        }
    }

    /// The profile, and each instrument's rules under it.
    pub(super) fn check_profile(&self, text: &str) -> Checked<(Profile, Vec<Rules>)> {
        let profile = Profile::parse(text).map_err(|_| Reason::InvalidProfile)?;
        let fits = |participant: &Participant| {
            let it = &participant.membership;
            let conflicts = (profile.requires_ccp() && !it.ccp)
                || (profile.is_own_account_only(it.role) && it.any_capacity);
            profile.rights(it.role).is_some() && !(conflicts && it.standing == Standing::Admitted)
        };
        require(self.floor.participants.iter().all(fits), Reason::ProfileConflict)?;
        let is_other_market =
            self.profile.as_ref().is_some_and(|old| old.repo.is_some() != profile.repo.is_some());
        require(!is_other_market || self.instruments.is_empty(), Reason::ProfileConflict)?;
        let new_rules = |instrument: &Instrument| {
            let keeps_kind = |it: &Contract| {
                profile.kind_of(&it.given).is_ok_and(|kind| kind == it.kind) && profile.allows_form(it)
            };
            require(instrument.contract.as_deref().is_none_or(keeps_kind), Reason::ProfileConflict)?;
            require(instrument.terms.ccp || !profile.requires_ccp(), Reason::ProfileConflict)?;
            let class = profile.class(instrument.terms.class);
            let class = class.filter(|class| class.quoting == instrument.rules.class.quoting);
            Rules::new(&instrument.terms, class.ok_or(Reason::ProfileConflict)?, self.floor.period.settlement)
        };
        let rules = self.instruments.iter().map(new_rules).collect::<Checked<_>>()?;
        Ok((profile, rules))
    }

    pub(super) fn list_instrument(&mut self, terms: &ListInstrument, out: &mut Output<'_>) {
        let checked = self.check_listing(terms).and_then(|rules| {
            require(rules.class.quoting != Quoting::Rate, Reason::UnknownClass)?;
            check_terms(terms)?;
            self.check_clearing(terms.ccp)?;
            rules.check_possible(terms.reference_price).map(|()| rules)
        });
        if let Some(rules) = Echo::of(Some(terms.isin)).answer(checked, out) {
            let id = self.add_instrument(terms, rules, None);
            out.emit(self.instrument(id).listing());
            self.instrument(id).announce_unpublished(out);
        }
    }

    /// The checks that a listed instrument passes for ever.
    pub(super) fn check_listing(&self, terms: &ListInstrument) -> Checked<Rules> {
        let profile = self.profile()?;
        require(self.instrument_ids.get(&terms.isin).is_none(), Reason::DuplicateInstrument)?;
        require(self.instruments.len() < MAX_INSTRUMENTS, Reason::TooManyInstruments)?;
        Rules::new(
            terms,
            profile.class(terms.class).ok_or(Reason::UnknownClass)?,
            self.floor.period.settlement,
        )
    }

    pub(super) fn add_instrument(
        &mut self,
        terms: &ListInstrument,
        rules: Rules,
        contract: Option<Box<Contract>>,
    ) -> InstrumentId {
        let (id, terms) =
            (InstrumentId(self.instruments.len() as u32), ListInstrument { note: None, ..*terms });
        self.instrument_ids.insert(terms.isin, id.0);
        self.instruments.push(Instrument::new(id, terms, rules, self.floor.period.trade_date));
        self.instruments[id.0 as usize].contract = contract;
        let unpublished = self.is_unpublished(id);
        self.instruments[id.0 as usize].set_unpublished(unpublished);
        self.refresh_alone(id);
        // Nothing can be waiting on it yet.
        self.stopped.retain(|&other| other != id);
        id
    }

    /// Works out again all that follows from an instrument's terms, the day, the rates and the suspensions,
    /// and does the same for the specials on a bond.
    pub(super) fn refresh_instrument(&mut self, id: InstrumentId) {
        self.refresh_alone(id);
        let specials = self.specials.range((id, InstrumentId(0))..=(id, InstrumentId(u32::MAX)));
        for special in specials.map(|&(_, special)| special).collect::<Vec<_>>() {
            let before = self.instrument(special).listing();
            self.refresh_alone(special);
            self.unannounced.extend((self.instrument(special).listing() != before).then_some(special));
        }
    }

    pub(super) fn refresh_and_tell(&mut self, id: InstrumentId, out: &mut Output<'_>) {
        let before = self.instrument(id).listing();
        self.refresh_alone(id);
        if self.instrument(id).listing() != before {
            out.emit(self.instrument(id).listing());
        }
    }

    /// Enough for a caller that goes through all the instruments, since a bond comes before its specials.
    pub(super) fn refresh_alone(&mut self, id: InstrumentId) {
        let is_stopped = self.is_stopped_with_others(self.instrument(id));
        let today = self.instrument(id).contract.as_ref().map(|contract| self.standard_terms(contract));
        let profile = self.profile.as_ref().expect("there is an instrument");
        let it = &mut self.instruments[id.0 as usize];
        it.rules = Rules::new(&it.terms, &it.rules.class, self.floor.period.settlement)
            .expect("the limits have passed");
        let usual = match it.contract.as_mut().zip(today) {
            Some((contract, today)) => {
                contract.today = today;
                contract.state_at(self.now)
            }
            None if profile.repo.is_some() => InstrumentState::Collateral,
            None => {
                let calendar = &profile.schedule.calendar;
                it.valuer =
                    Valuer::new(&it.terms, &it.rules.class, calendar, &self.rates, it.rules.settlement);
                if it.rules.matured { InstrumentState::Matured } else { InstrumentState::Trading }
            }
        };
        let state = match it.own_state {
            InstrumentState::Trading if is_stopped && usual != InstrumentState::Matured => {
                InstrumentState::Suspended
            }
            InstrumentState::Trading => usual,
            own => own,
        };
        if std::mem::replace(&mut it.state, state) != state && state != InstrumentState::Trading {
            self.stopped.push(id);
        }
    }

    /// Italy Provisions 3.7; Italy Rules 4.1.
    pub(super) fn set_limits(&mut self, change: &SetLimits, out: &mut Output<'_>) {
        let checked =
            self.check_limits(change).and_then(|amendments| Ok((amendments, self.check_notice(change)?)));
        match Echo::of(change.instrument).answer(checked, out) {
            Some((amendments, None)) => {
                amendments.into_iter().for_each(|amendment| self.amend(amendment, out))
            }
            Some((_, Some(effective))) => {
                self.announced.push(SetLimits { effective: Some(effective), ..*change });
                out.emit(limits_notice(change, effective));
            }
            None => {}
        }
    }

    /// The day on which a change applies, unless that is at once. A market that has no time yet is still
    /// being set up, and owes nobody notice.
    fn check_notice(&self, change: &SetLimits) -> Checked<Option<Date>> {
        let (profile, today) = (self.profile()?, self.today());
        let Limits { min_quote, min_single, min_trade, increment, .. } = change.limits;
        let is_of_sizes = min_quote.or(min_single).or(min_trade).or(increment).is_some();
        let needs_notice = is_of_sizes && !change.waive_notice && self.now != Timestamp::UNSET;
        let earliest = profile
            .schedule
            .calendar
            .business_days_after(today, if needs_notice { profile.notice_days } else { 0 });
        let effective = change.effective.unwrap_or(earliest);
        require(effective >= earliest || !needs_notice, Reason::NoticeTooShort)?;
        require(effective <= today || self.announced.len() < MAX_ANNOUNCED_CHANGES, Reason::TooManyNotices)?;
        Ok((effective > today).then_some(effective))
    }

    pub(super) fn apply_announced_limits(&mut self, today: Date, out: &mut Output<'_>) {
        let mut due: Vec<_> =
            self.announced.extract_if(.., |change| change.effective <= Some(today)).collect();
        due.sort_by_key(|change| change.effective);
        for change in due {
            match self.check_limits(&change) {
                Ok(amendments) => amendments.into_iter().for_each(|amendment| self.amend(amendment, out)),
                Err(_) => out.emit(Alert {
                    kind: AlertKind::LimitsNotApplied,
                    due: change.effective,
                    ..Default::default()
                }),
            }
        }
    }

    fn check_limits(&self, change: &SetLimits) -> Checked<Vec<Amendment>> {
        let SetLimits { instrument, class, reference_price, limits, liquid, .. } = *change;
        let profile = self.profile()?;
        require(reference_price.is_none() || instrument.is_some(), Reason::ReferenceWithoutInstrument)?;
        let only = instrument.map(|symbol| self.find_instrument(&symbol)).transpose()?;
        let class = class.map(|class| profile.class(class).ok_or(Reason::UnknownClass)).transpose()?;
        only.map_or(0..self.instruments.len() as u32, |only| only.0..only.0 + 1)
            .map(InstrumentId)
            .filter(|&id| class.is_none_or(|class| class.class == self.instrument(id).rules.class.class))
            .map(|id| self.check_amendment(id, limits, reference_price, liquid))
            .collect()
    }

    pub(super) fn check_amendment(
        &self,
        id: InstrumentId,
        limits: Limits,
        reference: Option<Price>,
        liquid: Option<bool>,
    ) -> Checked<Amendment> {
        let Instrument { terms, rules, contract, .. } = self.instrument(id);
        reference.map_or(Ok(()), |price| rules.check_possible(price))?;
        let (reference_price, liquid) = (
            reference.unwrap_or(terms.reference_price),
            liquid.filter(|_| contract.is_none()).unwrap_or(terms.liquid),
        );
        let terms = ListInstrument { reference_price, liquid, limits: limits.or(terms.limits), ..*terms };
        Rules::new(&terms, &rules.class, self.floor.period.settlement)?;
        Ok(Amendment { id, terms, sets_reference: reference.is_some() })
    }

    pub(super) fn amend(&mut self, amendment: Amendment, out: &mut Output<'_>) {
        let (Amendment { id, terms, sets_reference }, trades) = (amendment, self.floor.trades);
        // Other limits can make a mid price, so the book counts as visited.
        let instrument = self.book(id, out).instrument;
        instrument.terms = terms;
        if sets_reference {
            instrument.rebase(trades);
            self.keep_reference(id);
        }
        self.refresh_instrument(id);
        out.emit(self.instrument(id).listing());
    }

    pub(super) fn set_fixing(&mut self, fixing: &SetFixing) -> Checked {
        let id = self.find_instrument(&fixing.instrument)?;
        self.store_fixing(fixing).map(|()| self.refresh_instrument(id))
    }

    pub(super) fn store_fixing(&mut self, fixing: &SetFixing) -> Checked {
        require(fixing.rate.billionths().unsigned_abs() <= 100 * Percent::SCALE as u64, Reason::InvalidRate)?;
        require(self.rates.len() < MAX_RATES, Reason::TooManyRates)?;
        self.rates.set_fixing(fixing.instrument, fixing.date, fixing.rate);
        Ok(())
    }

    pub(super) fn set_index(&mut self, index: &SetIndex) -> Checked {
        require((1..=MAX_BILLIONTHS).contains(&index.value.billionths()), Reason::InvalidRate)?;
        require(self.rates.len() < MAX_RATES, Reason::TooManyRates)?;
        self.rates.set_index(index.index, index.month, index.value);
        for id in self.all_instruments() {
            if self.instrument(id).rules.class.conventions.is_linked() {
                self.refresh_instrument(id);
            }
        }
        Ok(())
    }
}

pub(super) fn limits_notice(change: &SetLimits, effective: Date) -> LimitsNotice {
    let SetLimits { instrument, class, limits, note, .. } = *change;
    LimitsNotice { effective, instrument, class, limits, note, ..Default::default() }
}
