//! What a trade in one bond is worth on one day of settlement.

use cedola_protocol::commands::ListInstrument;
use cedola_protocol::{Cash, Date, Percent, Price, Qty, Quoting, Reason};
use jiff::{ToSpan, civil};

use super::HUNDRED;
use super::conventions::{Conventions, Kind};
use super::error::{BondError, Worked};
use super::flows::{Flows, Payments};
use super::indexation::coefficient;
use super::rates::Rates;
use super::ratio::Ratio;
use super::schedule::{Period, Schedule};
use super::yield_table::YieldTable;
use super::yields::Discounting;
use crate::calendar::Calendar;
use crate::pricing::MAX_BILLIONTHS;
use crate::profile::ClassRules;

/// The figures of a confirmation.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Valuation {
    pub(crate) yield_pct: Option<Percent>,
    pub(crate) accrued: Option<Price>,
    pub(crate) cash: Option<Cash>,
    pub(crate) end_cash: Option<Cash>,
    /// Why the cash is missing, or else the yield.
    pub(crate) unvalued: Option<Reason>,
}

/// All that does not depend on a trade's price and quantity, worked out ahead.
#[derive(Clone, Debug)]
pub(crate) struct Valuer(pub(super) Worked<Basis>);

impl Default for Valuer {
    fn default() -> Self {
        Self(Err(BondError::TermsIncomplete("there are no terms")))
    }
}

impl Valuer {
    pub(crate) fn new(
        terms: &ListInstrument,
        class: &ClassRules,
        calendar: &Calendar,
        rates: &Rates,
        settlement: Date,
    ) -> Self {
        Self(Basis::new(terms, class, calendar, rates, settlement))
    }

    /// `quoted` is a yield where the class is quoted in yield.
    pub(crate) fn value(&self, quoted: Price, qty: Qty) -> Valuation {
        let basis = match &self.0 {
            Ok(basis) => basis,
            Err(error) => return Valuation { unvalued: Some(error.reason()), ..Valuation::default() },
        };
        let quoted = quoted.billionths();
        let (rate, clean) = if basis.quoting == Quoting::Yield {
            (Ok(quoted), basis.discounting().and_then(|discounting| discounting.price_at(quoted)))
        } else {
            (
                basis.discounting().and_then(|discounting| discounting.yield_at(quoted)),
                Ok(Ratio::whole(quoted)),
            )
        };
        let cash = clean.and_then(|clean| basis.cash(clean, qty));
        Valuation {
            yield_pct: rate.ok().map(Percent::from_billionths),
            accrued: Some(basis.accrued),
            cash: cash.ok(),
            end_cash: None,
            unvalued: cash.err().or(rate.err()).map(BondError::reason),
        }
    }
}

/// A bond on its day of settlement.
#[derive(Clone, Debug)]
pub(super) struct Basis {
    quoting: Quoting,
    pub(super) accrued: Price,
    /// In billionths, rounded only if the class says so.
    accrued_payable: Ratio,
    pub(super) coefficient: Worked<Ratio>,
    discounting: Worked<Discounting>,
}

