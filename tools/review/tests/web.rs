//! The review page's questions. Expected values are worked out from the rules.

use std::collections::BTreeMap;
use std::path::Path;

use cedola_journal::{Durability, Opened, Options, Preparer};
use cedola_protocol::scenario::Parser;
use cedola_review::{History, Point, web};
use cedola_venue::{Recorder, Replay, load_profile};
use serde_json::{Value, json};
use tempfile::TempDir;

/// | Record | Outcome |
/// |---|---|
/// | 9 | Trade 1 leaves MMA displaying 1 million, so it refills and goes behind MMB. |
/// | 10 | 130 is outside the collar of 120. |
/// | 11 | The operator cancels trade 1. |
/// | 12 | Trades that clear the book. |
/// | 14 | A trade at 106, which halts the bond. |
const INCIDENT: &str = r#"{"op":"segment","profile":"italy-cash"}
{"op":"instrument","isin":"BOND","class":"BTP","maturity":"2035-02-01","reference_price":"100"}
{"op":"instrument","isin":"IT0005580094","class":"BTP","maturity":"2031-02-15","reference_price":"100"}
{"op":"participant","code":"MMA","role":"market_maker"}
{"op":"participant","code":"MMB","role":"market_maker"}
{"op":"participant","code":"PTA","role":"price_taker"}
{"op":"quote","at":"2027-03-01T09:00:00Z","by":"MMA","id":1,"instrument":"BOND","ask":{"price":"100.10","qty":10e6,"show":3e6}}
{"op":"quote","at":"2027-03-01T09:01:00Z","by":"MMB","id":1,"instrument":"BOND","ask":{"price":"100.10","qty":5e6}}
{"op":"order","at":"2027-03-01T09:02:00Z","by":"PTA","id":1,"instrument":"BOND","side":"buy","price":"100.10","qty":2e6,"tif":"fak"}
{"op":"quote","at":"2027-03-01T09:03:00Z","by":"MMA","id":1,"instrument":"BOND","ask":{"price":"130","qty":5e6}}
{"op":"cancel_trade","at":"2027-03-01T09:04:00Z","by":"OPS","trade":1,"cause":"disorderly_market"}
{"op":"order","at":"2027-03-01T09:05:00Z","by":"PTA","id":2,"instrument":"BOND","side":"buy","price":"100.10","qty":13e6,"tif":"fak"}
{"op":"quote","by":"MMB","id":1,"instrument":"BOND","ask":{"price":"106","qty":2e6}}
{"op":"order","at":"2027-03-01T09:06:00Z","by":"PTA","id":3,"instrument":"BOND","side":"buy","price":"106","qty":2e6,"tif":"fak"}
{"op":"suspend","at":"2027-03-01T09:07:00Z","by":"OPS","participant":"PTA"}
{"op":"restart"}"#;
const BOND: &str = "IT0005607970";
const OTHER: &str = "IT0005580094";

/// A journal of small files that is still being written.
struct Venue {
    history: History,
    recorder: Recorder,
    preparer: Preparer,
    parser: Parser,
    folder: TempDir,
}

impl Venue {
    fn of<'a>(lines: impl IntoIterator<Item = &'a str>) -> Self {
        let folder = TempDir::new().unwrap();
        let options = Options::default().with_durability(Durability::Process).with_file_bytes(64 << 10);
        let Opened { writer, preparer, journal, .. } = cedola_journal::open(&folder, options).unwrap();
        let recorder = Recorder::new(Replay::default(), writer, &journal);
        let mut venue =
            Self { history: open(folder.path()), recorder, preparer, parser: Parser::default(), folder };
        lines.into_iter().for_each(|line| venue.play(line));
        venue
    }

    fn play(&mut self, line: &str) {
        let profile = |name: &str| load_profile(name, Path::new("")).map_err(|error| error.to_string());
        let step = self.parser.parse(&line.replace("BOND", BOND), profile).unwrap().unwrap();
        self.recorder.record(step.stamp, &step.bytes, &mut self.preparer).unwrap();
    }

    /// MMB's bids on the other bond. The size of each tells its record.
    fn requote(&mut self, records: std::ops::RangeInclusive<u64>) {
        for seq in records {
            let bid = json!({ "price": "99", "qty": size_at(seq) });
            self.play(
                &json!({ "op": "quote", "by": "MMB", "id": 9, "instrument": OTHER, "bid": bid }).to_string(),
            );
        }
    }

    fn ask(&self, question: &str) -> Value {
        ask(&self.history, question).unwrap()
    }
}

fn size_at(seq: u64) -> u64 {
    2_000_000 + seq % 50 * 500_000
}

fn open(folder: &Path) -> History {
    History::open(folder, |warning| panic!("{warning}")).unwrap()
}

