//! Rome's hours and TARGET's days, for 2027 and the first weeks of 2028.

use cedola_protocol::{Phase, Timestamp};
use jiff::civil::{Date, DateTime, Weekday, date};
use jiff::tz::{Offset, offset};

pub(super) type Hours = &'static [(i8, i8, Phase)];

pub(super) const REPO: Hours = &[(7, 0, Phase::PreMarket), (7, 45, Phase::Open), (18, 45, Phase::Closed)];
pub(super) const CASH: Hours =
    &[(7, 30, Phase::PreMarket), (8, 0, Phase::Preliminary), (8, 15, Phase::Open), (17, 30, Phase::Closed)];

/// Good Friday and Easter Monday. The other holidays of these months fall on weekends.
const HOLIDAYS: [Date; 2] = [date(2027, 3, 26), date(2027, 3, 29)];

/// The clocks change on Sundays, so a day's offset holds for all of its trading hours.
fn rome(day: Date) -> Offset {
    offset(if (date(2027, 3, 28)..date(2027, 10, 31)).contains(&day) { 2 } else { 1 })
}

fn instant(time: DateTime) -> Timestamp {
    Timestamp::from_jiff(rome(time.date()).to_timestamp(time).unwrap()).unwrap()
}

fn is_trading_day(day: Date) -> bool {
    !matches!(day.weekday(), Weekday::Saturday | Weekday::Sunday) && !HOLIDAYS.contains(&day)
}

fn changes_on(hours: Hours, day: Date) -> impl Iterator<Item = (Timestamp, Phase)> {
    let hours = hours.iter().copied().filter(move |_| is_trading_day(day));
    hours.map(move |(hour, minute, phase)| (instant(day.at(hour, minute, 0, 0)), phase))
}

/// The day in UTC, which is Rome's whenever the market is not closed.
pub(super) fn day(at: Timestamp) -> Date {
    Offset::UTC.to_datetime(at.to_jiff()).date()
}

pub(super) fn day_in_rome(at: Timestamp) -> Date {
    rome(day(at)).to_datetime(at.to_jiff()).date()
}

pub(super) fn phase(hours: Hours, at: Timestamp) -> Phase {
    changes_on(hours, day(at)).filter(|change| change.0 <= at).last().map_or(Phase::Closed, |change| change.1)
}

pub(super) fn changes(hours: Hours, after: Timestamp, until: Timestamp) -> Vec<(Timestamp, Phase)> {
    let days = day(after).series(jiff::Span::new().days(1)).take_while(|it| *it <= day(until));
    days.flat_map(|day| changes_on(hours, day))
        .filter(|change| after < change.0 && change.0 <= until)
        .collect()
}

pub(super) fn trading_day(from: Date, step_days: i64, count: usize) -> Date {
    let days = from.series(jiff::Span::new().days(step_days)).skip(1);
    days.filter(|day| is_trading_day(*day)).nth(count - 1).unwrap()
}

pub(super) fn previous_trading_day(at: Timestamp) -> Date {
    trading_day(day(at), -1, 1)
}

pub(super) fn settlement(at: Timestamp) -> Date {
    trading_day(day(at), 1, if day(at) < date(2027, 10, 11) { 2 } else { 1 })
}
