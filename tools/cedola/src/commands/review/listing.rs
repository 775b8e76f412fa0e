//! Commands and events as a table. Its columns have fixed widths, so that no row waits for the last.

use std::fmt::Display;

use cedola_protocol::Timestamp;
use cedola_review::Item;

pub(super) fn heading() -> String {
    columns("Seq", "Time (UTC)", "  Kind", "Details")
}

/// A command is marked with `>`.
pub(super) fn row(item: &Item) -> String {
    let kind = format!("{} {}", if item.is_command() { '>' } else { ' ' }, item.kind());
    columns(item.seq(), &item.at().map(time).unwrap_or_default(), &kind, &item.details())
}

/// A line that goes under a row's details.
pub(super) fn remark(text: &str) -> String {
    columns("", "", "", text)
}

/// Always of one width, to the microsecond.
pub(super) fn time(at: Timestamp) -> String {
    format!("{:.6}", at.to_jiff())
}

fn columns(seq: impl Display, time: &str, kind: &str, details: &str) -> String {
    format!("{seq:>9}  {time:27}  {kind:19}  {details}").trim_end().to_owned()
}
