//! Italy's monthly allocation.

use std::collections::{BTreeMap, BTreeSet};

use cedola_reports::Kind;
use cedola_reports::makers::{AllocatedBond, Allocation, allocation};

use super::*;
use crate::rig::Rig;

const SEGMENT: &str = "{\"op\":\"segment\",\"profile\":\"italy-cash\"}\n";

pub(super) fn isin(number: usize) -> String {
    let digits = format!("1829{number:09}");
    let values = digits.bytes().rev().zip([2, 1].into_iter().cycle()).map(|(digit, by)| (digit - b'0') * by);
    let sum: u32 = values.map(|value| u32::from(value / 10 + value % 10)).sum();
    format!("IT{number:09}{}", (10 - sum % 10) % 10)
}

fn makers(count: usize) -> String {
    (0..count).map(|n| member(format!("M{n}"), "market_maker")).collect()
}

fn check(allocation: &Allocation, eligible: usize) {
    let mut makers = BTreeMap::<_, usize>::new();
    for basket in &allocation.baskets {
        let isins: BTreeSet<_> = basket.bonds.iter().map(|bond| bond.isin).collect();
        let linkers = basket.bonds.iter().filter(|bond| bond.class.to_str() == "BTPei").count();
        assert_eq!((basket.bonds.len(), isins.len(), linkers), (31, 31, 4));
        isins.into_iter().for_each(|isin| *makers.entry(isin).or_default() += 1);
    }
    assert_eq!(makers.len(), eligible);
    assert!(makers.values().all(|&count| count >= 3));
    let counts = |has: &dyn Fn(&&AllocatedBond) -> bool| {
        let counts = allocation.baskets.iter().map(|basket| basket.bonds.iter().filter(has).count());
        (counts.clone().min().unwrap(), counts.max().unwrap())
    };
    let (fewest, most) = counts(&|bond| bond.liquid);
    assert!(most - fewest <= 2, "{fewest} to {most} liquid bonds");
    for bucket in 1..=4 {
        let (fewest, most) = counts(&|bond| bond.bucket == bucket);
        assert!(fewest > 0 && most - fewest <= 4, "{fewest} to {most} in bucket {bucket}");
    }
}

#[test]
fn every_size_is_allocated_by_the_rules_or_refused_for_a_reason() {
    let (mut random, mut outcomes) = (fastrand::Rng::with_seed(21), BTreeSet::new());
    for _ in 0..60 {
        let (count, linkers, others) = (random.usize(2..30), random.usize(3..16), random.usize(25..140));
        let mut lines = SEGMENT.to_owned() + &makers(count);
        for n in 0..linkers + others {
            let year = [2028, 2031, 2035, 2045][n % 4] + random.u32(0..2);
            let (class, liquid) =
                (if n < linkers { "BTPei" } else { "BTP" }, format!(r#","liquid":{}"#, random.bool()));
            lines += &bond(&isin(n), class, &format!("{year}-{:02}-15", random.u8(1..=12)), &liquid);
        }
        let rig = Rig::new(&lines);
        let is_possible =
            linkers >= 4 && others >= 27 && count * 4 >= linkers * 3 && count * 27 >= others * 3;
        match allocation(&rig.job("2027-03-10")) {
            Ok(made) if is_possible => check(&made.unwrap(), linkers + others),
            Err(error) if !is_possible => assert!(error.to_string().starts_with("no allocation for 2027-03")),
            wrong => panic!("{count} makers, {linkers} linkers and {others} others: {wrong:?}"),
        }
        outcomes.insert(is_possible);
    }
    assert_eq!(outcomes.len(), 2);
}

/// The classes and maturities of the Treasury's list, and how many have 45 days left on 1 March 2027.
fn treasury() -> (String, usize) {
    let list = include_str!("../../../../cedola/data/italy-cash.csv").lines();
    let rows =
        Vec::from_iter(list.filter(|line| line.starts_with("IT")).map(|it| Vec::from_iter(it.split(','))));
    let lines: String = rows.iter().map(|row| bond(row[0], row[2], row[7], "")).collect();
    (SEGMENT.to_owned() + &lines, rows.iter().filter(|row| row[7] >= "2027-04-15").count())
}

#[test]
fn the_treasurys_bonds_are_allocated_ahead_and_the_lines_play() {
    let (bonds, eligible) = treasury();
    let edges = bond(&isin(1), "BOT", "2027-04-15", "")
        + &bond(&isin(2), "BTP", "2037-03-15", r#","issue_date":"2027-03-15""#);
    let rig = Rig::new(&(bonds + &edges + &makers(9) + &at("2027-02-25T12:00")));
    let made = allocation(&rig.job("2027-03-01")).unwrap().unwrap();
    check(&made, eligible + 1);
    rig.report(Kind::Allocation, "2027-03-20");
    let own = rig.columns("makers/M3/allocation.csv", "participant isin new_issue");
    assert_eq!((own.len(), &own[31]), (32, &format!("M3 {} true", isin(2))));
    let lines = rig.text("allocation.jsonl");
    rig.play(
        &(lines.clone()
            + &at("2027-03-01T09:00")
            + &member("LATE", "market_maker")
            + &at("2027-03-01T18:00")),
    );
    rig.report(Kind::Allocation, "2027-03-01");
    assert_eq!(rig.text("allocation.jsonl"), lines);
    rig.report(Kind::MarketMaking, "2027-03-01");
    assert_eq!(rig.rows("market-making.csv").len(), 9 * 31);
}

#[test]
fn too_few_makers_are_told_how_many_it_takes() {
    let rig = Rig::new(&(treasury().0 + &makers(5)));
    let error = Kind::Allocation.write(&rig.job("2027-03-01")).unwrap_err().to_string();
    assert!(
        error.contains("8 linkers with 3 makers each need 6 makers at 4 a maker, and there are 5"),
        "{error}"
    );
}
