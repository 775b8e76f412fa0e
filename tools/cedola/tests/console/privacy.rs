//! No trader gets another firm's data, and the public gets nothing early.
//!
//! Each secret is a figure or a name that appears nowhere else, and is looked for in all that a visitor can get.

use serde_json::{Value, json};

use crate::client::{CASH, Site, Stream, Visitor};
use crate::harness::*;

const REPO: &str = "/api/segments/italy-repo";
const CLIENTS: &str = "/api/segments/bondvision-italia";
const SEGMENTS: [&str; 3] = [CASH, REPO, CLIENTS];
const CONTRACT: &str = "GC-1W";

/// A visitor, with the streams that it has had open from the start.
struct Watcher {
    name: &'static str,
    visitor: Visitor,
    streams: Vec<Stream>,
}

impl Watcher {
    fn new(site: &Site, name: &'static str) -> Self {
        let visitor = if name == "public" { site.public() } else { site.user(name) };
        let is_open = |segment: &&str| visitor.get(&format!("{segment}/stream")).status == 200;
        let streams = SEGMENTS.into_iter().filter(is_open).map(|it| visitor.stream(it)).collect();
        Self { name, visitor, streams }
    }

    /// Its streams up to `now`, and its answer from every route that reads, for every table and trade.
    fn everything(&mut self, now: jiff::Timestamp) -> Vec<(String, String)> {
        let mut all = Vec::new();
        let is_early =
            |update: &Value| update["now"].as_str().unwrap().parse::<jiff::Timestamp>().unwrap() < now;
        for stream in &mut self.streams {
            let updates = stream.take_while(|update| {
                all.push(("stream".into(), update["rows"].to_string()));
                is_early(update)
            });
            updates.for_each(drop);
        }
        let paths = self.visitor.get("/openapi.json").json()["paths"].clone();
        let tables =
            &paths["/api/segments/{segment}/tables/{table}"]["get"]["parameters"][1]["schema"]["enum"];
        let routes =
            paths.as_object().unwrap().keys().filter(|it| it.starts_with("/api/") && *it != "/api/session");
        for (route, segment) in routes.flat_map(|route| SEGMENTS.map(|it| (route, &it[14..]))) {
            let instrument = if segment == "italy-repo" { CONTRACT } else { BTP };
            let query = format!("segment={segment}&instrument={instrument}&trade=1&price=2&qty=5000000");
            let count = if route.contains("{table}") { usize::MAX } else { 1 };
            for table in tables.as_array().unwrap().iter().take(count) {
                let path = route.replace("{segment}", segment).replace("{table}", table.as_str().unwrap());
                all.push((path.clone(), self.visitor.get(&format!("{path}?{query}")).body));
            }
        }
        all
    }
}

/// Where a figure or name stands as a whole word. Times are left out, since their digits can be anything.
fn places<'a>(everything: &'a [(String, String)], secret: &str) -> Vec<&'a str> {
    let has = |text: &str| {
        text.split(|it: char| !it.is_alphanumeric() && !".:-".contains(it))
            .any(|it| it.trim_start_matches(':') == secret)
    };
    everything.iter().filter(|(_, text)| has(text)).map(|(place, _)| &**place).collect()
}

fn order(id: u64, instrument: &str, side: &str, price: &str, qty: u64) -> Value {
    json!({ "op": "order", "id": id, "instrument": instrument, "side": side, "price": price, "qty": qty, "tif": "fak" })
}

