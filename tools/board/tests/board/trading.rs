//! The tables of a cash segment, for traders and supervisors.

use cedola_board::Viewer::{Public, Supervisor};
use cedola_board::{Cursor, Error};
use serde_json::{Value, json};

use crate::rig::*;

#[test]
fn each_viewer_has_its_own_segments_and_tables() {
    let rig = Rig::new();
    let kinds = |viewer| rig.board.segments(viewer).into_iter().map(|it| it.kind).collect::<Vec<_>>();
    assert_eq!(kinds(Public), ["cash", "repo", "bondvision"]);
    assert_eq!(kinds(firm("DL1")), ["repo", "bondvision"]);
    assert!(matches!(rig.board.changes(CASH, firm("DL1"), &mut Cursor::default()), Err(Error::Forbidden(_))));
    assert_eq!(keys(&rig.everything(CASH, Public)), ["books", "instruments", "notices", "segment", "tape"]);
    for (viewer, table) in
        [(Public, "participants"), (Public, "fills"), (firm("MM1"), "register"), (Supervisor, "quotes")]
    {
        assert!(matches!(rig.board.table(CASH, viewer, table), Err(Error::Forbidden(_))), "{table}");
    }
    assert!(matches!(rig.board.table(CASH, Supervisor, "nope"), Err(Error::NotFound(_))));

    let all = rig.everything(CASH, firm("MM1"));
    let methods = json!({"book": true, "mid_price": true, "registration": true, "rfq": false, "execution_phase": false, "click": false});
    assert_has(
        &all["segment"]["segment"],
        json!({"phase": "open", "until": time("17:30:00"), "settlement": "2027-03-03"}),
    );
    assert_has(
        &all["segment"]["segment"],
        json!({"time_zone": "Europe/Rome", "delayed": false, "methods": methods}),
    );
    assert_has(
        &all["instruments"][BTP],
        json!({"coupon": "4", "state": "trading", "reference_price": "103.68"}),
    );
    assert_has(&all["me"]["me"], json!({"role": "market_maker", "rights": ["quote", "order"]}));
    assert_eq!(
        all["participants"]["PT1"],
        json!({"participant": "PT1", "role": "price_taker", "suspended": false})
    );
    assert_eq!(keys(&rig.rows(CASH, Supervisor, "members")), ["MM1", "MM2", "PT1", "PT2"]);
}

#[test]
fn a_trade_reaches_its_parties_and_the_register_and_names_nobody_to_others() {
    let rig = Rig::new();
    rig.quote(CASH, "MM1", BTP, ["103.60", "103.70"]);
    let valued =
        rig.ask(CASH, firm("PT1"), &format!("value?instrument={BTP}&price=103.7&qty=2000000")).unwrap();
    // 108 of the period's 181 days have run by 3 March, so 1.19337 of a coupon of 2 has accrued.
    assert_has(&valued, json!({"settlement": "2027-03-03", "accrued": "1.19337", "cash": "2097867.40"}));
    let answer = rig.buy(CASH, "PT1", BTP, "103.70");
    let kinds: Vec<_> = answer["events"].as_array().unwrap().iter().map(|it| &it["event"]).collect();
    assert_eq!(kinds, ["accepted", "fill", "order_ended"]);

    let fill =
        json!({"side": "buy", "cash": valued["cash"], "yield_pct": valued["yield_pct"], "cancelled": false});
    assert_has(&rig.rows(CASH, firm("PT1"), "fills")["1"], fill);
    let maker = rig.everything(CASH, firm("MM1"));
    assert_has(&maker["fills"]["1"], json!({"participant": "MM1", "side": "sell"}));
    assert_has(
        &maker["quotes"][format!("{BTP}/book/1")]["ask"],
        json!({"price": "103.70", "qty": 3_000_000}),
    );
    let entry = json!({"buyer": "PT1", "seller": "MM1", "seq": answer["seq"], "excluded": false});
    assert_has(&rig.rows(CASH, Supervisor, "register")["1"], entry);

    let mut other = rig.everything(CASH, firm("PT2"));
    assert_eq!(
        other["books"][BTP]["asks"],
        json!([{"price": "103.70", "qty": 3_000_000, "yield_pct": valued["yield_pct"]}])
    );
    assert_has(&other["books"][BTP]["today"], json!({"trades": 1, "volume": 2_000_000}));
    assert_has(&other["tape"]["1"], json!({"price": "103.70", "cancelled": false}));
    other["participants"].take();
    assert!(!["MM1", "PT1"].iter().any(|code| other.to_string().contains(code)), "{other}");

    let chart = rig.ask(CASH, firm("PT2"), &format!("chart?instrument={BTP}")).unwrap();
    assert_eq!(
        [&chart["points"][0][1], &chart["points"][0][2], &chart["trades"][0][1]],
        ["103.60", "103.70", "103.70"]
    );
    let lines =
        |viewer| rig.board.blotter_csv(CASH, viewer).map(|text| text.lines().skip(1).collect::<String>());
    assert!(lines(firm("PT1")).unwrap().contains(&format!("{BTP},buy,2000000,103.70,")));
    assert!(lines(Supervisor).unwrap().contains(&format!("{BTP},PT1,MM1,2000000,103.70,")));
    assert_eq!(lines(firm("PT2")).unwrap(), "");
    assert!(matches!(lines(Public), Err(Error::Forbidden(_))));
}

