//! The fifteen cash segments: their profiles, a venue of them and repo, and what passes between two.

mod harness;

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};

use cedola_engine::{BUILTIN_PROFILES, builtin_profile, check_profile};
use cedola_protocol::client::Client;
use cedola_protocol::commands::{Cancel, MidOrder, Order, Quote};
use cedola_protocol::events::{Event, Fill};
use cedola_protocol::{Qty, QuoteSide, Reason, Side, TimeInForce};
use harness::*;
use rustix::process::Signal;
use serde_json::{Value, json};

const ALL_OPEN: &str = "2027-03-01T10:00:00+01:00";
const BUND: &str = "DE0001102606";
const BOT: &str = "IT0005730681";
const SIZE: Qty = Qty(5_000_000);

/// Plays a bond's listing, a liquidity provider's quote and a price taker's order, and returns the events.
fn play(profile: &str, class: &str, at: &str) -> Vec<Value> {
    let side = |price| json!({"price": price, "qty": 5_000_000});
    let role = if profile == "italy-cash" { "market_maker" } else { "liquidity_provider" };
    let lines = [
        json!({"op": "segment", "profile": profile}),
        json!({"op": "instrument", "isin": BUND, "class": class, "coupon": 4, "maturity": "2035-06-07",
               "frequency": if class == "Gilt" { 2 } else { 1 }, "reference_price": 100}),
        json!({"op": "participant", "code": "A", "role": role}),
        json!({"op": "participant", "code": "B", "role": "price_taker"}),
        json!({"op": "quote", "at": at, "by": "A", "id": 1, "instrument": BUND, "bid": side(99), "ask": side(100)}),
        json!({"op": "order", "by": "B", "id": 1, "instrument": BUND, "side": "buy", "price": 100,
               "qty": 5_000_000, "tif": "fak"}),
    ];
    let output = run_with_input(cedola().args(["run", "-"]), lines.map(|line| format!("{line}\n")).concat());
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    json_lines(&String::from_utf8(output.stdout).unwrap())
}

fn field(events: &[Value], kind: &str, key: &str) -> Value {
    events.iter().find(|event| event["event"] == kind).map_or(Value::Null, |event| event[key].clone())
}

fn domestic_profiles() -> impl Iterator<Item = &'static str> {
    BUILTIN_PROFILES.iter().map(|(name, _)| *name).filter(|name| name.starts_with("domestic-"))
}

#[test]
fn every_domestic_profile_trades_in_its_currency_and_settles_after_its_lag() {
    assert_eq!(domestic_profiles().count(), 14);
    for profile in domestic_profiles() {
        // The trades are on Thursday 25 March 2027, before Good Friday, and on Tuesday 12 October.
        let (currency, before_easter) = match profile {
            "domestic-uk" => ("GBP", "2027-03-30"),
            "domestic-israel" => ("ILS", "2027-03-26"),
            "domestic-czech-republic" => ("CZK", "2027-03-31"),
            "domestic-hungary" => ("HUF", "2027-03-31"),
            _ => ("EUR", "2027-03-31"),
        };
        for (day, settlement) in [("2027-03-25", before_easter), ("2027-10-12", "2027-10-13")] {
            let events = play(profile, "Bond", &format!("{day}T10:00:00Z"));
            assert_eq!(field(&events, "trade", "settlement"), settlement, "{profile}");
            assert_eq!(field(&events, "listing", "currency"), currency);
            assert!(field(&events, "fill", "cash").is_string(), "{profile}: {events:?}");
        }
    }
}

