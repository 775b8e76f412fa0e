use cedola_reports::lists::EXAMPLE_FEES;
use cedola_reports::{Kind, Settings};
use rust_decimal::Decimal;

use super::{AMEND_SECOND, CASH, DAY, REPO, rig};
use crate::rig::Rig;

const SCHEDULE: &str = "
[[fees.charge]]
name = 'Seat'
roles = ['market_maker']
monthly = 100
until = 2027-03-31
[[fees.charge]]
name = 'Take'
party = 'aggressor'
tiers = [{ above = 0, per_million = 10 }, { above = 4_000_000, per_million = 5 }]
cap = 60
[[fees.charge]]
name = 'Make'
party = 'passive'
per_million = 1.005
minimum = '5'";

fn sum(rig: &Rig, file: &str, column: &str) -> Decimal {
    rig.columns(file, column).iter().map(|cell| cell.parse::<Decimal>().unwrap_or_default()).sum()
}

#[test]
fn statements_apply_tiers_minimums_caps_and_fixed_fees_and_add_up_to_the_register() {
    let rig = rig(&[CASH, AMEND_SECOND]);
    rig.file("reports.toml", SCHEDULE);
    rig.report(Kind::Fees, "2027-03-01");
    let lines = |code| rig.columns(&format!("fees-{code}.csv"), "item trade charge fee");
    // 2 * 10, then 2 * 10 + 1 * 5, then 4 * 5.
    assert_eq!(
        lines("PT"),
        ["trade 1 Take 20.00", "trade 2 Take 25.00", "trade 3 Take 20.00", "cap  Take -5.00"]
    );
    assert_eq!(lines("MM"), ["trade 1 Make 2.01", "trade 2 Make 3.02", "fixed  Seat 100.00"]);
    assert_eq!(lines("MB"), ["trade 3 Make 4.02", "minimum  Make 0.98", "fixed  Seat 100.00"]);
    assert!(lines("_3DIDLE").is_empty());
    assert_eq!(
        rig.columns("fees.csv", "participant trades volume trading fixed total"),
        [
            "MB 1 4000000 5.00 100.00 105.00",
            "MM 2 5000000 5.03 100.00 105.03",
            "PT 3 9000000 60.00 0.00 60.00"
        ]
    );
    assert!(rig.text("fees-MM.html").contains("Total in EUR: 105.03."));
    assert_eq!(rig.columns("fees-MM.csv", "price cash")[1], "100.00 3019143.60");
    Kind::Register.write(&rig.job(DAY)).unwrap();
    assert_eq!(sum(&rig, "fees.csv", "cash"), sum(&rig, "register.csv", "cash") * Decimal::TWO);
}

#[test]
fn a_trade_cancelled_in_a_later_month_costs_nothing_in_all() {
    let rig = rig(&[CASH]);
    rig.file("reports.toml", SCHEDULE);
    rig.report(Kind::Fees, DAY);
    let march = rig.text("fees.csv");
    rig.play(
        r#"{"op":"cancel_trade","at":"2027-04-01T09:00:00+02:00","trade":1,"cause":"disorderly_market"}
        {"op":"cancel_trade","trade":3,"cause":"disorderly_market"}"#,
    );
    rig.report(Kind::Fees, DAY);
    assert_eq!(rig.text("fees.csv"), march);
    rig.report(Kind::Fees, "2027-04-01");
    // Trade 2 alone costs PT 3 * 10, and MM the minimum. They were charged 60 and 5.03.
    assert_eq!(
        rig.columns("fees.csv", "participant corrected_volume corrections total"),
        ["MB -4000000 -5.00 -5.00", "MM -2000000 -0.03 -0.03", "PT -6000000 -30.00 -30.00"]
    );
    assert_eq!(
        rig.columns("fees-PT.csv", "entry trade fee"),
        [
            "reversal 1 -20.00",
            "reversal 2 -25.00",
            "reversal 3 -20.00",
            "reversal  5.00",
            "restatement 2 30.00"
        ]
    );
}

