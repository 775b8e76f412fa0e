//! Finding the row of headings, and the field that each of them names.

use std::cmp::Reverse;
use std::path::Path;

use cedola_protocol::schema::FieldInfo;

use crate::grid::{Cell, Grid, Line};
use crate::problem::quoted;
use crate::vocabulary::{REMARKS, SCALES, UNITS, headings_of, words};
use crate::{Kind, Problem, Problems};

/// The headings are among this many rows, not counting blank ones and comments.
pub(crate) const MAX_TITLE_LINES: usize = 50;

/// The headings that one kind of file may have.
pub(crate) struct Headings {
    pub(crate) kind: Kind,
    /// Each field with its spellings, its own name first.
    fields: Vec<(FieldInfo, Vec<String>)>,
}

/// A column that is read.
pub(crate) struct Column {
    pub(crate) index: usize,
    pub(crate) heading: String,
    pub(crate) field: FieldInfo,
}

/// Where a table lies in its grid.
pub(crate) struct Layout {
    /// The place of the first row of data.
    pub(crate) first: usize,
    /// A cell beyond this many is under no heading.
    pub(crate) width: usize,
    pub(crate) columns: Vec<Column>,
}

/// A heading without these words, and without spaces.
fn squeeze(heading: &str, dropped: &[&[&str]]) -> String {
    words(heading).split(' ').filter(|word| !dropped.iter().any(|list| list.contains(word))).collect()
}

impl Headings {
    pub(crate) fn of(kind: Kind) -> Self {
        let with_spellings = |field: FieldInfo| {
            let names = [field.name.as_str()].into_iter().chain(headings_of(kind, &field.name));
            let spellings = names.map(|name| squeeze(name, &[])).collect();
            (field, spellings)
        };
        Self { kind, fields: kind.message().fields().into_iter().map(with_spellings).collect() }
    }

    /// The field that a cell names, and whether by another name than its own.
    fn named_by(&self, cell: &Cell) -> Option<(bool, usize)> {
        let heading = squeeze(cell.as_text()?, &[UNITS]);
        let fields = self.fields.iter().enumerate();
        fields
            .filter_map(|(field, (_, names))| Some((names.iter().position(|it| *it == heading)? > 0, field)))
            .min()
    }

    /// The place of the row with the most known headings, and their number.
    pub(crate) fn find(&self, grid: &Grid) -> Option<(usize, usize)> {
        let is_value = |cell: &Cell| cell.to_string().starts_with(|first: char| first.is_ascii_digit());
        let is_note = |field: usize| self.fields[field].0.name == "note";
        let scored =
            grid.lines.iter().take(MAX_TITLE_LINES).enumerate().map(|(place, Line { cells, .. })| {
                let named = cells.iter().filter_map(|cell| self.named_by(cell));
                let known = named.filter(|&(_, field)| !is_note(field)).count();
                (known, !cells.iter().any(is_value), Reverse(place))
            });
        scored.max().filter(|&(known, ..)| known > 0).map(|(known, _, Reverse(place))| (place, known))
    }

