//! From a file to rows that are sound commands, or to all of its errors.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use cedola_protocol::commands::{Command, SetLimits};
use serde::{Deserialize, Serialize};

use crate::cells::{Style, is_blank};
use crate::grid::{Cell, Grid, Line};
use crate::headings::{Column, Headings, Layout};
use crate::problem::quoted;
use crate::vocabulary::words;
use crate::{
    Fields, Kind, Options, Problem, Problems, bonds, contracts, delimited, esma, fields_of, text, workbook,
};

/// The most rows under the headings.
pub const MAX_ROWS: usize = 100_000;

/// One row of a file.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Row {
    /// Its line, counted from 1.
    pub line: usize,
    /// The fields that it gives. A field's default is not among them.
    pub fields: Fields,
}

impl Row {
    /// A row with these fields.
    pub fn new(line: usize, fields: Fields) -> Self {
        Self { line, fields }
    }
}

/// A file without errors.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Table {
    /// The file.
    pub file: PathBuf,
    /// What it lists.
    pub kind: Kind,
    /// The rows that were understood.
    pub rows: Vec<Row>,
    /// The rows that were left out, and why.
    pub left_out: Vec<Problem>,
    /// What was ignored or assumed.
    pub warnings: Vec<Problem>,
}

impl Table {
    /// Reads a CSV file, an xlsx workbook or, for thresholds, ESMA's auth.045, whatever its name.
    pub fn read(path: &Path, kind: Kind, options: &Options) -> Result<Self, Problems> {
        let mut table = Self { file: path.into(), kind, rows: vec![], left_out: vec![], warnings: vec![] };
        if kind == Kind::Thresholds
            && let Some(rows) = esma::read(path, options, &mut table.warnings)?
        {
            let add = |row: Row| {
                table.add(row.line, row.fields, &[]).err().map(|cause| Problem::new(path, row.line, cause))
            };
            let errors: Vec<_> = rows.into_iter().filter_map(add).collect();
            return if errors.is_empty() { Ok(table) } else { Err(Problems(errors)) };
        }
        let headings = Headings::of(kind);
        let mut grid = table.read_grid(&headings, options)?;
        let layout = headings.columns(&grid, path, &mut table.warnings)?;
        let lines = table.rows_of_data(&mut grid, &layout, options)?;
        let style = Style::of(&lines, &layout.columns, grid.has_commas, options);
        let (mut errors, mut first_lines) = (Vec::new(), HashMap::new());
        for line in &lines {
            let (fields, mut causes) = read_cells(line, &layout, &style, kind);
            let is_named = (kind == Kind::Thresholds && causes.is_empty())
                || kind.key().iter().all(|&name| fields.contains_key(name));
            let subject = kind.subject(&fields);
            let first = *first_lines.entry(subject.to_lowercase()).or_insert(line.number);
            if causes.is_empty() {
                causes.extend(table.add(line.number, fields, &layout.columns).err());
            }
            if is_named && first != line.number {
                causes.push(format!("{subject} is also on line {first} (duplicate_{})", kind.message().name));
            }
            errors.extend(causes.into_iter().map(|cause| Problem::new(path, line.number, cause)));
        }
        if !errors.is_empty() {
            return Err(Problems(errors));
        }
        if table.rows.is_empty() {
            table.warnings.push(Problem::new(path, None, format!("has no {kind}")));
        } else if kind == Kind::Instruments {
            table.add_prices(options)?;
        }
        Ok(table)
    }

    fn read_grid(&mut self, headings: &Headings, options: &Options) -> Result<Grid, Problem> {
        let (bytes, path) = (text::read_bytes(&self.file)?, &self.file);
        match bytes[..] {
            [b'P', b'K', 3, 4, ..] => workbook::read(bytes, path, headings, options),
            [0xd0, 0xcf, 0x11, 0xe0, ..] => {
                Err(Problem::new(path, None, "is an xls or a locked workbook; save it as plain xlsx or CSV"))
            }
            _ => delimited::read(bytes, path, &|grid| headings.find(grid), options, &mut self.warnings),
        }
    }

    /// The rows under the headings, without those that repeat them or are left out.
    fn rows_of_data(
        &mut self,
        grid: &mut Grid,
        layout: &Layout,
        options: &Options,
    ) -> Result<Vec<Line>, Problem> {
        let (mut lines, columns) = (grid.lines.split_off(layout.first), &layout.columns);
        if let Some(beyond) = lines.get(MAX_ROWS) {
            return Err(Problem::new(
                &self.file,
                beyond.number,
                format!("a table has at most {MAX_ROWS} rows"),
            ));
        }
        lines.retain(|line| grid.lines.last().is_none_or(|headings| headings.cells != line.cells));
        lines.retain(|line| {
            let why = match self.kind {
                Kind::Instruments => bonds::left_out(line, columns, options),
                _ => no_data(line, columns),
            };
            self.left_out.extend(why.iter().map(|why| Problem::new(&self.file, line.number, why)));
            why.is_none()
        });
        if self.kind == Kind::Instruments {
            lines.iter_mut().for_each(|line| bonds::tidy(line, columns));
            if bonds::has_treasury_coupons(columns) {
                let cause = "the Treasury's coupons and spreads are not always the contractual ones; check them \
                             against each bond's terms of issue";
                self.warnings.push(Problem::new(&self.file, None, cause));
            }
        }
        Ok(lines)
    }

