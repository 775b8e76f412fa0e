//! Ratios, message rates, refusals and late duties.

use cedola_reports::{Kind, Settings};

use super::{BOND, DAY, cancel, cash, clock, order, quote};
use crate::rig::Rig;

const RATIO: &str =
    "participant orders trades by_number order_volume trade_volume by_volume rejected above_limit";

fn mass_quote(entries: &[(u64, &str)]) -> String {
    let entry = |(id, bid): &(u64, &str)| {
        format!(
            r#"{{"id":{id},"instrument":"{BOND}","bid":{{"price":"{bid}","qty":5000000}},"ask":{{"price":"101","qty":5000000}}}}"#
        )
    };
    format!(
        r#"{{"op":"mass_quote","by":"B","quotes":[{}]}}"#,
        Vec::from_iter(entries.iter().map(entry)).join(",")
    )
}

#[test]
fn ratios_count_each_side_entry_and_cancellation() {
    let rig = cash(&[
        quote("A", 1, "bid 99.90 10, ask 100 10"), // 2 orders, 20 million
        order("T", "buy", "100", 4),
        quote("A", 1, "bid 99.91 5, ask 100 5"), // 4 orders, 10 + 6 + 5 + 5
        order("T", "buy", "100", 8),             // 5 trade, and 3 are cancelled
        cancel("A", 1),                          // 1 order, 5
        mass_quote(&[(1, "99"), (2, "99.005"), (1, "99.01"), (3, "99")]) + " !", // 2 + 0 + 4 + 2 orders of 5
        r#"{"op":"kill","participant":"B"}"#.into(),
        order("T", "buy", "100", 1).replace(BOND, "NOSUCH") + " !",
        r#"{"op":"clock","at":"2027-03-02T09:00:00+01:00"}"#.into(),
        quote("A", 1, "bid 99.90 10"),
    ]);
    rig.file("reports.toml", "[surveillance]\nmax_ratio_by_number = 6");
    assert!(rig.report(Kind::Surveillance, DAY).notes.is_empty());
    assert_eq!(
        rig.columns("order-to-trade.csv", RATIO),
        [
            "A 7 2 2.5 51000000 9000000 4.67 0 false",
            "B 8 0  40000000 0  1 true",
            "T 3 2 0.5 15000000 9000000 0.67 0 false"
        ]
    );
    assert!(rig.text("order-to-trade.html").contains("<td class=n>4.67</td>"));
}

#[test]
fn requests_for_quote_and_their_answers_are_orders() {
    let rig = Rig::new(&format!(
        r#"{{"op":"segment","profile":"bondvision-italia"}}
        {{"op":"instrument","isin":"{BOND}","class":"BTP","coupon":"3.85","frequency":2,"maturity":"2035-02-01","reference_price":"100"}}
        {{"op":"participant","code":"D","role":"dealer"}}
        {{"op":"participant","code":"E","role":"end_user"}}
        {{"op":"rfq","at":"{DAY}T10:00:00+01:00","by":"E","id":1,"kind":"outright","dealers":["D"],"legs":[{{"instrument":"{BOND}","side":"buy","qty":5000000}}]}}
        {{"op":"rfq_quote","by":"D","to":"E","id":1,"prices":["100.01"],"live_seconds":10}}
        {{"op":"rfq_quote","by":"D","to":"E","id":1,"prices":["100"],"live_seconds":10}}
        {{"op":"rfq_accept","by":"E","id":1,"dealer":"D"}}"#
    ));
    rig.report(Kind::Surveillance, DAY);
    assert_eq!(
        rig.columns("order-to-trade.csv", RATIO),
        ["D 2 1 1 10000000 5000000 1 0 false", "E 1 1 0 5000000 5000000 0 0 false"]
    );
}

#[test]
fn a_second_with_more_messages_than_the_limit_is_a_breach() {
    let three = mass_quote(&[(1, "99"), (2, "99"), (3, "99")]);
    let rig = cash(&[
        three.clone(),
        cancel("B", 1),
        clock("09:00:01"),
        three.clone(),
        three.clone(),
        three,
        r#"{"op":"inquire","by":"A","topic":"quotes"}"#.into(),
    ]);
    rig.file("reports.toml", "[surveillance]\nmessages_per_second = 4");
    rig.report(Kind::Surveillance, DAY);
    let rates = rig.columns("message-rates.csv", "participant messages peak peak_record breaches");
    assert_eq!(rates, ["A 100 100 13 1", "B 13 9 10 1"]);
    assert_eq!(
        rig.columns("alerts.csv", "pattern participant records"),
        ["message_rate A 13", "message_rate B 10 11"]
    );
}

/// Its five lines are records 1 to 5.
fn repo(lines: &str) -> Rig {
    Rig::new(&format!(
        r#"{{"op":"segment","profile":"italy-repo"}}
        {{"op":"instrument","isin":"{BOND}","class":"BTP","coupon":"3.85","frequency":2,"maturity":"2035-02-01","reference_price":"100"}}
        {{"op":"participant","code":"A","role":"dealer"}}
        {{"op":"participant","code":"B","role":"dealer","ccp":false}}
        {{"op":"contract","symbol":"1W","basket":"ITALY","term":"1W"}}
        {{"op":"quote","at":"{DAY}T09:00:00+01:00","by":"A","id":1,"instrument":"1W","bid":{{"price":"2","qty":90000000}}}}
        {lines}"#
    ))
}