#[test]
fn a_currency_does_not_settle_on_its_own_holidays() {
    for (profile, day, settlement) in [
        // Monday 3 May is a bank holiday, and a TARGET day.
        ("uk", "2027-04-30", "2027-05-04"),
        ("uk", "2027-05-03", "2027-05-04"),
        ("germany", "2027-04-29", "2027-05-03"),
        // Friday 1 May is the reverse.
        ("uk", "2026-04-30", "2026-05-01"),
        // Christmas falls on the weekend, and Monday and Tuesday stand in.
        ("uk", "2027-12-24", "2027-12-29"),
        // Monday 5 and Tuesday 6 July.
        ("czech-republic", "2027-07-02", "2027-07-08"),
        // Monday 15 March, and Whit Monday.
        ("hungary", "2027-03-11", "2027-03-16"),
        ("hungary", "2027-05-14", "2027-05-19"),
        // Monday 11 October is Yom Kippur.
        ("israel", "2027-10-08", "2027-10-12"),
        // The last day of T+2, and the first of T+1.
        ("spain", "2027-10-08", "2027-10-12"),
        ("spain", "2027-10-11", "2027-10-12"),
    ] {
        let events = play(&format!("domestic-{profile}"), "Bond", &format!("{day}T10:00:00Z"));
        assert_eq!(field(&events, "trade", "settlement"), settlement, "{profile} on {day}");
    }
}

#[test]
fn a_gilt_goes_ex_dividend_by_british_business_days() {
    // Monday 31 May is a bank holiday, so seven business days before the coupon of 7 June are 26 May, and
    // not 27 May. The period has 182 days: 2 × 170 / 182 on the 26th, and -2 × 11 / 182 on the 27th.
    for (day, accrued) in [("2027-05-25", "1.86813"), ("2027-05-26", "-0.12087")] {
        let found = field(&play("domestic-uk", "Gilt", &format!("{day}T10:00:00Z")), "fill", "accrued");
        assert!(found.as_str().unwrap().starts_with(accrued), "{found}");
    }
}

#[test]
fn each_segment_keeps_its_own_hours() {
    // In UTC, on a winter day: the first instant of trading, and the close.
    for (profile, first, before, close, last) in [
        ("domestic-austria", "07:00:00", "06:59:59", "16:30:00", "16:29:59"),
        ("domestic-czech-republic", "08:15:00", "08:14:59", "15:20:00", "15:19:59"),
        ("domestic-hungary", "07:45:00", "07:44:59", "15:45:00", "15:44:59"),
        ("domestic-israel", "07:30:00", "07:29:59", "15:30:00", "15:29:59"),
        ("domestic-slovakia", "07:45:00", "07:44:59", "16:00:00", "15:59:59"),
    ] {
        let trades =
            |time| !field(&play(profile, "Bond", &format!("2027-03-01T{time}Z")), "trade", "qty").is_null();
        assert_eq!([before, first, last, close].map(trades), [false, true, true, false], "{profile}");
    }
}

#[test]
fn a_bad_calendar_is_named_with_its_line() {
    let good = builtin_profile("domestic-uk").unwrap();
    for (from, to, cause) in [
        ("month = 8", "month = 13", "from 1 to 12"),
        ("nth = 1 ", "nth = 0 ", "`nth` is from"),
        ("\"monday\"", "\"sunday\"", "`sunday` is not a day from"),
        ("move_weekend_holidays = true", "settlement = {}", "of its own"),
        ("move_weekend_holidays", "moved", "unknown field `moved`"),
    ] {
        let error = check_profile(&good.replacen(from, to, 1)).unwrap_err();
        assert_eq!(error.line, 1 + good[..good.find(from).unwrap()].matches('\n').count(), "{error}");
        assert!(error.cause.contains(cause), "{error}");
    }
}

struct Member(Client);

impl Member {
    fn connect(venue: &TestVenue, server: &Server, user: &str) -> Self {
        Self(Client::connect(server.binary(), user, venue.password(user)).unwrap())
    }

