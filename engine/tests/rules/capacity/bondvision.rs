//! The stated limits of a BondVision segment, and its largest messages and snapshots.

use cedola_protocol::commands::{Indicate, Rfq, RfqWithdraw};
use cedola_protocol::events::Event;
use cedola_protocol::record::Messages;
use cedola_protocol::state::{Saved, SavedIndication};
use cedola_protocol::{Group, Leg, Qty, QuoteSide, Reason, scenario, soup};
use serde_json::{Value, json};

use super::{NOW, rejections, send};
use crate::player::{BTP, Player, events_in};

/// BondVision Europe with [`BTP`], dealers `MMA` and `D1` to `D4`, and clients `C0` and so on.
fn europe(clients: usize) -> Player {
    let mut player = Player::new();
    player.accept(r#"{"op":"segment","profile":"bondvision-europe"}"#);
    let bond = json!({"op": "instrument", "isin": BTP, "class": "BTP", "coupon": "3.85", "frequency": 2,
                      "maturity": "2035-02-01", "reference_price": "100"});
    player.accept(&bond.to_string());
    let dealers = DEALERS.map(|code| (code.to_owned(), "dealer"));
    for (code, role) in dealers.into_iter().chain((0..clients).map(|it| (format!("C{it}"), "end_user"))) {
        player.accept(&json!({"op": "participant", "code": code, "role": role}).to_string());
    }
    player.accept(&json!({"op": "clock", "at": NOW}).to_string());
    player
}

const DEALERS: [&str; 5] = ["MMA", "D1", "D2", "D3", "D4"];

/// Its events. Each of them fits a packet, and each message of the state that it leaves fits a `restore`.
fn play(player: &mut Player, command: &Value) -> Vec<Value> {
    let events = player.play(&command.to_string());
    for event in player.events() {
        let mut bytes = Vec::new();
        event.encode(&mut bytes);
        assert!(bytes.len() <= soup::MAX_PAYLOAD_LEN, "{event:?}");
    }
    Messages::new(&player.state())
        .for_each(|saved| drop(scenario::restore(&Saved::decode(saved).unwrap()).unwrap()));
    player.reload();
    events
}

fn count(events: &[Value], kind: &str) -> usize {
    events.iter().filter(|event| event["event"] == kind).count()
}

#[test]
fn a_list_of_a_hundred_legs_goes_to_five_dealers_and_each_leg_to_its_best() {
    let mut player = europe(1);
    let list = |legs| {
        let legs = vec![json!({"instrument": BTP, "side": "buy", "qty": 5_000_000_000_u64}); legs];
        json!({"op": "rfq", "by": "C0", "id": u64::MAX - 1, "kind": "list", "dealers": DEALERS, "legs": legs})
    };
    assert_eq!(play(&mut player, &list(101))[0]["reason"], "wrong_legs");
    assert_eq!(count(&play(&mut player, &list(100)), "rfq"), 6);
    for (place, by) in DEALERS.into_iter().enumerate() {
        let prices: Vec<_> = (0..100).map(|leg| if leg % 5 == place { "119.999" } else { "120" }).collect();
        play(
            &mut player,
            &json!({"op": "rfq_quote", "by": by, "to": "C0", "id": u64::MAX - 1, "prices": prices}),
        );
    }
    let events =
        play(&mut player, &json!({"op": "rfq_execute", "by": "C0", "id": u64::MAX - 1, "auto": true}));
    let sellers: Vec<_> = events.iter().filter_map(|event| event["seller"].as_str()).collect();
    assert_eq!(sellers, DEALERS.repeat(20));
}

/// 30 of the coupon's 181 days have run on 3 March: 1.925 × 30 / 181 is 0.31906, and the cash 120.31906% of 5 billion.
#[test]
fn the_largest_trade_is_split_among_four_hundred_sub_accounts() {
    let mut player = europe(1);
    let legs = json!([{"instrument": BTP, "side": "buy", "qty": 5_000_000_000_u64}]);
    play(&mut player, &json!({"op": "rfq", "by": "C0", "id": 1, "dealers": ["MMA"], "legs": legs}));
    play(&mut player, &json!({"op": "rfq_quote", "by": "MMA", "to": "C0", "id": 1, "prices": ["120"]}));
    play(&mut player, &json!({"op": "rfq_execute", "by": "C0", "id": 1, "auto": true}));
    let split = |count: u64| {
        let qty = |place| if place == 0 { 5_000_000_000 - 7 * (count - 1) } else { 7 };
        let shares = (0..count).map(|place| json!({"account": format!("F{place}"), "qty": qty(place)}));
        json!({"op": "split", "by": "C0", "trade": 1, "shares": Vec::from_iter(shares)})
    };
    assert_eq!(play(&mut player, &split(401))[0]["reason"], "share_count");
    assert_eq!(count(&play(&mut player, &split(400)), "split"), 2);
    let Some(Event::SplitMade(made)) = player.events().last() else { panic!("the split comes last") };
    let cents: Vec<_> = made.shares.iter().map(|share| share.cash.unwrap().cents()).collect();
    assert_eq!(cents.iter().sum::<i64>(), 601_595_300_000);
    assert!(cents[1..].iter().all(|cents| [842, 843].contains(cents)), "{cents:?}");
}

#[test]
fn an_inventory_quote_goes_to_a_thousand_clients() {
    let mut player = europe(1_001);
    let indicate = |count| {
        let to: Vec<_> = (0..count).map(|it| format!("C{it}")).collect();
        json!({"op": "indicate", "by": "MMA", "id": 1, "instrument": BTP, "bid": {"price": "100", "qty": 0}, "to": to})
    };
    assert_eq!(play(&mut player, &indicate(1_001))[0]["reason"], "too_many_indications");
    assert_eq!(count(&play(&mut player, &indicate(1_000)), "axe"), 1_000);
    assert_eq!(
        count(&play(&mut player, &json!({"op": "serve", "by": "MMA", "serves": false})), "axe"),
        1_000
    );
}

fn bid(id: u64) -> Indicate<'static> {
    let bid = Some(QuoteSide::new("100".parse().unwrap(), Qty(0)));
    Indicate { instrument: BTP.parse().unwrap(), id, bid, named: true, ..Default::default() }
}

