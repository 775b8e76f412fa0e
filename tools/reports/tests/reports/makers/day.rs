//! One day.

use cedola_reports::makers::Scoreboard;
use cedola_reports::{Job, Kind};

use super::*;
use crate::rig::Rig;

const DAY: &str = "2027-03-01";

fn time(clock: &str) -> String {
    at(format!("{DAY}T{clock}"))
}

fn line(text: &str) -> String {
    text.replace("LONG", LONG) + "\n"
}

fn day(lines: &[String]) -> Rig {
    let rig = Rig::new(&(lines.concat() + &time("17:30")));
    rig.report(Kind::MarketMaking, DAY);
    rig
}

fn figures(rig: &Rig) -> Vec<String> {
    rig.columns("market-making.csv", "participant quoted_seconds average_spread score")
}

/// A quotes 8 h at 10, B 6 h at 20, C 5 h at an average of 14, and D 4 h.
fn four_makers() -> Rig {
    day(&[
        market("italy-cash", "A B C D"),
        time("07:40") + &quote("A", LONG, 10),
        time("10:00") + &quote("B", LONG, 20) + &quote("C", LONG, 10) + &quote("D", LONG, 12),
        time("13:00") + &quote("C", LONG, 20),
        time("14:00") + &cancel("D", LONG),
        time("15:00") + &quote("C", LONG, 31),
        time("16:00") + &cancel("A", LONG) + &cancel("B", LONG),
    ])
}

#[test]
fn allocated_bonds_are_scored_against_the_other_makers() {
    // A: 10 is within 17 + 3, and 8 h is 1.6 times 5.5 - 0.5. B: 20 is beyond 12 + 2, and 6 h is 1.2 times 6.5 - 1.5.
    // C: 14 is within 15 + 5, and 5 h is under 7 - 1. D: under 4 h 45 min.
    let rig = four_makers();
    assert_eq!(figures(&rig), ["A 28800 10 130", "B 21600 20 60", "C 18000 14 50", "D 14400 12 0"]);
    assert!(
        rig.text("market-making.csv").starts_with("participant,isin,quoted_seconds,average_spread,score,")
    );
}

#[test]
fn a_maker_sees_its_own_figures_and_the_markets_averages() {
    let rig = four_makers();
    let columns = "participant needed_seconds market_seconds market_spread";
    assert_eq!(rig.columns("makers/D/market-making.csv", columns), ["D 2700 20700 14"]);
    assert_eq!(
        rig.columns("makers/B/market-making-totals.csv", "participant score market_score"),
        ["B 60 60"]
    );
    let (own, mut job) = (rig.text("makers/B/market-making.html"), rig.job(DAY));
    std::fs::remove_dir_all(rig.out()).unwrap();
    (job.participant, job.venue) = ("B".parse().ok(), None);
    Kind::MarketMaking.write(&job).unwrap();
    assert_eq!((rig.text("market-making.html"), std::fs::read_dir(rig.out()).unwrap().count()), (own, 4));
}

#[test]
fn figures_during_the_day_are_the_makers_own() {
    let rig = four_makers();
    let (mut board, mut walk) = Scoreboard::start(&rig.job(DAY)).unwrap();
    let mut ask = |now: &str, who: &str| {
        let now = format!("{DAY}T{now}:00+01:00").parse().unwrap();
        while cedola_reports::Walk::after(&rig.journal(), walk.seq() + 1).unwrap().now() <= now {
            let Some(step) = walk.next().unwrap() else { break };
            board.feed(&step).unwrap();
        }
        serde_json::to_value(board.figures(who.parse().unwrap(), walk.market(), now).unwrap()).unwrap()
    };
    let noon = ask("12:00", "B");
    assert_eq!((noon["seconds_left"].as_i64(), noon["bonds"].as_array().unwrap().len()), (Some(19_800), 1));
    let bond =
        ["quoted_seconds", "needed_seconds", "score", "market_seconds"].map(|it| &noon["bonds"][0][it]);
    assert_eq!(bond, ["7200", "9900", "0", "9000"]);
    assert!(ask("12:00", "PT").is_null());
    assert_eq!(ask("18:00", "A")["totals"][0]["score"], "130");
}

#[test]
fn displayed_sizes_follow_fills_and_refills() {
    let rig = day(&[
        market("italy-cash", "A"),
        time("09:00"),
        line(
            r#"{"op":"quote","by":"A","id":1,"instrument":"LONG","bid":{"price":"100","qty":8000000},"ask":{"price":"100.10","qty":17000000,"show":8000000}}"#,
        ),
        // It displays 4 against 8, which counts; then 3, which does not; then 8 again; then nothing.
        time("10:00") + &buy("100.10", 4),
        time("11:00") + &buy("100.10", 1),
        time("12:00") + &buy("100.10", 2),
        time("15:00") + &buy("100.10", 9),
    ]);
    assert_eq!(rig.columns("market-making.csv", "quoted_seconds"), ["18000"]);
}

