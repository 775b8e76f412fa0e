//! `cedola repo`: the calculator for repos.

use anyhow::{Context, Result, anyhow};
use cedola_engine::{BondClass, Calculator, Rates, RepoCalculator, RepoError};
use cedola_protocol::commands::ListInstrument;
use cedola_protocol::{Cash, Date, Percent, Price, Qty, Quoting, RepoForm, Term, Timestamp};
use clap::ArgGroup;
use serde_json::{Value, json};

use super::calculator::{Figure, Terms, explain, figures_as_json, print_figures};
use crate::console::{say, section};

/// Work out a repo's dates, and the cash of both its legs
#[derive(clap::Args)]
#[command(allow_negative_numbers = true, mut_arg("class", |arg| arg.requires("level")))]
#[command(group = ArgGroup::new("level").requires("class"), group = ArgGroup::new("length").required(true))]
#[command(group = ArgGroup::new("collateral").args(["gc", "class"]).multiple(true).required(true))]
pub(crate) struct Repo {
    /// The repo rate in percent
    #[arg(long, value_name = "PERCENT")]
    rate: Price,
    /// The nominal of a special, or the cash of general collateral
    #[arg(long)]
    qty: Qty,
    /// General collateral. With a bond, all of it is allocated to that
    #[arg(long)]
    gc: bool,
    /// classic, or buy-sell-back, in which the buyer keeps a coupon and the end cash is less
    #[arg(long, default_value = "classic", value_parser = form)]
    form: RepoForm,
    /// ON, TN, SN, or a number of weeks, months or years such as 1W or 3M
    #[arg(long, group = "length")]
    term: Option<Term>,
    /// The day of the trade [default: --start, or else the present trading day]
    #[arg(long, value_name = "DATE")]
    trade_date: Option<Date>,
    /// The day on which it starts [default: the term's own, or spot]
    #[arg(long, value_name = "DATE")]
    start: Option<Date>,
    /// The day on which it ends, in place of a term
    #[arg(long, value_name = "DATE", group = "length")]
    end: Option<Date>,
    /// The repo segment's profile, by name or path, which gives the calendar and the classes
    #[arg(long, default_value = "italy-repo")]
    profile: String,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    /// Its clean price per 100, for a class that is quoted in price
    #[arg(long, group = "level", help_heading = "The bond")]
    price: Option<Price>,
    /// Its yield in percent, in place of a price
    #[arg(long = "yield", group = "level", value_name = "PERCENT", help_heading = "The bond")]
    yield_pct: Option<Percent>,
    #[command(flatten, next_help_heading = "The bond")]
    bond: Option<Terms>,
}

impl Repo {
    pub(crate) fn run(self) -> Result<()> {
        let profile = cedola_venue::load_profile(&self.profile, "".as_ref())?;
        let market = RepoCalculator::new(&profile).context("the profile")?;
        let market =
            market.with_context(|| format!("`{}` is not the profile of a repo segment", self.profile))?;
        let today = || market.trade_date_at(Timestamp(jiff::Timestamp::now().as_nanosecond() as i64));
        let trade_date = self.trade_date.or(self.start).unwrap_or_else(today);
        let dates = market.dates(trade_date, self.term, [self.start, self.end])?;
        let repo = match &self.bond {
            None => market.general(dates, self.qty, self.rate),
            Some(bond) => {
                let class = bond.class_in([&*profile])?;
                let (mut terms, rates) = bond.with_rates(&class, dates[0])?;
                terms.reference_price = self.reference_price(&class, &terms, &rates, dates[0])?;
                let work = if self.gc { RepoCalculator::allocated } else { RepoCalculator::special };
                work(&market, (&class, &terms, &rates), self.form, dates, self.qty, self.rate)
            }
        };
        self.print(&repo.map_err(|error| match error {
            RepoError::Bond(error) => explain(error),
            other => other.into(),
        })?)
    }

    /// The level in the terms in which the class is quoted.
    fn reference_price(
        &self,
        class: &BondClass,
        terms: &ListInstrument,
        rates: &Rates,
        start: Date,
    ) -> Result<Price> {
        match (self.yield_pct, class.quoting()) {
            (Some(rate), Quoting::Yield) => Ok(Price::from_billionths(rate.billionths())),
            (Some(rate), _) => Calculator::new(class, terms, rates, start)
                .and_then(|bond| bond.price_at(rate))
                .map_err(explain),
            (None, Quoting::Yield) => Err(anyhow!("{} is quoted in yield, so give --yield", class.name())),
            (None, _) => self.price.context("give --price or --yield"),
        }
    }

    fn print(&self, repo: &cedola_engine::Repo) -> Result<()> {
        let figures = self.figures(repo);
        if self.json {
            let mut object = figures_as_json(figures);
            let coupon = |(date, cash): &(Date, Option<Cash>)| json!({ "date": date, "cash": cash });
            object.insert("coupons".into(), repo.coupons.iter().map(coupon).collect());
            return Ok(say(Value::Object(object))?);
        }
        print_figures(&figures)?;
        let fate = if self.form == RepoForm::Classic { "passes it to the seller" } else { "keeps it" };
        let row = |(date, cash): &(Date, Option<Cash>)| {
            [date.to_string(), cash.map_or("not fixed".into(), |cash| cash.to_string()), fate.into()]
        };
        Ok(section(["Paid", ">Coupon", "The buyer"], repo.coupons.iter().map(row))?)
    }

    fn figures(&self, repo: &cedola_engine::Repo) -> Vec<Figure> {
        let kept = repo.start_cash.cents() + repo.interest().cents() - repo.end_cash.cents();
        let is_kept = self.form == RepoForm::BuySellBack && !repo.coupons.is_empty();
        let figures = [
            ("start", "Start", Some(repo.start.to_string())),
            ("end", "End", Some(repo.end.to_string())),
            ("days", "Days", Some(repo.days().to_string())),
            ("nominal", "Nominal", repo.nominal.map(|it| it.0.to_string())),
            ("accrued", "Accrued interest", repo.accrued.map(|it| it.to_string())),
            ("dirty_price", "Dirty price", repo.dirty_price.map(|it| it.to_string())),
            ("start_cash", "Start cash", Some(repo.start_cash.to_string())),
            ("interest", "Repo interest", Some(repo.interest().to_string())),
            ("kept", "Less for coupons", is_kept.then(|| Cash::from_cents(kept).to_string())),
            ("end_cash", "End cash", Some(repo.end_cash.to_string())),
        ];
        figures.into_iter().filter_map(|(key, name, value)| Some((key, name, value?))).collect()
    }
}

fn form(text: &str) -> Result<RepoForm> {
    match &*text.to_lowercase().replace(['-', '_', '/', ' '], "") {
        "classic" => Ok(RepoForm::Classic),
        "buysellback" | "bsb" => Ok(RepoForm::BuySellBack),
        _ => Err(anyhow!("it is neither classic nor buy-sell-back")),
    }
}
