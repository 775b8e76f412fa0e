//! The review tools, as a user calls them. Expected values are worked out from the cash rules.

#[path = "review/bondvision.rs"]
mod bondvision;
mod harness;
#[path = "review/repo.rs"]
mod repo;

use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use cedola_journal::{Opened, Options, Writer};
use cedola_protocol::commands::{Cancel, Command as Request, Ping};
use cedola_protocol::record::{Frames, Stamp};
use cedola_protocol::{Symbol, Timestamp};
use harness::{BTP, cedola, fails, json_lines, run_with_input, succeeds, wait_until};
use serde_json::{Value, json};
use tempfile::TempDir;

/// Records 1 to 6.
const SET_UP: &str = r#"{"op":"segment","profile":"italy-cash"}
{"op":"instrument","isin":"BOND","class":"BTP","maturity":"2035-02-01","reference_price":"100"}
{"op":"participant","code":"MMA","role":"market_maker","lei":"529900T8BM49AURSDO55"}
{"op":"participant","code":"MMB","role":"market_maker"}
{"op":"participant","code":"PTA","role":"price_taker"}
{"op":"login","login":"mma-1","participant":"MMA"}
"#;

/// | Record | Outcome |
/// |---|---|
/// | 9 | Trade 1 leaves MMA displaying 1 million, so it refills and goes behind MMB. |
/// | 10 | Trade 2 leaves MMB 1 million, which is cancelled. |
/// | 11 | 130 is outside the collar of 120. |
/// | 13 | Trades 3 to 5 take MMA's 3, 3 and 2 million. Trade 6, at 106, halts the bond. |
/// | 16 | The close, at 16:30 UTC the day before, cancels quote 3. |
const INCIDENT: &str = r#"{"op":"quote","at":"2027-03-01T09:00:00Z","user":"mma-1","request":1,"id":1,"instrument":"BOND","bid":{"price":"99.90","qty":5e6},"ask":{"price":"100.10","qty":10e6,"show":3e6}}
{"op":"quote","at":"2027-03-01T09:01:00Z","by":"MMB","id":1,"instrument":"BOND","ask":{"price":"100.10","qty":5e6}}
{"op":"order","at":"2027-03-01T09:02:00Z","by":"PTA","id":1,"instrument":"BOND","side":"buy","price":"100.10","qty":2e6,"tif":"fak"}
{"op":"order","at":"2027-03-01T09:03:00Z","by":"PTA","id":2,"instrument":"BOND","side":"buy","price":"100.10","qty":4e6,"tif":"fak"}
{"op":"quote","at":"2027-03-01T09:04:00Z","user":"mma-1","request":2,"id":1,"instrument":"BOND","ask":{"price":"130","qty":5e6}}
{"op":"mass_quote","at":"2027-03-01T09:05:00Z","by":"MMB","quotes":[{"instrument":"BOND","id":1,"ask":{"price":"106","qty":2e6}},{"instrument":"BOND","id":2,"bid":{"price":"99","qty":2e6}}]}
{"op":"order","at":"2027-03-01T09:06:00Z","by":"PTA","id":3,"instrument":"BOND","side":"buy","price":"106","qty":10e6,"tif":"fak"}
{"op":"resume","at":"2027-03-01T09:07:00Z","by":"=1+1","instrument":"BOND","note":"Ada rang, twice"}
{"op":"quote","at":"2027-03-01T09:08:00Z","by":"MMB","id":3,"instrument":"BOND","bid":{"price":"99","qty":2e6}}
{"op":"clock","at":"2027-03-02T06:00:00Z"}
"#;

const TOOLS: [&str; 7] = [
    "dump",
    "summary",
    "book --instrument BOND --at 15",
    "trace --participant MMB --quote 3",
    "export",
    "what-if --without-participant MMB",
    "latency",
];

struct Journal {
    folder: TempDir,
    /// What `run` printed.
    printed: String,
}

impl Journal {
    fn of(scenario: &str) -> Self {
        let folder = TempDir::new().unwrap();
        let mut run = cedola();
        let output = run_with_input(
            run.args(["run", "-", "--journal"]).arg(folder.path()),
            scenario.replace("BOND", BTP),
        );
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        Self { folder, printed: String::from_utf8(output.stdout).unwrap() }
    }

    fn incident() -> Self {
        Self::of(&format!("{SET_UP}{INCIDENT}"))
    }

