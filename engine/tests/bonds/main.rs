//! Bond maths, against outside figures and separate calculations.

mod confirmations;
mod conventions;
mod extremes;
mod references;
mod repos;

use std::fmt::{Debug, Display};
use std::str::FromStr;
use std::sync::LazyLock;

use cedola_engine::{BondClass, BondError, Calculator, Rates, builtin_profile};
use cedola_protocol::commands::ListInstrument;

/// The Italian classes, and one for each convention that they lack.
fn profile() -> String {
    let more = r#"
        [classes]
        Plain = {}
        Gilt = { conventions = { compounding = 2, ex_dividend_days = 7 } }
        Thirty = { conventions = { day_count = "30e_360" } }
        Days365 = { conventions = { day_count = "act_365", accrued_decimals = 0, compounding = 12 } }
        Strip = { conventions = { kind = "zero", compounding = 2 } }
        Bill365 = { conventions = { kind = "bill", day_count = "act_365" } }
        Bill30 = { conventions = { kind = "bill", day_count = "30e_360" } }
        BillActual = { conventions = { kind = "bill", day_count = "act_act" } }
        InYield = { quoting = "yield" }"#;
    format!("{}{more}", builtin_profile("italy-cash").unwrap())
}

static CLASSES: LazyLock<Vec<BondClass>> = LazyLock::new(|| BondClass::all_in(&profile()).unwrap());

fn class(name: &str) -> &'static BondClass {
    CLASSES.iter().find(|class| class.name().to_str() == name).unwrap()
}

fn read<T: FromStr<Err: Debug>>(text: &str) -> T {
    text.parse().unwrap()
}

fn number(value: impl Display) -> f64 {
    read(&value.to_string())
}

fn terms(class: &str, coupon: &str, frequency: u8, maturity: &str) -> ListInstrument {
    let (class, coupon, maturity) = (read(class), coupon.parse().ok(), read(maturity));
    ListInstrument { class, coupon, frequency, maturity, ..Default::default() }
}

fn settling(terms: &ListInstrument, day: &str) -> Result<Calculator, BondError> {
    Calculator::new(class(&terms.class.to_str()), terms, &Rates::default(), read(day))
}

fn first_coupon(terms: &ListInstrument) -> f64 {
    let coupons = class(&terms.class.to_str()).coupons(terms, &Rates::default(), read("1970-01-01"));
    number(coupons.unwrap()[0].amount.unwrap())
}

#[track_caller]
fn assert_near(found: impl Display, expected: f64, within: f64) {
    assert!((number(&found) - expected).abs() <= within, "{found} is not {expected}");
}
