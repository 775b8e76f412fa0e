//! What members and the feed may learn (Italy Rules 14.1, 24; Italy Provisions 7).

use std::collections::BTreeSet;

use cedola_protocol::events::Event;
use cedola_protocol::schema::Route;
use cedola_protocol::{Code, Phase, Role};
use serde_json::{Value, json};

use crate::naive::Market;
use crate::player::{BTP, Player, SPECIAL};
use crate::random_scenario::{MAKERS, RandomScenario, TAKERS};

fn is_public(event: &Event<'_>) -> bool {
    matches!(event.info().route, Route::ToFeed | Route::ToEveryone)
}

/// Visits every event of some random scenarios, with its command's sender and the phase it fell in.
fn for_random_events(mut visit: impl FnMut(&Event<'_>, Option<Code>, Phase)) {
    for mut scenario in (0..20).flat_map(|seed| [RandomScenario::new(seed), RandomScenario::repo(seed)]) {
        let (mut player, mut market, mut phase) = (Player::new(), Market::default(), Phase::Closed);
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
            Event::MatchNews(it) => vec![it.participant, it.counterparty],
            Event::CreditLine(it) => vec![it.participant, it.counterparty],
            Event::TradeCancelled(it) => vec![it.buyer, it.seller],
            Event::FillChanged(it) => vec![it.participant],
            // The comparison with the naive market holds these to the quotes that are named.
            Event::Names(_) | Event::Ladder(_) => return,
            Event::Cancelled(cancelled) => vec![cancelled.participant],
            Event::ParticipantState(state) => vec![state.participant],
            Event::MemberNews(news) => vec![news.participant],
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
            assert!(
                !matches!(event, Event::Levels(_) | Event::Names(_) | Event::TradePublished(_)),
                "{event:?}"
            );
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

/// Who may be named in each event of the scenario files follows from what went before it.
#[test]
fn in_every_scenario_a_name_reaches_only_those_with_a_right_to_it() {
    let mut named_with_right = BTreeSet::new();
    for path in crate::scenarios::files() {
        let (mut player, mut codes) = (Player::new(), Vec::new());
        // The trades whose parties may know each other, and the registrations from scratch.
        let (mut open_trades, mut from_scratch, mut registrations) = (Vec::new(), Vec::new(), 0);
        // Those whose name may show with a quote or an indication, and those that do not clear.
        let (mut named, mut uncleared) = (Vec::new(), Vec::new());
        for line in std::fs::read_to_string(&path).unwrap().lines().filter(|line| line.starts_with('{')) {
            let (command, events) = (serde_json::from_str::<Value>(line).unwrap(), player.play(line));
            codes.extend(player.segment.status().members.iter().map(|member| json!(member.participant)));
            codes.sort_by_key(Value::to_string);
            codes.dedup();
            let is_accepted = events.iter().any(|event| event["event"] == "accepted");
            if command["named"].as_bool().unwrap_or(command["op"] == "indicate") {
                named.push(command["by"].clone());
            } else if command["ccp"] == false {
                uncleared.extend(
                    ["code", "participant", "symbol"].iter().filter_map(|key| command.get(key).cloned()),
                );
            }
            if is_accepted && command["op"] == "disclose" {
                open_trades.push(command["trade"].clone());
            } else if is_accepted && command["op"] == "register" {
                registrations += 1;
                from_scratch.extend(command.get("counterparty").map(|_| json!(registrations)));
            }
            for (mut event, route) in events.into_iter().zip(player.events().map(|it| it.info().route)) {
                let kind = event["event"].as_str().unwrap().to_owned();
                if kind == "trade" && event["ccp"] == false {
                    open_trades.push(event["trade"].clone());
                }
                // On repo, each has to check the other's credit before a bilateral trade.
                let is_bilateral = ["participant", "counterparty", "instrument"]
                    .iter()
                    .any(|key| uncleared.contains(&event[key]));
                let is_repo =
                    serde_json::from_value(event["instrument"].clone()).is_ok_and(|symbol: String| {
                        player.segment.listed_contract(&symbol.parse().unwrap()).is_some()
                    });
                let has_right = open_trades.contains(&event["trade"])
                    || from_scratch.contains(&event["registration"])
                    || (is_repo && is_bilateral && ["match", "registration"].contains(&&*kind))
                    || ["credit_line", "exposure_row"].contains(&&*kind);
                let is_between =
                    ["requester", "client", "dealer"].iter().any(|key| event[key] == event["participant"]);
                let allowed: &[&str] = match (route, kind.as_str()) {
                    (Route::ToRecord, _) => continue,
                    (Route::ToFeed | Route::ToEveryone, _) => &[],
                    (Route::ToMembers, "member_news") | (Route::ToSender, "participant_row") => {
                        &["participant", "by"]
                    }
                    (Route::ToMembers, _) => &[],
                    (Route::ToSender, _) if has_right => &["by", "counterparty"],
                    (Route::ToSender, _) => &["by"],
                    (_, "rfq_quote" | "rfq_news") if is_between => &["participant", "requester", "dealer"],
                    (_, "service") if is_between => &["participant", "client", "dealer"],
                    (_, "rfq" | "rfq_news") => &["participant", "requester"],
                    (_, "axe") if named.contains(&event["dealer"]) => &["participant", "dealer"],
                    (_, "match") if has_right => &["participant", "counterparty", "refused_by"],
                    _ if has_right => &["participant", "counterparty"],
                    _ => &["participant"],
                };
                let lists = ["names", "bids", "asks"].into_iter().filter_map(|key| event[key].as_array());
                for name in lists.flatten().flat_map(|it| [&it["participant"], &it["dealer"]]) {
                    assert!(name.is_null() || named.contains(name), "{}: {event}", path.display());
                }
                named_with_right.extend(event["counterparty"].is_string().then_some(kind));
                let fields = event.as_object_mut().unwrap();
                fields.retain(|key, _| !allowed.contains(&key.as_str()));
                assert!(!fields.values().any(|value| codes.contains(value)), "{}: {event}", path.display());
            }
        }
    }
    let kinds = [
        "collateral_news",
        "credit_line",
        "dispute",
        "exposure_row",
        "fill",
        "match",
        "registration",
        "trade_row",
    ];
    assert_eq!(Vec::from_iter(named_with_right), kinds);
}

#[test]
fn a_deferred_trade_makes_no_difference_to_others_until_its_time() {
    let mut lines = vec![
        json!({"op": "register", "by": "PTA", "id": 1, "instrument": BTP, "side": "buy", "price": "101",
               "qty": 8_000_000, "counterparty": "MMA"}),
        json!({"op": "reply", "by": "MMA", "registration": 1, "reply": "accept"}),
        json!({"op": "inquire", "by": "MMB", "topic": "instruments"}),
        json!({"op": "clock", "at": "2027-03-02T09:00:00+01:00"}),
        json!({"op": "restart"}),
        json!({"op": "inquire", "by": "MMB", "topic": "instruments"}),
        json!({"op": "clock", "at": "2027-03-03T18:59:59+01:00"}),
    ];
    let seen = |lines: &[Value]| seen_in(Player::with_bond(r#","post_trade_lis":8000000"#), "MMB", lines);
    assert_eq!(seen(&lines), seen(&lines[2..]));
    lines.push(json!({"op": "clock", "at": "2027-03-03T19:00:00+01:00"}));
    assert_ne!(seen(&lines), seen(&lines[2..]));
}

#[test]
fn a_participant_has_its_role_in_its_classes_only() {
    let mut player = Player::with_bond("");
    player.accept(r#"{"op":"limit_role","participant":"MMA","classes":["bot"]}"#);
    let role =
        |code: &str, class: &str| player.segment.role_in(&code.parse().unwrap(), class.parse().unwrap());
    assert_eq!([role("MMA", "BOT"), role("MMB", "BTP")], [Some(Role::MarketMaker); 2]);
    assert_eq!(
        [role("MMA", "BTP"), role("MMA", "Gilt"), role("X", "BTP")],
        [Some(Role::PriceTaker), None, None]
    );
}

/// What the feed and `reader` are told of these lines, at nine in the morning.
fn seen_by(reader: &str, lines: &[Value]) -> Vec<Value> {
    seen_in(Player::with_bond(""), reader, lines)
}

fn seen_in(mut player: Player, reader: &str, lines: &[Value]) -> Vec<Value> {
    let mut seen = Vec::new();
    player.accept(r#"{"op":"clock","at":"2027-03-01T09:00:00+01:00"}"#);
    for line in lines {
        for (mut event, route) in
            player.play(&line.to_string()).into_iter().zip(player.events().map(|it| it.info().route))
        {
            assert_ne!(event["event"], "rejected", "{line}");
            event["line"].take();
            match route {
                Route::ToFeed | Route::ToEveryone | Route::ToMembers => seen.push(event),
                Route::ToSender if line["by"] == reader => seen.push(event),
                Route::ToParticipant if event["participant"] == reader => seen.push(event),
                _ => {}
            }
        }
    }
    seen
}

fn two_way(by: &str, id: u64) -> Value {
    json!({"op": "quote", "by": by, "id": id, "instrument": BTP,
           "bid": {"price": "99.90", "qty": 5_000_000}, "ask": {"price": "100.10", "qty": 5_000_000}})
}

#[test]
fn a_negotiation_from_best_looks_the_same_whoever_owns_the_quote() {
    let seen = |owner, id| {
        let lines = [
            two_way(owner, id),
            json!({"op": "register", "by": "PTA", "id": 9, "instrument": BTP, "side": "buy", "price": "100", "qty": 9_000_000}),
            json!({"op": "reply", "by": owner, "registration": 1, "reply": "counter", "price": "100.05"}),
            json!({"op": "reply", "by": "PTA", "registration": 1, "reply": "accept"}),
            json!({"op": "inquire", "by": "PTA", "topic": "trades"}),
            json!({"op": "dispute", "by": "PTA", "trade": 1}),
            json!({"op": "dispute", "by": owner, "trade": 1}),
        ];
        seen_by("PTA", &lines)
    };
    assert!(seen("MMA", 1).iter().any(|event| event["event"] == "fill_changed"));
    assert_eq!(seen("MMA", 1), seen("MMB", 2));
}

#[test]
fn a_stored_mid_price_order_makes_no_difference_to_others_until_it_trades() {
    let mid = |by, side, qty: u64, tif| json!({"op": "mid_order", "by": by, "id": 1, "instrument": BTP, "side": side, "price": "100", "qty": qty, "tif": tif});
    let mut lines = vec![
        two_way("MMA", 1),
        mid("MMB", "buy", 9_000_000, "fas"),
        mid("PTA", "sell", 10_000_000, "fok"),
        json!({"op": "depth", "by": "PTA", "instrument": BTP}),
        json!({"op": "inquire", "by": "PTA", "topic": "quotes"}),
        json!({"op": "inquire", "by": "PTA", "topic": "instruments"}),
        json!({"op": "clock", "at": "2027-03-01T18:00:00+01:00"}),
    ];
    let with = seen_by("PTA", &lines);
    lines.remove(1);
    assert_eq!(with, seen_by("PTA", &lines));
}

/// What `reader` sees while `owner` bids on repo, `PTA` trades with it, and `BIL` is refused.
fn seen_on_repo(reader: &str, owner: &str, id: u64, named: bool) -> Vec<Value> {
    let sell = |by| json!({"op": "order", "by": by, "id": 9, "instrument": SPECIAL, "side": "sell", "price": "2", "qty": 3_000_000, "tif": "fak"});
    let lines = [
        json!({"op": "quote", "by": owner, "id": id, "instrument": SPECIAL, "named": named,
               "bid": {"price": "2", "qty": 20_000_000, "show": 5_000_000}}),
        json!({"op": "ladder", "by": reader, "instrument": SPECIAL}),
        sell("PTA"),
        sell("BIL"),
        json!({"op": "answer", "by": owner, "to": "BIL", "id": 9, "accept": false, "reason": "credit"}),
        json!({"op": "inquire", "by": reader, "topic": "repos"}),
        json!({"op": "inquire", "by": reader, "topic": "exposures"}),
        json!({"op": "credit", "by": owner, "counterparty": "PTA", "blocked": true}),
        json!({"op": "ladder", "by": reader, "instrument": SPECIAL}),
        json!({"op": "clock", "at": "2027-03-01T19:00:00+01:00"}),
    ];
    seen_in(Player::with_contract(""), reader, &lines)
}

#[test]
fn an_anonymous_repo_quote_looks_the_same_whoever_owns_it_except_to_a_bilateral_match() {
    let differs =
        |reader, named| seen_on_repo(reader, "MMA", 1, named) != seen_on_repo(reader, "MMB", 2, named);
    assert!(seen_on_repo("PTA", "MMA", 1, false).iter().any(|event| event["event"] == "fill"));
    assert!(!differs("PTA", false));
    assert!(differs("PTA", true));
    assert!(differs("BIL", false));
}
