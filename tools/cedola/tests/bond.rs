//! `cedola bond`, as a user calls it. The engine's tests say where the figures come from.

mod harness;

use harness::{cedola, json_lines, succeeds};
use serde_json::{Value, json};

const CCTEU: &str = "--class CCTeu --frequency 2 --maturity 2028-10-15 --settle 2027-03-03 --price 100.5";
const BTPEI: &str =
    "--class BTPei --coupon 1.3 --frequency 2 --maturity 2028-05-15 --settle 2027-03-03 --price 101";

fn figures(arguments: &str) -> Value {
    json_lines(&succeeds(cedola().args(["bond", "--json"]).args(arguments.split(' ')))).remove(0)
}

#[test]
fn the_manuals_example_prints_what_the_manual_shows() {
    let example = include_str!("../../../docs/bonds.md").split("```console\n$ cedola ").nth(1).unwrap();
    let (command, shown) = example.split("```").next().unwrap().split_once('\n').unwrap();
    assert_eq!(succeeds(cedola().args(command.split(' '))), shown);
}

#[test]
fn a_bill_takes_a_price_or_a_yield() {
    let bill = "--class bot --coupon 0 --frequency 0 --maturity 2027-03-31 --settle 2026-12-28";
    let found = figures(&format!("{bill} --price 100.026"));
    assert_eq!([&found["accrued"], &found["yield"], &found["bpv"]], ["0.00", "-0.100619", "0.25846768"]);
    // 1,000,000 / (1 - 0.005 x 93 / 360).
    assert_eq!(figures(&format!("{bill} --yield -0.5 --qty 1000000"))["cash"], "1001293.34");
}

#[test]
fn a_class_is_found_in_any_built_in_profile() {
    let gilt = figures(
        "--class GILT --coupon 4 --frequency 2 --maturity 2036-12-07 --settle 2026-12-01 --price 100",
    );
    let accrued: f64 = gilt["accrued"].as_str().unwrap().parse().unwrap();
    assert!((accrued + 0.065574).abs() < 5e-7, "{gilt}");
}

#[test]
fn floaters_and_linkers_take_their_rates() {
    for rate in ["--coupon 2.9", "--fixing 2026-10-15=2.1 --spread 0.8"] {
        let found = figures(&format!("{CCTEU} {rate} --qty 2000000 --schedule"));
        assert_eq!(found["cash"], "2032394.40");
        assert_eq!(
            found["coupons"][1],
            json!({ "start": "2027-04-15", "date": "2027-10-15", "amount": null })
        );
    }
    assert_eq!(figures(BTPEI)["yield"], "0.464914");
    let found = figures(&format!(
        "{BTPEI} --index 2026-12=130.1 --index 2027-01=130.6 --base-index 100.34 --qty 2000000"
    ));
    assert_eq!([&found["coefficient"], &found["cash"]], ["1.29691", "2629818.33"]);
}

#[test]
fn what_is_missing_or_wrong_is_named() {
    for (arguments, cause) in [
        (CCTEU.into(), "missing_fixing: there is no fixing for the coupon period that begins on 2026-10-15"),
        (format!("{BTPEI} --qty 1"), "missing_index: there is no index value for 2026-12"),
        (format!("{BTPEI} --index 2026-13=1"), "`2026-13` is not a month"),
        (format!("{BTPEI} --yield 1"), "cannot be used with"),
        (format!("{CCTEU} --base-index 100"), "CCTeu is not linked"),
        (BTPEI.replace("BTPei", "Gilt --profile italy-cash"), "`Gilt` is not one of the classes"),
        (BTPEI.replace("101", "0.01"), "no_yield"),
        (BTPEI.replace("101", "-1"), "price_out_of_range"),
        (BTPEI.replace("2028", "2026"), "instrument_matured"),
        (BTPEI.replace(" --frequency 2", ""), "terms_incomplete: the frequency"),
    ] {
        let output = cedola().arg("bond").args(arguments.split(' ')).output().unwrap();
        let error = String::from_utf8_lossy(&output.stderr);
        assert!(!output.status.success() && error.contains(cause), "{arguments}: {error}");
    }
}
