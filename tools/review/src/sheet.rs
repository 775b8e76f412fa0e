//! Items as rows of CSV.

use crate::Item;
use crate::catalog::Leaf;

/// The fields that have a column. The others go in `details`.
const COLUMNS: [&str; 11] =
    ["by", "participant", "instrument", "id", "side", "price", "qty", "trade", "buyer", "seller", "reason"];

/// The first row, without a line break.
pub fn csv_heading() -> String {
    format!("seq,at,type,kind,{},details", COLUMNS.join(","))
}

/// An item's row, without a line break. A spreadsheet reads no name or note in it as a formula or a number.
pub fn csv_row(item: &Item) -> String {
    let (leaves, at) = (item.leaves(), item.at().map(|at| at.to_string()).unwrap_or_default());
    let family = if item.is_command() { "command" } else { "event" };
    let column = |name| leaves.iter().find(|leaf| leaf.path == name).map(cell).unwrap_or_default();
    let heading = [item.seq().to_string(), at, family.into(), item.kind().into()];
    let cells = heading.into_iter().chain(COLUMNS.map(column)).chain([item.details_without(&COLUMNS)]);
    cells.map(csv_cell).collect::<Vec<_>>().join(",")
}

fn cell(leaf: &Leaf<'_>) -> String {
    let text = leaf.text();
    if leaf.field.is_some_and(|field| field.is_text()) { csv_text(&text) } else { text }
}

/// Text that a spreadsheet takes for neither a formula nor a number.
pub fn csv_text(text: &str) -> String {
    let mark =
        if text.is_empty() || text.starts_with(|first: char| first.is_ascii_alphabetic()) { "" } else { "'" };
    format!("{mark}{}", text.replace(char::is_control, "\u{fffd}"))
}

/// A cell, in quotation marks if it needs them. Some spreadsheets split at semicolons too, which would let
/// a formula start a cell.
pub fn csv_cell(cell: String) -> String {
    if cell.contains([',', ';', '"']) { format!("\"{}\"", cell.replace('"', "\"\"")) } else { cell }
}
