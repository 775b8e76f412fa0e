//! What makes a fee schedule impossible or ambiguous.

use cedola_protocol::{Date, Method, Role};
use rust_decimal::Decimal;

use super::schedule::{Charge, same_class};

const MAX_CHARGES: usize = 2_000;
const MAX_RATE: i64 = 1_000_000;
const MAX_AMOUNT: i64 = 1_000_000_000_000;

pub(super) fn check(charges: &[Charge]) -> Result<(), String> {
    require(charges.len() <= MAX_CHARGES, &format!("a schedule has at most {MAX_CHARGES} charges"))?;
    let name = |index: usize| format!("charge {} (`{}`)", index + 1, charges[index].name);
    for (index, charge) in charges.iter().enumerate() {
        check_one(charge).map_err(|cause| format!("{}: {cause}", name(index)))?;
        if let Some(earlier) = charges[..index].iter().position(|other| overlap(charge, other)) {
            let what = if charge.monthly.is_some() { "participant in one month" } else { "side of a trade" };
            return Err(format!("{} overlaps {}: both apply to the same {what}", name(index), name(earlier)));
        }
    }
    Ok(())
}

fn require(holds: bool, cause: &str) -> Result<(), String> {
    if holds { Ok(()) } else { Err(cause.into()) }
}

fn check_figure(key: &str, figure: Option<Decimal>, most: i64, decimals: u32) -> Result<(), String> {
    let fits =
        |it: Decimal| (Decimal::ZERO..=most.into()).contains(&it) && it.normalize().scale() <= decimals;
    require(
        figure.is_none_or(fits),
        &format!("`{key}` must be from 0 to {most}, with at most {decimals} decimals"),
    )
}

fn in_order<T: Ord>(low: Option<T>, high: Option<T>) -> bool {
    low.zip(high).is_none_or(|(low, high)| low <= high)
}

fn check_one(it: &Charge) -> Result<(), String> {
    require(!it.name.trim().is_empty(), "it needs a `name`")?;
    let is_flat = it.per_million.or(it.per_million_day).is_some();
    let kinds = [it.monthly.is_some(), is_flat, !it.tiers.is_empty()].into_iter().filter(|&is| is).count();
    require(kinds == 1, "it needs just one of `monthly`, `tiers`, and `per_million` or `per_million_day`")?;
    let currency = it.currency().to_string();
    let is_code = currency.len() == 3 && currency.bytes().all(|byte| byte.is_ascii_uppercase());
    require(is_code, "`currency` must be three capitals")?;
    let is_known = !it.roles.contains(&Role::Unknown) && !it.methods.contains(&Method::Unknown);
    require(is_known, "`unknown` is no role or method")?;
    require(in_order(it.from, it.until), "`from` is after `until`")?;
    let bounds = [
        ("minimum", it.minimum),
        ("cap", it.cap),
        ("trade_minimum", it.trade_minimum),
        ("trade_cap", it.trade_cap),
    ];
    for (key, amount) in bounds.into_iter().chain([("monthly", it.monthly)]) {
        check_figure(key, amount, MAX_AMOUNT, 2)?;
    }
    let rates = it.tiers.iter().map(|tier| (tier.per_million, tier.per_million_day));
    for (flat, daily) in rates.clone().chain([(it.per_million, it.per_million_day)]) {
        check_figure("per_million", flat, MAX_RATE, 6)?;
        check_figure("per_million_day", daily, MAX_RATE, 6)?;
    }
    require(rates.clone().all(|(flat, daily)| flat.or(daily).is_some()), "each tier needs a rate")?;
    require(it.tiers.first().is_none_or(|tier| tier.above == 0), "the first tier must have `above = 0`")?;
    require(it.tiers.is_sorted_by(|low, high| low.above < high.above), "each tier must be above the last")?;
    require(in_order(it.minimum, it.cap), "`minimum` is above `cap`")?;
    require(in_order(it.trade_minimum, it.trade_cap), "`trade_minimum` is above `trade_cap`")?;
    require(in_order(it.trade_minimum, it.cap), "`trade_minimum` is above `cap`")?;
    if it.monthly.is_some() {
        let of_trades = !it.classes.is_empty() || !it.methods.is_empty() || it.party.is_some();
        let is_bounded = bounds.iter().any(|(_, amount)| amount.is_some());
        require(!of_trades && !is_bounded, "a monthly charge has no class, method, party, minimum or cap")?;
        let is_last = |day: Date| day.to_jiff() == day.to_jiff().last_of_month();
        let is_whole = it.from.is_none_or(|day| day.to_jiff().day() == 1) && it.until.is_none_or(is_last);
        require(is_whole, "a monthly charge runs from the first day of a month until the last day of one")?;
    }
    Ok(())
}

fn meet<T>(one: &[T], other: &[T], same: impl Fn(&T, &T) -> bool) -> bool {
    one.is_empty() || other.is_empty() || one.iter().any(|it| other.iter().any(|that| same(it, that)))
}

/// Monthly charges with different names are different services, and add up.
fn overlap(one: &Charge, other: &Charge) -> bool {
    let is_same_kind = match (one.monthly, other.monthly) {
        (Some(_), Some(_)) => one.name == other.name,
        (None, None) => one.currency() == other.currency(),
        _ => false,
    };
    is_same_kind
        && in_order(one.from, other.until)
        && in_order(other.from, one.until)
        && meet(&one.segments, &other.segments, PartialEq::eq)
        && meet(&one.roles, &other.roles, PartialEq::eq)
        && meet(&one.classes, &other.classes, same_class)
        && meet(&one.methods, &other.methods, PartialEq::eq)
        && meet(one.party.as_slice(), other.party.as_slice(), PartialEq::eq)
}
