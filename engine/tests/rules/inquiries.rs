//! Tables that are too long for one answer.

use serde_json::{Value, json};

use crate::player::{BTP, Player};

/// This field of each row, page by page.
fn pages(player: &mut Player, by: &str, topic: &str, field: &str) -> Vec<Vec<Value>> {
    let (mut pages, mut from) = (Vec::new(), json!(0));
    while !from.is_null() {
        let events =
            player.play(&json!({"op": "inquire", "by": by, "topic": topic, "from": from}).to_string());
        let [_accepted, rows @ .., ended] = &events[..] else { panic!("{events:?}") };
        pages.push(rows.iter().map(|row| row[field].clone()).collect());
        from = ended["next"].clone();
    }
    pages
}

fn in_hundreds(rows: impl Iterator<Item = impl Into<Value>>) -> Vec<Vec<Value>> {
    Vec::from_iter(rows.map(Into::into)).chunks(100).map(Vec::from).collect()
}

fn ask(player: &mut Player, by: &str, id: u64, qty: u64, price: u64) {
    let quote = json!({"op": "quote", "at": "2027-03-01T09:00:00+01:00", "by": by, "id": id, "instrument": BTP,
                       "ask": {"price": price, "qty": qty, "show": 1}});
    player.accept(&quote.to_string());
}

fn buy(player: &mut Player, qty: u64) {
    let order = json!({"op": "order", "by": "PTA", "id": 1, "instrument": BTP,
                       "side": "buy", "price": "101", "qty": qty, "tif": "fak"});
    player.accept(&order.to_string());
}

/// Each unit of an order is a trade of its own.
fn market() -> Player {
    Player::with_bond(r#","increment":1,"min_quote":1,"min_single":1,"min_trade":1,"max_quotes":1000"#)
}

#[test]
fn an_inquiry_comes_in_pages_of_a_hundred_rows() {
    let mut player = market();
    (0..250).for_each(|id| ask(&mut player, "MMA", id, 1, 100));
    assert_eq!(pages(&mut player, "MMA", "quotes", "id"), in_hundreds(0..250));

    buy(&mut player, 200);
    assert_eq!(pages(&mut player, "PTA", "trades", "trade"), in_hundreds(1..=200));

    let added = || (0..98).map(|number| format!("P{number}"));
    for code in added() {
        player.accept(&json!({"op": "participant", "code": code, "role": "price_taker"}).to_string());
    }
    let all = ["MMA", "MMB", "PTA"].map(String::from).into_iter().chain(added());
    assert_eq!(pages(&mut player, "PTA", "participants", "participant"), in_hundreds(all));
}

#[test]
fn an_inquiry_goes_on_behind_ten_thousand_trades_of_others() {
    let mut player = market();
    ask(&mut player, "MMA", 1, 10_000, 100);
    ask(&mut player, "MMB", 1, 1, 101);
    buy(&mut player, 10_001);
    assert_eq!(pages(&mut player, "MMB", "trades", "trade"), [vec![], vec![json!(10_001)]]);
}
