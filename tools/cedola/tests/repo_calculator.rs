//! `cedola repo`, as a user calls it. The figures are those of the engine's `repos.py`.

mod harness;

use std::collections::HashMap;

use harness::{cedola, json_lines, succeeds};
use serde_json::{Value, json};

const WEEK: &str = "--rate 2 --qty 10000000 --trade-date 2027-03-01 --term 1W";
const BTP: &str = "--class BTP --coupon 3.85 --frequency 2 --maturity 2035-02-01 --price 102.05";
const CCTEU: &str = "--class CCTeu --frequency 2 --maturity 2028-10-15 --price 100.5 --coupon 2.9";

fn figures(arguments: &str) -> Value {
    json_lines(&succeeds(cedola().args(["repo", "--json"]).args(arguments.split_whitespace()))).remove(0)
}

#[test]
fn the_manuals_example_prints_what_the_manual_shows() {
    let example = include_str!("../../../docs/bonds.md").split("```console\n$ cedola repo ").nth(1).unwrap();
    let example = example.split("```").next().unwrap().replace("\\\n", "");
    let (arguments, shown) = example.split_once('\n').unwrap();
    assert_eq!(succeeds(cedola().arg("repo").args(arguments.split_whitespace())), shown);
}

#[test]
fn every_vector_comes_out_to_the_cent() {
    let mut rows = include_str!("../../../engine/tests/bonds/data/repos.csv").lines().map(|it| it.split(','));
    let headings = rows.next().unwrap();
    for case in rows.map(|row| headings.clone().zip(row).collect::<HashMap<_, _>>()) {
        let level = if case["class"] == "BOT" { "yield" } else { "price" };
        let mut arguments = format!("--trade-date {} ", case["traded"]);
        for key in ["class", "coupon", "frequency", "maturity", "price", "form", "rate", "qty"] {
            if !(case[key].is_empty() || key == "coupon" && case[key] == "0") {
                arguments += &format!("--{} {} ", key.replace("price", level), case[key]);
            }
        }
        arguments += &match case["term"].split_once('/') {
            Some((start, end)) => format!("--start {start} --end {end} "),
            None => format!("--term {} ", case["term"]),
        };
        arguments += if case["kind"] == "gc" { "--gc " } else { "" };
        arguments += match case["class"] {
            "CCTeu" => "--spread 0.8 --fixing 2026-10-15=2.1",
            "BTPei" => {
                "--base-index 100.34 --index 2026-12=130.1 --index 2027-01=130.6 --index 2027-02=130.9 \
                 --index 2027-03=131.4 --index 2027-04=131.2"
            }
            _ => "",
        };
        let found = figures(&arguments);
        for key in ["start", "end", "nominal", "start_cash", "end_cash"] {
            assert_eq!(found[key].as_str().unwrap_or_default(), case[key], "{key} of {arguments}");
        }
        let coupons = case["coupons"].split(' ').filter_map(|coupon| coupon.split_once('='));
        let coupons: Value = coupons.map(|(date, cash)| json!({ "date": date, "cash": cash })).collect();
        assert_eq!(found["coupons"], coupons, "{arguments}");
    }
}

#[test]
fn dates_and_levels_can_be_given_in_other_ways() {
    let cash = "--gc --rate 2 --qty 36000000";
    for dates in [
        "--start 2027-03-03 --term 1w",
        "--start 2027-03-03 --end 2027-03-10",
        "--trade-date 2027-03-01 --end 2027-03-10",
    ] {
        let found = figures(&format!("{cash} {dates}"));
        assert_eq!(
            [&found["days"], &found["interest"], &found["end_cash"]],
            ["7", "14000.00", "36014000.00"]
        );
    }
    assert!(figures(&format!("{cash} --term O/N"))["days"].as_str().unwrap().parse::<u8>().unwrap() <= 5);
    // On a coupon date, a yearly bond that yields its coupon is at par.
    let par =
        figures(&format!("{WEEK} --class Bund --coupon 3 --frequency 1 --maturity 2030-03-03 --yield 3"));
    assert_eq!(par["start_cash"], "10000000.00");
    let unfixed = figures(&format!("{} {CCTEU}", WEEK.replace("1W", "9M")));
    assert_eq!(unfixed["coupons"][1], json!({ "date": "2027-10-15", "cash": null }));
}

#[test]
fn what_is_missing_or_wrong_is_named() {
    let (special, general) = (format!("{WEEK} {BTP}"), format!("{WEEK} --gc"));
    let linker = special.replace("BTP", "BTPei --base-index 100 --index 2026-12=130 --index 2027-01=131");
    for (arguments, cause) in [
        (WEEK.into(), "--gc|--class"),
        (format!("{general} --coupon 3"), "--class"),
        (format!("{general} --price 100"), "--class"),
        (special.replace(" --price 102.05", ""), "--price"),
        (special.replace(" --maturity 2035-02-01", ""), "--maturity"),
        (general.replace(" --term 1W", ""), "--term"),
        (format!("{general} --end 2027-03-10"), "cannot be used with"),
        (format!("{general} --form open"), "neither classic nor"),
        (format!("{general} --profile italy-cash"), "not the profile of a repo segment"),
        (general.replace("1W", "3D"), "invalid_term"),
        (general.replace("1W", "ON --start 2027-03-03"), "invalid_term"),
        (general.replace("1W", "13M"), "term_too_long"),
        (general.replace("2027-03-01", "9999-12-28 --start 9999-12-28"), "term_too_long"),
        (general.replace("--term 1W", "--end 2027-03-03"), "term_too_short"),
        (general.replace("--term 1W", "--end 2027-03-26"), "not_a_settlement_day"),
        (format!("{general} --start 2027-02-26"), "start_passed"),
        (general.replace("03-01", "03-06"), "market_closed"),
        (general.replace("2027-03-01", "9999-12-31"), "market_closed"),
        (general.replace("2027-03-01", "0001-01-01"), "market_closed"),
        (general.replace("rate 2", "rate 100.001"), "price_out_of_range"),
        (general.replace("10000000", "0"), "below_minimum"),
        (general.replace("10000000", "1000000000001"), "above_maximum_quantity"),
        (special.replace("2035-02-01", "2027-03-10"), "outlives_bond"),
        (special.replace("102.05", "-0.1"), "price_out_of_range"),
        (special.replace("BTP", "Gilt"), "`Gilt` is not one of the classes"),
        (format!("{WEEK} --class BOT --maturity 2027-09-14 --price 99"), "give --yield"),
        (linker.replace("1W", "1M"), "no index value for 2027-02"),
        (format!("{} {CCTEU} --form bsb", WEEK.replace("1W", "9M")), "missing_fixing"),
    ] {
        let output = cedola().arg("repo").args(arguments.split(' ')).output().unwrap();
        let error = String::from_utf8_lossy(&output.stderr);
        assert!(matches!(output.status.code(), Some(1 | 2)) && error.contains(cause), "{arguments}: {error}");
    }
}
