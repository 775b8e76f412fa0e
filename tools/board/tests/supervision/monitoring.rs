//! Health, metrics and connections.

use cedola_protocol::client::Client;

use super::*;

fn metric(board: &Board, series: &str) -> Option<f64> {
    board.metrics().lines().find_map(|line| line.strip_prefix(series)?.strip_prefix(' ')?.parse().ok())
}

fn reaches(board: &Board, series: &str, value: f64) {
    eventually(&format!("{series} is {value}"), || metric(board, series).filter(|&it| it == value));
}

/// A quote, an order that trades, and one that is off the tick.
fn busy() -> Rig {
    let rig = Rig::new();
    rig.trade("buy", "100.10", 2_000_000);
    let order = json!({ "op": "order", "instrument": BTP, "id": 2, "side": "buy", "price": "100.10001", "qty": 2_000_000, "tif": "fak" });
    let reason = rig.send("PT1", order)["reason"].take();
    reaches(&rig.board, &format!("cedola_rejections_total{{segment=\"{CASH}\",reason={reason}}}"), 1.0);
    rig
}

#[test]
fn commands_trades_and_their_times_are_counted() {
    let rig = busy();
    for (series, value) in [
        (r#"cedola_commands_total{segment="italy-cash",from="member"}"#, 3.0),
        (r#"cedola_trades_total{segment="italy-cash"}"#, 1.0),
        (r#"cedola_latency_seconds_count{segment="italy-cash",stage="ring"}"#, 3.0),
        (r#"cedola_latency_seconds_count{segment="italy-cash",stage="match"}"#, 3.0),
        (r#"cedola_journal_lag_records{segment="italy-cash",stage="release"}"#, 0.0),
        (r#"cedola_connections{protocol="console"}"#, 2.0),
        ("cedola_healthy", 1.0),
    ] {
        reaches(&rig.board, series, value);
    }
    let releases = r#"cedola_latency_seconds_count{segment="italy-cash",stage="release"}"#;
    eventually("a release is timed", || metric(&rig.board, releases).filter(|&count| count > 0.0));
    let stream = rig.board.stream_guard();
    assert_eq!(metric(&rig.board, "cedola_console_streams"), Some(1.0));
    drop(stream);
    assert_eq!(metric(&rig.board, "cedola_console_streams"), Some(0.0));
}

#[test]
fn every_metric_that_a_rule_or_the_manual_names_is_exported() {
    let scrape = busy().board.metrics();
    let root = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    for file in ["deploy/prometheus-alerts.yml", "docs/monitoring.md"] {
        let text = std::fs::read_to_string(root.join(file)).unwrap();
        let words = text.split(|it: char| !it.is_ascii_alphanumeric() && it != '_');
        let names = Vec::from_iter(words.filter(|word| word.starts_with("cedola_")));
        assert!(names.len() > 10, "{file}");
        for name in names {
            let is_it = |line: &str| line.split([' ', '{']).next() == Some(name);
            assert!(scrape.lines().any(is_it), "{file} names {name}");
        }
    }
}

#[test]
fn a_disk_below_the_operators_threshold_is_unhealthy() {
    let rig = Rig::warning_below(1 << 30);
    let health = rig.board.health();
    assert_eq!(
        (health.ok, health.causes),
        (false, vec!["italy-cash: the journal's disk is low on space".into()])
    );
    assert_eq!(metric(&rig.board, "cedola_healthy"), Some(0.0));
}

#[test]
fn a_new_login_is_seen_to_connect_and_is_gone_once_revoked() {
    let mut rig = Rig::new();
    let board = rig.board.clone();
    let change = |action: &str, reason: &str| {
        let body = json!({ "action": action, "user": "DESK1", "segment": CASH, "participant": "MM1", "reason": reason });
        board.logins(code("anna"), &body)
    };
    invalid(change("add", ""), "reason");
    let first = change("add", "a new desk").unwrap()["password"].take();
    invalid(change("add", "twice"), "already");
    let password = change("rotate", "it was lost").unwrap()["password"].take();
    let connect =
        |password: &Value| Client::connect(rig.venue.addresses().binary, "DESK1", password.as_str().unwrap());
    assert!(connect(&first).is_err());
    assert_eq!(column(&board.status().unwrap()["logins"], "connected"), [false]);

    let _client = connect(&password).unwrap();
    let mut logins_are = |protocols: &[&str]| {
        eventually("the logins change", || {
            rig.venue.tend(Duration::ZERO, drop);
            (column(&board.status().unwrap()["logins"], "protocol") == protocols).then_some(())
        });
    };
    logins_are(&["binary"]);
    assert_eq!(metric(&board, r#"cedola_connections{protocol="binary"}"#), Some(1.0));
    change("revoke", "the desk has closed").unwrap();
    logins_are(&[]);
}