/// Asks as the page does: again, for as long as the answer is not whole.
fn ask(history: &History, address: &str) -> Result<Value, String> {
    let address = address.replace("BOND", BOND);
    let (question, query) = address.split_once('?').unwrap_or((&address, ""));
    let pairs = query.split('&').filter_map(|pair| pair.split_once('='));
    let params: BTreeMap<_, _> = pairs.map(|(name, value)| (name.into(), value.into())).collect();
    loop {
        let answer = web::answer(history, question, &params).map_err(|error| error.to_string())?;
        if answer["partial"] != true && answer["complete"] != false {
            return Ok(answer);
        }
    }
}

fn column(rows: &Value, name: &str) -> Value {
    rows.as_array().unwrap().iter().map(|row| row[name].clone()).collect()
}

fn columns(rows: &Value, names: &[&str]) -> Value {
    let row = |row: &Value| names.iter().map(|&name| row[name].clone()).collect::<Value>();
    rows.as_array().unwrap().iter().map(row).collect()
}

#[test]
fn the_overview_follows_a_growing_journal() {
    let mut venue = Venue::of(INCIDENT.lines().take(6));
    assert_eq!(venue.ask("overview")["last"], json!({ "seq": 6, "at": null }));
    assert_eq!(venue.ask("timeline")["records"], json!([]));
    INCIDENT.lines().skip(6).for_each(|line| venue.play(line));
    let overview = venue.ask("overview");
    assert_eq!(overview["first"], json!({ "seq": 1, "at": "2027-03-01T09:00:00Z" }));
    assert_eq!(overview["last"], json!({ "seq": 16, "at": "2027-03-01T09:07:00Z" }));
    assert_eq!(overview["time_zone"], "Europe/Rome");
    assert_eq!(column(&overview["instruments"], "instrument"), json!([OTHER, BOND]));
    assert_eq!(overview["participants"], json!(["MMA", "MMB", "PTA"]));
}

#[test]
fn the_timeline_counts_records_and_marks_by_bucket() {
    let venue = Venue::of(INCIDENT.lines());
    let window = "timeline?from=2027-03-01T09:00:00Z&to=2027-03-01T09:07:59.999Z&buckets=4";
    let timeline = venue.ask(window);
    assert_eq!((&timeline["bucket_ms"], &timeline["records"]), (&json!(120_000), &json!([2, 2, 3, 3])));
    let marks = json!([
        [1, "trade", 9, 1],
        [2, "trade", 12, 1],
        [2, "cancellation", 11, 1],
        [2, "operator", 11, 1],
        [3, "trade", 14, 1],
        [3, "halt", 14, 1],
        [3, "suspension", 15, 1],
        [3, "restart", 16, 1],
        [3, "operator", 15, 1],
    ]);
    assert_eq!(columns(&timeline["marks"], &["bucket", "kind", "seq", "count"]), marks);
    let elsewhere = venue.ask(&format!("{window}&instrument={OTHER}"));
    assert_eq!(column(&elsewhere["marks"], "kind"), json!(["operator", "suspension", "restart", "operator"]));
}

#[test]
fn records_are_paged_and_filtered_on_both_sides_of_a_point() {
    let venue = Venue::of(INCIDENT.lines());
    for (query, seqs, earlier, later) in [
        ("at=9&before=2&after=1", json!([8, 9, 10]), true, true),
        ("at=2027-03-01T09:05:30Z&before=1&after=9", json!([13, 14, 15, 16]), true, false),
        ("at=10&participant=MMB&kind=quote", json!([8, 13]), false, false),
        ("at=10&kind=rejected,halted", json!([10, 14]), false, false),
        ("at=12&mark=trade&before=1&after=1", json!([12, 14]), true, false),
        ("at=9&mark=any&before=0&after=1", json!([11]), false, true),
    ] {
        let page = venue.ask(&format!("records?{query}"));
        let found = (column(&page["records"], "seq"), &page["earlier"], &page["later"]);
        assert_eq!(found, (seqs, &json!(earlier), &json!(later)), "{query}");
    }
    assert_eq!(venue.ask("record?at=10")["events"][0]["why"]["numbers"]["price_limit"], "120.00");
}

#[test]
fn a_book_comes_with_the_one_before_it() {
    let book = Venue::of(INCIDENT.lines()).ask("book?instrument=BOND&at=9");
    let queue = |book: &Value| columns(&book["asks"], &["place", "participant", "displayed", "hidden"]);
    assert_eq!(queue(&book["before"]), json!([[1, "MMA", 3_000_000, 7_000_000], [2, "MMB", 5_000_000, 0]]));
    assert_eq!(queue(&book), json!([[1, "MMB", 5_000_000, 0], [2, "MMA", 3_000_000, 5_000_000]]));
}

