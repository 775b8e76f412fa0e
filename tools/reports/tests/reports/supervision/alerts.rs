//! Each pattern beside its near misses (Italy Provisions 6 and 14).

use cedola_reports::supervision::{Pattern, Watch};
use cedola_reports::{Kind, Settings, Walk};

use super::{BOND, DAY, cancel, cash, clock, order, quote};
use crate::rig::Rig;

const NONE: [&str; 0] = [];

fn alerts(rig: &Rig) -> Vec<String> {
    rig.report(Kind::Surveillance, DAY);
    rig.columns("alerts.csv", "pattern participant counterparty occurrences records")
}

fn round_trip(back_at: &str, dealer: &str, price: &str, millions: u64) -> Rig {
    cash(&[
        quote("A", 1, "ask 100 20"),
        order("T", "buy", "100", 20),
        clock(back_at),
        quote(dealer, 1, &format!("bid {price} 20")),
        order("T", "sell", price, millions),
    ])
}

#[test]
fn a_trade_reversed_at_its_price_is_a_round_trip() {
    assert_eq!(alerts(&round_trip("09:05:00", "A", "100", 19)), ["round_trip A T 1 8 11"]);
    assert_eq!(alerts(&round_trip("09:05:01", "A", "100", 19)), NONE);
    assert_eq!(alerts(&round_trip("09:05:00", "B", "100", 19)), NONE);
    assert_eq!(alerts(&round_trip("09:05:00", "A", "100", 18)), NONE);
    let across_the_spread = round_trip("09:05:00", "A", "99.99", 19);
    assert_eq!(alerts(&across_the_spread), NONE);
    across_the_spread.file("reports.toml", "[surveillance]\nround_trip_price_gap = 0.01");
    assert_eq!(alerts(&across_the_spread), ["round_trip A T 1 8 11"]);
}

#[test]
fn repeats_merge_into_one_alert_with_at_most_fifty_records() {
    let trip = [
        quote("A", 1, "ask 100 5"),
        order("T", "buy", "100", 5),
        quote("A", 1, "bid 100 5"),
        order("T", "sell", "100", 5),
    ];
    let rig = cash(&Vec::from_iter(trip.iter().cycle().take(4 * 40).cloned()));
    let records = Vec::from_iter((1..=49).chain([80]).map(|trade| (6 + 2 * trade).to_string()));
    assert_eq!(alerts(&rig), [format!("round_trip A T 40 {}", records.join(" "))]);
}

fn layering(third_price: &str, sold: u64, withdrawn_at: &str, withdrawn: u64) -> Vec<String> {
    let mut lines = vec![
        quote("A", 1, "bid 99.90 10"),
        quote("A", 2, "bid 99.91 10"),
        quote("A", 3, &format!("bid {third_price} 10")),
        quote("A", 4, &format!("ask 100 {sold}")),
        order("T", "buy", "100", sold),
        clock(withdrawn_at),
    ];
    lines.extend((1..=withdrawn).map(|id| cancel("A", id)));
    alerts(&cash(&lines))
}

#[test]
fn a_stack_withdrawn_after_a_trade_on_the_other_side_is_layering() {
    assert_eq!(layering("99.92", 10, "09:01:00", 3), ["layering A  1 7 8 9 11 13 14 15"]);
    assert_eq!(layering("99.91", 10, "09:01:00", 3), NONE, "two prices");
    assert_eq!(layering("99.92", 11, "09:01:00", 3), NONE, "under three times the trade");
    assert_eq!(layering("99.92", 10, "09:01:01", 3), NONE, "withdrawn late");
    assert_eq!(layering("99.92", 10, "09:01:00", 2), NONE, "a third stays");
}

