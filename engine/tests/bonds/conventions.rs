//! Each convention, against arithmetic written out beside it.

use cedola_engine::{BondError, Calculator, Rates, check_profile};
use cedola_protocol::commands::ListInstrument;
use cedola_protocol::{Qty, Reason};

use crate::{assert_near, class, first_coupon, profile, read, settling, terms};

fn from(start: &str, first_coupon: &str, terms: ListInstrument) -> ListInstrument {
    ListInstrument { accrual_start: start.parse().ok(), first_coupon: first_coupon.parse().ok(), ..terms }
}

#[test]
fn an_end_of_month_bond_accrues_to_the_last_day_of_each_month() {
    let plain = from("2024-06-30", "", terms("Plain", "4.25", 2, "2031-06-30"));
    let bond = ListInstrument { end_of_month: true, ..plain };
    assert_near(settling(&bond, "2024-08-29").unwrap().accrued(), 0.692935, 5e-7);
    assert_near(settling(&plain, "2024-08-29").unwrap().accrued(), 2.125 * 60.0 / 183.0, 1e-9);
}

#[test]
fn a_long_first_coupon_counts_each_day_in_its_own_period() {
    for (maturity, end_of_month) in [("2022-02-28", true), ("2022-02-28", false), ("2022-08-31", true)] {
        let bond = from("2017-01-17", "2017-08-31", terms("Plain", "4", 2, maturity));
        assert_near(first_coupon(&ListInstrument { end_of_month, ..bond }), 2.464088, 5e-7);
    }
}

#[test]
fn a_gilt_has_negative_accrued_interest_after_its_ex_dividend_date() {
    let accrued = |day| settling(&terms("Gilt", "4", 2, "2036-12-07"), day).unwrap().accrued();
    assert_near(accrued("2026-12-01"), -0.065574, 5e-7);
    // Seven business days before Monday 7 December is Thursday 26 November.
    assert_near(accrued("2026-11-26"), 2.0 * 172.0 / 183.0, 1e-9);
    assert_near(accrued("2026-11-27"), -2.0 * 10.0 / 183.0, 1e-9);
    assert_near(accrued("2026-12-07"), 0.0, 0.0);
}

#[test]
fn a_bond_that_settles_before_it_accrues_has_no_interest_and_waits_longer() {
    let bond = settling(&from("2027-06-01", "", terms("Plain", "4", 1, "2028-06-01")), "2027-05-22").unwrap();
    assert_near(bond.accrued(), 0.0, 0.0);
    assert_near(bond.price_at(read("4")).unwrap(), 100.0 / 1.04_f64.powf(10.0 / 365.0), 1e-9);
}

#[test]
fn bonds_without_a_coupon_discount_by_their_day_count() {
    let price = |class| {
        settling(&terms(class, "", 0, "2028-09-28"), "2027-03-03").unwrap().price_at(read("3")).unwrap()
    };
    assert_near(price("BOT"), 100.0 / (1.0 + 0.03 * 575.0 / 360.0), 1e-9);
    assert_near(price("Bill365"), 100.0 / (1.0 + 0.03 * 575.0 / 365.0), 1e-9);
    assert_near(price("CTZ"), 100.0 / 1.03_f64.powf(575.0 / 365.0), 1e-9);
    assert_near(price("Strip"), 100.0 / 1.015_f64.powf(3.0 + 25.0 / 181.0), 1e-9);
}

#[test]
fn cash_is_rounded_half_up_once_and_after_the_italian_rounding_of_accrued_interest() {
    let cash = |class, day, price, qty| {
        settling(&terms(class, "3.85", 2, "2035-02-01"), day)
            .unwrap()
            .cash(read(price), Qty(qty))
            .unwrap()
            .to_string()
    };
    // 1.925 x 30 / 181 = 0.319060773480662983...
    assert_eq!(cash("BTP", "2027-03-03", "100", 1_000_000_000_000), "1003190600000.00");
    assert_eq!(cash("Plain", "2027-03-03", "100", 1_000_000_000_000), "1003190607734.81");
    assert_eq!(cash("Plain", "2027-02-01", "100.005", 100), "100.01");
    assert_eq!(cash("Plain", "2027-02-01", "100.004999999", 100), "100.00");
}

