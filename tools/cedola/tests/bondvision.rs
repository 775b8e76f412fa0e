//! The BondVision segments, through a real venue, real clients, its feeds and a SIGKILL.
//!
//! DL1 to DL4 are dealers and CL1 to CL3 clients. DL4 and CL2 are outside the central counterparty, and CL3 is
//! exempt from pre-trade transparency. The day is Monday 1 March 2027, so bonds settle on the 3rd.

mod audiences;
#[path = "bondvision/europe.rs"]
mod europe;
#[path = "bondvision/gcm.rs"]
mod gcm;
mod harness;
#[path = "bondvision/italia.rs"]
mod italia;

use std::net::Ipv4Addr;

use audiences::*;
use cedola_protocol::client::{Market, Subscriber};
use cedola_protocol::commands::*;
use cedola_protocol::*;
use harness::live::*;
use harness::*;
use serde_json::{Value, json};

const ITALIA: &str = "bondvision-italia";
const EUROPE: &str = "bondvision-europe";
const GCM: &str = "bondvision-gcm";
/// A BTP at 102.31.
const LONG_BTP: &str = "IT0005729931";
/// A bill, at a yield of 2.211.
const BOT: &str = "IT0005730681";

fn start(segments: &[&str]) -> Live {
    Live::at(TestVenue::of(segments), MORNING)
}

/// Gives a running segment its built-in profile, with one change.
fn change_profile(live: &Live, segment: &str, old: &str, new: &str) {
    let (profile, path) =
        (cedola_engine::builtin_profile(segment).unwrap(), live.venue.path().join("new.toml"));
    assert!(profile.contains(old), "{old}");
    std::fs::write(&path, profile.replace(old, new)).unwrap();
    live.says(&format!("profile @{} --segment {segment}", path.display()), &["accepted"]);
}

fn millions(count: u64) -> Qty {
    Qty(count * 1_000_000)
}

fn leg(instrument: &str, side: Side, size: u64) -> Leg {
    Leg { instrument: of(instrument), side, qty: millions(size), ..Default::default() }
}

fn codes(names: &[&str]) -> Vec<Code> {
    names.iter().map(|name| of(name)).collect()
}

/// Gives `accepted` or the reason.
fn try_request(client: &mut Member, terms: Rfq<'_>, dealers: &[&str], legs: &[Leg]) -> String {
    client.ask(Rfq { dealers: Group::new(&codes(dealers)), legs: Group::new(legs), ..terms })
}

fn terms(id: u64, kind: RfqKind) -> Rfq<'static> {
    Rfq { id, kind, ..Default::default() }
}

fn outright(id: u64) -> Rfq<'static> {
    terms(id, RfqKind::Outright)
}

#[track_caller]
fn request(client: &mut Member, terms: Rfq<'_>, dealers: &[&str], legs: &[Leg]) {
    assert_eq!(try_request(client, terms, dealers, legs), "accepted");
}

/// An empty price leaves a leg unquoted.
#[track_caller]
fn offer_for(dealer: &mut Member, (to, id): (&str, u64), prices: &[&str], live_seconds: Option<u32>) {
    let prices: Vec<_> = prices.iter().map(|price| price.parse().ok()).collect();
    dealer.must(RfqQuote { to: of(to), id, live_seconds, prices: Group::new(&prices), ..Default::default() });
}

#[track_caller]
fn offer(dealer: &mut Member, request: (&str, u64), prices: &[&str]) {
    offer_for(dealer, request, prices, None);
}

fn accept(id: u64, dealer: &str) -> RfqAccept<'static> {
    RfqAccept { id, dealer: of(dealer), ..Default::default() }
}

fn answer((to, id): (&str, u64), accept: bool) -> Answer {
    Answer { to: of(to), id, accept, ..Default::default() }
}

/// For 10 million on each side.
fn indication(instrument: &str, bid: &str, ask: &str) -> Indicate<'static> {
    let [bid, ask] = [bid, ask].map(|price| Some(QuoteSide::new(of(price), millions(10))));
    Indicate { instrument: of(instrument), id: 1, bid, ask, named: true, ..Default::default() }
}

/// One side of the Indicative Best Page, as this client sees it.
fn page(client: &mut Member, instrument: &str, side: &str) -> Value {
    client.client.send(AskPage { instrument: of(instrument), ..Default::default() }).unwrap();
    let page = client.next("page");
    page[side].as_array().unwrap().iter().map(|row| pick(row, "price dealer")).collect()
}

