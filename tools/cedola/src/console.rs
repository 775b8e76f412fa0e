//! Standard output and standard error, for people and for programs.

use std::fmt::Display;
use std::io::{self, BufWriter, StdoutLock, Write};

use anstyle::{AnsiColor, Style};
use indicatif::{ProgressBar, ProgressStyle};

pub(crate) const BOLD: Style = Style::new().bold();
pub(crate) const DIM: Style = Style::new().dimmed();
pub(crate) const GREEN: Style = AnsiColor::Green.on_default();
pub(crate) const RED: Style = AnsiColor::Red.on_default();
pub(crate) const YELLOW: Style = AnsiColor::Yellow.on_default();

/// Buffered standard output, for many lines of data.
pub(crate) fn data_out() -> BufWriter<StdoutLock<'static>> {
    BufWriter::with_capacity(64 << 10, io::stdout().lock())
}

/// Writes a line to standard output. Colour is dropped unless that is a terminal.
pub(crate) fn say(line: impl Display) -> io::Result<()> {
    writeln!(anstream::stdout(), "{line}")
}

/// Writes a line to standard error. There is nowhere to report a failure of that.
pub(crate) fn tell(line: impl Display) {
    let _ = writeln!(anstream::stderr(), "{line}");
}

pub(crate) fn warn(line: impl Display) {
    tell(format_args!("{YELLOW}warning:{YELLOW:#} {line}"));
}

/// Whether an error only means that the reader of the output has gone.
pub(crate) fn is_closed_pipe(error: &anyhow::Error) -> bool {
    error.downcast_ref::<io::Error>().is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe)
}

/// A spinner with a count on standard error, shown only on a terminal.
pub(crate) fn progress(what: &'static str) -> ProgressBar {
    let style =
        ProgressStyle::with_template("{spinner} {human_pos} {msg} ({elapsed})").expect("a valid template");
    ProgressBar::new_spinner()
        .with_style(style)
        .with_message(what)
        .with_finish(indicatif::ProgressFinish::AndClear)
}

/// A spinner that turns by itself, for work that cannot be counted.
pub(crate) fn spinner(what: &'static str) -> ProgressBar {
    let style = ProgressStyle::with_template("{spinner} {msg} ({elapsed})").expect("a valid template");
    let spinner = progress(what).with_style(style);
    if !spinner.is_hidden() {
        spinner.enable_steady_tick(std::time::Duration::from_millis(100));
    }
    spinner
}

/// A whole number with commas between thousands.
pub(crate) fn grouped(number: u64) -> String {
    indicatif::HumanCount(number).to_string()
}

/// Prints rows under a heading, each column as wide as it needs. A heading that starts with `>` aligns
/// its column to the right.
pub(crate) fn table<const N: usize>(headings: [&str; N], rows: &[[String; N]]) -> io::Result<()> {
    columns(&headings, rows)
}

/// As [`table`], for rows that are as long as `headings`.
pub(crate) fn columns(headings: &[&str], rows: &[impl AsRef<[String]>]) -> io::Result<()> {
    let titles: Vec<_> = headings.iter().map(|heading| heading.trim_start_matches('>').to_owned()).collect();
    let all = || rows.iter().map(AsRef::as_ref).chain([&titles[..]]);
    let width = |column: usize| all().map(|row| row[column].chars().count()).max().unwrap_or(0);
    let widths: Vec<_> = (0..titles.len()).map(width).collect();
    let line = |row: &[String]| {
        let cell = |column: usize| match headings[column].starts_with('>') {
            true => format!("{:>1$}", row[column], widths[column]),
            false => format!("{:1$}", row[column], widths[column]),
        };
        (0..titles.len()).map(cell).collect::<Vec<_>>().join("  ").trim_end().to_owned()
    };
    say(format_args!("{BOLD}{}{BOLD:#}", line(&titles)))?;
    rows.iter().try_for_each(|row| say(line(row.as_ref())))
}

/// Prints a blank line and a [`table`], unless there are no rows.
pub(crate) fn section<const N: usize>(
    headings: [&str; N],
    rows: impl Iterator<Item = [String; N]>,
) -> io::Result<()> {
    let rows: Vec<_> = rows.collect();
    if rows.is_empty() { Ok(()) } else { say("").and_then(|()| table(headings, &rows)) }
}

/// Nanoseconds as microseconds with one decimal.
pub(crate) fn microseconds(nanoseconds: u64) -> String {
    let tenths = (nanoseconds + 50) / 100;
    format!("{}.{}", grouped(tenths / 10), tenths % 10)
}
