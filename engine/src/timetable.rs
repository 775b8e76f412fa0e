//! A segment's days and hours, for those who report on it.

use cedola_protocol::{Date, Timestamp};

use crate::schedule::Schedule;

/// A segment's time zone, calendar and hours.
#[derive(Clone, Debug)]
pub struct Timetable(pub(crate) Schedule);

impl Timetable {
    /// The day on the segment's own clock.
    pub fn date_at(&self, time: Timestamp) -> Date {
        self.0.date_at(time)
    }

    /// The first instant of a day.
    pub fn start_of(&self, day: Date) -> Timestamp {
        self.at(day, jiff::civil::Time::MIN)
    }

    /// The first instant after a day.
    pub fn end_of(&self, day: Date) -> Timestamp {
        Timestamp(self.0.end_of(day).0.saturating_add(1))
    }

    /// The instant at which the segment's clock shows this time.
    pub fn at(&self, day: Date, time: jiff::civil::Time) -> Timestamp {
        self.0.instant(day.to_jiff().to_datetime(time))
    }

    /// When a trading day's preliminary phase begins, when it opens, and when it closes.
    pub fn hours(&self, day: Date) -> [Timestamp; 3] {
        let hours = self.0.hours_of(day);
        [hours.preliminary, hours.open, hours.close]
    }

    /// Whether the segment trades on that day.
    pub fn is_trading_day(&self, day: Date) -> bool {
        self.0.calendar.is_business_day(day.to_jiff())
    }

    /// The trading day that is `count` of them after `day`.
    pub fn trading_days_after(&self, day: Date, count: u8) -> Date {
        self.0.calendar.business_days_after(day, count)
    }

    /// The settlement day that is `count` of them after `day`.
    pub fn settlement_days_after(&self, day: Date, count: u8) -> Date {
        self.0.calendar.settles_after(day, count)
    }
}
