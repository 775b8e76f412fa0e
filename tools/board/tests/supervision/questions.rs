//! Scores, surveillance, the official list, and the preview of an incident.

use super::*;

#[test]
fn a_maker_gets_only_its_own_figures() {
    let rig = Rig::new();
    rig.quote("MM1", "99.95", "100.05", 5_000_000);
    rig.quote("MM2", "99.90", "100.10", 5_000_000);
    rig.skip_to("10:00");
    let makers = |viewer| rig.ask(viewer, "making", &[]).unwrap()["makers"].take();
    assert_eq!(column(&makers(Viewer::Supervisor), "participant"), ["MM1", "MM2"]);
    let own = makers(Viewer::Trader(code("MM2")));
    assert_eq!(column(&own, "participant"), ["MM2"]);
    assert_eq!(column(&own[0]["bonds"], "isin"), [BTP]);
    assert_eq!(makers(Viewer::Trader(code("PT1"))), json!([]));

    let trader = Viewer::Trader(code("MM1"));
    for (viewer, question) in [(Viewer::Public, "making"), (trader, "surveillance"), (trader, "incident")] {
        assert!(matches!(rig.ask(viewer, question, &[]), Err(Error::Forbidden(_))), "{question}");
    }
}

#[test]
fn surveillance_catches_up_at_each_question() {
    let rig = Rig::new();
    let alerts = || column(&rig.ask(Viewer::Supervisor, "surveillance", &[]).unwrap()["alerts"], "pattern");
    rig.trade("buy", "100.10", 5_000_000);
    assert!(alerts().is_empty());
    rig.trade("sell", "100.10", 5_000_000);
    assert_eq!(alerts(), ["round_trip"]);
}

#[test]
fn the_public_gets_the_official_list_a_quarter_of_an_hour_after_the_close() {
    let mut rig = Rig::new();
    rig.open_office();
    rig.trade("buy", "100.10", 2_000_000);
    rig.trade("buy", "100.20", 6_000_000);
    // A trade in an illiquid bond is deferred for two days, so it is in no list today.
    let illiquid = rig.order("reassessed", json!({ "op": "limits", "instrument": BTP, "liquid": false }));
    assert_eq!(illiquid.unwrap()["accepted"], true);
    rig.trade("buy", "100.30", 2_000_000);
    let live = rig.ask(Viewer::Supervisor, "official-list", &[]).unwrap();
    // (100.10 × 2 + 100.20 × 6) / 8
    assert_eq!(
        (&live["rows"][0]["average"], &live["rows"][0]["volume"]),
        (&json!("100.175"), &json!(8_000_000))
    );

    rig.skip_to("17:40");
    let file = "italy-cash/2027-03-01/official-list/official-list.csv";
    eventually("the list is written", || rig.board.report_file(file).ok());
    let public = |pairs| rig.ask(Viewer::Public, "official-list", pairs);
    assert_eq!(public(&[]).unwrap(), json!({ "date": null, "rows": [] }));
    for date in [&[("date", "2027-03-01")], &[("date", "2199-12-31")]] {
        assert!(matches!(public(date), Err(Error::Forbidden(_))));
    }
    assert!(matches!(public(&[("date", "2027-02-26")]), Err(Error::NotFound(_))));

    rig.skip_to("17:45");
    assert_eq!(public(&[]).unwrap(), live);
}

#[test]
fn the_preview_of_an_incident_is_what_declaring_it_cancels() {
    let rig = Rig::new();
    for time in ["09:10", "09:20", "09:30"] {
        rig.skip_to(time);
        rig.trade("buy", "100.10", 2_000_000);
    }
    let from = "2027-03-01T09:15:00+01:00";
    let preview = |more: &[_]| rig.ask(Viewer::Supervisor, "incident", &[&[("from", from)], more].concat());
    let trades = |more: &[_]| column(&preview(more).unwrap()["rows"], "trade");
    assert_eq!(trades(&[]), [2, 3]);
    assert_eq!(trades(&[("until", "2027-03-01T09:25:00+01:00")]), [2]);
    assert_eq!(trades(&[("additions", "1"), ("exceptions", "2")]), [1, 3]);
    assert!(preview(&[]).unwrap()["rows"][0]["at"].as_str().unwrap().starts_with("2027-03-01T08:2"));
    invalid(preview(&[("until", "2027-03-01T09:00:00+01:00")]), "");

    let declared = rig.order("a fault in the network", json!({ "op": "incident", "from": from })).unwrap();
    let events = declared["events"].as_array().unwrap().iter();
    let cancelled = events.filter(|it| it["event"] == "trade_cancelled").map(|it| it["trade"].clone());
    assert_eq!(Vec::from_iter(cancelled), [2, 3]);
    assert!(trades(&[]).is_empty());
}
