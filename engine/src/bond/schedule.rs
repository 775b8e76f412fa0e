//! Coupon dates, and the time between two days.

use cedola_protocol::commands::ListInstrument;
use jiff::civil::{Date, date};

use super::conventions::{Conventions, DayCount, Kind};
use super::error::{BondError, Worked};
use super::ratio::Ratio;

/// Regular dates, never adjusted for holidays, counted back from maturity, which is number 0.
#[derive(Clone, Copy, Debug)]
pub(super) struct Schedule {
    pub(super) maturity: Date,
    /// A bond with no coupon has notional periods, one for each time that its yield compounds.
    pub(super) frequency: u8,
    pub(super) has_coupons: bool,
    /// A month that lacks this day pays on its last.
    day_of_month: i8,
    day_count: DayCount,
    first: Option<Period>,
}

/// The days over which one coupon accrues.
#[derive(Clone, Copy, Debug)]
pub(super) struct Period {
    pub(super) start: Date,
    pub(super) end: Date,
    /// How many coupons come after this one.
    pub(super) number: u32,
}

impl Schedule {
    pub(super) fn new(terms: &ListInstrument, conventions: &Conventions) -> Worked<Self> {
        let has_coupons = has_coupons(terms, conventions.kind).map_err(BondError::TermsIncomplete)?;
        let maturity = terms.maturity.to_jiff();
        let first_coupon = terms.first_coupon.map(|day| day.to_jiff());
        let day_of_month = match maturity == maturity.last_of_month() {
            true if terms.end_of_month => 31,
            true => maturity.day().max(first_coupon.map_or(0, Date::day)),
            false => maturity.day(),
        };
        let frequency = if has_coupons { terms.frequency } else { conventions.compounding };
        let day_count = conventions.day_count();
        let regular = Self { maturity, frequency, has_coupons, day_of_month, day_count, first: None };
        let Some(start) = terms.accrual_start.map(|day| day.to_jiff()).filter(|_| has_coupons) else {
            return Ok(regular);
        };
        let end = first_coupon.unwrap_or(maturity);
        if start >= end || end > maturity {
            let cause = "accrual must start before the first coupon, and that must not be after maturity";
            return Err(BondError::TermsIncomplete(cause));
        }
        let number =
            first_coupon.map_or_else(|| regular.period_at(start).number, |day| regular.number_from(day));
        if first_coupon.is_some_and(|day| day != regular.date(number)) {
            return Err(BondError::TermsIncomplete(
                "the first coupon is not a whole number of periods before maturity",
            ));
        }
        Ok(Self { first: Some(Period { start, end: regular.date(number), number }), ..regular })
    }

    pub(super) fn period(&self, number: u32) -> Period {
        let regular = || Period { start: self.date(number + 1), end: self.date(number), number };
        self.first.filter(|first| first.number <= number).unwrap_or_else(regular)
    }

    /// The period of the first coupon after `day`, which is before maturity.
    pub(super) fn period_at(&self, day: Date) -> Period {
        let number = self.number_from(day);
        self.period(number - u32::from(self.date(number) == day))
    }

    /// By the day count, between two days up to maturity.
    pub(super) fn years(&self, from: Date, to: Date) -> Ratio {
        let thirties = |day: Date| 30 * months(day) + i32::from(day.day().min(30));
        match self.day_count {
            DayCount::ActAct => self.actual_periods(from, to).divided_by(self.frequency),
            DayCount::Act360 => Ratio::new(days(from, to), 360),
            DayCount::Act365 => Ratio::new(days(from, to), 365),
            DayCount::ThirtyE360 => Ratio::new(thirties(to) - thirties(from), 360),
        }
    }

    /// The time over which a payment is discounted. Coupons are a whole period apart, so the time to the
    /// next is a share of its period even where interest accrues on a year of fixed length.
    pub(super) fn periods(&self, from: Date, to: Date) -> Ratio {
        match self.day_count {
            DayCount::Act360 | DayCount::Act365 if self.has_coupons => self.actual_periods(from, to),
            _ => self.years(from, to).times(self.frequency),
        }
    }

    /// By the day count, for a period of average length.
    pub(super) fn years_a_period(&self) -> Ratio {
        let year = match self.day_count {
            DayCount::ActAct | DayCount::ThirtyE360 => Ratio::whole(1),
            DayCount::Act360 => Ratio::new(1_461, 4 * 360),
            DayCount::Act365 => Ratio::new(1_461, 4 * 365),
        };
        year.divided_by(self.frequency)
    }

    /// ICMA's rule: each day is a share of the regular period in which it falls.
    fn actual_periods(&self, from: Date, to: Date) -> Ratio {
        let to_maturity = |day| {
            let number = self.number_from(day);
            let end = self.date(number);
            let length = if day == end { 1 } else { days(self.date(number + 1), end) };
            Ratio::whole(number).plus(Ratio::new(days(day, end), length))
        };
        to_maturity(from).minus(to_maturity(to))
    }

    /// The number of the first regular date on or after `day`, which is not after maturity.
    fn number_from(&self, day: Date) -> u32 {
        let number = ((months(self.maturity) - months(day)) / self.months_apart()) as u32;
        number - u32::from(self.date(number) < day)
    }

    fn date(&self, number: u32) -> Date {
        let month = months(self.maturity) - number as i32 * self.months_apart();
        let first = date(month.div_euclid(12) as i16, month.rem_euclid(12) as i8 + 1, 1);
        date(first.year(), first.month(), self.day_of_month.min(first.days_in_month()))
    }

    fn months_apart(&self) -> i32 {
        12 / i32::from(self.frequency)
    }
}

fn has_coupons(terms: &ListInstrument, kind: Kind) -> Result<bool, &'static str> {
    match (kind, terms.coupon.map(|coupon| coupon.billionths()), terms.frequency) {
        (Kind::Bill | Kind::Zero, None | Some(0), _) | (Kind::Fixed | Kind::Linker, Some(0), 0) => Ok(false),
        (Kind::Bill | Kind::Zero, ..) => Err("the bonds of this class have no coupon"),
        (Kind::Fixed | Kind::Linker, None, _) => Err("the coupon is missing"),
        (_, _, 1 | 2 | 4 | 12) => Ok(true),
        _ => Err("the frequency must be 1, 2, 4 or 12 coupons a year"),
    }
}

fn months(day: Date) -> i32 {
    12 * i32::from(day.year()) + i32::from(day.month()) - 1
}

fn days(from: Date, to: Date) -> i64 {
    to.duration_since(from).as_hours() / 24
}
