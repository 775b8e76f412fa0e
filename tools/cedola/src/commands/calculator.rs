//! What `cedola bond` and `cedola repo` share: a bond's terms, and a list of figures.

use std::collections::BTreeSet;
use std::io;

use anyhow::{Context, Result, anyhow, bail, ensure};
use cedola_engine::{BondClass, BondError, Rates};
use cedola_protocol::commands::ListInstrument;
use cedola_protocol::{Date, Percent, Price};
use serde_json::{Map, Value};

use crate::console::say;

// A command that cannot do without a bond makes `class` and `maturity` required.
#[derive(clap::Args)]
#[group(requires = "class")]
pub(super) struct Terms {
    /// The bond's class, such as BTP, BOT, Bund or Gilt, which gives the conventions
    #[arg(long, required = false, requires = "maturity")]
    class: String,
    /// The yearly coupon in percent; for a floating rate, that of the present period, spread included
    #[arg(long, value_name = "PERCENT")]
    coupon: Option<Percent>,
    /// Coupons a year: 1, 2, 4 or 12, or 0 for none
    #[arg(long, value_name = "N", default_value_t = 0)]
    frequency: u8,
    /// The day it is redeemed, as 2035-02-01
    #[arg(long, value_name = "DATE", required = false)]
    maturity: Date,
    /// The day from which it accrues; without this every coupon is regular
    #[arg(long, value_name = "DATE")]
    accrual_start: Option<Date>,
    /// The day of its first coupon, if that is not the first regular date after it starts to accrue
    #[arg(long, value_name = "DATE")]
    first_coupon: Option<Date>,
    /// Its coupons fall on the last day of the month
    #[arg(long)]
    end_of_month: bool,
    /// A floating rate's fixing for the period that begins on a day, as 2026-10-15=2.1; may be repeated
    #[arg(long, value_name = "DATE=PERCENT", value_parser = fixing, requires = "spread", conflicts_with = "coupon")]
    fixing: Vec<(Date, Percent)>,
    /// What is added to each fixing
    #[arg(long, value_name = "PERCENT", conflicts_with = "coupon")]
    spread: Option<Percent>,
    /// A linker's price index for a month, as 2026-12=130.1; may be repeated
    #[arg(long, value_name = "MONTH=VALUE", value_parser = index_value)]
    index: Vec<(Date, Price)>,
    /// A linker's base index, if not the reference index when it started to accrue
    #[arg(long, value_name = "VALUE")]
    base_index: Option<Price>,
}

impl Terms {
    /// Its class, from the first of these profiles that has it.
    pub(super) fn class_in<'a>(&self, profiles: impl IntoIterator<Item = &'a str>) -> Result<BondClass> {
        let mut known = BTreeSet::new();
        for profile in profiles {
            for class in BondClass::all_in(profile).context("the profile")? {
                if class.name().to_str().eq_ignore_ascii_case(self.class.trim()) {
                    return self.check_rates(&class).map(|()| class);
                }
                known.insert(class.name().to_string());
            }
        }
        bail!("`{}` is not one of the classes {}", self.class, Vec::from_iter(known).join(", "))
    }

    fn check_rates(&self, class: &BondClass) -> Result<()> {
        let is_fixed = self.fixing.is_empty() && self.spread.is_none();
        ensure!(
            is_fixed || class.is_floating(),
            "{} has no floating rate, so no --fixing or --spread",
            class.name()
        );
        let is_nominal = self.index.is_empty() && self.base_index.is_none();
        ensure!(
            is_nominal || class.is_linked(),
            "{} is not linked, so has no --index or --base-index",
            class.name()
        );
        Ok(())
    }

    pub(super) fn has_index(&self) -> bool {
        !self.index.is_empty()
    }

    /// For settlement on `day`. The terms have no reference price.
    pub(super) fn with_rates(&self, class: &BondClass, day: Date) -> Result<(ListInstrument, Rates)> {
        let Self {
            coupon, frequency, maturity, accrual_start, first_coupon, end_of_month, base_index, ..
        } = *self;
        let index = "given".parse().expect("a valid name");
        let terms = ListInstrument {
            coupon,
            frequency,
            maturity,
            accrual_start,
            first_coupon,
            end_of_month,
            spread: Some(self.spread.unwrap_or_default()),
            index: Some(index),
            base_index,
            ..Default::default()
        };
        let mut rates = Rates::default();
        self.fixing.iter().for_each(|&(date, rate)| rates.set_fixing(terms.isin, date, rate));
        self.index.iter().for_each(|&(month, value)| rates.set_index(index, month, value));
        // Lists write 0 for a coupon that floats, so that is not taken for a rate.
        if let Some(rate) = coupon.filter(|&rate| class.is_floating() && rate != Percent::default())
            && let Some(present) = class.coupons(&terms, &rates, day).map_err(explain)?.first()
        {
            rates.set_fixing(terms.isin, present.start, rate);
        }
        Ok((terms, rates))
    }
}

/// A figure's key in JSON, its name for people, and its value.
pub(super) type Figure = (&'static str, &'static str, String);

pub(super) fn figures_as_json(figures: Vec<Figure>) -> Map<String, Value> {
    figures.into_iter().map(|(key, _, value)| (key.into(), value.into())).collect()
}

pub(super) fn print_figures(figures: &[Figure]) -> io::Result<()> {
    figures.iter().try_for_each(|(_, name, value)| say(format_args!("{name:19}{value}")))
}

pub(super) fn explain(error: BondError) -> anyhow::Error {
    let remedy = match error {
        BondError::MissingFixing(_) => "; give --fixing and --spread, or the whole rate as --coupon",
        BondError::MissingIndex(_) => "; give it with --index",
        _ => "",
    };
    anyhow!("{}: {error}{remedy}", error.reason().as_str())
}

fn fixing(text: &str) -> Result<(Date, Percent)> {
    let (date, rate) = text.split_once('=').context("write it as 2026-10-15=2.1")?;
    Ok((date.parse()?, rate.parse()?))
}

fn index_value(text: &str) -> Result<(Date, Price)> {
    let (month, value) = text.split_once('=').context("write it as 2026-12=130.1")?;
    let day = month.parse().or_else(|_| format!("{}-01", month.trim()).parse());
    let (day, value) =
        (day.map_err(|_| anyhow!("`{month}` is not a month such as 2026-12"))?, value.parse::<Price>()?);
    ensure!(value > Price::default(), "an index is above 0");
    Ok((day, value))
}