fn answered(id: u64, by: &str, to: &str, answer: &str) -> String {
    format!(
        r#"{{"op":"order","by":"B","id":{id},"instrument":"1W","side":"sell","price":"2","qty":10000000,"tif":"fak"}}
        {{"op":"answer","by":"{by}","to":"{to}","id":{id},{answer}}}
        "#
    )
}

#[test]
fn repo_refusals_are_counted_by_participant_ground_and_counterparty() {
    let (credit, papers) =
        (r#""accept":false,"reason":"credit""#, r#""accept":false,"reason":"documentation""#);
    let answers = [
        ("A", "B", credit),
        ("A", "B", credit),
        ("A", "B", papers),
        ("B", "A", credit),
        ("A", "B", r#""accept":true"#),
    ];
    let rig =
        repo(&String::from_iter((1..).zip(answers).map(|(id, (by, to, how))| answered(id, by, to, how))));
    rig.report(Kind::Surveillance, DAY);
    assert_eq!(
        rig.columns("repo-refusals.csv", "participant ground counterparty refusals volume matches records"),
        ["A credit B 2 20000000 5 8 10", "A documentation B 1 10000000 5 12", "B credit A 1 10000000 5 14"]
    );
}

#[test]
fn collateral_after_two_hours_is_late_once_despite_a_restart() {
    let allocate = |trade, time| {
        format!(
            r#"{{"op":"collateral","at":"{DAY}T{time}+01:00","by":"B","trade":{trade},"securities":[{{"isin":"{BOND}","qty":10000000}}]}}"#
        )
    };
    let mut lines = Vec::from_iter((1..=3).map(|id| answered(id, "A", "B", r#""accept":true"#)));
    lines.extend([
        allocate(1, "10:59:59"),
        clock("11:00:00"),
        r#"{"op":"restart"}"#.into(),
        allocate(2, "11:30:00"),
    ]);
    let rig = repo(&lines.join("\n"));
    rig.report(Kind::Surveillance, DAY);
    assert_eq!(
        rig.columns("late.csv", "kind trade seller records"),
        ["late_allocation 2 B 14 16", "late_allocation 3 B 14"]
    );
    let times = rig.columns("late.csv", "due done_at");
    assert!(
        times[0].contains("T10:00:00") && times[0].contains("T10:30:00") && times[1].ends_with(' '),
        "{times:?}"
    );
    assert_eq!(rig.columns("alerts.csv", "pattern participant occurrences"), ["late_allocation B 2"]);
}

#[test]
fn a_registration_after_fifteen_minutes_is_late() {
    let register = |id, agreed| {
        format!(
            r#"{{"op":"register","by":"T","id":{id},"instrument":"{BOND}","side":"buy","price":"100","qty":50000000,"counterparty":"A","agreed_at":"{DAY}T{agreed}+01:00"}}
            {{"op":"reply","by":"A","registration":{id},"reply":"accept"}}"#
        )
    };
    let rig = cash(&[register(1, "08:45:00"), register(2, "08:44:59")]);
    rig.report(Kind::Surveillance, DAY);
    assert_eq!(rig.columns("late.csv", "kind trade seller buyer records"), ["late_registration 2 A T 10"]);
    assert!(rig.columns("late.csv", "agreed_at")[0].contains("T07:44:59"));
    assert!(rig.rows("order-to-trade.csv").is_empty());
}

#[test]
fn a_day_without_trading_says_so() {
    let rig = cash(&[]);
    let written = rig.report(Kind::Surveillance, "2027-03-06");
    assert_eq!(written.files.len(), 10);
    assert!(written.notes[0].contains("no trading") && rig.text("alerts.html").contains("no trading"));
    assert_eq!(rig.text("alerts.csv").lines().count(), 1);
}

#[test]
fn a_bad_threshold_is_refused_with_its_line() {
    let rig = cash(&[]);
    for bad in
        ["close_share_percent = 101", "layering_seconds = 0", "close_price_move = \"-1\"", "spoofing = 1"]
    {
        let error = Settings::read(&rig.file("reports.toml", format!("[surveillance]\n{bad}")))
            .unwrap_err()
            .to_string();
        assert!(error.contains("reports.toml:2") || error.contains("line 2"), "{error}");
    }
}

#[test]
fn a_stored_mid_price_order_counts_when_entered_replaced_and_cancelled() {
    let mid =
        |millions| order("T", "buy", "100", millions).replace("\"order", "\"mid_order").replace("fak", "fas");
    let rig = cash(&[mid(50), mid(60), cancel("T", 1)]);
    rig.report(Kind::Surveillance, DAY);
    assert_eq!(rig.columns("order-to-trade.csv", "participant orders order_volume"), ["T 4 220000000"]);
}

#[test]
fn each_login_has_its_own_rate() {
    let mut lines = Vec::new();
    for login in ["B1", "B2"] {
        lines.push(format!(r#"{{"op":"login","login":"{login}","participant":"B"}}"#));
        lines.push(
            mass_quote(&[(1, "99"), (2, "99")])
                .replace(r#""by":"B""#, &format!(r#""user":"{login}","request":1"#)),
        );
    }
    let rig = cash(&lines);
    rig.file("reports.toml", "[surveillance]\nmessages_per_second = 2\nlogin_rates = { B2 = 1 }");
    rig.report(Kind::Surveillance, DAY);
    assert_eq!(
        rig.columns("message-rates.csv", "participant login limit breaches"),
        ["B B1 2 0", "B B2 1 1"]
    );
}