fn dispute(member: &mut Member, trade: u64) {
    member.must(Dispute { trade, ..Default::default() });
}

/// The stages of one request that a member has been told of.
fn stages(member: &mut Member, id: u64) -> Value {
    catch_up(member);
    let news = member.heard.iter().filter(|it| it["event"] == "rfq_news" && it["id"] == id);
    news.map(|it| it["stage"].clone()).collect()
}

/// These fields of each event of this kind that a member has been sent.
fn all(member: &mut Member, kind: &str, keys: &str) -> Value {
    catch_up(member);
    member.heard.iter().filter(|it| it["event"] == kind).map(|it| pick(it, keys)).collect()
}

#[track_caller]
fn never_heard(member: &mut Member, secrets: &[&str]) {
    catch_up(member);
    let heard = Value::from(member.heard.clone()).to_string();
    secrets.iter().for_each(|secret| assert!(!heard.contains(&format!("\"{secret}\"")), "{secret}"));
}

/// Joins a segment's feed late, and waits until it shows this.
#[track_caller]
fn feed_shows(live: &Live, segment: &str, is_so: impl Fn(&Market) -> bool) {
    let feed = live.server.addresses["feeds"].as_array().unwrap().iter().find(|it| it["segment"] == segment);
    let [destination, requests] =
        ["destination", "requests"].map(|key| of(feed.unwrap()[key].as_str().unwrap()));
    let mut feed = Subscriber::join(destination, requests, Ipv4Addr::LOCALHOST).unwrap();
    wait_until("the feed shows it", || {
        while feed.poll(|_, _| {}).unwrap() {}
        feed.subscription().is_current() && feed.market().phase().is_some() && is_so(feed.market())
    });
}

#[test]
fn init_gives_each_segment_dealers_and_clients_that_are_the_same_firms() {
    let venue = TestVenue::of(&[ITALIA, EUROPE, GCM]);
    for (segment, dealer, client) in [
        (ITALIA, "dealer", "end_user"),
        (EUROPE, "dealer", "end_user"),
        (GCM, "quote_provider", "quote_requester"),
    ] {
        let firms = |role| -> Value {
            let logins = venue.logins().iter().filter(|it| it["segment"] == segment && it["role"] == role);
            logins.map(|it| it["participant"].clone()).collect()
        };
        assert_eq!(firms(dealer), json!(["DL1", "DL2", "DL3", "DL4"]));
        assert_eq!(firms(client), json!(["CL1", "CL2", "CL3"]));
    }
    let live = Live::at(venue, MORNING);
    let thresholds = |market: &Market, isin| {
        let listing = market.instrument(of(isin))?.listing;
        Some((listing.liquid, listing.limits.pre_trade_ssti?))
    };
    feed_shows(&live, EUROPE, |market| {
        [BTP, "DE000BU2Z023", "ES00000128E2"].map(|isin| thresholds(market, isin))
            == [(true, 1), (true, 2), (false, 1)].map(|(liquid, ssti)| Some((liquid, millions(ssti))))
    });
    // A firm is stopped wherever it trades.
    live.says("suspend --participant DL1", &[ITALIA, EUROPE, GCM]);
    assert!(!live.server.log().contains("warning"), "{}", live.server.log());
}

#[test]
fn the_operator_admits_recognised_dealers_and_exempt_clients() {
    let live = start(&[EUROPE]);
    let apply = |rest: &str| {
        let terms = "--role dealer --lei 529900T8BM49AURSDO55 --settlement-account A1 --tested";
        live.says(&format!("apply NEW1 {terms} --category {rest}"), &["accepted"]);
    };
    for (terms, reason) in [("fund --recognised", "category_not_allowed"), ("eu_bank", "not_recognised")] {
        apply(terms);
        live.refuses("decide NEW1 --admit", &[reason]);
    }
    apply("eu_bank --recognised");
    live.says("decide NEW1 --admit", &["accepted"]);

    live.says("participant CB1 --role end_user --exempt", &["accepted"]);
    let file = live.venue.path().join("more.csv");
    std::fs::write(&file, "Member;Ruolo;Esente\nCB1;End user;sì\nCB2;client;sì\nAM1;End user;no\n").unwrap();
    let load = format!("load participants {} --dry-run", file.display());
    live.says(&load, &["exempt true, role end_user", "exempt false, role end_user", "1 unchanged"]);
}
