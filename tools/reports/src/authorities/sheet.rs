//! The CSV files that the operator keeps beside the journals.

use std::fmt::Display;
use std::path::PathBuf;
use std::str::FromStr;

use cedola_reference::Problem;

use super::settings::has_shape;
use crate::{Error, Job};

/// One row, by heading.
pub(super) struct Line<'a> {
    headings: &'a [String],
    cells: &'a csv::StringRecord,
    pub(super) number: usize,
}

impl Line<'_> {
    pub(super) fn cell(&self, column: &str) -> Option<&str> {
        let place = self.headings.iter().position(|heading| heading == column)?;
        self.cells.get(place).map(str::trim).filter(|cell| !cell.is_empty())
    }

    pub(super) fn optional<T: FromStr<Err: Display>>(&self, column: &str) -> Result<Option<T>, String> {
        let parse =
            |cell: &str| cell.parse().map_err(|cause| format!("`{column}` cannot be `{cell}`: {cause}"));
        self.cell(column).map(parse).transpose()
    }

    pub(super) fn needed<T: FromStr<Err: Display>>(&self, column: &str) -> Result<T, String> {
        self.optional(column)?.ok_or_else(|| format!("`{column}` is missing"))
    }

    pub(super) fn text(&self, column: &str, most: usize) -> Result<Option<String>, String> {
        match self.cell(column) {
            Some(cell) if cell.chars().count() > most => Err(format!("`{column}` is over {most} characters")),
            cell => Ok(cell.map(String::from)),
        }
    }

    pub(super) fn capitals(&self, column: &str, count: usize) -> Result<Option<String>, String> {
        match self.cell(column).map(str::to_uppercase) {
            Some(cell) if !has_shape(&cell, [count, 0, 0]) => {
                Err(format!("`{column}` must be {count} letters"))
            }
            cell => Ok(cell),
        }
    }

    /// What one of some words stands for.
    pub(super) fn word<T: Copy>(&self, column: &str, words: &[(&str, T)]) -> Result<Option<T>, String> {
        let Some(cell) = self.cell(column) else { return Ok(None) };
        let found = words.iter().find(|(word, _)| *word == plain(cell)).map(|it| Some(it.1));
        let words = || words.iter().map(|it| it.0).collect::<Vec<_>>().join(", ");
        found.ok_or_else(|| format!("`{column}` is `{cell}`, and must be one of {}", words()))
    }
}

fn plain(word: &str) -> String {
    word.trim().to_lowercase().replace([' ', '-'], "_")
}

/// Reads the file that the settings name, which must be there, or else the one of the usual name, if there is one.
pub(super) fn read(
    job: &Job,
    (named, usual): (&Option<PathBuf>, &str),
    columns: &[&str],
    mut take: impl FnMut(&Line<'_>) -> Result<(), String>,
) -> Result<(), Error> {
    let folder = &job.settings.folder;
    let path = folder.join(named.as_deref().unwrap_or(usual.as_ref()));
    if named.is_none() && ((folder.as_os_str().is_empty() && job.venue.is_none()) || !path.exists()) {
        return Ok(());
    }
    let refuse = |line: usize, cause: String| Error::Refused(Problem::new(&path, line, cause).to_string());
    let text = cedola_reference::read_text(&path).map_err(|problem| Error::Refused(problem.to_string()))?;
    let has_cells =
        |line: &&str| !(line.starts_with('#') || line.starts_with("sep=") || line.trim().is_empty());
    let first = text.lines().find(has_cells).unwrap_or_default();
    let separator = [';', '\t', '|'].into_iter().find(|&it| first.contains(it)).unwrap_or(',');
    let mut splitter = csv::ReaderBuilder::new();
    splitter.delimiter(separator as u8).has_headers(false).buffer_capacity(512);
    let mut headings = Vec::new();
    // Line by line, so that a stray quotation mark cannot swallow the rows below it.
    for (number, line) in (1..).zip(text.lines()).filter(|it| has_cells(&it.1)) {
        let mut cells = csv::StringRecord::new();
        if line.contains('"') {
            if line.matches('"').count() % 2 == 1 {
                return Err(refuse(number, "a quotation mark is not closed".into()));
            }
            let read = splitter.from_reader(line.as_bytes()).read_record(&mut cells);
            read.map_err(|cause| refuse(number, cause.to_string()))?;
        } else {
            cells.extend(line.split(separator));
        }
        if cells.iter().all(|cell| cell.trim().is_empty()) {
            continue;
        }
        if headings.is_empty() {
            for heading in cells.iter().map(plain) {
                let is_free = ["", "note"].contains(&&*heading);
                if !is_free && (!columns.contains(&&*heading) || headings.contains(&heading)) {
                    let cause = format!("`{heading}` is repeated, or is not one of {}", columns.join(", "));
                    return Err(refuse(number, cause));
                }
                headings.push(heading);
            }
        } else if cells.iter().skip(headings.len()).any(|cell| !cell.trim().is_empty()) {
            return Err(refuse(number, "there are more cells than headings".into()));
        } else {
            take(&Line { headings: &headings, cells: &cells, number })
                .map_err(|cause| refuse(number, cause))?;
        }
    }
    Ok(())
}
