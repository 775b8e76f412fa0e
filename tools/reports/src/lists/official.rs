//! The official list (Italy Rules 26.3, 48.1).

use std::collections::BTreeMap;

use cedola_engine::Segment;
use cedola_protocol::{Class, Currency, Date, Price, Quoting, Symbol};
use serde::Serialize;

use super::prices::{Prices, is_listed};
use crate::files::{Table, row};
use crate::{Error, Job, Register, Written};

const COLUMNS: [&str; 11] = [
    "isin",
    "min",
    "max",
    "average",
    "volume",
    "trades",
    "date",
    "class",
    "currency",
    "quoting",
    "collateral",
];

/// One day's prices and volumes. Anyone may see it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct OfficialList {
    /// The day.
    pub date: Date,
    /// Each instrument with a trade that counts, in order of name.
    pub rows: Vec<OfficialRow>,
}

/// One instrument in the official list. Its prices are prices, yields or rates, as `quoting` says.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct OfficialRow {
    /// A bond's ISIN, or a repo contract's symbol.
    pub isin: Symbol,
    /// The lowest.
    pub min: Price,
    /// The highest.
    pub max: Price,
    /// The mean weighted by quantity, to nine decimals.
    pub average: Price,
    /// The sum of the quantities.
    pub volume: u128,
    /// The number of trades.
    pub trades: u64,
    /// The instrument's class.
    pub class: Class,
    /// The currency of the volume.
    pub currency: Currency,
    /// What the prices are.
    pub quoting: Quoting,
    /// A repo contract's bond or basket.
    pub collateral: Option<Symbol>,
}

impl OfficialList {
    /// The list of `date`, from a register that may hold other days too, and its segment's reference data.
    pub fn of(register: &Register, market: &Segment, date: Date) -> Self {
        let day = market.timetable().map(|it| it.start_of(date)..it.end_of(date)).unwrap_or_default();
        let mut sums = BTreeMap::<Symbol, Prices>::new();
        for booked in register.iter().filter(|it| is_listed(it) && day.contains(&it.trade.at)) {
            sums.entry(booked.trade.instrument).or_default().count(&booked.trade);
        }
        let row = |(isin, prices): (Symbol, Prices)| {
            let listing = market.listing(&isin)?;
            Some(OfficialRow {
                isin,
                min: prices.min?,
                max: prices.max?,
                average: prices.weighted_average()?,
                volume: prices.volume,
                trades: prices.trades,
                class: listing.class,
                currency: listing.currency,
                quoting: listing.quoting,
                collateral: listing.isin.or(listing.basket),
            })
        };
        Self { date, rows: sums.into_iter().filter_map(row).collect() }
    }
}

pub(crate) fn write_official_list(job: &Job) -> Result<Written, Error> {
    let (register, walk) = Register::of_days(job, (job.date, job.date), |_| Ok(()))?;
    let title = format!("{}: official list of {}, {}", job.settings.venue.name, job.segment, job.date);
    let mut table = Table::with_page(&job.out, "official-list", &title, &COLUMNS)?;
    for it in OfficialList::of(&register, walk.market(), job.date).rows {
        let OfficialRow { isin, min, max, average, volume, trades, class, currency, quoting, collateral } =
            it;
        let quoting = quoting.as_str();
        table.row(&row![
            isin, min, max, average, volume, trades, job.date, class, currency, quoting, collateral
        ])?;
    }
    let mut written = Written::default();
    // The same words whatever the cause, so that they give no deferred trade away.
    if table.is_empty() {
        written.notes.push(format!("There is no trading to list for {}.", job.date));
    }
    table.finish(&mut written)?;
    Ok(written)
}
