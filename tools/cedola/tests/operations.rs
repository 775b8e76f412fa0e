//! The trading methods and the operator's controls, through a real venue, real clients and a SIGKILL.

mod harness;

use cedola_protocol::commands::*;
use cedola_protocol::*;
use harness::live::*;
use harness::*;
use serde_json::{Value, json};

fn quote(bid: &str, ask: &str) -> Quote {
    let [bid, ask] = [bid, ask].map(|price| Some(QuoteSide::new(of(price), Qty(50_000_000))));
    Quote { instrument: of(BTP), id: 1, bid, ask, ..Default::default() }
}

fn sale(price: &str) -> Order {
    Order {
        instrument: of(BTP),
        side: Side::Sell,
        price: of(price),
        qty: Qty(5_000_000),
        ..Default::default()
    }
}

fn dispute(trade: u64, price: Option<&str>) -> Dispute {
    Dispute { trade, price: price.map(of), ..Default::default() }
}

#[test]
fn mid_price_orders_and_registrations_trade_and_a_restart_ends_those_that_wait() {
    let live = Live::new();
    let [mut maker, mut seller, mut buyer] = live.members(["MM1", "PT1", "PT2"]);
    maker.must(quote("102.00", "102.05"));
    let mid = |side, price, millions: u64, tif| {
        let qty = Qty(millions * 1_000_000);
        MidOrder { instrument: of(BTP), id: 9, side, price: of(price), qty, tif, ..Default::default() }
    };
    seller.must(mid(Side::Sell, "102", 30, TimeInForce::FillAndStore));
    buyer.must(mid(Side::Buy, "103", 10, TimeInForce::FillOrKill));
    assert_eq!(pick(&seller.next("fill"), "method price left"), json!(["mid_price", "102.025", 20_000_000]));
    assert_eq!(seller.table(Topic::Quotes, "method qty"), json!([["mid_price", 20_000_000]]));

    let register = |counterparty: Option<&str>| Register {
        instrument: of(BTP),
        side: Side::Buy,
        price: of("102.03"),
        qty: Qty(10_000_000),
        counterparty: counterparty.map(of),
        ..Default::default()
    };
    let reply = |registration, reply, price: Option<&str>| ReplyToRegistration {
        registration,
        reply,
        price: price.map(of),
        ..Default::default()
    };
    buyer.must(register(Some("PT1")));
    assert_eq!(pick(&seller.next("registration"), "stage counterparty"), json!(["your_turn", "PT2"]));
    seller.must(reply(1, Reply::Counter, Some("102.04")));
    buyer.must(reply(1, Reply::Accept, None));
    buyer.must(register(None));
    assert_eq!(pick(&maker.next("registration"), "registration counterparty"), json!([2, null]));
    maker.must(reply(2, Reply::Accept, None));
    buyer.must(register(Some("PT1")));
    // Its answer comes once all before it is on the disk.
    live.says("notice Closing", &[]);

    let live = live.restart_at(MORNING);
    let [mut seller, mut buyer] = live.members(["PT1", "PT2"]);
    assert_eq!(seller.table(Topic::Quotes, "id"), json!([]));
    assert_eq!(seller.ask(reply(3, Reply::Accept, None)), "unknown_registration");
    let expected = json!([["mid_price", "102.025"], ["from_scratch", "102.04"], ["from_best", "102.03"]]);
    assert_eq!(buyer.table(Topic::Trades, "method price"), expected);
    assert_eq!(buyer.table(Topic::Instruments, "last_price"), json!([["102.03"]]));
}

