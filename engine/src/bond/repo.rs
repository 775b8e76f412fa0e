//! The cash of a repo's two legs.

use cedola_protocol::commands::ListInstrument;
use cedola_protocol::{Cash, Date, Price, Qty, Quoting, RepoForm};

use super::HUNDRED;
use super::calculator::possible;
use super::error::{BondError, Worked};
use super::indexation::coefficient;
use super::rates::Rates;
use super::ratio::Ratio;
use super::schedule::Schedule;
use super::valuer::{Basis, cents, is_ex_dividend, yearly_rate};
use crate::calendar::{Calendar, days_between};
use crate::limits::MAX_QTY;
use crate::profile::ClassRules;

/// A rate in billionths of a percent earns this fraction of itself a day.
const YEAR: i64 = 360 * HUNDRED;
/// So much start cash, or as many coupons times days, still leaves room for any interest.
const MOST_CENTS: i64 = i64::MAX / 8;

/// All of a repo's cash but the interest.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Funding {
    pub(crate) end: Date,
    pub(crate) start_cash: Cash,
    /// The coupons that the buyer of a buy/sell-back keeps.
    pub(crate) coupons: Cash,
    /// The sum of each of them, in cents, times the days from its payment to the end.
    pub(crate) coupon_days: i64,
}

impl Funding {
    /// For general collateral the quantity is the cash.
    pub(crate) fn of_cash(qty: Qty, end: Date) -> Self {
        Self { end, start_cash: Cash::from_cents(qty.0 as i64 * Cash::SCALE), ..Self::default() }
    }

    /// None if the sum would be too large.
    pub(crate) fn plus(self, other: Self) -> Option<Self> {
        let sum = |one: Cash, other: Cash| Cash::from_cents(one.cents() + other.cents());
        Some(Self {
            end: self.end,
            start_cash: sum(self.start_cash, other.start_cash),
            coupons: sum(self.coupons, other.coupons),
            coupon_days: self.coupon_days + other.coupon_days,
        })
        .filter(Self::is_possible)
    }

    pub(crate) fn is_possible(&self) -> bool {
        let parts = [self.start_cash.cents(), self.coupons.cents(), self.coupon_days];
        parts.iter().all(|part| (0..=MOST_CENTS).contains(part))
    }

    /// What the seller pays back, rounded once.
    pub(crate) fn end_cash(&self, start: Date, rate: Price) -> Cash {
        let lent = i128::from(self.start_cash.cents()) * i128::from(days_between(start, self.end));
        let interest = Ratio::new(lent - i128::from(self.coupon_days), YEAR).times(rate.billionths());
        let principal = Ratio::whole(self.start_cash.cents() - self.coupons.cents());
        Cash::from_cents(principal.plus(interest).round() as i64)
    }

    /// What a rate that is `over / under` billionths of a percent higher would cost.
    pub(crate) fn cost_of(&self, start: Date, over: i64, under: i64) -> Cash {
        let lent = i128::from(self.start_cash.cents()) * i128::from(days_between(start, self.end));
        Cash::from_cents(Ratio::new(lent, YEAR).times(over).divided_by(under).round() as i64)
    }
}

#[derive(Clone, Copy, Debug)]
struct Payment {
    date: Date,
    /// Per 100 in billionths, and the linker's coefficient on its day.
    amount: Worked<(Ratio, Ratio)>,
}

/// One bond at its reference price, over one term.
#[derive(Clone, Debug)]
pub(crate) struct Collateral {
    /// Per 100 in billionths, before indexation.
    dirty: Ratio,
    coefficient: Ratio,
    pub(crate) accrued: Price,
    payments: Vec<Payment>,
    end: Date,
    pub(crate) form: RepoForm,
}

