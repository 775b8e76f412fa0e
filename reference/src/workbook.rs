//! Excel's xlsx.

use std::io::Cursor;
use std::path::Path;

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx};
use rust_decimal::Decimal;

use crate::grid::{Cell, Grid, MAX_COLUMNS};
use crate::headings::Headings;
use crate::{Options, Problem};

/// The most text in one sheet. A small file can repeat a long text in every cell.
const MAX_TEXT_BYTES: usize = 64 << 20;

type Book = Xlsx<Cursor<Vec<u8>>>;

/// The sheet that was asked for, or the one named after the kind, or the only one with its headings.
pub(crate) fn read(
    bytes: Vec<u8>,
    path: &Path,
    headings: &Headings,
    options: &Options,
) -> Result<Grid, Problem> {
    let problem = |cause: String| Problem::new(path, None, cause);
    let mut book = Book::new(Cursor::new(bytes)).map_err(|cause| {
        problem(format!("is not a sound xlsx workbook ({cause}); save it as xlsx or CSV"))
    })?;
    let sheets: Vec<_> =
        book.sheets_metadata().iter().filter(|it| it.typ == SheetType::WorkSheet).cloned().collect();
    let wanted = options.sheet.as_deref().unwrap_or(headings.kind.as_str());
    if let Some(sheet) = sheets.iter().find(|sheet| sheet.name.trim().eq_ignore_ascii_case(wanted.trim())) {
        return read_sheet(&mut book, &sheet.name, path);
    }
    if options.sheet.is_some() {
        let names: Vec<_> = sheets.iter().map(|sheet| sheet.name.as_str()).collect();
        return Err(problem(format!("has no sheet `{wanted}`, only {}", names.join(", "))));
    }
    let (mut best, mut complete) = (None::<(usize, Grid)>, Vec::new());
    for sheet in sheets.iter().filter(|sheet| sheet.visible == SheetVisible::Visible) {
        let grid = read_sheet(&mut book, &sheet.name, path)?;
        let known = headings.find(&grid).map_or(0, |(_, known)| known);
        let is_complete = known > 0 && headings.columns(&grid, path, &mut Vec::new()).is_ok();
        complete.extend(is_complete.then_some(sheet.name.as_str()));
        let score = if is_complete { usize::MAX } else { known };
        if best.as_ref().is_none_or(|(most, _)| score > *most) {
            best = Some((score, grid));
        }
    }
    if complete.len() > 1 {
        let (kind, names) = (headings.kind, complete.join(", "));
        return Err(problem(format!(
            "the sheets {names} all hold {kind}; choose one with the option `sheet`"
        )));
    }
    Ok(best.unwrap_or_default().1)
}

fn read_sheet(book: &mut Book, name: &str, path: &Path) -> Result<Grid, Problem> {
    let damaged = |cause| Problem::new(path, None, format!("sheet `{name}` cannot be read: {cause}"));
    let mut reader = book.worksheet_cells_reader(name).map_err(damaged)?;
    let formats = reader.styles().iter().map(|style| style.number_format.as_ref());
    let percent: Vec<_> =
        formats.map(|format| format.is_some_and(|it| shows_percent(&it.format_code))).collect();
    let (mut grid, mut row, mut cells, mut text_bytes) = (Grid::default(), 0, Vec::new(), 0);
    let at = |row: usize| move |cause| Problem::new(path, row, cause);
    while let Some((found, style)) = reader.next_cell_with_style_id().map_err(damaged)? {
        let (index, column) = found.get_position();
        if index as usize + 1 != row {
            grid.push(row, std::mem::take(&mut cells)).map_err(at(row))?;
            row = index as usize + 1;
        }
        let cell = to_cell(found.get_value(), percent.get(style) == Some(&true));
        text_bytes += cell.as_text().map_or(0, str::len);
        if text_bytes > MAX_TEXT_BYTES {
            return Err(at(row)(format!("a sheet has at most {MAX_TEXT_BYTES} bytes of text")));
        }
        if cell != Cell::Empty {
            // One column too many is enough for the grid to refuse the row.
            let column = (column as usize).min(MAX_COLUMNS);
            cells.resize(cells.len().max(column + 1), Cell::Empty);
            cells[column] = cell;
        }
    }
    grid.push(row, cells).map_err(at(row))?;
    Ok(grid)
}

/// Whether a number format shows 0.0385 as 3.85%. A sign that is quoted or escaped is mere decoration.
fn shows_percent(format: &str) -> bool {
    format.split('"').step_by(2).any(|code| code.replace("\\%", "").replace("_%", "").contains('%'))
}

fn to_cell(value: &DataRef<'_>, is_percent: bool) -> Cell {
    // A sheet shows 15 digits, and what lies beyond is the noise of binary fractions.
    let number = |value: f64| {
        let shown = format!("{:.14e}", if is_percent { value * 100.0 } else { value });
        Decimal::from_scientific(&shown)
            .map_or_else(|_| Cell::text(&shown), |it| Cell::Number(it.normalize()))
    };
    match value {
        DataRef::Empty => Cell::Empty,
        DataRef::Int(whole) => number(*whole as f64),
        DataRef::Float(value) => number(*value),
        DataRef::Bool(flag) => Cell::Text(flag.to_string()),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => Cell::text(text),
        DataRef::SharedString(text) => Cell::text(text),
        // Unlike a typed "n/a", a formula that failed does not mean that there is no value.
        DataRef::Error(error) => Cell::Text(error.to_string()),
        DataRef::DateTime(moment) => {
            let is_day = moment.is_datetime() && (1.0..3e6).contains(&moment.as_f64());
            let date = is_day.then(|| moment.to_ymd_hms_milli()).and_then(|(year, month, day, ..)| {
                jiff::civil::Date::new(year as i16, month as i8, day as i8).ok()
            });
            date.map_or_else(|| Cell::Text(format!("the time {}", moment.as_f64())), Cell::Date)
        }
    }
}
