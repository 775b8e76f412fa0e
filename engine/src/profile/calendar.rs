//! The `[calendar]` of a profile, and its `[calendar.settlement]`.

use jiff::civil::{self, Weekday};
use serde::Deserialize;
use toml::{Spanned, Value};

use super::{ProfileError, Source};
use crate::calendar::{Calendar, Holidays};

/// Few enough holidays that every year keeps some business days.
const MAX_RECURRING_HOLIDAYS: usize = 100;
const WEEKDAYS: [(&str, Weekday); 5] = [
    ("monday", Weekday::Monday),
    ("tuesday", Weekday::Tuesday),
    ("wednesday", Weekday::Wednesday),
    ("thursday", Weekday::Thursday),
    ("friday", Weekday::Friday),
];

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct CalendarTable {
    yearly_holidays: Vec<Spanned<String>>,
    move_weekend_holidays: bool,
    easter_holidays: Vec<i16>,
    weekday_holidays: Vec<WeekdayTable>,
    holidays: Vec<Spanned<Value>>,
    settlement: Option<Box<Spanned<CalendarTable>>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct WeekdayTable {
    month: Spanned<i8>,
    weekday: Spanned<String>,
    nth: Spanned<i8>,
}

impl Source<'_> {
    pub(super) fn calendar(&self, table: &Spanned<CalendarTable>) -> Result<Calendar, ProfileError> {
        let settlement = table.get_ref().settlement.as_deref();
        if let Some(nested) = settlement.and_then(|table| table.get_ref().settlement.as_ref()) {
            return Err(self.error(nested.span(), "a settlement calendar has no `settlement` of its own"));
        }
        Ok(Calendar {
            trading: self.holidays(table)?,
            settlement: settlement.map(|table| self.holidays(table)).transpose()?,
            added: Default::default(),
        })
    }

    fn holidays(&self, spanned: &Spanned<CalendarTable>) -> Result<Holidays, ProfileError> {
        let CalendarTable { yearly_holidays, easter_holidays, weekday_holidays, holidays, .. } =
            spanned.get_ref();
        if yearly_holidays.len() + easter_holidays.len() + weekday_holidays.len() > MAX_RECURRING_HOLIDAYS {
            return Err(
                self.error(spanned.span(), format!("more than {MAX_RECURRING_HOLIDAYS} holidays a year"))
            );
        }
        Ok(Holidays {
            yearly: yearly_holidays.iter().map(|day| self.month_and_day(day)).collect::<Result<_, _>>()?,
            move_from_weekends: spanned.get_ref().move_weekend_holidays,
            easter: easter_holidays.iter().copied().collect(),
            weekdays: weekday_holidays.iter().map(|rule| self.nth_weekday(rule)).collect::<Result<_, _>>()?,
            dates: holidays.iter().map(|day| self.date(day)).collect::<Result<_, _>>()?,
        })
    }

    fn month_and_day(&self, day: &Spanned<String>) -> Result<(i8, i8), ProfileError> {
        let date = format!("2000-{}", day.get_ref().trim()).parse::<civil::Date>();
        date.map(|date| (date.month(), date.day())).map_err(|_| {
            self.error(day.span(), format!("`{}` is not a month and day such as 12-25", day.get_ref()))
        })
    }

    fn nth_weekday(&self, rule: &WeekdayTable) -> Result<(i8, Weekday, i8), ProfileError> {
        let (month, name, nth) = (*rule.month.get_ref(), rule.weekday.get_ref().trim(), *rule.nth.get_ref());
        if !(1..=12).contains(&month) {
            return Err(self.error(rule.month.span(), "`month` is from 1 to 12"));
        }
        if !(1..=5).contains(&nth.unsigned_abs()) {
            return Err(self.error(rule.nth.span(), "`nth` is from 1 to 5, or from -1 to -5 to count back"));
        }
        match WEEKDAYS.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)) {
            Some(&(_, weekday)) => Ok((month, weekday, nth)),
            None => {
                Err(self.error(rule.weekday.span(), format!("`{name}` is not a day from monday to friday")))
            }
        }
    }
}
