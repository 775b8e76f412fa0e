//! The repo segment, through a real venue, real clients, its feed and a SIGKILL.
//!
//! DL4, DL5 and QR2 are outside the central counterparty. The day is Monday 1 March 2027.

mod audiences;
mod harness;

use audiences::*;
use cedola_protocol::commands::*;
use cedola_protocol::*;
use harness::live::*;
use harness::*;
use serde_json::{Value, json};

const SEGMENT: &str = "italy-repo";
const SPECIAL: &str = "IT0005607970-SN";
/// A BTP that pays no coupon in the first half of March.
const COLLATERAL: &str = BTP;

fn start() -> Live {
    Live::at(TestVenue::of(&[SEGMENT]), MORNING)
}

fn millions(count: u64) -> Qty {
    Qty(count * 1_000_000)
}

/// For 50 million on each side.
fn quote(contract: &str, bid: &str, ask: &str) -> Quote {
    let [bid, ask] = [bid, ask].map(|rate| Some(QuoteSide::new(of(rate), millions(50))));
    Quote { instrument: of(contract), id: 1, bid, ask, ..Default::default() }
}

fn sale(contract: &str, id: u64, rate: &str, size: u64) -> Order {
    let (instrument, price, qty) = (of(contract), of(rate), millions(size));
    Order { instrument, id, side: Side::Sell, price, qty, ..Default::default() }
}

fn answer(to: &str, id: u64, reason: Option<Ground>) -> Answer {
    Answer { to: of(to), id, accept: reason.is_none(), reason, ..Default::default() }
}

/// Asks to borrow 20 million for a week.
fn request(requester: &mut Member, id: u64, dealers: &[&str]) {
    let dealers: Vec<Code> = dealers.iter().map(|code| of(code)).collect();
    let legs = [Leg { instrument: of("GC-1W"), side: Side::Sell, qty: millions(20), ..Default::default() }];
    requester.must(Rfq { id, dealers: Group::new(&dealers), legs: Group::new(&legs), ..Default::default() });
}

fn offer(dealer: &mut Member, to: &str, id: u64, rate: &str) {
    dealer.must(RfqQuote { to: of(to), id, prices: Group::new(&[Some(of(rate))]), ..Default::default() });
}

fn table(member: &mut Member, topic: Topic, keys: &str) -> Value {
    member.rows(Inquire { topic, ..Default::default() }, keys)
}

fn time(value: &Value) -> i64 {
    of::<Timestamp>(value.as_str().unwrap()).0
}

const SECOND: i64 = 1_000_000_000;