impl Basis {
    pub(super) fn new(
        terms: &ListInstrument,
        class: &ClassRules,
        calendar: &Calendar,
        rates: &Rates,
        settlement: Date,
    ) -> Worked<Self> {
        let (conventions, day) = (&class.conventions, settlement.to_jiff());
        let schedule = Schedule::new(terms, conventions)?;
        if day >= schedule.maturity {
            return Err(BondError::Matured);
        }
        let (period, rate) = if schedule.has_coupons {
            let period = schedule.period_at(day);
            (period, yearly_rate(terms, conventions, rates, &period))
        } else {
            (Period { start: day, end: schedule.maturity, number: 0 }, Ok(0))
        };
        // Ex-dividend the seller keeps the next coupon, and makes up for the days of it still to come.
        let is_ex = is_ex_dividend(day, &period, conventions.ex_dividend_days, calendar);
        let owed_from = if is_ex { period.end } else { period.start };
        let accrued = match rate {
            // Nothing has accrued at any rate, so the cash is known.
            Err(BondError::MissingFixing(_)) if day <= period.start => Ratio::ZERO,
            _ => schedule.years(owed_from, day.max(period.start)).times(rate?),
        };
        let discounting = rate.map(|rate| {
            if conventions.kind == Kind::Bill {
                return Discounting::Simple(schedule.years(day, schedule.maturity));
            }
            let payments = Payments {
                periods_to_next: schedule.periods(day, period.end),
                next_coupon: schedule.years(owed_from, period.end).times(rate),
                later_coupon: schedule.years_a_period().times(rate),
                later_coupons: period.number,
                frequency: schedule.frequency,
            };
            let flows = Flows::new(&payments, accrued, conventions.compounding);
            let reference = (class.quoting != Quoting::Yield).then_some(terms.reference_price.billionths());
            let reference = reference.filter(|price| (1..=MAX_BILLIONTHS).contains(price));
            Discounting::Compound(reference.and_then(|price| YieldTable::new(&flows, price)), flows)
        });
        let accrued_payable = payable(accrued, conventions);
        Ok(Self {
            quoting: class.quoting,
            accrued: Price::from_billionths(accrued_payable.round() as i64),
            accrued_payable,
            coefficient: coefficient(terms, conventions, rates, settlement),
            discounting,
        })
    }

    #[inline]
    pub(super) fn discounting(&self) -> Worked<&Discounting> {
        self.discounting.as_ref().map_err(|error| *error)
    }

    #[inline]
    pub(super) fn dirty(&self, clean: Ratio) -> Ratio {
        clean.plus(self.accrued_payable)
    }

    #[inline]
    pub(super) fn cash(&self, clean: Ratio, qty: Qty) -> Worked<Cash> {
        cents(self.dirty(clean), self.coefficient?, qty)
    }
}

/// The money for a nominal `qty` at so many billionths per 100, times a linker's coefficient.
#[inline]
pub(super) fn cents(per_100: Ratio, coefficient: Ratio, qty: Qty) -> Worked<Cash> {
    // A price is per 100 and cash is in hundredths, so only the billionths are left to divide by.
    // That divisor is even, so dropping a fraction of a billionth first cannot move a half.
    let whole =
        coefficient.over.checked_mul(qty.0.into()).and_then(|factor| per_100.whole_part_times(factor));
    let cents = whole.map(|whole| Ratio::new(whole, coefficient.under).divided_by(Price::SCALE).round());
    cents.and_then(|cents| cents.try_into().ok()).map(Cash::from_cents).ok_or(BondError::CashTooLarge)
}

/// The coupon rate of a period, in billionths of a percent. A floating rate is never below zero.
pub(super) fn yearly_rate(
    terms: &ListInstrument,
    conventions: &Conventions,
    rates: &Rates,
    period: &Period,
) -> Worked<i64> {
    let rate = if conventions.kind == Kind::Floating {
        let start = Date::from_jiff(period.start);
        let fixing = rates.fixing(terms.isin, start).ok_or(BondError::MissingFixing(start))?;
        let spread = terms
            .spread
            .ok_or(BondError::TermsIncomplete("a floating rate needs its spread, even if that is 0"))?;
        fixing.billionths().saturating_add(spread.billionths()).max(0)
    } else {
        terms.coupon.unwrap_or_default().billionths()
    };
    let is_possible = (0..=HUNDRED).contains(&rate);
    is_possible
        .then_some(rate)
        .ok_or(BondError::TermsIncomplete("the coupon rate must be from 0 to 100 percent"))
}

/// Whether `day` is after the business day that is `count` of them before the coupon.
pub(super) fn is_ex_dividend(day: civil::Date, period: &Period, count: u8, calendar: &Calendar) -> bool {
    let left = day
        .series(1.day())
        .take_while(|&day| day < period.end)
        .filter(|&day| calendar.is_settlement_day(day));
    day > period.start && left.take(count.into()).count() < count.into()
}

fn payable(accrued: Ratio, conventions: &Conventions) -> Ratio {
    let round = |decimals: u8| Ratio::whole(accrued.round_to(Price::SCALE / 10_i64.pow(decimals.into())));
    conventions.accrued_decimals.map_or(accrued, round)
}
