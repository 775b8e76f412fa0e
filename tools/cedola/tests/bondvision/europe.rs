//! BondVision Europe: the two phases, clicks, registration, publication and the mid.

use cedola_protocol::Side::{Buy, Sell};

use crate::*;

const NETHERLANDS: &str = "domestic-netherlands";
/// A Dutch bond at 98.26.
const DSL: &str = "NL0010071189";
const ILLIQUID: &str = "ES00000128E2";

fn execute(id: u64) -> RfqExecute<'static> {
    RfqExecute { id, ..Default::default() }
}

fn published(live: &Live) -> Value {
    live.venue
        .stored_in(EUROPE, "executable")
        .iter()
        .map(|it| pick(it, "side price qty averaged order"))
        .collect()
}

#[test]
fn quotes_are_indicative_until_the_execution_phase() {
    let live = start(&[EUROPE]);
    let mut members = live.members(["BEDL1", "BEDL2", "BECL1"]);
    let [first, second, client] = &mut members;
    request(client, outright(1), &["DL1", "DL2"], &[leg(BTP, Buy, 1)]);
    assert_eq!(first.next("rfq")["collecting"], true);
    offer_for(first, ("CL1", 1), &["102.101"], Some(1));
    assert_eq!(client.ask(accept(1, "DL1")), "not_executable");
    assert_eq!(first.next("rfq_news")["stage"], "lapsed");
    client.must(execute(1));
    assert_eq!(client.ask(accept(1, "DL1")), "quote_lapsed");
    client.must(RfqExtend { id: 1, ..Default::default() });
    offer(first, ("CL1", 1), &["102.111"]);
    client.must(accept(1, "DL1"));
    assert_eq!(stages(second, 1), json!(["executable", "extended", "traded_away", "done"]));

    // The venue takes the first quote within the limit.
    request(client, outright(2), &["DL1", "DL2"], &[leg(BTP, Sell, 1)]);
    offer(first, ("CL1", 2), &["101.991"]);
    client.must(RfqExecute { auto: true, limits: Group::new(&[Some(of("102"))]), ..execute(2) });
    offer(second, ("CL1", 2), &["102.002"]);
    let fills = json!([["102.111", "DL1"], ["102.002", "DL2"]]);
    assert_eq!(all(client, "fill", "price counterparty"), fills);
    never_heard(first, &["DL2", "102.002"]);
    never_heard(second, &["DL1", "102.101", "102.111", "101.991"]);
    check_audiences(&live, EUROPE, ["DL1", "DL2", "CL1"].into_iter().zip(&mut members));
    assert_eq!(replayed_trades(live, [EUROPE]), [2]);
}

#[test]
fn a_click_trades_within_the_range_if_the_dealer_accepts() {
    let live = start(&[EUROPE]);
    let mut members = live.members(["BEDL1", "BECL1", "BECL2"]);
    let [dealer, client, stranger] = &mut members;
    let to = codes(&["CL1"]);
    dealer.must(Indicate {
        min_qty: Some(millions(2)),
        to: Group::new(&to),
        ..indication(BTP, "102", "102.1")
    });
    assert_eq!(pick(&client.next("axe"), "dealer min_qty"), json!(["DL1", 2_000_000]));
    let click = |id, size| {
        let (dealer, instrument, price, qty) = (of("DL1"), of(BTP), of("102.1"), millions(size));
        Click { id, dealer, instrument, side: Buy, price, qty, ..Default::default() }
    };
    assert_eq!(stranger.ask(click(1, 2)), "no_inventory_quote");
    assert_eq!([1, 11].map(|size| client.ask(click(1, size))), ["outside_size_range"; 2]);
    for (id, accepts) in [(1, false), (2, true)] {
        client.must(click(id, 2));
        dealer.must(answer(("CL1", id), accepts));
    }
    assert_eq!(stages(client, 1), json!(["last_look", "not_honoured", "done"]));
    assert_eq!(all(client, "fill", "id method qty"), json!([[2, "click", 2_000_000]]));
    let order = json!(["buy", "102.10", 2_000_000, null, true]);
    assert_eq!(published(&live), json!([order, order]));
    never_heard(stranger, &["DL1", "CL1"]);
    check_audiences(&live, EUROPE, ["DL1", "CL1", "CL2"].into_iter().zip(&mut members));

    members[1].must(click(3, 2));
    let live = live.restart_at(MORNING);
    let [mut dealer, mut client] = live.members(["BEDL1", "BECL1"]);
    assert_eq!(stages(&mut client, 3), json!(["cancelled"]));
    assert_eq!(dealer.ask(answer(("CL1", 3), true)), "unknown_match");
    assert_eq!(client.ask(click(4, 2)), "no_inventory_quote");

    // The venue's own clock ends a click that its dealer leaves unanswered.
    change_profile(&live, EUROPE, "click_seconds = 10", "click_seconds = 1");
    dealer.must(indication(BTP, "102", "102.1"));
    client.must(click(5, 2));
    while client.next("rfq_news")["stage"] != "timed_out" {}
    assert_eq!(dealer.ask(answer(("CL1", 5), true)), "unknown_match");
    assert_eq!(replayed_trades(live, [EUROPE]), [1]);
}

