//! The CSV files that the operator keeps beside the journals.

use std::fmt::Display;
use std::path::PathBuf;
use std::str::FromStr;

use cedola_reference::{SheetRow, read_sheet};

use super::settings::has_shape;
use crate::{Error, Job};

/// One row, by heading.
pub(super) struct Line<'a>(&'a SheetRow<'a>);

impl<'a> std::ops::Deref for Line<'a> {
    type Target = SheetRow<'a>;

    fn deref(&self) -> &Self::Target {
        self.0
    }
}

impl Line<'_> {
    pub(super) fn optional<T: FromStr<Err: Display>>(&self, column: &str) -> Result<Option<T>, String> {
        let parse =
            |cell: &str| cell.parse().map_err(|cause| format!("`{column}` cannot be `{cell}`: {cause}"));
        // A spreadsheet may save a whole number as 4.0.
        let is_whole = |number: &&str| number.bytes().all(|byte| byte.is_ascii_digit());
        self.cell(column)
            .map(|cell| parse(cell.strip_suffix(".0").filter(is_whole).unwrap_or(cell)))
            .transpose()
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
    read_sheet(&path, columns, |row| take(&Line(row))).map_err(|problem| Error::Refused(problem.to_string()))
}
