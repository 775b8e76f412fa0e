//! Italy's monthly allocation of bonds to market makers (Italy Rules 21.3).

use std::collections::{BTreeMap, BTreeSet};

use cedola_engine::{Rulebook, Segment};
use cedola_protocol::{Class, Code, Date, InstrumentState, Symbol};
use serde::{Serialize, Serializer};

use super::day::issue_date;
use super::history::History;
use super::settings::Rules;
use super::{days_from, has_duties, is_maker, month_from, month_name};
use crate::{Error, Job};

/// Every maker's bonds for one month.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Allocation {
    /// The month's first day.
    #[serde(serialize_with = "text")]
    pub from: Date,
    /// One for each maker, in order of code.
    pub baskets: Vec<Basket>,
    /// The bonds known to be issued in the month. Every maker has them without a command.
    pub new_issues: Vec<AllocatedBond>,
    /// Whether the more traded half comes from two months of spreads, and not from the `liquid` flags.
    pub from_history: bool,
}

/// One maker's bonds: an `allocate` command.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Basket {
    /// The maker.
    #[serde(serialize_with = "text")]
    pub participant: Code,
    /// Shortest first.
    pub bonds: Vec<AllocatedBond>,
}

/// A bond in an allocation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct AllocatedBond {
    /// Its ISIN.
    #[serde(serialize_with = "text")]
    pub isin: Symbol,
    /// Its class.
    #[serde(serialize_with = "text")]
    pub class: Class,
    /// The day it is redeemed.
    #[serde(serialize_with = "text")]
    pub maturity: Date,
    /// Its maturity bucket on the month's first day, from 1.
    pub bucket: usize,
    /// Whether it is in the more traded half.
    pub liquid: bool,
}

fn text<S: Serializer>(value: &impl std::fmt::Display, out: S) -> Result<S::Ok, S::Error> {
    out.collect_str(value)
}

/// The allocation for the month of `job.date`, from what the journal has before that month.
///
/// None on a segment that has no allocation, and [`Error::Refused`] with every reason if the rules cannot be met.
pub fn allocation(job: &Job) -> Result<Option<Allocation>, Error> {
    let (history, from) = (History::open(job)?, month_from(job.date, 0));
    // A venue's first month has nothing before it, and goes by its first day.
    let market = history.market_before(history.began.map_or(from, |day| days_from(day, 1).max(from)))?;
    if !has_duties(&market) || market.post_trade().rulebook != Rulebook::Italy {
        return Ok(None);
    }
    let (rules, liquidity) = (history.rules, history.liquidity(from)?);
    let (mut bonds, mut new_issues) = (Vec::new(), Vec::new());
    for listing in market.symbols().filter_map(|isin| market.listing(&isin)) {
        let (isin, class, maturity) = (listing.instrument, listing.class, listing.maturity);
        if listing.state == InstrumentState::Removed || !rules.italy.classes.contains(&*class.to_str()) {
            continue;
        }
        let liquid = liquidity.get(&*isin.to_str()).copied().unwrap_or(listing.liquid);
        let bond = AllocatedBond { isin, class, maturity, bucket: rules.bucket(maturity, from) + 1, liquid };
        match issue_date(&market, &isin) {
            Some(issued) if issued >= month_from(from, 1) => {}
            Some(issued) if issued >= from => new_issues.push(bond),
            _ if maturity >= days_from(from, rules.allocation.days_of_life.into()) => bonds.push(bond),
            _ => {}
        }
    }
    new_issues.sort_by_key(|bond| (bond.maturity, bond.isin));
    let baskets = deal(&makers(&market, &bonds, from), bonds, from, rules).map_err(|reasons| {
        Error::Refused(format!("no allocation for {} satisfies the rules: {reasons}", month_name(from)))
    })?;
    Ok(Some(Allocation { from, baskets, new_issues, from_history: !liquidity.is_empty() }))
}

/// Those who will be in the register, and free to quote, when the month begins.
fn makers(market: &Segment, bonds: &[AllocatedBond], from: Date) -> Vec<Code> {
    let staying = market.members().filter(|it| {
        let has_left = [it.leaves_register_on, it.leaves_on].iter().flatten().any(|&day| day <= from);
        !has_left && !it.suspended && !it.maker_suspended
    });
    let mut makers: Vec<_> = staying.map(|member| member.participant).collect();
    makers.retain(|code| bonds.iter().all(|bond| is_maker(market, code, bond.class)) && !bonds.is_empty());
    makers.sort();
    makers
}

