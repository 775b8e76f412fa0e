//! The review tools on a repo journal. Expected values are worked out from the repo rules.

use serde_json::json;

use crate::harness::fails;
use crate::{Journal, pick};

/// | Record | Outcome |
/// |---|---|
/// | 10, 11 | CCPA bids 10 million at 2.06, and CCPB 10 million at 2.05 to members of the CCP only. |
/// | 12, 13 | Match 1 takes 9 million of CCPA's, which leaves too little for the book, and is refused. |
/// | 14 to 16 | Matches 2 and 3 take 4 and 3 million. BILA may not accept its own. |
/// | 17, 18 | CCPA replaces its quote. Silence makes the matches trades 1 and 2. |
/// | 19 to 24 | REQA's request 2 becomes trade 3, which is cleared and given its collateral. |
/// | 25 | An axe for REQA. |
/// | 26, 27 | With 7 million open, a credit line of 8 keeps BILA from 5 more. |
/// | 28 | Trade 4 is firm. |
/// | 29 | 22.001 is more than 20 points from 2. |
fn journal() -> Journal {
    Journal::of(include_str!("repo.jsonl"))
}

#[test]
fn book_ranks_rates_and_shows_what_is_reserved() {
    let journal = journal();
    let book = |at: u64| journal.json(&format!("book --instrument SPECIAL --at {at}")).remove(0);
    let list = |at, key: &str, keys: &[&str]| pick(book(at)[key].as_array().unwrap(), keys);
    assert_eq!(book(11)["term"], json!(["2027-03-03", "2027-03-04"]));
    assert_eq!(list(11, "bids", &["price", "ccp_only"]), json!([["2.05", true], ["2.06", false]]));
    assert_eq!(list(11, "asks", &["price", "named"]), json!([["2.00", false], ["1.99", true]]));
    for (at, bid, matches) in [
        (12, json!([null, 0, 1_000_000, 9_000_000]), json!([[1, 9_000_000, true]])),
        (13, json!([1, 10_000_000, 0, 0]), json!([])),
        (15, json!([1, 3_000_000, 0, 7_000_000]), json!([[2, 4_000_000, true], [3, 3_000_000, true]])),
        (17, json!([1, 5_000_000, 0, 0]), json!([[2, 4_000_000, false], [3, 3_000_000, false]])),
    ] {
        let bids = list(at, "bids", &["place", "displayed", "hidden", "reserved"]);
        assert_eq!(bids, json!([[1, 10_000_000, 0, 0], bid]), "{at}");
        assert_eq!(list(at, "matches", &["number", "qty", "returns"]), matches, "{at}");
    }
    assert_eq!(list(15, "asks", &["reserved"]), json!([[0], [0]]));
    let pending = |at| journal.json(&format!("book --instrument SPECIAL --at {at}"))[0]["matches"].clone();
    assert_eq!(pending("2027-03-01T09:01:59Z")[1]["expires"], "2027-03-01T09:02:00Z");
    assert_eq!(pending("2027-03-01T09:02:00Z"), json!([]));
    assert_eq!(journal.json("book --instrument GC --at 15")[0]["matches"], json!([]));
    let shown = journal.text("book --instrument SPECIAL --at 12");
    assert!(include_str!("../../../../docs/review.md").contains(&shown), "{shown}");
}