#[test]
fn every_way_to_trade_reaches_its_parties_and_the_feed() {
    let live = start();
    let codes = ["DL1", "DL2", "DL3", "DL4", "QP1", "QR1"];
    let mut members = codes.map(|code| live.members([&format!("RP{code}")]).into_iter().next().unwrap());
    let [maker, taker, bystander, bilateral, provider, requester] = &mut members;

    // Cleared and anonymous: 10,000,000 × 2.01% × 1 / 360 is 558.33.
    maker.must(quote("GC-TN", "2.010", "1.990"));
    taker.must(sale("GC-TN", 2, "2.010", 10));
    let terms = "trade settlement end cash end_cash counterparty";
    let expected = json!([1, "2027-03-02", "2027-03-03", "10000000.00", "10000558.33", null]);
    assert_eq!(pick(&taker.next("fill"), terms), expected);
    assert_eq!(pick(&maker.next("fill"), terms), expected);
    assert_eq!(pick(&taker.next("collateral_news"), "stage side most"), json!(["due", "sell", 2]));
    let pledges = [Pledge { isin: of(COLLATERAL), qty: millions(10) }];
    let allocation = AllocateCollateral { trade: 1, securities: Group::new(&pledges), ..Default::default() };
    assert_eq!(maker.ask(allocation), "not_the_seller");
    taker.must(allocation);
    assert_eq!(maker.next("collateral")["securities"][0]["isin"], COLLATERAL);

    // Bilateral: one match is refused, and one accepted.
    maker.must(SetCredit { counterparty: of("DL4"), limit: Some(millions(30)), ..Default::default() });
    for (id, reason, stage) in [(3, Some(Ground::Credit), "refused"), (4, None, "accepted")] {
        bilateral.must(sale("GC-TN", id, "2.010", 5));
        assert_eq!(pick(&bilateral.next("match"), "stage counterparty"), json!(["pending", "DL1"]));
        maker.must(answer("DL4", id, reason));
        assert_eq!(bilateral.next("match")["stage"], stage);
    }
    assert_eq!(pick(&bilateral.next("fill"), "trade counterparty"), json!([2, "DL1"]));
    let exposures = table(maker, Topic::Exposures, "counterparty pending open limit");
    assert_eq!(exposures, json!([["DL4", 0, 5_000_000, 30_000_000]]));

    // By request: 20,000,000 × 2.02% × 7 / 360 is 7,855.56. It is public once the CCP has it.
    request(requester, 5, &["QP1", "DL1"]);
    assert_eq!(pick(&provider.next("rfq"), "requester asked"), json!(["QR1", 2]));
    offer(provider, "QR1", 5, "2.020");
    offer(maker, "QR1", 5, "2.030");
    requester.must(RfqAccept { id: 5, dealer: of("QP1"), ..Default::default() });
    assert_eq!(pick(&requester.next("fill"), "trade end_cash awaits_ccp"), json!([3, "20007855.56", true]));
    assert_eq!(pick(&maker.next("rfq_news"), "stage dealer"), json!(["traded_away", null]));
    assert_eq!(live.venue.stored_in(SEGMENT, "trade_published").len(), 2);
    live.says("ccp-confirm 3", &["trade_cleared"]);
    assert_eq!(provider.next("fill_cleared")["trade"], 3);

    // By registration.
    let (instrument, price, qty) = (of(SPECIAL), of("1.850"), millions(25));
    let counterparty = Some(of("DL1"));
    taker.must(Register {
        instrument,
        id: 6,
        side: Side::Sell,
        price,
        qty,
        counterparty,
        ..Default::default()
    });
    let registration = maker.next("registration")["registration"].as_u64().unwrap();
    maker.must(ReplyToRegistration { registration, reply: Reply::Accept, ..Default::default() });
    assert_eq!(pick(&taker.next("fill"), "trade method"), json!([4, "from_scratch"]));

    let open = table(maker, Topic::Repos, "trade end awaits_collateral");
    assert_eq!(open, json!([[1, "2027-03-03", false], [2, "2027-03-03", true], [4, "2027-03-04", false]]));
    assert_eq!(table(bystander, Topic::Repos, "trade"), json!([]));
    live.feed_shows(|market| {
        let volume = |name| market.instrument(of(name))?.statistics?.today.map(|today| today.volume);
        ["GC-TN", "GC-1W", SPECIAL].map(volume) == [15, 20, 25].map(|size| Some(millions(size)))
    });
    check_audiences(&live, SEGMENT, codes.into_iter().zip(&mut members));
    assert_eq!(replayed_trades(live, [SEGMENT]), [4]);
}

