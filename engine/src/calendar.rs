//! Business days.

use std::collections::BTreeSet;

use jiff::ToSpan;
use jiff::civil::{Date, Weekday, date};

/// Weekdays, less holidays.
#[derive(Clone, Debug, Default)]
pub(crate) struct Calendar {
    /// Month and day.
    pub(crate) yearly_holidays: BTreeSet<(i8, i8)>,
    /// Days after Easter Sunday.
    pub(crate) easter_holidays: BTreeSet<i16>,
    pub(crate) holidays: BTreeSet<Date>,
    /// The holidays that the operator has added.
    pub(crate) added: BTreeSet<Date>,
}

impl Calendar {
    pub(crate) fn is_business_day(&self, day: Date) -> bool {
        let after_easter = day.day_of_year() - easter_sunday(day.year()).day_of_year();
        !(matches!(day.weekday(), Weekday::Saturday | Weekday::Sunday)
            || self.yearly_holidays.contains(&(day.month(), day.day()))
            || self.easter_holidays.contains(&after_easter)
            || self.holidays.contains(&day)
            || self.added.contains(&day))
    }

    /// The business days from `first` on.
    pub(crate) fn business_days(&self, first: Date) -> impl Iterator<Item = Date> {
        first.series(1.day()).filter(|&day| self.is_business_day(day))
    }

    /// The business day that is `count` of them after `day`; for 0, `day` itself.
    pub(crate) fn business_days_after(&self, day: cedola_protocol::Date, count: u8) -> cedola_protocol::Date {
        let later = self.business_days(shift(day, 1.day()).to_jiff()).take(count.into());
        later.last().map_or(day, cedola_protocol::Date::from_jiff)
    }
}

/// So much later. A day that the month lacks becomes its last.
pub(crate) fn shift(day: cedola_protocol::Date, by: jiff::Span) -> cedola_protocol::Date {
    cedola_protocol::Date::from_jiff(day.to_jiff().saturating_add(by))
}

/// Western Easter, by the anonymous Gregorian computus.
fn easter_sunday(year: i16) -> Date {
    let golden = year % 19;
    let (century, year_of_century) = (year / 100, year % 100);
    let moon_shift = (century - (century + 8) / 25 + 1) / 3;
    let full_moon = (19 * golden + century - century / 4 - moon_shift + 15) % 30;
    let to_sunday =
        (32 + 2 * (century % 4) + 2 * (year_of_century / 4) - full_moon - year_of_century % 4) % 7;
    let late = (golden + 11 * full_moon + 22 * to_sunday) / 451;
    let days = full_moon + to_sunday - 7 * late + 114;
    date(year, (days / 31) as i8, (days % 31 + 1) as i8)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn easter_falls_where_the_church_calendar_has_it() {
        // 2008 and 2038 are near the earliest and at the latest; 1981 and 2049 need the late-moon rule.
        for (year, month, day) in
            [(1981, 4, 19), (2008, 3, 23), (2026, 4, 5), (2027, 3, 28), (2038, 4, 25), (2049, 4, 18)]
        {
            assert_eq!(easter_sunday(year), date(year, month, day));
        }
    }
}
