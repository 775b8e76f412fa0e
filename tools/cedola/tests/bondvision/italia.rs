//! BondVision Italia: hours, requests of each kind, last looks, splits and cancellations.

use cedola_protocol::Side::{Buy, Sell};

use crate::*;

fn split(client: &mut Member, trade: u64, shares: &[(&str, u64)]) -> String {
    let shares: Vec<_> =
        shares.iter().map(|&(name, qty)| Share { account: of(name), qty: Qty(qty) }).collect();
    client.ask(Split { trade, shares: Group::new(&shares), ..Default::default() })
}

/// CL1 buys 5 million of the BTP from DL1.
fn buy(client: &mut Member, dealer: &mut Member, id: u64, price: &str) {
    request(client, outright(id), &["DL1"], &[leg(BTP, Buy, 5)]);
    offer(dealer, ("CL1", id), &[price]);
    client.must(accept(id, "DL1"));
}

#[test]
fn a_day_runs_from_the_pre_market_to_the_last_allocation() {
    let live = Live::at(TestVenue::of(&[ITALIA]), "2027-03-01T07:30:00+01:00");
    let [mut dealer, mut client] = live.members(["BIDL1", "BICL1"]);
    dealer.must(indication(BTP, "102", "102.1"));
    dealer.must(Serve { counterparty: Some(of("CL2")), serves: false, ..Default::default() });
    assert_eq!(page(&mut client, BTP, "asks"), json!([]));
    assert_eq!(try_request(&mut client, outright(1), &["DL1"], &[leg(BTP, Buy, 5)]), "order_in_pre_market");

    let live = live.restart_at("2027-03-01T08:00:00+01:00");
    let [mut dealer, mut other, mut client, mut stranger] =
        live.members(["BIDL1", "BIDL2", "BICL1", "BICL2"]);
    assert_eq!(pick(stranger.last("service"), "dealer serves"), json!(["DL1", false]));
    dealer.must(indication(BTP, "102", "102.1"));
    other.must(Indicate { named: false, ..indication(BTP, "102", "102.09") });
    assert_eq!(page(&mut client, BTP, "asks"), json!([["102.09", null], ["102.10", "DL1"]]));
    assert_eq!(page(&mut stranger, BTP, "asks"), json!([["102.09", null]]));
    assert_eq!(try_request(&mut stranger, outright(1), &["DL1"], &[leg(BTP, Buy, 5)]), "not_served");
    assert_eq!(try_request(&mut other, outright(1), &["DL1"], &[leg(BTP, Buy, 5)]), "role_may_not_request");
    assert_eq!(client.ask(indication(BTP, "102", "102.1")), "role_may_not_provide");
    // 30 days of 181 at 1.925 accrue 0.31906, so 5 million cost 5,120,953.00.
    buy(&mut client, &mut dealer, 1, "102.1");
    let fill = client.next("fill");
    assert_eq!(
        pick(&fill, "trade settlement cash counterparty"),
        json!([1, "2027-03-03", "5120953.00", "DL1"])
    );
    request(&mut client, outright(2), &["DL1"], &[leg(BTP, Buy, 5)]);
    offer(&mut dealer, ("CL1", 2), &["102.1"]);

    // The restart ends the open request, and the trade can still be split.
    let live = live.restart_at("2027-03-01T18:45:00+01:00");
    let [mut dealer, mut client, mut stranger] = live.members(["BIDL1", "BICL1", "BICL2"]);
    assert_eq!(
        [stages(&mut client, 2), stages(&mut dealer, 2)],
        [json!(["cancelled"]), json!(["cancelled"])]
    );
    assert_eq!(client.ask(accept(2, "DL1")), "unknown_request");
    assert_eq!(try_request(&mut client, outright(3), &["DL1"], &[leg(BTP, Buy, 5)]), "market_closed");
    let thirds = [("A", 1_666_667), ("B", 1_666_667), ("C", 1_666_666)];
    assert_eq!(split(&mut client, 1, &thirds[..2]), "amounts_do_not_add_up");
    assert_eq!(split(&mut stranger, 1, &thirds), "unknown_trade");
    assert_eq!(split(&mut dealer, 1, &thirds), "not_the_client");
    assert_eq!(split(&mut client, 1, &thirds), "accepted");
    // At 1.0241906 each, the first share is 1,706,984.6747 and the first two are 3,413,969.3495.
    for member in [&mut client, &mut dealer] {
        let shares = member.next("split")["shares"].as_array().unwrap().clone();
        let cash: Value = shares.iter().map(|share| share["cash"].clone()).collect();
        assert_eq!(cash, json!(["1706984.67", "1706984.68", "1706983.65"]));
    }
    check_audiences(&live, ITALIA, [("DL1", &mut dealer), ("CL1", &mut client), ("CL2", &mut stranger)]);

    let live = live.restart_at("2027-03-01T18:50:00+01:00");
    assert_eq!(split(&mut live.members(["BICL1"])[0], 1, &thirds), "market_closed");
    assert_eq!(replayed_trades(live, [ITALIA]), [1]);
}

