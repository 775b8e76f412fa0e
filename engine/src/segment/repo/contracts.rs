//! Listing repo contracts, and their dates (Italy Rules 28, 37; Italy Provisions 15, 16.7).

use cedola_protocol::commands::ListContract;
use cedola_protocol::{Date, InstrumentState, Quoting, Reason, RepoForm, Timestamp};

use crate::bond::Collateral;
use crate::instrument::{InstrumentId, Rules};
use crate::output::Output;
use crate::profile::{Profile, RepoRules};
use crate::refusal::{Checked, require};
use crate::repo::{Contract, Kind, RepoTerms, Tenor};
use crate::segment::{Echo, Segment};

impl Profile {
    pub(in crate::segment) fn kind_of(&self, contract: &ListContract) -> Checked<Kind> {
        let rules = self.repo.as_ref().ok_or(Reason::NotOnThisSegment)?;
        match (contract.isin, contract.basket) {
            (Some(_), None) => Ok(Kind::Special),
            (None, Some(name)) if rules.basket(name).agent.is_some() => Ok(Kind::Triparty),
            (None, Some(_)) => Ok(Kind::General),
            _ => Err(Reason::InvalidContract.into()),
        }
    }

    /// BV Europe 4.2.4.
    pub(in crate::segment) fn allows_form(&self, contract: &Contract) -> bool {
        let is_classic_only = self.repo.as_ref().is_some_and(|rules| rules.triparty_classic_only);
        !is_classic_only || contract.kind != Kind::Triparty || contract.given.form == RepoForm::Classic
    }
}

impl Segment {
    pub(in crate::segment) fn repo_rules(&self) -> Checked<&RepoRules> {
        Ok(self.profile()?.repo.as_ref().ok_or(Reason::NotOnThisSegment)?)
    }

    pub(in crate::segment) fn list_contract(&mut self, given: &ListContract, out: &mut Output<'_>) {
        let checked = self.check_contract(given).and_then(|(contract, rules)| {
            self.check_clearing(given.ccp)?;
            require(self.profile()?.allows_form(&contract), Reason::ClassicOnly)?;
            rules.check_possible(given.reference_price.unwrap_or_default())?;
            // An index or a fixing that is missing may yet come.
            match self.standard_terms(&contract).fault {
                None | Some(Reason::MissingIndex | Reason::MissingFixing) => Ok((contract, rules)),
                Some(reason) => Err(reason.into()),
            }
        });
        if let Some((contract, rules)) = Echo::of(Some(given.symbol)).answer(checked, out) {
            let id = self.add_contract(contract, rules);
            out.emit(self.instrument(id).listing());
            self.instrument(id).announce_unpublished(out);
        }
    }

    /// The checks that a listed contract passes for ever.
    pub(in crate::segment) fn check_contract(&self, given: &ListContract) -> Checked<(Contract, Rules)> {
        let kind = self.profile()?.kind_of(given)?;
        let bond = given.isin.map(|isin| self.find_instrument(&isin)).transpose()?;
        let is_on_bond = bond.is_none_or(|id| self.instrument(id).contract.is_none());
        require(is_on_bond && given.form != RepoForm::Unknown, Reason::InvalidContract)?;
        let tenor = Tenor::of(given.term, given.start, given.end)?;
        let given = ListContract { note: None, ..*given };
        let contract =
            Contract { given, kind, tenor, bond, today: Default::default(), holds: Default::default() };
        let rules = self.check_listing(&contract.as_instrument())?;
        require(rules.class.quoting == Quoting::Rate, Reason::UnknownClass).map(|()| (contract, rules))
    }

    pub(in crate::segment) fn add_contract(&mut self, contract: Contract, rules: Rules) -> InstrumentId {
        let (terms, bond) = (contract.as_instrument(), contract.bond);
        let id = self.add_instrument(&terms, rules, Some(Box::new(contract)));
        self.specials.extend(bond.map(|bond| (bond, id)));
        id
    }

    /// The terms of a trade in the contract on this trading day. Until the market has a time, only fixed
    /// dates can be held to anything.
    pub(in crate::segment) fn standard_terms(&self, contract: &Contract) -> RepoTerms {
        let (ListContract { start, end, .. }, period) = (contract.given, &self.floor.period);
        if self.now == Timestamp::UNSET && start.is_none() {
            return RepoTerms::default();
        }
        let calendar = &self.profile().expect("there is a contract").schedule.calendar;
        let [start, end] =
            Tenor::dates(contract.tenor, [start, end], calendar, [period.trade_date, period.settlement]);
        self.terms_for(
            contract,
            if self.now == Timestamp::UNSET { start } else { period.trade_date },
            [start, end],
        )
    }

