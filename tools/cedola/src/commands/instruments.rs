//! `cedola instruments check`: shows what a list of bonds or of repo contracts is understood to say.

use std::io::Write;
use std::path::PathBuf;

use anyhow::Result;
use cedola_protocol::{Date, Price};
use cedola_reference::{DateOrder, DecimalMark, Kind, Options, Problem, Problems, Table, matured};

use crate::console;

/// The columns that are printed even if no row has them, and first.
const COLUMNS: [&str; 6] = ["isin", "class", "coupon", "frequency", "maturity", "reference_price"];
const CONTRACT_COLUMNS: [&str; 4] = ["symbol", "isin", "basket", "term"];

/// Work with lists of bonds or of repo contracts
#[derive(clap::Subcommand)]
pub(crate) enum Instruments {
    /// Read a list, and print what was understood as plain CSV
    ///
    /// The rows that are left out, and why, go to standard error.
    Check {
        /// A CSV file or an xlsx workbook
        file: PathBuf,
        /// The file lists repo contracts, and not bonds
        #[arg(long, conflicts_with = "on")]
        contracts: bool,
        /// Leave out the bonds that have matured by this day [default: today]
        #[arg(long, value_name = "DATE")]
        on: Option<Date>,
        /// Print JSON instead
        #[arg(long)]
        json: bool,
        #[command(flatten)]
        reading: Box<Reading>,
    },
}

/// What a file of reference data cannot say for itself.
#[derive(clap::Args)]
#[command(next_help_heading = "Reading the file")]
pub(crate) struct Reading {
    /// How to read 01/02/2028 if no date of the file shows it: day-first or month-first
    #[arg(long, value_name = "ORDER")]
    dates: Option<DateOrder>,
    /// How to read 500.000 if no number of the file shows it: point or comma
    #[arg(long, value_name = "MARK")]
    decimal: Option<DecimalMark>,
    /// The code page of a text that is not Unicode, such as windows-1250 [default: detected]
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// The sheet of a workbook [default: the one with the right headings]
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
    /// Take only the bonds of these classes
    #[arg(long, value_delimiter = ',', value_name = "CLASS,...")]
    classes: Vec<String>,
    /// A file of `isin` and `price`, for the bonds that have no reference price
    #[arg(long, value_name = "FILE")]
    prices: Option<PathBuf>,
    /// The reference price of a bond that still has none
    #[arg(long, value_name = "PRICE")]
    default_price: Option<Price>,
    /// The same for a BOT, which is quoted in yield
    #[arg(long, value_name = "PERCENT", allow_negative_numbers = true)]
    default_yield: Option<Price>,
    /// Of ESMA's thresholds, take only the ISINs that begin so, such as IT,ES
    #[arg(long, value_name = "PREFIXES", value_delimiter = ',')]
    isins: Vec<String>,
}

impl Reading {
    pub(crate) fn options(&self) -> Options {
        let mut options = Options::default();
        (options.dates, options.decimal) = (self.dates, self.decimal);
        (options.encoding, options.sheet) = (self.encoding.clone(), self.sheet.clone());
        (options.classes, options.prices) = (self.classes.clone(), self.prices.clone());
        (options.default_price, options.default_yield) = (self.default_price, self.default_yield);
        options.isins = self.isins.clone();
        options
    }
}

impl Instruments {
    pub(crate) fn run(self) -> Result<()> {
        let Self::Check { file, contracts, on, json, reading } = self;
        let today = on.unwrap_or_else(|| {
            Date::from_jiff(jiff::tz::TimeZone::UTC.to_datetime(jiff::Timestamp::now()).date())
        });
        let kind = if contracts { Kind::Contracts } else { Kind::Instruments };
        let mut table = Table::read(&file, kind, &reading.options())?;
        table.rows.retain(|row| {
            let why = matured(&row.fields, today).map(|why| format!("{}: {why}", row.fields["isin"]));
            table.left_out.extend(why.iter().map(|why| Problem::new(&file, row.line, why)));
            why.is_none()
        });
        table.left_out.sort_by_key(|problem| problem.line);
        Problems(table.warnings.clone()).lines().for_each(console::warn);
        table.left_out.iter().for_each(|problem| console::tell(format_args!("left out: {problem}")));
        let unpriced = table.rows.iter().filter(|row| !row.fields.contains_key("reference_price")).count();
        console::tell(format_args!("{} understood, {} left out", table.rows.len(), table.left_out.len()));
        if unpriced > 0 && !contracts {
            console::tell(format_args!(
                "{unpriced} with no reference price: to list them, add that column, or give --prices or --default-price"
            ));
        }
        if json { print_json(&table) } else { print_csv(&table) }
    }
}

/// A note is the only value that a spreadsheet could run.
fn cell(name: &str, value: &str) -> String {
    let mark = if name == "note" && value.starts_with(['=', '+', '-', '@']) { "'" } else { "" };
    cedola_review::csv_cell(format!("{mark}{value}"))
}

fn print_csv(table: &Table) -> Result<()> {
    let is_given = |name: &&str| table.rows.iter().any(|row| row.fields.contains_key(*name));
    let names = table.kind.message().field_names();
    let first: &[&str] = if table.kind == Kind::Contracts { &CONTRACT_COLUMNS } else { &COLUMNS };
    let others = names.iter().map(String::as_str).filter(|name| !first.contains(name)).filter(is_given);
    let (columns, mut out) = (first.iter().copied().chain(others).collect::<Vec<_>>(), console::data_out());
    writeln!(out, "{}", columns.join(","))?;
    for row in &table.rows {
        let cells: Vec<_> =
            columns.iter().map(|&name| cell(name, row.fields.get(name).map_or("", String::as_str))).collect();
        writeln!(out, "{}", cells.join(","))?;
    }
    Ok(out.flush()?)
}

fn print_json(table: &Table) -> Result<()> {
    let rows: Vec<_> = table.rows.iter().map(|row| &row.fields).collect();
    let left_out = table.left_out.iter().map(|it| serde_json::json!({ "line": it.line, "detail": it.cause }));
    let left_out: Vec<_> = left_out.collect();
    Ok(console::say(serde_json::json!({ table.kind.as_str(): rows, "left_out": left_out }))?)
}
