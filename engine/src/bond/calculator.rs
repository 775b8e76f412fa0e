//! The maths of confirmations, for any bond, day and price.

use cedola_protocol::commands::ListInstrument;
use cedola_protocol::{Cash, Class, Date, Percent, Price, Qty, Quoting};
use rust_decimal::Decimal;

use super::conventions::Kind;
use super::error::{BondError, Worked};
use super::rates::Rates;
use super::ratio::Ratio;
use super::schedule::Schedule;
use super::valuer::{Basis, Valuer, yearly_rate};
use crate::calendar::Calendar;
use crate::pricing::MAX_BILLIONTHS;
use crate::profile::{ClassRules, Profile, ProfileError};

/// A class of bonds as a profile defines it: its conventions, and its segment's calendar.
#[derive(Clone, Debug)]
pub struct BondClass {
    pub(super) rules: ClassRules,
    calendar: Calendar,
}

impl BondClass {
    /// The classes in the text of a profile.
    pub fn all_in(profile: &str) -> Result<Vec<Self>, ProfileError> {
        let profile = Profile::parse(profile)?;
        let class = |&rules| Self { rules, calendar: profile.schedule.calendar.clone() };
        Ok(profile.classes.iter().filter(|rules| rules.quoting != Quoting::Rate).map(class).collect())
    }

    /// Its name.
    pub fn name(&self) -> Class {
        self.rules.class
    }

    /// Whether its bonds are quoted in price or in yield.
    pub fn quoting(&self) -> Quoting {
        self.rules.quoting
    }

    /// Whether its bonds take their rates from fixings.
    pub fn is_floating(&self) -> bool {
        self.rules.conventions.kind == Kind::Floating
    }

    /// Whether its bonds follow a price index.
    pub fn is_linked(&self) -> bool {
        self.rules.conventions.is_linked()
    }

    /// The coupons of a bond of this class that fall after `day`.
    pub fn coupons(
        &self,
        terms: &ListInstrument,
        rates: &Rates,
        day: Date,
    ) -> Result<Vec<Coupon>, BondError> {
        let conventions = &self.rules.conventions;
        let schedule = Schedule::new(terms, conventions)?;
        if !schedule.has_coupons || day >= terms.maturity {
            return Ok(Vec::new());
        }
        let coupon = |number| {
            let period = schedule.period(number);
            let rate = match yearly_rate(terms, conventions, rates, &period) {
                Err(BondError::MissingFixing(_)) => None,
                rate => Some(rate?),
            };
            let amount = rate.map(|rate| to_price(schedule.years(period.start, period.end).times(rate)));
            Ok(Coupon { start: Date::from_jiff(period.start), date: Date::from_jiff(period.end), amount })
        };
        (0..=schedule.period_at(day.to_jiff()).number).rev().map(coupon).collect()
    }
}

/// One coupon.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Coupon {
    /// The day from which it accrues, which is also the date of its fixing.
    pub start: Date,
    /// The day it is due, holiday or not.
    pub date: Date,
    /// Per 100, before any indexation. None until a floating rate is fixed.
    pub amount: Option<Price>,
}

/// How a price moves with the yield, to eight decimals.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Risk {
    /// The mean time to the payments in years, weighted by their present values.
    pub macaulay_duration: Decimal,
    /// The percentage by which the dirty price falls for each point of yield.
    pub modified_duration: Decimal,
    /// The value of a basis point, in hundredths of a price point: money on 10,000 of nominal.
    pub bpv: Decimal,
}

/// The figures of one bond on one day of settlement. Prices are clean and per 100, even in a class that is
/// quoted in yield. A linker's figures are real, apart from its cash.
///
/// ```
/// use cedola_engine::{BondClass, Calculator, Rates, builtin_profile};
/// use cedola_protocol::Qty;
/// use cedola_protocol::commands::ListInstrument;
///
/// let classes = BondClass::all_in(builtin_profile("italy-cash").unwrap())?;
/// let btp = classes.iter().find(|class| class.name().to_str() == "BTP").unwrap();
/// let (coupon, maturity) = (Some("2".parse()?), "2028-02-01".parse()?);
/// let terms = ListInstrument { coupon, frequency: 2, maturity, ..Default::default() };
/// let bond = Calculator::new(btp, &terms, &Rates::default(), "2027-01-04".parse()?)?;
/// assert_eq!(bond.accrued().to_string(), "0.84783");
/// assert_eq!(bond.yield_at("97.77".parse()?)?.to_string(), "4.181736");
/// assert_eq!(bond.cash("97.77".parse()?, Qty(1_000_000))?.to_string(), "986178.30");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Calculator(Basis);

impl Valuer {
    pub(crate) fn calculator(&self) -> Worked<Calculator> {
        self.0.clone().map(Calculator)
    }
}

impl Calculator {
    /// Of `terms`, the class and the limits are not used, and the reference price only makes yields near
    /// it quicker.
    pub fn new(
        class: &BondClass,
        terms: &ListInstrument,
        rates: &Rates,
        settlement: Date,
    ) -> Result<Self, BondError> {
        Basis::new(terms, &class.rules, &class.calendar, rates, settlement).map(Self)
    }

    /// The accrued interest per 100, rounded as the class has it. It is negative ex-dividend.
    pub fn accrued(&self) -> Price {
        self.0.accrued
    }

    /// What a linker's cash is multiplied by; 1 for any other bond.
    pub fn coefficient(&self) -> Result<Decimal, BondError> {
        self.0.coefficient.map(|coefficient| to_decimal(coefficient, 5))
    }

    /// The yield of a price, to six decimals.
    pub fn yield_at(&self, price: Price) -> Result<Percent, BondError> {
        self.0.discounting()?.yield_at(possible(price)?).map(Percent::from_billionths)
    }

    /// The price of a yield, to nine decimals.
    pub fn price_at(&self, rate: Percent) -> Result<Price, BondError> {
        self.exact_price(rate).map(to_price)
    }

    /// The durations and the basis point value at a yield.
    pub fn risk(&self, rate: Percent) -> Result<Risk, BondError> {
        self.exact_price(rate)?;
        let (macaulay, modified, dirty) = self.0.discounting()?.durations(rate.billionths());
        let bpv = Ratio::new(modified.times(dirty).round(), super::HUNDRED);
        let [macaulay_duration, modified_duration, bpv] =
            [macaulay, modified, bpv].map(|figure| to_decimal(figure, 8));
        Ok(Risk { macaulay_duration, modified_duration, bpv })
    }

    /// What the buyer of a nominal `qty` pays at a price.
    pub fn cash(&self, price: Price, qty: Qty) -> Result<Cash, BondError> {
        self.0.cash(Ratio::whole(possible(price)?), qty)
    }

    /// What the buyer pays at a yield. A bill's price is not rounded on the way.
    pub fn cash_at_yield(&self, rate: Percent, qty: Qty) -> Result<Cash, BondError> {
        self.0.cash(self.exact_price(rate)?, qty)
    }

    fn exact_price(&self, rate: Percent) -> Worked<Ratio> {
        self.0.discounting()?.price_at(rate.billionths())
    }
}

pub(super) fn possible(price: Price) -> Worked<i64> {
    Some(price.billionths())
        .filter(|price| (1..=MAX_BILLIONTHS).contains(price))
        .ok_or(BondError::PriceOutOfRange)
}

fn to_price(billionths: Ratio) -> Price {
    Price::from_billionths(billionths.round() as i64)
}

fn to_decimal(number: Ratio, decimals: u32) -> Decimal {
    Decimal::from_i128_with_scale(number.times(10_i128.pow(decimals)).round(), decimals).normalize()
}
