//! The price-time cases of flash1-dev/matching-engine-benchmark (MIT), on which five engines agree.
//!
//! They are not part of this project. `CEDOLA_CONFORMANCE_DATA` names the folder that holds
//! `price-time-cases.json`; without it the test is skipped, or fails if `CEDOLA_NO_SKIP` is set.

use std::io::Write;
use std::path::Path;
use std::{env, fs, io};

use cedola_protocol::events::Event;
use cedola_protocol::{Price, Side};
use serde_json::{Value, json};

use crate::player::{BTP, Player};

const TICK_BILLIONTHS: i64 = 1_000_000;
/// Puts tick 0 at a price of 100, so that the cases' highest prices are inside a collar.
const BASE_BILLIONTHS: i64 = 100 * Price::SCALE;

const NEW: u64 = 0;
const MODIFY: u64 = 2;

/// The trades of a case, as `1,message index,price,qty,maker,taker`.
fn trades_of(messages: &[[u64; 6]]) -> Vec<String> {
    let mut player = Player::with_bond(
        r#","tick":"0.001","increment":1,"min_quote":1,"min_single":1,"min_trade":1,
           "price_collar":"1000","static_band":"1000","dynamic_band":"1000""#,
    );
    player.accept(r#"{"op":"clock","at":"2027-03-01T09:00:00+01:00"}"#);
    let mut trades = Vec::new();
    for (index, &[kind, side, ioc, qty, id, ticks]) in messages.iter().enumerate() {
        // The cases know no owners, so each order gets its own and none is stopped as a self-match.
        let by = format!("P{id}");
        player.apply(&json!({"op": "participant", "code": by, "role": "market_maker"}).to_string());

        // There a modify always loses its place, and does nothing to an order that is gone.
        if kind != NEW {
            player.apply(&json!({"op": "cancel", "by": by, "instrument": BTP, "id": id}).to_string());
            if kind != MODIFY || player.events().any(|event| matches!(event, Event::Rejected(_))) {
                continue;
            }
        }
        let price = Price::from_billionths(BASE_BILLIONTHS + ticks as i64 * TICK_BILLIONTHS);
        let (direction, key) = if side == 0 { ("buy", "bid") } else { ("sell", "ask") };
        let line = if ioc == 1 {
            json!({"op": "order", "by": by, "instrument": BTP, "id": id,
                   "side": direction, "price": price, "qty": qty, "tif": "fak"})
        } else {
            json!({"op": "quote", "by": by, "instrument": BTP, "id": id, key: {"price": price, "qty": qty}})
        };
        player.accept(&line.to_string());
        for event in player.events() {
            let Event::Trade(trade) = event else { continue };
            let ticks = (trade.price.billionths() - BASE_BILLIONTHS) / TICK_BILLIONTHS;
            let (maker, taker) = match trade.aggressor {
                Side::Buy => (trade.seller_id, trade.buyer_id),
                _ => (trade.buyer_id, trade.seller_id),
            };
            trades.push(format!("1,{index},{ticks},{},{maker},{taker}", trade.qty));
        }
    }
    trades
}

#[test]
fn the_price_time_cases_give_their_trades() {
    let Some(folder) = env::var_os("CEDOLA_CONFORMANCE_DATA") else {
        assert!(env::var_os("CEDOLA_NO_SKIP").is_none(), "CEDOLA_CONFORMANCE_DATA is not set");
        // Unlike `eprintln!`, this is not captured by the test harness.
        writeln!(io::stderr(), "skipped the price-time cases: CEDOLA_CONFORMANCE_DATA is not set").unwrap();
        return;
    };
    let path = Path::new(&folder).join("price-time-cases.json");
    let text = fs::read_to_string(&path).unwrap_or_else(|error| panic!("{}: {error}", path.display()));
    let cases: serde_json::Map<String, Value> = serde_json::from_str(&text).unwrap();
    assert_eq!(cases.len(), 34);
    for (name, mut case) in cases {
        let messages: Vec<[u64; 6]> = serde_json::from_value(case["messages"].take()).unwrap();
        let mut expected: Vec<String> = serde_json::from_value(case["expected"].take()).unwrap();
        expected.retain(|line| line.starts_with("1,"));
        assert_eq!(trades_of(&messages), expected, "{name}");
    }
}