#[test]
fn disputes_end_by_agreement_amendment_or_poll_across_a_restart() {
    let live = Live::new();
    live.says("limits --instrument BOND --reference-price 108", &["accepted as record"]);
    let [mut maker, mut taker] = live.members(["MM1", "PT1"]);
    maker.must(quote("107.15", "109"));
    (0..3).for_each(|_| taker.must(sale("107.15")));
    taker.must(dispute(1, None));
    assert_eq!(pick(&maker.next("dispute"), "trade stage counterparty"), json!([1, "asked", null]));
    maker.must(dispute(1, None));
    assert_eq!(pick(&taker.next("fill_changed"), "trade cause"), json!([1, "agreed"]));
    taker.must(dispute(2, Some("108")));
    maker.must(dispute(2, Some("108")));
    taker.must(dispute(3, None));
    live.says("status", &["amend-trade", "or a poll", "2027-03-01T08:35"]);

    let live = live.restart_at("2027-03-01T09:40:00+01:00");
    live.warns("the dispute over trade 3 is past its deadline");
    live.says("status", &["(overdue)"]);
    let [mut taker] = live.members(["PT1"]);
    live.says("disclose 3", &["counterparty=MM1"]);
    live.says("amend-trade 2 --price 108", &["trade_amended", "old_price=107.15"]);
    live.refuses("poll 3 --quotes 108/109,108.1/109.1", &["poll_size", "qty=2 qty_limit=3"]);
    // Without the first and the last, the means are 108.20 and 109.40, and half their spread is 0.60.
    live.says(
        "poll 3 --quotes 108.60/109.90/MM2,108.10/109.30,108.30/109.50 --quotes 107.90/109.00 --note phoned",
        &["fair value: 108.20 / 109.40", "limits: 107.60 / 110.00", "the sale at 107.15 is cancelled"],
    );
    assert_eq!(pick(&taker.next("poll_result"), "sale_limit cancelled"), json!(["107.60", true]));

    let live = live.restart_at(MORNING);
    let [mut taker] = live.members(["PT1"]);
    let expected = json!([["107.15", true], ["108.00", false], ["107.15", true]]);
    assert_eq!(taker.table(Topic::Trades, "price cancelled"), expected);
    assert_eq!(live.json("status")[0]["segments"][0]["disputes"], json!([]));
    live.feed_shows(|market| {
        let today = market.instrument(of(BTP)).unwrap().statistics.and_then(|sums| sums.today);
        today.is_some_and(|day| (day.trades, day.average) == (1, of("108")))
    });
    let polls = succeeds(cedola().args(["journal", "dump", "--kind", "poll"]).arg(live.venue.journal()));
    assert_eq!(pick(&json_lines(&polls)[1], "by note"), json!(["operator", "phoned"]));
}

#[test]
fn an_incident_cancels_its_period_with_additions_and_exceptions() {
    let live = Live::new();
    let [mut maker, mut taker] = live.members(["MM1", "PT1"]);
    maker.must(quote("102.00", "102.10"));
    let times = [(); 4].map(|()| {
        taker.must(sale("102"));
        taker.next("fill")["at"].as_str().unwrap().to_owned()
    });
    live.says(
        &format!("incident --from {} --additions 1 --exceptions 3 --note outage", times[2]),
        &["in_period=2 excepted=1 added=1", "trade_cancelled trade=1", "trade_cancelled trade=4"],
    );
    assert_eq!(maker.next("incident")["note"], "outage");
    live.says("cancel-trade --trade 2 --cause ccp_refused", &["trade_cancelled trade=2"]);
    live.feed_shows(|market| {
        let bond = market.instrument(of(BTP)).unwrap();
        bond.last_trade.is_none()
            && bond.statistics.and_then(|it| it.today).is_some_and(|day| day.trades == 1)
    });

    let live = live.restart_at(MORNING);
    let [mut maker] = live.members(["MM1"]);
    assert_eq!(maker.table(Topic::Trades, "cancelled"), json!([[true], [true], [false], [true]]));
    live.refuses("cancel-trade --trade 4 --cause disorderly_market", &["trade_already_cancelled"]);
}

#[test]
fn a_member_goes_from_application_to_exclusion() {
    let live = Live::new();
    let apply = "apply NEW --role market_maker --category eu_bank --lei 529900T8BM49AURSDO55 \
                 --settlement-account A1 --clearing-member CM --tested --capital";
    live.says(&format!("{apply} 20000000"), &["standing=applicant"]);
    let password = live.json("login add NEW NEW")[0]["password"].as_str().unwrap().to_owned();
    assert_eq!(live.login("NEW", &password).ask(sale("102")), "not_admitted");
    live.refuses("decide NEW --admit", &["capital_too_low", "qty=20000000 qty_limit=50000000"]);
    live.says(&format!("{apply} 60000000"), &[]);
    live.says("decide NEW --admit", &["standing=admitted"]);
    let mut member = live.login("NEW", &password);
    assert_eq!(member.ask(quote("102.00", "102.10")), "unknown_trader");
    live.says("short-code NEW --kind trader --code 7", &[]);
    let codes = ShortCodes { trader: 7, ..Default::default() };
    member.must(Quote { codes, ..quote("102.00", "102.10") });
    member.must(SetOwnLimits { max_qty: Some(Qty(10_000_000)), ..Default::default() });
    live.says("review NEW --capital 1000", &["recapitalise_by=2027-06-01"]);

    let live = live.restart_at(MORNING);
    live.warns("NEW has too little capital, and must raise it by 2027-06-01");
    live.says("makers", &["NEW", "review by 2028-03-01"]);
    let (mut member, [mut maker]) = (live.login("NEW", &password), live.members(["MM1"]));
    assert_eq!(member.ask(Quote { codes, ..quote("102.00", "102.10") }), "above_own_quantity");
    live.says("exclude NEW --note insolvent", &["standing=excluded"]);
    assert_eq!(pick(&maker.next("member_news"), "participant standing"), json!(["NEW", "excluded"]));
    maker.must(quote("102.00", "102.10"));
    live.says("close-out NEW --instrument BOND --side sell --qty 5000000", &["closing_out"]);
    member.must(Order { codes, ..sale("102") });
    assert_eq!(member.next("fill")["qty"], 5_000_000);
    live.says("suspend --participant PT1", &[]);
    live.says("suspend --participant PT2", &["warning: too few participants"]);
    live.warns("4 may trade");

    let live = live.restart_at(MORNING);
    live.warns("4 may trade");
    assert_eq!(live.login("NEW", &password).ask(sale("102")), "not_admitted");
    live.says("members", &["excluded", "suspended since 2027-03-01"]);
    assert_eq!(live.json("makers").len(), 4);
    assert_eq!(
        live.members(["MM1"])[0].table(Topic::Participants, "participant").as_array().unwrap().len(),
        6
    );
}