#[test]
fn each_kind_of_request_trades_and_no_dealer_hears_of_another() {
    let live = start(&[ITALIA]);
    let mut members = live.members(["BIDL1", "BIDL2", "BIDL3", "BIDL4", "BICL1", "BICL2"]);
    let [first, second, third, unasked, client, bystander] = &mut members;
    let dealers = ["DL1", "DL2", "DL3"];

    ["DL5", "DL6"].iter().for_each(|code| live.says(&format!("participant {code} --role dealer"), &[]));
    let six = ["DL1", "DL2", "DL3", "DL4", "DL5", "DL6"];
    assert_eq!(try_request(client, outright(1), &six, &[leg(BTP, Buy, 5)]), "dealer_count");
    request(client, outright(1), &dealers, &[leg(BTP, Buy, 5)]);
    assert_eq!(pick(&second.next("rfq"), "requester asked collecting"), json!(["CL1", 3, false]));
    assert_eq!(try_request(client, outright(9), &dealers, &[leg(BTP, Sell, 5)]), "instrument_requested");
    offer(first, ("CL1", 1), &["102.131"]);
    offer(second, ("CL1", 1), &["102.122"]);
    offer(first, ("CL1", 1), &["102.111"]);
    third.must(RfqDecline { to: of("CL1"), id: 1, ..Default::default() });
    assert_eq!(bystander.ask(accept(1, "DL1")), "unknown_request");
    client.must(accept(1, "DL1"));
    assert_eq!(stages(first, 1), json!(["traded", "done"]));
    assert_eq!(stages(second, 1), json!(["traded_away", "done"]));
    assert_eq!(stages(third, 1), json!(["declined"]));

    // Less than the minimum only completes an order.
    let rest = [Leg { qty: Qty(200_000), ..leg(BTP, Buy, 0) }];
    assert_eq!(try_request(client, outright(2), &["DL1"], &rest), "below_minimum_trade_size");
    request(client, Rfq { completes: Some(1), ..outright(2) }, &["DL1"], &rest);
    client.must(RfqWithdraw { id: 2, ..Default::default() });
    assert_eq!(stages(first, 2), json!(["withdrawn"]));

    let switch = terms(3, RfqKind::Switch);
    assert_eq!(try_request(client, switch, &dealers, &[leg(BTP, Buy, 1), leg(BOT, Buy, 1)]), "wrong_legs");
    request(client, switch, &dealers, &[leg(BTP, Sell, 1), leg(BOT, Buy, 1)]);
    offer(second, ("CL1", 3), &["102.002", "2.202"]);
    client.must(accept(3, "DL2"));

    let wings = [leg(BOT, Sell, 1), leg(BTP, Buy, 2), leg(LONG_BTP, Sell, 1)];
    request(client, terms(4, RfqKind::Butterfly), &dealers, &wings);
    offer(third, ("CL1", 4), &["2.223", "102.103", "102.303"]);
    assert_eq!(client.ask(RfqAccept { legs: Group::new(&[1]), ..accept(4, "DL3") }), "invalid_leg");
    client.must(accept(4, "DL3"));

    let bespoke = Leg { start: Some(of("2027-03-10")), ..leg(LONG_BTP, Buy, 3) };
    request(client, terms(5, RfqKind::List), &dealers, &[leg(BTP, Sell, 3), bespoke]);
    offer(first, ("CL1", 5), &["102.001", ""]);
    offer(second, ("CL1", 5), &["101.992", "102.332"]);
    client.must(RfqAccept { legs: Group::new(&[1]), ..accept(5, "DL2") });
    client.must(accept(5, "DL1"));

    // Discounting the sixteen payments at 3.5% a year gives 102.609424 clean.
    request(client, Rfq { in_yield: true, ..outright(6) }, &["DL1"], &[leg(BTP, Buy, 1)]);
    offer(first, ("CL1", 6), &["3.5"]);
    client.must(accept(6, "DL1"));

    let spot = "2027-03-03";
    assert_eq!(
        all(client, "fill", "id side price counterparty settlement"),
        json!([
            [1, "buy", "102.111", "DL1", spot],
            [3, "sell", "102.002", "DL2", spot],
            [3, "buy", "2.202", "DL2", spot],
            [4, "sell", "2.223", "DL3", spot],
            [4, "buy", "102.103", "DL3", spot],
            [4, "sell", "102.303", "DL3", spot],
            [5, "buy", "102.332", "DL2", "2027-03-10"],
            [5, "sell", "102.001", "DL1", spot],
            [6, "buy", "102.609424", "DL1", spot],
        ])
    );
    never_heard(first, &["DL2", "DL3", "102.122", "102.002", "101.992", "102.332", "102.103"]);
    never_heard(second, &["DL1", "DL3", "102.131", "102.111", "102.001", "102.103"]);
    never_heard(third, &["DL1", "DL2", "102.111", "102.122", "102.002", "102.332"]);
    never_heard(unasked, &["CL1", "DL1"]);
    never_heard(bystander, &["CL1", "DL1"]);
    assert_eq!(live.venue.stored_in(ITALIA, "executable"), [] as [Value; 0]);
    check_audiences(&live, ITALIA, ["DL1", "DL2", "DL3", "DL4", "CL1", "CL2"].into_iter().zip(&mut members));
    assert_eq!(replayed_trades(live, [ITALIA]), [9]);
}

