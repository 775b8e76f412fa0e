//! Dates, in the ways that people and spreadsheets write them.

use jiff::ToSpan;
use jiff::civil::{Date, date};

use crate::DateOrder;
use crate::grid::Cell;
use crate::vocabulary::{MONTHS, WEEKDAYS, words};

/// A spreadsheet's numbers for the days from 1954 to 2173. Any other number is more likely a slip.
const SERIALS: std::ops::Range<i32> = 20_000..100_000;
const YEARS: std::ops::Range<i32> = 1900..2200;
pub(crate) const ORDER_HINT: &str = ", or set the option `dates` to day-first or month-first";

/// What a date is for, which says what may be left out of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Purpose {
    Day,
    /// A year of two digits lies in this century.
    Maturity,
    /// It needs no day, and becomes the first.
    Month,
}

#[derive(Clone, Copy)]
enum Part {
    /// A value, and how many digits it was written with.
    Number(i32, usize),
    Month(i32),
}

fn parts(text: &str) -> Option<Vec<Part>> {
    let day = match text.split_once(':') {
        Some((before, _)) => {
            before.trim_end_matches(|it: char| it.is_ascii_digit()).strip_suffix([' ', 'T'])?
        }
        None => text,
    };
    let is_serial = |(serial, zeros): &(&str, &str)| serial.len() >= 5 && zeros.bytes().all(|it| it == b'0');
    let day = words(day.split_once(['.', ',']).filter(is_serial).map_or(day, |(serial, _)| serial));
    let runs =
        day.as_bytes().chunk_by(|a, b| (a.is_ascii_digit(), *a == b' ') == (b.is_ascii_digit(), *b == b' '));
    let mut parts = Vec::new();
    for run in runs.map(|run| str::from_utf8(run).unwrap_or("?")) {
        let begins = |names: &[&str; 2]| run.len() >= 3 && names.iter().any(|name| name.starts_with(run));
        if let Ok(number) = run.parse() {
            parts.push(Part::Number(number, run.len()));
        } else if let Some(month) = MONTHS.iter().position(begins) {
            parts.push(Part::Month(month as i32 + 1));
        } else if !WEEKDAYS.iter().any(begins) && ![" ", "st", "nd", "rd", "th", "of", "m"].contains(&run) {
            return None;
        }
    }
    Some(parts)
}

/// The date if the day comes first, and if the month does.
fn readings(text: &str, purpose: Purpose) -> Option<[Option<Date>; 2]> {
    use Part::{Month, Number};
    let day = |year: i32, month: i32, day: i32| {
        let year = YEARS.contains(&year).then_some(year as i16)?;
        Date::new(year, month.try_into().ok()?, day.try_into().ok()?).ok()
    };
    let full = |year: i32| match year {
        70..100 if purpose != Purpose::Maturity => 1900 + year,
        ..100 => 2000 + year,
        _ => year,
    };
    let only = match parts(text).filter(|_| !text.starts_with('-'))?[..] {
        [Number(serial, 5)] if SERIALS.contains(&serial) => Some(date(1899, 12, 30) + serial.days()),
        [Number(packed, 8)] => day(packed / 10_000, packed / 100 % 100, packed % 100),
        [Number(y, 4), Number(m, ..=2) | Month(m), Number(d, ..=2)] => day(y, m, d),
        [Number(d, ..=2), Month(m), Number(y, 2 | 4)] | [Month(m), Number(d, ..=2), Number(y, 2 | 4)] => {
            day(full(y), m, d)
        }
        // In 27-03-01 the year could as well be first.
        [Number(a, ..=2), Number(b, ..=2), Number(y, digits @ (2 | 4))]
            if digits == 4 || !text.contains('-') =>
        {
            return Some([day(full(y), b, a), day(full(y), a, b)]);
        }
        _ if purpose != Purpose::Month => return None,
        [Number(packed, 6)] => day(packed / 100, packed % 100, 1),
        [Number(y, 4), Number(m, ..=2) | Month(m)] | [Number(m, ..=2), Number(y, 4)] => day(y, m, 1),
        [Month(m), Number(y, 2 | 4)] => day(full(y), m, 1),
        _ => return None,
    };
    Some([only; 2])
}

pub(crate) fn is_date(cell: &Cell) -> bool {
    readings(&cell.to_string(), Purpose::Day).is_some_and(|readings| readings != [None; 2])
}

/// The order that this date proves.
pub(crate) fn evidence(text: &str) -> Option<DateOrder> {
    match readings(text, Purpose::Day)? {
        [Some(_), None] => Some(DateOrder::DayFirst),
        [None, Some(_)] => Some(DateOrder::MonthFirst),
        _ => None,
    }
}

/// The error completes a sentence that begins with the text.
pub(crate) fn read(text: &str, purpose: Purpose, order: Option<DateOrder>) -> Result<Date, String> {
    let date = match (readings(text, purpose).ok_or("is not a date such as 2028-01-31 or 31/01/2028")?, order)
    {
        ([None, None], _) => return Err("is not a day of the years 1900 to 2199".into()),
        ([date, _], Some(DateOrder::DayFirst)) => {
            date.ok_or("has its month first, in a file read day first")?
        }
        ([_, date], Some(DateOrder::MonthFirst)) => {
            date.ok_or("has its day first, in a file read month first")?
        }
        ([Some(one), Some(other)], None) if one != other => {
            return Err(format!("is ambiguous: {one} or {other}; write it so{ORDER_HINT}"));
        }
        ([Some(date), _] | [_, Some(date)], None) => date,
    };
    Ok(if purpose == Purpose::Month { date.first_of_month() } else { date })
}