#[test]
fn hours_notices_and_wide_suspensions_reach_members_and_outlive_a_restart() {
    let live = Live::at(TestVenue::new(), "2027-03-01T07:35:00+01:00");
    let [mut maker] = live.members(["MM1"]);
    live.says("hours --open 2027-03-01T10:00:00+01:00 --close 2027-03-01T18:30:00+01:00", &["hours"]);
    assert_eq!(maker.next("hours")["open"], "2027-03-01T09:00:00Z");
    live.says("notice Late", &[]);
    live.says("notice Ring --participant MM1", &[]);
    assert_eq!([&maker.next("notice")["text"], &maker.next("private_notice")["text"]], ["Late", "Ring"]);
    live.says("limits --class BTP --min-trade 1000000", &["effective=2027-03-08"]);
    live.says("suspend --class BTP --expected-until 2027-03-01T11:00:00+01:00", &["suspended × "]);
    assert_eq!(
        pick(&maker.next("suspended"), "scope expected_until"),
        json!(["class", "2027-03-01T10:00:00Z"])
    );
    live.says("suspend --all", &[]);

    let live = live.restart_at(MORNING);
    live.says("status", &["pre_market", "class BTP is suspended", "the whole segment is suspended"]);
    live.feed_shows(|market| {
        market.hours().is_some_and(|hours| hours.close == of("2027-03-01T17:30:00Z"))
            && market.instruments().all(|it| it.listing.state == InstrumentState::Suspended)
    });
    let [mut maker] = live.members(["MM1"]);
    live.says("resume --all", &[]);
    assert_eq!(maker.ask(quote("102.00", "102.10")), "instrument_suspended");
    live.says("resume --class BTP", &[]);
    maker.must(quote("102.00", "102.10"));
}

#[test]
fn a_membership_command_acts_wherever_the_participant_is_known() {
    let live = Live::at(TestVenue::of(&["italy-cash", "domestic-spain", "domestic-uk"]), MORNING);
    for segment in ["italy-cash", "domestic-uk"] {
        live.says(&format!("participant BOTH --role price_taker --segment {segment}"), &[]);
    }
    live.says("exclude BOTH", &["italy-cash: member_news", "domestic-uk: member_news"]);
    assert_eq!(live.venue.stored_in("domestic-spain", "rejected"), [] as [Value; 0]);
    live.refuses("exclude NOBODY", &["unknown_participant"]);
    live.refuses("suspend --all", &["name one of the segments"]);
}

#[test]
fn every_command_has_help_and_a_bad_list_is_named() {
    let operator = |words: &[&str]| cedola().args(["operator", "nowhere"]).args(words).output().unwrap();
    for info in Command::ALL.iter().filter(|info| info.route == schema::Route::FromOperator) {
        let help = String::from_utf8(operator(&[info.name, "--help"]).stdout).unwrap().to_lowercase();
        // The entries of a text or of a plain list have no name of their own.
        for field in info.fields().iter().filter(|field| !["byte", "value"].contains(&&*field.name)) {
            let is_named =
                [field.name.replace('_', "-"), field.name.clone()].iter().any(|name| help.contains(name));
            assert!(is_named, "{}: {help}", field.name);
        }
    }
    let error = String::from_utf8(operator(&["poll", "1", "--quotes", "108,5/109,5"]).stderr).unwrap();
    assert!(error.contains("`108` is not BID/ASK[/BY]"), "{error}");
}