#[test]
fn executable_quotes_are_published_averaged_or_waived() {
    let live = start(&[EUROPE]);
    let [mut first, mut second, mut client, mut exempt] = live.members(["BEDL1", "BEDL2", "BECL1", "BECL3"]);
    let mut quote =
        |(client, code): (&mut Member, &str), terms: Rfq<'_>, legs: &[Leg], prices: [&[&str]; 2]| {
            request(client, terms, &["DL1", "DL2"], legs);
            offer(&mut first, (code, terms.id), prices[0]);
            offer(&mut second, (code, terms.id), prices[1]);
            client.must(execute(terms.id));
        };
    // The size specific to the instrument is 1 million, and Large in Scale 5.
    quote((&mut client, "CL1"), outright(1), &[leg(BTP, Buy, 1)], [&["102.1"], &["102.2"]]);
    quote((&mut client, "CL1"), outright(2), &[leg(BTP, Sell, 3)], [&["102"], &["101.9"]]);
    quote((&mut client, "CL1"), outright(3), &[leg(BTP, Sell, 6)], [&["101.8"], &["101.7"]]);
    quote((&mut client, "CL1"), outright(4), &[leg(ILLIQUID, Buy, 1)], [&["94.2"], &["94.3"]]);
    let package = [leg(BTP, Buy, 1), leg(ILLIQUID, Sell, 1)];
    quote((&mut client, "CL1"), terms(5, RfqKind::Switch), &package, [&["102.3", "94"], &["102.4", "94.1"]]);
    quote((&mut exempt, "CL3"), outright(6), &[leg(BTP, Buy, 1)], [&["102.5"], &["102.6"]]);
    let expected = json!([
        ["sell", "102.10", 1_000_000, null, false],
        ["sell", "102.20", 1_000_000, null, false],
        ["buy", "101.95", null, 2, false],
    ]);
    assert_eq!(published(&live), expected);
    let shown = |market: &Market| {
        let bond = market.instrument(of(BTP));
        [Buy, Sell].map(|side| Some(bond?.last_executable(side, of(MORNING))?.price))
    };
    feed_shows(&live, EUROPE, |market| shown(market) == ["101.95", "102.2"].map(|price| Some(of(price))));
    let live = live.restart_at(MORNING);
    feed_shows(&live, EUROPE, |market| market.instrument(of(BTP)).is_some() && shown(market) == [None; 2]);
}

#[test]
fn a_trade_is_registered_only_under_a_waiver() {
    let live = start(&[ITALIA, EUROPE]);
    let [mut dealer, mut client, mut exempt, mut italian] =
        live.members(["BEDL1", "BECL1", "BECL3", "BICL1"]);
    let proposal = |isin: &str, price: &str, size| {
        let (instrument, price, qty, counterparty) = (of(isin), of(price), millions(size), Some(of("DL1")));
        Register { instrument, id: 1, side: Buy, price, qty, counterparty, ..Default::default() }
    };
    assert_eq!(italian.ask(proposal(BTP, "102", 50)), "no_registration");
    assert_eq!(client.ask(proposal(BTP, "102", 4)), "below_minimum_registration_size");
    client.must(proposal(BTP, "102", 5));
    client.must(proposal(ILLIQUID, "94", 1));
    exempt.must(proposal(BTP, "102", 1));
    for registration in 1..=3 {
        dealer.must(ReplyToRegistration { registration, reply: Reply::Accept, ..Default::default() });
    }
    let fills = json!([["CL1", 5_000_000], ["CL1", 1_000_000], ["CL3", 1_000_000]]);
    assert_eq!(all(&mut dealer, "fill", "counterparty qty"), fills);

    client.must(proposal(BTP, "102", 6));
    let live = live.restart_at(MORNING);
    let late = ReplyToRegistration { registration: 4, reply: Reply::Accept, ..Default::default() };
    assert_eq!(live.members(["BEDL1"])[0].ask(late), "unknown_registration");
    assert_eq!(replayed_trades(live, [ITALIA, EUROPE]), [0, 3]);
}

