//! The maths of a repo's confirmations, for any collateral, term and rate.

use cedola_protocol::commands::ListInstrument;
use cedola_protocol::{Cash, Date, Price, Qty, Reason, RepoForm, Term, Timestamp};

use super::calculator::BondClass;
use super::error::BondError;
use super::rates::Rates;
use super::repo::{Collateral, Funding};
use crate::calendar::days_between;
use crate::limits::MAX_QTY;
use crate::pricing::Pricing;
use crate::profile::{Profile, ProfileError, RepoRules};
use crate::refusal::{Checked, require};
use crate::repo::Tenor;
use crate::schedule::Schedule;

/// Works out repos by the calendar and the limits on dates of one profile.
///
/// ```
/// use cedola_engine::{RepoCalculator, builtin_profile};
/// use cedola_protocol::Qty;
///
/// let market = RepoCalculator::new(builtin_profile("italy-repo").unwrap())?.unwrap();
/// let dates = market.dates("2027-03-01".parse()?, Some("1W".parse()?), [None, None]).unwrap();
/// let repo = market.general(dates, Qty(36_000_000), "2".parse()?).unwrap();
/// assert_eq!(repo.end_cash.to_string(), "36014000.00");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct RepoCalculator {
    schedule: Schedule,
    rules: RepoRules,
}

/// Both legs of one repo.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Repo {
    /// The day on which it starts.
    pub start: Date,
    /// The day on which it ends.
    pub end: Date,
    /// In percent.
    pub rate: Price,
    /// What the buyer pays at the start.
    pub start_cash: Cash,
    /// What the seller pays back at the end.
    pub end_cash: Cash,
    /// The nominal of the collateral, once there is a bond.
    pub nominal: Option<Qty>,
    /// Its accrued interest per 100 at the start.
    pub accrued: Option<Price>,
    /// Its dirty price per 100 at the start, indexation included.
    pub dirty_price: Option<Price>,
    /// The day of payment and the amount of each coupon inside the term. None until a floating rate is fixed.
    pub coupons: Vec<(Date, Option<Cash>)>,
}

impl Repo {
    /// The days from the start to the end.
    pub fn days(&self) -> i32 {
        days_between(self.start, self.end)
    }

    /// The interest on the start cash, before any coupon comes off it.
    pub fn interest(&self) -> Cash {
        let lent = Funding { end: self.end, start_cash: self.start_cash, ..Funding::default() };
        Cash::from_cents(lent.end_cash(self.start, self.rate).cents() - self.start_cash.cents())
    }

    fn secured(self, bond: &Collateral, nominal: Qty, funding: Funding) -> Self {
        Self {
            start_cash: funding.start_cash,
            end_cash: funding.end_cash(self.start, self.rate),
            nominal: Some(nominal),
            accrued: Some(bond.accrued),
            dirty_price: Some(bond.dirty_price()),
            coupons: bond.coupons(nominal).map(|(date, cash)| (date, cash.ok())).collect(),
            ..self
        }
    }
}

/// Why a repo cannot be worked out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum RepoError {
    /// The segment would refuse it.
    #[error("{0}: {meaning}", meaning = .0.meaning())]
    Refused(Reason),
    /// The collateral cannot be valued.
    #[error(transparent)]
    Bond(#[from] BondError),
}

fn refused<T>(checked: Checked<T>) -> Result<T, RepoError> {
    checked.map_err(|refusal| RepoError::Refused(refusal.reason))
}

impl RepoCalculator {
    /// From the text of a profile. None if that is not a repo segment's.
    pub fn new(profile: &str) -> Result<Option<Self>, ProfileError> {
        let Profile { schedule, repo, .. } = Profile::parse(profile)?;
        Ok(repo.map(|rules| Self { schedule, rules }))
    }

    /// The trading day at an instant; when the market is closed, the next one.
    pub fn trade_date_at(&self, now: Timestamp) -> Date {
        self.schedule.period_at(now.min(Timestamp::MAX)).trade_date
    }

    /// The start and the end of a trade of `trade_date`, which has either a term or an end.
    pub fn dates(
        &self,
        trade_date: Date,
        term: Option<Term>,
        [start, end]: [Option<Date>; 2],
    ) -> Result<[Date; 2], RepoError> {
        let (calendar, tenor) = (&self.schedule.calendar, refused(Tenor::of(term, start, end))?);
        let spot = match start {
            Some(start) => start,
            None => refused(self.spot(trade_date))?,
        };
        let dates = Tenor::dates(tenor, [start, end], calendar, [trade_date, spot]);
        refused(self.rules.check_dates(calendar, trade_date, dates)).map(|()| dates)
    }

    fn spot(&self, trade_date: Date) -> Checked<Date> {
        let period =
            self.schedule.period_at(self.schedule.hours_of(trade_date).pre_market.min(Timestamp::MAX));
        require(period.trade_date == trade_date, Reason::MarketClosed).map(|()| period.settlement)
    }

    /// General collateral before it has its securities. `cash` is the trade's quantity.
    pub fn general(&self, [start, end]: [Date; 2], cash: Qty, rate: Price) -> Result<Repo, RepoError> {
        refused(self.rules.check_dates(&self.schedule.calendar, start, [start, end]))?;
        refused(require(cash.0 > 0, Reason::BelowMinimumTradeSize))?;
        refused(require(cash.0 <= MAX_QTY, Reason::AboveMaximumQuantity))?;
        refused(require(Pricing::Rate.possible().contains(rate), Reason::PriceOutOfRange))?;
        let funding = Funding::of_cash(cash, end);
        let (start_cash, end_cash) = (funding.start_cash, funding.end_cash(start, rate));
        let (nominal, accrued, dirty_price) = (None, None, None);
        Ok(Repo {
            start,
            end,
            rate,
            start_cash,
            end_cash,
            nominal,
            accrued,
            dirty_price,
            coupons: Vec::new(),
        })
    }

    /// General collateral that is allocated whole to one bond, at its reference price.
    pub fn allocated(
        &self,
        bond: (&BondClass, &ListInstrument, &Rates),
        form: RepoForm,
        dates: [Date; 2],
        cash: Qty,
        rate: Price,
    ) -> Result<Repo, RepoError> {
        let (repo, bond) = (self.general(dates, cash, rate)?, self.collateral(bond, form, dates)?);
        let nominal = bond.nominal_for(cash, self.rules.allocation.lot.get());
        let nominal = nominal.ok_or(RepoError::Refused(Reason::AboveMaximumQuantity))?;
        let funding = Funding { start_cash: repo.start_cash, ..bond.funding(nominal) };
        Ok(repo.secured(&bond, nominal, funding))
    }

    /// A special on a bond at its reference price, which is a yield where its class is quoted in yield.
    pub fn special(
        &self,
        bond: (&BondClass, &ListInstrument, &Rates),
        form: RepoForm,
        dates: [Date; 2],
        nominal: Qty,
        rate: Price,
    ) -> Result<Repo, RepoError> {
        let (repo, bond) = (self.general(dates, nominal, rate)?, self.collateral(bond, form, dates)?);
        Ok(repo.secured(&bond, nominal, bond.funding(nominal)))
    }

    fn collateral(
        &self,
        (class, terms, rates): (&BondClass, &ListInstrument, &Rates),
        form: RepoForm,
        dates: [Date; 2],
    ) -> Result<Collateral, RepoError> {
        refused(require(form != RepoForm::Unknown, Reason::InvalidContract))?;
        refused(require(dates[1] < terms.maturity, Reason::OutlivesBond))?;
        Ok(Collateral::new(terms, &class.rules, &self.schedule.calendar, rates, dates, form)?)
    }
}
