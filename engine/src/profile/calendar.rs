//! The `[calendar]` of a profile.

use jiff::civil;
use serde::Deserialize;
use toml::{Spanned, Value};

use super::{ProfileError, Source};
use crate::calendar::Calendar;

/// Few enough holidays that every year keeps some business days.
const MAX_RECURRING_HOLIDAYS: usize = 100;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct CalendarTable {
    #[serde(default)]
    yearly_holidays: Vec<Spanned<String>>,
    #[serde(default)]
    easter_holidays: Vec<i16>,
    #[serde(default)]
    holidays: Vec<Spanned<Value>>,
}

impl Source<'_> {
    pub(super) fn calendar(&self, spanned: &Spanned<CalendarTable>) -> Result<Calendar, ProfileError> {
        let table = spanned.get_ref();
        if table.yearly_holidays.len() + table.easter_holidays.len() > MAX_RECURRING_HOLIDAYS {
            return Err(
                self.error(spanned.span(), format!("more than {MAX_RECURRING_HOLIDAYS} holidays a year"))
            );
        }
        let month_and_day =
            |day: &Spanned<String>| match format!("2000-{}", day.get_ref().trim()).parse::<civil::Date>() {
                Ok(date) => Ok((date.month(), date.day())),
                Err(_) => Err(self
                    .error(day.span(), format!("`{}` is not a month and day such as 12-25", day.get_ref()))),
            };
        Ok(Calendar {
            added: Default::default(),
            yearly_holidays: table.yearly_holidays.iter().map(month_and_day).collect::<Result<_, _>>()?,
            easter_holidays: table.easter_holidays.iter().copied().collect(),
            holidays: table.holidays.iter().map(|day| self.date(day)).collect::<Result<_, _>>()?,
        })
    }
}