    pub(crate) fn columns(
        &self,
        grid: &Grid,
        path: &Path,
        warnings: &mut Vec<Problem>,
    ) -> Result<Layout, Problems> {
        let Some((place, _)) = self.find(grid) else {
            return self.without_headings(grid).ok_or_else(|| self.not_found(grid, path).into());
        };
        let line = &grid.lines[place];
        let at_line = |cause: String| Problem::new(path, line.number, cause);
        let named =
            line.cells.iter().enumerate().filter_map(|(index, cell)| Some((self.named_by(cell)?, index)));
        let mut named: Vec<_> = named.collect();
        // A field's own name prevails over another, which is then just one more column.
        named.sort_unstable();
        let (mut columns, mut errors, mut taken) = (Vec::new(), Vec::new(), vec![None; self.fields.len()]);
        for ((is_other_name, number), index) in named {
            let (field, heading) = (self.fields[number].0.clone(), line.cell(index).to_string());
            match taken[number] {
                None => {
                    taken[number] = Some((is_other_name, index));
                    columns.push(Column { index, heading, field });
                }
                Some((was_other_name, first)) if was_other_name == is_other_name && field.name != "note" => {
                    let (first, name) = (line.cell(first), field.name);
                    errors.push(at_line(format!("the columns `{first}` and `{heading}` both give `{name}`")));
                }
                Some(_) => {}
            }
        }
        let mut absent: Vec<_> =
            self.fields.iter().zip(taken).filter(|it| it.1.is_none()).map(|it| it.0).collect();
        let mut ignored = Vec::new();
        for index in (0..line.cells.len()).filter(|&index| columns.iter().all(|column| column.index != index))
        {
            let heading = line.cell(index).to_string();
            if let Some(near) = absent.iter().position(|(_, spellings)| resembles(&heading, spellings)) {
                let (heading, name) = (quoted(&heading), &absent.remove(near).0.name);
                errors.push(at_line(format!(
                    "the heading {heading} is close to `{name}`; correct it, with no scale such as millions \
                     or basis points, or rename it to have it ignored"
                )));
            } else if !REMARKS.contains(&&*words(&heading))
                && grid.lines[place + 1..].iter().any(|row| *row.cell(index) != Cell::Empty)
            {
                ignored.push(if heading.is_empty() {
                    format!("number {}", index + 1)
                } else {
                    quoted(&heading)
                });
            }
        }
        let missing = absent.iter().map(|(field, _)| &field.name).filter(|name| self.kind.needs(name));
        errors.extend(missing.map(|name| at_line(format!("there is no column `{name}`"))));
        if !ignored.is_empty() {
            warnings.push(at_line(format!("ignored columns: {}", ignored.join(", "))));
        }
        columns.sort_by_key(|column| column.index);
        let layout = Layout { first: place + 1, width: line.cells.len(), columns };
        if errors.is_empty() { Ok(layout) } else { Err(Problems(errors)) }
    }

    /// Holidays are often a bare list of dates, each perhaps with its name.
    fn without_headings(&self, grid: &Grid) -> Option<Layout> {
        let first =
            grid.lines.iter().take(MAX_TITLE_LINES).position(|line| crate::dates::is_date(line.cell(0)));
        let first = first.filter(|_| self.kind == Kind::Holidays)?;
        // Above the first date there may be titles, but no date that was mistyped.
        let is_title =
            |line: &Line| !line.cell(0).to_string().starts_with(|first: char| first.is_ascii_digit());
        let column = |(index, name): (usize, &str)| {
            let field = self.fields.iter().find(|(field, _)| field.name == name)?.0.clone();
            Some(Column { index, heading: name.into(), field })
        };
        let columns = ["date", "note"].into_iter().enumerate().map(column).collect::<Option<_>>()?;
        grid.lines[..first].iter().all(is_title).then_some(Layout { first, width: 2, columns })
    }

    fn not_found(&self, grid: &Grid, path: &Path) -> Problem {
        let Some(first) = grid.lines.first() else { return Problem::new(path, None, "is empty") };
        let names = self.fields.iter().map(|(field, _)| field.name.as_str());
        let usual: Vec<_> =
            names.filter(|name| self.kind.key().contains(name) || self.kind.needs(name)).collect();
        let cause = format!("no row has the headings of {}, such as {}", self.kind, usual.join(", "));
        Problem::new(path, first.number, cause)
    }
}

/// Whether a heading looks like a slip for one of these, so that ignoring it could lose a column unnoticed.
fn resembles(heading: &str, spellings: &[String]) -> bool {
    let written = squeeze(heading, &[UNITS, SCALES]);
    spellings.iter().any(|known| {
        let slips = match known.len() {
            ..4 => 0,
            4..8 => 1,
            _ => 2,
        };
        written.len() <= 4 * known.len() && strsim::osa_distance(&written, known) <= slips
    })
}