#[test]
fn a_stack_that_trades_or_has_a_match_on_the_other_side_is_no_layering() {
    let bids = (1..=3).map(|id| quote("A", id, &format!("bid 99.9{id} 10")));
    let asks = (4..=6).map(|id| quote("A", id, &format!("ask 100.0{id} 10")));
    let swept = [order("T", "buy", "101", 30), r#"{"op":"mass_cancel","by":"A"}"#.into()];
    assert_eq!(alerts(&cash(&Vec::from_iter(bids.clone().chain(asks).chain(swept)))), NONE);
    let hit = [quote("A", 4, "ask 100 5"), order("T", "buy", "100", 5), order("T", "sell", "99", 30)];
    assert_eq!(alerts(&cash(&Vec::from_iter(bids.chain(hit)))), NONE);
}

fn closing(at: &str, last_price: &str, others: u64) -> Rig {
    cash(&[
        clock(at),
        quote("A", 1, "bid 99.50 50, ask 100 5"),
        quote("A", 2, &format!("ask {last_price} 5")),
        order("B", "sell", "99.50", others),
        order("T", "buy", "100", 5),
        order("T", "buy", last_price, 5),
    ])
}

#[test]
fn moving_the_price_in_the_last_minutes_marks_the_close() {
    assert_eq!(alerts(&closing("17:20:00", "100.20", 10)), ["marking_the_close T  1 11 12"]);
    assert_eq!(alerts(&closing("17:19:59", "100.20", 10)), NONE);
    assert_eq!(alerts(&closing("17:20:00", "100.19", 10)), NONE);
    assert_eq!(alerts(&closing("17:20:00", "100.20", 11)), NONE);
}

#[test]
fn buying_marks_the_close_of_a_bill_by_lowering_its_yield() {
    let bill = r#"{"op":"instrument","isin":"IT0005582421","class":"BOT","maturity":"2027-09-14","reference_price":"2"}"#;
    let lines = [
        clock("17:25:00"),
        quote("A", 1, "ask 2 5"),
        quote("A", 2, "ask 1.95 5"),
        order("T", "buy", "1.95", 10),
    ];
    let lines = [bill.into()].into_iter().chain(lines.map(|line| line.replace(BOND, "IT0005582421")));
    assert_eq!(alerts(&cash(&Vec::from_iter(lines))), ["marking_the_close T  1 11"]);
}

#[test]
fn ordinary_two_sided_requoting_raises_no_alert() {
    for seed in 1..=3 {
        let (mut random, mut lines) = (fastrand::Rng::with_seed(seed), Vec::new());
        let price = |ticks: u64| format!("{}.{:02}", ticks / 100, ticks % 100);
        for second in 0..1_800 {
            lines.push(clock(&format!("17:{:02}:{:02}", second / 60, second % 60)));
            let (maker, mid) = (["A", "B"][random.usize(..2)], 10_000 + second / 300 + random.u64(..3));
            if random.u8(..20) == 0 {
                lines.push(format!(r#"{{"op":"mass_cancel","by":"{maker}"}}"#));
            }
            for id in 1..=4 {
                let [bid, ask] = [random.u64(5..=20), random.u64(5..=20)];
                let sides = format!("bid {} {bid}, ask {} {ask}", price(mid - 4 - id), price(mid + 4 + id));
                lines.push(quote(maker, id, &sides));
            }
            if random.u8(..4) == 0 {
                let (side, limit) = [("buy", "101"), ("sell", "99")][random.usize(..2)];
                lines.push(order("T", side, limit, random.u64(1..=30)));
            }
        }
        let rig = cash(&lines);
        assert_eq!(alerts(&rig), NONE, "seed {seed}");
        assert_eq!(
            rig.columns("order-to-trade.csv", "participant above_limit"),
            ["A false", "B false", "T false"]
        );
        assert!(rig.rows("order-to-trade.csv").iter().all(|row| row["trades"].parse::<u32>().unwrap() > 100));
    }
}

#[test]
fn a_watch_follows_a_growing_journal_and_starts_each_day_afresh() {
    let rig = round_trip("09:01:00", "A", "100", 20);
    let (mut walk, mut watch) = (Walk::from_start(&rig.journal()).unwrap(), Watch::new(&Settings::default()));
    let mut catch_up = || {
        while let Some(step) = walk.next().unwrap() {
            watch.take(&step).unwrap();
        }
        (watch.date().unwrap().to_string(), watch.alerts())
    };
    let (date, today) = catch_up();
    assert_eq!((&*date, today.len(), today[0].pattern), (DAY, 1, Pattern::RoundTrip));
    assert_eq!(serde_json::to_value(&today[0]).unwrap()["records"], serde_json::json!([8, 11]));
    rig.play(r#"{"op":"clock","at":"2027-03-02T09:00:00+01:00"}"#);
    assert_eq!(catch_up(), ("2027-03-02".into(), vec![]));
    assert_eq!(alerts(&rig), ["round_trip A T 1 8 11"]);
}
