//! CSV, with whichever separator makes its headings readable.

use std::path::Path;

use crate::dates::is_date;
use crate::grid::{Cell, Grid, is_comment};
use crate::headings::MAX_TITLE_LINES;
use crate::{Options, Problem, text};

/// Put after the text. It is a row of its own unless a quotation mark was left open.
const END: &str = "\u{3}";

/// `find_headings` gives the place of the row of headings, and how many of them it knows.
pub(crate) fn read(
    bytes: Vec<u8>,
    path: &Path,
    find_headings: &dyn Fn(&Grid) -> Option<(usize, usize)>,
    options: &Options,
    warnings: &mut Vec<Problem>,
) -> Result<Grid, Problem> {
    let encoding = options.encoding.as_ref().map(|label| {
        let known = encoding_rs::Encoding::for_label_no_replacement(label.as_bytes());
        known.ok_or_else(|| {
            Problem::new(path, None, format!("`{label}` is not an encoding such as windows-1250"))
        })
    });
    let (text, guessed) = text::decode(bytes, path, encoding.transpose()?)?;
    if let Some(guessed) = guessed {
        let cause =
            format!("is not Unicode, and was read as {}; the option `encoding` sets another", guessed.name());
        warnings.push(Problem::new(path, None, cause));
    }
    let declared = text.lines().next().and_then(declared_separator);
    // Lines that hold no cells become blank, which keeps the numbers of the others.
    let has_cells = |index, line: &str| {
        !(is_comment(line) || line == "#" || line.starts_with("```") || (index == 0 && declared.is_some()))
    };
    let lines = text.lines().enumerate().map(|(index, line)| if has_cells(index, line) { line } else { "" });
    let text: String = lines.chain([END]).flat_map(|line| [line, "\n"]).collect();
    let separator = declared.unwrap_or_else(|| {
        let score = |&separator: &u8| {
            let start = split(&text, separator, MAX_TITLE_LINES).0;
            // A bare list of dates has no headings to go by.
            let dates = start.lines.iter().filter(|line| is_date(line.cell(0))).count();
            (find_headings(&start).map(|(_, known)| known), dates)
        };
        b"|\t;,".iter().copied().max_by_key(score).unwrap_or(b',')
    });
    match split(&text, separator, usize::MAX) {
        (grid, None) => Ok(grid),
        (_, Some((line, cause))) => Err(Problem::new(path, line, cause)),
    }
}

/// Excel's `sep=;`.
fn declared_separator(line: &str) -> Option<u8> {
    let (word, rest) = line.trim_start_matches(['"', ' ']).split_at_checked(4)?;
    rest.bytes().next().filter(|byte| word.eq_ignore_ascii_case("sep=") && byte.is_ascii())
}

/// The rows up to the first fault, and that fault with its line.
fn split(text: &str, separator: u8, most_lines: usize) -> (Grid, Option<(usize, String)>) {
    let mut builder = csv::ReaderBuilder::new();
    let mut reader =
        builder.delimiter(separator).has_headers(false).flexible(true).from_reader(text.as_bytes());
    let (mut grid, mut record) = (Grid::default(), csv::StringRecord::new());
    grid.has_commas = separator == b',';
    while grid.lines.len() < most_lines {
        match reader.read_record(&mut record) {
            Ok(true) if record.as_slice() != END => {}
            Ok(_) => break,
            Err(cause) => return (grid, Some((reader.position().line() as usize, cause.to_string()))),
        }
        let is_open = record.as_slice().strip_suffix('\n').is_some_and(|cells| cells.ends_with(END));
        let breaks = record.as_slice().matches('\n').count();
        let line = reader.position().line() as usize - breaks - usize::from(!is_open);
        // Two stray quotation marks make one cell of all the rows between them.
        let width = grid.lines.last().map_or(usize::MAX, |above| above.cells.len().max(2) - 1);
        let holds_rows =
            |cell: &str| cell.contains('\n') && cell.matches(char::from(separator)).count() >= width;
        if is_open || record.iter().any(holds_rows) {
            return (grid, Some((line, "a quotation mark is not closed".into())));
        }
        if let Err(cause) = grid.push(line, record.iter().map(Cell::text).collect()) {
            return (grid, Some((line, cause)));
        }
    }
    (grid, None)
}