    /// One that is still being written.
    fn live() -> (Self, Opened) {
        let folder = TempDir::new().unwrap();
        let opened = cedola_journal::open(folder.path(), Options::default()).unwrap();
        (Self { folder, printed: String::new() }, opened)
    }

    fn tool(&self, words: &str) -> Command {
        let (words, mut command) = (words.replace("BOND", BTP), cedola());
        let mut words = words.split(' ');
        command.arg("journal").args(words.next()).arg(self.folder.path()).args(words);
        command
    }

    #[track_caller]
    fn text(&self, words: &str) -> String {
        succeeds(&mut self.tool(words))
    }

    #[track_caller]
    fn json(&self, words: &str) -> Vec<Value> {
        json_lines(&self.text(&format!("{words} --json")))
    }

    /// The record and the kind of each line.
    #[track_caller]
    fn outline(&self, words: &str) -> String {
        let name = |line: &Value| {
            format!("{} {}", line["seq"], line["op"].as_str().or(line["event"].as_str()).unwrap())
        };
        self.json(words).iter().map(name).collect::<Vec<_>>().join(", ")
    }

    fn file(&self, extension: &str) -> PathBuf {
        let files = std::fs::read_dir(self.folder.path()).unwrap().map(|entry| entry.unwrap().path());
        files.filter(|path| path.extension() == Some(extension.as_ref())).min().unwrap()
    }
}