#[test]
fn a_bill_is_quoted_in_yield_and_shown_with_its_price() {
    let rig = Rig::new();
    rig.quote(CASH, "MM1", BOT, ["2.10", "2.08"]);
    // 42 days to run: 100 / (1 + 0.0208 * 42 / 360).
    let ask = json!({"price": "2.08", "yield_pct": "2.08", "clean_price": "99.757920779"});
    assert_has(&rig.rows(CASH, firm("PT1"), "books")[BOT]["asks"][0], ask);
    let valued =
        rig.ask(CASH, Supervisor, &format!("value?instrument={BOT}&price=2.08&qty=2000000")).unwrap();
    assert_has(&valued, json!({"cash": "1995158.42", "clean_price": "99.757920779"}));
    rig.buy(CASH, "PT1", BOT, "2.08");
    assert_eq!(rig.rows(CASH, firm("PT1"), "fills")["1"]["cash"], "1995158.42");

    for query in [
        "price=1&qty=18446744073709551615",
        "price=-1&qty=1",
        "price=x&qty=1",
        "qty=1",
        "price=1&qty=1&start=2027-03-09",
    ] {
        let answer = rig.ask(CASH, Supervisor, &format!("value?instrument={BTP}&{query}"));
        assert!(matches!(answer, Err(Error::Invalid(_))), "{query}: {answer:?}");
    }
    assert!(matches!(rig.ask(CASH, Supervisor, "value?instrument=X&price=1&qty=1"), Err(Error::NotFound(_))));
    assert!(matches!(
        rig.ask(CASH, Public, &format!("value?instrument={BOT}&price=2&qty=1")),
        Err(Error::Forbidden(_))
    ));
}

#[test]
fn a_stream_gets_only_the_last_state_of_what_has_changed() {
    let (rig, cursor) = (Rig::new(), &mut Cursor::default());
    assert_eq!(rig.changes(CASH, firm("MM1"), cursor)["reset"], true);
    assert_has(&rig.changes(CASH, firm("MM1"), cursor), json!({"reset": null, "rows": {}}));
    (10..60).for_each(|cents| rig.quote(CASH, "MM1", BTP, [&format!("103.{cents}"), "103.70"]));
    let (rows, key) = (rig.changes(CASH, firm("MM1"), cursor)["rows"].take(), format!("{BTP}/book/1"));
    assert_eq!((keys(&rows), keys(&rows["books"])), (vec!["books", "quotes"], vec![BTP]));
    assert_eq!(
        [&rows["books"][BTP]["bids"][0]["price"], &rows["quotes"][&key]["bid"]["price"]],
        ["103.59"; 2]
    );
    rig.send(CASH, "MM1", json!({"op": "mass_cancel"}));
    assert_eq!(rig.changes(CASH, firm("MM1"), cursor)["rows"]["quotes"], json!({key: null}));
}