#[test]
fn a_trade_cancelled_in_its_own_month_is_not_charged_and_a_firm_sees_only_its_own() {
    let rig = rig(&[CASH, r#"{"op":"cancel_trade","trade":1,"cause":"disorderly_market"}"#]);
    rig.file("reports.toml", SCHEDULE);
    let mut job = rig.job(DAY);
    job.participant = "PT".parse().ok();
    assert_eq!(Kind::Fees.write(&job).unwrap().files.len(), 4);
    assert_eq!(rig.columns("fees-PT.csv", "trade fee"), ["2 30.00", "3 25.00"]);
    assert_eq!(rig.columns("fees.csv", "participant total"), ["PT 55.00"]);
}

#[test]
fn a_repo_is_charged_by_the_day_and_only_once_it_is_firm() {
    let rig = rig(&[REPO, r#"{"op":"ccp_confirm","at":"2027-04-01T08:00:00+02:00","trade":4}"#]);
    rig.file(
        "reports.toml",
        "[[fees.charge]]\nname = 'R'\nper_million = 0.1\nper_million_day = 0.03\ntrade_minimum = 2",
    );
    rig.report(Kind::Fees, DAY);
    // Friday to Monday is 3 days: 10 * 0.19 is below the minimum; 20 * 0.19; 30 * (0.1 + 10 * 0.03).
    assert_eq!(rig.columns("fees-A.csv", "days fee"), ["3 2.00", "3 3.80", "10 12.00"]);
    assert!(rig.rows("fees-QR.csv").is_empty());
    rig.report(Kind::Fees, "2027-04-01");
    assert_eq!(rig.columns("fees-QR.csv", "entry date trade fee"), ["restatement 2027-03-31 4 5.70"]);
}

#[test]
fn currencies_are_kept_apart_and_each_condition_picks_its_trades() {
    let rig = rig(&[r#"{"op":"segment","profile":"domestic-uk"}
        $BTP
        {"op":"instrument","isin":"GB00BM8Z2S21","class":"Gilt","coupon":"0.875","frequency":2,"maturity":"2033-07-31","reference_price":"100"}
        {"op":"participant","code":"MM","role":"market_maker"}
        {"op":"participant","code":"PT","role":"price_taker"}
        {"op":"quote","at":"@11:00:00+02:00","by":"MM","id":1,"instrument":"$B","ask":{"price":"100","qty":5000000}}
        {"op":"quote","by":"MM","id":1,"instrument":"GB00BM8Z2S21","ask":{"price":"100","qty":5000000}}
        {"op":"order","by":"PT","id":1,"instrument":"$B","side":"buy","price":"100","qty":5000000,"tif":"fak"}
        {"op":"order","by":"PT","id":2,"instrument":"GB00BM8Z2S21","side":"buy","price":"100","qty":5000000,"tif":"fak"}"#]);
    let charges = [
        "per_million = 9\nuntil = '2027-03-30'",
        "per_million = 9\nfrom = 2027-03-31\nsegments = ['other']",
        "per_million = 9\nfrom = 2027-03-31\nsegments = ['segment']\nmethods = ['rfq']",
        "per_million = 1\nfrom = 2027-03-31\nsegments = ['segment']\nmethods = ['book']",
        "per_million = 9\ncurrency = 'GBP'\nclasses = ['BTP']",
        "per_million = 2\ncurrency = 'GBP'\nclasses = ['gilt']\nroles = ['price_taker']",
    ];
    rig.file("reports.toml", charges.map(|keys| format!("[[fees.charge]]\nname = 'X'\n{keys}\n")).concat());
    let written = rig.report(Kind::Fees, DAY);
    assert_eq!(
        rig.columns("fees.csv", "participant currency total"),
        ["MM EUR 5.00", "MM GBP 0.00", "PT EUR 5.00", "PT GBP 10.00"]
    );
    assert!(written.notes[0].ends_with("has no charge: 1."));
}

#[test]
fn with_no_schedule_statements_show_volumes_and_say_so() {
    let rig = rig(&[CASH]);
    assert!(rig.report(Kind::Fees, DAY).notes[0].contains("no fee schedule"));
    assert_eq!(rig.columns("fees-MB.csv", "qty fee"), ["4000000 "]);
    assert!(rig.text("fees-MB.html").contains("no fee schedule"));
}

#[test]
fn the_example_schedule_charges_what_it_says() {
    let rig = rig(&[CASH]);
    rig.file("reports.toml", EXAMPLE_FEES);
    let mut job = rig.job(DAY);
    job.segment = "italy-cash".into();
    Kind::Fees.write(&job).unwrap();
    // 1,500 each, and 4 * 2, 5 * 2, and the minimum of 250.
    assert_eq!(rig.columns("fees.csv", "total"), ["1500.00", "1508.00", "1510.00", "1750.00"]);
}

#[test]
fn an_impossible_or_overlapping_schedule_is_refused() {
    let rig = rig(&[CASH]);
    for (keys, cause) in [
        ("", "just one of"),
        ("monthly = 1\nper_million = 1", "just one of"),
        ("per_million = -1", "`per_million` must be from 0"),
        ("monthly = 1.001", "at most 2 decimals"),
        ("monthly = 1\nfrom = 2027-03-15", "first day of a month"),
        ("monthly = 1\ncap = 1", "a monthly charge has no"),
        ("per_million = 1\nminimum = 2\ncap = 1", "`minimum` is above `cap`"),
        ("per_million = 1\nfrom = 2027-03-02\nuntil = 2027-03-01", "`from` is after `until`"),
        ("per_million = 1\ncurrency = 'eur'", "three capitals"),
        ("per_million = 1\nroles = ['maker']", "is not one of"),
        ("per_milion = 1", "unknown field"),
        ("tiers = [{ above = 1, per_million = 1 }]", "`above = 0`"),
        ("tiers = [{ above = 0 }]", "needs a rate"),
        ("tiers = [{ above = 0, per_million = 1 }, { above = 0, per_million = 2 }]", "above the last"),
        ("monthly = 1\n[[fees.charge]]\nname = 'A'\nmonthly = 2", "overlaps"),
        (
            "per_million = 1\nuntil = 2027-03-01\n[[fees.charge]]\nname = 'B'\nper_million = 1\nfrom = 2027-03-01",
            "charge 2 (`B`) overlaps charge 1 (`A`)",
        ),
    ] {
        let file = rig.file("reports.toml", format!("[[fees.charge]]\nname = 'A'\n{keys}"));
        let error = Settings::read(&file).unwrap_err().to_string();
        assert!(error.contains(cause) && error.contains("reports.toml"), "{keys}: {error}");
    }
}

#[test]
fn a_fixed_fee_is_due_for_each_month_with_any_time_as_a_participant() {
    let changes = r#"{"op":"resign","participant":"MB","on":"2027-08-01"}
        {"op":"resign","participant":"PT","on":"2027-08-10"}
        {"op":"clock","at":"2027-08-01T00:30:00+02:00"}
        {"op":"participant","at":"2027-08-20T09:00:00+02:00","code":"NEW","role":"price_taker"}
        {"op":"clock","at":"2027-09-01T09:00:00+02:00"}"#;
    let rig = rig(&[CASH, changes]);
    rig.file("reports.toml", "[[fees.charge]]\nname = 'Seat'\nmonthly = 100");
    for (date, payers, is_over) in
        [("2027-08-15", &["MM", "NEW", "PT"][..], true), ("2027-09-15", &["MM", "NEW"], false)]
    {
        let notes = rig.report(Kind::Fees, date).notes;
        assert_eq!(rig.columns("fees.csv", "participant")[1..], *payers);
        assert_eq!(notes.iter().any(|note| note.contains("may change")), !is_over);
    }
}