#[test]
fn a_lapsed_quote_trades_only_if_its_dealer_honours_it() {
    let live = start(&[ITALIA]);
    let [mut refuser, mut honourer, mut client] = live.members(["BIDL1", "BIDL2", "BICL1"]);
    request(&mut client, outright(1), &["DL1", "DL2"], &[leg(BTP, Buy, 5)]);
    offer_for(&mut refuser, ("CL1", 1), &["102.1"], Some(1));
    offer_for(&mut honourer, ("CL1", 1), &["102.2"], Some(1));
    for dealer in ["DL1", "DL2"] {
        assert_eq!(pick(&client.next("rfq_news"), "stage dealer"), json!(["lapsed", dealer]));
    }
    for (dealer, code, honours) in [(&mut refuser, "DL1", false), (&mut honourer, "DL2", true)] {
        client.must(accept(1, code));
        dealer.must(answer(("CL1", 1), honours));
    }
    assert_eq!(
        stages(&mut refuser, 1),
        json!(["lapsed", "last_look", "not_honoured", "traded_away", "done"])
    );
    assert_eq!(stages(&mut honourer, 1), json!(["lapsed", "last_look", "traded", "done"]));
    assert_eq!(all(&mut client, "fill", "price counterparty"), json!([["102.20", "DL2"]]));

    // A restart does not trade, even on a last look.
    request(&mut client, outright(2), &["DL1"], &[leg(BTP, Buy, 5)]);
    offer_for(&mut refuser, ("CL1", 2), &["102.1"], Some(1));
    assert_eq!(client.next("rfq_news")["stage"], "lapsed");
    client.must(accept(2, "DL1"));
    let live = live.restart_at(MORNING);
    assert_eq!(live.members(["BIDL1"])[0].ask(answer(("CL1", 2), true)), "unknown_match");
    assert_eq!(replayed_trades(live, [ITALIA]), [1]);
}

#[test]
fn a_trade_is_cancelled_by_consent_by_basis_point_value_or_by_an_incident() {
    let live = start(&[ITALIA]);
    let [mut dealer, mut client] = live.members(["BIDL1", "BICL1"]);
    for (id, price) in (1..).zip(["102.1", "102.529", "102.53", "102.1"]) {
        buy(&mut client, &mut dealer, id, price);
    }
    (1..=3).for_each(|trade| dispute(&mut client, trade));
    dispute(&mut dealer, 1);
    assert_eq!(client.next("fill_changed")["trade"], 1);

    // At 102.05 the BTP has a basis point value of 6.81019, and nearly eight years to run.
    let live = live.restart_at(MORNING);
    let disputed = live.json("status")[0]["segments"][0]["disputes"].as_array().unwrap().clone();
    let disputed: Value = disputed.iter().map(|it| pick(it, "trade in_time")).collect();
    assert_eq!(disputed, json!([[2, true], [3, true]]));
    let values = "--values 102.04,103,102.05,101,102.06";
    live.refuses("poll 2 --values 102.04,102.05,102.06", &["poll_size"]);
    live.refuses(&format!("poll 2 {values} --polled DL1"), &["party_polled"]);
    let arithmetic = ["fair value: 102.05", "7 × 6.81019", "gives 48 ticks", "the trade at 102.529 stands"];
    live.says(&format!("poll 2 {values} --polled DL2,DL3"), &arithmetic);
    live.says(&format!("poll 3 {values}"), &["the trade at 102.53 is cancelled"]);
    live.says(&format!("incident --from {MORNING} --exceptions 2"), &["trade_cancelled"]);
    let [mut dealer, mut client] = live.members(["BIDL1", "BICL1"]);
    for member in [&mut dealer, &mut client] {
        assert_eq!(all(member, "value_poll_result", "trade cancelled"), json!([[2, false], [3, true]]));
        assert_eq!(all(member, "fill_changed", "trade"), json!([[3], [4]]));
    }
    feed_shows(&live, ITALIA, |market| {
        market
            .instrument(of(BTP))
            .and_then(|it| it.statistics)
            .is_some_and(|it| it.last_price == of("102.529"))
    });
    assert_eq!(replayed_trades(live, [ITALIA]), [4]);
}