impl Collateral {
    /// `end` is after `start` and before the bond matures. No quantity up to the greatest can fail later.
    pub(crate) fn new(
        terms: &ListInstrument,
        class: &ClassRules,
        calendar: &Calendar,
        rates: &Rates,
        [start, end]: [Date; 2],
        form: RepoForm,
    ) -> Worked<Self> {
        // Without a reference price it builds no table of yields, which a repo has no use for.
        let unpriced = ListInstrument { reference_price: Price::default(), ..*terms };
        let (basis, reference) =
            (Basis::new(&unpriced, class, calendar, rates, start)?, terms.reference_price);
        let clean = match class.quoting {
            Quoting::Yield => basis.discounting()?.price_at(reference.billionths())?,
            _ => Ratio::whole(possible(reference)?),
        };
        coefficient(terms, &class.conventions, rates, end)?;
        let collateral = Self {
            dirty: basis.dirty(clean),
            coefficient: basis.coefficient?,
            accrued: basis.accrued,
            payments: payments(terms, class, calendar, rates, [start, end])?,
            end,
            form,
        };
        match collateral.try_funding(Qty(MAX_QTY))? {
            most if most.start_cash.cents() <= 0 => Err(BondError::PriceOutOfRange),
            _ => Ok(collateral),
        }
    }

    /// Per 100, indexation included.
    pub(crate) fn dirty_price(&self) -> Price {
        let indexed = self.dirty.times(self.coefficient.over).divided_by(self.coefficient.under);
        Price::from_billionths(indexed.round() as i64)
    }

    /// For this nominal.
    pub(crate) fn funding(&self, qty: Qty) -> Funding {
        self.try_funding(qty).expect("the greatest quantity was tried")
    }

    fn try_funding(&self, qty: Qty) -> Worked<Funding> {
        let start_cash = cents(self.dirty, self.coefficient, qty)?;
        let lent =
            Some(Funding { end: self.end, start_cash, ..Funding::default() }).filter(Funding::is_possible);
        let mut kept = self.coupons(qty).filter(|_| self.form == RepoForm::BuySellBack);
        kept.try_fold(lent.ok_or(BondError::CashTooLarge)?, |sum, (date, cash)| {
            let (coupons, days) = (cash?, days_between(date, self.end).max(0));
            let coupon_days = coupons.cents().saturating_mul(days.into());
            let one =
                Some(Funding { coupons, coupon_days, ..Funding::default() }).filter(Funding::is_possible);
            one.and_then(|one| sum.plus(one)).ok_or(BondError::CashTooLarge)
        })
    }

    /// The day and the amount of each coupon that goes to the buyer.
    pub(crate) fn coupons(&self, qty: Qty) -> impl Iterator<Item = (Date, Worked<Cash>)> {
        let cash = move |(amount, coefficient)| cents(amount, coefficient, qty);
        self.payments.iter().map(move |payment| (payment.date, payment.amount.and_then(cash)))
    }

    /// The least multiple of `lot` that is worth `cash`, if that is a possible quantity.
    pub(crate) fn nominal_for(&self, cash: Qty, lot: u64) -> Option<Qty> {
        let is_enough = |lots: u64| {
            self.funding(Qty(lots * lot)).start_cash >= Funding::of_cash(cash, self.end).start_cash
        };
        let (mut too_few, mut enough) = (0, Some(MAX_QTY / lot).filter(|&most| is_enough(most))?);
        while enough - too_few > 1 {
            let middle = too_few.midpoint(enough);
            *(if is_enough(middle) { &mut enough } else { &mut too_few }) = middle;
        }
        Some(Qty(enough * lot))
    }
}

/// The coupons that the start settles with and the end without. Each is paid on a settlement day.
fn payments(
    terms: &ListInstrument,
    class: &ClassRules,
    calendar: &Calendar,
    rates: &Rates,
    [start, end]: [Date; 2],
) -> Worked<Vec<Payment>> {
    let conventions = &class.conventions;
    let schedule = Schedule::new(terms, conventions)?;
    let numbers = (0..=schedule.period_at(start.to_jiff()).number).rev().filter(|_| schedule.has_coupons);
    let is_without =
        |day: Date, period: &_| is_ex_dividend(day.to_jiff(), period, conventions.ex_dividend_days, calendar);
    let periods = numbers
        .map(|number| schedule.period(number))
        .take_while(|period| period.end <= end.to_jiff() || is_without(end, period))
        .filter(|period| !is_without(start, period));
    let payment = |period: super::schedule::Period| {
        let amount = yearly_rate(terms, conventions, rates, &period).and_then(|rate| {
            let indexed = coefficient(terms, conventions, rates, Date::from_jiff(period.end))?;
            Ok((schedule.years(period.start, period.end).times(rate), indexed))
        });
        Payment {
            date: Date::from_jiff(calendar.settlement_day(period.end, 0).unwrap_or(period.end)),
            amount,
        }
    };
    Ok(periods.map(payment).collect())
}
