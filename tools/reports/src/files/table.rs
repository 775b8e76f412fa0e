//! A table, as CSV and, where people read it, as HTML.

use std::fmt::Display;
use std::io::Write;
use std::path::Path;

use cedola_protocol::{
    Cash, Class, Code, Currency, Date, Label, Lei, Note, Percent, Price, Qty, Symbol, Timestamp,
};
use cedola_review::{csv_cell, csv_text};
use rust_decimal::Decimal;

use super::{WholeFile, escape};
use crate::{Error, Written};

const STYLE: &str = "body{font:14px system-ui,sans-serif;margin:2em;color:#1b2430}\
table{border-collapse:collapse}th,td{padding:.3em .8em;border-bottom:1px solid #d5dae1;text-align:left}\
th{background:#eef1f5}.n{text-align:right;font-variant-numeric:tabular-nums}";

/// One value. Its type says whether it is a figure, or text that must be kept from a spreadsheet's formulas.
#[derive(Clone, Copy)]
pub(crate) enum Cell<'a> {
    Empty,
    Figure(&'a dyn Display),
    Text(&'a dyn Display),
}

macro_rules! cells {
    ($kind:ident: $($type:ty),+) => {$(
        impl<'a> From<&'a $type> for Cell<'a> {
            fn from(value: &'a $type) -> Self {
                Self::$kind(value)
            }
        }

        impl<'a> From<&'a Option<$type>> for Cell<'a> {
            fn from(value: &'a Option<$type>) -> Self {
                value.as_ref().map_or(Self::Empty, |value| Self::$kind(value))
            }
        }
    )+};
}

cells!(Figure: bool, u8, u16, u32, u64, u128, usize, i32, i64, Decimal, Price, Percent, Cash, Qty, Date, Timestamp);
cells!(Text: String, &'a str, Code, Symbol, Class, Currency, Label, Lei, Note);

/// The cells of a row: `table.row(&row![trade.price, side.as_str(), None::<Date>])`.
macro_rules! row {
    ($($value:expr),+ $(,)?) => { [$($crate::files::Cell::from(&$value)),+] };
}
pub(crate) use row;

/// It is written row by row, so its size costs no memory.
#[derive(Debug)]
pub(crate) struct Table {
    csv: WholeFile,
    html: Option<WholeFile>,
    columns: usize,
    rows: u64,
}

impl Table {
    /// `NAME.csv` in `folder`.
    pub(crate) fn csv(folder: &Path, name: &str, columns: &[&str]) -> Result<Self, Error> {
        let mut csv = WholeFile::create(folder.join(format!("{name}.csv")))?;
        csv.buffer.extend(format!("{}\n", columns.join(",")).bytes());
        Ok(Self { csv, html: None, columns: columns.len(), rows: 0 })
    }

    /// `NAME.csv` and `NAME.html`.
    pub(crate) fn with_page(folder: &Path, name: &str, title: &str, columns: &[&str]) -> Result<Self, Error> {
        let mut html = WholeFile::create(folder.join(format!("{name}.html")))?;
        let out = &mut html.buffer;
        out.extend(b"<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n");
        element(out, "title", "", title);
        out.extend(format!("\n<style>{STYLE}</style>\n").bytes());
        element(out, "h1", "", title);
        out.extend(b"\n<table>\n<tr>");
        columns.iter().for_each(|column| element(out, "th", "", &column.replace('_', " ")));
        out.push(b'\n');
        Ok(Self { html: Some(html), ..Self::csv(folder, name, columns)? })
    }

    pub(crate) fn row(&mut self, cells: &[Cell<'_>]) -> Result<(), Error> {
        assert_eq!(cells.len(), self.columns, "a row has a cell for each column");
        self.rows += 1;
        let out = &mut self.csv.buffer;
        for cell in cells {
            match cell {
                Cell::Empty => {}
                Cell::Figure(figure) => drop(write!(out, "{figure}")),
                Cell::Text(text) => {
                    let start = out.len();
                    let _ = write!(out, "{text}");
                    let is_plain = out.get(start).is_none_or(u8::is_ascii_alphabetic)
                        && out[start..]
                            .iter()
                            .all(|byte| byte.is_ascii_alphanumeric() || b"_- ".contains(byte));
                    if !is_plain {
                        out.truncate(start);
                        out.extend(csv_cell(csv_text(&text.to_string())).bytes());
                    }
                }
            }
            out.push(b',');
        }
        out.pop();
        out.push(b'\n');
        if let Some(html) = &mut self.html {
            html.buffer.extend(b"<tr>");
            for cell in cells {
                match cell {
                    Cell::Empty => element(&mut html.buffer, "td", "", ""),
                    Cell::Figure(figure) => element(&mut html.buffer, "td", " class=n", &figure.to_string()),
                    Cell::Text(text) => element(&mut html.buffer, "td", "", &text.to_string()),
                }
            }
            html.buffer.push(b'\n');
            html.spill()?;
        }
        self.csv.spill()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.rows == 0
    }

    /// Adds its files to `written`. The page ends with the notes that are there so far.
    pub(crate) fn finish(self, written: &mut Written) -> Result<(), Error> {
        written.files.push(self.csv.finish()?);
        if let Some(mut html) = self.html {
            html.buffer.extend(b"</table>\n");
            written.notes.iter().for_each(|note| element(&mut html.buffer, "p", "", note));
            html.buffer.extend(b"\n</html>\n");
            written.files.push(html.finish()?);
        }
        Ok(())
    }
}

fn element(out: &mut Vec<u8>, name: &str, attributes: &str, text: &str) {
    out.extend(format!("<{name}{attributes}>").bytes());
    escape(text, out);
    out.extend(format!("</{name}>").bytes());
}