/// Waits until both segments' feeds have this mid of the Dutch bond.
#[track_caller]
fn mid_is(live: &Live, mid: Option<&str>) {
    for segment in [EUROPE, NETHERLANDS] {
        feed_shows(live, segment, |it| {
            it.instrument(of(DSL)).is_some_and(|it| it.supplied_mid == mid.map(of))
        });
    }
}

/// The median bid is 98.21 and the median ask 98.30.
fn make_mid(live: &Live) -> [Member; 3] {
    let mut dealers = live.members(["BEDL1", "BEDL2", "BEDL3"]);
    for (dealer, (bid, ask)) in
        dealers.iter_mut().zip([("98.1", "98.3"), ("98.25", "98.28"), ("98.21", "98.9")])
    {
        dealer.must(indication(DSL, bid, ask));
    }
    dealers
}

#[test]
fn a_domestic_segment_crosses_at_the_mid_of_three_dealers() {
    let live = start(&[NETHERLANDS, EUROPE]);
    let [mut seller, mut buyer] = live.members(["NLMM1", "NLPT1"]);
    for (member, side, limit) in [(&mut seller, Sell, "98"), (&mut buyer, Buy, "99")] {
        let (instrument, price, qty, tif) = (of(DSL), of(limit), millions(10), TimeInForce::FillAndStore);
        member.must(MidOrder { instrument, id: 1, side, price, qty, tif, ..Default::default() });
    }
    let [_first, _second, mut third] = make_mid(&live);
    assert_eq!(pick(&buyer.next("fill"), "price method"), json!(["98.255", "mid_price"]));
    mid_is(&live, Some("98.255"));
    let journal = live.venue.path().join("journal").join(NETHERLANDS);
    let supplies =
        json_lines(&succeeds(cedola().args(["journal", "dump", "--kind", "supply_mid"]).arg(journal)));
    let record = &live.venue.stored_in(EUROPE, "mid_price")[0]["seq"];
    assert_eq!(pick(&supplies[0], "price source source_record"), json!(["98.255", EUROPE, record]));

    third.must(Indicate { bid: None, ask: None, ..indication(DSL, "1", "2") });
    mid_is(&live, None);
    assert_eq!(replayed_trades(live, [NETHERLANDS, EUROPE]), [1, 0]);
}

#[test]
fn the_mid_is_withdrawn_at_a_suspension_a_restart_and_the_close() {
    let mut live = start(&[NETHERLANDS, EUROPE]);
    let instrument = format!("--instrument {DSL} --segment {EUROPE}");
    for subject in [&*instrument, "--participant DL3", &format!("--all --segment {EUROPE}")] {
        let dealers = make_mid(&live);
        mid_is(&live, Some("98.255"));
        live.says(&format!("suspend {subject} --note test"), &[]);
        mid_is(&live, None);
        live.says(&format!("resume {subject} --note test"), &[]);
        for dealer in dealers {
            dealer.client.logout().unwrap();
        }
    }
    let _dealers = make_mid(&live);
    mid_is(&live, Some("98.255"));
    live = live.restart_at(MORNING);
    mid_is(&live, None);

    // A new profile closes Europe, while the Dutch segment stays open.
    let _dealers = make_mid(&live);
    mid_is(&live, Some("98.255"));
    change_profile(&live, EUROPE, "\"18:45\"", "\"08:30\"");
    feed_shows(&live, EUROPE, |market| market.phase().is_some_and(|day| day.phase == Phase::Closed));
    mid_is(&live, None);
    assert_eq!(replayed_trades(live, [NETHERLANDS, EUROPE]), [0, 0]);
}