    fn next<T>(&mut self, pick: impl Fn(Event<'_>) -> Option<T>) -> T {
        loop {
            if let Some(picked) = pick(self.0.receive(PATIENCE).unwrap().expect("an event in time")) {
                return picked;
            }
        }
    }

    fn answer(&mut self) -> Result<(), Reason> {
        self.next(|event| match event {
            Event::Accepted(_) => Some(Ok(())),
            Event::Rejected(rejected) => Some(Err(rejected.reason)),
            _ => None,
        })
    }

    fn queue_quote(&mut self, isin: &str, bid: &str, ask: &str, qty: Qty) {
        let [bid, ask] = [bid, ask].map(|price| Some(QuoteSide::new(price.parse().unwrap(), qty)));
        self.0
            .queue(Quote { instrument: isin.parse().unwrap(), id: 1, bid, ask, ..Default::default() })
            .unwrap();
    }

    fn quote(&mut self, isin: &str, bid: &str, ask: &str) -> Result<(), Reason> {
        self.queue_quote(isin, bid, ask, SIZE);
        self.answer()
    }

    fn fill(&mut self) -> Fill {
        self.next(|event| match event {
            Event::Fill(fill) => Some(fill),
            Event::Rejected(rejected) => panic!("{rejected:?}"),
            _ => None,
        })
    }

    /// Buys the whole of an offer that `maker` makes for the purpose.
    fn buy_from(&mut self, maker: &mut Self, isin: &str, price: &str) -> Fill {
        let (instrument, price) = (isin.parse().unwrap(), price.parse().unwrap());
        maker
            .0
            .send(Quote { instrument, id: 1, ask: Some(QuoteSide::new(price, SIZE)), ..Default::default() })
            .unwrap();
        maker.answer().unwrap();
        self.0.send(Order { instrument, side: Side::Buy, price, qty: SIZE, ..Default::default() }).unwrap();
        self.fill()
    }

    fn store_mid_order(&mut self, side: Side, limit: &str) {
        let (instrument, price, tif) =
            (BTP.parse().unwrap(), limit.parse().unwrap(), TimeInForce::FillAndStore);
        self.0
            .send(MidOrder { instrument, id: 7, side, price, qty: SIZE, tif, ..Default::default() })
            .unwrap();
        self.answer().unwrap();
    }
}

/// The ISIN and the reference price of each bond in a segment's file.
fn bonds(venue: &TestVenue, segment: &str) -> Vec<(String, String)> {
    let text = std::fs::read_to_string(venue.path().join(segment).join("instruments.csv")).unwrap();
    let mut rows =
        text.lines().filter(|line| !line.starts_with('#')).map(|line| line.split(',').collect::<Vec<_>>());
    let price = rows.next().unwrap().iter().position(|&name| name == "reference_price").unwrap();
    rows.map(|row| (row[0].into(), row[price].into())).collect()
}

#[test]
fn one_process_serves_every_segment_and_values_every_bond() {
    let venue = TestVenue::of(&[]);
    let server = venue.serve_at(ALL_OPEN);
    let mut connected = Vec::new();
    for segment in ["italy-cash"].into_iter().chain(domestic_profiles()) {
        let users = |role: &'static str| {
            let logins =
                venue.logins().iter().filter(move |it| it["segment"] == segment && it["role"] == role);
            logins.map(|login| Member::connect(&venue, &server, login["user"].as_str().unwrap()))
        };
        let mut makers: Vec<_> = users("market_maker").take(1).chain(users("liquidity_provider")).collect();
        assert_eq!(makers.len(), if segment == "italy-cash" { 1 } else { 2 });
        let mut taker = users("price_taker").next().unwrap();
        for (index, (isin, price)) in bonds(&venue, segment).iter().enumerate() {
            let turn = index % makers.len();
            let fill = taker.buy_from(&mut makers[turn], isin, price);
            assert_eq!((fill.trade, fill.unvalued), (index as u64 + 1, None), "{isin}");
            assert!(fill.cash.is_some(), "{isin}");
        }
        connected.push((makers, taker));
    }
    assert_eq!(venue.logins()[0]["segment"], "italy-cash");

