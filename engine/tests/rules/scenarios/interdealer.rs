//! The fair value of a GCM trade comes from another segment (BV Europe 4.9.4), so no one file can show it.

use crate::player::{BTP, Player};

const CONTRACTS: [(&str, &str); 6] = [
    ("1W", r#""isin":"IT0005607970","term":"1W""#),
    ("SAME", r#""isin":"IT0005607970","end":"2027-03-10""#),
    ("2W", r#""isin":"IT0005607970","term":"2W""#),
    ("BSB", r#""isin":"IT0005607970","term":"1W","form":"buy_sell_back""#),
    ("GC", r#""basket":"ITALY","term":"1W""#),
    ("GC10", r#""basket":"ITALY-10Y","term":"1W""#),
];

/// A segment on which `A` has sold to `B` at each time, contract and quantity. The rate is the trade's number.
fn market(profile: &str, roles: [&str; 2], trades: &[(&str, &str, u64)]) -> Player {
    let mut player = Player::new();
    player.accept(&format!(r#"{{"op":"segment","profile":"{profile}"}}"#));
    player.accept(&format!(
        r#"{{"op":"instrument","isin":"{BTP}","class":"BTP","coupon":"3.85","frequency":2,
            "maturity":"2035-02-01","reference_price":"100"}}"#
    ));
    for (code, role) in ["A", "B"].into_iter().zip(roles) {
        player.accept(&format!(r#"{{"op":"participant","code":"{code}","role":"{role}"}}"#));
    }
    for (symbol, terms) in CONTRACTS {
        player.accept(&format!(r#"{{"op":"contract","symbol":"{symbol}",{terms},"reference_price":"2"}}"#));
    }
    for (number, (time, symbol, qty)) in (1..).zip(trades) {
        player.accept(&format!(
            r#"{{"op":"register","at":"2027-03-01T{time}+01:00","by":"A","id":1,"instrument":"{symbol}",
                "side":"sell","price":"{number}","qty":{qty},"counterparty":"B"}}"#
        ));
        player.accept(&format!(r#"{{"op":"reply","by":"B","registration":{number},"reply":"accept"}}"#));
    }
    player
}

fn interdealer(trades: &[(&str, &str, u64)]) -> Player {
    market("italy-repo", ["dealer"; 2], trades)
}

/// The number of the trade that gives the fair value of one made on GCM at 10:00.
fn source(symbol: &str, interdealer: &Player) -> Option<u64> {
    let gcm = market("bondvision-gcm", ["quote_requester", "quote_provider"], &[("10:00:00", symbol, 1_000)]);
    let (number, rate) =
        interdealer.segment.last_comparable_trade(&gcm.segment.comparable_repo(1).unwrap())?;
    assert_eq!(rate, number.to_string().parse().unwrap());
    Some(number)
}

#[test]
fn the_fair_rate_on_gcm_is_of_five_million_in_the_half_hour_before() {
    for (time, qty, counts) in [
        ("09:29:59.999999999", 5_000_000, false),
        ("09:30:00", 5_000_000, true),
        ("09:45:00", 4_500_000, false),
        ("10:00:00", 5_000_000, true),
        ("10:00:00.000000001", 5_000_000, false),
    ] {
        assert_eq!(source("1W", &interdealer(&[(time, "1W", qty)])), counts.then_some(1), "{time} {qty}");
    }
}

#[test]
fn the_fair_rate_on_gcm_is_the_last_that_stands_in_the_same_contract_whatever_its_symbol() {
    let mut market = interdealer(&CONTRACTS.map(|(symbol, _)| ("09:45:00", symbol, 5_000_000)));
    assert_eq!(["1W", "2W", "BSB", "GC"].map(|symbol| source(symbol, &market)), [2, 3, 4, 5].map(Some));
    market.accept(r#"{"op":"cancel_trade","trade":2,"cause":"disorderly_market"}"#);
    assert_eq!(source("1W", &market), Some(1));
    assert!(market.segment.comparable_repo(1).is_none());
}
