//! The public tape (Italy Rules 26.1, 26.2; Domestic 6.4; BV Europe 6.1).

use cedola_reports::publication::{LiveTape, Tape};
use cedola_reports::{Kind, Register, Settings, Walk};
use serde_json::json;

use crate::rig::Rig;

const DAY: &str = r#"{"op":"segment","profile":"italy-cash"}
{"op":"instrument","isin":"IT0005607970","class":"BTP","coupon":"4","frequency":2,"maturity":"2035-02-01","reference_price":"100"}
{"op":"instrument","isin":"IT0005561888","class":"BTP","coupon":"4","frequency":2,"maturity":"2035-02-01","reference_price":"100","liquid":false}
{"op":"participant","code":"MMA","role":"market_maker"}
{"op":"participant","code":"PTA","role":"price_taker"}
{"op":"quote","at":"2027-03-01T09:00:00Z","by":"MMA","id":1,"instrument":"IT0005607970","bid":{"price":"99.9","qty":5000000},"ask":{"price":"100.1","qty":9000000}}
{"op":"order","by":"PTA","id":1,"instrument":"IT0005607970","side":"buy","price":"100.1","qty":2000000,"tif":"fak"}
{"op":"register","by":"PTA","id":3,"instrument":"IT0005561888","side":"buy","price":"101.23","qty":7000000,"counterparty":"MMA"}
{"op":"reply","by":"MMA","registration":1,"reply":"accept"}
{"op":"order","at":"2027-03-01T09:01:00.25Z","by":"PTA","id":1,"instrument":"IT0005607970","side":"buy","price":"100.1","qty":3000000,"tif":"fak"}"#;
const CORRECTIONS: &str = r#"{"op":"dispute","at":"2027-03-01T09:02:00Z","by":"PTA","trade":3,"price":"100"}
{"op":"dispute","by":"MMA","trade":3,"price":"100"}
{"op":"amend_trade","trade":3,"price":"100"}
{"op":"cancel_trade","trade":1,"cause":"disorderly_market"}"#;

