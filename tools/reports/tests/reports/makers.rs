//! Market making: scores, notices and the allocation.

mod allocation;
mod day;
mod month;

use std::fmt::Display;

/// Matures in bucket C, where a liquid BTP may be 30 wide and another 50.
const LONG: &str = "IT0005607970";
const SECOND: &str = "IT0005631590";

fn bond(isin: &str, class: &str, maturity: &str, more: &str) -> String {
    let terms = match class {
        "BOT" => r#""coupon":"0","frequency":0,"reference_price":"2""#,
        _ => r#""coupon":"3","frequency":2,"reference_price":"100""#,
    };
    format!(
        r#"{{"op":"instrument","isin":"{isin}","class":"{class}","maturity":"{maturity}",{terms}{more}}}"#
    ) + "\n"
}

fn member(code: impl Display, role: &str) -> String {
    format!(r#"{{"op":"participant","code":"{code}","role":"{role}"}}"#) + "\n"
}

/// A segment with two long BTPs, and makers who are allocated the first.
fn market(profile: &str, makers: &str) -> String {
    let mut lines = format!(r#"{{"op":"segment","profile":"{profile}"}}"#) + "\n";
    lines += &(bond(LONG, "BTP", "2035-02-01", "") + &bond(SECOND, "BTP", "2035-08-01", ""));
    for code in makers.split_whitespace() {
        lines += &member(code, "market_maker");
        if profile == "italy-cash" {
            lines += &format!(r#"{{"op":"allocate","participant":"{code}","instruments":["{LONG}"]}}"#);
            lines += "\n";
        }
    }
    lines + &member("PT", "price_taker")
}

/// Moves to a time of Rome's clock, such as `2027-03-01T09:00`.
fn at(time: impl Display) -> String {
    let local: jiff::civil::DateTime = time.to_string().parse().unwrap();
    let summer = jiff::civil::date(2027, 3, 28)..jiff::civil::date(2027, 10, 31);
    format!(r#"{{"op":"clock","at":"{local}+0{}:00"}}"#, 1 + u8::from(summer.contains(&local.date()))) + "\n"
}

/// The fields of a quote of 5 million a side, with its bid at 100.
fn entry(isin: &str, id: u64, spread: u32) -> String {
    let ask = format!(r#""ask":{{"price":"100.{spread:02}","qty":5000000}}"#);
    format!(r#""id":{id},"instrument":"{isin}","bid":{{"price":"100","qty":5000000}},{ask}"#)
}

fn quote(by: &str, isin: &str, spread: u32) -> String {
    format!(r#"{{"op":"quote","by":"{by}",{}}}"#, entry(isin, 1, spread)) + "\n"
}

fn cancel(by: &str, isin: &str) -> String {
    format!(r#"{{"op":"cancel","by":"{by}","id":1,"instrument":"{isin}"}}"#) + "\n"
}

fn buy(price: &str, millions: u64) -> String {
    let order = format!(r#""side":"buy","price":"{price}","qty":{millions}000000,"tif":"fak""#);
    format!(r#"{{"op":"order","by":"PT","id":1,"instrument":"{LONG}",{order}}}"#) + "\n"
}
