//! Every route, with every role.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use crate::client::{CASH, Site};
use crate::harness::*;

/// The statuses for the public, a trader, an auditor and a supervisor; the operation; and a query or a body.
///
/// `{segment}` is the cash segment, or the one after `@`. Logging out comes last.
const EXPECTED: &str = r#"
200 200 200 200 get /
200 200 200 200 get /{file}
200 200 200 200 get /openapi.json
200 200 200 200 get /api/session
200 200 200 200 get /api/schema
401 403 200 200 get /health
401 403 200 200 get /metrics
200 200 200 200 get /api/segments/{segment}/stream
200 200 200 200 get /api/segments/{segment}/tables/{table}
401 200 403 403 post /api/segments/{segment}/commands {"op":"cancel","id":9,"instrument":"BOND"}
401 200 200 200 get /api/segments/{segment}/blotter.csv
401 200 200 200 get /api/segments/{segment}/ask/value instrument=BOND&price=102&qty=2000000
200 200 200 200 get /api/segments/{segment}/ask/chart instrument=BOND
401 200 403 403 get /api/segments/{segment}/ask/ladder@italy-repo instrument=GC-1W
401 200 403 403 get /api/segments/{segment}/ask/page@bondvision-italia instrument=BOND
401 200 403 403 get /api/segments/{segment}/ask/exposures@italy-repo
401 404 403 403 get /api/segments/{segment}/ask/collateral@italy-repo trade=99
200 200 200 200 get /api/segments/{segment}/ask/official-list
401 200 200 200 get /api/segments/{segment}/ask/making
401 403 200 200 get /api/segments/{segment}/ask/surveillance
401 403 200 200 get /api/segments/{segment}/ask/incident from=2027-03-01T09:00:00Z
401 403 200 200 get /api/supervision/status
401 403 403 200 post /api/supervision/commands {"segment":"italy-cash","reason":"test","command":{"op":"suspend","participant":"PT2"}}
401 403 403 200 post /api/supervision/logins {"action":"rotate","user":"PT2","reason":"test"}
401 403 403 200 post /api/supervision/load?segment=italy-cash&kind=participants&name=new.csv&dry_run=true code,role\nNEW,price_taker
401 403 200 200 get /api/supervision/cases
401 403 403 200 post /api/supervision/cases {"segment":"italy-cash","step":{"step":"open","participant":"PT2","breach":"test","occurred":"2027-03-01"}}
401 403 200 200 get /api/supervision/settlement segment=italy-cash
401 403 200 200 get /api/supervision/reports segment=italy-cash
401 403 403 200 post /api/supervision/reports {"segment":"italy-cash","kind":"official-list","date":"2027-03-01"}
401 403 200 200 get /api/supervision/reports/file path=italy-cash/requested/2027-03-01/official-list/official-list.csv
401 403 200 200 get /api/review/{segment}/overview
401 403 200 200 get /api/review/{segment}/timeline
401 403 200 200 get /api/review/{segment}/records
401 403 200 200 get /api/review/{segment}/record at=1
401 403 200 200 get /api/review/{segment}/book instrument=BOND
401 403 200 200 get /api/review/{segment}/life trade=1
401 401 401 401 post /api/login {"user":"nobody","password":"wrong"}
200 200 200 200 post /api/logout
"#;

/// The fields that an answer lacks or has of another type, by the description.
fn misdescribed(answer: &Value, schema: &Value) -> Vec<String> {
    let type_of = |value: &Value| match value {
        Value::Null => "null",
        Value::Bool(_) => "boolean",
        Value::Number(_) => "integer",
        Value::String(_) => "string",
        Value::Array(_) => "array",
        Value::Object(_) => "object",
    };
    let fields = schema["properties"].as_object().unwrap().iter();
    let wrong = fields.filter(|(name, field)| !field["type"].to_string().contains(type_of(&answer[name])));
    wrong.map(|(name, _)| name.clone()).collect()
}

#[test]
fn every_route_answers_each_role_as_the_table_says_and_as_it_is_described() {
    let site = Site::of(TestVenue::of(&["italy-cash", "italy-repo", "bondvision-italia"]), "monitors = []");
    site.user("mm1").quote();
    let order = json!({ "op": "order", "id": 1, "instrument": BTP, "side": "buy", "price": "102.1", "qty": 2_000_000, "tif": "fak" });
    site.user("pt1").must(CASH, order);
    let [maker, dealer, client, auditor, supervisor] =
        ["mm1", "dl1", "cl1", "auditor", "supervisor"].map(|it| site.user(it));
    let public = site.public();
    let paths = public.get("/openapi.json").json()["paths"].clone();

    let (mut walked, mut faults) = (BTreeSet::new(), Vec::new());
    for line in EXPECTED.trim().lines() {
        let mut words = line.split(' ');
        let statuses: Vec<u16> = words.by_ref().take(4).map(|it| it.parse().unwrap()).collect();
        let [method, target, rest] = [(); 3].map(|()| words.next().unwrap_or_default());
        let (target, segment) = target.split_once('@').unwrap_or((target, "italy-cash"));
        let route = target.split('?').next().unwrap();
        walked.insert(format!("{method} {route}"));
        let path =
            target.replace("{segment}", segment).replace("{table}", "books").replace("{file}", "app.js");
        let rest = rest.replace("BOND", BTP).replace("\\n", "\n");
        let trader = match segment {
            "italy-cash" => &maker,
            "italy-repo" => &dealer,
            _ => &client,
        };
        for (visitor, expected) in [&public, trader, &auditor, &supervisor].into_iter().zip(statuses) {
            let answer = match method {
                "get" => visitor.get(&format!("{path}?{rest}")),
                _ => visitor.send("POST", &path, &rest),
            };
            let schema = &paths[route][method]["responses"]["200"]["content"]["application/json"]["schema"];
            if answer.status != expected {
                faults.push(format!("{line}: {} for {expected}: {:.200}", answer.status, answer.body));
            } else if expected == 200 && schema.is_object() {
                faults.extend(
                    misdescribed(&answer.json(), schema).iter().map(|name| format!("{line}: `{name}`")),
                );
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    let operations = paths.as_object().unwrap().iter().flat_map(|(route, methods)| {
        methods.as_object().unwrap().keys().map(move |method| format!("{method} {route}"))
    });
    assert_eq!(walked, operations.collect());
}

#[test]
fn a_trader_cannot_give_an_operators_command_or_act_for_another_firm() {
    let site = Site::new("");
    let (trader, path) = (site.user("mm1"), format!("{CASH}/commands"));
    let records = || site.venue.stored("accepted").len() + site.venue.stored("rejected").len();
    let before = records();
    for command in [
        json!({ "op": "suspend", "instrument": BTP }),
        json!({ "op": "quote", "by": "MM2", "id": 1, "instrument": BTP, "bid": { "price": "102", "qty": 5_000_000 } }),
        json!({ "op": "clock", "at": "2027-03-02T09:00:00Z" }),
    ] {
        let answer = trader.post(&path, command);
        assert!([400, 403].contains(&answer.status), "{answer:?}");
    }
    assert_eq!(records(), before);
}

#[test]
fn a_report_is_downloaded_from_the_reports_folder_alone() {
    let site = Site::new("");
    let (auditor, users) = (site.user("auditor"), site.venue.path().join("console-users.toml"));
    for path in ["../console-users.toml", "italy-cash/../../console-users.toml", users.to_str().unwrap()] {
        let answer = auditor.get(&format!("/api/supervision/reports/file?path={path}"));
        assert!((400..500).contains(&answer.status) && !answer.body.contains("argon2"), "{answer:?}");
    }
}