#[test]
fn a_dealer_has_a_hundred_inventory_quotes_on_a_bond() {
    let mut player = europe(0);
    (0..100).for_each(|id| assert_eq!(rejections(&mut player, bid(id).into()), []));
    assert_eq!(rejections(&mut player, bid(100).into()), [Reason::TooManyIndications]);
    assert_eq!(rejections(&mut player, bid(0).into()), []);
}

#[test]
fn a_segment_holds_a_million_indications() {
    let mut player = europe(0);
    let (instrument, participant) = (BTP.parse().unwrap(), "D1".parse().unwrap());
    // Restoring one does not work out the mid afresh, as a command does.
    for id in 1..1_000_000 {
        let saved = SavedIndication { instrument, participant, id, ..Default::default() };
        player.segment.restore(&saved.into()).unwrap();
    }
    assert_eq!(rejections(&mut player, bid(0).into()), []);
    assert_eq!(rejections(&mut player, bid(1).into()), [Reason::TooManyIndications]);
}

#[test]
fn a_segment_holds_two_hundred_thousand_requests_through_a_snapshot_and_ends_each_once() {
    let (mut player, dealers) = (europe(11), ["MMA".parse().unwrap()]);
    let legs = [Leg { instrument: BTP.parse().unwrap(), qty: Qty(1_000), ..Default::default() }];
    let rfq = Rfq { dealers: Group::new(&dealers), legs: Group::new(&legs), ..Default::default() };
    let ask = |player: &mut Player, by: &str, id| {
        let events = send(player, by, Rfq { id, ..rfq }.into());
        events_in(&events)
            .find_map(|event| if let Event::Rejected(it) = event { Some(it.reason) } else { None })
    };
    for by in (0..10).map(|it| format!("C{it}")) {
        (0..20_000).for_each(|id| assert_eq!(ask(&mut player, &by, id), None));
    }
    player.reload();
    assert_eq!(ask(&mut player, "C10", 0), Some(Reason::TooManyRequests));
    send(&mut player, "C0", RfqWithdraw { id: 0, ..Default::default() }.into());
    assert_eq!(ask(&mut player, "C10", 0), None);
    player.apply(r#"{"op":"clock","at":"2027-03-01T09:01:30+01:00"}"#);
    assert_eq!(player.events().count(), 2 * 200_000);
}
