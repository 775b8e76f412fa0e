//! The tables and questions of repo and BondVision.

use cedola_board::Error;
use cedola_board::Viewer::Supervisor;
use serde_json::{Value, json};

use crate::rig::*;

#[test]
fn a_bilateral_repo_goes_from_a_line_to_its_collateral() {
    let rig = Rig::new();
    rig.send(REPO, "DL1", json!({"op": "credit", "counterparty": "DL4", "limit": 50_000_000}));
    assert_has(&rig.rows(REPO, firm("DL1"), "credit")["DL4"], json!({"limit": 50_000_000}));
    rig.quote(REPO, "DL1", "GC-3M", ["2.05", "2"]);
    let ladder = rig.ask(REPO, firm("DL4"), "ladder?instrument=GC-3M").unwrap();
    assert_has(&ladder["asks"][0], json!({"price": "2.00", "firm": 0, "bilateral": 5_000_000}));
    let valued = rig.ask(REPO, firm("DL4"), "value?instrument=GC-3M&price=2&qty=5000000").unwrap();
    // 92 days at 2% on ACT/360.
    let terms = json!({"settlement": "2027-03-03", "end": "2027-06-03", "cash": "5000000.00", "end_cash": "5025555.56"});
    assert_has(&valued, terms.clone());

    rig.buy(REPO, "DL4", "GC-3M", "2");
    assert_has(
        &rig.rows(REPO, firm("DL1"), "matches")["1"],
        json!({"stage": "pending", "counterparty": "DL4"}),
    );
    assert_has(
        &rig.ask(REPO, firm("DL1"), "exposures").unwrap()["rows"][0],
        json!({"pending": 5_000_000, "open": 0}),
    );
    rig.send(REPO, "DL1", json!({"op": "answer", "to": "DL4", "id": 7, "accept": true}));
    let buyer = rig.everything(REPO, firm("DL4"));
    assert_has(&buyer["fills"]["1"], terms);
    assert_eq!((&buyer["matches"]["1"]["stage"], &buyer["credit"]), (&json!("accepted"), &json!({})));
    assert_has(&buyer["collateral"]["1"], json!({"stage": "due", "qty": 5_000_000, "securities": null}));

    // The bill is redeemed before the repo ends.
    let eligible = rig.ask(REPO, firm("DL1"), "collateral?trade=1").unwrap();
    assert_eq!(
        eligible["rows"].as_array().unwrap().iter().map(|it| &it["isin"]).collect::<Vec<_>>(),
        [BTP, ILLIQUID]
    );
    assert!(matches!(rig.ask(REPO, firm("DL2"), "collateral?trade=1"), Err(Error::NotFound(_))));
    rig.send(
        REPO,
        "DL1",
        json!({"op": "collateral", "trade": 1, "securities": [{"isin": BTP, "qty": 5_000_000}]}),
    );
    assert_eq!(rig.rows(REPO, firm("DL4"), "collateral")["1"]["securities"][0]["isin"], BTP);

    let mut third = rig.everything(REPO, firm("DL2"));
    third["participants"].take();
    assert!(!["DL1", "DL4"].iter().any(|code| third.to_string().contains(code)), "{third}");
}

#[test]
fn a_special_with_a_coupon_inside_is_valued_as_it_is_confirmed() {
    let rig = Rig::new();
    rig.quote(REPO, "DL1", "SPECIAL", ["1.90", "1.85"]);
    let valued = rig.ask(REPO, firm("DL2"), "value?instrument=SPECIAL&price=1.85&qty=5000000").unwrap();
    // 103.68 and 1.19337 accrued.
    assert_eq!(valued["cash"], "5243668.50");
    rig.buy(REPO, "DL2", "SPECIAL", "1.85");
    assert_has(&rig.rows(REPO, firm("DL2"), "fills")["1"], valued);
}

