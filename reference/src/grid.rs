//! Cells, before anything is known of what they mean.

use std::fmt;

use jiff::civil::Date;
use rust_decimal::Decimal;

/// The most columns that hold anything.
pub(crate) const MAX_COLUMNS: usize = 256;
/// The most cells, empty ones between others included.
const MAX_CELLS: usize = 5_000_000;

/// Only a workbook has numbers and dates.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) enum Cell {
    #[default]
    Empty,
    Text(String),
    Number(Decimal),
    Date(Date),
}

impl Cell {
    /// Text with single plain spaces, and without what pasting and exporting leave in it.
    pub(crate) fn text(raw: &str) -> Self {
        let plain = |character: char| match character {
            '\u{feff}' | '\u{ad}' | '\u{200b}' | '\u{200e}' | '\u{200f}' => None,
            '\u{2212}' | '\u{2010}'..='\u{2014}' => Some('-'),
            // Full-width ASCII.
            '\u{ff01}'..='\u{ff5e}' => char::from_u32(u32::from(character) - 0xfee0),
            _ => Some(if character.is_control() { ' ' } else { character }),
        };
        let text: String = raw.chars().filter_map(plain).collect();
        let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
        // Exports write ="007" to keep a spreadsheet from making a number of it.
        let inner =
            text.strip_prefix('=').unwrap_or(&text).strip_prefix('"').and_then(|it| it.strip_suffix('"'));
        match inner.map_or(&*text, str::trim) {
            "" => Self::Empty,
            text => Self::Text(text.into()),
        }
    }

    pub(crate) fn as_text(&self) -> Option<&str> {
        if let Self::Text(text) = self { Some(text) } else { None }
    }
}

impl fmt::Display for Cell {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Empty => Ok(()),
            Self::Text(text) => text.fmt(f),
            Self::Number(number) => number.fmt(f),
            Self::Date(date) => date.fmt(f),
        }
    }
}

/// A row of the file, whose last cell is not empty.
#[derive(Clone, Debug)]
pub(crate) struct Line {
    pub(crate) number: usize,
    pub(crate) cells: Vec<Cell>,
}

impl Line {
    pub(crate) fn cell(&self, column: usize) -> &Cell {
        self.cells.get(column).unwrap_or(&Cell::Empty)
    }
}

/// The rows of a file that are neither blank nor comments.
#[derive(Debug, Default)]
pub(crate) struct Grid {
    pub(crate) lines: Vec<Line>,
    /// Whether commas separate the cells, which makes them an unlikely decimal mark.
    pub(crate) has_commas: bool,
    cells: usize,
}

impl Grid {
    pub(crate) fn push(&mut self, number: usize, mut cells: Vec<Cell>) -> Result<(), String> {
        cells.truncate(cells.iter().rposition(|cell| *cell != Cell::Empty).map_or(0, |last| last + 1));
        cells.shrink_to_fit();
        self.cells += cells.len();
        if cells.len() > MAX_COLUMNS || self.cells > MAX_CELLS {
            return Err(format!("a table has at most {MAX_COLUMNS} columns and {MAX_CELLS} cells"));
        }
        if cells.first().is_some_and(|first| !first.as_text().is_some_and(is_comment)) {
            self.lines.push(Line { number, cells });
        }
        Ok(())
    }
}

/// A `#` by itself heads a column of row numbers, and a spreadsheet's error must not hide its row.
pub(crate) fn is_comment(text: &str) -> bool {
    let not_comments =
        [",", ";", "\t", "|", "N/A", "N/D", "REF!", "RIF!", "VAL", "NAME?", "NOME?", "DIV/", "NU", "###"];
    text.strip_prefix('#').is_some_and(|rest| {
        let is_rule = rest.len() > 2 && rest.bytes().all(|byte| byte == b'#');
        is_rule || !(rest.is_empty() || not_comments.iter().any(|start| rest.starts_with(start)))
    })
}