/// Lays out each pool by liquidity and then maturity, repeats its bonds evenly to fill all the places, and deals
/// them round. So any stretch of that order is shared equally to within one, and no maker gets a bond twice.
fn deal(
    makers: &[Code],
    mut bonds: Vec<AllocatedBond>,
    from: Date,
    rules: &Rules,
) -> Result<Vec<Basket>, String> {
    let shares = &rules.allocation;
    if bonds.is_empty() {
        return Err("no bond is eligible".into());
    }
    bonds.sort_by_key(|bond| (bond.liquid, bond.maturity, bond.isin));
    let (linkers, others): (Vec<_>, _) =
        bonds.into_iter().partition(|bond| rules.linker_classes.contains(&*bond.class.to_str()));
    let pools = [
        ("linkers", linkers, shares.linkers as usize),
        ("other bonds", others, (shares.bonds - shares.linkers) as usize),
    ];
    let (count, least, mut reasons) = (makers.len(), shares.makers as usize, Vec::new());
    for (name, pool, each) in &pools {
        let eligible = pool.len();
        if eligible < *each {
            reasons.push(format!("each maker needs {each} {name}, and {eligible} are eligible"));
        } else if *each == 0 && eligible > 0 {
            reasons.push(format!("{eligible} {name} need makers, and a basket has no place for them"));
        } else if count * each < eligible * least {
            let needed = (eligible * least).div_ceil(*each);
            reasons.push(format!(
                "{eligible} {name} with {least} makers each need {needed} makers at {each} a maker, and there are {count}"
            ));
        }
    }
    if !reasons.is_empty() {
        return Err(reasons.join("; "));
    }
    let mut baskets =
        Vec::from_iter(makers.iter().map(|&participant| Basket { participant, bonds: Vec::new() }));
    // The first to be dealt moves on by one each month.
    let turn = usize::from(from.to_jiff().year().unsigned_abs()) * 12 + from.to_jiff().month() as usize;
    for (_, pool, each) in &pools {
        let places = count * each;
        for place in 0..places {
            baskets[(place + turn) % count].bonds.push(pool[place * pool.len() / places]);
        }
    }
    for (_, pool, _) in pools.iter().rev() {
        cover_curve(&mut baskets, pool, least);
    }
    baskets.iter_mut().for_each(|basket| basket.bonds.sort_by_key(|bond| (bond.maturity, bond.isin)));
    Ok(baskets)
}

/// A bucket with few bonds does not go round. A maker without it gets one of them, in place of a bond that both
/// it and the market can spare, of the same half if there is one.
fn cover_curve(baskets: &mut [Basket], pool: &[AllocatedBond], least: usize) {
    let mut makers: BTreeMap<Symbol, usize> = pool.iter().map(|bond| (bond.isin, 0)).collect();
    for bond in baskets.iter().flat_map(|basket| &basket.bonds) {
        makers.entry(bond.isin).and_modify(|count| *count += 1);
    }
    for bucket in BTreeSet::from_iter(pool.iter().map(|bond| bond.bucket)) {
        for Basket { bonds, .. } in &mut *baskets {
            let held = |bucket| bonds.iter().filter(|bond| bond.bucket == bucket).count();
            let wanted =
                pool.iter().filter(|bond| bond.bucket == bucket).min_by_key(|bond| makers[&bond.isin]);
            let Some(&wanted) = wanted.filter(|_| held(bucket) == 0) else { continue };
            let spare = bonds.iter().enumerate().filter_map(|(place, bond)| {
                let count =
                    *makers.get(&bond.isin).filter(|&&count| count > least && held(bond.bucket) > 1)?;
                Some((bond.liquid == wanted.liquid, count, held(bond.bucket), place))
            });
            if let Some((.., place)) = spare.max() {
                let given_up = std::mem::replace(&mut bonds[place], wanted);
                makers.entry(given_up.isin).and_modify(|count| *count -= 1);
                makers.entry(wanted.isin).and_modify(|count| *count += 1);
            }
        }
    }
}
