//! The figures of `data/`, whose README names their sources.

use std::collections::BTreeMap;

use cedola_protocol::commands::ListInstrument;

use crate::{first_coupon, number, read, settling, terms};

type Row = BTreeMap<&'static str, &'static str>;

fn rows(csv: &'static str) -> Vec<Row> {
    let (header, body) = csv.split_once('\n').unwrap();
    body.lines().map(|line| header.trim().split(',').zip(line.split(',')).collect()).collect()
}

fn terms_of(row: &Row) -> ListInstrument {
    let date = |column| row.get(column).and_then(|text| text.parse().ok());
    ListInstrument {
        accrual_start: date("accrual_start"),
        first_coupon: date("first_coupon"),
        end_of_month: row.get("end_of_month") == Some(&"true"),
        reference_price: read("100"),
        ..terms(
            row.get("class").unwrap_or(&"Plain"),
            row["coupon_pct"],
            read(row["frequency"]),
            row["maturity"],
        )
    }
}

#[test]
fn every_figure_agrees_with_quantlib() {
    let rows = [include_str!("data/vectors.csv"), include_str!("data/conventions.csv")].map(rows).concat();
    assert!(rows.len() > 281 + 100);
    for row in rows {
        let check = |column: &str, found: f64, within: f64| {
            assert!((found - number(row[column])).abs() <= within, "{column} is {found} in {row:?}");
        };
        let bond = settling(&terms_of(&row), row["settlement_date"]).unwrap();
        match row["class"] {
            "BTP" | "BTPei" => check("accrued_5dp", number(bond.accrued()), 0.0),
            _ => check("accrued", number(bond.accrued()), 1e-9),
        }
        check("yield_pct", number(bond.yield_at(read(row["clean"])).unwrap()), 0.51e-6);
        check("clean", number(bond.price_at(read(row["yield_pct"])).unwrap()), 1e-6);
        let risk = bond.risk(read(row["yield_pct"])).unwrap();
        check("mod_duration", number(risk.modified_duration), 1e-7);
        check("bpv", number(risk.bpv), 1e-6 * number(row["bpv"]));
        if row.contains_key("macaulay") {
            check("macaulay", number(risk.macaulay_duration), 1e-7);
        }
    }
}

#[test]
fn published_first_coupons_match_but_for_one_last_digit() {
    let off_by = |row: &Row| {
        let in_last_digits = |amount: f64| (amount * 1e5).round() as i64;
        in_last_digits(first_coupon(&terms_of(row)))
            .abs_diff(in_last_digits(number(row["first_coupon_per_100"])))
    };
    let differences: Vec<_> =
        rows(include_str!("data/published-first-coupons.csv")).iter().map(off_by).collect();
    assert_eq!((differences.len(), differences.iter().sum()), (20, 1_u64));
}

#[test]
fn published_yields_of_semi_annual_bonds_match_within_a_basis_point_but_for_one() {
    let mut rows = rows(include_str!("data/published-yields.csv"));
    rows.retain(|row| row["frequency"] == "2");
    let matches = |row: &&Row| {
        let found = settling(&terms_of(row), "2026-10-05").unwrap().yield_at(read(row["clean"])).unwrap();
        (number(found) - number(row["gross_ytm_pct"])).abs() <= 0.01
    };
    assert_eq!((rows.iter().filter(matches).count(), rows.len()), (25, 26));
}

#[test]
fn published_accrued_interest_matches_to_its_four_decimals() {
    let rows = rows(include_str!("data/published-accrued.csv"));
    assert_eq!(rows.len(), 108);
    for row in rows {
        let accrued = settling(&terms_of(&row), row["settlement_date"]).unwrap().accrued();
        assert!((number(accrued) - number(row["accrued_4dp"])).abs() <= 0.000_050_1, "{accrued} in {row:?}");
    }
}
