//! GCM: repo by request, clearing, and the fair value from the interdealer segment.

use cedola_protocol::Side::{Buy, Sell};

use crate::*;

const INTERDEALER: &str = "italy-repo";

/// CL1 borrows 20 million from DL1.
fn borrow(client: &mut Member, dealer: &mut Member, id: u64, contract: &str, rate: &str) {
    request(client, outright(id), &["DL1"], &[leg(contract, Sell, 20)]);
    offer(dealer, ("CL1", id), &[rate]);
    client.must(accept(id, "DL1"));
}

#[test]
fn a_repo_stands_once_the_agent_and_the_central_counterparty_take_it() {
    let live = start(&[GCM]);
    let mut members = live.members(["BGDL1", "BGDL4", "BGCL1"]);
    let [dealer, bilateral, client] = &mut members;

    // With no dealer named, it goes to those with an indicative quote. 20,000,000 × 2.02% × 7 / 360 is 7,855.56.
    dealer.must(indication("GC-1W", "2.02", "1.98"));
    request(client, outright(1), &[], &[leg("GC-1W", Sell, 20)]);
    offer(dealer, ("CL1", 1), &["2.02"]);
    client.must(accept(1, "DL1"));
    assert_eq!(pick(&client.next("fill"), "end_cash awaits_ccp"), json!(["20007855.56", true]));
    borrow(client, dealer, 2, "TRIPARTY-1W", "2.03");
    borrow(client, dealer, 3, "GC-1M", "2.04");

    let list = terms(4, RfqKind::List);
    let twice = [leg("GC-1W", Buy, 5), leg("GC-1W", Buy, 5)];
    assert_eq!(try_request(client, list, &["DL4"], &twice), "duplicate_leg");
    assert_eq!(try_request(client, list, &["DL4"], &[twice[0]; 31]), "wrong_legs");
    request(client, list, &["DL4"], &[twice[0], leg("IT0005607970-1W", Sell, 5)]);
    offer(bilateral, ("CL1", 4), &["1.97", "1.91"]);
    client.must(accept(4, "DL4"));
    let (instrument, price, qty, counterparty) = (of("GC-1W"), of("2"), millions(5), Some(of("DL4")));
    client.must(Register { instrument, id: 5, side: Buy, price, qty, counterparty, ..Default::default() });
    bilateral.must(ReplyToRegistration { registration: 1, reply: Reply::Accept, ..Default::default() });
    assert_eq!(all(bilateral, "fill", "trade awaits_ccp"), json!([[4, false], [5, false], [6, false]]));
    never_heard(bilateral, &["DL1"]);
    check_audiences(&live, GCM, ["DL1", "DL4", "CL1"].into_iter().zip(&mut members));
    let tri_party = "contract TP-BSB --basket TRIPARTY --term 1W --reference-price 2 --form";
    live.refuses(&format!("{tri_party} buy_sell_back"), &["classic_only"]);
    live.says(&format!("{tri_party} classic"), &["accepted"]);

    // Those that are refused were never public.
    let live = live.restart_at(MORNING);
    live.says("ccp-confirm 1", &["trade_cleared"]);
    live.says("cancel-trade --trade 2 --cause agent_rejected", &["trade_cancelled", "agent_rejected"]);
    live.says("cancel-trade --trade 3 --cause ccp_refused", &["trade_cancelled"]);
    let [mut client] = live.members(["BGCL1"]);
    let told = all(&mut client, "fill_changed", "trade cause");
    assert_eq!(told, json!([[2, "agent_rejected"], [3, "ccp_refused"]]));
    assert_eq!(live.venue.stored_in(GCM, "trade_published"), [] as [Value; 0]);
    assert_eq!(live.venue.stored_in(GCM, "trade_corrected"), [] as [Value; 0]);

    // This venue has no interdealer segment, so the operator gives the rate. A low one is against the buyer.
    [4, 6].into_iter().for_each(|trade| dispute(&mut client, trade));
    live.says("poll 4 --fair-rate 2.5", &["fair rate: 2.50, as given", "the purchase at 1.97 is cancelled"]);
    let sourced = "poll 6 --fair-rate 2.5 --source elsewhere --source-trade 9";
    live.says(sourced, &["from trade 9 of elsewhere", "the purchase at 2.00 stands"]);
    live.says(&format!("incident --from {MORNING} --exceptions 1,5"), &["trade_cancelled"]);
    let told = all(&mut client, "fill_changed", "trade cause");
    assert_eq!(told.as_array().unwrap()[2..], [json!([4, "off_fair_value"]), json!([6, "incident"])]);
    assert_eq!(replayed_trades(live, [GCM]), [6]);
}

