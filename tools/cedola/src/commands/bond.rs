//! `cedola bond`: the calculator.

use anyhow::Result;
use cedola_engine::{BUILTIN_PROFILES, BondClass, BondError, Calculator, Coupon, Rates};
use cedola_protocol::commands::ListInstrument;
use cedola_protocol::{Date, Percent, Price, Qty};
use serde_json::{Value, json};

use super::calculator::{Figure, Terms, explain, figures_as_json, print_figures};
use crate::console::{say, section};

/// Work out a bond's accrued interest, yield, price, duration and cash
#[derive(clap::Args)]
#[command(allow_negative_numbers = true, group = clap::ArgGroup::new("level").required(true))]
#[command(mut_arg("class", |arg| arg.required(true)), mut_arg("maturity", |arg| arg.required(true)))]
pub(crate) struct Bond {
    #[command(flatten)]
    terms: Terms,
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

impl Bond {
    pub(crate) fn run(self) -> Result<()> {
        let class = self.class()?;
        let (terms, rates) = self.terms.with_rates(&class, self.settle)?;
        let figures = self.figures(&class, &terms, &rates).map_err(explain)?;
        let coupons =
            self.schedule.then(|| class.coupons(&terms, &rates, self.settle)).transpose().map_err(explain)?;
        if self.json {
            print_json(figures, coupons)
        } else {
            print_text(&figures, &coupons.unwrap_or_default())
        }
    }

    fn class(&self) -> Result<BondClass> {
        match &self.profile {
            Some(name) => self.terms.class_in([&*cedola_venue::load_profile(name, "".as_ref())?]),
            None => self.terms.class_in(BUILTIN_PROFILES.iter().map(|&(_, text)| text)),
        }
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
        if class.is_linked() && (self.qty.is_some() || self.terms.has_index()) {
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
    let mut object = figures_as_json(figures);
    if let Some(coupons) = coupons {
        let coupon = |it: &Coupon| json!({ "start": it.start, "date": it.date, "amount": it.amount });
        object.insert("coupons".into(), coupons.iter().map(coupon).collect());
    }
    Ok(say(Value::Object(object))?)
}

fn print_text(figures: &[Figure], coupons: &[Coupon]) -> Result<()> {
    print_figures(figures)?;
    let row = |coupon: &Coupon| {
        let amount = coupon.amount.map_or("not fixed".into(), |amount| amount.to_string());
        [coupon.start.to_string(), coupon.date.to_string(), amount]
    };
    Ok(section(["From", "Due", "Coupon per 100"], coupons.iter().map(row))?)
}