    let status = std::fs::read_to_string(format!("/proc/{}/status", server.id())).unwrap();
    let heap_kib: u64 =
        status.split_once("RssAnon:").unwrap().1.split_whitespace().next().unwrap().parse().unwrap();
    assert!(heap_kib < 256 << 10, "{heap_kib} KiB");
    let entries = |path| std::fs::read_dir(path).unwrap().map(Result::unwrap);
    let files = entries(venue.path().join("journal")).flat_map(|segment| entries(segment.path()));
    let disk_bytes: u64 = files.filter_map(|file| file.metadata().ok()).map(|file| file.len()).sum();
    assert!(disk_bytes < 256 << 20, "{disk_bytes} bytes");
    server.stop(Signal::TERM);
}

#[test]
fn init_writes_only_the_segments_that_it_is_given() {
    let venue = TestVenue::of(&["Domestic-UK", "domestic-spain", "domestic-uk"]);
    let users: Vec<_> = venue.logins().iter().map(|login| login["user"].as_str().unwrap()).collect();
    assert_eq!(users, ["ESMM1", "ESLP1", "ESPT1", "GBMM1", "GBLP1", "GBPT1"]);
    assert!(!venue.path().join("italy-cash").exists());
    let refused = cedola()
        .args(["init", "--segment", "domestic-france"])
        .arg(venue.path().join("no"))
        .output()
        .unwrap();
    assert!(
        !refused.status.success() && String::from_utf8_lossy(&refused.stderr).contains("domestic-greece")
    );
}

#[test]
fn a_halt_in_one_segment_does_not_stop_another() {
    let venue = TestVenue::of(&["italy-cash", "domestic-germany"]);
    venue.edit("domestic-germany/instruments.csv", |text| text + BTP + ",,BTP,3.85,2,2035-02-01,102.05\n");
    let server = venue.serve();
    let [mut maker, mut taker, mut other_maker, mut other_taker] =
        ["MM1", "PT1", "DEMM1", "DEPT1"].map(|user| Member::connect(&venue, &server, user));
    // More than 5% above the reference price.
    taker.buy_from(&mut maker, BTP, "110");
    assert_eq!(maker.quote(BTP, "102", "103"), Err(Reason::InstrumentHalted));
    assert_eq!(other_taker.buy_from(&mut other_maker, BTP, "102.05").trade, 1);

    succeeds(&mut venue.operator(&["--segment", "italy-cash", "do", "suspend", "all=true", "note=test"]));
    assert!(maker.quote(BOT, "2.215", "2.205").is_err());
    assert_eq!(other_taker.buy_from(&mut other_maker, BTP, "102.05").trade, 2);
}

#[test]
fn a_flood_in_one_segment_does_not_stop_another() {
    const WINDOW: u64 = 5_000;
    let venue = TestVenue::of(&["italy-cash", "domestic-germany"]);
    let server = venue.serve();
    let [mut flooder, mut maker, mut taker] =
        ["MM1", "DEMM1", "DEPT1"].map(|user| Member::connect(&venue, &server, user));
    let (isin, price) = bonds(&venue, "domestic-germany").remove(0);
    let (is_over, answered) = (AtomicBool::new(false), AtomicU64::new(0));
    std::thread::scope(|scope| {
        // It always has thousands of quotes unanswered, and ends only after the other segment has traded.
        let flood = scope.spawn(|| {
            let mut sent = 0;
            while !is_over.load(Relaxed) {
                while sent < answered.load(Relaxed) + WINDOW {
                    flooder.queue_quote(BTP, ["102", "101.99"][sent as usize % 2], "102.1", SIZE);
                    sent += 1;
                }
                flooder.answer().unwrap();
                answered.fetch_add(1, Relaxed);
            }
        });
        let trading = scope.spawn(|| {
            for trade in 1..=5 {
                wait_until("the flood goes on", || {
                    answered.load(Relaxed) > trade * WINDOW || flood.is_finished()
                });
                assert_eq!(taker.buy_from(&mut maker, &isin, &price).trade, trade);
            }
            drop(flood);
        });
        let traded = trading.join();
        is_over.store(true, Relaxed);
        traded.unwrap();
    });
}