fn clock(at: &str) -> String {
    format!(r#"{{"op":"clock","at":"2027-03-{at}Z"}}"#)
}

#[test]
fn the_tape_has_trades_corrections_and_books() {
    let rig = Rig::new(&format!("{DAY}\n{CORRECTIONS}"));
    rig.file("reports.toml", "[venue]\nmic = \"TEST\"");
    assert!(rig.report(Kind::Tape, "2027-03-01").notes.is_empty());
    assert_eq!(
        rig.text("tape-trades.csv").lines().nth(2).unwrap(),
        "2027-03-01T09:01:00.250000000Z,2027-03-01T09:01:00.250000000Z,ISIN,IT0005607970,100.10,PERC,3000000,EUR,TEST,3,true,book,,,,"
    );
    assert_eq!(
        rig.columns("tape-trades.csv", "trade price flags"),
        ["1 100.10 ", "3 100.10 ", "3 100.10 CANC", "3 100.00 AMND", "1 100.10 CANC"]
    );
    assert_eq!(
        rig.columns("tape-quotes.csv", "bid_1 bid_qty_1 ask_1 ask_qty_1 ask_qty_5"),
        ["99.90 5000000 100.10 9000000 ", "99.90 5000000 100.10 7000000 ", "99.90 5000000 100.10 4000000 "]
    );
}

#[test]
fn the_delayed_files_hold_only_what_is_fifteen_minutes_old() {
    let rig = Rig::new(DAY);
    for (at, trades, books) in
        [("09:14:59.9", 0, 0), ("09:15:00", 1, 2), ("09:16:00.2", 1, 2), ("09:16:01", 2, 3)]
    {
        rig.play(&clock(&format!("01T{at}")));
        rig.report(Kind::Tape, "2027-03-01");
        assert_eq!(rig.rows("tape-trades-delayed.csv"), rig.rows("tape-trades.csv")[..trades], "{at}");
        assert_eq!(rig.rows("tape-quotes-delayed.csv"), rig.rows("tape-quotes.csv")[..books], "{at}");
    }
}

#[test]
fn a_deferred_trade_is_on_the_tape_of_the_day_of_its_publication() {
    let rig = Rig::new(&format!("{DAY}\n{}", clock("05T09:00:00")));
    for day in ["2027-03-01", "2027-03-02"] {
        let written = rig.report(Kind::Tape, day);
        assert!(
            written.files.iter().all(|file| !std::fs::read_to_string(file).unwrap().contains("IT0005561888"))
        );
        assert_eq!(written.notes.is_empty(), day == "2027-03-01");
    }
    rig.report(Kind::Tape, "2027-03-03");
    assert_eq!(
        rig.columns("tape-trades-delayed.csv", "published_at traded_at price notional flags"),
        ["2027-03-03T18:00:00.000000000Z 2027-03-01T09:00:00.000000000Z 101.23 7000000 ILQD"]
    );
}

#[test]
fn an_omitted_volume_stays_off_the_tape_and_withheld_in_the_register() {
    let profile = cedola_engine::builtin_profile("italy-cash").unwrap().replace(
        r#"full = { days = 2, at = "19:00" }"#,
        "price = { seconds = 600 }\naggregate = { days = 1, at = \"12:00\" }\nmin_trades = 1",
    );
    let set = json!({"op": "profile", "text": profile});
    let amend = CORRECTIONS.replace("\"trade\":3", "\"trade\":2").replace("09:02", "09:11");
    let rig =
        Rig::new(&format!("{set}\n{}\n{amend}\n{}", DAY.split_once('\n').unwrap().1, clock("03T09:00:00")));
    rig.report(Kind::Tape, "2027-03-01");
    assert_eq!(
        rig.columns("tape-trades.csv", "trade price notional flags")[2..5],
        ["2 101.23  ILQD VOLW", "2 101.23  ILQD VOLW CANC", "2 100.00  ILQD VOLW AMND"]
    );
    let job = rig.job("2027-03-01");
    assert!(Register::of_days(&job, (job.date, job.date), |_| Ok(())).unwrap().0.get(2).unwrap().withheld);
    rig.report(Kind::Tape, "2027-03-02");
    assert_eq!(
        rig.columns("tape-trades.csv", "trade price notional flags trades first_day"),
        [" 100.00 7000000 COAF 1 2027-03-01"]
    );
}

#[test]
fn executable_quotes_have_a_file_of_their_own() {
    let bond = DAY.lines().nth(1).unwrap();
    let rig = Rig::new(&format!(
        "{}\n{bond}\n{}",
        r#"{"op":"segment","profile":"bondvision-europe"}"#,
        r#"{"op":"participant","code":"DLA","role":"dealer"}
        {"op":"participant","code":"EUA","role":"end_user"}
        {"op":"rfq","at":"2027-03-01T09:00:00Z","by":"EUA","id":1,"dealers":["DLA"],"legs":[{"instrument":"IT0005607970","side":"buy","qty":500000}]}
        {"op":"rfq_quote","by":"DLA","to":"EUA","id":1,"prices":["100.1"],"live_seconds":20}
        {"op":"rfq_execute","by":"EUA","id":1}"#
    ));
    rig.report(Kind::Tape, "2027-03-01");
    assert_eq!(rig.columns("tape-executable.csv", "side price qty order"), ["sell 100.10 500000 false"]);
}

#[test]
fn the_live_files_and_the_plain_rows_agree_with_the_report() {
    // Enough quotes to fill the buffers several times.
    let quote = |n: u32| {
        let (at, price) =
            (format!("2027-03-01T10:{:02}:{:02}Z", n / 120, n / 2 % 60), format!("98.{:02}", n % 97));
        format!(
            "{}\n",
            json!({"op": "quote", "at": at, "by": "MMA", "id": 1, "instrument": "IT0005607970", "bid": {"price": price, "qty": 5_000_000}})
        )
    };
    let rig = Rig::new(&format!("{DAY}\n{CORRECTIONS}\n{}", String::from_iter((0..6000).map(quote))));
    let (settings, folder) = (Settings::default(), rig.venue().join("live"));
    let mut live = LiveTape::new(&settings, &folder, "2027-03-01".parse().unwrap());
    let (mut walk, mut rows) = (Walk::from_start(&rig.journal()).unwrap(), Vec::new());
    while let Some(step) = walk.next().unwrap() {
        live.take(&step).unwrap();
        Tape::new(&settings).take(&step, |row| rows.push(json!(row))).unwrap();
    }
    live.flush(walk.now()).unwrap();
    for file in rig.report(Kind::Tape, "2027-03-01").files {
        let twin = folder.join("2027-03-01").join(file.file_name().unwrap());
        assert!(std::fs::read(&file).unwrap() == std::fs::read(twin).unwrap(), "{}", file.display());
    }
    // The last is at 10:49:59, so those up to 10:34:59 are old enough.
    assert_eq!(rig.rows("tape-quotes-delayed.csv").len(), 3 + 35 * 120);
    assert_eq!(
        rig.columns("tape-quotes.csv", "bid_1")[3..],
        Vec::from_iter((0..6000).map(|n| format!("98.{:02}", n % 97)))
    );
    assert_eq!(rows.len(), 6003 + 5);
    assert_eq!([&rows[0]["kind"], &rows[0]["bids"]], [&json!("book"), &json!([["99.90", 5_000_000]])]);
}
