//! What is wrong with a file, and where.

use std::fmt;
use std::path::{Path, PathBuf};

/// An error or a warning about a file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Problem {
    /// The file.
    pub file: PathBuf,
    /// Its line, or the row of its sheet, counted from 1.
    pub line: Option<usize>,
    /// What is wrong.
    pub cause: String,
}

impl Problem {
    /// A problem at a line, or with the whole file.
    pub fn new(file: &Path, line: impl Into<Option<usize>>, cause: impl ToString) -> Self {
        Self { file: file.into(), line: line.into(), cause: cause.to_string() }
    }

    pub(crate) fn unreadable(file: &Path) -> impl FnOnce(std::io::Error) -> Self {
        move |cause| Self::new(file, None, format!("cannot be read: {cause}"))
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_workbook = self.file.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("xlsx"));
        write!(f, "{}", self.file.display())?;
        if let Some(line) = self.line {
            write!(f, ", {} {line}", if is_workbook { "row" } else { "line" })?;
        }
        // A cause quotes the file, which must not be able to steer a terminal.
        write!(f, ": {}", self.cause.replace(char::is_control, "\u{fffd}"))
    }
}

impl std::error::Error for Problem {}

/// The errors of a file, of which the first [`Problems::MAX_SHOWN`] are printed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problems(pub Vec<Problem>);

impl Problems {
    /// How many are printed. The rest are counted.
    pub const MAX_SHOWN: usize = 100;

    /// A line of text for each that is shown, and one that counts the rest.
    pub fn lines(&self) -> impl Iterator<Item = String> {
        let rest = self.0.len().saturating_sub(Self::MAX_SHOWN);
        let shown = self.0.iter().take(Self::MAX_SHOWN).map(Problem::to_string);
        shown.chain((rest > 0).then(|| format!("and {rest} more")))
    }
}

impl From<Problem> for Problems {
    fn from(problem: Problem) -> Self {
        Self(vec![problem])
    }
}

impl fmt::Display for Problems {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let [only] = &self.0[..] {
            return only.fmt(f);
        }
        write!(f, "{} errors", self.0.len())?;
        self.lines().try_for_each(|line| write!(f, "\n  {line}"))
    }
}

impl std::error::Error for Problems {}

/// A value as a message shows it.
pub(crate) fn quoted(text: &str) -> String {
    const MAX_CHARACTERS: usize = 60;
    match text.char_indices().nth(MAX_CHARACTERS) {
        Some((end, _)) => format!("`{}…`", &text[..end]),
        None => format!("`{text}`"),
    }
}