/// A venue whose German segment also lists a BTP and a BOT, and takes the mids of the Italian one.
fn venue_with_supplied_mids() -> TestVenue {
    let venue = TestVenue::of(&["italy-cash", "domestic-germany"]);
    let profile = builtin_profile("domestic-germany").unwrap().replace("\"book\"", "\"supplied\"");
    std::fs::write(venue.path().join("domestic-germany.toml"), profile).unwrap();
    venue.edit("venue.toml", |config| {
        config.replace("\"domestic-germany\"", "\"domestic-germany.toml\"\nmid_from = \"italy-cash\"")
    });
    venue.edit("domestic-germany/instruments.csv", |text| {
        format!("{text}{BTP},,BTP,3.85,2,2035-02-01,102.05\n{BOT},,BOT,0,0,2027-09-14,2.211\n")
    });
    venue
}

/// A venue, and the mids that its German segment should have published so far.
struct Mids<'a>(&'a TestVenue, Vec<Option<&'static str>>);

impl Mids<'_> {
    fn published(&self) -> Vec<Option<f64>> {
        let events = self.0.stored_in("domestic-germany", "mid_price");
        events.iter().map(|event| event["price"].as_str().map(|price| price.parse().unwrap())).collect()
    }

    #[track_caller]
    fn next_is(&mut self, price: Option<&'static str>) {
        self.1.push(price);
        wait_until("the mid changes", || self.published().len() >= self.1.len());
        let expected: Vec<_> = self.1.iter().map(|price| price.map(|price| price.parse().unwrap())).collect();
        assert_eq!(self.published()[..expected.len()], expected);
    }

    fn commands(&self) -> Vec<Value> {
        let journal = self.0.path().join("journal/domestic-germany");
        let text = succeeds(cedola().args(["journal", "export"]).arg(journal));
        let lines = text.lines().filter(|line| line.contains("\"supply_mid\""));
        lines.map(|line| serde_json::from_str(line).unwrap()).collect()
    }
}

#[test]
fn a_segment_crosses_at_the_mid_of_anothers_book() {
    let venue = venue_with_supplied_mids();
    let (server, mut mids) = (venue.serve(), Mids(&venue, Vec::new()));
    let [mut maker, mut seller, mut buyer] =
        ["MM1", "DELP1", "DEPT1"].map(|user| Member::connect(&venue, &server, user));
    seller.store_mid_order(Side::Sell, "102");
    buyer.store_mid_order(Side::Buy, "102.1");
    maker.quote(BTP, "102.00", "102.05").unwrap();
    mids.next_is(Some("102.025"));
    assert_eq!(buyer.fill().price, "102.025".parse().unwrap());

    // The same mid, and one of a bond that only the source lists, are not passed on.
    maker.quote(BTP, "101.99", "102.06").unwrap();
    maker.quote("IT0005323032", "99.70", "99.74").unwrap();
    // The widest spread is 0.50.
    maker.quote(BTP, "101.80", "102.30").unwrap();
    mids.next_is(Some("102.05"));
    maker.quote(BTP, "101.80", "102.31").unwrap();
    mids.next_is(None);
    maker.quote(BTP, "102.00", "102.20").unwrap();
    mids.next_is(Some("102.10"));
    for (depth, mid) in [("5500000", None), ("5000000", Some("102.10"))] {
        let limits = ["--segment", "italy-cash", "do", "limits", "note=test"];
        succeeds(
            venue.operator(&limits).args([format!("instrument={BTP}"), format!("mid_min_depth={depth}")]),
        );
        mids.next_is(mid);
    }
    maker.0.send(Cancel { instrument: BTP.parse().unwrap(), id: 1, ..Default::default() }).unwrap();
    maker.answer().unwrap();
    mids.next_is(None);
    maker.quote(BOT, "2.215", "2.205").unwrap();
    mids.next_is(Some("2.21"));

    let commands = mids.commands();
    assert_eq!(commands.len(), mids.1.len());
    assert!(commands.iter().all(|command| command["source"] == "italy-cash"));
    assert_eq!(commands[0]["source_record"], venue.stored("levels")[0]["seq"]);

    drop(server);
    let server = venue.serve();
    mids.next_is(None);
    let mut maker = Member::connect(&venue, &server, "MM1");
    maker.quote(BOT, "2.215", "2.205").unwrap();
    mids.next_is(Some("2.21"));
    server.stop(Signal::TERM);
    succeeds(cedola().arg("replay").arg(venue.path().join("journal/domestic-germany")));
}