#[test]
fn a_dealer_sees_its_own_part_of_a_request_and_the_client_all_of_it() {
    let rig = Rig::new();
    let leg = json!({"instrument": BTP, "side": "buy", "qty": 2_000_000, "start": "2027-03-10"});
    rig.send(
        VISION,
        "CL1",
        json!({"op": "rfq", "id": 1, "dealers": ["DL1", "DL2", "DL4"], "in_yield": true, "legs": [leg]}),
    );
    for (dealer, rate) in [("DL1", "2.95"), ("DL2", "2.94")] {
        rig.send(VISION, dealer, json!({"op": "rfq_quote", "to": "CL1", "id": 1, "prices": [rate]}));
    }
    rig.send(VISION, "DL4", json!({"op": "rfq_decline", "to": "CL1", "id": 1}));
    let request = |code| rig.rows(VISION, firm(code), "requests")["CL1/1"].take();
    assert_eq!(keys(&request("CL1")["quotes"]), ["DL1", "DL2"]);
    assert_eq!(["CL1", "DL2", "DL4"].map(|code| request(code)["open"].take()), [true, true, false]);
    assert_eq!(request("CL2"), Value::Null);

    let question = format!("value?instrument={BTP}&price=2.95&qty=2000000&start=2027-03-10&in_yield=true");
    let valued = rig.ask(VISION, firm("CL1"), &question).unwrap();
    // 115 of the period's 181 days.
    assert_has(&valued, json!({"settlement": "2027-03-10", "accrued": "1.27072", "yield_pct": "2.95"}));
    rig.send(VISION, "CL1", json!({"op": "rfq_execute", "id": 1}));
    rig.send(VISION, "CL1", json!({"op": "rfq_accept", "id": 1, "dealer": "DL1"}));
    assert_has(&rig.rows(VISION, firm("CL1"), "fills")["1"], valued);
    let loser = request("DL2");
    let stages: Vec<_> = loser["news"].as_array().unwrap().iter().map(|news| &news["stage"]).collect();
    assert_eq!(
        (stages, &loser["open"]),
        (vec![&json!("executable"), &json!("traded_away"), &json!("done")], &json!(false))
    );
    assert!(
        !["DL1", "DL4", "2.95"].iter().any(|secret| loser.to_string().contains(&format!("\"{secret}\""))),
        "{loser}"
    );

    rig.skip_to(VISION, time("10:15:00"));
    assert_eq!(request("CL1"), Value::Null);
}

#[test]
fn an_axe_is_for_its_client_and_three_dealers_make_a_mid() {
    let rig = Rig::new();
    let side = |price| json!({"price": price, "qty": 5_000_000});
    for (dealer, to) in [("DL1", vec!["CL1"]), ("DL2", vec![]), ("DL4", vec![])] {
        let indication = json!({"op": "indicate", "instrument": BTP, "id": 1, "bid": side("103.60"), "ask": side("103.70"), "to": to});
        rig.send(VISION, dealer, indication);
    }
    assert_has(&rig.rows(VISION, firm("CL1"), "axes")["1"], json!({"dealer": "DL1"}));
    assert_eq!(rig.rows(VISION, firm("CL2"), "axes"), json!({}));
    let page = |code| rig.ask(VISION, firm(code), &format!("page?instrument={BTP}"));
    assert_eq!(["CL1", "CL2"].map(|code| page(code).unwrap()["bids"].as_array().unwrap().len()), [3, 2]);
    assert_eq!(keys(&rig.rows(VISION, firm("DL1"), "quotes")), [format!("{BTP}/click/1")]);
    let valued = rig.ask(VISION, Supervisor, &format!("value?instrument={BTP}&price=103.65&qty=1")).unwrap();
    assert_has(
        &rig.rows(VISION, firm("CL2"), "books")[BTP],
        json!({"mid": "103.65", "mid_yield": valued["yield_pct"]}),
    );
    rig.operate(VISION, json!({"op": "kill", "participant": "DL1"}));
    assert_eq!(
        [rig.rows(VISION, firm("CL1"), "axes"), rig.rows(VISION, firm("DL1"), "quotes")],
        [json!({}), json!({})]
    );
}