#[test]
fn a_quote_that_trades_on_entry_displays_afresh() {
    let rig = day(&[
        market("italy-cash", "A B"),
        time("09:00") + &quote("B", LONG, 10),
        time("10:00"),
        line(
            r#"{"op":"quote","by":"A","id":1,"instrument":"LONG","bid":{"price":"100.10","qty":20000000,"show":8000000},"ask":{"price":"100.20","qty":8000000}}"#,
        ),
    ]);
    assert_eq!(rig.columns("market-making.csv", "quoted_seconds"), ["27000", "3600"]);
}

#[test]
fn the_tightest_accepted_quote_of_many_counts() {
    let entries = [entry("XX", 1, 2), entry(LONG, 1, 10), entry(LONG, 1, 0), entry(LONG, 2, 20)];
    let rig = day(&[
        market("italy-cash", "A"),
        time("08:00"),
        format!(r#"{{"op":"mass_quote","by":"A","quotes":[{{{}}}]}} !"#, entries.join("},{")) + "\n",
        time("12:45") + &cancel("A", LONG),
    ]);
    // Alone, it is held against the maximum and 4 h 45 min.
    assert_eq!(figures(&rig), ["A 34200 15 150"]);
}

#[test]
fn halts_and_restarts_stop_the_clock() {
    let rig = day(&[
        market("italy-cash", "A B"),
        time("09:00") + &quote("A", LONG, 10),
        time("10:00") + &line(r#"{"op":"restart"}"#),
        time("11:00"),
        line(
            r#"{"op":"quote","by":"B","id":1,"instrument":"LONG","bid":{"price":"106","qty":5000000},"ask":{"price":"106.10","qty":9000000}}"#,
        ),
        time("13:00") + &buy("106.10", 1),
    ]);
    assert_eq!(rig.columns("market-making.csv", "quoted_seconds"), ["3600", "7200"]);
}

#[test]
fn the_maximum_spread_goes_by_class_bucket_and_liquidity() {
    let new = r#","issue_date":"2027-03-01""#;
    let bonds = [
        ("BTP", "2030-09-01", "", "8"),
        ("BTP", "2030-09-02", "", "20"),
        ("BTP", "2040-09-02", r#","liquid":false"#, "120"),
        ("BTPei", "2033-09-01", "", "75"),
        ("BOT", "2027-09-14", "", "10"),
    ];
    let listed = bonds
        .iter()
        .zip(0..)
        .map(|(it, n)| bond(&allocation::isin(n), it.0, it.1, &format!("{}{new}", it.2)));
    let bill = format!(
        r#"{{"op":"quote","by":"A","id":1,"instrument":"{}","bid":{{"price":"2.050","qty":5000000}},"ask":{{"price":"1.975","qty":5000000}}}}"#,
        allocation::isin(4)
    );
    let rig = day(&[market("italy-cash", "A"), listed.collect(), time("08:00"), line(&bill)]);
    // They are new issues, so the maker has them without an allocation.
    assert_eq!(rig.columns("market-making.csv", "maximum_spread")[..5], bonds.map(|it| it.3));
    assert_eq!(rig.columns("market-making.csv", "allocated average_spread")[4], "true 7.5");
}

#[test]
fn domestic_makers_owe_half_the_hours_and_others_are_spotted() {
    let rig = day(&[
        market("domestic-germany", "A B") + &member("LP", "liquidity_provider"),
        time("12:45") + &quote("A", LONG, 30) + &quote("LP", LONG, 10),
        time("12:46") + &quote("B", LONG, 10) + &quote("LP", SECOND, 10),
    ]);
    assert_eq!(figures(&rig), ["A 17100 30 100", "B 17040 10 0"]);
    assert_eq!(rig.columns("market-making-unregistered.csv", "participant isin"), [format!("LP {LONG}")]);
}

#[test]
fn a_day_without_trading_or_commitments_says_so() {
    let rig = four_makers();
    assert_eq!(rig.report(Kind::MarketMaking, "2027-02-28").notes, ["There was no trading on 2027-02-28."]);
    assert!(rig.rows("market-making.csv").is_empty());
    let rig = Rig::new(r#"{"op":"segment","profile":"bondvision-europe"}"#);
    for kind in [Kind::MarketMaking, Kind::MarketMakingMonth, Kind::Allocation] {
        assert!(rig.report(kind, DAY).notes[0].starts_with("This segment has no"));
    }
}

#[test]
fn settings_change_the_table_and_bad_ones_are_named() {
    let rig = four_makers();
    rig.file("reports.toml", "[market_making.spreads.BTP]\nliquid = [8, 20, 31, 100]");
    rig.report(Kind::MarketMaking, DAY);
    assert_eq!(rig.columns("market-making.csv", "quoted_seconds")[2], "27000");
    for (text, cause) in [
        ("italy.minutes = 0", "`italy.minutes` is 0"),
        ("italy.minuts = 1", "minuts"),
        ("spreads.CTZ.other = [1, 2]", "`spreads.CTZ` needs 1 or 4"),
    ] {
        rig.file("reports.toml", format!("[market_making]\n{text}"));
        let error = Job::new(&rig.journal(), DAY.parse().unwrap(), &rig.out()).unwrap_err().to_string();
        assert!(error.contains(cause) && error.contains("reports.toml"), "{error}");
    }
}
