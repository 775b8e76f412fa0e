//! What members and the feed may learn (Italy Rules 14.1, 24; Italy Provisions 7).

use cedola_protocol::events::Event;
use cedola_protocol::schema::Route;
use cedola_protocol::{Code, Phase};
use serde_json::{Value, json};

use crate::naive::Market;
use crate::player::{BTP, Player};
use crate::random_scenario::{MAKERS, RandomScenario, TAKERS};

fn is_public(event: &Event<'_>) -> bool {
    matches!(event.info().route, Route::ToFeed | Route::ToEveryone)
}

/// Visits every event of some random scenarios, with its command's sender and the phase it fell in.
fn for_random_events(mut visit: impl FnMut(&Event<'_>, Option<Code>, Phase)) {
    for seed in 0..20 {
        let (mut player, mut market, mut phase) = (Player::new(), Market::default(), Phase::Closed);
        let mut scenario = RandomScenario::new(seed);
        let mut set_up = scenario.set_up().into_iter();
        for _ in 0..300 {
            let line = set_up.next().unwrap_or_else(|| scenario.next_line(&market));
            let step = player.apply(&line).unwrap();
            market.apply(&step.stamp, &step.command());
            for event in player.events() {
                if let Event::PhaseChanged(change) = event {
                    phase = change.phase;
                }
                visit(&event, step.stamp.by, phase);
            }
        }
    }
}

#[test]
fn nobody_reads_another_name_except_on_a_bilateral_fill() {
    let mut cleared = true;
    for_random_events(|event, sender, _| {
        let allowed = match *event {
            Event::Trade(trade) => {
                assert_eq!(event.info().route, Route::ToRecord);
                cleared = trade.ccp;
                vec![trade.buyer, trade.seller]
            }
            Event::Fill(fill) if cleared => vec![fill.participant],
            Event::Fill(fill) => vec![fill.participant, fill.counterparty.unwrap()],
            Event::Cancelled(cancelled) => vec![cancelled.participant],
            Event::ParticipantState(state) => vec![state.participant],
            _ if is_public(event) => Vec::new(),
            _ => sender.into_iter().collect(),
        };
        assert!(allowed.is_empty() || !is_public(event), "{event:?}");
        let text = format!("{event:?}");
        for code in MAKERS.into_iter().chain(TAKERS).filter(|code| text.contains(code)) {
            assert!(allowed.contains(&code.parse().unwrap()), "{event:?} names {code}");
        }
    });
}

#[test]
fn a_member_causes_nothing_public_in_the_pre_market() {
    let mut accepted = 0;
    for_random_events(|event, _, phase| {
        if phase == Phase::PreMarket {
            accepted += usize::from(matches!(event, Event::Accepted(_)));
            assert!(!matches!(event, Event::Levels(_) | Event::TradePublished(_)), "{event:?}");
            assert!(!matches!(event, Event::Depth(it) if it.bids.len() + it.asks.len() > 0), "{event:?}");
        }
    });
    assert!(accepted > 100);
}

/// All that anyone but `MMA` is told on a day when its ask shows 4 million of `qty`.
fn seen_by_others(qty: u64) -> Vec<Value> {
    let mut player = Player::with_bond("");
    let ask = json!({"price": "100.10", "qty": qty, "show": 4_000_000});
    let buy = |qty: u64, tif| {
        json!({"op": "order", "by": "PTA", "id": 7, "instrument": BTP,
               "side": "buy", "price": "100.10", "qty": qty, "tif": tif})
    };
    let lines = [
        json!({"op": "quote", "at": "2027-03-01T09:00:00+01:00", "by": "MMA", "id": 1, "instrument": BTP, "ask": ask}),
        json!({"op": "depth", "by": "PTA", "instrument": BTP}),
        buy(3_000_000, "fak"),
        buy(10_000_000, "fok"),
        buy(400_000_000, "fok"),
        json!({"op": "depth", "by": "PTA", "instrument": BTP}),
        json!({"op": "clock", "at": "2027-03-01T18:00:00+01:00"}),
    ];
    let events = lines.iter().flat_map(|line| player.play(&line.to_string()));
    events.filter(|event| event["participant"] != "MMA" && event["by"] != "MMA").collect()
}

#[test]
fn hidden_size_makes_no_difference_to_others_until_it_runs_out() {
    let seen = seen_by_others(20_000_000);
    assert_eq!(seen.iter().filter(|event| event["event"] == "trade_published").count(), 4);
    assert_eq!(seen, seen_by_others(300_000_000));
}
