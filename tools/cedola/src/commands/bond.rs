//! `cedola bond`: the calculator.

use std::collections::BTreeSet;

use anyhow::{Context, Result, anyhow, bail, ensure};
use cedola_engine::{BUILTIN_PROFILES, BondClass, BondError, Calculator, Coupon, Rates};
use cedola_protocol::commands::ListInstrument;
use cedola_protocol::{Date, Percent, Price, Qty};
use serde_json::{Map, Value, json};

use crate::console::{say, section};

/// Work out a bond's accrued interest, yield, price, duration and cash
#[derive(clap::Args)]
#[command(allow_negative_numbers = true, group = clap::ArgGroup::new("level").required(true))]
pub(crate) struct Bond {
    /// Its class, such as BTP, BOT, Bund or Gilt, which gives the conventions
    #[arg(long)]
    class: String,
    /// The yearly coupon in percent; for a floating rate, that of the present period, spread included
    #[arg(long, value_name = "PERCENT")]
    coupon: Option<Percent>,
    /// Coupons a year: 1, 2, 4 or 12, or 0 for none
    #[arg(long, value_name = "N", default_value_t = 0)]
    frequency: u8,
    /// The day it is redeemed, as 2035-02-01
    #[arg(long, value_name = "DATE")]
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
    /// The day of settlement
    #[arg(long, value_name = "DATE")]
    settle: Date,
    /// The clean price per 100, also for a class that is quoted in yield
    #[arg(long, group = "level")]
    price: Option<Price>,
    /// The yield in percent, in place of a price
    #[arg(long = "yield", group = "level", value_name = "PERCENT")]
    rate: Option<Percent>,
    /// A nominal amount, to get its settlement cash
    #[arg(long)]
    qty: Option<Qty>,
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
    /// The profile that has the class, by name or path [default: the first built-in one that has it]
    #[arg(long)]
    profile: Option<String>,
    /// Also list the coupons that fall after settlement
    #[arg(long)]
    schedule: bool,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

/// A figure's key in JSON, its name for people, and its value.
type Figure = (&'static str, &'static str, String);

impl Bond {
    pub(crate) fn run(self) -> Result<()> {
        let class = self.find_class()?;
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

        let (terms, rates) = self.terms_and_rates(&class).map_err(explain)?;
        let figures = self.figures(&class, &terms, &rates).map_err(explain)?;
        let coupons =
            self.schedule.then(|| class.coupons(&terms, &rates, self.settle)).transpose().map_err(explain)?;
        if self.json {
            print_json(figures, coupons)
        } else {
            print_text(&figures, &coupons.unwrap_or_default())
        }
    }

    fn find_class(&self) -> Result<BondClass> {
        let own =
            self.profile.as_ref().map(|name| cedola_venue::load_profile(name, "".as_ref())).transpose()?;
        let profiles = match &own {
            Some(text) => vec![text.as_str()],
            None => BUILTIN_PROFILES.iter().map(|&(_, text)| text).collect(),
        };
        let mut known = BTreeSet::new();
        for profile in profiles {
            for class in BondClass::all_in(profile).context("the profile")? {
                if class.name().to_str().eq_ignore_ascii_case(self.class.trim()) {
                    return Ok(class);
                }
                known.insert(class.name().to_string());
            }
        }
        bail!("`{}` is not one of the classes {}", self.class, Vec::from_iter(known).join(", "))
    }

    fn terms_and_rates(&self, class: &BondClass) -> Result<(ListInstrument, Rates), BondError> {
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
            && let Some(present) = class.coupons(&terms, &rates, self.settle)?.first()
        {
            rates.set_fixing(terms.isin, present.start, rate);
        }
        Ok((terms, rates))
    }

    fn figures(
        &self,
        class: &BondClass,
        terms: &ListInstrument,
        rates: &Rates,
    ) -> Result<Vec<Figure>, BondError> {
        let bond = Calculator::new(class, terms, rates, self.settle)?;
        let (price, rate) = match (self.price, self.rate) {
            (Some(price), _) => (price, bond.yield_at(price)?),
            (None, rate) => (bond.price_at(rate.unwrap_or_default())?, rate.unwrap_or_default()),
        };
        let risk = bond.risk(rate)?;
        let mut figures = vec![
            ("price", "Clean price", price.to_string()),
            ("accrued", "Accrued interest", bond.accrued().to_string()),
            ("yield", if class.is_linked() { "Real yield, %" } else { "Yield, %" }, rate.to_string()),
            ("macaulay_duration", "Macaulay duration", risk.macaulay_duration.to_string()),
            ("modified_duration", "Modified duration", risk.modified_duration.to_string()),
            ("bpv", "BPV per 10,000", risk.bpv.to_string()),
        ];
        if class.is_linked() && (self.qty.is_some() || !self.index.is_empty()) {
            figures.push(("coefficient", "Index coefficient", bond.coefficient()?.to_string()));
        }
        if let Some(qty) = self.qty {
            let cash =
                if self.price.is_some() { bond.cash(price, qty) } else { bond.cash_at_yield(rate, qty) };
            figures.push(("cash", "Cash", cash?.to_string()));
        }
        Ok(figures)
    }
}

fn print_json(figures: Vec<Figure>, coupons: Option<Vec<Coupon>>) -> Result<()> {
    let mut object: Map<_, _> =
        figures.into_iter().map(|(key, _, value)| (key.into(), value.into())).collect();
    if let Some(coupons) = coupons {
        let coupon = |it: &Coupon| json!({ "start": it.start, "date": it.date, "amount": it.amount });
        object.insert("coupons".into(), coupons.iter().map(coupon).collect());
    }
    Ok(say(Value::Object(object))?)
}

fn print_text(figures: &[Figure], coupons: &[Coupon]) -> Result<()> {
    figures.iter().try_for_each(|(_, name, value)| say(format_args!("{name:19}{value}")))?;
    let row = |coupon: &Coupon| {
        let amount = coupon.amount.map_or("not fixed".into(), |amount| amount.to_string());
        [coupon.start.to_string(), coupon.date.to_string(), amount]
    };
    Ok(section(["From", "Due", "Coupon per 100"], coupons.iter().map(row))?)
}

fn explain(error: BondError) -> anyhow::Error {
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
