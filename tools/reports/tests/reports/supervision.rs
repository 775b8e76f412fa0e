//! Surveillance and disciplinary cases.

mod alerts;
mod cases;
mod counts;
mod enforcement;

use crate::rig::Rig;

const BOND: &str = "IT0005607970";
const DAY: &str = "2027-03-01";

/// Its six lines are records 1 to 6.
fn cash(lines: &[String]) -> Rig {
    Rig::new(&format!(
        r#"{{"op":"segment","profile":"italy-cash"}}
        {{"op":"instrument","isin":"{BOND}","class":"BTP","coupon":"3.85","frequency":2,"maturity":"2035-02-01","reference_price":"100"}}
        {{"op":"participant","code":"A","role":"market_maker"}}
        {{"op":"participant","code":"B","role":"market_maker"}}
        {{"op":"participant","code":"T","role":"price_taker"}}
        {}
        {}"#,
        clock("09:00:00"),
        lines.join("\n")
    ))
}

fn clock(time: &str) -> String {
    format!(r#"{{"op":"clock","at":"{DAY}T{time}+01:00"}}"#)
}

/// Sides are like `bid 99.90 5`, in millions, with commas between them.
fn quote(by: &str, id: u64, sides: &str) -> String {
    let side = |side: &str| {
        let [name, price, millions] = Vec::from_iter(side.split_whitespace())[..] else { panic!("{side}") };
        format!(r#","{name}":{{"price":"{price}","qty":{millions}000000}}"#)
    };
    let sides: String = sides.split(',').map(side).collect();
    format!(r#"{{"op":"quote","by":"{by}","id":{id},"instrument":"{BOND}"{sides}}}"#)
}

fn order(by: &str, side: &str, price: &str, millions: u64) -> String {
    format!(
        r#"{{"op":"order","by":"{by}","id":1,"instrument":"{BOND}","side":"{side}","price":"{price}","qty":{millions}000000,"tif":"fak"}}"#
    )
}

fn cancel(by: &str, id: u64) -> String {
    format!(r#"{{"op":"cancel","by":"{by}","id":{id},"instrument":"{BOND}"}}"#)
}
