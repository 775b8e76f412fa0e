//! What the public sees, and when.

use cedola_board::Viewer::Public;
use serde_json::json;

use crate::rig::*;

/// Every row and the chart, as one text.
fn public_text(rig: &Rig, instrument: &str) -> String {
    let chart = rig.ask(CASH, Public, &format!("chart?instrument={instrument}")).unwrap();
    format!("{}{chart}", rig.everything(CASH, Public))
}

#[test]
fn prices_and_trades_come_after_fifteen_minutes_and_in_their_order() {
    let rig = Rig::new();
    rig.skip_to(CASH, time("11:00:00"));
    rig.quote(CASH, "MM1", BTP, ["103.61", "103.73"]);
    rig.buy(CASH, "PT1", BTP, "103.73");
    rig.skip_to(CASH, time("11:10:00"));
    rig.quote(CASH, "MM1", BTP, ["103.52", "103.64"]);
    rig.operate(CASH, json!({"op": "cancel_trade", "trade": 1, "cause": "disorderly_market"}));

    rig.skip_to(CASH, time("11:14:00"));
    let early = public_text(&rig, BTP);
    assert!(!["\"103.61\"", "\"103.73\"", "\"103.52\""].iter().any(|price| early.contains(price)), "{early}");
    rig.skip_to(CASH, time("11:20:00"));
    let (rows, text) = (rig.everything(CASH, Public), public_text(&rig, BTP));
    assert_has(&rows["books"][BTP]["asks"][0], json!({"price": "103.73", "qty": 3_000_000}));
    assert_has(&rows["tape"]["1"], json!({"price": "103.73", "cancelled": false}));
    assert!(!["\"103.52\"", "MM1", "PT1"].iter().any(|secret| text.contains(secret)), "{text}");
    rig.skip_to(CASH, time("11:30:00"));
    let rows = rig.everything(CASH, Public);
    assert_eq!(
        (&rows["books"][BTP]["bids"][0]["price"], &rows["tape"]["1"]["cancelled"]),
        (&json!("103.52"), &json!(true))
    );
}

#[test]
fn the_close_does_not_give_the_last_trade_away() {
    let rig = Rig::new();
    rig.skip_to(CASH, time("17:25:00"));
    rig.quote(CASH, "MM1", BTP, ["103.61", "103.73"]);
    rig.buy(CASH, "PT1", BTP, "103.73");
    let yield_pct = rig.rows(CASH, firm("PT1"), "fills")["1"]["yield_pct"].take();
    rig.skip_to(CASH, time("17:31:00"));
    assert_eq!(rig.rows(CASH, firm("PT2"), "instruments")[BTP]["reference_price"], "103.73");
    assert_eq!(rig.rows(CASH, firm("PT2"), "books")[BTP]["asks"], json!([]));
    assert_eq!(rig.rows(CASH, Public, "segment")["segment"]["phase"], "closed");
    assert!(!public_text(&rig, BTP).contains("\"103.73\""));
    // The yield is still that of the day's own settlement.
    rig.skip_to(CASH, time("17:42:00"));
    assert_has(
        &rig.rows(CASH, Public, "books")[BTP]["asks"][0],
        json!({"price": "103.73", "yield_pct": yield_pct}),
    );
    rig.skip_to(CASH, time("17:46:00"));
    assert_eq!(rig.rows(CASH, Public, "instruments")[BTP]["reference_price"], "103.73");
}

#[test]
fn a_deferred_trade_waits_for_its_publication_also_across_a_restart() {
    let rig = Rig::new();
    rig.quote(CASH, "MM1", ILLIQUID, ["100.20", "100.30"]);
    rig.buy(CASH, "PT1", ILLIQUID, "100.30");
    let rig = rig.restart(time("12:00:00"));
    let tapes = || [firm("PT2"), Public].map(|viewer| rig.rows(CASH, viewer, "tape")["1"].is_object());
    assert_eq!(tapes(), [false, false]);
    assert_has(&rig.rows(CASH, Public, "books")[ILLIQUID], json!({"last": null, "today": null}));
    rig.skip_to(CASH, "2027-03-03T19:00:00+01:00".parse().unwrap());
    assert_eq!(tapes(), [true, false]);
    rig.skip_to(CASH, "2027-03-03T19:20:00+01:00".parse().unwrap());
    assert_eq!(tapes(), [true, true]);
}

#[test]
fn while_publication_is_suspended_only_members_have_the_book() {
    let rig = Rig::new();
    rig.quote(CASH, "MM1", BTP, ["103.60", "103.70"]);
    rig.operate(CASH, json!({"op": "publication", "instrument": BTP, "suspended": true}));
    let bid = |viewer| rig.rows(CASH, viewer, "books")[BTP]["bids"][0]["price"].clone();
    assert_eq!(bid(firm("PT1")), "103.60");
    rig.quote(CASH, "MM1", BTP, ["103.63", "103.70"]);
    rig.skip_to(CASH, time("11:00:00"));
    assert_eq!([bid(firm("PT1")), bid(Public)], [json!("103.63"), json!(null)]);
    assert!(!public_text(&rig, BTP).contains("\"103.63\""));
}