#[test]
fn the_fair_rate_is_that_of_the_last_large_interdealer_trade_before() {
    let live = start(&[INTERDEALER, GCM]);
    let [mut maker, mut taker, mut dealer, mut client] = live.members(["RPDL1", "RPDL2", "BGDL1", "BGCL1"]);
    let mut interdealer = |contract: &str, rate: &str, size| {
        let (instrument, price, qty) = (of(contract), of(rate), millions(size));
        let bid = Some(QuoteSide::new(price, millions(50)));
        maker.must(Quote { instrument, id: 1, bid, ..Default::default() });
        taker.must(Order { instrument, id: 2, side: Sell, price, qty, ..Default::default() });
        taker.next("fill");
    };
    interdealer("GC-1W", "1.9", 10);
    interdealer("GC-1W", "2", 5);
    interdealer("GC-1W", "2.2", 4);
    interdealer("GC-2W", "2.3", 10);
    for (id, contract, rate) in [(1, "GC-1W", "2.5"), (2, "GC-1W", "2.501"), (3, "GC-1M", "2.6")] {
        borrow(&mut client, &mut dealer, id, contract, rate);
        live.says(&format!("ccp-confirm {id} --segment {GCM}"), &[]);
        dispute(&mut client, id);
    }
    interdealer("GC-1W", "2.4", 10);

    let live = live.restart_at(MORNING);
    let poll = |words: &str| format!("poll {words} --segment {GCM}");
    live.refuses(&poll("1 --fair-rate 1"), &["looks the fair rate up in italy-repo"]);
    live.refuses(&poll("9"), &["unknown_trade"]);
    live.says(&poll("1"), &["fair rate: 2.00, from trade 2 of italy-repo", "the sale at 2.50 stands"]);
    live.says(&poll("2"), &["the sale at 2.501 is cancelled"]);
    // Nothing like it has traded there, so dealers are polled.
    live.refuses(&poll("3"), &["poll_size"]);
    live.says(&poll("3 --quotes 2.1/2,2.11/2,2.12/2"), &["2.11, the mean of 3 quotes", "stands"]);

    let journal = live.venue.path().join("journal").join(GCM);
    let polls = json_lines(&succeeds(cedola().args(["journal", "dump", "--kind", "poll"]).arg(journal)));
    let sources: Vec<_> = polls.iter().map(|it| pick(it, "trade source source_trade")).collect();
    assert_eq!(
        sources[1..4],
        [json!([1, INTERDEALER, 2]), json!([2, INTERDEALER, 2]), json!([3, null, null])]
    );
    assert_eq!(replayed_trades(live, [GCM]), [3]);
}

#[test]
fn a_source_of_fair_values_that_cannot_be_is_named() {
    let venue = TestVenue::of(&[INTERDEALER, ITALIA, GCM]);
    let config = std::fs::read_to_string(venue.path().join("venue.toml")).unwrap();
    let config = config.replace("fair_value_from = \"italy-repo\"\n", "");
    for (target, source, cause) in [
        (GCM, "italy-cash", "there is no segment `italy-cash`"),
        (GCM, GCM, "its own trades"),
        (GCM, ITALIA, "a segment that trades repo"),
        (INTERDEALER, GCM, "needs `interdealer = true`"),
        (ITALIA, INTERDEALER, "needs `interdealer = true`"),
    ] {
        let profile = format!("profile = \"{target}\"\n");
        let with_source = format!("{profile}fair_value_from = \"{source}\"\n");
        venue.edit("venue.toml", |_| config.replace(&profile, &with_source));
        let error = fails(&mut venue.serve_command(MORNING));
        assert!(error.contains(cause) && error.contains("venue.toml, line"), "{error}");
    }
}