#[test]
fn trace_follows_matches_requests_and_collateral() {
    let journal = journal();
    let asking = "19 rfq, 19 accepted, 19 rfq, 19 rfq, 19 rfq, 20 rfq_decline, 20 accepted, 20 rfq_news, 20 rfq_news, \
                  21 rfq_quote, 21 accepted, 21 rfq_quote, 21 rfq_quote";
    let third = "10 quote, 15 order, 15 accepted, 15 match, 15 match, 15 order_ended, \
                 18 clock, 18 match, 18 match, 18 trade, 18 fill, 18 fill, 18 trade_published";
    for (subject, expected) in [
        (
            "--participant CCPA --quote 7",
            "10 quote, 10 phase, 10 accepted, 12 order, 12 match, 13 answer, 13 match, 14 order, 14 match, \
             15 order, 15 match, 17 quote, 17 accepted, 18 clock, 18 match, 18 trade, 18 fill, 18 match, 18 trade, 18 fill",
        ),
        (
            "--participant BILA --order 2",
            "14 order, 14 accepted, 14 match, 14 order_ended, 16 answer, 16 rejected, 18 clock, 18 match, 18 trade, 18 fill",
        ),
        // Not the order 1 of BILA, which met its quote.
        ("--participant CCPA --order 1", "28 order, 28 accepted, 28 trade, 28 fill, 28 order_ended"),
        (
            "--match 1",
            "10 quote, 12 order, 12 accepted, 12 match, 12 match, 12 order_ended, 13 answer, 13 match, 13 match",
        ),
        ("--match 3", third),
        ("--trade 2", third),
        (
            "--participant REQA --rfq 2",
            &format!(
                "{asking}, 22 rfq_accept, 22 accepted, 22 rfq_news, 22 rfq_news, 22 trade, 22 fill, 22 fill, \
                 22 collateral_news, 22 rfq_news, 22 rfq_news, 23 ccp_confirm, 23 trade_cleared, 23 fill_cleared, \
                 24 collateral, 24 collateral"
            ),
        ),
        (
            "--trade 3",
            &format!(
                "{asking}, 22 rfq_accept, 22 trade, 22 fill, 22 fill, 22 collateral_news, 22 collateral_news, \
                 23 ccp_confirm, 23 accepted, 23 trade_cleared, 23 fill_cleared, 23 fill_cleared, 23 trade_published, \
                 24 collateral, 24 accepted, 24 collateral, 24 collateral"
            ),
        ),
    ] {
        assert_eq!(journal.outline(&format!("trace {subject}")), expected, "{subject}");
    }
    // A dealer's fill has the requester's id, which is none of its own.
    for subject in ["--participant PROV --order 2", "--participant PROV --rfq 2", "--match 4"] {
        assert!(fails(&mut journal.tool(&format!("trace {subject}"))).contains("the journal has no"));
    }
    assert!(journal.text("trace --match 1").contains("why: There is no credit line"));
    let refusal = journal.json("trace --participant CCPB --quote 8").pop().unwrap();
    assert_eq!(refusal["why"]["numbers"]["price_limit"], "22.00");
}

#[test]
fn summary_and_dump_know_matches_and_the_dealers_asked() {
    let journal = journal();
    let summary = &journal.json("summary")[0];
    assert_eq!(summary["matches"], json!({ "refused": 1, "timed_out": 2 }));
    assert_eq!(
        summary["instruments"],
        json!({ "GC": { "trades": 1, "volume": 10_000_000 }, "SPECIAL": { "trades": 3, "volume": 12_000_000 } })
    );
    assert_eq!(journal.text("dump"), journal.printed);
    for (filter, expected) in [
        ("--participant CCPB --from 19 --to 19 --commands", "19 rfq, 19 rfq"),
        ("--participant REQA --kind indicate,axe", "25 indicate, 25 axe"),
        ("--participant BILA --kind credit,credit_line", "26 credit, 26 credit_line"),
        ("--instrument GC --kind rfq,match", "19 rfq, 19 rfq, 19 rfq"),
        ("--instrument BOND --from 11 --commands", "24 collateral, 24 collateral, 24 collateral"),
        (
            "--kind match --from 2027-03-01T09:02:00Z --to 2027-03-01T09:02:00Z",
            "18 match, 18 match, 18 match, 18 match",
        ),
    ] {
        assert_eq!(journal.outline(&format!("dump {filter}")), expected, "{filter}");
    }
}

#[test]
fn an_export_from_any_record_plays_alike_with_or_without_names() {
    crate::check_exports(&journal(), 10..=28, &["CCPA", "CCPB", "BILA", "REQA", "PROV"]);
}

#[test]
fn what_if_plays_matches_and_requests_again() {
    let journal = journal();
    let exported = Journal::of(&journal.text("export --from 16"));
    for (journal, change, counts) in [
        // Unrefused, match 1 leaves nothing for orders 2 and 3, and its 9 million leave no credit for order 4.
        (&journal, "--without-command 13", "same 2, removed 2, added 1"),
        (&journal, "--without-command 26", "same 1, removed 0, added 1"),
        (&journal, "--without-participant PROV", "same 3, removed 1, added 0"),
        (&journal, "--without-participant CCPA", "same 1, removed 3, added 0"),
        // What is pending at the start of the window goes on.
        (&journal, "--without-participant CCPA --from 16", "same 3, removed 1, added 0"),
        (&exported, "--without-participant CCPA", "same 3, removed 1, added 0"),
        // It refuses CCPA's quotes, at 2.06 and 2.07.
        (&journal, "--limit price_collar=0.05 --class special", "same 2, removed 2, added 0"),
        (&journal, "--limit price_collar=0.005 --instrument GC", "same 3, removed 1, added 0"),
    ] {
        let printed = journal.text(&format!("what-if {change}"));
        assert!(printed.ends_with(&format!("trades: {counts}\n")), "{change}: {printed}");
    }
}
