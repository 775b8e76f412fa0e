use cedola_reports::Kind;

use super::{BONDVISION, CASH, DAY, REPO, lines, rig};

const FILE: &str = "execution-quality.csv";
const STOPS: &str = "execution-quality-interruptions.csv";
const SPEED: &str = "mean_seconds_to_execute median_seconds_to_execute";
const LIKELIHOOD: &str = "orders orders_executed orders_changed orders_cancelled fill_or_kill_failed quotes \
quotes_changed quotes_cancelled makers";

#[test]
fn a_book_has_price_speed_cost_and_likelihood() {
    let rig = rig(&[CASH]);
    rig.file(
        "reports.toml",
        "[[fees.charge]]\nname = 'Take'\nparty = 'aggressor'\nper_million = 4\ntrade_cap = 10",
    );
    rig.report(Kind::ExecutionQuality, "2027-01-15");
    assert_eq!(rig.columns(FILE, "method period date"), ["book day 2027-03-31", "book quarter "]);
    let both = |columns, expected: &str| assert_eq!(rig.columns(FILE, columns), [expected; 2]);
    both(
        "trades volume simple_average weighted_average high low",
        "3 9000000 100.026666667 100.018888889 100.10 99.95",
    );
    // 60 s at 0.20, 180 s at 0.10, 60 s at 0.08 and 60 s at 0.10.
    both("average_spread mean_seconds_between_bests median_seconds_between_bests", "0.113333333 90 60");
    both(SPEED, "0 0");
    // (8 + 10 + 10) / 9
    both("aggressor_cost passive_cost", "3.1111 0");
    both(LIKELIHOOD, "4 3 0 0 1 3 1 1 2");
    both("median_trade_size median_order_size median_quote_size", "3000000 3000000 10000000");
    assert!(["MM", "MB", "PT"].iter().all(|name| !rig.text("execution-quality.html").contains(name)));
}

#[test]
fn the_total_is_over_all_days_of_the_quarter_and_no_others() {
    let day = |date: &str, seconds: &[&str]| {
        let quote = |(step, second)| {
            format!(
                r#"{{"op":"quote","at":"{date}T10:00:{second}Z","by":"MM","id":1,"instrument":"$B","ask":{{"price":"100.0{step}","qty":5000000}}}}"#
            )
        };
        Vec::from_iter(seconds.iter().enumerate().map(quote)).join("\n")
    };
    let days = [day("2027-04-01", &["00", "01", "03", "23"]), day("2027-06-30", &["00", "10", "21", "33"])];
    let rig = rig(&[CASH, &days[0], &days[1], &day("2027-07-01", &["00", "01"])]);
    rig.report(Kind::ExecutionQuality, "2027-05-05");
    // The gaps are 1, 2 and 20, and then 10, 11 and 12.
    assert_eq!(
        rig.columns(
            FILE,
            "date quotes quotes_changed makers mean_seconds_between_bests median_seconds_between_bests"
        ),
        ["2027-04-01 4 3 1 7.666666667 2", "2027-06-30 4 3 1 11 11", " 8 6 1 9.333333333 10"]
    );
}

#[test]
fn requests_for_quote_are_timed_from_their_entry() {
    let rig = rig(&[BONDVISION]);
    rig.report(Kind::ExecutionQuality, DAY);
    assert_eq!(
        rig.columns(FILE, &format!("method {SPEED} {LIKELIHOOD}")),
        ["rfq 12.345 12.3 2 1 0 1 0 3 1 0 2"; 2]
    );
}

#[test]
fn a_pending_repo_is_timed_to_its_acceptance() {
    let rig = rig(&[REPO, r#"{"op":"clock","at":"@20:00:00+02:00"}"#]);
    rig.report(Kind::ExecutionQuality, DAY);
    // Neither request for quote has a published trade, so they have no row.
    assert_eq!(
        rig.columns(FILE, &format!("method average_spread orders_executed {SPEED}")),
        ["book 0.05 2 15 0"; 2]
    );
}

#[test]
fn mid_price_orders_and_registrations_have_rows_of_their_own() {
    let more = r#"{"op":"quote","by":"MM","id":1,"instrument":"$B","bid":{"price":"99.99","qty":50000000},"ask":{"price":"100.01","qty":50000000}}
        {"op":"mid_order","by":"PT","id":1,"instrument":"$B","side":"buy","price":"100.05","qty":30000000,"tif":"fas"}
        {"op":"mid_order","by":"PT","id":1,"instrument":"$B","side":"buy","price":"100.05","qty":20000000,"tif":"fas"}
        {"op":"mid_order","at":"@09:06:08+02:00","by":"MB","id":1,"instrument":"$B","side":"sell","price":"99.95","qty":20000000,"tif":"fok"}
        {"op":"mid_order","by":"PT","id":2,"instrument":"$B","side":"buy","price":"100.05","qty":20000000,"tif":"fas"}
        {"op":"cancel","by":"PT","id":2,"instrument":"$B"}
        {"op":"register","by":"PT","id":5,"instrument":"$B","side":"buy","price":"100","qty":20000000,"counterparty":"MB"}
        {"op":"reply","by":"MB","registration":1,"reply":"counter","price":"100.01"}
        {"op":"reply","at":"@09:06:28+02:00","by":"PT","registration":1,"reply":"accept"}"#;
    let rig = rig(&[CASH, more]);
    rig.report(Kind::ExecutionQuality, DAY);
    let rows = rig.columns(
        FILE,
        "method trades orders orders_executed orders_changed orders_cancelled mean_seconds_to_execute",
    );
    assert_eq!([&rows[2], &rows[4]], ["mid_price 1 3 2 1 1 4", "from_scratch 1 1 1 1 0 20"]);
}

#[test]
fn halts_suspensions_and_outages_are_counted_in_trading_hours() {
    let stops = r#"{"op":"quote","at":"@10:00:00+02:00","by":"MM","id":1,"instrument":"$B","ask":{"price":"115","qty":5000000}}
        {"op":"order","by":"PT","id":9,"instrument":"$B","side":"buy","price":"115","qty":5000000,"tif":"fak"}
        {"op":"resume","at":"@10:15:00+02:00","instrument":"$B"}
        {"op":"restart","at":"@10:16:00+02:00"}
        {"op":"suspend","at":"@17:00:00+02:00","instrument":"$B"}"#;
    let rig = rig(&[CASH, stops]);
    rig.play(&lines(
        r#"{"op":"restart","at":"2027-04-01T08:10:00+02:00"}
        {"op":"resume","at":"2027-04-01T09:00:00+02:00","instrument":"$B"}
        {"op":"clock","at":"2027-04-01T18:00:00+02:00"}
        {"op":"restart","at":"2027-04-01T19:00:00+02:00"}"#,
    ));
    rig.report(Kind::ExecutionQuality, DAY);
    assert_eq!(
        rig.columns(STOPS, "kind trading_seconds"),
        ["halt 900", "outage 60", "outage 1800", "suspension 1800"]
    );
    rig.report(Kind::ExecutionQuality, "2027-04-01");
    assert_eq!(
        rig.columns(STOPS, "kind from until trading_seconds"),
        [
            "outage 2027-03-31T22:00:00Z 2027-04-01T06:10:00Z 600",
            "suspension 2027-03-31T22:00:00Z 2027-04-01T07:00:00Z 3600"
        ]
    );
}
