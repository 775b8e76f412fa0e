//! No firm can see or act on another's requests, clicks, registrations, splits or trades.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::{Value, json};

use super::day::{CLIENTS, DEALERS, IDLE_CLIENT, IDLE_DEALERS, Open, Told, days, tell};
use crate::player::Player;

/// An id or a number that nothing has.
const NOTHING: u64 = 1_000_000;

/// The two parties of each trade and each registration.
#[derive(Default)]
struct Parties(BTreeMap<(&'static str, u64), [Value; 2]>);

impl Parties {
    fn follow(&mut self, command: &Value, told: &Told) {
        let (key, parties) = match told.kind() {
            "trade" => ("trade", [&told.event["buyer"], &told.event["seller"]]),
            "registration" if command["op"] == "register" => {
                ("registration", [&command["by"], &command["counterparty"]])
            }
            _ => return,
        };
        self.0.entry((key, told.event[key].as_u64().unwrap())).or_insert(parties.map(Value::clone));
    }

    fn includes(&self, key: &'static str, number: u64, firm: &str) -> bool {
        self.0[&(key, number)].iter().any(|party| party == firm)
    }

    fn last_without(&self, key: &'static str, firm: &str) -> Option<u64> {
        self.0.keys().rev().find(|it| it.0 == key && !self.includes(key, it.1, firm)).map(|it| it.1)
    }
}

#[test]
fn only_its_parties_hear_of_a_request_a_registration_or_a_trade() {
    for day in days() {
        let (mut parties, mut asked) = (Parties::default(), BTreeMap::new());
        for line in &day.lines {
            line.told.iter().for_each(|told| parties.follow(&line.command, told));
            for told in &line.told {
                let Some(firm) = told.recipient() else { continue };
                for key in ["trade", "registration"] {
                    let is_own =
                        told.event[key].as_u64().is_none_or(|number| parties.includes(key, number, firm));
                    assert!(is_own, "{day}: {firm} gets {}", told.event);
                }
                let Some(request) = told.request().filter(|request| request.0 != firm) else { continue };
                if told.kind() == "rfq" {
                    asked.insert(request.clone(), &line.command);
                }
                let named = [&asked[&request]["dealers"], &asked[&request]["dealer"]];
                let is_asked = named.iter().any(|it| it.to_string().contains(firm)) || *named[0] == json!([]);
                assert!(is_asked && DEALERS.contains(&firm), "{day}: {firm} gets {}", told.event);
            }
        }
    }
}

#[test]
fn no_client_is_named_to_another_or_on_the_feed() {
    for day in days() {
        for told in day.events().filter(|told| !["participant_row", "member_news"].contains(&told.kind())) {
            let is_leaked = |client| {
                let others = CLIENTS.into_iter().chain([IDLE_CLIENT, IDLE_DEALERS[0]]);
                others.filter(|&other| other != client).any(|other| told.reaches(other)) && told.names(client)
            };
            assert!(!CLIENTS.into_iter().any(is_leaked), "{day}: {}", told.event);
        }
    }
}

/// What `firm` might try on the affairs of others, each with the key that names its target.
fn attempts(firm: &str, open: &Open, parties: &Parties) -> Vec<(&'static str, Value)> {
    let mut all = Vec::new();
    for ((client, id), (request, dealers)) in open {
        // A dealer that is part of it still cannot act as its requester.
        if !open.contains_key(&(firm.into(), *id)) {
            all.push(json!({"op": "rfq_accept", "id": id, "dealer": dealers[0]}));
            all.extend(["rfq_execute", "rfq_extend", "rfq_withdraw"].map(|op| json!({"op": op, "id": id})));
        }
        if !dealers.iter().any(|dealer| dealer == firm) {
            let prices = vec!["100"; request["legs"].as_array().unwrap().len()];
            all.push(json!({"op": "rfq_quote", "to": client, "id": id, "prices": prices}));
            all.push(json!({"op": "rfq_decline", "to": client, "id": id}));
            all.extend(
                [true, false].map(|yes| json!({"op": "answer", "to": client, "id": id, "accept": yes})),
            );
        }
    }
    let mut all: Vec<_> = all.into_iter().map(|command| ("id", command)).collect();
    if let Some(number) = parties.last_without("registration", firm) {
        let reply = |reply| ("registration", json!({"op": "reply", "registration": number, "reply": reply}));
        all.extend(["accept", "reject"].map(reply));
    }
    if let Some(trade) = parties.last_without("trade", firm) {
        let on_trade = [
            json!({"op": "split", "trade": trade, "shares": [{"account": "F1", "qty": 1_000_000}]}),
            json!({"op": "dispute", "trade": trade}),
            json!({"op": "dispute", "trade": trade, "decline": true}),
            json!({"op": "collateral", "trade": trade, "securities": [{"isin": "IT0005607970", "qty": 1_000_000}]}),
        ];
        all.extend(on_trade.map(|command| ("trade", command)));
    }
    all
}

/// The one event that it gives, which is a rejection, without what only repeats the command.
fn refusal(player: &mut Player, command: &Value) -> Value {
    let [Told { event, .. }] = &mut tell(player, command)[..] else { panic!("{command} has an effect") };
    assert_eq!(event["event"], "rejected", "{command}");
    event.as_object_mut().unwrap().retain(|key, _| !["id", "line"].contains(&key.as_str()));
    event.take()
}

#[test]
fn acting_on_what_is_anothers_changes_nothing_and_is_answered_as_if_it_did_not_exist() {
    let (mut tried, mut with_click) = (BTreeSet::new(), 0);
    for day in days() {
        let (mut player, mut parties) = (Player::new(), Parties::default());
        let mut firms = DEALERS.into_iter().chain(CLIENTS).chain([IDLE_CLIENT, IDLE_DEALERS[0]]).cycle();
        for (place, line) in day.lines.iter().enumerate() {
            let has_click = line.open.values().any(|(request, _)| request["kind"] == "click");
            if place % 11 == 0 || has_click {
                let (firm, before) = (firms.next().unwrap(), player.state());
                for (key, mut command) in attempts(firm, &line.open, &parties) {
                    command["by"] = json!(firm);
                    let answer = refusal(&mut player, &command);
                    command[key] = json!(NOTHING);
                    assert_eq!(answer, refusal(&mut player, &command), "{day}, line {place}: {command}");
                    tried.insert(command["op"].to_string());
                }
                assert!(player.state() == before, "{day}, line {place}: {firm} has changed something");
                with_click += usize::from(has_click);
            }
            player.apply(&line.command.to_string());
            line.told.iter().for_each(|told| parties.follow(&line.command, told));
        }
    }
    assert!(tried.len() == 11 && with_click > 20, "{tried:?}, {with_click}");
}