#[test]
fn no_trader_gets_another_firms_data_and_the_public_gets_nothing_early() {
    // These streams are read only at the end.
    let settings = "limits.absent_seconds = 3600";
    let site = Site::of(TestVenue::of(&["italy-cash", "italy-repo", "bondvision-italia"]), settings);
    let names = ["public", "supervisor", "mm1", "mm2", "pt1", "dl1", "dl2", "dl4", "dl5", "cl1"];
    let mut watchers = names.map(|name| Watcher::new(&site, name));
    let [_, supervisor, mm1, _, pt1, dl1, dl2, dl4, _, cl1] =
        watchers.each_ref().map(|it| it.visitor.clone());

    let ask = json!({ "price": "102.13", "qty": 47_000_000, "show": 11_000_000 });
    mm1.must(CASH, json!({ "op": "quote", "id": 770_001, "instrument": BTP, "ask": ask }));
    let mut answers = vec![("pt1", pt1.must(CASH, order(770_002, BTP, "buy", "102.13", 6_000_000)))];

    dl1.must(REPO, json!({ "op": "credit", "counterparty": "DL4", "limit": 913_000_000 }));
    let bid = json!({ "price": "2.037", "qty": 30_000_000 });
    dl1.must(REPO, json!({ "op": "quote", "id": 770_003, "instrument": CONTRACT, "bid": bid }));
    answers.push(("dl4", dl4.must(REPO, order(770_004, CONTRACT, "sell", "2.037", 10_000_000))));
    answers
        .push(("dl1", dl1.must(REPO, json!({ "op": "answer", "to": "DL4", "id": 770_004, "accept": true }))));

    let legs = json!([{ "instrument": BTP, "side": "buy", "qty": 3_000_000 }]);
    cl1.must(
        CLIENTS,
        json!({ "op": "rfq", "id": 770_005, "kind": "outright", "dealers": ["DL1", "DL2"], "legs": legs }),
    );
    for (name, dealer, price) in [("dl1", &dl1, "102.171"), ("dl2", &dl2, "102.193")] {
        let quote =
            json!({ "op": "rfq_quote", "to": "CL1", "id": 770_005, "prices": [price], "live_seconds": 60 });
        answers.push((name, dealer.must(CLIENTS, quote)));
    }
    answers.push(("cl1", cl1.must(CLIENTS, json!({ "op": "rfq_accept", "id": 770_005, "dealer": "DL1" }))));
    wait_until("three trades stand", || SEGMENTS.iter().all(|it| supervisor.rows(it, "register").len() == 1));
    let now =
        supervisor.get(&format!("{CASH}/tables/segment")).json()["now"].as_str().unwrap().parse().unwrap();

    // Each secret, and exactly the visitors that have it. The supervisor is left out: it may have any.
    let secrets = [
        ("770001", "mm1"),
        ("41000000", "mm1"),
        ("770002", "pt1"),
        ("102.13", "mm1 mm2 pt1"),
        ("913000000", "dl1"),
        ("770004", "dl1 dl4"),
        ("2.037", "dl1 dl2 dl4 dl5"),
        ("770005", "dl1 dl2 cl1"),
        ("102.193", "dl2 cl1"),
    ];
    // The firms that each may know of, beside the list of participants.
    let acquaintances = [
        ("public", ""),
        ("mm1", "MM1"),
        ("mm2", "MM2"),
        ("pt1", "PT1"),
        ("dl1", "DL1 DL4 CL1"),
        ("dl2", "DL2 CL1"),
        ("dl4", "DL1 DL4"),
        ("dl5", "DL5"),
    ];
    let mut faults = Vec::new();
    for watcher in watchers.iter_mut().filter(|it| it.name != "supervisor") {
        let (name, mut all) = (watcher.name, watcher.everything(now));
        all.extend(answers.iter().filter(|it| it.0 == name).map(|it| ("answer".into(), it.1.to_string())));
        for (secret, holders) in secrets {
            let found = places(&all, secret);
            if found.is_empty() == holders.contains(name) {
                faults.push(format!("{name} has {secret} in {found:?}"));
            }
        }
        for (place, text) in &mut all {
            if place == "stream" {
                let mut rows: Value = text.parse().unwrap();
                rows["participants"] = Value::Null;
                *text = rows.to_string();
            }
        }
        all.retain(|(place, _)| name == "public" || !place.ends_with("/participants"));
        for (_, known) in acquaintances.iter().filter(|it| it.0 == name) {
            let strangers = ["MM1", "MM2", "PT1", "DL1", "DL2", "DL4", "CL1"]
                .into_iter()
                .filter(|it| !known.contains(it));
            let found = strangers.map(|firm| (firm, places(&all, firm))).filter(|it| !it.1.is_empty());
            faults.extend(found.map(|(firm, found)| format!("{name} has {firm} in {found:?}")));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));

    // A restart moves the market's clock: first to just short of 15 minutes after the start, and then past them.
    let Site { server, venue } = site;
    drop(server);
    let site = Site { server: venue.serve_at("2027-03-01T10:11:00+01:00"), venue };
    let early = Watcher::new(&site, "public").everything(now);
    assert_eq!(["102.13", "2.037", "102.171"].map(|price| places(&early, price).len()), [0; 3]);
    let Site { server, venue } = site;
    drop(server);
    let site =
        Site { server: venue.serve_at(&(now + std::time::Duration::from_secs(900)).to_string()), venue };
    wait_until("the public has the trade", || site.public().rows(CASH, "tape").len() == 1);
    let trade = &site.public().rows(CASH, "tape")[0];
    assert_eq!((&trade["price"], &trade["qty"]), (&json!("102.13"), &json!(6_000_000)));
    let late = Watcher::new(&site, "public").everything(now);
    for secret in ["MM1", "PT1", "DL1", "DL4", "CL1", "770001", "41000000", "913000000", "102.193"] {
        assert_eq!(places(&late, secret), [""; 0], "{secret}");
    }
}