/// An export from each of these records gives the same events, and an anonymous one has none of the names.
fn check_exports(journal: &Journal, firsts: std::ops::RangeInclusive<u64>, names: &[&str]) {
    let terms =
        |events: &[Value]| pick(events, &["event", "at", "stage", "reason", "trade", "qty", "end_cash"]);
    let play = |scenario: &str| {
        let restores = scenario.lines().filter(|line| line.contains(r#""op":"restore""#)).count();
        events(&Journal::of(scenario), restores as u64 + 1, u64::MAX)
    };
    for first in firsts {
        let expected = events(journal, first, u64::MAX);
        assert_eq!(play(&journal.text(&format!("export --from {first}"))), expected, "{first}");
        let anonymous = journal.text(&format!("export --anonymous --from {first}"));
        names.iter().for_each(|name| assert!(!anonymous.contains(name), "{first}: {name}"));
        assert_eq!(terms(&play(&anonymous)), terms(&expected), "{first}");
    }
}

fn append(writer: &mut Writer, command: Request<'_>, wait_ns: u32, match_ns: u32) {
    let (mut frames, mut bytes) = (Frames::default(), Vec::new());
    frames.push(&Stamp { at: Timestamp(1), by: "MMA".parse().ok(), wait_ns, match_ns, ..Default::default() });
    command.encode(&mut bytes);
    frames.push_encoded(&bytes);
    writer.append(1, &[frames.as_bytes()], false).unwrap();
}

fn pick(lines: &[Value], keys: &[&str]) -> Value {
    lines.iter().map(|line| keys.iter().map(|key| line[key].clone()).collect::<Value>()).collect()
}

#[test]
fn dump_filters() {
    let journal = Journal::incident();
    assert_eq!(journal.text("dump"), journal.printed);
    for (filter, expected) in [
        ("--kind trade,halted --from 10", "10 trade, 13 trade, 13 trade, 13 trade, 13 trade, 13 halted"),
        ("--kind trade --from 2027-03-01T10:02:00+01:00 --to 2027-03-01T09:03:00Z", "9 trade, 10 trade"),
        ("--from 2027-03-01T16:00:00Z --to 2027-03-01T17:00:00Z --kind cancelled", "16 cancelled"),
        ("--from 2027-03-01T17:00:00Z --kind cancelled", ""),
        ("--participant MMB --from 8 --to 10", "8 accepted, 10 trade, 10 fill, 10 cancelled"),
        ("--participant MMA --from 10 --to 12 --commands", "11 quote, 11 rejected"),
        ("--participant MM", ""),
        ("--instrument BOND --kind instrument,mass_quote,participant", "2 instrument, 12 mass_quote"),
        ("--instrument IT0005607971", ""),
        ("--from 17", ""),
    ] {
        assert_eq!(journal.outline(&format!("dump {filter}")), expected, "{filter}");
    }
}

#[test]
fn dump_as_csv_keeps_text_as_text() {
    let journal = Journal::incident();
    let expected = r#"seq,at,type,kind,by,participant,instrument,id,side,price,qty,trade,buyer,seller,reason,details
11,2027-03-01T09:04:00Z,event,rejected,,,BOND,1,,130.00,,,,,price_outside_collar,request=2 price_limit=120.00
14,2027-03-01T09:07:00Z,command,resume,'=1+1,,BOND,,,,,,,,,"note=""Ada rang, twice"""
"#;
    assert_eq!(journal.text("dump --format csv --kind rejected,resume"), expected.replace("BOND", BTP));
    let table = journal.text("dump --format table --kind halted");
    assert!(
        table.contains("13  2027-03-01T09:06:00.000000Z    halted") && table.contains("band=static"),
        "{table}"
    );
}

#[test]
fn dump_follows_a_writer_to_the_end_of_its_window() {
    let (journal, mut opened) = Journal::live();
    let mut child = journal.tool("dump --commands --follow --to 3").stdout(Stdio::piped()).spawn().unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
    for token in 1..=3 {
        append(&mut opened.writer, Ping { token, ..Default::default() }.into(), 0, 0);
        assert_eq!(json_lines(&lines.next().unwrap().unwrap())[0]["token"], token);
    }
    wait_until("the dump ends", || child.try_wait().unwrap().is_some());
    assert!(child.wait().unwrap().success());
}

#[test]
fn summary_counts() {
    let journal = Journal::incident();
    let summary = &journal.json("summary")[0];
    for (key, expected) in [
        ("records", json!(16)),
        ("first_at", json!("2027-03-01T09:00:00Z")),
        ("instruments", json!({ BTP: { "trades": 6, "volume": 16_000_000 } })),
        ("rejections", json!({ "price_outside_collar": 1 })),
        ("cancellations", json!({ "below_minimum": 1, "halt": 2, "close": 1 })),
    ] {
        assert_eq!(summary[key], expected, "{key}");
    }
    assert_eq!(
        summary["participants"]["MMA"],
        json!({ "requests": 2, "rejections": 1, "trades": 4, "volume": 10_000_000 })
    );
    assert!(journal.text("summary --from 9 --to 10").contains("trades 2, volume 6,000,000"));
}

#[test]
fn book_shows_owners_hidden_size_and_queue_order() {
    let journal = Journal::incident();
    let book = |at: &str| journal.json(&format!("book --instrument BOND --at {at}")).remove(0);
    let asks =
        |at| pick(book(at)["asks"].as_array().unwrap(), &["participant", "place", "displayed", "hidden"]);
    assert_eq!(asks("8"), json!([["MMA", 1, 3_000_000, 7_000_000], ["MMB", 2, 5_000_000, 0]]));
    assert_eq!(asks("9"), json!([["MMB", 1, 5_000_000, 0], ["MMA", 2, 3_000_000, 5_000_000]]));
    assert_eq!(asks("2027-03-01T09:01:59.999999999Z"), asks("8"));
    assert_eq!(asks("2027-03-01T09:02:00Z"), asks("9"));
    assert_eq!(book("13")["state"], "halted");
    assert_eq!(book("2027-03-01T16:29:59Z")["bids"][0]["id"], 3);
    assert_eq!(pick(&[book("2027-03-01T16:30:00Z")], &["seq", "phase", "bids"]), json!([[15, "closed", []]]));
    assert!(
        journal
            .text("book --instrument BOND --at 9")
            .contains("ask   100.10      2  MMA          mma-1   1  3,000,000  5,000,000")
    );
}

#[test]
fn trace_tells_a_life() {
    let journal = Journal::incident();
    for (subject, expected) in [
        (
            "--participant MMB --quote 1",
            "8 quote, 8 accepted, 10 order, 10 trade, 10 fill, 10 cancelled, 12 mass_quote, 12 accepted, \
             13 order, 13 trade, 13 fill, 13 halted",
        ),
        ("--participant MMB --quote 2", "12 mass_quote, 12 accepted, 13 order, 13 halted, 13 cancelled"),
        ("--participant MMB --quote 3 --from 16", "16 clock, 16 phase, 16 cancelled"),
        ("--participant PTA --order 1", "9 order, 9 accepted, 9 trade, 9 fill, 9 order_ended"),
        (
            "--trade 3",
            "7 quote, 13 order, 13 accepted, 13 trade, 13 fill, 13 fill, 13 trade_published, \
             13 halted, 13 cancelled, 13 order_ended",
        ),
    ] {
        assert_eq!(journal.outline(&format!("trace {subject}")), expected, "{subject}");
    }
    assert_eq!(journal.json("trace --participant MMB --quote 2")[0]["quotes"].as_array().unwrap().len(), 1);
}

#[test]
fn trace_gives_the_rule_and_the_numbers() {
    let journal = Journal::incident();
    for (subject, rule, numbers) in [
        (
            "--participant MMA --quote 1",
            "Italy Rules 11.3",
            json!({ "price": "130.00", "price_limit": "120.00", "price_collar": "20", "reference_price": "100.00" }),
        ),
        (
            "--trade 2",
            "Italy Rules 15.3",
            json!({ "price": "100.10", "qty": 1_000_000, "min_quote": 2_000_000 }),
        ),
        (
            "--trade 6",
            "circuit breaker",
            json!({ "price": "106.00", "from_price": "100.00", "width": "5", "reference_price": "100.00" }),
        ),
    ] {
        let lines = journal.json(&format!("trace {subject}"));
        let why = lines.iter().find_map(|line| line.get("why")).unwrap();
        assert!(why["rule"].as_str().unwrap().contains(rule), "{why}");
        assert_eq!(why["numbers"], numbers);
    }
    assert!(journal.text("trace --trade 2").contains("Here: price 100.10, qty 1000000, min_quote 2000000."));
}

#[test]
fn what_if_lists_the_trades_that_differ() {
    let journal = Journal::incident();
    let mut lines = journal.json("what-if --without-participant MMB");
    assert_eq!(lines.pop().unwrap(), json!({ "same": 2, "removed": 4, "added": 3 }));
    let expected = json!([
        ["removed", 10, "MMB", 4_000_000],
        ["added", 10, "MMA", 3_000_000],
        ["added", 10, "MMA", 1_000_000],
        ["removed", 13, "MMA", 3_000_000],
        ["removed", 13, "MMA", 3_000_000],
        ["removed", 13, "MMB", 2_000_000],
        ["added", 13, "MMA", 2_000_000],
    ]);
    assert_eq!(pick(&lines, &["change", "seq", "seller", "qty"]), expected);
    let exported = Journal::of(&journal.text("export --from 10"));
    for (journal, change, counts) in [
        (&journal, "--without-participant MMB --from 10", "same 1, removed 4, added 3"),
        (&exported, "--without-participant MMB", "same 1, removed 4, added 3"),
        (&journal, "--limit price_collar=5", "same 2, removed 4, added 0"),
        (&exported, "--limit price_collar=5", "same 1, removed 4, added 0"),
        (&journal, "--limit price_collar=5 --class BOT", "same 6, removed 0, added 0"),
        (&journal, "--limit static_band=0.05 --instrument BOND", "same 1, removed 5, added 0"),
        (&journal, "--without-command 13", "same 0, removed 4, added 0"),
    ] {
        let printed = journal.text(&format!("what-if {change}"));
        assert!(printed.ends_with(&format!("trades: {counts}\n")), "{change}: {printed}");
    }
}

/// | Record | Outcome |
/// |---|---|
/// | 7 | The mid is 100. |
/// | 8, 9 | MMA stores order 1, which shares its id with a quote. Trade 1 takes 5 of its 12 million. |
/// | 10 | `cancel` takes both the quote and the order. |
/// | 11 to 13 | Registration 1 is countered, and becomes trade 2. |
/// | 14, 15 | The buyer disputes trade 1. The poll gives 98.90 / 99.10, so 100 is above the limit of 99.20. |
/// | 16 | An incident cancels trade 2. |
/// | 17 to 20 | An applicant is admitted, and there are notices. |
const OFF_BOOK: &str = r#"{"op":"quote","at":"2027-03-01T09:00:00Z","by":"MMA","id":1,"instrument":"BOND","bid":{"price":"99.90","qty":5e6},"ask":{"price":"100.10","qty":5e6}}
{"op":"mid_order","by":"MMA","id":1,"instrument":"BOND","side":"sell","price":"99.95","qty":12e6,"tif":"fas"}
{"op":"mid_order","by":"PTA","id":1,"instrument":"BOND","side":"buy","price":"100.05","qty":5e6,"tif":"fok"}
{"op":"cancel","by":"MMA","id":1,"instrument":"BOND"}
{"op":"register","at":"2027-03-01T09:01:00Z","by":"PTA","id":7,"instrument":"BOND","side":"buy","price":"100","qty":5e6,"counterparty":"MMB"}
{"op":"reply","by":"MMB","registration":1,"reply":"counter","price":"100.02"}
{"op":"reply","by":"PTA","registration":1,"reply":"accept"}
{"op":"dispute","by":"PTA","trade":1}
{"op":"poll","trade":1,"quotes":[{"bid":"98.9","ask":"99.1","by":"MMB"},{"bid":"99","ask":"99.2"},{"bid":"98.8","ask":"99"}]}
{"op":"incident","from":"2027-03-01T09:00:30Z","additions":[],"exceptions":[],"note":"Ada tripped"}
{"op":"apply","participant":"NEW","role":"price_taker","category":"eu_bank","lei":"529900T8BM49AURSDO55","capital":2e7,"settlement_account":"Ada-1","clearing_member":"AdaBank","tested":true}
{"op":"decide","participant":"NEW","admit":true,"note":"Welcome, Ada"}
{"op":"notice","text":"Ada has joined"}
{"op":"notice","participant":"MMA","text":"Ring Ada"}
"#;

fn off_book() -> Journal {
    Journal::of(&format!("{SET_UP}{OFF_BOOK}"))
}

#[test]
fn trace_follows_mid_price_orders_registrations_and_disputes() {
    let journal = off_book();
    let negotiation = "11 register, 11 registration, 11 registration, \
                       12 reply, 12 accepted, 12 registration, 12 registration, \
                       13 reply, 13 registration, 13 registration, 13 trade, 13 fill, 13 fill, 13 trade_published";
    for (subject, expected) in [
        (
            "--participant MMA --quote 1",
            "7 quote, 7 phase, 7 accepted, 10 cancel, 10 accepted, 10 cancelled, 10 cancelled",
        ),
        (
            "--participant MMA --order 1",
            "8 mid_order, 8 accepted, 9 mid_order, 9 trade, 9 fill, 10 cancel, 10 accepted, 10 cancelled, \
             14 dispute, 14 dispute, 15 poll, 15 poll_result, 15 trade_cancelled, 15 fill_changed",
        ),
        (
            "--participant PTA --order 7",
            "11 register, 11 accepted, 11 registration, 12 reply, 12 registration, \
             13 reply, 13 registration, 13 trade, 13 fill, 16 incident, 16 trade_cancelled, 16 fill_changed",
        ),
        (
            "--trade 1",
            "8 mid_order, 9 mid_order, 9 accepted, 9 trade, 9 fill, 9 fill, 9 trade_published, 9 order_ended, \
             14 dispute, 14 accepted, 14 dispute, 14 dispute, 15 poll, 15 accepted, 15 poll_result, \
             15 poll_result, 15 trade_cancelled, 15 fill_changed, 15 fill_changed, 15 trade_corrected",
        ),
        ("--registration 1", &negotiation.replace("13 reply", "13 reply, 13 accepted")),
        (
            "--trade 2",
            &format!(
                "{negotiation}, 16 incident, 16 incident, 16 trade_cancelled, 16 fill_changed, \
                 16 fill_changed, 16 trade_corrected"
            ),
        ),
    ] {
        assert_eq!(journal.outline(&format!("trace {subject}")), expected, "{subject}");
    }
    assert!(journal.text("trace --trade 1").contains("It failed the unilateral test"));
}

#[test]
fn book_shows_stored_mid_price_orders() {
    let journal = off_book();
    let orders = |at: u64| {
        let book = journal.json(&format!("book --instrument BOND --at {at}")).remove(0);
        pick(book["mid_orders"].as_array().unwrap(), &["participant", "side", "price", "qty"])
    };
    assert_eq!([orders(9), orders(10)], [json!([["MMA", "sell", "99.95", 7_000_000]]), json!([])]);
    assert!(journal.text("book --instrument BOND --at 8").contains("12,000,000"));
}

#[test]
fn what_if_changes_a_size_without_notice() {
    // None of the three orders is a multiple of 3 million.
    let printed = Journal::incident().text("what-if --limit increment=3000000 --from 8");
    assert!(printed.ends_with("trades: same 0, removed 6, added 0\n"), "{printed}");
    let exported = Journal::of(&off_book().text("export --from 9 --to 9"));
    assert!(exported.text("what-if --without-participant MMA").ends_with("same 0, removed 1, added 0\n"));
}

#[test]
fn an_anonymous_export_hides_accounts_and_notices_and_plays_alike() {
    let journal = off_book();
    let kinds = |events: Vec<Value>| pick(&events, &["event", "trade", "standing"]);
    for first in [1, 12, 18] {
        let scenario = journal.text(&format!("export --anonymous --from {first}"));
        for secret in ["MMA", "MMB", "PTA", "NEW", "529900", "Ada"] {
            assert!(!scenario.contains(secret), "{secret}");
        }
        // The note of a decision is a notice to the applicant, and is left out.
        let mut expected = events(&journal, first, u64::MAX);
        expected.retain(|event| event["text"] != "Welcome, Ada");
        assert!(expected.iter().all(|event| event["event"] != "rejected"));
        assert_eq!(kinds(events(&Journal::of(&scenario), 1, u64::MAX)), kinds(expected));
    }
}

#[test]
fn latency_by_stage() {
    let (journal, mut opened) = Journal::live();
    for step in 0..=100 {
        append(&mut opened.writer, Ping::default().into(), 10 * step, step);
    }
    append(&mut opened.writer, Cancel::default().into(), 5, 3_000_001);
    let latency = &journal.json("latency --slowest 2")[0];
    assert_eq!([&latency["untimed"], &latency["all"]["commands"]], [1, 101]);
    assert_eq!(
        latency["kinds"]["ping"]["wait"],
        json!({ "p50_ns": 500, "p99_ns": 990, "p999_ns": 1_000, "max_ns": 1_000 })
    );
    assert_eq!(
        [&latency["kinds"]["ping"]["total"]["p50_ns"], &latency["all"]["match"]["max_ns"]],
        [550, 3_000_001]
    );
    assert_eq!(
        pick(latency["slowest"].as_array().unwrap(), &["seq", "op"]),
        json!([[102, "cancel"], [101, "ping"]])
    );
    assert!(journal.text("latency").contains("3,000.0"));
}

/// The events of records `first` to `last`, without their numbers.
fn events(journal: &Journal, first: u64, last: u64) -> Vec<Value> {
    let mut events = json_lines(&journal.printed);
    events.retain(|event| (first..=last).contains(&event["seq"].as_u64().unwrap()));
    for event in &mut events {
        event.as_object_mut().unwrap().retain(|key, _| key != "seq" && key != "line");
    }
    events
}

/// Several days of crowded quotes, orders, halts and restarts, one record a line.
fn seeded_scenario(seed: u64, commands: u64) -> String {
    let (mut rng, mut text) = (fastrand::Rng::with_seed(seed), SET_UP.to_owned());
    let mut at: Timestamp = "2027-03-01T06:00:00Z".parse().unwrap();
    for request in 1..=commands {
        at.0 += rng.i64(0..200) * 1_000_000_000;
        let (id, cents, qty) = (rng.u8(1..4), rng.u32(9_990..10_010), rng.u64(4..20) * 500_000);
        let side = |cents: u32| json!({ "price": format!("{}.{:02}", cents / 100, cents % 100), "qty": qty, "show": 2_000_000 });
        let mut line = match rng.u8(..100) {
            0 => json!({ "op": "restart" }),
            1 => json!({ "op": "limits", "dynamic_band": rng.choice(["0.03", "2.5"]) }),
            2..10 => json!({ "op": "resume", "instrument": BTP }),
            10..15 => json!({ "op": "cancel", "instrument": BTP, "id": id }),
            15..30 => {
                json!({ "op": "order", "instrument": BTP, "id": id, "side": "buy", "price": "100.05", "qty": qty, "tif": "fak" })
            }
            _ => {
                json!({ "op": "quote", "instrument": BTP, "id": id, "bid": side(cents - 6), "ask": side(cents + 6) })
            }
        };
        line["at"] = json!(at);
        if line.get("id").is_some() && rng.bool() {
            (line["user"], line["request"]) = (json!("mma-1"), json!(request));
        } else {
            line["by"] = json!("MMB");
        }
        text += &format!("{line}\n");
    }
    text
}

#[test]
fn exported_windows_give_the_same_events() {
    let (journal, mut rng) = (Journal::of(&seeded_scenario(7, 3_000)), fastrand::Rng::with_seed(7));
    let mut seen = Vec::new();
    for first in [1, 2, 5].into_iter().chain(std::iter::repeat_with(|| rng.u64(7..2_600)).take(7)) {
        let last = first + 400;
        let exported = Journal::of(&journal.text(&format!("export --from {first} --to {last}")));
        let expected = events(&journal, first, last);
        assert!(events(&exported, 1, u64::MAX) == expected, "from {first}");
        succeeds(cedola().arg("replay").arg(exported.folder.path()));
        seen.extend(expected);
    }
    for kind in ["trade", "halted", "phase", "stream_started"] {
        assert!(seen.iter().any(|event| event["event"] == kind), "no {kind}");
    }
}

#[test]
fn an_export_can_be_exported_from_any_record() {
    let exported = Journal::of(&Journal::incident().text("export --from 2027-03-01T09:03:00Z"));
    for first in [2, 3, 14] {
        let again = Journal::of(&exported.text(&format!("export --from {first}")));
        assert_eq!(events(&again, 1, u64::MAX), events(&exported, 1, u64::MAX));
    }
}

#[test]
fn an_anonymous_export_trades_alike_and_names_nobody() {
    let journal = Journal::incident();
    for first in [1, 10] {
        let scenario = journal.text(&format!("export --anonymous --from {first}"));
        for secret in ["MMA", "MMB", "PTA", "mma-1", "529900", "Ada", "=1+1"] {
            assert!(!scenario.contains(secret), "{secret}");
        }
        let trades = Journal::of(&scenario).json("dump --kind trade");
        let expected =
            json!([[2, "P3", "P2"], [3, "P3", "P1"], [4, "P3", "P1"], [5, "P3", "P1"], [6, "P3", "P2"]]);
        assert_eq!(pick(&trades[trades.len() - 5..], &["trade", "buyer", "seller"]), expected);
    }
}

#[test]
fn a_name_that_only_the_wire_allows_is_exported_as_one_that_plays() {
    let (journal, mut opened) = Journal::live();
    append(&mut opened.writer, Cancel { instrument: Symbol::EMPTY, ..Default::default() }.into(), 0, 0);
    assert_eq!(Journal::of(&journal.text("export")).outline("dump"), "1 rejected");
}

#[test]
fn errors_name_the_cause() {
    let journal = Journal::incident();
    for (words, cause) in [
        ("dump --kind trades", "`trades` is not one of accepted, "),
        ("dump --from 9 --to 8", "is backwards"),
        ("book --instrument BOND --at 17", "the journal ends at 16"),
        ("book --instrument BOND --at 1", "is not listed as of record 1"),
        ("trace --trade 7", "the journal has no trade 7"),
        ("trace --participant PTA --quote 1", "no quote 1 of PTA"),
        ("export --from 17", "holds no record"),
        ("what-if --limit static_bnad=1", "did you mean `static_band`"),
        ("what-if --limit min_trade=5000000", "limits_inconsistent"),
        ("what-if --limit tick=1 --instrument X", "unknown_instrument"),
        ("what-if --without-participant MMZ", "no participant MMZ"),
        ("what-if --without-command 9,99", "record 99 is not among"),
    ] {
        let error = fails(&mut journal.tool(words));
        assert!(error.contains(cause), "{words}: {error}");
    }
}

#[test]
fn a_closed_pipe_is_no_error() {
    let journal = Journal::incident();
    for words in TOOLS.into_iter().chain(["dump --follow --from 99"]) {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        succeeds(journal.tool(words).stdout(writer));
    }
}

fn flip_a_bit_in(file: &Path, text: &str) {
    let mut bytes = std::fs::read(file).unwrap();
    let at = bytes.windows(text.len()).position(|window| window == text.as_bytes()).unwrap();
    bytes[at] ^= 1;
    std::fs::write(file, bytes).unwrap();
}

#[test]
fn damage_is_located_and_a_bad_snapshot_is_passed_over() {
    let journal = Journal::incident();
    let book = journal.text("book --instrument BOND");
    flip_a_bit_in(&journal.file("snapshot"), "MMA");
    let output = journal.tool("book --instrument BOND").output().unwrap();
    assert_eq!(String::from_utf8(output.stdout).unwrap(), book);
    assert!(String::from_utf8(output.stderr).unwrap().contains("warning: snapshot"));

    flip_a_bit_in(&journal.file("journal"), "Ada rang");
    for words in TOOLS {
        let error = fails(&mut journal.tool(words));
        assert!(error.contains("damaged at sequence number 14"), "{words}: {error}");
    }
}