#[test]
fn a_mid_needs_an_open_source_and_comes_again_after_the_targets_close() {
    // The target trades on Israeli time from 00:00 to 12:00, so it closes at 11:00 in Rome and opens at 23:00.
    let venue = venue_with_supplied_mids();
    venue.edit("domestic-germany.toml", |profile| {
        let hours = profile.replace("07:30", "00:00").replace("08:00", "00:00").replace("08:15", "00:00");
        hours.replace("17:30", "12:00").replace("Europe/Rome", "Asia/Jerusalem")
    });
    std::fs::write(
        venue.path().join("italy-cash.toml"),
        builtin_profile("italy-cash").unwrap().replace("17:30", "23:50"),
    )
    .unwrap();
    venue.edit("venue.toml", |config| {
        config.replace("profile = \"italy-cash\"", "profile = \"italy-cash.toml\"")
    });
    let at = |time: &str| format!("2027-03-01T{time}:00+01:00").parse().unwrap();
    let config = cedola_venue::Config::load(venue.path()).unwrap();
    let running = cedola_venue::Venue::start(config, Some(at("08:01")), drop).unwrap();
    let mut maker =
        Member(Client::connect(running.addresses().binary, "MM1", venue.password("MM1")).unwrap());
    let mut mids = Mids(&venue, Vec::new());
    maker.quote(BTP, "101.00", "101.10").unwrap();
    maker.quote(BTP, "102.00", "102.10").unwrap();
    for (time, mid) in
        [("08:15", Some("102.05")), ("11:00", None), ("23:00", Some("102.05")), ("23:50", None)]
    {
        running.skip_to(at(time));
        mids.next_is(mid);
        // A heartbeat.
        maker.0.try_receive().unwrap();
    }
    running.stop().unwrap();
}

#[test]
fn a_mid_from_that_cannot_work_is_named() {
    let venue = venue_with_supplied_mids();
    for (source, cause) in [("nowhere", "there is no segment `nowhere`"), ("domestic-germany", "its own")] {
        let key = format!("mid_from = \"{source}\"");
        venue.edit("venue.toml", |config| config.replace("mid_from = \"italy-cash\"", &key));
        let error = fails(&mut venue.serve_command(MORNING));
        assert!(error.contains("venue.toml, line ") && error.contains(cause), "{error}");
        venue.edit("venue.toml", |config| config.replace(&key, "mid_from = \"italy-cash\""));
    }
    venue.edit("domestic-germany.toml", |profile| profile.replace("\"supplied\"", "\"book\""));
    let server = venue.serve();
    let mut maker = Member::connect(&venue, &server, "MM1");
    maker.quote(BTP, "102.00", "102.10").unwrap();
    wait_until("it warns", || server.log().contains("`mid_from` does nothing for class BTP"));
    maker.quote(BTP, "102.02", "102.10").unwrap();
    maker.quote(BOT, "2.215", "2.205").unwrap();
    wait_until("it warns again", || server.log().contains("class BOT"));
    assert_eq!(Mids(&venue, Vec::new()).commands().len(), 2);
}