    fn add(&mut self, line: usize, mut fields: Fields, columns: &[Column]) -> Result<(), String> {
        if self.kind == Kind::Instruments {
            let warning = bonds::complete(&mut fields, columns)?;
            self.warnings.extend(warning.map(|cause| Problem::new(&self.file, line, cause)));
        }
        let bytes = self.kind.encode(&fields)?;
        let command = Command::decode(&bytes).map_err(|cause| cause.to_string())?;
        match &command {
            Command::ListInstrument(terms) => bonds::check(terms)?,
            Command::ListContract(contract) => contracts::check(contract)?,
            Command::SetLimits(SetLimits { limits, .. }) => {
                for (when, ssti, lis) in [
                    ("pre", limits.pre_trade_ssti, limits.pre_trade_lis),
                    ("post", limits.post_trade_ssti, limits.post_trade_lis),
                ] {
                    if let Some((ssti, lis)) = ssti.zip(lis).filter(|(ssti, lis)| ssti > lis) {
                        let cause =
                            format!("the {when}-trade SSTI, {ssti}, is above the Large in Scale, {lis}");
                        self.warnings.push(Problem::new(&self.file, line, cause));
                    }
                }
            }
            _ => {}
        }
        let mut spelt = fields_of(&command);
        spelt.retain(|name, _| fields.contains_key(name));
        self.rows.push(Row { line, fields: spelt });
        Ok(())
    }

    /// Gives each bond with no reference price that of the second file, or else the default.
    fn add_prices(&mut self, options: &Options) -> Result<(), Problems> {
        let mut prices = HashMap::new();
        if let Some(path) = &options.prices {
            let file = Self::read(path, Kind::Thresholds, &Options::default())?;
            let price = |mut row: Row| {
                Some((row.fields.remove("instrument")?, row.fields.remove("reference_price")?))
            };
            prices.extend(file.rows.into_iter().filter_map(price));
            if prices.is_empty() {
                return Err(Problem::new(path, None, "has no row with an `isin` and a `price`").into());
            }
            self.warnings.extend(file.warnings);
        }
        for Row { fields, .. } in
            self.rows.iter_mut().filter(|row| !row.fields.contains_key("reference_price"))
        {
            let price = prices.remove(&fields["isin"]).or_else(|| bonds::default_price(fields, options));
            fields.extend(price.map(|price| ("reference_price".into(), price)));
        }
        Ok(())
    }
}

/// Why a row is left out, if it is a total or has nothing in any column that is read.
fn no_data(line: &Line, columns: &[Column]) -> Option<String> {
    let first = line.cells.iter().find(|cell| **cell != Cell::Empty)?.to_string();
    // In capitals alone, it could be a participant's code.
    let is_total = ["Total", "Totals", "Totale"].contains(&&*first);
    let is_empty = columns.iter().all(|column| is_blank(line.cell(column.index)));
    (is_total || is_empty).then(|| format!("{}: it is not a row of data", quoted(&first)))
}

/// The fields that can be read, and what is wrong with the other cells.
fn read_cells(line: &Line, layout: &Layout, style: &Style, kind: Kind) -> (Fields, Vec<String>) {
    let (mut fields, mut causes) = (Fields::new(), Vec::new());
    if let Some(beyond) = line.cells.last().filter(|_| line.cells.len() > layout.width) {
        let beyond = quoted(&beyond.to_string());
        return (
            fields,
            vec![format!("{beyond} is under no heading; a cell with a separator in it needs quotes")],
        );
    }
    let is_target = |column: &&Column| {
        kind == Kind::Thresholds && ["instrument", "class"].contains(&column.field.name.as_str())
    };
    for column in &layout.columns {
        let cell = line.cell(column.index);
        if is_target(&column) && cell.as_text().is_some_and(|text| ["all", "tutti"].contains(&&*words(text)))
        {
            continue;
        }
        match style.read(cell, &column.field, kind) {
            Ok(value) => fields.extend(value.map(|value| (column.field.name.clone(), value))),
            Err(cause) => causes.push(format!("`{}`: {cause}", column.heading)),
        }
    }
    // A cell that was forgotten must not change every bond.
    let mut targets = layout.columns.iter().filter(is_target).peekable();
    if targets.peek().is_some() && targets.all(|column| is_blank(line.cell(column.index))) {
        causes.push("there is neither an instrument nor a class; write `all` for every instrument".into());
    }
    (fields, causes)
}
