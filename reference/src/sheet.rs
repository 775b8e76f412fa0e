//! A CSV file whose columns are not the fields of a command.

use std::cmp::Reverse;
use std::path::Path;

use cedola_protocol::Date;

use crate::cells::is_blank;
use crate::dates::{self, Purpose};
use crate::grid::{Cell, Grid, Line};
use crate::headings::MAX_TITLE_LINES;
use crate::problem::quoted;
use crate::vocabulary::words;
use crate::{DateOrder, Options, Problem, delimited, text};

const FREE_HEADINGS: [&str; 7] = ["", "note", "notes", "remark", "remarks", "comment", "comments"];

/// One row of a file that [`read_sheet`] reads.
#[derive(Debug)]
pub struct SheetRow<'a> {
    line: &'a Line,
    columns: &'a [Option<&'a str>],
    order: Option<DateOrder>,
}

impl SheetRow<'_> {
    /// Its line, counted from 1.
    pub fn line(&self) -> usize {
        self.line.number
    }

    /// The text in a column, unless that is missing or blank.
    pub fn cell(&self, column: &str) -> Option<&str> {
        let cell = self.line.cell(self.columns.iter().position(|&it| it == Some(column))?);
        cell.as_text().filter(|_| !is_blank(cell))
    }

    /// The date in a column. Other dates of the file may show whether its day or its month comes first.
    pub fn date(&self, column: &str) -> Result<Option<Date>, String> {
        let read = |text| {
            let cause = |cause: String| {
                format!("`{column}`: {} {}", quoted(text), cause.replace(dates::ORDER_HINT, ""))
            };
            dates::read(text, Purpose::Day, self.order).map(Date::from_jiff).map_err(cause)
        };
        self.cell(column).map(read).transpose()
    }
}

/// Shows `take` each row of a file with some of these columns, and perhaps notes or remarks. Any other column is an
/// error, since a mistyped heading would lose its values.
pub fn read_sheet(
    path: &Path,
    known: &[&str],
    mut take: impl FnMut(&SheetRow<'_>) -> Result<(), String>,
) -> Result<(), Problem> {
    let name = |cell: &Cell| known.iter().copied().find(|name| words(name) == words(&cell.to_string()));
    let find = |grid: &Grid| {
        let counts =
            grid.lines.iter().take(MAX_TITLE_LINES).map(|it| it.cells.iter().filter_map(name).count());
        counts.enumerate().max_by_key(|&(place, count)| (count, Reverse(place)))
    };
    let grid = delimited::read(text::read_bytes(path)?, path, &find, &Options::default(), &mut Vec::new())?;
    let Some((headings, rows)) = find(&grid).and_then(|(place, _)| grid.lines[place..].split_first()) else {
        return Ok(());
    };
    let mut columns = Vec::new();
    for cell in &headings.cells {
        let (column, heading) = (name(cell), cell.to_string());
        if !FREE_HEADINGS.contains(&&*words(&heading)) && (column.is_none() || columns.contains(&column)) {
            let cause = format!("{} is repeated, or is not one of {}", quoted(&heading), known.join(", "));
            return Err(Problem::new(path, headings.number, cause));
        }
        columns.push(column);
    }
    let mut orders = rows.iter().flat_map(|row| &row.cells).filter_map(|it| dates::evidence(it.as_text()?));
    let order = orders.next();
    rows.iter().filter(|line| line.cells != headings.cells).try_for_each(|line| {
        let taken = match line.cells.len() > columns.len() {
            true => Err("there are more cells than headings".into()),
            false => take(&SheetRow { line, columns: &columns, order }),
        };
        taken.map_err(|cause| Problem::new(path, line.number, cause))
    })
}