#[test]
fn lives_and_books_are_found_across_blocks_and_files() {
    let mut venue = Venue::of(INCIDENT.lines().take(8));
    venue.requote(9..=700);
    venue.play(INCIDENT.lines().nth(8).unwrap());
    venue.requote(702..=1_200);
    let steps = |venue: &Venue, query: &str| column(&venue.ask(&format!("life?{query}"))["steps"], "seq");
    assert_eq!(steps(&venue, "trade=1"), json!([7, 701]));
    // What was remembered of the last block must not hide what is added to it.
    venue.play(r#"{"op":"dispute","by":"PTA","trade":1}"#);
    venue.play(r#"{"op":"dispute","by":"MMA","trade":1}"#);
    assert_eq!(steps(&venue, "trade=1"), json!([7, 701, 1_201, 1_202]));
    assert_eq!(steps(&venue, "participant=MMA&quote=1&at=5"), json!([7, 701, 1_201, 1_202]));
    assert_eq!(steps(&venue, "participant=MMB&quote=9&at=700&before=2&after=1"), json!([699, 700, 702]));
    let page = venue.ask("records?instrument=BOND&at=600&before=1&after=2");
    assert_eq!(column(&page["records"], "seq"), json!([8, 701, 1_201]));
    let unindexed = open(venue.folder.path());
    for seq in [1_100, 1_024, 1_025, 257, 256, 600, 1_099] {
        let book = venue.ask(&format!("book?instrument={OTHER}&at={seq}"));
        assert_eq!(book["bids"][0]["qty"], size_at(seq));
        assert_eq!(book["before"]["bids"][0]["qty"], size_at(seq - 1));
        assert_eq!(
            book["bids"],
            json!(unindexed.book(OTHER.parse().unwrap(), Some(Point::Seq(seq))).unwrap().bids)
        );
    }
}

#[test]
fn a_request_stays_with_its_instrument_from_block_to_block() {
    let mut venue = Venue::of([
        r#"{"op":"segment","profile":"bondvision-italia"}"#,
        INCIDENT.lines().nth(1).unwrap(),
        r#"{"op":"participant","code":"DLR","role":"dealer"}"#,
        r#"{"op":"participant","code":"CLN","role":"end_user"}"#,
        r#"{"op":"rfq","at":"2027-03-01T09:00:00Z","by":"CLN","id":1,"dealers":["DLR"],"legs":[{"instrument":"BOND","side":"buy","qty":1e6}]}"#,
    ]);
    (6..=300).for_each(|_| venue.play(r#"{"op":"clock"}"#));
    venue.play(r#"{"op":"rfq_quote","by":"DLR","to":"CLN","id":1,"prices":["100.2"],"live_seconds":10}"#);
    venue.play(r#"{"op":"rfq_accept","by":"CLN","id":1,"dealer":"DLR"}"#);
    assert_eq!(
        column(&venue.ask("records?instrument=BOND&at=5&before=1")["records"], "seq"),
        json!([5, 301, 302])
    );
    assert_eq!(column(&venue.ask("life?trade=1")["steps"], "seq"), json!([5, 301, 302]));
    let book = venue.ask("book?instrument=BOND&at=301");
    let state = |book: &Value| book["requests"][0]["dealers"][0]["state"].clone();
    assert_eq!([state(&book["before"]), state(&book)], ["silent", "live"]);
}

#[test]
fn a_wrong_question_names_its_fault() {
    let venue = Venue::of(INCIDENT.lines());
    for (question, fault) in [
        ("books", "no question `books`"),
        ("book", "`instrument` is required"),
        ("book?instrument=BOND&at=1", "not listed as of record 1"),
        ("book?instrument=BOND&seq=9", "no parameter `seq`"),
        ("record?at=17", "records 1 to 16"),
        ("record?at=noon", "`at` must be a record's number or an RFC 3339 time"),
        ("records?after=201", "from 0 to 200"),
        ("records?kind=trades", "the kind `trades`"),
        ("records?mark=halts", "`mark` must be"),
        ("timeline?buckets=0", "from 1 to 1000"),
        ("timeline?from=2027-03-02T00:00:00Z", "backwards"),
        ("life?quote=1", "name one"),
        ("life?trade=99", "the journal has no trade 99"),
    ] {
        let error = ask(&venue.history, question).unwrap_err();
        assert!(error.contains(fault), "{question}: {error}");
    }
}

#[test]
fn what_lies_before_damage_can_be_reviewed() {
    let mut venue = Venue::of(INCIDENT.lines().take(9));
    venue.play(r#"{"op":"notice","text":"SPOIL HERE"}"#);
    venue.play(r#"{"op":"clock"}"#);
    venue.recorder.close().unwrap();
    for file in std::fs::read_dir(&venue.folder).unwrap().map(|entry| entry.unwrap().path()) {
        let mut bytes = std::fs::read(&file).unwrap();
        if let Some(place) = memchr::memmem::find(&bytes, b"SPOIL HERE") {
            bytes[place] ^= 1;
            std::fs::write(file, bytes).unwrap();
        }
    }
    let overview = ask(&venue.history, "overview").unwrap();
    assert_eq!(overview["last"]["seq"], 9);
    let damage = overview["damage"].as_str().unwrap();
    assert!(damage.contains("sequence number 10"), "{damage}");
    assert_eq!(ask(&venue.history, "book?instrument=BOND").unwrap()["asks"][0]["participant"], "MMB");
    assert!(ask(&venue.history, "record?at=11").unwrap_err().contains(damage));
}