    /// The terms of a negotiated trade, which may have dates of its own.
    pub(in crate::segment) fn negotiated_terms(
        &self,
        contract: &Contract,
        start: Option<Date>,
        end: Option<Date>,
    ) -> Checked<RepoTerms> {
        let (today, calendar) = (&contract.today, &self.profile()?.schedule.calendar);
        let start = start.unwrap_or(today.start);
        let end = end.or(contract.tenor.map(|tenor| tenor.end(calendar, start))).unwrap_or(today.end);
        if [start, end] == [today.start, today.end] {
            return Ok(today.clone());
        }
        let terms = RepoTerms { bespoke: true, ..self.terms_for(contract, today.trade_date, [start, end]) };
        terms.fault.map_or(Ok(()), Err)?;
        require(terms.cut_off.is_none_or(|at| self.now < at), Reason::PastCutOff).map(|()| terms)
    }

    pub(in crate::segment) fn terms_for(
        &self,
        contract: &Contract,
        trade_date: Date,
        [start, end]: [Date; 2],
    ) -> RepoTerms {
        let collateral = self.check_dates(trade_date, [start, end]).and_then(|()| {
            contract.bond.map(|bond| self.collateral(bond, [start, end], contract.given.form)).transpose()
        });
        let fault = collateral.as_ref().err().map(|refusal| refusal.reason);
        let cut_off = self.cut_off(contract, trade_date, start);
        RepoTerms {
            trade_date,
            start,
            end,
            cut_off,
            collateral: collateral.ok().flatten(),
            bespoke: false,
            fault,
        }
    }

    fn check_dates(&self, trade_date: Date, dates: [Date; 2]) -> Checked {
        self.repo_rules()?.check_dates(&self.profile()?.schedule.calendar, trade_date, dates)
    }

    pub(super) fn collateral(
        &self,
        bond: InstrumentId,
        dates: [Date; 2],
        form: RepoForm,
    ) -> Checked<Collateral> {
        let (bond, calendar) = (self.instrument(bond), &self.profile()?.schedule.calendar);
        require(dates[1] < bond.terms.maturity, Reason::OutlivesBond)?;
        require(bond.issue_date().is_none_or(|issued| issued <= dates[0]), Reason::StartsBeforeIssue)?;
        let collateral = Collateral::new(&bond.terms, &bond.rules.class, calendar, &self.rates, dates, form);
        collateral.map_err(|error| error.reason().into())
    }

    /// Whatever its term, a trade that starts today is held to the cut-off of ON, and tomorrow to that of TN.
    fn cut_off(&self, contract: &Contract, trade_date: Date, start: Date) -> Option<Timestamp> {
        let (schedule, rules) = (&self.profile().ok()?.schedule, self.repo_rules().ok()?);
        let binds = |tenor: Tenor| match tenor {
            Tenor::Overnight | Tenor::TomNext => start == tenor.start(&schedule.calendar, trade_date, start),
            _ => contract.tenor == Some(tenor),
        };
        let of_kind = rules.cut_offs.iter().filter(|it| it.kind.is_none_or(|kind| kind == contract.kind));
        let earliest = of_kind.filter(|it| it.tenor.is_none_or(binds)).map(|it| it.at).min()?;
        Some(schedule.instant(trade_date.to_jiff().to_datetime(earliest)))
    }

    pub(in crate::segment) fn next_cut_off(&self) -> Option<Timestamp> {
        let (schedule, day) = (&self.profile().ok()?.schedule, self.floor.period.trade_date.to_jiff());
        let times =
            self.repo_rules().ok()?.cut_offs.iter().map(|it| schedule.instant(day.to_datetime(it.at)));
        times.filter(|&at| at > self.now).min()
    }

    pub(in crate::segment) fn pass_cut_off(&mut self, out: &mut Output<'_>) {
        for id in self.all_instruments() {
            let it = self.instrument(id);
            let is_now =
                it.contract.as_ref().is_some_and(|contract| contract.today.cut_off == Some(self.now));
            if is_now && it.state == InstrumentState::Trading {
                self.refresh_and_tell(id, out);
            }
        }
    }
}
