//! Months, and what follows from failing them.

use cedola_reports::Kind;

use super::*;
use crate::rig::Rig;

const MONTH: Kind = Kind::MarketMakingMonth;

/// One trading day in each month from January 2027.
const DAYS: [&str; 12] = [
    "01-04", "02-01", "03-01", "04-01", "05-03", "06-01", "07-01", "08-02", "09-01", "10-01", "11-01",
    "12-01",
];

fn months(setup: String, day: impl Fn(usize) -> String) -> Rig {
    let days = DAYS.iter().enumerate().map(|(n, date)| at(format!("2027-{date}T09:00")) + &day(n + 1));
    Rig::new(&(setup + &days.collect::<String>() + &at("2028-01-01T12:00")))
}

/// What falls due in each month of the year.
fn measures(rig: &Rig) -> Vec<String> {
    let due = |month: usize| {
        rig.report(MONTH, &format!("2027-{month:02}-15"));
        let rows = rig.columns("market-making-measures.csv", "participant scope measure ministry");
        rows.into_iter().map(move |row| format!("{month} {}", row.trim()))
    };
    (1..=12).flat_map(due).collect()
}

#[test]
fn a_small_month_agrees_with_an_independent_calculation() {
    let (rig, mut figures) = (Rig::new(include_str!("month.jsonl")), Vec::new());
    for day in 1..=4 {
        rig.report(Kind::MarketMaking, &format!("2027-03-0{day}"));
        let rows = rig.rows("market-making.csv").into_iter();
        let owed = rows.filter(|it| it["allocated"] == "true" && !it["score"].is_empty());
        figures.extend(owed.map(|it| format!("{day} {} {} {}", it["participant"], it["isin"], it["score"])));
    }
    assert!(rig.report(MONTH, "2027-03-31").notes.is_empty());
    let rows = rig.columns("market-making-month.csv", "participant scope score");
    figures.extend(rows.iter().map(|row| format!("month {row}")));
    assert_eq!(figures, Vec::from_iter(include_str!("month.txt").lines()));
    // A has 50 on other bonds, and D is last with less than 60.
    assert_eq!(
        rig.columns("market-making-month.csv", "complies"),
        ["true", "false", "true", "true", "false"]
    );
}

#[test]
fn the_store_is_reused_and_never_changes_a_result() {
    let scenario = include_str!("month.jsonl");
    let (before, declarations) = scenario.split_at(scenario.find(r#"{"op":"exemption""#).unwrap());
    let month = |rig: &Rig| (rig.report(MONTH, "2027-03-01"), rig.text("market-making-month.csv")).1;
    let stored = |rig: &Rig| rig.venue().join("cache/market-making/segment/day-2027-03-02");
    let inode = |rig: &Rig| std::os::unix::fs::MetadataExt::ino(&stored(rig).metadata().unwrap());
    let (whole, late) = (Rig::new(scenario), Rig::new(before));
    let (expected, undeclared, first) = (month(&whole), month(&late), inode(&late));
    late.play(declarations);
    assert_ne!(undeclared, expected);
    assert_eq!((month(&late), inode(&late)), (expected.clone(), first));

    let other = Rig::new(&scenario.replace("100.12", "100.52"));
    assert_ne!(month(&other), expected);
    let own = std::fs::read_to_string(stored(&whole)).unwrap();
    let foreign = std::fs::read_to_string(stored(&other)).unwrap();
    for bad in [foreign, own.replace(r#""ns":2"#, r#""ns":1"#), own[..own.len() / 2].into(), String::new()] {
        std::fs::write(stored(&whole), bad).unwrap();
        assert_eq!(month(&whole), expected);
    }
}

#[test]
fn three_failed_months_bring_a_notice_and_three_more_removal() {
    // B quotes only in March and July.
    let rig = months(market("italy-cash", "A B"), |month| {
        quote("A", LONG, 10) + &if [3, 7].contains(&month) { quote("B", LONG, 10) } else { String::new() }
    });
    rig.file("reports.toml", "market_making.primary_dealers = ['B']");
    assert_eq!(measures(&rig), ["6 B allocated notice inform", "10 B allocated removal hear_first"]);
    for date in ["2027-06-01", "2027-10-01"] {
        rig.report(MONTH, date);
        assert_eq!(rig.columns("market-making-ministry.csv", "participant"), ["B"]);
        rig.play(&rig.text("market-making-measures.jsonl"));
    }
    let walk = cedola_reports::Walk::after(&rig.journal(), u64::MAX).unwrap();
    assert_eq!(walk.market().membership(&"B".parse().unwrap()).unwrap().role.as_str(), "price_taker");
}

#[test]
fn other_bonds_take_six_months_twice() {
    // A quotes the second bond on one day of two, which is a strategy, and scores 50.
    let rig = months(market("italy-cash", "A"), |month| {
        let next =
            DAYS[month - 1].split_once('-').map(|(month, day)| (month, day.parse::<u8>().unwrap() + 7));
        let next = next.map(|(month, day)| at(format!("2027-{month}-{day:02}T09:00"))).unwrap();
        quote("A", LONG, 10) + &quote("A", SECOND, 10) + &next + &quote("A", LONG, 10)
    });
    assert_eq!(measures(&rig), ["6 A other notice", "12 A other removal"]);
}

#[test]
fn a_low_score_fails_only_with_a_low_volume() {
    let lines = [
        market("italy-cash", "A B"),
        at("2027-03-31T09:00") + &quote("A", LONG, 20) + &quote("B", LONG, 10) + &buy("100.10", 5),
        at("2027-03-31T17:30"),
    ];
    let rig = Rig::new(&lines.concat());
    rig.report(MONTH, "2027-03-01");
    let columns = "participant score score_rank volume volume_rank complies";
    assert_eq!(
        rig.columns("market-making-month.csv", columns),
        ["A 139.47 1 0 2 true", "B 0 2 5000000 1 true"]
    );
}

#[test]
fn domestic_months_go_by_class_and_spot_a_strategy_without_an_agreement() {
    let setup = market("domestic-germany", "A B") + &member("LP", "liquidity_provider");
    let rig = months(setup, |month| {
        let late = if month > 6 { quote("B", LONG, 10) } else { String::new() };
        quote("A", LONG, 10) + &quote("LP", SECOND, 10) + &late
    });
    assert_eq!(measures(&rig), ["3 B BTP notice", "6 B BTP removal"]);
    let strategies = rig.columns("market-making-strategies.csv", "participant agreement score");
    assert_eq!(strategies, ["A true 100", "B true 100", "LP false "]);
}

#[test]
fn two_months_of_spreads_replace_the_liquid_flag() {
    let rig = months(market("italy-cash", "A"), |_| quote("A", LONG, 40) + &quote("A", SECOND, 10));
    for (date, expected) in [("2027-02-01", ["30 0", "30 30600"]), ("2027-03-01", ["50 30600", "30 30600"])] {
        rig.report(Kind::MarketMaking, date);
        assert_eq!(rig.columns("market-making.csv", "maximum_spread quoted_seconds"), expected);
    }
}