#[test]
fn a_floating_rate_is_its_fixing_and_spread_but_never_negative() {
    let bond = ListInstrument { spread: Some(read("0.8")), ..terms("CCTeu", "", 2, "2028-10-15") };
    let mut rates = Rates::default();
    rates.set_fixing(bond.isin, read("2026-10-15"), read("2.1"));
    rates.set_fixing(bond.isin, read("2027-04-15"), read("-1"));
    let coupons = class("CCTeu").coupons(&bond, &rates, read("2027-03-03")).unwrap();
    // 2.9 x 182 / 360.
    let amounts: Vec<_> = coupons.iter().map(|coupon| coupon.amount).collect();
    assert_eq!(amounts, [Some(read("1.466111111")), Some(read("0")), None, None]);

    let on = |day| Calculator::new(class("CCTeu"), &bond, &rates, read(day));
    let missing = BondError::MissingFixing(read("2027-10-15"));
    assert_eq!(on("2027-10-18").unwrap_err(), missing);
    let first_day = on("2027-10-15").unwrap();
    assert_eq!(first_day.cash(read("100"), Qty(1_000)), Ok(read("1000")));
    assert_eq!(first_day.yield_at(read("100")), Err(missing));
}

#[test]
fn a_linker_interpolates_its_index_by_the_day() {
    let bond = ListInstrument { base_index: Some(read("100.34")), ..terms("BTPei", "1.3", 2, "2028-05-15") };
    let coefficient =
        |rates: &Rates, day| Calculator::new(class("BTPei"), &bond, rates, read(day)).unwrap().coefficient();
    let mut rates = Rates::default();
    rates.set_index(read("hicpxt"), read("2026-12-31"), read("130.1"));
    // 130.1 / 100.34 = 1.296591...: the first of March needs December alone.
    assert_near(coefficient(&rates, "2027-03-01").unwrap(), 1.29659, 0.0);
    assert_eq!(coefficient(&rates, "2027-03-02"), Err(BondError::MissingIndex(read("2027-01-01"))));
    rates.set_index(read("HICPxT"), read("2027-01-01"), read("130.6"));
    // (130.1 + 0.5 x 30 / 31) / 100.34 = 130.58387 / 100.34 = 1.301413...
    assert_near(coefficient(&rates, "2027-03-31").unwrap(), 1.30141, 0.0);
}

#[test]
fn terms_that_do_not_fit_their_class_are_named_and_never_guessed() {
    for bond in [
        terms("BTP", "", 2, "2035-02-01"),
        terms("BTP", "3", 0, "2035-02-01"),
        terms("BTP", "3", 5, "2035-02-01"),
        terms("BTP", "-1", 2, "2035-02-01"),
        terms("BOT", "3", 0, "2027-06-01"),
        from("2027-01-01", "2027-06-15", terms("BTP", "3", 2, "2035-02-01")),
        from("2027-08-01", "2027-08-01", terms("BTP", "3", 2, "2035-02-01")),
    ] {
        assert_eq!(settling(&bond, "2027-03-03").unwrap_err().reason(), Reason::TermsIncomplete, "{bond:?}");
    }
    assert_eq!(settling(&terms("BTP", "3", 2, "2027-03-03"), "2027-03-03").unwrap_err(), BondError::Matured);
}

#[test]
fn a_profile_with_a_bad_convention_says_which() {
    for (bad, cause) in [
        ("compounding = 3", "1, 2, 4 or 12"),
        ("ex_dividend_days = -1", "not from 0 to 15"),
        ("accrued_decimals = 10", "not from 0 to 9"),
        ("day_count = 'act'", "act_360"),
        ("kinds = 'bill'", "unknown field"),
    ] {
        let text = format!("{}\nBad = {{ conventions = {{ {bad} }} }}", profile());
        let error = check_profile(&text).unwrap_err();
        assert!(error.cause.contains(cause) && error.line == text.lines().count(), "{error}");
    }
}
