//! The register, the official list, the quality of execution and fees. Expected figures are worked out in comments.

mod fees;
mod official;
mod quality;
mod trades;
mod withheld;

use crate::rig::Rig;

const BOND: &str = "IT0005607970";
const BTP: &str = r#"{"op":"instrument","isin":"$B","class":"BTP","coupon":"3.85","frequency":2,"maturity":"2035-02-01","reference_price":"100"}"#;

/// `$B` is the bond, `$BTP` its listing, and `@` the day of `DAY`.
fn lines(text: &str) -> String {
    text.replace("$BTP", BTP).replace("$B", BOND).replace('@', "2027-03-31T")
}

const DAY: &str = "2027-03-31";

/// PT buys 2m at 100.10 from MM, sells 3m at 99.95 to MM, and buys 4m at 100.03 from MB.
const CASH: &str = r#"{"op":"segment","profile":"italy-cash"}
    $BTP
    {"op":"participant","code":"MM","role":"market_maker"}
    {"op":"participant","code":"MB","role":"market_maker"}
    {"op":"participant","code":"PT","role":"price_taker"}
    {"op":"participant","code":"=IDLE","role":"price_taker"}
    {"op":"quote","at":"@09:00:00+02:00","by":"MM","id":1,"instrument":"$B","bid":{"price":"99.90","qty":10000000},"ask":{"price":"100.10","qty":10000000}}
    {"op":"order","at":"@09:00:10+02:00","by":"PT","id":1,"instrument":"$B","side":"buy","price":"100.10","qty":2000000,"tif":"fak"}
    {"op":"quote","at":"@09:01:00+02:00","by":"MM","id":1,"instrument":"$B","bid":{"price":"99.95","qty":10000000},"ask":{"price":"100.05","qty":10000000}}
    {"op":"order","at":"@09:02:00+02:00","by":"PT","id":2,"instrument":"$B","side":"sell","price":"99.95","qty":3000000,"tif":"fak"}
    {"op":"order","by":"PT","id":3,"instrument":"$B","side":"buy","price":"100.05","qty":50000000,"tif":"fok"}
    {"op":"mass_quote","at":"@09:04:00+02:00","by":"MB","quotes":[{"instrument":"NONE","id":6,"ask":{"price":"100","qty":9000000}},{"instrument":"$B","id":7,"bid":{"price":"99","qty":4000000},"ask":{"price":"100.03","qty":4000000}}]} !
    {"op":"order","at":"@09:05:00+02:00","by":"PT","id":4,"instrument":"$B","side":"buy","price":"100.03","qty":4000000,"tif":"fak"}
    {"op":"cancel","at":"@09:06:00+02:00","by":"MM","id":1,"instrument":"$B"}"#;

const AMEND_SECOND: &str = r#"{"op":"dispute","at":"@09:06:30+02:00","by":"PT","trade":2,"price":"100"}
    {"op":"dispute","by":"MM","trade":2,"price":"100"}
    {"op":"amend_trade","trade":2,"price":"100"}"#;

/// A cleared trade, a bilateral one accepted after 30 seconds, one on other dates, and one that awaits the CCP.
const REPO: &str = r#"{"op":"segment","profile":"italy-repo"}
    $BTP
    {"op":"contract","symbol":"SN","isin":"$B","term":"SN"}
    {"op":"participant","code":"A","role":"dealer"}
    {"op":"participant","code":"B","role":"dealer"}
    {"op":"participant","code":"BIL","role":"dealer","ccp":false}
    {"op":"participant","code":"QP","role":"quote_provider"}
    {"op":"participant","code":"QR","role":"quote_requester"}
    {"op":"quote","at":"@09:00:00+02:00","by":"A","id":1,"instrument":"SN","bid":{"price":"-0.10","qty":90000000},"ask":{"price":"-0.15","qty":90000000}}
    {"op":"order","by":"B","id":1,"instrument":"SN","side":"sell","price":"-0.10","qty":10000000,"tif":"fak"}
    {"op":"order","by":"BIL","id":1,"instrument":"SN","side":"buy","price":"-0.15","qty":20000000,"tif":"fak"}
    {"op":"answer","at":"@09:00:30+02:00","by":"A","to":"BIL","id":1,"accept":true}
    {"op":"rfq","by":"B","id":2,"dealers":["A"],"legs":[{"instrument":"SN","side":"sell","qty":30000000,"end":"2027-04-12"}]}
    {"op":"rfq_quote","by":"A","to":"B","id":2,"prices":["0.50"]}
    {"op":"rfq_accept","by":"B","id":2,"dealer":"A"}
    {"op":"rfq","by":"QR","id":1,"dealers":["QP"],"legs":[{"instrument":"SN","side":"sell","qty":30000000}]}
    {"op":"rfq_quote","by":"QP","to":"QR","id":1,"prices":["-0.20"]}
    {"op":"rfq_accept","by":"QR","id":1,"dealer":"QP"}"#;

/// EU buys 5m at 100.01 after 12.345 seconds, and withdraws a second request.
const BONDVISION: &str = r#"{"op":"segment","profile":"bondvision-italia"}
    $BTP
    {"op":"participant","code":"DA","role":"dealer"}
    {"op":"participant","code":"DB","role":"dealer"}
    {"op":"participant","code":"EU","role":"end_user"}
    {"op":"rfq","at":"@10:00:00+02:00","by":"EU","id":1,"dealers":["DA","DB"],"legs":[{"instrument":"$B","side":"buy","qty":5000000}]}
    {"op":"rfq_quote","by":"DA","to":"EU","id":1,"prices":["100.03"],"live_seconds":30}
    {"op":"rfq_quote","by":"DB","to":"EU","id":1,"prices":["100.02"],"live_seconds":30}
    {"op":"rfq_quote","by":"DA","to":"EU","id":1,"prices":["100.01"],"live_seconds":30}
    {"op":"rfq_accept","at":"@10:00:12.345+02:00","by":"EU","id":1,"dealer":"DA"}
    {"op":"rfq","by":"EU","id":2,"dealers":["DA","DB"],"legs":[{"instrument":"$B","side":"buy","qty":7000000}]}
    {"op":"rfq_withdraw","by":"EU","id":2}"#;

fn rig(parts: &[&str]) -> Rig {
    Rig::new(&lines(&parts.join("\n")))
}
