//! Reading a cell as its field's type asks, with the evidence of the whole file.

use cedola_protocol::schema::FieldInfo;
use cedola_protocol::{Percent, Price, Reason};

use crate::dates::{self, Purpose};
use crate::grid::{Cell, Line};
use crate::headings::Column;
use crate::numbers::{self, Magnitude, Marks};
use crate::problem::quoted;
use crate::vocabulary::{NOTHING, meaning, words};
use crate::{DateOrder, DecimalMark, Kind, Options, contracts};

/// How one file writes its dates and numbers.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Style {
    order: Option<DateOrder>,
    marks: Marks,
    /// A spreadsheet that expects the other order makes wrong dates of some cells, and leaves the rest as text.
    has_swapped_dates: bool,
}

fn magnitude(field: &FieldInfo) -> Option<Magnitude> {
    match field.type_name() {
        "Price" if field.name == "value" || field.name.ends_with("index") => Some(Magnitude::Any),
        "Price" | "Percent" => Some(Magnitude::Small),
        "Cash" => Some(Magnitude::Any),
        "Qty" | "U8" | "U16" | "U32" | "U64" => Some(Magnitude::Whole),
        _ => None,
    }
}

impl Style {
    pub(crate) fn of(lines: &[Line], columns: &[Column], has_commas: bool, options: &Options) -> Self {
        let (mut orders, mut marks, mut days) = (Vec::new(), Vec::new(), Vec::new());
        for Column { index, field, .. } in columns {
            for line in lines {
                match (line.cell(*index), magnitude(field)) {
                    (Cell::Text(text), Some(magnitude)) => marks.extend(numbers::evidence(text, magnitude)),
                    (Cell::Text(text), None) if field.type_name() == "Date" => {
                        orders.extend(dates::evidence(text))
                    }
                    (Cell::Date(date), _) => days.push(date.day()),
                    _ => {}
                }
            }
        }
        // The few dates that go against the rest are then the ones that are named.
        let day_first = orders.iter().filter(|&&order| order == DateOrder::DayFirst).count();
        let most = if 2 * day_first >= orders.len() { DateOrder::DayFirst } else { DateOrder::MonthFirst };
        let shown = match marks.first() {
            None => has_commas.then_some(DecimalMark::Point),
            Some(first) => marks.iter().all(|mark| mark == first).then_some(*first),
        };
        Self {
            order: options.dates.or((!orders.is_empty()).then_some(most)),
            marks: Marks { given: options.decimal, shown },
            has_swapped_dates: options.dates.is_none()
                && !orders.is_empty()
                && days.iter().all(|&day| day <= 12),
        }
    }

    /// The value as a scenario would take it, unless the cell has none.
    pub(crate) fn read(&self, cell: &Cell, field: &FieldInfo, kind: Kind) -> Result<Option<String>, String> {
        if is_blank(cell) {
            return Ok(None);
        }
        let text = cell.to_string();
        let about = |cause: String| format!("{} {cause}", quoted(&text));
        if let Some(value) =
            meaning(&field.name, field.type_name(), &words(&text)).filter(|_| !text.starts_with('-'))
        {
            return Ok(Some(value.into()));
        }
        let value = match (field.type_name(), magnitude(field)) {
            (type_name, Some(magnitude)) => {
                let number = match cell {
                    Cell::Number(_) => text.clone(),
                    Cell::Date(_) => return Err(about("is a date, not a number".into())),
                    _ => numbers::read(&text, magnitude, self.marks).map_err(about)?,
                };
                // A scenario lets a number that does not fit pass, for the market to reject.
                match type_name {
                    "Price" => number.parse::<Price>().map_err(|cause| cause.to_string())?.to_string(),
                    "Percent" => number.parse::<Percent>().map_err(|cause| cause.to_string())?.to_string(),
                    _ => number,
                }
            }
            ("Date", _) => self.date(cell, &text, field).map_err(about)?,
            ("Flag", _) => return Err(about("is neither yes nor no".into())),
            ("Symbol", _) if contracts::is_name(kind, &field.name, &text) => {
                contracts::name(cell).map_err(about)?
            }
            ("Symbol", _) => isin(&text)?,
            ("Term", _) => contracts::term(&text).map_err(about)?,
            ("Lei", _) => text.replace(' ', "").to_uppercase(),
            ("Class" | "Label", _) if !is_plain_name(&text) => {
                return Err(about("is not a name of letters, digits and `-_./`, with a letter first".into()));
            }
            ("Class" | "Label", _) => text.trim_end_matches('.').into(),
            _ if text.starts_with('#') && field.type_name() != "Note" => {
                return Err(about("is a spreadsheet's error".into()));
            }
            _ => Some(words(&text).replace(' ', "_"))
                .filter(|word| field.meaning_of(word).is_some())
                .unwrap_or(text),
        };
        Ok(Some(value))
    }

    fn date(&self, cell: &Cell, text: &str, field: &FieldInfo) -> Result<String, String> {
        if matches!(cell, Cell::Date(date) if self.has_swapped_dates && date.day() != date.month()) {
            return Err(
                "may have its day and month swapped, since only the dates that cannot be swapped are \
                        text; correct the sheet, or set the option `dates` if it is right"
                    .into(),
            );
        }
        let purpose = match field.name.as_str() {
            "maturity" => Purpose::Maturity,
            "month" => Purpose::Month,
            _ => Purpose::Day,
        };
        dates::read(text, purpose, self.order).map(|date| date.to_string())
    }
}

pub(crate) fn is_blank(cell: &Cell) -> bool {
    let says_nothing = |text: &str| NOTHING.iter().any(|word| text.eq_ignore_ascii_case(word));
    *cell == Cell::Empty || cell.as_text().is_some_and(says_nothing)
}

/// A spreadsheet reads no such name as a formula or a number, and CSV needs no quotation marks for it.
pub(crate) fn is_plain_name(text: &str) -> bool {
    text.starts_with(|first: char| first.is_ascii_alphabetic())
        && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_./".contains(&byte))
}

fn isin(text: &str) -> Result<String, String> {
    let code = text.replace(' ', "").to_uppercase();
    let cause = match isin::validate(&code) {
        Ok(_) => return Ok(code),
        Err(isin::Error::IncorrectCheckDigit { .. }) => "has a wrong check digit",
        Err(_) => "is not two letters, nine letters or digits, and a check digit",
    };
    Err(format!("{} {cause} ({})", quoted(text), Reason::InvalidIsin))
}