#[test]
fn a_late_joiner_has_the_contracts_the_rates_in_order_and_the_names() {
    let live = start();
    let [mut named, mut anonymous] = live.members(["RPDL1", "RPDL2"]);
    live.says(
        "contract BTP-BROKEN --isin BOND --start 2027-03-10 --end 2027-04-14 --form buy_sell_back",
        &[],
    );
    live.refuses("contract BTP-LONG --isin BOND --start 2027-03-10 --end 2036-01-15", &[SEGMENT]);
    // Sixty named quotes at 2.001 to 2.005 and 1.999 to 1.995, and one anonymous at a sixth level.
    for id in 0..60 {
        let (bid, ask) = (format!("2.00{}", 1 + id % 5), format!("1.99{}", 9 - id % 5));
        named.must(Quote { id, named: true, ..quote("GC-SN", &bid, &ask) });
    }
    anonymous.must(quote("GC-SN", "2.006", "1.999"));
    live.feed_shows(|market| {
        let Some(book) = market.instrument(of("GC-SN")) else { return false };
        if book.asks.first().is_none_or(|best| best.qty != millions(650)) || book.names.len() < 100 {
            return false;
        }
        let rates = |levels: &[Level]| levels.iter().map(|level| level.price).collect::<Vec<_>>();
        assert_eq!(rates(&book.bids), ["2.001", "2.002", "2.003", "2.004", "2.005"].map(of::<Price>));
        assert_eq!(rates(&book.asks), ["1.999", "1.998", "1.997", "1.996", "1.995"].map(of::<Price>));
        assert!(book.names.iter().all(|name| name.participant == of("DL1")));
        let ends = [0, 49, 50, 99].map(|place| book.names[place].price);
        assert_eq!(ends, ["2.001", "2.005", "1.999", "1.995"].map(of::<Price>));
        let contract = market.instrument(of("BTP-BROKEN")).unwrap().listing;
        assert_eq!((contract.start, contract.maturity), (Some(of("2027-03-10")), of("2027-04-14")));
        assert_eq!((contract.isin, contract.form), (Some(of(BTP)), Some(RepoForm::BuySellBack)));
        true
    });
    let parts = live.venue.stored_in(SEGMENT, "names");
    assert_eq!(parts.iter().map(|part| part["names"].as_array().unwrap().len()).max(), Some(10));
    named.must(MassCancel::default());
    live.feed_shows(|market| {
        market.instrument(of("GC-SN")).is_some_and(|book| book.bids.len() == 1 && book.names.is_empty())
    });
}

#[test]
fn a_kill_keeps_a_pending_match_and_the_lines_and_pulls_quotes_and_requests() {
    let live = start();
    let users = ["RPDL1", "RPDL4", "RPQR1"];
    let [mut maker, mut taker, mut requester] = live.members(users);
    maker.must(SetCredit { counterparty: of("DL5"), blocked: true, ..Default::default() });
    maker.must(quote(SPECIAL, "1.910", "1.890"));
    taker.must(sale(SPECIAL, 2, "1.910", 10));
    request(&mut requester, 3, &["DL1"]);
    offer(&mut maker, "QR1", 3, "2.020");
    live.says("status", &["pending matches: 1", "open requests for quote: 1"]);

    // Twenty minutes on, the match's first 120 seconds are long over.
    let again = "2027-03-01T09:20:00+01:00";
    let live = live.restart_at(again);
    let [mut maker, mut taker, mut requester] = live.members(users);
    assert_eq!(pick(maker.last("credit_line"), "counterparty blocked"), json!(["DL5", true]));
    let pending = taker.last("match");
    assert_eq!(pick(pending, "stage counterparty qty"), json!(["pending", "DL1", 10_000_000]));
    assert!(time(&pending["at"]) >= time(&json!(again)));
    assert_eq!(time(&pending["expires"]) - time(&pending["at"]), 120 * SECOND);
    assert_eq!(requester.last("rfq_news")["stage"], "cancelled");
    let accept = RfqAccept { id: 3, dealer: of("DL1"), ..Default::default() };
    assert_eq!(requester.ask(accept), "unknown_request");
    let status = &live.json("status")[0]["segments"][0];
    assert_eq!(pick(status, "quotes trades pending_matches open_requests"), json!([0, 0, 1, 0]));

    maker.must(answer("DL4", 2, None));
    assert_eq!(pick(&taker.next("fill"), "trade price qty"), json!([1, "1.91", 10_000_000]));
    assert_eq!(replayed_trades(live, [SEGMENT]), [1]);
}

