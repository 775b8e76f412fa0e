//! The numbers of the rulebooks, and the venue's changes to them.

use std::collections::{BTreeMap, BTreeSet};

use cedola_protocol::events::Listing;
use cedola_protocol::{Date, Quoting};
use rust_decimal::Decimal;
use rust_decimal::prelude::ToPrimitive;
use serde::Deserialize;
use toml::{Table, Value};

const DEFAULTS: &str = include_str!("../../data/market-making.toml");
const WIDEST_SPREAD: i64 = 10_000;

/// Billionths of a price or a yield in one unit of the table of spreads.
pub(super) const SPREAD_UNIT: i64 = 10_000_000;

/// `[market_making]`, laid over the defaults.
#[derive(Clone, Debug, Deserialize)]
#[serde(try_from = "Table")]
pub(crate) struct Settings(pub(super) Rules);

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Rules {
    pub(super) size_percent: u32,
    bucket_months: Vec<u16>,
    pub(super) linker_classes: BTreeSet<String>,
    pub(super) primary_dealers: BTreeSet<String>,
    pub(super) strategy: Strategy,
    pub(super) italy: Italy,
    pub(super) allocation: Shares,
    pub(super) domestic: Domestic,
    spreads: BTreeMap<String, Spreads>,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Strategy {
    pub(super) hours_percent: u32,
    pub(super) days_percent: u32,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Italy {
    pub(super) classes: BTreeSet<String>,
    pub(super) minutes: u32,
    pub(super) pass_score: u32,
    pub(super) lowest_percent: u32,
    pub(super) notice_months: u32,
    pub(super) other_notice_months: u32,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Shares {
    pub(super) bonds: u32,
    pub(super) linkers: u32,
    pub(super) makers: u32,
    pub(super) days_of_life: u16,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Domestic {
    pub(super) hours_percent: u32,
    pub(super) pass_score: u32,
    pub(super) notice_months: u32,
    pub(super) bonds: u32,
    pub(super) bonds_by_class: BTreeMap<String, u32>,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
struct Spreads {
    liquid: Option<Vec<Decimal>>,
    other: Vec<Decimal>,
}

impl Default for Settings {
    fn default() -> Self {
        Self::try_from(Table::new()).expect("the defaults are valid")
    }
}

impl TryFrom<Table> for Settings {
    type Error = String;

    fn try_from(changes: Table) -> Result<Self, String> {
        let mut table: Table = DEFAULTS.parse().expect("the defaults are TOML");
        overlay(&mut table, changes);
        let rules = Rules::deserialize(table).map_err(|error| error.to_string().trim().replace('\n', " "))?;
        rules.check().map(|()| Self(rules))
    }
}

fn overlay(table: &mut Table, changes: Table) {
    for (key, change) in changes {
        match (table.get_mut(&key), change) {
            (Some(Value::Table(inner)), Value::Table(changes)) => overlay(inner, changes),
            (_, change) => drop(table.insert(key, change)),
        }
    }
}

impl Rules {
    fn check(&self) -> Result<(), String> {
        let Self { strategy, italy, allocation, domestic, .. } = self;
        for (name, value, least, most) in [
            ("size_percent", self.size_percent, 0, 100),
            ("strategy.hours_percent", strategy.hours_percent, 1, 100),
            ("strategy.days_percent", strategy.days_percent, 1, 100),
            ("italy.minutes", italy.minutes, 1, 1_440),
            ("italy.pass_score", italy.pass_score, 0, 100),
            ("italy.lowest_percent", italy.lowest_percent, 0, 100),
            ("italy.notice_months", italy.notice_months, 1, 120),
            ("italy.other_notice_months", italy.other_notice_months, 1, 120),
            ("allocation.bonds", allocation.bonds, 1, 1_000),
            ("allocation.linkers", allocation.linkers, 0, allocation.bonds),
            ("allocation.makers", allocation.makers, 1, 1_000),
            ("domestic.hours_percent", domestic.hours_percent, 1, 100),
            ("domestic.pass_score", domestic.pass_score, 0, 100),
            ("domestic.notice_months", domestic.notice_months, 1, 120),
        ] {
            if !(least..=most).contains(&value) {
                return Err(format!("`{name}` is {value}, and must be from {least} to {most}"));
            }
        }
        if !self.bucket_months.is_sorted_by(|shorter, longer| shorter < longer) {
            return Err("`bucket_months` must rise".into());
        }
        let buckets = self.bucket_months.len() + 1;
        let is_valid = |row: &Vec<Decimal>| {
            [1, buckets].contains(&row.len())
                && row.iter().all(|&it| it > Decimal::ZERO && it <= WIDEST_SPREAD.into())
        };
        match self.spreads.iter().find(|(_, it)| !it.liquid.iter().chain([&it.other]).all(is_valid)) {
            Some((class, _)) => Err(format!(
                "`spreads.{class}` needs 1 or {buckets} figures in each list, above 0 and at most {WIDEST_SPREAD}"
            )),
            None => Ok(()),
        }
    }

    /// The maturity bucket, from 0. Each includes its upper bound.
    pub(super) fn bucket(&self, maturity: Date, day: Date) -> usize {
        let bound = |months: u16| day.to_jiff().saturating_add(jiff::Span::new().months(months));
        self.bucket_months.iter().filter(|&&months| maturity.to_jiff() > bound(months)).count()
    }

    /// A bond's maximum spread in billionths: if it is liquid, and if not.
    pub(super) fn maxima(&self, bond: &Listing, day: Date) -> [i64; 2] {
        let class = bond.class.to_str();
        let kind = match bond.quoting {
            Quoting::Yield => "bill",
            _ if self.linker_classes.contains(&*class) => "linker",
            _ => "bond",
        };
        let Spreads { liquid, other } = self.spreads.get(&*class).unwrap_or_else(|| &self.spreads[kind]);
        let bucket = self.bucket(bond.maturity, day);
        [liquid.as_ref().unwrap_or(other), other]
            .map(|row| (row[bucket.min(row.len() - 1)] * Decimal::from(SPREAD_UNIT)).to_i64().unwrap_or(0))
    }
}
