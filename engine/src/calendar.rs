//! Business days.

use std::collections::BTreeSet;

use jiff::ToSpan;
use jiff::civil::{Date, Weekday, date};

/// How far a holiday on a weekend can move.
const LONGEST_MOVE_DAYS: i8 = 14;

/// The days on which a segment trades, which are its business days, and those on which it settles.
#[derive(Clone, Debug, Default)]
pub(crate) struct Calendar {
    pub(crate) trading: Holidays,
    /// Without it, a segment settles on the days on which it trades.
    pub(crate) settlement: Option<Holidays>,
    /// The holidays that the operator has added, which hold for both.
    pub(crate) added: BTreeSet<Date>,
}

/// The weekdays on which something is closed.
#[derive(Clone, Debug, Default)]
pub(crate) struct Holidays {
    /// Month and day.
    pub(crate) yearly: BTreeSet<(i8, i8)>,
    /// Whether a yearly holiday on a weekend closes the next weekday that would be open.
    pub(crate) move_from_weekends: bool,
    /// Days after Easter Sunday.
    pub(crate) easter: BTreeSet<i16>,
    /// Month, weekday, and which such weekday of the month: -1 is the last.
    pub(crate) weekdays: Vec<(i8, Weekday, i8)>,
    pub(crate) dates: BTreeSet<Date>,
}

impl Holidays {
    fn is_open(&self, day: Date) -> bool {
        self.is_usually_open(day) && !(self.move_from_weekends && self.is_substitute(day))
    }

    fn is_usually_open(&self, day: Date) -> bool {
        let after_easter = day.day_of_year() - easter_sunday(day.year()).day_of_year();
        let is_nth = |&(month, weekday, nth): &(i8, Weekday, i8)| {
            month == day.month() && day.nth_weekday_of_month(nth, weekday).is_ok_and(|found| found == day)
        };
        !(is_weekend(day)
            || self.is_yearly(day)
            || self.easter.contains(&after_easter)
            || self.weekdays.iter().any(is_nth)
            || self.dates.contains(&day))
    }

    fn is_yearly(&self, day: Date) -> bool {
        self.yearly.contains(&(day.month(), day.day()))
    }

    /// Whether a holiday from a weekend is still owed when `day` comes.
    fn is_substitute(&self, day: Date) -> bool {
        let before = day.saturating_sub(LONGEST_MOVE_DAYS.days()).series(1.day()).take_while(|&it| it < day);
        let owed = before.fold(0_u8, |owed, it| match is_weekend(it) {
            true => owed + u8::from(self.is_yearly(it)),
            false => owed - u8::from(owed > 0 && self.is_usually_open(it)),
        });
        owed > 0
    }
}

fn is_weekend(day: Date) -> bool {
    matches!(day.weekday(), Weekday::Saturday | Weekday::Sunday)
}

impl Calendar {
    pub(crate) fn is_business_day(&self, day: Date) -> bool {
        self.trading.is_open(day) && !self.added.contains(&day)
    }

    pub(crate) fn is_settlement_day(&self, day: Date) -> bool {
        self.settlement.as_ref().unwrap_or(&self.trading).is_open(day) && !self.added.contains(&day)
    }

    /// The settlement day that is `lag` of them after `trade_date`; for 0, the first that is not before it.
    pub(crate) fn settlement_day(&self, trade_date: Date, lag: u8) -> Option<Date> {
        let days = trade_date.series(1.day()).skip(lag.min(1).into());
        days.filter(|&day| self.is_settlement_day(day)).nth(lag.saturating_sub(1).into())
    }

    /// The same for the protocol's dates. At the end of time it is the day itself.
    pub(crate) fn settles_after(&self, day: cedola_protocol::Date, lag: u8) -> cedola_protocol::Date {
        self.settlement_day(day.to_jiff(), lag).map_or(day, cedola_protocol::Date::from_jiff)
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

pub(crate) fn days_between(from: cedola_protocol::Date, to: cedola_protocol::Date) -> i32 {
    (to.to_jiff().duration_since(from.to_jiff()).as_hours() / 24) as i32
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

    #[test]
    fn settlement_holidays_are_those_of_quantlib() {
        // From QuantLib 1.44. Christmas falls on a Saturday in 2032 and on a Sunday in 2033.
        for (profile, holidays) in [
            (
                "domestic-czech-republic",
                [
                    "01-01 03-26 03-29 07-05 07-06 09-28 10-28 11-17 12-24",
                    "04-15 04-18 07-05 07-06 09-28 10-28 11-17 12-26",
                ],
            ),
            (
                "domestic-hungary",
                ["01-01 03-15 03-26 03-29 05-17 08-20 11-01", "03-15 04-15 04-18 06-06 11-01 12-26"],
            ),
            (
                "domestic-uk",
                [
                    "01-01 03-26 03-29 05-03 05-31 08-30 12-27 12-28",
                    "01-03 04-15 04-18 05-02 05-30 08-29 12-26 12-27",
                ],
            ),
        ] {
            let text = crate::builtin_profile(profile).unwrap();
            let calendar = crate::profile::Profile::parse(text).unwrap().schedule.calendar;
            let found = [2032, 2033].map(|year| {
                let days = date(year, 1, 1).series(1.day()).take_while(|day| day.year() == year);
                let closed = days.filter(|&day| !is_weekend(day) && !calendar.is_settlement_day(day));
                closed.map(|day| day.strftime("%m-%d").to_string()).collect::<Vec<_>>().join(" ")
            });
            assert_eq!(found, holidays, "{profile}");
        }
    }

    #[test]
    fn same_day_settlement_waits_for_a_settlement_day() {
        let closed = Holidays { dates: [date(2027, 5, 3)].into(), ..Holidays::default() };
        let calendar = Calendar { settlement: Some(closed), ..Calendar::default() };
        let days = [0, 1, 2].map(|lag| calendar.settlement_day(date(2027, 5, 3), lag).unwrap().day());
        assert_eq!(days, [4, 4, 5]);
        assert_eq!(calendar.settlement_day(date(2027, 5, 4), 0), Some(date(2027, 5, 4)));
    }
}