#[test]
fn the_operator_sees_the_clocks_of_a_dispute_a_breach_and_an_incident() {
    let live = start();
    let [mut maker, mut taker] = live.members(["RPDL1", "RPDL2"]);
    for (id, rate) in [(2, "2.000"), (3, "2.500"), (4, "2.000")] {
        maker.must(quote("GC-1W", rate, "1.900"));
        taker.must(sale("GC-1W", id, rate, 20));
    }
    taker.must(Dispute { trade: 2, ..Default::default() });
    let asked = time(&taker.next("dispute")["at"]);
    let dispute = &live.json("status")[0]["segments"][0]["disputes"][0];
    assert_eq!(["reply_by", "decide_by"].map(|key| (time(&dispute[key]) - asked) / SECOND), [600, 3_600]);
    let printed = succeeds(&mut live.command("status"));
    assert!(printed.contains("reply by") && printed.matches(" left)").count() == 2, "{printed}");
    assert!(!printed.contains("is collateral"), "{printed}");

    let live = live.restart_at("2027-03-01T09:30:00+01:00");
    live.warns("the other party to trade 2 has not replied");
    live.says("status", &["(overdue)", " left)"]);
    // 20,000,000 × 0.5% × 7 / 360 is 1,944.44.
    live.says("poll 2", &["from trade 1", "its loss: 1944.44", "is cancelled"]);

    let live = live.restart_at("2027-03-01T11:30:00+01:00");
    live.warns("DL2 has missed the deadline for the collateral of trade 1");
    live.says("status", &["collateral of trade 1", "collateral of trade 3"]);
    live.says("disclose 1", &["counterparty=DL1"]);
    live.says("incident --from 2027-03-01T08:00:00Z --exceptions 1 --note outage", &["trade_cancelled"]);
    live.says(
        "status",
        &["Major Market Incident from 2027-03-01T08:00:00Z", "(outage); trades cancelled: 1"],
    );
    assert_eq!(replayed_trades(live, [SEGMENT]), [3]);
}

/// With `durability = "trades"`, a record waits for the disk if its command or any of its events is lasting.
#[test]
fn whatever_a_restart_keeps_waits_for_the_disk() {
    let set_up = [
        r#""op":"segment","profile":"italy-repo""#,
        r#""op":"instrument","isin":"IT0005607970","class":"BTP","coupon":"3.85","frequency":2,"maturity":"2035-02-01","reference_price":"100""#,
        r#""op":"contract","symbol":"GC","basket":"ITALY","term":"SN""#,
        r#""op":"participant","code":"A","role":"dealer""#,
        r#""op":"participant","code":"B","role":"dealer","ccp":false"#,
    ];
    let order = r#""op":"order","by":"B","id":2,"instrument":"GC","side":"sell","price":"2","qty":5000000,"tif":"fak""#;
    let day = [
        (
            false,
            r#""op":"quote","at":"2027-03-01T09:00:00Z","by":"A","id":1,"instrument":"GC","bid":{"price":"2","qty":50000000}"#,
        ),
        (true, r#""op":"credit","by":"A","counterparty":"B","limit":90000000"#),
        (true, order),
        (true, r#""op":"answer","by":"A","to":"B","id":2,"accept":false,"reason":"credit""#),
        (true, order),
        (true, r#""op":"clock","at":"2027-03-01T09:02:00Z""#),
        (
            false,
            r#""op":"rfq","by":"B","id":3,"dealers":["A"],"legs":[{"instrument":"GC","side":"buy","qty":5000000}]"#,
        ),
        (false, r#""op":"rfq_quote","by":"A","to":"B","id":3,"prices":["2"]"#),
        (true, r#""op":"rfq_accept","by":"B","id":3,"dealer":"A""#),
        (
            true,
            r#""op":"collateral","by":"B","trade":1,"securities":[{"isin":"IT0005607970","qty":5000000}]"#,
        ),
        (true, r#""op":"dispute","by":"B","trade":1"#),
        (true, r#""op":"credit","by":"A","counterparty":"B""#),
        (true, r#""op":"clock","at":"2027-03-01T11:02:00Z""#),
    ];
    let (mut segment, mut parser) = (cedola_engine::Segment::default(), scenario::Parser::default());
    let profile = |name: &str| Ok(cedola_engine::builtin_profile(name).unwrap().into());
    for (waits, line) in set_up.map(|line| (true, line)).into_iter().chain(day) {
        let (step, mut out) =
            (parser.parse(&format!("{{{line}}}"), profile).unwrap().unwrap(), record::Frames::default());
        segment.apply(&step.stamp, &step.command(), &mut out);
        assert!(out.iter().all(|bytes| events::Rejected::decode(bytes).is_err()), "{line}");
        assert_eq!(step.command().info().lasting || out.is_lasting(), waits, "{line}");
    }
}
