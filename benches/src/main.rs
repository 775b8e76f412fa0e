//! Compares Cedola's matcher with other order books, on one thread and the same messages.
//!
//! ```text
//! cargo run --release -p cedola-benches --all-features
//! ```
//!
//! `benches/instructions` counts its instructions.

mod books;
mod comparison;
mod market;
mod members;
#[cfg(feature = "venue")]
mod reach;
#[cfg(feature = "venue")]
mod recovery;
mod requests;
mod workload;

use std::io::{self, ErrorKind, Write};
use std::time::Duration;

use anyhow::Result;
use clap::builder::PossibleValuesParser;
use clap::{Parser, ValueEnum};
use serde_json::{Map, Value};

use crate::books::{CONTENDERS, MARKETS};
use crate::workload::{Kind, Workload};

/// Compares Cedola's matcher with the order books that this build has features for.
#[derive(Debug, Parser)]
struct Options {
    /// Print messages a second as JSON, by workload and book.
    #[arg(long)]
    json: bool,
    /// Run only this workload.
    #[arg(long)]
    workload: Option<Kind>,
    /// Run only this book, once and unchecked: for a profiler.
    #[arg(long, value_parser = PossibleValuesParser::new(CONTENDERS.iter().chain(MARKETS).map(|it| it.name)))]
    book: Option<String>,
    /// Measure replay, restart and the review tools instead, with the `cedola` binary at this path.
    #[cfg(feature = "venue")]
    #[arg(long, value_name = "CEDOLA", group = "instead")]
    recovery: Option<std::path::PathBuf>,
    /// Measure the heap of a venue with every cash segment instead, with the `cedola` binary at this path.
    #[cfg(feature = "venue")]
    #[arg(long, value_name = "CEDOLA", group = "instead")]
    reach: Option<std::path::PathBuf>,
    /// Measure the reports instead, on `--messages` commands and on ten times as many, with the `cedola` binary at this path.
    #[cfg(feature = "venue")]
    #[arg(long, value_name = "CEDOLA", group = "instead")]
    reports: Option<std::path::PathBuf>,
    /// Only these kinds of report.
    #[cfg(feature = "venue")]
    #[arg(long, requires = "reports", value_delimiter = ',')]
    kinds: Vec<String>,
    /// Measure requests for quote instead, alone and among 10,000 open ones.
    #[arg(long, group = "instead", conflicts_with_all = ["workload", "book"])]
    requests: bool,
    /// Measure Cedola alone instead, on each workload as it is, with ten times the bonds, and ten times the depth.
    #[arg(long, group = "instead", conflicts_with = "book")]
    scale: bool,
    /// Messages in each run. A two-sided quote counts as two.
    #[arg(long, default_value_t = 1_000_000, value_parser = clap::value_parser!(u32).range(1..=100_000_000))]
    messages: u32,
}

/// Messages a second, by book, Cedola's first.
type Rates = Vec<(&'static str, u64)>;

fn measure(kind: Kind, options: &Options) -> Result<Rates> {
    if options.scale {
        return comparison::race_scaled(kind, options.messages as usize);
    }
    let workload = Workload::new(kind, options.messages as usize);
    if let Some(book) = CONTENDERS.iter().chain(MARKETS).find(|it| Some(it.name) == options.book.as_deref()) {
        return Ok(vec![(book.name, (book.rate)(&workload, Duration::MAX))]);
    }
    comparison::check(kind, &workload)?;
    Ok(comparison::race(kind, &workload))
}

fn table(workload: &str, rates: &Rates) -> String {
    let (first, first_rate) = rates[0];
    let mut table = format!("{workload:<16} {:>18} {:>16}\n", "million a second", format!("{first} is"));
    for &(book, rate) in rates {
        let (millions, ratio) = (rate as f64 / 1e6, first_rate as f64 / rate as f64);
        table += &format!("  {book:<14} {millions:>18.2} {ratio:>14.2} ×\n");
    }
    table
}

fn json(rates: &Rates) -> Value {
    rates.iter().copied().collect()
}

fn main() -> Result<()> {
    let options = Options::parse();
    #[cfg(feature = "venue")]
    if let Some(cedola) = &options.reach {
        return reach::run(cedola);
    }
    if cfg!(debug_assertions) {
        eprintln!("this is a debug build: add --release for figures that mean anything");
    }
    #[cfg(feature = "venue")]
    if let Some(cedola) = &options.recovery {
        return recovery::run(cedola, options.messages as usize);
    }
    #[cfg(feature = "venue")]
    if let Some(cedola) = &options.reports {
        return recovery::reports::run(cedola, options.messages as usize, &options.kinds);
    }
    let mut results = Vec::new();
    if options.requests {
        results.push(("requests".to_owned(), requests::race()?));
    }
    let is_wanted = |kind: &&Kind| {
        !options.requests
            && options.workload.map_or(!options.scale || **kind != Kind::Repo, |only| only == **kind)
    };
    for &kind in Kind::value_variants().iter().filter(is_wanted) {
        let name = kind.to_possible_value().expect("no workload is hidden").get_name().to_owned();
        results.push((name, measure(kind, &options)?));
    }
    let text = if options.json {
        let by_workload: Map<_, _> =
            results.iter().map(|(name, rates)| (name.clone(), json(rates))).collect();
        format!("{}\n", Value::Object(by_workload))
    } else {
        results.iter().map(|(name, rates)| table(name, rates)).collect::<Vec<_>>().join("\n")
    };
    match io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(()),
    }
}
