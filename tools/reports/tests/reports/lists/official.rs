use cedola_reports::lists::OfficialList;
use cedola_reports::{Kind, Register};

use super::{AMEND_SECOND, BONDVISION, CASH, DAY, REPO, lines, rig};
use crate::rig::Rig;

fn list(rig: &Rig) -> Vec<String> {
    rig.report(Kind::OfficialList, DAY);
    assert!(rig.text("official-list.csv").starts_with("isin,min,max,average,volume,trades,"));
    rig.columns("official-list.csv", "isin min max average volume trades quoting")
}

#[test]
fn the_list_follows_amendments_and_leaves_out_cancelled_and_excluded_trades() {
    let rig = rig(&[CASH]);
    // (200.20 + 299.85 + 400.12) / 9
    assert_eq!(list(&rig), ["IT0005607970 99.95 100.10 100.018888889 9000000 3 price"]);
    rig.play(&lines(AMEND_SECOND));
    rig.play(
        r#"{"op":"cancel_trade","at":"2027-04-01T09:00:00+02:00","trade":1,"cause":"disorderly_market"}"#,
    );
    // (300 + 400.12) / 7
    assert_eq!(list(&rig), ["IT0005607970 100.00 100.03 100.017142857 7000000 2 price"]);
    rig.play(r#"{"op":"exclude_trade","trade":3}"#);
    assert_eq!(list(&rig), ["IT0005607970 100.00 100.00 100.00 3000000 1 price"]);
    rig.play(r#"{"op":"exclude_trade","trade":2}"#);
    assert!(list(&rig).is_empty());
}

#[test]
fn a_repo_counts_once_it_is_confirmed_and_never_on_other_dates() {
    let rig = rig(&[REPO]);
    // (-1 - 3) / 30, and then (-1 - 3 - 6) / 60
    assert_eq!(list(&rig), ["SN -0.15 -0.10 -0.133333333 30000000 2 rate"]);
    rig.play(r#"{"op":"ccp_confirm","trade":4}"#);
    assert_eq!(list(&rig), ["SN -0.20 -0.10 -0.166666667 60000000 3 rate"]);
}

#[test]
fn bills_are_listed_in_yield() {
    let bill = r#"{"op":"instrument","isin":"IT0005722514","class":"BOT","coupon":"0","frequency":0,"maturity":"2027-07-14","reference_price":"2.1"}
        {"op":"quote","by":"MM","id":1,"instrument":"IT0005722514","bid":{"price":"2.121","qty":9000000},"ask":{"price":"2.08","qty":9000000}}
        {"op":"order","by":"PT","id":8,"instrument":"IT0005722514","side":"buy","price":"2.08","qty":2000000,"tif":"fak"}
        {"op":"order","by":"PT","id":9,"instrument":"IT0005722514","side":"sell","price":"2.121","qty":6000000,"tif":"fak"}"#;
    // (4.16 + 12.726) / 8
    assert_eq!(list(&rig(&[CASH, bill]))[1], "IT0005722514 2.08 2.121 2.11075 8000000 2 yield");
}

#[test]
fn a_console_gets_one_day_of_a_longer_register_as_data() {
    let rig = rig(&[BONDVISION]);
    assert_eq!(list(&rig), ["IT0005607970 100.01 100.01 100.01 5000000 1 price"]);
    let (job, eve) = (rig.job(DAY), "2027-03-30".parse().unwrap());
    let (register, walk) = Register::of_days(&job, (eve, job.date), |_| Ok(())).unwrap();
    assert!(OfficialList::of(&register, walk.market(), eve).rows.is_empty());
    let json = serde_json::to_value(OfficialList::of(&register, walk.market(), job.date)).unwrap();
    assert_eq!(
        (&json["rows"][0]["average"], &json["rows"][0]["volume"]),
        (&"100.01".into(), &5_000_000.into())
    );
}
