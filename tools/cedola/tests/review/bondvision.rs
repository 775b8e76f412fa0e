//! The review tools on a BondVision journal. Expected values are worked out from the rules of requests.

use serde_json::json;

use crate::harness::fails;
use crate::{Journal, pick};

/// | Record | Outcome |
/// |---|---|
/// | 8 | DLRA shows CLNA an inventory quote. |
/// | 9 to 12 | CLNA and CLNB each open a request 1, on different bonds, and get a quote. |
/// | 13, 14 | CLNA's click 2 is accepted: trade 1. |
/// | 15, 16 | CLNA leaves request 1 to the venue, which takes DLRB's later quote: trade 2. |
/// | 17, 18 | Trade 2 is split, but not twice to one account. |
/// | 19, 20 | It is 115 ticks from the fair value, and is cancelled. |
/// | 22 | CLNB's request runs out. |
fn journal() -> Journal {
    Journal::of(include_str!("bondvision.jsonl"))
}

#[test]
fn book_shows_indications_and_open_requests() {
    let journal = journal();
    let book = |at: u64| journal.json(&format!("book --instrument BOND --at {at}")).remove(0);
    let list = |at, key: &str, keys: &[&str]| pick(book(at)[key].as_array().unwrap(), keys);
    let sides = json!([["buy", "DLRA", 1_000_000, ["CLNA"]], ["sell", "DLRA", 1_000_000, ["CLNA"]]]);
    assert_eq!(list(8, "indications", &["side", "participant", "min_qty", "to"]), sides);
    for (at, open) in [
        (8, json!([])),
        (13, json!([["CLNA", 1, true], ["CLNA", 2, false]])),
        (15, json!([["CLNA", 1, false]])),
        (16, json!([])),
    ] {
        assert_eq!(list(at, "requests", &["requester", "id", "collecting"]), open, "{at}");
    }
    let shown = journal.text("book --instrument BOND --at 13");
    assert!(include_str!("../../../../docs/review.md").contains(&shown), "{shown}");
}

#[test]
fn trace_follows_clicks_automatic_acceptances_and_splits() {
    let journal = journal();
    let click = "13 click, 13 accepted, 13 rfq, 13 rfq, 13 rfq_quote, 13 rfq_quote, 13 rfq_news, 13 rfq_news, \
                 13 executable";
    let asking = "9 rfq, 9 accepted, 9 rfq, 9 rfq, 9 rfq, 11 rfq_quote, 11 accepted, 11 rfq_quote, 11 rfq_quote, \
                  15 rfq_execute, 15 accepted, 15 rfq_news, 15 rfq_news, 15 rfq_news, 15 executable";
    for (subject, expected) in [
        ("--participant DLRA --quote 7", "8 indicate, 8 phase, 8 accepted, 8 axe".into()),
        (
            "--participant CLNA --rfq 2",
            format!(
                "{click}, 14 answer, 14 accepted, 14 rfq_news, 14 rfq_news, 14 trade, 14 fill, 14 fill, \
                 14 rfq_news, 14 rfq_news"
            ),
        ),
        ("--trade 1", format!("{click}, 14 answer, 14 trade, 14 fill, 14 fill, 14 trade_published")),
        (
            "--trade 2 --to 18",
            format!(
                "{asking}, 16 rfq_quote, 16 trade, 16 fill, 16 fill, 16 trade_published, \
                 17 split, 17 accepted, 17 split, 17 split, 18 split, 18 rejected"
            ),
        ),
        (
            "--participant CLNB --rfq 1",
            "10 rfq, 10 accepted, 10 rfq, 10 rfq, 12 rfq_quote, 12 accepted, 12 rfq_quote, 12 rfq_quote, \
             22 clock, 22 rfq_news, 22 rfq_news"
                .into(),
        ),
    ] {
        assert_eq!(journal.outline(&format!("trace {subject}")), expected, "{subject}");
    }
    let request = journal.outline("trace --participant CLNA --rfq 1");
    for part in
        ["16 trade, 16 fill, 16 fill", "17 split, 17 split", "20 value_poll_result", "20 fill_changed"]
    {
        assert!(request.starts_with(asking) && request.contains(part), "{part}: {request}");
    }
    // A dealer's fill has the client's id, which is none of its own.
    for subject in
        ["--participant DLRA --order 2", "--participant CLNA --order 2", "--participant DLRB --rfq 1"]
    {
        assert!(fails(&mut journal.tool(&format!("trace {subject}"))).contains("the journal has no"));
    }
}

#[test]
fn summary_and_dump_know_which_request_is_which() {
    let journal = journal();
    let summary = &journal.json("summary")[0];
    assert_eq!(summary["rfqs"], json!({ "done": 2, "expired": 1 }));
    let one_of = |volume| json!({ "trades": 1, "volume": volume });
    assert_eq!(summary["methods"], json!({ "click": one_of(2_000_000), "rfq": one_of(1_000_000) }));
    for (filter, expected) in [
        (
            "--instrument DE0001102606 --from 9 --commands",
            "10 rfq, 10 accepted, 10 rfq, 10 rfq, 12 rfq_quote, 12 accepted, 12 rfq_quote, 12 rfq_quote, \
             22 rfq_news, 22 rfq_news",
        ),
        ("--instrument BOND --participant DLRB --kind rfq_quote", "16 rfq_quote, 16 rfq_quote"),
        ("--instrument BOND --kind answer,rfq_execute", "14 answer, 15 rfq_execute"),
        ("--participant CLNB --kind serve,service", "21 serve, 21 service, 21 service"),
        ("--participant DLRB --kind split", "17 split"),
    ] {
        assert_eq!(journal.outline(&format!("dump {filter}")), expected, "{filter}");
    }
}

#[test]
fn an_export_from_any_record_plays_alike_with_or_without_names() {
    crate::check_exports(&journal(), 8..=21, &["DLRA", "DLRB", "CLNA", "CLNB", "Pension"]);
}

#[test]
fn what_if_plays_requests_and_clicks_again() {
    let journal = journal();
    for (change, counts) in [
        ("--without-participant DLRB", "same 1, removed 1, added 0"),
        // Its inventory quote was there before the window.
        ("--without-participant DLRA --from 9", "same 1, removed 1, added 0"),
        ("--without-command 15 --from 9", "same 1, removed 1, added 0"),
        ("--limit price_collar=0.12", "same 1, removed 1, added 0"),
    ] {
        let printed = journal.text(&format!("what-if {change}"));
        assert!(printed.ends_with(&format!("trades: {counts}\n")), "{change}: {printed}");
    }
}