#[test]
fn disputes_end_in_a_cancellation_or_an_amendment_in_every_table() {
    let rig = Rig::new();
    rig.quote(CASH, "MM1", BTP, ["103.60", "103.70"]);
    rig.buy(CASH, "PT1", BTP, "103.70");
    rig.buy(CASH, "PT1", BTP, "103.70");
    rig.send(CASH, "PT1", json!({"op": "dispute", "trade": 1}));
    let dispute = &rig.rows(CASH, Supervisor, "disputes")["1"];
    assert_eq!([&dispute["open"], &dispute["trade"]["buyer"]], [&json!(true), &json!("PT1")]);
    assert_has(
        &rig.rows(CASH, firm("MM1"), "fills")["1"]["dispute"],
        json!({"stage": "asked", "counterparty": null}),
    );
    rig.operate(
        CASH,
        json!({"op": "poll", "trade": 1, "quotes": vec![json!({"bid": "103", "ask": "103.10"}); 3]}),
    );
    for code in ["PT1", "MM1"] {
        rig.send(CASH, code, json!({"op": "dispute", "trade": 2, "price": "103.65"}));
    }
    rig.operate(CASH, json!({"op": "amend_trade", "trade": 2, "price": "103.65"}));
    rig.operate(CASH, json!({"op": "exclude_trade", "trade": 2}));

    let (own, all) = (rig.everything(CASH, firm("PT1")), rig.everything(CASH, Supervisor));
    for rows in [&own["fills"], &all["register"]] {
        assert_has(&rows["1"], json!({"cancelled": true, "cause": "off_fair_value"}));
        assert_has(&rows["2"], json!({"cancelled": false, "price": "103.65", "cash": "2096867.40"}));
    }
    assert_eq!(
        [&own["fills"]["1"]["poll"]["purchase_limit"], &all["disputes"]["1"]["poll"]["purchase_limit"]],
        ["103.15"; 2]
    );
    assert_eq!(
        [&all["disputes"]["1"]["open"], &all["disputes"]["2"]["open"], &all["register"]["2"]["excluded"]],
        [false, false, true]
    );
    assert_eq!(
        [&own["tape"]["1"]["cancelled"], &own["tape"]["2"]["price"]],
        [&json!(true), &json!("103.65")]
    );
}

#[test]
fn registrations_and_mid_price_orders_are_their_owners_alone() {
    let rig = Rig::new();
    let terms = json!({"op": "register", "instrument": BTP, "id": 1, "side": "buy", "price": "103.70", "qty": 50_000_000, "counterparty": "MM1"});
    rig.send(CASH, "PT1", terms);
    let stage = |code| rig.rows(CASH, firm(code), "registrations")["1"]["stage"].take();
    assert_eq!(["PT1", "MM1", "MM2"].map(stage), [json!("waiting"), json!("your_turn"), Value::Null]);
    rig.send(CASH, "MM1", json!({"op": "reply", "registration": 1, "reply": "accept"}));
    assert_eq!(stage("PT1"), "accepted");

    let order = json!({"op": "mid_order", "instrument": BTP, "id": 3, "side": "buy", "price": "103.70", "qty": 50_000_000, "tif": "fas"});
    rig.send(CASH, "MM1", order);
    assert_eq!(keys(&rig.rows(CASH, firm("MM1"), "quotes")), [format!("{BTP}/mid_price/3")]);
    assert_eq!(rig.rows(CASH, firm("MM2"), "quotes"), json!({}));
    rig.quote(CASH, "MM2", BTP, ["103.64", "103.70"]);
    assert_eq!(rig.rows(CASH, firm("PT2"), "books")[BTP]["mid"], "103.67");
}

#[test]
fn notices_and_suspensions_reach_those_whom_they_are_for() {
    let rig = Rig::new();
    rig.operate(CASH, json!({"op": "notice", "text": "To \"all\" <b>members</b>"}));
    rig.operate(CASH, json!({"op": "notice", "participant": "PT1", "text": "Please call"}));
    rig.operate(CASH, json!({"op": "suspend", "participant": "PT2"}));
    rig.operate(CASH, json!({"op": "suspend", "all": true}));
    let texts = |viewer| {
        let rows = rig.rows(CASH, viewer, "notices");
        let rows = rows.as_object().unwrap().values().filter(|row| row["kind"] != "phase");
        let mut texts: Vec<_> = rows.map(|row| row["text"].as_str().unwrap().to_owned()).collect();
        texts.sort();
        texts
    };
    let [news, call, stop, all] = [
        "PT2 (price taker) is now suspended.",
        "Please call",
        "The whole segment is suspended until further notice.",
        "To \"all\" <b>members</b>",
    ];
    assert_eq!(texts(firm("PT1")), [news, call, stop, all]);
    assert_eq!(texts(firm("MM1")), [news, stop, all]);
    assert_eq!(texts(Public), [stop]);
    for (state, command) in
        [("suspended", json!({"op": "clock"})), ("trading", json!({"op": "resume", "all": true}))]
    {
        rig.operate(CASH, command);
        let rows = rig.everything(CASH, Public);
        assert_eq!(rows["instruments"][BTP]["state"], state);
        assert_eq!(rows["segment"]["segment"]["suspended"], state == "suspended");
    }
}
