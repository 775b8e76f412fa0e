//! No dealer learns another's name or price (BV Italia 10).
//!
//! Each day is played again with other firms in the place of [`READER`]'s rivals, and at other prices. All that
//! reaches the reader, from its own session or the feed, must be the same but for what the rules publish.

use std::collections::BTreeMap;

use cedola_protocol::Price;
use cedola_protocol::schema::Route;
use serde_json::{Value, json};

use super::day::{DEALERS, Day, IDLE_DEALERS, Told, days, tell};
use super::traffic::{TICK, is_rate};
use crate::player::Player;

const READER: &str = DEALERS[0];
/// The stand-ins were admitted in the opposite order.
const STAND_INS: [(&str, &str); 3] = [("DLB", "DLY"), ("DLC", "DLX"), ("DLD", "DLW")];
/// Who is a member is no secret.
const DIRECTORY: [&str; 2] = ["participant_row", "member_news"];
/// What is made of the prices of trades and of inventory quotes.
const MARKET_DATA: [&str; 3] = ["statistics", "instrument_row", "mid_price"];

#[derive(Clone, Copy, Debug, PartialEq)]
enum Change {
    /// Only the quotes that did not trade.
    LosingPrices,
    /// Also those that did, and indications, clicks and registrations.
    AllPrices,
}

/// The legs that traded, by the place of their quote's line, each with whether it won as the best.
fn winners(day: &Day) -> BTreeMap<(usize, usize), bool> {
    let (mut quoted, mut winners) = (BTreeMap::new(), BTreeMap::new());
    for (place, line) in day.lines.iter().enumerate() {
        for told in &line.told {
            let key = (told.request(), told.event["dealer"].as_str());
            if told.kind() == "rfq_quote" {
                quoted.insert(key, place);
            } else if told.event["stage"] == "traded" {
                let is_automatic = ["rfq_quote", "rfq_execute"].iter().any(|op| line.command["op"] == *op);
                winners.insert((quoted[&key], told.event["leg"].as_u64().unwrap() as usize), is_automatic);
            }
        }
    }
    winners
}

fn shift(price: &mut Value, ticks: i64) {
    if let Some(old) = price.as_str().map(|text| text.parse::<Price>().unwrap()) {
        *price = json!(Price::from_billionths(old.billionths() + ticks * TICK));
    }
}

/// The same quotes win: one that was taken as the best gets better for the client, and any other worse.
fn twin(day: &Day, change: Change) -> Vec<Vec<Told>> {
    let (winners, mut player, mut rng) = (winners(day), Player::new(), fastrand::Rng::with_seed(1));
    let mut play = |place: usize| {
        let (line, mut command) = (&day.lines[place], day.lines[place].command.clone());
        if place < day.set_up || command["by"] == READER {
            return tell(&mut player, &command);
        }
        let is_with_rival = [&command["dealer"], &command["counterparty"]].iter().all(|it| *it != READER);
        match line.command["op"].as_str().unwrap() {
            "rfq_quote" if line.is_accepted() => {
                let key = (command["to"].as_str().unwrap().into(), command["id"].as_u64().unwrap());
                let request = &line.open[&key].0;
                for (leg, terms) in request["legs"].as_array().unwrap().iter().enumerate() {
                    let worse = if (terms["side"] == "buy") == is_rate(request, &terms["instrument"]) {
                        -1
                    } else {
                        1
                    };
                    let way = match winners.get(&(place, leg)) {
                        Some(_) if change == Change::LosingPrices => 0,
                        Some(true) => -worse,
                        _ => worse,
                    };
                    shift(&mut command["prices"][leg], way * rng.i64(1..50));
                }
            }
            _ if change == Change::LosingPrices => {}
            "indicate" => ["bid", "ask"].iter().for_each(|side| shift(&mut command[side]["price"], 7)),
            "click" | "register" if is_with_rival => shift(&mut command["price"], 7),
            _ => {}
        }
        let renamed = STAND_INS.iter().fold(command.to_string(), |text, (old, new)| text.replace(old, new));
        tell(&mut player, &serde_json::from_str(&renamed).unwrap())
    };
    (0..day.lines.len()).map(&mut play).collect()
}

/// What reaches the reader of one command's events, without the prices that the rules publish.
fn view(day: &Day, told: &[Told], change: Change) -> Vec<Value> {
    let hide_published = |told: &Told| {
        let (mut event, is_all) = (told.event.clone(), change == Change::AllPrices);
        match told.kind() {
            kind if DIRECTORY.contains(&kind) || (is_all && MARKET_DATA.contains(&kind)) => return None,
            "executable" if day.profile == "bondvision-europe" => drop(event["price"].take()),
            "trade_published" | "trade_corrected" if is_all => drop(event["price"].take()),
            _ => {}
        }
        Some(event)
    };
    told.iter().filter(|told| told.reaches(READER)).filter_map(hide_published).collect()
}

/// Alters the events of one command, as a faulty engine would.
type Leak = fn(&mut Vec<Told>);

fn first_difference(day: &Day, twin: &[Vec<Told>], change: Change, leak: Leak) -> Option<String> {
    day.lines.iter().zip(twin).find_map(|(line, twin)| {
        let [own, twin] = [line.told.clone(), twin.clone()].map(|mut told| {
            leak(&mut told);
            view(day, &told, change)
        });
        (own != twin).then(|| {
            format!("{day}, {change:?}: {} gives\n{}\nor\n{}", line.command, json!(own), json!(twin))
        })
    })
}

fn tell_reader(told: &mut Vec<Told>, about: impl Fn(&Told) -> bool, key: &str) {
    let leaked = told
        .iter()
        .filter(|it| about(it))
        .map(|it| json!({"event": "leak", "participant": READER, key: it.event[key]}));
    told.extend(leaked.map(|event| Told { route: Route::ToParticipant, event }).collect::<Vec<_>>());
}

/// Each with the least change that must show it.
const LEAKS: [(&str, Change, Leak); 4] = [
    ("the winner's name", Change::LosingPrices, |told| {
        tell_reader(told, |it| it.event["stage"] == "traded", "dealer")
    }),
    ("a losing price", Change::LosingPrices, |told| {
        tell_reader(told, |it| it.kind() == "rfq_quote", "prices")
    }),
    ("the winning price", Change::AllPrices, |told| tell_reader(told, |it| it.kind() == "trade", "price")),
    ("an axe's price", Change::AllPrices, |told| tell_reader(told, |it| it.kind() == "axe", "bid")),
];

#[test]
fn a_dealer_sees_the_same_whoever_its_rivals_are_and_whatever_they_quote() {
    for day in days() {
        for change in [Change::LosingPrices, Change::AllPrices] {
            let twin = twin(day, change);
            if let Some(difference) = first_difference(day, &twin, change, |_| {}) {
                panic!("{difference}");
            }
            for (what, _, leak) in LEAKS.into_iter().filter(|leak| leak.1 == change) {
                assert!(
                    first_difference(day, &twin, change, leak).is_some(),
                    "{day}: {what} would go unnoticed"
                );
            }
        }
    }
}

#[test]
fn no_dealer_is_named_to_another_or_on_the_feed() {
    for day in days() {
        for told in day.events().filter(|told| !DIRECTORY.contains(&told.kind())) {
            for dealer in DEALERS.into_iter().chain(IDLE_DEALERS).filter(|dealer| told.reaches(dealer)) {
                let mut others = DEALERS.into_iter().filter(|&other| other != dealer);
                assert!(!others.any(|other| told.names(other)), "{day}: {dealer} gets {}", told.event);
            }
        }
    }
}
