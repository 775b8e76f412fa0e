//! Tables that begin from a snapshot.

use cedola_board::Viewer::{Public, Supervisor};
use serde_json::json;

use crate::rig::*;

#[test]
fn a_firm_still_sees_what_can_change_and_trades_on() {
    let rig = Rig::new();
    rig.quote(CASH, "MM1", BTP, ["103.60", "103.70"]);
    rig.buy(CASH, "PT1", BTP, "103.70");
    rig.buy(CASH, "PT1", BTP, "103.70");
    rig.send(CASH, "PT1", json!({"op": "dispute", "trade": 1}));
    rig.operate(CASH, json!({"op": "cancel_trade", "trade": 2, "cause": "disorderly_market"}));
    rig.send(REPO, "DL1", json!({"op": "credit", "counterparty": "DL4", "limit": 50_000_000}));
    for (taker, contract) in [("DL2", "GC-1W"), ("DL4", "GC-3M")] {
        rig.quote(REPO, "DL1", contract, ["2.05", "2"]);
        rig.buy(REPO, taker, contract, "2");
    }
    let mut fill = rig.rows(CASH, firm("PT1"), "fills")["1"].take();
    fill.as_object_mut().unwrap().retain(|key, _| !["dispute", "left", "quote"].contains(&key.as_str()));

    let rig = rig.restart(time("10:00:00"));
    let (own, all) = (rig.everything(CASH, firm("PT1")), rig.everything(CASH, Supervisor));
    assert_has(&own["fills"]["1"], fill);
    assert_eq!(own["fills"]["1"]["dispute"]["stage"], "asked");
    assert_eq!(
        [&own["fills"]["2"], &own["tape"]["2"], &all["register"]["2"]].map(|row| &row["cancelled"]),
        [true; 3]
    );
    assert_has(
        &all["disputes"]["1"]["trade"],
        json!({"buyer": "PT1", "cash": "2097867.40", "aggressor": null}),
    );
    assert_eq!(all["disputes"]["1"]["open"], true);
    assert_has(&own["books"][BTP], json!({"bids": [], "asks": []}));
    assert_eq!(
        [rig.rows(CASH, firm("MM1"), "quotes"), rig.rows(CASH, firm("PT2"), "fills")],
        [json!({}), json!({})]
    );
    let dealer = rig.everything(REPO, firm("DL1"));
    assert_has(&dealer["credit"]["DL4"], json!({"limit": 50_000_000}));
    assert_has(&dealer["matches"]["1"], json!({"stage": "pending"}));
    assert_has(&dealer["collateral"]["1"], json!({"stage": "due", "qty": 5_000_000}));
    // Seven days at 2% on ACT/360.
    assert_has(&dealer["fills"]["1"], json!({"cash": "5000000.00", "end_cash": "5001944.44"}));

    rig.send(CASH, "MM1", json!({"op": "dispute", "trade": 1}));
    assert_has(rig.journaled(CASH).last().unwrap(), json!({"user": "mm1", "request": 2}));
    assert_has(&rig.rows(CASH, firm("PT1"), "fills")["1"], json!({"cancelled": true, "cause": "agreed"}));
    rig.skip_to(CASH, "2027-03-08T10:00:00+01:00".parse().unwrap());
    assert_eq!(rig.rows(CASH, firm("PT1"), "fills"), json!({}));
}

#[test]
fn the_public_goes_on_where_it_was_and_gets_no_snapshot_early() {
    let rig = Rig::new();
    rig.quote(CASH, "MM1", BTP, ["103.60", "103.70"]);
    rig.buy(CASH, "PT1", BTP, "103.70");
    rig.skip_to(CASH, time("11:00:00"));
    rig.quote(CASH, "MM1", BTP, ["103.60", "103.75"]);
    rig.buy(CASH, "PT1", BTP, "103.75");

    let rig = rig.restart(time("11:05:00"));
    let rows = rig.everything(CASH, Public);
    assert_eq!((keys(&rows["tape"]), &rows["books"][BTP]["asks"][0]["price"]), (vec!["1"], &json!("103.70")));
    assert!(!rows.to_string().contains("\"103.75\""));
    // Now the first snapshot is the old one.
    let rig = rig.restart(time("11:18:00"));
    let rows = rig.everything(CASH, Public);
    assert_eq!(
        (keys(&rows["tape"]), &rows["books"][BTP]["last"]["price"]),
        (vec!["1", "2"], &json!("103.75"))
    );
}
